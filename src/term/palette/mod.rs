//! True colour reduced to 256 or 16 colours.
//!
//! Distances are measured in Oklab. Pixels get ordered dithering with a 4x4 Bayer matrix that is
//! fixed to the screen, so a pixel changes only when its own colour does and nothing shimmers.

#[cfg(feature = "cli")]
pub mod adaptive;
pub mod basic;
pub mod indexed;

use std::sync::atomic::{AtomicU32, Ordering};

pub use crate::color::Rgb;
pub use crate::color::xterm::{luma, rgb};

const BAYER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];

/// A pixel's threshold in the Bayer matrix, from 0 to 15.
pub fn threshold(x: usize, y: usize) -> u8 {
    BAYER[y % 4][x % 4]
}

const CACHE_SLOTS: usize = 1 << 18;

/// A colour's index in a cache that tells six bits of each channel apart.
#[inline]
fn cache_slot(color: Rgb) -> usize {
    color.iter().fold(0, |slot, channel| slot << 6 | usize::from(channel >> 2))
}

/// Caches a slow search for each colour of six bits a channel. Zero marks an empty slot, so a
/// result must never be all zeros.
struct ColorCache([AtomicU32; CACHE_SLOTS]);

impl ColorCache {
    const fn new() -> Self {
        Self([const { AtomicU32::new(0) }; CACHE_SLOTS])
    }

    fn get(&self, color: Rgb, search: fn(Rgb) -> [u8; 4]) -> [u8; 4] {
        let slot = &self.0[cache_slot(color)];
        if slot.load(Ordering::Relaxed) == 0 {
            // Search for the middle of the slot's range of colours, but keep black exact.
            let found = search(color.map(|channel| if channel < 4 { 0 } else { channel & !3 | 2 }));
            slot.store(u32::from_le_bytes(found), Ordering::Relaxed);
        }
        slot.load(Ordering::Relaxed).to_le_bytes()
    }
}
