//! Draws any lesson [`Figure`] in terminal cells. There is a module for each kind of content (a
//! plane, a table, a tree, an image or words), and `layout` arranges them in rows and columns.

mod image;
mod layout;
mod legend;
mod plane;
pub mod role_style;
mod scrolled;
mod table;
#[cfg(test)]
mod tests;
mod text_layout;
mod tree;
mod words;

use ratatui::layout::{Offset, Rect, Size};

use super::math_text::for_charset;
use crate::lesson::figure::{Content, Figure};
use crate::term::{Colors, DisplayMode, ScreenBuffer};
use crate::ui::Theme;
use crate::ui::widgets::fitted;
use layout::{Axis, SizeRequest};
pub use scrolled::draw_scrolled;

/// Draws `figure` as large as `area` allows, in the middle of it.
pub fn draw(figure: &Figure, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
    let marked = legend::with_curve_markers(figure);
    let figure = marked.as_ref().unwrap_or(figure);
    let area = area.intersection(buffer.area);
    let (title, legend) = layout::title_and_legend(figure, area.width, theme);
    let room = Size::new(area.width, area.height.saturating_sub(title + legend.height));
    if room.width == 0 || room.height == 0 {
        return;
    }
    let size = layout::content_size(&figure.content, room, theme);
    let mut y = area.y + (room.height - size.height) / 2;
    let mut next = |size: Size| {
        y += size.height;
        let width = size.width.min(area.width);
        Rect::new(area.x + (area.width - width) / 2, y - size.height, width, size.height)
    };
    if title > 0 {
        let text = fitted(&for_charset(&figure.title, theme), area.width.into());
        let place = next(Size::new(text_layout::width_of(&text) as u16, 1));
        buffer.set_string(place.x, place.y, text, theme.title);
    }
    draw_content(&figure.content, room, next(size), buffer, theme);
    legend::lay_out(figure, area.width, theme).draw(next(legend), buffer, theme);
}

/// Draws `content` in `area`, which is the part of `room` that it was measured to take.
fn draw_content(
    content: &Content,
    room: Size,
    area: Rect,
    buffer: &mut ScreenBuffer,
    theme: &Theme,
) {
    let mut group = |parts, axis| {
        for (part, place) in layout::arrange(parts, axis, room, theme) {
            let place = place.offset(Offset { x: area.x.into(), y: area.y.into() });
            draw(part, place.intersection(area), buffer, theme);
        }
    };
    match content {
        Content::Row(parts) => group(parts, Axis::Horizontal),
        Content::Column(parts) => group(parts, Axis::Vertical),
        Content::Plane(diagram) => plane::draw(diagram, area, buffer, theme),
        Content::Image(picture) => image::draw(picture, area, buffer, theme),
        Content::Table(cells) => table::lay_out(cells, room, theme).draw(area, buffer, theme),
        Content::Tree(root) => tree::lay_out(root, room, theme).draw(area, buffer, theme),
        Content::Words(runs) => words::lay_out(runs, room.width, theme).draw(area, buffer, theme),
    }
}

/// The fewest columns in which `figure` can be read.
pub fn least_width(figure: &Figure) -> u16 {
    layout::requested_size(figure, SizeRequest::Minimum, u16::MAX, &Theme::default()).width
}

/// Draws `figure` in a small `area`. If the whole does not fit, only its first picture is drawn.
pub fn draw_preview(figure: &Figure, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
    let request = layout::requested_size(figure, SizeRequest::Comfortable, area.width, theme);
    match figure.first_picture().filter(|_| layout::clamp_size(request, area.as_size()) != request)
    {
        Some(picture) => draw(picture, area, buffer, theme),
        None => draw(figure, area, buffer, theme),
    }
}

/// Draws `figure` as rows of plain text, for a handout.
pub fn as_text(figure: &Figure) -> Vec<String> {
    let theme = Theme::of(DisplayMode { colors: Colors::None, ..DisplayMode::BEST });
    let size = layout::size(figure, Size::new(least_width(figure).max(64), 22), &theme);
    let mut buffer = ScreenBuffer::new(Rect::new(0, 0, size.width, size.height), theme.display);
    draw(figure, buffer.area, &mut buffer, &theme);
    let buffer = buffer.flatten();
    let row = |row: Rect| row.positions().map(|at| buffer[at].symbol()).collect::<String>();
    buffer.area.rows().map(|area| row(area).trim_end().into()).collect()
}
