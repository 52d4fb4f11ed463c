//! The screen that steps through a lesson.
//!
//! ```text
//! Opening ──▶ Stepping ◀──▶ Asking, Answering, Editing, Moving, Choosing
//! ```

mod act;
mod cursor;
mod draw;
mod editor;
mod footer;
mod opening;
mod player;
mod quiz;
mod side_panel;

use std::cell::Cell;

use ratatui::layout::Rect;

use crate::error::{Error, Result};
use crate::lesson::{Input, Lesson};
use crate::term::ScreenBuffer;
use crate::ui::Theme;
use crate::ui::keymap::{Action, Way};
use crate::ui::screen::{Context, Hint, Reply, Screen, Tick};
use crate::ui::widgets::Field;
use cursor::StepCursor;
use editor::Editor;
use player::Player;
use quiz::Quiz;

pub struct Walkthrough {
    cursor: StepCursor,
    /// The name of the input in the header, such as an example or a triangle of the frame.
    subject: String,
    mode: Mode,
    player: Player,
    /// Present in guess mode.
    quiz: Option<Quiz>,
    /// Whether the figure has the whole page.
    is_maximized: bool,
    /// Whether the user has overridden the choice between pseudocode beside the figure and below
    /// it.
    is_layout_swapped: bool,
    /// How many rows of the solution did not fit when it was last drawn.
    hidden_rows: Cell<u16>,
}

enum Mode {
    Opening,
    Stepping,
    /// Guess mode is asking the next step's question. The index is that of the highlighted choice.
    Asking(usize),
    /// Guess mode is asking for a number. The text says why the last one could not be read.
    Answering(Field, Option<String>),
    Editing(Editor),
    /// The arrow keys move the input's handle with this index. The error says why the last move was
    /// refused.
    Moving(usize, Option<Error>),
    /// The example with this index is being previewed. Esc restores the input and the step that are
    /// kept here.
    Choosing(usize, (Input, usize)),
}

impl Walkthrough {
    pub fn new(input: Input, subject: String) -> Result<Self> {
        let cursor = StepCursor::new(input, 0)?;
        let player = Player::default();
        Ok(Self {
            cursor,
            subject,
            mode: Mode::Stepping,
            player,
            quiz: None,
            is_maximized: false,
            is_layout_swapped: false,
            hidden_rows: Cell::new(0),
        })
    }

    pub fn at_opening(lesson: &'static Lesson) -> Self {
        let first = Input::example(lesson, &lesson.examples[0]).and_then(Self::introducing);
        first.expect("a test records every example")
    }

    pub fn introducing(input: Input) -> Result<Self> {
        let subject = input.source.to_string();
        Ok(Self { mode: Mode::Opening, ..Self::new(input, subject)? })
    }

    fn stepping_hints(&self) -> Vec<Hint> {
        let hint = |action, label: &str| Hint::new(&[action], label);
        let both_ways = |action: fn(Way) -> Action, label| {
            Hint::new(&[action(Way::Backward), action(Way::Forward)], label)
        };
        let mut hints = vec![Hint::new(&Action::SIDEWAYS, "step")];
        if self.cursor.is_at_solution() {
            hints.push(Hint::new(&Action::UP_DOWN, "scroll"));
        }
        match (self.player.is_playing, self.cursor.at() == self.cursor.last()) {
            (true, _) => {
                hints.extend([hint(Action::Play, "pause"), both_ways(Action::Speed, "speed")])
            }
            (false, true) => hints.push(hint(Action::Next(Way::Forward), "next lesson")),
            (false, false) => hints.push(hint(Action::Play, "play")),
        }
        hints.extend([
            hint(Action::Guess, if self.quiz.is_some() { "no guess" } else { "guess" }),
            hint(Action::Edit, "edit"),
            hint(Action::PickArrowTarget, "move"),
            hint(Action::Examples, "examples"),
            hint(Action::Random, "random"),
            match self.cursor.is_at_solution() {
                true => both_ways(Action::Jump, "phase"),
                false => Hint::new(&Action::UP_DOWN, "phase"),
            },
            hint(Action::Demos, "in the viewer"),
            hint(Action::Intro, "opening"),
            hint(Action::Maximize, "figure alone"),
            hint(Action::View, "layout"),
            Hint::new(&[Action::Start, Action::End], "first, last step"),
        ]);
        hints
    }

    fn moving_hints(&self, handle: usize) -> Vec<Hint> {
        let axes = self.cursor.input.handles().get(handle).map_or(0, |handle| handle.axes());
        let mut hints = vec![Hint::new(&Action::ARROWS, "move")];
        hints.extend(
            (axes > 2).then(|| {
                Hint::new(&[Action::Page(Way::Backward), Action::Page(Way::Forward)], "z")
            }),
        );
        hints.extend((axes > 3).then(|| Hint::new(&Action::ZOOM, "w")));
        hints.push(Hint::new(&[Action::Cycle(Way::Forward)], "another value"));
        hints.push(Hint::new(&[Action::Step(Way::Backward), Action::Step(Way::Forward)], "step"));
        hints
    }
}

impl Screen for Walkthrough {
    fn act(&mut self, action: Action) -> Reply {
        self.handle_action(action)
    }

    fn draw(&self, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
        self.draw_page(area, buffer, theme);
    }

    fn hints(&self) -> Vec<Hint> {
        let enter = |label| Hint::new(&[Action::Open], label);
        let digits = |count: usize, label| {
            Hint::new(&[Action::Digit(1), Action::Digit(count as u8)][..count.min(2)], label)
        };
        let (mut hints, back_label) = match &self.mode {
            Mode::Opening => {
                let next = digits(opening::next_lessons(self.cursor.lesson()).count(), "read next");
                let examples = Hint::new(&[Action::Examples], "examples");
                (
                    vec![
                        enter("begin"),
                        examples,
                        Hint::new(&[Action::Demos], "in the viewer"),
                        next,
                    ],
                    "back",
                )
            }
            Mode::Stepping => (self.stepping_hints(), "back"),
            Mode::Asking(_) => {
                let answer =
                    digits(self.question().map_or(0, |guess| guess.choices.len()), "answer");
                let stop = Hint::new(&[Action::Guess], "stop guessing");
                (
                    vec![answer, Hint::new(&Action::SIDEWAYS, "choose"), enter("answer"), stop],
                    "later",
                )
            }
            Mode::Answering(field, _) => {
                (vec![enter(if field.text().is_empty() { "show me" } else { "answer" })], "later")
            }
            Mode::Editing(_) => (
                vec![
                    enter("step through it"),
                    Hint::new(&Action::UP_DOWN, "another value"),
                    Hint::new(&Action::SIDEWAYS, "move the cursor"),
                ],
                "undo",
            ),
            Mode::Moving(handle, _) => (self.moving_hints(*handle), "done"),
            Mode::Choosing(..) => {
                (vec![Hint::new(&Action::UP_DOWN, "choose"), enter("step through it")], "undo")
            }
        };
        hints.push(Hint::new(&[Action::Back], back_label));
        hints
    }

    fn about(&self) -> &str {
        "Each step is something that the renderer's own code did with this input. Type or move the \
         input to check an exercise, or guess each decision before it is shown."
    }

    fn is_typing(&self) -> bool {
        matches!(self.mode, Mode::Editing(_) | Mode::Answering(..))
    }

    fn tick(&mut self, context: &Context) -> Tick {
        let changed = self.player.is_due(context.now);
        if changed {
            self.advance();
            if self.is_asking() || self.cursor.at() == self.cursor.last() {
                self.player.set_playing(false);
            }
        }
        Tick { changed, again: self.player.next_time() }
    }
}
