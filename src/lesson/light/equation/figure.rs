//! Draws the vectors at the lit point, beside a ball that gains one term of the equation at a time.

use glam::{DVec2, Vec3};

use super::setup::LitPoint;
use crate::lesson::common::rgb::Rgb;
use crate::lesson::light::point_figure::{Directions, FirstTerms, point_figure, term_row};
use crate::lesson::prelude::*;

use crate::pipeline::light::equation::Event;

/// The parts of the equation that have been explained so far.
#[derive(Default)]
pub struct ExplainedTerms {
    pub light_index: usize,
    pub terms: Vec<(String, Vec3)>,
    /// The reflection vector R or the halfway vector H, with its name.
    pub specular_vector: Option<(&'static str, Vec3)>,
    /// Whether the specular lobe is drawn.
    pub has_lobe: bool,
    pub result: Option<Vec3>,
}

pub fn step(setup: &LitPoint, shown: &ExplainedTerms) -> Figure {
    let last = shown.terms.last().map(|(name, _)| name.as_str());
    // The terms are counted as in `FirstTerms`.
    let (count, title) = match last {
        _ if shown.result.is_some() => (None, "all terms".into()),
        None => (Some(0), "no light yet".into()),
        Some(name) if shown.has_lobe => (Some(2 * shown.light_index + 3), format!("+ {name}")),
        Some("diffuse") => (Some(2 * shown.light_index + 2), "+ diffuse".into()),
        Some(_) => (Some(2 * shown.light_index + 1), "so far".into()),
    };
    let mut table = Table::new([]);
    for (index, (name, term)) in shown.terms.iter().enumerate() {
        let role = if index + 1 == shown.terms.len() && shown.result.is_none() {
            Role::Current
        } else {
            Role::Plain
        };
        table.row(term_row(name, *term, *term), role);
    }
    if let Some(result) = shown.result {
        table.row(term_row("I", result, result), Role::Current);
    }
    let rows = 2 + 2 * setup.lighting.lights.len().min(2);
    point_figure(vectors(setup, shown), ball(setup, count).titled(title), table, rows)
}

/// Draws four balls in a square, of which those up to `last` are lit.
pub fn sweep(balls: &[(String, LitPoint); 4], last: usize) -> Figure {
    let one = |index: usize| {
        let (label, setup) = &balls[index];
        if index > last {
            return ball(setup, Some(0)).titled(label);
        }
        let intensity = Rgb(setup.intensity(setup.point.normal));
        ball(setup, None).titled(format!("{label}: {}", show(intensity)))
    };
    Figure::column([0, 2].map(|first| Figure::row([one(first), one(first + 1)])))
}

fn directions(setup: &LitPoint, light_index: usize) -> Directions {
    let to_light = (light_index < setup.lighting.lights.len()).then(|| setup.to_light(light_index));
    Directions { normal: setup.point.normal, to_eye: setup.to_eye(), to_light }
}

/// Draws the vectors in the plane that contains N and L.
fn vectors(setup: &LitPoint, shown: &ExplainedTerms) -> Plane {
    let directions = directions(setup, shown.light_index);
    let mut plane = directions.diagram(shown.specular_vector);
    if shown.has_lobe {
        let lobe = directions.lobe(|to_eye| highlight_towards(setup, shown.light_index, to_eye));
        plane.path(lobe, Role::Series(3));
    }
    let is_diffuse = shown.terms.last().is_some_and(|(name, _)| name == "diffuse");
    if let Some(to_light) =
        directions.to_light.filter(|_| is_diffuse && shown.specular_vector.is_none())
    {
        // Marks N·L as the height of L, beside the arrow's head.
        let top = directions.projected(to_light) - DVec2::X * 0.15;
        plane.segment(top.with_y(0.0), top, Role::Current).label("N·L");
    }
    plane
}

/// The specular factor S^n for an eye in the direction `to_eye`.
fn highlight_towards(setup: &LitPoint, light_index: usize, to_eye: Vec3) -> f32 {
    let mut moved = setup.clone();
    moved.point.position = -to_eye;
    moved.lighting.lights = vec![setup.lighting.lights[light_index]];
    moved.lighting.lights[0].position += moved.point.position - setup.point.position;
    let (events, _) = observe(|events| moved.reflect(setup.point.normal, events));
    match events.last() {
        Some(Event::Specular { cosine, .. }) => setup.material.shininess.raise(*cosine),
        _ => 0.0,
    }
}

/// A ball seen along V, lit by the first `terms` terms or else by the whole equation.
fn ball(setup: &LitPoint, terms: Option<usize>) -> Image {
    let setup = setup.clone();
    directions(&setup, 0).ball(move |normal| match terms {
        Some(count) => {
            let mut first = FirstTerms::new(count);
            setup.reflect(normal, &mut first);
            first.sum.min(Vec3::ONE)
        }
        None => setup.intensity(normal),
    })
}
