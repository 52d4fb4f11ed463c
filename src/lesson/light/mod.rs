//! Lessons on normals, lighting, shading and shadows.

use super::Lesson;

pub const LESSONS: &[&Lesson] = &[];
