//! Frustum culling: a bounding box wholly beyond one of the six planes holds nothing that can be seen.

use glam::Vec4;

use crate::pipeline::clip::Outcode;

pub fn is_outside(corners: [Vec4; 8]) -> bool {
    corners.into_iter().map(Outcode::of_clip).reduce(|all, code| all & code) != Some(Outcode::INSIDE)
}
