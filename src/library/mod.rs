//! The parts of the public interface that only other programs call.
//!
//! The rest of the interface is the renderer's own types, which `lib.rs` exports.

mod animation;
mod geometry;
#[cfg(feature = "load")]
mod open;
mod pick;
mod render;
mod settings;
mod space;
mod validate;
#[cfg(feature = "widget")]
mod widget;

pub use animation::AnimationInfo;
pub use geometry::Geometry;
pub use pick::Pick;
pub use render::{CancelToken, RenderOptions, RenderOutput};
pub use settings::SettingInfo;
#[cfg(feature = "widget")]
pub use widget::{Colors, Glyphs, SceneView};
