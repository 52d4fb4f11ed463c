//! The points origin + t · direction, and where they meet a box or a triangle.

use glam::{DMat4, DVec3, Vec3};

use crate::scene::Bounds;

/// Rounding must not let a ray slip between two triangles, or past a box to whose side it clings.
const SLACK: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub origin: DVec3,
    pub direction: DVec3,
    inverse: DVec3,
}

/// Where a ray's line meets a triangle's plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Meeting {
    pub t: f64,
    /// Barycentric.
    pub weights: DVec3,
}

impl Meeting {
    pub fn is_inside(&self) -> bool {
        self.weights.min_element() >= -SLACK
    }
}

impl Ray {
    pub fn new(origin: DVec3, direction: DVec3) -> Self {
        Self { origin, direction, inverse: direction.recip() }
    }

    pub fn at(&self, t: f64) -> DVec3 {
        self.origin + self.direction * t
    }

    /// The same ray in another space. Its direction is not normalized, so t keeps its meaning.
    pub fn transformed(&self, matrix: &DMat4) -> Self {
        Self::new(matrix.transform_point3(self.origin), matrix.transform_vector3(self.direction))
    }

    /// The slab test: the line is in the box from its latest entry between two opposite sides to its earliest exit.
    #[inline]
    pub fn through(&self, bounds: Bounds) -> Option<[f64; 2]> {
        let (mut entry, mut exit) = (f64::NEG_INFINITY, f64::INFINITY);
        for axis in 0..3 {
            let at = |side: Vec3| (f64::from(side[axis]) - self.origin[axis]) * self.inverse[axis];
            let (low, high) = (at(bounds.min), at(bounds.max));
            let (enters, leaves) = if self.inverse[axis] >= 0.0 { (low, high) } else { (high, low) };
            // A ray that runs along a side gives NaN, which these comparisons pass over.
            entry = if enters > entry { enters } else { entry };
            exit = if leaves < exit { leaves } else { exit };
        }
        let entry = entry - SLACK * entry.abs();
        (entry <= exit).then_some([entry, exit])
    }

    /// Möller and Trumbore's solution of origin + t · direction = a + u (b - a) + v (c - a). `None` when the ray
    /// runs along the plane or the triangle has no area.
    #[inline]
    pub fn meets(&self, corners: [Vec3; 3]) -> Option<Meeting> {
        let [a, b, c] = corners.map(Vec3::as_dvec3);
        let (to_b, to_c, to_origin) = (b - a, c - a, self.origin - a);
        let (across, upright) = (self.direction.cross(to_c), to_origin.cross(to_b));
        let determinant = to_b.dot(across);
        let size = to_b.length_squared() * to_c.length_squared() * self.direction.length_squared();
        let solved = DVec3::new(to_c.dot(upright), to_origin.dot(across), self.direction.dot(upright));
        let [t, u, v] = (solved / determinant).to_array();
        (determinant * determinant > 1e-26 * size)
            .then_some(Meeting { t, weights: DVec3::new(1.0 - u - v, u, v) })
    }
}
