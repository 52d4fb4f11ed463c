//! Converts glTF's materials and their extensions, and warns of what is not drawn.
//!
//! A material is read as plain JSON, in which the core and the extensions have the same form.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use glam::{Vec3, Vec4};
use gltf::json::{self, Index};
use serde::Deserialize;
use serde_json::Value;

use super::buffers::Buffers;
use super::extensions::MATERIAL_PREFIX;
use super::specular_glossiness::SpecularGlossiness;
use super::textures::{self, Images};
use crate::color::srgb::srgb_from_linear;
use crate::error::Result;
use crate::load::context::{LoadContext, WITHOUT_TEXTURE};
use crate::load::warnings::Warnings;
use crate::scene::{AlphaMode, Material, TextureMap};
use crate::words::printable;

// These are JSON pointers into a material.
const CORE: &str = "/pbrMetallicRoughness";
const SPECULAR_GLOSSINESS: &str = "/extensions/KHR_materials_pbrSpecularGlossiness";
const BASE_MAP: &str = "/pbrMetallicRoughness/baseColorTexture";
const METALLIC_ROUGHNESS_MAP: &str = "/pbrMetallicRoughness/metallicRoughnessTexture";
const DIFFUSE_MAP: &str = "/extensions/KHR_materials_pbrSpecularGlossiness/diffuseTexture";
const SPECULAR_MAP: &str =
    "/extensions/KHR_materials_pbrSpecularGlossiness/specularGlossinessTexture";
const NORMAL_MAP: &str = "/normalTexture";
const EMISSION_MAP: &str = "/emissiveTexture";
const OCCLUSION_MAP: &str = "/occlusionTexture";
const TRANSMISSION_MAP: &str = "/extensions/KHR_materials_transmission/transmissionTexture";

/// The extensions that are drawn, without their prefix.
const IMPLEMENTED: [&str; 6] =
    ["emissive_strength", "ior", "pbrSpecularGlossiness", "specular", "transmission", "unlit"];

/// Extensions that are not drawn, each with the factor that turns it on.
const SWITCHES: [(&str, &str); 7] = [
    ("anisotropy", "anisotropyStrength"),
    ("clearcoat", "clearcoatFactor"),
    ("diffuse_transmission", "diffuseTransmissionFactor"),
    ("dispersion", "dispersion"),
    ("iridescence", "iridescenceFactor"),
    ("sheen", "sheenColorFactor"),
    ("volume", "thicknessFactor"),
];

/// The roughness of a material whose metallic-roughness map is lost, or cannot be read per pixel.
const TYPICAL_ROUGHNESS: f32 = 0.55;

/// A material, and the vertex attributes that it needs.
pub struct GltfMaterial {
    pub material: Arc<Material>,
    /// The numbers of the `TEXCOORD` attributes that its maps use: none, one or two.
    pub uv_sets: Vec<u32>,
}

/// Converts the materials that these meshes use, and returns them by index.
pub fn read_all<'a>(
    meshes: impl Iterator<Item = &'a json::Mesh>,
    buffers: &Buffers,
    context: &mut LoadContext,
) -> Result<HashMap<Index<json::Material>, GltfMaterial>> {
    let primitives = meshes.flat_map(|mesh| &mesh.primitives);
    let used: BTreeSet<_> = primitives.filter_map(|primitive| primitive.material).collect();
    let as_json = |index: Index<json::Material>| Some((index, to_json(buffers.root.get(index)?)));
    let materials: Vec<_> = used.into_iter().filter_map(as_json).collect();
    let references = materials.iter().flat_map(|(_, json)| references(json));
    let images = Images::decode(references, buffers, context);
    let convert = |(index, json): &(_, Value)| {
        let mut reader = MaterialReader { json, images: &images, uv_sets: Vec::new(), context };
        let material = Arc::new(reader.read()?);
        Ok((*index, GltfMaterial { material, uv_sets: reader.uv_sets }))
    };
    materials.iter().map(convert).collect()
}

fn to_json(material: &json::Material) -> Value {
    let mut material = material.clone();
    // The crate cannot write a mode that it could not read.
    if matches!(material.alpha_mode, json::validation::Checked::Invalid) {
        material.alpha_mode = Default::default();
    }
    serde_json::to_value(material).unwrap_or_default()
}

