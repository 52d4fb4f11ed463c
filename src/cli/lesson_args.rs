//! The arguments that `learn`, `trace`, `solve` and `worksheet` share.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::{is_stdout, print};
use crate::error::Result;
use crate::export::{Overwrite, unknown_extension, write_error, write_file};
use crate::lesson::{Defaults, Input};

#[derive(clap::Args, Debug)]
pub struct Assignments {
    /// The input. The rest comes from example=NAME, seed=N or else the lesson's first example
    #[arg(value_name = "KEY=VALUE")]
    pub words: Vec<String>,
}

impl Assignments {
    pub fn read(&self, lesson: &str) -> Result<Input> {
        Input::read(lesson, &self.words.join(" "), Defaults::FirstExample)
    }
}

#[derive(clap::Args, Debug)]
pub struct Destination {
    /// Write a file instead of standard output
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    output: Option<PathBuf>,
}

impl Destination {
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_stdout(path))
    }

    /// The format that was asked for, or else the one that the file's ending names, or else the
    /// first. `endings` lists the endings for an error.
    pub fn format<F: ValueEnum>(&self, asked: Option<F>, endings: &str) -> Result<F> {
        match (asked, self.path().and_then(Path::extension).zip(self.path())) {
            (Some(format), _) => Ok(format),
            (None, None) => Ok(F::value_variants()[0].clone()),
            (None, Some((ending, path))) => F::from_str(&ending.to_string_lossy(), true)
                .map_err(|_| unknown_extension(path, endings)),
        }
    }

    pub fn write(&self, text: &str) -> Result<()> {
        self.path().map_or_else(|| print(text), |path| write_text(path, text))
    }
}

/// Writes a file, or standard output if `path` is `-`.
pub fn write_text(path: &Path, text: &str) -> Result<()> {
    if is_stdout(path) {
        return print(text);
    }
    write_file(path, Overwrite::Allow, |out| out.write_all(text.as_bytes()).map_err(write_error))
}

/// Puts a space before each word of a lesson's input that starts with a negative number, so that
/// the `-4,3` of `polygon=0,0 -4,3 5,5` is not taken for a flag.
pub fn protect_negative_numbers(words: &mut [OsString]) {
    if !words.get(1).is_some_and(|word| ["learn", "trace", "solve"].iter().any(|it| word == it)) {
        return;
    }
    for word in words {
        let unsigned = word.to_str().and_then(|text| text.strip_prefix('-')).unwrap_or_default();
        if unsigned.starts_with(|c: char| c.is_ascii_digit() || ".√(".contains(c)) {
            *word = format!(" -{unsigned}").into();
        }
    }
}
