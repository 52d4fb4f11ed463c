//! How pictures and text are shown: the colours, the glyphs, and the shape of a cell.

use std::fmt;

use ratatui::layout::Rect;

use super::image_support::{ImageSupport, Protocol};

/// How many colours are sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colors {
    True,
    /// xterm's 256.
    Indexed,
    /// 16 foregrounds and 8 backgrounds.
    Basic,
    None,
}

/// How pixels are shown: as characters, or as an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glyphs {
    Half,
    HalfLow,
    Quadrant,
    Sextant,
    Braille,
    Ascii,
    /// The best image protocol that the terminal has confirmed, or else half blocks.
    Pixels,
    Kitty,
    Sixel,
    Iterm2,
}

/// The characters that the terminal has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Unicode,
    /// The Linux console's font: square borders, arrows, shades and half blocks.
    Console,
    /// Blocks, borders and the other glyphs of ambiguous East Asian width are two cells wide.
    /// Pictures use background colours, and borders are ASCII.
    WideAmbiguous,
    Ascii,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DisplayMode {
    pub colors: Colors,
    /// The user's choice. [`DisplayMode::shown_as`] gives what is really used.
    pub glyphs: Glyphs,
    pub charset: Charset,
    /// A cell's width over its height.
    pub cell_aspect: f32,
    pub images: ImageSupport,
}

impl Colors {
    pub const ALL: [Self; 4] = [Self::True, Self::Indexed, Self::Basic, Self::None];

    pub fn name(self) -> &'static str {
        ["truecolor", "256", "16", "none"][self as usize]
    }
}

impl Glyphs {
    /// The sets of glyphs that are characters, and not image protocols.
    pub const CHARACTERS: [Self; 6] =
        [Self::Half, Self::HalfLow, Self::Quadrant, Self::Sextant, Self::Braille, Self::Ascii];

    pub const ALL: [Self; 10] = {
        use Glyphs::*;
        [Half, HalfLow, Quadrant, Sextant, Braille, Ascii, Pixels, Kitty, Sixel, Iterm2]
    };

    pub fn name(self) -> &'static str {
        match self {
            Self::Half => "half",
            Self::HalfLow => "half-low",
            Self::Quadrant => "quadrant",
            Self::Sextant => "sextant",
            Self::Braille => "braille",
            Self::Ascii => "ascii",
            Self::Pixels => "pixels",
            Self::Kitty => "kitty",
            Self::Sixel => "sixel",
            Self::Iterm2 => "iterm2",
        }
    }

    pub fn is_image(self) -> bool {
        !Self::CHARACTERS.contains(&self)
    }
}

impl fmt::Display for Colors {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Glyphs {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Default for DisplayMode {
    fn default() -> Self {
        Self::BEST
    }
}

impl DisplayMode {
    /// True colour in half blocks, with square pixels.
    pub const BEST: Self = Self {
        colors: Colors::True,
        glyphs: Glyphs::Half,
        charset: Charset::Unicode,
        cell_aspect: 0.5,
        images: ImageSupport::UNKNOWN,
    };

    /// No colour, and only ASCII.
    pub const PLAIN: Self = Self { colors: Colors::None, charset: Charset::Ascii, ..Self::BEST };

    pub fn is_unicode(&self) -> bool {
        matches!(self.charset, Charset::Unicode | Charset::Console)
    }

    /// Whether these characters can show a picture here. Half blocks need colour.
    pub fn can_draw(&self, glyphs: Glyphs) -> bool {
        match glyphs {
            Glyphs::Half => self.charset != Charset::Ascii && self.colors != Colors::None,
            Glyphs::HalfLow => self.is_unicode() && self.colors != Colors::None,
            Glyphs::Quadrant | Glyphs::Sextant | Glyphs::Braille => {
                self.charset == Charset::Unicode
            }
            Glyphs::Ascii => true,
            Glyphs::Pixels | Glyphs::Kitty | Glyphs::Sixel | Glyphs::Iterm2 => false,
        }
    }

    /// The characters for a picture that is not sent as an image.
    pub fn drawn_glyphs(&self) -> Glyphs {
        let choices = [self.glyphs, Glyphs::Half];
        let has_fallback = self.glyphs.is_image() || self.charset == Charset::WideAmbiguous;
        let mut choices = choices.into_iter().take(1 + usize::from(has_fallback));
        choices.find(|&glyphs| self.can_draw(glyphs)).unwrap_or(Glyphs::Ascii)
    }

