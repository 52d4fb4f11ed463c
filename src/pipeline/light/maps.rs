//! Reads the maps of a material at one point of a surface.

use glam::Affine2;

use crate::pipeline::raster::Barycentrics;
use crate::pipeline::raster::filter::{TexCoords, TextureView};
use crate::pipeline::raster::interpolation::blend;
use crate::pipeline::simd::{FloatLanes, Vec3Lanes, compiled_for};
use crate::scene::TextureMap;
use crate::scene::settings::Filter;

/// The texture coordinates of a triangle's three corners.
pub type CornerUvs<V> = [[<V as Vec3Lanes>::Float; 2]; 3];

/// Where maps are read, and how finely.
#[derive(Clone, Copy)]
pub struct MapLookup<'a, V: Vec3Lanes> {
    /// The mesh's first and second sets of texture coordinates.
    pub sets: [&'a CornerUvs<V>; 2],
    pub at: &'a Barycentrics<V>,
    pub filter: Filter,
}

impl<V: Vec3Lanes> MapLookup<'_, V> {
    /// The first `N` channels, as they are stored.
    #[inline(always)]
    pub fn stored<const N: usize>(&self, map: &TextureMap) -> [V::Float; N] {
        self.sample(map, false)
    }

    /// The colour, decoded to linear light.
    #[inline(always)]
    pub fn linear(&self, map: &TextureMap) -> [V::Float; 3] {
        self.sample(map, true)
    }

    /// The coordinates that address `map`, after its transform.
    #[inline(always)]
    pub fn coordinates(&self, map: &TextureMap) -> TexCoords<V::Float> {
        let uvs = self.sets[usize::from(map.second_uvs)];
        let mut uv = uv_at(uvs, self.at.weights);
        let mut derivatives = [[V::Float::from(0.0); 2]; 2];
        if self.filter == Filter::Trilinear {
            for (derivative, &neighbour) in derivatives.iter_mut().zip(&self.at.neighbours) {
                let [u, v] = uv_at(uvs, neighbour);
                *derivative = [u - uv[0], v - uv[1]];
                if let Some(transform) = &map.transform {
                    *derivative = transform_offset(transform, *derivative);
                }
            }
        }
        if let Some(transform) = &map.transform {
            let [u, v] = transform_offset(transform, uv);
            uv = [u + transform.translation.x, v + transform.translation.y];
        }
        TexCoords { uv, derivatives }
    }

    fn sample<const N: usize>(&self, map: &TextureMap, decodes: bool) -> [V::Float; N] {
        compiled_for!(V::Float, {
            TextureView::of_map(map, self.filter, decodes).sample(&self.coordinates(map), &mut ())
        })
    }
}

#[inline(always)]
fn uv_at<V: Vec3Lanes>([a, b, c]: &CornerUvs<V>, weights: V) -> [V::Float; 2] {
    [blend([a[0], b[0], c[0]], weights), blend([a[1], b[1], c[1]], weights)]
}

/// Applies `transform` to a difference of coordinates, which its translation does not affect.
#[inline(always)]
pub fn transform_offset<F: FloatLanes>(transform: &Affine2, [u, v]: [F; 2]) -> [F; 2] {
    let matrix = &transform.matrix2;
    [u * matrix.x_axis.x + v * matrix.y_axis.x, u * matrix.x_axis.y + v * matrix.y_axis.y]
}
