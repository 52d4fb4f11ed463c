//! Draws the list of settings, with an explanation of the marked one and the time of a pass.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::{meaning, rows_of};
use crate::scene::settings::{Kind, SETTINGS, Stage};
use crate::ui::Theme;
use crate::ui::viewer::layout::split_boxes;
use crate::ui::viewer::status::milliseconds;
use crate::ui::viewer::{Viewer, panels};
use crate::ui::widgets::{self, paragraph};

const NAME_WIDTH: usize = 14;

#[derive(Clone, Copy, PartialEq)]
enum Entry {
    Heading(Stage),
    Row(usize),
}

/// Splits `area` into the list and the explanation under it. Both include their borders.
fn halves(area: Rect) -> (Rect, Rect) {
    split_boxes(area, if area.height >= 14 { (area.height / 3).clamp(7, 9) } else { 0 })
}

impl Viewer {
    pub(in crate::ui::viewer) fn draw_settings(
        &self,
        area: Rect,
        buffer: &mut Buffer,
        theme: &Theme,
    ) {
        let (list, explanation) = halves(area);
        let stats = &self.timings.stats;
        let title =
            format!("Settings · {} a pass", milliseconds(stats.total_time() / stats.passes.max(1)));
        theme.block(&title).render(list, buffer);
        let list = list.inner(Margin::new(1, 1));
        let line = |entry| match entry {
            Entry::Heading(stage) => {
                Line::styled(format!(" {} {}", stage.number(), stage.name()), theme.title)
            }
            Entry::Row(row) => {
                self.setting_line(row, row == self.settings_state.marked, list.width, theme)
            }
        };
        let shown = self.entries(list);
        widgets::lines(shown.iter().copied().map(line), list, buffer);
        let ends = [
            (Entry::Heading(Stage::Model), list.y, theme.pick("↑", "^")),
            (Entry::Row(SETTINGS.len() - 1), list.bottom().saturating_sub(1), theme.pick("↓", "v")),
        ];
        for (_, y, mark) in
            ends.into_iter().filter(|(end, ..)| !list.is_empty() && !shown.contains(end))
        {
            buffer[(list.right() - 1, y)].set_symbol(mark).set_style(theme.accent);
        }
        panels::draw_joined_border(
            SETTINGS[self.settings_state.marked].name,
            explanation,
            buffer,
            theme,
        );
        let explanation = explanation.inner(Margin::new(2, 1));
        widgets::lines(self.explanation(explanation.width, theme), explanation, buffer);
    }

    /// The entries that are scrolled into view in `list`.
    fn entries(&self, list: Rect) -> Vec<Entry> {
        let stages = Stage::ALL.into_iter().filter(|&stage| rows_of(stage).next().is_some());
        let all: Vec<_> = stages
            .flat_map(|stage| {
                [Entry::Heading(stage)].into_iter().chain(rows_of(stage).map(Entry::Row))
            })
            .collect();
        let marked = all
            .iter()
            .position(|&entry| entry == Entry::Row(self.settings_state.marked))
            .unwrap_or(0);
        all[widgets::scrolled(marked, all.len(), list.height.into())].to_vec()
    }

    pub(super) fn setting_at(&self, at: Position) -> Option<usize> {
        let list = halves(self.regions(self.area).side).0.inner(Margin::new(1, 1));
        match self.entries(list).get(usize::from(at.y.checked_sub(list.y)?)) {
            Some(&Entry::Row(row)) if list.contains(at) => Some(row),
            _ => None,
        }
    }

    /// A setting's name and value. A star marks a value that is not the default.
    pub(in crate::ui::viewer) fn setting_line(
        &self,
        row: usize,
        marked: bool,
        width: u16,
        theme: &Theme,
    ) -> Line<'static> {
        let setting = &SETTINGS[row];
        let value = (setting.get)(&self.scene.settings);
        let is_default = value == setting.default_value();
        let value = format!(" {value}{} ", if is_default { "" } else { "*" });
        // A long value moves left, out of its column, instead of being cut off.
        let padded = NAME_WIDTH.min(usize::from(width).saturating_sub(value.len() + 1));
        let name = Span::styled(
            format!("{:padded$}", setting.name),
            if marked { theme.title } else { theme.faint },
        );
        let mut line = Line::from(vec![theme.pointer(marked), name]);
        if let Some(field) = self.settings_state.typed.as_ref().filter(|_| marked) {
            line.extend([Span::raw(" ")].into_iter().chain(field.line(16, theme)));
            return line;
        }
        let style = match (marked, is_default) {
            (true, _) => theme.selected,
            _ if setting.why_unused(&self.scene.settings).is_some() => theme.faint,
            (false, true) => theme.text,
            (false, false) => theme.warning,
        };
        line.push_span(Span::styled(value, style));
        line
    }

    fn explanation(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let setting = &SETTINGS[self.settings_state.marked];
        let settings = &self.scene.settings;
        let mut lines = paragraph(&format!("{}.", setting.help), width, theme.text);
        if let Some(reason) = setting.why_unused(settings) {
            lines.splice(0..0, paragraph(&format!("{reason}."), width, theme.warning));
        } else if matches!(setting.kind, Kind::Choices(_)) {
            let text = format!("{}: {}.", (setting.get)(settings), meaning(setting, settings));
            lines.extend(paragraph(&text, width, theme.good));
        }
        lines.extend(paragraph(&setting.kind.to_string(), width, theme.faint));
        lines
    }
}
