//! The probe's sections on a fragment's colour: its texture, its material, its light and the
//! blends.

use glam::Vec3;

use super::report::{Entry, Section, Verdict};
use crate::lesson::digits;
use crate::pipeline::Picture;
use crate::pipeline::inspect::FragmentTrace;
use crate::pipeline::light::pbr::MaterialSample;
use crate::pipeline::output::ColorSpace;
use crate::scene::Settings;
use crate::scene::settings::{Filter, Shading, Stage};
use crate::ui::inspect::panel_text::fixed;

/// The columns that a row's name takes.
const NAME_WIDTH: usize = 12;

/// Formats rows of red, green and blue.
#[derive(Clone, Copy)]
pub struct RowFormat {
    column: usize,
}

impl RowFormat {
    pub fn new(width: usize) -> Self {
        Self { column: (width.saturating_sub(NAME_WIDTH) / 3).clamp(6, 8) }
    }

    pub fn color(self, name: &str, color: Vec3) -> String {
        self.numbers(name, &color.to_array())
    }

    fn numbers(self, name: &str, numbers: &[f32]) -> String {
        let cells: String = numbers.iter().map(|&part| fixed(part, self.column, 3)).collect();
        format!("{name:<NAME_WIDTH$}{cells}")
    }

    fn bytes(self, [red, green, blue, _]: [u8; 4]) -> String {
        let column = self.column;
        format!("{:<NAME_WIDTH$}{red:>column$}{green:>column$}{blue:>column$}", "= of 255")
    }
}

pub fn texture(trace: &FragmentTrace, settings: &Settings, width: usize) -> Option<Section> {
    let read = trace.texture?;
    let format = RowFormat::new(width);
    let mut rows = vec![format.numbers("  u, v", &read.uv.to_array())];
    if read.wrapped != read.uv {
        rows.push(format.numbers("  wrapped", &read.wrapped.to_array()));
    }
    if settings.filter == Filter::Trilinear {
        rows.push(format.numbers("  footprint", &[read.footprint]));
        rows.push(format.numbers("  mip level", &[read.level]));
    }
    rows.push(format.color("= texel", read.color));
    Some(Section { stage: Stage::Raster, title: format!("Texture: {}", settings.filter), rows })
}

/// The light's terms, and under `pbr` the material's values after them.
pub fn lighting(trace: &FragmentTrace, settings: &Settings, width: usize) -> Vec<Section> {
    let format = RowFormat::new(width);
    let mut rows = match &trace.physical {
        Some(material) => physical_terms(trace, material, settings, format),
        None => phong_terms(trace, format),
    };
    rows.push(format.bytes(Picture::encode(trace.color)));
    let title = format!("Light in r, g, b: {}", trace.shading);
    let terms = Section { stage: Stage::Light, title, rows };
    [terms].into_iter().chain(trace.physical.map(|sample| material(&sample, format))).collect()
}

/// The terms in the order in which they are combined. The specular ones come last, because a tint
/// or a texture does not affect them.
fn phong_terms(trace: &FragmentTrace, format: RowFormat) -> Vec<String> {
    let mut rows = vec![match trace.blended(|terms| terms.ambient) {
        Some(ambient) => format.color("  ambient", ambient),
        None => format.color("  unlit", trace.lit.body),
    }];
    let [diffuse, specular] = light_rows(trace, format);
    rows.extend(diffuse);
    let tint = trace.blended(|terms| terms.point.tint).filter(|tint| tint.min_element() < 0.999);
    rows.extend(tint.map(|tint| format.color("x tint", tint)));
    if trace.material.emission != Vec3::ZERO && trace.shading != Shading::None {
        rows.push(format.color("+ emission", trace.material.emission));
    }
    rows.extend(trace.texel.map(|texel| format.color("x texel", texel)));
    rows.extend(trace.mapped_emission.map(|emission| format.color("+ emission", emission)));
    rows.extend(specular);
    rows
}

