//! Reads `[[object]]`, `[[cell]]` and `[[portal]]`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use glam::Vec3;

use super::keys;
use super::table::{ANY, Entry, NOT_NEGATIVE, Table};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::NODE_DEPTH;
use crate::load::context::{LoadContext, title};
use crate::load::models::ModelCache;
use crate::load::raw_mesh::check_triangle_limit;
use crate::load::resolver::{builtin, search};
use crate::scene::{
    Bounds, Cell, Hierarchy, Identity, MaterialOverride, Model, Object, ObjectId, Orbit, Portal,
    Spin, Transform, Up,
};
use crate::words::{grouped, printable, suggestion};

/// The speed of a spin or an orbit, in degrees a second.
const DEFAULT_SPEED: f32 = 30.0;

/// Looks up objects or cells by name.
pub struct NameIndex<'a> {
    what: &'static str,
    indices: BTreeMap<&'a str, Vec<usize>>,
}

impl<'a> NameIndex<'a> {
    pub fn of(what: &'static str, tables: &[Table<'a>]) -> Result<Self> {
        let mut indices = BTreeMap::<_, Vec<_>>::new();
        for (index, table) in tables.iter().enumerate() {
            if let Some(name) = table.read("name", Entry::string)? {
                indices.entry(name).or_default().push(index);
            }
        }
        Ok(Self { what, indices })
    }

    /// The index of the one table that `entry` names. An exact match wins over one in another case.
    pub fn index(&self, entry: Entry) -> Result<usize> {
        let name = entry.string()?;
        let what = self.what;
        let in_any_case = || {
            self.indices
                .iter()
                .find(|(known, _)| known.eq_ignore_ascii_case(name))
                .map(|(_, found)| found)
        };
        let (cause, cure) = match self.indices.get(name).or_else(in_any_case).map(Vec::as_slice) {
            Some(&[index]) => return Ok(index),
            Some(_) => {
                (format!("more than one {what} is named `{name}`"), "rename all but one".to_owned())
            }
            None if self.indices.is_empty() => {
                let cure = format!("add that `name` to one of the [[{what}]] tables");
                (format!("no {what} is named `{name}`"), cure)
            }
            None => (
                format!("no {what} is named `{name}`"),
                suggestion(name, self.indices.keys().copied()),
            ),
        };
        Err(entry.annotate(Error::bad_file(cause).with_cure(cure)))
    }
}

/// The ids that a file's objects will have, so that a parent can be named before it is read.
pub struct ObjectIds<'a> {
    names: NameIndex<'a>,
    ids: Vec<ObjectId>,
}