/// The maps of a material that are drawn. A specular-glossiness material's core is only a fallback.
fn references(json: &Value) -> impl Iterator<Item = &Value> {
    let surface = match json.pointer(SPECULAR_GLOSSINESS) {
        Some(_) => [DIFFUSE_MAP, SPECULAR_MAP],
        None => [BASE_MAP, METALLIC_ROUGHNESS_MAP],
    };
    let others = [NORMAL_MAP, EMISSION_MAP, OCCLUSION_MAP, TRANSMISSION_MAP];
    surface.into_iter().chain(others).filter_map(|pointer| json.pointer(pointer))
}

struct MaterialReader<'a, 'c> {
    json: &'a Value,
    images: &'a Images<'a>,
    uv_sets: Vec<u32>,
    context: &'a mut LoadContext<'c>,
}

impl MaterialReader<'_, '_> {
    fn read(&mut self) -> Result<Material> {
        let json = self.json;
        let extensions = &json["extensions"];
        warn_of_undrawn(extensions, &mut self.context.warnings);
        let (surface, alpha) = match json.pointer(SPECULAR_GLOSSINESS) {
            Some(values) => self.specular_glossiness(values)?,
            None => self.metallic_roughness(json.pointer(CORE).unwrap_or_default())?,
        };
        let (alpha_mode, opacity) = match json["alphaMode"].as_str() {
            Some("BLEND") => (AlphaMode::Blend, alpha),
            // The factor is divided out of the cutoff, which leaves the test on the texture alone.
            Some("MASK") => {
                let cutoff = number(&json["alphaCutoff"], 0.5);
                (AlphaMode::Mask(cutoff / alpha.max(1e-6)), 1.0)
            }
            _ => (AlphaMode::Opaque, 1.0),
        };
        let normal_map = self.map(NORMAL_MAP)?;
        let emission_map = self.map(EMISSION_MAP)?;
        // Without its map, the factor alone would make the whole surface glow.
        let lost_emission = emission_map.is_none() && json.pointer(EMISSION_MAP).is_some();
        let emission = if lost_emission { Vec3::ZERO } else { color(&json["emissiveFactor"], 0.0) };
        let excess = emission.max_element().max(1.0);
        let strength = &extensions["KHR_materials_emissive_strength"]["emissiveStrength"];
        let transmission = &extensions["KHR_materials_transmission"]["transmissionFactor"];
        Ok(with_phong_highlight(Material {
            name: printable(json["name"].as_str().unwrap_or_default()),
            alpha_mode,
            opacity,
            single_sided: json["doubleSided"] != true,
            unlit: !extensions["KHR_materials_unlit"].is_null(),
            emission: srgb_from_linear(emission / excess),
            emission_strength: excess * number(strength, 1.0).max(0.0),
            emission_map,
            normal_map,
            normal_scale: number(&json["normalTexture"]["scale"], 1.0),
            occlusion_map: self.map(OCCLUSION_MAP)?,
            occlusion_strength: fraction(&json["occlusionTexture"]["strength"], 1.0),
            transmission: fraction(transmission, 0.0),
            transmission_map: self.map(TRANSMISSION_MAP)?,
            ior: number(&extensions["KHR_materials_ior"]["ior"], 1.5).max(1.0),
            ..surface
        }))
    }

    /// The colour, metalness and roughness, and the alpha of the colour's factor.
    fn metallic_roughness(&mut self, values: &Value) -> Result<(Material, f32)> {
        let factor = color_and_alpha(&values["baseColorFactor"]);
        let texture = self.map(BASE_MAP)?;
        let metallic_roughness_map = self.map(METALLIC_ROUGHNESS_MAP)?;
        let mut metallic = fraction(&values["metallicFactor"], 1.0);
        let mut roughness = fraction(&values["roughnessFactor"], 1.0);
        if metallic_roughness_map.is_none() && self.json.pointer(METALLIC_ROUGHNESS_MAP).is_some() {
            metallic = 0.0;
            roughness *= TYPICAL_ROUGHNESS;
        }
        let specular = &self.json["extensions"]["KHR_materials_specular"];
        let material = Material {
            texture,
            metallic,
            roughness: Some(roughness),
            metallic_roughness_map,
            specular_weight: Some(fraction(&specular["specularFactor"], 1.0)),
            specular_tint: color(&specular["specularColorFactor"], 1.0),
            ..Material::colored(srgb_from_linear(factor.truncate()))
        };
        Ok((material, factor.w))
    }

