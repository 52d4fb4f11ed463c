//! Figures and text that write out 3x3 and 4x4 matrices and their products.

use glam::{DMat3, DMat4};

use crate::lesson::prelude::*;

/// A square matrix of size `N`.
pub trait Matrix<const N: usize>: Copy {
    fn rows(self) -> [[f64; N]; N];
}

impl Matrix<3> for DMat3 {
    fn rows(self) -> [[f64; 3]; 3] {
        self.transpose().to_cols_array_2d()
    }
}

impl Matrix<4> for DMat4 {
    fn rows(self) -> [[f64; 4]; 4] {
        self.transpose().to_cols_array_2d()
    }
}

/// The columns of the matrix that is given row by row. Its last row may be left out, or its last
/// row and column. Those are the identity's.
pub fn columns<const N: usize>(numbers: &[f64]) -> [[f64; N]; N] {
    let width = if numbers.len() == (N - 1) * (N - 1) { N - 1 } else { N };
    let entry = |row: usize, column: usize| {
        let given = numbers.chunks(width).nth(row).and_then(|row| row.get(column));
        given.copied().unwrap_or(f64::from(row == column))
    };
    std::array::from_fn(|column| std::array::from_fn(|row| entry(row, column)))
}

/// Does what [`columns`] does, or gives the cause why `numbers` are not an affine matrix.
pub fn affine_columns<const N: usize>(numbers: &[f64]) -> Result<[[f64; N]; N], String> {
    let last = N - 1;
    if ![last * last, last * N, N * N].contains(&numbers.len()) {
        let count = plural(numbers.len(), "number");
        return Err(format!("needs a {last}×{last}, {last}×{N} or {N}×{N} matrix, not {count}"));
    }
    let columns = columns::<N>(numbers);
    let wanted: [f64; N] = std::array::from_fn(|index| f64::from(index == last));
    if columns.map(|column| column[last]) == wanted {
        Ok(columns)
    } else if columns[last] == wanted {
        Err(format!(
            "needs {} as the last row of its matrix. Points are columns here, so transpose a \
             matrix from a book that writes them as rows",
            show(wanted)
        ))
    } else {
        Err(format!("needs {} as the last row of its matrix, which must be affine", show(wanted)))
    }
}

/// Formats an entry in few characters: two decimals, or two significant digits if it is small.
fn entry(number: f64) -> String {
    match number.abs() {
        ..1e-6 => "0".into(),
        100.0.. => digits(number, 0),
        size => digits(number, (1.0 - size.log10().floor()).max(2.0) as usize),
    }
}

/// Formats a number in decimals if they are exact, and otherwise as a fraction if it is one.
pub fn unrounded(number: f64) -> String {
    let thousandths = number * 1000.0;
    if (thousandths - thousandths.round()).abs() < 1e-3 { show(number) } else { fraction(number) }
}

/// Entries that equal those of the identity are faint, so that what the matrix does stands out.
pub fn matrix<const N: usize>(matrix: impl Matrix<N>) -> Table {
    let rows = matrix.rows();
    let cell = |row: usize, column: usize| {
        let text = entry(rows[row][column]);
        let is_as_in_identity = text == if row == column { "1" } else { "0" };
        Cell::new(text, if is_as_in_identity { Role::Faint } else { Role::Plain })
    };
    Table::matrix((0..N).map(|row| (0..N).map(move |column| cell(row, column))))
}

/// The matrix as a solution gives it, with exact fractions.
pub fn exact_matrix<const N: usize>(matrix: impl Matrix<N>) -> Table {
    Table::matrix(matrix.rows().map(|row| row.map(unrounded)))
}

/// The matrix on one line, row by row: `[1 0 2; 0 1 3; 0 0 1]`.
pub fn inline<const N: usize>(matrix: impl Matrix<N>) -> String {
    format!("[{}]", matrix.rows().map(|row| row.map(unrounded).join(" ")).join("; "))
}

/// Shows a matrix that is being built. `known` lists its rows so far, and the last `new` of them
/// are highlighted.
pub fn partial(whole: DMat4, known: &[usize], new: usize) -> Table {
    let mut table = exact_matrix(whole);
    for (index, row) in table.rows.iter_mut().enumerate() {
        match known.iter().rev().position(|&known| known == index) {
            None => row.fill(Cell::new("?", Role::Faint)),
            Some(age) if age < new => {
                let entries = row.iter_mut().filter(|cell| cell.text != "0");
                entries.for_each(|cell| cell.role = Role::Current);
            }
            Some(_) => {}
        }
    }
    table
}

/// Shows `left × right = product`, or only the product where there is too little room.
pub fn product<const N: usize>([left, right, whole]: [(&str, impl Matrix<N>); 3]) -> Figure {
    let titled = |(name, value)| matrix(value).titled(name);
    let factors = Figure::row([titled(left), sign("×"), titled(right), sign("=")]);
    Figure::row([factors.optional(), titled(whole)])
}

/// Shows `matrix × point = result`, each under its name.
pub fn applied<const N: usize>(
    [name, from, to]: [&str; 3],
    by: impl Matrix<N>,
    point: impl Into<[f64; N]>,
) -> Figure {
    let point = point.into();
    let result = by.rows().map(|row| row.iter().zip(point).map(|(a, b)| a * b).sum());
    let column =
        |vector: [f64; N], role| Table::matrix(vector.map(|x| [Cell::new(entry(x), role)]));
    Figure::row([
        matrix(by).titled(name),
        sign("×"),
        column(point, Role::Plain).titled(from),
        sign("="),
        column(result, Role::Accepted).titled(to),
    ])
}

/// The matrix as an array of rows.
pub fn json<const N: usize>(matrix: impl Matrix<N>) -> Json {
    matrix.rows().json()
}

fn sign(sign: &str) -> Figure {
    Figure::text(format!("\n{sign}"))
}

/// Writes a row of `by` times `point` term by term, as in `2×1 + 3`, leaving out the terms whose
/// matrix entry is 0. The last coordinate of `point` must be 1.
pub fn sum<const N: usize>(by: impl Matrix<N>, row: usize, point: impl Into<[f64; N]>) -> String {
    let point = point.into();
    let term = |column: usize| match (by.rows()[row][column], point[column]) {
        (factor, _) if factor.abs() < 1e-6 => None,
        (factor, _) if column == N - 1 => Some(operand(factor)),
        (factor, x) => Some(format!("{}×{}", operand(factor), operand(x))),
    };
    let terms: Vec<String> = (0..N).filter_map(term).collect();
    if terms.is_empty() { "0".into() } else { terms.join(" + ") }
}