impl<'a> ObjectIds<'a> {
    pub fn of(tables: &[Table<'a>]) -> Result<Self> {
        let ids = tables.iter().map(|_| ObjectId::unique()).collect();
        Ok(Self { names: NameIndex::of("object", tables)?, ids })
    }

    pub fn named(&self, entry: Entry) -> Result<ObjectId> {
        Ok(self.ids[self.names.index(entry)?])
    }
}

pub fn read(
    tables: &[Table],
    ids: &ObjectIds,
    cells: &NameIndex,
    models: &mut ModelCache,
    context: &mut LoadContext,
) -> Result<Vec<Object>> {
    let mut objects = Vec::new();
    let mut triangles = 0;
    for (table, &id) in tables.iter().zip(&ids.ids) {
        let mut object = object(table, id, ids, cells, models, context)?;
        table.read("hide", |entry| hide_parts(entry, &mut object))?;
        triangles += object.model.triangle_count();
        check_triangle_limit(triangles).map_err(|error| table.annotate(error))?;
        objects.push(object);
    }
    let hierarchy = Hierarchy::new(&objects);
    for (index, table) in tables.iter().enumerate() {
        table.read("parent", |entry| {
            check_ancestors(&objects, &hierarchy, index).map_err(|error| entry.annotate(error))
        })?;
    }
    Ok(objects)
}

fn object(
    table: &Table,
    id: ObjectId,
    ids: &ObjectIds,
    cells: &NameIndex,
    models: &mut ModelCache,
    context: &mut LoadContext,
) -> Result<Object> {
    let path = table.read("mesh", |entry| locate_mesh(entry, context))?;
    let file_title = path.as_deref().map(title).unwrap_or_default();
    let (model, usual_up) =
        path.map(|path| models.get(&path, context)).transpose()?.unwrap_or_default();
    let default = Object::new(model);
    let transform = Transform {
        scale: table.read("scale", Entry::scale)?.unwrap_or(default.transform.scale),
        rotate: table.read("rotate", Entry::vector)?.unwrap_or_default(),
        translate: table.read("translate", Entry::vector)?.unwrap_or_default(),
    };
    Ok(Object {
        name: table.read("name", Entry::string)?.map_or(file_title, printable),
        fit: table.read("fit", Entry::setting)?.unwrap_or(default.fit),
        transform,
        up: table
            .read("up", |entry| entry.choice(&Up::ALL.map(|up| (up.name(), up))))?
            .unwrap_or(usual_up),
        material: table.read("material", |entry| material(entry, context))?.unwrap_or_default(),
        parent: table.read("parent", |entry| ids.named(entry))?,
        identity: Identity::new(id),
        spin: table
            .read("spin", |entry| rotation(entry, keys::SPIN))?
            .map(|Orbit { axis, speed, .. }| Spin { axis, speed }),
        orbit: table.read("orbit", |entry| rotation(entry, keys::ORBIT))?,
        animation: table.read("animation", |entry| clip(entry, &default.model))?,
        cell: table.read("cell", |entry| cells.index(entry))?,
        shading: table.read("shading", Entry::setting)?,
        casts_shadow: table.read("casts-shadow", Entry::setting)?.unwrap_or(default.casts_shadow),
        ..default
    })
}

/// Reads `hide`, which is one name or a list of them.
fn hide_parts(entry: Entry, object: &mut Object) -> Result<()> {
    let names = entry.items().unwrap_or(vec![entry]);
    let patterns = names.iter().map(|name| name.string()).collect::<Result<Vec<_>>>()?;
    object.hide(&patterns).map_err(|(index, error)| names[index].annotate(error))
}

fn locate_mesh(entry: Entry, context: &mut LoadContext) -> Result<PathBuf> {
    let name = entry.string()?;
    context.locate(name).map_err(|error| {
        match builtin::name(&search::literal(name, context.file())) {
            _ if error.kind() == ErrorKind::Cancelled => error,
            Some(name) => entry.annotate(builtin::bytes(name).err().unwrap_or(error)),
            None => entry.annotate(error.with_cure("give its path from the scene file's folder")),
        }
    })
}

fn material(entry: Entry, context: &mut LoadContext) -> Result<MaterialOverride> {
    let table = entry.table(keys::MATERIAL)?;
    let located = table.read("texture", Entry::string)?.map(|name| context.locate(name));
    let texture = located.map(|path| context.texture_or_warn(path)).transpose()?.flatten();
    let fraction = |entry: Entry| entry.number(0.0..=1.0);
    let diffuse = table.read("diffuse", |entry| entry.display_color(&mut context.warnings))?;
    Ok(MaterialOverride {
        ambient: table.read("ambient", Entry::color)?,
        diffuse: diffuse.or(texture.is_some().then_some(Vec3::ONE)),
        specular: table.read("specular", Entry::color)?,
        emission: table.read("emission", Entry::color)?,
        shininess: table.read("shininess", |entry| entry.number(NOT_NEGATIVE))?,
        opacity: table.read("opacity", fraction)?,
        metallic: table.read("metallic", fraction)?,
        roughness: table.read("roughness", fraction)?,
        transmission: table.read("transmission", fraction)?,
        ior: table.read("ior", |entry| entry.number(1.0..=10.0))?,
        emission_strength: table.read("emission-strength", |entry| entry.number(NOT_NEGATIVE))?,
        texture: texture.map(Into::into),
        lobes: None,
    })
}

/// Reads an `animation`. Text is looked up as a name first, and a number is always an index.
fn clip(entry: Entry, model: &Model) -> Result<usize> {
    let found = match entry.string() {
        Ok(name) => model.find_clip(name),
        Err(_) => {
            let number = entry.as_flag().map_err(|_| entry.expected("a name or an index"))?;
            let index = number.parse().ok().filter(|&index| index < model.clips().len());
            index.ok_or_else(|| model.no_such_clip(&number))
        }
    };
    found.map_err(|error| entry.annotate(error))
}

/// Reads a `spin` or an `orbit`, which is either a table or just a speed.
fn rotation(entry: Entry, keys: keys::Keys) -> Result<Orbit> {
    if entry.any_table().is_err() {
        return Ok(Orbit { axis: Vec3::Y, speed: entry.number(ANY)?, phase: 0.0 });
    }
    let table = entry.table(keys)?;
    Ok(Orbit {
        axis: table.read("axis", Entry::direction)?.unwrap_or(Vec3::Y),
        speed: table.read("speed", |entry| entry.number(ANY))?.unwrap_or(DEFAULT_SPEED),
        phase: table.read("phase", |entry| entry.number(ANY))?.unwrap_or(0.0),
    })
}

/// Refuses a chain of parents that is a cycle or is too long.
fn check_ancestors(objects: &[Object], hierarchy: &Hierarchy, index: usize) -> Result<()> {
    let ancestors =
        |of: usize| std::iter::successors(hierarchy.parent_of(of), |&i| hierarchy.parent_of(i));
    let Some(distant) = ancestors(index).nth(NODE_DEPTH - 1) else { return Ok(()) };
    if ancestors(distant).take(objects.len()).any(|ancestor| ancestor == distant) {
        let cause =
            format!("`{}` is its own ancestor: its parents form a cycle", objects[distant].name);
        return Err(Error::bad_file(cause).with_cure("remove one `parent`"));
    }
    Err(Error::limit(format!("parents are nested past the depth limit of {}", grouped(NODE_DEPTH))))
}

pub fn cell(table: &Table) -> Result<Cell> {
    let min = table.read("min", Entry::vector)?.unwrap_or(Vec3::NEG_ONE);
    let max = table.read("max", Entry::vector)?.unwrap_or(Vec3::ONE);
    let name = printable(table.read("name", Entry::string)?.unwrap_or_default());
    Ok(Cell { name, bounds: Bounds::around([min, max]) })
}

pub fn portal(table: &Table, cells: &NameIndex) -> Result<Portal> {
    let two_cells = |entry: Entry| match entry.items().as_deref() {
        Some(&[a, b]) if cells.index(a)? != cells.index(b)? => {
            Ok([cells.index(a)?, cells.index(b)?])
        }
        _ => Err(entry.expected("the names of two different cells")),
    };
    let corners = |entry: Entry| match entry.items() {
        Some(corners) if corners.len() >= 3 => corners.into_iter().map(Entry::vector).collect(),
        _ => Err(entry.expected("three or more points, such as [[0, 0, 0], [1, 0, 0], [1, 2, 0]]")),
    };
    match (table.read("cells", two_cells)?, table.read("corners", corners)?) {
        (Some(cells), Some(corners)) => Ok(Portal { cells, corners }),
        _ => Err(table.annotate(
            Error::bad_file("a portal is incomplete").with_cure("give it `cells` and `corners`"),
        )),
    }
}
