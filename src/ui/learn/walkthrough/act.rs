//! Handles the keys of the lesson screen. The current mode gets each action first. Each handler
//! returns whether it used the action.

use super::cursor::StepCursor;
use super::editor::Editor;
use super::quiz::Quiz;
use super::{Mode, Walkthrough, opening};
use crate::error::Result;
use crate::lesson::{self, Guess, Input, InputOrigin};
use crate::ui::keymap::{Action, Direction, Way};
use crate::ui::screen::Reply;
use crate::ui::widgets::{Field, moved};

/// A step index past the end of any lesson. New input then opens on the figure of its result.
const LAST: usize = usize::MAX;
/// How many steps PgUp and PgDn move.
const PAGE: isize = 10;

impl Walkthrough {
    pub(super) fn handle_action(&mut self, action: Action) -> Reply {
        let done = match self.mode {
            Mode::Opening => self.act_in_opening(action),
            Mode::Stepping => self.scroll_solution(action),
            Mode::Asking(chosen) => self.act_in_question(chosen, action),
            Mode::Answering(..) => self.act_in_answer(action),
            Mode::Editing(_) => self.act_in_editor(action),
            Mode::Moving(handle, _) => self.act_while_moving(handle, action),
            Mode::Choosing(chosen, _) => self.act_in_examples(chosen, action),
        };
        match action {
            _ if done || self.navigate(action) || self.switch(action) => Reply::Done,
            Action::Demos => Reply::Demo(self.cursor.lesson()),
            _ => Reply::Ignored,
        }
    }

    pub(super) fn question(&self) -> Option<&Guess> {
        self.quiz.as_ref()?.question(&self.cursor)
    }

    pub(super) fn is_asking(&self) -> bool {
        matches!(self.mode, Mode::Asking(_) | Mode::Answering(..))
    }

    /// The mode that asks the next step's question, or plain stepping if it has none.
    fn asking_mode(&self) -> Mode {
        match self.question() {
            Some(guess) if guess.is_typed() => Mode::Answering(Field::default(), None),
            Some(_) => Mode::Asking(0),
            None => Mode::Stepping,
        }
    }

    /// Goes to the next step, or first asks its question in guess mode.
    pub(super) fn advance(&mut self) {
        match self.question() {
            Some(_) if matches!(self.mode, Mode::Stepping) => self.mode = self.asking_mode(),
            _ => self.cursor.go_to(self.cursor.at() + 1),
        }
    }

    /// Runs the lesson on new input and goes to step `at`. On an error nothing changes.
    fn load(&mut self, input: Result<Input>, at: usize) -> Result<()> {
        let input = input?;
        let is_other = input.to_string() != self.cursor.input.to_string();
        let subject = input.source.to_string();
        self.cursor = StepCursor::new(input, at)?;
        if is_other {
            self.subject = subject;
            self.quiz.iter_mut().for_each(Quiz::forget_answers);
        }
        Ok(())
    }

    /// The step to show after the input changes. It is the one that draws the result, unless the
    /// user is on a step in between or is in guess mode.
    fn step_after_reload(&self) -> usize {
        if self.quiz.is_some()
            || (1..self.cursor.recording.last_illustrated()).contains(&self.cursor.at())
        {
            self.cursor.at()
        } else {
            LAST
        }
    }

    /// Scrolls the solution's tables. At their top, the same keys go back through the steps.
    fn scroll_solution(&mut self, action: Action) -> bool {
        let rows = match action {
            Action::Move(Direction::Down) => 1,
            Action::Move(Direction::Up) => -1,
            Action::Wheel(way) => -way.sign() as isize,
            Action::Page(way) => PAGE * way.sign() as isize,
            _ => return false,
        };
        let hidden = if self.cursor.is_at_solution() { self.hidden_rows.get() } else { 0 };
        let before = self.cursor.scroll.min(hidden);
        self.cursor.scroll = before.saturating_add_signed(rows as i16).min(hidden);
        self.cursor.scroll != before
    }

