//! The steps that path tracing and Whitted's ray tracing share: finding the next surface, casting
//! shadow rays, and adding up the light.

use glam::{Vec2, Vec3};

use super::Tracer;
use super::bsdf::{Bsdf, Lobe, Scattered};
use super::event::{CastRay, Event, Gathered, LightSample, ShadowRay, Source};
use super::lights::{LightCone, LightRay, mis_weight};
use super::surface::SurfaceHit;
use crate::observer::Observer;
use crate::pipeline::clip::cull::backface;
use crate::pipeline::output::PathSum;
use crate::pipeline::ray_query::{Filter, Hit, Ray, Stack};

/// The most translucent surfaces that one ray meets. It stops at the last, however clear that is.
const MOST_LAYERS: usize = 256;

/// A ray tree cannot find light that glass has refracted. So its shadow rays go straight through
/// glass, and keep this share of their light at each surface.
pub const GLASS_SHADOW_SHARE: f32 = 0.8;

/// After passing through a surface, a ray goes on from this multiple of the t there.
const JUST_BEYOND: f32 = 1.0 + 1e-5;

/// The state of one thread while it follows paths.
pub struct TraceContext<'a, O> {
    pub tracer: &'a Tracer<'a>,
    pub observer: &'a mut O,
    pub stack: &'a mut Stack,
    /// What the current path has found so far.
    pub sum: PathSum,
}

/// A ray of a path or a tree.
#[derive(Clone, Copy)]
pub struct Segment {
    pub ray: Ray,
    pub depth: u32,
    pub throughput: Vec3,
    /// The lobe that the ray left its surface by. `None` from the eye.
    pub lobe: Option<Lobe>,
    /// See [`Scattered::pdf`].
    pub pdf: Option<f32>,
    /// From 0 to 1. It decides which translucent surface the ray stops at.
    pub opacity_choice: f32,
}

impl Segment {
    /// The ray that leaves this one's hit.
    #[inline]
    pub fn followed_by(
        &self,
        hit: &SurfaceHit,
        scattered: &Scattered,
        opacity_choice: f32,
    ) -> Self {
        let origin = if scattered.lobe == Lobe::Refracted { hit.below } else { hit.above };
        Self {
            ray: Ray::new(origin, scattered.direction),
            depth: self.depth + 1,
            throughput: self.throughput * scattered.weight,
            lobe: Some(scattered.lobe),
            pdf: scattered.pdf,
            opacity_choice,
        }
    }
}

