//! Reads the Object File Format (OFF) in its text form.
//!
//! ```text
//! [ST][C][N]OFF
//! vertices faces edges
//! x y z [normal] [colour] [s t]     one line for each vertex
//! n v1 ... vn [colour]              one line for each face
//! ```

use glam::{DVec2, DVec3, Vec3};

use super::context::LoadContext;
use super::input::Input;
use super::lines::LineReader;
use super::raw_mesh::{RawMesh, VertexSplitter, check_triangle_limit, vertex_index};
use super::text;
use crate::error::{Error, Result};
use crate::scene::Model;
use crate::words::grouped;

/// The letters that may come before `OFF`, in their order.
const PREFIXES: [&str; 5] = ["st", "c", "n", "4", "n"];

/// What a vertex has after its position.
#[derive(Clone, Copy, Default)]
struct Attributes {
    uvs: bool,
    colors: bool,
    normals: bool,
    /// Whether the position has a fourth coordinate that divides the others.
    homogeneous: bool,
    /// Whether the counts begin with the number of dimensions.
    states_dimensions: bool,
}

/// Whether `word`, in lower case, is the keyword that begins an OFF file.
pub fn is_keyword(word: &str) -> bool {
    parse_keyword(word).is_some()
}

/// Some exporters leave no space between the keyword and the counts, so this returns the rest.
fn parse_keyword(line: &str) -> Option<(Attributes, &str)> {
    let (mut prefix, rest) = line.split_once("off")?;
    let [uvs, colors, normals, homogeneous, states_dimensions] =
        PREFIXES.map(|letters| prefix.strip_prefix(letters).map(|rest| prefix = rest).is_some());
    let attributes = Attributes { uvs, colors, normals, homogeneous, states_dimensions };
    (prefix.is_empty() && !rest.starts_with(char::is_alphabetic)).then_some((attributes, rest))
}

pub fn read(input: Input, context: &mut LoadContext) -> Result<Model> {
    let mut input = input.into_utf8(context.progress)?;
    let lines = LineReader::new(&mut input, context.progress, "reading geometry")?;
    let mut rows = Rows { lines, numbers: Vec::new(), line: 0 };
    let (attributes, [vertices, faces]) = read_header(&mut rows)?;
    check_triangle_limit(faces)?;
    let mut raw_mesh = RawMesh::default();
    for done in 0..vertices {
        add_vertex(&mut raw_mesh, rows.next_of(done, vertices, "vertices")?, attributes);
    }
    raw_mesh.normalize_colors();
    read_faces(&mut rows, faces, &mut raw_mesh, context)?;
    if rows.advance()? {
        context.warnings.at_line(rows.line, "the rows past the header's counts are ignored");
    }
    if faces == 0 {
        raw_mesh.add_all_as_points();
    }
    raw_mesh.into_model(context)
}

/// The lines that are not blank or comments, as numbers.
struct Rows<'a, 'input> {
    lines: LineReader<'a, 'input>,
    numbers: Vec<f64>,
    line: usize,
}

impl Rows<'_, '_> {
    /// Reads the next row into `numbers`. Returns false at the end of the file.
    fn advance(&mut self) -> Result<bool> {
        self.numbers.clear();
        while self.numbers.is_empty() {
            let Some((number, line)) = self.lines.next()? else { return Ok(false) };
            self.line = number;
            self.numbers.extend(numbers(text::decode(line).trim_matches(['\0', '\x1a'])));
        }
        Ok(true)
    }

    /// The next row, when `done` of the `total` rows of `what` have been read.
    fn next_of(&mut self, done: u64, total: u64, what: &str) -> Result<&[f64]> {
        if self.advance()? {
            return Ok(&self.numbers);
        }
        let cause = format!(
            "the header claims {} {what}, but the file holds {}",
            grouped(total),
            grouped(done)
        );
        Err(Error::bad_file(cause)
            .with_cure("it was cut short or damaged, so fetch or export it again"))
    }
}

