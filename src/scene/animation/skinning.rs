//! Linear blend skinning: a vertex goes to the weighted average of the places where its joints
//! would each carry it alone.
//!
//! ```text
//! v' = Σ wᵢ Jᵢ v = (Σ wᵢ Jᵢ) v
//! ```
//!
//! The second form is computed, as one blended matrix then serves the position and the normal. An
//! average of rotations is not a rotation, so the skin shrinks where a joint bends or twists far.

use glam::{Affine3A, Mat3A, Vec3, Vec3A};

use super::Influence;
use crate::observer::Observer;
use crate::scene::Vertex;

/// One joint was added to the blend.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event {
    pub influence: Influence,
    /// Where this joint alone would put the vertex.
    pub carried: Vec3,
    /// The weighted sum so far.
    pub sum: Vec3,
}

/// Moves a vertex by the joint matrices, and returns their blend. The normal is left to be
/// normalized. A joint that is out of range counts as the first.
#[inline]
pub fn skin(
    vertex: &mut Vertex,
    influences: &[Influence],
    joints: &[Affine3A],
    observer: &mut impl Observer<Event>,
) -> Affine3A {
    let mut blended = Affine3A::ZERO;
    for &influence in influences.iter().filter(|influence| influence.weight != 0.0) {
        let joint = joints.get(influence.joint as usize).unwrap_or(&joints[0]);
        blended.matrix3 += joint.matrix3 * influence.weight;
        blended.translation += joint.translation * influence.weight;
        observer.see(|| Event {
            influence,
            carried: joint.transform_point3(vertex.position),
            sum: blended.transform_point3(vertex.position),
        });
    }
    vertex.position = blended.transform_point3(vertex.position);
    vertex.normal = transform_normal(blended.matrix3, vertex.normal);
    blended
}

/// Multiplies by the cofactor matrix, which keeps a normal perpendicular to a stretched surface.
#[inline]
fn transform_normal(matrix: Mat3A, normal: Vec3) -> Vec3 {
    let Mat3A { x_axis: x, y_axis: y, z_axis: z } = matrix;
    (Mat3A::from_cols(y.cross(z), z.cross(x), x.cross(y)) * Vec3A::from(normal)).into()
}
