//! Back-face culling by stored planes, eight triangles at a time. It drops a triangle before its
//! corners are fetched.
//!
//! The test is conservative. A face that is edge-on to within rounding is left to the later tests.

use glam::Vec4;

use super::frustum_planes::ROUNDING;
use super::meshlets::{BLOCK, Meshlets, Planes};
use crate::pipeline::clip::cull::backface;
use crate::pipeline::model::Instance;
use crate::pipeline::simd::{Aligned, BitSet, F32x8, Isa, LANES, Vec3Lanes, Vec3x8};
use crate::scene::settings::Cull;

/// A larger mesh is not worth the memory for its planes, since few of its triangles cover a pixel.
const MAX_MESH_TRIANGLES: usize = 1 << 16;

/// The test for the triangles of one instance.
pub struct PlaneCull<'a> {
    planes: &'a [Planes],
    /// The eye in mesh space, negated if need be so that it is behind the planes that are culled.
    eye: Vec4,
    /// An upper bound on the rounding error of the eye's distance from a plane.
    error_bound: f32,
}

impl<'a> PlaneCull<'a> {
    /// `None` unless exactly one side is culled. A posed mesh would need new planes in each frame.
    pub fn new(instance: &Instance, meshlets: &'a Meshlets, cull: Cull) -> Option<Self> {
        let mesh = &instance.mesh;
        let drops_facing = backface::drops(instance, cull, true);
        if drops_facing == backface::drops(instance, cull, false)
            || mesh.bind_mesh.is_some()
            || mesh.triangles.len() > MAX_MESH_TRIANGLES
        {
            return None;
        }
        let eye = instance.eye_in_mesh.as_vec4();
        let bounds = mesh.bounds();
        let largest_offset = bounds.min.abs().max(bounds.max.abs()).element_sum();
        Some(Self {
            planes: meshlets.planes(mesh),
            eye: if drops_facing { -eye } else { eye },
            error_bound: eye.abs().dot(Vec4::ONE.with_w(largest_offset)) * ROUNDING,
        })
    }

    /// Of the block of triangles from `first_slot` on, those that are culled.
    #[inline(always)]
    pub fn culled<S: Isa>(&self, first_slot: usize) -> BitSet {
        let groups = self.planes[first_slot / LANES..].iter().take(BLOCK / LANES + 1);
        let mut culled = 0;
        for (group, planes) in groups.enumerate() {
            let behind = distances::<S>(planes, self.eye).lt(-self.error_bound);
            culled |= u64::from(behind.bits().0) << (group * LANES);
        }
        BitSet((culled >> (first_slot % LANES)) as u32)
    }
}

/// How far `eye` is in front of each plane.
#[inline(always)]
pub fn distances<S: Isa>(Aligned([x, y, z, offset]): &Planes, eye: Vec4) -> F32x8<S> {
    let normals = Vec3x8::<S>::new(F32x8::load(x), F32x8::load(y), F32x8::load(z));
    normals.dot(eye.truncate()) + F32x8::load(offset) * eye.w
}
