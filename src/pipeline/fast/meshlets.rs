//! Meshlets: a mesh cut into patches of neighbouring triangles, each with its own copy of at most
//! 64 vertices and with indices of one byte. meshoptimizer's `src/clusterizer.cpp` builds the same
//! structure. Here triangles are simply taken in the Morton order of their centroids.
//!
//! A meshlet that cannot be seen is culled whole. Within the others, a table of one byte a vertex
//! fits in a few SIMD registers, so 32 triangles at once look up their corners by byte shuffles.
//! Meshlets depend on the mesh alone, so they are built once. A posed mesh keeps the meshlets of
//! its bind mesh, and only their positions and boxes are refitted.

use std::ops::Range;
use std::sync::OnceLock;

use glam::{DVec3, Vec3, Vec3A};

use super::morton::in_morton_order;
use crate::parallel::{self, CHUNK};
use crate::pipeline::simd::{Aligned, BitSet, LANES};
use crate::scene::{Bounds, Mesh};

pub const MAX_VERTICES: usize = 64;
pub const MAX_TRIANGLES: usize = 128;
/// The curve is divided into at most this many stretches, which threads cut into meshlets.
const MAX_STRETCHES: usize = 8;
/// A multiple of [`LANES`], so that no two threads share a group of boxes.
const MESHLETS_PER_TASK: usize = 2048;

/// The x, y and z of eight points.
pub type Points = Aligned<[[f32; LANES]; 3]>;
const NO_POINTS: Points = Aligned([[0.0; LANES]; 3]);

/// The number of triangles in an [`IndexBlock`].
pub const BLOCK: usize = 32;

/// For each corner of 32 triangles, its index among the meshlet's vertices.
pub type IndexBlock = Aligned<[[u8; BLOCK]; 3]>;

/// A normal's x, y and z, then the plane's offset, for eight triangles.
pub type Planes = Aligned<[[f32; LANES]; 4]>;

#[derive(Clone, Debug)]
pub struct Meshlet {
    /// A range of [`Meshlets::vertices`], which holds groups of eight.
    pub vertices: Range<usize>,
    pub first_block: usize,
    /// Its triangles. A *slot* is a triangle's index when all are listed meshlet by meshlet.
    pub slots: Range<usize>,
}

/// The bounding boxes of eight meshlets.
#[derive(Clone, Debug)]
pub struct Boxes {
    pub centres: Points,
    pub half_sizes: Points,
}

#[derive(Debug, Default)]
pub struct Meshlets {
    pub list: Vec<Meshlet>,
    pub boxes: Vec<Boxes>,
    /// A meshlet's last group is filled up with copies of a vertex.
    pub vertices: Vec<Points>,
    /// For each group of vertices, a bit for those that no earlier meshlet holds. It lets a shared
    /// vertex be counted once.
    pub first_uses: Vec<BitSet>,
    /// The number of distinct vertices that the triangles use.
    pub vertex_count: usize,
    blocks: Vec<IndexBlock>,
    /// For each slot, the triangle's index in the mesh.
    pub numbers: Vec<u32>,
    /// For a mesh that can change shape, the index in the mesh of each of `vertices`.
    sources: Vec<[u32; LANES]>,
    planes: OnceLock<Vec<Planes>>,
    points: OnceLock<Vec<Points>>,
}

impl Meshlets {
    pub fn of(mesh: &Mesh) -> &Self {
        mesh.layout(|mesh| match &mesh.bind_mesh {
            Some(bind_mesh) => Self::of(bind_mesh).refitted(mesh),
            None => Self::new(mesh),
        })
    }

    /// Each block of a meshlet, with its first slot and a bit for each triangle that it holds.
    #[inline]
    pub fn blocks(&self, meshlet: &Meshlet) -> impl Iterator<Item = (&IndexBlock, usize, BitSet)> {
        let blocks =
            self.blocks[meshlet.first_block..].iter().zip(meshlet.slots.clone().step_by(BLOCK));
        blocks.map(|(block, slot)| (block, slot, BitSet::leading(meshlet.slots.end - slot)))
    }

    /// The triangles' planes, by slot.
    pub fn planes(&self, mesh: &Mesh) -> &[Planes] {
        let of_group = |numbers: &[u32]| {
            let mut planes = [[0.0; LANES]; 4];
            for (lane, &number) in numbers.iter().enumerate() {
                let [a, b, c] = mesh.corners(number as usize).map(DVec3::from);
                let normal = (b - a).cross(c - a).normalize_or_zero();
                let plane = normal.extend(-normal.dot(a)).as_vec4().to_array();
                planes.iter_mut().zip(plane).for_each(|(field, value)| field[lane] = value);
            }
            Aligned(planes)
        };
        self.planes.get_or_init(|| self.numbers.chunks(LANES).map(of_group).collect())
    }

