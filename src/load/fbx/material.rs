//! Converts FBX's materials. ufbx maps the shaders of Maya, 3ds Max and Blender, and FBX's own
//! Lambert and Phong, onto one set of properties.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use glam::{Affine2, DVec3, Vec3};
use ufbx::{MaterialMap, ShaderType};

use super::mesh::second_uv_set;
use crate::color::srgb::srgb_from_linear;
use crate::error::Result;
use crate::load::context::{LoadContext, WITHOUT_TEXTURE};
use crate::load::derived_maps::DerivedMaps;
use crate::load::texture::{Alpha, Encoded};
use crate::scene::{AlphaMode, Material, Mesh, Sampler, Texture, TextureMap, Wrap};
use crate::words::printable;

/// The decoded pictures of a file, and the materials converted so far.
pub struct Materials {
    /// By ufbx's index of their file.
    images: HashMap<u32, Arc<Texture>>,
    derived: DerivedMaps,
    /// By the material's index, and the name of the mesh's second uv set.
    converted: HashMap<(u32, Option<String>), Arc<Material>>,
}

impl Materials {
    /// Decodes, on all cores, the pictures that the materials of `nodes` draw.
    pub fn read(
        scene: &ufbx::Scene,
        nodes: &[&ufbx::Node],
        context: &mut LoadContext,
    ) -> Result<Self> {
        let materials = nodes.iter().flat_map(|node| &node.materials);
        let textures = materials.flat_map(|material| drawn_maps(material)).flatten();
        let used: BTreeSet<u32> = textures.filter_map(file_index).collect();
        let files: Vec<_> =
            used.iter().filter_map(|&index| scene.texture_files.get(index as usize)).collect();
        let (embedded, external): (Vec<&ufbx::TextureFile>, Vec<_>) =
            files.into_iter().partition(|file| !file.content.is_empty());

        let mut images = HashMap::new();
        let decoded = context.decode_textures(&embedded, |file, _| {
            let alpha = Alpha::OpaqueIfInvisible;
            Ok(Encoded { bytes: file.content[..].into(), source: None, alpha })
        });
        for (file, image) in embedded.iter().zip(decoded) {
            let image = image.map_err(|error| error.about(name(file)));
            let image = context.or_warn(image, WITHOUT_TEXTURE)?;
            images.extend(image.map(|image| (file.index, image)));
        }
        let located: Vec<_> = external.iter().map(|file| context.locate(name(file))).collect();
        context.preload_textures(located.iter().flatten().cloned());
        for (file, path) in external.iter().zip(located) {
            images.extend(context.texture_or_warn(path)?.map(|image| (file.index, image)));
        }
        Ok(Self { images, derived: DerivedMaps::default(), converted: HashMap::new() })
    }

    /// The material for `part`, which was made from `mesh`.
    pub fn get(
        &mut self,
        material: Option<&ufbx::Ref<ufbx::Material>>,
        mesh: &ufbx::Mesh,
        part: &Mesh,
        context: &mut LoadContext,
    ) -> Arc<Material> {
        let Some(material) = material else {
            let white = (!part.colors.is_empty()).then(|| Material::colored(Vec3::ONE));
            return Arc::new(white.unwrap_or_default());
        };
        let second_set = second_uv_set(mesh).map(|set| set.name.to_string());
        let key = (material.element.typed_id, second_set);
        if let Some(known) = self.converted.get(&key) {
            return known.clone();
        }
        warn_of_unused_maps(material, context);
        let maps = self.maps(material, key.1.as_deref(), context);
        self.converted.entry(key).or_insert(Arc::new(with_values(material, maps))).clone()
    }

