//! Triangle set-up for the shader: rebuilds each lane's triangle on the screen from its vertices.

use glam::Vec3;

use crate::pipeline::Pass;
use crate::pipeline::fast::buffer::Id;
use crate::pipeline::fast::points::subpixels;
use crate::pipeline::model::Instance;
use crate::pipeline::raster::ScreenTriangle;
use crate::pipeline::raster::interpolation::Interpolator;
use crate::pipeline::simd::{FloatLanes, IntLanes, MaskLanes, Vec3Lanes, Vectors};

/// What a [`ScreenTriangle`] holds for interpolation, with a triangle in each lane.
pub struct TriangleSetup<F: FloatLanes> {
    pub counter_clockwise: F::Mask,
    pub interpolator: Interpolator<Vectors<F>>,
}

impl<F: FloatLanes> TriangleSetup<F> {
    /// Projects the triangles again. A lane whose id names a piece of a clipped triangle takes that
    /// piece from `pieces`, which are sorted by id.
    #[inline(always)]
    pub fn new(
        pass: &Pass,
        instance: &Instance,
        positions: &[Vectors<F>; 3],
        ids: F::Int,
        pieces: &[(Id, ScreenTriangle)],
    ) -> Self {
        let (a, inverse_w_a) = project(pass, instance, positions[0]);
        let (b, inverse_w_b) = project(pass, instance, positions[1]);
        let (c, inverse_w_c) = project(pass, instance, positions[2]);
        let to_b = [b[0] - a[0], b[1] - a[1]];
        let to_c = [c[0] - a[0], c[1] - a[1]];
        let area = to_b[1] * to_c[0] - to_b[0] * to_c[1];
        let clipped = (ids & Id::PIECE_BITS).gt(0);
        let interpolator = Interpolator {
            first_corner: a,
            sides: [
                [to_b[0].to_float(), to_b[1].to_float()],
                [to_c[0].to_float(), to_c[1].to_float()],
            ],
            inverse_area: (area.to_float() * -1.0).recip(),
            inverse_ws: Vectors::new(inverse_w_a, inverse_w_b, inverse_w_c),
            corner_weights: [Vec3::X.into(), Vec3::Y.into(), Vec3::Z.into()],
            may_be_clipped: clipped.any(),
        };
        let mut setup = Self { counter_clockwise: area.gt(0), interpolator };
        for (id, lanes) in ids.distinct(clipped) {
            let (_, piece) = &pieces[pieces.partition_point(|&(other, _)| other < Id(id))];
            setup.replace(lanes, piece);
        }
        setup
    }

    /// Puts `piece` into the given lanes.
    #[inline(always)]
    fn replace(&mut self, lanes: F::Mask, piece: &ScreenTriangle) {
        self.counter_clockwise =
            self.counter_clockwise & !lanes | lanes & piece.counter_clockwise.into();
        let own = &mut self.interpolator;
        let new = piece.interpolator();
        for (own, new) in own.first_corner.iter_mut().zip(new.first_corner) {
            *own = own.select(lanes, new);
        }
        for (own, new) in own.sides.as_flattened_mut().iter_mut().zip(new.sides.as_flattened()) {
            *own = own.select(lanes, *new);
        }
        own.inverse_area = own.inverse_area.select(lanes, new.inverse_area);
        own.inverse_ws = own.inverse_ws.choose(lanes, new.inverse_ws.into());
        for (own, new) in own.corner_weights.iter_mut().zip(new.corner_weights) {
            *own = own.choose(lanes, new.into());
        }
    }
}

/// A corner's position in subpixels, and one over its w.
#[inline(always)]
fn project<F: FloatLanes>(
    pass: &Pass,
    instance: &Instance,
    in_mesh: Vectors<F>,
) -> ([F::Int; 2], F) {
    let matrix = &instance.clip_from_mesh;
    let inverse_w = in_mesh.dot4(matrix.row(3)).recip();
    (subpixels(in_mesh.transformed(matrix) * inverse_w, &pass.view.viewport), inverse_w)
}
