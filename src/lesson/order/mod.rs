//! Lessons on finding the nearest surface without a depth buffer.

mod bsp;
mod newell;
mod painter;
mod ray_cast;
#[cfg(test)]
mod tests;
mod viewing;

use super::Lesson;

pub const LESSONS: &[&Lesson] =
    &[&painter::LESSON, &newell::LESSON, &bsp::build::LESSON, &bsp::traverse::LESSON, &ray_cast::LESSON];
