//! Draws a view volume, and the cube of normalized device coordinates, in cross-section.

use glam::{DMat4, DVec2, DVec3, DVec4};

use crate::lesson::prelude::*;
use crate::pipeline::camera::frustum_matrix::ViewVolume;
use crate::scene::Projection;

pub const CONVENTION: &str =
    "As in OpenGL, the camera looks down -z, and near and far map to -1 and 1.";

pub fn w_guess(volume: &ViewVolume) -> Guess {
    let answer = if volume.projection == Projection::Perspective { 0 } else { 2 };
    Guess::pick("What does row 4 put into w?", ["-z", "z", "1"], answer).hiding_line()
}

/// Where a point of view space is drawn, with -z to the right and the axis `up` upward.
pub fn in_section(point: DVec3, up: usize) -> DVec2 {
    DVec2::new(-point.z, point[up])
}

/// The normalized device coordinates of a point of clip space, unless its w is 0.
pub fn divided(clip: DVec4) -> Option<DVec3> {
    (clip.w.abs() > 1e-9).then(|| clip.truncate() / clip.w)
}

pub fn is_inside(clip: DVec4) -> bool {
    clip.w > 0.0 && clip.truncate().abs().max_element() <= clip.w * (1.0 + 1e-6)
}

/// Explains the perspective division of the point `name`.
pub fn division_sentence(name: &str, clip: DVec4) -> String {
    let w = clip.w;
    match divided(clip) {
        None => sentence!(
            "w = 0, so the division is not possible. {name} is in the plane of the eye, and must \
             be clipped first."
        ),
        Some(ndc) if w < 0.0 => sentence!(
            "w = {w} is negative: {name} is behind the eye. The division would give {ndc}, which \
             is upside down. So {name} must be clipped first.",
            w,
            ndc
        ),
        Some(ndc) if is_inside(clip) => sentence!(
            "Divide by w = {w}. The normalized device coordinates of {name} are {ndc}. All are \
             between -1 and 1, so {name} is inside the view volume.",
            w,
            ndc
        ),
        Some(ndc) => sentence!(
            "Divide by w = {w}. The normalized device coordinates of {name} are {ndc}. Not all are \
             between -1 and 1, so {name} is outside the view volume.",
            w,
            ndc
        ),
    }
}

/// The distances that divide the volume into four equally deep slices.
fn slices(volume: &ViewVolume) -> [f64; 3] {
    [0.25, 0.5, 0.75].map(|share| volume.near + share * (volume.far - volume.near))
}

/// Draws the volume with the axis `up` upward, as far as a little beyond the points `in_view`.
pub fn section(volume: &ViewVolume, up: usize, in_view: &[DVec2]) -> Plane {
    let is_perspective = volume.projection == Projection::Perspective;
    let across = |distance: f64| {
        let growth = if is_perspective { distance / volume.near } else { 1.0 };
        [volume.min, volume.max].map(|side| DVec2::new(distance, side[up] * growth))
    };
    let [near_low, near_high] = across(volume.near);
    let [far_low, far_high] = across(volume.far);
    let farthest = in_view.iter().map(|point| point.x).fold(3.0 * volume.near, f64::max);
    let reach = if is_perspective { volume.far.min(1.3 * farthest) } else { volume.far };
    let bounds = [DVec2::ZERO, near_low, near_high, DVec2::X * reach];
    let widening = across(volume.near.max(reach * 0.4));
    let mut plane = Plane::around(bounds.iter().chain(in_view).chain(&widening))
        .with_axes("-z", ["x", "y"][up]);
    plane.fill([near_high, far_high, far_low, near_low], Role::Plain);
    for distance in slices(volume) {
        plane.path(across(distance), Role::Faint).dashed();
    }
    plane.line((0, 0), (1, 0), Role::Faint).dashed();
    plane.path([near_high, far_high, far_low, near_low], Role::Plain);
    plane.text(far_low.with_y(near_low.y), "far", Role::Plain);
    plane.segment(near_low, near_high, Role::Accepted);
    plane.text(near_low, "near", Role::Accepted);
    if is_perspective {
        plane.path([near_high, DVec2::ZERO, near_low], Role::Faint);
    }
    plane.point((0, 0), Role::Plain).label("eye");
    plane
}

/// Draws the cube from the side, with the images of the volume's slices. It also shows the points
/// `in_view`, unless they are far outside.
pub fn cube(volume: &ViewVolume, matrix: DMat4, in_view: &[DVec2]) -> Plane {
    let in_view = in_view.iter().map(|at| at.clamp(DVec2::splat(-4.0), DVec2::splat(4.0)));
    let mut plane = Plane::around(in_view.chain([-1.2, 1.2].map(DVec2::splat))).with_axes("z", "y");
    plane.fill([(-1, -1), (1, -1), (1, 1), (-1, 1)], Role::Plain);
    for distance in slices(volume) {
        let z = matrix.project_point3(DVec3::NEG_Z * distance).z;
        plane.segment((z, -1), (z, 1), Role::Faint).dashed();
    }
    plane.rectangle((-1, -1), (1, 1), Role::Plain);
    plane.segment((-1, -1), (-1, 1), Role::Accepted).label("near");
    plane.text((1.25, 0), "far", Role::Plain);
    plane
}
