//! `rasterscope trace`: the steps of a lesson, printed.

use super::lesson_args::{Assignments, Destination};
use crate::error::{Error, Result};
use crate::lesson::Input;
use crate::lesson::export::{html, trace};
use crate::lesson::figure::Figure;
use crate::ui::learn;
use crate::words::plural;

const MAX_FIGURES: usize = 500;

pub const EXAMPLES: &str = "Examples:
  rasterscope trace midpoint from=0,0 to=7,3
  rasterscope trace scanline 'polygon=(0, 0) (8, 0) (4, 6)' --format json
  rasterscope trace cohen-sutherland seed=7 --figures -o exercise.md
  rasterscope trace z-buffer -o z-buffer.html
  rasterscope trace bsp-traverse --keys";

#[derive(clap::Args, Debug)]
pub struct Args {
    /// The lesson; `rasterscope list` names them all
    lesson: String,
    #[command(flatten)]
    input: Assignments,
    /// Text, Markdown, JSON, or a page with figures [default: by the file's ending, or text]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    #[command(flatten)]
    destination: Destination,
    /// Draw each step's figure too, in text or Markdown
    #[arg(long)]
    figures: bool,
    /// List the lesson's keys and examples instead
    #[arg(long)]
    keys: bool,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    #[value(alias = "txt")]
    Text,
    #[value(alias = "md")]
    Markdown,
    Json,
    #[value(alias = "htm")]
    Html,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let input = args.input.read(&args.lesson)?;
    let format = args.destination.format(args.format, ".md, .html, .json or .txt")?;
    let text = if args.keys { trace::keys(&input) } else { steps(&input, format, args.figures)? };
    Ok(args.destination.write(&text)?)
}

fn steps(input: &Input, format: Format, with_figures: bool) -> Result<String> {
    let recording = input.lesson.run(input)?;
    let figures = || figures(input, recording.steps.len());
    // The solution's tables follow the steps in full, so its figure is left out.
    let illustrated = recording.last_illustrated() + 1;
    let drawn = || match with_figures {
        true => figures().map(|all| all.iter().take(illustrated).map(learn::as_text).collect()),
        false => Ok(Vec::new()),
    };
    Ok(match format {
        Format::Text => trace::text(input, &recording, &drawn()?),
        Format::Markdown => trace::markdown(input, &recording, &drawn()?),
        Format::Json => trace::json(input, &recording),
        Format::Html => html::page(input, &recording, &figures()?),
    })
}

fn figures(input: &Input, count: usize) -> Result<Vec<Figure>> {
    if count > MAX_FIGURES {
        let steps = plural(count, "step");
        let cause = format!("this run has {steps}, and the limit for figures is {MAX_FIGURES}");
        return Err(Error::invalid(cause).with_cure("use smaller input"));
    }
    input.lesson.figures(input, 0..count)
}
