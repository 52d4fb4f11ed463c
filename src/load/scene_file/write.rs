//! Writes a scene as a file that reopens to the same picture.

use std::collections::HashSet;
use std::fmt::{Display, Write};
use std::fs;
use std::path::{Path, PathBuf};

use glam::Vec3;

use super::keys::{FOV_SIDES, LIGHT_KINDS, PROJECTIONS, UNITS, VERSION};
use crate::error::{Error, Result};
use crate::scene::settings::{Kind, Settings};
use crate::scene::{
    Camera, Hierarchy, Light, LightKind, MaterialOverride, Object, ObjectId, Scene, Units,
};

/// The text of `scene`, for a file at `destination`. Files below that file's folder get relative
/// paths, and others get absolute ones.
pub fn scene_text(scene: &Scene, destination: &Path) -> Result<String> {
    let folder = Path::new(".").join(destination.parent().unwrap_or(Path::new("")));
    let hierarchy = Hierarchy::new(&scene.objects);
    let parents: HashSet<usize> = scene
        .objects
        .iter()
        .filter_map(|object| object.parent)
        .chain(scene.lights.iter().filter_map(|light| light.parent))
        .filter_map(|parent| hierarchy.index_of(parent))
        .collect();
    let mut writer = Writer {
        text: String::new(),
        hierarchy,
        folder: fs::canonicalize(folder).ok(),
        objects: unique_names(scene.objects.iter().map(|object| &object.name), |index| {
            parents.contains(&index)
        }),
        cells: unique_names(scene.cells.iter().map(|cell| &cell.name), |_| true),
    };
    writer.top(scene);
    writer.camera(&scene.camera);
    writer.settings(&scene.settings);
    scene.lights.iter().for_each(|light| writer.light(light));
    scene
        .objects
        .iter()
        .enumerate()
        .try_for_each(|(index, object)| writer.object(index, object))?;
    writer.cells_and_portals(scene);
    Ok(writer.text)
}

struct Writer<'a> {
    hierarchy: Hierarchy<'a>,
    text: String,
    folder: Option<PathBuf>,
    /// The quoted name of each object, and of each cell.
    objects: Vec<String>,
    cells: Vec<String>,
}

