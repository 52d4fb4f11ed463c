//! Lessons on culling, which drops faces and objects that cannot be seen before they are drawn.

pub mod backface;
mod frustum;
mod occlusion;
mod portals;
#[cfg(test)]
mod tests;

use super::Lesson;
use crate::lesson::show::in_full;

pub const LESSONS: &[&Lesson] =
    &[&backface::LESSON, &frustum::LESSON, &portals::LESSON, &occlusion::LESSON];

fn culled_answer(culled: &[&String], kept: &[&String]) -> String {
    format!("Culled: {}. Kept: {}.", in_full(culled), in_full(kept))
}
