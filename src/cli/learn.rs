//! `rasterscope learn`: opens the menu of lessons, or one lesson. Without an interactive terminal
//! it prints the list or the steps instead.

use std::io::{self, IsTerminal};

use super::args::DisplayArgs;
use super::lesson_args::Assignments;
use super::{list, note, print};
use crate::lesson::export::trace;
use crate::term;
use crate::ui::{self, Start, learn};

pub const EXAMPLES: &str = "Examples:
  rasterscope learn
  rasterscope learn z-buffer
  rasterscope learn midpoint from=0,0 to=7,3";

#[derive(clap::Args, Debug)]
pub struct Args {
    /// The lesson to open; without one, the menu opens
    lesson: Option<String>,
    #[command(flatten)]
    input: Assignments,
    #[command(flatten)]
    display: DisplayArgs,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let input = args.lesson.map(|name| args.input.read(&name)).transpose()?;
    let has_screen = io::stdout().is_terminal() && !term::is_dumb();
    if io::stdout().is_terminal() && !has_screen {
        note(
            "TERM=dumb cannot move the cursor, so this is printed; stepping by key needs another TERM",
        );
    }
    let screen = match input {
        None if !has_screen => return Ok(print(&list::lessons())?),
        Some(input) if !has_screen => {
            return Ok(print(&trace::text(&input, &input.lesson.run(&input)?, &[]))?);
        }
        None => learn::menu(),
        Some(input) if args.input.words.is_empty() => learn::introduce(input)?,
        Some(input) => learn::step_into(input.clone(), input.source.to_string())?,
    };
    Ok(ui::run(Start::Screen(screen), args.display.overrides())?)
}
