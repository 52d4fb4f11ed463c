//! Keeps the image on the screen up to date, under the text that lies over it.
//!
//! The image is cut into strips of whole rows of cells, and each is sent as an image of its own:
//!
//! ```text
//! ┌────────────┐ unchanged, so not sent
//! ├────────────┤ changed, and sent now
//! ├────────────┤ changed, but over this frame's budget: shown in cells until a later frame
//! └────────────┘
//! ```
//!
//! So a key never waits behind a whole image on a slow link, and all cores share the encoding.

use std::sync::Arc;

use ratatui::layout::{Position, Rect};
use ratatui::style::Color;
use rayon::prelude::*;

use super::{Rows, iterm2, kitty, move_cursor, needs_passthrough, passthrough, sixel};
use crate::picture::Picture;
use crate::term::image_support::{ImageSupport, Protocol};
use crate::term::palette::adaptive::Palette;
use crate::term::{DisplayMode, ScreenBuffer};

const STRIPS: usize = kitty::IDS;
/// xterm crops a sixel image to this width.
const SIXEL_WIDTH: u32 = 1000;
/// The bytes that a pixel is expected to take, until some have been sent.
const BYTES_PER_PIXEL: f32 = 0.5;

#[derive(Debug, Default)]
pub struct ImageLayer {
    shown: [Option<Strip>; STRIPS],
    /// How the strips on the screen were sent. `None` after the screen was cleared.
    encoding: Option<Encoding>,
    /// Whether the terminal holds kitty images, and whether they went through tmux.
    kitty_in_tmux: Option<bool>,
    palette: Option<Palette>,
    bytes_per_pixel: Option<f32>,
}

/// What a frame must send for the image.
#[derive(Debug, Default)]
pub struct ImageUpdate {
    pub bytes: Vec<u8>,
    /// Cells that an old image covers, and that must be written even if their text is unchanged.
    pub stale_cells: Vec<Position>,
    /// Cells whose text the new image paints over, and that must be written again after it.
    pub overdrawn_cells: Vec<Position>,
    /// Whether some strips were left for a later frame.
    pub is_partial: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Encoding {
    protocol: Protocol,
    images: ImageSupport,
}

#[derive(Debug)]
struct Strip {
    picture: Arc<Picture>,
    /// The picture's pixels that belong to this strip.
    pixels: std::ops::Range<usize>,
    area: Rect,
    /// For each cell of `area`, whether no text covers it.
    visible: Vec<bool>,
}

impl ImageLayer {
    /// Makes the next update send every strip.
    pub fn invalidate(&mut self) {
        self.encoding = None;
    }

    /// The bytes that a pixel has taken in recent frames.
    pub fn bytes_per_pixel(&self) -> f32 {
        self.bytes_per_pixel.unwrap_or(BYTES_PER_PIXEL)
    }

