//! Quadrants and braille: more pixels to a cell than it has colours. Pixels come in reading order, two to a row.

use super::{Painted, ramp};
use crate::term::palette::{Rgb, luma, threshold};

/// By which pixels are foreground, the first being the lowest bit.
const QUADRANTS: [char; 16] =
    [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];
/// Each pixel's bit in a braille character.
const DOTS: [u32; 8] = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
/// Dots show too little of their colour to be worth it for a smaller difference.
const LEAST_DOT_CONTRAST: u8 = 24;

/// The first pixel is always foreground, so the upper half block is used and never the lower.
pub fn quadrant(pixels: [Rgb; 4]) -> Painted {
    let upper = split(&pixels, 1);
    let lit = if upper & 1 == 1 { upper } else { !upper & 0b1111 };
    (if lit == 0b1111 { '▀' } else { QUADRANTS[lit] }, Some(means(&pixels, lit)))
}

/// The brighter pixels are the dots.
pub fn braille(pixels: [Rgb; 8]) -> Painted {
    let lit = split(&pixels, LEAST_DOT_CONTRAST);
    match means(&pixels, lit) {
        [dots, ground] if luma(dots) >= luma(ground) => (dotted(lit), Some([dots, ground])),
        [ground, dots] => (dotted(!lit), Some([dots, ground])),
    }
}

pub fn plain_quadrant(pixels: [Rgb; 4], corner: (u32, u32)) -> Painted {
    (QUADRANTS[dithered(&pixels, corner)], None)
}

pub fn plain_braille(pixels: [Rgb; 8], corner: (u32, u32)) -> Painted {
    let lit = dithered(&pixels, corner);
    (if lit == 0 { ' ' } else { dotted(lit) }, None)
}

fn dotted(lit: usize) -> char {
    let bits: u32 = (0..8).filter(|i| lit >> i & 1 == 1).map(|i| DOTS[i]).sum();
    char::from_u32(0x2800 + bits).unwrap_or(' ')
}

fn mask(pixels: &[Rgb], is_lit: impl Fn(usize, Rgb) -> bool) -> usize {
    pixels.iter().enumerate().map(|(i, &pixel)| usize::from(is_lit(i, pixel)) << i).sum()
}

/// The pixels in the upper half of the channel that varies most; none if it varies by less than `least`.
fn split(pixels: &[Rgb], least: u8) -> usize {
    let range = |channel: usize| {
        let (low, high) =
            pixels.iter().fold((255, 0), |(low, high), p| (p[channel].min(low), p[channel].max(high)));
        (high - low, low.midpoint(high), channel)
    };
    let (spread, middle, channel) = range(0).max(range(1)).max(range(2));
    if spread < least { 0 } else { mask(pixels, |_, pixel| pixel[channel] > middle) }
}

/// The mean colour of the lit pixels and of the rest. A side with no pixels takes the other's.
fn means(pixels: &[Rgb], lit: usize) -> [Rgb; 2] {
    let mean = |side: usize| {
        let members =
            || pixels.iter().enumerate().filter(|(i, _)| lit >> i & 1 == side).map(|(_, pixel)| pixel);
        let count = members().count();
        let sum = |channel: usize| members().map(|pixel| usize::from(pixel[channel])).sum::<usize>();
        (count > 0).then(|| [0, 1, 2].map(|channel| ((sum(channel) + count / 2) / count) as u8))
    };
    let (lit, rest) = (mean(1), mean(0));
    [lit.or(rest), rest.or(lit)].map(Option::unwrap_or_default)
}

/// A pixel far brighter than the darkest in its cell is always lit, which keeps thin lines whole.
fn dithered(pixels: &[Rgb], (left, top): (u32, u32)) -> usize {
    let darkest = pixels.iter().map(|&pixel| ramp::brightness(pixel)).fold(1.0, f32::min);
    mask(pixels, |i, pixel| {
        let brightness = ramp::brightness(pixel);
        let place = threshold(left as usize + i % 2, top as usize + i / 2);
        brightness * 16.0 > f32::from(place) || brightness - darkest > 0.3
    })
}
