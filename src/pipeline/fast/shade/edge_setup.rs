//! Rebuilds eight edges or corners from their ids, to find where on its triangle a pixel lies.

use glam::Vec3;

use crate::pipeline::Pass;
use crate::pipeline::canvas::point_clouds;
use crate::pipeline::clip::cull::backface;
use crate::pipeline::fast::buffer::Id;
use crate::pipeline::fast::edges;
use crate::pipeline::fast::points::{ClipVertexX8, IVec2x8};
use crate::pipeline::model::Instance;
use crate::pipeline::raster::interpolation::along_line;
use crate::pipeline::screen::ScreenVertex;
use crate::pipeline::simd::{F32x8, I32x8, IntLanes, Isa, Mask, Vec3Lanes, Vec3x8};
use crate::scene::settings::Draw;

/// The two ends of an edge in each lane.
pub struct EdgeSetup<S: Isa> {
    pixels: [IVec2x8<S>; 2],
    inverse_ws: [F32x8<S>; 2],
    weights: [Vec3x8<S>; 2],
}

impl<S: Isa> EdgeSetup<S> {
    /// Projects the ends again. A lane whose id names a clipped edge takes them from `clipped`,
    /// which is sorted by id.
    #[inline(always)]
    pub fn new(
        pass: &Pass,
        instance: &Instance,
        positions: &[Vec3x8<S>; 3],
        ids: I32x8<S>,
        clipped: &[(Id, [ScreenVertex; 2])],
    ) -> Self {
        let viewport = &pass.view.viewport;
        let corner = ids & Id::CORNER_BITS;
        let starts_at = [corner.equals(0), corner.equals(2), corner.equals(4)];
        let ends_at = [starts_at[2], starts_at[0], starts_at[1]];
        let mut setup = Self {
            pixels: [IVec2x8::splat(glam::IVec2::ZERO); 2],
            inverse_ws: [F32x8::splat(0.0); 2],
            weights: [Vec3::X.into(); 2],
        };
        for (end, [_, is_b, is_c]) in [starts_at, ends_at].into_iter().enumerate() {
            let position = positions[0].choose(is_b, positions[1]).choose(is_c, positions[2]);
            let vertex = ClipVertexX8::new(&instance.clip_from_mesh, position).snapped(viewport);
            setup.pixels[end] = vertex.position.pixels(viewport);
            setup.inverse_ws[end] = vertex.inverse_w;
            setup.weights[end] =
                setup.weights[end].choose(is_b, Vec3::Y.into()).choose(is_c, Vec3::Z.into());
        }
        for (id, lanes) in ids.distinct(ids.has(Id::CLIPPED_EDGE)) {
            let (_, ends) = &clipped[clipped.partition_point(|&(other, _)| other < Id(id))];
            for (end, &vertex) in ends.iter().enumerate() {
                let pixel = IVec2x8::splat(point_clouds::pixel_of(pass, vertex));
                setup.pixels[end] = setup.pixels[end].select(lanes, pixel);
                setup.inverse_ws[end] = setup.inverse_ws[end].select(lanes, vertex.inverse_w);
                setup.weights[end] = setup.weights[end].choose(lanes, vertex.weights.into());
            }
        }
        setup
    }

    /// The barycentric weights of a pixel on each edge.
    #[inline(always)]
    pub fn weights(&self, pass: &Pass, pixels: IVec2x8<S>) -> Vec3x8<S> {
        if pass.settings.draw == Draw::Points {
            self.weights[0]
        } else {
            let steps = (pixels - self.pixels[0]).abs();
            let run = (self.pixels[1] - self.pixels[0]).abs();
            let share = edges::share(steps.x.max(steps.y), run.x.max(run.y));
            along_line(self.weights, self.inverse_ws, share, pass.settings.interpolation)
        }
    }
}

/// The winding of each edge's triangle. Only two-sided lighting reads it.
#[inline(always)]
pub fn counter_clockwise<S: Isa>(pass: &Pass, instance: &Instance, ids: I32x8<S>) -> Mask<S> {
    let ids = ids.to_array();
    Mask::splat(pass.settings.two_sided)
        .filter(|lane| backface::runs_counter_clockwise(instance, Id(ids[lane]).triangle()))
}
