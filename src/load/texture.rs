//! Decodes PNG, JPEG, WebP, KTX2, TIFF, TGA, BMP and GIF pictures into textures.

use std::borrow::Cow;
use std::io::Cursor;
use std::path::PathBuf;

use image::{ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::ktx2;
use crate::error::{Error, Result};
use crate::limits::TEXTURE_SIDE;
use crate::scene::{Level, Texture};
use crate::words::grouped;

/// No format compresses better than this, so a header that claims more pixels is damaged. WebP and
/// KTX2 are exceptions: they can hold a picture of one colour in a few bytes.
const MAX_PIXELS_PER_BYTE: u64 = 16_384;
/// A picture of one colour is seldom larger than this.
const MAX_PLAIN_PIXELS: u64 = 4096 * 4096;
const NOT_A_PICTURE: &str = "it is not a PNG, JPEG, WebP, KTX2, TIFF, TGA, BMP or GIF picture";

/// What to do with a picture that has no opaque texel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alpha {
    /// The material says what alpha means.
    AsStored,
    OpaqueIfInvisible,
}

/// The bytes of a picture file.
pub struct Encoded<'a> {
    pub bytes: Cow<'a, [u8]>,
    /// Where it can be read again, if anywhere.
    pub source: Option<PathBuf>,
    pub alpha: Alpha,
}

impl Encoded<'_> {
    /// The bytes of the file and of the texels that its header claims.
    pub fn memory_needed(&self) -> u64 {
        let (width, height) = match ktx2::size(&self.bytes) {
            Some(size) => size,
            None => open(&self.bytes).map_or((0, 0), |decoder| decoder.dimensions()),
        };
        let limited = |side: u32| u64::from(side.min(TEXTURE_SIDE));
        self.bytes.len() as u64 + 4 * limited(width) * limited(height)
    }

    pub fn decode(&self) -> Result<Texture> {
        let mut level = decode(&self.bytes)?;
        if self.alpha == Alpha::OpaqueIfInvisible {
            make_opaque_if_invisible(&mut level);
        }
        Ok(Texture::new(level, self.source.clone()))
    }
}

/// Decodes a picture, with its bottom row first. Its size is checked before its pixels are
/// allocated.
pub fn decode(bytes: &[u8]) -> Result<Level> {
    let (width, height, pixels) = match ktx2::size(bytes) {
        Some((width, height)) => {
            check_size(width, height, bytes.len())?;
            (width, height, ktx2::decode(bytes)?)
        }
        None => {
            let decoder = open(bytes)?;
            let (width, height) = decoder.dimensions();
            check_size(width, height, bytes.len())?;
            let picture = image::DynamicImage::from_decoder(decoder).map_err(damaged)?;
            (width, height, picture.into_rgba8().into_raw())
        }
    };
    // The rows are flipped in place, since a copy would double the memory.
    let mut texels: Vec<[u8; 4]> =
        bytemuck::try_cast_vec(pixels).unwrap_or_else(|(_, pixels)| pixels.as_chunks().0.to_vec());
    let mut rows = texels.chunks_exact_mut(width as usize);
    while let (Some(top), Some(bottom)) = (rows.next(), rows.next_back()) {
        top.swap_with_slice(bottom);
    }
    Ok(Level { width, height, texels })
}

fn open(bytes: &[u8]) -> Result<impl ImageDecoder> {
    // TGA alone has no signature, and almost any bytes pass for its header. So its image type must
    // be a known one.
    let format = match image::guess_format(bytes) {
        Ok(format) if format != ImageFormat::Ico => format,
        _ if matches!(bytes, [_, 0 | 1, 1..=3 | 9..=11, ..]) => ImageFormat::Tga,
        _ => return Err(Error::bad_file(NOT_A_PICTURE)),
    };
    if !format.reading_enabled() || matches!(format, ImageFormat::Dds | ImageFormat::Avif) {
        let name = format!("{format:?}").to_uppercase();
        return Err(Error::bad_file(format!("it is in the {name} format, which is not read")));
    }
    let mut limits = image::Limits::no_limits();
    limits.max_alloc = Some(crate::limits::FILE_BYTES);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits);
    reader.into_decoder().map_err(damaged)
}

fn damaged(error: ImageError) -> Error {
    let fault = match error {
        ImageError::Unsupported(_) => "is of a kind that is not read",
        _ => "is damaged",
    };
    Error::bad_file(format!("the picture {fault} ({})", error.to_string().trim()))
}

fn check_size(width: u32, height: u32, bytes: usize) -> Result<()> {
    let size = format!("{} by {} pixels", grouped(width), grouped(height));
    let pixels = u64::from(width) * u64::from(height);
    if width.max(height) > TEXTURE_SIDE {
        let cause =
            format!("a texture of {size} is past the limit of {} a side", grouped(TEXTURE_SIDE));
        Err(Error::limit(cause).with_cure("scale it down"))
    } else if pixels == 0 || pixels > MAX_PLAIN_PIXELS.max(MAX_PIXELS_PER_BYTE * bytes as u64) {
        Err(Error::bad_file(format!("the picture claims {size} in {} bytes", grouped(bytes))))
    } else {
        Ok(())
    }
}

/// A picture with no opaque texel is either glass or has an alpha channel that was never filled in.
/// Both are drawn opaque, so that the model does not vanish.
pub fn make_opaque_if_invisible(level: &mut Level) {
    if level.texels.iter().all(|texel| texel[3] < 128) {
        level.texels.iter_mut().for_each(|texel| texel[3] = u8::MAX);
    }
}