fn numbers(line: &str) -> impl Iterator<Item = f64> {
    text::words(line).map(|word| text::number(word).unwrap_or(f64::NAN))
}

/// The attributes, and the numbers of vertices and faces. The keyword is optional.
fn read_header(rows: &mut Rows) -> Result<(Attributes, [u64; 2])> {
    let bad_header = |cause| Error::bad_file(cause).with_cure("export it as text OFF, or as PLY");
    let mut attributes = Attributes::default();
    let mut counts = Vec::new();
    while let Some((number, line)) = rows.lines.next()? {
        let is_n_dimensional = line.trim_ascii_start().starts_with(b"nOFF");
        let line = text::decode(line).trim().to_ascii_lowercase();
        let rest = match parse_keyword(&line) {
            Some((_, rest)) if rest.trim_start().starts_with("binary") => {
                return Err(bad_header("this is binary OFF, which is not read"));
            }
            // Only its letter case tells this keyword from `NOFF`.
            Some((_, rest)) if is_n_dimensional => {
                attributes.states_dimensions = true;
                rest
            }
            Some((found, rest)) => {
                attributes = found;
                rest
            }
            None => &line,
        };
        counts.extend(numbers(rest));
        let is_count = |count: f64| count >= 0.0 && count.fract() == 0.0;
        match (attributes.states_dimensions, &counts[..]) {
            (true, &[3.0, vertices, faces, ..]) | (false, &[vertices, faces, ..])
                if is_count(vertices) && is_count(faces) =>
            {
                return Ok((attributes, [vertices as u64, faces as u64]));
            }
            (true, [] | [_] | [_, _]) | (false, [] | [_]) => {}
            _ => {
                let cause =
                    "the numbers of vertices and faces, in three dimensions, should be here";
                return Err(bad_header(cause).at_line(number).quoting(&line));
            }
        }
    }
    Err(bad_header("the file ends before the numbers of vertices and faces"))
}

fn add_vertex(raw_mesh: &mut RawMesh, mut row: &[f64], attributes: Attributes) {
    let uv = row.last_chunk().map_or(DVec2::NAN, |&uv| DVec2::from(uv));
    let mut position = take_vector(&mut row);
    if attributes.homogeneous {
        position /= row.split_off_first().unwrap_or(&1.0);
    }
    raw_mesh.positions.push(position);
    if attributes.normals {
        raw_mesh.normals.push(take_vector(&mut row).as_vec3());
    }
    if attributes.colors {
        raw_mesh.colors.push(take_vector(&mut row).as_vec3());
    }
    if attributes.uvs {
        raw_mesh.uvs.push(uv.as_vec2());
    }
}

fn take_vector(row: &mut &[f64]) -> DVec3 {
    row.split_off(..3).map_or(DVec3::NAN, DVec3::from_slice)
}

fn read_faces(
    rows: &mut Rows,
    faces: u64,
    raw_mesh: &mut RawMesh,
    context: &mut LoadContext,
) -> Result<()> {
    let has_vertex_colors = !raw_mesh.colors.is_empty();
    let mut splitter = VertexSplitter::new(raw_mesh);
    let mut corners = Vec::new();
    let mut triangles = 0;
    for done in 0..faces {
        let row = rows.next_of(done, faces, "faces")?;
        let Some((indices, rest)) =
            row[1..].split_at_checked(row[0] as usize).filter(|_| row[0] >= 1.0)
        else {
            context.warnings.at_line(rows.line, "a face that lacks some of its corners is skipped");
            continue;
        };
        triangles += indices.len().saturating_sub(2) as u64;
        check_triangle_limit(triangles)?;
        let color = rest.first_chunk().filter(|_| !has_vertex_colors).map(|&channels| {
            let color: Vec3 = DVec3::from(channels).as_vec3();
            if color.max_element() > 1.0 { color / 255.0 } else { color }
        });
        corners.clear();
        for &index in indices {
            corners.push(splitter.vertex_with(raw_mesh, vertex_index(index), None, color));
        }
        raw_mesh.add(&corners);
    }
    Ok(())
}
