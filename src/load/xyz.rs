//! Reads a point cloud that is a table of text, with a point on each line: XYZ, PTS or CSV.
//!
//! A row is `x y z`, and may go on with a colour, a normal or both. If a header names the columns,
//! it says which is which. Otherwise their number and their values do.

use glam::{DVec3, Vec3};

use super::context::LoadContext;
use super::input::Input;
use super::lines::LineReader;
use super::raw_mesh::{RawMesh, check_triangle_limit};
use super::text;
use crate::error::{Error, Result};
use crate::scene::Model;

/// The names that a header may give the columns of a position, a colour and a normal.
const COLUMN_NAMES: [[&[&str]; 3]; 3] = [
    [&["x"], &["y"], &["z"]],
    [&["r", "red"], &["g", "green"], &["b", "blue"]],
    [&["nx", "normal_x"], &["ny", "normal_y"], &["nz", "normal_z"]],
];
/// A file with no known extension needs this many rows at its start to count as a point cloud.
const ROWS_TO_RECOGNIZE: usize = 3;
/// No more than this many lines come before the first row, unless they are comments.
const MAX_HEADER_LINES: usize = 3;

/// The columns of the position, and of two more vectors. Each of those is a colour or a normal.
type Columns = [Option<[usize; 3]>; 3];

/// Whether the text `start` looks like the beginning of a point cloud.
pub fn is_table_of_points(start: &str) -> bool {
    let lines = start.split(['\n', '\r']).filter(|line| !is_blank_or_comment(line));
    let is_row: Vec<bool> =
        lines.take(MAX_HEADER_LINES + ROWS_TO_RECOGNIZE).map(is_row_of_numbers).collect();
    is_row.windows(ROWS_TO_RECOGNIZE).any(|rows| !rows.contains(&false))
}

fn is_row_of_numbers(line: &str) -> bool {
    let fields = fields(line);
    fields.len() >= 3 && fields.iter().all(|field| text::number(field).is_some())
}

fn has_words(fields: &[&str]) -> bool {
    fields.iter().any(|field| field.contains(char::is_alphabetic) && text::number(field).is_none())
}

fn is_blank_or_comment(line: &str) -> bool {
    let line = line.trim_start_matches(|c: char| c.is_whitespace() || ",;\0\x1a".contains(c));
    line.is_empty() || line.starts_with('#')
}

pub fn read(input: Input, context: &mut LoadContext) -> Result<Model> {
    let mut input = input.into_utf8(context.progress)?;
    let mut lines = LineReader::new(&mut input, context.progress, "reading points")?;
    let mut raw_mesh = RawMesh::default();
    let mut columns: Option<Columns> = None;
    let mut has_header = false;
    // The first point's line, as long as no other point is followed by words.
    let mut possible_title = None;
    let mut vectors: [Vec<Vec3>; 2] = Default::default();
    while let Some((number, line)) = lines.next()? {
        let line = text::decode(line);
        if raw_mesh.positions.is_empty() {
            columns = named_columns(&line).or(columns);
            has_header = columns.is_some();
            refuse_atom(&line).map_err(|error| error.at_line(number).quoting(&line))?;
        }
        if is_blank_or_comment(&line) {
            continue;
        }
        let fields = fields(&line);
        let layout = columns.unwrap_or_else(|| columns_by_count(fields.len()));
        let Some(position) = layout[0].and_then(|at| vector(&fields, at)) else {
            // Titles come before the points, and PTS begins each scan with its number of points.
            let is_count = fields.len() == 1 && fields[0].parse::<u64>().is_ok();
            if !raw_mesh.positions.is_empty() && !is_count {
                context.warnings.at_line(number, "a line without x, y and z is skipped");
            }
            continue;
        };
        if raw_mesh.positions.is_empty() {
            possible_title = (!has_header && has_words(&fields)).then_some(number);
        } else {
            possible_title.take_if(|_| has_words(&fields));
        }
        columns = Some(layout);
        raw_mesh.positions.push(position);
        check_triangle_limit(raw_mesh.positions.len() as u64)?;
        for (values, at) in vectors.iter_mut().zip(&layout[1..]) {
            values.extend(at.map(|at| vector(&fields, at).map_or(Vec3::NAN, DVec3::as_vec3)));
        }
    }
    if raw_mesh.positions.is_empty() {
        return Err(Error::bad_file("no line holds a point")
            .with_cure("write x, y and z on each line, with spaces or commas between them"));
    }
    // It may as well be a point with a label, so it is kept.
    if let Some(number) = possible_title.filter(|_| raw_mesh.positions.len() > 1) {
        let text =
            "numbers followed by words are read as a point; if this is a title, put # before it";
        context.warnings.at_line(number, text);
    }
    [raw_mesh.colors, raw_mesh.normals] =
        if has_header { vectors } else { colors_and_normals(vectors) };
    raw_mesh.normalize_colors();
    raw_mesh.add_all_as_points();
    raw_mesh.into_model(context)
}

