//! The BSP panel: a small picture of the four regions at the top of the tree, and that top drawn on
//! its side, so that its rows are in drawing order.
//!
//! ```text
//!  ╭ 1  D 1,464 pieces
//! ╭plane B, eye in front      As the eye crosses a plane, the rows above and below it swap. The
//! │╰ 2  E 1,470 pieces        letters and colours move with them, and the numbers stay in place.
//! plane A, eye behind
//! ```

use glam::{UVec2, Vec2};
use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::{PanelContext, first_that_fits, fitted_picture, short_count};
use crate::limits::BSP_TRIANGLES;
use crate::pipeline::visibility::bsp::{Branch, Tree, overview};
use crate::pipeline::visibility::face::Side;
use crate::scene::settings::{Draw, Visibility};
use crate::term::ScreenBuffer;
use crate::ui::bsp_slot::Slot;
use crate::ui::color;
use crate::ui::inspect::regions::{RegionMap, RegionOrder};
use crate::ui::viewer::bsp_cache::BspCache;
use crate::ui::viewer::layout::{split_right, split_top};
use crate::ui::{Theme, widgets};
use crate::words::{grouped, plural};

/// The rows needed for a large picture and every note.
pub const FULL_ROWS: u16 = 16;
/// The rows of the whole list. With fewer, the planes are left out.
const LIST_ROWS: u16 = 7;
/// The columns of the list, without and with room for longer branches and the words far and near.
const LIST_COLUMNS: [u16; 2] = [22, 28];
const MIN_PICTURE_ROWS: u16 = 6;

struct BspPanel<'a> {
    context: &'a PanelContext<'a>,
    tree: &'a Tree,
    order: RegionOrder,
    crossed: &'a [Slot],
    /// The node that the walk has reached, or the region of the selected triangle.
    chosen: Option<Slot>,
}

pub fn draw(context: &PanelContext, bsp_cache: &BspCache, buffer: &mut ScreenBuffer) -> String {
    let PanelContext { frame, highlights, theme, area } = *context;
    let Some(tree) = bsp_cache.tree.as_deref().filter(|tree| tree.root != Branch::Empty) else {
        let lines = match bsp_cache.report() {
            Some(report) => vec![widgets::progress_line(report, area.width, theme)],
            None if bsp_cache.tree.is_none() => Vec::new(),
            None => {
                widgets::paragraph("There are no faces to put in order.", area.width, theme.faint)
            }
        };
        widgets::lines(lines, area, buffer);
        return "BSP order".into();
    };
    let of_point = highlights.point.map(|point| Slot::at(point.as_dvec3(), 1e-5, tree));
    let panel = BspPanel {
        context,
        tree,
        order: RegionOrder::new(tree, frame.view.eye().as_dvec4()),
        crossed: &bsp_cache.crossed,
        chosen: highlights.node.or(of_point),
    };
    panel.draw(buffer);
    panel.title()
}

