//! Deferred shading from the visibility buffer: each visible pixel is shaded once, in groups of
//! sixteen pixels of one instance. The shader itself is
//! [`Surface`](crate::pipeline::light::Surface), as in the readable path.
//!
//! Nothing is kept about a triangle but its id. Its vertices are fetched and transformed again for
//! the pixels where it is visible, which costs less than storing them for the many triangles that
//! end up hidden.

mod bin;
mod edge_setup;
mod fetch;
mod groups;
mod phong;
mod setup;
mod target;

use std::ops::Range;

use glam::IVec2;

use super::buffer::{Id, VisibilityBuffer};
use crate::pipeline::Pass;
use crate::pipeline::canvas::phase::DrawPhase;
use crate::pipeline::output::ColorTarget;
use crate::pipeline::simd::{I32x8, IntLanes, Isa, LANES, SupportedIsa, compiled_for};
use crate::scene::settings::Draw;
use bin::{Bin, ONE_ROW_DOWN};
use groups::ShadeBin;
use target::Target;

/// The buffer is read in blocks that are eight pixels wide and this many rows high.
pub const BLOCK_ROWS: usize = 4;

/// Instances are hashed into this many bins, so that those along a row seldom share one.
const BINS: usize = 32;

/// Bins pixels by instance, so that each group has one material and one matrix.
#[derive(Debug, Default)]
pub struct Shader {
    pub isa: SupportedIsa,
    bins: [Bin; BINS],
}

impl Shader {
    /// Returns how many pixels are not background.
    #[inline(always)]
    pub fn shade<S: Isa>(
        &mut self,
        pass: &Pass,
        buffer: &VisibilityBuffer,
        mut color: ColorTarget,
    ) -> u64 {
        color.clear();
        let mut target = Target { pass, buffer, phase: DrawPhase::Faces, color, shaded: 0 };
        match pass.settings.draw {
            Draw::Fill | Draw::FillEdges => self.shade_ids::<S>(&buffer.ids, &mut target),
            Draw::HiddenLine | Draw::Outline => target.blank_faces(),
            _ => {}
        }
        if !buffer.edge_ids.is_empty() {
            target.phase = DrawPhase::LinesAndPoints;
            self.shade_ids::<S>(&buffer.edge_ids, &mut target);
        }
        target.shaded
    }

    fn shade_ids<S: Isa>(&mut self, ids: &[i32], target: &mut Target) {
        let isa = self.isa;
        compiled_for!(S, {
            let buffer = target.buffer;
            let rect = buffer.rect;
            // The bin of the latest instance, and that instance's range of ids.
            let mut bin = &mut self.bins[0];
            let mut owned = 0..0;
            for y in (rect.min.y..rect.end.y).step_by(BLOCK_ROWS) {
                for x in (0..rect.end.x).step_by(LANES) {
                    let mut block = load_block::<S>(ids, buffer, IVec2::new(x, y));
                    while let Some(id) = any_id(&block) {
                        if !owned.contains(&id) {
                            let instance;
                            (instance, owned) = owner(target.pass, Id(id));
                            bin = &mut self.bins[instance % BINS];
                            if bin.instance != instance {
                                flush(bin, isa, target);
                                bin.instance = instance;
                            }
                        }
                        let positions = I32x8::lane_numbers() + (x + y * ONE_ROW_DOWN);
                        bin.add(positions, take_ids(&mut block, &owned));
                        if bin.is_full() {
                            flush(bin, isa, target);
                        }
                    }
                }
            }
        });
        for bin in &mut self.bins {
            flush(bin, isa, target);
        }
    }
}

/// The ids of a block, row by row. Those of pixels outside the buffer are 0.
#[inline(always)]
fn load_block<S: Isa>(
    ids: &[i32],
    buffer: &VisibilityBuffer,
    corner: IVec2,
) -> [I32x8<S>; BLOCK_ROWS] {
    let beyond_row = I32x8::lane_numbers().gt(buffer.rect.end.x - corner.x - 1);
    let mut block = [I32x8::splat(0); BLOCK_ROWS];
    for (row, y) in block.iter_mut().zip(corner.y..) {
        if y < buffer.rect.end.y {
            *row = I32x8::load(&ids[buffer.index(corner.with_y(y))..]).select(beyond_row, 0);
        }
    }
    block
}

/// One of the ids of a block that are not 0.
#[inline(always)]
fn any_id<S: Isa>(&[a, b, c, d]: &[I32x8<S>; BLOCK_ROWS]) -> Option<i32> {
    let highest = a.max(b).max(c.max(d));
    highest.first_where(highest.gt(0))
}

/// Moves the ids that are in `range` from `block` to a new block.
#[inline(always)]
fn take_ids<S: Isa>(
    block: &mut [I32x8<S>; BLOCK_ROWS],
    range: &Range<i32>,
) -> [I32x8<S>; BLOCK_ROWS] {
    let mut taken = *block;
    for (taken, left) in taken.iter_mut().zip(block) {
        *taken = taken.select(taken.lt(range.start) | taken.gt(range.end - 1), 0);
        *left = *left ^ *taken;
    }
    taken
}

/// The index of the instance that `id` belongs to, and all the ids of that instance.
fn owner(pass: &Pass, id: Id) -> (usize, Range<i32>) {
    let instance = pass.instance_of(id.triangle());
    let triangles = pass.instances[instance].ids();
    (instance, Id::whole(triangles.start).0..Id::whole(triangles.end).0)
}

/// Shades and empties a bin.
#[inline(never)]
fn flush(bin: &mut Bin, isa: SupportedIsa, target: &mut Target) {
    if !bin.is_empty() {
        isa.run_wide(ShadeBin { bin, target });
        bin.clear();
    }
}
