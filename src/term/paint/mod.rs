//! A picture's pixels as cells. Colours stay true here; [`reduce`](super::reduce) fits them to the terminal.

mod mosaic;
pub(super) mod ramp;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};

use super::palette::Rgb;
use super::{Colors, Glyphs, Look};
use crate::picture::Picture;

/// A glyph, with its foreground and background unless it has no colour.
type Painted = (char, Option<[Rgb; 2]>);

impl Look {
    /// Paints from the top left of `area`, as far as both it and the picture reach.
    pub fn paint(&self, picture: &Picture, area: Rect, buffer: &mut Buffer) {
        let (across, down) = self.pixels_per_cell();
        let cells = |pixels: u32, each, room: u16| pixels.div_ceil(each).min(room.into()) as u16;
        let width = cells(picture.width, across, area.width);
        let covered = Rect { width, height: cells(picture.height, down, area.height), ..area };
        for at in covered.intersection(buffer.area).positions() {
            let corner = (u32::from(at.x - area.x) * across, u32::from(at.y - area.y) * down);
            let (glyph, colors) = self.cell(picture, corner);
            let cell = &mut buffer[at];
            cell.set_char(glyph).modifier = Modifier::empty();
            [cell.fg, cell.bg] = colors.map_or([Color::Reset; 2], |pair| pair.map(Color::from));
        }
    }

    fn cell(&self, picture: &Picture, corner: (u32, u32)) -> Painted {
        let pixel = |x: u32, y: u32| {
            let (x, y) = ((corner.0 + x).min(picture.width - 1), (corner.1 + y).min(picture.height - 1));
            picture.pixel(x, y).unwrap_or_default()
        };
        let in_pairs = |index: usize| pixel(index as u32 % 2, index as u32 / 2);
        match (self.drawn_glyphs(), self.colors != Colors::None) {
            (Glyphs::Half, _) => ('▀', Some([pixel(0, 0), pixel(0, 1)])),
            (Glyphs::HalfLow, _) => ('▄', Some([pixel(0, 1), pixel(0, 0)])),
            (Glyphs::Quadrant, true) => mosaic::quadrant(std::array::from_fn(in_pairs)),
            (Glyphs::Braille, true) => mosaic::braille(std::array::from_fn(in_pairs)),
            (Glyphs::Quadrant, false) => mosaic::plain_quadrant(std::array::from_fn(in_pairs), corner),
            (Glyphs::Braille, false) => mosaic::plain_braille(std::array::from_fn(in_pairs), corner),
            (Glyphs::Ascii, true) => ramp::colored(pixel(0, 0), pixel(0, 1)),
            (Glyphs::Ascii, false) => (ramp::glyph(pixel(0, 0), pixel(0, 1)), None),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// White where `rows` has a `#`.
    fn picture(rows: &[&str]) -> Picture {
        let shade = |mark| if mark == '#' { [255; 4] } else { [0, 0, 0, 255] };
        let pixels = rows.iter().flat_map(|row| row.chars().map(shade)).collect();
        Picture { width: rows[0].len() as u32, height: rows.len() as u32, pixels }
    }

    fn painted(glyphs: Glyphs, colors: Colors, picture: &Picture) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, 4, 2));
        Look { glyphs, colors, ..Look::BEST }.paint(picture, buffer.area, &mut buffer);
        buffer
    }

    #[test]
    fn each_set_of_glyphs_draws_a_diagonal() {
        let diagonal = picture(&["#...", ".#..", "..#.", "...#"]);
        let text = |glyphs, colors| -> String {
            painted(glyphs, colors, &diagonal).content.iter().map(|cell| cell.symbol()).collect()
        };
        assert_eq!(text(Glyphs::Braille, Colors::True), "⠑⢄      ");
        assert_eq!(text(Glyphs::Braille, Colors::None), "⠑⢄      ");
        assert_eq!(text(Glyphs::Quadrant, Colors::None), "▚    ▚  ");
        assert_eq!(text(Glyphs::Half, Colors::None), "\"_    \"_");
    }

    #[test]
    fn the_two_half_blocks_show_the_same_pixels() {
        let lit_above = picture(&["#", "."]);
        let cell = |glyphs| painted(glyphs, Colors::True, &lit_above)[(0, 0)].clone();
        let (upper, lower) = (cell(Glyphs::Half), cell(Glyphs::HalfLow));
        assert_eq!((upper.symbol(), upper.fg), ("▀", Color::Rgb(255, 255, 255)));
        assert_eq!((lower.symbol(), lower.fg, lower.bg), ("▄", upper.bg, upper.fg));
    }

    #[test]
    fn any_picture_fits_any_area() {
        for glyphs in Glyphs::ALL {
            let mut buffer = Buffer::empty(Rect::new(0, 0, 2, 1));
            let look = Look { glyphs, ..Look::BEST };
            look.paint(&Picture::default(), buffer.area, &mut buffer);
            look.paint(&picture(&["###"]), Rect::ZERO, &mut buffer);
            look.paint(&picture(&["###"]), Rect::new(1, 0, 9, 9), &mut buffer);
            assert_eq!((buffer[(0, 0)].fg, buffer[(1, 0)].fg), (Color::Reset, Color::Rgb(255, 255, 255)));
        }
    }
}
