//! Reads `EXT_mesh_gpu_instancing`, by which one node draws its mesh many times.

use glam::{DMat4, DVec3, DVec4};
use gltf::json::{self, Index, Node, Root};

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::extensions::{INSTANCING, index};
use crate::error::Result;
use crate::scene::animation::NodeTransform;
use crate::scene::animation::keyframes::rotation;

/// The accessors of the copies' translations, rotations and scales.
fn accessors(node: &Node) -> [Option<Index<json::Accessor>>; 3] {
    let extension = node.extensions.as_ref().and_then(|all| all.others.get(INSTANCING));
    ["TRANSLATION", "ROTATION", "SCALE"].map(|name| index(&extension?["attributes"][name]))
}

/// How many copies of its mesh the node claims to draw. No buffer is read.
pub fn claimed_copies(node: &Node, root: &Root) -> u64 {
    let listed = accessors(node).into_iter().flatten();
    let counts = listed.filter_map(|index| Some(root.accessors.get(index.value())?.count.0));
    counts.min().unwrap_or(1)
}

/// The `node_from_copy` matrix of each copy. A node without the extension has one.
pub fn copies(node: &Node, buffers: &Buffers) -> Result<Vec<DMat4>> {
    let open = |index: Option<_>| index.map(|index| Accessor::new(index, buffers)).transpose();
    let [translations, rotations, scales] = accessors(node);
    let translations = open(translations)?;
    let rotations = open(rotations)?;
    let scales = open(scales)?;
    let matrix = |copy: usize| {
        let transform = NodeTransform {
            translation: translations.as_ref().map_or(DVec3::ZERO, |all| all.get(copy)),
            rotation: rotation(rotations.as_ref().map_or(DVec4::W, |all| all.components(copy))),
            scale: scales.as_ref().map_or(DVec3::ONE, |all| all.get(copy)),
        };
        transform.matrix()
    };
    Ok((0..claimed_copies(node, buffers.root) as usize).map(matrix).collect())
}
