//! Counts vertices by outcode and triangles by clip result, for the outcodes panel. Drawing cannot
//! supply these counts, because it skips whole meshlets. Here too a mesh or meshlet that crosses no
//! plane is counted at once.
//!
//! Facing is decided in single precision here, so a face that is edge-on to within rounding may be
//! counted either way.

use std::ops::Range;

use super::frustum_planes::{FrustumPlanes, error_bounds};
use super::meshlets::{self, BLOCK, MAX_VERTICES, Meshlet, Meshlets, Points};
use super::plane_cull;
use super::points::ClipVertexX8;
use crate::pipeline::clip::Outcode;
use crate::pipeline::clip::cull::backface;
use crate::pipeline::model::Instance;
use crate::pipeline::simd::{BitSet, Isa, Kernel, LANES, Vec3x8, compiled_for};
use crate::pipeline::{ClipStats, Pass};
use crate::scene::settings::Cull;

pub struct ClipStatsKernel<'a> {
    pub pass: &'a Pass<'a>,
    pub kept: &'a [usize],
}

impl Kernel for ClipStatsKernel<'_> {
    type Output = ClipStats;

    fn run<S: Isa>(self) -> ClipStats {
        let mut is_kept = vec![false; self.pass.instances.len()];
        self.kept.iter().for_each(|&index| is_kept[index] = true);
        let mut counts =
            Counts { by_outcode: [0; 64], clip_stats: ClipStats::default(), culled: Vec::new() };
        for (instance, kept) in self.pass.instances.iter().zip(is_kept) {
            if instance.mesh.triangles.is_empty() {
                compiled_for!(S, { counts.add_loose_vertices::<S>(instance) });
            } else {
                compiled_for!(S, { counts.add_instance::<S>(self.pass, instance, kept) });
            }
        }
        counts.finish()
    }
}

struct Counts {
    by_outcode: [u64; 64],
    clip_stats: ClipStats,
    /// A bit for each slot of the current instance, set if the back-face test culls it. It is empty
    /// when culling is off.
    culled: Vec<u8>,
}

impl Counts {
    /// Counts the vertices of a mesh that has no triangles, and thus no meshlets.
    #[inline(always)]
    fn add_loose_vertices<S: Isa>(&mut self, instance: &Instance) {
        let count = instance.mesh.vertices.len();
        if let Some(code) = common_outcode(instance) {
            self.by_outcode[usize::from(code)] += count as u64;
            return;
        }
        for vertices in instance.mesh.vertices.chunks(LANES) {
            let points = ClipVertexX8::<S>::of_vertices(&instance.clip_from_mesh, vertices);
            for &code in &points.outcodes().low_bytes()[..vertices.len()] {
                self.by_outcode[usize::from(code)] += 1;
            }
        }
    }

    #[inline(always)]
    fn add_instance<S: Isa>(&mut self, pass: &Pass, instance: &Instance, kept: bool) {
        let meshlets = Meshlets::of(&instance.mesh);
        self.culled.clear();
        let cull = instance.cull(pass.settings.cull);
        if kept && cull != Cull::None {
            self.find_culled::<S>(instance, cull, meshlets);
        }
        if let Some(code) = common_outcode(instance) {
            return self.add_uniform(code, meshlets.vertex_count, 0..meshlets.numbers.len(), kept);
        }
        let viewport = &pass.view.viewport;
        let rows = 0..viewport.size.y as i32;
        let frustum = FrustumPlanes::new(instance, viewport, rows, error_bounds(instance));
        for (group, list) in meshlets.list.chunks(LANES).enumerate() {
            let straddling = frustum.classify::<S>(meshlets, group).straddling;
            let of_centres = outcodes::<S>(instance, &meshlets.boxes[group].centres);
            for (lane, meshlet) in list.iter().enumerate() {
                if straddling.has(lane) {
                    self.add_straddling::<S>(instance, meshlets, meshlet, kept);
                } else {
                    let first_uses = meshlets.first_uses[meshlet.vertices.clone()]
                        .iter()
                        .map(|first_uses| first_uses.count());
                    self.add_uniform(
                        of_centres[lane],
                        first_uses.sum(),
                        meshlet.slots.clone(),
                        kept,
                    );
                }
            }
        }
    }

