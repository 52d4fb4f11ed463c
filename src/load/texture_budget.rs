//! Keeps the decoded textures of one scene within a memory budget, by halving the largest.

use std::sync::Arc;

use crate::limits::TEXTURE_BYTES;
use crate::scene::Texture;
use crate::words::grouped;

/// The longest side that is kept of a texture that will not be drawn.
const THUMBNAIL_SIDE: u32 = 32;
/// The least and the most memory for the textures that are decoded at the same time.
const BATCH_BYTES: [u64; 2] = [128 << 20, 512 << 20];

pub struct TextureBudget {
    /// Keeps only a thumbnail of each texture. The warning is the same as if they were whole.
    pub keeps_thumbnails: bool,
    limit: u64,
    used: u64,
    /// Each texture, with the size that the budget allows it.
    textures: Vec<(Arc<Texture>, [u32; 2])>,
}

impl Default for TextureBudget {
    fn default() -> Self {
        Self { keeps_thumbnails: false, limit: TEXTURE_BYTES, used: 0, textures: Vec::new() }
    }
}

impl TextureBudget {
    /// How many bytes the next batch may decode to. Batches shrink as the budget fills, because a
    /// texture is halved only after it has been decoded whole.
    pub fn batch_bytes(&self) -> u64 {
        let free = if self.keeps_thumbnails { 0 } else { self.limit.saturating_sub(self.used) };
        free.clamp(BATCH_BYTES[0], BATCH_BYTES[1])
    }

    /// Counts `texture`, and halves the largest textures until all fit.
    pub fn add(&mut self, texture: Texture) -> Arc<Texture> {
        let texture = Arc::new(texture);
        if self.keeps_thumbnails {
            texture.shrink_to(THUMBNAIL_SIDE);
        }
        self.used += bytes(texture.original_size);
        self.textures.push((texture.clone(), texture.original_size));
        while self.used > self.limit
            && let Some((largest, size)) =
                self.textures.iter_mut().max_by_key(|(_, size)| bytes(*size))
            && *size != [1, 1]
        {
            let halved = size.map(|side| (side / 2).max(1));
            self.used -= bytes(*size) - bytes(halved);
            *size = halved;
            largest.shrink_to(halved[0].max(halved[1]));
        }
        texture
    }

    /// Says how many textures were halved, if any were.
    pub fn warning(&self) -> Option<String> {
        let halved =
            || self.textures.iter().filter(|(texture, size)| texture.original_size != *size);
        let (_, [width, height]) = halved().max_by_key(|(_, size)| bytes(*size))?;
        Some(format!(
            "the textures are past the limit of {} GiB when decoded, so the largest ({} of {}) are \
             halved, to at most {width}x{height}",
            TEXTURE_BYTES >> 30,
            grouped(halved().count()),
            grouped(self.textures.len()),
        ))
    }
}

/// Four bytes a texel, and a third more for the mipmaps.
fn bytes([width, height]: [u32; 2]) -> u64 {
    u64::from(width) * u64::from(height) * 16 / 3
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Level;

    /// The widths that squares of these sides end with, and the warning.
    fn kept(mut budget: TextureBudget, sides: &[u32]) -> (Vec<u32>, Option<String>) {
        let square = |side: u32| {
            let texels = vec![[9; 4]; (side * side) as usize];
            Texture::new(Level { width: side, height: side, texels }, None)
        };
        let textures: Vec<_> = sides.iter().map(|&side| budget.add(square(side))).collect();
        (textures.iter().map(|texture| texture.level(0).width).collect(), budget.warning())
    }

    #[test]
    fn only_the_largest_are_halved_whenever_they_came() {
        let small = || TextureBudget { limit: bytes([128, 128]), ..TextureBudget::default() };
        assert_eq!(kept(small(), &[128]), (vec![128], None));
        let (widths, warning) = kept(small(), &[128, 16, 64, 256]);
        assert_eq!(widths, [64, 16, 64, 64]);
        assert!(warning.as_ref().unwrap().contains("(2 of 4) are halved, to at most 64x64"));
        let thumbnails = TextureBudget { keeps_thumbnails: true, ..small() };
        assert_eq!(kept(thumbnails, &[128, 16, 64, 256]), (vec![32, 16, 32, 32], warning));
    }
}
