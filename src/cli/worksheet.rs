//! `rasterscope worksheet`: exercises to hand out, and their answer key, as Markdown.

use std::path::{Path, PathBuf};

use super::lesson_args::{Destination, write_text};
use crate::error::Error;
use crate::lesson::export::worksheet::Worksheet;

pub const EXAMPLES: &str = "Examples:
  rasterscope worksheet bresenham cohen-sutherland --count 2 --seed 7
  rasterscope worksheet scanline -o questions.md --answers key.md";

#[derive(clap::Args, Debug)]
pub struct Args {
    /// The lessons; `rasterscope list` names them all
    #[arg(id = "lesson", value_name = "LESSON", required = true)]
    lessons: Vec<String>,
    /// How many exercises each lesson gets
    #[arg(long, value_name = "N", default_value_t = 3)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=100))]
    count: u8,
    /// The same seed gives the same sheet
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    destination: Destination,
    /// Write the answer key to its own file, instead of after the questions
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    answers: Option<PathBuf>,
}

/// The command that turns a sheet into a page that a browser prints.
const CONVERSION: &str = "pandoc -f gfm -s sheet.md -o sheet.html";

/// Endings that promise another format than Markdown.
const OTHER_FORMATS: [&str; 8] = ["html", "htm", "pdf", "docx", "odt", "tex", "json", "png"];

fn check_ending(path: &Path) -> Result<(), Error> {
    let ending = path.extension().map(|ending| ending.to_string_lossy().to_lowercase());
    if !ending.is_some_and(|ending| OTHER_FORMATS.contains(&ending.as_str())) {
        return Ok(());
    }
    let cause = format!("a worksheet is Markdown, so `{}` must end in .md", path.display());
    let cure = "print it from a Markdown preview, or from a browser after converting it";
    Err(Error::invalid(cause).with_command(cure, CONVERSION.into()))
}

pub fn run(args: Args) -> anyhow::Result<()> {
    [args.destination.path(), args.answers.as_deref()]
        .into_iter()
        .flatten()
        .try_for_each(check_ending)?;
    let worksheet = Worksheet::new(&args.lessons, args.count.into(), args.seed)?;
    let Some(path) = &args.answers else {
        return Ok(args.destination.write(&worksheet.joined())?);
    };
    let absolute = |path| std::path::absolute(path).ok();
    if args.destination.path().and_then(absolute) == absolute(path) {
        let error = Error::invalid("--output and --answers name the same file");
        return Err(error.with_cure("leave out --answers to have both in one file").into());
    }
    args.destination.write(&worksheet.questions)?;
    Ok(write_text(path, &worksheet.answer_key)?)
}
