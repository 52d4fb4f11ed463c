//! What may be left out while the picture moves: a colour is reused when it is close to the one that is wanted.

use super::pen::Pen;
use crate::term::reduce::{Cell, Ink, Role};

/// How far each channel of a pixel may be off, out of 255.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tolerance(pub u8);

impl Tolerance {
    pub const EXACT: Self = Self(0);
    /// Too little to see in motion.
    pub const FINE: Self = Self(4);
    /// For an even stretch such as the background, where anything more would show as streaks and trails.
    pub(super) const EVEN: Self = Self(2);
    /// For the colour of text, whose styles must stay apart.
    const TEXT: Self = Self(16);

    fn allows(self, one: Ink, other: Ink) -> bool {
        let close =
            |(a, b): ([u8; 3], [u8; 3])| (0..3).all(|channel| a[channel].abs_diff(b[channel]) <= self.0);
        match (one, other) {
            (Ink::Rgb(a), Ink::Rgb(b)) => close((a, b)),
            (Ink::Indexed(a), Ink::Indexed(b)) if a != b && self != Self::EXACT => {
                one.rgb().zip(other.rgb()).is_some_and(close)
            }
            _ => one == other,
        }
    }

    /// Whether `shown` may stay where `wanted` should be.
    pub(super) fn accepts(self, shown: &Cell, wanted: &Cell) -> bool {
        match (shown.role, wanted.role) {
            (Role::Pixels, Role::Pixels) => {
                let flat = shown.is_blank() || wanted.is_blank();
                (flat || shown.glyph == wanted.glyph)
                    && self.allows(shown.fg, wanted.fg)
                    && self.allows(shown.bg, wanted.bg)
            }
            _ if shown.is_blank() && wanted.is_blank() => shown.bg == wanted.bg,
            _ => {
                Cell { fg: wanted.fg, ..*shown } == *wanted
                    && self.min(Self::TEXT).allows(shown.fg, wanted.fg)
            }
        }
    }

    /// The acceptable cell that takes the fewest bytes to write with `pen`.
    pub(super) fn cheapest(self, wanted: &Cell, pen: &Pen) -> Cell {
        let reuse = |limit: Self, held, ink| if limit.allows(held, ink) { held } else { ink };
        if wanted.role != Role::Pixels {
            return Cell { fg: reuse(self.min(Self::TEXT), pen.fg, wanted.fg), ..*wanted };
        }
        let covers = |ink| self.allows(ink, wanted.fg) && self.allows(ink, wanted.bg);
        let flat = |ink| Cell { fg: ink, bg: ink, ..*wanted };
        let reused =
            Cell { fg: reuse(self, pen.fg, wanted.fg), bg: reuse(self, pen.bg, wanted.bg), ..*wanted };
        let between = match (wanted.fg, wanted.bg) {
            (Ink::Rgb(a), Ink::Rgb(b)) => Ink::Rgb([0, 1, 2].map(|channel| a[channel].midpoint(b[channel]))),
            _ => wanted.bg,
        };
        if covers(pen.bg) {
            flat(pen.bg)
        } else if (wanted.is_blank() || (reused.fg, reused.bg) != (pen.fg, pen.bg)) && covers(between) {
            flat(between)
        } else {
            reused
        }
    }
}
