//! Rewrites `v`, `vt` and `vn` lines into a form that tobj accepts. A damaged line keeps its slot,
//! so that later indices stay right.

use std::io::Write;

use crate::load::text;
use crate::load::warnings::Warnings;

/// The keywords, in the order of a corner's indices. A `kind` is an index into this list.
pub const KEYWORDS: [&str; 3] = ["v", "vt", "vn"];

/// ZBrush writes its vertex colours, which it calls polypaint, in comments that begin with this.
const POLYPAINT_KEYWORD: &[u8] = b"#MRGB ";

/// What a file's vertices have besides a position.
#[derive(Clone, Copy, PartialEq)]
pub struct Attributes {
    pub colors: bool,
    pub uvs_or_normals: bool,
}

pub struct VertexCleaner {
    expected: Attributes,
    /// The expected attributes, and any others that have been found.
    pub found: Attributes,
    counts: [usize; 3],
    /// The colours in ZBrush's `#MRGB` comments, as an earlier pass found them. They follow the
    /// vertices that they belong to.
    painted: Vec<[u8; 3]>,
    /// The colours in the comments that this pass has met.
    newly_painted: Vec<[u8; 3]>,
    /// Whether this pass has reached the end of the file.
    is_finished: bool,
}

/// The kind of a line and the text after its keyword, if the keyword is in canonical form.
pub fn canonical_kind(line: &[u8]) -> Option<(usize, &[u8])> {
    match line {
        [b'v', b' ', rest @ ..] => Some((0, rest)),
        [b'v', b't', b' ', rest @ ..] => Some((1, rest)),
        [b'v', b'n', b' ', rest @ ..] => Some((2, rest)),
        _ => None,
    }
}

pub fn kind(keyword: &str) -> Option<usize> {
    KEYWORDS.iter().position(|known| known.eq_ignore_ascii_case(keyword))
}

impl VertexCleaner {
    pub fn new(expected: Attributes, painted: Vec<[u8; 3]>) -> Self {
        let newly_painted = Vec::new();
        Self {
            expected,
            found: expected,
            counts: [0; 3],
            painted,
            newly_painted,
            is_finished: false,
        }
    }

    pub fn is_as_expected(&self) -> bool {
        let has_new_colors = self.is_finished && self.newly_painted != self.painted;
        self.found == self.expected && !has_new_colors
    }

    /// The colours for the next pass.
    pub fn into_painted(self) -> Vec<[u8; 3]> {
        if self.is_finished { self.newly_painted } else { self.painted }
    }

    /// Writes line `number` to `out` if it is a position, a uv or a normal.
    pub fn clean(
        &mut self,
        number: usize,
        line: &[u8],
        out: &mut Vec<u8>,
        warnings: &mut Warnings,
    ) {
        match canonical_kind(line) {
            Some((kind, rest))
                if count_canonical_numbers(rest).is_some_and(|count| self.accepts(kind, count)) =>
            {
                self.count(kind);
                out.extend_from_slice(line);
                out.push(b'\n');
            }
            _ if line.starts_with(POLYPAINT_KEYWORD) => {
                let words = line[POLYPAINT_KEYWORD.len()..].split(u8::is_ascii_whitespace);
                let colors = words.flat_map(|word| word.chunks_exact(8)).map(painted_color);
                self.newly_painted.extend(colors);
            }
            _ if matches!(line, [] | [b'f' | b'#', ..]) => {}
            _ => {
                let line = text::decode(line);
                let (keyword, rest) = text::statement(&line);
                if kind(keyword).is_some_and(|kind| !self.rewrite(kind, rest, out)) {
                    warnings
                        .at_line(number, "a vertex, normal or texture coordinate lacks a number");
                }
            }
        }
    }

    /// Appends the NaN uv and normal that corners without one point at. Returns how many of each
    /// kind the file has.
    pub fn finish(&mut self, out: &mut Vec<u8>) -> [usize; 3] {
        self.is_finished = true;
        self.found.colors |= !self.newly_painted.is_empty();
        if self.expected.uvs_or_normals {
            out.extend_from_slice(b"vt nan nan\nvn nan nan nan\n");
        }
        self.counts
    }

    fn count(&mut self, kind: usize) {
        self.counts[kind] += 1;
        self.found.uvs_or_normals |= kind > 0;
    }

    fn accepts(&self, kind: usize, count: usize) -> bool {
        match kind {
            0 => count == if self.expected.colors { 6 } else { 3 },
            1 => count >= 2,
            _ => count >= 3,
        }
    }

    /// Writes a line in canonical form. Returns false if a number was missing or unreadable.
    fn rewrite(&mut self, kind: usize, rest: &str, out: &mut Vec<u8>) -> bool {
        let mut words: Vec<&str> = text::words(rest).take(8).collect();
        if words.len() == 1 && words[0].matches(',').count() > 1 {
            words = words[0].split(',').take(8).collect();
        }
        let value = |i: usize, missing| {
            words.get(i).map_or(missing, |word| text::number(word).unwrap_or(f64::NAN))
        };
        // A missing z is 0. A fourth coordinate is a weight, which matters only to curves.
        let x = value(0, f64::NAN);
        let y = value(1, if kind == 1 { 0.0 } else { f64::NAN });
        let z = value(2, 0.0);
        let has_color = kind == 0 && words.len() >= 6;
        self.found.colors |= has_color;
        self.count(kind);
        _ = write!(out, "{} {x:e} {y:e} {z:e}", KEYWORDS[kind]);
        if kind == 0 && self.expected.colors {
            let painted = self.painted.get(self.counts[0] - 1);
            let channel = |i: usize| painted.map_or(f64::NAN, |rgb| f64::from(rgb[i]) / 255.0);
            for i in 0..3 {
                _ = write!(
                    out,
                    " {:e}",
                    if has_color { value(3 + i, f64::NAN) } else { channel(i) }
                );
            }
        }
        out.push(b'\n');
        let needed = if kind == 1 { 1 } else { 3 };
        words.len() >= needed && words[..needed].iter().all(|word| text::number(word).is_some())
    }
}

/// Reads eight hexadecimal digits, two each for a mask, red, green and blue. Others give white.
fn painted_color(digits: &[u8]) -> [u8; 3] {
    let number = str::from_utf8(digits).ok().and_then(|hex| u32::from_str_radix(hex, 16).ok());
    let [_, color @ ..] = number.unwrap_or(u32::MAX).to_be_bytes();
    color
}

/// How many numbers `text` holds, if it is only spaces and numbers such as `-1.5e-3`.
fn count_canonical_numbers(mut text: &[u8]) -> Option<usize> {
    let mut count = 0;
    loop {
        while let [b' ', rest @ ..] = text {
            text = rest;
        }
        if text.is_empty() {
            return Some(count);
        }
        text = after_digits(text.strip_prefix(b"-").unwrap_or(text))?;
        if let [b'.', rest @ ..] = text {
            text = after_digits(rest)?;
        }
        if let [b'e' | b'E', b'-' | b'+', rest @ ..] | [b'e' | b'E', rest @ ..] = text {
            text = after_digits(rest)?;
        }
        if !matches!(text, [] | [b' ', ..]) {
            return None;
        }
        count += 1;
    }
}

fn after_digits(text: &[u8]) -> Option<&[u8]> {
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (digits > 0).then(|| &text[digits..])
}
