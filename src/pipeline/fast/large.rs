//! Fills one triangle, eight pixels of a row at a time.

use glam::IVec2;

use super::buffer::{Buffer, Id};
use super::points::SUBPIXEL_BITS;
use super::simd::{Floats, Ints, Isa, LANES, Mask};
use crate::pipeline::raster::ScreenTriangle;
use crate::pipeline::raster::edge_function::{edge, edges, is_top_left};
use crate::pipeline::screen::{PixelRect, pixel_centre};

/// An edge function over 256, rounded down, which keeps its sign and lets eight neighbours fit in 32 bits.
#[derive(Clone, Copy)]
struct Edge {
    /// At the start of the row; negative outside, with the top-left rule folded in.
    value: i64,
    along: IVec2,
}

impl Edge {
    #[inline]
    fn new([from, to]: [IVec2; 2], first_pixel: IVec2) -> Self {
        let exact = edge(from, to, pixel_centre(first_pixel)) - i64::from(!is_top_left(from, to));
        Self { value: exact >> SUBPIXEL_BITS, along: to - from }
    }

    #[inline(always)]
    fn span<S: Isa>(self, skipped: i32) -> Ints<S> {
        let first = self.value + i64::from(self.along.y) * i64::from(skipped);
        Ints::lane_numbers() * self.along.y + first.clamp(-1 << 30, 1 << 30) as i32
    }
}

#[inline(always)]
pub fn fill<S: Isa>(triangle: &ScreenTriangle, id: Id, buffer: &mut Buffer) {
    let corners = triangle.corners.map(|corner| corner.at);
    let bounds = PixelRect::centres_within(corners).intersection(buffer.rect);
    let mut edges = edges(corners).map(|ends| Edge::new(ends, bounds.min));
    for y in bounds.min.y..bounds.end.y {
        let mut entered = false;
        for x in (bounds.min.x..bounds.end.x).step_by(LANES) {
            let skipped = x - bounds.min.x;
            let signs = edges[0].span::<S>(skipped) | edges[1].span(skipped) | edges[2].span(skipped);
            let inside = signs.above(-1) & Mask::leading((bounds.end.x - x) as usize);
            if entered && !inside.any() {
                break;
            }
            entered = inside.any();
            let pixel = IVec2::new(x, y);
            buffer.offer_span(buffer.index(pixel), inside, depths::<S>(triangle, pixel), id);
        }
        edges.iter_mut().for_each(|edge| edge.value -= i64::from(edge.along.x));
    }
}

/// Of eight pixels, from `first` to the right.
#[inline(always)]
fn depths<S: Isa>(triangle: &ScreenTriangle, first: IVec2) -> Floats<S> {
    let offset = pixel_centre(first) - triangle.corners[0].at;
    let in_row = triangle.corners[0].depth + offset.y as f32 * triangle.depth_slope.y;
    let right = ((Ints::lane_numbers() << SUBPIXEL_BITS) + offset.x).to_float();
    (right * triangle.depth_slope.x + in_row).max(0.0).min(1.0)
}