    fn specular_glossiness(&mut self, values: &Value) -> Result<(Material, f32)> {
        let factor = color_and_alpha(&values["diffuseFactor"]);
        let diffuse_map = self.map(DIFFUSE_MAP)?;
        let specular_map = self.map(SPECULAR_MAP)?;
        // The usual factor beside a map is white, which alone would make a mirror.
        let lost_map = specular_map.is_none() && self.json.pointer(SPECULAR_MAP).is_some();
        let specular = color(&values["specularFactor"], 1.0).min(Vec3::ONE);
        let source = SpecularGlossiness {
            diffuse: factor.truncate(),
            specular: if lost_map { Vec3::ZERO } else { specular },
            glossiness: fraction(&values["glossinessFactor"], 1.0),
            diffuse_map,
            specular_map,
        };
        Ok((source.convert(self.context), factor.w))
    }

    /// The map at `pointer`. One that cannot be read is left out, with a warning.
    fn map(&mut self, pointer: &str) -> Result<Option<TextureMap>> {
        let Some(reference) = self.json.pointer(pointer) else { return Ok(None) };
        let map = self.images.map(reference);
        let Some(map) = self.context.or_warn(map, WITHOUT_TEXTURE)? else {
            return Ok(None);
        };
        let set = textures::uv_set(reference);
        if !self.uv_sets.contains(&set) {
            if self.uv_sets.len() == 2 {
                let problem = "a map is left out, as it needs a third set of texture coordinates";
                self.context.warnings.add(problem);
                return Ok(None);
            }
            self.uv_sets.push(set);
        }
        Ok(Some(TextureMap { second_uvs: self.uv_sets[0] != set, ..map }))
    }
}

/// Adds the nearest Phong highlight, for the other shadings. A smooth surface gets a small, bright
/// one, and a metal's takes the base colour.
fn with_phong_highlight(material: Material) -> Material {
    let (roughness, metallic) = match (&material.metallic_roughness_map, material.roughness) {
        (None, Some(roughness)) => (roughness, material.metallic),
        _ => (TYPICAL_ROUGHNESS, 0.0),
    };
    Material {
        specular: Vec3::ONE.lerp(material.diffuse, metallic) * (0.5 - 0.4 * roughness),
        shininess: (2.0 / roughness.powi(4) - 2.0).clamp(8.0, 128.0),
        ..material
    }
}

fn warn_of_undrawn(extensions: &Value, warnings: &mut Warnings) {
    for (full_name, values) in extensions.as_object().into_iter().flatten() {
        let Some(name) = full_name.strip_prefix(MATERIAL_PREFIX) else { continue };
        let switch = SWITCHES.iter().find(|(known, _)| *known == name).map(|(_, key)| &values[key]);
        let is_off = |value: &Value| number(value, 0.0) == 0.0 && color(value, 0.0) == Vec3::ZERO;
        if !IMPLEMENTED.contains(&name) && !switch.is_some_and(is_off) {
            let what = name.replace('_', " ");
            warnings.add(&format!("a material's {what} ({full_name}) is not drawn"));
        }
    }
    let specular = &extensions["KHR_materials_specular"];
    if ["specularTexture", "specularColorTexture"].iter().any(|key| !specular[key].is_null()) {
        warnings.add("a material's specular map (KHR_materials_specular) is not drawn");
    }
}

fn number(value: &Value, default: f32) -> f32 {
    value.as_f64().map_or(default, |number| number.clamp(-1e9, 1e9) as f32)
}

fn fraction(value: &Value, default: f32) -> f32 {
    number(value, default).clamp(0.0, 1.0)
}

fn color(value: &Value, default: f32) -> Vec3 {
    let channels = <[f32; 3]>::deserialize(value).unwrap_or([default; 3]);
    Vec3::from(channels).clamp(Vec3::ZERO, Vec3::splat(1e9))
}

fn color_and_alpha(value: &Value) -> Vec4 {
    <[f32; 4]>::deserialize(value).map_or(Vec4::ONE, Vec4::from).clamp(Vec4::ZERO, Vec4::ONE)
}
