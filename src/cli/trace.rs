//! `rasterscope trace`: the steps of a lesson, printed.

use super::print;
use crate::error::Result;
use crate::lesson::{self, Input, export};

pub const EXAMPLES: &str = "Examples:
  rasterscope trace midpoint from=0,0 to=7,3
  rasterscope trace scanline 'polygon=(0, 0) (8, 0) (4, 6)' --format json
  rasterscope trace cohen-sutherland seed=7 --format markdown > exercise.md
  rasterscope trace bsp-traverse --keys";

#[derive(clap::Args, Debug)]
pub struct Args {
    /// `rasterscope list` names them all
    lesson: String,
    #[command(flatten)]
    input: Assignments,
    /// Aligned text, Markdown for a handout, or JSON
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    /// List the lesson's keys and examples instead
    #[arg(long)]
    keys: bool,
}

#[derive(clap::Args, Debug)]
pub struct Assignments {
    /// The input, on top of example=NAME, seed=N or else the lesson's first example
    #[arg(value_name = "KEY=VALUE")]
    pub words: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Markdown,
    Json,
}

impl Assignments {
    pub fn read(&self, lesson: &str) -> Result<Input> {
        Input::parse(lesson::named(lesson)?, &self.words.join(" "))
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let input = args.input.read(&args.lesson)?;
    if args.keys {
        return Ok(print(&export::keys(&input))?);
    }
    let write = match args.format {
        Format::Text => export::text,
        Format::Markdown => export::markdown,
        Format::Json => export::json,
    };
    Ok(print(&write(&input, &input.lesson.run(&input)?))?)
}
