//! The interactive program: a stack of screens that share one keymap and one theme.
//!
//! ```text
//! key ──▶ keymap ──▶ Action ──▶ the top Screen ──▶ draw ──▶ cells and pictures ──▶ term
//! ```

mod app;
mod bsp_slot;
mod camera_control;
mod color;
mod heat;
mod highlights;
pub mod inspect;
pub mod keymap;
pub mod learn;
mod mouse;
mod page;
mod pixels;
mod rendered_frame;
mod run;
pub mod screen;
mod screens;
mod surroundings;
mod task;
mod test_card;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod theme;
mod viewer;
pub mod widgets;

pub use run::{Start, run};
pub use theme::Theme;
pub use viewer::{Launch, SceneSource, ViewerTimes, bench};
