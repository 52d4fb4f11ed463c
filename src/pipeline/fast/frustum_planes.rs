//! Frustum culling of meshlets: eight bounding boxes at a time are tested against the six planes
//! around a band of rows.
//!
//! The test is conservative. Each box is padded by an error bound, so rounding never culls a
//! meshlet that the readable path would draw.

use std::ops::Range;

use glam::{Vec2, Vec3, Vec4};

use super::meshlets::Meshlets;
use crate::pipeline::model::Instance;
use crate::pipeline::screen::Viewport;
use crate::pipeline::simd::{BitSet, Isa, LANES, Mask, Vec3Lanes, Vec3x8};

/// Several times the relative rounding error of a transformed coordinate, as a fraction of the
/// magnitudes of the terms that are summed for it.
pub const ROUNDING: f32 = 2e-6;

/// Six planes in mesh space, positive inside, each with an error bound on distances from it.
pub struct FrustumPlanes([(Vec4, f32); 6]);

/// The result of testing eight meshlets, with a bit for each.
pub struct FrustumTest {
    /// The meshlets that are not wholly beyond any plane.
    pub visible: BitSet,
    /// The meshlets that may cross some plane.
    pub straddling: BitSet,
}

impl FrustumPlanes {
    /// `error` is the instance's [`error_bounds`].
    pub fn new(instance: &Instance, viewport: &Viewport, rows: Range<i32>, error: Vec3) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| instance.clip_from_mesh.row(row));
        let [top, bottom] =
            [rows.start, rows.end].map(|row| viewport.normalized(Vec2::Y * row as f32).y);
        Self([
            (x + w, error.x),
            (w - x, error.x),
            (y - w * bottom, error.y),
            (w * top - y, error.y),
            (z + w, error.z),
            (w - z, error.z),
        ])
    }

    /// Tests the eight meshlets from `group * LANES` on.
    #[inline(always)]
    pub fn classify<S: Isa>(&self, meshlets: &Meshlets, group: usize) -> FrustumTest {
        let boxes = &meshlets.boxes[group];
        let centres = Vec3x8::<S>::load(&boxes.centres.0);
        let half_sizes = Vec3x8::<S>::load(&boxes.half_sizes.0);
        let mut hidden = Mask::splat(false);
        let mut straddling = Mask::splat(false);
        for &(plane, error_bound) in &self.0 {
            let distance = centres.dot4(plane);
            let radius = half_sizes.dot(plane.truncate().abs()) + error_bound;
            hidden = hidden | (distance + radius).lt(0.0);
            straddling = straddling | !distance.abs().gt(radius);
        }
        let visible = Mask::leading(meshlets.list.len() - group * LANES) & !hidden;
        FrustumTest { visible: visible.bits(), straddling: straddling.bits() }
    }
}

/// Upper bounds on the rounding error of an instance's x, y and z in clip space. Each includes the
/// error of w, which the coordinate is compared with.
pub fn error_bounds(instance: &Instance) -> Vec3 {
    let bounds = instance.mesh.bounds();
    let largest = bounds.min.abs().max(bounds.max.abs()).extend(1.0);
    let magnitudes = |row| instance.clip_from_mesh.row(row).abs();
    Vec3::from([0, 1, 2].map(|axis| (magnitudes(axis) + magnitudes(3)).dot(largest) * ROUNDING))
}
