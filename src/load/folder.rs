//! Lists the models in a folder or a ZIP archive.

use std::fs;
use std::path::{Path, PathBuf};

use super::format::Format;
use super::input::unreadable;
use super::resolver::archive::Archive;
use super::resolver::mounts::has_zip_extension;
use super::resolver::{Disk, Resolver};
use super::{text, unsupported};
use crate::error::{Error, Result};
use crate::progress::Progress;

const CURE: &str = "it needs a file such as .obj, .stl, .ply, .gltf, .glb, .fbx or .3mf in it";

/// Whether `path` is a folder, or an archive, which acts as one.
pub fn is_folder(path: &Path) -> bool {
    path.is_dir() || (has_zip_extension(path) && path.is_file())
}

/// The archive on disk that `path` leads into.
pub fn archive_holding(path: &Path) -> Option<&Path> {
    path.ancestors().skip(1).find(|outer| has_zip_extension(outer) && outer.is_file())
}

/// The models and scene files of a folder or an archive, in a file manager's order. It is an error
/// if there are none.
pub fn models_in(folder: &Path) -> Result<Vec<PathBuf>> {
    if folder.is_file() {
        let archive = Archive::new(Disk.open(folder)?.bytes(&Progress::default())?)?;
        return models_in_archive(folder, &archive);
    }
    let entries = fs::read_dir(folder).map_err(|error| unreadable(error).in_file(folder))?;
    let shown =
        entries.flatten().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let models = sorted(shown.map(|entry| entry.path()).filter(|path| is_model(path)));
    if models.is_empty() {
        return Err(Error::bad_file("the folder holds no models").with_cure(CURE).in_file(folder));
    }
    Ok(models)
}

/// The models in all the folders of the archive at `path`. If it has none, the result is its
/// scene files, or else the archives inside it.
pub fn models_in_archive(path: &Path, archive: &Archive) -> Result<Vec<PathBuf>> {
    let is_hidden =
        |name: &str| name.split('/').any(|one| one.starts_with('.') || one == "__MACOSX");
    let files = sorted(archive.names().filter(|name| !is_hidden(name)).map(|name| path.join(name)));
    let kinds: [fn(&Path) -> bool; 3] = [
        |file| Format::by_extension(file).is_some_and(|format| format != Format::Scene),
        |file| Format::by_extension(file) == Some(Format::Scene),
        has_zip_extension,
    ];
    if let Some(is_wanted) = kinds.iter().find(|is_kind| files.iter().any(|file| is_kind(file))) {
        return Ok(files.into_iter().filter(|file| is_wanted(file)).collect());
    }
    for file in &files {
        unsupported::refuse_model_by_extension(file).map_err(|error| error.in_file(file))?;
    }
    let cause = match archive.escaping_names.first() {
        Some(name) => format!("the ZIP archive holds no models, and `{name}` leads outside it"),
        None => "the ZIP archive holds no models".to_owned(),
    };
    Err(Error::bad_file(cause).with_cure(CURE).in_file(path))
}

fn sorted(paths: impl Iterator<Item = PathBuf>) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = paths.collect();
    paths.sort_by_cached_key(|path| (natural_sort_key(&path.to_string_lossy()), path.clone()));
    paths
}

/// Most TOML files are not scenes, so one counts only if it names a mesh.
fn is_model(path: &Path) -> bool {
    match Format::by_extension(path) {
        Some(Format::Scene) => {
            Disk.open(path).is_ok_and(|input| text::decode(&input.head).contains("mesh"))
        }
        Some(_) => path.is_file(),
        None => false,
    }
}

/// Pads numbers with zeros, so that `part2` sorts before `part10`.
fn natural_sort_key(name: &str) -> Vec<u8> {
    let name = name.to_lowercase();
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padding =
        |run: &[u8]| if run[0].is_ascii_digit() { 20_usize.saturating_sub(run.len()) } else { 0 };
    runs.flat_map(|run| std::iter::repeat_n(b'0', padding(run)).chain(run.iter().copied()))
        .collect()
}
