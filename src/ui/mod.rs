//! The interactive program: a stack of screens over one keymap and one theme.
//!
//! ```text
//! key ──▶ keymap ──▶ Action ──▶ the top Screen ──▶ its state ──▶ draw ──▶ cells ──▶ term
//! ```

pub mod heat;
pub mod keymap;
pub mod screen;
#[cfg(test)]
pub mod testing;
mod theme;
pub mod widgets;

pub use theme::Theme;
