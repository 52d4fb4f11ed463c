//! The screen that saves the view as a picture, an animation or a scene file. It asks before it
//! replaces a file.

mod form;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use crate::error::{Error, Result};
use crate::export::{self, Export, FrameView, Overwrite};
use crate::load;
use crate::scene::Scene;
use crate::term::{DisplayMode, ScreenBuffer};
use crate::ui::Theme;
use crate::ui::keymap::{self, Action, Way};
use crate::ui::screen::{Context, Hint, Reply, Screen, Tick};
use crate::ui::task::Task;
use crate::ui::widgets::{self, paragraph};
use crate::words::printable;
use form::Form;

pub struct Save {
    scene: Scene,
    /// Draws the stage view that was on screen, unless that was the plain picture.
    stage_view: Option<Arc<dyn FrameView>>,
    form: Form,
    state: State,
}

enum State {
    Editing,
    /// The file exists, and the user is asked whether to replace it.
    Asking,
    Writing {
        task: Task<()>,
        /// The user has tried to quit, and was told that the file would be lost.
        has_warned: bool,
    },
    Saved,
    Failed(Error),
}

impl Save {
    /// `view` is the cells of the picture on screen.
    pub fn new(
        scene: Scene,
        view: Rect,
        display: DisplayMode,
        stage_view: Option<Arc<dyn FrameView>>,
    ) -> Self {
        Self { form: Form::new(&scene, view, display), scene, stage_view, state: State::Editing }
    }

    fn start(&self, overwrite: Overwrite) -> Result<State> {
        let scene = self.scene.clone();
        let path = self.form.path();
        let export = self.form.export()?;
        if overwrite == Overwrite::Refuse && path.exists() {
            return Ok(State::Asking);
        }
        // An animated scene is recorded with a still camera, instead of on a turntable.
        let step = scene.is_animated().then_some(0.0);
        let view = self.stage_view.clone();
        let task = Task::spawn(move |progress| match export {
            Some(export) => {
                Export { step, view, ..export }.save(&scene, &path, overwrite, progress).map(drop)
            }
            None => write_scene(&scene, &path, overwrite),
        });
        Ok(State::Writing { task, has_warned: false })
    }

    fn outcome(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let path =
            printable(&std::path::absolute(self.form.path()).unwrap_or_default().to_string_lossy());
        match &self.state {
            State::Editing => Vec::new(),
            State::Asking => {
                paragraph(&format!("{path} exists already. Replace it?"), width, theme.warning)
            }
            State::Writing { task, has_warned } => {
                let key = keymap::label(&[Action::Quit], theme);
                let text =
                    format!("Not saved yet. Wait, or press {key} again to quit without the file.");
                let warning =
                    paragraph(&text, width, theme.warning).into_iter().filter(|_| *has_warned);
                let progress =
                    task.report().map(|report| widgets::progress_line(report, width, theme));
                progress.into_iter().chain(warning).collect()
            }
            State::Saved => paragraph(&format!("Saved {path}"), width, theme.good),
            State::Failed(error) => paragraph(&error.to_string(), width, theme.bad),
        }
    }
}

fn write_scene(scene: &Scene, path: &Path, overwrite: Overwrite) -> Result<()> {
    let text = load::scene_text(scene, path)?;
    export::write_file(path, overwrite, |out| {
        out.write_all(text.as_bytes()).map_err(export::write_error)
    })
}

impl Screen for Save {
    fn act(&mut self, action: Action) -> Reply {
        self.state = match (&mut self.state, action) {
            (State::Writing { has_warned, .. }, Action::Quit) => {
                *has_warned = true;
                return Reply::Done;
            }
            (State::Asking | State::Writing { .. }, Action::Back) => State::Editing,
            // Confirming takes another key than Enter, so that pressing Enter twice replaces
            // nothing.
            (State::Asking, Action::Digit(1)) => {
                self.start(Overwrite::Allow).unwrap_or_else(State::Failed)
            }
            (_, Action::Help) => return Reply::Ignored,
            (State::Asking | State::Writing { .. }, _) => return Reply::Done,
            (State::Saved, Action::Open) => return Reply::Close,
            (_, Action::Open) => self.start(Overwrite::Refuse).unwrap_or_else(State::Failed),
            _ if self.form.act(action) => State::Editing,
            _ => return Reply::Ignored,
        };
        Reply::Done
    }

    fn draw(&self, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
        let subject = if self.stage_view.is_some() { "this view of " } else { "" };
        let title = format!("Save {subject}{}", printable(&self.scene.name));
        let title = Line::styled(title, theme.title);
        widgets::header(title, Line::default(), area, buffer, theme);
        let body = area.inner(Margin::new(2, 0));
        let gap = Line::default;
        let parts = [
            vec![gap(), gap()],
            self.form.lines(body.width, theme),
            vec![gap()],
            self.outcome(body.width, theme),
        ];
        widgets::lines(parts.concat(), body, buffer);
    }

    fn hints(&self) -> Vec<Hint> {
        match self.state {
            State::Asking => {
                vec![
                    Hint::new(&[Action::Digit(1)], "replace it"),
                    Hint::new(&[Action::Back], "keep it"),
                ]
            }
            State::Writing { .. } => vec![Hint::new(&[Action::Back], "stop")],
            State::Saved => vec![Hint::new(&Action::UP_DOWN, "another kind"), Hint::back()],
            _ => {
                let next = Hint::new(&[Action::Cycle(Way::Forward)], "next field");
                vec![
                    Hint::new(&[Action::Open], "save"),
                    Hint::new(&Action::UP_DOWN, "kind of file"),
                    next,
                    Hint::back(),
                ]
            }
        }
    }

    fn is_typing(&self) -> bool {
        matches!(self.state, State::Editing | State::Failed(_))
    }

    fn warns_before_quit(&self) -> bool {
        matches!(self.state, State::Writing { has_warned: false, .. })
    }

    fn tick(&mut self, context: &Context) -> Tick {
        let State::Writing { task, .. } = &self.state else { return Tick::default() };
        let Some(result) = task.finish(Duration::ZERO) else {
            return Tick { changed: true, again: Some(task.next_poll(context.now)) };
        };
        self.state = result.map_or_else(State::Failed, |()| State::Saved);
        Tick { changed: true, again: None }
    }
}
