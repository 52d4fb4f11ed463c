//! Lessons on lighting, shading and shadows.

pub mod equation;
mod gouraud;
pub mod pbr;
mod point_figure;
mod shading;
mod shadows;
pub mod soft_shadows;

use super::prelude::*;

pub const LESSONS: &[&Lesson] = &[
    &equation::LESSON,
    &gouraud::LESSON,
    &shading::LESSON,
    &pbr::LESSON,
    &shadows::LESSON,
    &soft_shadows::LESSON,
];

/// A note for the solution if the key `il` does not have one intensity for each of the `lights`.
fn intensities_note(input: &Input, lights: usize) -> Option<String> {
    let given = input.items("il");
    let is_neutral = given.iter().flat_map(|item| &item.numbers).all(|&number| number == 1.0);
    let consequence = match given.len() {
        count if is_neutral || count == lights => return None,
        count if count < lights => "The other lights have the intensity 1.",
        _ => "The other values are not used.",
    };
    Some(sentence!(
        "`il` has {values} for {lights}. {consequence}",
        values = plural(given.len(), "value"),
        lights = plural(lights, "light")
    ))
}

#[cfg(test)]
mod tests;
