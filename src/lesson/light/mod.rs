//! Lessons on normals, lighting, shading and shadows.

mod lighting;
mod normals;
pub mod props;
mod shading;
mod shadow_map;

use super::Lesson;

pub const LESSONS: &[&Lesson] = &[&normals::LESSON, &lighting::LESSON, &shading::LESSON, &shadow_map::LESSON];

#[cfg(test)]
mod tests;
