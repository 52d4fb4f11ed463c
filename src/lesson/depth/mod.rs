//! Lessons on the z-buffer and its precision.

mod precision;
mod z_buffer;

use super::Lesson;

pub const LESSONS: &[&Lesson] = &[&z_buffer::LESSON, &precision::LESSON];

#[cfg(test)]
mod tests;
