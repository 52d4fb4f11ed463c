//! `rasterscope completions`: a shell script that completes the commands, flags, demos and lessons.

use clap::builder::PossibleValuesParser;
use clap::{Command, CommandFactory};
use clap_complete::Shell;

use super::{Cli, print};
use crate::{lesson, load};

pub const EXAMPLES: &str = "Examples:
  rasterscope completions bash \\
    > ~/.local/share/bash-completion/completions/rasterscope
  rasterscope completions zsh > ~/.zfunc/_rasterscope
  rasterscope completions fish > ~/.config/fish/completions/rasterscope.fish";

#[derive(clap::Args, Debug)]
pub struct Args {
    /// The shell to write for
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut script = Vec::new();
    let mut command = with_names(Cli::command()).mut_subcommands(with_names);
    clap_complete::generate(args.shell, &mut command, "rasterscope", &mut script);
    Ok(print(&String::from_utf8_lossy(&script))?)
}

/// Gives clap the names of the demos and lessons, for completion only. When parsing, their own
/// lists check them, because those can suggest the nearest name.
fn with_names(command: Command) -> Command {
    command.mut_args(|arg| match arg.get_id().as_str() {
        "demo" => {
            let names = load::demos().into_iter().map(|demo| demo.name.to_string());
            arg.value_parser(PossibleValuesParser::new(names))
        }
        "lesson" => arg.value_parser(PossibleValuesParser::new(
            (lesson::all().iter().map(|lesson| lesson.name))
                .chain(lesson::VARIANTS.iter().map(|variant| variant.name)),
        )),
        _ => arg,
    })
}
