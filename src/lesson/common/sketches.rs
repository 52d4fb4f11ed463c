//! Draws the axes of 3D space in a plane, and chooses the direction to view them from.

use glam::{DVec2, DVec3};

use super::geometry::AXES;
use crate::lesson::prelude::*;

/// Chooses the view that spreads these directions and the axes the most, so that none hides
/// another.
pub fn clearest_sketch(directions: &[DVec3]) -> Sketch {
    let clearness = |sketch: &Sketch| {
        let spread = |vectors: &[DVec3]| {
            let seen: Vec<DVec2> =
                vectors.iter().map(|vector| sketch.at(vector.normalize_or_zero())).collect();
            let areas = (0..seen.len())
                .flat_map(|i| (0..i).map(move |j| (i, j)))
                .map(|(i, j)| seen[i].perp_dot(seen[j]));
            areas.map(|area| area.abs().max(0.01).ln()).sum::<f64>()
        };
        spread(directions) + spread(&DVec3::AXES)
    };
    // `max_by` takes the last of equals, so the most familiar view comes last.
    let sketches =
        [-125.0, 125.0, -60.0, 60.0, -30.0, 30.0].map(|azimuth| Sketch::new(azimuth, 22.0));
    sketches.into_iter().max_by(|a, b| clearness(a).total_cmp(&clearness(b))).unwrap_or(sketches[0])
}

/// Draws the x, y and z axes, `length` long from `origin`.
pub fn axes(plane: &mut Plane, sketch: Sketch, origin: DVec3, length: f64) {
    for (axis, name) in DVec3::AXES.into_iter().zip(AXES) {
        let tip = sketch.at(origin + axis * length);
        plane.segment(sketch.at(origin), tip, Role::Faint);
        plane.text(tip, name, Role::Faint);
    }
}

/// Projects a point of view space as seen from above, with the viewing direction up the page.
pub fn from_above(point: DVec3) -> DVec2 {
    DVec2::new(point.x, -point.z)
}
