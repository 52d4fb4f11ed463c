//! Finds an OBJ's material libraries, and converts the entries that the model uses into materials.

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use super::convert;
use super::mtl::{self, MapStatement};
use crate::error::Result;
use crate::load::context::LoadContext;
use crate::load::derived_maps::DerivedMaps;
use crate::load::raw_mesh::NamedMesh;
use crate::load::text;
use crate::scene::{Material, Mesh, Part};

/// The entries of all of a model's MTL files.
pub struct MaterialLibrary<'a> {
    /// The text after each `usemtl`, by material index.
    names: Vec<&'a str>,
    /// Each entry, with the path of its file.
    entries: Vec<(PathBuf, tobj::Material)>,
    by_name: HashMap<String, usize>,
    converted: HashMap<usize, Arc<Material>>,
    derived: DerivedMaps,
    fallback: Arc<Material>,
    /// Whether a library is missing. Its warning covers the materials that were in it.
    library_missing: bool,
}

impl<'a> MaterialLibrary<'a> {
    /// `own` holds the materials that the model defines itself.
    pub fn read(
        own: Vec<tobj::Material>,
        libraries: &[String],
        names: Vec<&'a str>,
        fallback: Material,
        context: &mut LoadContext,
    ) -> Result<Self> {
        let (paths, mut library_missing) =
            library_paths(libraries, names.len() > 1 && own.is_empty(), context)?;
        let mut entries: Vec<_> =
            own.into_iter().map(|entry| (context.file().to_owned(), entry)).collect();
        for path in paths {
            let parsed =
                context.with_file(&path, |context| mtl::parse(context.open(&path)?, context));
            let parsed = context.or_warn(parsed, "the model is drawn without these materials")?;
            library_missing |= parsed.is_none();
            entries.extend(parsed.into_iter().flatten().map(|entry| (path.clone(), entry)));
        }
        let mut by_name = HashMap::new();
        for (index, (_, entry)) in entries.iter().enumerate() {
            by_name.entry(entry.name.clone()).or_insert(index);
        }
        for (index, (_, entry)) in entries.iter().enumerate() {
            text::name_candidates(&entry.name)
                .for_each(|name| _ = by_name.entry(loose_key(name)).or_insert(index));
        }
        Ok(Self {
            names,
            entries,
            by_name,
            converted: HashMap::new(),
            derived: DerivedMaps::default(),
            fallback: Arc::new(fallback),
            library_missing,
        })
    }

    /// Decodes the textures of all the materials that `meshes` use, on all cores.
    pub fn preload_textures(&self, meshes: &[NamedMesh], context: &mut LoadContext) {
        let used: BTreeSet<usize> = meshes.iter().map(|mesh| mesh.material).collect();
        let entries = used.iter().filter_map(|&material| self.entry_named(self.names[material]));
        let paths: Vec<PathBuf> = entries
            .map(|index| &self.entries[index])
            .flat_map(|(library, entry)| convert::texture_paths(entry, library, context))
            .collect();
        context.preload_textures(paths);
    }

    fn entry_named(&self, name: &str) -> Option<usize> {
        let find = |name| self.by_name.get(name).or_else(|| self.by_name.get(&loose_key(name)));
        text::name_candidates(name).find_map(find).copied()
    }

    /// Pairs a mesh with its material.
    pub fn part(&mut self, named: NamedMesh, context: &mut LoadContext) -> Result<Part> {
        let NamedMesh { name, material, mut mesh } = named;
        let material = self.material(self.names[material], &mut mesh, context)?;
        Ok(Part { name, ..Part::new(mesh, material) })
    }

    /// The material of this name, or the fallback if no library defines it. The transform of its
    /// colour map is applied to the uvs of `mesh`.
    fn material(
        &mut self,
        name: &str,
        mesh: &mut Mesh,
        context: &mut LoadContext,
    ) -> Result<Arc<Material>> {
        let Some(index) = self.entry_named(name) else {
            if !self.library_missing
                && !matches!(name.to_lowercase().as_str(), "" | "(null)" | "none" | "default")
            {
                context.warnings.add(&format!(
                    "the material `{name}` is in no library, so a plain one is used"
                ));
            }
            return Ok(self.fallback.clone());
        };
        let (library, entry) = &self.entries[index];
        if let Some(map) = entry.diffuse_texture.as_deref().map(MapStatement::parse) {
            mesh.vertices.iter_mut().for_each(|vertex| vertex.uv = map.transform_uv(vertex.uv));
        }
        let material = match self.converted.entry(index) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let maps = convert::read_maps(entry, library, &mut self.derived, context)?;
                new.insert(Arc::new(convert::material(entry, maps, !mesh.colors.is_empty())))
            }
        };
        Ok(material.clone())
    }
}

/// A key that ignores letter case and spacing. Its leading space keeps it apart from exact names.
fn loose_key(name: &str) -> String {
    name.split([' ', '\t', '_'])
        .filter(|word| !word.is_empty())
        .map(|word| format!(" {}", word.to_lowercase()))
        .collect()
}

/// The libraries that `statements` name, and whether any is missing. If materials are `wanted` and
/// no library is found, the MTL file with the same stem as the model is tried.
fn library_paths(
    statements: &[String],
    wanted: bool,
    context: &mut LoadContext,
) -> Result<(Vec<PathBuf>, bool)> {
    let mut paths = Vec::new();
    let mut missing = false;
    let mut seen = HashSet::new();
    for statement in statements.iter().filter(|statement| seen.insert(*statement)) {
        for name in library_names(statement, context) {
            let path = context.locate(&name);
            let path = context.or_warn(path, "the model is drawn without this material library")?;
            missing |= path.is_none();
            paths.extend(path.filter(|path| !paths.contains(path)));
        }
    }
    if wanted && paths.is_empty() {
        let own = context.file().with_extension("mtl");
        paths.extend(own.file_name().and_then(|name| context.find(name.to_str()?, context.file())));
    }
    Ok((paths, missing))
}

/// A line may name one library with spaces in its name, or several.
fn library_names(statement: &str, context: &LoadContext) -> Vec<String> {
    if let Some(name) = text::name_candidates(statement)
        .find(|name| !name.contains(".mtl ") && context.find(name, context.file()).is_some())
    {
        return vec![name.to_owned()];
    }
    let mut names = vec![String::new()];
    let words =
        statement.split_inclusive(char::is_whitespace).take_while(|word| !word.starts_with('#'));
    for word in words {
        names.last_mut().into_iter().for_each(|name| name.push_str(word));
        if word.trim().trim_end_matches(['"', '\'']).to_ascii_lowercase().ends_with(".mtl") {
            names.push(String::new());
        }
    }
    let unquoted = names.iter().filter_map(|name| text::name_candidates(name).next());
    unquoted.filter(|name| !name.is_empty()).map(str::to_owned).collect()
}
