//! Lessons on the depth buffer.

use super::Lesson;

pub const LESSONS: &[&Lesson] = &[];
