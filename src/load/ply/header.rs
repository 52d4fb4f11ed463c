//! Parses the header of a PLY file, which lists its elements and the properties of each.

use crate::error::{Error, Result};
use crate::load::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

/// The type of a number, with its size in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScalarType {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

#[derive(Debug)]
pub struct Property {
    pub name: String,
    pub number: ScalarType,
    /// For a list, the type of its length.
    pub length: Option<ScalarType>,
}

/// A table of `count` rows, such as `vertex` or `face`, with a column for each property.
#[derive(Debug)]
pub struct Element {
    pub name: String,
    pub count: u64,
    pub properties: Vec<Property>,
}

#[derive(Debug)]
pub struct Header {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
    /// The file names in MeshLab's `comment TextureFile` lines.
    pub textures: Vec<String>,
    /// The header's length, which is where the data begins.
    pub bytes: usize,
}

impl ScalarType {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "char" | "int8" => Self::Signed(1),
            "short" | "int16" => Self::Signed(2),
            "int" | "int32" => Self::Signed(4),
            "long" | "int64" => Self::Signed(8),
            "uchar" | "uint8" => Self::Unsigned(1),
            "ushort" | "uint16" => Self::Unsigned(2),
            "uint" | "uint32" => Self::Unsigned(4),
            "ulong" | "uint64" => Self::Unsigned(8),
            "float" | "float32" => Self::Float(4),
            "double" | "float64" => Self::Float(8),
            _ => return None,
        })
    }

    pub fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }
}

impl Element {
    /// The index of the first property that has one of these names.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        self.properties.iter().position(|property| names.contains(&property.name.as_str()))
    }

    /// The fewest bytes that a row can take.
    pub fn min_row_bytes(&self, encoding: Encoding) -> u64 {
        let bytes = |property: &Property| property.length.unwrap_or(property.number).size() as u64;
        self.properties
            .iter()
            .map(|property| if encoding == Encoding::Text { 2 } else { bytes(property) })
            .sum()
    }
}

impl Header {
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        // If lines end in a lone CR, an LF after the last one is data and not part of the header.
        let ending = if memchr::memchr2(b'\n', b'\r', bytes)
            .is_some_and(|at| bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        {
            b'\r'
        } else {
            b'\n'
        };
        let mut header =
            Self { encoding: Encoding::Text, elements: Vec::new(), textures: Vec::new(), bytes: 0 };
        for (number, line) in (1..).zip(bytes.split_inclusive(|&byte| byte == ending)) {
            header.bytes += line.len();
            let line = text::decode(line);
            if line.trim().eq_ignore_ascii_case("end_header") {
                return Ok(header);
            }
            header.parse_line(&line).map_err(|cure| {
                Error::bad_file("this line of the PLY header makes no sense")
                    .with_cure(cure)
                    .at_line(number)
                    .quoting(&line)
            })?;
        }
        Err(Error::bad_file("the PLY header has no `end_header`")
            .with_cure("it was cut short or is not PLY, so fetch or export it again"))
    }

    /// A line of no known kind is taken as a comment that its exporter forgot to mark.
    fn parse_line(&mut self, line: &str) -> Result<(), &'static str> {
        const TYPES: &str = "write `property TYPE NAME` or `property list TYPE TYPE NAME` after an \
                             element, with types such as uchar, int or float";
        let lower = line.to_ascii_lowercase();
        let mut add = |length: Option<&str>, number, name: &str| {
            let length = length.map(|length| ScalarType::named(length).ok_or(TYPES)).transpose()?;
            let property = Property {
                name: name.to_owned(),
                number: ScalarType::named(number).ok_or(TYPES)?,
                length,
            };
            self.elements.last_mut().map(|element| element.properties.push(property)).ok_or(TYPES)
        };
        match lower.split_whitespace().take(5).collect::<Vec<_>>()[..] {
            ["property", "list", length, number, name] => add(Some(length), number, name)?,
            ["property", number, name, ..] => add(None, number, name)?,
            ["property", ..] => return Err(TYPES),
            ["format", "ascii", ..] => self.encoding = Encoding::Text,
            ["format", "binary_little_endian", ..] => self.encoding = Encoding::LittleEndian,
            ["format", "binary_big_endian", ..] => self.encoding = Encoding::BigEndian,
            ["format", ..] => return Err("use ascii, binary_little_endian or binary_big_endian"),
            ["element", ref rest @ ..] => {
                let count = rest
                    .get(1)
                    .and_then(|count| count.parse().ok())
                    .ok_or("write `element NAME COUNT`")?;
                self.elements.push(Element {
                    name: rest[0].to_owned(),
                    count,
                    properties: Vec::new(),
                });
            }
            ["comment", "texturefile", _, ..] => {
                self.textures.push(text::statement(text::statement(line).1).1.to_owned())
            }
            _ => {}
        }
        Ok(())
    }
}
