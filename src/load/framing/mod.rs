//! Makes a scene for models that come without one. It arranges them, aims a camera at them, and
//! picks a background that they show against.

mod background;
mod layout;
mod origin;
mod outliers;
mod sphere;

use glam::Vec3;

pub use origin::{recentre_if_distant, set_origin};
pub use sphere::BoundingSphere;

use crate::scene::normals::face_cross;
use crate::scene::{Camera, Object, Scene, Units, Up};
use background::{SAMPLES, looks_dark, sampled};
use layout::arrange;
use outliers::inlier_bounds;

/// Directions from the model to the eye. The first is the three-quarter view, and the others are
/// for flat models that it shows edge on.
const VIEWS: [Vec3; 4] = [
    Vec3::new(2.2, 1.6, 3.6),
    Vec3::new(3.6, 1.6, 2.2),
    Vec3::new(2.2, 4.0, 3.6),
    Vec3::new(-2.2, 1.6, 3.6),
];
/// Past this, the square of a distance overflows an `f32`.
pub const MAX_DISTANCE: f32 = 1e18;
/// Several models in a row are seen nearly from the front, so that none hides another.
const ROW_VIEW: Vec3 = Vec3::new(0.9, 1.3, 4.0);
const PALE_BACKGROUND: Vec3 = Vec3::new(0.6, 0.62, 0.66);

/// A scene for bare models, which are those opened without a scene file. Each of `objects` must
/// have `fit` set.
pub fn bare_scene(mut objects: Vec<Object>) -> Scene {
    let in_a_row = arrange(&mut objects);
    let name = objects.iter().map(|object| object.name.as_str()).collect::<Vec<_>>().join(", ");
    let view = if in_a_row { ROW_VIEW } else { broadest_view(&objects) };
    let camera = camera_framing(inlier_sphere(&objects), view, Camera::default().fov);
    let mut scene = Scene { name, camera, objects, units: Units::File, ..Scene::default() };
    if scene.objects.iter().all(|object| looks_dark(object, view)) {
        scene.background = PALE_BACKGROUND;
    }
    scene
}

/// The sphere around arranged objects. [`arrange`] leaves outliers outside the cube from -1
/// to 1, so with those it is the sphere around the rest.
fn inlier_sphere(objects: &[Object]) -> BoundingSphere {
    let inlier_boxes: Vec<_> = objects.iter().map(|object| inlier_bounds(&object.model)).collect();
    let radius = match inlier_boxes[..] {
        [Some(inliers)] => outliers::fitted_radius(&objects[0].model, inliers),
        _ if inlier_boxes.iter().any(Option::is_some) => 3_f32.sqrt(),
        _ => return BoundingSphere::around(objects),
    };
    BoundingSphere { centre: Vec3::ZERO, radius }
}

/// Sets the up axis of every object. Bare models are arranged again within the same sphere, and the
/// camera does not move.
pub fn set_up_axis(scene: &mut Scene, up: Up) {
    let bare = is_bare(scene);
    scene.objects.iter_mut().for_each(|object| object.up = up);
    if bare {
        arrange(&mut scene.objects);
    }
}

/// Whether the objects stand as [`arrange`] left them.
fn is_bare(scene: &Scene) -> bool {
    let mut arranged = scene.objects.clone();
    arrange(&mut arranged);
    scene.objects.iter().zip(arranged).all(|(now, then)| now.fit && now.transform == then.transform)
}

/// A camera in the direction `view` that sees the whole sphere, in a picture of any shape.
pub fn camera_framing(sphere: BoundingSphere, view: Vec3, fov: f32) -> Camera {
    let mut camera = Camera { fov, ..Camera::default() };
    camera.fit_sphere(sphere.centre, sphere.radius, view);
    camera
}

/// The three-quarter view, unless it would show a flat model nearly edge on.
pub fn broadest_view(objects: &[Object]) -> Vec3 {
    let mut areas = [0.0; VIEWS.len()];
    for object in objects.iter().take(SAMPLES) {
        for part in sampled(&object.model.parts) {
            let place = |point| object.up.upright() * part.model_from_mesh.transform_point3(point);
            let weight = part.mesh.triangles.len().div_ceil(SAMPLES) as f32;
            for triangle in sampled(&part.mesh.triangles) {
                let cross = face_cross(
                    triangle.map(|index| place(part.mesh.vertices[index as usize].position)),
                );
                for (area, view) in areas.iter_mut().zip(VIEWS) {
                    *area += weight * cross.dot(view.normalize()).abs();
                }
            }
        }
    }
    let broadest = areas.into_iter().fold(0.0, f32::max);
    VIEWS[areas.iter().position(|&area| area >= 0.65 * broadest).unwrap_or(0)]
}