    /// The positions of the mesh's own points, which belong to no meshlet. Reading them here takes a
    /// third of the memory traffic. The last group is filled up with copies of its first point.
    pub fn points(&self, mesh: &Mesh) -> &[Points] {
        let of_group = |group: usize| {
            let indices = &mesh.points[group * LANES..];
            let mut points = NO_POINTS;
            for lane in 0..LANES {
                let index = *indices.get(lane).unwrap_or(&indices[0]);
                set(&mut points, lane, mesh.vertices[index as usize].position);
            }
            points
        };
        self.points.get_or_init(|| parallel::collect(mesh.points.len().div_ceil(LANES), of_group))
    }

    fn new(mesh: &Mesh) -> Self {
        let mut meshlets = Self { numbers: in_morton_order(mesh), ..Self::default() };
        let length = mesh.triangles.len().div_ceil(MAX_STRETCHES).max(CHUNK);
        let cut = |numbers| MeshletBuilder::cut(numbers, mesh);
        let stretches = parallel::map(meshlets.numbers.chunks(length), cut);
        meshlets.sources.reserve_exact(stretches.iter().map(|one| one.sources.len()).sum());
        meshlets.blocks.reserve_exact(stretches.iter().map(|one| one.blocks.len()).sum());
        stretches.into_iter().for_each(|stretch| meshlets.append(stretch));
        meshlets.find_first_uses(mesh);
        (meshlets.vertices, meshlets.boxes) = meshlets.positions_and_boxes(mesh);
        if mesh.deformation.is_none() {
            meshlets.sources = Vec::new();
        }
        meshlets
    }

    /// The same meshlets, around the vertices of a pose of their mesh.
    fn refitted(&self, posed: &Mesh) -> Self {
        let (vertices, boxes) = self.positions_and_boxes(posed);
        Self {
            list: self.list.clone(),
            boxes,
            vertices,
            first_uses: self.first_uses.clone(),
            vertex_count: self.vertex_count,
            blocks: self.blocks.clone(),
            numbers: self.numbers.clone(),
            ..Self::default()
        }
    }

    /// Adds the meshlets of the next stretch of the curve.
    fn append(&mut self, stretch: Self) {
        let first_slot = self.list.last().map_or(0, |last| last.slots.end);
        let moved = |range: Range<usize>, by: usize| range.start + by..range.end + by;
        self.list.extend(stretch.list.into_iter().map(|meshlet| Meshlet {
            vertices: moved(meshlet.vertices, self.sources.len()),
            first_block: meshlet.first_block + self.blocks.len(),
            slots: moved(meshlet.slots, first_slot),
        }));
        self.sources.extend(stretch.sources);
        self.blocks.extend(stretch.blocks);
    }

    fn find_first_uses(&mut self, mesh: &Mesh) {
        let mut is_unseen = vec![true; mesh.vertices.len()];
        let of_group = |group: &[u32; LANES]| {
            let mut bits = 0;
            for (lane, &index) in group.iter().enumerate() {
                bits |= u32::from(std::mem::take(&mut is_unseen[index as usize])) << lane;
            }
            BitSet(bits)
        };
        self.first_uses = self.sources.iter().map(of_group).collect();
        self.vertex_count = is_unseen.iter().filter(|&&is_unseen| !is_unseen).count();
    }

    /// Looks up the position of every vertex of every meshlet in `mesh`.
    fn positions_and_boxes(&self, mesh: &Mesh) -> (Vec<Points>, Vec<Boxes>) {
        let mut vertices = vec![NO_POINTS; self.sources.len()];
        let mut rest = &mut vertices[..];
        let tasks = self.list.chunks(MESHLETS_PER_TASK).map(|meshlets| {
            let groups = meshlets.iter().map(|meshlet| meshlet.vertices.len()).sum::<usize>();
            (meshlets, rest.split_off_mut(..groups).unwrap_or_default())
        });
        let boxes = parallel::map(tasks, |(meshlets, mut rest)| {
            let empty = Boxes { centres: NO_POINTS, half_sizes: NO_POINTS };
            let mut boxes = vec![empty; meshlets.len().div_ceil(LANES)];
            for (number, meshlet) in meshlets.iter().enumerate() {
                let groups = rest.split_off_mut(..meshlet.vertices.len()).unwrap_or_default();
                let bounds = gather(&self.sources[meshlet.vertices.clone()], mesh, groups);
                let Boxes { centres, half_sizes } = &mut boxes[number / LANES];
                set(centres, number % LANES, bounds.centre());
                set(half_sizes, number % LANES, bounds.size() * 0.5);
            }
            boxes
        });
        (vertices, boxes.concat())
    }
}

