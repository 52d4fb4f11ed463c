//! The footer of the lesson screen: a progress bar, and below it the step's sentence, a question,
//! the input form or the list of examples.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::quiz::{answer_lines, question_lines};
use super::{Mode, Walkthrough};
use crate::ui::Theme;
use crate::ui::learn::math_text::{for_charset, wrap_sentence};
use crate::ui::widgets::{self, scrolled};

const SENTENCE_ROWS: usize = 3;
const LONGEST_LINE: u16 = 120;

impl Walkthrough {
    /// Draws the footer at the bottom of `page`, and returns the area above it.
    pub(super) fn draw_footer(&self, page: Rect, buffer: &mut Buffer, theme: &Theme) -> Rect {
        let lines = self.footer_lines(
            page.width.saturating_sub(2),
            usize::from(page.height) * 2 / 5,
            theme,
        );
        let rows = lines.len().max(SENTENCE_ROWS).min(usize::from(page.height) / 2) as u16;
        let heights = [Constraint::Fill(1), Constraint::Length(1), Constraint::Length(rows)];
        let [body, rule, text] = Layout::vertical(heights).areas(page);
        widgets::lines([self.rule(rule.width, theme)], rule, buffer);
        widgets::lines(lines, text.inner(Margin::new(1, 0)), buffer);
        body
    }

    fn footer_lines(&self, width: u16, room: usize, theme: &Theme) -> Vec<Line<'static>> {
        let paragraph = |text: &str, style: Style| {
            let lines = wrap_sentence(text, width.min(LONGEST_LINE), theme);
            lines.into_iter().map(|line| Line::styled(line, style)).collect()
        };
        match (&self.mode, self.question()) {
            (Mode::Asking(chosen), Some(guess)) => question_lines(guess, *chosen, width, theme),
            (Mode::Answering(field, error), Some(guess)) => {
                answer_lines(guess, field, error.as_deref(), width, theme)
            }
            (Mode::Editing(editor), _) => editor.lines(width, room, theme),
            (Mode::Choosing(chosen, _), _) => self.example_lines(*chosen, room, theme),
            (Mode::Moving(_, Some(error)), _) => {
                paragraph(&format!("× Cannot move: {error}"), theme.bad)
            }
            _ => paragraph(&self.cursor.step().text, theme.title.not_bold()),
        }
    }

    fn example_lines(&self, chosen: usize, room: usize, theme: &Theme) -> Vec<Line<'static>> {
        let examples = self.cursor.lesson().examples;
        let width = examples.iter().map(|example| example.name.len()).max().unwrap_or(0);
        let row = |index: usize| {
            let style = if index == chosen { theme.selected } else { theme.text };
            let name = Span::styled(format!("{:<width$}", examples[index].name), style);
            let about = Span::styled(
                format!("  {}", for_charset(examples[index].about, theme)),
                theme.faint,
            );
            theme.pointer(index == chosen) + name + about
        };
        scrolled(chosen, examples.len(), room).map(row).collect()
    }

    /// The text at the start of the progress bar: the mode, or the result of the last guess.
    fn status(&self, theme: &Theme) -> Option<Span<'static>> {
        let text = match &self.mode {
            Mode::Asking(_) | Mode::Answering(..) => "Your guess".into(),
            Mode::Editing(editor) => {
                format!(
                    "Your input, value {} of {}",
                    editor.chosen + 1,
                    self.cursor.lesson().keys.len()
                )
            }
            Mode::Choosing(chosen, _) => {
                format!("Example {} of {}", chosen + 1, self.cursor.lesson().examples.len())
            }
            Mode::Moving(index, _) => {
                format!("Moving {}", self.cursor.input.handles().get(*index)?.text)
            }
            Mode::Opening | Mode::Stepping => {
                return self.quiz.as_ref()?.verdict(&self.cursor, theme);
            }
        };
        Some(Span::styled(text, theme.accent))
    }

    /// The progress bar. It is heavy up to the current step, and has a notch where each phase
    /// starts.
    fn rule(&self, width: u16, theme: &Theme) -> Line<'static> {
        let status =
            self.status(theme).into_iter().flat_map(|status| [" ".into(), status, " ".into()]);
        let mut line: Line = status.collect();
        let length = usize::from(width).saturating_sub(line.width());
        let column = |steps: usize| steps * length / (self.cursor.last() + 1);
        let notches: Vec<usize> = self.cursor.phase_starts().skip(1).map(column).collect();
        line.extend((0..length).map(|x| {
            let is_notch = notches.len() < length / 3 && notches.contains(&x);
            match (x < column(self.cursor.at() + 1), is_notch) {
                (true, false) => Span::styled(theme.pick("━", "="), theme.accent.not_bold()),
                (true, true) => Span::styled(theme.pick("╋", "+"), theme.accent.not_bold()),
                (false, false) => Span::styled("─", theme.border),
                (false, true) => Span::styled("┼", theme.border),
            }
        }));
        line
    }
}
