//! Drawings for the lessons that clip in clip space: a cross-section of the view volume, and the
//! screen after the division by w.

use glam::{DVec2, DVec4};

use crate::lesson::common::geometry::AXES;
use crate::lesson::prelude::*;

/// The equations of the planes, in the order of
/// [`view_planes`](crate::pipeline::clip::view_planes).
pub const PLANES: [&str; 6] = ["y = w", "y = -w", "x = w", "x = -w", "z = w", "z = -w"];

/// For each plane, the formula for a point's signed distance, which is positive inside.
pub const DISTANCES: [&str; 6] = ["w - y", "w + y", "w - x", "w + x", "w - z", "w + z"];

/// A cross-section of the view volume, with x, y or z across and w upward.
pub struct VolumeSection {
    pub plane: Plane,
    axis: usize,
}

impl VolumeSection {
    /// A section large enough for `points`, in which the `current` plane is seen edge on. Without a
    /// current plane, x runs across.
    pub fn new(points: &[DVec4], current: Option<usize>) -> Self {
        let axis = current.map_or(0, |side| [1, 0, 2][side / 2]);
        let reach =
            points.iter().map(|point| point[axis].abs().max(point.w.abs())).fold(1e-3, f64::max);
        let (lowest, highest) = points
            .iter()
            .fold((0.0, reach * 0.5), |(low, high), point| (point.w.min(low), point.w.max(high)));
        let top = highest * 1.15;
        let mut plane = Plane::around([(-reach.max(top), lowest), (reach.max(top), top * 1.1)])
            .with_axes(AXES[axis], "w");
        plane.fill([(0.0, 0.0), (top, top), (-top, top)], Role::Faint);
        plane.line((0, 0), (1, 0), Role::Faint).dashed();
        let first = [2, 0, 4][axis];
        for (side, x) in [(first, top), (first + 1, -top)] {
            let role = if current == Some(side) { Role::Current } else { Role::Plain };
            if role == Role::Current {
                plane.line((0, 0), (x, top), Role::Faint).dashed();
            }
            plane.segment((0, 0), (x, top), role);
            plane.text((x * 1.08, top * 1.1), PLANES[side], role);
        }
        Self { plane, axis }
    }

    pub fn at(&self, point: DVec4) -> DVec2 {
        DVec2::new(point[self.axis], point.w)
    }
}

/// The perspective division: a point's x/w and y/w.
pub fn project(point: DVec4) -> DVec2 {
    point.truncate().truncate() / point.w
}

/// A plot of the screen, from -1 to 1, widened to show `points` up to a limit.
pub fn screen_plot(points: impl IntoIterator<Item = DVec2>) -> Plane {
    let near = points
        .into_iter()
        .filter(|point| point.is_finite())
        .map(|point| point.clamp(DVec2::splat(-4.0), DVec2::splat(4.0)) * 1.2);
    let mut plane =
        Plane::around(near.chain([DVec2::splat(-1.5), DVec2::splat(1.5)])).with_axes("x/w", "y/w");
    plane.rectangle((-1, -1), (1, 1), Role::Plain);
    plane
}
