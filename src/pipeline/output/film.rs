//! The sums of a traced frame's paths, and the colours that they give.
//!
//! One path's radiance is a noisy estimate that may be far too bright, so a pixel's paths are
//! averaged before they are tone mapped.

use std::ops::AddAssign;

use glam::{IVec2, Vec3, Vec4};

use super::ToneMapping;
use crate::pipeline::screen::PixelRect;

/// Which of the traced light a picture shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LightPart {
    #[default]
    All,
    /// Light that was scattered at most once on its way to the eye.
    Direct,
    Indirect,
}

/// The radiance of one path, or the sum of many. A path that shows the background adds nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PathSum {
    pub direct: Vec3,
    pub indirect: Vec3,
    /// The colour of unlit surfaces that the eye sees, which is not tone mapped.
    pub unlit: Vec3,
    /// How many of the paths began on a lit surface, and how many on an unlit one.
    pub lit_paths: u32,
    pub unlit_paths: u32,
}

impl AddAssign for PathSum {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.direct += other.direct;
        self.indirect += other.indirect;
        self.unlit += other.unlit;
        self.lit_paths += other.lit_paths;
        self.unlit_paths += other.unlit_paths;
    }
}

impl PathSum {
    /// The mean of `paths` paths, as linear RGBA with premultiplied alpha.
    pub fn color(&self, paths: u32, part: LightPart, tone_mapping: ToneMapping) -> Vec4 {
        let (radiance, unlit) = match part {
            LightPart::All => (self.direct + self.indirect, self.unlit),
            LightPart::Direct => (self.direct, self.unlit),
            LightPart::Indirect => (self.indirect, Vec3::ZERO),
        };
        let lit_paths = self.lit_paths as f32;
        let lit = tone_mapping.apply(radiance / lit_paths.max(1.0)) * lit_paths;
        (lit + unlit).extend(lit_paths + self.unlit_paths as f32) / paths.max(1) as f32
    }
}

/// The paths of a frame so far. A later frame of the same scene can add to them.
#[derive(Clone, Debug, PartialEq)]
pub struct Film {
    pub rect: PixelRect,
    /// How many paths each pixel has had.
    pub paths: u32,
    /// Row by row, from the top left of `rect`.
    pub sums: Vec<PathSum>,
}

impl Film {
    pub fn new(rect: PixelRect) -> Self {
        let size = (rect.end - rect.min).max(IVec2::ZERO);
        Self { rect, paths: 0, sums: vec![PathSum::default(); size.x as usize * size.y as usize] }
    }

    /// Each pixel, and its [`PathSum::color`].
    pub fn colors(
        &self,
        part: LightPart,
        tone_mapping: ToneMapping,
    ) -> impl Iterator<Item = (IVec2, Vec4)> {
        let colors = self.sums.iter().map(move |sum| sum.color(self.paths, part, tone_mapping));
        self.rect.pixels().zip(colors)
    }
}
