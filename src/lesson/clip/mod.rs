//! Lessons on cutting lines and polygons to a window.

use super::Lesson;

pub const LESSONS: &[&Lesson] = &[];
