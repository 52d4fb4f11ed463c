//! Reads FBX, binary and text, with the ufbx crate.
//!
//! ufbx resolves FBX's pivots and axes into plain transforms, and bakes its curves into linear
//! keys. The model is turned so that y is up, and keeps the file's unit.

mod clips;
mod convert;
mod deformation;
mod material;
mod mesh;
mod rig;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use glam::DMat4;
use ufbx::{CoordinateAxes, ElementType, ErrorType, LoadOpts, ProgressResult, SceneRoot};

use super::assemble::{PlacedMesh, assemble, number_repeats};
use super::cameras_and_lights::CamerasAndLights;
use super::context::LoadContext;
use super::input::{Input, unpacks_too_large};
use super::subtree::{SubtreeSize, too_deep};
use super::warnings::Warnings;
use crate::error::{Error, Result};
use crate::limits::NODE_DEPTH;
use crate::progress::Progress;
use crate::scene::{Light, Model, ModelCamera, Projection, part_name};
use convert::{allocator, matrix, vector};
use material::Materials;
use rig::FbxRig;

pub fn read(mut input: Input, context: &mut LoadContext) -> Result<Model> {
    let scene = parse(&input.bytes(context.progress)?, context.progress)?;
    let nodes = drawn_nodes(&scene);
    check_limits(&nodes)?;
    warn_of_unsupported(&scene, &mut context.warnings);

    let mut materials = Materials::read(&scene, &nodes, context)?;
    let mut rig = FbxRig::read(&scene, context)?;
    let mut converted = HashMap::new();
    let mut placed = Vec::new();
    let mut names: Vec<_> = nodes.iter().map(|node| name_of(node)).collect();
    number_repeats(names.iter_mut());
    for (&node, name) in nodes.iter().zip(names) {
        let Some(mesh) = node.mesh.as_deref() else { continue };
        let id = mesh.element.typed_id;
        if let Entry::Vacant(entry) = converted.entry(id) {
            entry.insert(mesh::convert(mesh, context)?);
        }
        let first = placed.len();
        for (slot, part) in &converted[&id] {
            let material = materials.get(node.materials.get(*slot), mesh, &part.mesh, context);
            let instance = part.instance(&name, matrix(&node.geometry_to_world));
            placed.push(PlacedMesh { material, ..instance });
        }
        if let Some(rig) = &mut rig {
            let frames = converted[&id].iter().map(|(_, part)| part.file_from_mesh);
            rig.bind(node, mesh, placed[first..].iter_mut().zip(frames));
        }
    }
    for curve in &scene.line_curves {
        placed.extend(mesh::line_curve(curve, context)?);
    }
    let model = Model { rig: rig.map(FbxRig::finish), ..assemble(placed, context) };
    Ok(cameras_and_lights(&scene).added_to(model))
}

/// The node's name, or else its mesh's.
fn name_of(node: &ufbx::Node) -> Arc<str> {
    let elements = [&node.element].into_iter().chain(node.mesh.iter().map(|mesh| &mesh.element));
    let mut names = elements.map(|element| part_name(&element.name));
    names.find(|name| !name.is_empty()).unwrap_or_else(|| "mesh".into())
}

fn parse(bytes: &[u8], progress: &Progress) -> Result<SceneRoot> {
    let report = |done: &ufbx::Progress| {
        let reported = progress.report("reading geometry", done.bytes_read as usize, bytes.len());
        if reported.is_ok() { ProgressResult::Continue } else { ProgressResult::Cancel }
    };
    let options = LoadOpts {
        temp_allocator: allocator(),
        result_allocator: allocator(),
        file_format: ufbx::FileFormat::Fbx,
        progress_cb: ufbx::ProgressCb::Ref(&report),
        node_depth_limit: NODE_DEPTH as u32,
        target_axes: CoordinateAxes::right_handed_y_up(),
        target_camera_axes: CoordinateAxes::right_handed_y_up(),
        inherit_mode_handling: ufbx::InheritModeHandling::HelperNodes,
        use_blender_pbr_material: true,
        clean_skin_weights: true,
        skip_mesh_parts: true,
        allow_missing_vertex_position: true,
        ..LoadOpts::default()
    };
    let parsed = ufbx::load_memory(bytes, options);
    progress.report("reading geometry", 1, 1)?;
    parsed.map_err(|error| match error.type_ {
        ErrorType::NodeDepthLimit => too_deep(),
        ErrorType::MemoryLimit | ErrorType::OutOfMemory => unpacks_too_large(),
        _ => Error::bad_file(format!("the FBX is damaged or cut short ({})", error.description))
            .with_cure("fetch or export it again"),
    })
}

