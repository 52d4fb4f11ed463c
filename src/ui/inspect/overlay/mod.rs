//! An overlay: a picture with lines, labels and a legend over it. The render thread builds it, and
//! the screen draws it.
//!
//! Lines go on a layer of their own. If the terminal has braille, that layer has 2x4 dots in each
//! cell, so a frustum or a wireframe is twice as fine as the picture beneath it. Otherwise it has
//! one dot for each pixel.

mod draw;
mod flatten;
mod font;
mod painter;

use std::sync::Arc;

use glam::{IVec2, UVec2, Vec2};

use crate::pipeline::{Picture, raster};
use crate::scene::settings::Lines;
use crate::ui::color::Rgba;
use crate::ui::pixels::{pixel_at, size_of};

pub use painter::OverlayPainter;

const DOTS_PER_CELL: UVec2 = UVec2::new(2, 4);

/// The size in cells at which an overlay will be drawn, and whether its lines may use braille.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct OverlayArea {
    pub cells: UVec2,
    pub braille: bool,
}

/// Positions on an overlay run from (0, 0) at the top left to (1, 1) at the bottom right.
#[derive(Debug)]
pub struct Overlay {
    pub picture: Arc<Picture>,
    pub legend: Vec<LegendEntry>,
    pub inset: Option<Inset>,
    braille: bool,
    dots: UVec2,
    /// For each dot that is set, the number of the line that set it, and its colour.
    line_layer: Vec<Option<(u32, Rgba)>>,
    /// The number of lines drawn so far.
    lines: u32,
    /// Labels are placed in this order, and later ones move aside to avoid earlier ones.
    labels: Vec<Label>,
}

#[derive(Debug)]
pub enum LegendEntry {
    Text(String),
    Swatch(Rgba, String),
    /// The heatmap's palette between two labels. If `rising`, it runs from dark to bright.
    Ramp {
        from: String,
        to: String,
        rising: bool,
    },
}

/// A small copy of the frame's own picture, shown in the top right corner.
#[derive(Debug)]
pub struct Inset {
    pub title: String,
    pub cells: UVec2,
    pub picture: Arc<Picture>,
}

#[derive(Debug)]
struct Label {
    at: Vec2,
    text: String,
    color: Rgba,
    /// Whether the text is centred on its position instead of written beside it.
    centered: bool,
}

impl Overlay {
    pub fn new(picture: Picture, overlay_area: OverlayArea) -> Self {
        let braille = overlay_area.braille && overlay_area.cells.min_element() > 0;
        let dots = if braille { overlay_area.cells * DOTS_PER_CELL } else { size_of(&picture) };
        let line_layer = vec![None; dots.element_product() as usize];
        Self {
            picture: picture.into(),
            legend: Vec::new(),
            inset: None,
            braille,
            dots,
            line_layer,
            lines: 0,
            labels: Vec::new(),
        }
    }

    /// The size of the line layer, in dots.
    pub fn dots(&self) -> UVec2 {
        self.dots
    }

    pub fn set_dot(&mut self, dot: UVec2, color: Rgba) {
        self.line_layer[(dot.y * self.dots.x + dot.x) as usize] = Some((self.lines, color));
    }

    /// Draws a line that is two dots thick in braille, and one pixel thick otherwise.
    pub fn bold_line(&mut self, from: Vec2, to: Vec2, color: Rgba) {
        let reach = if self.braille { 0.5 / self.dots.as_vec2() } else { Vec2::ZERO };
        for corner in [reach, -reach, reach.with_x(-reach.x), reach.with_y(-reach.y)] {
            self.line(from + corner, to + corner, color);
        }
    }

    pub fn line(&mut self, from: Vec2, to: Vec2, color: Rgba) {
        self.line_with(from, to, |_, _| Some(color));
    }

    /// Draws a line. `color` gets each dot and its fraction of the way along, and may skip the dot.
    fn line_with(&mut self, from: Vec2, to: Vec2, color: impl Fn(UVec2, f32) -> Option<Rgba>) {
        self.lines += 1;
        raster::line(Lines::Midpoint, self.dot_at(from), self.dot_at(to), |dot, share| {
            if let Some(color) = color(dot.as_uvec2(), share) {
                self.set_dot(dot.as_uvec2(), color);
            }
        });
    }

    fn dot_at(&self, at: Vec2) -> IVec2 {
        pixel_at(at, self.dots).as_ivec2()
    }

    /// Adds a label beside a position.
    pub fn label(&mut self, at: Vec2, text: impl Into<String>, color: Rgba) {
        self.labels.push(Label { at, text: text.into(), color, centered: false });
    }

    /// Adds a label centred on a position.
    pub fn centered_label(&mut self, at: Vec2, text: impl Into<String>, color: Rgba) {
        self.labels.push(Label { at, text: text.into(), color, centered: true });
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.legend.push(LegendEntry::Text(text.into()));
    }

    pub fn swatch(&mut self, color: Rgba, text: impl Into<String>) {
        self.legend.push(LegendEntry::Swatch(color, text.into()));
    }
}
