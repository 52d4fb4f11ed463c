//! The edges or corners of triangles, for the draw modes that show them.
//!
//! ```text
//! triangles ─┬─▶ back-face test ─┬─▶ lines or points ─▶ fragments ─▶ visibility buffer
//!            └─▶ clipper ────────┘
//! ```
//!
//! As in the readable path, an edge is drawn for each of its faces that is not culled. A corner is
//! an edge whose two ends are the same.

mod depth_test;
mod lines;

use glam::IVec2;

use super::band::BandInstance;
use super::binning::Bins;
use super::buffer::{Id, VisibilityBuffer};
use super::points::IVec2x8;
use super::small::Fragments;
use super::triangles::{BATCH, Triangles};
use crate::pipeline::Pass;
use crate::pipeline::canvas::{LineOrPoint, feature_edges, point_clouds};
use crate::pipeline::clip::cull::backface;
use crate::pipeline::clip::{self, ClipResult};
use crate::pipeline::screen::ScreenVertex;
use crate::pipeline::simd::{Isa, LANES, Mask, Queue};
use crate::scene::settings::{Cull, Draw};
pub use depth_test::{find_polygon_offsets, remove_covered_faces};
pub use lines::share;

/// For each line, the x, y and depth of both ends, and then its id.
type LineQueue = Queue<7, { 3 * BATCH + LANES }>;

/// The lines or points of up to eight meshlets.
#[derive(Debug, Default)]
pub struct Edges {
    queue: LineQueue,
    /// The pixels of one of the current instance's points, from its centre.
    pub footprint: Vec<IVec2>,
}

impl Edges {
    /// Queues the edges of the binned triangles.
    #[inline(always)]
    pub fn collect<S: Isa>(
        &mut self,
        bins: &Bins,
        drawing: &BandInstance,
        buffer: &mut VisibilityBuffer,
    ) {
        self.queue.clear();
        for start in bins.candidates.starts() {
            let (present, fields) = bins.candidates.group::<S>(start);
            self.add_unclipped(&Triangles::from_fields(fields), present, drawing);
        }
        for &slot in bins.fallback.field(0) {
            self.add_clipped(drawing.triangle(slot), drawing, buffer);
        }
    }

    /// Rasterizes the queue into the visibility buffer. Returns how many of its edges this band
    /// [counts](BandInstance::counts).
    #[inline(always)]
    pub fn draw<S: Isa>(
        &self,
        drawing: &BandInstance,
        fragments: &mut Fragments,
        buffer: &mut VisibilityBuffer,
    ) -> usize {
        let mut count = 0;
        fragments.clear();
        for start in self.queue.starts() {
            let (present, fields) = self.queue.group::<S>(start);
            let lines = lines::Lines::from_fields(fields);
            count += (present & drawing.counts(lines.top())).bits().count();
            if drawing.pass.settings.draw == Draw::Points {
                lines.draw_points(present, &self.footprint, fragments, buffer);
            } else {
                lines.draw(present, fragments, buffer);
            }
        }
        depth_test::flush(fragments, buffer);
        count
    }

    #[inline(always)]
    fn add_unclipped<S: Isa>(
        &mut self,
        triangles: &Triangles<S>,
        present: Mask<S>,
        drawing: &BandInstance,
    ) {
        let kept = not_culled(triangles, present, drawing);
        if !kept.any() {
            return;
        }
        let Pass { settings, view, .. } = drawing.pass;
        let numbers = triangles.slots.gather(bytemuck::cast_slice(&drawing.meshlets.numbers));
        let first_id = drawing.instance.origin.first_id;
        for corner in 0..3 {
            let next = if settings.draw == Draw::Points { corner } else { (corner + 1) % 3 };
            let from = triangles.corners[corner].pixels(&view.viewport);
            let to = triangles.corners[next].pixels(&view.viewport);
            let mut drawn = kept & reaches_band(from, to, drawing);
            if settings.draw == Draw::Outline {
                let numbers = numbers.to_array();
                drawn = drawn.filter(|lane| {
                    let triangle = first_id + numbers[lane] as u32;
                    feature_edges::is_feature(drawing.instance, triangle, corner)
                });
            }
            let ids = (numbers << Id::LOW_BITS) + Id::edge(first_id, corner).0;
            let from_depth = triangles.depths[corner].to_bits();
            let to_depth = triangles.depths[next].to_bits();
            self.queue.push(drawn, [from.x, from.y, from_depth, to.x, to.y, to_depth, ids]);
        }
    }

    /// Takes a triangle that leaves the view through the readable path's clipper.
    fn add_clipped(
        &mut self,
        triangle: u32,
        drawing: &BandInstance,
        buffer: &mut VisibilityBuffer,
    ) {
        let pass = drawing.pass;
        let piece = pass.piece(drawing.index, triangle);
        if matches!(clip::clip_result(pass, &piece), ClipResult::Culled | ClipResult::Rejected) {
            return;
        }
        for corner in 0..3 {
            let Some(edge) = LineOrPoint::of_triangle(pass, &piece, corner) else { continue };
            let ends = edge.on_screen(pass);
            let id = Id(Id::edge(triangle, corner).0 | Id::CLIPPED_EDGE);
            let [[from_x, from_y, from_depth], [to_x, to_y, to_depth]] =
                ends.map(|end: ScreenVertex| {
                    let pixel = point_clouds::pixel_of(pass, end);
                    [pixel.x, pixel.y, end.depth.to_bits().cast_signed()]
                });
            if from_y.max(to_y) >= drawing.rows.start && from_y.min(to_y) < drawing.rows.end {
                let record = [from_x, from_y, from_depth, to_x, to_y, to_depth, id.0];
                self.queue.extend([record].into_iter());
                buffer.clipped_edges.push((id, ends));
            }
        }
    }
}

/// The triangles that pass the back-face test. Their area on the screen decides, unless it is too
/// small or too large to be trusted.
#[inline(always)]
fn not_culled<S: Isa>(
    triangles: &Triangles<S>,
    present: Mask<S>,
    drawing: &BandInstance,
) -> Mask<S> {
    let cull = drawing.instance.cull(drawing.pass.settings.cull);
    if cull == Cull::None {
        return present;
    }
    let by_area = present & triangles.face_kept_side(drawing.instance, cull);
    let unsure = present & (triangles.may_be_flipped() | triangles.are_huge());
    if !unsure.any() {
        return by_area;
    }
    let slots = triangles.slots.to_array();
    let by_exact_test = unsure
        .filter(|lane| !backface::is_culled(drawing.instance, drawing.triangle(slots[lane]), cull));
    by_area & !unsure | by_exact_test
}

#[inline(always)]
fn reaches_band<S: Isa>(from: IVec2x8<S>, to: IVec2x8<S>, drawing: &BandInstance) -> Mask<S> {
    !from.y.max(to.y).lt(drawing.rows.start) & from.y.min(to.y).lt(drawing.rows.end)
}
