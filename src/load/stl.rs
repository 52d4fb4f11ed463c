//! Reads STL, both binary and ASCII.
//!
//! The file's normals are so often zero or wrong that they are ignored and computed again.

use glam::{DVec3, Vec3};

use super::context::LoadContext;
use super::input::Input;
use super::lines::LineReader;
use super::raw_mesh::{RawMesh, VertexSplitter, check_triangle_limit};
use super::{stl_colors, text};
use crate::error::{Error, Result};
use crate::limits::TRIANGLES;
use crate::parallel;
use crate::scene::Model;
use crate::scene::weld::first_alike;
use crate::words::grouped;

/// The header is eighty arbitrary bytes and then the number of triangles.
const HEADER_BYTES: u64 = 84;
/// A triangle is a normal, three corners and two attribute bytes.
const TRIANGLE_BYTES: u64 = 50;
/// This many triangles are welded together, with a table that fits in the cache.
const BLOCK_TRIANGLES: usize = 1 << 14;
/// This many are read at a time, and their blocks are shared among threads.
const BATCH_TRIANGLES: usize = 8 * BLOCK_TRIANGLES;

type Facet = [u8; TRIANGLE_BYTES as usize];

pub fn read(input: Input, context: &mut LoadContext) -> Result<Model> {
    let raw_mesh =
        if is_text(&input) { from_text(input, context)? } else { from_binary(input, context)? };
    raw_mesh.into_model(context)
}

/// The bytes left after the triangles that the header claims, if they are too few for another.
///
/// This is how binary STL is recognized. It has no signature, and its header may begin with `solid`
/// as the ASCII form does.
pub fn trailing_bytes(input: &Input) -> Option<u64> {
    let claimed = HEADER_BYTES + TRIANGLE_BYTES * claimed_count(input)?;
    input.size.checked_sub(claimed).filter(|&trailing| trailing < TRIANGLE_BYTES)
}

fn claimed_count(input: &Input) -> Option<u64> {
    Some(u32::from_le_bytes(*input.head.get(80..)?.first_chunk()?).into())
}

fn is_text(input: &Input) -> bool {
    let start = text::decode(&input.head).to_ascii_lowercase();
    let has_facets = start
        .split_whitespace()
        .filter(|word| matches!(*word, "facet" | "loop" | "vertex"))
        .count()
        > 2;
    trailing_bytes(input).is_none()
        && (has_facets || !start.contains('\0') && start.trim_start().starts_with("solid"))
}

fn from_binary(mut input: Input, context: &mut LoadContext) -> Result<RawMesh> {
    let count = binary_count(&input, context)? as usize;
    let mut raw_mesh = RawMesh::with_capacity(count / 2, count);
    let mut attributes = Vec::with_capacity(count);
    let mut bytes = Vec::new();
    input.rewind()?;
    input.read_more(HEADER_BYTES, &mut bytes)?;
    let mut corners: Vec<u32> = Vec::with_capacity(3 * count);
    for done in (0..count).step_by(BATCH_TRIANGLES) {
        context.progress.report("reading triangles", done, count)?;
        bytes.clear();
        input.read_more((count - done).min(BATCH_TRIANGLES) as u64 * TRIANGLE_BYTES, &mut bytes)?;
        let facets: &[Facet] = bytes.as_chunks().0;
        attributes.extend(facets.iter().map(|&[.., low, high]| u16::from_le_bytes([low, high])));
        for (positions, indices) in parallel::map(facets.chunks(BLOCK_TRIANGLES), weld) {
            let first = raw_mesh.positions.len() as u32;
            raw_mesh.positions.extend(positions.into_iter().map(Vec3::as_dvec3));
            corners.extend(indices.into_iter().map(|index| first + index));
        }
    }
    let colors = stl_colors::facet_colors(&input.head[..80], &attributes);
    if !colors.is_empty() {
        let mut splitter = VertexSplitter::new(&raw_mesh);
        for (number, corner) in corners.iter_mut().enumerate() {
            *corner = splitter.vertex_with(&mut raw_mesh, *corner, None, Some(colors[number / 3]));
        }
    }
    corners.as_chunks::<3>().0.iter().for_each(|triangle| raw_mesh.add(triangle));
    Ok(raw_mesh)
}

/// The distinct positions of some facets, and the index of each corner among them. STL repeats a
/// vertex about six times, mostly in nearby facets, so this spares most of the memory and welding.
fn weld(facets: &[Facet]) -> (Vec<Vec3>, Vec<u32>) {
    let mut keys: Vec<[[u8; 4]; 3]> = Vec::with_capacity(3 * facets.len());
    facets.iter().for_each(|facet| keys.extend_from_slice(bytemuck::cast_slice(&facet[12..48])));
    let mut indices = first_alike(keys.len(), |corner| bytemuck::cast::<_, [u32; 3]>(keys[corner]));
    let mut positions = Vec::new();
    for corner in 0..indices.len() {
        let first = indices[corner] as usize;
        if first == corner {
            indices[corner] = positions.len() as u32;
            positions.push(Vec3::from(keys[corner].map(f32::from_le_bytes)));
        } else {
            indices[corner] = indices[first];
        }
    }
    (positions, indices)
}

