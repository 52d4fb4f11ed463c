//! Converts between ufbx's types and glam's.

use glam::{DAffine3, DMat4, DVec3, DVec4};

use crate::limits::FILE_BYTES;

pub fn vector(vector: ufbx::Vec3) -> DVec3 {
    DVec3::new(vector.x, vector.y, vector.z)
}

pub fn quaternion(rotation: ufbx::Quat) -> DVec4 {
    DVec4::new(rotation.x, rotation.y, rotation.z, rotation.w)
}

pub fn matrix(matrix: &ufbx::Matrix) -> DMat4 {
    let &ufbx::Matrix { m00, m10, m20, m01, m11, m21, m02, m12, m22, m03, m13, m23 } = matrix;
    DAffine3::from_cols_array(&[m00, m10, m20, m01, m11, m21, m02, m12, m22, m03, m13, m23]).into()
}

/// Limits ufbx's memory to the size that a file may unpack to.
pub fn allocator() -> ufbx::AllocatorOpts {
    ufbx::AllocatorOpts { memory_limit: FILE_BYTES as usize, ..ufbx::AllocatorOpts::default() }
}
