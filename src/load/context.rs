//! What every reader is given: progress, warnings, the files beside its own, and a texture cache.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::input::{Input, not_found};
use super::parallel::on_all_cores;
use super::resolver::builtin::{self, Builtin};
use super::resolver::mounts::Mounts;
use super::resolver::{Resolver, search};
use super::texture::{self, Encoded};
use super::texture_budget::TextureBudget;
use super::unsupported::without_gz;
use super::warnings::{Warning, Warnings};
use crate::error::{Error, ErrorKind, Result};
use crate::progress::Progress;
use crate::scene::Texture;
use crate::words::printable;

/// The end of the warning about a texture that is missing or damaged.
pub const WITHOUT_TEXTURE: &str = "the model is drawn without this texture";

/// The state that the readers of one scene share.
pub struct LoadContext<'a> {
    pub progress: &'a Progress,
    pub warnings: Warnings,
    pub texture_budget: TextureBudget,
    /// The source of files, with the archives that have been opened in it.
    pub mounts: Mounts<'a>,
    /// The file that was finished last, which warnings about the whole scene name.
    last_file: PathBuf,
    /// The files on disk that were read or looked for.
    watched: BTreeSet<PathBuf>,
    /// The textures read so far, by canonical path.
    textures: HashMap<PathBuf, Result<Arc<Texture>>>,
}

impl<'a> LoadContext<'a> {
    pub fn new(resolver: impl Resolver + 'a, progress: &'a Progress) -> Self {
        Self {
            progress,
            warnings: Warnings::default(),
            texture_budget: TextureBudget::default(),
            mounts: Mounts::new(resolver, progress),
            last_file: PathBuf::new(),
            watched: BTreeSet::new(),
            textures: HashMap::new(),
        }
    }

    /// Returns the warnings, and the files to watch for changes.
    pub fn finish(mut self) -> (Vec<Warning>, Vec<PathBuf>) {
        if let Some(warning) = self.texture_budget.warning() {
            self.warnings.file = self.last_file;
            self.warnings.add(&warning);
        }
        (self.warnings.list, self.watched.into_iter().collect())
    }

    /// The file that is being read.
    pub fn file(&self) -> &Path {
        &self.warnings.file
    }

    /// Runs `read` with `file` as the current file. Errors and warnings name that file, and
    /// relative paths start from its folder.
    pub fn with_file<T>(
        &mut self,
        file: &Path,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = std::mem::replace(&mut self.warnings.file, file.to_owned());
        let result = read(self).map_err(|error| error.in_file(file));
        self.last_file = file.to_owned();
        self.warnings.file = outer;
        result
    }

