//! Lays out a [`Table`] in one of its three frames: columns under a header, a matrix between
//! brackets, or a grid of cells such as a depth buffer.

use glam::IVec2;
use ratatui::layout::Size;
use ratatui::style::{Modifier, Style};

use super::role_style;
use super::text_layout::{TextLayout, to_size, width_of};
use crate::lesson::figure::{Cell, Frame, Role, Table};
use crate::ui::Theme;
use crate::ui::learn::math_text::for_charset;

/// The most rows that a cell of a grid grows to.
const TALLEST_CELL: i32 = 5;

pub fn size(table: &Table, room: Size, theme: &Theme) -> Size {
    fit(table, &widths(table, theme), room).1
}

pub fn lay_out(table: &Table, room: Size, theme: &Theme) -> TextLayout {
    let widths = widths(table, theme);
    let (spacing, _) = fit(table, &widths, room);
    match table.frame {
        Frame::Columns => columns(table, &widths, spacing, theme),
        Frame::Matrix => matrix(table, &widths, spacing, theme),
        Frame::Grid => grid(table, grid_cell(&widths, spacing), theme),
    }
}

/// The widest spacing that fits `room`, or else the tightest, with the size that it gives.
fn fit(table: &Table, widths: &[usize], room: Size) -> (i32, Size) {
    let count = widths.len() as i32;
    let text = widths.iter().sum::<usize>() as i32;
    let rows = table.rows.len() as i32 + i32::from(!table.header.is_empty());
    let size = |spacing: i32| match table.frame {
        Frame::Columns => to_size(IVec2::new(2 + text + spacing * (count - 1).max(0), rows)),
        Frame::Matrix => to_size(IVec2::new(text + spacing * (count + 1), rows)),
        Frame::Grid => to_size(grid_cell(widths, spacing) * IVec2::new(count, rows)),
    };
    let is_grid = table.frame == Frame::Grid;
    let (least, most) = if is_grid { (0, TALLEST_CELL) } else { (1, 2) };
    let fits = |&spacing: &i32| {
        let Size { width, height } = size(spacing);
        width <= room.width && (!is_grid || spacing <= 1 || height <= room.height)
    };
    let spacing = (least..=most).rev().find(fits).unwrap_or(least);
    (spacing, size(spacing))
}

/// The size of a grid's cells at the given `height` in rows. A `height` of 0 is the tightest
/// layout: one row, with a single space between neighbours.
fn grid_cell(widths: &[usize], height: i32) -> IVec2 {
    let widest = widths.iter().copied().max().unwrap_or(0) as i32;
    IVec2::new((widest + 1 + height.min(1)).max(2 * height + 1).max(2), height.max(1))
}

fn widths(table: &Table, theme: &Theme) -> Vec<usize> {
    let width = |text: &str| {
        if text.is_ascii() { text.len() } else { width_of(&for_charset(text, theme)) as usize }
    };
    let mut widths: Vec<usize> = table.header.iter().map(|name| width(name)).collect();
    for row in &table.rows {
        widths.resize(widths.len().max(row.len()), 0);
        for (widest, cell) in widths.iter_mut().zip(row) {
            *widest = width(&cell.text).max(*widest);
        }
    }
    widths
}

fn style_of(cell: &Cell, theme: &Theme) -> Style {
    match cell.color {
        Some(color) if cell.role == Role::Current => {
            role_style::on(color, theme).add_modifier(Modifier::BOLD)
        }
        Some(color) => role_style::on(color, theme),
        None => role_style::text(cell.role, theme),
    }
}

