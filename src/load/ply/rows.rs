//! Reads the data of a PLY file a row at a time. A binary row stays where it is in the file, and
//! only the numbers that are asked for are decoded.

use super::header::{Element, Encoding, Header, Property, ScalarType};
use crate::error::{Error, Result};
use crate::load::text;
use crate::progress::Progress;
use crate::words::grouped;

/// The numbers of a text row are stored as this type, so that it is read as a binary row is.
const PARSED: ScalarType = ScalarType::Float(8);

#[derive(Clone)]
pub struct RowReader<'a> {
    rest: &'a [u8],
    encoding: Encoding,
    /// Whether the text has exactly one line for each row. Then a row with too few or too many
    /// numbers does not disturb the others.
    by_line: bool,
    size: usize,
    progress: &'a Progress,
}

pub struct Row<'a> {
    bytes: &'a [u8],
    columns: &'a [Column],
    is_big_endian: bool,
}

/// Where one property's numbers lie in a row.
#[derive(Clone, Copy)]
struct Column {
    start: usize,
    count: usize,
    number: ScalarType,
}

impl Row<'_> {
    #[inline(always)]
    pub fn list(&self, column: usize) -> impl ExactSizeIterator<Item = f64> {
        let column = self.columns[column];
        (0..column.count).map(move |index| self.number(column, index))
    }

    #[inline(always)]
    pub fn value(&self, column: usize) -> f64 {
        let column = self.columns[column];
        if column.count == 0 { f64::NAN } else { self.number(column, 0) }
    }

    #[inline(always)]
    fn number(&self, Column { start, number, .. }: Column, index: usize) -> f64 {
        let bytes = &self.bytes[start + index * number.size()..];
        decode(bytes, number, self.is_big_endian).unwrap_or(f64::NAN)
    }
}

impl<'a> RowReader<'a> {
    pub fn new(header: &Header, file: &'a [u8], progress: &'a Progress) -> Self {
        let rest = file.get(header.bytes..).unwrap_or_default();
        let encoding = header.encoding;
        let rows = header.elements.iter().map(|element| element.count).fold(0, u64::saturating_add);
        let lines = rest.split(is_line_end).filter(|line| !line.trim_ascii().is_empty());
        let by_line = encoding == Encoding::Text && lines.count() as u64 == rows;
        Self { rest, encoding, by_line, size: file.len(), progress }
    }

    /// A shortcut for the faces of nearly every binary file. It reads rows for as long as each is a
    /// byte that holds 3 and three little-endian indices of four bytes, and returns how many it read.
    pub fn for_each_plain_triangle(
        &mut self,
        element: &Element,
        mut take: impl FnMut([u32; 3]),
    ) -> Result<u64> {
        use ScalarType::{Signed, Unsigned};
        let is_plain = matches!(
            element.properties[..],
            [Property {
                length: Some(Signed(1) | Unsigned(1)),
                number: Signed(4) | Unsigned(4),
                ..
            }]
        );
        let count =
            if is_plain && self.encoding == Encoding::LittleEndian { element.count } else { 0 };
        for done in 0..count {
            self.report_progress(done)?;
            let Some(([3, indices @ ..], rest)) = self.rest.split_first_chunk::<13>() else {
                return Ok(done);
            };
            take(bytemuck::cast::<_, [u32; 3]>(*indices).map(u32::from_le));
            self.rest = rest;
        }
        Ok(count)
    }

    pub fn for_each_row(
        &mut self,
        element: &Element,
        take: impl FnMut(&Row) -> Result<()>,
    ) -> Result<()> {
        self.for_each_row_after(0, element, take)
    }

    /// Reads the rows that are left when `already_read` have been.
    pub fn for_each_row_after(
        &mut self,
        already_read: u64,
        element: &Element,
        mut take: impl FnMut(&Row) -> Result<()>,
    ) -> Result<()> {
        let properties = &element.properties[..];
        let has_lists = properties.iter().any(|property| property.length.is_some());
        let is_big_endian = self.encoding == Encoding::BigEndian;
        let mut columns = vec![Column { start: 0, count: 0, number: PARSED }; properties.len()];
        let mut parsed = Vec::new();
        let mut row_bytes = None;
        let count = if properties.is_empty() { 0 } else { element.count };
        for done in already_read..count {
            self.report_progress(done)?;
            let bytes = if self.encoding == Encoding::Text {
                self.parse_row(properties, &mut columns, &mut parsed).map(|()| &parsed[..])
            } else {
                if has_lists || row_bytes.is_none() {
                    row_bytes = self.lay_out_row(properties, &mut columns);
                }
                row_bytes.and_then(|length| self.rest.split_off(..length))
            };
            let bytes = bytes.ok_or_else(|| cut_short(element, done))?;
            take(&Row { bytes, columns: &columns, is_big_endian })?;
        }
        Ok(())
    }

