//! The figures of the edge function lesson: the bounding box as its pixels are tested, and the
//! three signed areas around one pixel.

use super::{EdgeFunctionState, PixelTest, flip_y};
use crate::lesson::common::polygon::draw_labelled;
use crate::lesson::prelude::*;

impl EdgeFunctionState {
    /// The bounding box after its first `tried` pixels have been tested.
    pub(super) fn draw_grid(&self, tried: usize) -> Plane {
        // The box leaves out the centres on its right and bottom sides, where a corner may lie.
        let corners_of_box = [flip_y(self.bounds.min), flip_y(self.bounds.end)];
        let mut plane = Plane::pixels(corners_of_box).with_axes("x", "y");
        for test in &self.tests[..tried] {
            if test.inside {
                plane.pixel(test.point, Role::Accepted).color(test.weights * 0.75 + 0.1);
            } else {
                plane.pixel(test.point, Role::Faint);
            }
        }
        draw_labelled(&mut plane, &self.corners, &self.names);
        plane
    }

    pub(super) fn draw_visit(&self, index: usize) -> Figure {
        let test = self.tests[index];
        let mut plane = self.draw_grid(index);
        plane.pixel(test.point, Role::Current).label(&self.point_name);
        let mut table = Table::new(["edge", "E"]);
        for (edge, name) in self.edge_names.iter().enumerate() {
            let role = if self.fails(test, edge) { Role::Rejected } else { Role::Accepted };
            table.row([name.clone(), digits(test.areas[edge], 1)], role);
            if role == Role::Rejected {
                plane.path(self.ends(edge), role);
            }
        }
        let legend = [
            (Role::Accepted, "plotted"),
            (Role::Faint, "outside"),
            (Role::Rejected, "failed edge"),
        ];
        Figure::row([plane.into(), Figure::from(table).optional()]).legend(legend)
    }

    /// Draws the triangles between the pixel and the first `count` edges, and marks the positive
    /// and negative sides of the last of those edges.
    pub(super) fn draw_areas(&self, test: PixelTest, count: usize) -> Plane {
        let centre = test.point;
        let mut plane = Plane::around(self.corners.iter().chain([&centre])).with_axes("x", "y");
        draw_labelled(&mut plane, &self.corners, &self.names);
        for edge in 0..count {
            let [from, to] = self.ends(edge);
            let role = if test.areas[edge] < 0.0 { Role::Rejected } else { Role::Series(edge) };
            plane
                .fill([from, to, centre], role)
                .label(format!("E={}", digits(test.areas[edge], 1)));
            plane.path([from, centre, to], Role::Faint).dashed();
        }
        let [from, to] = self.ends(count - 1);
        plane.arrow(from, to, Role::Current);
        let inward =
            (to - from).perp().normalize_or_zero() * (plane.high - plane.low).max_element() * 0.09;
        for (sign, side) in [("+", inward), ("-", -inward)] {
            plane.text(from.lerp(to, 0.3) + side, format!("({sign})"), Role::Current);
        }
        plane.point(centre, Role::Current).label(&self.point_name);
        plane
    }
}
