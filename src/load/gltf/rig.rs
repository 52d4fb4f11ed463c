//! Builds the rig of a glTF file that has skins, morph targets or animations, and binds its meshes
//! to it.

use std::sync::Arc;

use glam::{DAffine3, DMat4, Mat4};
use gltf::json::{self, Root};
use serde_json::{Map, Value, json};

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::clips;
use super::instancing::claimed_copies;
use super::nodes::{self, MeshInstance};
use super::primitive::claimed_elements;
use crate::error::{Error, Result};
use crate::limits;
use crate::load::context::LoadContext;
use crate::load::rig_limits;
use crate::load::warnings::Warnings;
use crate::scene::Mesh;
use crate::scene::animation::{Binding, Joint, Node, NodePose, NodeTransform, Property, Rig, Skin};
use crate::words::printable;

/// A file's rig, and the tables that map the file's indices to the rig's.
pub struct GltfRig {
    pub rig: Arc<Rig>,
    pub rest_pose: Vec<NodePose>,
    /// `None` for a node that is in a cycle outside the scene.
    rig_nodes: Vec<Option<usize>>,
    /// `None` for a damaged skin.
    rig_skins: Vec<Option<usize>>,
}

impl GltfRig {
    /// `None` if nothing in the file can move.
    pub fn read(buffers: &Buffers, context: &mut LoadContext) -> Result<Option<Self>> {
        let root = buffers.root;
        let mut primitives = root.meshes.iter().flat_map(|mesh| &mesh.primitives);
        let has_targets = primitives.any(|primitive| primitive.targets.is_some());
        if root.skins.is_empty() && root.animations.is_empty() && !has_targets {
            return Ok(None);
        }
        let (nodes, rig_nodes) = hierarchy(root);
        let mut rig = Rig { nodes, ..Rig::default() };
        let mut rig_skins = Vec::new();
        for listed in &root.skins {
            let skin =
                context.or_warn(skin(listed, &rig_nodes, buffers), "the skin is left out")?;
            rig_skins.push(skin.is_some().then_some(rig.skins.len()));
            rig.skins.extend(skin);
        }
        rig.clips = clips::read(&rig_nodes, buffers, context)?;
        for channel in rig.clips.iter().flat_map(|clip| &clip.channels) {
            if channel.property != Property::Weights {
                decompose(&mut rig.nodes[channel.node]);
            }
        }
        Ok(Some(Self { rest_pose: rig.rest_pose(), rig: Arc::new(rig), rig_nodes, rig_skins }))
    }

    /// Binds one mesh of an instance. `node_from_mesh` takes it to the space of its node.
    pub fn binding(
        &self,
        root: &Root,
        instance: &MeshInstance,
        mesh: &Arc<Mesh>,
        node_from_mesh: DMat4,
        warnings: &mut Warnings,
    ) -> Option<Binding> {
        let index = instance.node?;
        if instance.is_repeat {
            warnings.add("a node has several parents; only its first copy is posed");
            return None;
        }
        let influences = mesh.deformation.as_ref().map_or(&[][..], |found| &found.influences);
        let named = root.nodes[index].skin.filter(|_| !influences.is_empty());
        let skin = named.and_then(|skin| match self.rig_skins.get(skin.value()) {
            Some(&skin) => skin,
            None => {
                warnings.add("a node names a skin that does not exist");
                None
            }
        });
        if let Some(count) = skin.map(|skin| self.rig.skins[skin].joints.len())
            && influences.iter().any(|one| one.weight > 0.0 && one.joint as usize >= count)
        {
            warnings.add("a vertex names a joint that its skin lacks, and follows the first one");
        }
        Some(Binding { mesh: mesh.clone(), node: self.rig_nodes[index]?, skin, node_from_mesh })
    }
}

/// Every node once, parents first, and the index that each of the file's nodes is given. Nodes
/// outside the scene are included, because a skin may use them as joints.
fn hierarchy(root: &Root) -> (Vec<Node>, Vec<Option<usize>>) {
    let mut rig_nodes = vec![None; root.nodes.len()];
    let mut all = Vec::new();
    let roots = nodes::root_nodes(root).into_iter().chain(nodes::parentless(root));
    let mut stack: Vec<_> = roots.rev().map(|index| (index, None)).collect();
    while let Some((index, parent)) = stack.pop() {
        let Some(node) = root.nodes.get(index).filter(|_| rig_nodes[index].is_none()) else {
            continue;
        };
        let mesh = node.mesh.and_then(|mesh| root.meshes.get(mesh.value()));
        let weights = node.weights.as_ref().or(mesh.and_then(|mesh| mesh.weights.as_ref()));
        let (matrix, rest) = nodes::matrix_and_transform(node);
        let number = Some(all.len());
        rig_nodes[index] = number;
        stack.extend(nodes::children(node).rev().map(|child| (child, number)));
        all.push(Node {
            name: printable(node.name.as_deref().unwrap_or_default()),
            parent,
            rest,
            matrix,
            weights: weights.into_iter().flatten().take(limits::MORPH_TARGETS).copied().collect(),
        });
    }
    (all, rig_nodes)
}

