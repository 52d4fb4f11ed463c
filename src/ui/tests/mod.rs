//! Tests of the whole interface, driven by keys and without a terminal.

mod animation;
mod endurance;
mod files;
mod inspecting;
mod manual;
mod panels;
mod parts;
mod traced;
mod viewer;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::app::App;
use super::screen::Tick;
use super::testing::text_of;
use super::viewer::Viewer;
use super::{Launch, SceneSource, Theme};
use crate::term::{Link, ScreenBuffer};

const TETRAHEDRON: &str =
    "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";

/// After this many idle ticks, every pause that the viewer waits for has passed.
const IDLE_TICKS: u32 = 100;
/// A running task asks for the next tick within this time.
const TASK_POLL: Duration = Duration::from_millis(50);
/// Ends a wait on a screen that is never idle, such as one that plays.
const LONGEST_WAIT: Duration = Duration::from_secs(20);

/// The app, with a buffer and a clock in place of a terminal.
struct Harness {
    app: App,
    buffer: ScreenBuffer,
    theme: Theme,
    /// Runs ahead of the real clock, so that no test waits for a pause to pass.
    now: Instant,
}

impl Harness {
    fn new(launch: Launch, columns: u16, rows: u16) -> Self {
        let app = App::new(Box::new(Viewer::new(launch)));
        let buffer = ScreenBuffer::new(Rect::new(0, 0, columns, rows), Theme::default().display);
        Self { app, buffer, theme: Theme::default(), now: Instant::now() }
    }

    fn on_file(path: &Path, columns: u16, rows: u16) -> Self {
        Self::on_files(vec![path.into()], columns, rows)
    }

    fn on_files(paths: Vec<PathBuf>, columns: u16, rows: u16) -> Self {
        let mut ui = Self::new(
            Launch { source: SceneSource::Files(paths), ..Launch::showcase() },
            columns,
            rows,
        );
        ui.wait_for("still");
        ui
    }

    /// Opens an OBJ file that holds `text`. The file lasts as long as the returned folder.
    fn on_model(text: &str, columns: u16, rows: u16) -> (Self, tempfile::TempDir) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("model.obj"), text).unwrap();
        (Self::on_file(&folder.path().join("model.obj"), columns, rows), folder)
    }

    /// Presses keys, which are named as in the keymap.
    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.split_whitespace() {
            self.app.action_of(key).and_then(|action| self.app.act(action));
        }
        self
    }

    fn write(&mut self, text: &str) -> &mut Self {
        text.chars()
            .fold(self, |ui, c| ui.press(&if c == ' ' { "Space".into() } else { c.to_string() }))
    }

    fn tick(&mut self) -> Tick {
        self.now += Duration::from_millis(60);
        self.app.tick(self.now, self.buffer.area, self.theme, Link::default()).unwrap()
    }

    fn page(&mut self) -> String {
        self.app.draw(&mut self.buffer, &self.theme);
        text_of(self.buffer.flatten())
    }

    /// Ticks until the page contains `text`, and returns the page. Fails with the page as soon as
    /// nothing is left that could change it.
    #[track_caller]
    fn wait_for(&mut self, text: &str) -> String {
        let start = Instant::now();
        let mut idle_ticks = 0;
        loop {
            let tick = self.tick();
            let page = self.page();
            if page.contains(text) {
                return page;
            }
            let is_idle = tick.again.is_none_or(|again| again > self.now + TASK_POLL);
            idle_ticks = if tick.changed { 0 } else { idle_ticks + u32::from(is_idle) };
            let may_appear = idle_ticks < IDLE_TICKS && start.elapsed() < LONGEST_WAIT;
            assert!(may_appear, "no `{text}` in\n{page}");
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    /// Waits until the picture is still, and returns a block of its cells.
    #[track_caller]
    fn picture(&mut self) -> Vec<ratatui::buffer::Cell> {
        self.wait_for("still");
        Rect::new(1, 3, 40, 12).positions().map(|at| self.buffer[at].clone()).collect()
    }
}
