//! The form in which the learner types a lesson's input. Invalid text stays in its field, with the
//! error below it.

use ratatui::text::{Line, Span};

use crate::error::{Error, Result};
use crate::lesson::Input;
use crate::ui::Theme;
use crate::ui::keymap::{Action, Direction, Way};
use crate::ui::learn::math_text::for_charset;
use crate::ui::widgets::{Field, fitted, scrolled, wrap};

/// The rows below the fields, which show the help for the chosen key or an error.
const NOTE_ROWS: usize = 2;

pub struct Editor {
    /// The input when the form was opened, which Esc restores.
    pub before: Input,
    pub step_before: usize,
    fields: Vec<Field>,
    pub chosen: usize,
    pub error: Option<Error>,
}

impl Editor {
    pub fn new(input: &Input, step_before: usize) -> Self {
        let fields =
            input.lesson.keys.iter().map(|key| Field::offering(input.text(key.name))).collect();
        Self { before: input.clone(), step_before, fields, chosen: 0, error: None }
    }

    /// Returns whether the form used the action.
    pub fn act(&mut self, action: Action) -> bool {
        let way = match action {
            Action::Cycle(way) => way,
            Action::Move(Direction::Down) => Way::Forward,
            Action::Move(Direction::Up) => Way::Backward,
            _ => return self.fields[self.chosen].act(action),
        };
        self.chosen = way.wrapped(self.chosen, self.fields.len());
        true
    }

    pub fn input(&self) -> Result<Input> {
        self.before.edited(self.fields.iter().map(Field::text))
    }

    /// The form in at most `room` lines. Their number does not change as the user types.
    pub fn lines(&self, width: u16, room: usize, theme: &Theme) -> Vec<Line<'static>> {
        let keys = self.before.lesson.keys;
        let name_width = keys.iter().map(|key| key.name.len()).max().unwrap_or(0);
        let field_width = width.saturating_sub(name_width as u16 + 4);
        let row = |index: usize| {
            let name = Span::styled(format!("{:<name_width$}  ", keys[index].name), theme.faint);
            let mut line = theme.pointer(index == self.chosen) + name;
            if index == self.chosen {
                line.extend(self.fields[index].line(field_width, theme).spans);
            } else {
                line.push_span(fitted(self.fields[index].text(), field_width.into()));
            }
            line
        };
        let shown = scrolled(self.chosen, keys.len(), room.saturating_sub(NOTE_ROWS).max(1));
        let (note, style) = match &self.error {
            Some(error) => (format!("× {error}"), theme.bad),
            None => (keys[self.chosen].describe(), theme.faint),
        };
        let note = wrap(&for_charset(&note, theme), width)
            .into_iter()
            .map(|line| Line::styled(line, style));
        shown
            .map(row)
            .chain(note.chain(std::iter::repeat_with(Line::default)).take(NOTE_ROWS))
            .collect()
    }
}
