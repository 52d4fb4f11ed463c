//! Converts one entry of an MTL library into a material, and reads its maps.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::{Affine2, DVec3, Vec3};

use super::mtl::{MapStatement, is_map};
use crate::error::Result;
use crate::load::context::LoadContext;
use crate::load::derived_maps::DerivedMaps;
use crate::load::text;
use crate::scene::{Material, Sampler, Texture, TextureMap, Wrap};
use crate::words::printable;

/// The maps that are drawn, among those that tobj does not know.
const OTHER_MAPS: [&str; 4] = ["norm", "map_ke", "map_pm", "map_pr"];

/// The statements of the colour, mask, normal, emission, metalness and roughness maps.
fn statements(entry: &tobj::Material) -> [Option<MapStatement<'_>>; 6] {
    let [normal, emission, metallic, roughness] =
        OTHER_MAPS.map(|key| entry.unknown_param.get(key));
    let color = entry.diffuse_texture.as_ref();
    let normal = normal.or(entry.normal_texture.as_ref());
    [color, entry.dissolve_texture.as_ref(), normal, emission, metallic, roughness]
        .map(|text| text.map(|text| MapStatement::parse(text)))
}

/// The files of an entry's maps, as far as they are found.
pub fn texture_paths(
    entry: &tobj::Material,
    library: &Path,
    context: &LoadContext,
) -> Vec<PathBuf> {
    statements(entry).iter().flatten().filter_map(|map| find(map, library, context)).collect()
}

/// Looks beside the library, and then beside the model.
fn find(map: &MapStatement, library: &Path, context: &LoadContext) -> Option<PathBuf> {
    let beside = |file| text::name_candidates(map.name).find_map(|name| context.find(name, file));
    beside(library).or_else(|| beside(context.file()))
}

/// A material that has the entry's maps, and nothing else of it.
pub fn read_maps(
    entry: &tobj::Material,
    library: &Path,
    derived: &mut DerivedMaps,
    context: &mut LoadContext,
) -> Result<Material> {
    let statements = statements(entry);
    let mut images: [Option<Arc<Texture>>; 6] = Default::default();
    for (image, map) in images.iter_mut().zip(&statements) {
        let Some(map) = map else { continue };
        let found = find(map, library, context);
        let name = text::name_candidates(map.name).last().unwrap_or_default();
        *image = context.with_file(library, |context| {
            let path = found.map_or_else(|| context.locate(name), Ok);
            context.texture_or_warn(path)
        })?;
    }
    warn_of_unused_maps(entry, context);
    let images = images.each_ref().map(Option::as_ref);
    let statements = statements.each_ref().map(Option::as_ref);
    let [color_map, _, bump_map, ..] = statements;
    let sampled = |image, map| sampled(image, map, color_map);
    Ok(Material {
        normal_scale: bump_map.map_or(1.0, |map| map.bump_scale),
        ..derived.material(images, statements, sampled, context)
    })
}

/// The mesh's coordinates already have the transform of `color_map`, so that one is undone.
fn sampled(
    image: Arc<Texture>,
    map: &MapStatement,
    color_map: Option<&MapStatement>,
) -> TextureMap {
    let matrix =
        |map: &MapStatement| Affine2::from_scale_angle_translation(map.scale, 0.0, map.offset);
    let applied = color_map.map_or(Affine2::IDENTITY, matrix);
    let differs = matrix(map) != applied && applied.matrix2.determinant().is_normal();
    let wrap = if map.clamp { Wrap::Clamp } else { Wrap::Repeat };
    TextureMap {
        sampler: Sampler { wrap: [wrap; 2], ..Sampler::default() },
        transform: differs.then(|| matrix(map) * applied.inverse()).filter(Affine2::is_finite),
        ..image.into()
    }
}

fn warn_of_unused_maps(entry: &tobj::Material, context: &mut LoadContext) {
    // The colour map already multiplies the ambient colour.
    let is_drawn = |key: &str| {
        OTHER_MAPS.contains(&key) || (key == "map_ka" && entry.diffuse_texture.is_some())
    };
    let keys = entry.unknown_param.keys().filter(|key| is_map(key) && !is_drawn(key));
    for key in keys.collect::<BTreeSet<_>>() {
        context.warnings.add(&format!("a material's `{key}` texture is not drawn"));
    }
}

/// Exporters write black or white for keys that their own renderer ignores, so such values are
/// treated as absent. `maps` comes from [`read_maps`].
pub fn material(entry: &tobj::Material, maps: Material, vertex_colors: bool) -> Material {
    let color = |values: Option<[f64; 3]>| {
        values.map(|values| DVec3::from(values).as_vec3().clamp(Vec3::ZERO, Vec3::splat(1e6)))
    };
    let reflected = |values| {
        color(values).map(|color| if color.max_element() >= 2.0 { color / 255.0 } else { color })
    };
    let has_own_color =
        vertex_colors || (maps.texture.is_some() && entry.diffuse_texture.is_some());
    let diffuse = reflected(entry.diffuse).filter(|&diffuse| {
        diffuse != Vec3::ZERO || (!has_own_color && entry.diffuse_texture.is_none())
    });
    let diffuse =
        diffuse.unwrap_or(if has_own_color { Vec3::ONE } else { Material::default().diffuse });
    let ambient =
        reflected(entry.ambient).filter(|&ambient| ambient != Vec3::ZERO && ambient != Vec3::ONE);
    let shininess = entry
        .shininess
        .map_or(Material::default().shininess, |exponent| exponent.min(1000.0) as f32);
    let glossy = shininess >= 1.0 && !matches!(entry.illumination_model, Some(0 | 1));
    let number = |key| entry.unknown_param.get(key).and_then(|value| value.parse::<f32>().ok());
    // Some exporters write `Tr 1` for an opaque surface.
    let from_transparency = number("tr").filter(|&tr| tr < 1.0).map_or(1.0, |tr| 1.0 - tr);
    let emission = match (color(entry.emissive), &maps.emission_map) {
        (emission, Some(_)) => emission.filter(|&color| color != Vec3::ZERO).unwrap_or(Vec3::ONE),
        // Without its map, `Ke` would make the whole surface glow.
        (_, None) if entry.unknown_param.contains_key("map_ke") => Vec3::ZERO,
        (emission, _) => emission.unwrap_or_default(),
    };
    // A map holds the values themselves, and exporters leave a meaningless number beside it.
    let is_mapped =
        |key| maps.metallic_roughness_map.is_some() && entry.unknown_param.contains_key(key);
    Material {
        ambient: ambient.unwrap_or(diffuse),
        diffuse,
        specular: reflected(entry.specular).filter(|_| glossy).unwrap_or_default(),
        emission,
        shininess: shininess.max(1.0),
        opacity: entry.dissolve.map_or(from_transparency, |d| d as f32),
        metallic: if is_mapped("map_pm") { 1.0 } else { number("pm").unwrap_or(0.0) },
        roughness: if is_mapped("map_pr") { Some(1.0) } else { number("pr") },
        name: printable(&entry.name),
        ..maps
    }
}
