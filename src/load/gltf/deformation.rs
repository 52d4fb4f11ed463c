//! Reads the joints, weights and morph targets of one glTF primitive.

use gltf::json::mesh::{Primitive, Semantic};

use super::accessor::Accessor;
use super::buffers::Buffers;
use crate::error::{Error, Result};
use crate::limits::JOINTS_PER_VERTEX;
use crate::load::rig_limits;
use crate::load::warnings::Warnings;
use crate::scene::animation::{Deformation, Influence, MorphTarget};

/// The most sets of four joints that a vertex may have.
const MAX_SETS: u32 = JOINTS_PER_VERTEX as u32 / 4;

/// `attribute` opens one of the primitive's attributes, and `vertices` are the indices to read.
pub fn read<'a>(
    primitive: &Primitive,
    attribute: impl Fn(Semantic) -> Option<Result<Accessor<'a>>>,
    vertices: &[u32],
    buffers: &Buffers,
    warnings: &mut Warnings,
) -> Deformation {
    let set = |set| Some((attribute(Semantic::Joints(set))?, attribute(Semantic::Weights(set))?));
    let sets = (0..MAX_SETS).map_while(set).map(|(joints, weights)| Ok((joints?, weights?)));
    let sets = sets.collect::<Result<Vec<_>>>().unwrap_or_else(|error: Error| {
        warnings.add(&format!("{error}; a part is drawn without its joints"));
        Vec::new()
    });
    if set(MAX_SETS).is_some() {
        rig_limits::warn_of_extra_joints(warnings);
    }
    let mut influences = Vec::with_capacity(vertices.len() * 4 * sets.len());
    for &vertex in vertices {
        for (joints, weights) in &sets {
            let joints = joints.components(vertex as usize).as_uvec4().to_array();
            let weights = weights.components(vertex as usize).as_vec4().to_array();
            influences.extend((0..4).map(|i| Influence { joint: joints[i], weight: weights[i] }));
        }
    }

    let mut displacements = |index| match Accessor::new(index, buffers) {
        Ok(accessor) => vertices.iter().map(|&i| accessor.get(i as usize).as_vec3()).collect(),
        // An accessor with no data at all is the usual way to write a target that moves nothing.
        Err(_) if Accessor::is_all_zeros(index, buffers) => Vec::new(),
        Err(error) => {
            warnings.add(&format!("{error}; a morph target is left out"));
            Vec::new()
        }
    };
    let targets = primitive.targets.iter().flatten().map(|target| MorphTarget {
        positions: target.positions.map(&mut displacements).unwrap_or_default(),
        normals: target.normals.map(&mut displacements).unwrap_or_default(),
    });
    Deformation {
        influences,
        influences_per_vertex: 4 * sets.len(),
        targets: targets.collect(),
        ..Deformation::default()
    }
}
