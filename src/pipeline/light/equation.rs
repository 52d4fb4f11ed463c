//! The lighting equation: the Phong reflection model, with Phong's or Blinn's highlight.
//!
//! I = emission + Ia ka + Σ s Il (kd N·L + ks S^q), summed over the lights with N·L > 0. The
//! strength s is what is left of a light after distance, a spot's cone and shadows.
//!
//! ```text
//!    L   N H  R
//!     ╲  │╱  ╱   V       Phong:  S = R·V, with R = 2N(N·L) - L
//!      ╲ │  ╱ ╱          Blinn:  S = N·H, with H halfway between L and V
//!  ──────●───────
//! ```
//!
//! [`incident`] finds the light that arrives, and a [`Reflection`] adds up how the surface responds
//! to it. The other reflection model is [`pbr`](super::pbr).

use glam::Vec3;

use super::{Exponent, Lighting, TINY, unit};
use crate::observer::Observer;
use crate::pipeline::simd::{FloatLanes, MaskLanes, Vec3Lanes};
use crate::scene::Material;
use crate::scene::settings::Specular;

/// The coefficients of the lighting equation: ka, kd, ks, the emission and q.
#[derive(Clone, Copy, Debug)]
pub struct MaterialParams {
    pub ambient: Vec3,
    pub diffuse: Vec3,
    pub specular: Vec3,
    pub emission: Vec3,
    pub shininess: Exponent,
}

impl From<&Material> for MaterialParams {
    fn from(material: &Material) -> Self {
        let &Material { ambient, diffuse, specular, emission, shininess, .. } = material;
        Self { ambient, diffuse, specular, emission, shininess: Exponent::new(shininess) }
    }
}

/// A point to be lit, in view space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SurfacePoint<V = Vec3> {
    pub position: V,
    /// A unit vector.
    pub normal: V,
    /// The vertex colour.
    pub tint: V,
}

/// The light that leaves a point towards the eye. The highlight is kept apart because a texture
/// does not tint it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lit<V = Vec3> {
    /// The emitted, ambient and diffuse light.
    pub body: V,
    /// The specular light.
    pub highlight: V,
}

impl<V: Vec3Lanes> Lit<V> {
    /// The final colour where the texture has the colour `texel`.
    #[inline(always)]
    pub fn textured(self, texel: V) -> V {
        self.body * texel + self.highlight
    }
}

/// Each term is reported before it is tinted and clamped.
#[derive(Clone, Copy, Debug)]
pub enum Event<V: Vec3Lanes = Vec3> {
    Ambient {
        point: SurfacePoint<V>,
        to_eye: V,
        term: V,
    },
    /// `strength` includes the shadow. No terms follow for a light that is behind the surface or
    /// does not reach it.
    Light {
        light: usize,
        to_light: V,
        n_dot_l: V::Float,
        strength: V::Float,
    },
    Diffuse {
        term: V,
    },
    /// `vector` is R or H, and `cosine` is S.
    Specular {
        vector: V,
        cosine: V::Float,
        term: V,
    },
}

/// One light as it arrives at a point.
#[derive(Clone, Copy)]
pub struct Incident<V: Vec3Lanes> {
    pub to_light: V,
    pub n_dot_l: V::Float,
    pub strength: V::Float,
    /// The lanes that this light shines on. The terms of the others must be zero.
    pub reached: V::Mask,
}

/// A point that is being lit, with the values that one step of the equation leaves for the next.
#[derive(Clone, Copy)]
pub struct Reflection<V: Vec3Lanes> {
    pub point: SurfacePoint<V>,
    to_eye: V,
    /// The light that is being added, and its S.
    light: Incident<V>,
    cosine: V::Float,
    sum: Lit<V>,
}

/// Evaluates the lighting equation at `point`.
#[inline(always)]
pub fn reflect<V: Vec3Lanes>(
    lighting: &Lighting,
    material: &MaterialParams,
    point: SurfacePoint<V>,
    observer: &mut impl Observer<Event<V>>,
) -> Lit<V> {
    let mut reflections = [Reflection::new(point)];
    reflect_each(lighting, material, &mut reflections, observer);
    reflections[0].result(material)
}