/// Copies the positions of one meshlet's vertices to `groups`, and returns the box around them.
fn gather(sources: &[[u32; LANES]], mesh: &Mesh, groups: &mut [Points]) -> Bounds {
    let mut min = Vec3A::INFINITY;
    let mut max = Vec3A::NEG_INFINITY;
    for (indices, group) in sources.iter().zip(groups) {
        for (lane, &index) in indices.iter().enumerate() {
            let position = mesh.vertices[index as usize].position;
            set(group, lane, position);
            min = min.min(position.into());
            max = max.max(position.into());
        }
    }
    Bounds { min: min.into(), max: max.into() }
}

/// The indices, within its meshlet, of one triangle's corners.
#[inline]
pub fn corners(Aligned([a, b, c]): &IndexBlock, triangle: usize) -> [usize; 3] {
    let local_index = |corner: &[u8; BLOCK]| usize::from(corner[triangle % BLOCK]) % MAX_VERTICES;
    [local_index(a), local_index(b), local_index(c)]
}

#[inline]
fn set(Aligned([x, y, z]): &mut Points, lane: usize, point: Vec3) {
    x[lane] = point.x;
    y[lane] = point.y;
    z[lane] = point.z;
}

/// Marks a vertex that the meshlet being filled does not hold.
const ABSENT: u8 = 0;

/// Fills one meshlet after another.
struct MeshletBuilder {
    /// The finished meshlets, with only their list, sources and blocks.
    done: Meshlets,
    /// For each of the mesh's vertices, one more than its index in `vertices`, or [`ABSENT`].
    local_numbers: Vec<u8>,
    /// Each vertex's index in the mesh. There is room for one more, which is written and not kept.
    vertices: [u32; MAX_VERTICES + 1],
    vertex_count: usize,
    blocks: [IndexBlock; MAX_TRIANGLES / BLOCK],
    triangle_count: usize,
}

impl MeshletBuilder {
    const NO_BLOCKS: [IndexBlock; MAX_TRIANGLES / BLOCK] =
        [Aligned([[0; BLOCK]; 3]); MAX_TRIANGLES / BLOCK];

    /// Cuts the triangles with these indices into meshlets.
    fn cut(numbers: &[u32], mesh: &Mesh) -> Meshlets {
        let mut builder = Self {
            done: Meshlets::default(),
            local_numbers: vec![ABSENT; mesh.vertices.len()],
            vertices: [0; MAX_VERTICES + 1],
            vertex_count: 0,
            blocks: Self::NO_BLOCKS,
            triangle_count: 0,
        };
        // Fetching many triangles before any is used lets their cache misses overlap.
        let mut fetched = Vec::new();
        for numbers in numbers.chunks(1024) {
            fetched.clear();
            fetched.extend(numbers.iter().map(|&number| mesh.triangles[number as usize]));
            for &corners in &fetched {
                if !builder.has_room_for(corners) {
                    builder.finish_meshlet();
                }
                builder.add(corners);
            }
        }
        builder.finish_meshlet();
        builder.done
    }

    #[inline(always)]
    fn has_room_for(&self, corners: [u32; 3]) -> bool {
        let missing = corners.iter().filter(|&&index| self.local_numbers[index as usize] == ABSENT);
        self.triangle_count < MAX_TRIANGLES
            && (self.vertex_count + 3 <= MAX_VERTICES
                || self.vertex_count + missing.count() <= MAX_VERTICES)
    }

    /// Whether a vertex is new cannot be predicted, so nothing here branches on it.
    #[inline(always)]
    fn add(&mut self, corners: [u32; 3]) {
        let Aligned(block) = &mut self.blocks[self.triangle_count / BLOCK];
        let mut count = self.vertex_count;
        for (local_indices, index) in block.iter_mut().zip(corners) {
            let number = &mut self.local_numbers[index as usize];
            let is_new = *number == ABSENT;
            self.vertices[count] = index;
            count += usize::from(is_new);
            *number = std::hint::select_unpredictable(is_new, count as u8, *number);
            local_indices[self.triangle_count % BLOCK] = *number - 1;
        }
        self.vertex_count = count;
        self.triangle_count += 1;
    }

    fn finish_meshlet(&mut self) {
        let Meshlets { list, sources, blocks, .. } = &mut self.done;
        let vertices = &self.vertices[..self.vertex_count];
        let first_slot = list.last().map_or(0, |last| last.slots.end);
        list.push(Meshlet {
            vertices: sources.len()..sources.len() + vertices.len().div_ceil(LANES),
            first_block: blocks.len(),
            slots: first_slot..first_slot + self.triangle_count,
        });
        let filled =
            |group: &[u32]| std::array::from_fn(|lane| *group.get(lane).unwrap_or(&group[0]));
        sources.extend(vertices.chunks(LANES).map(filled));
        blocks.extend_from_slice(&self.blocks[..self.triangle_count.div_ceil(BLOCK)]);
        vertices.iter().for_each(|&index| self.local_numbers[index as usize] = ABSENT);
        self.blocks = Self::NO_BLOCKS;
        self.vertex_count = 0;
        self.triangle_count = 0;
    }
}
