//! Writes pictures and animations to files. The `render` command and the viewer's save screen both
//! use it.

mod atomic;
mod cells;
mod format;
mod frame_sequence;
mod gif;
mod still;

use std::fmt::Debug;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::pipeline::inspect::Advice;
use crate::pipeline::{Frame, Renderer, Request};
use crate::progress::Progress;
use crate::scene::Scene;
use crate::term::DisplayMode;
pub use atomic::{Overwrite, write_file};
pub use format::{Format, unknown_extension};
use frame_sequence::FrameSequence;
pub use still::png;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Pixels(u32, u32),
    /// Columns and rows. In a PNG or GIF a cell is 1x2 pixels.
    Cells(u16, u16),
}

/// Draws another view of a scene than its plain picture, such as its depth as a heatmap.
pub trait FrameView: Debug + Send + Sync {
    fn draw(&self, renderer: &mut Renderer, scene: &Scene, request: &Request) -> Result<Frame>;
}

/// Describes a picture or an animation of a scene.
#[derive(Clone, Debug)]
pub struct Export {
    pub format: Format,
    pub size: Size,
    /// The glyphs and colours, for the formats that are made of cells.
    pub display: DisplayMode,
    pub frames: u32,
    /// Degrees of azimuth from one frame to the next. `None` makes one full turn of them all.
    pub step: Option<f32>,
    /// Frames a second, both for playback and for the scene's clock.
    pub fps: f32,
    /// Whether ANSI frames are written in real time, for a terminal to show.
    pub live: bool,
    /// Where the last frame's window depth goes, as a PFM.
    pub depth: Option<PathBuf>,
    /// `None` is the plain picture.
    pub view: Option<Arc<dyn FrameView>>,
}

impl Export {
    pub const DEFAULT_FPS: f32 = 25.0;

    /// The frames that hold the scene's clip exactly once, so that it loops without a jump.
    pub fn frames_of_clip(scene: &Scene, fps: f32) -> Option<u32> {
        let frames = |seconds: f32| ((seconds * fps).round() as u32).clamp(1, limits::FRAMES);
        scene.clip_seconds().map(frames)
    }

    /// One picture, in true colour.
    pub fn new(format: Format, size: Size) -> Self {
        let display = DisplayMode::BEST;
        let fps = Self::DEFAULT_FPS;
        Self {
            format,
            size,
            display,
            frames: 1,
            step: None,
            fps,
            live: false,
            depth: None,
            view: None,
        }
    }

    pub fn save(
        &self,
        scene: &Scene,
        path: &Path,
        overwrite: Overwrite,
        progress: &Progress,
    ) -> Result<Option<Advice>> {
        if self.depth.as_deref() == Some(path) {
            return Err(Error::invalid("the picture and its depth would be written to one file")
                .with_cure("give each its own name"));
        }
        let mut sequence = FrameSequence::new(self, scene, progress)?;
        write_file(path, overwrite, |out| self.encode(&mut sequence, out))?;
        Ok(sequence.advice)
    }

    pub fn write(
        &self,
        scene: &Scene,
        out: &mut dyn Write,
        progress: &Progress,
    ) -> Result<Option<Advice>> {
        let mut sequence = FrameSequence::new(self, scene, progress)?;
        self.encode(&mut sequence, out)?;
        out.flush().map_err(write_error)?;
        Ok(sequence.advice)
    }

    fn encode(&self, sequence: &mut FrameSequence, out: &mut dyn Write) -> Result<()> {
        match self.format {
            Format::Png => png(&sequence.frame(0)?.picture, out),
            Format::Pfm => still::color_pfm(sequence.frame(0)?, out),
            Format::Gif => gif::write(sequence, out),
            Format::Ansi if self.frames > 1 => cells::animation(sequence, out),
            Format::Ansi | Format::Text => cells::separate_frames(sequence, out),
            Format::Cast => cells::asciicast(sequence, out),
        }
    }
}

/// Describes a failed write. A closed pipe, as after `| head`, counts as cancellation: the rest is
/// simply not wanted.
pub fn write_error(error: io::Error) -> Error {
    let failure = |kind| Error::new(kind, format!("cannot write: {error}"));
    match error.kind() {
        io::ErrorKind::BrokenPipe => failure(ErrorKind::Cancelled),
        io::ErrorKind::NotFound => Error::bad_file("cannot write: its folder does not exist")
            .with_cure("make the folder first"),
        io::ErrorKind::AlreadyExists => {
            Error::bad_file("it exists already").with_cure("choose another name")
        }
        io::ErrorKind::StorageFull => failure(ErrorKind::File).with_cure("free some space"),
        _ => failure(ErrorKind::File).with_cure("choose another place"),
    }
}

fn encode_error(error: image::ImageError) -> Error {
    match error {
        image::ImageError::IoError(error) => write_error(error),
        other => write_error(io::Error::other(other)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_picture_does_not_overwrite_its_own_depth() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("both.png");
        let export =
            Export { depth: Some(path.clone()), ..Export::new(Format::Png, Size::Pixels(2, 2)) };
        let error = export
            .save(&Scene::default(), &path, Overwrite::Allow, &Progress::default())
            .unwrap_err();
        assert!(error.to_string().contains("one file") && !path.exists(), "{error}");
        assert_eq!(
            (error.kind(), error.file()),
            (ErrorKind::Invalid, None),
            "a wrong call, not a bad file"
        );
    }
}
