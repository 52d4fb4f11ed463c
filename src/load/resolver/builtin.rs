//! The files of `models/`, which are built into the program. A path such as `builtin:cube.obj`
//! names one.

use std::path::{Path, PathBuf};

use super::interface::Resolver;
use crate::error::{Error, Result};
use crate::load::input::Input;
use crate::words::suggestion;

const PREFIX: &str = "builtin:";

macro_rules! files {
    ($($name:literal,)*) => {
        &[$(($name, include_bytes!(concat!("../../../models/", $name))),)*]
    };
}

/// Each scene file here is a demo, and demos are listed in this order.
pub const FILES: &[(&str, &[u8])] = files![
    "showcase.toml",
    "solar.toml",
    "overlap.toml",
    "z-fighting.toml",
    "spheres.toml",
    "lights.toml",
    "materials.toml",
    "glass.toml",
    "checker.toml",
    "cornell.toml",
    "rooms.toml",
    "street.toml",
    "fan.toml",
    "focus.toml",
    "skinning.toml",
    "arm.gltf",
    "ball.obj",
    "bars.obj",
    "blades.obj",
    "car.obj",
    "checker.png",
    "circle.obj",
    "column.obj",
    "cone.obj",
    "cube.obj",
    "earth.png",
    "floor.obj",
    "gem.obj",
    "globe.obj",
    "house.obj",
    "knot.obj",
    "pierced.obj",
    "ring.obj",
    "room.obj",
    "square.obj",
    "star.obj",
    "stars.obj",
    "sun.png",
    "tiles.obj",
    "window.png",
];

pub fn path(name: &str) -> PathBuf {
    format!("{PREFIX}{name}").into()
}

/// The name after `builtin:`, if `path` has that prefix.
pub fn name(path: &Path) -> Option<&str> {
    path.to_str()?.strip_prefix(PREFIX)
}

pub fn bytes(name: &str) -> Result<&'static [u8]> {
    FILES.iter().find(|(file, _)| *file == name).map(|(_, bytes)| *bytes).ok_or_else(|| {
        Error::bad_file("no such file is built in")
            .with_cure(suggestion(name, FILES.iter().map(|(file, _)| *file)))
    })
}

/// Serves the paths that begin with `builtin:`.
pub struct Builtin;

impl Resolver for Builtin {
    fn exists(&self, path: &Path) -> bool {
        name(path).is_some_and(|name| bytes(name).is_ok())
    }

    fn open(&self, path: &Path) -> Result<Input<'static>> {
        let mut input = Input::from_bytes(bytes(name(path).unwrap_or_default())?)?;
        input.is_reopenable = true;
        Ok(input)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}
