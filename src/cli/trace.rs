//! `rasterscope trace`: the steps of a lesson, printed.

use super::print;
use crate::error::{Error, Result};
use crate::lesson::{self, Input, export, plural};
use crate::ui::learn;

const MOST_FIGURES: usize = 500;

pub const EXAMPLES: &str = "Examples:
  rasterscope trace midpoint from=0,0 to=7,3
  rasterscope trace scanline 'polygon=(0, 0) (8, 0) (4, 6)' --format json
  rasterscope trace cohen-sutherland seed=7 --format markdown --figures > exercise.md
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
    /// Draw each step's figure too, in text or Markdown
    #[arg(long)]
    figures: bool,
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
    let recording = input.lesson.run(&input)?;
    let drawn = || if args.figures { figures(&input, recording.steps.len()) } else { Ok(Vec::new()) };
    Ok(print(&match args.format {
        Format::Text => export::text(&input, &recording, &drawn()?),
        Format::Markdown => export::markdown(&input, &recording, &drawn()?),
        Format::Json => export::json(&input, &recording),
    })?)
}

fn figures(input: &Input, count: usize) -> Result<Vec<Vec<String>>> {
    if count > MOST_FIGURES {
        let cause =
            format!("this run has {}, and the limit for --figures is {MOST_FIGURES}", plural(count, "step"));
        return Err(Error::invalid(cause).with_cure("use smaller input"));
    }
    Ok(input.lesson.figures(input, 0..count)?.iter().map(learn::as_text).collect())
}
