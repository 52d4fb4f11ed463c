//! `rasterscope bench`: how long a frame takes, from clearing to finished colours.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::ValueHint;
use ratatui::layout::Size;
use serde_json::json;

use super::args::{Dimensions, SceneArgs, named};
use super::render::frame_count;
use super::{file_not_stdout, note, print, progress, view};
use crate::error::{Error, Result};
use crate::export::{self, Overwrite};
use crate::pipeline::{Picture, Renderer, Request};
use crate::progress::Progress;
use crate::scene::Scene;
use crate::scene::settings::Stage;
use crate::term::{DisplayMode, Glyphs};
use crate::ui::ViewerTimes;
use crate::words::grouped;
use crate::{term, ui};

const DEGREES_PER_FRAME: f32 = 3.0;
const FRAMES_PER_SECOND: f32 = 60.0;

pub const EXAMPLES: &str = "Examples:
  rasterscope bench model.obj --pixels 200x100 --frames 300
  rasterscope bench model.obj --fill=scanline --json
  rasterscope bench --demo showcase --viewer --size 120x36";

#[derive(clap::Args, Debug)]
pub struct Args {
    /// The picture's size
    #[arg(long, value_name = "WxH", default_value = "200x100")]
    pixels: Dimensions,
    /// Time the viewer's whole frames instead: the picture, the panels and the encoding
    #[arg(long, conflicts_with_all = ["pixels", "output"])]
    viewer: bool,
    /// The viewer's size
    #[arg(long, value_name = "COLSxROWS", default_value = "200x50", requires = "viewer")]
    size: Dimensions,
    /// The viewer's glyphs or image protocol. A cell of an image has 10x20 pixels
    #[arg(long, value_name = "SET", default_value = "half", requires = "viewer")]
    #[arg(value_parser = named(&Glyphs::ALL, Glyphs::name))]
    glyphs: Glyphs,
    /// How many frames to time, turning 3 degrees between them
    #[arg(long, value_name = "N", default_value = "120", value_parser = frame_count)]
    frames: u32,
    /// Advance the clock by 1/60 s a frame, as --viewer always does, so that motion is timed too
    #[arg(long)]
    play: bool,
    /// Print the times as JSON
    #[arg(long)]
    json: bool,
    /// Also write the last frame as a PNG
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = file_not_stdout())]
    output: Option<PathBuf>,
    #[command(flatten)]
    scene: SceneArgs,
}

#[derive(Debug, Default)]
struct Times {
    frames: Vec<Duration>,
    stages: [Vec<Duration>; 8],
    last: Picture,
    viewer: Option<ViewerTimes>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let times = match args.viewer {
        true => time_viewer(&args)?,
        false => {
            let scene = args.scene.load_before_writing([args.output.as_deref()])?;
            if args.play && !scene.is_animated() {
                note("nothing in this scene moves; --animation picks a model's clip");
            }
            progress::with_bar(|progress| time_frames(scene, &args, progress))?
        }
    };
    if let Some(path) = &args.output {
        export::write_file(path, Overwrite::Allow, |out| export::png(&times.last, out))?;
    }
    let report = if args.json { as_json(&times) } else { as_text(&times, &args) };
    Ok(print(&report)?)
}

fn time_viewer(args: &Args) -> Result<Times> {
    args.scene.source.require()?;
    let size = Size::new(args.size.0 as u16, args.size.1 as u16);
    if size.width > term::LARGEST.width || size.height > term::LARGEST.height {
        return Err(Error::invalid(format!(
            "{size} is past the viewer's limit of {} cells",
            term::LARGEST
        )));
    }
    let display = DisplayMode { glyphs: args.glyphs, ..DisplayMode::BEST };
    let launch = view::launch(args.scene.clone());
    let viewer = ui::bench(launch, display, size.width, size.height, args.frames)?;
    let frames = viewer.drawing.iter().zip(&viewer.encoding).map(|(a, b)| *a + *b).collect();
    Ok(Times { frames, viewer: Some(viewer), ..Times::default() })
}

