//! Turns an overlay into a plain picture, by drawing its lines and labels into the pixels.

use glam::{IVec2, UVec2};

use super::{Label, Overlay, font};
use crate::pipeline::Picture;
use crate::pipeline::screen::PixelRect;
use crate::ui::color;
use crate::ui::pixels::{picture_of, size_of};

/// The rows of a picture for each pixel of the font. A lower picture has no room for words.
const ROWS_PER_FONT_PIXEL: u32 = 160;
/// From this many rows on, labels of one character are drawn.
const MIN_ROWS_FOR_DIGITS: u32 = 40;

impl Overlay {
    /// The picture with its lines. The overlay must have been made without braille.
    pub(super) fn with_lines(&self) -> Picture {
        picture_of(size_of(&self.picture), |_, i| {
            self.line_layer[i].map_or(self.picture.pixels[i], |(_, line_color)| line_color)
        })
    }

    /// The picture with its lines, and with those labels that it has room for.
    pub fn flattened(&self) -> Picture {
        let mut picture = self.with_lines();
        let mut taken = Vec::new();
        for label in &self.labels {
            let needed =
                if label.text.len() == 1 { MIN_ROWS_FOR_DIGITS } else { ROWS_PER_FONT_PIXEL };
            if picture.height >= needed {
                taken.extend(label.stamp(&mut picture, &taken));
            }
        }
        picture
    }
}

impl Label {
    /// Draws the label in the first nearby spot that is not `taken`, and returns that spot.
    fn stamp(&self, picture: &mut Picture, taken: &[PixelRect]) -> Option<PixelRect> {
        let scale = (picture.height / ROWS_PER_FONT_PIXEL).max(1);
        let characters = UVec2::new(self.text.chars().count() as u32, 1);
        let size = ((characters * font::CELL + 1) * scale).as_ivec2();
        let last = size_of(picture).as_ivec2() - size;
        let anchor = (self.at * size_of(picture).as_vec2()).as_ivec2()
            - IVec2::new(if self.centered { size.x / 2 } else { 0 }, size.y / 2);
        let overlaps =
            |a: &PixelRect, b: &PixelRect| (a.min.cmplt(b.end) & b.min.cmplt(a.end)).all();
        let spot = [0, 1, -1, 2, -2]
            .into_iter()
            .filter(|_| last.min_element() >= 0)
            .map(|row| (anchor + IVec2::Y * row * size.y).clamp(IVec2::ZERO, last))
            .map(|min| PixelRect { min, end: min + size })
            .find(|spot| !taken.iter().any(|other| overlaps(spot, other)))?;
        for offset in (0..size.y).flat_map(|y| (0..size.x).map(move |x| IVec2::new(x, y))) {
            let in_text = UVec2::try_from(offset / scale as i32 - 1);
            let is_in_glyph = in_text.is_ok_and(|pixel| font::is_set(&self.text, pixel));
            let at = (spot.min + offset).as_uvec2();
            let index = (at.y * picture.width + at.x) as usize;
            picture.pixels[index] = if is_in_glyph { self.color } else { color::DARK };
        }
        Some(spot)
    }
}
