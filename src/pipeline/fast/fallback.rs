//! The scalar fallback for the few triangles that the SIMD rasterizers cannot take: those that need
//! clipping, are large enough to overflow 32 bits, or are alpha-tested. They go through the
//! readable path's clipper.

use super::band::BandInstance;
use super::buffer::{Id, VisibilityBuffer};
use crate::pipeline::Pass;
use crate::pipeline::clip::{self, ClipResult, TriangleClipper};
use crate::pipeline::light::Surface;
use crate::pipeline::raster::{ScreenTriangle, edge_function};
use crate::pipeline::screen::PixelRect;
use crate::pipeline::triangle_setup;

/// Clips each triangle, and adds the pieces that touch the band to the buffer's list of pieces.
/// Returns how many of them this band [counts](BandInstance::counts).
pub fn cut(
    slots: &[i32],
    drawing: &BandInstance,
    clipper: &mut TriangleClipper,
    buffer: &mut VisibilityBuffer,
) -> u64 {
    let mut count = 0;
    for &slot in slots {
        let whole = drawing.pass.piece(drawing.index, drawing.triangle(slot));
        if matches!(
            clip::clip_result(drawing.pass, &whole),
            ClipResult::Culled | ClipResult::Rejected
        ) {
            continue;
        }
        for (number, piece) in (1..).zip(clipper.cut(whole, drawing.extent, &mut ())) {
            let Some(triangle) = triangle_setup::snap(drawing.pass, &piece) else { continue };
            let bounds = PixelRect::centres_within(triangle.corners.map(|corner| corner.position));
            if !bounds.intersection(buffer.rect).is_empty() {
                buffer.pieces.push((Id(Id::whole(piece.triangle).0 | number), triangle));
                count += u64::from(bounds.min.y.max(0) >= buffer.rect.min.y);
            }
        }
    }
    count
}

/// Fills a triangle whose texture has cut-outs. A cut-out must not hide what lies behind it, so the
/// texture is read before the depth is written.
pub fn fill_alpha_tested(
    triangle: &ScreenTriangle,
    id: Id,
    pass: &Pass,
    instance: usize,
    buffer: &mut VisibilityBuffer,
) {
    let mut surface = None;
    edge_function::fill(
        triangle.corners.map(|corner| corner.position),
        buffer.rect,
        &mut (),
        |pixel| {
            let index = buffer.index(pixel);
            let depth = triangle.depth(pixel);
            buffer.fragments += 1;
            if depth > buffer.depths[index] {
                return;
            }
            let surface = surface.get_or_insert_with(|| {
                Surface::new(pass, instance, id.triangle(), triangle.counter_clockwise, &mut ())
            });
            if !surface.is_cut_out(&triangle.barycentrics(
                pixel,
                pass.settings.interpolation,
                surface.is_mipmapped(),
            )) {
                buffer.test_and_write(index, depth, id);
            }
        },
    );
}