fn time_frames(mut scene: Scene, args: &Args, progress: &Progress) -> Result<Times> {
    let Dimensions(width, height) = args.pixels;
    let request = Request {
        passes: scene.settings.samples.at_least(),
        paths: scene.settings.least_paths(),
        ..Request::new(width, height)
    };
    let first_camera = scene.camera;
    let first_time = scene.time;
    let mut renderer = Renderer::new();
    let mut times = Times::default();
    for index in 0..args.frames {
        progress.report("timing frames", index as usize, args.frames as usize)?;
        scene.camera = first_camera;
        scene.camera.orbit(DEGREES_PER_FRAME * index as f32, 0.0);
        if args.play {
            scene.time = first_time + index as f32 / FRAMES_PER_SECOND;
        }

        let start = Instant::now();
        let frame = renderer.draw(&scene, &request)?;
        times.frames.push(start.elapsed());

        times.stages.iter_mut().zip(frame.stats.times).for_each(|(all, time)| all.push(time));
        if index + 1 == args.frames {
            times.last = frame.picture.clone();
        }
    }
    Ok(times)
}

/// The nearest-rank percentile of `times`, in milliseconds.
fn percentile(times: &[Duration], percent: usize) -> f64 {
    let mut sorted = times.to_vec();
    sorted.sort_unstable();
    let rank = (sorted.len() * percent).div_ceil(100);
    sorted.get(rank.saturating_sub(1)).map_or(0.0, |time| time.as_nanos() as f64 / 1e6)
}

impl Times {
    fn stage_medians(&self) -> impl Iterator<Item = (&'static str, f64)> {
        let timed = Stage::ALL.into_iter().zip(&self.stages).filter(|(_, times)| !times.is_empty());
        timed.map(|(stage, times)| (stage.name(), percentile(times, 50)))
    }
}

fn as_json(times: &Times) -> String {
    let stages: serde_json::Map<_, _> =
        times.stage_medians().map(|(name, ms)| (name.to_lowercase(), ms.into())).collect();
    let mut report = json!({
        "median_ms": percentile(&times.frames, 50),
        "p99_ms": percentile(&times.frames, 99),
        "stages": stages,
    });
    if let Some(viewer) = &times.viewer {
        report["drawing_ms"] = percentile(&viewer.drawing, 50).into();
        report["encoding_ms"] = percentile(&viewer.encoding, 50).into();
        report["picture"] = json!(viewer.picture);
    }
    format!("{report:#}\n")
}

fn as_text(times: &Times, args: &Args) -> String {
    let (Dimensions(width, height), unit) =
        if args.viewer { (args.size, "cells") } else { (args.pixels, "pixels") };
    let median = percentile(&times.frames, 50);
    let mut text = format!("{} frames of {width}x{height} {unit}\n", grouped(args.frames));
    text += &format!(
        "median       {median:9.3} ms   {} frames/s\n",
        grouped((1e3 / median).round() as u64)
    );
    text += &format!("99% within   {:9.3} ms\n", percentile(&times.frames, 99));
    text.extend(times.stage_medians().map(|(name, ms)| format!("  {name:11}{ms:9.3} ms\n")));
    if let Some(ViewerTimes { drawing, encoding, picture: (width, height) }) = &times.viewer {
        let drawing = percentile(drawing, 50);
        text += &format!("  drawing    {drawing:9.3} ms   a picture of {width}x{height} pixels\n");
        text += &format!("  encoding   {:9.3} ms\n", percentile(encoding, 50));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_are_by_nearest_rank() {
        let times: Vec<_> = (1..=200).rev().map(Duration::from_millis).collect();
        assert_eq!([50, 99].map(|percent| percentile(&times, percent)), [100.0, 198.0]);
        assert_eq!(percentile(&times[..1], 99), 200.0);
    }
}
