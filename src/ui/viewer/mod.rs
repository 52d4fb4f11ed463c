//! The viewer: a scene's picture, beside panels that show how it was made.
//!
//! ```text
//! keys ──▶ Scene ──▶ FrameScheduler ──▶ RenderThread ──▶ InspectedFrame ──▶ picture and panels
//! ```
//!
//! Loading, rendering and building the BSP tree run as tasks on other threads. The thread that
//! reads keys waits only a few milliseconds for their results.

mod act;
mod auto_fit;
mod bench;
mod bsp_cache;
mod clips;
mod draw;
mod gallery;
mod hints;
mod layout;
mod loader;
mod motion;
mod panels;
mod parts;
mod path_budget;
mod render_thread;
mod resolution;
mod scheduler;
mod settings;
mod source;
mod status;
mod tick;
mod tour;

use std::time::Instant;

use ratatui::layout::Rect;

pub use bench::{ViewerTimes, bench};
pub use source::{Launch, SceneSource};

use super::Theme;
use super::highlights::Panel;
use super::inspect::{InspectContext, Inspector};
use super::keymap::Action;
use super::screen::{Context, Hint, Reply, Screen, Tick};
use crate::error::Error;
use crate::scene::settings::Stage;
use crate::scene::{Camera, NamedPart, Scene};
use crate::term::ScreenBuffer;

const ABOUT: &str = "The picture is drawn by a classic pipeline of eight stages. Pick a stage to \
    see the scene as it stands there, and Enter to step through its algorithm. The panels \
    describe the frame on screen. With the mouse: drag to orbit, drag with the right button to \
    pan, turn the wheel to zoom, and click a stage.";

pub struct Viewer {
    loader: loader::SceneLoader,
    scene: Scene,
    /// The camera as it was loaded, which a reset returns to.
    initial_camera: Camera,
    auto_fit: auto_fit::AutoFit,
    motion: motion::Motion,
    scheduler: scheduler::FrameScheduler,
    bsp_cache: bsp_cache::BspCache,
    positions: panels::PositionCount,
    inspector: Inspector,
    settings_state: settings::SettingsState,
    parts: parts::PartList,
    timings: status::FrameTimings,

    stage: Stage,
    /// The panel that is given the most room.
    focus: Option<Panel>,
    drawer: Option<Drawer>,
    /// The index of the tour's current stop.
    tour: Option<usize>,
    mode: Mode,
    /// A message over the picture, shown until the next key.
    notice: Option<Notice>,
    shows_caption: bool,
    /// Whether the user has been told about real pixels.
    has_mentioned_pixels: bool,
    /// Actions that arrived before the first scene, to be run once it has loaded.
    deferred: Vec<Action>,
    /// Whether there is a screen below this one to go back to.
    nested: bool,
    failure: Option<Error>,

    /// The area and the theme at the last tick, which actions use to find the layout.
    area: Rect,
    theme: Theme,
}

/// A list that replaces the panels, so that its effect on the picture stays visible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Drawer {
    Settings,
    Gallery,
    Parts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    Panels,
    /// The picture fills the page. A hint on how to leave is shown until `hint_until`.
    PictureOnly {
        hint_until: Option<Instant>,
    },
}

#[derive(Clone, Debug)]
enum Notice {
    Info(String),
    Warning(String),
    /// Names the colours and glyphs. It holds no text, because the terminal changes them only after
    /// the viewer has seen the key.
    DisplayMode,
}

impl Viewer {
    pub fn new(launch: Launch) -> Self {
        Self {
            motion: motion::Motion::new(launch.spin),
            loader: loader::SceneLoader::new(launch),
            scene: Scene::default(),
            initial_camera: Camera::default(),
            scheduler: Default::default(),
            auto_fit: Default::default(),
            bsp_cache: Default::default(),
            positions: Default::default(),
            inspector: Inspector::default(),
            settings_state: Default::default(),
            parts: Default::default(),
            timings: Default::default(),
            stage: Stage::Output,
            focus: None,
            drawer: None,
            tour: None,
            mode: Mode::Panels,
            notice: None,
            shows_caption: true,
            has_mentioned_pixels: false,
            deferred: Vec::new(),
            nested: false,
            failure: None,
            area: Rect::ZERO,
            theme: Theme::default(),
        }
    }

    /// A viewer opened on top of another screen, which Esc closes.
    pub fn nested(launch: Launch) -> Self {
        Self { nested: true, ..Self::new(launch) }
    }

    fn notify(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice::Info(text.into()));
    }

    fn warn(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice::Warning(text.into()));
    }

    /// Calls the inspector with the state that it may read and change.
    fn inspect<T>(&mut self, call: impl FnOnce(&mut Inspector, &mut InspectContext) -> T) -> T {
        let mut context = InspectContext {
            area: self.regions(self.area).picture,
            scene: &mut self.scene,
            stage: self.stage,
            inspected: self.scheduler.latest.as_ref(),
            tree: self.bsp_cache.tree.as_ref(),
            theme: &self.theme,
        };
        call(&mut self.inspector, &mut context)
    }
}

impl Screen for Viewer {
    fn act(&mut self, action: Action) -> Reply {
        let reply = self.handle_action(action);
        if matches!(action, Action::Open | Action::Tour) {
            self.wrap_for_tour(reply)
        } else {
            reply
        }
    }

    fn draw(&self, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
        self.draw_page(area, buffer, theme);
    }

    fn hints(&self) -> Vec<Hint> {
        self.current_hints()
    }

    fn about(&self) -> &str {
        ABOUT
    }

    fn parts(&self) -> Vec<NamedPart> {
        self.scene.named_parts()
    }

    fn is_typing(&self) -> bool {
        self.settings_state.is_typing() || (self.drawer.is_none() && self.inspector.is_typing())
    }

    fn fills_page(&self) -> bool {
        self.mode != Mode::Panels
    }

    fn has_own_exit_hint(&self) -> bool {
        true
    }

    fn tick(&mut self, context: &Context) -> Tick {
        self.update(context)
    }

    fn failure(&self) -> Option<&Error> {
        self.failure.as_ref()
    }
}