    /// Handles the actions that move through the steps.
    fn navigate(&mut self, action: Action) -> bool {
        let at = self.cursor.at();
        let was_playing = self.player.is_playing;
        match action {
            Action::Move(Direction::Right) | Action::Step(Way::Forward) | Action::Open => {
                self.advance()
            }
            Action::Move(Direction::Left) | Action::Step(Way::Backward) => {
                self.cursor.go_to(at.saturating_sub(1))
            }
            Action::Wheel(way) => self.cursor.go_to(at.saturating_add_signed(-way.sign() as isize)),
            Action::Move(Direction::Down) => self.cursor.jump(Way::Forward),
            Action::Move(Direction::Up) => self.cursor.jump(Way::Backward),
            Action::Jump(way) => self.cursor.jump(way),
            Action::Page(way) => {
                self.cursor.go_to(at.saturating_add_signed(PAGE * way.sign() as isize))
            }
            Action::Start => self.cursor.go_to(0),
            Action::End => self.cursor.go_to(LAST),
            Action::Play if at == self.cursor.last() => self.cursor.go_to(0),
            Action::Play => {}
            _ => return false,
        }
        self.player.set_playing(action == Action::Play && !was_playing);
        if self.cursor.at() != at && self.is_asking() {
            self.mode = Mode::Stepping;
        }
        true
    }

    /// Handles the actions that change the mode, the input or the lesson.
    fn switch(&mut self, action: Action) -> bool {
        match action {
            Action::Speed(way) => self.player.change_speed(way),
            Action::Maximize => self.is_maximized = !self.is_maximized,
            Action::View => self.is_layout_swapped = !self.is_layout_swapped,
            Action::Back if self.is_maximized => self.is_maximized = false,
            Action::Back if !matches!(self.mode, Mode::Opening | Mode::Stepping) => {
                self.enter(Mode::Stepping)
            }
            Action::Intro => self.enter(Mode::Opening),
            Action::Guess => self.toggle_guessing(),
            Action::Random => self.next_seed(),
            Action::Reset => self.clear_inherited(),
            Action::Edit => {
                self.enter(Mode::Editing(Editor::new(&self.cursor.input, self.cursor.at())))
            }
            Action::PickArrowTarget => self.enter(Mode::Moving(0, None)),
            Action::Examples => self.start_choosing(),
            Action::Next(way) => {
                let course = lesson::all();
                let name = self.cursor.lesson().name;
                let index = course.iter().position(|lesson| lesson.name == name).unwrap_or(0);
                *self = Self::at_opening(course[way.wrapped(index, course.len())]);
            }
            _ => return false,
        }
        true
    }

    fn enter(&mut self, mode: Mode) {
        if matches!(mode, Mode::Editing(_) | Mode::Moving(..) | Mode::Choosing(..)) {
            let result = self.cursor.recording.last_illustrated();
            self.cursor.go_to(self.step_after_reload().min(result));
        }
        self.player.set_playing(false);
        self.mode = mode;
        self.is_maximized = false;
    }

    fn begin(&mut self) {
        self.enter(Mode::Stepping);
        self.cursor.go_to(0);
    }

    /// Goes back to the input and the step that were shown before a form was opened.
    fn restore(&mut self, (input, step): (Input, usize)) {
        let restored = self.load(Ok(input), step);
        debug_assert!(restored.is_ok(), "it has run before");
        self.enter(Mode::Stepping);
    }

    fn toggle_guessing(&mut self) {
        self.quiz = if self.quiz.is_some() { None } else { Some(Quiz::default()) };
        if self.quiz.is_some() && self.cursor.at() == self.cursor.last() {
            self.cursor.go_to(0);
        }
        self.enter(self.asking_mode());
    }

    /// Makes the values that came from an example neutral. If the lesson cannot run without them,
    /// the form opens to say what it needs.
    fn clear_inherited(&mut self) {
        let Ok(cleared) = self.cursor.input.cleared() else { return };
        match self.load(Ok(cleared.clone()), 0) {
            Ok(()) => self.begin(),
            Err(error) => {
                let mut editor = Editor::new(&cleared, self.cursor.at());
                editor.before = self.cursor.input.clone();
                editor.error = Some(error);
                self.enter(Mode::Editing(editor));
            }
        }
    }

    fn next_seed(&mut self) {
        let seed = match self.cursor.input.source {
            InputOrigin::Seed(seed) => seed.wrapping_add(1),
            _ => fastrand::u64(1..1_000),
        };
        if self.load(self.cursor.input.restarted(InputOrigin::Seed(seed)), 0).is_ok() {
            self.begin();
        }
    }

    fn act_in_opening(&mut self, action: Action) -> bool {
        match action {
            Action::Open | Action::Move(Direction::Right) | Action::Play | Action::Intro => {
                self.enter(Mode::Stepping);
            }
            Action::Digit(digit) => {
                if let Some(next) =
                    opening::next_lessons(self.cursor.lesson()).nth(usize::from(digit) - 1)
                {
                    *self = Self::at_opening(next);
                }
            }
            Action::Move(_)
            | Action::Step(_)
            | Action::Jump(_)
            | Action::Page(_)
            | Action::Wheel(_) => {}
            _ => return false,
        }
        true
    }

