//! Draws a table, a matrix or a buffer of numbers.

use glam::DVec2;

use super::drawing::{CHARACTER, Drawing, class_on, paint, text_size};
use crate::lesson::export::markup::{cells, header, widths};
use crate::lesson::figure::{Frame, Role, Table};

/// A longer table shows only the rows around its current one.
const MOST_ROWS: usize = 18;
const PADDING: f64 = 9.0;

pub fn draw(table: &Table) -> Drawing {
    let header = header(table);
    let mut widths = widths(cells(table).iter().chain([&header]));
    let mut row_height = CHARACTER.y + 2.0;
    if table.frame == Frame::Grid {
        widths = vec![widths.iter().copied().max().unwrap_or(0).max(2); widths.len()];
        row_height += 6.0;
    }
    let edges = widths.iter().scan(0.0, |x, &width| {
        *x += width as f64 * CHARACTER.x + 2.0 * PADDING;
        Some(*x)
    });
    let edges: Vec<f64> = [0.0].into_iter().chain(edges).collect();
    let mut drawing = Drawing::of_size(DVec2::X * edges[widths.len()]);
    let numeric: Vec<_> = (0..widths.len()).map(|column| table.is_numeric(column)).collect();
    let centre = |column: usize, top: f64, text: &str| {
        let inset = PADDING + text_size(text).x / 2.0;
        let x = match table.frame {
            Frame::Grid => (edges[column] + edges[column + 1]) / 2.0,
            _ if numeric[column] => edges[column + 1] - inset,
            _ => edges[column] + inset,
        };
        DVec2::new(x, top + row_height / 2.0)
    };
    let rule = paint("rule", Role::Faint, None);
    if !table.header.is_empty() {
        for (column, name) in header.iter().enumerate() {
            drawing.text(centre(column, 0.0, name), name, "plain title");
        }
        drawing.size.y = row_height;
        drawing.path(&[drawing.size.with_x(0.0), drawing.size], &rule);
    }
    let shown = shown_rows(table);
    for row in &table.rows[shown.clone()] {
        let top = drawing.size.y;
        for (column, cell) in row.iter().enumerate() {
            let corner = DVec2::new(edges[column], top);
            let size = DVec2::new(edges[column + 1] - edges[column], row_height);
            if cell.color.is_some() || cell.role == Role::Current {
                drawing.rectangle(corner, size, &paint("tint", cell.role, cell.color));
            }
            if table.frame == Frame::Grid && cell.role == Role::Current {
                drawing.rectangle(corner + 2.0, size - 4.0, &paint("line", Role::Current, None));
            } else if table.frame == Frame::Grid {
                drawing.rectangle(corner, size, &rule);
            }
            drawing.text(
                centre(column, top, &cell.text),
                &cell.text,
                class_on(cell.color, cell.role),
            );
        }
        drawing.size.y += row_height;
    }
    if table.frame == Frame::Matrix {
        for (side, inward) in [(1.0, 7.0), (drawing.size.x - 1.0, -7.0)] {
            let bottom = drawing.size.y;
            let bracket =
                [(side + inward, 0.0), (side, 0.0), (side, bottom), (side + inward, bottom)];
            drawing.path(&bracket.map(DVec2::from), &paint("line", Role::Plain, None));
        }
    }
    if shown.len() == table.rows.len() {
        return drawing;
    }
    let place = format!("rows {} to {} of {}", shown.start + 1, shown.end, table.rows.len());
    Drawing::stack(vec![drawing, Drawing::of_text(&place, "faint")], 1, 0.0)
}

fn shown_rows(table: &Table) -> std::ops::Range<usize> {
    let count = table.rows.len();
    if table.frame != Frame::Columns || count <= MOST_ROWS {
        return 0..count;
    }
    let current =
        table.rows.iter().rposition(|row| row.iter().any(|cell| cell.role == Role::Current));
    let end = current.map_or(count, |row| (row + MOST_ROWS / 2).clamp(MOST_ROWS, count));
    end - MOST_ROWS..end
}
