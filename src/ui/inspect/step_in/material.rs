//! Turns a fragment into input for the lessons on physically based shading, textures and blending.

use glam::{IVec2, Vec2, Vec3};

use super::fragment::ProbedFragment;
use super::visibility::name;
use crate::error::{Error, Result};
use crate::lesson::Input;
use crate::lesson::light::pbr;
use crate::lesson::output::blend;
use crate::lesson::raster::filter;
use crate::limits::LESSON_VERTICES;
use crate::pipeline::inspect::{FragmentTrace, Terms};
use crate::pipeline::light::pbr::MaterialSample;
use crate::pipeline::output::ColorSpace;
use crate::scene::{Level, Wrap};

/// The side of the square of texels that the texture lesson gets of a larger texture.
const CROP: i32 = 8;

impl ProbedFragment<'_> {
    pub fn physical(&self, material: &MaterialSample, terms: &Terms) -> Result<Input> {
        let lighting = &self.pass.lighting;
        let settings = &self.pass.settings;
        let lights = || terms.lights.iter().zip(&lighting.lights).take(LESSON_VERTICES);
        let arriving = lights().map(|(term, light)| light.color * term.strength.min(1e6));
        let values = [
            pbr::BASE.with(material.base_color.min(Vec3::ONE)),
            pbr::METALLIC.with(material.metallic.min(1.0)),
            pbr::ROUGHNESS.with(material.roughness.min(1.0)),
            pbr::TRANSMISSION.with(material.transmission.min(1.0)),
            pbr::OCCLUSION.with(material.occlusion.min(1.0)),
            pbr::EMISSION.with(material.emission),
            pbr::F0.with(material.dielectric_reflectance),
            pbr::SPECULAR.with(material.specular_weight),
            pbr::NORMAL.with(terms.point.normal),
            pbr::VIEW.with(terms.to_eye),
            pbr::LIGHT.with_list(lights().map(|(term, _)| term.to_light)),
            pbr::IL.with_list(arriving),
            pbr::AMBIENT.with(lighting.ambient),
            pbr::EXPOSURE.with(settings.exposure.0),
            pbr::TONE_MAP.with_choice(settings.tone_map),
        ];
        Input::from_frame(&pbr::LESSON, &values)
    }

    /// A large texture is cropped around the fragment, from the finer of the mipmaps that it reads.
    pub fn texture(&self, trace: &FragmentTrace) -> Result<Input> {
        let instance = &self.pass.instances[trace.instance];
        let (Some(read), Some(map)) = (trace.texture, instance.physical.base_map) else {
            let cure = "go back and aim at a textured surface";
            return Err(Error::invalid("this fragment has no texture").with_cure(cure));
        };
        let decodes = instance.decodes_colors(self.pass.color_space);
        let space = if decodes { ColorSpace::Linear } else { ColorSpace::Display };
        let is_small = map.level(0).width.max(map.level(0).height) <= CROP as u32;
        let index = if is_small { 0 } else { read.level as usize };
        let level = if decodes { map.color_level(index) } else { map.level(index) };
        let (level, uv) = match is_small {
            true => (level.clone(), read.uv),
            false => cropped(level, read.wrapped, map.sampler.wrap),
        };
        let rows = level.texels.chunks(level.width as usize).rev();
        let is_sharp = map.sampler.nearest && index == 0;
        let values = [
            filter::TEXELS.with_list(rows.flatten().map(|&[r, g, b, _]| [r, g, b])),
            filter::WIDTH.with(level.width),
            filter::UV.with(uv),
            filter::FILTER.with_choice(self.pass.settings.filter),
            filter::WRAP.with_choice(filter::wrap_name(map.sampler.wrap[0])),
            filter::WRAP_V.with_choice(filter::wrap_name(map.sampler.wrap[1])),
            filter::FOOTPRINT.with((read.footprint / (1 << index) as f32).min(1e6)),
            filter::MAGNIFY.with_choice(if is_sharp { "nearest" } else { "filter" }),
            filter::LOG2.with_choice("fast"),
            filter::SPACE.with_choice(space.name()),
        ];
        Input::from_frame(&filter::LESSON, &values)
    }

    /// The pixel's last blends, in the frame's order, over what was there before them. `None` if
    /// the pixel shows no translucent fragment.
    pub fn blending(&self) -> Option<Result<Input>> {
        let blends = self.history.blends();
        let blends = &blends[blends.len().saturating_sub(blend::MOST_LAYERS)..];
        let layers = blends.iter().map(|&(entry, event)| {
            let [red, green, blue] = event.layer.color.min(Vec3::ONE).to_array();
            let depth = self.history.hits[entry].fragment.depth;
            (name(entry), [red, green, blue, event.layer.alpha, depth])
        });
        let glass = blends.iter().map(|(_, event)| event.layer.transmission.min(Vec3::ONE));
        let values = [
            blend::LAYERS.with_named(layers),
            blend::BACKGROUND.with(blends.first()?.1.destination.min(Vec3::ONE)),
            blend::TRANSPARENCY.with_choice("unsorted"),
            blend::GLASS.with_list(glass),
            blend::SPACE.with_choice(self.pass.color_space.name()),
        ];
        Some(Input::from_frame(&blend::LESSON, &values))
    }
}

/// The texels around `uv`, and where it lies among them. The crop starts on even texels, so that
/// its mipmap is a part of the next level.
fn cropped(level: &Level, uv: Vec2, wrap: [Wrap; 2]) -> (Level, Vec2) {
    let size = IVec2::new(level.width as i32, level.height as i32);
    let in_texels = uv * size.as_vec2();
    let first = (in_texels / 2.0 - 0.5).floor().as_ivec2() * 2 - 2;
    // Clamping is imitated by mirroring, which gives the same texels in the next level too.
    let source = |axis: usize, offset: i32| {
        let period = size[axis] * if wrap[axis] == Wrap::Repeat { 1 } else { 2 };
        let index = (first[axis] + offset).rem_euclid(period);
        index.min(2 * size[axis] - 1 - index) as u32
    };
    let texels = (0..CROP * CROP).map(|i| level.texel(source(0, i % CROP), source(1, i / CROP)));
    let crop = Level { width: CROP as u32, height: CROP as u32, texels: texels.collect() };
    (crop, (in_texels - first.as_vec2()) / CROP as f32)
}
