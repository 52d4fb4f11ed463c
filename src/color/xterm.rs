//! xterm's palette of 256 colours, and the search for the entry that looks most like a colour.
//!
//! Entries 0 to 15 are the basic colours, 16 to 231 a 6x6x6 cube, and 232 to 255 are greys.

use std::sync::LazyLock;

use glam::Vec3;

use super::{Rgb, oklab};
use crate::observer::Observer;

/// xterm's defaults. A theme may change these, and so the search leaves them out.
const BASIC: [u32; 16] = [
    0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xe5e5e5, 0x7f7f7f,
    0xff0000, 0x00ff00, 0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff,
];

/// Each entry of the palette in Oklab.
pub static OKLAB: LazyLock<[Vec3; 256]> =
    LazyLock::new(|| std::array::from_fn(|index| oklab::from_srgb(rgb(index as u8))));

/// An entry of the palette was compared with the wanted colour.
#[derive(Clone, Copy, Debug)]
pub struct Event {
    pub index: u8,
    /// The distance between the two in Oklab.
    pub distance: f32,
}

/// The colour at an index of the palette.
pub fn rgb(index: u8) -> Rgb {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    match index {
        0..16 => [16, 8, 0].map(|shift| (BASIC[usize::from(index)] >> shift) as u8),
        16..232 => [36, 6, 1].map(|place| level((index - 16) / place % 6)),
        232.. => [8 + 10 * (index - 232); 3],
    }
}

/// The Rec. 709 luma, which approximates how bright a colour looks.
pub fn luma([r, g, b]: Rgb) -> u8 {
    ((54 * u32::from(r) + 183 * u32::from(g) + 19 * u32::from(b)) >> 8) as u8
}

/// The corners of the colour's box in the 6x6x6 cube, and the four greys nearest its luma.
pub fn neighbours(color: Rgb) -> [u8; 12] {
    let [r, g, b] = color.map(|channel| (channel.saturating_sub(55) / 40).min(4));
    let grey = (luma(color).saturating_sub(18) / 10).min(20);
    std::array::from_fn(|i| match i as u8 {
        corner @ 0..8 => {
            16 + 36 * (r + (corner & 1)) + 6 * (g + (corner >> 1 & 1)) + b + (corner >> 2)
        }
        other => 232 + grey + (other - 8),
    })
}

/// The one of a colour's [`neighbours`] that is nearest to it in Oklab.
pub fn nearest(color: Rgb, observer: &mut impl Observer<Event>) -> u8 {
    let wanted = oklab::from_srgb(color);
    let mut best = 0;
    let mut least = f32::INFINITY;
    for index in neighbours(color) {
        let squared = OKLAB[usize::from(index)].distance_squared(wanted);
        observer.see(|| Event { index, distance: squared.sqrt() });
        if squared < least {
            best = index;
            least = squared;
        }
    }
    best
}