    /// Takes the screen's image out of `buffer`, as far as about `budget` bytes can send it. The
    /// rest of it stays there, to be drawn in cells.
    pub fn update(
        &mut self,
        buffer: &mut ScreenBuffer,
        mode: &DisplayMode,
        budget: usize,
    ) -> ImageUpdate {
        let mut update = ImageUpdate::default();
        let encoding = mode.protocol().map(|protocol| Encoding { protocol, images: mode.images });
        let mut wanted = encoding.map_or_else(Default::default, |it| strips(buffer, it.protocol));
        if encoding.is_none() || encoding != self.encoding {
            (0..STRIPS).for_each(|index| self.remove(index, &mut update));
            self.encoding = encoding;
        }
        let Some(encoding) = encoding else { return update };

        let is_stale = |&index: &usize| match (&wanted[index], &self.shown[index]) {
            (Some(new), Some(old)) => !old.can_stay_as(new, encoding),
            (new, _) => new.is_some(),
        };
        let stale: Vec<_> = (0..STRIPS).filter(is_stale).collect();
        let to_send: Vec<_> = stale.iter().flat_map(|&i| Some((i, wanted[i].as_ref()?))).collect();
        let encoded = self.encode_within(&to_send, encoding, budget);
        update.is_partial = encoded.len() < stale.len();
        stale[encoded.len()..].iter().for_each(|&index| wanted[index] = None);

        for (index, strip) in wanted.into_iter().enumerate() {
            let Some(strip) = strip else {
                self.remove(index, &mut update);
                continue;
            };
            match &self.shown[index] {
                Some(old) if old.area == strip.area => {
                    update.stale_cells.extend(strip.covered_cells_visible_in(old))
                }
                _ => self.remove(index, &mut update),
            }
            if stale.contains(&index) && encoding.protocol != Protocol::Kitty {
                // Konsole also erases the column to the right of an image.
                let beside = Rect { x: strip.area.right(), width: 1, ..strip.area };
                update.overdrawn_cells.extend(beside.intersection(buffer.area).positions());
                update.overdrawn_cells.extend(strip.cells(false));
            }
            for cell in strip.cells(true) {
                buffer[cell].set_char(' ').set_bg(Color::Black);
            }
            self.shown[index] = Some(strip);
        }
        if encoding.protocol == Protocol::Kitty && !encoded.is_empty() {
            self.kitty_in_tmux = Some(encoding.images.tmux.is_some());
        }
        update.bytes.extend(encoded.concat());
        update
    }

    fn remove(&mut self, index: usize, update: &mut ImageUpdate) {
        let Some(strip) = self.shown[index].take() else { return };
        update.stale_cells.extend(strip.cells(true));
        if let Some(in_tmux) = self.kitty_in_tmux {
            kitty::delete(index, in_tmux, &mut update.bytes);
        }
    }

    /// Encodes as many of the first strips as fit `budget`, and at least one.
    fn encode_within(
        &mut self,
        strips: &[(usize, &Strip)],
        encoding: Encoding,
        budget: usize,
    ) -> Vec<Vec<u8>> {
        let Some((_, first)) = strips.first() else { return Vec::new() };
        if encoding.protocol == Protocol::Sixel {
            self.refresh_palette(&first.picture, encoding.images.sixel_colors.into());
        }
        let pixels =
            |count| strips[..count].iter().map(|it| it.1.pixels.len()).sum::<usize>() as f32;
        let is_over_budget = pixels(strips.len()) * self.bytes_per_pixel() > budget as f32;
        let palette = self.palette.as_ref();
        let encode = |&(index, strip): &(usize, &Strip)| {
            strip.encode(index, encoding, palette, is_over_budget)
        };
        let mut encoded = Vec::new();
        let length = |encoded: &[Vec<u8>]| encoded.iter().map(Vec::len).sum::<usize>();
        if is_over_budget {
            for strip in strips {
                encoded.push(encode(strip));
                if 2 * length(&encoded) > budget {
                    break;
                }
            }
        } else {
            encoded = strips.par_iter().map(encode).collect();
        }
        let latest = length(&encoded) as f32 / pixels(encoded.len()).max(1.0);
        self.bytes_per_pixel = Some(0.7 * self.bytes_per_pixel() + 0.3 * latest);
        encoded
    }

