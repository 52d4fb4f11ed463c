//! The float buffers of a frame, and the choice of a colour target for each pass.
//!
//! ```text
//!  fragments ─┬─▶ Floats ─add─▶ Sums ─resolve─▶ picture    any pass
//!             ├───────────────▶ Sums ─resolve─▶ picture    a pass that shades each pixel once
//!             └───────────────────────────────▶ picture    a frame of one opaque pass
//! ```
//!
//! The two short cuts give the same bytes as the first route.

use glam::{Vec3, Vec4};

use super::accumulation::{Accumulator, Event};
use super::{Background, ColorSpace, ColorTarget};
use crate::color::srgb::linear_from_srgb;
use crate::picture::Picture;

/// How a pass writes to its pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PixelWrites {
    /// No pixel is written twice.
    Once,
    /// A fragment may replace an earlier one.
    Repeated,
    /// A fragment may be blended with an earlier one.
    Blended,
}

/// Collects the colours of a frame's passes. Buffers are allocated only when a pass needs them.
#[derive(Debug, Default)]
pub struct ColorBuffer {
    /// The colours of the latest pass, or empty if it took a short cut.
    pass: Vec<Vec4>,
    accumulator: Accumulator,
    background: Background,
    passes: usize,
    passes_done: usize,
    keeps_floats: bool,
    writes_bytes: bool,
}

impl ColorBuffer {
    /// `keeps_floats` rules out the short cuts. [`ColorBuffer::latest_pass`] and
    /// [`ColorBuffer::linear_colors`] need it, because they read the float buffers.
    pub fn begin_frame(&mut self, background: Background, passes: usize, keeps_floats: bool) {
        self.background = background;
        self.passes = passes;
        self.passes_done = 0;
        self.keeps_floats = keeps_floats;
    }

    /// The target for the next pass, which must clear it.
    pub fn begin_pass<'a>(
        &'a mut self,
        picture: &'a mut Picture,
        writes: PixelWrites,
    ) -> ColorTarget<'a> {
        let background = self.background;
        self.writes_bytes =
            self.passes == 1 && !self.keeps_floats && writes != PixelWrites::Blended;
        if self.writes_bytes {
            return ColorTarget::Bytes { pixels: &mut picture.pixels, background };
        }
        if self.passes_done == 0 {
            self.accumulator.clear(picture.pixels.len());
        }
        if writes == PixelWrites::Once && !self.keeps_floats {
            self.pass.clear();
            ColorTarget::Sums(&mut self.accumulator.sums)
        } else {
            self.pass.resize(picture.pixels.len(), Vec4::ZERO);
            ColorTarget::Floats { colors: &mut self.pass, background }
        }
    }

    /// Accumulates the pass. After the last one, resolves the average into `picture`.
    pub fn end_pass(&mut self, picture: &mut Picture) {
        if self.writes_bytes {
            return;
        }
        self.accumulator.add(&self.pass);
        self.passes_done += 1;
        if self.passes_done == self.passes {
            for (pixel, mean) in picture.pixels.iter_mut().zip(self.accumulator.means(self.passes))
            {
                *pixel = self.background.resolve(mean);
            }
        }
    }

    /// Describes the pass that has just ended in display values, for a lesson or the probe.
    pub fn latest_pass(&self) -> Event {
        let background = self.background;
        let displayed = |sums: &[Vec4], passes: f32| {
            let mean = |sum: &Vec4| background.space.to_display(background.behind(sum / passes));
            sums.iter().map(|sum| mean(sum) * passes).collect()
        };
        Event {
            pass: displayed(&self.pass, 1.0),
            sums: displayed(&self.accumulator.sums, self.passes_done as f32),
        }
    }

    /// The finished frame as amounts of light, which are not clamped.
    pub fn linear_colors(&self) -> Vec<Vec3> {
        let colors = self.accumulator.means(self.passes).map(|mean| self.background.behind(mean));
        match self.background.space {
            ColorSpace::Display => colors.map(linear_from_srgb).collect(),
            ColorSpace::Linear => colors.collect(),
        }
    }
}
