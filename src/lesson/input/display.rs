//! Writes an input back as text that can be typed in a shell.

use std::fmt;

use super::assignments::assignments;
use super::{Input, InputOrigin, Key};

impl Input {
    /// The command that solves this input.
    pub fn solve_command(&self) -> String {
        let is_given = |key: &&Key| self.is_relevant(key) && !self.is_neutral(key);
        let given = self.typed(self.lesson.keys.iter().filter(is_given));
        format!("rasterscope solve {} {given}", self.lesson.name)
    }

    /// Writes some of the keys as they would be typed in a shell.
    pub fn typed(&self, keys: impl IntoIterator<Item = &'static Key>) -> String {
        let words = keys.into_iter().map(|key| quoted(key.name, self.text(key.name)));
        words.collect::<Vec<_>>().join(" ")
    }
}

/// Writes the input as it would be typed in a shell. A key without a value is left out, unless the
/// first example would then fill it in.
impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let first = assignments(self.lesson.examples[0].input, self.lesson.keys);
        let is_needed =
            |key: &&Key| self.has(key.name) || first.iter().any(|(name, _)| name == key.name);
        f.write_str(&self.typed(self.lesson.keys.iter().filter(is_needed)))
    }
}

impl fmt::Display for InputOrigin {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Example(example) => write!(f, "example {}", example.name),
            Self::Seed(seed) => write!(f, "seed {seed}"),
            Self::Own => f.write_str("your input"),
        }
    }
}

pub fn quoted(key: &str, value: &str) -> String {
    let plain = value.chars().all(|c| c.is_ascii_alphanumeric() || ",.-/:".contains(c));
    if plain {
        return format!("{key}={value}");
    }
    let escape = |c: char| ["\"$`\\".contains(c).then_some('\\'), Some(c)];
    format!("{key}=\"{}\"", value.chars().flat_map(escape).flatten().collect::<String>())
}
