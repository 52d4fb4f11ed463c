//! Reads and writes scene files. They are TOML in which every key has a default, and an unknown key
//! is an error.

mod camera_and_lights;
pub(super) mod keys;
mod objects;
mod table;
mod write;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub use write::scene_text;

use super::context::{LoadContext, title};
use super::input::Input;
use super::models::ModelCache;
use super::{framing, text};
use crate::error::{Error, Result};
use crate::scene::Scene;
use crate::scene::settings::{Setting, Settings};
use crate::words::printable;
use objects::{NameIndex, ObjectIds};
use table::{ANY, Entry, Table, at_offset};

pub fn read(mut input: Input, models: &mut ModelCache, context: &mut LoadContext) -> Result<Scene> {
    let text = normalize_text(&input.bytes(context.progress)?);
    let parsed = DeTable::parse(&text).map_err(|error| syntax_error(&error, &text))?;
    let root = Spanned::new(parsed.span(), DeValue::Table(parsed.into_inner()));
    let root = Entry::root(&root, &text);
    // A newer file may have keys that are unknown here, so its version is checked first.
    root.any_table()?.read("version", check_version)?;
    scene(root.table(keys::TOP)?, models, context)
}

/// The `description` of a built-in scene file. Its models are not read.
pub fn description(bytes: &[u8]) -> String {
    let text = text::decode(bytes);
    let top = DeTable::parse(&text).map(Spanned::into_inner).unwrap_or_default();
    top.get("description").and_then(|value| value.get_ref().as_str()).unwrap_or_default().to_owned()
}

fn scene(top: Table, models: &mut ModelCache, context: &mut LoadContext) -> Result<Scene> {
    let default = Scene::default();
    let objects = top.list("object", keys::OBJECT)?;
    let cells = top.list("cell", keys::CELL)?;
    let object_ids = ObjectIds::of(&objects)?;
    let cell_names = NameIndex::of("cell", &cells)?;
    let lights = top.list("light", keys::LIGHT)?;
    let lights = lights
        .iter()
        .map(|light| camera_and_lights::light(light, &object_ids))
        .collect::<Result<_>>()?;
    let portals = top.list("portal", keys::PORTAL)?;
    let camera = top.read("camera", |entry| entry.table(keys::CAMERA))?;
    let background = top.read("background", |entry| entry.display_color(&mut context.warnings))?;
    let mut scene = Scene {
        name: top.read("name", Entry::string)?.map_or_else(|| title(context.file()), printable),
        description: printable(top.read("description", Entry::string)?.unwrap_or_default()),
        background: background.unwrap_or(default.background),
        ambient: top.read("ambient", Entry::color)?.unwrap_or(default.ambient),
        time: top.read("time", |entry| entry.number(ANY))?.unwrap_or(default.time),
        settings: top.read("pipeline", settings)?.unwrap_or(default.settings),
        lights: if top.get("light").is_some() { lights } else { default.lights },
        cells: cells.iter().map(objects::cell).collect::<Result<_>>()?,
        portals: portals
            .iter()
            .map(|portal| objects::portal(portal, &cell_names))
            .collect::<Result<_>>()?,
        objects: objects::read(&objects, &object_ids, &cell_names, models, context)?,
        camera: default.camera,
        units: top.read("units", |entry| entry.choice(&keys::UNITS))?.unwrap_or(default.units),
        section: top.read("section", |entry| {
            entry.string()?.parse().map_err(|error| entry.annotate(error))
        })?,
        origin: default.origin,
    };
    let is_camera_placed =
        camera.as_ref().is_some_and(|table| table.get("eye").or(table.get("target")).is_some());
    match top.read("origin", Entry::vector)? {
        Some(origin) => framing::set_origin(&mut scene, origin),
        None if is_camera_placed => {}
        None => framing::recentre_if_distant(&mut scene),
    }
    scene.camera = camera_and_lights::camera(camera, &scene.objects)?;
    if scene.objects.iter().all(|object| object.model.parts.is_empty()) {
        context.warnings.add("the scene has nothing to draw; add an [[object]] with a `mesh`");
    }
    Ok(scene)
}

fn settings(pipeline: Entry) -> Result<Settings> {
    let mut settings = Settings::default();
    for entry in pipeline.any_table()?.entries() {
        let setting = Setting::named(entry.key).map_err(|error| entry.annotate(error))?;
        setting.set(&mut settings, &entry.as_flag()?).map_err(|error| entry.annotate(error))?;
    }
    Ok(settings)
}

fn check_version(entry: Entry) -> Result<()> {
    match entry.as_flag()?.parse::<u32>() {
        Ok(1..=keys::VERSION) => Ok(()),
        Ok(newer @ 1..) => {
            let cause = format!(
                "the file is of version {newer}, and this program reads version {}",
                keys::VERSION
            );
            Err(entry.annotate(Error::bad_file(cause).with_cure("update rasterscope")))
        }
        _ => Err(entry.expected(&keys::VERSION.to_string())),
    }
}

/// Decodes the file, makes its line ends LF, and puts `True` and `FALSE` in lower case for TOML.
fn normalize_text(bytes: &[u8]) -> String {
    let mut text = text::decode(bytes).replace("\r\n", "\n").replace('\r', "\n");
    let is_switch =
        |word: &str| word.eq_ignore_ascii_case("true") || word.eq_ignore_ascii_case("false");
    let error_spans: Vec<_> =
        DeTable::parse_recoverable(&text).1.iter().filter_map(toml::de::Error::span).collect();
    for span in error_spans {
        text.get_mut(span)
            .filter(|word| is_switch(word))
            .into_iter()
            .for_each(str::make_ascii_lowercase);
    }
    text
}

fn syntax_error(error: &toml::de::Error, text: &str) -> Error {
    let mut invalid = Error::bad_file(format!("this is not valid TOML: {}", error.message()));
    let rest =
        error.span().and_then(|span| text.get(span.start..)?.lines().next()).unwrap_or_default();
    if rest.contains(['\u{a0}', '“', '”', '‘', '’']) {
        invalid = invalid.with_cure("retype the line, which has curly quotes or a no-break space");
    } else if error.message().contains("escape") || error.message().contains("unicode") {
        invalid = invalid.with_cure("put a path with backslashes in 'single quotes'");
    }
    error.span().map_or(invalid.clone(), |span| at_offset(invalid, text, span.start))
}