    /// Turns the failure of an optional part into a warning that ends with `outcome`. An exceeded
    /// limit or a cancellation is still an error.
    pub fn or_warn<T>(&mut self, result: Result<T>, outcome: &str) -> Result<Option<T>> {
        match result {
            Err(error) if error.kind() == ErrorKind::File => {
                self.warnings.add(&format!("{error}; {outcome}"));
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    /// Searches for the file that `named_in` calls `name`.
    pub fn find(&self, name: &str, named_in: &Path) -> Option<PathBuf> {
        if self.mounts.archive_of(named_in).is_some() && builtin::name(Path::new(name)).is_none() {
            return self.mounts.find_in_archive(name, named_in);
        }
        search::find(name, named_in, &self.mounts)
    }

    /// Searches for the file that the current file calls `name`. A missing file is an error, and is
    /// watched in case it appears.
    pub fn locate(&mut self, name: &str) -> Result<PathBuf> {
        self.progress.report("finding files", 0, 1)?;
        if let Some(path) = self.find(name, self.file()) {
            return Ok(path);
        }
        if search::is_url(name) {
            return Err(Error::bad_file(format!(
                "`{name}` is a URL, and only local files are read"
            )));
        }
        if self.mounts.archive_of(self.file()).is_some() {
            return Err(Error::bad_file(format!("`{name}` is not found in the archive")));
        }
        self.watch(&search::literal(name, self.file()));
        Err(Error::bad_file(format!("`{name}` is not found")))
    }

    pub fn open(&mut self, path: &Path) -> Result<Input<'static>> {
        self.watch(path);
        self.resolver_for(path).open(path)
    }

    /// One spelling for all the paths that lead to the same file.
    pub fn canonical(&self, path: &Path) -> PathBuf {
        self.resolver_for(path).canonical(path)
    }

    /// Reads the texture at a located path. If it is missing or damaged, warns and returns `None`.
    pub fn texture_or_warn(&mut self, located: Result<PathBuf>) -> Result<Option<Arc<Texture>>> {
        let texture = located.and_then(|path| self.texture_at(&path));
        self.or_warn(texture, WITHOUT_TEXTURE)
    }

    /// Counts a new texture against the budget. Every texture that a reader makes comes here.
    pub fn keep_texture(&mut self, texture: Texture) -> Arc<Texture> {
        self.texture_budget.add(texture)
    }

    /// Decodes pictures on all cores, and gives a result for each, in order. `fetch` gets their
    /// bytes on this thread, a batch at a time, so that memory stays bounded.
    pub fn decode_textures<'b, Item>(
        &mut self,
        items: &[Item],
        mut fetch: impl FnMut(&Item, &mut Self) -> Result<Encoded<'b>>,
    ) -> Vec<Result<Arc<Texture>>> {
        let mut textures = Vec::new();
        let mut items = items.iter().peekable();
        while items.peek().is_some() {
            let mut batch = Vec::new();
            let mut bytes = 0;
            let room = self.texture_budget.batch_bytes();
            while let Some(item) = items.next_if(|_| bytes < room) {
                let encoded = fetch(item, self);
                bytes += encoded.as_ref().map_or(0, Encoded::memory_needed);
                batch.push(encoded);
            }
            let decoded = on_all_cores(&batch, "decoding textures", self.progress, |encoded| {
                encoded.as_ref().map_err(Error::clone)?.decode()
            });
            textures.extend(decoded.into_iter().map(|texture| Ok(self.keep_texture(texture?))));
        }
        textures
    }

    /// Decodes the textures at `paths` on all cores, so that [`Self::texture_or_warn`] has them.
    pub fn preload_textures(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        let mut seen = BTreeSet::new();
        let keyed = paths.into_iter().map(|path| (self.canonical(&path), path));
        let new: Vec<_> = keyed
            .filter(|(key, _)| !self.textures.contains_key(key) && seen.insert(key.clone()))
            .collect();
        let textures = self.decode_textures(&new, |(key, path), context| {
            let mut input = context.open(path)?;
            Ok(Encoded {
                bytes: input.bytes(context.progress)?.into(),
                source: input.is_reopenable.then(|| key.clone()),
                alpha: texture::Alpha::OpaqueIfInvisible,
            })
        });
        for ((key, path), texture) in new.into_iter().zip(textures) {
            self.textures.insert(key, texture.map_err(|error| error.in_file(path)));
        }
    }

    fn texture_at(&mut self, path: &Path) -> Result<Arc<Texture>> {
        self.preload_textures([path.to_owned()]);
        let known = self.textures.get(&self.canonical(path)).cloned();
        known.unwrap_or_else(|| Err(not_found().in_file(path)))
    }

    fn watch(&mut self, path: &Path) {
        let file = self.resolver_for(path).file_to_watch(path);
        self.watched.extend(file);
    }

    /// Any file may name a built-in one, wherever it came from itself.
    fn resolver_for(&self, path: &Path) -> &dyn Resolver {
        if builtin::name(path).is_some() { &Builtin } else { &self.mounts }
    }
}

/// The default name of a scene or an object, which is its file's stem.
pub fn title(path: &Path) -> String {
    let path = builtin::name(path).map_or(path, Path::new);
    printable(&without_gz(path).file_stem().unwrap_or_default().to_string_lossy())
}
