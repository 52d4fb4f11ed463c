//! The outcodes panel: a map of the nine Cohen-Sutherland regions, which shows where the model lies
//! and counts its vertices in each. Under it are the triangles accepted, cut, rejected and culled.

use glam::{UVec2, Vec2};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{PanelContext, first_that_fits, short_count};
use crate::pipeline::Picture;
use crate::pipeline::clip::Outcode;
use crate::term::{Colors, ScreenBuffer};
use crate::ui::color::{self, Rgba};
use crate::ui::keymap::{self, Action, Direction, Way};
use crate::ui::pixels::{color_at, picture_of, pixel_at, pixel_center};
use crate::ui::surroundings::REACH;
use crate::ui::viewer::layout::split_top;
use crate::ui::widgets;

/// The rows needed for a large map and a row for each clip result.
pub const FULL_ROWS: u16 = 16;
/// From this many rows on, there is room for every line of text beside the map.
const ROWS_FOR_ALL_TEXT: u16 = 11;
/// The view needs this many columns for its code and its count.
const MIN_VIEW_COLUMNS: u16 = 12;
/// The backgrounds of the regions, by the number of bits in their codes.
const BACKGROUNDS: [Rgba; 3] = [color::DARK, [0x2e, 0x32, 0x48, 0xff], [0x1e, 0x21, 0x30, 0xff]];

pub fn draw(context: &PanelContext, buffer: &mut ScreenBuffer) -> String {
    let area = context.area;
    let lines = footer(context);
    let (map, foot) = split_top(area, area.height.saturating_sub(lines.len() as u16).max(3));
    if map.height >= 3 && map.width > MIN_VIEW_COLUMNS {
        RegionGrid::new(context, map).draw(buffer);
    }
    widgets::lines(lines, foot, buffer);
    let codes: Vec<_> = context.highlights.outcodes.iter().map(|code| code.bits(3)).collect();
    if codes.is_empty() {
        let titles = ["Outcodes · transformed vertices", "Outcodes · of the vertices"];
        first_that_fits(titles.map(String::from), area.width.saturating_sub(2))
    } else {
        format!("Outcodes · {}", codes.join(" "))
    }
}

/// The nine regions on the screen. The middle one is the view, and has nearly the picture's shape.
struct RegionGrid<'a> {
    context: &'a PanelContext<'a>,
    area: Rect,
    view: Rect,
}

impl<'a> RegionGrid<'a> {
    fn new(context: &'a PanelContext<'a>, area: Rect) -> Self {
        let top = (area.height / 4).max(1);
        let height = area.height - 2 * top;
        let width = (f32::from(height) * 2.0 * context.frame.view.aspect)
            .min(f32::from(area.width) * 0.43)
            .max(f32::from(area.width) / REACH.x) as u16;
        let left = (area.width - width.max(MIN_VIEW_COLUMNS)) / 2;
        let view = Rect::new(area.x + left, area.y + top, area.width - 2 * left, height);
        Self { context, area, view }
    }

    /// Whether the terminal can tell the regions' backgrounds apart.
    fn has_backgrounds(&self) -> bool {
        matches!(self.context.theme.display.colors, Colors::True | Colors::Indexed)
    }

    fn draw(&self, buffer: &mut ScreenBuffer) {
        let theme = self.context.theme;
        let picture = self.picture();
        buffer.place(picture.clone(), self.area);
        if !self.has_backgrounds() && self.view.x > self.area.x {
            for y in self.area.top()..self.area.bottom() {
                for x in [self.view.x - 1, self.view.right()] {
                    self.write(
                        x,
                        y,
                        Span::styled(theme.pick("│", "|"), theme.border),
                        &picture,
                        buffer,
                    );
                }
            }
        }
        (0..9).for_each(|index| self.label(index, &picture, buffer));
    }

