//! The rasterizer for lines and points. It draws eight at once, one to a SIMD lane, and each lane
//! takes the steps of [`midpoint`](crate::pipeline::raster::midpoint) along its own line.

use glam::IVec2;

use super::depth_test;
use crate::pipeline::fast::buffer::VisibilityBuffer;
use crate::pipeline::fast::points::IVec2x8;
use crate::pipeline::fast::small::Fragments;
use crate::pipeline::simd::{F32x8, I32x8, Isa, Mask};

/// Fragments are tested once this many are queued, while they are still in the fastest cache.
const FRAGMENT_BATCH: usize = 512;

/// Eight lines whose ends are pixels of the picture.
pub struct Lines<S: Isa> {
    ends: [IVec2x8<S>; 2],
    depths: [F32x8<S>; 2],
    ids: I32x8<S>,
}

impl<S: Isa> Lines<S> {
    #[inline(always)]
    pub fn from_fields([ax, ay, az, bx, by, bz, ids]: [I32x8<S>; 7]) -> Self {
        let ends = [IVec2x8 { x: ax, y: ay }, IVec2x8 { x: bx, y: by }];
        Self { ends, depths: [F32x8::from_bits(az), F32x8::from_bits(bz)], ids }
    }

    /// The first row of each line.
    #[inline(always)]
    pub fn top(&self) -> I32x8<S> {
        self.ends[0].y.min(self.ends[1].y)
    }

    #[inline(always)]
    pub fn draw(&self, present: Mask<S>, fragments: &mut Fragments, buffer: &mut VisibilityBuffer) {
        let [from, to] = self.ends;
        let along = to - from;
        let size = along.abs();
        let run = size.x.max(size.y);
        let rise = size.x.min(size.y);
        let y_is_major = size.y.gt(size.x);
        let reversed = along.x.select(y_is_major, along.y).lt(0);

        // A step is a change of the index in the buffer.
        let width = buffer.rect.end.x;
        let straight = I32x8::splat(1).select(y_is_major, width);
        let across = I32x8::splat(width).select(y_is_major, 1);
        let falls = along.y.select(y_is_major, along.x).lt(0) ^ reversed;
        let diagonal = (straight + across).select(falls, straight - across);

        let mut index = buffer.indices(from.select(reversed, to));
        let mut twice_d = run - (rise << 1);
        let mut step = I32x8::splat(0);
        let mut active = present;
        while active.any() {
            let share = share(step.select(reversed, run - step), run);
            let depth = self.depths[0] + (self.depths[1] - self.depths[0]) * share;
            self.plot(active, index, depth, fragments, buffer);
            let is_diagonal = twice_d.lt(0);
            index = index + straight.select(is_diagonal, diagonal);
            twice_d = twice_d.select(is_diagonal, twice_d + (run << 1)) - (rise << 1);
            active = active & step.lt(run);
            step = step + 1;
        }
    }

    /// Draws a point at the first end of each line.
    #[inline(always)]
    pub fn draw_points(
        &self,
        present: Mask<S>,
        footprint: &[IVec2],
        fragments: &mut Fragments,
        buffer: &mut VisibilityBuffer,
    ) {
        for offset in footprint {
            let pixel = IVec2x8 { x: self.ends[0].x + offset.x, y: self.ends[0].y + offset.y };
            let in_row = present & !pixel.x.lt(0) & pixel.x.lt(buffer.rect.end.x);
            self.plot(in_row, buffer.indices(pixel), self.depths[0], fragments, buffer);
        }
    }

    /// Queues a fragment for each of `lanes` whose index is within the band.
    #[inline(always)]
    fn plot(
        &self,
        lanes: Mask<S>,
        index: I32x8<S>,
        depth: F32x8<S>,
        fragments: &mut Fragments,
        buffer: &mut VisibilityBuffer,
    ) {
        let in_band = !index.lt(0) & index.lt(buffer.pixel_count() as i32);
        fragments.push(lanes & in_band, [index, depth.max(0.0).min(1.0).to_bits(), self.ids]);
        if fragments.len() >= FRAGMENT_BATCH {
            depth_test::flush(fragments, buffer);
        }
    }
}

/// How far `steps` are along lines of `run` steps, as in
/// [`LineStepper::fraction`](crate::pipeline::raster::LineStepper::fraction).
#[inline(always)]
pub fn share<S: Isa>(steps: I32x8<S>, run: I32x8<S>) -> F32x8<S> {
    (steps.to_float() / run.to_float()).select(run.equals(0), 0.5)
}
