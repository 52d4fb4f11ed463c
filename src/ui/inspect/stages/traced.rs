//! Views of traced light: its direct and indirect parts, and the paths of the probed pixel.

use glam::Vec3;

use super::light::quarters;
use crate::error::Result;
use crate::pipeline::output::LightPart;
use crate::pipeline::traced::PathRecord;
use crate::pipeline::{Picture, Request};
use crate::scene::settings::Illumination;
use crate::ui::color;
use crate::ui::inspect::overlay::{Overlay, OverlayPainter};
use crate::ui::inspect::stage_context::{StageContext, view_half_height};
use crate::ui::pixels::shrunk;

/// Shows both parts, their sum, and the same scene under local light.
pub fn parts(context: &mut StageContext) -> Result<Overlay> {
    let half = (context.size() + 1) / 2;
    let mut local = context.scene.clone();
    local.settings.illumination = Illumination::Local;
    let pictures = [
        shrunk(&picture_of_part(context, LightPart::Direct)?, half),
        shrunk(&picture_of_part(context, LightPart::Indirect)?, half),
        shrunk(&context.frame.picture, half),
        context.render(&local, half)?.picture,
    ];
    Ok(quarters(context, &pictures, ["direct", "+ indirect", "= the picture", "local light"]))
}

pub fn part(context: &mut StageContext, part: LightPart) -> Result<Overlay> {
    let picture = picture_of_part(context, part)?;
    let mut overlay = context.overlay(picture);
    overlay.note(match (part, context.scene.settings.illumination) {
        (LightPart::Direct, _) => "light that bounced once at most",
        (_, Illumination::Whitted) => "what mirrors and glass show",
        _ => "light that bounced twice or more",
    });
    Ok(overlay)
}

/// The request holds the frame's film, so nothing is traced again.
fn picture_of_part(context: &mut StageContext, light_part: LightPart) -> Result<Picture> {
    let request = Request { light_part, clip_stats: false, ..context.request.clone() };
    Ok(context.renderer.draw(context.scene, &request)?.picture.clone())
}

/// Draws the probe's paths faintly, and over them the chosen one with its shadow rays.
pub fn draw_all_paths(painter: &mut OverlayPainter, context: &StageContext) {
    let Some((paths, chosen)) = context.paths else { return };
    for ray in paths.recorded.iter().flat_map(|path| path.rays.iter().skip(1)) {
        let [from, to] = ray.ends(escape_length(context));
        painter.line(from, to, color::GREY);
    }
    draw_path(painter, context, &paths.recorded[chosen], |painter, [from, to]| {
        painter.bold_line(from, to, color::PINK)
    });
    painter.overlay.swatch(color::PINK, format!("path {}", chosen + 1));
    painter.overlay.swatch(color::AMBER, "shadow ray");
    painter.overlay.swatch(color::RED, "blocked");
    painter.overlay.swatch(color::GREY, "other paths");
}

/// Draws the chosen path over the frame's own view.
pub fn draw_chosen_path(painter: &mut OverlayPainter, context: &StageContext) {
    let Some((paths, chosen)) = context.paths else { return };
    draw_path(painter, context, &paths.recorded[chosen], |painter, [from, to]| {
        painter.line(from, to, color::PINK)
    });
}

/// Numbers each hit as the probe's panel does.
fn draw_path(
    painter: &mut OverlayPainter,
    context: &StageContext,
    path: &PathRecord,
    draw_ray: impl Fn(&mut OverlayPainter, [Vec3; 2]),
) {
    let longest = escape_length(context);
    for sample in path.rays.iter().flat_map(|ray| &ray.samples) {
        let shadow_ray = sample.shadow_ray;
        let color = if shadow_ray.blocker.is_some() { color::RED } else { color::AMBER };
        painter.line(shadow_ray.ray.origin, shadow_ray.end(longest), color);
    }
    // In the frame's own view, the ray from the eye is the cursor.
    let first = usize::from(context.inspection.stage_view.is_aligned());
    for (index, ray) in path.rays.iter().enumerate().skip(first) {
        let ends = ray.ends(longest);
        draw_ray(painter, ends);
        painter.label(ends[1], (index + 1).to_string(), color::WHITE);
    }
}

/// The length at which a ray that leaves the scene is drawn.
fn escape_length(context: &StageContext) -> f32 {
    view_half_height(&context.pass.view.camera)
}