/// How many triangles to read, after checking the header's count against the file's size.
fn binary_count(input: &Input, context: &mut LoadContext) -> Result<u64> {
    let cut_short = |cause| {
        Error::bad_file(cause)
            .with_cure("it was cut short or is not STL, so fetch or export it again")
    };
    let claimed = claimed_count(input)
        .ok_or_else(|| cut_short(format!("{} bytes are too few for an STL header", input.size)))?;
    let held = (input.size - HEADER_BYTES) / TRIANGLE_BYTES;
    if claimed > held {
        let mut cause = format!(
            "the header claims {} triangles, but the file holds {}",
            grouped(claimed),
            grouped(held)
        );
        if claimed > TRIANGLES {
            cause = format!("{cause}, and the limit is {} million", TRIANGLES / 1_000_000);
        }
        return Err(cut_short(cause));
    }
    if claimed < held {
        let outcome = if claimed == 0 { "all are read" } else { "the rest is ignored" };
        context.warnings.add(&format!(
            "the header claims {} triangles, and there is room for {}; {outcome}",
            grouped(claimed),
            grouped(held)
        ));
    }
    let count = if claimed == 0 { held } else { claimed };
    check_triangle_limit(count).map(|()| count)
}

/// Reads word by word, since some files have no line ends. Only `vertex` and the keywords that open
/// and close a facet matter.
fn from_text(input: Input, context: &mut LoadContext) -> Result<RawMesh> {
    let mut input = input.into_utf8(context.progress)?;
    let mut lines = LineReader::new(&mut input, context.progress, "reading triangles")?;
    let mut parser = FacetParser::default();
    let mut last_line = 0;
    while let Some((number, line)) = lines.next()? {
        let line = text::decode(line);
        if let Some(name) = solid_name(&line) {
            parser.raw_mesh.begin_part(&name);
        }
        for word in line.split_whitespace() {
            if let Err(problem) = parser.accept(word) {
                context.warnings.at_line(number, problem);
            }
        }
        last_line = number;
    }
    if !parser.corners.is_empty() || parser.pending_coordinates > 0 {
        context.warnings.at_line(last_line, "the file ends in the middle of a facet");
        _ = parser.accept("endloop");
    }
    Ok(parser.raw_mesh)
}

/// The name of the solid that a line begins, if it begins one.
fn solid_name(line: &str) -> Option<String> {
    let mut words = line.split_whitespace();
    let is_name = |word: &&str| !word.eq_ignore_ascii_case("facet");
    let begins_solid = words.next()?.eq_ignore_ascii_case("solid");
    begins_solid.then(|| words.take_while(is_name).collect::<Vec<_>>().join(" "))
}

/// A state machine that takes the words of an ASCII file and adds each complete facet to the mesh.
#[derive(Default)]
struct FacetParser {
    raw_mesh: RawMesh,
    corners: Vec<u32>,
    position: DVec3,
    /// How many coordinates of `position` are still to come.
    pending_coordinates: usize,
    /// Whether a facet is open. Outside one, the word `vertex` may be part of the name of a solid.
    open: bool,
    /// Whether the open facet has begun a vertex, even if its numbers could not be read.
    has_vertex: bool,
}

impl FacetParser {
    fn accept(&mut self, word: &str) -> Result<(), &'static str> {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        if let Some(number) = (self.pending_coordinates > 0).then(|| text::number(word)).flatten() {
            self.position[3 - self.pending_coordinates] = number;
            self.pending_coordinates -= 1;
            if self.pending_coordinates == 0 {
                self.corners.push(self.raw_mesh.positions.len() as u32);
                self.raw_mesh.positions.push(self.position);
            }
        } else if is("vertex") && self.open {
            self.pending_coordinates = 3;
            self.has_vertex = true;
        } else if is("facet") || is("loop") || is("endloop") || is("endfacet") {
            self.open = is("facet") || is("loop");
            self.pending_coordinates = 0;
            return self.close();
        } else {
            self.pending_coordinates = 0;
        }
        Ok(())
    }

    fn close(&mut self) -> Result<(), &'static str> {
        let count = self.corners.len();
        if count >= 3 {
            self.raw_mesh.add(&self.corners);
        }
        self.corners.clear();
        if std::mem::take(&mut self.has_vertex) && count < 3 {
            Err("a facet with fewer than three whole vertices is skipped")
        } else {
            Ok(())
        }
    }
}
