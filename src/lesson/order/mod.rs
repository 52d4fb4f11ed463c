//! Lessons on finding what is in front without a depth buffer.

use super::Lesson;

pub const LESSONS: &[&Lesson] = &[];