    #[inline(always)]
    fn report_progress(&self, rows_done: u64) -> Result<()> {
        if rows_done.is_multiple_of(4096) {
            self.progress.report("reading geometry", self.size - self.rest.len(), self.size)?;
        }
        Ok(())
    }

    /// Whether only padding is left: white space, zeros, or the end-of-file mark of DOS.
    pub fn is_at_end(&self) -> bool {
        self.rest.iter().all(|&byte| byte <= b' ')
    }

    /// Finds the columns of the next binary row, and returns its length.
    #[inline(always)]
    fn lay_out_row(&self, properties: &[Property], columns: &mut [Column]) -> Option<usize> {
        let mut start = 0;
        for (&Property { number, length, .. }, column) in properties.iter().zip(columns) {
            let mut count = 1;
            if let Some(length) = length {
                let is_big_endian = self.encoding == Encoding::BigEndian;
                count =
                    self.list_length(decode(self.rest.get(start..)?, length, is_big_endian)?)?;
                start += length.size();
            }
            *column = Column { start, count, number };
            start = start.checked_add(count.checked_mul(number.size())?)?;
        }
        Some(start)
    }

    #[inline(always)]
    fn list_length(&self, length: f64) -> Option<usize> {
        let count = length as u32 as usize;
        (length >= 0.0 && count <= self.rest.len()).then_some(count)
    }

    /// Parses the next row of text into `parsed`.
    fn parse_row(
        &mut self,
        properties: &[Property],
        columns: &mut [Column],
        parsed: &mut Vec<u8>,
    ) -> Option<()> {
        parsed.clear();
        let mut after_line = None;
        if self.by_line {
            let rest = self.rest.trim_ascii_start();
            let (line, after) =
                rest.split_at(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
            self.rest = line;
            after_line = Some(after);
        }
        for (property, column) in properties.iter().zip(columns) {
            let start = parsed.len();
            let count = self.parse_property(property, parsed).or_else(|| {
                parsed.truncate(start);
                parsed.extend(f64::NAN.to_le_bytes());
                self.by_line.then_some(1)
            })?;
            *column = Column { start, count, number: PARSED };
        }
        self.rest = after_line.unwrap_or(self.rest);
        Some(())
    }

    /// Returns how many numbers the property has.
    fn parse_property(&mut self, property: &Property, parsed: &mut Vec<u8>) -> Option<usize> {
        let length = if property.length.is_some() { self.parse_number()? } else { 1.0 };
        let count = self.list_length(length)?;
        for _ in 0..count {
            parsed.extend(self.parse_number()?.to_le_bytes());
        }
        Some(count)
    }

    fn parse_number(&mut self) -> Option<f64> {
        self.rest = self.rest.trim_ascii_start();
        let length = self.rest.iter().position(u8::is_ascii_whitespace).unwrap_or(self.rest.len());
        let word = self.rest.split_off(..length).filter(|word| !word.is_empty())?;
        Some(str::from_utf8(word).ok().and_then(text::number).unwrap_or(f64::NAN))
    }
}

/// The number at the start of `bytes`, if they are enough for one.
#[inline(always)]
fn decode(bytes: &[u8], number: ScalarType, is_big_endian: bool) -> Option<f64> {
    macro_rules! read {
        ($type:ty) => {{
            let bytes = *bytes.first_chunk()?;
            (if is_big_endian {
                <$type>::from_be_bytes(bytes)
            } else {
                <$type>::from_le_bytes(bytes)
            }) as f64
        }};
    }
    Some(match number {
        ScalarType::Float(4) => read!(f32),
        ScalarType::Signed(4) => read!(i32),
        ScalarType::Unsigned(1) => read!(u8),
        ScalarType::Unsigned(4) => read!(u32),
        ScalarType::Float(_) => read!(f64),
        ScalarType::Signed(1) => read!(i8),
        ScalarType::Signed(2) => read!(i16),
        ScalarType::Signed(_) => read!(i64),
        ScalarType::Unsigned(2) => read!(u16),
        ScalarType::Unsigned(_) => read!(u64),
    })
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The error for a file that has room for only `held` rows of `element`.
pub fn cut_short(element: &Element, held: u64) -> Error {
    let claimed = grouped(element.count);
    let name = &element.name;
    Error::bad_file(format!(
        "the header claims {claimed} of `{name}`, but the file holds at most {}",
        grouped(held)
    ))
    .with_cure("it was cut short or damaged, so fetch or export it again")
}