    /// Choosing a sixel palette costs more than encoding, so it is kept while it suits the picture.
    fn refresh_palette(&mut self, picture: &Picture, size: usize) {
        let suits =
            |palette: &Palette| palette.colors().len() <= size && palette.suits(&picture.pixels);
        if !self.palette.as_ref().is_some_and(suits) {
            self.palette = Some(Palette::of_pixels(&picture.pixels, size));
        }
    }
}

/// Cuts the screen's image into strips. A strip that text covers entirely is left out.
fn strips(buffer: &mut ScreenBuffer, protocol: Protocol) -> [Option<Strip>; STRIPS] {
    let Some((picture, whole)) = buffer.image() else { return Default::default() };
    // Without an id, an image on the last row would scroll the screen.
    let bottom = buffer.area.bottom() - u16::from(protocol != Protocol::Kitty);
    let pixel_row =
        |y: u16| usize::from(y - whole.y) * picture.height as usize / usize::from(whole.height);
    let rows = whole.height.div_ceil(STRIPS as u16);
    std::array::from_fn(|index| {
        let y = whole.y + rows * index as u16;
        let end = (y + rows).min(whole.bottom()).min(bottom);
        let area = Rect { y, height: end.checked_sub(y)?, ..whole };
        let visible: Vec<_> = area.positions().map(|cell| buffer.shows_picture(cell)).collect();
        let width = picture.width as usize;
        let pixels = pixel_row(y) * width..pixel_row(end) * width;
        visible.contains(&true).then(|| Strip { picture: picture.clone(), pixels, area, visible })
    })
}

impl Strip {
    fn rows(&self) -> Rows<'_> {
        Rows { pixels: &self.picture.pixels[self.pixels.clone()], width: self.picture.width }
    }

    fn cells(&self, visible: bool) -> impl Iterator<Item = Position> {
        let cells = self.area.positions().zip(&self.visible);
        cells.filter(move |(_, shows)| **shows == visible).map(|(cell, _)| cell)
    }

    fn covered_cells_visible_in(&self, other: &Self) -> impl Iterator<Item = Position> {
        let cells = self.area.positions().zip(self.visible.iter().zip(&other.visible));
        cells.filter(|(_, (here, there))| !**here && **there).map(|(cell, _)| cell)
    }

    /// Whether this strip, already on the screen, also shows `new`. Text erases a sixel or
    /// iTerm2 image beneath it, but a kitty image needs a hole for it.
    fn can_stay_as(&self, new: &Self, encoding: Encoding) -> bool {
        let fits_text = match encoding.protocol {
            Protocol::Kitty => self.visible == new.visible,
            _ => self.covered_cells_visible_in(new).next().is_none(),
        };
        self.area == new.area
            && fits_text
            && (Arc::ptr_eq(&self.picture, &new.picture) || self.rows() == new.rows())
    }

    fn encode(
        &self,
        index: usize,
        Encoding { protocol, images }: Encoding,
        palette: Option<&Palette>,
        compact: bool,
    ) -> Vec<u8> {
        let area = self.area;
        let mut out = Vec::new();
        let mut place = |x: u16, image: &[u8]| match images.tmux {
            Some(tmux) if needs_passthrough(protocol, &images) => {
                // tmux does not keep the outer terminal's cursor where the pane's is.
                let mut placed = b"\x1b7".to_vec();
                move_cursor(tmux.origin.0 + x, tmux.origin.1 + area.y, &mut placed);
                passthrough(&[&placed, image, b"\x1b8"].concat(), &mut out);
            }
            _ => {
                move_cursor(x, area.y, &mut out);
                out.extend_from_slice(image);
            }
        };
        let mut image = Vec::new();
        match (protocol, palette) {
            (Protocol::Kitty, _) => {
                let png = self.rows().png_with_holes(&self.visible, area.width.into(), compact);
                kitty::place(&png, index, area, &self.visible, images.tmux.is_some(), &mut out);
            }
            (Protocol::Sixel, Some(palette)) => {
                let (across, down) = images.cell_size;
                let size = (u32::from(area.width) * across, u32::from(area.height) * down);
                let step = SIXEL_WIDTH / across * across;
                for left in (0..size.0).step_by(step as usize) {
                    image.clear();
                    sixel::encode(
                        self.rows(),
                        size,
                        left..size.0.min(left + step),
                        palette,
                        &mut image,
                    );
                    place(area.x + (left / across) as u16, &image);
                }
            }
            (Protocol::Sixel, None) => {}
            (Protocol::Iterm2, _) => {
                let size = format!(
                    "width={};height={};preserveAspectRatio=0;doNotMoveCursor=1",
                    area.width, area.height
                );
                iterm2(&self.rows().png(compact), &size, &mut image);
                place(area.x, &image);
            }
        }
        out
    }
}