    /// A material that has the maps of `material`, and nothing else of it.
    fn maps(
        &mut self,
        material: &ufbx::Material,
        second_set: Option<&str>,
        context: &mut LoadContext,
    ) -> Material {
        let textures = drawn_maps(material);
        let images = textures.map(|texture| self.images.get(&file_index(texture?)?));
        let [images @ .., occlusion] = images;
        let [textures @ .., occlusion_texture] = textures;
        let [_, mask, _, _, metallic, roughness] = images;
        let sampled = |image, texture| sampled(image, texture, second_set);
        let occlusion = occlusion.cloned().zip(occlusion_texture);
        Material {
            alpha_mode: if mask.is_some() { AlphaMode::Blend } else { AlphaMode::Mask(0.5) },
            metallic: if metallic.is_some() { 1.0 } else { 0.0 },
            roughness: roughness.map(|_| 1.0),
            occlusion_map: occlusion.map(|(image, texture)| sampled(image, texture)),
            ..self.derived.material(images, textures, sampled, context)
        }
    }
}

fn name(file: &ufbx::TextureFile) -> &str {
    let names = [&file.relative_filename, &file.filename, &file.absolute_filename];
    names.into_iter().find(|name| !name.is_empty()).map_or("a texture", |name| name)
}

/// The picture of a texture, or the first of those that a layered one is made from.
fn file_index(texture: &ufbx::Texture) -> Option<u32> {
    texture.file_textures.iter().find(|file| file.has_file).map(|file| file.file_index)
}

/// Whether the material is one of FBX's own, and not a physically based one.
fn is_classic(material: &ufbx::Material) -> bool {
    use ShaderType::{FbxLambert, FbxPhong, Unknown};
    matches!(material.shader_type, Unknown | FbxLambert | FbxPhong)
}

/// The colour, mask, normal, emission, metalness, roughness and occlusion textures.
fn drawn_maps(material: &ufbx::Material) -> [Option<&ufbx::Texture>; 7] {
    let ufbx::Material { pbr, fbx, .. } = material;
    // In a classic material, the texture in the place of roughness holds shininess.
    let is_rough = !is_classic(material);
    [
        first_texture([&pbr.base_color, &fbx.diffuse_color]),
        first_texture([&pbr.opacity, &fbx.transparency_color, &fbx.transparency_factor]),
        first_texture([&pbr.normal_map, &fbx.normal_map, &fbx.bump]),
        first_texture([&pbr.emission_color, &fbx.emission_color, &fbx.emission_factor]),
        first_texture([&pbr.metalness]),
        first_texture([&pbr.roughness]).filter(|_| is_rough),
        first_texture([&pbr.ambient_occlusion]),
    ]
}

fn first_texture<const N: usize>(maps: [&MaterialMap; N]) -> Option<&ufbx::Texture> {
    maps.into_iter().filter(|map| map.texture_enabled).find_map(|map| map.texture.as_deref())
}

fn warn_of_unused_maps(material: &ufbx::Material, context: &mut LoadContext) {
    let drawn = drawn_maps(material).map(|texture| texture.and_then(file_index));
    for listed in &material.textures {
        let property = &listed.material_prop;
        let file = file_index(&listed.texture);
        if file.is_none() || !drawn.contains(&file) {
            context.warnings.add(&format!("a material's `{property}` texture is not drawn"));
        } else if listed.texture.file_textures.len() > 1 {
            context.warnings.add("of a layered texture, only the first layer is drawn");
        }
    }
}

fn sampled(image: Arc<Texture>, texture: &ufbx::Texture, second_set: Option<&str>) -> TextureMap {
    let texture = texture.file_textures.first().map_or(texture, |file| file);
    let wrap = [texture.wrap_u, texture.wrap_v].map(|mode| match mode {
        ufbx::WrapMode::Repeat => Wrap::Repeat,
        ufbx::WrapMode::Clamp => Wrap::Clamp,
    });
    // FBX's scaling is the number of repeats, so the texture's own transform applies to the uvs.
    let ufbx::Matrix { m00, m10, m01, m11, m03, m13, .. } = texture.texture_to_uv;
    let transform = Affine2::from_cols_array(&[m00, m10, m01, m11, m03, m13].map(|m| m as f32));
    TextureMap {
        sampler: Sampler { wrap, ..Sampler::default() },
        second_uvs: second_set == Some(&texture.uv_set),
        transform: Some(transform).filter(|_| texture.has_uv_transform && transform.is_finite()),
        ..image.into()
    }
}

