//! Lessons on turning lines and polygons into pixels.

use super::Lesson;

pub const LESSONS: &[&Lesson] = &[];
