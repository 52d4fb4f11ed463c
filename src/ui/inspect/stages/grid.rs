//! The pixel grid view of stage 6, Raster: the pixels around the cursor, magnified, under the exact
//! edges of their triangles.

use std::collections::BTreeSet;

use glam::{IVec2, Mat4, UVec2, Vec2};

use super::raster::color_of;
use crate::error::Result;
use crate::pipeline::inspect::{Coverage, Owner};
use crate::pipeline::screen::PixelRect;
use crate::ui::color;
use crate::ui::inspect::overlay::{Overlay, OverlayPainter};
use crate::ui::inspect::stage_context::{StageContext, normalized};
use crate::ui::pixels::{picture_of, pixel_at, pixel_center};

/// The sizes of a magnified pixel, in rows. It takes twice as many columns.
pub const MAGNIFICATIONS: [u32; 4] = [1, 2, 3, 5];

/// The part of the picture that is magnified to fill the overlay.
struct MagnifiedRegion {
    coverage: Coverage,
    /// The region's top left corner and its size, in pixels. It may extend past the picture.
    origin: IVec2,
    span: Vec2,
    pixels: PixelRect,
}

pub fn grid(context: &mut StageContext) -> Result<Overlay> {
    let size = context.size();
    let inspection = context.inspection;
    let cursor = pixel_at(inspection.cursor, size).as_ivec2();
    let span = inspection.overlay_area.cells.max(UVec2::ONE).as_vec2()
        / (Vec2::new(2.0, 1.0) * inspection.magnification as f32);
    let origin = cursor - (span / 2.0).as_ivec2();
    let pixels = PixelRect { min: origin, end: origin + span.ceil().as_ivec2() }
        .intersection(context.pass.view.viewport.rect());
    let region = MagnifiedRegion { coverage: context.coverage()?, origin, span, pixels };
    let selected = context
        .probed
        .map(|probed| probed.triangle)
        .or(region.owner(cursor).and_then(|owner| owner.triangle));

    let mut overlay = context.overlay(picture_of(size, |at, _| {
        let pixel = origin + (pixel_center(at, size) * span).as_ivec2();
        let owner = region.owner(pixel);
        let strength = if selected.is_some() && owner.and_then(|owner| owner.triangle) == selected {
            0.7
        } else {
            0.3
        };
        let checker =
            if pixels.contains(pixel) && pixel.element_sum() & 1 == 1 { 0.09 } else { 0.0 };
        color::mix(
            color::mix(color::DARK, color_of(owner, context.pass), strength),
            color::GREY,
            checker,
        )
    }));
    region.draw_edges(&mut overlay, context, selected);
    if inspection.magnification > 1 && inspection.overlay_area.braille {
        let centres = pixels.pixels().map(|pixel| region.centre(pixel));
        centres
            .filter(|at| at.max_element() < 1.0)
            .for_each(|at| overlay.bold_line(at, at, color::AMBER));
        overlay.swatch(color::AMBER, "centres");
    }
    overlay.centered_label(region.centre(cursor), "[]", color::PINK);
    region.label_axes(&mut overlay);
    overlay.note(format!("[] is pixel {},{}", cursor.x, cursor.y));
    overlay.note("a triangle owns the centres inside it");
    Ok(overlay)
}

impl MagnifiedRegion {
    fn owner(&self, pixel: IVec2) -> Option<Owner> {
        self.pixels
            .contains(pixel)
            .then(|| self.coverage.owners[self.coverage.index(pixel.as_uvec2())])
            .flatten()
    }

    fn centre(&self, pixel: IVec2) -> Vec2 {
        ((pixel - self.origin).as_vec2() + 0.5) / self.span
    }

    fn draw_edges(&self, overlay: &mut Overlay, context: &StageContext, selected: Option<u32>) {
        let pass = context.pass;
        let origin = self.origin.as_vec2();
        let [first, last] = [origin, origin + self.span]
            .map(|corner| normalized(corner / context.size().as_vec2(), 0.5));
        let scale = (2.0 / (last - first).truncate().abs()).extend(1.0);
        let zoom = Mat4::from_scale(scale) * Mat4::from_translation(-first.midpoint(last));
        let mut painter =
            OverlayPainter::with_matrix(overlay, zoom * pass.view.clip_from_world().as_mat4());
        let corners = |triangle| pass.instances[pass.instance_of(triangle)].world_corners(triangle);
        let triangles: BTreeSet<_> =
            self.pixels.pixels().filter_map(|pixel| self.owner(pixel)?.triangle).collect();
        triangles.into_iter().for_each(|triangle| painter.outline(&corners(triangle), color::GREY));
        if let Some(triangle) = selected {
            painter.triangle(corners(triangle), color::WHITE);
        }
    }

    fn label_axes(&self, overlay: &mut Overlay) {
        let PixelRect { min, end } = self.pixels;
        let every = ((end - min) / 7).max(IVec2::ONE).as_uvec2();
        for x in (min.x + 1..end.x - 1).step_by(every.x as usize) {
            overlay.centered_label(
                self.centre(IVec2::splat(x)).with_y(0.0),
                x.to_string(),
                color::GREY,
            );
        }
        for y in (min.y + 1..end.y - 1).step_by(every.y as usize) {
            overlay.centered_label(
                self.centre(IVec2::splat(y)).with_x(0.0),
                y.to_string(),
                color::GREY,
            );
        }
    }
}
