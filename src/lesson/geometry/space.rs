//! Points, triangles and axes of space, drawn in a plane.

use glam::{DVec2, DVec3};

use crate::lesson::prelude::*;

pub const CORNERS: [&str; 3] = ["A", "B", "C"];

/// The view in which these points lie farthest apart, so that none hides another.
pub fn clearest_sketch(points: &[DVec3]) -> Sketch {
    let clearness = |sketch: &Sketch| {
        let pairs = points.iter().enumerate().flat_map(|(i, a)| points[..i].iter().map(move |b| *a - *b));
        let axes = DVec3::AXES.into_iter().chain([DVec3::X - DVec3::Z, DVec3::Y - DVec3::Z]);
        let seen = pairs.chain(axes).filter_map(DVec3::try_normalize).map(|way| sketch.at(way).length());
        seen.map(|share| share.max(0.01).ln()).sum::<f64>()
    };
    let sketches = [30.0, -30.0, 45.0, -45.0, 60.0, -60.0].map(|azimuth| Sketch::new(azimuth, 22.0));
    sketches.into_iter().max_by(|a, b| clearness(a).total_cmp(&clearness(b))).unwrap_or(sketches[0])
}

/// The x, y and z axes, `length` long from `origin`.
pub fn axes(plane: &mut Plane, sketch: Sketch, origin: DVec3, length: f64) {
    for (axis, name) in DVec3::AXES.into_iter().zip(["x", "y", "z"]) {
        let tip = sketch.at(origin + axis * length);
        plane.segment(sketch.at(origin), tip, Role::Faint);
        plane.text(tip, name, Role::Faint);
    }
}

/// A tinted triangle with named corners, of which one may be the current one.
pub fn triangle(plane: &mut Plane, corners: [DVec2; 3], role: Role, current: Option<usize>) {
    plane.fill(corners, role);
    plane.polygon(corners, role);
    for (index, corner) in corners.into_iter().enumerate() {
        plane.point(corner, if current == Some(index) { Role::Current } else { role }).label(CORNERS[index]);
    }
}

/// View space as seen from above, with what is in front of the eye up the page.
pub fn from_above(point: DVec3) -> DVec2 {
    DVec2::new(point.x, -point.z)
}
