//! Draws the vectors and the specular lobe at the lit point, beside a ball that has the terms so
//! far.

use glam::Vec3;

use super::setup::PbrPoint;
use crate::color::srgb::srgb_from_linear;
use crate::lesson::light::point_figure::{Directions, FirstTerms, point_figure, term_row};
use crate::lesson::prelude::*;
use crate::pipeline::light::pbr::brdf;

/// How many of the latest terms are listed.
const TABLE_ROWS: usize = 3;

/// The parts of the sum that have been explained so far.
#[derive(Default)]
pub struct ExplainedSum {
    pub light: usize,
    pub halfway: Option<Vec3>,
    pub terms: Vec<(String, Vec3)>,
    /// The terms that the ball has, counted as in [`FirstTerms`].
    pub count: usize,
    pub is_tone_mapped: bool,
}

pub fn step(point: &PbrPoint, shown: &ExplainedSum) -> Figure {
    let directions = directions(point, shown.light);
    let mut diagram = directions.diagram(shown.halfway.map(|halfway| ("H", halfway)));
    if let Some(to_light) = directions.to_light.filter(|_| shown.halfway.is_some()) {
        let lobe = directions.lobe(|to_eye| {
            let terms = brdf::evaluate(&point.material, point.normal, to_light, to_eye);
            terms.highlight.max_element() * point.normal.dot(to_eye)
        });
        let longest = lobe.iter().fold(1e-9, |most, tip| tip.length().max(most));
        diagram.path(lobe.iter().map(|tip| tip / longest), Role::Series(3));
    }
    let title = match shown.terms.last() {
        _ if shown.is_tone_mapped => "on the screen".into(),
        Some((name, _)) => format!("+ {name}"),
        None => "no light yet".into(),
    };
    let mut table = Table::new([]);
    for (name, term) in &shown.terms[shown.terms.len().saturating_sub(TABLE_ROWS)..] {
        table.row(term_row(name, *term, srgb_from_linear(*term)), Role::Plain);
    }
    point_figure(diagram, ball(point.clone(), shown).titled(title), table, TABLE_ROWS)
}

fn directions(point: &PbrPoint, light: usize) -> Directions {
    let to_light = point.lighting.lights.get(light).map(|light| -light.direction);
    Directions { normal: point.normal, to_eye: point.to_eye, to_light }
}

/// Until the tone map has been explained, radiance is only clamped.
fn ball(point: PbrPoint, shown: &ExplainedSum) -> Image {
    let ExplainedSum { count, is_tone_mapped, .. } = *shown;
    let emission = if count > 0 { point.material.emission } else { Vec3::ZERO };
    directions(&point, 0).ball(move |normal| {
        let mut first = FirstTerms::new(count);
        let whole = point.radiance(normal, &mut first);
        let color =
            if is_tone_mapped { point.tone_mapping.apply(whole) } else { first.sum + emission };
        srgb_from_linear(color)
    })
}
