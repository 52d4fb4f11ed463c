//! Generates area-weighted vertex normals with a crease angle, for the corners that the file gave
//! none.
//!
//! A corner's normal is the area-weighted sum of the faces at its position that its own face blends
//! with. At most positions all the faces blend, so one pass sums them and a second confirms it.
//! Only the positions on a crease are then gathered face by face, and their vertices are split.

use std::sync::atomic::{AtomicBool, Ordering};

use glam::Vec3;

use super::builder::{Element, ElementStyle, Smoothing};
use crate::error::Result;
use crate::parallel::{self, CHUNK};
use crate::progress::Progress;
use crate::scene::normals::face_cross;

/// The cosine of the crease angle. That is 44 degrees, so the edges of a 45-degree chamfer stay
/// sharp.
const COS_CREASE: f32 = 0.719_34;
/// The cosine of half that angle. Faces this near their common normal all blend with each other.
const COS_HALF_CREASE: f32 = 0.927_18;
/// Comparing all the faces at a position is quadratic, so past this many each keeps its own normal.
const MAX_FACES: usize = 128;
/// Each thread that sums normals looks through every triangle, so more than this gain little.
const MAX_SUMMING_THREADS: usize = 4;

/// A vertex of the file, with the normal that it has in some of its faces.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SplitVertex {
    pub vertex: u32,
    pub normal: Vec3,
}

pub struct NormalGenerator<'a> {
    pub positions: &'a [Vec3],
    /// For each vertex, the index of the first vertex at the same position.
    pub position_ids: &'a [u32],
    /// The file's normals, each of unit length or zero. There is one for each vertex, or none at
    /// all.
    pub normals: &'a [Vec3],
    pub styles: &'a [ElementStyle],
}

/// The sum of all the faces at one position, and the style of one of them.
#[derive(Clone, Copy, Default)]
struct CommonNormal {
    normal: Vec3,
    style: u32,
}

#[derive(Clone, Copy)]
struct Face {
    /// The cross product of two edges, whose length is twice the area.
    cross: Vec3,
    unit: Vec3,
    smoothing: Smoothing,
}

impl Face {
    fn blends_with(&self, other: &Self) -> bool {
        match self.smoothing {
            Smoothing::Off => false,
            Smoothing::Group(_) => self.smoothing == other.smoothing,
            Smoothing::ByAngle => {
                self.smoothing == other.smoothing && self.unit.dot(other.unit) > COS_CREASE
            }
        }
    }

    /// Whether the face can take `common`, the sum of all the faces at one of its corners.
    #[inline]
    fn agrees_with(&self, common: Vec3, smoothing: Smoothing) -> bool {
        let is_near = match smoothing {
            Smoothing::Off => false,
            Smoothing::Group(_) => true,
            Smoothing::ByAngle => {
                self.unit.dot(common) > COS_HALF_CREASE || self.unit == Vec3::ZERO
            }
        };
        is_near && self.smoothing == smoothing && common != Vec3::ZERO
    }

    /// A file's normal that points well into its face is reversed, or the face would be dark from
    /// both sides.
    #[inline]
    fn reverses(&self, normal: Vec3) -> bool {
        normal.dot(self.unit) < -0.5
    }
}

