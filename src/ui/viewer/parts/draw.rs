//! Draws the list of parts, with the sizes and the section plane under it.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::Row;
use crate::pipeline::model::measure::Extent;

use crate::ui::viewer::layout::split_boxes;
use crate::ui::viewer::{Viewer, panels};
use crate::ui::{Theme, widgets};
use crate::words::{grouped, significant};

/// The rows of the sizes, with their lower border.
const SIZES_HEIGHT: u16 = 4;

/// Splits `area` into the list and the sizes under it. Both include their borders.
fn halves(area: Rect) -> (Rect, Rect) {
    split_boxes(area, if area.height > 2 * SIZES_HEIGHT { SIZES_HEIGHT } else { 0 })
}

fn size_text(extent: Extent) -> String {
    extent.size().to_array().map(|side| significant(side, 4)).join(" x ")
}

impl Viewer {
    pub(in crate::ui::viewer) fn draw_parts(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let (frame, sizes) = halves(area);
        let total = self.parts.rows.len();
        let title = match self.parts.shown(&self.scene).count() {
            shown if shown == total => "Parts, and their triangles".to_owned(),
            shown => format!("Parts · {} of {} shown", grouped(shown), grouped(total)),
        };
        theme.block(&title).render(frame, buffer);
        let list = frame.inner(Margin::new(1, 1));
        for (index, place) in self.rows_in_view(list).zip(list.rows()) {
            self.draw_part(index, place, buffer, theme);
        }
        if !sizes.is_empty() {
            let title = format!("Size in {}", self.scene.units.name());
            panels::draw_joined_border(&title, sizes, buffer, theme);
            widgets::lines(self.size_lines(theme), sizes.inner(Margin::new(2, 1)), buffer);
        }
    }

    fn draw_part(&self, index: usize, place: Rect, buffer: &mut Buffer, theme: &Theme) {
        let Row { part, .. } = &self.parts.rows[index];
        let is_chosen = index == self.parts.chosen;
        let is_hidden = self.scene.is_hidden(part);
        let count = format!("{} ", grouped(part.triangles));
        let name = widgets::fitted_in_middle(
            &part.label,
            usize::from(place.width).saturating_sub(count.len() + 7),
        );
        let style = if is_hidden { theme.faint } else { theme.text };
        let left = Line::from(vec![
            theme.pointer(is_chosen),
            Span::styled(if is_hidden { "[ ]" } else { "[x]" }, style),
            Span::styled(format!(" {name} "), if is_chosen { theme.selected } else { style }),
        ]);
        Line::styled(count, theme.faint).right_aligned().render(place, buffer);
        left.render(place, buffer);
    }

    fn size_lines(&self, theme: &Theme) -> Vec<Line<'static>> {
        let Some(chosen) = self.parts.rows.get(self.parts.chosen) else { return Vec::new() };
        let section = self.scene.section.map_or("no section plane".to_owned(), |section| {
            format!("keeps {} {} {}", section.axis_name(), theme.pick("≤", "<="), section.position)
        });
        let facts = [
            ("shown", size_text(self.parts.extent(&self.scene))),
            ("part", size_text(chosen.extent)),
            ("cut", section),
        ];
        let line = |(name, value): (&str, String)| {
            Line::from(vec![Span::styled(format!("{name:6}"), theme.faint), Span::raw(value)])
        };
        facts.map(line).into()
    }

    fn rows_in_view(&self, list: Rect) -> Range<usize> {
        widgets::scrolled(self.parts.chosen, self.parts.rows.len(), list.height.into())
    }

    pub(super) fn part_at(&self, at: Position) -> Option<usize> {
        let list = halves(self.regions(self.area).side).0.inner(Margin::new(1, 1));
        let mut rows = self.rows_in_view(list).zip(list.rows());
        rows.find(|(_, place)| place.contains(at)).map(|(index, _)| index)
    }
}
