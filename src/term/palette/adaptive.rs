//! A palette chosen for a picture, for GIF and sixel. It comes from median-cut quantization
//! (Heckbert), here split at the mean, and pixels are mapped to it by ordered dithering.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU32, Ordering};

use glam::{IVec3, Vec3};

use super::{CACHE_SLOTS, cache_slot};

/// About this many pixels of a picture are looked at to choose its palette.
const HISTOGRAM_SAMPLES: usize = 8_000;
/// About this many are looked at to see whether a palette suits a picture.
const ERROR_SAMPLES: usize = 500;

type Color = [u8; 4];
/// Colours, each with the number of its pixels.
type WeightedColors = Vec<(Vec3, f32)>;

#[derive(Debug)]
pub struct Palette {
    colors: Vec<Color>,
    /// The two palette entries to dither between, for each colour at six bits a channel. It is
    /// filled on first use, and zero marks an empty slot.
    pair_cache: Vec<AtomicU32>,
    /// The mean squared error on the picture that it was chosen for.
    error: f32,
}

impl Palette {
    /// A palette of at most `size` colours for a picture.
    pub fn of_pixels(pixels: &[Color], size: usize) -> Self {
        let mut histogram = BTreeMap::new();
        sample(pixels, HISTOGRAM_SAMPLES)
            .for_each(|pixel| *histogram.entry(pixel).or_default() += 1);
        let palette = Self::of(&histogram, size);
        Self { error: palette.error_on(pixels), ..palette }
    }

    /// Splits the box of colours that has the most squared error, until there are enough boxes.
    /// Each box gives its mean.
    pub fn of(histogram: &BTreeMap<Color, u32>, size: usize) -> Self {
        // The commonest colour is the background, and is kept as it is.
        let commonest =
            histogram.iter().max_by_key(|(_, count)| **count).map_or([0, 0, 0, 255], |(c, _)| *c);
        let others = histogram.iter().filter(|(color, _)| **color != commonest);
        let scored = |colors: WeightedColors| (squared_error(&colors), colors);
        let mut boxes =
            vec![scored(others.map(|(&color, &count)| (channels(color), count as f32)).collect())];
        while boxes.len() < size - 1 {
            boxes.sort_by(|a, b| a.0.element_sum().total_cmp(&b.0.element_sum()));
            let Some((squared_error, colors)) =
                boxes.pop_if(|(squared_error, _)| squared_error.element_sum() > 0.25)
            else {
                break;
            };
            let axis = squared_error.max_position();
            let centre = mean(&colors);
            let (low, high) =
                colors.into_iter().partition(|(color, _)| color[axis] <= centre[axis]);
            boxes.extend([scored(low), scored(high)]);
        }
        let means =
            boxes.iter().filter(|(_, colors)| !colors.is_empty()).map(|(_, colors)| mean(colors));
        let rounded =
            means.map(|mean| mean.extend(255.0).round().to_array().map(|channel| channel as u8));
        Self {
            colors: std::iter::once(commonest).chain(rounded).collect(),
            pair_cache: (0..CACHE_SLOTS).map(|_| AtomicU32::new(0)).collect(),
            error: 0.0,
        }
    }

    pub fn colors(&self) -> &[Color] {
        &self.colors
    }

    /// Whether it shows these pixels nearly as well as those that it was chosen for.
    pub fn suits(&self, pixels: &[Color]) -> bool {
        self.error_on(pixels) <= 1.5 * self.error + 2.0
    }

    fn error_on(&self, pixels: &[Color]) -> f32 {
        let error = |pixel| {
            let nearer = self.colors[usize::from(self.dithered(pixel, 8))];
            channels(nearer).distance_squared(channels(pixel))
        };
        let errors: Vec<_> = sample(pixels, ERROR_SAMPLES).map(error).collect();
        errors.iter().sum::<f32>() / errors.len().max(1) as f32
    }