    #[inline(always)]
    fn find_culled<S: Isa>(&mut self, instance: &Instance, cull: Cull, meshlets: &Meshlets) {
        let drops = |counter_clockwise| {
            u8::MAX * u8::from(backface::drops(instance, cull, counter_clockwise))
        };
        let eye = instance.eye_in_mesh.as_vec4();
        let if_facing = drops(true);
        let if_away = drops(false);
        let planes = meshlets.planes(&instance.mesh);
        self.culled.resize(planes.len() + size_of::<u64>(), 0);
        for (out, planes) in self.culled.iter_mut().zip(planes) {
            let facing = plane_cull::distances::<S>(planes, eye).gt(0.0).bits().0 as u8;
            *out = facing & if_facing | !facing & if_away;
        }
    }

    /// Counts the culled triangles of a block, and returns the others.
    #[inline]
    fn after_culling(&mut self, first_slot: usize, all: BitSet) -> BitSet {
        let bytes = self.culled.get(first_slot / LANES..).and_then(<[u8]>::first_chunk);
        let culled =
            bytes.map_or(0, |&bytes| u64::from_le_bytes(bytes) >> (first_slot % LANES)) as u32;
        self.clip_stats.culled += BitSet(all.0 & culled).count() as u64;
        BitSet(all.0 & !culled)
    }

    /// Counts a meshlet, or a whole mesh, whose vertices all have the same outcode.
    #[inline(always)]
    fn add_uniform(&mut self, code: u8, vertices: usize, slots: Range<usize>, kept: bool) {
        self.by_outcode[usize::from(code)] += vertices as u64;
        if kept {
            let left =
                |slot| self.after_culling(slot, BitSet::leading(slots.end - slot)).count() as u64;
            let left: u64 = slots.clone().step_by(BLOCK).map(left).sum();
            *self.clip_result([code; 3]) += left;
        }
    }

    /// Counts a meshlet that may cross a plane, vertex by vertex and triangle by triangle.
    #[inline(always)]
    fn add_straddling<S: Isa>(
        &mut self,
        instance: &Instance,
        meshlets: &Meshlets,
        meshlet: &Meshlet,
        kept: bool,
    ) {
        let mut codes = [0; MAX_VERTICES];
        for (out, group) in codes.as_chunks_mut().0.iter_mut().zip(meshlet.vertices.clone()) {
            *out = outcodes::<S>(instance, &meshlets.vertices[group]);
            meshlets.first_uses[group]
                .into_iter()
                .for_each(|lane| self.by_outcode[usize::from(out[lane])] += 1);
        }
        for (block, first_slot, all) in meshlets.blocks(meshlet).filter(|_| kept) {
            for triangle in self.after_culling(first_slot, all) {
                *self
                    .clip_result(meshlets::corners(block, triangle).map(|vertex| codes[vertex])) +=
                    1;
            }
        }
    }

    /// The counter for a triangle whose corners have these outcodes.
    #[inline]
    fn clip_result(&mut self, [a, b, c]: [u8; 3]) -> &mut u64 {
        match (a & b & c, a | b | c) {
            (_, 0) => &mut self.clip_stats.accepted,
            (0, _) => &mut self.clip_stats.cut,
            _ => &mut self.clip_stats.rejected,
        }
    }

    fn finish(mut self) -> ClipStats {
        for (code, count) in (0..).map(Outcode).zip(self.by_outcode) {
            self.clip_stats.regions[code.region()] += count;
            self.clip_stats.near += count * u64::from(code.has(Outcode::NEAR));
            self.clip_stats.far += count * u64::from(code.has(Outcode::FAR));
        }
        self.clip_stats
    }
}

/// The outcode of an instance whose bounding box lies within one region.
fn common_outcode(instance: &Instance) -> Option<u8> {
    let corners = instance.mesh.bounds().corners();
    let codes = corners.map(|corner| Outcode::of_clip(instance.to_clip(corner)).0);
    codes.iter().all(|&code| code == codes[0]).then_some(codes[0])
}

#[inline(always)]
fn outcodes<S: Isa>(instance: &Instance, points: &Points) -> [u8; LANES] {
    ClipVertexX8::new(&instance.clip_from_mesh, Vec3x8::<S>::load(&points.0)).outcodes().low_bytes()
}
