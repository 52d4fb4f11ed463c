//! `rasterscope info`: what a file holds, and what was wrong with it.

use std::collections::HashSet;
use std::sync::Arc;

use glam::{DMat4, DVec3};
use serde_json::json;

use super::args::{InputArgs, PoseArgs};
use super::{print, warn};
use crate::load::{Loaded, Options};
use crate::pipeline::model::measure::measured_from_model;
use crate::pipeline::model::place_objects;
use crate::scene::animation::Clip;
use crate::scene::{Material, Mesh, Model, NamedPart, Scene, topology};
use crate::words::{grouped, plural, significant};

/// The most materials, or parts, that the text output lists.
const MAX_LISTED: usize = 12;

pub const EXAMPLES: &str = "Examples:
  rasterscope info model.obj
  rasterscope info scene.toml --json
  rasterscope info --demo skinning --animation wave --time 0.5";

#[derive(clap::Args, Debug)]
pub struct Args {
    #[command(flatten)]
    source: InputArgs,
    /// Print it as JSON, with the warnings
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pose: PoseArgs,
}

/// Totals over every instance. A lone model is measured in its file's coordinates, and a scene in
/// world coordinates.
#[derive(Default)]
struct Summary {
    triangles: usize,
    lines: usize,
    points: usize,
    area: f64,
    bounds: Option<[DVec3; 2]>,
    /// `None` unless every model is closed.
    volume: Option<f64>,
    parts: Vec<NamedPart>,
    materials: Vec<Material>,
    /// The name and the seconds of each clip. A model that is placed twice is listed once.
    animations: Vec<(String, f64)>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut loaded = args.source.load(Options { thumbnails: true, ..args.source.options() })?;
    args.pose.apply(&mut loaded.scene)?;
    let summary = Summary::of(&loaded.scene);
    if args.json {
        return Ok(print(&summary.as_json(&loaded))?);
    }
    print(&summary.as_text(&loaded.scene))?;
    loaded.warnings.iter().for_each(warn);
    Ok(())
}

impl Summary {
    fn of(scene: &Scene) -> Self {
        let mut summary = Self { parts: scene.named_parts(), ..Self::default() };
        let mut volumes = Vec::new();
        let mut listed = HashSet::new();
        let mut rigs = HashSet::new();
        for (object, world_from_object) in
            scene.objects.iter().zip(place_objects(&scene.objects, scene.time))
        {
            let world_from_model = measured_from_model(scene, object, world_from_object);
            let model = object.model_at(scene.time);
            if rigs.insert(object.model.rig.as_ref().map(Arc::as_ptr)) {
                let clips = object.model.clips().iter();
                let seconds = |clip: &Clip| rounded(clip.seconds.into(), clip.seconds.into());
                summary.animations.extend(clips.map(|clip| (clip.name.clone(), seconds(clip))));
            }
            if model.triangle_count() > 0 {
                let scale = world_from_model.determinant().abs();
                volumes.push(topology::enclosed_volume(&model).map(|volume| volume * scale));
            }
            for part in &model.parts {
                summary.add(&part.mesh, world_from_model * part.model_from_mesh.as_dmat4());
                let material = Material {
                    name: part.material.name.clone(),
                    ..object.material.applied_to(&part.material)
                };
                let appearance = (
                    material.diffuse.to_array().map(f32::to_bits),
                    material.texture.as_ref().map(|map| Arc::as_ptr(&map.image)),
                );
                if listed.insert((material.name.clone(), appearance)) {
                    summary.materials.push(material);
                }
            }
        }
        summary.volume = volumes.into_iter().sum::<Option<f64>>().filter(|_| summary.triangles > 0);
        summary
    }

    fn add(&mut self, mesh: &Mesh, world_from_mesh: DMat4) {
        self.triangles += mesh.triangles.len();
        self.lines += mesh.lines.len();
        self.points += mesh.points.len();
        for triangle in 0..mesh.triangles.len() {
            let [a, b, c] = mesh
                .corners(triangle)
                .map(|corner| world_from_mesh.transform_vector3(corner.as_dvec3()));
            self.area += (b - a).cross(c - a).length() / 2.0;
        }
        for vertex in &mesh.vertices {
            let point = world_from_mesh.transform_point3(vertex.position.as_dvec3());
            let [min, max] = self.bounds.unwrap_or([point; 2]);
            self.bounds = Some([min.min(point), max.max(point)]);
        }
    }

    /// The minimum, maximum and size, rounded to hide the error of `f32`.
    fn rounded_bounds(&self) -> Option<[[f64; 3]; 3]> {
        let [min, max] = self.bounds?;
        let scale = Some((max - min).max_element()).filter(|&size| size > 0.0).unwrap_or(1.0);
        Some(
            [min, max, max - min]
                .map(|vector| vector.to_array().map(|number| rounded(number, scale))),
        )
    }