    /// The index of one of the two palette colours that `color` lies between, chosen by the pixel's
    /// dither threshold.
    #[inline]
    pub fn dithered(&self, color: Color, threshold: u8) -> u8 {
        if color == self.colors[0] {
            return 0;
        }
        let pair = self.pair(color);
        let whole = |[r, g, b, _]: Color| IVec3::new(r.into(), g.into(), b.into());
        let first = whole(self.colors[usize::from(pair[0])]);
        let span = whole(self.colors[usize::from(pair[1])]) - first;
        // The threshold stands for the middle of one sixteenth of the span.
        let along = 32 * (whole(color) - first).dot(span);
        pair[usize::from(along > (2 * i32::from(threshold) + 1) * span.length_squared())]
    }

    #[inline]
    fn pair(&self, color: Color) -> [u8; 2] {
        let [r, g, b, _] = color;
        let slot = &self.pair_cache[cache_slot([r, g, b])];
        if slot.load(Ordering::Relaxed) == 0 {
            self.fill_slot(slot, color);
        }
        let [first, second, ..] = slot.load(Ordering::Relaxed).to_le_bytes();
        [first, second]
    }

    #[cold]
    fn fill_slot(&self, slot: &AtomicU32, color: Color) {
        // The middle of the slot's colours is used, so that threads agree on the result.
        let middle = channels(color.map(|channel| channel & !3)) + 1.5;
        let [first, second] = pair_around(middle, &self.colors);
        slot.store(u32::from_le_bytes([first, second, 1, 0]), Ordering::Relaxed);
    }
}

/// About `count` pixels from all over a picture. The odd step keeps them off any one column.
fn sample(pixels: &[Color], count: usize) -> impl Iterator<Item = Color> {
    pixels.iter().copied().step_by((pixels.len() / count) | 1)
}

/// The nearest colour, and the one that best makes up for its error, in the palette's order.
fn pair_around(target: Vec3, colors: &[Color]) -> [u8; 2] {
    let nearest = |to: Vec3| {
        (0..colors.len())
            .min_by_key(|&i| channels(colors[i]).distance_squared(to) as u32)
            .unwrap_or(0)
    };
    let first = nearest(target);
    let second = nearest(target + 2.0 * (target - channels(colors[first])));
    [first.min(second) as u8, first.max(second) as u8]
}

/// Red, green and blue as a point, so that colours have distances.
fn channels([r, g, b, _]: Color) -> Vec3 {
    Vec3::from([r, g, b].map(f32::from))
}

fn mean(colors: &WeightedColors) -> Vec3 {
    let total: f32 = colors.iter().map(|(_, count)| count).sum();
    colors.iter().map(|&(color, count)| color * count).sum::<Vec3>() / total.max(1.0)
}

/// The squared error of each channel if all these colours became their mean.
fn squared_error(colors: &WeightedColors) -> Vec3 {
    let mean = mean(colors);
    colors.iter().map(|&(color, count)| (color - mean) * (color - mean) * count).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(palette: &Palette, color: Color, threshold: u8) -> Color {
        palette.colors[usize::from(palette.dithered(color, threshold))]
    }

    #[test]
    fn a_palette_stops_suiting_when_new_colours_appear() {
        let reds: Vec<Color> = (0..=255).map(|red| [red, 0, 0, 255]).collect();
        let palette = Palette::of_pixels(&reds, 16);
        assert!(palette.colors.len() <= 16 && palette.suits(&reds));
        assert!(!palette.suits(&[[0, 200, 0, 255]]));
    }

    #[test]
    fn a_few_colours_are_kept_and_many_come_close() {
        let few =
            BTreeMap::from([([15, 15, 26, 255], 90), ([200, 0, 0, 255], 5), ([0, 9, 250, 255], 1)]);
        let palette = Palette::of(&few, 256);
        assert!(
            few.keys()
                .all(|&color| (0..16).all(|threshold| shown(&palette, color, threshold) == color))
        );

        let shades =
            (0..=255).flat_map(|v| [[v, v / 2, 0, 255], [0, v, v, 255], [v, 0, v / 3, 255]]);
        let many: BTreeMap<_, _> = shades.map(|color| (color, 1)).collect();
        let palette = Palette::of(&many, 256);
        assert!(palette.colors.len() <= 256);
        for &color in many.keys() {
            let blend: Vec3 =
                (0..16).map(|threshold| channels(shown(&palette, color, threshold)) / 16.0).sum();
            assert!(blend.distance(channels(color)) < 6.0, "{blend} for {color:?}");
        }
    }
}
