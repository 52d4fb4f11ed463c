//! Brightness as ASCII: the brighter the cell, the more ink.
//!
//! The scale is fixed, so that a heatmap agrees with its legend and a picture does not flicker as it turns.

use super::Painted;
use crate::term::palette::{Rgb, luma};

const RAMP: &[u8] = b".,:;!=+*#%$@";
/// For a cell that an outline crosses, with only its upper or its lower pixel lit.
const UPPER: &[u8] = b"`'\"";
const LOWER: &[u8] = b".,_";
/// Anything darker is background, and stays blank.
const DARKEST: u32 = 30;
const BRIGHTEST: u32 = 235;

/// From 0, for the background, to 1. The strongest channel counts too, or pure red and blue would hardly show.
pub fn brightness(color: Rgb) -> f32 {
    let strongest = color.into_iter().max().unwrap_or(0);
    let value = (2 * u32::from(luma(color)) + u32::from(strongest)) / 3;
    (value.saturating_sub(DARKEST) as f32 / (BRIGHTEST - DARKEST) as f32).min(1.0)
}

pub fn glyph(top: Rgb, bottom: Rgb) -> char {
    let pick =
        |ramp: &[u8], level: f32| ramp[((level * ramp.len() as f32) as usize).min(ramp.len() - 1)].into();
    match (brightness(top), brightness(bottom)) {
        (0.0, 0.0) => ' ',
        (top, 0.0) => pick(UPPER, top),
        (0.0, bottom) => pick(LOWER, bottom),
        (top, bottom) => pick(RAMP, f32::midpoint(top, bottom)),
    }
}

/// The glyph already carries the brightness, so its colour is lifted most of the way to full.
pub fn colored(top: Rgb, bottom: Rgb) -> Painted {
    let color = if luma(top) > luma(bottom) { top } else { bottom };
    let strongest = u32::from(color.into_iter().max().unwrap_or(0)).max(1);
    let lifted = color.map(|channel| (u32::from(channel) * (153 + strongest * 2 / 5) / strongest) as u8);
    (glyph(top, bottom), Some([lifted, [0; 3]]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn greys_climb_the_whole_ramp_from_a_blank_background() {
        let mut glyphs: Vec<_> = (0..=255).map(|grey| glyph([grey; 3], [grey; 3])).collect();
        glyphs.dedup();
        assert_eq!(String::from_iter(glyphs), " .,:;!=+*#%$@");
        assert_eq!(glyph([15, 15, 26], [15, 15, 26]), ' ');
    }
}
