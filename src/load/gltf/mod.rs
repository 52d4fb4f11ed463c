//! Reads glTF 2.0 and GLB, as defined by the Khronos Group's "glTF 2.0 Specification".
//!
//! The gltf crate parses the JSON. Its `import` and its readers are not used, because they fail on
//! one bad image, follow `file:` URIs, and trust offsets and types. Here each index and range is
//! checked where it is used, so only the part that is damaged is left out.

mod accessor;
mod buffers;
mod cameras_and_lights;
mod clips;
mod container;
mod deformation;
mod document;
mod draco;
mod extensions;
mod instancing;
mod material;
mod meshopt;
mod nodes;
mod primitive;
mod rig;
mod specular_glossiness;
mod textures;

use std::collections::BTreeSet;
use std::collections::hash_map::{Entry, HashMap};
use std::sync::Arc;

use glam::DMat4;
use gltf::json::{self, Index};

use super::assemble::{PlacedMesh, assemble, number_repeats};
use super::cameras_and_lights::CamerasAndLights;
use super::context::LoadContext;
use super::input::Input;
use crate::error::{Error, ErrorKind, Result};
use crate::scene::Model;
use buffers::Buffers;
use container::BinaryChunk;
use material::GltfMaterial;
use rig::GltfRig;

pub fn read(mut input: Input, context: &mut LoadContext) -> Result<Model> {
    // 1. Parse the JSON and check the limits, before a large binary chunk is read.
    let mut cameras_and_lights = CamerasAndLights::default();
    let parsed =
        document::parse(&container::json(&mut input, context.progress)?, &mut context.warnings)
            .and_then(|root| {
                let instances =
                    nodes::instances(&root, &mut cameras_and_lights, &mut context.warnings)?;
                rig::check_limits(&root, &instances)?;
                Ok((root, instances))
            });
    if let Err(error) = &parsed
        && error.kind() == ErrorKind::Limit
    {
        return Err(error.clone());
    }

    // 2. Read the buffers. A damaged container is reported first, as it explains damaged JSON.
    let binary = container::binary_chunk(&mut input, context.progress)?;
    let (root, mut instances) = parsed?;
    number_repeats(instances.iter_mut().map(|instance| &mut instance.name));
    let buffers = Buffers::read(&root, binary.as_ref().map(BinaryChunk::bytes), context)?;
    let rig = GltfRig::read(&buffers, context)?;

    // 3. Convert each mesh once, and place it at every node that uses it, in its rest pose.
    let used: BTreeSet<usize> = instances.iter().map(|instance| instance.mesh).collect();
    let used = used.into_iter().map(|mesh| &root.meshes[mesh]);
    let materials = material::read_all(used, &buffers, context)?;
    let mut reader = MeshReader { buffers: &buffers, materials, first_error: None };
    let mut meshes = HashMap::new();
    let mut placed = Vec::new();
    for instance in instances {
        let mesh = instance.mesh;
        let primitives = match meshes.entry(mesh) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(reader.primitives(&root.meshes[mesh], context)?),
        };
        let copies = instance.node.map(|node| instancing::copies(&root.nodes[node], &buffers));
        let copies = context.or_warn(copies.transpose(), "only one instance is drawn")?.flatten();
        let copies = copies.unwrap_or_else(|| vec![DMat4::IDENTITY]);
        let each = |copy| primitives.iter().map(move |primitive| (copy, primitive));
        for (node_from_copy, primitive) in copies.into_iter().flat_map(each) {
            let node_from_mesh = node_from_copy * primitive.file_from_mesh;
            let mut moved =
                primitive.instance(&instance.name, instance.file_from_node * node_from_copy);
            let warnings = &mut context.warnings;
            if let Some(rig) = &rig
                && let Some(binding) =
                    rig.binding(&root, &instance, &moved.mesh, node_from_mesh, warnings)
            {
                moved.bind(binding, &rig.rig, &rig.rest_pose);
            }
            placed.push(moved);
        }
    }
    match reader.first_error {
        Some(error) if placed.is_empty() => Err(extensions::explain(error, &root)),
        _ => {
            let model = Model { rig: rig.map(|rig| rig.rig), ..assemble(placed, context) };
            Ok(cameras_and_lights.added_to(model))
        }
    }
}

/// Converts glTF meshes, and leaves out their damaged primitives with a warning.
struct MeshReader<'a> {
    buffers: &'a Buffers<'a>,
    materials: HashMap<Index<json::Material>, GltfMaterial>,
    /// The first reason why a primitive was left out.
    first_error: Option<Error>,
}

impl MeshReader<'_> {
    fn primitives(
        &mut self,
        mesh: &json::Mesh,
        context: &mut LoadContext,
    ) -> Result<Vec<PlacedMesh>> {
        let mut primitives = Vec::new();
        for primitive in &mesh.primitives {
            let material = primitive.material.and_then(|index| self.materials.get(&index));
            let raw_mesh =
                primitive::raw_mesh(primitive, material, self.buffers, &mut context.warnings);
            self.first_error = self.first_error.take().or_else(|| raw_mesh.as_ref().err().cloned());
            let Some(raw_mesh) = context.or_warn(raw_mesh, "a part of the model is left out")?
            else {
                continue;
            };
            let material = match material {
                Some(converted) => converted.material.clone(),
                None => Arc::new(raw_mesh.default_material()),
            };
            let meshes = raw_mesh.into_meshes(context)?;
            primitives.extend(PlacedMesh::all_of(meshes, |_| material.clone()));
        }
        Ok(primitives)
    }
}
