//! Views of stage 4, Clip: more of the scene than the camera sees, with each triangle coloured by
//! whether it was accepted, cut, rejected or culled.

use glam::{UVec2, Vec2, Vec4};

use super::outside;
use crate::error::Result;
use crate::pipeline::clip::{self, ClipResult, Outcode};
use crate::pipeline::inspect::{Coverage, culled_instances};
use crate::scene::{Camera, Scene};
use crate::ui::color::{self, Rgba};
use crate::ui::inspect::overlay::{Overlay, OverlayPainter};
use crate::ui::inspect::probe::report::clip_result_name;
use crate::ui::inspect::stage_context::{StageContext, normalized};
use crate::ui::pixels::{picture_of, pixel_center};

/// How many times wider this view is than the camera's own.
const ZOOM_OUT: f32 = 2.2;

const CLIP_RESULTS: [(ClipResult, Rgba); 4] = [
    (ClipResult::Accepted, color::GREEN),
    (ClipResult::Cut, color::AMBER),
    (ClipResult::Rejected, color::RED),
    (ClipResult::Culled, color::VIOLET),
];

/// Shows the nine outcode regions. The eye stays put and only the field of view widens, so that the
/// sides of the view volume appear as straight lines.
pub fn regions(context: &mut StageContext) -> Result<Overlay> {
    let real = context.pass.view.camera;
    let fov = 2.0 * ((real.fov.to_radians() / 2.0).tan() * ZOOM_OUT).atan().to_degrees();
    let scene = context.scene_seen_by(Camera {
        fov,
        height: real.height * ZOOM_OUT,
        far: real.far + 3.0 * (real.far - real.near),
        ..real
    });
    let (mut overlay, clip_results, _) = color_by_clip_result(context, &scene)?;
    let sides = [0.5 - 0.5 / ZOOM_OUT, 0.5 + 0.5 / ZOOM_OUT];
    for side in sides {
        for (span, line_color) in [([0.0, 1.0], color::GREY), (sides, color::WHITE)] {
            overlay.line(Vec2::new(side, span[0]), Vec2::new(side, span[1]), line_color);
            overlay.line(Vec2::new(span[0], side), Vec2::new(span[1], side), line_color);
        }
    }
    let starts = [0.0, sides[0], sides[1]];
    for corner in starts.into_iter().flat_map(|y| starts.map(|x| Vec2::new(x, y))) {
        let within = normalized(corner + 0.1, 0.5) * ZOOM_OUT;
        let below = 1.0 / context.inspection.overlay_area.cells.y.max(1) as f32;
        let at = corner + Vec2::new(0.01, if corner.y > 0.0 { below } else { 0.0 });
        overlay.label(at, Outcode::of_clip(Vec4::from((within, 1.0))).bits(2), color::WHITE);
    }
    label_patches(&mut overlay, &clip_results, context.size());
    if let Some(probed) = context.probed {
        OverlayPainter::new(&mut overlay, &context.request.view(&scene)?)
            .triangle(probed.vertices.map(|vertex| vertex.world), color::PINK);
    }
    Ok(overlay)
}

/// Shows the scene from the side, where back faces and the work of the near and far planes are
/// visible too.
pub fn from_outside(context: &mut StageContext) -> Result<Overlay> {
    let scene = outside::scene(context);
    let (mut overlay, clip_results, coverage) = color_by_clip_result(context, &scene)?;
    outside::draw_real_camera(
        context,
        &mut overlay,
        &context.request.view(&scene)?,
        &coverage.frame,
    )?;
    label_patches(&mut overlay, &clip_results, context.size());
    Ok(overlay)
}

/// Renders `scene`, and colours each pixel by the clip result that its triangle had in the frame.
fn color_by_clip_result(
    context: &mut StageContext,
    scene: &Scene,
) -> Result<(Overlay, Vec<Option<ClipResult>>, Coverage)> {
    let culled = culled_instances(context.renderer, context.scene, context.request)?;
    let coverage = Coverage::of_visible(context.spare_renderer, scene, context.request)?;
    let clip_result = |instance: usize, triangle| match culled.contains(&instance) {
        true => ClipResult::Culled,
        false => clip::clip_result(context.pass, &context.pass.piece(instance, triangle)),
    };
    let clip_results: Vec<_> = coverage
        .owners
        .iter()
        .map(|owner| owner.and_then(|owner| Some(clip_result(owner.instance, owner.triangle?))))
        .collect();
    let mut overlay = context.overlay(picture_of(context.size(), |_, i| {
        let pixel = coverage.frame.picture.pixels[i];
        let hue = CLIP_RESULTS.iter().find(|row| Some(row.0) == clip_results[i]).map(|row| row.1);
        hue.map_or(color::faded(pixel), |hue| {
            color::mix(color::DARK, color::tinted(pixel, hue), 0.8)
        })
    }));
    CLIP_RESULTS.iter().for_each(|&(result, hue)| overlay.swatch(hue, clip_result_name(result)));
    Ok((overlay, clip_results, coverage))
}

/// Labels the widest patch of each clip result, so that the meaning does not depend on colour
/// alone.
fn label_patches(overlay: &mut Overlay, clip_results: &[Option<ClipResult>], size: UVec2) {
    // By dynamic programming: the side of the largest uniform square whose bottom right is each
    // pixel.
    let width = size.x as usize;
    let mut sides = vec![1u32; clip_results.len()];
    for i in (width..clip_results.len()).filter(|i| i % width > 0) {
        let side =
            |other: usize| if clip_results[other] == clip_results[i] { sides[other] } else { 0 };
        sides[i] = 1 + side(i - 1).min(side(i - width)).min(side(i - width - 1));
    }
    for (clip_result, hue) in CLIP_RESULTS {
        let Some(i) = (0..clip_results.len())
            .filter(|&i| clip_results[i] == Some(clip_result))
            .max_by_key(|&i| sides[i])
        else {
            continue;
        };
        overlay.centered_label(
            pixel_center(UVec2::new((i % width) as u32, (i / width) as u32) - sides[i] / 2, size),
            clip_result_name(clip_result),
            hue,
        );
    }
}
