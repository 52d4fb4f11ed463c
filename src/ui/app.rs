//! The stack of screens, and the actions that mean the same on all of them. It does no terminal
//! I/O, so tests can drive it directly.

use std::time::Instant;

use ratatui::layout::Rect;

use super::keymap::{self, Action};
use super::page::{area_of, draw_page};
use super::screen::{Context, Hint, Reply, Screen, Tick};
use super::screens::{Finder, help};
use super::test_card::TestCard;
use super::viewer::{Launch, Viewer};
use super::{Theme, learn};
use crate::error::Result;
use crate::term::{Link, ScreenBuffer};

/// Lessons and viewers can open each other without end. At this depth, opening a screen drops the
/// oldest one above the first.
const MAX_SCREENS: usize = 12;
/// No field needs more characters, and each is handled like a key.
const LONGEST_PASTE: usize = 4096;

pub struct App {
    /// The last one is on top. There is always at least one.
    screens: Vec<Box<dyn Screen>>,
}

impl App {
    pub fn new(first: Box<dyn Screen>) -> Self {
        Self { screens: vec![first] }
    }

    pub fn action_of(&self, key: &str) -> Option<Action> {
        keymap::action(key, self.top().is_typing())
    }

    /// Offers `action` to the top screen. Returns it if the terminal must carry it out.
    pub fn act(&mut self, action: Action) -> Option<Action> {
        if action == Action::Quit
            && let Some(index) = self.screens.iter().rposition(|screen| screen.warns_before_quit())
        {
            self.screens.truncate(index + 1);
        } else if matches!(action, Action::Quit | Action::Repaint | Action::Suspend) {
            return Some(action);
        }
        match self.top_mut().act(action) {
            Reply::Done => {}
            Reply::Ignored => return self.act_globally(action),
            Reply::Close => self.close(),
            Reply::Open(screen) => self.open(screen),
            Reply::Demo(lesson) => self.open(Box::new(Viewer::nested(Launch::for_lesson(lesson)))),
            Reply::Then(next) => {
                self.close();
                return self.act(next);
            }
        }
        None
    }

    fn act_globally(&mut self, action: Action) -> Option<Action> {
        match action {
            Action::Back => self.close(),
            Action::Help => self.open(Box::new(help(self.top()))),
            Action::TestCard => self.open(Box::new(TestCard)),
            Action::Search => self.open(Box::new(Finder::new(&self.top().parts()))),
            Action::Lessons => self.open(learn::menu()),
            Action::ShowLesson(index) => self.open(learn::open_listed(index)),
            Action::ShowSetting(..) | Action::ShowDemo(_) | Action::Demos | Action::Tour => {
                self.open(Box::new(Viewer::nested(Launch::showcase())));
                self.top_mut().act(action);
            }
            Action::Colors | Action::Glyphs | Action::Pixels => return Some(action),
            _ => {}
        }
        None
    }

    /// Types pasted text into the field that is open. Anywhere else a paste does nothing.
    pub fn paste(&mut self, text: &str) {
        let one_line = text.split_whitespace().collect::<Vec<_>>().join(" ");
        for character in one_line.chars().filter(|c| !c.is_control()).take(LONGEST_PASTE) {
            if self.top().is_typing() {
                self.act(Action::Type(character));
            }
        }
    }

    fn open(&mut self, screen: Box<dyn Screen>) {
        if self.screens.len() == MAX_SCREENS {
            self.screens.remove(1);
        }
        self.screens.push(screen);
    }

    /// The first screen is never closed, so that one Esc too many does not end the program.
    fn close(&mut self) {
        if self.screens.len() > 1 {
            self.screens.pop();
        }
    }

    pub fn tick(&mut self, now: Instant, page: Rect, theme: Theme, link: Link) -> Result<Tick> {
        let context = Context { now, area: area_of(self.top(), page), theme, link };
        let tick = self.top_mut().tick(&context);
        self.top().failure().cloned().map_or(Ok(tick), Err)
    }

    pub fn draw(&self, buffer: &mut ScreenBuffer, theme: &Theme) {
        let top = self.top();
        let mut hints = self.top().hints();
        if self.screens.len() == 1 && !top.is_typing() && !top.has_own_exit_hint() {
            for hint in hints.iter_mut().filter(|hint| **hint == Hint::back()) {
                *hint = Hint::new(&[Action::Quit], "quit");
            }
        }
        draw_page(top, hints, buffer, theme);
    }

    pub(super) fn top(&self) -> &dyn Screen {
        &*self.screens[self.screens.len() - 1]
    }

    fn top_mut(&mut self) -> &mut dyn Screen {
        let last = self.screens.len() - 1;
        &mut *self.screens[last]
    }
}
