//! Finds where the painter's algorithm has painted a face over a nearer one, and why.

use crate::pipeline::visibility::face::{Face, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The two faces intersect, so each hides a part of the other.
    Piercing,
    /// Three or more faces overlap in a cycle.
    Cycle,
    /// The two could be ordered correctly, but their centroids sort the other way.
    Centroid,
}

/// A face was painted over one that is in front of it. `nearer` and `farther` are positions in the
/// painting order.
pub struct OrderError {
    pub nearer: usize,
    pub farther: usize,
    /// The part of the farther face that should be hidden.
    pub part: Face,
    pub cause: Cause,
}

/// Finds every error in `order`, which holds faces in view space in the order they were painted.
pub fn find(order: &[&Face]) -> Vec<OrderError> {
    let parts: Vec<Vec<_>> =
        order.iter().map(|near| order.iter().map(|far| hidden_part(far, near)).collect()).collect();
    let hides = |near: usize, far: usize| parts[near][far].is_some();
    // A breadth-first search for a chain of faces, each of which hides the next.
    let reaches = |from: usize, to: usize| {
        let mut reached = vec![from];
        for next in 0.. {
            let Some(&near) = reached.get(next) else { break };
            let more: Vec<_> = (0..order.len())
                .filter(|far| hides(near, *far) && !reached.contains(far))
                .collect();
            reached.extend(more);
        }
        reached.contains(&to)
    };
    let error = |(nearer, farther): (usize, usize)| {
        let part = parts[nearer][farther].clone()?;
        let cause = if hides(farther, nearer) {
            Cause::Piercing
        } else if reaches(farther, nearer) {
            Cause::Cycle
        } else {
            Cause::Centroid
        };
        Some(OrderError { nearer, farther, part, cause })
    };
    (0..order.len())
        .flat_map(|later| (0..later).map(move |earlier| (earlier, later)))
        .filter_map(error)
        .collect()
}

/// The part of `far` that `near` hides. It is `far` clipped to the space behind the plane of
/// `near`, and to the planes through the eye and each side of `near`.
fn hidden_part(far: &Face, near: &Face) -> Option<Face> {
    if near.plane.w.abs() < 1e-9 || far.plane.w.abs() < 1e-9 {
        return None;
    }
    let sides = near
        .points()
        .zip(near.points().cycle().skip(1))
        .filter_map(|(a, b)| a.cross(b).try_normalize());
    let inward = sides.map(|normal| (normal * normal.dot(near.centre).signum()).extend(0.0));
    inward.chain([near.plane * -near.plane.w.signum()]).try_fold(far.clone(), |part, plane| {
        match part.side(plane) {
            Side::Front => Some(part),
            Side::Crossing => part.split(plane).into_iter().next(),
            Side::Back | Side::On => None,
        }
    })
}
