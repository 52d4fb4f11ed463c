//! The box of pixels as it is walked, and the three areas around one of them.

use super::{Run, Test, flipped};
use crate::lesson::outline::draw_named;
use crate::lesson::prelude::*;

impl Run {
    /// After `tried` pixels.
    pub(super) fn draw_grid(&self, tried: usize) -> Plane {
        // The box leaves out the centres on its right and bottom sides, where a corner may lie.
        let held = [flipped(self.bounds.min), flipped(self.bounds.end)];
        let mut plane = Plane::pixels(held).with_axes("x", "y");
        for test in &self.tests[..tried] {
            match test.inside {
                true => plane.pixel(test.pixel, Role::Accepted).color(self.weights(test.pixel) * 0.75 + 0.1),
                false => plane.pixel(test.pixel, Role::Faint).label("-"),
            };
        }
        draw_named(&mut plane, &self.corners);
        plane
    }

    /// The first `count` of the triangles that the pixel makes with the edges.
    pub(super) fn draw_areas(&self, test: Test, count: usize) -> Plane {
        let centre = test.pixel.as_dvec2();
        let mut plane = Plane::around(self.corners.iter().chain([&centre])).with_axes("x", "y");
        draw_named(&mut plane, &self.corners);
        for edge in 0..count {
            let [from, to] = self.ends(edge);
            let role = if test.areas[edge] < 0.0 { Role::Rejected } else { Role::Series(edge) };
            plane.fill([from, to, centre], role).label(format!("E={}", digits(test.areas[edge], 1)));
            plane.path([from, centre, to], role).dashed();
        }
        plane.point(centre, Role::Current).label("P");
        plane
    }
}
