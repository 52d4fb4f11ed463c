//! Texture mapping and normal mapping: where on a triangle its maps are read, and how a normal map
//! bends the interpolated normal.
//!
//! ```text
//!        N   n          A normal map holds n in the basis T, B, N. T is the direction in which u
//!        │  ╱           grows on the surface, and B is that of v. If the mesh has no tangents,
//!        │ ╱  B         both are solved from the triangle's sides and texture coordinates.
//!        │╱ ╱
//!        ●────── T
//! ```

use super::Surface;
use crate::pipeline::light::maps::{MapLookup, transform_offset};
use crate::pipeline::light::{SurfacePoint, unit};
use crate::pipeline::raster::Barycentrics;
use crate::pipeline::raster::filter::{TexCoords, TextureView};
use crate::pipeline::raster::interpolation::blend;
use crate::pipeline::simd::{FloatLanes, Vec3Lanes, compiled_for};
use crate::scene::TextureMap;

/// The [`VertexExtra`](crate::scene::VertexExtra)s of a triangle's three vertices.
#[derive(Clone, Copy, Debug)]
pub struct Extras<V: Vec3Lanes> {
    pub tangents: [V; 3],
    pub handedness: V::Float,
    pub second_uvs: [[V::Float; 2]; 3],
    pub alphas: [V::Float; 3],
}

impl<V: Vec3Lanes> Extras<V> {
    /// Each vertex is given as the eight floats that it is stored as.
    #[inline(always)]
    pub fn new([a, b, c]: &[[V::Float; 8]; 3]) -> Self {
        Self {
            tangents: [
                V::from_array([a[0], a[1], a[2]]),
                V::from_array([b[0], b[1], b[2]]),
                V::from_array([c[0], c[1], c[2]]),
            ],
            handedness: a[3],
            second_uvs: [[a[4], a[5]], [b[4], b[5]], [c[4], c[5]]],
            alphas: [a[6], b[6], c[6]],
        }
    }
}

impl<'a> Surface<'a> {
    /// The base colour's texture as the shader reads it, and where it reads it.
    pub fn base_texture(&self, at: &Barycentrics) -> Option<(TextureView<'a>, TexCoords)> {
        let map = self.instance.physical.base_map?;
        let maps = self.map_lookup(at);
        let decodes = self.instance.decodes_colors(self.pass.color_space);
        Some((TextureView::of_map(map, maps.filter, decodes), maps.coordinates(map)))
    }
}

impl<V: Vec3Lanes> Surface<'_, V> {
    /// Where the maps are read for a fragment.
    #[inline(always)]
    pub fn map_lookup<'a>(&'a self, at: &'a Barycentrics<V>) -> MapLookup<'a, V> {
        let second = self.extras.as_ref().map_or(&self.uvs, |extras| &extras.second_uvs);
        MapLookup { sets: [&self.uvs, second], at, filter: self.pass.settings.filter }
    }

    /// The interpolated point, with its normal bent by the normal map if there is one.
    #[inline(always)]
    pub fn mapped_point(&self, weights: V, maps: &MapLookup<V>) -> SurfacePoint<V> {
        let point = self.point(weights);
        match &self.instance.physical.source.normal_map {
            Some(map) => {
                SurfacePoint { normal: self.bent_normal(point.normal, weights, map, maps), ..point }
            }
            None => point,
        }
    }

    fn bent_normal(&self, normal: V, weights: V, map: &TextureMap, maps: &MapLookup<V>) -> V {
        compiled_for!(V::Float, {
            let [red, green, blue] = maps.stored(map);
            let [tangent, bitangent] = self.tangent_frame(normal, weights, map);
            // On a back face the normal has been reversed, and the whole basis follows it.
            let scale = self.side * self.instance.physical.source.normal_scale;
            let sideways = tangent * (red * 2.0 - 1.0) + bitangent * (green * 2.0 - 1.0);
            unit(sideways * scale + normal * (blue * 2.0 - 1.0).max(1e-3))
        })
    }

    /// T and B in view space, as unit vectors perpendicular to `normal`.
    #[inline(always)]
    fn tangent_frame(&self, normal: V, weights: V, map: &TextureMap) -> [V; 2] {
        let [mut along_u, mut along_v] = self.derived_tangents(map);
        if let Some(extras) = &self.extras {
            let matrix = glam::Mat3::from_mat4(self.instance.view_from_mesh);
            let tangent = blend(extras.tangents, weights).linearly_transformed(&matrix);
            let mirror: f32 = if self.instance.mirrored { -1.0 } else { 1.0 };
            let bitangent = normal.cross(tangent) * (extras.handedness * self.side * mirror);
            let is_given = extras.handedness.abs().gt(0.0);
            along_u = along_u.choose(is_given, tangent);
            along_v = along_v.choose(is_given, bitangent);
        }
        [unit(along_u - normal * normal.dot(along_u)), unit(along_v - normal * normal.dot(along_v))]
    }

    /// The directions in which u and v grow across the triangle. They are zero if it has no area in
    /// the texture.
    #[inline(always)]
    fn derived_tangents(&self, map: &TextureMap) -> [V; 2] {
        let [a, b, c] = match &self.extras {
            Some(extras) if map.second_uvs => &extras.second_uvs,
            _ => &self.uvs,
        };
        let mut to_b = [b[0] - a[0], b[1] - a[1]];
        let mut to_c = [c[0] - a[0], c[1] - a[1]];
        if let Some(transform) = &map.transform {
            to_b = transform_offset(transform, to_b);
            to_c = transform_offset(transform, to_c);
        }
        let determinant = to_b[0] * to_c[1] - to_c[0] * to_b[1];
        let inverse = V::Float::from(0.0).select(determinant.abs().gt(1e-20), determinant.recip());
        let side_b = (self.corners[1].position - self.corners[0].position) * inverse;
        let side_c = (self.corners[2].position - self.corners[0].position) * inverse;
        [side_b * to_c[1] - side_c * to_b[1], side_c * to_b[0] - side_b * to_c[0]]
    }
}