/// The nodes with a mesh, apart from hidden ones and coarser levels of detail. If that would leave
/// none, all are drawn.
fn drawn_nodes(scene: &ufbx::Scene) -> Vec<&ufbx::Node> {
    let is_shown = |node: &ufbx::Node| {
        let mut ancestors = std::iter::successors(Some(node), |child| child.parent.as_deref());
        node.visible && !ancestors.any(is_coarser_level)
    };
    let with_mesh = || scene.nodes.iter().map(|node| &**node).filter(|node| node.mesh.is_some());
    let shown: Vec<_> = with_mesh().filter(|node| is_shown(node)).collect();
    if shown.is_empty() { with_mesh().collect() } else { shown }
}

fn is_coarser_level(node: &ufbx::Node) -> bool {
    let group = node.parent.as_deref().filter(|parent| parent.attrib_type == ElementType::LodGroup);
    let finest = group.and_then(|group| group.children.first());
    finest.is_some_and(|finest| finest.element.typed_id != node.element.typed_id)
}

fn check_limits(nodes: &[&ufbx::Node]) -> Result<()> {
    let meshes = || nodes.iter().filter_map(|node| node.mesh.as_deref());
    let size = |mesh: &ufbx::Mesh| {
        let elements = mesh.num_triangles + mesh.num_line_faces + mesh.num_point_faces;
        SubtreeSize::of_meshes(mesh.materials.len().max(1) as u64, elements as u64)
    };
    meshes().map(size).fold(SubtreeSize::default(), SubtreeSize::plus).check()?;
    deformation::check_limits(meshes())
}

fn warn_of_unsupported(scene: &ufbx::Scene, warnings: &mut Warnings) {
    if scene.meshes.is_empty() && !scene.bones.is_empty() {
        warnings.add("it has a skeleton and no mesh");
    }
    let nurbs = scene.nurbs_surfaces.len() + scene.nurbs_curves.len();
    warnings.times(nurbs, "a NURBS curve or surface is not drawn; export polygons");
    warnings.times(scene.cache_deformers.len(), "a geometry cache is not played");
    warnings.times(scene.constraints.len(), "a constraint is not applied; bake the animation");
    for warning in &scene.metadata.warnings {
        use ufbx::WarningType::{BadUnicode, DuplicateConnection, EmptyFaceRemoved};
        if !matches!(warning.type_, BadUnicode | DuplicateConnection | EmptyFaceRemoved) {
            warnings.times(warning.count, &format!("the FBX has a fault: {}", warning.description));
        }
    }
}

fn cameras_and_lights(scene: &ufbx::Scene) -> CamerasAndLights {
    let mut collected = CamerasAndLights::default();
    for node in &scene.nodes {
        let file_from_node: DMat4 = matrix(&node.node_to_world);
        // Old exporters add the modeller's own viewports, which they all name "Producer ...".
        if let Some(camera) = &node.camera
            && !node.element.name.starts_with("Producer ")
        {
            let projection = match camera.projection_mode {
                ufbx::ProjectionMode::Perspective => Projection::Perspective,
                ufbx::ProjectionMode::Orthographic => Projection::Orthographic,
            };
            collected.cameras.push(ModelCamera {
                name: part_name(&node.element.name),
                model_from_camera: file_from_node,
                projection,
                fov: camera.field_of_view_deg.y as f32,
                height: camera.orthographic_size.y,
            });
        }
        if let Some(light) = node.light.as_ref().filter(|light| light.cast_light) {
            let color = (vector(light.color) * light.intensity).as_vec3();
            let direction = vector(light.local_direction).as_vec3();
            let origin = glam::Vec3::ZERO;
            let light = match light.type_ {
                ufbx::LightType::Directional => Light::directional(direction, color),
                ufbx::LightType::Spot => {
                    Light::spot(origin, direction, light.outer_angle as f32 / 2.0, color)
                }
                _ => Light::point(origin, color),
            };
            collected.lights.push((light, file_from_node));
        }
    }
    collected
}