    /// What the frame shows is green, and what lies outside the view is amber.
    fn picture(&self) -> Picture {
        let frame = self.context.frame;
        let size = UVec2::from(self.context.theme.display.in_characters().pixels(self.area));
        let cells = |area: Rect| Vec2::new(area.width.into(), area.height.into());
        let magnification = cells(self.area) / cells(self.view);
        let full = frame.view.viewport.size;
        picture_of(size, |pixel, _| {
            let at = (pixel_center(pixel, size) - 0.5) * 2.0 * magnification;
            let bits = at.abs().cmpgt(Vec2::ONE).bitmask().count_ones() as usize;
            let seen = pixel_at(at * 0.5 + 0.5, full);
            if bits == 0 && frame.surface_depth()[(seen.y * full.x + seen.x) as usize] < 1.0 {
                color::tinted(color_at(&frame.picture, seen), color::GREEN)
            } else if bits > 0 && frame.surroundings.covers(at.with_y(-at.y)) {
                color::mix(BACKGROUNDS[bits], color::AMBER, 0.8 - 0.2 * bits as f32)
            } else if self.has_backgrounds() {
                BACKGROUNDS[bits]
            } else {
                color::DARK
            }
        })
    }

    /// Writes a region's code and, unless it is 0, its count. A star marks a region that holds a
    /// vertex of the selected triangle.
    fn label(&self, index: usize, picture: &Picture, buffer: &mut Buffer) {
        let PanelContext { frame, highlights, theme, .. } = *self.context;
        let Self { area, view, .. } = *self;
        let count = frame.stats.clip_stats.regions[index];
        let code = [Outcode::ABOVE, Outcode::INSIDE, Outcode::BELOW][index / 3]
            | [Outcode::LEFT, Outcode::INSIDE, Outcode::RIGHT][index % 3];
        let is_selected = highlights.outcodes.iter().any(|corner| corner.region() == index);
        let name = match (is_selected, count) {
            (true, _) => Span::styled(format!("{}*", code.bits(2)), theme.selected),
            (_, 0) => Span::styled(code.bits(2), theme.faint),
            _ => Span::styled(code.bits(2), theme.title),
        };
        let columns = if index % 3 == 1 { view.width } else { view.x - area.x };
        let number = short_count(count, usize::from(columns).saturating_sub(name.width() + 1));
        if code == Outcode::INSIDE {
            let x = view.right().saturating_sub(number.len() as u16);
            self.write(view.x, view.y, name, picture, buffer);
            return self.write(
                x,
                view.bottom() - 1,
                Span::styled(number, theme.text),
                picture,
                buffer,
            );
        }
        let number = if count > 0 { format!(" {number}") } else { String::new() };
        let name_width = name.width() as u16;
        let spare = area.width.saturating_sub(name_width + number.len() as u16);
        let x = area.x + [0, spare / 2, spare][index % 3];
        let y = [area.y, view.y + view.height / 2, area.bottom() - 1][index / 3];
        self.write(x, y, name, picture, buffer);
        self.write(x + name_width, y, Span::styled(number, theme.text), picture, buffer);
    }

    /// Writes text over the map. Each cell keeps the map's colour, darkened where it is bright, so
    /// that the text hides nothing.
    fn write(&self, x: u16, y: u16, text: Span, picture: &Picture, buffer: &mut Buffer) {
        let theme = self.context.theme;
        let per_cell = UVec2::from(theme.display.in_characters().pixels_per_cell());
        for (x, character) in (x..self.area.right()).zip(text.content.chars()) {
            let cell = UVec2::new((x - self.area.x).into(), (y - self.area.y).into());
            let beneath = color_at(picture, cell * per_cell + per_cell / 2);
            let darkening = if color::brightness(beneath) > 0.25 { 0.45 } else { 0.0 };
            let background = color::to_terminal(color::mix(beneath, color::DARK, darkening));
            let style = if self.has_backgrounds() { theme.page.bg(background) } else { theme.page };
            buffer[(x, y)].set_char(character).set_style(style.patch(text.style));
        }
    }
}

