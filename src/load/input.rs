//! The bytes of one file, wherever they come from.
//!
//! Readers take them a block at a time and may rewind, so a large file need not be in memory whole.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use super::text;
use crate::error::{Error, Result};
use crate::limits;
use crate::progress::Progress;
use crate::words::grouped;

const HEAD_BYTES: u64 = 16 << 10;
pub const BLOCK_BYTES: u64 = 1 << 20;

trait ReadSeek: Read + Seek {}
impl<T: Read + Seek> ReadSeek for T {}

pub struct Input<'a> {
    source: Box<dyn ReadSeek + 'a>,
    remaining: u64,
    pub size: u64,
    /// The first bytes, from which the format is detected.
    pub head: Vec<u8>,
    /// Whether its path can be opened again later, which is not so for a pipe or for memory.
    pub is_reopenable: bool,
}

impl<'a> Input<'a> {
    /// Reads the first bytes of `source`, whose `size` has passed [`check_size`].
    pub fn new(source: impl Read + Seek + 'a, size: u64, is_reopenable: bool) -> Result<Self> {
        let source = Box::new(source);
        let mut input = Self { source, remaining: 0, size, head: Vec::new(), is_reopenable };
        let head = input.prefix(HEAD_BYTES)?;
        Ok(Self { head, ..input })
    }

    pub fn from_bytes(bytes: impl AsRef<[u8]> + 'a) -> Result<Self> {
        let size = bytes.as_ref().len() as u64;
        check_size(size)?;
        Self::new(Cursor::new(bytes), size, false)
    }

    pub fn rewind(&mut self) -> Result<()> {
        self.remaining = self.size;
        self.source.rewind().map_err(unreadable)
    }

    /// Appends up to `max_bytes` and returns how many it read. It stops at the size that was
    /// checked, even if the file has grown since.
    pub fn read_more(&mut self, max_bytes: u64, bytes: &mut Vec<u8>) -> Result<usize> {
        let wanted = max_bytes.min(self.remaining);
        bytes.reserve(wanted as usize);
        let read = self.source.by_ref().take(wanted).read_to_end(bytes).map_err(unreadable)?;
        self.remaining -= read as u64;
        Ok(read)
    }

    /// The first `length` bytes, or all of them if there are fewer.
    pub fn prefix(&mut self, length: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.rewind()?;
        self.read_more(length, &mut bytes).map(|_| bytes)
    }

    /// The last bytes, as many as `head` holds.
    pub fn tail(&mut self) -> Result<Vec<u8>> {
        let mut tail = Vec::new();
        self.remaining = self.size.min(HEAD_BYTES);
        self.source.seek(SeekFrom::Start(self.size - self.remaining)).map_err(unreadable)?;
        self.read_more(HEAD_BYTES, &mut tail).map(|_| tail)
    }

    /// The whole content.
    pub fn bytes(&mut self, progress: &Progress) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(self.size as usize);
        self.rewind()?;
        while self.read_more(BLOCK_BYTES, &mut bytes)? > 0 {
            progress.report("reading", bytes.len(), self.size as usize)?;
        }
        Ok(bytes)
    }

    /// Converts UTF-16 to UTF-8, and leaves any other input as it is.
    pub fn into_utf8(mut self, progress: &Progress) -> Result<Self> {
        if text::utf16_encoding(&self.head).is_none() {
            return Ok(self);
        }
        let text = text::decode(&self.bytes(progress)?).into_owned();
        Ok(Self { is_reopenable: self.is_reopenable, ..Self::from_bytes(text)? })
    }
}

pub fn check_size(size: u64) -> Result<()> {
    if size <= limits::FILE_BYTES {
        return Ok(());
    }
    let cause = format!(
        "{} bytes is past the limit of {} GiB for a file",
        grouped(size),
        limits::FILE_BYTES >> 30
    );
    Err(Error::limit(cause).with_cure("simplify or split the model"))
}

/// Fails if compressed data unpacks to more than the limit for a file.
pub fn check_unpacked_size(size: u64) -> Result<()> {
    if size <= limits::FILE_BYTES { Ok(()) } else { Err(unpacks_too_large()) }
}

pub fn unpacks_too_large() -> Error {
    let cause = format!("it unpacks past the limit of {} GiB for a file", limits::FILE_BYTES >> 30);
    Error::limit(cause).with_cure("simplify or split the model")
}

pub fn unreadable(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::NotFound => not_found(),
        io::ErrorKind::PermissionDenied => {
            Error::bad_file("permission denied").with_cure("ask for the right to read it")
        }
        _ => Error::bad_file(format!("cannot be read: {error}")),
    }
}

pub fn not_found() -> Error {
    Error::bad_file("no such file").with_cure("check the path")
}
