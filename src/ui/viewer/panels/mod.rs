//! The four panels, and how they share a column.

mod bsp;
mod depth;
mod outcodes;
mod outline;
mod stage;
mod times;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::layout::Regions;
use super::{Marks, Shot, Viewer};
use crate::scene::settings::Stage;
use crate::ui::keymap::{self, Action, Way};
use crate::ui::{Theme, widgets};
use crate::words::grouped;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Panel {
    /// Or, while the inspector has one, its panel.
    Stage,
    Outcodes,
    Bsp,
    Depth,
}

impl Panel {
    const ALL: [Self; 4] = [Self::Stage, Self::Outcodes, Self::Bsp, Self::Depth];

    fn name(self) -> &'static str {
        ["Stage", "Outcodes", "BSP", "Depth"][self as usize]
    }

    /// The rows that it needs to say anything.
    fn least_rows(self) -> u16 {
        [6, 5, 5, 4][self as usize]
    }

    /// Its share when nothing has the focus: these are the rows at 120x36.
    fn usual_rows(self) -> u16 {
        [6, 5, 8, 9][self as usize]
    }
}

/// What every panel is drawn from.
#[derive(Clone, Copy)]
struct Sheet<'a> {
    shot: &'a Shot,
    marks: &'a Marks<'a>,
    theme: &'a Theme,
    /// Within the border and its margin.
    area: Rect,
}

/// From a panel's border to its text.
const PADDING: Margin = Margin::new(2, 1);

impl Viewer {
    /// The inspector's own panel, for a column of this size.
    fn tool(&self, side: Rect, theme: &Theme) -> Option<(String, Vec<Line<'static>>)> {
        let inner = side.inner(PADDING);
        self.inspector.panel(self.feed.shot.as_ref()?, inner.width, inner.height, theme)
    }

    pub(super) fn cycle_panels(&mut self, way: Way) {
        let regions = self.regions(self.area);
        // Where they take turns beside the picture, having no focus is the same as the first one having it.
        let takes_turns = !regions.together && !regions.frame.is_empty();
        let ring: Vec<_> =
            [None].into_iter().chain(Panel::ALL.map(Some).into_iter().skip(takes_turns.into())).collect();
        let place = ring.iter().position(|&focus| focus == self.focus).unwrap_or(0);
        (self.focus, self.drawer) = (ring[way.wrapped(place, ring.len())], None);
    }

    pub(super) fn panel_at(&self, at: Position, regions: &Regions) -> Option<Panel> {
        let stack = self.stack(regions, &self.theme);
        stack
            .into_iter()
            .rfind(|(_, area)| area.contains(at))
            .map(|(panel, _)| panel)
            .filter(|_| self.drawer.is_none())
    }

    /// The panels that show, each with its border. Neighbours share a row.
    fn stack(&self, regions: &Regions, theme: &Theme) -> Vec<(Panel, Rect)> {
        let side = regions.side;
        let Some(shot) = self.feed.shot.as_ref().filter(|_| !side.is_empty()) else { return Vec::new() };
        if !regions.together {
            return vec![(self.focus.unwrap_or(Panel::Stage), side)];
        }
        let (has_tool, beside) = (self.tool(side, theme).is_some(), self.inspector.marks(shot).beside);
        let shows = |panel: &Panel| {
            !has_tool || *panel == Panel::Stage || beside.contains(panel) || self.focus == Some(*panel)
        };
        let panels: Vec<_> = Panel::ALL.into_iter().filter(shows).collect();
        let (width, others) =
            (side.inner(PADDING).width, panels[1..].iter().map(|panel| panel.least_rows() + 1).sum::<u16>());
        let tool = self.tool(Rect { height: side.height - others, ..side }, theme);
        let stage_rows =
            tool.map_or_else(|| self.stage_rows(shot, width, theme), |(_, lines)| lines.len() as u16);
        let wanted = [stage_rows, outcodes::ROOMY, side.height, depth::rows_for(width, shot)];
        let first = self.focus.or((has_tool || self.stage != Stage::Output).then_some(Panel::Stage));
        let rows = share(&panels, wanted, first, side.height - panels.len() as u16 - 1);
        let place = |y: &mut u16, (panel, rows): (Panel, u16)| {
            let area = Rect { y: *y, height: rows + 2, ..side };
            *y += rows + 1;
            Some((panel, area))
        };
        panels.into_iter().zip(rows).scan(side.y, place).collect()
    }

