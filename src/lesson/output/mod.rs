//! Lessons on colour and blending, and on effects that average passes: antialiasing, motion blur
//! and depth of field.

mod accumulation;
pub mod blend;
mod color;
pub mod jitter;
mod lens;
mod passes;

use super::{Input, Key, Lesson};
use crate::pipeline::output::ColorSpace;

pub const LESSONS: &[&Lesson] =
    &[&color::LESSON, &blend::LESSON, &jitter::LESSON, &accumulation::LESSON, &lens::LESSON];

/// The key `space`, which chooses a [`ColorSpace`].
pub const fn space_key(help: &'static str) -> Key {
    Key::choice("space", &["display", "linear"], help)
}

pub fn read_space(input: &Input) -> ColorSpace {
    let is_linear = input.text("space") == ColorSpace::Linear.name();
    if is_linear { ColorSpace::Linear } else { ColorSpace::Display }
}

#[cfg(test)]
mod tests;
