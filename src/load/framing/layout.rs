//! Arranges several models. If they look like the parts of one assembly, they keep their files'
//! coordinates. Otherwise they are put in rows.

use glam::{DVec3, Vec3};

use super::outliers::inlier_bounds;
use crate::scene::{Bounds, Object, Transform};

/// A part of an assembly is at least this fraction of the whole's size.
const MIN_PART_SIZE: f64 = 1.0 / 30.0;
/// A model with more than this fraction of its box inside another's would be hidden by it.
const MAX_OVERLAP: f64 = 0.5;
/// The distance between the centres of neighbours in a row, for models that are 2 wide.
const SPACING: f32 = 2.3;

/// A model's bounding box, in its file's coordinates.
#[derive(Clone, Copy)]
struct FileBounds {
    min: DVec3,
    max: DVec3,
}

impl FileBounds {
    fn of((object, inliers): (&Object, &Option<Bounds>)) -> Self {
        let Bounds { min, max } = inliers.unwrap_or(object.model.bounds);
        let in_file = |point: Vec3| object.model.file_from_model.transform_point3(point.as_dvec3());
        Self { min: in_file(min), max: in_file(max) }
    }

    fn longest(self) -> f64 {
        (self.max - self.min).max_element()
    }

    fn centre(self) -> DVec3 {
        self.min.midpoint(self.max)
    }

    fn fraction_inside(self, other: Self) -> f64 {
        let margin = self.longest() * 1e-3;
        let min = self.min - margin;
        let max = self.max + margin;
        let common = (max.min(other.max + margin) - min.max(other.min - margin)).max(DVec3::ZERO);
        (common / (max - min)).element_product()
    }
}

/// Places fitted objects within the cube from -1 to 1, apart from the outliers of a cloud.
/// Returns whether they were put in rows.
pub fn arrange(objects: &mut [Object]) -> bool {
    let inlier_boxes: Vec<_> = objects.iter().map(|object| inlier_bounds(&object.model)).collect();
    if let ([object], [Some(_)]) = (&mut *objects, &inlier_boxes[..]) {
        place(object, 1.0, Vec3::ZERO);
    }
    let in_rows = place_all(objects, &inlier_boxes);
    for (object, inliers) in objects.iter_mut().zip(inlier_boxes) {
        inliers.into_iter().for_each(|inliers| enlarge_to_inliers(object, inliers));
    }
    in_rows
}

/// Scales and moves an object so that its inliers fill the space meant for its whole box.
fn enlarge_to_inliers(object: &mut Object, inliers: Bounds) {
    let fitted = inliers.transformed(object.model.fitted_from_model().as_mat4());
    let scale = object.transform.scale.x * 2.0 / fitted.size().max_element().max(1e-6);
    let translate = object.transform.translate - object.up.upright() * fitted.centre() * scale;
    place(object, scale, translate);
}

fn place_all(objects: &mut [Object], inlier_boxes: &[Option<Bounds>]) -> bool {
    let boxes: Vec<FileBounds> = objects.iter().zip(inlier_boxes).map(FileBounds::of).collect();
    let union =
        |a: FileBounds, b: FileBounds| FileBounds { min: a.min.min(b.min), max: a.max.max(b.max) };
    let Some(whole) = boxes.iter().copied().reduce(union).filter(|_| objects.len() > 1) else {
        return false;
    };
    let belongs = |(i, part): (usize, &FileBounds)| {
        let hidden_by =
            |(j, other): (usize, &FileBounds)| i != j && part.fraction_inside(*other) > MAX_OVERLAP;
        part.longest() > whole.longest() * MIN_PART_SIZE && !boxes.iter().enumerate().any(hidden_by)
    };
    let assembly = objects.iter().all(|object| object.up == objects[0].up)
        && boxes.iter().enumerate().all(belongs);
    if !assembly {
        put_in_rows(objects);
        return true;
    }
    for (object, part) in objects.iter_mut().zip(boxes) {
        let offset = ((part.centre() - whole.centre()) * 2.0 / whole.longest()).as_vec3();
        place(object, (part.longest() / whole.longest()) as f32, object.up.upright() * offset);
    }
    false
}

fn put_in_rows(objects: &mut [Object]) {
    let columns = (objects.len() as f32).sqrt().ceil() as usize;
    let rows = objects.len().div_ceil(columns);
    let scale = 2.0 / (SPACING * columns as f32);
    let from_middle =
        |index: usize, count: usize| (index as f32 - (count - 1) as f32 / 2.0) * SPACING * scale;
    for (i, object) in objects.iter_mut().enumerate() {
        place(
            object,
            scale,
            Vec3::new(from_middle(i % columns, columns), -from_middle(i / columns, rows), 0.0),
        );
    }
}

fn place(object: &mut Object, scale: f32, translate: Vec3) {
    object.transform = Transform { scale: Vec3::splat(scale), rotate: Vec3::ZERO, translate };
}
