//! What only other programs call. The rest of the public interface is the renderer's own types.

mod geometry;
mod open;
mod widget;

pub use geometry::Geometry;
pub use widget::SceneView;
