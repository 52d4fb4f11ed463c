//! Counts vertices by outcode and triangles by fate, for a panel to show beside a frame that never looked at most of
//! them one by one.
//!
//! Facing is judged in single precision here, so a face that is edge-on to within rounding may be counted either way.

use super::clusters::{self, Cluster, Clusters, MOST_VERTICES};
use super::points::InClip;
use super::sight::Sight;
use super::simd::{Aligned, Floats, Ints, Isa, Kernel, LANES, Mask, Table, Vectors, compiled_for};
use crate::pipeline::clip::Outcode;
use crate::pipeline::clip::cull::backface;
use crate::pipeline::model::Instance;
use crate::pipeline::{Census, Pass};
use crate::scene::settings::Cull;

const EMPTY: Table = Aligned([0; MOST_VERTICES]);

pub struct Count<'a> {
    pub pass: &'a Pass<'a>,
    pub kept: &'a [usize],
}

impl Kernel for Count<'_> {
    type Output = Census;

    fn run<S: Isa>(self) -> Census {
        let mut is_kept = vec![false; self.pass.instances.len()];
        self.kept.iter().for_each(|&index| is_kept[index] = true);
        let mut counts = Counts { by_outcode: [0; 64], census: Census::default() };
        for (instance, kept) in self.pass.instances.iter().zip(is_kept) {
            if instance.mesh.triangles.is_empty() {
                let outcode = |position| Outcode::of_clip(instance.to_clip(position)).0 as usize;
                instance.vertices.iter().for_each(|vertex| counts.by_outcode[outcode(vertex.position)] += 1);
            } else {
                compiled_for!(S, { counts.add_instance::<S>(self.pass, instance, kept) });
            }
        }
        counts.finish()
    }
}

struct Counts {
    by_outcode: [u64; 64],
    census: Census,
}

/// The outcodes of a cluster's vertices.
enum Codes<'a> {
    Alike(i32),
    Mixed(&'a Table),
}

impl Counts {
    #[inline(always)]
    fn add_instance<S: Isa>(&mut self, pass: &Pass, instance: &Instance, kept: bool) {
        let (clusters, viewport) = (Clusters::of(instance.mesh), &pass.view.viewport);
        let sight = Sight::new(instance, viewport, 0..viewport.size.y as i32);
        let mut table = EMPTY;
        for (group, list) in clusters.list.chunks(LANES).enumerate() {
            let straddling = sight.judge::<S>(clusters, group).straddling;
            let centres = Vectors::<S>::load(&clusters.boxes[group].centres.0);
            let of_centres = InClip::new(&instance.clip_from_mesh, centres).outcodes().to_array();
            for (lane, cluster) in list.iter().enumerate() {
                let codes = if straddling.0 >> lane & 1 != 0 {
                    self.add_mixed::<S>(instance, clusters, cluster, &mut table)
                } else {
                    let fresh = clusters.fresh[cluster.vertices.clone()].iter().map(|mask| mask.count());
                    self.by_outcode[of_centres[lane] as usize] += fresh.sum::<usize>() as u64;
                    Codes::Alike(of_centres[lane])
                };
                if kept {
                    self.add_triangles::<S>(instance, pass.settings.cull, clusters, cluster, &codes);
                }
            }
        }
    }

    #[inline(always)]
    fn add_mixed<'t, S: Isa>(
        &mut self,
        instance: &Instance,
        clusters: &Clusters,
        cluster: &Cluster,
        table: &'t mut Table,
    ) -> Codes<'t> {
        for (out, group) in table.0.chunks_mut(LANES).zip(cluster.vertices.clone()) {
            let positions = Vectors::<S>::load(&clusters.vertices[group].0);
            InClip::new(&instance.clip_from_mesh, positions).outcodes().store(out);
            clusters.fresh[group].into_iter().for_each(|lane| self.by_outcode[out[lane] as usize] += 1);
        }
        Codes::Mixed(table)
    }

    #[inline(always)]
    fn add_triangles<S: Isa>(
        &mut self,
        instance: &Instance,
        cull: Cull,
        clusters: &Clusters,
        cluster: &Cluster,
        codes: &Codes,
    ) {
        let drops = |counter_clockwise| Mask::all_if(backface::drops(instance, cull, counter_clockwise));
        let positions = if cull == Cull::None { None } else { Some(positions(clusters, cluster)) };
        for group in &clusters.triangles[cluster.triangles.clone()] {
            let packed = Ints::<S>::load(&group.0);
            let ([a, b, c], present) = (clusters::corners(packed), clusters::are_triangles(packed));
            let mut culled = Mask::NONE;
            if let Some(positions) = &positions {
                let facing = faces_eye(instance, positions, [a, b, c]);
                culled = present & (facing & drops(true) | !facing & drops(false));
            }
            let (a, b, c) = match *codes {
                Codes::Alike(code) => (Ints::splat(code), Ints::splat(code), Ints::splat(code)),
                Codes::Mixed(table) => (a.look_up(table), b.look_up(table), c.look_up(table)),
            };
            let (left, beyond, touching) = (present & !culled, (a & b & c).above(0), (a | b | c).above(0));
            self.census.culled += culled.count() as u64;
            self.census.rejected += (left & beyond).count() as u64;
            self.census.cut += (left & touching & !beyond).count() as u64;
            self.census.accepted += (left & !touching).count() as u64;
        }
    }

    fn finish(mut self) -> Census {
        for (code, count) in (0..).map(Outcode).zip(self.by_outcode) {
            self.census.regions[code.region()] += count;
            self.census.near += count * u64::from(code.has(Outcode::NEAR));
            self.census.far += count * u64::from(code.has(Outcode::FAR));
        }
        self.census
    }
}

/// A table for each axis.
#[inline(always)]
fn positions(clusters: &Clusters, cluster: &Cluster) -> [Table; 3] {
    let mut tables = [EMPTY; 3];
    for (group, points) in clusters.vertices[cluster.vertices.clone()].iter().enumerate() {
        for (table, axis) in tables.iter_mut().zip(&points.0) {
            table.0[group * LANES..][..LANES].copy_from_slice(bytemuck::cast_slice(axis));
        }
    }
    tables
}

#[inline(always)]
fn faces_eye<S: Isa>(instance: &Instance, positions: &[Table; 3], [a, b, c]: [Ints<S>; 3]) -> Mask {
    let (a, b, c) = (looked_up(a, positions), looked_up(b, positions), looked_up(c, positions));
    let eye = instance.eye_in_mesh.as_vec4();
    (b - a).cross(c - a).dot(Vectors::splat(eye.truncate()) - a * Floats::splat(eye.w)).above(0.0)
}

#[inline(always)]
fn looked_up<S: Isa>(places: Ints<S>, [x, y, z]: &[Table; 3]) -> Vectors<S> {
    let (x, y, z) = (places.look_up(x), places.look_up(y), places.look_up(z));
    Vectors::new(Floats::from_bits(x), Floats::from_bits(y), Floats::from_bits(z))
}
