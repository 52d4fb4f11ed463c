//! Triangle culling and binning: drops the triangles that cannot cover a pixel, and sorts the rest
//! into bins by the rasterizer that suits them.
//!
//! ```text
//!   ·   ·   ·      At terminal size most triangles of a real mesh fall between the pixel
//!     ◺            centres. If all three corners have the same next column of centres, or the
//!   ·   ·   ·      same next row, the triangle covers none and is dropped before set-up.
//! ```

use super::band::BandInstance;
use super::meshlets::{self, IndexBlock, Meshlet};
use super::small;
use super::triangles::{self, BATCH, NEEDS_FACING_TEST, TriangleQueue, Triangles};
use super::vertices::{NEEDS_CLIP, Vertices};
use crate::pipeline::canvas::phase::DrawPhase;
use crate::pipeline::simd::{BitSet, Isa, LANES, Mask, Queue};
use crate::scene::settings::Cull;

/// The triangles of up to eight meshlets, by how they are to be filled.
#[derive(Debug, Default)]
pub struct Bins {
    pub candidates: TriangleQueue,
    pub small: TriangleQueue,
    pub large: TriangleQueue,
    /// The slots of the triangles that are left to [`fallback`](super::fallback).
    pub fallback: Queue<1, { BATCH + LANES }>,
}

impl Bins {
    pub fn clear(&mut self) {
        self.candidates.clear();
        self.small.clear();
        self.large.clear();
        self.fallback.clear();
    }

    /// Adds as candidates the triangles of a meshlet whose bounding box may hold a pixel centre.
    /// Edges and corners are drawn however small their triangle is.
    #[inline(always)]
    pub fn add<S: Isa>(&mut self, drawing: &BandInstance, meshlet: &Meshlet, vertices: &Vertices) {
        for (block, first_slot, mut chosen) in drawing.meshlets.blocks(meshlet) {
            if vertices.compact && drawing.phase == DrawPhase::Faces {
                chosen.0 &= !(S::equal_entries(&vertices.column.0, &block.0)
                    | S::equal_entries(&vertices.row.0, &block.0));
            } else if vertices.any_needs_clip {
                chosen = self.divert_to_clipper(block, first_slot, chosen, vertices);
            }
            if let Some(plane_cull) = &drawing.plane_cull
                && chosen.0 != 0
            {
                chosen.0 &= !plane_cull.culled::<S>(first_slot).0;
            }
            let record = |triangle| {
                triangles::record(
                    meshlets::corners(block, triangle),
                    vertices,
                    first_slot + triangle,
                )
            };
            self.candidates.extend(chosen.into_iter().map(record));
        }
    }

    /// Returns the triangles that need no clipping. The others go to the fallback bin, unless their
    /// outcodes reject them.
    fn divert_to_clipper(
        &mut self,
        block: &IndexBlock,
        first_slot: usize,
        all: BitSet,
        vertices: &Vertices,
    ) -> BitSet {
        let mut unclipped = BitSet(0);
        for triangle in all {
            let [a, b, c] =
                meshlets::corners(block, triangle).map(|vertex| vertices.code.0[vertex]);
            if (a | b | c) & NEEDS_CLIP == 0 {
                unclipped.0 |= 1 << triangle;
            } else if a & b & c & !NEEDS_CLIP == 0 {
                self.fallback.extend([[(first_slot + triangle) as i32]].into_iter());
            }
        }
        unclipped
    }

    /// Drops the candidates that face the wrong way or have no area, and bins the rest by size.
    /// Returns how many of those this band [counts](BandInstance::counts).
    #[inline(always)]
    pub fn sort<S: Isa>(&mut self, drawing: &BandInstance) -> usize {
        let mut count = 0;
        let cull = drawing.instance.cull(drawing.pass.settings.cull);
        for start in self.candidates.starts() {
            let (present, fields) = self.candidates.group::<S>(start);
            let mut triangles = Triangles::from_fields(fields);
            let [first, end] = triangles.pixels(drawing.rect);

            let present = present & end.x.gt(first.x) & end.y.gt(first.y);
            let fallback =
                present & (triangles.are_huge() | Mask::splat(drawing.instance.has_cutout()));
            if fallback.any() {
                self.fallback.push(fallback, [triangles.slots]);
            }
            if cull != Cull::None {
                let flagged = triangles.slots | NEEDS_FACING_TEST;
                triangles.slots = triangles.slots.select(triangles.may_be_flipped(), flagged);
            }
            let kept = present & !fallback & triangles.face_kept_side(drawing.instance, cull);
            let large = kept & ((end.x - first.x) * (end.y - first.y)).gt(small::MAX_PIXELS as i32);
            self.small.push(kept & !large, triangles.fields());
            if large.any() {
                self.large.push(large, triangles.fields());
            }
            let top = triangles.extremes()[0].next_centres().y;
            count += (kept & drawing.counts(top)).bits().count();
        }
        count
    }
}
