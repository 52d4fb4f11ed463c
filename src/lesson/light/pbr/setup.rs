//! Converts the lesson's input to the renderer's lights and material.

use glam::{DMat4, DVec3, Vec3};

use super::*;

use crate::lesson::common::rgb::Rgb;

use crate::observer::Observer;
use crate::pipeline::light::equation::Event;
use crate::pipeline::light::pbr::{self, MaterialSample};
use crate::pipeline::light::{Lighting, SurfacePoint, ViewLight};
use crate::pipeline::output::ToneMapping;
use crate::scene::settings::{Specular, ToneMap};
use crate::scene::{Light, Lobes};

#[derive(Clone)]
pub struct PbrPoint {
    pub lighting: Lighting,
    pub material: MaterialSample,
    pub normal: Vec3,
    pub to_eye: Vec3,
    pub tone_mapping: ToneMapping,
}

impl PbrPoint {
    pub fn read(input: &Input) -> Result<Self> {
        let color = |key: Key| Rgb::read(input, key.name);
        let number = |key: Key| input.number(key.name) as f32;
        let direction = |key: Key| input.vec3(key.name).normalize_or_zero().as_vec3();
        let intensities = Rgb::read_list(input, IL.name)?;
        let mut lights = Vec::new();
        for (index, item) in input.items(LIGHT.name).iter().enumerate() {
            let color = intensities.get(index).copied().unwrap_or(Vec3::ONE);
            let to_light = DVec3::from_slice(&item.numbers).normalize_or_zero().as_vec3();
            lights.push(ViewLight::new(&Light::directional(-to_light, color), DMat4::IDENTITY));
        }
        let is_neutral = input.text(TONE_MAP.name) == "neutral";
        let curve = if is_neutral { ToneMap::Neutral } else { ToneMap::None };
        let ambient = color(AMBIENT)?;
        Ok(Self {
            lighting: Lighting { ambient, lights, specular: Specular::Blinn, shadows: None },
            material: MaterialSample {
                base_color: color(BASE)?,
                metallic: number(METALLIC),
                roughness: number(ROUGHNESS),
                transmission: number(TRANSMISSION),
                occlusion: number(OCCLUSION),
                emission: color(EMISSION)?,
                dielectric_reflectance: color(F0)?,
                specular_weight: number(SPECULAR),
            },
            normal: direction(NORMAL),
            to_eye: direction(VIEW),
            tone_mapping: ToneMapping::Applied { scale: number(EXPOSURE).exp2(), curve },
        })
    }

    /// Lights the point as if it faced along `normal`.
    pub fn radiance(&self, normal: Vec3, observer: &mut impl Observer<Event>) -> Vec3 {
        let point = SurfacePoint { position: -self.to_eye, normal, tint: Vec3::ONE };
        pbr::radiance(&self.lighting, &self.material, point, Lobes::BOTH, observer)
    }
}
