//! Renders the frames of an export. From each to the next the camera orbits by a step, and the
//! scene's clock advances.

use ratatui::layout::Rect;

use super::{Export, Format, Overwrite, Size, still, write_file};
use crate::error::{Error, Result};
use crate::limits;
use crate::pipeline::inspect::Advice;
use crate::pipeline::{Frame, Picture, Renderer, Request};
use crate::progress::Progress;
use crate::scene::Scene;
use crate::term::{Colors, DisplayMode};
use crate::words::grouped;

/// The limit on cells, which is far more than any terminal has. It is lower than that on pixels
/// because a cell takes many times the memory.
const MAX_CELLS: u64 = 4_000_000;

/// A preview only shows which colours occur, and this many paths are enough for that.
const PREVIEW_PATHS: u32 = 64;

pub struct FrameSequence<'a> {
    pub export: &'a Export,
    /// The export's display mode, restricted to what the format can hold.
    pub display: DisplayMode,
    /// The cells that the picture covers.
    pub area: Rect,
    scene: &'a Scene,
    progress: &'a Progress,
    request: Request,
    view_renderer: ViewRenderer<'a>,
    /// A warning about the picture. It is kept only if every frame so far has had one.
    pub advice: Option<Advice>,
}

/// Draws the plain picture, or the export's view if it has one.
struct ViewRenderer<'a> {
    export: &'a Export,
    renderer: Renderer,
    /// The latest frame of the view.
    viewed: Option<Frame>,
}

impl ViewRenderer<'_> {
    fn draw(&mut self, scene: &Scene, request: &Request) -> Result<&Frame> {
        match &self.export.view {
            Some(view) => Ok(self.viewed.insert(view.draw(&mut self.renderer, scene, request)?)),
            None => self.renderer.draw(scene, request),
        }
    }
}

impl<'a> FrameSequence<'a> {
    /// Refuses what cannot be made before anything is drawn or written.
    pub fn new(export: &'a Export, scene: &'a Scene, progress: &'a Progress) -> Result<Self> {
        let display = match export.format {
            Format::Png | Format::Gif | Format::Pfm => DisplayMode::BEST,
            Format::Text => DisplayMode { colors: Colors::None, ..export.display },
            Format::Ansi | Format::Cast => export.display,
        };
        let (width, height) = match export.size {
            Size::Pixels(width, height) => (width, height),
            Size::Cells(columns, rows) => display.pixels(Rect::new(0, 0, columns, rows)),
        };
        let request = Request {
            pixel_aspect: display.pixel_aspect(),
            passes: scene.settings.samples.when_still(),
            paths: scene.settings.paths_when_still(width, height),
            linear_colors: export.format == Format::Pfm,
            progress: progress.clone(),
            ..Request::new(width, height)
        };
        request.view(scene)?;
        let (across, down) = display.pixels_per_cell();
        let area = Rect::new(0, 0, width.div_ceil(across) as u16, height.div_ceil(down) as u16);
        check(export, area)?;
        let view_renderer = ViewRenderer { export, renderer: Renderer::new(), viewed: None };
        Ok(Self { export, display, area, scene, progress, request, view_renderer, advice: None })
    }

    pub fn frame(&mut self, index: u32) -> Result<&Frame> {
        let export = self.export;
        if export.frames > 1 {
            let frames = export.frames as usize;
            self.request.progress =
                self.progress.for_step("drawing frames", index as usize, frames);
        }
        let scene = self.scene_at(index);
        let frame = self.view_renderer.draw(&scene, &self.request)?;
        if index == 0 || self.advice.is_some() {
            self.advice = Advice::about(&scene, self.request.view(&scene)?, frame);
        }
        if let Some(path) = export.depth.as_ref().filter(|_| index + 1 == export.frames) {
            write_file(path, Overwrite::Allow, |out| still::depth_pfm(frame, out))?;
        }
        Ok(frame)
    }

    /// A frame at no more than `side` pixels a side.
    pub fn preview(&mut self, index: u32, side: u32) -> Result<&Picture> {
        let Request { width, height, .. } = self.request;
        let shrink = width.max(height).div_ceil(side);
        let width = width.div_ceil(shrink);
        let height = height.div_ceil(shrink);
        let paths = self.request.paths.min(PREVIEW_PATHS);
        let request = Request { width, height, paths, ..self.request.clone() };
        let scene = self.scene_at(index);
        Ok(&self.view_renderer.draw(&scene, &request)?.picture)
    }

    /// When a frame is shown, in seconds from the first.
    pub fn time_of(&self, index: u32) -> f64 {
        f64::from(index) / f64::from(self.export.fps)
    }

    fn scene_at(&self, index: u32) -> Scene {
        let step = self.export.step.unwrap_or(360.0 / self.export.frames as f32);
        let mut scene = self.scene.clone();
        scene.camera.orbit(step % 360.0 * index as f32, 0.0);
        scene.time += self.time_of(index) as f32;
        scene
    }
}

fn check(export: &Export, area: Rect) -> Result<()> {
    if !(1..=limits::FRAMES).contains(&export.frames) {
        Err(Error::invalid(format!("the limit is 1 to {} frames", grouped(limits::FRAMES))))
    } else if matches!(export.format, Format::Png | Format::Pfm) && export.frames > 1 {
        Err(Error::invalid(format!("a {} holds one picture", export.format.name().to_uppercase()))
            .with_cure("write a .gif, .cast or .ans for more frames"))
    } else if !export.format.is_image() && u64::from(area.area()) > MAX_CELLS {
        let cause = format!(
            "{}x{} is past the limit of {} cells",
            area.width,
            area.height,
            grouped(MAX_CELLS)
        );
        Err(Error::invalid(cause).with_cure("ask for fewer, or write a .png"))
    } else {
        Ok(())
    }
}
