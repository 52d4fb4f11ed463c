//! A mesh laid out for SIMD: patches of neighbouring triangles, each with its own copy of at most 64 vertices.
//!
//! A cluster's transformed vertices fit in four registers a coordinate, where sixteen triangles find their corners
//! without going to memory; and a cluster out of sight is skipped whole. This depends on the mesh alone, so it is
//! built once.

use std::ops::Range;

use glam::Vec3;

use super::simd::{Aligned, Ints, Isa, LANES, Mask};
use crate::scene::{Bounds, Mesh};

pub const MOST_VERTICES: usize = 64;
pub const MOST_TRIANGLES: usize = 128;

/// The x, y and z of sixteen points.
pub type Points = Aligned<[[f32; LANES]; 3]>;
const NO_POINTS: Points = Aligned([[0.0; LANES]; 3]);

/// Fills up a group of triangles: it is negative, and its corners coincide.
const NO_TRIANGLE: i32 = i32::MIN;

/// Ranges of groups.
#[derive(Clone, Debug)]
pub struct Cluster {
    pub vertices: Range<usize>,
    pub triangles: Range<usize>,
}

/// The boxes around sixteen clusters.
#[derive(Clone, Debug)]
pub struct Boxes {
    pub centres: Points,
    pub half_sizes: Points,
}

#[derive(Debug, Default)]
pub struct Clusters {
    pub list: Vec<Cluster>,
    pub boxes: Vec<Boxes>,
    /// A cluster's last group is filled up with copies of a vertex.
    pub vertices: Vec<Points>,
    /// For each group of vertices, those that no earlier cluster holds.
    pub fresh: Vec<Mask>,
    /// A byte for each corner's place in the cluster, then one for the triangle's own place.
    pub triangles: Vec<Aligned<[i32; LANES]>>,
    /// The mesh's number for the triangle in each *slot*, which counts through the lanes of `triangles`.
    pub numbers: Vec<u32>,
}

impl Clusters {
    pub fn of(mesh: &Mesh) -> &Self {
        mesh.layout(Self::new)
    }

    fn new(mesh: &Mesh) -> Self {
        let mut clusters = Self::default();
        let mut open = Open { places: vec![UNSEEN; mesh.vertices.len()], ..Open::default() };
        for number in in_morton_order(mesh) {
            let corners = mesh.triangles[number as usize];
            if !open.has_room_for(corners) {
                clusters.close(&mut open, mesh);
            }
            open.add(number, corners);
        }
        if !open.triangles.is_empty() {
            clusters.close(&mut open, mesh);
        }
        clusters
    }

    fn close(&mut self, open: &mut Open, mesh: &Mesh) {
        let position = |&(index, _): &(u32, bool)| mesh.vertices[index as usize].position;
        let starts = (self.vertices.len(), self.triangles.len());
        self.add_box(Bounds::around(open.vertices.iter().map(position)));
        for group in open.vertices.chunks(LANES) {
            let mut points = NO_POINTS;
            (0..LANES)
                .for_each(|lane| set(&mut points, lane, position(group.get(lane).unwrap_or(&group[0]))));
            self.vertices.push(points);
            self.fresh.push(Mask(group.iter().rfold(0, |bits, &(_, fresh)| bits << 1 | u16::from(fresh))));
        }
        for group in open.triangles.chunks(LANES) {
            let lanes = std::array::from_fn(|lane| group.get(lane).copied().unwrap_or((NO_TRIANGLE, 0)));
            self.triangles.push(Aligned(lanes.map(|(packed, _)| packed)));
            self.numbers.extend(lanes.map(|(_, number)| number));
        }
        let (vertices, triangles) = (starts.0..self.vertices.len(), starts.1..self.triangles.len());
        self.list.push(Cluster { vertices, triangles });
        open.clear();
    }

    fn add_box(&mut self, bounds: Bounds) {
        let (group, lane) = (self.list.len() / LANES, self.list.len() % LANES);
        self.boxes.resize(group + 1, Boxes { centres: NO_POINTS, half_sizes: NO_POINTS });
        set(&mut self.boxes[group].centres, lane, bounds.centre());
        set(&mut self.boxes[group].half_sizes, lane, bounds.size() * 0.5);
    }
}

/// The places of sixteen packed triangles' corners, for [`Ints::look_up`].
#[inline(always)]
pub fn corners<S: Isa>(packed: Ints<S>) -> [Ints<S>; 3] {
    [packed, packed >> 8, packed >> 16]
}

#[inline(always)]
pub fn slots<S: Isa>(packed: Ints<S>, cluster: &Cluster) -> Ints<S> {
    (packed >> 24) + (cluster.triangles.start * LANES) as i32
}

#[inline(always)]
pub fn are_triangles<S: Isa>(packed: Ints<S>) -> Mask {
    packed.above(-1)
}

fn set(points: &mut Points, lane: usize, point: Vec3) {
    points.0.iter_mut().zip(point.to_array()).for_each(|(axis, value)| axis[lane] = value);
}

const UNSEEN: u8 = u8::MAX;
const IN_EARLIER_CLUSTER: u8 = u8::MAX - 1;

/// The cluster that is being filled.
#[derive(Default)]
struct Open {
    /// For each of the mesh's vertices, its place in `vertices`, or one of the two marks above.
    places: Vec<u8>,
    /// Each with whether it is fresh.
    vertices: Vec<(u32, bool)>,
    /// Packed, and by number.
    triangles: Vec<(i32, u32)>,
}

impl Open {
    fn has_room_for(&self, corners: [u32; 3]) -> bool {
        let missing = corners.iter().filter(|&&index| self.places[index as usize] >= IN_EARLIER_CLUSTER);
        self.triangles.len() < MOST_TRIANGLES && self.vertices.len() + missing.count() <= MOST_VERTICES
    }

    fn add(&mut self, number: u32, corners: [u32; 3]) {
        let [a, b, c] = corners.map(|index| {
            let place = &mut self.places[index as usize];
            if *place >= IN_EARLIER_CLUSTER {
                self.vertices.push((index, *place == UNSEEN));
                *place = self.vertices.len() as u8 - 1;
            }
            *place
        });
        self.triangles.push((i32::from_le_bytes([a, b, c, self.triangles.len() as u8]), number));
    }

    fn clear(&mut self) {
        self.vertices.drain(..).for_each(|(index, _)| self.places[index as usize] = IN_EARLIER_CLUSTER);
        self.triangles.clear();
    }
}

/// The triangles' numbers along a curve that visits each part of space before it moves on.
fn in_morton_order(mesh: &Mesh) -> impl Iterator<Item = u32> {
    let bounds = mesh.bounds();
    let scale = 1023.0 / bounds.size().max_element();
    let keyed = |number: usize| {
        let centroid = mesh.corners(number).into_iter().sum::<Vec3>() / 3.0;
        let [x, y, z] = ((centroid - bounds.min) * scale).as_uvec3().to_array().map(every_third_bit);
        u64::from(x | y << 1 | z << 2) << 32 | number as u64
    };
    let mut keys: Vec<u64> = (0..mesh.triangles.len()).map(keyed).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u32)
}

/// The low ten bits, with two zeros after each.
fn every_third_bit(value: u32) -> u32 {
    let steps = [(16, 0x0300_00FF), (8, 0x0300_F00F), (4, 0x030C_30C3), (2, 0x0924_9249)];
    steps.into_iter().fold(value & 1023, |bits, (shift, mask)| (bits | bits << shift) & mask)
}
