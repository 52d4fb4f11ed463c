//! The demos, which are the scene files that are built into the program.

use std::path::PathBuf;

use super::resolver::builtin::{self, FILES};
use super::scene_file;
use crate::error::{Error, Result};
use crate::words::suggestion;

/// A scene that is built in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Demo {
    pub name: &'static str,
    /// One sentence on what to look at.
    pub description: String,
}

pub fn demos() -> Vec<Demo> {
    let demo = |&(file, bytes): &(&'static str, &[u8])| {
        Some(Demo {
            name: file.strip_suffix(".toml")?,
            description: scene_file::description(bytes),
        })
    };
    FILES.iter().filter_map(demo).collect()
}

pub fn demo_path(name: &str) -> Result<PathBuf> {
    let names = || FILES.iter().filter_map(|(file, _)| file.strip_suffix(".toml"));
    match names().find(|known| known.eq_ignore_ascii_case(name)) {
        Some(name) => Ok(builtin::path(&format!("{name}.toml"))),
        None => Err(Error::invalid(format!("there is no demo `{name}`"))
            .with_cure(suggestion(name, names()))),
    }
}
