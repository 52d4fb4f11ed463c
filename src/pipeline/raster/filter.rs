//! Texture filtering: one colour for a pixel that may cover part of a texel, or many texels.
//!
//! `nearest` takes one texel and `bilinear` blends the four around the point. `trilinear` does that
//! in the two mipmaps whose texels are closest to the pixel's size, and blends the two results.

use crate::observer::Observer;
use crate::pipeline::simd::{FloatLanes, IntLanes, MaskLanes, compiled_for, srgb};
use crate::scene::settings::Filter;
use crate::scene::{Level, Sampler, Texture, TextureMap, Wrap};

/// A point in a texture, and the size of a pixel there.
#[derive(Clone, Copy, Debug)]
pub struct TexCoords<F = f32> {
    pub uv: [F; 2],
    /// The changes in `uv` over one pixel to the right and one down. Only the trilinear filter
    /// reads them.
    pub derivatives: [[F; 2]; 2],
}

/// A texture, and how it is to be read.
#[derive(Clone, Copy, Debug)]
pub struct TextureView<'a> {
    pub texture: &'a Texture,
    pub sampler: Sampler,
    pub filter: Filter,
    /// The level of detail is at least this. With derivatives of zero, it is exactly this.
    pub least_detail: f32,
    /// The texels are sRGB colours, which are decoded to linear light before they are averaged.
    pub decodes: bool,
}

/// Channels run from 0 to 255, also when they are decoded.
#[derive(Clone, Copy, Debug)]
pub enum Event<F: FloatLanes = f32, const N: usize = 3> {
    Wrapped([F; 2]),
    /// A pixel's longer side spans `texels` texels of level 0.
    Detail {
        texels: F,
        level: F,
    },
    /// The texels that follow come from this level.
    Level(usize),
    Nearest {
        column: F::Int,
        row: F::Int,
        texel: [F; N],
    },
    Bilinear(Bilinear<F, N>),
}

/// The four texels around a point, and their blend.
#[derive(Clone, Copy, Debug)]
pub struct Bilinear<F: FloatLanes = f32, const N: usize = 3> {
    pub columns: [F::Int; 2],
    pub rows: [F::Int; 2],
    /// The weights of the second column and of the second row.
    pub fractions: [F; 2],
    /// By row, and then by column.
    pub texels: [[[F; N]; 2]; 2],
    /// Each row's two texels, blended.
    pub along_rows: [[F; N]; 2],
    pub result: [F; N],
}

impl<'a> TextureView<'a> {
    #[inline(always)]
    pub fn of_map(map: &'a TextureMap, filter: Filter, decodes: bool) -> Self {
        Self { texture: map, sampler: map.sampler, filter, least_detail: 0.0, decodes }
    }

