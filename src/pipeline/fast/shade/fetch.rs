//! Vertex fetch: reads the vertices of the triangle that each of sixteen lanes names.

use glam::Vec3;

use crate::pipeline::fast::buffer::Id;
use crate::pipeline::model::Instance;
use crate::pipeline::simd::{F32x8, Isa, LANES, Vectors, WIDE_LANES, WideLanes};

/// The indices of the vertices of each lane's triangle.
pub struct Corners([[u32; 3]; WIDE_LANES]);

impl Corners {
    #[inline(always)]
    pub fn new(instance: &Instance, ids: &[i32; WIDE_LANES]) -> Self {
        let triangles = instance.mesh.triangles.as_slice();
        let mut corners = [[0; 3]; WIDE_LANES];
        for (corners, &id) in corners.iter_mut().zip(ids) {
            *corners = *entry(triangles, Id(id).triangle() - instance.origin.first_id);
        }
        Self(corners)
    }

    /// Reads eight floats for each corner, from a table that has them for each vertex.
    #[inline(always)]
    pub fn read_floats<F: WideLanes>(&self, table: &[[f32; 8]], floats: &mut [[F; 8]; 3]) {
        for (corner, floats) in floats.iter_mut().enumerate() {
            let first = self.of_half(table, corner, 0);
            let second = self.of_half(table, corner, LANES);
            for (index, float) in floats.iter_mut().enumerate() {
                *float = F::join([first[index], second[index]]);
            }
        }
    }

    #[inline(always)]
    pub fn tints<F: WideLanes>(&self, colors: &[Vec3]) -> [Vectors<F>; 3] {
        let mut tints = [Vectors::from(Vec3::ONE); 3];
        for (corner, tint) in tints.iter_mut().enumerate() {
            let mut channels = [[0; WIDE_LANES]; 3];
            for (lane, indices) in self.0.iter().enumerate() {
                let color: [i32; 3] = bytemuck::cast(colors[indices[corner] as usize]);
                for (channel, value) in channels.iter_mut().zip(color) {
                    channel[lane] = value;
                }
            }
            for (lanes, channel) in
                [&mut tint.x, &mut tint.y, &mut tint.z].into_iter().zip(&channels)
            {
                *lanes = F::from_bits(F::load_ints(channel));
            }
        }
        tints
    }

    #[inline(always)]
    fn of_half<S: Isa>(&self, table: &[[f32; 8]], corner: usize, first: usize) -> [F32x8<S>; 8] {
        let mut rows = [&table[0]; LANES];
        for (lane, row) in rows.iter_mut().enumerate() {
            *row = entry(table, self.0[first + lane][corner]);
        }
        F32x8::transpose(&rows)
    }
}

/// The index is always in range. Limiting it costs less than a bounds check, which is a branch.
#[inline(always)]
fn entry<T>(table: &[T], index: u32) -> &T {
    assert!(!table.is_empty());
    &table[(index as usize).min(table.len() - 1)]
}
