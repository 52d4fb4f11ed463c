//! How much of a light one point sees, for the lesson on soft shadows. The shadow rays are those
//! that the point's paths would cast.

use glam::{IVec2, Vec3};

use super::context::TraceContext;
use super::event::{ShadowRay, Source};
use super::lights::LightCone;
use super::sampler::Sampler;
use super::{PathRecord, SurfaceHit, Tracer};
use crate::pipeline::light::{ViewLight, soft_shadows};
use crate::pipeline::output::{PathSum, SampleOffset};
use crate::pipeline::ray_query::Stack;

/// The shadow rays that are enough to tell whether a point is in a penumbra.
const FEW_RAYS: u32 = 16;

/// A light with a lower N·L grazes the surface, which itself hides a part of it.
const LEAST_COSINE: f32 = 0.2;

impl Tracer<'_> {
    /// The surface at the centre of a pixel.
    pub fn surface_at(&self, pixel: IVec2) -> Option<SurfaceHit> {
        let mut record = PathRecord::default();
        self.trace_ray(self.primary_rays.through(pixel.as_vec2() + 0.5), 0, &mut record);
        record.rays.first()?.hit
    }

    /// The shadow ray that a path casts from `point`, which must lie a little off any surface. With
    /// an `offset` it aims at the point that a rasterized pass moves the light to. `None` if the
    /// light does not shine that way.
    pub fn shadow_ray(
        &self,
        index: usize,
        offset: Option<&SampleOffset>,
        point: Vec3,
        path: u32,
    ) -> Option<ShadowRay> {
        let pass = self.surfaces.pass;
        let light = offset.map_or(self.lights[index], |offset| {
            let moved = soft_shadows::moved(pass.lighting.lights[index], offset);
            ViewLight { radius: 0.0, ..moved.transformed(pass.view.view_from_world.inverse()) }
        });
        let square = Sampler::new(self.isa, IVec2::ZERO, path).at_vertex(1).point;
        let towards = LightCone::new(&light, point)?.sample(square);
        let stack = &mut Stack::default();
        let mut context =
            TraceContext { tracer: self, observer: &mut (), stack, sum: PathSum::default() };
        Some(context.shadow_ray(point, Source::Light(index), &towards))
    }

    /// Estimates the share of a light that `point` sees.
    pub fn visible_share(&self, index: usize, point: Vec3, rays: u32) -> f32 {
        let cast = (0..rays).filter_map(|path| self.shadow_ray(index, None, point, path));
        cast.map(|ray| ray.share()).sum::<f32>() / rays as f32
    }

    /// Of the lights with a radius, the one that is nearest to half hidden from a hit, and the
    /// share of it that is seen. One that the surface does not face counts as hidden.
    pub fn light_with_penumbra(&self, hit: &SurfaceHit) -> Option<(usize, f32)> {
        let share = |index: usize| {
            let (to_light, _) = self.lights[index].incidence(hit.above);
            let is_faced = hit.normal.dot(to_light) > LEAST_COSINE;
            (index, if is_faced { self.visible_share(index, hit.above, FEW_RAYS) } else { 0.0 })
        };
        let soft = (0..self.lights.len()).filter(|&index| self.lights[index].radius > 0.0);
        soft.map(share).min_by(|a, b| (a.1 - 0.5).abs().total_cmp(&(b.1 - 0.5).abs()))
    }
}
