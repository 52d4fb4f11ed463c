//! `rasterscope render`: a picture or an animation, on standard output or in a file.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::ValueHint;

use super::args::{Dimensions, DisplayArgs, SceneArgs, named, within};
use super::{file_not_stdout, is_stdout, note, progress, warn};
use crate::error::{Error, Result};
use crate::export::{Export, Format, Overwrite, Size, write_error};
use crate::limits;
use crate::progress::Progress;
use crate::term::{self, DisplayMode, TermOverrides};
use crate::ui::inspect::NamedView;
use crate::words::grouped;

pub const EXAMPLES: &str = "Examples:
  rasterscope render model.obj                             in the terminal
  rasterscope render model.obj --pixels 1600x1200 -o model.png
  rasterscope render model.obj --frames 60 -o turn.gif     one full turn
  rasterscope render --demo solar --frames 100 --step 0 -o solar.cast
  rasterscope render model.obj --size 60x20 --format text  plain ASCII";

#[derive(clap::Args, Debug)]
pub struct Args {
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub display: DisplayArgs,
    #[command(flatten)]
    pub scene: SceneArgs,
}

#[derive(clap::Args, Debug, Default)]
pub struct Output {
    /// Write a .png, .gif, .ans, .txt, .cast or .pfm instead of standard output
    #[arg(short, long = "output", value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// The format, whatever the file's name says [default: ansi on standard output]
    #[arg(long, ignore_case = true, value_parser = named(&Format::ALL, Format::name))]
    format: Option<Format>,
    /// What to draw of the scene [default: picture]
    #[arg(long, ignore_case = true, value_parser = named(&NamedView::ALL, NamedView::name))]
    view: Option<NamedView>,
    /// The size in cells [default: the terminal's, or 80x24]
    #[arg(long, value_name = "COLSxROWS")]
    size: Option<Dimensions>,
    /// The size in pixels [default: 800x600 for a PNG, 480x360 for a GIF]
    #[arg(long, value_name = "WxH", conflicts_with = "size")]
    pixels: Option<Dimensions>,
    /// Make an animation of N frames
    #[arg(long, value_name = "N", value_parser = frame_count)]
    frames: Option<u32>,
    /// The turn from one frame to the next [default: one full turn in all]
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true)]
    #[arg(value_parser = within(-1e9, 1e9))]
    step: Option<f32>,
    /// Frames a second, for playing and for the scene's clock [default: 25]
    #[arg(long, value_name = "N", value_parser = within(0.1, 50.0))]
    fps: Option<f32>,
    /// Also write the last frame's window depth, as a portable float map
    #[arg(long, value_name = "F.pfm", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = file_not_stdout())]
    depth_output: Option<PathBuf>,
}

pub fn frame_count(text: &str) -> Result<u32, String> {
    let count = text.parse().ok().filter(|count| (1..=limits::FRAMES).contains(count));
    count.ok_or_else(|| {
        format!("use a whole number from 1 to the limit of {} frames", grouped(limits::FRAMES))
    })
}

pub fn run(Args { output, display, scene }: Args) -> anyhow::Result<()> {
    let export = output.export(display.overrides())?;
    let scene = scene.load_before_writing([output.path(), output.depth_output.as_deref()])?;
    let print =
        |progress: &Progress| export.write(&scene, &mut BufWriter::new(term::Stdout), progress);
    let advice = match output.path() {
        Some(path) => {
            progress::with_bar(|progress| export.save(&scene, path, Overwrite::Allow, progress))?
        }
        // A progress bar would be drawn across the picture. So an animation has none, and a single
        // picture is printed after its bar is gone.
        None if export.live && export.frames > 1 => term::cancel_on_interrupt(print)?,
        None if export.live => {
            let mut bytes = Vec::new();
            let advice = progress::with_bar(|progress| export.write(&scene, &mut bytes, progress))?;
            term::cancel_on_interrupt(|_| term::Stdout.write_all(&bytes)).map_err(write_error)?;
            advice
        }
        None => progress::with_bar(print)?,
    };
    advice.iter().for_each(warn);
    export.display.image_obstacle().into_iter().for_each(note);
    if output.frames.is_none() && matches!(export.format, Format::Gif | Format::Cast) {
        let cure = match Export::frames_of_clip(&scene, export.fps) {
            Some(frames) => format!("--frames {frames} --step 0 plays the clip once"),
            None => "--frames 60 makes a full turn".to_owned(),
        };
        note(format!("that is a single frame; {cure}"));
    }
    Ok(())
}

impl Output {
    fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_stdout(path))
    }

    fn export(&self, overrides: TermOverrides) -> Result<Export> {
        let live = self.path().is_none() && io::stdout().is_terminal();
        let format = match (self.format, self.path()) {
            (Some(format), _) => format,
            (None, Some(path)) => Format::of_path(path)?,
            (None, None) if term::is_dumb() && overrides.colors.is_none() => Format::Text,
            (None, None) => Format::Ansi,
        };
        if live && format.is_image() {
            let cure = format!("write a file with -o picture.{}", format.extension());
            return Err(
                Error::invalid("an image's bytes would garble the terminal").with_cure(cure)
            );
        }
        Ok(Export {
            display: self.display(overrides, format, live),
            frames: self.frames.unwrap_or(1),
            step: self.step,
            fps: self.fps.unwrap_or(Export::DEFAULT_FPS),
            depth: self.depth_output.clone(),
            view: self.view.and_then(NamedView::frame_view),
            live,
            ..Export::new(format, self.size(format, live))
        })
    }

    /// Chooses glyphs and colours. A file or a recording will be shown elsewhere, so it does not
    /// depend on this terminal's abilities.
    fn display(&self, overrides: TermOverrides, format: Format, live: bool) -> DisplayMode {
        let reported = live.then(|| term::window().cell_aspect).flatten();
        let overrides =
            TermOverrides { cell_aspect: overrides.cell_aspect.or(reported), ..overrides };
        if live && format == Format::Ansi {
            term::probe_terminal(overrides)
        } else if self.path().is_none() && format != Format::Cast {
            overrides.detect()
        } else {
            overrides.applied_to(DisplayMode::BEST)
        }
    }

    fn size(&self, format: Format, live: bool) -> Size {
        match (self.pixels, self.size, format) {
            (Some(Dimensions(width, height)), ..) => Size::Pixels(width, height),
            (_, Some(Dimensions(columns, rows)), _) => Size::Cells(columns as u16, rows as u16),
            (.., Format::Png | Format::Pfm) => Size::Pixels(800, 600),
            (.., Format::Gif) => Size::Pixels(480, 360),
            // A row is left for the shell's prompt.
            _ if live => {
                let window = term::window().size;
                Size::Cells(window.width, window.height.max(2) - 1)
            }
            _ => Size::Cells(80, 24),
        }
    }
}
