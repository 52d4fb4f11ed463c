//! The entry points, which read files from disk or from memory and combine them into one scene.

use std::path::{Path, PathBuf};

use super::context::{LoadContext, title};
use super::demos::demo_path;
use super::folder::models_in;
use super::format::Format;
use super::input::Input;
use super::models::{self, ModelCache};
use super::raw_mesh::check_triangle_limit;
use super::resolver::{Disk, Resolver, disk};
use super::warnings::Warning;
use super::{framing, scene_file, unpack};
use crate::error::Result;
use crate::progress::Progress;
use crate::scene::settings::Shading;
use crate::scene::{Model, Object, Scene, Up};

/// What the command line says about how to read files.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Overrides both the usual up axis of the format and the one in a scene file.
    pub up: Option<Up>,
    /// Keeps only a thumbnail of each texture, for a caller that will not draw the scene.
    pub thumbnails: bool,
}

/// A scene, with the warnings that it gave and the files that it was read from.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub scene: Scene,
    /// Whether only models were given, so that the camera and lights are automatic.
    pub bare: bool,
    pub warnings: Vec<Warning>,
    /// The files that were read or found missing. The scene is stale when one of them changes.
    pub files: Vec<PathBuf>,
}

/// Reads models and scene files into one scene. `-` is standard input, and a folder or an archive
/// stands for its first model.
pub fn open(paths: &[PathBuf], options: Options, progress: &Progress) -> Result<Loaded> {
    let mut context = LoadContext::new(Disk, progress);
    context.texture_budget.keeps_thumbnails = options.thumbnails;
    let mut builder = SceneBuilder::default();
    for path in paths {
        let path = if path.is_dir() { models_in(path)?.swap_remove(0) } else { path.clone() };
        context.with_file(disk::display_path(&path), |context| {
            let input =
                disk::read_if_pipe(&path, progress)?.map_or_else(|| context.open(&path), Ok)?;
            builder.add(input, context)
        })?;
    }
    builder
        .finish(options, context)
        .map_err(|error| error.in_file(paths.last().cloned().unwrap_or_default()))
}

/// Reads a scene that is built in.
pub fn demo(name: &str) -> Result<Loaded> {
    open(&[demo_path(name)?], Options::default(), &Progress::default())
}

/// Reads one model file.
pub fn model(path: &Path) -> Result<Model> {
    let progress = Progress::default();
    LoadContext::new(Disk, &progress)
        .with_file(path, |context| read_model(context.open(path)?, context))
}

/// Reads a model or a scene file that is in memory. The files that it names come from `resolver`.
pub fn scene_from_bytes(name: &Path, bytes: &[u8], resolver: impl Resolver) -> Result<Loaded> {
    let progress = Progress::default();
    let mut context = LoadContext::new(resolver, &progress);
    let mut builder = SceneBuilder::default();
    context.with_file(name, |context| builder.add(Input::from_bytes(bytes)?, context))?;
    builder.finish(Options::default(), context).map_err(|error| error.in_file(name))
}

/// Reads a model that is in memory. The files that it names come from `resolver`.
pub fn model_from_bytes(
    name: &Path,
    bytes: &[u8],
    resolver: impl Resolver,
) -> Result<(Model, Vec<Warning>)> {
    let progress = Progress::default();
    let mut context = LoadContext::new(resolver, &progress);
    let model =
        context.with_file(name, |context| read_model(Input::from_bytes(bytes)?, context))?;
    Ok((model, context.finish().0))
}

fn read_model(input: Input, context: &mut LoadContext) -> Result<Model> {
    unpack::with_contents(input, context, models::read)
}

/// Collects the scene files and the bare models that the user named.
#[derive(Default)]
struct SceneBuilder {
    scenes: Vec<Scene>,
    objects: Vec<Object>,
    models: ModelCache,
    /// Whether a bare model's materials are made for `shading=pbr`.
    is_physically_based: bool,
}

impl SceneBuilder {
    /// Reads `input`, which holds the context's current file.
    fn add(&mut self, input: Input, context: &mut LoadContext) -> Result<()> {
        unpack::with_contents(input, context, |input, format, context| {
            self.add_unpacked(input, format, context)
        })
    }

    fn add_unpacked(
        &mut self,
        input: Input,
        format: Format,
        context: &mut LoadContext,
    ) -> Result<()> {
        self.is_physically_based |= format.is_physically_based();
        match format {
            Format::Scene => self.scenes.push(scene_file::read(input, &mut self.models, context)?),
            format => self.objects.push(Object {
                name: title(context.file()),
                fit: true,
                up: format.up(),
                ..Object::new(models::read(input, format, context)?)
            }),
        }
        Ok(())
    }

    /// Adds everything to the first scene. If only models were named, makes a scene to show them.
    fn finish(self, options: Options, context: LoadContext) -> Result<Loaded> {
        let Self { mut scenes, mut objects, is_physically_based, .. } = self;
        if let Some(up) = options.up {
            let in_scenes = scenes.iter_mut().flat_map(|scene| &mut scene.objects);
            objects.iter_mut().chain(in_scenes).for_each(|object| object.up = up);
        }
        let bare = scenes.is_empty();
        let mut scene = match scenes.into_iter().reduce(joined) {
            Some(scene) => joined(scene, Scene { objects, ..Scene::default() }),
            None => framing::bare_scene(objects),
        };
        if bare && is_physically_based {
            scene.settings.shading = Shading::Pbr;
        }
        check_triangle_limit(scene.triangle_count())?;
        let (warnings, files) = context.finish();
        Ok(Loaded { scene, bare, warnings, files })
    }
}

/// Adds the objects of `other` to `scene`, where they belong to no cell.
fn joined(mut scene: Scene, other: Scene) -> Scene {
    for mut object in other.objects {
        object.cell = None;
        scene.objects.push(object);
    }
    scene
}
