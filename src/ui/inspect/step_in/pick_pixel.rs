//! Picks the pixel that best shows a stage at work, for when the user has not placed the probe.

use std::collections::HashMap;

use glam::UVec2;

use super::StepInRequest;
use crate::error::Result;
use crate::pipeline::clip::{self, ClipResult, Outcode};
use crate::pipeline::inspect::{Coverage, Owner};
use crate::pipeline::{Pass, Renderer, Request};
use crate::scene::settings::{Stage, Visibility};
use crate::scene::{Scene, Settings};
use crate::ui::color::brightness;
use crate::ui::inspect::probe::report::TIE;

/// A triangle of about this many pixels shows its edges and still fits a lesson's grid.
const IDEAL_TRIANGLE_PIXELS: f32 = 40.0;
/// More fragments than this make a pixel's history longer but no clearer.
const ENOUGH_FRAGMENTS: u32 = 4;

/// Returns `None` if nothing is drawn. Among equally good pixels, the most central one wins.
pub fn pixel(
    step_in: StepInRequest,
    renderer: &mut Renderer,
    scene: &Scene,
    request: &Request,
) -> Result<Option<UVec2>> {
    let coverage = Coverage::record(renderer, scene, request)?;
    let pass = Pass::central(scene, request.view(scene)?);
    let mut nearest = Vec::new();
    if (step_in.stage, scene.settings.visibility) == (Stage::Visibility, Visibility::Painter) {
        let settings = Settings { visibility: Visibility::ZBuffer, ..scene.settings };
        nearest =
            Coverage::record(renderer, &Scene { settings, ..scene.clone() }, request)?.frame.depth;
    }
    Ok(best(step_in, &coverage, &nearest, &pass))
}

/// `nearest` holds a z-buffer's depths if the frame was drawn by an inexact algorithm, and is empty
/// otherwise. A pixel where the two disagree is the best one to explain.
fn best(
    step_in: StepInRequest,
    coverage: &Coverage,
    nearest: &[f32],
    pass: &Pass,
) -> Option<UVec2> {
    let is_wrong = |index: usize| {
        nearest.get(index).is_some_and(|depth| depth + TIE < coverage.frame.depth[index])
    };
    let mut sizes = HashMap::new();
    coverage.owned().for_each(|(_, owner)| *sizes.entry(owner.triangle).or_insert(0.0f32) += 1.0);
    let light_at = |index: usize| brightness(coverage.frame.picture.pixels[index]);
    let stage_score = |pixel: UVec2, owner: Owner| {
        let index = coverage.index(pixel);
        let size = sizes[&owner.triangle];
        let Some(triangle) = owner.triangle else { return -100.0 };
        match step_in.stage {
            _ if step_in.is_showing_mipmaps => texture_score(pass, owner),
            Stage::Light => light_at(index) * 10.0,
            Stage::Clip => clipping_score(pass, owner.instance, triangle),
            Stage::Visibility if is_wrong(index) => 100.0,
            Stage::Visibility => coverage.fragments[index].min(ENOUGH_FRAGMENTS) as f32,
            Stage::Output => {
                (light_at(index) - light_at(index - usize::from(pixel.x > 0))).abs() * 10.0
            }
            _ => owner.weights.min_element() - (size / IDEAL_TRIANGLE_PIXELS).ln().abs(),
        }
    };
    let size = pass.view.viewport.size.as_vec2();
    let score = |(pixel, owner): (UVec2, Owner)| {
        (stage_score(pixel, owner) - (pixel.as_vec2() / size - 0.5).length(), pixel)
    };
    coverage.owned().map(score).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, pixel)| pixel)
}

/// Prefers a pixel that lies between two mipmaps, and then any that has a texture.
fn texture_score(pass: &Pass, owner: Owner) -> f32 {
    owner.texture_read(pass).map_or(-10.0, |read| if read.level.fract() > 0.2 { 1.0 } else { 0.0 })
}

/// Scores a clipped triangle by how many planes of the view volume its corners lie outside.
fn clipping_score(pass: &Pass, instance: usize, triangle: u32) -> f32 {
    let piece = pass.piece(instance, triangle);
    let sides = piece
        .corners
        .iter()
        .fold(Outcode::INSIDE, |all, corner| all | Outcode::of_clip(corner.clip));
    if clip::clip_result(pass, &piece) == ClipResult::Cut {
        2.0 + sides.0.count_ones().min(3) as f32
    } else {
        0.0
    }
}