    /// A mipmap, averaged in the space in which it is read.
    #[inline(always)]
    pub fn level(&self, index: usize) -> &'a Level {
        if self.decodes { self.texture.color_level(index) } else { self.texture.level(index) }
    }

    /// The first `N` of red, green, blue and alpha, each from 0 to 1.
    #[inline(always)]
    pub fn sample<F: FloatLanes, const N: usize>(
        &self,
        at: &TexCoords<F>,
        observer: &mut impl Observer<Event<F, N>>,
    ) -> [F; N] {
        let uv = [wrap(at.uv[0], self.sampler.wrap[0]), wrap(at.uv[1], self.sampler.wrap[1])];
        observer.see(|| Event::Wrapped(uv));
        let mut channels = match self.filter {
            Filter::Nearest | Filter::Bilinear => self.read_level(0, &uv, observer),
            Filter::Trilinear => {
                let detail = self.level_of_detail(&at.derivatives, observer);
                self.trilinear(&uv, detail, observer)
            }
        };
        for channel in &mut channels {
            *channel = *channel * (1.0 / 255.0);
        }
        channels
    }

    /// The base-2 logarithm of how many texels a pixel spans, limited to the levels that exist.
    #[inline(always)]
    fn level_of_detail<F: FloatLanes, const N: usize>(
        &self,
        derivatives: &[[F; 2]; 2],
        observer: &mut impl Observer<Event<F, N>>,
    ) -> F {
        let full_size = self.texture.level(0);
        let mut longest_squared = F::from(0.0);
        for &[du, dv] in derivatives {
            let x = du * full_size.width as f32;
            let y = dv * full_size.height as f32;
            longest_squared = (x * x + y * y).max(longest_squared);
        }
        // Read as an integer, a float's bits approximate its logarithm: exactly at powers of two,
        // and linearly between them.
        let logarithm = longest_squared.to_bits().to_float() * (1.0 / (1 << 23) as f32) - 127.0;
        let level = (logarithm * 0.5).max(self.least_detail).min(self.texture.last_level() as f32);
        observer.see(|| Event::Detail { texels: longest_squared.sqrt(), level });
        level
    }

    /// Lanes may need different levels. Each level is read once, for all the lanes that need it.
    #[inline(always)]
    fn trilinear<F: FloatLanes, const N: usize>(
        &self,
        uv: &[F; 2],
        detail: F,
        observer: &mut impl Observer<Event<F, N>>,
    ) -> [F; N] {
        let finer = detail.truncate();
        let fraction = detail - finer.to_float();
        let levels = [finer, finer.select(fraction.gt(0.0), finer + 1)];
        let mut unread = [F::Mask::from(true); 2];
        let mut colors = [[F::from(0.0); N]; 2];
        while let Some(level) = finer.first_where(unread[0]).or(levels[1].first_where(unread[1])) {
            let filtered = self.read_level(level as usize, uv, observer);
            for ((levels, unread), color) in levels.iter().zip(&mut unread).zip(&mut colors) {
                let lanes = levels.equals(level);
                *unread = *unread & !lanes;
                for (channel, &filtered) in color.iter_mut().zip(&filtered) {
                    *channel = channel.select(lanes, filtered);
                }
            }
        }
        mix(colors[0], colors[1], fraction)
    }

    fn read_level<F: FloatLanes, const N: usize>(
        &self,
        index: usize,
        uv: &[F; 2],
        observer: &mut impl Observer<Event<F, N>>,
    ) -> [F; N] {
        compiled_for!(F, {
            let level = self.level(index);
            observer.see(|| Event::Level(index));
            if self.filter == Filter::Nearest || self.sampler.nearest && index == 0 {
                self.nearest(level, uv, observer)
            } else {
                self.bilinear(level, uv, observer)
            }
        })
    }

    #[inline(always)]
    fn nearest<F: FloatLanes, const N: usize>(
        &self,
        level: &Level,
        [u, v]: &[F; 2],
        observer: &mut impl Observer<Event<F, N>>,
    ) -> [F; N] {
        let width = level.width as i32;
        let height = level.height as i32;
        let column = (*u * width as f32).truncate().min(width - 1);
        let row = (*v * height as f32).truncate().min(height - 1);
        let texel = self.channels((row * width + column).gather(&level.texels));
        observer.see(|| Event::Nearest { column, row, texel });
        texel
    }

    #[inline(always)]
    fn bilinear<F: FloatLanes, const N: usize>(
        &self,
        level: &Level,
        [u, v]: &[F; 2],
        observer: &mut impl Observer<Event<F, N>>,
    ) -> [F; N] {
        let width = level.width as i32;
        let (columns, across) = texels_around(*u, width, self.sampler.wrap[0]);
        let (rows, up) = texels_around(*v, level.height as i32, self.sampler.wrap[1]);
        let below = self.fetch_two(level, rows[0] * width, columns);
        let above = self.fetch_two(level, rows[1] * width, columns);
        let along_rows = [mix(below[0], below[1], across), mix(above[0], above[1], across)];
        let result = mix(along_rows[0], along_rows[1], up);
        observer.see(|| {
            let fractions = [across, up];
            let texels = [below, above];
            Event::Bilinear(Bilinear { columns, rows, fractions, texels, along_rows, result })
        });
        result
    }

    /// Two texels of the row that begins at `start`. Except at an edge of the texture they are next
    /// to each other in memory, and one load reads both.
    #[inline(always)]
    fn fetch_two<F: FloatLanes, const N: usize>(
        &self,
        level: &Level,
        start: F::Int,
        [left, right]: [F::Int; 2],
    ) -> [[F; N]; 2] {
        let is_at_edge = !(right - left).equals(1);
        let [left, right] = if is_at_edge.any() {
            [(start + left).gather(&level.texels), (start + right).gather(&level.texels)]
        } else {
            (start + left).gather_adjacent(&level.texels)
        };
        [self.channels(left), self.channels(right)]
    }

    /// The channels of a texel, each from 0 to 255.
    #[inline(always)]
    fn channels<F: FloatLanes, const N: usize>(&self, packed: F::Int) -> [F; N] {
        let mut channels = [F::from(0.0); N];
        for (byte, channel) in channels.iter_mut().enumerate() {
            *channel = (packed >> (8 * byte as i32) & 255).to_float();
        }
        if self.decodes {
            for channel in channels.iter_mut().take(3) {
                *channel = srgb::decode(*channel * (1.0 / 255.0)) * 255.0;
            }
        }
        channels
    }
}