impl BspPanel<'_> {
    fn draw(&self, buffer: &mut ScreenBuffer) {
        let area = self.context.area;
        let is_stacked = area.height > LIST_ROWS + MIN_PICTURE_ROWS + 1 && area.width < 48;
        let body_rows = LIST_ROWS + if is_stacked { MIN_PICTURE_ROWS + 1 } else { 0 };
        // A tree with fewer than four regions leaves rows of the list free.
        let unused =
            if is_stacked { 0 } else { LIST_ROWS.saturating_sub(self.order.0.len() as u16) };
        let notes = self.notes(area.height.saturating_sub(body_rows - unused.min(1)).into());
        let (body, foot) = split_top(area, area.height.saturating_sub(notes.len() as u16));
        let (picture, list) = if is_stacked {
            split_top(body, body.height - LIST_ROWS)
        } else {
            let (left, list) = split_right(body, LIST_COLUMNS[usize::from(area.width >= 48)]);
            let margin = body.height.saturating_sub(LIST_ROWS) / 2;
            (split_right(left, 1).0, split_top(list, margin).1)
        };
        self.draw_picture(fitted_picture(picture, self.context.frame.view.aspect), buffer);
        let slots = self.order.0.iter().filter(|slot| self.has_planes(list) || slot.is_region());
        widgets::lines(slots.map(|&slot| self.row(slot, list)), list, buffer);
        widgets::lines(notes, foot, buffer);
    }

    fn has_planes(&self, list: Rect) -> bool {
        usize::from(list.height) >= self.order.0.len()
    }

    fn title(&self) -> String {
        let titles = match self.crossed.first() {
            Some(plane) => vec![format!("BSP order · swapped at {}", plane.name())],
            None => {
                let last = self.order.regions().count();
                let numbered = (last > 1).then(|| format!("BSP order · 1 is far, {last} is near"));
                numbered.into_iter().chain(["BSP order · far to near".into()]).collect()
            }
        };
        first_that_fits(titles, self.context.area.width.saturating_sub(2))
    }

    fn draw_picture(&self, area: Rect, buffer: &mut ScreenBuffer) {
        let PanelContext { frame, highlights, theme, .. } = *self.context;
        if area.is_empty() {
            return;
        }
        let depth = highlights.depth.unwrap_or(frame.surface_depth());
        let size = UVec2::from(theme.display.in_characters().pixels(area));
        let map = RegionMap::new(self.tree, &frame.view, depth, size);
        buffer.place(map.picture(&frame.picture, highlights.node.unwrap_or(Slot::ROOT)), area);
        for (number, region) in self.order.regions() {
            let Some(middle) = map.middle_of(region) else { continue };
            let cell = middle * Vec2::new(area.width.into(), area.height.into());
            let at = Position::new(area.x + cell.x as u16, area.y + cell.y as u16);
            let place = Rect::new(at.x, at.y, 1, 1).intersection(area);
            Span::styled(number.to_string(), number_style(region, theme)).render(place, buffer);
        }
    }

    fn row(&self, slot: Slot, list: Rect) -> Line<'static> {
        let theme = self.context.theme;
        let is_wide = list.width >= LIST_COLUMNS[1];
        let mut line = Line::default();
        if self.has_planes(list) {
            line.push_span(self.branches(slot, is_wide));
        }
        let Some((number, _)) = self.order.regions().find(|&(_, region)| region == slot) else {
            line.extend(self.plane_label(slot));
            return line;
        };
        let name_style =
            if theme.has_color() { color::text_style(slot.color()) } else { theme.text };
        let count = self.tree.pieces(slot.branch(self.tree));
        let noun = if count == 1 { "piece" } else { "pieces" };
        let is_chosen = self.chosen == Some(slot);
        line.extend([
            Span::styled(format!(" {number} "), number_style(slot, theme)),
            Span::styled(format!(" {} ", slot.name()), theme.title.patch(name_style)),
            Span::styled(
                format!("{} {noun}", short_count(count as u64, 6)),
                if is_chosen { theme.selected } else { theme.faint },
            ),
        ]);
        let last = self.order.regions().count();
        let end = if number == last {
            " near"
        } else if number == 1 {
            " far"
        } else {
            ""
        };
        if last > 1 && line.width() + end.len() <= list.width.into() && is_wide {
            line.push_span(Span::styled(end, theme.text));
        }
        line
    }

    /// The tree's lines at the start of a row. They stand out where two sides have just swapped.
    fn branches(&self, slot: Slot, is_wide: bool) -> Span<'static> {
        let theme = self.context.theme;
        let Some(parent) = slot.parent() else { return Span::default() };
        let is_near = self.order.is_near_side(slot);
        let passing = match slot.is_region() {
            false => "",
            true if is_near == self.order.is_near_side(parent) => "  ",
            true => theme.pick("│ ", "| "),
        };
        let corner = if is_near { theme.pick("╰─", "`-") } else { theme.pick("╭─", ",-") };
        let columns = 1 + usize::from(is_wide);
        let text: String =
            [passing, corner].iter().flat_map(|level| level.chars().take(columns)).collect();
        let has_swapped = self.crossed.iter().any(|&plane| parent.is_within(plane));
        Span::styled(text, if has_swapped { theme.warning } else { theme.faint })
    }

    fn plane_label(&self, slot: Slot) -> Vec<Span<'static>> {
        let PanelContext { frame, theme, .. } = *self.context;
        let name = slot.name();
        if self.crossed.contains(&slot) {
            let style = theme.warning.add_modifier(Modifier::REVERSED);
            return vec![Span::styled(format!("swap: eye crossed {name}"), style)];
        }
        let eye = frame.view.eye().as_dvec4();
        let side = match slot.node(self.tree).map(|node| self.tree.nodes[node].side_of(eye)) {
            Some(Side::Front) => ", eye in front",
            Some(Side::Back) => ", eye behind",
            _ => ", eye on it",
        };
        let style = if self.chosen == Some(slot) { theme.selected } else { theme.text };
        vec![Span::styled(format!("plane {name}"), style), Span::styled(side, theme.faint)]
    }

    /// What drew the frame, and then as many whole sentences of explanation as fit in `room` rows.
    fn notes(&self, room: usize) -> Vec<Line<'static>> {
        let PanelContext { theme, area, .. } = *self.context;
        let mut lines = vec![self.what_drew()];
        let rule = "At each plane, the side away from the eye comes first.";
        let uneven = self.is_uneven().then_some("Face planes split a mesh unevenly.");
        for sentence in uneven.into_iter().chain([rule, &self.summary()]) {
            let more = widgets::paragraph(sentence, area.width, theme.faint);
            if lines.len() + more.len() <= room {
                lines.extend(more);
            }
        }
        lines
    }

    /// Whether the tree that draws the frame has nearly everything in one region.
    fn is_uneven(&self) -> bool {
        let pieces = |(_, region): (usize, Slot)| self.tree.pieces(region.branch(self.tree));
        let largest = self.order.regions().map(pieces).max().unwrap_or(0);
        self.context.frame.scene.settings.visibility == Visibility::Bsp
            && largest >= 100
            && largest * 4 > self.tree.pieces(self.tree.root) * 3
    }

    fn what_drew(&self) -> Line<'static> {
        let PanelContext { frame, theme, area, .. } = *self.context;
        let settings = &frame.scene.settings;
        let algorithm = match settings.visibility {
            _ if matches!(settings.draw, Draw::Wireframe | Draw::Points) => {
                return Line::styled("This frame draws no faces.", theme.text);
            }
            _ if settings.is_traced() => "tracing".into(),
            Visibility::Bsp => return Line::styled("This order drew the frame.", theme.good),
            Visibility::None => "file order".into(),
            other => other.to_string(),
        };
        let texts = [
            format!("The frame is drawn by {algorithm}, not in this order."),
            format!("Drawn by {algorithm}, not in this order."),
            format!("Frame drawn by {algorithm}."),
        ];
        Line::styled(first_that_fits(texts, area.width), theme.text)
    }

    fn summary(&self) -> String {
        let tree = self.tree;
        let pieces = plural(tree.pieces(tree.root), "piece");
        let levels = plural(tree.depth, "level");
        if overview::is_within_budget(&self.context.frame.scene) {
            format!("{levels} of planes cut the triangles into {pieces}.")
        } else {
            format!("Past {} triangles the tree stops at {levels}.", grouped(BSP_TRIANGLES))
        }
    }
}

/// A region's number is dark on its colour, both in the list and in the picture.
fn number_style(region: Slot, theme: &Theme) -> Style {
    if !theme.has_color() {
        return theme.selected;
    }
    let background = color::to_terminal(region.color());
    color::text_style(color::DARK).bg(background).add_modifier(Modifier::BOLD)
}
