//! Opens scenes and models, from files or from memory.

use std::path::Path;

use crate::error::Result;
use crate::load::{self, Memory, Options, Warning};
use crate::progress::Progress;
use crate::scene::{Model, Scene};

impl Scene {
    /// Reads a scene file, or a model such as OBJ, STL or glTF. A model is centred, lit and
    /// framed.
    ///
    /// Damaged parts of a usable file are repaired or left out. [`Scene::open_with_warnings`]
    /// reports them.
    ///
    /// # Errors
    /// When a file cannot be read or understood, or is past a limit. The error names the file and
    /// the line.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::open_with_warnings(path)?.0)
    }

    /// Like [`Scene::open`], but also returns a sentence for each kind of damage that was found.
    ///
    /// # Errors
    /// As for [`Scene::open`].
    pub fn open_with_warnings(path: impl AsRef<Path>) -> Result<(Self, Vec<String>)> {
        let loaded =
            load::open(&[path.as_ref().to_owned()], Options::default(), &Progress::default())?;
        Ok((loaded.scene, messages(&loaded.warnings)))
    }

    /// Like [`Scene::open`], for a file that is in memory. Nothing is read from disk, so any other
    /// file that it names counts as missing; [`Scene::from_bytes_with`] can supply those.
    ///
    /// `name` is the file's name, such as `"teapot.obj"`. It appears in errors, and its extension
    /// decides the format if the content does not.
    ///
    /// # Errors
    /// As for [`Scene::open`].
    pub fn from_bytes(name: &str, bytes: impl AsRef<[u8]>) -> Result<Self> {
        Ok(Self::from_bytes_with(name, bytes, |_| None)?.0)
    }

    /// Like [`Scene::from_bytes`], but gets material libraries, textures, buffers and a scene
    /// file's models from `files`. Also returns a sentence for each kind of damage that was found.
    ///
    /// `files` is given a path, and returns that file's content or `None`. The path includes the
    /// folder of `name`: if `cars/van.obj` names `../paint.mtl`, the path is `paint.mtl`. It has
    /// forward slashes, never begins with one, and has no `.` or `..` components. Several paths may
    /// be tried for a file that is not where it is said to be.
    ///
    /// ```
    /// use rasterscope::Scene;
    ///
    /// let obj = "mtllib red.mtl\nusemtl red\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3";
    /// let (scene, warnings) = Scene::from_bytes_with("triangle.obj", obj, |path| {
    ///     (path == "red.mtl").then(|| b"newmtl red\nKd 1 0 0".to_vec())
    /// })?;
    /// assert!(scene.objects.len() == 1 && warnings.is_empty());
    /// # Ok::<(), rasterscope::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Scene::open`].
    pub fn from_bytes_with(
        name: &str,
        bytes: impl AsRef<[u8]>,
        mut files: impl FnMut(&str) -> Option<Vec<u8>>,
    ) -> Result<(Self, Vec<String>)> {
        let loaded =
            load::scene_from_bytes(Path::new(name), bytes.as_ref(), Memory::new(&mut files))?;
        Ok((loaded.scene, messages(&loaded.warnings)))
    }

    /// One of the built-in scenes, such as `"showcase"`. `rasterscope list` names them all.
    ///
    /// # Errors
    /// When there is none of that name.
    pub fn demo(name: &str) -> Result<Self> {
        Ok(load::demo(name)?.scene)
    }
}

impl Model {
    /// Reads a model, such as OBJ, STL or glTF, with its materials and textures, to place in a
    /// scene of your own.
    ///
    /// # Errors
    /// As for [`Scene::open`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        load::model(path.as_ref())
    }

    /// Like [`Model::open`], for a file that is in memory. See [`Scene::from_bytes`].
    ///
    /// # Errors
    /// As for [`Scene::open`].
    pub fn from_bytes(name: &str, bytes: impl AsRef<[u8]>) -> Result<Self> {
        Ok(Self::from_bytes_with(name, bytes, |_| None)?.0)
    }

    /// Like [`Model::from_bytes`], but gets the files that the model names from `files`, and also
    /// returns the warnings. See [`Scene::from_bytes_with`].
    ///
    /// # Errors
    /// As for [`Scene::open`].
    pub fn from_bytes_with(
        name: &str,
        bytes: impl AsRef<[u8]>,
        mut files: impl FnMut(&str) -> Option<Vec<u8>>,
    ) -> Result<(Self, Vec<String>)> {
        let (model, warnings) =
            load::model_from_bytes(Path::new(name), bytes.as_ref(), Memory::new(&mut files))?;
        Ok((model, messages(&warnings)))
    }
}

fn messages(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}