/// Splits a row at its separator. A comma is a decimal point if the numbers have another separator.
fn fields(line: &str) -> Vec<&str> {
    let line = text::without_comment(line).trim();
    let is_spaced =
        || line.split_whitespace().count() >= 3 && !line.contains(", ") && !line.contains(" ,");
    let fields: Vec<&str> = match [';', '|'].into_iter().find(|&mark| line.contains(mark)) {
        Some(mark) => line.split(mark).collect(),
        None if line.contains(',') && !is_spaced() => line.split(',').collect(),
        None => line.split_whitespace().collect(),
    };
    let mut fields: Vec<&str> =
        fields.into_iter().map(|field| field.trim().trim_matches(['"', '\''])).collect();
    while fields.pop_if(|field| field.is_empty()).is_some() {}
    fields
}

fn vector(fields: &[&str], columns: [usize; 3]) -> Option<DVec3> {
    let [x, y, z] = columns.map(|column| text::number(fields.get(column)?));
    Some(DVec3::new(x?, y?, z?))
}

/// The columns that `line` names, if it is a header such as `//X,Y,Z,R,G,B`.
fn named_columns(line: &str) -> Option<Columns> {
    let line = line.trim_start_matches(['#', '/', ' ']).to_ascii_lowercase();
    let names = fields(&line);
    let columns = COLUMN_NAMES.map(|components| {
        let [x, y, z] =
            components.map(|aliases| names.iter().position(|name| aliases.contains(name)));
        Some([x?, y?, z?])
    });
    // A sentence may mention x, y and z without being a header.
    let is_header = columns[0].is_some_and(|[x, ..]| x <= 1);
    is_header.then_some(columns)
}

/// Rows of seven or ten numbers have an intensity after the position.
fn columns_by_count(count: usize) -> Columns {
    let first = if count % 3 == 1 { 4 } else { 3 };
    [0, first, first + 3].map(|at| (at + 3 <= count).then_some([at, at + 1, at + 2]))
}

/// Tells unnamed columns of colours from those of normals, by their values.
fn colors_and_normals(vectors: [Vec<Vec3>; 2]) -> [Vec<Vec3>; 2] {
    let mut colors = Vec::new();
    let mut normals = Vec::new();
    for values in vectors.into_iter().rev() {
        if normals.is_empty() && are_normals(&values) {
            normals = values;
        } else if values.iter().all(|color| color.min_element() >= 0.0 || color.is_nan()) {
            colors = values;
        }
    }
    [colors, normals]
}

fn are_normals(vectors: &[Vec3]) -> bool {
    let units = vectors.iter().filter(|vector| (vector.length() - 1.0).abs() < 0.02);
    // Pure red, green and blue are of unit length too, but no colour is negative.
    units.count() * 2 > vectors.len() && vectors.iter().any(|vector| vector.min_element() < 0.0)
}

/// Chemistry has an XYZ format too, in which each line begins with an element's symbol.
fn refuse_atom(line: &str) -> Result<()> {
    let (symbol, rest) = text::statement(line);
    let is_symbol = matches!(symbol.as_bytes(), [b'A'..=b'Z'] | [b'A'..=b'Z', b'a'..=b'z']);
    if is_symbol && is_row_of_numbers(rest) {
        return Err(Error::bad_file("this is a molecule in chemistry's XYZ format")
            .with_cure("remove the column of symbols to see its atoms as points"));
    }
    Ok(())
}
