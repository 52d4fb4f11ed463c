//! True colour reduced to 256 or 16 colours.
//!
//! Nearness is measured in Oklab, where equal distances look about equal. Pixels are dithered against a pattern that
//! is fixed to the screen, so a pixel changes only when its own colour does, and nothing shimmers in motion.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicU32, Ordering};

use glam::{Mat3, Vec3};

pub type Rgb = [u8; 3];

/// xterm's defaults. A theme may change these, and so the 256-colour palette leaves them out.
const BASIC: [u32; 16] = [
    0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xe5e5e5, 0x7f7f7f, 0xff0000,
    0x00ff00, 0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff,
];
const BAYER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
/// The share of the squared distance between two colours that counts as error when they are dithered together.
const GRAIN_COST: f32 = 0.12;
/// A smaller gain in squared distance is hard to see, and not worth the bytes of a pattern.
const LEAST_GAIN: f32 = 0.0004;

static OKLAB: LazyLock<[Vec3; 256]> = LazyLock::new(|| std::array::from_fn(|index| oklab(rgb(index as u8))));

/// A pixel's place in the dither pattern, from 0 to 15.
pub fn threshold(x: usize, y: usize) -> u8 {
    BAYER[y % 4][x % 4]
}

/// The colour of one of the 256.
pub fn rgb(index: u8) -> Rgb {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    match index {
        0..16 => [16, 8, 0].map(|shift| (BASIC[usize::from(index)] >> shift) as u8),
        16..232 => [36, 6, 1].map(|place| level((index - 16) / place % 6)),
        232.. => [8 + 10 * (index - 232); 3],
    }
}

/// The nearest of the first `count` colours.
pub fn nearest_basic(color: Rgb, count: u8) -> u8 {
    // With so few to choose from, keeping the hue matters more than keeping the lightness.
    let wanted = oklab(color) * Vec3::new(1.0, 1.8, 1.8);
    let distance = |&index: &u8| OKLAB[usize::from(index)].distance_squared(wanted).to_bits();
    (0..count).min_by_key(distance).unwrap_or(0)
}

/// One of the eight colours that may be backgrounds too. They are the corners of the colour cube.
pub fn dithered_basic(color: Rgb, threshold: u8) -> u8 {
    // Dots mix as light does, so a dim channel needs fewer of them than its value suggests.
    static DOTS: LazyLock<[u8; 256]> = LazyLock::new(|| {
        std::array::from_fn(|value| (((value as f32 - 24.0).max(0.0) / 200.0).powf(1.3) * 16.0).round() as u8)
    });
    let [r, g, b] = color.map(|channel| u8::from(DOTS[usize::from(channel)] > threshold));
    r | g << 1 | b << 2
}

pub fn nearest_indexed(color: Rgb) -> u8 {
    Mix::of(color).nearest
}

pub fn dithered_indexed(color: Rgb, threshold: u8) -> u8 {
    let mix = Mix::of(color);
    mix.pair[usize::from(mix.sixteenths > threshold)]
}

/// Two of the 256 colours that together look like a wanted one.
#[derive(Clone, Copy)]
struct Mix {
    nearest: u8,
    pair: [u8; 2],
    /// How much of the second.
    sixteenths: u8,
}

impl Mix {
    /// Remembers each mix for six bits a channel. Zero marks one that is not worked out yet.
    fn of(color: Rgb) -> Self {
        static KNOWN: [AtomicU32; 1 << 18] = [const { AtomicU32::new(0) }; 1 << 18];
        let slot = &KNOWN[color.iter().fold(0, |key, channel| key << 6 | usize::from(channel >> 2))];
        if slot.load(Ordering::Relaxed) == 0 {
            let Self { nearest, pair, sixteenths } =
                Self::search(color.map(|channel| channel & !3 | channel >> 6));
            slot.store(u32::from_le_bytes([nearest, pair[0], pair[1], sixteenths]), Ordering::Relaxed);
        }
        let [nearest, first, second, sixteenths] = slot.load(Ordering::Relaxed).to_le_bytes();
        Self { nearest, pair: [first, second], sixteenths }
    }