fn physical_terms(
    trace: &FragmentTrace,
    material: &MaterialSample,
    settings: &Settings,
    format: RowFormat,
) -> Vec<String> {
    let mut rows = Vec::from_iter(
        trace.blended(|terms| terms.ambient).map(|term| format.color("  studio", term)),
    );
    rows.extend(light_rows(trace, format).concat());
    if material.emission != Vec3::ZERO {
        rows.push(format.color("+ emission", material.emission));
    }
    rows.extend(trace.radiance().map(|radiance| format.color("= radiance", radiance)));
    if settings.exposure.0 != 0.0 {
        rows.push(format.numbers("x exposure", &[settings.exposure.0.exp2()]));
    }
    rows.push(format.color("tone mapped", ColorSpace::Linear.convert(trace.color)));
    rows
}

fn material(sample: &MaterialSample, format: RowFormat) -> Section {
    let mut rows = vec![
        format.color("base colour", sample.base_color),
        format.numbers("metallic", &[sample.metallic]),
        format.numbers("roughness", &[sample.roughness]),
        format.color("F0", sample.reflectance().0),
    ];
    rows.extend((sample.occlusion < 1.0).then(|| format.numbers("occlusion", &[sample.occlusion])));
    if sample.transmission > 0.0 {
        rows.push(format.numbers("transmission", &[sample.transmission]));
    }
    Section { stage: Stage::Light, title: "Material, in linear light".into(), rows }
}

/// The diffuse row of each light, and the specular row of each one that reaches the fragment.
fn light_rows(trace: &FragmentTrace, format: RowFormat) -> [Vec<String>; 2] {
    let mut diffuse = Vec::new();
    let mut specular = Vec::new();
    for light in 0..trace.lightings.first().map_or(0, |terms| terms.lights.len()) {
        let number = light + 1;
        if let Some(reason) = unlit(trace, light) {
            diffuse.push(format!("  light {number}: {reason}"));
            continue;
        }
        let term = trace.blended(|terms| terms.lights[light].diffuse);
        diffuse.extend(term.map(|term| format.color(&format!("+ diffuse {number}"), term)));
        let term = trace.blended(|terms| terms.lights[light].specular);
        specular.extend(term.map(|term| format.color(&format!("+ specular {number}"), term)));
    }
    [diffuse, specular]
}

/// The reason that a light adds nothing to this fragment, if it adds nothing.
fn unlit(trace: &FragmentTrace, light: usize) -> Option<&'static str> {
    let lights = || trace.lightings.iter().map(|terms| terms.lights[light]);
    if lights().all(|light| light.n_dot_l <= 0.0) {
        Some("behind the surface")
    } else {
        lights().all(|light| light.strength <= 0.0).then_some("does not reach it")
    }
}

/// Every blend that the pixel shows, in order: what is kept of the colour so far, and what is
/// added.
pub fn blends(entries: &[Entry], space: ColorSpace, width: usize) -> Option<Section> {
    let format = RowFormat::new(width);
    let blended = entries.iter().filter(|entry| entry.verdict == Verdict::Blended);
    let blends: Vec<_> =
        blended.filter_map(|entry| Some((entry, entry.fragment?.blend?))).collect();
    let mut rows = vec![format.color("  behind", blends.first()?.1.destination)];
    for (entry, blend) in &blends {
        let alpha = digits(blend.layer.alpha, 3);
        rows.push(format!("{} {}, alpha {alpha}", entry.name, entry.number()));
        rows.push(format.color("x remaining", blend.layer.transmittance()));
        rows.push(format.color("+ source", blend.added));
        rows.push(format.color("=", blend.result));
    }
    rows.push(format.bytes(space.to_bytes(blends.last()?.1.result)));
    Some(Section {
        stage: Stage::Output,
        title: format!("Blends in r, g, b: {}", space.name()),
        rows,
    })
}
