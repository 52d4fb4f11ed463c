//! Back-face culling: a face is turned towards the eye if its normal N has a positive dot product
//! with the vector V from the face to the eye.
//!
//! ```text
//!      N ↖   ↗ V        N · V > 0: the front is seen
//!         ╲ ╱
//!  face ───●───
//! ```

use glam::{DVec3, DVec4, Vec3};

use crate::observer::Observer;
use crate::pipeline::model::Instance;
use crate::scene::settings::Cull;

#[derive(Clone, Copy, Debug)]
pub enum Event {
    Normal(DVec3),
    ToEye(DVec3),
    Dot(f64),
}

/// Whether the corners run counter-clockwise as seen from `eye`, which is a point (w = 1) or a
/// direction (w = 0).
pub fn faces_eye(corners: [Vec3; 3], eye: DVec4, observer: &mut impl Observer<Event>) -> bool {
    let [a, b, c] = corners.map(|corner| corner.as_dvec3());
    let normal = (b - a).cross(c - a);
    observer.see(|| Event::Normal(normal));
    let to_eye = eye.truncate() - a * eye.w;
    observer.see(|| Event::ToEye(to_eye));
    let dot = normal.dot(to_eye);
    observer.see(|| Event::Dot(dot));
    dot > 0.0
}

/// Whether a triangle of the scene appears counter-clockwise on the screen.
pub fn runs_counter_clockwise(instance: &Instance, triangle: u32) -> bool {
    faces_eye(instance.corners(triangle), instance.eye_in_mesh, &mut ())
}

pub fn is_culled(instance: &Instance, triangle: u32, cull: Cull) -> bool {
    instance.cull(cull) != Cull::None
        && drops(instance, cull, runs_counter_clockwise(instance, triangle))
}

/// Whether `cull` removes a face that has this winding on the screen.
pub fn drops(instance: &Instance, cull: Cull, counter_clockwise: bool) -> bool {
    drops_side(instance.cull(cull), counter_clockwise != instance.front_is_clockwise)
}

/// Whether `cull` removes a face, given whether its front is the side that is seen.
pub fn drops_side(cull: Cull, front: bool) -> bool {
    match cull {
        Cull::None => false,
        Cull::Back => !front,
        Cull::Front => front,
        Cull::Both => true,
    }
}
