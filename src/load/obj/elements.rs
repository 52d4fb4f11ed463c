//! Rewrites `f`, `l` and `p` lines into a form that tobj accepts. It also records the part,
//! material and smoothing statements, which tobj drops or needs in a fixed order.
//!
//! tobj's arrays line up only if every corner has the same attributes. So if the file has any uv,
//! every corner is given one, and likewise for normals. A corner that lacks one is pointed at an
//! extra entry that is NaN.
//!
//! tobj allocates twice for each line. So the corners of many elements are written as one `f` line,
//! and the number of corners in each is kept here.

use std::collections::HashMap;
use std::io::Write;
use std::sync::Arc;

use super::batch::BatchSplitter;
use super::vertices;
use crate::load::raw_mesh::{ElementStyle, Smoothing};
use crate::load::text;
use crate::load::warnings::Warnings;
use crate::scene::part_name;

const ELEMENTS_PER_LINE: usize = 512;
const NO_SUCH_VERTEX: &str =
    "a face, line or point names a vertex that does not exist, and is skipped";
const NO_SUCH_ATTRIBUTE: &str =
    "a face names a normal or texture coordinate that does not exist, which is ignored";

/// The indices of a position, a uv and a normal, counted from 1.
type Corner = [usize; 3];

#[derive(Default)]
pub struct ElementCleaner {
    /// How many positions, uvs and normals the whole file has.
    pub totals: [usize; 3],
    /// How many of each come before the current line. Negative indices count back from these.
    seen: [usize; 3],
    /// The number of corners of each element that has been written.
    pub arities: Vec<u32>,
    /// How many more elements fit on the current `f` line.
    room_on_line: usize,
    batch: BatchSplitter,
    is_batch_full: bool,
    style: ElementStyle,
    /// Each change of style, with the number of the element at which it takes effect.
    pub styles: Vec<(usize, ElementStyle)>,
    /// The text after the latest `o`.
    object: Arc<str>,
    /// Each change of the part's name, with the number of the element at which it takes effect.
    pub parts: Vec<(usize, String)>,
    /// The text after each `mtllib`.
    pub libraries: Vec<String>,
    /// Whether the file defines materials itself.
    pub has_own_materials: bool,
    /// The index of each material name. Index 0 is for elements that come before any `usemtl`.
    materials: HashMap<String, usize>,
    corners: Vec<Corner>,
}

impl ElementCleaner {
    pub fn is_empty(&self) -> bool {
        self.arities.is_empty()
    }

    /// The material names, in the order of their indices.
    pub fn material_names(&self) -> Vec<&str> {
        let mut names = vec![""; self.materials.len() + 1];
        self.materials.iter().for_each(|(name, &index)| names[index] = name);
        names
    }

    /// Writes the elements of line `number` to `out`.
    pub fn clean(
        &mut self,
        number: usize,
        line: &[u8],
        out: &mut Vec<u8>,
        warnings: &mut Warnings,
    ) {
        if let Some((kind, _)) = vertices::canonical_kind(line) {
            self.seen[kind] += 1;
        } else if let Some((first, arity)) =
            line.strip_prefix(b"f ").and_then(|corners| self.canonical_face(corners))
        {
            self.begin_element(first, arity, out);
            out.extend_from_slice(&line[1..]);
        } else if let Some(problem) = self.statement(&text::decode(line), out) {
            warnings.at_line(number, problem);
        }
    }

    /// Writes one point of a file that has no elements. It takes the uv and normal of the same
    /// index, if the file has one for every vertex.
    pub fn cloud_point(&mut self, vertex: usize, out: &mut Vec<u8>) {
        let [_, uv, normal] =
            self.totals.map(|total| if total == self.totals[0] { vertex } else { total + 1 });
        self.write(&[[vertex, uv, normal]], out);
    }

    /// Ends tobj's group if the batch is full, and returns whether it did.
    #[inline]
    pub fn end_batch_if_full(&mut self, out: &mut Vec<u8>) -> bool {
        if self.is_batch_full {
            out.extend_from_slice(b"\ng\n");
            self.room_on_line = 0;
        }
        std::mem::take(&mut self.is_batch_full)
    }

    /// The first vertex index and the number of corners, if `text` is three or more corners that
    /// tobj can take as they are.
    fn canonical_face(&self, mut text: &[u8]) -> Option<(usize, usize)> {
        let [positions, uvs, normals] = self.totals;
        let mut corners = 0;
        let mut first = None;
        while !text.is_empty() {
            first.get_or_insert(take_index(&mut text, b"", positions)?);
            if uvs > 0 {
                take_index(&mut text, b"/", uvs)?;
            }
            if normals > 0 {
                take_index(&mut text, if uvs > 0 { b"/" } else { b"//" }, normals)?;
            }
            if !text.is_empty() {
                text = text.strip_prefix(b" ")?;
            }
            corners += 1;
        }
        first.filter(|_| corners >= 3).zip(Some(corners))
    }

