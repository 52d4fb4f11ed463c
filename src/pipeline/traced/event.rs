//! What an observer of traced light is told. Points and directions are in world space.
//!
//! Each event is about the latest ray, and a ray tree is reported depth first. The `added` of a
//! path's events sum to its result.

use glam::Vec3;

use super::bsdf::{Lobe, Scattered};
use super::surface::SurfaceHit;
use crate::pipeline::ray_query::{Hit, Ray};

#[derive(Clone, Copy, Debug)]
pub enum Event {
    Cast(CastRay),
    Hit(SurfaceHit),
    Gathered(Gathered),
    Sampled(LightSample),
    /// A direction in which to go on from the hit was chosen.
    Bounced(Scattered),
    Roulette(Roulette),
    Stopped(Stop),
}

#[derive(Clone, Copy, Debug)]
pub struct CastRay {
    pub ray: Ray,
    /// The number of bounces before it. It is 0 for the ray from the eye.
    pub depth: u32,
    /// The lobe that it left its surface by. `None` from the eye.
    pub lobe: Option<Lobe>,
    /// The share of the light along it that reaches the eye.
    pub throughput: Vec3,
}

/// Light that a ray met, as opposed to light that was sampled by a shadow ray.
#[derive(Clone, Copy, Debug)]
pub struct Gathered {
    pub source: Source,
    pub radiance: Vec3,
    /// Its weight by multiple importance sampling.
    pub weight: f32,
    pub added: Vec3,
}

/// A source of light that was sampled from a hit. `added` is 0 if the shadow ray was blocked.
#[derive(Clone, Copy, Debug)]
pub struct LightSample {
    pub source: Source,
    pub shadow_ray: ShadowRay,
    /// Its weight by multiple importance sampling.
    pub weight: f32,
    pub added: Vec3,
}

/// Russian roulette. The throughput of a path that survives is divided by `chance`.
#[derive(Clone, Copy, Debug)]
pub struct Roulette {
    pub chance: f32,
    pub survived: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// An index into the lights in use.
    Light(usize),
    /// An emitting or unlit instance.
    Instance(usize),
    Sky,
    /// The ambient term of a ray tree.
    Ambient,
    /// The scene's background, in a mirror or through the glass of a ray tree.
    Background,
}

#[derive(Clone, Copy, Debug)]
pub struct ShadowRay {
    /// Its `t_max` is infinite for a directional light.
    pub ray: Ray,
    /// A surface that stops it, which need not be the nearest.
    pub blocker: Option<Hit>,
    /// The share of the light that gets through.
    pub transmittance: Vec3,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The `bounces` setting was reached.
    BounceLimit,
    /// The surface sends no light this way.
    Absorbed,
    /// The latest branch of a ray tree would add too little to see.
    TooFaint,
}

impl CastRay {
    /// What the ray is called, by where it comes from.
    pub fn kind(&self) -> &'static str {
        self.lobe.map_or("eye", Lobe::name)
    }
}

impl ShadowRay {
    /// The transmittance as one number.
    pub fn share(&self) -> f32 {
        self.transmittance.element_sum() / 3.0
    }

    /// Where it is blocked or reaches its light. An endless ray is cut off at `longest`.
    pub fn end(&self, longest: f32) -> Vec3 {
        let t = self.blocker.map_or(self.ray.t_max, |hit| hit.t);
        self.ray.at(if t.is_finite() { t } else { longest })
    }
}