impl Writer<'_> {
    fn parent(&mut self, parent: Option<ObjectId>) {
        let index = parent.and_then(|parent| self.hierarchy.index_of(parent));
        self.optional("parent", index.map(|index| self.objects[index].clone()));
    }

    fn header(&mut self, header: &str) {
        _ = writeln!(self.text, "\n{header}");
    }

    fn key(&mut self, key: &str, value: impl Display) {
        _ = writeln!(self.text, "{key} = {value}");
    }

    fn optional(&mut self, key: &str, value: Option<impl Display>) {
        value.into_iter().for_each(|value| self.key(key, value));
    }

    fn top(&mut self, scene: &Scene) {
        self.key("version", VERSION);
        self.key("name", quoted(&scene.name));
        self.optional(
            "description",
            (!scene.description.is_empty()).then(|| quoted(&scene.description)),
        );
        self.key("background", vector(scene.background));
        self.key("ambient", vector(scene.ambient));
        self.optional("time", (scene.time != 0.0).then_some(scene.time));
        self.optional("section", scene.section.map(|section| quoted(&section.to_string())));
        self.optional("units", (scene.units != Units::World).then(|| choice(&UNITS, scene.units)));
        self.optional("origin", (scene.origin != Vec3::ZERO).then(|| vector(scene.origin)));
        self.optional("light", scene.lights.is_empty().then_some("[]"));
    }

    fn camera(&mut self, camera: &Camera) {
        self.header("[camera]");
        self.key("eye", vector(camera.eye));
        self.key("target", vector(camera.target));
        self.key("up", vector(camera.up));
        self.key("projection", choice(&PROJECTIONS, camera.projection));
        self.key("fov", camera.fov);
        self.key("fov-side", choice(&FOV_SIDES, camera.fov_side));
        self.key("height", camera.height);
        self.key("near", camera.near);
        self.key("far", camera.far);
    }

    fn settings(&mut self, settings: &Settings) {
        self.header("[pipeline]");
        for setting in settings.differences(&Settings::default()) {
            let value = (setting.get)(settings);
            let bare = setting.kind == Kind::Switch || value.parse::<f32>().is_ok();
            self.key(setting.name, if bare { value } else { quoted(&value) });
        }
    }

    fn light(&mut self, light: &Light) {
        let placed = light.kind != LightKind::Directional;
        let spot = light.kind == LightKind::Spot;
        self.header("[[light]]");
        self.key("kind", choice(&LIGHT_KINDS, light.kind));
        self.optional("position", placed.then(|| vector(light.position)));
        self.optional(
            "direction",
            (light.kind != LightKind::Point).then(|| vector(light.direction)),
        );
        self.key("color", vector(light.color));
        self.optional("attenuation", placed.then(|| vector(light.attenuation)));
        self.optional("cutoff", spot.then_some(light.cutoff));
        self.optional("exponent", spot.then_some(light.exponent));
        self.optional("radius", (light.radius > 0.0).then_some(light.radius));
        self.optional("follows-camera", light.follows_camera.then_some(true));
        self.optional("casts-shadow", (!light.casts_shadow).then_some(false));
        self.parent(light.parent);
    }

    fn object(&mut self, index: usize, object: &Object) -> Result<()> {
        let unless = |default: Vec3, value: Vec3| (value != default).then(|| vector(value));
        self.header("[[object]]");
        self.key("name", self.objects[index].clone());
        if !object.model.parts.is_empty() {
            self.key("mesh", self.path(object.model.source.as_deref(), &object.name)?);
            self.key("up", quoted(object.up.name()));
        }
        let hidden = object.hidden_patterns().into_iter().map(|pattern| quoted(&pattern));
        self.optional("hide", (!object.hidden.is_empty()).then(|| list(hidden)));
        self.optional("fit", object.fit.then_some(true));
        self.optional("scale", unless(Vec3::ONE, object.transform.scale));
        self.optional("rotate", unless(Vec3::ZERO, object.transform.rotate));
        self.optional("translate", unless(Vec3::ZERO, object.transform.translate));
        self.parent(object.parent);
        self.optional(
            "spin",
            object
                .spin
                .map(|spin| format!("{{ axis = {}, speed = {} }}", vector(spin.axis), spin.speed)),
        );
        let orbit = object.orbit.map(|orbit| (vector(orbit.axis), orbit.speed, orbit.phase));
        self.optional(
            "orbit",
            orbit.map(|(axis, speed, phase)| {
                format!("{{ axis = {axis}, speed = {speed}, phase = {phase} }}")
            }),
        );
        let clip = object.animation.zip(object.clip()).map(|(index, clip)| {
            let is_named = !clip.name.is_empty() && object.model.find_clip(&clip.name) == Ok(index);
            if is_named { quoted(&clip.name) } else { index.to_string() }
        });
        self.optional("animation", clip);
        self.optional("cell", object.cell.map(|cell| self.cells[cell].clone()));
        self.optional("shading", object.shading.map(|shading| quoted(&shading.to_string())));
        self.optional("casts-shadow", (!object.casts_shadow).then_some(false));
        self.material(&object.material, &object.name)
    }

    fn material(&mut self, material: &MaterialOverride, object: &str) -> Result<()> {
        self.optional("material.ambient", material.ambient.map(vector));
        self.optional("material.diffuse", material.diffuse.map(vector));
        self.optional("material.specular", material.specular.map(vector));
        self.optional("material.emission", material.emission.map(vector));
        self.optional("material.shininess", material.shininess);
        self.optional("material.opacity", material.opacity);
        self.optional("material.metallic", material.metallic);
        self.optional("material.roughness", material.roughness);
        self.optional("material.transmission", material.transmission);
        self.optional("material.ior", material.ior);
        self.optional("material.emission-strength", material.emission_strength);
        let texture =
            material.texture.as_ref().map(|texture| self.path(texture.source.as_deref(), object));
        self.optional("material.texture", texture.transpose()?);
        Ok(())
    }

    fn cells_and_portals(&mut self, scene: &Scene) {
        for (index, cell) in scene.cells.iter().enumerate() {
            self.header("[[cell]]");
            self.key("name", self.cells[index].clone());
            self.key("min", vector(cell.bounds.min));
            self.key("max", vector(cell.bounds.max));
        }
        for portal in &scene.portals {
            self.header("[[portal]]");
            self.key("cells", list(portal.cells.map(|cell| self.cells[cell].clone())));
            self.key("corners", list(portal.corners.iter().copied().map(vector)));
        }
    }

    fn path(&self, source: Option<&Path>, object: &str) -> Result<String> {
        let Some(source) = source else {
            let cause =
                format!("`{object}` did not come from a file, so a scene file cannot name it");
            return Err(Error::bad_file(cause).with_cure("put the model in a file, and open that"));
        };
        let path = self
            .folder
            .as_ref()
            .and_then(|folder| source.strip_prefix(folder).ok())
            .unwrap_or(source);
        path.to_str().map(quoted).ok_or_else(|| {
            Error::bad_file("a scene file cannot hold a path that is not UTF-8")
                .with_cure("rename it")
                .in_file(source)
        })
    }
}

/// Quotes the names. A repeated name that something refers to gets a number, to make it unique.
fn unique_names<'a>(
    names: impl Iterator<Item = &'a String> + Clone,
    referred_to: impl Fn(usize) -> bool,
) -> Vec<String> {
    let mut taken = HashSet::new();
    let repeated: HashSet<&String> =
        names.clone().filter(|name| !taken.insert((*name).clone())).collect();
    let name = |(index, name): (usize, &String)| match referred_to(index) && repeated.contains(name)
    {
        true => (index + 1..)
            .map(|number| format!("{name} {number}"))
            .find(|name| taken.insert(name.clone()))
            .unwrap_or_default(),
        false => name.clone(),
    };
    names.enumerate().map(name).map(|name| quoted(&name)).collect()
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

fn choice<T: PartialEq>(choices: &[(&str, T)], value: T) -> String {
    quoted(choices.iter().find(|(_, known)| *known == value).map_or("", |(name, _)| name))
}

/// Rust prints the fewest digits that read back as the same `f32`.
fn vector(vector: Vec3) -> String {
    list(vector.to_array().map(|number| number.to_string()))
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}
