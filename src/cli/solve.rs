//! `rasterscope solve`: the table that a student hands in for an exercise, and the answer.

use super::lesson_args::Destination;
use crate::lesson::export::solve;
use crate::lesson::{Defaults, Input};

pub const EXAMPLES: &str = "Examples:
  rasterscope solve bresenham from=20,10 to=30,18
  rasterscope solve cohen-sutherland 'A(120,5) B(180,30)' \\
    xmin=100 xmax=160 ymin=10 ymax=40
  rasterscope solve scanline 'polygon=(0, 0) (8, 0) (4, 6)' -o answer.md
  rasterscope trace lighting --keys";

#[derive(clap::Args, Debug)]
pub struct Args {
    /// The lesson; `rasterscope list` names them all
    lesson: String,
    /// The exercise's values. Give none to see an example. A step that you leave out, such as a
    /// rotation, is not done; `trace LESSON --keys` lists the keys and their defaults
    #[arg(value_name = "KEY=VALUE")]
    words: Vec<String>,
    /// Aligned text, Markdown or JSON [default: by the file's ending, or text]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    #[value(alias = "txt")]
    Text,
    #[value(alias = "md")]
    Markdown,
    Json,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let input = Input::read(&args.lesson, &args.words.join(" "), Defaults::Neutral)?;
    let format = args.destination.format(args.format, ".md, .json or .txt")?;
    let recording = input.lesson.run(&input).map_err(|error| input.with_all_missing(error))?;
    let solution = recording.solved()?;
    Ok(args.destination.write(&match format {
        Format::Text => solve::text(&input, solution),
        Format::Markdown => solve::markdown(&input, solution),
        Format::Json => solve::json(&input, solution, &recording.result),
    })?)
}
