//! Takes a model out of its packaging: gzip, a ZIP archive, or one inside the other.

use std::io::{self, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use super::context::LoadContext;
use super::folder::models_in_archive;
use super::format::Format;
use super::input::{BLOCK_BYTES, Input, check_unpacked_size};
use super::{stl, three_mf, unsupported};
use crate::error::{Error, Result};
use crate::progress::Progress;

/// An archive can be made to hold itself, so the layers of packaging are limited.
const MAX_LAYERS: usize = 4;
/// A gzip stream that unpacks to more than this is inflated twice: once to check its size, and once
/// to keep it. The size in its trailer cannot be trusted.
const SINGLE_PASS_BYTES: u64 = 256 << 20;

/// Unpacks `input`, which holds the context's current file, and gives `read` the model or scene
/// file inside. For an archive, that is its first one, and it becomes the current file.
pub fn with_contents<T>(
    input: Input,
    context: &mut LoadContext,
    read: impl FnOnce(Input, Format, &mut LoadContext) -> Result<T>,
) -> Result<T> {
    unpack_layers(input, context, MAX_LAYERS, read)
}

fn unpack_layers<T>(
    mut input: Input,
    context: &mut LoadContext,
    layers_left: usize,
    read: impl FnOnce(Input, Format, &mut LoadContext) -> Result<T>,
) -> Result<T> {
    let file = context.file().to_owned();
    let is_gzip = input.head.starts_with(b"\x1f\x8b\x08");
    let is_zip = matches!(input.head[..], [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..]);
    if !(is_gzip || is_zip) || stl::trailing_bytes(&input) == Some(0) {
        warn_of_escaping_names(&file, context);
        let format = Format::of(&input, &file)?;
        return read(input, format, context);
    }
    unsupported::refuse_by_extension(&file)?;
    let layers_left = layers_left.checked_sub(1).ok_or_else(|| {
        Error::limit(format!("archives are nested past the limit of {MAX_LAYERS}"))
            .with_cure("unpack it first")
    })?;
    if is_gzip {
        let mut inner =
            Input::from_bytes(gunzip(&input.bytes(context.progress)?, context.progress)?)?;
        inner.is_reopenable = input.is_reopenable;
        return unpack_layers(inner, context, layers_left, read);
    }
    let archive = context.mounts.mount(&file, &mut input)?;
    if three_mf::is_package(&archive) {
        return read(input, Format::ThreeMf, context);
    }
    let first = models_in_archive(&file, &archive)?.swap_remove(0);
    context.with_file(&first, |context| {
        unpack_layers(context.open(&first)?, context, layers_left, read)
    })
}

fn warn_of_escaping_names(file: &Path, context: &mut LoadContext) {
    for name in context.mounts.archive_of(file).iter().flat_map(|archive| &archive.escaping_names) {
        context.warnings.add(&format!("`{name}` leads outside its archive, and is ignored"));
    }
}

fn gunzip(packed: &[u8], progress: &Progress) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let size = inflate(packed, progress, |block, size| {
        if size <= SINGLE_PASS_BYTES {
            bytes.extend_from_slice(block);
        }
    })?;
    if size > SINGLE_PASS_BYTES {
        bytes = Vec::with_capacity(size as usize);
        inflate(packed, progress, |block, _| bytes.extend_from_slice(block))?;
    }
    Ok(bytes)
}

/// Gives `take` each block of a gzip stream, with the size so far. Returns the whole size.
fn inflate(packed: &[u8], progress: &Progress, mut take: impl FnMut(&[u8], u64)) -> Result<u64> {
    let damaged = |error: io::Error| {
        Error::bad_file(format!("the gzip-compressed data is damaged or cut short ({error})"))
            .with_cure("fetch it again")
    };
    let mut decoder = MultiGzDecoder::new(packed);
    let mut block = Vec::new();
    let mut size = 0;
    while decoder.by_ref().take(BLOCK_BYTES).read_to_end(&mut block).map_err(damaged)? > 0 {
        size += block.len() as u64;
        check_unpacked_size(size)?;
        take(&block, size);
        block.clear();
        progress.report("unpacking", packed.len() - decoder.get_ref().len(), packed.len())?;
    }
    Ok(size)
}
