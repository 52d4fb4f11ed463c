//! Reads the skin weights and the blend shapes of an FBX mesh.
//!
//! A blend channel is one slider. It has one shape, or several that it passes through on its way
//! from 0 to 1. Each shape becomes a morph target.

use glam::Vec3;

use super::convert::vector;
use crate::error::Result;
use crate::limits::JOINTS_PER_VERTEX;
use crate::load::rig_limits;
use crate::load::warnings::Warnings;
use crate::scene::animation::{Deformation, Influence, MorphTarget};

pub fn skin(mesh: &ufbx::Mesh) -> Option<&ufbx::SkinDeformer> {
    mesh.skin_deformers.iter().map(|skin| &**skin).find(|skin| !skin.clusters.is_empty())
}

pub fn blend_channels(mesh: &ufbx::Mesh) -> impl Iterator<Item = &ufbx::BlendChannel> {
    mesh.blend_deformers.iter().flat_map(|deformer| &deformer.channels)
}

pub fn shapes(mesh: &ufbx::Mesh) -> impl Iterator<Item = &ufbx::BlendKeyframe> {
    blend_channels(mesh).flat_map(|channel| &channel.keyframes)
}

/// `meshes` lists each instance.
pub fn check_limits<'a>(meshes: impl Iterator<Item = &'a ufbx::Mesh>) -> Result<()> {
    let mut work = 0_u64;
    for mesh in meshes {
        let joints = skin(mesh).map_or(0, |skin| skin.clusters.len());
        let targets = blend_channels(mesh).map(|channel| channel.keyframes.len()).sum();
        rig_limits::check_joints(joints)?;
        rig_limits::check_morph_targets(targets)?;
        work += (targets * mesh.num_vertices.max(mesh.num_triangles) + joints) as u64;
        rig_limits::check_displacements(work)?;
    }
    Ok(())
}

/// `points` gives the control point of each vertex. A vertex that no bone moves is given the joint
/// after the skin's last, which stands for the mesh's own node.
pub fn read(mesh: &ufbx::Mesh, points: &[u32], warnings: &mut Warnings) -> Deformation {
    let targets = shapes(mesh).map(|key| target(&key.shape, mesh.num_vertices, points));
    let mut deformation = Deformation { targets: targets.collect(), ..Deformation::default() };
    let Some(skin) = skin(mesh) else { return deformation };
    if mesh.skin_deformers.len() > 1 {
        warnings.add("a mesh has several skins, and only the first is applied");
    }
    if skin.skinning_method == ufbx::SkinningMethod::DualQuaternion {
        warnings.add("a dual quaternion skin is blended linearly");
    }
    if skin.max_weights_per_vertex > JOINTS_PER_VERTEX {
        rig_limits::warn_of_extra_joints(warnings);
    }
    // ufbx lists the heaviest joints first, so the lightest are the ones left out.
    let count = skin.max_weights_per_vertex.clamp(1, JOINTS_PER_VERTEX);
    deformation.influences_per_vertex = count;
    for &point in points {
        let start = deformation.influences.len();
        let weights = weights_of(skin, point as usize).iter().take(count);
        deformation.influences.extend(
            weights.map(|one| Influence { joint: one.cluster_index, weight: one.weight as f32 }),
        );
        if deformation.influences.len() == start {
            deformation
                .influences
                .push(Influence { joint: skin.clusters.len() as u32, weight: 1.0 });
        }
        deformation.influences.resize(start + count, Influence::default());
    }
    deformation
}

pub fn weights_of(skin: &ufbx::SkinDeformer, point: usize) -> &[ufbx::SkinWeight] {
    let listed = |vertex: &ufbx::SkinVertex| {
        skin.weights.get(vertex.weight_begin as usize..)?.get(..vertex.num_weights as usize)
    };
    skin.vertices.get(point).and_then(listed).unwrap_or_default()
}

fn target(shape: &ufbx::BlendShape, point_count: usize, points: &[u32]) -> MorphTarget {
    let of_vertices = |offsets: &[ufbx::Vec3]| {
        if offsets.iter().all(|&offset| vector(offset) == glam::DVec3::ZERO) {
            return Vec::new();
        }
        let mut of_points = vec![Vec3::ZERO; point_count];
        for (index, (&point, &offset)) in shape.offset_vertices.iter().zip(offsets).enumerate() {
            let weight = shape.offset_weights.get(index).unwrap_or(&1.0);
            if let Some(slot) = of_points.get_mut(point as usize) {
                *slot = (vector(offset) * weight).as_vec3();
            }
        }
        let of_point = |&point: &u32| of_points.get(point as usize).copied().unwrap_or_default();
        points.iter().map(of_point).collect()
    };
    MorphTarget {
        positions: of_vertices(&shape.position_offsets),
        normals: of_vertices(&shape.normal_offsets),
    }
}

/// The weight of each of a channel's shapes when the slider is at `slider`. It is shared between
/// the two shapes on either side, and the mesh's own shape stands at 0.
pub fn shape_weights(channel: &ufbx::BlendChannel, slider: f64) -> Vec<f32> {
    let count = channel.keyframes.len();
    let stops = channel.keyframes.iter().map(|key| key.target_weight).chain([0.0]);
    let mut stops: Vec<(usize, f64)> = stops.enumerate().collect();
    stops.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut weights = vec![0.0; count + 1];
    let pair = stops.windows(2).find(|pair| slider <= pair[1].1).or(stops.windows(2).next_back());
    if let Some(&[(below, from), (above, to)]) = pair {
        let share = ((slider - from) / (to - from)) as f32;
        if share.is_finite() {
            weights[below] = 1.0 - share;
            weights[above] = share;
        }
    }
    weights.truncate(count);
    weights
}
