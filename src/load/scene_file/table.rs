//! Reads typed values from TOML, with errors that quote the line.

use std::ops::RangeInclusive;

use glam::Vec3;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::keys::{Keys, TABLES};
use crate::error::{Error, ErrorKind, Result};
use crate::load::warnings::Warnings;
use crate::scene::settings::{SETTINGS, Value};
use crate::words::suggestion;

pub const ANY: RangeInclusive<f32> = f32::MIN..=f32::MAX;
/// The upper end is far beyond any use, and low enough that a product of two values stays finite.
pub const NOT_NEGATIVE: RangeInclusive<f32> = 0.0..=1e18;
/// A surface may be made somewhat brighter than white on purpose.
const MAX_LIKELY_CHANNEL: f32 = 10.0;

/// Turns an invalid value into an error of the kind `File`, since here the file is at fault.
pub fn as_file_error(error: Error) -> Error {
    if error.kind() == ErrorKind::Invalid { Error::bad_file(error.to_string()) } else { error }
}

/// Adds to `error` the number and text of the line that holds the byte at `offset`.
pub fn at_offset(error: Error, text: &str, offset: usize) -> Error {
    let line = line_number(text, offset);
    as_file_error(error).at_line(line).quoting(text.lines().nth(line - 1).unwrap_or_default())
}

fn line_number(text: &str, offset: usize) -> usize {
    let before = &text.as_bytes()[..offset.min(text.trim_end().len())];
    memchr::memchr_iter(b'\n', before).count() + 1
}

/// A TOML table, with its place in the text.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    entry: Entry<'a>,
    table: &'a DeTable<'a>,
}

