//! Stage 4, cull and clip: drop what cannot be seen, and cut what crosses the edge of the view.

pub mod cull;
pub mod outcode;
pub mod sutherland_hodgman;
mod triangle;

pub use outcode::Outcode;
pub use triangle::{Corner, Fate, Piece, TriangleClipper, fate, view_planes};
