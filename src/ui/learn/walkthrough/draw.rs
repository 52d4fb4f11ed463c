//! Lays out and draws the lesson screen: a header, the figure, the pseudocode and values beside or
//! below it, and the footer.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Borders, Widget};

use super::{Mode, Walkthrough, opening, side_panel};
use crate::lesson::figure::Role;
use crate::lesson::show;
use crate::term::ScreenBuffer;
use crate::ui::Theme;
use crate::ui::learn::figure;
use crate::ui::learn::math_text::for_charset;
use crate::ui::screen::Screen;
use crate::ui::widgets::{self, fitted, header};

/// The rows below a wide figure that the values get.
const VALUE_ROWS: u16 = 2;
/// With fewer columns than this, the header leaves out the name of the input.
const SHORTEST_SUBJECT: usize = 10;

impl Walkthrough {
    pub(super) fn draw_page(&self, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
        self.draw_header(area, buffer, theme);
        let [_, page] = Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
        if matches!(self.mode, Mode::Opening) {
            return opening::draw(&self.cursor, page, buffer, theme);
        }
        let page = self.draw_input_notes(page, buffer, theme);
        let body = self.draw_footer(page, buffer, theme);
        let beside = self.side_width(body.width);
        let is_wide = (body.width < 60 || self.cursor.widest() > body.width - beside)
            != self.is_layout_swapped;
        let is_form = matches!(self.mode, Mode::Editing(_) | Mode::Choosing(..));
        if self.is_maximized || self.cursor.is_at_solution() || (is_form && body.height < 17) {
            self.draw_figure(body, buffer, theme);
        } else if is_wide {
            let below = 1 + if body.height > 24 { 2 * VALUE_ROWS } else { VALUE_ROWS };
            let [picture, rest] =
                Layout::vertical([Constraint::Fill(1), Constraint::Length(below)]).areas(body);
            self.draw_figure(picture, buffer, theme);
            self.draw_below(rest, buffer, theme);
        } else {
            let [picture, rest] =
                Layout::horizontal([Constraint::Fill(1), Constraint::Length(beside)]).areas(body);
            self.draw_figure(picture, buffer, theme);
            side_panel::draw(&self.cursor, self.question(), rest, buffer, theme);
        }
    }

    /// Draws the notes on the input at the top of `page`, and returns the area below them.
    fn draw_input_notes(&self, page: Rect, buffer: &mut Buffer, theme: &Theme) -> Rect {
        let reading = self.cursor.input.readings().pop();
        let reading = reading.map(|text| Line::styled(format!(" {text}"), theme.warning));
        let lines: Vec<_> =
            self.inherited_note(page.width, theme).into_iter().chain(reading).collect();
        let heights = [Constraint::Length(lines.len() as u16), Constraint::Fill(1)];
        let [top, rest] = Layout::vertical(heights).areas(page);
        widgets::lines(lines, top, buffer);
        rest
    }

    /// Says which values came from an example.
    fn inherited_note(&self, width: u16, theme: &Theme) -> Option<Line<'static>> {
        let input = &self.cursor.input;
        let note = input.inherited_note()?;
        let keys = input.inherited_keys();
        let can_clear = keys.iter().any(|key| key.neutral_text().is_some()) && !self.is_typing();
        let cure = if can_clear { format!("{}0 clears them", theme.dot()) } else { String::new() };
        let room = usize::from(width).saturating_sub(cure.chars().count() + 2);
        let names: Vec<_> = keys.iter().map(|key| key.name).collect();
        let note = if note.len() <= room {
            note
        } else {
            format!("From the example: {}", names.join(", "))
        };
        let note = Span::styled(format!(" {}", fitted(&note, room)), theme.warning);
        Some(note + Span::styled(cure, theme.text))
    }

    /// The width of the side panel. It gives up to four columns to a figure that would otherwise be
    /// too wide to stay beside it.
    fn side_width(&self, width: u16) -> u16 {
        let wanted =
            side_panel::wanted_width(&self.cursor).max(width * 3 / 10).max(30).min(width * 9 / 20);
        wanted.min(width.saturating_sub(self.cursor.widest())).max(wanted.saturating_sub(4))
    }

    fn draw_header(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let lesson = self.cursor.lesson();
        let mut facts = Vec::new();
        facts.extend(self.quiz.as_ref().map(|quiz| quiz.score()));
        facts.extend(self.player.is_playing.then(|| format!("▶ {}/s", show(self.player.speed()))));
        let subject = if matches!(self.mode, Mode::Opening) {
            facts = vec![format!("stage {}, {}", lesson.stage.number(), lesson.stage.name())];
            lesson.name
        } else {
            facts.push(format!("step {} of {}", self.cursor.at() + 1, self.cursor.last() + 1));
            &self.subject
        };
        let facts = Line::styled(facts.join(theme.dot()), theme.text);
        let mut title = Line::from(Span::styled(lesson.title, theme.title));
        let taken = facts.width() + title.width() + theme.dot().chars().count() + 3;
        let room = usize::from(area.width).saturating_sub(taken);
        if !subject.is_empty() && room >= SHORTEST_SUBJECT {
            let subject = format!("{}{}", theme.dot(), fitted(subject, room));
            title.push_span(Span::styled(subject, theme.faint));
        }
        header(title, facts, area, buffer, theme);
    }

    fn draw_figure(&self, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
        let starts: Vec<usize> = self.cursor.phase_starts().collect();
        let mut title = for_charset(&self.cursor.step().phase, theme);
        if starts.len() > 1 {
            let number = starts.partition_point(|&start| start <= self.cursor.at());
            title += &format!(" · phase {number} of {}", starts.len());
        }
        let block = theme.block(&title).borders(Borders::TOP);
        let inner = block.inner(area).inner(Margin::new(u16::from(area.width > 80), 0));
        block.render(area, buffer);
        let Some(mut shown) = self.cursor.figure().cloned() else { return };
        if self.cursor.is_at_solution() {
            let hidden = figure::draw_scrolled(&shown, self.cursor.scroll, inner, buffer, theme);
            return self.hidden_rows.set(hidden);
        }
        if self.question().is_some() {
            shown.hide_spoilers();
        }
        if let (Mode::Moving(index, _), Some(plane)) = (&self.mode, shown.first_plane()) {
            let place = self.cursor.input.handles().get(*index).and_then(|handle| handle.place);
            place
                .into_iter()
                .for_each(|place| _ = plane.point(place, Role::Current).label("moving"));
        }
        figure::draw(&shown, inner, buffer, theme);
    }

    /// Draws the current line of pseudocode and the values, below a wide figure.
    fn draw_below(&self, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
        let code = self.cursor.lesson().pseudocode;
        let line = for_charset(code.get(self.cursor.step().line).unwrap_or(&"").trim(), theme);
        let place =
            format!(" line {} of {}; v shows all ", self.cursor.step().line + 1, code.len());
        let title =
            Span::styled(format!(" › {line} "), theme.selected) + Span::styled(place, theme.faint);
        let block = theme.block("").borders(Borders::TOP).title(title);
        let values =
            side_panel::value_lines(&self.cursor, self.question(), area.width, true, theme);
        widgets::lines(values, block.inner(area), buffer);
        block.render(area, buffer);
    }
}