/// Evaluates the lighting equation at several points. Each step is taken at all of them before the
/// next, so that the processor can work on one point while another waits for a square root.
#[inline(always)]
pub fn reflect_each<V: Vec3Lanes, O: Observer<Event<V>>>(
    lighting: &Lighting,
    material: &MaterialParams,
    reflections: &mut [Reflection<V>],
    observer: &mut O,
) {
    for at in &mut *reflections {
        at.begin(lighting.ambient * material.ambient, observer);
    }
    for (index, light) in lighting.lights.iter().enumerate() {
        for at in &mut *reflections {
            at.light = incident(lighting, index, &at.point, observer);
        }
        let diffuse = light.color * material.diffuse;
        let specular = light.color * material.specular;
        let is_shiny = material.specular != Vec3::ZERO || O::WATCHING;
        for at in &mut *reflections {
            if at.light.reached.any() {
                at.add_diffuse(diffuse, observer);
                if is_shiny {
                    at.cosine = at.highlight_cosine(lighting.specular).1;
                }
            }
        }
        for at in &mut *reflections {
            if is_shiny && at.light.reached.any() {
                at.add_specular(specular, &material.shininess, lighting.specular, observer);
            }
        }
    }
}

/// The light with this index as it arrives at `point`.
#[inline(always)]
pub fn incident<V: Vec3Lanes>(
    lighting: &Lighting,
    index: usize,
    point: &SurfacePoint<V>,
    observer: &mut impl Observer<Event<V>>,
) -> Incident<V> {
    let (to_light, mut strength) = lighting.lights[index].incidence(point.position);
    let n_dot_l = point.normal.dot(to_light);
    let reached = n_dot_l.gt(0.0) & strength.gt(0.0);
    if let Some(shadows) = &lighting.shadows
        && reached.any()
    {
        strength = strength * shadows.lit_share(index, point, reached);
    }
    observer.see(|| Event::Light { light: index, to_light, n_dot_l, strength });
    Incident { to_light, n_dot_l, strength, reached }
}

impl<V: Vec3Lanes> Reflection<V> {
    #[inline(always)]
    pub fn new(point: SurfacePoint<V>) -> Self {
        let zero = V::from(Vec3::ZERO);
        let cosine = V::Float::from(0.0);
        let light =
            Incident { to_light: zero, n_dot_l: cosine, strength: cosine, reached: false.into() };
        Self { point, to_eye: zero, light, cosine, sum: Lit { body: zero, highlight: zero } }
    }

    /// The sum of the terms, tinted. Each part of it is clamped to 1.
    #[inline(always)]
    pub fn result(&self, material: &MaterialParams) -> Lit<V> {
        Lit {
            body: (self.sum.body * self.point.tint + material.emission).at_most(1.0),
            highlight: self.sum.highlight.at_most(1.0),
        }
    }

    /// Finds V, and starts the sum with Ia ka.
    #[inline(always)]
    fn begin(&mut self, ambient: Vec3, observer: &mut impl Observer<Event<V>>) {
        let term = V::from(ambient);
        self.to_eye = unit(-self.point.position);
        self.sum = Lit { body: term, highlight: V::from(Vec3::ZERO) };
        observer.see(|| Event::Ambient { point: self.point, to_eye: self.to_eye, term });
    }

    /// Adds s Il kd N·L. `color` is Il kd.
    #[inline(always)]
    fn add_diffuse(&mut self, color: Vec3, observer: &mut impl Observer<Event<V>>) {
        let Incident { n_dot_l, strength, reached, .. } = self.light;
        let term = V::from(color) * (strength * n_dot_l).zero_unless(reached);
        self.sum.body = self.sum.body + term;
        observer.see(|| Event::Diffuse { term });
    }

    /// The vector R or H, and the cosine S that it gives.
    #[inline(always)]
    fn highlight_cosine(&self, specular: Specular) -> (V, V::Float) {
        let Incident { to_light, n_dot_l, .. } = self.light;
        let normal = self.point.normal;
        match specular {
            Specular::Blinn => {
                // Dividing after the dot product lets it overlap the slow square root.
                let sum = to_light + self.to_eye;
                let length = sum.dot(sum).max(TINY).sqrt();
                (sum * length.recip(), normal.dot(sum) / length)
            }
            Specular::Phong => {
                let reflected = normal * (n_dot_l * 2.0) - to_light;
                (reflected, reflected.dot(self.to_eye))
            }
        }
    }

    /// Adds s Il ks S^q. `color` is Il ks.
    #[inline(always)]
    fn add_specular(
        &mut self,
        color: Vec3,
        shininess: &Exponent,
        specular: Specular,
        observer: &mut impl Observer<Event<V>>,
    ) {
        let Incident { strength, reached, .. } = self.light;
        let term = V::from(color) * (strength * shininess.raise(self.cosine)).zero_unless(reached);
        self.sum.highlight = self.sum.highlight + term;
        observer.see(|| {
            let (vector, cosine) = self.highlight_cosine(specular);
            Event::Specular { vector, cosine, term }
        });
    }
}
