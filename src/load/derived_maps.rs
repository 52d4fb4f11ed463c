//! Makes the maps that a material takes from the separate pictures that MTL and FBX give: a colour
//! map with its mask, a normal map from heights, and one map for metalness and roughness.

use std::collections::HashMap;
use std::sync::Arc;

use glam::Vec3;

use super::context::LoadContext;
use super::texture::make_opaque_if_invisible;
use crate::scene::{Level, Material, Texture, TextureMap};

/// The height of white above black in a bump map, as a fraction of the map's width.
const BUMP_HEIGHT: f32 = 1.0 / 128.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Masked,
    Normals,
    MetallicRoughness,
}

type Image<'a> = Option<&'a Arc<Texture>>;

/// The maps made so far, since many materials may share one. The context keeps every texture
/// alive, so its address identifies it.
#[derive(Default)]
pub struct DerivedMaps(HashMap<(Kind, [Option<*const Texture>; 2]), Arc<Texture>>);

impl DerivedMaps {
    /// A material that has these maps and nothing else. `images` are the colour, mask, normal,
    /// emission, metalness and roughness pictures. `sampled` gives one the sampler that its entry
    /// of `samplers` describes.
    pub fn material<S: Copy>(
        &mut self,
        images: [Image; 6],
        samplers: [Option<S>; 6],
        sampled: impl Fn(Arc<Texture>, S) -> TextureMap,
        context: &mut LoadContext,
    ) -> Material {
        let [color, mask, bump, emission, metallic, roughness] = images;
        let texture = self.masked(color, mask, context);
        let normals = self.normals(bump, context);
        let metallic_roughness = self.metallic_roughness([metallic, roughness], context);
        let emitted = emission.cloned();

        let [color, mask, bump, emission, metallic, roughness] = samplers;
        let map = |image: Option<_>, sampler: Option<S>| Some(sampled(image?, sampler?));
        Material {
            texture: map(texture, color.or(mask)),
            normal_map: map(normals, bump),
            emission_map: map(emitted, emission),
            metallic_roughness_map: map(metallic_roughness, roughness.or(metallic)),
            ..Material::default()
        }
    }

    /// `color`, or white if there is none, with its alpha taken from `mask`. A mask that has no
    /// alpha of its own gives its green channel.
    fn masked(
        &mut self,
        color: Image,
        mask: Image,
        context: &mut LoadContext,
    ) -> Option<Arc<Texture>> {
        let Some(mask) = mask.filter(|mask| !color.is_some_and(|color| Arc::ptr_eq(color, mask)))
        else {
            return color.cloned();
        };
        let channel = if mask.has_cutout() { 3 } else { 1 };
        self.derive(Kind::Masked, [color, Some(mask)], context, |[color, mask]| {
            let mut level = combine([color, mask], |[red, green, blue, _], mask| {
                [red, green, blue, mask[channel]]
            });
            make_opaque_if_invisible(&mut level);
            level
        })
    }

    /// Exporters give both normal maps and height maps as `bump`, so the picture decides.
    fn normals(&mut self, bump: Image, context: &mut LoadContext) -> Option<Arc<Texture>> {
        if bump?.with_base(is_normal_map) {
            return bump.cloned();
        }
        self.derive(Kind::Normals, [bump, None], context, |[heights, _]| {
            heights.map(normals_from_heights).unwrap_or_default()
        })
    }

    /// Packs two grey maps as glTF does, with roughness in green and metalness in blue.
    fn metallic_roughness(
        &mut self,
        maps: [Image; 2],
        context: &mut LoadContext,
    ) -> Option<Arc<Texture>> {
        self.derive(Kind::MetallicRoughness, maps, context, |levels| {
            combine(levels, |metallic, roughness| [u8::MAX, roughness[1], metallic[2], u8::MAX])
        })
    }

    /// `None` if there is no source. The result has the size of the first one.
    fn derive(
        &mut self,
        kind: Kind,
        sources: [Image; 2],
        context: &mut LoadContext,
        make: impl FnOnce([Option<&Level>; 2]) -> Level,
    ) -> Option<Arc<Texture>> {
        let original_size = sources[0].or(sources[1])?.original_size;
        let key = (kind, sources.map(|source| source.map(Arc::as_ptr)));
        let derived = self.0.entry(key).or_insert_with(|| {
            let levels = sources.map(|source| source.map(|image| image.with_base(Level::clone)));
            let mut texture = Texture::new(make(levels.each_ref().map(Option::as_ref)), None);
            texture.original_size = original_size;
            context.keep_texture(texture)
        });
        Some(derived.clone())
    }
}

/// Joins two pictures texel by texel, at the size of the first. A missing one counts as white.
pub fn combine(levels: [Option<&Level>; 2], join: impl Fn([u8; 4], [u8; 4]) -> [u8; 4]) -> Level {
    let (width, height) =
        levels[0].or(levels[1]).map_or((1, 1), |first| (first.width, first.height));
    let texel = |i: u32| {
        let [a, b] = levels.map(|level| {
            level.map_or([u8::MAX; 4], |level| {
                level.texel(i % width * level.width / width, i / width * level.height / height)
            })
        });
        join(a, b)
    };
    Level { width, height, texels: (0..width * height).map(texel).collect() }
}

/// Normals in tangent space average to a vector along +z, which is stored as a pale blue.
fn is_normal_map(level: &Level) -> bool {
    let samples = level.texels.iter().step_by((level.texels.len() / 256) | 1);
    let count = samples.len() as f32;
    let color = |texel: &[u8; 4]| Vec3::from_slice(&texel.map(f32::from));
    let mean = samples.map(color).sum::<Vec3>() / count / 255.0;
    mean.z > 0.7 && mean.z - mean.x.max(mean.y) > 0.15
}

/// Takes the slope at each texel by central differences, wrapping at the edges.
fn normals_from_heights(heights: &Level) -> Level {
    let Level { width, height, .. } = *heights;
    let at = |x: u32, y: u32| f32::from(heights.texel(x % width, y % height)[1]) / 255.0;
    let texel = |i: u32| {
        let x = i % width + width;
        let y = i / width + height;
        let slope_u = (at(x + 1, y) - at(x - 1, y)) / 2.0 * width as f32 * BUMP_HEIGHT;
        let slope_v = (at(x, y + 1) - at(x, y - 1)) / 2.0 * height as f32 * BUMP_HEIGHT;
        let normal = Vec3::new(-slope_u, -slope_v, 1.0).normalize();
        (normal * 127.5 + 128.0).extend(255.0).as_u8vec4().to_array()
    };
    Level { width, height, texels: (0..width * height).map(texel).collect() }
}
