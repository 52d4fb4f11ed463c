//! A texture image and its mipmaps, the chain of ever smaller copies that filtering reads.

use std::path::PathBuf;
use std::sync::{LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};

use crate::color::srgb;

/// Texels with less alpha than this are holes.
const CUTOUT_ALPHA: u8 = 128;

/// One mipmap level of a texture. Row 0 is the bottom, where v is 0.
#[derive(Clone, Debug, Default)]
pub struct Level {
    pub width: u32,
    pub height: u32,
    pub texels: Vec<[u8; 4]>,
}

/// An RGBA image.
#[derive(Debug)]
pub struct Texture {
    /// Where it was read from, so that a saved scene can name it.
    pub source: Option<PathBuf>,
    /// The width and height that it was made with. A loader may have halved it since.
    pub original_size: [u32; 2],
    /// Holds the image while it may still be halved. Its first sampling moves it to `base`.
    unsampled: Mutex<Level>,
    base: OnceLock<Level>,
    mipmaps: OnceLock<Vec<Level>>,
    color_mipmaps: OnceLock<Vec<Level>>,
    least_alpha: u8,
}

impl Texture {
    /// `base` must hold `width * height` texels, at least one.
    pub fn new(base: Level, source: Option<PathBuf>) -> Self {
        assert!(
            !base.texels.is_empty()
                && base.texels.len() == base.width as usize * base.height as usize
        );
        let least_alpha = base.texels.iter().fold(u8::MAX, |least, texel| least.min(texel[3]));
        Self {
            source,
            original_size: [base.width, base.height],
            unsampled: Mutex::new(base),
            base: OnceLock::new(),
            mipmaps: OnceLock::new(),
            color_mipmaps: OnceLock::new(),
            least_alpha,
        }
    }

    /// Halves the image until neither side is longer than `side`. It does nothing once
    /// [`Texture::level`] has been called.
    pub fn shrink_to(&self, side: u32) {
        let mut unsampled = self.unsampled();
        while unsampled.width.max(unsampled.height) > side.max(1) {
            *unsampled = unsampled.halved(mean);
        }
    }

    /// Reads the full-size image, and leaves it free to be halved later.
    pub fn with_base<T>(&self, read: impl FnOnce(&Level) -> T) -> T {
        let unsampled = self.unsampled();
        read(self.base.get().unwrap_or(&unsampled))
    }

    fn unsampled(&self) -> MutexGuard<'_, Level> {
        self.unsampled.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline]
    fn base(&self) -> &Level {
        self.base.get_or_init(|| std::mem::take(&mut self.unsampled()))
    }

    /// Whether any texel is a hole, so that fragments need the alpha test.
    pub fn has_cutout(&self) -> bool {
        self.least_alpha < CUTOUT_ALPHA
    }

    /// The lowest alpha of any texel, from 0 to 1.
    pub fn least_alpha(&self) -> f32 {
        f32::from(self.least_alpha) / 255.0
    }

    /// The index of the smallest level, which is a single texel.
    #[inline]
    pub fn last_level(&self) -> usize {
        self.base().width.max(self.base().height).ilog2() as usize
    }

    /// Level 0 is the full size, and each further level is half as wide. The smaller levels are
    /// built when one is first asked for.
    #[inline]
    pub fn level(&self, index: usize) -> &Level {
        match index.min(self.last_level()) {
            0 => self.base(),
            index => &self.mipmaps.get_or_init(|| self.build_mipmaps(mean))[index - 1],
        }
    }

    /// As [`Texture::level`], but the colours are averaged in linear light, and stored as sRGB.
    #[inline]
    pub fn color_level(&self, index: usize) -> &Level {
        let build = || {
            let tables = &*SRGB_TABLES;
            self.build_mipmaps(|four| tables.mean(four))
        };
        match index.min(self.last_level()) {
            0 => self.base(),
            index => &self.color_mipmaps.get_or_init(build)[index - 1],
        }
    }

    fn build_mipmaps(&self, mean: impl Fn([[u8; 4]; 4]) -> [u8; 4]) -> Vec<Level> {
        let halve = |level: &Level| (level.texels.len() > 1).then(|| level.halved(&mean));
        std::iter::successors(halve(self.base()), halve).collect()
    }
}

impl Level {
    pub fn texel(&self, x: u32, y: u32) -> [u8; 4] {
        self.texels[(y * self.width + x) as usize]
    }

    /// The next level: a box filter averages each square of four texels.
    fn halved(&self, mean: impl Fn([[u8; 4]; 4]) -> [u8; 4]) -> Self {
        let width = (self.width / 2).max(1);
        let height = (self.height / 2).max(1);
        let stride = self.width as usize;
        let row = |y: u32| &self.texels[y.min(self.height - 1) as usize * stride..][..stride];
        let mut texels = Vec::with_capacity(width as usize * height as usize);
        for y in 0..height {
            let lower = row(2 * y);
            let upper = row(2 * y + 1);
            texels.extend((0..width as usize).map(|x| {
                let right = (2 * x + 1).min(stride - 1);
                mean([lower[2 * x], lower[right], upper[2 * x], upper[right]])
            }));
        }
        Self { width, height, texels }
    }
}

fn mean(four: [[u8; 4]; 4]) -> [u8; 4] {
    std::array::from_fn(|c| {
        ((four.iter().map(|texel| u16::from(texel[c])).sum::<u16>() + 2) / 4) as u8
    })
}

/// Amounts of light are whole numbers up to this while they are averaged.
const FULL_LIGHT: u16 = 16_383;

struct SrgbTables {
    light_of_byte: [u16; 256],
    byte_of_light: Vec<u8>,
}

static SRGB_TABLES: LazyLock<SrgbTables> = LazyLock::new(|| {
    let full = f32::from(FULL_LIGHT);
    let light = |byte: usize| (srgb::decode(byte as f32 / 255.0) * full).round() as u16;
    let byte = |light: u16| (srgb::encode(f32::from(light) / full) * 255.0).round() as u8;
    SrgbTables {
        light_of_byte: std::array::from_fn(light),
        byte_of_light: (0..=FULL_LIGHT).map(byte).collect(),
    }
});

impl SrgbTables {
    /// Alpha is linear already, so it is averaged as it is.
    fn mean(&self, four: [[u8; 4]; 4]) -> [u8; 4] {
        let channel = |c: usize| {
            let sum: u16 = four.iter().map(|texel| self.light_of_byte[usize::from(texel[c])]).sum();
            self.byte_of_light[usize::from((sum + 2) / 4)]
        };
        [channel(0), channel(1), channel(2), mean(four)[3]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_level_is_the_average_colour() {
        let texels = [[0, 0, 0, 255], [200, 100, 0, 255]].repeat(4);
        let texture = Texture::new(Level { width: 4, height: 2, texels }, None);
        assert_eq!(texture.last_level(), 2);
        assert_eq!(texture.level(9).texels, [[100, 50, 0, 255]]);
        assert_eq!(texture.color_level(9).texels, [[146, 71, 0, 255]]);
    }
}
