//! Lessons on the matrices that take a vertex from its object to its pixel.

mod camera;
mod matrices;
mod projection;
mod setup;
mod space;
#[cfg(test)]
mod tests;
mod transform;
mod viewport;

use super::Lesson;

pub const LESSONS: &[&Lesson] =
    &[&transform::LESSON, &camera::LESSON, &projection::LESSON, &viewport::LESSON];