/// A value, with its key and its place in the text.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
    text: &'a str,
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &str) -> Option<Entry<'a>> {
        self.entries().find(|entry| entry.key == key)
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry<'a>> + use<'a> {
        let text = self.entry.text;
        self.table.iter().map(move |(key, value)| Entry { key: key.get_ref(), value, text })
    }

    /// Converts the value of `key` with `read`, if the key is present.
    pub fn read<T>(
        &self,
        key: &str,
        read: impl FnOnce(Entry<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    /// The tables written as `[[key]]`. A single `[key]` is accepted too.
    pub fn list(&self, key: &str, keys: Keys) -> Result<Vec<Self>> {
        let Some(entry) = self.get(key) else { return Ok(Vec::new()) };
        entry
            .items()
            .unwrap_or_else(|| vec![entry])
            .into_iter()
            .map(|item| item.table(keys))
            .collect()
    }

    pub fn annotate(&self, error: Error) -> Error {
        self.entry.annotate(error)
    }
}

impl<'a> Entry<'a> {
    pub fn root(value: &'a Spanned<DeValue<'a>>, text: &'a str) -> Self {
        Self { key: "", value, text }
    }

    pub fn annotate(self, error: Error) -> Error {
        at_offset(error, self.text, self.value.span().start)
    }

    /// An error that quotes the value and says what it should have been.
    pub fn expected(self, wanted: &str) -> Error {
        let written = self
            .text
            .get(self.value.span())
            .and_then(|text| text.lines().next())
            .unwrap_or_default();
        let written: String = written.chars().take(40).collect();
        self.annotate(
            Error::bad_file(format!("`{}` cannot be {written}", self.key))
                .with_cure(format!("use {wanted}")),
        )
    }

    /// The value as a table, whatever keys it has.
    pub fn any_table(self) -> Result<Table<'a>> {
        let table = self
            .value
            .get_ref()
            .as_table()
            .ok_or_else(|| self.expected("a table, such as { key = value }"))?;
        Ok(Table { entry: self, table })
    }

    /// The value as a table that has only known keys. The error for any other says where it
    /// belongs.
    pub fn table(self, Keys(name, known): Keys) -> Result<Table<'a>> {
        let table = self.any_table()?;
        let unknown = table.entries().filter(|entry| !known.contains(&entry.key));
        let Some(entry) = unknown.min_by_key(|entry| entry.value.span().start) else {
            return Ok(table);
        };
        let is_setting = SETTINGS.iter().any(|setting| setting.name == entry.key);
        let cure = match TABLES.iter().find(|Keys(_, keys)| keys.contains(&entry.key)) {
            Some(Keys(other_table, _)) => format!("it belongs in {other_table}"),
            None if is_setting => "it belongs in [pipeline]".to_owned(),
            None => suggestion(entry.key, known.iter().copied()),
        };
        Err(entry.annotate(
            Error::bad_file(format!("unknown key `{}` in {name}", entry.key)).with_cure(cure),
        ))
    }

    pub fn items(self) -> Option<Vec<Self>> {
        Some(self.value.get_ref().as_array()?.iter().map(|value| Self { value, ..self }).collect())
    }

    pub fn string(self) -> Result<&'a str> {
        self.value.get_ref().as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    /// A word, a number or a boolean, as the text that a command-line flag would give.
    pub fn as_flag(self) -> Result<String> {
        match self.value.get_ref() {
            DeValue::String(text) => Ok(text.trim().to_lowercase()),
            DeValue::Boolean(switch) => Ok(switch.to_string()),
            _ => Ok(self
                .as_number()
                .ok_or_else(|| self.expected("a word in quotes, a number, true or false"))?
                .to_string()),
        }
    }

    /// One of the values that a setting of this type takes.
    pub fn setting<T: Value>(self) -> Result<T> {
        self.as_flag()
            .ok()
            .and_then(|text| T::parse(&text))
            .ok_or_else(|| self.expected(&T::KIND.to_string()))
    }

    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<T> {
        let chosen =
            self.as_flag().ok().and_then(|text| choices.iter().find(|(name, _)| *name == text));
        let names = || {
            choices.iter().map(|(name, _)| format!("\"{name}\"")).collect::<Vec<_>>().join(" or ")
        };
        chosen.map(|&(_, value)| value).ok_or_else(|| self.expected(&names()))
    }

    fn as_number(self) -> Option<f32> {
        match self.value.get_ref() {
            DeValue::Integer(whole) if whole.radix() == 10 => whole.as_str().parse().ok(),
            DeValue::Integer(whole) => {
                i64::from_str_radix(whole.as_str(), whole.radix()).ok().map(|whole| whole as f32)
            }
            DeValue::Float(decimal) => decimal.as_str().parse().ok(),
            DeValue::String(quoted) => quoted.trim().parse().ok(),
            _ => None,
        }
    }

    pub fn number(self, range: RangeInclusive<f32>) -> Result<f32> {
        self.as_number().filter(|number| range.contains(number)).ok_or_else(|| match range {
            _ if range == ANY => self.expected("a number, such as 2 or -0.5"),
            _ if range == NOT_NEGATIVE => self.expected("a number from 0 to 1e18"),
            _ => self.expected(&format!("a number from {} to {}", range.start(), range.end())),
        })
    }

    fn triple(self, range: RangeInclusive<f32>, wanted: &str) -> Result<Vec3> {
        match self.items().as_deref() {
            Some(&[x, y, z]) => {
                Ok(Vec3::new(x.number(range.clone())?, y.number(range.clone())?, z.number(range)?))
            }
            _ => Err(self.expected(wanted)),
        }
    }

    pub fn vector(self) -> Result<Vec3> {
        self.triple(ANY, "three numbers, such as [0, 1, 0]")
    }

    pub fn direction(self) -> Result<Vec3> {
        Some(self.vector()?)
            .filter(|vector| vector.try_normalize().is_some())
            .ok_or_else(|| self.expected("a direction that has a length"))
    }

    pub fn scale(self) -> Result<Vec3> {
        if self.as_number().is_some() {
            self.number(ANY).map(Vec3::splat)
        } else {
            self.triple(ANY, "one number or [x, y, z]")
        }
    }

    pub fn attenuation(self) -> Result<Vec3> {
        let wanted = "[constant, linear, quadratic], not all 0";
        Some(self.triple(NOT_NEGATIVE, wanted)?)
            .filter(|&terms| terms != Vec3::ZERO)
            .ok_or_else(|| self.expected(wanted))
    }

    /// A colour that is shown as it is, so that one far above 1 was probably meant to run to 255.
    pub fn display_color(self, warnings: &mut Warnings) -> Result<Vec3> {
        let color = self.color()?;
        if color.max_element() > MAX_LIKELY_CHANNEL {
            let problem = "a colour runs from 0 to 1; divide by 255, or write \"#rrggbb\"";
            warnings.at_line(line_number(self.text, self.value.span().start), problem);
        }
        Ok(color)
    }

    pub fn color(self) -> Result<Vec3> {
        let hex = self.value.get_ref().as_str().and_then(|text| text.strip_prefix('#'));
        if let Some([red, green, blue]) = hex.and_then(crate::color::from_hex) {
            Ok(Vec3::new(red.into(), green.into(), blue.into()) / 255.0)
        } else if self.as_number().is_some() {
            self.number(NOT_NEGATIVE).map(Vec3::splat)
        } else {
            self.triple(
                NOT_NEGATIVE,
                "[red, green, blue] from 0 to 1, one number for a grey, or \"#rrggbb\"",
            )
        }
    }
}
