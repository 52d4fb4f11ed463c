//! Low-discrepancy samples: the Sobol sequence, with Owen's scrambling done by a hash.
//!
//! ```text
//!  │● · · ·│    Any 2ᵏ successive points of a pair of dimensions put one point into each cell of
//!  │· · ● ·│    any grid of 2ᵏ equal cells. So they cover a pixel or a light more evenly than
//!  │· ● · ·│    random points do. Scrambling keeps that, and makes each point uniformly
//!  │· · · ●│    distributed, so that estimates have no bias.
//! ```
//!
//! Every pair is the sequence's first two dimensions, in an order of its own. A number depends only
//! on the pixel, the path and the bounce, and never on the thread that asks for it.

use glam::{IVec2, Vec2};

use crate::pipeline::simd::{I32x8, Isa, Kernel, SupportedIsa, compiled_for};

/// The stages of a butterfly network on 32 bits. Each mask selects the lower half of every block
/// of twice the shift.
const BUTTERFLY: [(i32, i32); 5] =
    [(1, 0x5555_5555), (2, 0x3333_3333), (4, 0x0f0f_0f0f), (8, 0x00ff_00ff), (16, 0x0000_ffff)];

/// The numbers of one path.
#[derive(Clone, Copy, Debug)]
pub struct Sampler {
    isa: SupportedIsa,
    seed: u32,
    reversed_path: u32,
}

/// The numbers, each from 0 to just under 1, for the choices at one vertex of a path.
#[derive(Clone, Copy, Debug)]
pub struct Choices {
    /// A point on a light, or for the eye a point of the pixel.
    pub point: Vec2,
    /// The direction of the next ray, or for the eye a point of the lens.
    pub direction: Vec2,
    pub lobe: f32,
    pub roulette: f32,
    /// Which translucent surface the next ray stops at.
    pub opacity: f32,
}

impl Sampler {
    pub fn new(isa: SupportedIsa, pixel: IVec2, path: u32) -> Self {
        let seed = (pixel.y as u32) << 16 ^ pixel.x as u32;
        Self { isa, seed: seed.wrapping_mul(0x9e37_79b1), reversed_path: path.reverse_bits() }
    }

    /// Vertex 0 is the eye.
    #[inline]
    pub fn at_vertex(self, vertex: u32) -> Choices {
        let seed = self.seed.wrapping_add(vertex.wrapping_mul(0x632b_e5ab));
        let [a, b, c, d, lobe, roulette, opacity, _] = self.isa.run(Self { seed, ..self });
        Choices { point: Vec2::new(a, b), direction: Vec2::new(c, d), lobe, roulette, opacity }
    }
}

impl Kernel for Sampler {
    /// Four pairs.
    type Output = [f32; 8];

    #[inline(always)]
    fn run<S: Isa>(self) -> [f32; 8] {
        compiled_for!(S, {
            let lanes = I32x8::<S>::lane_numbers();
            let seed = self.seed.cast_signed();
            let pair_seeds = hash((lanes >> 1) + seed);
            let lane_seeds = hash(lanes + 4 + seed);
            let path = I32x8::splat(self.reversed_path.cast_signed());
            let index = reversed(scrambled(path, pair_seeds));
            // Digits are held with the most significant in bit 0. Those of the first dimension are
            // the index's bits, and those of the second are Pascal's triangle, modulo 2, times
            // them.
            let mut second = index;
            for (shift, mask) in BUTTERFLY {
                second = second ^ ((second >> shift) & mask);
            }
            let digits = index.select(lanes.has(1), second);
            let fraction = (reversed(scrambled(digits, lane_seeds)) >> 8) & 0x00ff_ffff;
            (fraction.to_float() * (1.0 / (1 << 24) as f32)).to_array()
        })
    }
}

#[inline(always)]
fn hash<S: Isa>(x: I32x8<S>) -> I32x8<S> {
    let x = (x ^ ((x >> 16) & 0xffff)) * 0x21f0_aaad;
    let x = (x ^ ((x >> 15) & 0x1_ffff)) * 0x735a_2d97;
    x ^ ((x >> 15) & 0x1_ffff)
}

/// Flips each bit by a hash of the seed and of the bits below it.
#[inline(always)]
fn scrambled<S: Isa>(x: I32x8<S>, seed: I32x8<S>) -> I32x8<S> {
    let x = x ^ (x * 0x3d20_adea);
    let x = (x + seed) * ((seed >> 16) | 1);
    let x = x ^ (x * 0x0552_6c56);
    x ^ (x * 0x53a2_2864)
}

#[inline(always)]
fn reversed<S: Isa>(mut x: I32x8<S>) -> I32x8<S> {
    for (shift, mask) in BUTTERFLY {
        x = ((x >> shift) & mask) | ((x & mask) << shift);
    }
    x
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn sixteen_paths_fill_every_grid_of_sixteen_cells() {
        for (isa, vertex) in SupportedIsa::all().into_iter().zip(1..) {
            let choices = |path| Sampler::new(isa, IVec2::new(3, 5), path).at_vertex(vertex);
            for columns in [1.0, 2.0, 4.0, 8.0, 16.0] {
                let cell =
                    |at: Vec2| (at * Vec2::new(columns, 16.0 / columns)).as_uvec2().to_array();
                let points: BTreeSet<_> = (0..16).map(|path| cell(choices(path).point)).collect();
                let later: BTreeSet<_> =
                    (16..32).map(|path| cell(choices(path).direction)).collect();
                assert_eq!([points.len(), later.len()], [16, 16]);
            }
        }
    }

    #[test]
    fn pairs_and_vertices_are_independent() {
        let isa = SupportedIsa::default();
        let product = |path| {
            let sampler = Sampler::new(isa, IVec2::ZERO, path);
            let first = sampler.at_vertex(1);
            first.point.x * first.direction.x * sampler.at_vertex(2).point.x
        };
        let mean = (0..1024).map(product).sum::<f32>() / 1024.0;
        assert!((mean - 0.125).abs() < 0.01, "{mean}");
    }
}
