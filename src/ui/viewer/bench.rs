//! Benchmarks the viewer's whole frame: rendering, antialiasing, panels and encoding.

use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::{Launch, Notice, Viewer};
use crate::error::{Error, Result};
use crate::term::{Compositor, DisplayMode, FRAME_INTERVAL, Link, ScreenBuffer, Tolerance};
use crate::ui::screen::{Context, Screen};
use crate::ui::{Theme, page};

/// The number of untimed frames in which `samples=auto` settles on a pass count.
const WARM_UP: u32 = 20;

/// The two parts of each frame's time.
#[derive(Debug, Default)]
pub struct ViewerTimes {
    /// The picture and the panels.
    pub drawing: Vec<Duration>,
    /// Turning them into bytes for the terminal.
    pub encoding: Vec<Duration>,
    /// The size of the last picture, in pixels.
    pub picture: (u32, u32),
}

/// Draws `frames` frames back to back with the turntable on, and returns the time of each.
///
/// Everything is done as on a terminal of this size, except writing the bytes. Loading and building
/// the first BSP tree are not timed.
pub fn bench(
    launch: Launch,
    display: DisplayMode,
    columns: u16,
    rows: u16,
    frames: u32,
) -> Result<ViewerTimes> {
    let mut viewer = Viewer::new(Launch { spin: true, ..launch });
    let theme = Theme::of(display);
    let mut buffer = ScreenBuffer::new(Rect::new(0, 0, columns, rows), theme.display);
    let mut compositor = Compositor::default();
    let area = page::area_of(&viewer, buffer.area);
    if viewer.regions(area).picture.is_empty() {
        return Err(Error::invalid(format!("{columns}x{rows} has no room for a picture"))
            .with_cure("use 200x50"));
    }
    let link = Link { image_pixels_per_s: f32::INFINITY, ..Link::default() };
    let mut context = Context { now: Instant::now(), area, theme, link };
    let mut bytes = Vec::new();
    let mut frame = |viewer: &mut Viewer| {
        let start = Instant::now();
        context.now += FRAME_INTERVAL;
        viewer.tick_until_drawn(&context)?;
        page::draw_page(viewer, viewer.current_hints(), &mut buffer, &theme);
        let drawing = start.elapsed();
        bytes.clear();
        let budget = [(Tolerance::FINE, usize::MAX)].into_iter();
        compositor.frame(&mut buffer, &display, budget, usize::MAX, &mut bytes);
        Ok((drawing, start.elapsed() - drawing))
    };
    for _ in 0..WARM_UP {
        frame(&mut viewer)?;
    }
    while viewer.bsp_cache.is_building_first() {
        frame(&mut viewer)?;
    }
    let (drawing, encoding) = (0..frames).map(|_| frame(&mut viewer)).collect::<Result<_>>()?;
    let last = viewer.scheduler.latest.as_ref().map(|inspected| &inspected.frame.picture);
    let picture = last.map_or((0, 0), |picture| (picture.width, picture.height));
    Ok(ViewerTimes { drawing, encoding, picture })
}

impl Viewer {
    fn tick_until_drawn(&mut self, context: &Context) -> Result<()> {
        let before = self.scheduler.count;
        loop {
            self.tick(context);
            match (&self.failure, &self.notice) {
                (Some(error), _) => return Err(error.clone()),
                (_, Some(Notice::Warning(text))) => return Err(Error::limit(text)),
                _ if self.scheduler.count > before => return Ok(()),
                _ => std::thread::sleep(Duration::from_micros(200)),
            }
        }
    }
}
