//! Materials: the coefficients of the Phong and metallic-roughness models, and their textures.

use glam::Vec3;

use super::TextureMap;

/// What the alpha of the texture and of the vertex colours does. [`Material::opacity`] blends in
/// every mode.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AlphaMode {
    /// It is ignored.
    Opaque,
    /// The surface has a hole where it is below this cutoff.
    Mask(f32),
    /// It multiplies the opacity.
    Blend,
}

/// How a surface reflects, emits and lets through light.
///
/// Vertex colours and the texture multiply `ambient` and `diffuse`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Material {
    /// The share of the ambient light that is reflected.
    pub ambient: Vec3,
    /// The share of direct light that is scattered: the surface's colour.
    pub diffuse: Vec3,
    /// The colour of highlights. Under `pbr` it counts only if it is nearly black, which is matte.
    pub specular: Vec3,
    /// The light that the surface gives off itself.
    pub emission: Vec3,
    /// The specular exponent. A larger one makes highlights smaller.
    pub shininess: f32,
    /// From 0, which is invisible, to 1, which hides what is behind it.
    pub opacity: f32,
    /// 1 for a metal and 0 for anything else, under `pbr`.
    pub metallic: f32,
    /// From 0, which is polished, to 1, under `pbr`. `None` derives it from `shininess`.
    pub roughness: Option<f32>,
    /// The share of light that passes through the surface instead of being scattered, as in glass.
    pub transmission: f32,
    /// The index of refraction, which sets how much a surface that is not a metal reflects.
    pub ior: f32,
    /// A linear factor on `emission`.
    pub emission_strength: f32,
    pub(crate) name: String,
    pub(crate) alpha_mode: AlphaMode,
    /// The colour is shown as it is, under every shading.
    pub(crate) unlit: bool,
    /// Back faces are culled even if the `cull` setting is `none`.
    pub(crate) single_sided: bool,
    /// Scales what a surface that is not a metal reflects. `None` derives it from `specular`.
    pub(crate) specular_weight: Option<f32>,
    /// A linear factor on what such a surface reflects when it is seen head on.
    pub(crate) specular_tint: Vec3,
    pub(crate) texture: Option<TextureMap>,
    /// Normals in tangent space: red points along u, and green along v.
    pub(crate) normal_map: Option<TextureMap>,
    /// A factor on the red and green of `normal_map`.
    pub(crate) normal_scale: f32,
    /// Red is the share of the ambient light that arrives.
    pub(crate) occlusion_map: Option<TextureMap>,
    /// How much of `occlusion_map` applies, from 0 to 1.
    pub(crate) occlusion_strength: f32,
    /// Multiplies `emission`.
    pub(crate) emission_map: Option<TextureMap>,
    /// Green multiplies `roughness`, and blue multiplies `metallic`.
    pub(crate) metallic_roughness_map: Option<TextureMap>,
    /// Red multiplies `transmission`.
    pub(crate) transmission_map: Option<TextureMap>,
}

impl Default for Material {
    fn default() -> Self {
        Self::colored(Vec3::new(0.8, 0.76, 0.7))
    }
}

impl Material {
    /// A slightly glossy surface of one colour.
    pub fn colored(color: Vec3) -> Self {
        Self {
            ambient: color,
            diffuse: color,
            specular: Vec3::splat(0.25),
            emission: Vec3::ZERO,
            shininess: 32.0,
            opacity: 1.0,
            metallic: 0.0,
            roughness: None,
            transmission: 0.0,
            ior: 1.5,
            emission_strength: 1.0,
            name: String::new(),
            alpha_mode: AlphaMode::Mask(0.5),
            unlit: false,
            single_sided: false,
            specular_weight: None,
            specular_tint: Vec3::ONE,
            texture: None,
            normal_map: None,
            normal_scale: 1.0,
            occlusion_map: None,
            occlusion_strength: 1.0,
            emission_map: None,
            metallic_roughness_map: None,
            transmission_map: None,
        }
    }

    pub(crate) fn maps(&self) -> impl Iterator<Item = &TextureMap> {
        let all = [
            &self.texture,
            &self.normal_map,
            &self.occlusion_map,
            &self.emission_map,
            &self.metallic_roughness_map,
            &self.transmission_map,
        ];
        all.into_iter().flatten()
    }
}

/// Factors on the diffuse and specular lobes of the `pbr` BRDF, so that one can be shown alone.
#[derive(Clone, Copy, Debug)]
pub struct Lobes {
    pub diffuse: f32,
    pub specular: f32,
}

impl Lobes {
    pub const BOTH: Self = Self { diffuse: 1.0, specular: 1.0 };
}

/// The values with which an object replaces those of its model's materials.
#[derive(Clone, Debug, Default)]
pub struct MaterialOverride {
    pub ambient: Option<Vec3>,
    pub diffuse: Option<Vec3>,
    pub specular: Option<Vec3>,
    pub emission: Option<Vec3>,
    pub shininess: Option<f32>,
    pub opacity: Option<f32>,
    pub metallic: Option<f32>,
    pub roughness: Option<f32>,
    pub transmission: Option<f32>,
    pub ior: Option<f32>,
    pub emission_strength: Option<f32>,
    pub texture: Option<TextureMap>,
    pub lobes: Option<Lobes>,
}

impl MaterialOverride {
    /// `base` with these values in place of its own. The diffuse colour also replaces the ambient
    /// colour, unless that is given too. The name is left empty, to avoid an allocation each frame.
    pub fn applied_to(&self, base: &Material) -> Material {
        let has_own_alpha = self.texture.is_some() && base.alpha_mode == AlphaMode::Opaque;
        Material {
            ambient: self.ambient.or(self.diffuse).unwrap_or(base.ambient),
            diffuse: self.diffuse.unwrap_or(base.diffuse),
            specular: self.specular.unwrap_or(base.specular),
            emission: self.emission.unwrap_or(base.emission),
            shininess: self.shininess.unwrap_or(base.shininess),
            opacity: self.opacity.unwrap_or(base.opacity),
            metallic: self.metallic.unwrap_or(base.metallic),
            roughness: self.roughness.or(base.roughness.filter(|_| self.shininess.is_none())),
            transmission: self.transmission.unwrap_or(base.transmission),
            ior: self.ior.unwrap_or(base.ior),
            emission_strength: self.emission_strength.unwrap_or(base.emission_strength),
            name: String::new(),
            alpha_mode: if has_own_alpha { AlphaMode::Mask(0.5) } else { base.alpha_mode },
            specular_weight: base.specular_weight.filter(|_| self.specular.is_none()),
            texture: self.texture.as_ref().or(base.texture.as_ref()).cloned(),
            normal_map: base.normal_map.clone(),
            occlusion_map: base.occlusion_map.clone(),
            emission_map: base.emission_map.clone(),
            metallic_roughness_map: base.metallic_roughness_map.clone(),
            transmission_map: base.transmission_map.clone(),
            ..*base
        }
    }
}
