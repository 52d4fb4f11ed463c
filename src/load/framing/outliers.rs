//! Outlier rejection for point clouds, by distance from the median point. Without it, a few far
//! points would make the rest of a cloud too small to see.

use glam::Vec3;

use crate::scene::{Bounds, Model};

/// About this many points are sampled to find the cloud's middle and size.
const SAMPLES: usize = 2_048;
/// In a smaller cloud every point counts.
const MIN_POINTS: usize = 20;
/// The cloud's size is this percentile of the points' distances from its middle.
const SIZE_PERCENTILE: usize = 95;
/// A point is an outlier if it is this many times that distance from the middle.
const OUTLIER_DISTANCE: f32 = 3.0;
/// Outliers are left out only if they make the bounding box this many times as large.
const MIN_GROWTH: f32 = 1.5;

/// The box around the inliers of a point cloud, or `None` if it has no outliers that matter. The
/// vertices of faces and lines are never outliers.
pub fn inlier_bounds(model: &Model) -> Option<Bounds> {
    let count: usize = model.parts.iter().map(|part| part.mesh.points.len()).sum();
    if count < MIN_POINTS {
        return None;
    }
    let points = |step: usize| {
        model.parts.iter().flat_map(move |part| {
            let positions = part.mesh.points.iter().step_by(step);
            positions.map(|&index| {
                part.model_from_mesh.transform_point3(part.mesh.vertices[index as usize].position)
            })
        })
    };
    let samples: Vec<Vec3> = points(count.div_ceil(SAMPLES)).collect();
    let middle =
        Vec3::from([0, 1, 2].map(|axis| percentile(samples.iter().map(|point| point[axis]), 50)));
    let size = percentile(samples.iter().map(|point| point.distance(middle)), SIZE_PERCENTILE);
    let near = points(1).filter(|point| point.distance(middle) <= OUTLIER_DISTANCE * size);
    let surfaces = model
        .parts
        .iter()
        .filter(|part| !part.mesh.triangles.is_empty() || !part.mesh.lines.is_empty())
        .map(|part| part.mesh.bounds().transformed(part.model_from_mesh));
    let inliers = surfaces.fold(Bounds::around(near), Bounds::union);
    let longest = inliers.size().max_element();
    (longest > 0.0 && model.bounds.size().max_element() > MIN_GROWTH * longest).then_some(inliers)
}

/// The radius of the sphere around the vertices in `inliers`, once its longest side is scaled to 2.
pub fn fitted_radius(model: &Model, inliers: Bounds) -> f32 {
    let vertices = model.parts.iter().flat_map(|part| {
        part.mesh
            .vertices
            .iter()
            .map(|vertex| part.model_from_mesh.transform_point3(vertex.position))
    });
    let distances =
        vertices.filter(|&at| inliers.contains(at)).map(|at| at.distance(inliers.centre()));
    (distances.fold(0.0, f32::max) * 2.0 / inliers.size().max_element()).max(1.0)
}

/// The value below which `percent` of `values` lie. There must be at least one.
pub fn percentile(values: impl Iterator<Item = f32>, percent: usize) -> f32 {
    let mut values: Vec<f32> = values.collect();
    let rank = (values.len() - 1) * percent / 100;
    *values.select_nth_unstable_by(rank, f32::total_cmp).1
}
