//! Collects the vertices, faces, lines and points that a reader finds.

use std::sync::Arc;

use glam::{DVec3, Vec2, Vec3};

use super::polygon;
use crate::error::{Error, Result};
use crate::limits;
use crate::scene::animation::Deformation;
use crate::scene::{Material, VertexExtra, part_name};
use crate::words::grouped;

/// How a face shares normals with its neighbours, where the file gives none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Smoothing {
    /// The face is smoothed with those that meet it at a shallow angle.
    #[default]
    ByAngle,
    Off,
    /// The face is smoothed with those in the same OBJ smoothing group.
    Group(u32),
}

/// The material and smoothing that consecutive elements share.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ElementStyle {
    pub material: usize,
    pub smoothing: Smoothing,
}

/// A point, a line or a triangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element<const CORNERS: usize> {
    pub corners: [u32; CORNERS],
    /// An index into [`RawMesh::styles`].
    pub style: u32,
}

/// A reader adds vertices to this, and then the elements that use them.
#[derive(Debug)]
pub struct RawMesh {
    pub positions: Vec<DVec3>,
    /// `normals`, `uvs` and `colors` each hold one value for every position, or are empty. A
    /// missing value is NaN.
    pub normals: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    pub colors: Vec<Vec3>,
    /// One for every position, or none. Every number is finite.
    pub extras: Vec<VertexExtra>,
    /// The joints and morph targets of every position, or of none.
    pub deformation: Deformation,
    pub(super) triangles: Vec<Element<3>>,
    pub(super) lines: Vec<Element<2>>,
    pub(super) points: Vec<Element<1>>,
    pub(super) styles: Vec<ElementStyle>,
    /// For each style, the name of the part that its elements belong to.
    pub(super) part_names: Vec<Arc<str>>,
    /// How many elements were left out because a corner has no finite position.
    pub(super) dropped: usize,
}

impl Default for RawMesh {
    fn default() -> Self {
        Self {
            positions: Vec::new(),
            normals: Vec::new(),
            uvs: Vec::new(),
            colors: Vec::new(),
            extras: Vec::new(),
            deformation: Deformation::default(),
            triangles: Vec::new(),
            lines: Vec::new(),
            points: Vec::new(),
            styles: vec![ElementStyle::default()],
            part_names: vec![Arc::default()],
            dropped: 0,
        }
    }
}

impl RawMesh {
    pub fn with_capacity(vertices: usize, triangles: usize) -> Self {
        Self {
            positions: Vec::with_capacity(vertices),
            triangles: Vec::with_capacity(triangles),
            ..Self::default()
        }
    }

    /// Sets the style of the elements that are added from now on.
    pub fn set_style(&mut self, style: ElementStyle) {
        if self.styles.last() != Some(&style) {
            self.styles.push(style);
            self.part_names.extend_from_within(self.part_names.len() - 1..);
        }
    }

    /// Names the part of the elements that are added from now on.
    pub fn begin_part(&mut self, name: &str) {
        let name = part_name(name);
        if self.part_names.last() != Some(&name) {
            self.styles.extend_from_within(self.styles.len() - 1..);
            self.part_names.push(name);
        }
    }

    /// Adds a point, a line or a polygon, according to the number of corners.
    #[inline(always)]
    pub fn add(&mut self, corners: &[u32]) {
        let usable = |&index: &u32| {
            self.positions.get(index as usize).is_some_and(|at| at.length_squared().is_finite())
        };
        if !corners.iter().all(usable) {
            self.dropped += 1;
            return;
        }
        let style = self.styles.len() as u32 - 1;
        match *corners {
            [] => {}
            [a] => self.points.push(Element { corners: [a], style }),
            [a, b] => self.lines.push(Element { corners: [a, b], style }),
            [a, b, c] => self.triangles.push(Element { corners: [a, b, c], style }),
            _ => self.add_polygon(corners, style),
        }
    }

    fn add_polygon(&mut self, corners: &[u32], style: u32) {
        let emit = |corners| self.triangles.push(Element { corners, style });
        polygon::triangulate(corners, &self.positions, emit);
    }

    /// Makes room for this many more triangles.
    pub fn reserve(&mut self, triangles: usize) {
        self.triangles.reserve(triangles);
    }

    /// Makes a point cloud of the vertices.
    pub fn add_all_as_points(&mut self) {
        (0..self.positions.len() as u32).for_each(|vertex| self.add(&[vertex]));
    }

    /// Adds a triangle strip. Every other triangle is flipped so that all wind alike, and the
    /// degenerate ones that join strips are left out.
    pub fn add_strip(&mut self, corners: &[u32]) {
        for (i, triangle) in corners.windows(3).enumerate() {
            let a = triangle[0];
            let b = triangle[1 + i % 2];
            let c = triangle[2 - i % 2];
            if a != b && b != c && a != c {
                self.add(&[a, b, c]);
            }
        }
    }

    /// Scales colours that run to 255 or to 65,535 so that they run to 1.
    pub fn normalize_colors(&mut self) {
        let finite = self.colors.iter().filter(|color| color.is_finite());
        let full = match finite.fold(0.0, |most, color| color.max_element().max(most)) {
            258.0.. => 65_535.0,
            2.0.. => 255.0,
            _ => 1.0,
        };
        self.colors.iter_mut().for_each(|color| *color /= full);
    }

    /// The material for a file that has none. It is white if there are vertex colours, so that they
    /// show unchanged.
    pub fn default_material(&self) -> Material {
        if self.colors.is_empty() { Material::default() } else { Material::colored(Vec3::ONE) }
    }
}

#[inline]
pub fn check_triangle_limit(count: u64) -> Result<()> {
    if count <= limits::TRIANGLES { Ok(()) } else { Err(too_many_triangles(count)) }
}

#[cold]
fn too_many_triangles(count: u64) -> Error {
    let cause = format!(
        "{} triangles, instances counted, are past the limit of {} million",
        grouped(count),
        limits::TRIANGLES / 1_000_000
    );
    Error::limit(cause).with_cure("simplify the model")
}