    fn as_json(&self, loaded: &Loaded) -> String {
        let material = |material: &Material| {
            let diffuse = material.diffuse.to_array().map(|channel| rounded(channel.into(), 1.0));
            json!({ "name": material.name, "diffuse": diffuse, "texture": texture_size(material) })
        };
        let part = |part: &NamedPart| json!({ "name": part.label, "triangles": part.triangles });
        let animation = |(name, seconds): &(_, _)| json!({ "name": name, "seconds": seconds });
        let report = json!({
            "triangles": self.triangles,
            "lines": self.lines,
            "points": self.points,
            "area": rounded(self.area, self.area / 10.0),
            "bounds": self.rounded_bounds().map(|[min, max, _]| json!({ "min": min, "max": max })),
            "materials": self.materials.iter().map(material).collect::<Vec<_>>(),
            "parts": self.parts.iter().map(part).collect::<Vec<_>>(),
            "animations": self.animations.iter().map(animation).collect::<Vec<_>>(),
            "closed": self.volume.is_some(),
            "volume": self.volume.map(|volume| rounded(volume, volume / 10.0)),
            "warnings": loaded.warnings.iter().map(ToString::to_string).collect::<Vec<_>>(),
        });
        format!("{report:#}\n")
    }

    fn as_text(&self, scene: &Scene) -> String {
        let mut rows = vec![("name", scene.name.clone())];
        rows.extend((scene.objects.len() > 1).then(|| ("objects", grouped(scene.objects.len()))));
        rows.extend(
            [("triangles", self.triangles), ("lines", self.lines), ("points", self.points)]
                .map(|(label, count)| (label, grouped(count))),
        );
        rows.push(("area", format_number(rounded(self.area, self.area))));
        rows.push(("closed", if self.volume.is_some() { "yes" } else { "no" }.to_owned()));
        rows.extend(self.volume.map(|volume| ("volume", format_number(rounded(volume, volume)))));
        if let Some([min, max, size]) =
            self.rounded_bounds().map(|vectors| vectors.map(|vector| vector.map(format_number)))
        {
            rows.push(("bounds", format!("({}) to ({})", min.join(", "), max.join(", "))));
            rows.push(("size", size.join(" x ")));
        }
        rows.extend(listed("materials", &self.materials, describe));
        if self.parts.len() > 1 {
            let describe = |part: &NamedPart| {
                format!("{} ({})", part.label, plural(part.triangles as usize, "triangle"))
            };
            rows.extend(listed("parts", &self.parts, describe));
        }
        if !self.animations.is_empty() {
            let describe = |(name, seconds): &(String, f64)| {
                let name = if name.is_empty() { "unnamed" } else { name };
                format!("{name} ({} s)", significant(*seconds, 3))
            };
            rows.extend(listed("animations", &self.animations, describe));
        }
        let count = |of: fn(&Model) -> usize| {
            Some(scene.objects.iter().map(|object| of(&object.model)).sum::<usize>())
                .filter(|&n| n > 0)
        };
        let cameras = count(|model| model.cameras.len());
        rows.extend(cameras.map(|n| ("cameras", format!("{n}, among the viewer's preset views"))));
        let lights = count(|model| model.lights.len());
        rows.extend(lights.map(|n| ("lights", format!("{n}, which --model-lights turns on"))));
        rows.into_iter().map(|(label, value)| format!("{label:11}{value}\n")).collect()
    }
}

/// A row with the count, and a row for each of the first few items.
fn listed<T>(
    label: &'static str,
    items: &[T],
    describe: fn(&T) -> String,
) -> Vec<(&'static str, String)> {
    let mut rows = vec![(label, grouped(items.len()))];
    rows.extend(items.iter().take(MAX_LISTED).map(|item| ("", describe(item))));
    let more = items.len().saturating_sub(MAX_LISTED);
    rows.extend(
        (more > 0).then(|| ("", format!("and {} more, which --json lists", grouped(more)))),
    );
    rows
}

fn texture_size(material: &Material) -> Option<[u32; 2]> {
    material.texture.as_ref().map(|texture| texture.original_size)
}

fn describe(material: &Material) -> String {
    let [red, green, blue] =
        material.diffuse.to_array().map(|channel| (channel * 255.0).round() as u8);
    let texture =
        texture_size(material).map(|[width, height]| format!(", texture of {width}x{height}"));
    let name = if material.name.is_empty() { "unnamed" } else { &material.name };
    format!("#{red:02x}{green:02x}{blue:02x} {name}{}", texture.unwrap_or_default())
}

/// Rounds `number` at the decimal place of the sixth significant digit of `scale`.
fn rounded(number: f64, scale: f64) -> f64 {
    let digits = 5.0 + number.abs().log10().floor() - scale.log10().floor();
    if digits >= 0.0 {
        format!("{number:.*e}", digits.min(17.0) as usize).parse().unwrap_or(number)
    } else {
        0.0
    }
}

fn format_number(number: f64) -> String {
    significant(number, 17)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_the_digits_that_matter_at_the_size_of_the_model() {
        let cases = [
            (0.100_000_001_49, 0.1),
            (4_600_000.100_000_002, 0.1),
            (-3e-9, 2.0),
            (0.0, 0.0),
            (2e-30, 2e-30),
        ];
        assert_eq!(
            cases.map(|(number, scale)| format_number(rounded(number, scale))),
            ["0.1", "4600000.1", "0", "0", "2e-30"]
        );
    }
}