    /// Handles any line that is not in canonical form. Returns a warning if it has a fault.
    fn statement(&mut self, line: &str, out: &mut Vec<u8>) -> Option<&'static str> {
        let (keyword, rest) = text::statement(line);
        match keyword.to_ascii_lowercase().as_str() {
            "f" | "fo" => return self.element(rest, usize::MAX, out),
            "l" => return self.element(rest, 2, out),
            "p" => return self.element(rest, 1, out),
            "o" => {
                self.object = part_name(rest);
                self.begin_group("");
            }
            "g" => self.begin_group(rest),
            "mtllib" => self.libraries.push(rest.to_owned()),
            "newmtl" => self.has_own_materials = true,
            "usemtl" => {
                let next = self.materials.len() + 1;
                let material = *self.materials.entry(rest.to_owned()).or_insert(next);
                self.set_style(ElementStyle { material, ..self.style });
            }
            "s" => self.set_style(ElementStyle { smoothing: smoothing(rest), ..self.style }),
            "curv" | "curv2" | "surf" => {
                return Some("free-form curves and surfaces are not drawn; export polygons");
            }
            keyword => vertices::kind(keyword).into_iter().for_each(|kind| self.seen[kind] += 1),
        }
        None
    }

    /// A group within an object is named `object/group`.
    fn begin_group(&mut self, group: &str) {
        let name = match (&*self.object, group) {
            (object, "" | "default" | "(null)" | "off") => object.to_owned(),
            (object, _) if object.is_empty() || object == group => group.to_owned(),
            (object, _) => format!("{object}/{group}"),
        };
        self.parts.pop_if(|(start, _)| *start == self.arities.len());
        self.parts.push((self.arities.len(), name));
    }

    fn set_style(&mut self, style: ElementStyle) {
        self.styles.pop_if(|(start, _)| *start == self.arities.len());
        self.styles.push((self.arities.len(), style));
        self.style = style;
    }

    /// Writes each window of `size` corners as one element, so a polyline becomes its segments. A
    /// polygon passes `usize::MAX` and stays whole.
    fn element(&mut self, text: &str, size: usize, out: &mut Vec<u8>) -> Option<&'static str> {
        let mut corners = std::mem::take(&mut self.corners);
        let mut problem = None;
        corners.clear();
        for word in text::words(text) {
            let mut parts = word.split('/');
            let mut corner = self.totals.map(|total| total + 1);
            for (kind, slot) in corner.iter_mut().enumerate() {
                let part = parts.next().unwrap_or_default();
                match self.index(kind, part) {
                    Some(index) => *slot = index,
                    None if kind == 0 => return Some(NO_SUCH_VERTEX),
                    None if part.is_empty() => {}
                    None => problem = Some(NO_SUCH_ATTRIBUTE),
                }
            }
            corners.push(corner);
        }
        if size == usize::MAX && corners.len() < 3 {
            problem = Some("a face has fewer than three corners");
        }
        corners
            .windows(size.min(corners.len()).max(1))
            .for_each(|element| self.write(element, out));
        self.corners = corners;
        problem
    }

    fn index(&self, kind: usize, word: &str) -> Option<usize> {
        let index: isize = word.trim_end_matches(',').parse().ok()?;
        let index = if index < 0 {
            (self.seen[kind] + 1).checked_add_signed(index)?
        } else {
            index as usize
        };
        (1..=self.totals[kind]).contains(&index).then_some(index)
    }

    fn write(&mut self, corners: &[Corner], out: &mut Vec<u8>) {
        self.begin_element(corners[0][0], corners.len(), out);
        for [position, uv, normal] in corners {
            _ = match self.totals {
                [_, 0, 0] => write!(out, " {position}"),
                [_, _, 0] => write!(out, " {position}/{uv}"),
                [_, 0, _] => write!(out, " {position}//{normal}"),
                _ => write!(out, " {position}/{uv}/{normal}"),
            };
        }
    }

    fn begin_element(&mut self, first_vertex: usize, arity: usize, out: &mut Vec<u8>) {
        if self.room_on_line == 0 {
            out.extend_from_slice(b"\nf");
            self.room_on_line = ELEMENTS_PER_LINE;
        }
        self.room_on_line -= 1;
        self.arities.push(arity as u32);
        self.is_batch_full |= self.batch.ends_with(first_vertex, self.totals[0]);
    }
}

/// Consumes the separator `before` and an index from 1 to `total` at the start of `text`.
#[inline]
fn take_index(text: &mut &[u8], before: &[u8], total: usize) -> Option<usize> {
    let mut index = 0;
    let mut rest = text.strip_prefix(before)?;
    while let [digit @ b'0'..=b'9', after @ ..] = rest
        && index <= total as u64
    {
        index = index * 10 + u64::from(digit - b'0');
        rest = after;
    }
    *text = rest;
    (1..=total as u64).contains(&index).then_some(index as usize)
}

fn smoothing(text: &str) -> Smoothing {
    match text::words(text).next().unwrap_or("off").to_ascii_lowercase().as_str() {
        "off" | "0" | "null" => Smoothing::Off,
        group => Smoothing::Group(group.parse().unwrap_or(1)),
    }
}