impl<O: Observer<Event>> TraceContext<'_, O> {
    /// Casts a ray, and adds the light that its hit gives off. Returns the hit if it scatters
    /// light. A ray that hits nothing gathers `surroundings`, unless it comes from the eye.
    #[inline(always)]
    pub fn cast(&mut self, segment: &Segment, surroundings: (Source, Vec3)) -> Option<SurfaceHit> {
        let &Segment { ray, depth, throughput, lobe, .. } = segment;
        self.observer.see(|| Event::Cast(CastRay { ray, depth, lobe, throughput }));
        if depth > 0 && self.tracer.has_light_with_radius {
            self.gather_lights_hit(segment);
        }
        let Some(hit) = self.nearest(segment) else {
            if depth > 0 {
                self.gather(segment, surroundings.0, surroundings.1, 1.0);
            }
            return None;
        };
        let hit = self.tracer.surfaces.at(&hit, ray.direction);
        self.observer.see(|| Event::Hit(hit));
        let source = Source::Instance(hit.instance);
        if self.tracer.surfaces.instances[hit.instance].is_unlit {
            let color = hit.material.base_color;
            self.gather(segment, source, color, 1.0);
            if depth == 0 {
                self.sum = PathSum { unlit: color, unlit_paths: 1, ..PathSum::default() };
            }
            return None;
        }
        self.sum.lit_paths = 1;
        if hit.material.emission != Vec3::ZERO && hit.is_front {
            let weight = mis_weight(segment.pdf, self.tracer.emitters.pdf(&hit, ray.direction));
            self.gather(segment, source, hit.material.emission, weight);
        }
        Some(hit)
    }

    /// Adds light that arrives along a segment.
    #[inline]
    pub fn gather(&mut self, segment: &Segment, source: Source, radiance: Vec3, weight: f32) {
        let depth = segment.depth;
        let added = segment.throughput * radiance * weight;
        self.observer.see(|| Event::Gathered(Gathered { source, radiance, weight, added }));
        // The ambient term is light that the hit has already scattered.
        self.add(depth + u32::from(source == Source::Ambient), added);
    }

    /// Next event estimation: casts a shadow ray at each light, and one at an emitter.
    #[inline]
    pub fn sample_lights(&mut self, segment: &Segment, hit: &SurfaceHit, bsdf: &Bsdf, point: Vec2) {
        if !bsdf.has_wide_lobe() {
            return;
        }
        let tracer = self.tracer;
        for (index, light) in tracer.lights.iter().enumerate() {
            if let Some(cone) = LightCone::new(light, hit.above) {
                self.connect(segment, hit, bsdf, Source::Light(index), &cone.sample(point));
            }
        }
        if let Some((instance, light)) = tracer.emitters.sample(&tracer.surfaces, hit.above, point)
        {
            self.connect(segment, hit, bsdf, Source::Instance(instance), &light);
        }
    }

    /// Follows a ray to a source of light through all that is translucent.
    #[inline]
    pub fn shadow_ray(&mut self, from: Vec3, source: Source, light: &LightRay) -> ShadowRay {
        let Tracer { surfaces, rays, is_whitted, .. } = self.tracer;
        let ray = Ray { t_max: light.distance, ..Ray::new(from, light.direction) };
        let mut transmittance = Vec3::ONE;
        if matches!(source, Source::Light(index) if !self.tracer.light_casts_shadow[index]) {
            return ShadowRay { ray, blocker: None, transmittance };
        }
        // A path can also find an emitter by itself, and both ways must agree on what hides it.
        let everything_casts = !is_whitted && !matches!(source, Source::Light(_));
        let blocks = &mut |hit: &Hit| {
            if !(everything_casts || surfaces.instances[hit.instance].casts_shadow) {
                return false;
            }
            let alpha = surfaces.alpha(hit);
            let mut passing = Vec3::splat(1.0 - alpha);
            if *is_whitted && surfaces.pass.instances[hit.instance].physical.transmission > 0.0 {
                let glass = surfaces.material(hit);
                let share = alpha * glass.dielectric() * glass.transmission * GLASS_SHADOW_SHARE;
                passing += glass.base_color * share;
            }
            transmittance *= passing;
            transmittance == Vec3::ZERO
        };
        let filter: Filter = if self.tracer.all_block_light { None } else { Some(blocks) };
        let blocker = rays.any(&ray, self.stack, filter);
        let transmittance = if blocker.is_some() { Vec3::ZERO } else { transmittance };
        ShadowRay { ray, blocker, transmittance }
    }

    #[inline]
    fn connect(
        &mut self,
        segment: &Segment,
        hit: &SurfaceHit,
        bsdf: &Bsdf,
        source: Source,
        light: &LightRay,
    ) {
        let (reflected, pdf) = bsdf.evaluate(light.direction);
        let weight = if self.tracer.is_whitted { 1.0 } else { mis_weight(light.pdf, pdf) };
        let unshadowed = segment.throughput * reflected * light.weighted_radiance * weight;
        if unshadowed == Vec3::ZERO {
            return;
        }
        let shadow_ray = self.shadow_ray(hit.above, source, light);
        let added = unshadowed * shadow_ray.transmittance;
        self.observer.see(|| Event::Sampled(LightSample { source, shadow_ray, weight, added }));
        self.add(segment.depth + 1, added);
    }

    /// Adds the lights that a scattered ray runs into. They are not surfaces, so the ray goes on.
    fn gather_lights_hit(&mut self, segment: &Segment) {
        let Ray { origin, direction, .. } = segment.ray;
        for (index, light) in self.tracer.lights.iter().enumerate() {
            let met = LightCone::new(light, origin).and_then(|cone| cone.along(direction));
            if let Some(light @ LightRay { pdf: Some(pdf), .. }) = met {
                let source = Source::Light(index);
                let transmittance = self.shadow_ray(origin, source, &light).transmittance;
                if transmittance != Vec3::ZERO {
                    let radiance = light.weighted_radiance * transmittance * pdf;
                    self.gather(segment, source, radiance, mis_weight(segment.pdf, pdf));
                }
            }
        }
    }

    /// The surface that a ray stops at, by stochastic transparency: the chance of stopping at each
    /// is its alpha. Face culling applies only to the ray from the eye.
    #[inline]
    fn nearest(&mut self, segment: &Segment) -> Option<Hit> {
        let Tracer { surfaces, rays, .. } = self.tracer;
        let mut ray = segment.ray;
        let mut choice = segment.opacity_choice;
        let is_seen = &mut |hit: &Hit| {
            let instance = &surfaces.pass.instances[hit.instance];
            !backface::drops(instance, surfaces.pass.settings.cull, hit.counter_clockwise)
        };
        let mut layers = 0;
        loop {
            let filter: Filter = if segment.depth == 0 { Some(&mut *is_seen) } else { None };
            let hit = rays.nearest(&ray, self.stack, filter, &mut ())?;
            let alpha = surfaces.alpha(&hit);
            layers += 1;
            if choice < alpha || alpha == 1.0 || layers == MOST_LAYERS {
                return Some(hit);
            }
            choice = (choice - alpha) / (1.0 - alpha);
            ray.t_min = (hit.t * JUST_BEYOND).next_up();
        }
    }

    /// Adds light that has been scattered this many times. A number that overflowed is dropped.
    #[inline]
    fn add(&mut self, scatterings: u32, radiance: Vec3) {
        if radiance.element_sum().is_finite() {
            let part = if scatterings <= 1 { &mut self.sum.direct } else { &mut self.sum.indirect };
            *part += radiance;
        }
    }
}