/// The lines under the map. A small panel keeps only the one that says the most.
fn footer(context: &PanelContext) -> Vec<Line<'static>> {
    let rows = context.area.height;
    let stats = &context.frame.stats;
    let clip_stats = &stats.clip_stats;
    let crosses_planes = clip_stats.near + clip_stats.far > 0;
    let is_all_inside = stats.vertices > 0 && !crosses_planes && !clip_stats.passes_sides();
    let is_roomy = rows >= ROWS_FOR_ALL_TEXT;
    let mut lines = Vec::new();
    if is_roomy || !is_all_inside {
        lines.extend(clip_results(context, rows >= FULL_ROWS));
    }
    if is_all_inside {
        lines.extend(advice(context, is_roomy));
    } else if is_roomy || crosses_planes {
        lines.push(planes(context));
    }
    lines
}

/// Says how to make something cross a side of the view.
fn advice(context: &PanelContext, is_roomy: bool) -> Vec<Line<'static>> {
    let PanelContext { theme, area, .. } = *context;
    let zoom = keymap::label(&[Action::Zoom(Way::Forward)], theme);
    let pan = keymap::label(&[Direction::Left, Direction::Right].map(Action::Pan), theme);
    if is_roomy {
        let text = format!(
            "All is inside the view. Zoom in ({zoom}) or pan ({pan}) to make the model cross an edge."
        );
        return widgets::paragraph(&text, area.width, theme.text);
    }
    let texts = [
        format!("All inside. Zoom ({zoom}) to cross an edge."),
        format!("All inside. Zoom ({zoom}) to cross."),
    ];
    vec![Line::styled(first_that_fits(texts, area.width), theme.text)]
}

/// The counts of vertices in front of the near plane and behind the far plane.
fn planes(context: &PanelContext) -> Line<'static> {
    let theme = context.theme;
    let clip_stats = &context.frame.stats.clip_stats;
    let count = |count: u64| {
        Span::styled(short_count(count, 4), if count > 0 { theme.warning } else { theme.text })
    };
    let label = |text| Span::styled(text, theme.faint);
    Line::from(vec![
        label("too near "),
        count(clip_stats.near),
        label(", too far "),
        count(clip_stats.far),
    ])
}

/// The triangle count of each clip result: all on one line, or each with its own bar.
fn clip_results(context: &PanelContext, has_bars: bool) -> Vec<Line<'static>> {
    let theme = context.theme;
    let stats = &context.frame.stats;
    let width = usize::from(context.area.width);
    let clip_stats = &stats.clip_stats;
    // An object outside the view is rejected whole, by the outcodes of its bounds.
    let rejected = clip_stats.rejected + stats.by_frustum.triangles;
    let all = [
        ("accepted", clip_stats.accepted, theme.good),
        ("cut", clip_stats.cut, theme.warning),
        ("rejected", rejected, theme.bad),
        ("culled", clip_stats.culled, theme.faint),
    ];
    if !has_bars {
        let pair = |&(name, count, style): &(&str, u64, Style)| {
            [
                Span::styled(format!("{name} "), theme.faint),
                Span::styled(short_count(count, if width >= 38 { 5 } else { 4 }) + " ", style),
            ]
        };
        let is_wide = width >= 50;
        let shown = if is_wide && clip_stats.culled > 0 { &all[..] } else { &all[..3] };
        let subject =
            (is_wide && shown.len() == 3).then(|| Span::styled("triangles: ", theme.faint));
        return vec![subject.into_iter().chain(shown.iter().flat_map(pair)).collect()];
    }
    let line = |(name, count, style): (&str, u64, Style)| {
        let share = count as f32 / stats.triangles.max(1) as f32;
        let bar = widgets::bar(share, width.saturating_sub(19), theme);
        Line::from(vec![
            Span::styled(format!("{name:9}"), theme.faint),
            Span::styled(format!("{:>9} {bar}", short_count(count, 9)), style),
        ])
    };
    [Line::styled("Triangles", theme.title)].into_iter().chain(all.map(line)).collect()
}
