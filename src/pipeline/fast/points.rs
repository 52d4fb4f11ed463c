//! Eight points at a time in clip space and in window space. The arithmetic is that of [`Outcode`]
//! and [`Viewport`], and must give the same bits.

use std::ops::Sub;

use glam::{IVec2, Mat4, Vec2};

use crate::pipeline::clip::Outcode;
use crate::pipeline::screen::{SUBPIXELS, Viewport};
use crate::pipeline::simd::{
    F32x8, FloatLanes, I32x8, Isa, LANES, Mask, Vec3Lanes, Vec3x8, Vectors,
};
use crate::scene::Vertex;

pub const SUBPIXEL_BITS: i32 = SUBPIXELS.ilog2() as i32;

#[derive(Clone, Copy)]
pub struct ClipVertexX8<S: Isa> {
    xyz: Vec3x8<S>,
    w: F32x8<S>,
}

/// Eight integer x, y pairs, in pixels or in subpixels.
#[derive(Clone, Copy)]
pub struct IVec2x8<S: Isa> {
    pub x: I32x8<S>,
    pub y: I32x8<S>,
}

#[derive(Clone, Copy)]
pub struct ScreenVertexX8<S: Isa> {
    pub position: IVec2x8<S>,
    pub depth: F32x8<S>,
    pub inverse_w: F32x8<S>,
}

impl<S: Isa> ClipVertexX8<S> {
    #[inline(always)]
    pub fn new(clip_from_mesh: &Mat4, in_mesh: Vec3x8<S>) -> Self {
        Self { xyz: in_mesh.transformed(clip_from_mesh), w: in_mesh.dot4(clip_from_mesh.row(3)) }
    }

    /// Transforms up to eight vertices. Further lanes repeat the first.
    #[inline(always)]
    pub fn of_vertices(clip_from_mesh: &Mat4, vertices: &[Vertex]) -> Self {
        let vertices: &[[f32; 8]] = bytemuck::cast_slice(vertices);
        let mut rows = [&vertices[0]; LANES];
        for (row, vertex) in rows.iter_mut().zip(vertices) {
            *row = vertex;
        }
        let [x, y, z, ..] = F32x8::transpose(&rows);
        Self::new(clip_from_mesh, Vec3x8::new(x, y, z))
    }

    /// The points that [`segment::contains`](crate::pipeline::clip::segment::contains) accepts.
    #[inline(always)]
    pub fn is_inside(self) -> Mask<S> {
        let w = self.w;
        let mut inside = !w.lt(f32::MIN_POSITIVE) & w.lt(f32::INFINITY);
        for coordinate in self.xyz.to_array() {
            inside = inside & (coordinate.abs().lt(w) | coordinate.abs().equals(w));
        }
        inside
    }

    #[inline(always)]
    pub fn outcodes(self) -> I32x8<S> {
        let Vec3x8 { x, y, z } = self.xyz;
        let high = self.w;
        let low = self.w * -1.0;
        let beyond = [y.gt(high), y.lt(low), x.gt(high), x.lt(low), z.gt(high), z.lt(low)];
        let mut codes = I32x8::splat(0);
        for (lanes, side) in beyond.into_iter().zip(Outcode::SIDES) {
            codes = codes.select(lanes, codes | i32::from(side.0));
        }
        codes
    }

    /// The points that are far enough inside the clip volume that the clipper would certainly leave
    /// them unchanged.
    #[inline(always)]
    pub fn well_within(self, extent: Vec2) -> Mask<S> {
        let Vec3x8 { x, y, z } = self.xyz;
        let w = self.w;
        let extent = extent * 0.999;
        let ordinary = w.gt(1e-30) & w.lt(1e30);
        ordinary & x.abs().lt(w * extent.x) & y.abs().lt(w * extent.y) & z.abs().lt(w)
    }

    #[inline(always)]
    pub fn snapped(self, viewport: &Viewport) -> ScreenVertexX8<S> {
        let inverse_w = self.w.recip();
        let normalized = self.xyz * inverse_w;
        let [x, y] = subpixels(normalized, viewport);
        ScreenVertexX8 { position: IVec2x8 { x, y }, depth: normalized.z * 0.5 + 0.5, inverse_w }
    }
}

/// The viewport transform, snapped to subpixels.
#[inline(always)]
pub fn subpixels<F: FloatLanes>(normalized: Vectors<F>, viewport: &Viewport) -> [F::Int; 2] {
    [
        (normalized.x * viewport.scale.x + viewport.offset.x).round(),
        (normalized.y * viewport.scale.y + viewport.offset.y).round(),
    ]
}

impl<S: Isa> IVec2x8<S> {
    /// From subpixels to the first pixel whose centre is not before them.
    #[inline(always)]
    pub fn next_centres(self) -> Self {
        let up = SUBPIXELS / 2 - 1;
        Self { x: (self.x + up) >> SUBPIXEL_BITS, y: (self.y + up) >> SUBPIXEL_BITS }
    }

    /// From subpixels to the pixels that hold them, or else the nearest ones of the picture.
    #[inline(always)]
    pub fn pixels(self, viewport: &Viewport) -> Self {
        let pixels = Self { x: self.x >> SUBPIXEL_BITS, y: self.y >> SUBPIXEL_BITS };
        pixels.max(Self::splat(IVec2::ZERO)).min(Self::splat(viewport.rect().end - 1))
    }

    /// From pixels to the subpixels of their centres.
    #[inline(always)]
    pub fn centres(self) -> Self {
        Self {
            x: (self.x << SUBPIXEL_BITS) + SUBPIXELS / 2,
            y: (self.y << SUBPIXEL_BITS) + SUBPIXELS / 2,
        }
    }

    #[inline(always)]
    pub fn splat(place: IVec2) -> Self {
        Self { x: I32x8::splat(place.x), y: I32x8::splat(place.y) }
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self { x: self.x.min(other.x), y: self.y.min(other.y) }
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self { x: self.x.max(other.x), y: self.y.max(other.y) }
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.max(Self::splat(IVec2::ZERO) - self)
    }

    /// Takes `other` in the lanes where `mask` is set, and keeps `self` in the rest.
    #[inline(always)]
    pub fn select(self, mask: Mask<S>, other: Self) -> Self {
        Self { x: self.x.select(mask, other.x), y: self.y.select(mask, other.y) }
    }

    /// The edge function of `out` against an edge that runs along `self`. It is exact while both
    /// lie in a box of less than 2^15 subpixels a side.
    #[inline(always)]
    pub fn edge(self, out: Self) -> I32x8<S> {
        self.y * out.x - self.x * out.y
    }

    #[inline(always)]
    pub fn to_floats(self) -> [F32x8<S>; 2] {
        [self.x.to_float(), self.y.to_float()]
    }
}

impl<S: Isa> Sub for IVec2x8<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}
