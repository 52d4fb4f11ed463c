//! The keys that describe a camera in 3D, and the functions that build one from them.

use glam::DVec3;

use super::geometry::vector;
use crate::error::Error;
use crate::lesson::prelude::*;
use crate::scene::{Camera, Projection};

pub const EYE: Key = vector("eye", "the position of the camera");
pub const TARGET: Key = vector("target", "the point that it looks at").neutral("0,0,0");
pub const UP: Key = vector("up", "the view-up vector").neutral("0,1,0");
pub const PROJECTION: Key =
    Key::choice("projection", &["perspective", "orthographic"], "the shape of the view volume");
pub const FOV: Key = Key::number("fov", "the vertical field of view in degrees, in perspective")
    .used_with("projection", &["perspective"])
    .within(0.01, 179.0)
    .degrees()
    .step(5.0)
    .optional();
pub const HEIGHT: Key = Key::number("height", "the height of the view, when orthographic")
    .used_with("projection", &["orthographic"])
    .any_size()
    .optional();
pub const NEAR: Key =
    Key::number("near", "the distance from the eye to the near plane").any_size().step(0.5);
pub const FAR: Key = Key::number("far", "the distance from the eye to the far plane").any_size();

/// The smallest length that is safe to use in the camera's `f32` arithmetic.
const TINY: f32 = 1e-9;

/// Builds a camera from the keys `eye`, `target` and `up`.
pub fn from_pose(input: &Input) -> Camera {
    posed([EYE.name, TARGET.name, UP.name].map(|key| input.vec3(key)))
}

pub fn posed(eye_target_up: [DVec3; 3]) -> Camera {
    let [eye, target, up] = eye_target_up.map(|vector| vector.as_vec3());
    Camera { eye, target, up, ..Camera::default() }
}

/// Reads the key `projection`.
pub fn projection(input: &Input) -> Projection {
    match input.text(PROJECTION.name) {
        "perspective" => Projection::Perspective,
        _ => Projection::Orthographic,
    }
}

/// Applies the keys `projection`, `near`, `far`, and `fov` or else `height`, to `camera`.
pub fn with_lens(camera: Camera, input: &Input) -> Result<Camera> {
    let projection = projection(input);
    let is_perspective = projection == Projection::Perspective;
    let extent = if is_perspective { FOV.name } else { HEIGHT.name };
    if !input.has(extent) {
        return Err(input.missing(extent));
    }
    let [extent, near, far] = [extent, NEAR.name, FAR.name].map(|key| input.number(key) as f32);
    let fov = if is_perspective { extent } else { camera.fov };
    let height = if is_perspective { camera.height } else { extent };
    if is_perspective && near < TINY {
        Err(input.refuse(
            NEAR.name,
            "must be more than 0 in perspective: it is a distance, not a value of z",
        ))
    } else if far - near < TINY {
        Err(far_before_near(input))
    } else if !is_perspective && height < TINY {
        Err(input.refuse(HEIGHT.name, "must be more than 0"))
    } else {
        Ok(Camera { projection, fov, height, near, far, ..camera })
    }
}

/// The error for a `far` that is not beyond `near`.
pub fn far_before_near(input: &Input) -> Error {
    let near = show(input.number(NEAR.name));
    input.refuse(FAR.name, format!("must be more than near, which is {near}"))
}
