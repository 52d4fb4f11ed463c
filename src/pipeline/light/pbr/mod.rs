//! Physically based shading: glTF's metallic-roughness model, in linear light.
//!
//! L = emission + ambient × studio + Σ s Il π f N·L, summed over the lights with N·L > 0. The
//! factor π makes a white matte surface that faces a light as bright as that light's colour.
//!
//! [`material`] reads the maps, [`brdf`] is f, and [`environment`] is the studio.

pub mod brdf;
pub mod environment;
mod material;

use std::f32::consts::PI;

pub use material::{MaterialSample, PbrMaterial};

use super::equation::{Event, incident};
use super::{Lighting, SurfacePoint, unit};
use crate::observer::Observer;
use crate::pipeline::simd::{FloatLanes, MaskLanes, Vec3Lanes};
use crate::scene::Lobes;

/// The radiance that leaves `point` towards the eye. It has no upper limit.
#[inline(always)]
pub fn radiance<V: Vec3Lanes>(
    lighting: &Lighting,
    material: &MaterialSample<V>,
    point: SurfacePoint<V>,
    lobes: Lobes,
    observer: &mut impl Observer<Event<V>>,
) -> V {
    let normal = point.normal;
    let to_eye = unit(-point.position);
    let studio = environment::reflected(material, normal, to_eye);
    let ambient = (studio.body + studio.highlight) * lighting.ambient;
    observer.see(|| Event::Ambient { point, to_eye, term: ambient });
    let mut sum = ambient + material.emission;
    for index in 0..lighting.lights.len() {
        let light = incident(lighting, index, &point, observer);
        if !light.reached.any() {
            continue;
        }
        let color = lighting.lights[index].color;
        let arriving = (light.strength * light.n_dot_l * PI).zero_unless(light.reached);
        let reflected = brdf::evaluate(material, normal, light.to_light, to_eye);
        let diffuse = reflected.body * arriving * (color * lobes.diffuse);
        observer.see(|| Event::Diffuse { term: diffuse });
        let specular = reflected.highlight * arriving * (color * lobes.specular);
        observer.see(|| {
            let halfway = unit(light.to_light + to_eye);
            Event::Specular { vector: halfway, cosine: normal.dot(halfway), term: specular }
        });
        sum = sum + diffuse + specular;
    }
    sum
}

#[cfg(test)]
mod tests;
