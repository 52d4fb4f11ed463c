//! The terminal. It knows pixels and cells, and nothing of scenes.
//!
//! ```text
//! ScreenBuffer ──paint──▶ ratatui Buffer ──reduce──▶ cells ──encode──▶ bytes ──pacing──▶ terminal
//! text and                true colour,               what this         only what         as fast as
//! pictures                any glyph                  terminal has      changed           it answers
//! ```
//!
//! Under an image protocol, `image` first takes the largest picture out of the buffer.

pub mod braille;
mod charset;
#[cfg(feature = "cli")]
mod compositor;
#[cfg(feature = "cli")]
mod detect;
mod display_mode;
#[cfg(feature = "cli")]
mod encode;
#[cfg(feature = "cli")]
mod image;
mod image_support;
#[cfg(feature = "cli")]
mod input;
#[cfg(feature = "cli")]
mod pacing;
mod paint;
mod palette;
#[cfg(feature = "cli")]
mod platform;
#[cfg(feature = "cli")]
mod probe;
mod reduce;
#[cfg(feature = "cli")]
mod screen_buffer;
#[cfg(feature = "cli")]
mod terminal;
#[cfg(feature = "cli")]
mod tmux;

#[cfg(feature = "cli")]
pub use compositor::Compositor;
#[cfg(feature = "cli")]
pub use detect::{TermOverrides, environment_problems, is_dumb};
pub use display_mode::{Charset, Colors, DisplayMode, Glyphs};
#[cfg(feature = "cli")]
pub use encode::{Encoder, Tolerance, lines};
#[cfg(feature = "cli")]
pub use image::print as print_image;
#[cfg(feature = "cli")]
pub use pacing::{FRAME_INTERVAL, Link};
#[cfg(feature = "cli")]
pub use palette::adaptive::Palette;
pub use palette::threshold;
#[cfg(feature = "cli")]
pub use platform::{
    LARGEST, Stdout, cancel_on_interrupt, lower_thread_priority, restore_without_answers, window,
};
#[cfg(feature = "cli")]
pub use probe::probe_terminal;
pub use reduce::{TermColor, reduce};
#[cfg(feature = "cli")]
pub use screen_buffer::ScreenBuffer;
#[cfg(feature = "cli")]
pub use terminal::{Event, Terminal};
