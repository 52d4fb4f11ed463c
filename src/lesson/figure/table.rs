//! A figure of cells in rows: a table, a matrix or a buffer of numbers.

use glam::Vec3;

use super::Role;
use crate::lesson::Show;
use crate::lesson::gather::gather;

/// Rows of cells. One that is too large scrolls to its [`Role::Current`] cell.
#[derive(Clone, Debug)]
pub struct Table {
    pub frame: Frame,
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

/// How a table is laid out and bordered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    /// Columns under a header.
    Columns,
    /// Between tall brackets.
    Matrix,
    /// Cells of one size, which grow with the room.
    Grid,
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub text: String,
    pub role: Role,
    /// A background, such as the pixel's colour or a shade for its depth.
    pub color: Option<Vec3>,
}

impl Cell {
    pub fn new(value: impl Show, role: Role) -> Self {
        Self { text: value.show(), role, ..Self::default() }
    }

    /// A small block of colour.
    pub fn swatch(color: Vec3) -> Self {
        Self::from("  ").on(color)
    }

    /// Puts the cell on a background colour.
    pub fn on(self, color: Vec3) -> Self {
        Self { color: Some(color), ..self }
    }
}

impl<T: Show> From<T> for Cell {
    fn from(value: T) -> Self {
        Self::new(value, Role::Plain)
    }
}

impl Table {
    /// Columns with these names, and no rows yet. With no names there is no header.
    pub fn new<'a>(header: impl IntoIterator<Item = &'a str>) -> Self {
        Self { frame: Frame::Columns, header: gather(header, String::from), rows: Vec::new() }
    }

    /// A matrix, given row by row.
    pub fn matrix(rows: impl IntoIterator<Item: IntoIterator<Item: Into<Cell>>>) -> Self {
        let rows = gather(rows, |row| gather(row, Into::into));
        Self { frame: Frame::Matrix, header: Vec::new(), rows }
    }

    /// A buffer, top row first.
    pub fn grid(rows: impl IntoIterator<Item: IntoIterator<Item: Into<Cell>>>) -> Self {
        Self { frame: Frame::Grid, ..Self::matrix(rows) }
    }

    /// Adds a row. Its plain cells take `role`.
    pub fn row(&mut self, cells: impl IntoIterator<Item: Into<Cell>>, role: Role) -> &mut Self {
        self.push_row(gather(cells, Into::into), role)
    }

    #[inline(never)]
    fn push_row(&mut self, mut cells: Vec<Cell>, role: Role) -> &mut Self {
        for cell in cells.iter_mut().filter(|cell| cell.role == Role::Plain) {
            cell.role = role;
        }
        self.rows.push(cells);
        self
    }

    /// Adds the row `none` if there is no other, so that the header does not stand alone.
    pub fn or_none(mut self) -> Self {
        if self.rows.is_empty() {
            self.row(["none"], Role::Plain);
        }
        self
    }

    /// How many characters wide it is, with its margins and two spaces between its columns.
    pub fn width(&self) -> usize {
        let count = self.rows.iter().map(Vec::len).max().unwrap_or(0);
        let widest = |column: usize| {
            let texts = self.rows.iter().filter_map(|row| Some(&row.get(column)?.text));
            texts.chain(self.header.get(column)).map(|text| text.chars().count()).max()
        };
        2 + (0..count).filter_map(widest).map(|width| width + 2).sum::<usize>()
    }

    /// Whether a column is aligned to the right, as numbers are.
    pub fn is_numeric(&self, column: usize) -> bool {
        let mut texts = self.rows.iter().filter_map(|row| row.get(column)).map(|cell| &cell.text);
        self.frame != Frame::Columns
            || texts.all(|text| text.is_empty() || text.parse::<f64>().is_ok())
    }

    /// Gives a role to one cell, if it exists.
    pub fn mark(&mut self, row: usize, column: usize, role: Role) -> &mut Self {
        if let Some(cell) = self.rows.get_mut(row).and_then(|row| row.get_mut(column)) {
            cell.role = role;
        }
        self
    }
}
