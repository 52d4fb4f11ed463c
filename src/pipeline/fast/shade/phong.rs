//! Phong shading of several groups of pixels at a time. Each step is a loop over the groups, so the
//! processor works on one while another waits for a texel or a square root.

use super::target::{Pixels, Target};
use crate::pipeline::light::Surface;
use crate::pipeline::light::equation::{Reflection, reflect_each};
use crate::pipeline::model::Instance;
use crate::pipeline::raster::Barycentrics;
use crate::pipeline::raster::filter::{TexCoords, TextureView};
use crate::pipeline::simd::{Vec3Lanes, Vectors, WideLanes, compiled_for};

/// The number of groups in a batch, which is few enough to fit in the first-level cache.
const GROUPS: usize = 8;

/// Groups that have been interpolated, and wait to be textured and lit.
pub struct PhongBatch<F: WideLanes> {
    pixels: [Pixels<F>; GROUPS],
    reflections: [Reflection<Vectors<F>>; GROUPS],
    /// Where each of the surface's colour maps is read, and what is found there.
    coordinates: [[TexCoords<F>; 2]; GROUPS],
    texels: [[Vectors<F>; 2]; GROUPS],
    len: usize,
}

impl<F: WideLanes> PhongBatch<F> {
    #[inline(always)]
    pub fn new(blank: &Surface<Vectors<F>>) -> Self {
        let zero = F::from(0.0);
        Self {
            pixels: [Pixels { x: 0.into(), y: 0.into(), count: 0 }; GROUPS],
            reflections: [Reflection::new(blank.corners[0]); GROUPS],
            coordinates: [[TexCoords { uv: [zero; 2], derivatives: [[zero; 2]; 2] }; 2]; GROUPS],
            texels: [[Vectors::from(zero); 2]; GROUPS],
            len: 0,
        }
    }

    /// Adds a group, and shades the batch if that fills it.
    #[inline(always)]
    pub fn add(
        &mut self,
        instance: &Instance,
        surface: &Surface<Vectors<F>>,
        pixels: Pixels<F>,
        at: &Barycentrics<Vectors<F>>,
        target: &mut Target,
    ) {
        self.pixels[self.len] = pixels;
        let maps = surface.map_lookup(at);
        self.reflections[self.len].point = surface.mapped_point(at.weights, &maps);
        for (coordinates, map) in self.coordinates[self.len].iter_mut().zip(surface.color_maps()) {
            if let Some(map) = map {
                *coordinates = maps.coordinates(map);
            }
        }
        self.len += 1;
        if self.len == GROUPS {
            self.shade(instance, surface, target);
        }
    }

    /// Textures, lights and writes the groups, and empties the batch.
    #[inline(never)]
    pub fn shade(
        &mut self,
        instance: &Instance,
        surface: &Surface<Vectors<F>>,
        target: &mut Target,
    ) {
        compiled_for!(F, {
            for (index, map) in surface.color_maps().into_iter().enumerate() {
                let Some(map) = map else { continue };
                let view = TextureView::of_map(map, target.pass.settings.filter, false);
                for (texels, coordinates) in
                    self.texels.iter_mut().zip(&self.coordinates[..self.len])
                {
                    texels[index] = Vectors::from_array(view.sample(&coordinates[index], &mut ()));
                }
            }
            let material = &instance.material;
            let reflections = &mut self.reflections[..self.len];
            reflect_each(&target.pass.lighting, material, reflections, &mut ());
            for (group, reflection) in reflections.iter().enumerate() {
                let lit = surface.textured(reflection.result(material), &self.texels[group]);
                target.write(instance, &self.pixels[group], surface.clamped_color(lit));
            }
        });
        self.len = 0;
    }
}
