//! The sources of light, and how a point on each is chosen.
//!
//! A light with a radius is a ball, and fills a cone of directions. Emitting triangles are chosen
//! by their power. The sky is uniform, so it is left to the sampling of the BSDF.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec3A};

use super::surface::{SurfaceHit, Surfaces};
use super::warp;
use crate::pipeline::light::ViewLight;
use crate::pipeline::ray_query::Hit;
use crate::scene::LightKind;

/// A cone of less height than this is too narrow for `f32`, and counts as one direction.
const NARROWEST_CONE: f32 = 1e-6;

/// A shadow ray covers only this share of the distance, so that it does not hit the emitter itself.
const SHORT_OF_EMITTER: f32 = 1.0 - 1e-4;

/// The direction and the distance from a point to a source of light.
#[derive(Clone, Copy, Debug)]
pub struct LightRay {
    /// A unit vector.
    pub direction: Vec3,
    pub distance: f32,
    /// The radiance that arrives if nothing is in the way, over `pdf`.
    pub weighted_radiance: Vec3,
    /// The density by solid angle. `None` if the light has no size.
    pub pdf: Option<f32>,
}

/// One of the scene's lights, as seen from a point.
pub struct LightCone {
    axis: Vec3,
    /// To the centre. It is infinite for a directional light.
    distance: f32,
    /// The sine of the cone's half-angle.
    sine: f32,
    /// 1 - its cosine, which is the height of the cone's cap on the unit sphere.
    height: f32,
    /// The radiance times the solid angle.
    strength: Vec3,
}

impl LightCone {
    /// `None` if no light arrives, as outside a spot's beam. `light` is in world space.
    #[inline]
    pub fn new(light: &ViewLight, point: Vec3) -> Option<Self> {
        let (axis, falloff) = light.incidence(point);
        let (distance, sine) = match light.kind {
            LightKind::Directional => {
                (f32::INFINITY, light.radius / (1.0 + light.radius * light.radius).sqrt())
            }
            _ => {
                let distance = light.position.distance(point);
                (distance, (light.radius / distance.max(f32::MIN_POSITIVE)).min(1.0))
            }
        };
        // A ball lights a surface that faces it exactly as a point at its centre does.
        let spread = 1.0 / (1.0 + (1.0 - sine * sine).max(0.0).sqrt());
        let strength = light.color * (TAU * falloff * spread);
        let height = sine * sine * spread;
        (falloff > 0.0).then_some(Self { axis, distance, sine, height, strength })
    }

    #[inline]
    pub fn sample(&self, square: Vec2) -> LightRay {
        if self.height < NARROWEST_CONE {
            let Self { axis: direction, distance, strength: weighted_radiance, .. } = *self;
            return LightRay { direction, distance, weighted_radiance, pdf: None };
        }
        self.ray(warp::around(self.axis, warp::spherical_cap(square, self.height)))
    }

    /// The ray in this direction, if it meets the light.
    #[inline]
    pub fn along(&self, direction: Vec3) -> Option<LightRay> {
        let is_within = self.axis.distance_squared(direction) <= 2.0 * self.height;
        (is_within && self.height >= NARROWEST_CONE).then(|| self.ray(direction))
    }

    fn ray(&self, direction: Vec3) -> LightRay {
        let off_axis_squared = self.axis.cross(direction).length_squared();
        let half_chord = (self.sine * self.sine - off_axis_squared).max(0.0).sqrt();
        LightRay {
            direction,
            distance: self.distance * (self.axis.dot(direction) - half_chord).max(1e-9),
            weighted_radiance: self.strength,
            pdf: Some(1.0 / (TAU * self.height)),
        }
    }
}

/// The triangles that emit light.
pub struct Emitters {
    /// The instance and the id of each.
    triangles: Vec<[u32; 2]>,
    /// The cumulative distribution: the power of each plus that of all before it.
    running_power: Vec<f64>,
    /// For each instance, the density by area with which its points are chosen.
    densities: Vec<f32>,
}

impl Emitters {
    pub fn new(surfaces: &Surfaces) -> Self {
        let mut triangles = Vec::new();
        let mut running_power = Vec::new();
        let mut brightnesses = Vec::new();
        let mut total = 0.0;
        for (index, instance) in surfaces.pass.instances.iter().enumerate() {
            let emission = instance.physical.emission.element_sum();
            let emits = emission > 0.0 && !surfaces.instances[index].is_unlit;
            brightnesses.push(if emits { f64::from(emission) } else { 0.0 });
            for id in instance.ids().take_while(|_| emits) {
                let area = f64::from(surfaces.triangle(index, id).area);
                let power = area * brightnesses[index];
                if power.is_normal() {
                    total += power;
                    triangles.push([index as u32, id]);
                    running_power.push(total);
                }
            }
        }
        let density = |brightness: f64| if total > 0.0 { (brightness / total) as f32 } else { 0.0 };
        Self {
            triangles,
            running_power,
            densities: brightnesses.into_iter().map(density).collect(),
        }
    }

    /// Chooses a point of an emitter, and also returns its instance. `None` if there is no emitter,
    /// or the point is seen from behind.
    #[inline(always)]
    pub fn sample(
        &self,
        surfaces: &Surfaces,
        from: Vec3,
        square: Vec2,
    ) -> Option<(usize, LightRay)> {
        let target = self.running_power.last()? * f64::from(square.x);
        let chosen = self.running_power.partition_point(|&power| power <= target);
        let before = chosen.checked_sub(1).map_or(0.0, |before| self.running_power[before]);
        // What is left of the number that chose the triangle also places the point.
        let rest = (target - before) / (self.running_power.get(chosen)? - before);
        let weights = warp::triangle(square.with_x(rest as f32));
        let [instance, id] = self.triangles[chosen];
        let instance = instance as usize;
        let hit = Hit { t: 0.0, instance, triangle: id, weights, counter_clockwise: true };

        let triangle = surfaces.triangle(hit.instance, id);
        let normal = triangle.normal;
        let offset = triangle.at(weights) + normal * triangle.margin - Vec3A::from(from);
        let distance = offset.length();
        let direction = offset / distance;
        let cosine = -normal.dot(direction);
        (cosine > 0.0).then(|| {
            let pdf = self.densities[hit.instance] * distance * distance / cosine;
            let ray = LightRay {
                direction: direction.into(),
                distance: distance * SHORT_OF_EMITTER,
                weighted_radiance: surfaces.material(&hit).emission * (surfaces.alpha(&hit) / pdf),
                pdf: Some(pdf),
            };
            (hit.instance, ray)
        })
    }

    /// The density by solid angle with which [`Emitters::sample`] would have found this hit.
    #[inline]
    pub fn pdf(&self, hit: &SurfaceHit, direction: Vec3) -> f32 {
        let cosine = hit.face_normal.dot(direction).abs().max(1e-12);
        self.densities[hit.instance] * hit.distance * hit.distance / cosine
    }
}

/// Multiple importance sampling (MIS) by the power heuristic: the weight of a sample that was taken
/// with the density `own`, when the other strategy could have taken it with the density `other`.
#[inline]
pub fn mis_weight(own: Option<f32>, other: f32) -> f32 {
    own.map_or(1.0, |own| 1.0 / (1.0 + (other / own).powi(2)))
}
