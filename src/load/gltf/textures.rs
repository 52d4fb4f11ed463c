//! Reads glTF's images and samplers, and a material's references to them.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use glam::{Affine2, Vec2};
use gltf::json::texture::{MagFilter, WrappingMode};
use gltf::json::validation::Checked::{self, Valid};
use gltf::json::{self, Index, Root};
use serde::Deserialize;
use serde_json::Value;

use super::buffers::{Buffers, fetch};
use super::document::item;
use super::extensions::{index, whole_number};
use crate::error::{Error, Result};
use crate::load::context::LoadContext;
use crate::load::texture::{Alpha, Encoded};
use crate::scene::{Sampler, Texture, TextureMap, Wrap};

/// In glTF v runs down the picture, and here it runs up. This converts either way.
pub const FLIP_V: Affine2 = Affine2::from_cols(Vec2::X, Vec2::NEG_Y, Vec2::Y);

/// The decoded images, by index.
pub struct Images<'a> {
    root: &'a Root,
    decoded: HashMap<usize, Result<Arc<Texture>>>,
}

impl<'a> Images<'a> {
    /// Decodes the images that `references` lead to, on all cores.
    pub fn decode<'v>(
        references: impl Iterator<Item = &'v Value>,
        buffers: &Buffers<'a>,
        context: &mut LoadContext,
    ) -> Self {
        let root = buffers.root;
        let sources =
            references.filter_map(|reference| Some(texture(root, reference).ok()?.source));
        let sources = Vec::from_iter(sources.collect::<BTreeSet<_>>());
        let images = context.decode_textures(&sources, |&source, context| {
            let image = item(&root.images, source, "image")?;
            let bytes = match (&image.uri, image.buffer_view) {
                (Some(uri), _) => Cow::Owned(fetch(uri, context)?),
                (None, Some(view)) => Cow::Borrowed(buffers.view(view)?.0),
                (None, None) => return Err(Error::bad_file("it has no data")),
            };
            Ok(Encoded { bytes, source: None, alpha: Alpha::AsStored })
        });
        Self { root, decoded: sources.iter().map(Index::value).zip(images).collect() }
    }

    /// The map that a `textureInfo` describes, addressed by the mesh's first coordinates.
    pub fn map(&self, reference: &Value) -> Result<TextureMap> {
        let texture = texture(self.root, reference)?;
        let source = texture.source.value();
        let (Some(image), Some(decoded)) =
            (self.root.images.get(source), self.decoded.get(&source))
        else {
            return Err(Error::bad_file("a texture has no image"));
        };
        let image = decoded.clone().map_err(|error| match &image.uri {
            _ if error.file().is_some() => error,
            Some(uri) if !uri.starts_with("data:") => error.about(uri),
            _ => error.about(&format!("image {source}")),
        })?;
        let sampler = texture.sampler.and_then(|index| self.root.samplers.get(index.value()));
        Ok(TextureMap {
            sampler: sampler.map(convert_sampler).unwrap_or_default(),
            transform: transform(reference),
            ..image.into()
        })
    }
}

fn texture<'r>(root: &'r Root, reference: &Value) -> Result<&'r json::Texture> {
    let index = index(&reference["index"]).ok_or_else(|| Error::bad_file("a map has no index"))?;
    item(&root.textures, index, "texture")
}

fn convert_sampler(sampler: &json::texture::Sampler) -> Sampler {
    let wrap = |mode: Checked<WrappingMode>| match mode {
        Valid(WrappingMode::ClampToEdge) => Wrap::Clamp,
        Valid(WrappingMode::MirroredRepeat) => Wrap::Mirror,
        _ => Wrap::Repeat,
    };
    let nearest = matches!(sampler.mag_filter, Some(Valid(MagFilter::Nearest)));
    Sampler { wrap: [wrap(sampler.wrap_s), wrap(sampler.wrap_t)], nearest }
}

/// The number of the `TEXCOORD` attribute that addresses a map.
pub fn uv_set(reference: &Value) -> u32 {
    let replaced = &reference["extensions"]["KHR_texture_transform"]["texCoord"];
    whole_number(replaced).or(whole_number(&reference["texCoord"])).unwrap_or(0) as u32
}

fn transform(reference: &Value) -> Option<Affine2> {
    let extension = &reference["extensions"]["KHR_texture_transform"];
    let pair = |key: &str| <[f32; 2]>::deserialize(&extension[key]).ok().map(Vec2::from);
    let transform = Affine2::from_scale_angle_translation(
        pair("scale").unwrap_or(Vec2::ONE),
        -extension["rotation"].as_f64().unwrap_or(0.0) as f32,
        pair("offset").unwrap_or(Vec2::ZERO),
    );
    (transform != Affine2::IDENTITY && transform.is_finite()).then(|| FLIP_V * transform * FLIP_V)
}
