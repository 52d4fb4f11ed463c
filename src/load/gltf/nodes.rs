//! Flattens the node hierarchy into a list of mesh instances, and collects its cameras and lights.

use std::collections::HashSet;
use std::sync::Arc;

use glam::{DAffine3, DMat4, Mat4, Vec3, Vec4};
use gltf::json::{Node, Root};

use super::cameras_and_lights;
use super::instancing::claimed_copies;
use super::primitive::claimed_elements;
use crate::error::Result;
use crate::load::cameras_and_lights::CamerasAndLights;
use crate::load::subtree::{SubtreeSize, check_hierarchy};
use crate::load::warnings::Warnings;
use crate::scene::animation::NodeTransform;
use crate::scene::animation::keyframes::rotation;
use crate::scene::part_name;

/// One use of one of the file's meshes.
pub struct MeshInstance {
    pub name: Arc<str>,
    pub mesh: usize,
    /// `None` if the file has no nodes.
    pub node: Option<usize>,
    /// Whether the node was already reached through another parent.
    pub is_repeat: bool,
    pub file_from_node: DMat4,
}

pub fn instances(
    root: &Root,
    collected: &mut CamerasAndLights,
    warnings: &mut Warnings,
) -> Result<Vec<MeshInstance>> {
    let roots = root_nodes(root);
    let of_mesh = |mesh: &gltf::json::Mesh| {
        let each = mesh.primitives.iter().map(|primitive| claimed_elements(primitive, root));
        each.map(|elements| SubtreeSize::of_meshes(1, elements))
            .fold(SubtreeSize::default(), SubtreeSize::plus)
    };
    let meshes: Vec<SubtreeSize> = root.meshes.iter().map(of_mesh).collect();
    if root.nodes.is_empty() {
        meshes.into_iter().fold(SubtreeSize::default(), SubtreeSize::plus).check()?;
        let instance = |mesh| MeshInstance {
            name: name(root, None, mesh),
            mesh,
            node: None,
            is_repeat: false,
            file_from_node: DMat4::IDENTITY,
        };
        return Ok((0..root.meshes.len()).map(instance).collect());
    }
    check_hierarchy(&roots, root.nodes.len(), &|index| {
        let node = &root.nodes[index];
        let size = node.mesh.and_then(|mesh| meshes.get(mesh.value())).copied().unwrap_or_default();
        (size.times(claimed_copies(node, root)), children(node).collect())
    })?;
    let mut instances = Vec::new();
    let mut reached = vec![false; root.nodes.len()];
    let mut stack: Vec<_> = roots.into_iter().rev().map(|node| (node, DMat4::IDENTITY)).collect();
    while let Some((index, file_from_parent)) = stack.pop() {
        let Some(node) = root.nodes.get(index) else {
            warnings.add("a node that does not exist is named");
            continue;
        };
        let file_from_node = file_from_parent * parent_from_node(node);
        let is_repeat = std::mem::replace(&mut reached[index], true);
        if !is_repeat {
            cameras_and_lights::add(node, file_from_node, root, collected, warnings);
        }
        match node.mesh.map(|mesh| mesh.value()) {
            Some(mesh) if mesh < root.meshes.len() => {
                let name = name(root, Some(node), mesh);
                instances.push(MeshInstance {
                    name,
                    mesh,
                    node: Some(index),
                    is_repeat,
                    file_from_node,
                });
            }
            Some(_) => warnings.add("a node names a mesh that does not exist"),
            None => {}
        }
        stack.extend(children(node).rev().map(|child| (child, file_from_node)));
    }
    Ok(instances)
}

/// The node's name, or else its mesh's, or else the mesh's index.
fn name(root: &Root, node: Option<&Node>, mesh: usize) -> Arc<str> {
    let names = node.into_iter().map(|node| &node.name).chain([&root.meshes[mesh].name]);
    let mut names = names.flatten().map(|name| part_name(name));
    names.find(|name| !name.is_empty()).unwrap_or_else(|| format!("mesh-{mesh}").into())
}

/// The roots of the default scene. If no scene has any, every node without a parent is a root.
pub fn root_nodes(root: &Root) -> Vec<usize> {
    let chosen = root.scene.and_then(|scene| root.scenes.get(scene.value()));
    if let Some(scene) =
        chosen.into_iter().chain(&root.scenes).find(|scene| !scene.nodes.is_empty())
    {
        return scene.nodes.iter().map(|node| node.value()).collect();
    }
    parentless(root)
}

pub fn parentless(root: &Root) -> Vec<usize> {
    let has_parent: HashSet<usize> = root.nodes.iter().flat_map(children).collect();
    (0..root.nodes.len()).filter(|node| !has_parent.contains(node)).collect()
}

pub fn children(node: &Node) -> impl DoubleEndedIterator<Item = usize> {
    node.children.iter().flatten().map(|child| child.value())
}

/// A node's matrix and its transform. A file gives only one of them, and the other is the identity.
pub fn matrix_and_transform(node: &Node) -> (DMat4, NodeTransform) {
    if let Some(matrix) = &node.matrix {
        let matrix = Mat4::from_cols_array(matrix).as_dmat4();
        return (DAffine3::from_mat4(matrix).into(), NodeTransform::default());
    }
    let transform = NodeTransform {
        translation: node.translation.map_or(Vec3::ZERO, Vec3::from).as_dvec3(),
        rotation: rotation(node.rotation.map_or(Vec4::W, |found| found.0.into()).as_dvec4()),
        scale: node.scale.map_or(Vec3::ONE, Vec3::from).as_dvec3(),
    };
    (DMat4::IDENTITY, transform)
}

fn parent_from_node(node: &Node) -> DMat4 {
    let (matrix, transform) = matrix_and_transform(node);
    matrix * transform.matrix()
}