/// Turns a node's matrix into a transform, so that a channel can replace one part of it.
fn decompose(node: &mut Node) {
    if node.matrix != DMat4::IDENTITY && node.matrix.determinant().is_normal() {
        let (scale, rotation, translation) = node.matrix.to_scale_rotation_translation();
        node.rest = NodeTransform { translation, rotation: rotation.normalize(), scale };
        node.matrix = DMat4::IDENTITY;
    }
}

fn skin(skin: &json::Skin, rig_nodes: &[Option<usize>], buffers: &Buffers) -> Result<Skin> {
    if skin.joints.is_empty() {
        return Err(Error::bad_file("a skin has no joints, or is damaged"));
    }
    let matrices = skin.inverse_bind_matrices.map(|index| Accessor::new(index, buffers));
    let matrices = matrices.transpose()?;
    let joint = |(index, node): (usize, &json::Index<json::Node>)| {
        let node = rig_nodes.get(node.value()).copied().flatten();
        let node =
            node.ok_or_else(|| Error::bad_file("a joint does not exist, or is its own ancestor"))?;
        let matrix = matrices.as_ref().map_or(Mat4::IDENTITY, |all| all.matrix(index));
        if !matrix.is_finite() {
            return Err(Error::bad_file("a joint's inverse bind matrix is missing or not finite"));
        }
        Ok(Joint { node, inverse_bind: DAffine3::from_mat4(matrix.as_dmat4()).into() })
    };
    Ok(Skin { joints: skin.joints.iter().enumerate().map(joint).collect::<Result<_>>()? })
}

/// Checks the counts that the JSON claims, before any buffer is read.
pub fn check_limits(root: &Root, instances: &[MeshInstance]) -> Result<()> {
    let total = |counts: &mut dyn Iterator<Item = u64>| counts.fold(0, u64::saturating_add);
    let items = |index: json::Index<json::Accessor>| {
        root.accessors.get(index.value()).map_or(0, |accessor| accessor.count.0)
    };
    let targets =
        |primitive: &json::mesh::Primitive| primitive.targets.as_ref().map_or(0, Vec::len);

    let joints = root.skins.iter().map(|skin| skin.joints.len()).max().unwrap_or(0);
    rig_limits::check_joints(joints)?;
    let primitives = root.meshes.iter().flat_map(|mesh| &mesh.primitives);
    rig_limits::check_morph_targets(primitives.map(targets).max().unwrap_or(0))?;

    let mut keys = root.animations.iter().flat_map(|animation| {
        let samplers = animation.channels.iter().map(|channel| channel.sampler.value());
        let samplers = samplers.filter_map(|sampler| animation.samplers.get(sampler));
        samplers.map(|sampler| items(sampler.input).max(items(sampler.output)))
    });
    rig_limits::check_keyframes(total(&mut keys))?;

    let mut work = instances.iter().flat_map(|instance| {
        let skin = instance.node.and_then(|node| root.skins.get(root.nodes[node].skin?.value()));
        let joints = skin.map_or(0, |skin| skin.joints.len() as u64);
        let copies = instance.node.map_or(1, |node| claimed_copies(&root.nodes[node], root));
        root.meshes[instance.mesh].primitives.iter().map(move |primitive| {
            let corners = claimed_elements(primitive, root).saturating_mul(3);
            let listed = primitive.attributes.values().map(|&index| items(index)).max();
            let vertices = listed.unwrap_or(0).min(corners).max(1);
            let displacements = vertices.saturating_mul(targets(primitive) as u64);
            displacements.saturating_add(joints).saturating_mul(copies)
        })
    });
    rig_limits::check_displacements(total(&mut work))
}

/// Empties each skin and animation that the gltf crate would reject, so that the rest of the
/// file can be read. A channel without a node is given one that does not exist.
pub fn repair(root: &mut Map<String, Value>) {
    fn list(value: Option<&mut Value>) -> impl Iterator<Item = &mut Value> {
        value.and_then(Value::as_array_mut).into_iter().flatten()
    }
    root.retain(|key, value| value.is_array() || !matches!(key.as_str(), "skins" | "animations"));
    for animation in list(root.get_mut("animations")) {
        let channels = list(animation.get_mut("channels"));
        for target in channels.filter_map(|channel| channel.get_mut("target")?.as_object_mut()) {
            target.entry("node").or_insert(u32::MAX.into());
        }
        if serde_json::from_value::<json::Animation>(animation.clone()).is_err() {
            *animation = json!({ "channels": [], "samplers": [] });
        }
    }
    for skin in list(root.get_mut("skins")) {
        if serde_json::from_value::<json::Skin>(skin.clone()).is_err() {
            *skin = json!({ "joints": [] });
        }
    }
}
