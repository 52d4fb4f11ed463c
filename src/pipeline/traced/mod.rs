//! Traced light: the colours of a frame under `illumination=whitted` or `path`, in world space.
//!
//! | File | Job |
//! |---|---|
//! | [`refine`] | Shares the pixels among threads, and adds their paths to the film |
//! | [`path`], [`whitted`] | The two algorithms |
//! | [`context`] | The steps that both take: rays, shadow rays and sums |
//! | [`surface`], [`bsdf`] | What a ray hits, and how that scatters light |
//! | [`lights`] | Points on lights and on emitting faces |
//! | [`sampler`], [`warp`] | Low-discrepancy numbers, and their maps to other shapes |
//! | [`event`], [`record`] | What an observer is told, and one that keeps it |
//! | [`penumbra`] | How much of a light one point sees |

mod bsdf;
mod context;
mod event;
mod lights;
mod path;
mod penumbra;
mod record;
mod refine;
mod sampler;
mod surface;
#[cfg(test)]
mod tests;
mod warp;
mod whitted;

use glam::{IVec2, Vec3};

pub use bsdf::{Lobe, Scattered};
pub use context::GLASS_SHADOW_SHARE;
pub use event::{Event, Gathered, LightSample, Roulette, ShadowRay, Source, Stop};
pub use path::ROULETTE_THROUGHPUT;
pub use record::{PathRecord, RayRecord};
pub use refine::{pass_of_path, refine, with_tracers};
pub use surface::SurfaceHit;
pub use whitted::LEAST_THROUGHPUT;

use super::light::ViewLight;
use super::model::lights_in_use;
use super::output::{ColorSpace, PathSum, focus_distance};
use super::pass::Pass;
use super::ray_query::{Ray, RayScene, Stack};
use super::simd::SupportedIsa;
use super::visibility::ray_cast::PrimaryRays;
use crate::error::Result;
use crate::observer::Observer;
use crate::progress::Progress;
use crate::scene::settings::Illumination;
use context::{Segment, TraceContext};
use lights::Emitters;
use sampler::Sampler;
use surface::Surfaces;

/// A pass, prepared for tracing. It traces ray trees under `whitted`, and otherwise paths.
pub struct Tracer<'a> {
    isa: SupportedIsa,
    is_whitted: bool,
    rays: RayScene,
    primary_rays: PrimaryRays,
    surfaces: Surfaces<'a>,
    /// In world space.
    lights: Vec<ViewLight>,
    light_casts_shadow: Vec<bool>,
    emitters: Emitters,
    /// In linear light.
    background: Vec3,
    has_light_with_radius: bool,
    /// Whether any hit at all ends a shadow ray.
    all_block_light: bool,
}

impl<'a> Tracer<'a> {
    pub fn new(pass: &'a Pass<'a>, progress: &Progress) -> Result<Self> {
        let is_whitted = pass.settings.illumination == Illumination::Whitted;
        let surfaces = Surfaces::new(pass);
        let world_from_view = pass.view.view_from_world.inverse();
        let in_view = &pass.lighting.lights;
        let has_glass = pass.instances.iter().any(|instance| instance.physical.transmission > 0.0);
        let all_solid = surfaces.instances.iter().all(|each| each.is_solid && each.casts_shadow);
        Ok(Self {
            isa: SupportedIsa::default(),
            is_whitted,
            rays: RayScene::new(pass, 0..pass.instances.len(), progress)?,
            primary_rays: PrimaryRays::new(&pass.view),
            lights: in_view.iter().map(|light| light.transformed(world_from_view)).collect(),
            light_casts_shadow: lights_in_use(pass.scene)
                .iter()
                .map(|light| light.casts_shadow)
                .collect(),
            emitters: Emitters::new(&surfaces),
            background: ColorSpace::Linear.convert(pass.scene.background),
            has_light_with_radius: in_view.iter().any(|light| light.radius > 0.0),
            all_block_light: all_solid && !(is_whitted && has_glass),
            surfaces,
        })
    }

    /// Follows one of a pixel's paths, which are numbered from 0.
    pub fn trace_pixel(
        &self,
        pixel: IVec2,
        path: u32,
        stack: &mut Stack,
        observer: &mut impl Observer<Event>,
    ) -> PathSum {
        let Pass { settings, view, .. } = self.surfaces.pass;
        let sampler = Sampler::new(self.isa, pixel, path);
        let choices = sampler.at_vertex(0);
        let mut ray = self.primary_rays.through(pixel.as_vec2() + choices.point);
        if settings.aperture.0 > 0.0 {
            let offset = warp::disc(choices.direction) * (0.5 * settings.aperture.0);
            ray = self.primary_rays.refocused(ray, offset, focus_distance(settings, view));
        }
        self.follow(ray, choices.opacity, sampler, stack, observer)
    }

    /// Follows one of the paths that begin with a given ray.
    pub fn trace_ray(&self, ray: Ray, path: u32, observer: &mut impl Observer<Event>) -> PathSum {
        let sampler = Sampler::new(self.isa, IVec2::ZERO, path);
        self.follow(ray, sampler.at_vertex(0).opacity, sampler, &mut Stack::default(), observer)
    }

    fn follow(
        &self,
        ray: Ray,
        opacity_choice: f32,
        sampler: Sampler,
        stack: &mut Stack,
        observer: &mut impl Observer<Event>,
    ) -> PathSum {
        let ray = ray.normalized();
        let throughput = Vec3::ONE;
        let segment = Segment { ray, depth: 0, throughput, lobe: None, pdf: None, opacity_choice };
        let mut context = TraceContext { tracer: self, observer, stack, sum: PathSum::default() };
        if self.is_whitted {
            whitted::trace(&mut context, segment, sampler);
        } else {
            path::trace(&mut context, segment, sampler);
        }
        context.sum
    }
}
