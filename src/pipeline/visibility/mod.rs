//! Stage 7, visibility: which surface each pixel shows.

pub mod z_buffer;

use super::Event;
use super::canvas::Canvas;
use crate::error::Result;
use crate::observer::Observer;

/// Decides the order in which triangles are drawn, and keeps what can serve another frame.
#[derive(Debug, Default)]
pub struct Orderings {}

impl Orderings {
    /// Draws the triangles of the instances in `kept`.
    pub fn draw(&mut self, kept: &[usize], canvas: &mut Canvas<impl Observer<Event>>) -> Result<()> {
        let pass = canvas.pass();
        canvas.draw_triangles(pass.pieces(kept), pass.triangle_count(kept))
    }
}
