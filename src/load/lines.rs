//! Splits a text file into lines. It reads a block at a time, so a large file is never in memory
//! whole.

use std::ops::Range;

use super::input::Input;
use super::text::BYTE_ORDER_MARK;
use crate::error::Result;
use crate::progress::Progress;

const BLOCK_BYTES: u64 = 64 << 10;

/// Lines end at LF, CRLF or CR.
pub struct LineReader<'a, 'input> {
    input: &'a mut Input<'input>,
    progress: &'a Progress,
    task: &'static str,
    buffer: Vec<u8>,
    /// Where the next line begins in `buffer`.
    start: usize,
    /// Whether the last line ended in CR, so that an LF which follows is part of that ending.
    after_return: bool,
    /// Holds a line that was continued with backslashes.
    joined: Vec<u8>,
    bytes_read: usize,
    lines_read: usize,
}

impl<'a, 'input> LineReader<'a, 'input> {
    pub fn new(
        input: &'a mut Input<'input>,
        progress: &'a Progress,
        task: &'static str,
    ) -> Result<Self> {
        input.rewind()?;
        Ok(Self {
            input,
            progress,
            task,
            buffer: Vec::new(),
            start: 0,
            after_return: false,
            joined: Vec::new(),
            bytes_read: 0,
            lines_read: 0,
        })
    }

    /// The next line and its number. A backslash at the end of a line continues it, except in a
    /// comment.
    pub fn next(&mut self) -> Result<Option<(usize, &[u8])>> {
        let Some(mut range) = self.advance()? else { return Ok(None) };
        let number = self.lines_read;
        if strip_continuation(&self.buffer[range.clone()]).is_none() {
            return Ok(Some((number, &self.buffer[range])));
        }
        self.joined.clear();
        while let Some(part) = strip_continuation(&self.buffer[range.clone()]) {
            self.joined.extend_from_slice(part);
            self.joined.push(b' ');
            range = self.advance()?.unwrap_or_default();
        }
        self.joined.extend_from_slice(&self.buffer[range]);
        Ok(Some((number, &self.joined)))
    }

    /// The range in `buffer` of the next physical line.
    fn advance(&mut self) -> Result<Option<Range<usize>>> {
        let mut searched = 0;
        loop {
            let rest = &self.buffer[self.start..];
            let Some(found) = memchr::memchr2(b'\n', b'\r', &rest[searched..]) else {
                searched = rest.len();
                if self.refill()? { continue } else { return Ok(None) }
            };
            let line = self.start..self.start + searched + found;
            let ending = self.buffer[line.end];
            let is_lf_of_crlf = line.is_empty() && self.after_return && ending == b'\n';
            self.start = line.end + 1;
            self.after_return = ending == b'\r';
            if !is_lf_of_crlf {
                self.lines_read += 1;
                return Ok(Some(line));
            }
        }
    }

    /// Reads another block, and returns false at the end of the input. A last line that has no
    /// ending is given one.
    fn refill(&mut self) -> Result<bool> {
        self.progress.report(self.task, self.bytes_read, self.input.size as usize)?;
        self.buffer.drain(..self.start);
        let block = self.input.read_more(BLOCK_BYTES, &mut self.buffer)?;
        let has_bom = self.bytes_read == 0 && self.buffer.starts_with(BYTE_ORDER_MARK);
        self.start = if has_bom { BYTE_ORDER_MARK.len() } else { 0 };
        self.bytes_read += block;
        if block == 0 && !self.buffer.is_empty() {
            self.buffer.push(b'\n');
        }
        Ok(!self.buffer.is_empty())
    }
}

fn strip_continuation(line: &[u8]) -> Option<&[u8]> {
    line.trim_ascii_end().strip_suffix(b"\\").filter(|part| !part.contains(&b'#'))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines_of(text: String) -> Vec<(usize, String)> {
        let mut input = Input::from_bytes(text).unwrap();
        let progress = Progress::default();
        let mut lines = LineReader::new(&mut input, &progress, "reading").unwrap();
        let mut next =
            || lines.next().unwrap().map(|(at, line)| (at, String::from_utf8_lossy(line).into()));
        std::iter::from_fn(&mut next).collect()
    }

    #[test]
    fn lines_are_numbered_as_an_editor_shows_them() {
        let found = lines_of("\u{feff}a\r\n\rb\\\nc\n# C:\\\nd\\".into());
        let expected = [(1, "a"), (2, ""), (3, "b c"), (5, "# C:\\"), (6, "d ")];
        assert_eq!(found, expected.map(|(number, line)| (number, line.to_owned())));
    }

    #[test]
    fn a_line_or_its_ending_may_straddle_blocks() {
        for length in BLOCK_BYTES as usize - 2..BLOCK_BYTES as usize + 2 {
            let long = "x".repeat(length);
            assert_eq!(lines_of(format!("{long}\r\nend")), [(1, long), (2, "end".into())]);
        }
    }
}
