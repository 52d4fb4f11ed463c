//! `rasterscope [FILE...]`: opens the viewer. Without an interactive terminal it prints one picture
//! instead.

use std::io::{self, IsTerminal};
use std::sync::Arc;

use clap::CommandFactory;

use super::args::{DisplayArgs, SceneArgs};
use super::{Cli, note, render};
use crate::error::{Error, Result};
use crate::term;
use crate::ui::{self, Launch, SceneSource, Start};
use crate::words::nearest;

#[derive(clap::Args, Debug)]
pub struct Args {
    /// Start with the camera turning
    #[arg(long)]
    spin: bool,
    #[command(flatten)]
    display: DisplayArgs,
    #[command(flatten)]
    scene: SceneArgs,
}

pub fn run(Args { spin, display, mut scene }: Args) -> anyhow::Result<()> {
    refuse_misspelt_command(&scene)?;
    if scene.source.files.is_empty() {
        scene.source.demo.get_or_insert_with(|| "showcase".into());
    }
    scene.source.require()?;
    let on_terminal = io::stdout().is_terminal();
    if on_terminal && !term::is_dumb() {
        return Ok(ui::run(Start::Viewer(Launch { spin, ..launch(scene) }), display.overrides())?);
    }
    render::run(render::Args { output: render::Output::default(), display, scene })?;
    if on_terminal {
        note(
            "TERM=dumb cannot move the cursor, so this is one picture; the viewer needs another TERM",
        );
    }
    Ok(())
}

/// Describes how to open the scene. The viewer loads the files itself, and applies the flags again
/// on each reload.
pub fn launch(scene: SceneArgs) -> Launch {
    let source = match scene.source.demo.clone() {
        Some(name) => SceneSource::Demo(name),
        None => SceneSource::Files(scene.source.files.clone()),
    };
    let options = scene.source.options();
    Launch { source, options, prepare: Arc::new(move |loaded| scene.adjust(loaded)), spin: false }
}

/// Suggests a command, lesson or demo when the first argument is not a file. clap cannot, because
/// it takes any unknown word for a file name.
fn refuse_misspelt_command(scene: &SceneArgs) -> Result<()> {
    let Some(first) = scene.source.files.first() else { return Ok(()) };
    if first.exists() || first.extension().is_some() || first.components().count() > 1 {
        return Ok(());
    }
    let word = first.to_string_lossy();
    let command = Cli::command();
    let names = command.get_subcommands().map(clap::Command::get_name);
    let cure =
        match nearest(&word, names).filter(|name| strsim::damerau_levenshtein(name, &word) <= 2) {
            Some(name) if name == word => format!("put `{name}` before the options"),
            Some(name) => format!("did you mean `rasterscope {name}`?"),
            None if crate::lesson::named(&word).is_ok() => {
                format!("did you mean `rasterscope learn {word}`?")
            }
            None if crate::load::demos().iter().any(|demo| demo.name == word) => {
                format!("did you mean `--demo {word}`?")
            }
            None => return Ok(()),
        };
    Err(Error::invalid(format!("there is no file `{word}`")).with_cure(cure))
}
