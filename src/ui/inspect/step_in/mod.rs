//! Stepping in: opens the active stage's lesson on a fragment of the frame.
//!
//! A task renders the frame again to record one pixel's history. The values found there are
//! assigned to the lesson's keys, so the lesson ends at the frame's own result.

mod fragment;
mod geometry;
mod light;
mod material;
mod pick_pixel;
mod raster;
mod skinning;
#[cfg(test)]
mod tests;
mod traced;
mod visibility;

use std::time::Duration;

use glam::Vec2;
use ratatui::layout::{Margin, Rect};

use crate::error::{Error, Result};
use crate::lesson::Input;
use crate::pipeline::Request;
use crate::scene::Scene;
use crate::scene::settings::Stage;
use crate::term::ScreenBuffer;
use crate::ui::keymap::Action;
use crate::ui::screen::{Context, Hint, Reply, Screen, Tick};
use crate::ui::task::Task;
use crate::ui::{Theme, learn, widgets};
use fragment::ProbedFragment;
pub use traced::LightChoice;

/// How long to wait for the search before showing a progress screen. Most searches end sooner, so a
/// key pressed right after Enter reaches the lesson.
const WAIT: Duration = Duration::from_millis(100);

/// What to step into.
#[derive(Clone, Copy, Debug)]
pub struct StepInRequest {
    pub stage: Stage,
    /// The probe's position on the picture and the selected entry of that pixel's history. With
    /// `None`, an instructive pixel is picked.
    pub probe: Option<(Vec2, Option<usize>)>,
    /// The near or far plane is being moved, which the lesson on projection explains.
    pub is_moving_planes: bool,
    /// The view of mipmap levels is open, which the lesson on textures explains.
    pub is_showing_mipmaps: bool,
}

pub fn open(
    step_in: StepInRequest,
    light: LightChoice,
    scene: Scene,
    request: Request,
) -> Box<dyn Screen> {
    let task = Task::spawn(move |progress| {
        let request = Request { progress: progress.clone(), ..request };
        match traced::lesson_input(step_in, light, &scene, &request)? {
            Some(found) => Ok(found),
            None => ProbedFragment::find(step_in, &scene, &request)?.lesson_input(),
        }
    });
    let found = task.finish(WAIT);
    match found.map(lesson_screen) {
        Some(Ok(screen)) => screen,
        Some(Err(error)) => Box::new(LoadingScreen::Failed(error)),
        None => Box::new(LoadingScreen::Searching(task)),
    }
}

fn lesson_screen(found: Result<(Input, String)>) -> Result<Box<dyn Screen>> {
    found.and_then(|(input, title)| learn::step_into(input, title))
}

/// Shows progress while a large frame is searched, and then forwards everything to the lesson.
enum LoadingScreen {
    Searching(Task<(Input, String)>),
    Open(Box<dyn Screen>),
    Failed(Error),
}

impl LoadingScreen {
    fn lesson(&self) -> Option<&dyn Screen> {
        if let Self::Open(lesson) = self { Some(lesson.as_ref()) } else { None }
    }
}

impl Screen for LoadingScreen {
    fn act(&mut self, action: Action) -> Reply {
        if let Self::Open(lesson) = self { lesson.act(action) } else { Reply::Ignored }
    }

    fn draw(&self, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
        let middle = area.inner(Margin::new(area.width / 8, area.height.saturating_sub(4) / 2));
        let lines = match self {
            Self::Open(lesson) => return lesson.draw(area, buffer, theme),
            Self::Searching(task) => Vec::from_iter(
                task.report().map(|report| widgets::progress_line(report, middle.width, theme)),
            ),
            Self::Failed(error) => widgets::paragraph(
                &format!("Cannot step in: {error}."),
                middle.width,
                theme.warning,
            ),
        };
        widgets::lines(lines, middle, buffer);
    }

    fn hints(&self) -> Vec<Hint> {
        self.lesson().map_or(vec![Hint::back()], Screen::hints)
    }

    fn about(&self) -> &str {
        self.lesson().map_or("", Screen::about)
    }

    fn is_typing(&self) -> bool {
        self.lesson().is_some_and(Screen::is_typing)
    }

    fn tick(&mut self, context: &Context) -> Tick {
        match self {
            Self::Open(lesson) => lesson.tick(context),
            Self::Failed(_) => Tick::default(),
            Self::Searching(task) => {
                let Some(found) = task.finish(Duration::ZERO) else {
                    return Tick { changed: true, again: Some(task.next_poll(context.now)) };
                };
                *self = lesson_screen(found).map_or_else(Self::Failed, Self::Open);
                Tick { changed: true, ..self.tick(context) }
            }
        }
    }
}