    /// Tries every pair of neighbours. The darker comes first, so that close colours get like patterns.
    fn search(color: Rgb) -> Self {
        let (wanted, neighbours) = (oklab(color), neighbours(color));
        let place = |index: u8| OKLAB[usize::from(index)];
        let distance = |index: u8| place(index).distance_squared(wanted);
        let nearest = neighbours.into_iter().min_by_key(|&index| distance(index).to_bits()).unwrap_or(16);
        let mut best = (distance(nearest) - LEAST_GAIN, Self { nearest, pair: [nearest; 2], sixteenths: 0 });
        for pair in neighbours.into_iter().flat_map(|first| neighbours.map(|second| [first, second])) {
            let (start, span) = (place(pair[0]), place(pair[1]) - place(pair[0]));
            if span.x <= 0.0 {
                continue;
            }
            let share = ((wanted - start).dot(span) / span.length_squared()).clamp(0.0, 1.0);
            let grain = span.length_squared() * (share * (1.0 - share)).max(0.1);
            let error = (start + span * share).distance_squared(wanted) + GRAIN_COST * grain;
            if error < best.0 {
                best = (error, Self { nearest, pair, sixteenths: (share * 16.0).round() as u8 });
            }
        }
        best.1
    }
}

/// The corners of the colour's box in the 6x6x6 cube, and the four greys about its brightness.
fn neighbours(color: Rgb) -> [u8; 12] {
    let [r, g, b] = color.map(|channel| (channel.saturating_sub(55) / 40).min(4));
    let grey = (luma(color).saturating_sub(18) / 10).min(20);
    std::array::from_fn(|i| match i as u8 {
        corner @ 0..8 => 16 + 36 * (r + (corner & 1)) + 6 * (g + (corner >> 1 & 1)) + b + (corner >> 2),
        later => 232 + grey + (later - 8),
    })
}

/// How bright a colour looks.
pub fn luma([r, g, b]: Rgb) -> u8 {
    ((54 * u32::from(r) + 183 * u32::from(g) + 19 * u32::from(b)) >> 8) as u8
}

/// Björn Ottosson's Oklab: lightness, green to red, and blue to yellow.
fn oklab(color: Rgb) -> Vec3 {
    const CONES_FROM_LINEAR: Mat3 = Mat3::from_cols_array(&[
        0.412_221, 0.211_903, 0.088_302, 0.536_333, 0.680_700, 0.281_719, 0.051_446, 0.107_397, 0.629_979,
    ]);
    const LAB_FROM_CONES: Mat3 = Mat3::from_cols_array(&[
        0.210_454, 1.977_998, 0.025_904, 0.793_618, -2.428_592, 0.782_772, -0.004_072, 0.450_594, -0.808_676,
    ]);
    let linear = color.map(|channel| match f32::from(channel) / 255.0 {
        dark @ ..0.04045 => dark / 12.92,
        value => ((value + 0.055) / 1.055).powf(2.4),
    });
    LAB_FROM_CONES * (CONES_FROM_LINEAR * Vec3::from(linear)).map(f32::cbrt)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cube_s_own_colours_are_kept() {
        for index in 16..232 {
            assert_eq!(nearest_indexed(rgb(index)), index);
        }
    }

    #[test]
    fn dithering_comes_closer_on_average_than_the_nearest_colour() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut plain, mut dithered) = (0.0, 0.0);
        for _ in 0..500 {
            let color = [rng.u8(..), rng.u8(..), rng.u8(..)];
            let blend: Vec3 = (0..16).map(|place| oklab(rgb(dithered_indexed(color, place))) / 16.0).sum();
            dithered += blend.distance(oklab(color));
            plain += oklab(rgb(nearest_indexed(color))).distance(oklab(color));
        }
        assert!(dithered < 0.6 * plain, "{dithered} against {plain}");
    }

    #[test]
    fn the_usual_background_stays_flat() {
        let background = [15, 15, 26];
        assert!((0..16).all(|place| dithered_indexed(background, place) == nearest_indexed(background)));
        assert!((0..16).all(|place| dithered_basic(background, place) == 0));
    }

    #[test]
    fn pale_text_keeps_its_hue_in_sixteen_colours() {
        let hues =
            [[255, 122, 133], [143, 220, 122], [208, 213, 232]].map(|color| nearest_basic(color, 16) % 8);
        assert_eq!(hues, [1, 2, 7]);
    }
}
