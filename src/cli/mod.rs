//! The command line: parses the arguments, runs a subcommand, and turns its error into an exit
//! status. Each subcommand has a file.

mod args;
mod bench;
mod completions;
mod info;
mod learn;
mod lesson_args;
mod list;
mod man;
mod memory;
mod probe;
mod progress;
mod render;
mod settings;
mod solve;
mod trace;
mod view;
mod worksheet;

use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::{self, ExitCode};

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::error::ContextKind;
use clap::{Parser, Subcommand};

use crate::error::{Error, ErrorKind, Result};
use crate::export::write_error;
pub use memory::ProgramAllocator;

const EXAMPLES: &str = "Examples:
  rasterscope                                   the showcase; ? lists the keys
  rasterscope model.glb                         view a model
  rasterscope render model.glb -o model.png     save a picture of it
  rasterscope learn                             step through an algorithm
  rasterscope solve midpoint from=0,0 to=7,3    check an exercise
  rasterscope worksheet midpoint --count 4      write exercises and answers";

/// The examples come first, since most readers need nothing else.
const HELP: &str = "{about}{after-help}\n\n{usage-heading} {usage}\n\n{all-args}\n";

/// A software 3D renderer for the terminal that you can look inside
///
/// With no command it opens the viewer, in which panels show the active stage, outcodes, BSP order
/// and the depth buffer, and every algorithm can be stepped through. When the output is not a
/// terminal it acts as `render`.
#[derive(Parser, Debug)]
#[command(name = "rasterscope", version, after_help = EXAMPLES, max_term_width = 110)]
#[command(help_template = HELP)]
#[command(args_conflicts_with_subcommands = true, args_override_self = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    view: view::Args,
}

#[derive(Subcommand, Debug)]
enum Command {
    /// Step through an algorithm from the keyboard
    #[command(after_help = learn::EXAMPLES)]
    Learn(learn::Args),
    /// Print the working and the answer of an exercise
    #[command(after_help = solve::EXAMPLES)]
    Solve(solve::Args),
    /// Print the steps of a lesson
    #[command(after_help = trace::EXAMPLES)]
    Trace(trace::Args),
    /// Write exercises and their answer key
    #[command(after_help = worksheet::EXAMPLES)]
    Worksheet(worksheet::Args),
    /// Draw a picture or an animation, to standard output or a file
    #[command(after_help = render::EXAMPLES)]
    Render(render::Args),
    /// Say what a file holds, and what is wrong with it
    #[command(after_help = info::EXAMPLES)]
    Info(info::Args),
    /// List every fragment that reached a pixel
    #[command(after_help = probe::EXAMPLES)]
    Probe(probe::Args),
    /// Time the renderer
    #[command(after_help = bench::EXAMPLES)]
    Bench(bench::Args),
    /// List the demos and the lessons
    List,
    /// Print a shell's completion script
    #[command(after_help = completions::EXAMPLES)]
    Completions(completions::Args),
    /// Print the manual page
    Man,
}

/// Runs the `rasterscope` command with this process's arguments.
pub fn main() -> ExitCode {
    memory::report_thread_failures();
    crate::term::environment_problems().for_each(warn);
    let Err(error) = run(parse()) else { return ExitCode::SUCCESS };
    let status = match error.downcast_ref::<Error>() {
        Some(error) if error.kind() == ErrorKind::Cancelled => return ExitCode::SUCCESS,
        // An invalid value is a usage error, unless it came from a file.
        Some(error) if error.kind() == ErrorKind::Invalid && error.file().is_none() => 2,
        _ => 1,
    };
    print_diagnostic("error", format_args!("{error:#}"));
    ExitCode::from(status)
}

fn run(cli: Cli) -> anyhow::Result<()> {
    let Some(command) = cli.command else { return view::run(cli.view) };
    match command {
        Command::Learn(args) => learn::run(args),
        Command::Solve(args) => solve::run(args),
        Command::Trace(args) => trace::run(args),
        Command::Worksheet(args) => worksheet::run(args),
        Command::Render(args) => render::run(args),
        Command::Info(args) => info::run(args),
        Command::Probe(args) => probe::run(args),
        Command::Bench(args) => bench::run(args),
        Command::List => list::run(),
        Command::Completions(args) => completions::run(args),
        Command::Man => man::run(),
    }
}

/// Parses the arguments. When standard output is not a terminal the viewer acts as `render`, so
/// that command's flags are accepted too. On a terminal they get a pointer to `render`.
fn parse() -> Cli {
    let mut words: Vec<_> = env::args_os().collect();
    lesson_args::protect_negative_numbers(&mut words);
    Cli::try_parse_from(words.clone()).unwrap_or_else(|error| {
        words.insert(words.len().min(1), "render".into());
        let names_command =
            words.get(2).and_then(|word| word.to_str()).is_some_and(Command::has_subcommand);
        let may_render = error.use_stderr() && !names_command;
        match (Cli::try_parse_from(words), error.get(ContextKind::InvalidArg)) {
            (Ok(cli), _) if may_render && !io::stdout().is_terminal() => cli,
            (Ok(_), Some(flag)) if may_render => {
                let cure = "start with `rasterscope render`";
                print_diagnostic("error", format!("the viewer does not take `{flag}`; {cure}"));
                process::exit(2)
            }
            _ => error.exit(),
        }
    })
}

/// Whether an output's path stands for standard output.
fn is_stdout(path: &Path) -> bool {
    path == Path::new("-")
}

/// Parses the path of a command's second output, for which standard output is not free.
fn file_not_stdout() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match is_stdout(&path) {
        true => Err("this cannot go to standard output; name a file"),
        false => Ok(path),
    })
}

/// Writes to standard output. Unlike `print!`, it does not panic when the pipe is closed.
fn print(text: &str) -> Result<()> {
    let mut out = crate::term::Stdout;
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(write_error)
}

fn warn(message: impl Display) {
    print_diagnostic("warning", message);
}

fn note(message: impl Display) {
    print_diagnostic("note", message);
}

fn print_diagnostic(label: &str, message: impl Display) {
    // A failure to write to standard error cannot be reported anywhere.
    let _ = writeln!(io::stderr(), "{label}: {message}");
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn no_two_arguments_clash() {
        Cli::command().debug_assert();
    }

    #[test]
    fn every_example_fits_in_80_columns() {
        let viewer = Cli::command();
        for command in viewer.get_subcommands().chain([&viewer]) {
            let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            examples.lines().for_each(|line| assert!(line.len() <= 80, "{line}"));
        }
    }

    #[test]
    fn the_manual_names_every_command_and_flag() {
        let page =
            std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/commands.md"))
                .unwrap();
        let viewer = Cli::command();
        for command in viewer.get_subcommands().chain([&viewer]) {
            assert!(page.contains(&format!(" {}", command.get_name())), "{command}");
            for flag in command.get_arguments().filter_map(clap::Arg::get_long) {
                assert!(
                    page.contains(&format!("--{flag}")) || page.contains(&format!("| `{flag}` |")),
                    "--{flag}"
                );
            }
        }
    }
}
