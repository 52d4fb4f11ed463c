//! Divides the viewer's page into regions, according to the terminal's size.

use ratatui::layout::{Margin, Rect};

use super::{Drawer, Mode, Viewer};
use crate::scene::settings::Stage;
use crate::ui::widgets::wrap;
use crate::words::printable;

/// Below this many columns and rows the picture fills the page, and a panel covers it on request.
const MIN_SIZE_FOR_SIDE: (u16, u16) = (64, 12);
/// From this many columns and rows, all four panels are shown at once. Below it they are tabs.
const MIN_SIZE_FOR_ALL_PANELS: (u16, u16) = (100, 30);
/// The width of the tabbed panels, and the width that a tool's panel or a drawer needs.
const NARROW_SIDE: [u16; 2] = [32, 36];
const MAX_CAPTION_ROWS: usize = 3;

/// The parts of the page. Any of them may be empty.
#[derive(Clone, Copy, Debug, Default)]
pub struct Regions {
    pub header: Rect,
    pub stage_bar: Rect,
    pub picture_border: Rect,
    pub picture: Rect,
    /// The row for the legend of a stage's picture. It is under the picture if there is a border.
    pub legend: Rect,
    pub caption: Rect,
    /// The panels or the drawer, with their borders.
    pub side: Rect,
    pub shows_all_panels: bool,
}

impl Viewer {
    pub(super) fn regions(&self, area: Rect) -> Regions {
        if self.mode != Mode::Panels {
            return Regions { picture: area, legend: last_row(area), ..Regions::default() };
        }
        let (header, rest) = split_top(area, u16::from(area.height >= 4));
        let (stage_bar, body) = split_top(rest, u16::from(area.height >= 8));
        let shows_all_panels =
            area.width >= MIN_SIZE_FOR_ALL_PANELS.0 && body.height >= MIN_SIZE_FOR_ALL_PANELS.1;
        if area.width < MIN_SIZE_FOR_SIDE.0 || body.height < MIN_SIZE_FOR_SIDE.1 {
            let asked = self.drawer.is_some() || self.focus.is_some();
            let (picture, caption) = self.with_caption(body);
            return Regions {
                header,
                stage_bar,
                picture,
                legend: last_row(picture),
                caption,
                side: if asked { picture } else { Rect::ZERO },
                ..Regions::default()
            };
        }
        let side_width = if area.width < MIN_SIZE_FOR_ALL_PANELS.0 {
            NARROW_SIDE[usize::from(self.drawer.is_some() || self.inspector.open_tool().is_some())]
        } else {
            (18 + area.width / 5).clamp(42, 64)
        };
        let (picture_border, mut side, caption) = if shows_all_panels {
            let (left, side) = split_right(body, side_width);
            let (picture_border, caption) = self.with_caption(left);
            (picture_border, side, caption)
        } else {
            let (upper, caption) = self.with_caption(body);
            let (picture_border, side) = split_right(upper, side_width);
            (picture_border, side, caption)
        };
        let mut legend = last_row(picture_border).inner(Margin::new(1, 0));
        // A legend that is too long for a narrow picture runs on under the panel.
        if !shows_all_panels && self.legend_is_cut(legend.width) {
            legend.width = area.width - 1;
            side.height -= 1;
        }
        Regions {
            header,
            stage_bar,
            picture_border,
            // On a small page the picture has no border at its sides.
            picture: picture_border.inner(Margin::new(shows_all_panels.into(), 1)),
            legend,
            caption,
            side,
            shows_all_panels,
        }
    }

    fn legend_is_cut(&self, width: u16) -> bool {
        self.scheduler
            .latest
            .as_ref()
            .is_some_and(|inspected| !inspected.legend_fits(width, &self.theme))
    }

    pub(super) fn has_side(&self) -> bool {
        !self.regions(self.area).side.is_empty()
    }

    /// Splits `area` into an upper part and the caption's rows below it.
    fn with_caption(&self, area: Rect) -> (Rect, Rect) {
        let wanted = wrap(&self.caption(), area.width.saturating_sub(2)).len();
        // In the gallery the caption changes at every key, so a fixed height keeps the list still.
        let rows = if self.drawer == Some(Drawer::Gallery) {
            MAX_CAPTION_ROWS
        } else {
            wanted.min(MAX_CAPTION_ROWS)
        } as u16;
        split_top(area, area.height - if area.height >= 4 * rows { rows } else { 0 })
    }

    pub(super) fn caption(&self) -> String {
        let is_shown = self.shows_caption || self.drawer == Some(Drawer::Gallery);
        let described =
            || if is_shown { printable(&self.scene.description) } else { String::new() };
        self.tour_text().unwrap_or_else(described)
    }
}

fn last_row(area: Rect) -> Rect {
    split_top(area, area.height.saturating_sub(1)).1
}

/// The first `rows` of `area`, and the rest.
pub fn split_top(area: Rect, rows: u16) -> (Rect, Rect) {
    let rows = rows.min(area.height);
    (Rect { height: rows, ..area }, Rect { y: area.y + rows, height: area.height - rows, ..area })
}

/// Splits `area` into two bordered boxes. The lower one has the last `rows` and shares the row
/// above them, unless `rows` is 0.
pub fn split_boxes(area: Rect, rows: u16) -> (Rect, Rect) {
    let (upper, lower) = split_top(area, area.height - rows);
    let shared = u16::from(rows > 0);
    (upper, Rect { y: lower.y - shared, height: lower.height + shared, ..lower })
}

/// The rest of `area`, and its last `columns`.
pub fn split_right(area: Rect, columns: u16) -> (Rect, Rect) {
    let width = area.width.saturating_sub(columns);
    (Rect { width, ..area }, Rect { x: area.x + width, width: area.width - width, ..area })
}

/// A stage's tab in the bar of stages.
pub struct Tab {
    pub stage: Stage,
    /// Empty when there is room only for its number.
    pub name: &'static str,
    pub area: Rect,
}

/// Lays out the tabs in the widest form that fits: with arrows between them, without arrows, or
/// with only the active stage named.
pub fn tabs(stage_bar: Rect, active: Stage) -> Vec<Tab> {
    let lay_out = |gap: i32, all_named: bool| {
        let mut x = i32::from(stage_bar.x);
        let tabs = Stage::ALL.map(|stage| {
            let name = if all_named || stage == active { stage.name() } else { "" };
            let width = 3 + name.len() as u16 + u16::from(!name.is_empty());
            let area = Rect::new(x as u16, stage_bar.y, width, stage_bar.height);
            x += i32::from(width) + gap;
            Tab { stage, name, area }
        });
        Vec::from(tabs)
    };
    let fits = |tabs: &Vec<Tab>| tabs.iter().all(|tab| tab.area.right() <= stage_bar.right());
    [lay_out(1, true), lay_out(0, true), lay_out(-1, true), lay_out(0, false)]
        .into_iter()
        .find(fits)
        .unwrap_or_default()
}
