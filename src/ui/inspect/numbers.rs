//! The matrix or the key figures of each stage, as lines for the stage panel.

use glam::{DMat4, Vec3};
use ratatui::text::{Line, Span};

use super::panel_text::{PanelText, columns, light_name, object_name};
use crate::lesson::digits;
use crate::pipeline::model::lights_in_use;
use crate::pipeline::model::{object_from_file, place_objects};
use crate::pipeline::output::ColorSpace;
use crate::pipeline::screen::SUBPIXELS;
use crate::scene::LightKind;
use crate::scene::settings::{Illumination, Shading, Stage};
use crate::ui::Theme;
use crate::ui::heat::{DepthScale, DepthUnit};
use crate::ui::rendered_frame::RenderedFrame;
use crate::words::{grouped, plural};

const MAX_LISTED_LIGHTS: usize = 3;

pub fn stage_lines(
    stage: Stage,
    frame: &RenderedFrame,
    width: u16,
    theme: &Theme,
) -> Vec<Line<'static>> {
    let mut panel = PanelText::new(width, u16::MAX, theme);
    match stage {
        Stage::Model => model(frame, &mut panel),
        Stage::Light => light(frame, &mut panel),
        Stage::Camera => {
            matrix("view from world", ["u", "v", "n", ""], frame.view.view_from_world, &mut panel)
        }
        Stage::Clip => clip(frame, &mut panel),
        Stage::Screen => screen(frame, &mut panel),
        Stage::Raster => raster(frame, &mut panel),
        Stage::Visibility => visibility(frame, &mut panel),
        Stage::Output => output(frame, &mut panel),
    }
    panel.lines
}

/// Writes a matrix. A row with an empty name is left out, as an affine matrix's last row is.
fn matrix(name: &str, rows: [&str; 4], matrix: DMat4, panel: &mut PanelText) {
    panel.heading(name);
    let column = (panel.width.saturating_sub(2) / 4).clamp(5, 9);
    for (index, name) in rows.into_iter().enumerate().filter(|(_, name)| !name.is_empty()) {
        let numbers = columns(&matrix.row(index).as_vec4().to_array(), column);
        panel.push(vec![Span::styled(format!("{name:2}"), panel.theme.faint), numbers.into()]);
    }
}

/// Writes the model matrix of the object with the most triangles.
fn model(frame: &RenderedFrame, panel: &mut PanelText) {
    let objects = &frame.scene.objects;
    let Some(index) =
        (0..objects.len()).rev().max_by_key(|&index| objects[index].model.triangle_count())
    else {
        return;
    };
    let world_from_file =
        place_objects(objects, frame.scene.time)[index] * object_from_file(&objects[index]);
    let mut name = format!("world from {}", object_name(&frame.scene, index));
    // Fitting a large model scales it by so little that every entry would be shown as zero.
    let scale = (0..3).map(|axis| world_from_file.col(axis).length()).fold(0.0, f64::max);
    let exponent = if scale > 0.0 && scale < 0.1 { scale.log10().floor() as i32 } else { 0 };
    if exponent != 0 {
        name = format!("1e{} {} {name}", -exponent, panel.theme.pick("×", "x"));
    }
    matrix(&name, ["x", "y", "z", ""], world_from_file * 10f64.powi(-exponent), panel);
}

fn light(frame: &RenderedFrame, panel: &mut PanelText) {
    let rounded = |vector: Vec3| vector.to_array().map(|part| digits(part, 2)).join(" ");
    let settings = &frame.scene.settings;
    let ambient = match frame.paths() {
        Some(_) if settings.illumination == Illumination::Path => "sky",
        None if settings.shading != Shading::Pbr => "ambient",
        _ => "studio light",
    };
    panel.fact(ambient, rounded(frame.scene.ambient));
    let lights = lights_in_use(&frame.scene);
    for (index, light) in lights.iter().enumerate().take(MAX_LISTED_LIGHTS) {
        let (word, vector) = match light.kind {
            LightKind::Directional => ("along", light.direction),
            LightKind::Point | LightKind::Spot => ("at", light.position),
        };
        panel.fact(&format!("{} {word}", light_name(light.kind, index)), rounded(vector));
    }
    if let Some(more) = lights.len().checked_sub(MAX_LISTED_LIGHTS).filter(|&more| more > 0) {
        panel.fact("and", plural(more, "more light"));
    }
}

fn clip(frame: &RenderedFrame, panel: &mut PanelText) {
    matrix("clip from view", ["x", "y", "z", "w"], frame.view.clip_from_view, panel);
}

fn screen(frame: &RenderedFrame, panel: &mut PanelText) {
    let viewport = frame.view.viewport;
    let [scale, offset] = [viewport.scale, viewport.offset]
        .map(|part| (part / SUBPIXELS as f32).as_dvec2().extend(0.5));
    let window_from_cube = DMat4::from_translation(offset) * DMat4::from_scale(scale);
    matrix("window from normalized", ["x", "y", "z", ""], window_from_cube, panel);
}

fn raster(frame: &RenderedFrame, panel: &mut PanelText) {
    let stats = &frame.stats;
    let size = frame.view.viewport.size;
    let covered = frame.covered_pixels();
    panel.fact(
        "pixels covered",
        format!("{} of {}", grouped(covered), grouped(size.element_product())),
    );
    panel.fact("triangles per pixel", digits(stats.triangles as f64 / covered.max(1) as f64, 2));
}

fn visibility(frame: &RenderedFrame, panel: &mut PanelText) {
    let unit = DepthUnit::of(&frame.scene);
    for (name, window) in [(unit.units.name(), false), ("window z", true)] {
        let range = DepthScale { window, unit, range: None }.fitted(&frame.depth, &frame.view);
        panel.fact(name, format!("{} to {}", range.label(range.near), range.label(range.far)));
    }
}

fn output(frame: &RenderedFrame, panel: &mut PanelText) {
    panel.fact("glyphs", panel.theme.display.shown_as().to_string());
    if ColorSpace::of(&frame.scene) == ColorSpace::Linear {
        panel.fact("averaged in", "linear light");
    }
}