impl NormalGenerator<'_> {
    /// Returns the output vertices, and rewrites the triangles' corners to index them. The file's
    /// own vertices come first, in their order, and those that were split from them follow.
    pub(super) fn generate_normals(
        &self,
        triangles: &mut [Element<3>],
        progress: &Progress,
    ) -> Result<Vec<SplitVertex>> {
        let is_complete = !self.normals.is_empty() && !self.normals.contains(&Vec3::ZERO);
        let common = if is_complete || triangles.is_empty() {
            Vec::new()
        } else {
            self.common_normals(triangles)
        };
        progress.report("smoothing", 1, 3)?;
        let on_crease = self.find_creases(triangles, &common);
        let whole = |vertex: u32| {
            let id = self.position_ids[vertex as usize] as usize;
            let generated = || common.get(id).map_or(Vec3::ZERO, |common| common.normal);
            SplitVertex { vertex, normal: self.file_normal(vertex).unwrap_or_else(generated) }
        };
        let mut vertices: Vec<_> = (0..self.positions.len() as u32).map(whole).collect();
        drop(common);
        if on_crease.contains(&true) {
            self.split_at_creases(triangles, &on_crease, &mut vertices, progress)?;
        }
        Ok(vertices)
    }

    #[inline(always)]
    fn face(&self, triangle: &Element<3>) -> Face {
        let [a, b, c] = triangle.corners;
        let position = |vertex: u32| self.positions[vertex as usize];
        let cross = face_cross([position(a), position(b), position(c)]);
        let smoothing = self.styles[triangle.style as usize].smoothing;
        Face { cross, unit: normalize(cross), smoothing }
    }

    #[inline(always)]
    fn position_ids_of(&self, triangle: &Element<3>) -> [usize; 3] {
        let [a, b, c] = triangle.corners;
        let id = |vertex: u32| self.position_ids[vertex as usize] as usize;
        [id(a), id(b), id(c)]
    }

    #[inline]
    fn file_normal(&self, vertex: u32) -> Option<Vec3> {
        self.normals.get(vertex as usize).copied().filter(|&normal| normal != Vec3::ZERO)
    }

    /// The common normal at each position id. Each thread sums a range of positions, in the order
    /// of the triangles, so the result does not depend on the number of threads.
    fn common_normals(&self, triangles: &[Element<3>]) -> Vec<CommonNormal> {
        let mut common = vec![CommonNormal::default(); self.positions.len()];
        let is_large = triangles.len() > CHUNK;
        let threads = if is_large { parallel::thread_count().min(MAX_SUMMING_THREADS) } else { 1 };
        let length = common.len().div_ceil(threads).max(1);
        parallel::map(common.chunks_mut(length).enumerate(), |(number, sums)| {
            for triangle in triangles {
                let [a, b, c] = self.position_ids_of(triangle);
                let first = number * length;
                let places = [a.wrapping_sub(first), b.wrapping_sub(first), c.wrapping_sub(first)];
                if places[0].min(places[1]).min(places[2]) >= sums.len() {
                    continue;
                }
                let cross = self.face(triangle).cross;
                for place in places {
                    if let Some(sum) = sums.get_mut(place) {
                        *sum = CommonNormal { normal: sum.normal + cross, style: triangle.style };
                    }
                }
            }
            sums.iter_mut().for_each(|sum| sum.normal = normalize(sum.normal));
        });
        common
    }

    /// For each position id, whether some corner there needs another normal than its vertex has.
    fn find_creases(&self, triangles: &[Element<3>], common: &[CommonNormal]) -> Vec<bool> {
        let marks: Vec<_> = self.positions.iter().map(|_| AtomicBool::new(false)).collect();
        parallel::map(triangles.chunks(CHUNK), |triangles| {
            for triangle in triangles {
                let face = self.face(triangle);
                for vertex in triangle.corners {
                    let id = self.position_ids[vertex as usize] as usize;
                    let differs = |common: &CommonNormal| {
                        !face.agrees_with(
                            common.normal,
                            self.styles[common.style as usize].smoothing,
                        )
                    };
                    if common.get(id).is_some_and(differs)
                        || self.normals.get(vertex as usize).is_some_and(|&own| face.reverses(own))
                    {
                        marks[id].store(true, Ordering::Relaxed);
                    }
                }
            }
        });
        marks.into_iter().map(AtomicBool::into_inner).collect()
    }

    /// Gives the corners on creases vertices of their own, which are added to `vertices`.
    fn split_at_creases(
        &self,
        triangles: &mut [Element<3>],
        on_crease: &[bool],
        vertices: &mut Vec<SplitVertex>,
        progress: &Progress,
    ) -> Result<()> {
        let (starts, corners) = self.corners_by_position(triangles, on_crease);
        // Positions are taken in batches, so that the results that wait to be stored stay small.
        for first in (0..on_crease.len()).step_by(4 * CHUNK) {
            progress.report("smoothing", first, on_crease.len())?;
            let end = on_crease.len().min(first + 4 * CHUNK);
            let length = if corners.len() > CHUNK { CHUNK / 4 } else { 4 * CHUNK };
            let tasks = (first..end).step_by(length).map(|at| &starts[at..=end.min(at + length)]);
            let results = parallel::map(tasks, |starts| self.split(starts, &corners, triangles));
            let mut numbers = corners[starts[first] as usize..].iter();
            for (split, indices) in results {
                for (index, &corner) in indices.into_iter().zip(&mut numbers) {
                    let triangle = &mut triangles[corner as usize / 3];
                    triangle.corners[corner as usize % 3] = vertices.len() as u32 + index;
                }
                vertices.extend(split);
            }
        }
        Ok(())
    }

    /// Groups the corners on creases by position id, with a counting sort. Returns where each group
    /// starts, then where the last ends, and the corners, numbered three to a triangle.
    fn corners_by_position(
        &self,
        triangles: &[Element<3>],
        on_crease: &[bool],
    ) -> (Vec<u32>, Vec<u32>) {
        let mut bounds = vec![0; on_crease.len() + 1];
        for id in triangles.iter().flat_map(|triangle| self.position_ids_of(triangle)) {
            bounds[id] += u32::from(on_crease[id]);
        }
        let mut total = 0;
        for bound in &mut bounds {
            total += *bound;
            *bound = total;
        }
        // Filling each group from its end leaves its bound at its start.
        let mut corners = vec![0; total as usize];
        for (number, triangle) in triangles.iter().enumerate().rev() {
            for (corner, id) in self.position_ids_of(triangle).into_iter().enumerate().rev() {
                if on_crease[id] {
                    bounds[id] -= 1;
                    corners[bounds[id] as usize] = (3 * number + corner) as u32;
                }
            }
        }
        (bounds, corners)
    }

    /// The vertices for the groups of corners between `starts`, and each corner's index in them.
    fn split(
        &self,
        starts: &[u32],
        corners: &[u32],
        triangles: &[Element<3>],
    ) -> (Vec<SplitVertex>, Vec<u32>) {
        let mut vertices = Vec::new();
        let mut indices = Vec::new();
        let mut faces = Vec::new();
        for range in starts.windows(2) {
            let here = &corners[range[0] as usize..range[1] as usize];
            faces.clear();
            faces.extend(here.iter().map(|&corner| self.face(&triangles[corner as usize / 3])));
            let first = vertices.len();
            for (&corner, face) in here.iter().zip(&faces) {
                let vertex = triangles[corner as usize / 3].corners[corner as usize % 3];
                let normal = match self.file_normal(vertex) {
                    Some(normal) if face.reverses(normal) => -normal,
                    Some(normal) => normal,
                    None => blended_normal(face, &faces),
                };
                indices.push(find_or_push(&mut vertices, first, SplitVertex { vertex, normal }));
            }
        }
        (vertices, indices)
    }
}

fn blended_normal(face: &Face, faces: &[Face]) -> Vec3 {
    if faces.len() > MAX_FACES {
        return face.unit;
    }
    let normal = normalize(
        faces.iter().filter(|other| face.blends_with(other)).map(|other| other.cross).sum(),
    );
    if normal == Vec3::ZERO { face.unit } else { normal }
}

/// The index of `new` among the last few vertices since `first`. It is appended if it is not there.
fn find_or_push(split_vertices: &mut Vec<SplitVertex>, first: usize, new: SplitVertex) -> u32 {
    let mut recent = first.max(split_vertices.len().saturating_sub(16))..split_vertices.len();
    let index = recent.find(|&index| split_vertices[index] == new).unwrap_or_else(|| {
        split_vertices.push(new);
        split_vertices.len() - 1
    });
    index as u32
}

/// Normalizes `vector`, in `f64` if its squared length would underflow, as that of a sliver does.
#[inline]
pub fn normalize(vector: Vec3) -> Vec3 {
    let square = vector.length_squared();
    if square.is_normal() {
        vector / square.sqrt()
    } else {
        vector.as_dvec3().normalize_or_zero().as_vec3()
    }
}
