//! Drops the triangles that cannot cover a pixel, and sorts the rest by how they are best filled.
//!
//! ```text
//!   ·   ·   ·      At terminal size most triangles of a real mesh fall between the pixel centres. If all three
//!     ◺            corners have the same next column of centres, or the same next row, so has the whole triangle,
//!   ·   ·   ·      and it is dropped before any set-up.
//! ```

use super::band::Drawing;
use super::clusters::{self, Cluster, MOST_TRIANGLES};
use super::simd::{Ints, Isa, LANES, Mask, Queue};
use super::small;
use super::triangles::{BATCH, DOUBTFUL, TriangleQueue, Triangles};
use super::vertices::{UNCLIPPED, Vertices};
use crate::pipeline::clip::cull::backface;
use crate::scene::settings::Cull;

/// The least width or height, in subpixels, at which edge functions could overflow 32 bits.
const HUGE: i32 = 1 << 15;

/// The triangles of up to sixteen clusters.
#[derive(Debug, Default)]
pub struct Sieve {
    /// Of one cluster, packed.
    survivors: Queue<1, { MOST_TRIANGLES + LANES }>,
    candidates: TriangleQueue,
    pub small: TriangleQueue,
    pub large: TriangleQueue,
    /// The slots of those that are left to the readable code.
    pub awkward: Queue<1, { BATCH + LANES }>,
}

impl Sieve {
    pub fn clear(&mut self) {
        self.candidates.clear();
        self.small.clear();
        self.large.clear();
        self.awkward.clear();
    }

    /// Keeps the triangles whose box holds a pixel's centre.
    #[inline(always)]
    pub fn add<S: Isa>(&mut self, drawing: &Drawing, cluster: &Cluster, vertices: &Vertices) {
        self.survivors.clear();
        for group in &drawing.clusters.triangles[cluster.triangles.clone()] {
            let packed = Ints::<S>::load(&group.0);
            let [a, b, c] = clusters::corners(packed);
            let first = a.look_up(&vertices.cell);
            let differences = (first ^ b.look_up(&vertices.cell)) | (first ^ c.look_up(&vertices.cell));
            let mut chosen = differences.has(0xFFFF) & differences.has(!0xFFFF);
            if vertices.any_unclipped {
                chosen = chosen & !self.set_aside_unclipped(packed, cluster, vertices);
            }
            self.survivors.push(chosen, [packed]);
        }
        for start in self.survivors.starts() {
            let (present, [packed]) = self.survivors.group::<S>(start);
            self.candidates.push_leading(present, Triangles::looked_up(packed, cluster, vertices).fields());
        }
    }

    /// Returns the triangles with an unclipped corner, and keeps those that their outcodes do not reject.
    #[inline(always)]
    fn set_aside_unclipped<S: Isa>(
        &mut self,
        packed: Ints<S>,
        cluster: &Cluster,
        vertices: &Vertices,
    ) -> Mask {
        let [a, b, c] = clusters::corners(packed);
        let (a, b, c) = (a.look_up(&vertices.code), b.look_up(&vertices.code), c.look_up(&vertices.code));
        let (unclipped, rejected) = ((a | b | c).has(UNCLIPPED), (a & b & c).has(!UNCLIPPED));
        let chosen = unclipped & !rejected & clusters::are_triangles(packed);
        self.awkward.push(chosen, [clusters::slots(packed, cluster)]);
        unclipped
    }

    /// Drops the candidates that face the wrong way or have no area, and sorts the rest by size.
    #[inline(always)]
    pub fn sort<S: Isa>(&mut self, drawing: &Drawing) {
        let cull = drawing.pass.settings.cull;
        let keeps =
            |counter_clockwise| Mask::all_if(!backface::drops(drawing.instance, cull, counter_clockwise));
        let (keep_positive, keep_negative) = (keeps(true), keeps(false));
        for start in self.candidates.starts() {
            let (present, fields) = self.candidates.group::<S>(start);
            let mut triangles = Triangles::from_fields(fields);
            let (area, [low, high]) = (triangles.area(), triangles.extremes());
            let (extent, [first, end]) = (high - low, triangles.pixels(drawing.rect));

            let huge = extent.x.max(extent.y).above(HUGE - 1);
            let awkward = present & (huge | Mask::all_if(drawing.instance.has_cutout()));
            if awkward.any() {
                self.awkward.push(awkward, [triangles.slots]);
            }
            if cull != Cull::None {
                // Moving each corner by half a subpixel, and a little for rounding, could have flipped these.
                let slack = ((extent.x + extent.y) << 1) + 8;
                let doubtful = !area.above(slack) & !(area + slack).below(0);
                triangles.slots = triangles.slots.with(doubtful, triangles.slots | DOUBTFUL);
            }
            let kept = present & !awkward & (area.above(0) & keep_positive | area.below(0) & keep_negative);
            let large = kept & ((end.x - first.x) * (end.y - first.y)).above(small::MOST_PIXELS as i32);
            self.small.push(kept & !large, triangles.fields());
            if large.any() {
                self.large.push(large, triangles.fields());
            }
        }
    }
}