    fn act_in_question(&mut self, chosen: usize, action: Action) -> bool {
        let count = self.question().map_or(0, |guess| guess.choices.len());
        let choice = match action {
            Action::Digit(digit) => usize::from(digit) - 1,
            Action::Open => chosen,
            Action::Move(Direction::Right | Direction::Down) | Action::Cycle(Way::Forward) => {
                self.mode = Mode::Asking(Way::Forward.wrapped(chosen, count));
                return true;
            }
            Action::Move(_) | Action::Cycle(_) => {
                self.mode = Mode::Asking(Way::Backward.wrapped(chosen, count));
                return true;
            }
            _ => return matches!(action, Action::Play | Action::Step(Way::Forward)),
        };
        if self.quiz.as_mut().is_some_and(|quiz| quiz.answer(choice, &mut self.cursor)) {
            self.mode = Mode::Stepping;
        }
        true
    }

    fn act_in_answer(&mut self, action: Action) -> bool {
        let (Mode::Answering(field, error), Some(quiz)) = (&mut self.mode, &mut self.quiz) else {
            return false;
        };
        if action != Action::Open {
            *error = None;
            return field.act(action);
        }
        match quiz.answer_typed(field.text(), &mut self.cursor) {
            Ok(()) => self.mode = Mode::Stepping,
            Err(cause) => *error = Some(cause),
        }
        true
    }

    fn act_in_editor(&mut self, action: Action) -> bool {
        let Mode::Editing(editor) = &mut self.mode else { return false };
        let input = match action {
            Action::Back => {
                let before = (editor.before.clone(), editor.step_before);
                self.restore(before);
                return true;
            }
            _ if action == Action::Open || editor.act(action) => editor.input(),
            _ => return false,
        };
        match (self.load(input, self.step_after_reload()), action, &mut self.mode) {
            (Ok(()), Action::Open, _) => self.begin(),
            (outcome, _, Mode::Editing(editor)) => editor.error = outcome.err(),
            _ => {}
        }
        true
    }

    fn act_while_moving(&mut self, index: usize, action: Action) -> bool {
        let handles = self.cursor.input.handles();
        let (axis, sign) = match action {
            Action::Move(direction) => {
                let offset = direction.offset();
                (usize::from(offset.y != 0), offset.x - offset.y)
            }
            Action::Page(way) => (2, -way.sign()),
            Action::Zoom(way) => (3, way.sign()),
            Action::Cycle(_) | Action::PickArrowTarget | Action::Open => {
                self.mode = match action {
                    Action::Open => Mode::Stepping,
                    Action::Cycle(way) => Mode::Moving(way.wrapped(index, handles.len()), None),
                    _ => Mode::Moving(Way::Forward.wrapped(index, handles.len()), None),
                };
                return true;
            }
            _ => return false,
        };
        if let Some(handle) = handles.get(index) {
            let outcome =
                self.load(self.cursor.input.nudged(handle, axis, sign), self.step_after_reload());
            self.mode = Mode::Moving(index, outcome.err());
        }
        true
    }

    fn start_choosing(&mut self) {
        let examples = self.cursor.lesson().examples;
        let chosen = match self.cursor.input.source {
            InputOrigin::Example(current) => {
                examples.iter().position(|other| other.name == current.name)
            }
            _ => None,
        };
        self.enter(Mode::Choosing(0, (self.cursor.input.clone(), self.cursor.at())));
        self.try_example(chosen.unwrap_or(0));
    }

    fn try_example(&mut self, index: usize) {
        let start = InputOrigin::Example(&self.cursor.lesson().examples[index]);
        let is_loaded = self.load(self.cursor.input.restarted(start), LAST).is_ok();
        if is_loaded && let Mode::Choosing(chosen, _) = &mut self.mode {
            *chosen = index;
        }
    }

    fn act_in_examples(&mut self, chosen: usize, action: Action) -> bool {
        let count = self.cursor.lesson().examples.len();
        match (action, &self.mode) {
            (Action::Open | Action::Move(Direction::Right), _) => self.begin(),
            (Action::Back, Mode::Choosing(_, before)) => self.restore(before.clone()),
            (Action::Examples, _) => self.try_example(Way::Forward.wrapped(chosen, count)),
            (Action::Digit(digit), _) => self.try_example(usize::from(digit).min(count) - 1),
            _ => match moved(chosen, count, action) {
                Some(index) => self.try_example(index),
                None => return false,
            },
        }
        true
    }
}