    pub(super) fn draw_panels(&self, regions: &Regions, buffer: &mut Buffer, theme: &Theme) {
        let Some(shot) = &self.feed.shot else { return theme.block("").render(regions.side, buffer) };
        let marks = self.inspector.marks(shot);
        for (panel, area) in self.stack(regions, theme) {
            let sheet = Sheet { shot, marks: &marks, theme, area: area.inner(PADDING) };
            let title = match panel {
                Panel::Stage => self.draw_first_panel(&sheet, area, buffer),
                Panel::Outcodes => outcodes::draw(&sheet, buffer),
                Panel::Bsp => bsp::draw(&sheet, &self.planter, buffer),
                Panel::Depth => depth::draw(&sheet, buffer),
            };
            let pointer = if regions.together && self.focus == Some(panel) {
                theme.pointer(true).content
            } else {
                "".into()
            };
            let title = widgets::fitted(&format!("{pointer}{title}"), area.width.saturating_sub(4).into());
            match area.y == regions.side.y {
                true => theme.block(&title).render(area, buffer),
                false => frame_below(&title, area, buffer, theme),
            }
            if !regions.together {
                draw_turns(panel, area, buffer, theme);
            }
        }
    }

    fn draw_first_panel(&self, sheet: &Sheet, area: Rect, buffer: &mut Buffer) -> String {
        let Some((title, lines)) = self.tool(area, sheet.theme) else {
            return self.draw_stage(sheet, buffer);
        };
        widgets::lines(lines, sheet.area, buffer);
        title
    }
}

/// Rows for each of `panels`: the least for all, all that it wants for `first`, and the rest dealt out in turn.
fn share(panels: &[Panel], wanted: [u16; 4], first: Option<Panel>, total: u16) -> Vec<u16> {
    let mut rows: Vec<_> = panels.iter().map(|panel| panel.least_rows()).collect();
    for _ in rows.iter().sum()..total {
        let urgency = |&index: &usize| {
            let panel = panels[index];
            let is_content = rows[index] >= wanted[panel as usize];
            (is_content, Some(panel) != first, rows[index] * 100 / panel.usual_rows())
        };
        let neediest = (0..panels.len()).min_by_key(urgency).unwrap_or(0);
        rows[neediest] += 1;
    }
    rows
}

/// A frame whose top edge is the bottom edge of the one above it.
pub fn frame_below(title: &str, area: Rect, buffer: &mut Buffer, theme: &Theme) {
    theme.block(title).render(area, buffer);
    if area.width >= 2 && area.height > 0 {
        buffer[(area.x, area.y)].set_symbol(theme.pick("├", "+"));
        buffer[(area.right() - 1, area.y)].set_symbol(theme.pick("┤", "+"));
    }
}

/// The names of the panels that take turns, along the bottom edge.
fn draw_turns(shown: Panel, area: Rect, buffer: &mut Buffer, theme: &Theme) {
    let tab = |panel: Panel| {
        Span::styled(format!(" {} ", panel.name()), if panel == shown { theme.selected } else { theme.faint })
    };
    let edge = area.rows().next_back().unwrap_or_default().inner(Margin::new(1, 0));
    let key =
        Span::styled(format!(" {}", keymap::label(&[Action::Cycle(Way::Forward)], theme)), theme.accent);
    Line::from_iter([key].into_iter().chain(Panel::ALL.map(tab))).centered().render(edge, buffer);
}

/// A count in at most `width` characters: in full where it fits, else in thousands or millions.
fn brief(count: u64, width: usize) -> String {
    match grouped(count) {
        full if full.len() <= width.max(3) => full,
        _ if count < 999_500 => format!("{}k", (count + 500) / 1_000),
        _ => format!("{:.*}M", usize::from(count < 9_950_000), count as f64 / 1e6),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_shared_out_to_the_last_one() {
        assert_eq!(share(&Panel::ALL, [16, 9, 33, 12], None, 28), [6, 5, 8, 9]);
        assert_eq!(share(&Panel::ALL, [16, 9, 33, 12], Some(Panel::Depth), 28), [6, 5, 5, 12]);
    }

    #[test]
    fn counts_shrink_to_fit() {
        assert_eq!(
            [999, 34_834, 1_111_216, 10_000_000].map(|count| brief(count, 4)),
            ["999", "35k", "1.1M", "10M"]
        );
    }
}
