//! Turns the line or triangle that gave a fragment into input for a rasterization lesson.

use glam::{IVec2, Vec2};

use super::fragment::ProbedFragment;
use crate::error::{Error, Result};
use crate::lesson::Input;
use crate::lesson::raster::{dda, edge_function, line, midpoint, scanline, spans};
use crate::limits::LESSON_COORDINATE;
use crate::pipeline::screen::{SUBPIXELS, ScreenVertex};
use crate::scene::settings::{Fill, Lines};

impl ProbedFragment<'_> {
    pub fn raster(&self) -> Result<Input> {
        match self.history.hits.get(self.entry).map_or(&[][..], |hit| &hit.corners) {
            [from, to] => self.line(from, to),
            corners @ [_, _, _] => {
                self.triangle(corners.iter().map(|corner| corner.in_pixels()).collect())
            }
            _ => {
                // Nothing was rasterized, so the triangle is taken as it was before clipping.
                let vertices = self.fragment_trace.iter().flat_map(|trace| trace.vertices);
                let in_window = vertices.filter_map(|vertex| Some(vertex.window?.truncate()));
                self.triangle(in_window.collect())
            }
        }
    }

    /// The line is not flipped to y up as a triangle is, because it would break ties the other way.
    fn line(&self, from: &ScreenVertex, to: &ScreenVertex) -> Result<Input> {
        let last_pixel = self.pass.view.viewport.size.as_ivec2() - 1;
        let pixel = |end: &ScreenVertex| (end.position / SUBPIXELS).clamp(IVec2::ZERO, last_pixel);
        let lesson =
            if self.pass.settings.lines == Lines::Dda { &dda::LESSON } else { &midpoint::LESSON };
        Input::from_frame(lesson, &[line::FROM.with(pixel(from)), line::TO.with(pixel(to))])
    }

    /// `corners` are in window coordinates.
    fn triangle(&self, corners: Vec<Vec2>) -> Result<Input> {
        if corners.len() != 3 {
            return Err(Error::invalid("no triangle or line was rasterized for this fragment")
                .with_cure("choose another"));
        }
        // Lessons count rows upward, and put the pixels' centres on whole numbers.
        let height = self.pass.view.viewport.size.y as f32;
        let y_up = |at: Vec2| Vec2::new(at.x - 0.5, height - 0.5 - at.y).as_dvec2();
        let polygon = [0, 1, 2].map(|index| y_up(corners[index]));
        let is_small = polygon.iter().all(|corner| corner.abs().max_element() <= LESSON_COORDINATE);
        match self.pass.settings.fill {
            Fill::Scanline if is_small => Input::from_frame(
                &scanline::LESSON,
                &[scanline::POLYGON.with_list(polygon), scanline::NORMAL.with([0, 0, 1])],
            ),
            Fill::Spans if is_small => {
                Input::from_frame(&spans::LESSON, &[spans::POLYGON.with_list(polygon)])
            }
            _ => {
                let pixel = y_up(self.history.pixel.as_vec2() + 0.5);
                Input::from_frame(
                    &edge_function::LESSON,
                    &[edge_function::POLYGON.with_list(polygon), edge_function::PIXEL.with(pixel)],
                )
            }
        }
    }
}
