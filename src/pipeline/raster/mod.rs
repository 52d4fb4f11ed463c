//! Stage 6, raster: from shapes to the pixels that they cover, and the values at each.

pub mod edge_function;
pub mod filter;
pub mod interpolation;

use glam::IVec2;

pub use interpolation::{Place, ScreenTriangle};

use super::screen::PixelRect;
use crate::scene::settings::Fill;

/// Calls `plot` for each pixel of `scissor` that the triangle covers.
pub fn fill(_algorithm: Fill, triangle: &ScreenTriangle, scissor: PixelRect, plot: impl FnMut(IVec2)) {
    edge_function::fill(triangle.corners.map(|corner| corner.at), scissor, &mut (), plot);
}
