//! The interface that every screen implements. Screens form a stack, and only the top one receives
//! keys and is drawn.
//!
//! Actions and ticks change a screen's state. Drawing only reads it.

use std::time::Instant;

use ratatui::layout::Rect;

use super::Theme;
use super::keymap::Action;
use crate::error::Error;
use crate::lesson::Lesson;
use crate::scene::NamedPart;
use crate::term::{Link, ScreenBuffer};

pub trait Screen {
    fn act(&mut self, action: Action) -> Reply;

    /// Draws text and places pictures in `area`, which is the page without its row of hints. The
    /// area is already cleared to the page's colours, and may be empty.
    fn draw(&self, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme);

    /// The key hints, most useful first. Those that do not fit are left out, except the one for
    /// leaving the screen.
    fn hints(&self) -> Vec<Hint>;

    /// A few sentences about this screen, which the help shows first.
    fn about(&self) -> &str {
        ""
    }

    /// The parts of the screen's scene, which the finder offers as [`Action::ShowPart`].
    fn parts(&self) -> Vec<NamedPart> {
        Vec::new()
    }

    /// While true, characters arrive as [`Action::Type`].
    fn is_typing(&self) -> bool {
        false
    }

    /// While true, the screen is given the row of hints too, and its hints are drawn over it.
    fn fills_page(&self) -> bool {
        false
    }

    /// Whether its hints already say "quit" when there is no screen to go back to. Otherwise the
    /// app replaces "back" with "quit" on the first screen.
    fn has_own_exit_hint(&self) -> bool {
        false
    }

    /// While true, [`Action::Quit`] returns to this screen and is handed to it, so that it can warn
    /// of what would be lost.
    fn warns_before_quit(&self) -> bool {
        false
    }

    /// Called before each draw, and at the time that the previous call asked for.
    fn tick(&mut self, _context: &Context) -> Tick {
        Tick::default()
    }

    /// A fatal error: the screen has nothing to show, so the program ends with this message.
    fn failure(&self) -> Option<&Error> {
        None
    }
}

/// A screen's response to an action.
pub enum Reply {
    Done,
    /// The screen has no use for the action. An ignored [`Action::Back`] closes the screen.
    Ignored,
    Close,
    Open(Box<dyn Screen>),
    /// Opens a viewer on the demo and settings that show this lesson's algorithm.
    Demo(&'static Lesson),
    /// Closes the screen, and hands this action to the one below.
    Then(Action),
}

/// What a screen is told at each tick.
#[derive(Clone, Debug)]
pub struct Context {
    pub now: Instant,
    /// Where the screen will be drawn.
    pub area: Rect,
    pub theme: Theme,
    pub link: Link,
}

/// What a screen asks of the event loop after a tick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tick {
    /// The screen must be drawn again.
    pub changed: bool,
    /// When to be called next, if no key comes first.
    pub again: Option<Instant>,
}

impl Tick {
    /// Combines the requests of two parts of one screen.
    pub fn and(self, other: Self) -> Self {
        Self {
            changed: self.changed || other.changed,
            again: self.again.into_iter().chain(other.again).min(),
        }
    }
}

/// An entry in the row of hints: a label for some actions. Their keys are looked up in the keymap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub actions: Vec<Action>,
    pub label: String,
}

impl Hint {
    pub fn new(actions: &[Action], label: impl Into<String>) -> Self {
        Self { actions: actions.to_vec(), label: label.into() }
    }

    pub fn stages() -> Self {
        Self::new(&[Action::Digit(1), Action::Digit(8)], "stage")
    }

    pub fn back() -> Self {
        Self::new(&[Action::Back], "back")
    }
}
