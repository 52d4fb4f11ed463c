//! Lessons on averaging several passes into one picture.

use super::Lesson;

pub const LESSONS: &[&Lesson] = &[];