/// Brings a coordinate into the range from 0 to 1. NaN becomes 0.
#[inline(always)]
fn wrap<F: FloatLanes>(coordinate: F, mode: Wrap) -> F {
    match mode {
        Wrap::Repeat => (coordinate - coordinate.floor()).max(0.0),
        Wrap::Clamp => coordinate.max(0.0).min(1.0),
        Wrap::Mirror => {
            let nearest_even = (coordinate * 0.5 + 0.5).floor() * 2.0;
            (coordinate - nearest_even).abs().max(0.0).min(1.0)
        }
    }
}

/// The two texels whose centres lie on either side of a coordinate, and the second one's weight.
/// At an edge of a repeating texture, one of them comes from the opposite edge.
#[inline(always)]
fn texels_around<F: FloatLanes>(coordinate: F, size: i32, mode: Wrap) -> ([F::Int; 2], F) {
    let position = coordinate * size as f32 - 0.5;
    let floor = position.floor();
    let index = floor.truncate();
    let [before_first, after_last] =
        if mode == Wrap::Repeat { [size - 1, 0] } else { [0, size - 1] };
    let first = index.select(index.lt(0), before_first);
    let second = (index + 1).select(index.equals(size - 1), after_last);
    ([first, second], position - floor)
}

#[inline(always)]
fn mix<F: FloatLanes, const N: usize>(mut from: [F; N], to: [F; N], t: F) -> [F; N] {
    for (from, &to) in from.iter_mut().zip(&to) {
        *from = from.mix(to, t);
    }
    from
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Samples a black texel and a white one at `u`, with pixels that are `step` wide.
    fn red(change: impl Fn(&mut TextureView), u: f32, step: f32) -> f32 {
        let black_then_white = Level { width: 2, height: 1, texels: vec![[0; 4], [255; 4]] };
        let texture = &Texture::new(black_then_white, None);
        let sampler = Sampler::default();
        let filter = Filter::Trilinear;
        let mut view = TextureView { texture, sampler, filter, least_detail: 0.0, decodes: false };
        change(&mut view);
        let at = TexCoords { uv: [u, 0.5], derivatives: [[step, 0.0], [0.0, 0.0]] };
        let [red] = view.sample(&at, &mut ());
        red
    }

    #[test]
    fn bilinear_blends_between_centres_and_across_the_seam() {
        let with = |filter, u| red(|view| view.filter = filter, u, 0.0);
        assert_eq!(
            [0.25, 0.5, 0.75, 1.0, -0.25].map(|u| with(Filter::Bilinear, u)),
            [0.0, 0.5, 1.0, 0.5, 1.0]
        );
        assert_eq!([0.49, 0.51, f32::NAN].map(|u| with(Filter::Nearest, u)), [0.0, 1.0, 0.0]);
    }

    #[test]
    fn only_trilinear_fades_to_the_average_in_the_distance() {
        assert_eq!(red(|view| view.filter = Filter::Bilinear, 0.25, 9.0), 0.0);
        assert_eq!(red(|_| {}, 0.25, 0.1), 0.0);
        assert!((red(|_| {}, 0.25, 9.0) - 0.5).abs() < 0.01);
        assert!((red(|view| view.least_detail = 0.5, 0.25, 0.0) - 0.25).abs() < 0.01);
    }

    #[test]
    fn clamping_and_mirroring_have_no_seam() {
        let row = |mode| {
            [-0.75, 0.0, 1.0, 1.25, 1.75].map(|u| red(|view| view.sampler.wrap[0] = mode, u, 0.0))
        };
        assert_eq!(row(Wrap::Clamp), [0.0, 0.0, 1.0, 1.0, 1.0]);
        assert_eq!(row(Wrap::Mirror), [1.0, 0.0, 1.0, 1.0, 0.0]);
    }

    #[test]
    fn a_nearest_sampler_is_sharp_when_magnified_and_mipmapped_when_minified() {
        let sharp = |u, step| red(|view| view.sampler.nearest = true, u, step);
        assert_eq!([sharp(0.49, 0.01), sharp(0.51, 0.01)], [0.0, 1.0]);
        assert!((sharp(0.49, 9.0) - 0.5).abs() < 0.01);
    }

    #[test]
    fn decoded_black_and_white_average_to_half_of_the_light() {
        for (u, step) in [(0.5, 0.0), (0.25, 9.0)] {
            assert!((red(|view| view.decodes = true, u, step) - 0.5).abs() < 0.005);
        }
    }
}