fn scalar(map: &MaterialMap) -> Option<f32> {
    Some(map.value_vec4.x as f32).filter(|value| map.has_value && value.is_finite())
}

fn fraction(map: &MaterialMap) -> Option<f32> {
    scalar(map).map(|value| value.clamp(0.0, 1.0))
}

fn color(map: &MaterialMap) -> Option<Vec3> {
    let ufbx::Vec4 { x, y, z, .. } = map.value_vec4;
    let value = if map.value_components == 1 { DVec3::splat(x) } else { DVec3::new(x, y, z) };
    Some(value.as_vec3()).filter(|value| map.has_value && value.is_finite()).map(Vec3::saturate)
}

/// Adds the numbers of `material` to its `maps`. A texture replaces the value that it is tied to.
fn with_values(material: &ufbx::Material, maps: Material) -> Material {
    let ufbx::Material { pbr, fbx, .. } = material;
    let classic = is_classic(material);
    let displayed = |color: Vec3| if classic { color } else { srgb_from_linear(color) };
    let [has_color_map, ..] = drawn_maps(material).map(|texture| texture.is_some());
    let base = color(&pbr.base_color).or(color(&fbx.diffuse_color));
    let diffuse = match base {
        _ if has_color_map && maps.texture.is_some() => Vec3::ONE,
        Some(base) if base != Vec3::ZERO || !has_color_map => displayed(base),
        _ => Material::default().diffuse,
    };
    let emission = match &maps.emission_map {
        Some(_) => Vec3::ONE,
        None if pbr.emission_color.texture.is_some() => Vec3::ZERO,
        None => color(&pbr.emission_color).unwrap_or_default(),
    };
    let strength = scalar(&pbr.emission_factor).filter(|_| maps.emission_map.is_none());
    let specular = color(&fbx.specular_color)
        .filter(|_| classic)
        .map(|specular| specular * fraction(&fbx.specular_factor).unwrap_or(1.0));
    let is_matte = material.shader_type == ShaderType::FbxLambert;
    let plain = Material::default();
    Material {
        ambient: diffuse,
        diffuse,
        specular: if is_matte { Vec3::ZERO } else { specular.unwrap_or(plain.specular) },
        shininess: scalar(&fbx.specular_exponent).map_or(plain.shininess, |n| n.clamp(1.0, 1e3)),
        emission: displayed(emission * strength.unwrap_or(1.0).clamp(0.0, 1.0)),
        emission_strength: strength.unwrap_or(1.0).clamp(1.0, 1e6),
        opacity: if maps.alpha_mode == AlphaMode::Blend { 1.0 } else { opacity(material) },
        metallic: maps.metallic.max(fraction(&pbr.metalness).unwrap_or(0.0)),
        roughness: maps.roughness.or(fraction(&pbr.roughness).filter(|_| !classic)),
        transmission: fraction(&pbr.transmission_factor).filter(|_| !classic).unwrap_or(0.0),
        unlit: material.features.unlit.enabled,
        name: printable(&material.element.name),
        ..maps
    }
}

/// Exporters disagree on which way the transparency factor runs, so a surface that it would make
/// invisible is opaque.
fn opacity(material: &ufbx::Material) -> f32 {
    let ufbx::Material { pbr, fbx, .. } = material;
    let stated = material.element.props.find_prop("Opacity").map(|one| one.value_vec4.x as f32);
    let tint = color(&fbx.transparency_color).map_or(1.0, |tint| tint.element_sum() / 3.0);
    let from_factor = fraction(&fbx.transparency_factor).map(|factor| 1.0 - factor * tint);
    let opacity =
        if is_classic(material) { stated.or(from_factor) } else { fraction(&pbr.opacity) };
    opacity.filter(|&opacity| opacity > 0.0).map_or(1.0, |opacity| opacity.min(1.0))
}
