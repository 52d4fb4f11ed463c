//! The colour target: where a pass writes its shaded fragments.

use glam::{Vec3, Vec4};

use super::blend::{self, Layer};
use super::resolve::Background;
use crate::observer::Observer;

/// The colours of a picture, or of some of its rows, from the top left.
///
/// Floats are RGBA with premultiplied alpha, and are zero where nothing is drawn: the background is
/// put behind them only when they are [resolved](super::resolve). They have no fixed range.
#[derive(Debug)]
pub enum ColorTarget<'a> {
    /// The colours of one pass. A fragment replaces the one before it, or is blended with it.
    Floats { colors: &'a mut [Vec4], background: Background },
    /// The sums of the accumulation buffer, for a pass that shades each pixel at most once. Adding
    /// to them directly saves clearing and reading a buffer for each pass.
    Sums(&'a mut [Vec4]),
    /// The finished picture, for a frame of one opaque pass. It takes a quarter of the memory.
    Bytes { pixels: &'a mut [[u8; 4]], background: Background },
}

impl ColorTarget<'_> {
    /// Prepares for a pass.
    pub fn clear(&mut self) {
        match self {
            Self::Floats { colors, .. } => colors.fill(Vec4::ZERO),
            Self::Sums(_) => {}
            Self::Bytes { pixels, background } => pixels.fill(background.bytes),
        }
    }

    /// Writes an opaque fragment, whose colour is in the frame's colour space.
    #[inline]
    pub fn write(&mut self, index: usize, color: Vec3) {
        match self {
            Self::Floats { colors, .. } => colors[index] = color.extend(1.0),
            Self::Sums(sums) => sums[index] += color.extend(1.0),
            Self::Bytes { pixels, background } => pixels[index] = background.space.to_bytes(color),
        }
    }

    /// Replaces a pixel by a premultiplied colour.
    pub fn replace(&mut self, index: usize, color: Vec4) {
        let Self::Floats { colors, .. } = self else {
            unreachable!("a traced frame draws into floats")
        };
        colors[index] = color;
    }

    /// Puts a translucent fragment over the pixel.
    pub fn blend(
        &mut self,
        index: usize,
        layer: Layer,
        observer: &mut impl Observer<blend::Event>,
    ) {
        let Self::Floats { colors, background } = self else {
            unreachable!("a pass with translucent instances draws into floats")
        };
        let before = colors[index];
        let color = layer.over(background.behind(before), observer);
        // One alpha cannot say how glass tints the background, so the colour includes it.
        let uncovered = (1.0 - before.w) * layer.transmittance().element_sum() / 3.0;
        let coverage = match background.color {
            Some(_) => 1.0,
            None => (1.0 - uncovered).max(color.max_element()).min(1.0),
        };
        colors[index] = color.extend(coverage);
    }

    /// The same target with a shorter lifetime, so that a copy can be split up.
    pub fn reborrow(&mut self) -> ColorTarget<'_> {
        match self {
            Self::Floats { colors, background } => {
                ColorTarget::Floats { colors, background: *background }
            }
            Self::Sums(sums) => ColorTarget::Sums(sums),
            Self::Bytes { pixels, background } => {
                ColorTarget::Bytes { pixels, background: *background }
            }
        }
    }

    /// Takes the first `length` pixels out of this target, so that another thread can draw them.
    pub fn split_off(&mut self, length: usize) -> Self {
        fn front<'a, T>(all: &mut &'a mut [T], length: usize) -> &'a mut [T] {
            all.split_off_mut(..length).expect("the length is within the target")
        }
        match self {
            Self::Floats { colors, background } => {
                Self::Floats { colors: front(colors, length), background: *background }
            }
            Self::Sums(sums) => Self::Sums(front(sums, length)),
            Self::Bytes { pixels, background } => {
                Self::Bytes { pixels: front(pixels, length), background: *background }
            }
        }
    }
}
