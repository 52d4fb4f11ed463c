//! Makes a model from meshes that a file places with matrices or binds to a rig.

use std::collections::HashMap;
use std::sync::Arc;

use glam::DMat4;

use super::context::LoadContext;
use super::raw_mesh::{Meshes, NamedMesh, file_from_local};
use crate::scene::animation::{Binding, NodePose, Rig};
use crate::scene::{Material, Mesh, Model, Part};

/// A converted mesh and its transform. Instances of it share the mesh.
#[derive(Clone)]
pub struct PlacedMesh {
    pub name: Arc<str>,
    pub mesh: Arc<Mesh>,
    pub material: Arc<Material>,
    pub file_from_mesh: DMat4,
    pub binding: Option<Arc<Binding>>,
}

impl PlacedMesh {
    /// The meshes where their own coordinates put them. `material` gives the one of each index.
    pub fn all_of(meshes: Meshes, material: impl Fn(usize) -> Arc<Material>) -> Vec<Self> {
        let Meshes { meshes, file_from_mesh } = meshes;
        let placed = |one: NamedMesh| Self {
            name: one.name,
            mesh: Arc::new(one.mesh),
            material: material(one.material),
            file_from_mesh,
            binding: None,
        };
        meshes.into_iter().map(placed).collect()
    }

    /// A copy that a node places.
    pub fn instance(&self, name: &Arc<str>, file_from_node: DMat4) -> Self {
        let file_from_mesh = file_from_node * self.file_from_mesh;
        Self { name: name.clone(), file_from_mesh, ..self.clone() }
    }

    /// Ties the mesh to a rig, which gives it the shape and the place of its rest pose.
    pub fn bind(&mut self, binding: Binding, rig: &Rig, rest_pose: &[NodePose]) {
        (self.mesh, self.file_from_mesh) = binding.posed(rig, rest_pose);
        self.binding = Some(Arc::new(binding));
    }
}

/// Numbers the nodes that share a name, as `bolt/1` and `bolt/2`, so that each can be hidden by
/// itself. The pattern `bolt` still matches them all.
pub fn number_repeats<'a>(names: impl Iterator<Item = &'a mut Arc<str>>) {
    let mut groups: HashMap<Arc<str>, Vec<_>> = HashMap::new();
    for name in names {
        groups.entry(name.clone()).or_default().push(name);
    }
    for (shared, group) in groups.into_iter().filter(|(_, group)| group.len() > 1) {
        for (number, name) in (1..).zip(group) {
            *name = format!("{shared}/{number}").into();
        }
    }
}

/// Builds the model. It is recentred in `f64` first, so that large translations lose no precision
/// in `f32`.
pub fn assemble(mut placed: Vec<PlacedMesh>, context: &mut LoadContext) -> Model {
    let count = placed.len();
    let below = |matrix: DMat4, most| matrix.to_cols_array().iter().all(|entry| entry.abs() < most);
    placed.retain(|instance| below(instance.file_from_mesh, 1e100));
    let corners = |instance: &PlacedMesh| {
        instance
            .mesh
            .bounds()
            .corners()
            .map(|corner| instance.file_from_mesh.transform_point3(corner.as_dvec3()))
    };
    let file_from_model = file_from_local(placed.iter().flat_map(corners));
    let model_from_file = Model { file_from_model, ..Model::default() }.model_from_file();
    let part = |PlacedMesh { name, mesh, material, file_from_mesh, binding }| {
        let model_from_mesh = model_from_file * file_from_mesh;
        below(model_from_mesh, 1e12).then(|| Part {
            name,
            mesh,
            material,
            model_from_mesh: model_from_mesh.as_mat4(),
            binding,
        })
    };
    let parts: Vec<Part> = placed.into_iter().filter_map(part).collect();
    context.warnings.times(
        count - parts.len(),
        "a part is left out, as its node's transform is too large or not a number",
    );
    Model { file_from_model, ..Model::from_parts(parts) }
}