    /// The image protocol in use. One that the user names need not be confirmed.
    pub fn protocol(&self) -> Option<Protocol> {
        let protocol = match self.glyphs {
            Glyphs::Pixels => self.images.best()?,
            Glyphs::Kitty => Protocol::Kitty,
            Glyphs::Sixel => Protocol::Sixel,
            Glyphs::Iterm2 => Protocol::Iterm2,
            _ => return None,
        };
        (self.colors != Colors::None && self.images.can_deliver(protocol)).then_some(protocol)
    }

    /// The protocol or the characters that show the main picture.
    pub fn shown_as(&self) -> Glyphs {
        match self.protocol() {
            Some(Protocol::Kitty) => Glyphs::Kitty,
            Some(Protocol::Sixel) => Glyphs::Sixel,
            Some(Protocol::Iterm2) => Glyphs::Iterm2,
            None => self.drawn_glyphs(),
        }
    }

    /// Why real pixels, which the user asked for, are not shown.
    pub fn image_obstacle(&self) -> Option<&'static str> {
        let is_refused = self.glyphs.is_image() && self.protocol().is_none();
        (is_refused && self.images.answered).then(|| match self.colors {
            Colors::None => "Images need colour, which is turned off.",
            _ => self.images.obstacle(),
        })
    }

    /// The same mode, with characters in place of an image protocol.
    pub fn in_characters(self) -> Self {
        Self { glyphs: self.drawn_glyphs(), ..self }
    }

    /// The pixels across one cell, and down it.
    pub fn pixels_per_cell(&self) -> (u32, u32) {
        match self.shown_as() {
            Glyphs::Half | Glyphs::HalfLow | Glyphs::Ascii => (1, 2),
            Glyphs::Quadrant => (2, 2),
            Glyphs::Sextant => (2, 3),
            Glyphs::Braille => (2, 4),
            Glyphs::Pixels | Glyphs::Kitty | Glyphs::Sixel | Glyphs::Iterm2 => {
                self.images.cell_size
            }
        }
    }

    /// The size of the picture that fills `area`.
    pub fn pixels(&self, area: Rect) -> (u32, u32) {
        let (across, down) = self.pixels_per_cell();
        (u32::from(area.width) * across, u32::from(area.height) * down)
    }

    /// A pixel's width over its height.
    pub fn pixel_aspect(&self) -> f32 {
        let (across, down) = self.pixels_per_cell();
        if self.protocol().is_some() { 1.0 } else { self.cell_aspect * down as f32 / across as f32 }
    }

    pub fn next_colors(self) -> Self {
        Self { colors: Colors::ALL[(self.colors as usize + 1) % Colors::ALL.len()], ..self }
    }

    /// Switches between real pixels and half blocks.
    pub fn toggled_pixels(self) -> Self {
        Self {
            glyphs: if self.protocol().is_some() { Glyphs::Half } else { Glyphs::Pixels },
            ..self
        }
    }

    /// The next characters, skipping those that cannot be drawn.
    pub fn next_glyphs(self) -> Self {
        let mut later =
            Glyphs::CHARACTERS.into_iter().cycle().skip(self.drawn_glyphs() as usize + 1);
        Self {
            glyphs: later.find(|&glyphs| self.can_draw(glyphs)).unwrap_or(Glyphs::Ascii),
            ..self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cycling_visits_only_the_glyphs_that_can_be_drawn() {
        let tour = |mode: DisplayMode| {
            let looks = std::iter::successors(Some(mode), |mode| Some(mode.next_glyphs()));
            looks.take(4).map(|mode| mode.drawn_glyphs().name()).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(tour(DisplayMode::BEST), "half half-low quadrant sextant");
        assert_eq!(
            tour(DisplayMode { charset: Charset::Console, ..DisplayMode::BEST }),
            "half half-low ascii half"
        );
        assert_eq!(
            tour(DisplayMode { colors: Colors::None, ..DisplayMode::BEST }),
            "ascii quadrant sextant braille"
        );
        assert_eq!(tour(DisplayMode::PLAIN), "ascii ascii ascii ascii");
    }

    #[test]
    fn half_blocks_and_braille_have_square_pixels_and_quadrants_tall_ones() {
        let aspect = |glyphs| DisplayMode { glyphs, ..DisplayMode::BEST }.pixel_aspect();
        assert_eq!([Glyphs::Half, Glyphs::Braille, Glyphs::Quadrant].map(aspect), [1.0, 1.0, 0.5]);
    }
}
