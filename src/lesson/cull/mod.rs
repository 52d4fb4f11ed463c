//! Lessons on dropping what cannot be seen before it is drawn.

use super::Lesson;

pub const LESSONS: &[&Lesson] = &[];
