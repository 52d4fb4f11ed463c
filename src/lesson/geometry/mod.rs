//! Lessons on the matrices that take a vertex from its object to its pixel.

use super::Lesson;

pub const LESSONS: &[&Lesson] = &[];