fn columns(table: &Table, widths: &[usize], gap: i32, theme: &Theme) -> TextLayout {
    let mut layout = TextLayout::default();
    let numeric: Vec<_> = (0..widths.len()).map(|column| table.is_numeric(column)).collect();
    let padded = |text: &str, column: usize| {
        let text = for_charset(text, theme);
        let width = widths[column];
        if numeric[column] { format!("{text:>width$}") } else { format!("{text:<width$}") }
    };
    let left =
        |column: usize| 1 + widths[..column].iter().map(|&width| width as i32 + gap).sum::<i32>();
    for (column, name) in table.header.iter().enumerate() {
        let text = padded(name, column);
        let indent = (text.len() - text.trim_start().len()) as i32;
        layout.put(
            left(column) + indent,
            0,
            text.trim(),
            theme.faint.add_modifier(Modifier::UNDERLINED),
        );
        layout.pinned = 1;
    }
    for (y, row) in (layout.pinned..).zip(&table.rows) {
        let role = row_role(row);
        let mark = if role == Role::Current {
            theme.pick('›', '>')
        } else {
            role_style::verdict_glyph(role, theme)
        };
        layout.put(0, y, mark, role_style::stroke(role, theme));
        for (column, cell) in row.iter().enumerate() {
            let whole_row = cell.role == role && cell.color.is_none();
            let style =
                if whole_row { role_style::stroke(role, theme) } else { style_of(cell, theme) };
            let verdict = if whole_row { ' ' } else { role_style::verdict_glyph(cell.role, theme) };
            layout.put(left(column), y, padded(&cell.text, column), style);
            layout.put(
                left(column) + widths[column] as i32,
                y,
                verdict,
                role_style::stroke(cell.role, theme),
            );
            if cell.role == Role::Current {
                layout.focus = IVec2::new(if whole_row { 0 } else { left(column) }, y);
            }
        }
    }
    layout
}

/// The role that at least half of a row's cells have. It is marked once, in the margin.
fn row_role(row: &[Cell]) -> Role {
    let most =
        |role: &Role| 2 * row.iter().filter(|cell| cell.role == *role).count() >= row.len().max(1);
    [Role::Current, Role::Accepted, Role::Rejected].into_iter().find(most).unwrap_or_default()
}

fn matrix(table: &Table, widths: &[usize], gap: i32, theme: &Theme) -> TextLayout {
    let mut layout = TextLayout::default();
    for (y, row) in (0..).zip(&table.rows) {
        let (left, right) = match (y == 0, y as usize + 1 == table.rows.len()) {
            _ if !theme.is_unicode() => ('[', ']'),
            (true, true) => ('[', ']'),
            (true, false) => ('┌', '┐'),
            (false, true) => ('└', '┘'),
            (false, false) => ('│', '│'),
        };
        layout.put(0, y, left, theme.faint);
        let mut x = gap;
        for (cell, &width) in row.iter().zip(widths) {
            layout.put(
                x,
                y,
                format!("{:>width$}", for_charset(&cell.text, theme)),
                style_of(cell, theme),
            );
            x += width as i32 + gap;
        }
        layout.put(x - 1, y, right, theme.faint);
    }
    layout
}

fn grid(table: &Table, IVec2 { x: width, y: height }: IVec2, theme: &Theme) -> TextLayout {
    let mut layout = TextLayout::default();
    for (y, row) in (0..).zip(&table.rows) {
        for (x, cell) in (0..).zip(row) {
            let corner = IVec2::new(x * width, y * height);
            let mut style = style_of(cell, theme);
            let chequer = if (x + y) % 2 == 0 { 0.06 } else { 0.13 };
            if cell.role != Role::Current {
                style.bg = style.bg.or(role_style::tint(cell.role, chequer, theme));
            } else {
                layout.focus = corner + IVec2::new(width, height) / 2;
            }
            for line in 0..height {
                let text =
                    if line == height / 2 { marked(cell, width, theme) } else { String::new() };
                layout.put(corner.x, corner.y + line, format!("{text:^0$}", width as usize), style);
            }
        }
    }
    layout
}

/// The text of a grid's cell, with the signs of its role as far as `width` has room for them.
fn marked(cell: &Cell, width: i32, theme: &Theme) -> String {
    let text = for_charset(&cell.text, theme);
    let (before, after) = match cell.role {
        Role::Current => ('[', ']'),
        Role::Series(_) if text.is_empty() => (' ', role_style::point(cell.role, theme)),
        role => (' ', role_style::verdict_glyph(role, theme)),
    };
    match width - width_of(&text) {
        2.. => format!("{before}{text}{after}"),
        _ if cell.role == Role::Current => format!("{}{text}", theme.pick('›', '>')),
        _ if after == ' ' => format!(" {text}"),
        _ => format!("{after}{text}"),
    }
}
