//! Runs the shader on the pixels of one instance, sixteen at a time.

use glam::Vec3;

use super::bin::{Bin, ONE_ROW_DOWN};
use super::edge_setup::{self, EdgeSetup};
use super::fetch::Corners;
use super::phong::PhongBatch;
use super::setup::TriangleSetup;
use super::target::{Pixels, Target};
use crate::pipeline::canvas::phase::DrawPhase;
use crate::pipeline::fast::buffer::VisibilityBuffer;
use crate::pipeline::fast::points::IVec2x8;
use crate::pipeline::light::{Surface, shading};
use crate::pipeline::model::Instance;
use crate::pipeline::raster::Barycentrics;
use crate::pipeline::raster::interpolation::Interpolator;
use crate::pipeline::simd::{F32x8, Vectors, WIDE_LANES, WideKernel, WideLanes, compiled_for};
use crate::scene::settings::Shading;

/// Shades the pixels of a bin.
pub struct ShadeBin<'r, 'a, 'c> {
    pub bin: &'r mut Bin,
    pub target: &'r mut Target<'a, 'c>,
}

/// A primitive in each lane, set up to give the barycentric weights of its pixels.
enum Setup<F: WideLanes> {
    Triangles(Interpolator<Vectors<F>>),
    Edges([EdgeSetup<F::Isa>; 2]),
}

impl WideKernel for ShadeBin<'_, '_, '_> {
    fn run<F: WideLanes>(self) {
        compiled_for!(F, { shade::<F>(self.bin, self.target) });
    }
}

#[inline(always)]
fn shade<F: WideLanes>(bin: &mut Bin, target: &mut Target) {
    let pass = target.pass;
    let instance = &pass.instances[bin.instance];
    let interpolation = pass.settings.interpolation;
    let mut surface = Surface::<Vectors<F>>::blank(pass, instance);
    let mut batch = PhongBatch::new(&surface);
    let is_mipmapped = surface.is_mipmapped();
    let zero = Vectors::from(Vec3::ZERO);
    let mut at = Barycentrics { weights: zero, neighbours: [zero; 2] };
    let mut floats = [[F::from(0.0); 8]; 3];
    let mut groups = bin.groups();
    let mut next = groups.next();
    while let Some(ids) = next.as_ref().map(|group| group.ids) {
        let setup = set_up(&mut surface, instance, ids, &mut floats, target);
        // On a large triangle, group after group has the same ids and needs no new set-up.
        while let Some(group) = next.take_if(|group| group.ids == ids) {
            next = groups.next();
            let tops = F::load_ints(group.tops);
            for down in 0..group.height {
                let x = tops & (ONE_ROW_DOWN - 1);
                let y = (tops >> ONE_ROW_DOWN.ilog2() as i32) + down;
                match &setup {
                    Setup::Triangles(triangles) => {
                        at.weights = triangles.weights([x, y], interpolation);
                        if is_mipmapped {
                            at.neighbours = triangles.neighbours([x, y], interpolation);
                        }
                    }
                    Setup::Edges([first, second]) => {
                        let x = F::int_halves(x);
                        let y = F::int_halves(y);
                        at.weights = Vectors::join([
                            first.weights(pass, IVec2x8 { x: x[0], y: y[0] }),
                            second.weights(pass, IVec2x8 { x: x[1], y: y[1] }),
                        ]);
                        at.neighbours = [at.weights; 2];
                    }
                }
                let pixels = Pixels { x, y, count: group.count };
                if instance.shading == Shading::Phong {
                    batch.add(instance, &surface, pixels, &at, target);
                } else {
                    target.write(instance, &pixels, surface.color(&at, &mut ()));
                }
            }
        }
    }
    batch.shade(instance, &surface, target);
}

/// Fetches and projects the primitives that have these ids, and gives their vertices to `surface`.
/// `floats` is scratch space.
#[inline(always)]
fn set_up<F: WideLanes>(
    surface: &mut Surface<Vectors<F>>,
    instance: &Instance,
    ids: &[i32; WIDE_LANES],
    floats: &mut [[F; 8]; 3],
    target: &Target,
) -> Setup<F> {
    let pass = target.pass;
    let corners = Corners::new(instance, ids);
    if !instance.mesh.colors.is_empty() {
        surface.set_tints(corners.tints(&instance.mesh.colors));
    }
    if !instance.mesh.extras.is_empty() {
        corners.read_floats(bytemuck::cast_slice(&instance.mesh.extras), floats);
        surface.set_extras(floats);
    }
    corners.read_floats(bytemuck::cast_slice(instance.vertices()), floats);
    let positions = shading::positions::<Vectors<F>>(floats);
    let ids = F::load_ints(ids);
    let VisibilityBuffer { pieces, clipped_edges, .. } = target.buffer;
    let (counter_clockwise, setup) = if target.phase == DrawPhase::Faces {
        let triangles = TriangleSetup::new(pass, instance, &positions, ids, pieces);
        (triangles.counter_clockwise, Setup::Triangles(triangles.interpolator))
    } else {
        let ids = F::int_halves(ids);
        let [a, b, c] = [positions[0].halves(), positions[1].halves(), positions[2].halves()];
        let first = EdgeSetup::new(pass, instance, &[a[0], b[0], c[0]], ids[0], clipped_edges);
        let second = EdgeSetup::new(pass, instance, &[a[1], b[1], c[1]], ids[1], clipped_edges);
        let winding = F::join([
            F32x8::splat(1.0).zero_unless(edge_setup::counter_clockwise(pass, instance, ids[0])),
            F32x8::splat(1.0).zero_unless(edge_setup::counter_clockwise(pass, instance, ids[1])),
        ]);
        (winding.gt(0.0), Setup::Edges([first, second]))
    };
    surface.set_vertices(floats, counter_clockwise, &mut ());
    setup
}
