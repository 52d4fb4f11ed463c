//! Turns a vertex that a clip moves through a skin into input for the lesson on skinning.

use std::collections::BTreeSet;

use glam::DMat4;

use super::fragment::ProbedFragment;
use crate::error::Result;
use crate::lesson::Input;
use crate::lesson::scene::skinning::{LESSON, setup};
use crate::pipeline::inspect::FragmentTrace;
use crate::scene::animation::{Influence, Rig, Skin};

/// A joint's name is cut to this many characters, to fit in the lesson's sentences.
const NAME_LENGTH: usize = 14;

impl ProbedFragment<'_> {
    /// Follows the vertex nearest to the fragment, after morphing, through its joints and their
    /// ancestors. It is `None` if no clip moves a skin here, or a section has renumbered the mesh.
    pub fn skinning(&self, trace: &FragmentTrace) -> Option<Result<Input>> {
        let origin = self.pass.instances[trace.instance].origin;
        let object = &self.pass.scene.objects[origin.object];
        let rig = object.model.rig.as_deref().filter(|_| self.pass.scene.section.is_none())?;
        let binding = object.model.parts[origin.part].binding.as_deref()?;
        let skin = &rig.skins[binding.skin.filter(|_| object.animation.is_some())?];
        let deformation = binding.mesh.deformation.as_deref()?;
        let pose = object.pose_at(self.pass.time);

        let index =
            binding.mesh.triangles[trace.triangle as usize][trace.nearest_vertex()] as usize;
        let mut vertex = [binding.mesh.vertices[index]];
        deformation.of_vertices(&[index]).morph(&mut vertex, &pose[binding.node].weights);
        let vertex = binding.node_from_mesh.transform_point3(vertex[0].position.as_dvec3());
        let influences = deformation.influences_of(index);
        let joints = joints_above(rig, skin, influences);
        if joints.len() > setup::MAX_JOINTS {
            return None;
        }

        let node_of = |joint: usize| skin.joints[joint].node;
        let parent_of = |&joint: &usize| {
            let place = |node| joints.iter().position(|&other| node_of(other) == node);
            ancestors(rig, node_of(joint)).skip(1).find_map(place)
        };
        let matrix_of = |joint: usize| pose[node_of(joint)].file_from_node;
        let local = |joint: &usize| {
            let parent = parent_of(joint).map_or(DMat4::IDENTITY, |place| matrix_of(joints[place]));
            rows(parent.inverse() * matrix_of(*joint))
        };
        let weight = |&joint: &usize| {
            let own = influences.iter().filter(|influence| joint_of(skin, influence) == joint);
            own.fold(0.0, |sum, influence| sum + influence.weight)
        };
        let number = |parent: Option<usize>| parent.map_or(0, |place| place as u32 + 1);
        let names = short_names(joints.iter().map(|&joint| &*rig.nodes[node_of(joint)].name));
        let inverse_binds = joints.iter().map(|&joint| rows(skin.joints[joint].inverse_bind));
        let values = [
            setup::JOINTS.with_empty_list(),
            setup::ANGLES.with_empty_list(),
            setup::PARENTS.with_list(joints.iter().map(parent_of).map(number)),
            setup::VERTEX.with(vertex.as_vec3()),
            setup::WEIGHTS.with_list(joints.iter().map(weight)),
            setup::LOCALS.with_named(names.into_iter().zip(joints.iter().map(local))),
            setup::INVERSE_BINDS.with_list(inverse_binds),
        ];
        Some(Input::from_frame(&LESSON, &values))
    }
}

/// As in skinning, a joint that is out of range counts as the first.
fn joint_of(skin: &Skin, influence: &Influence) -> usize {
    Some(influence.joint as usize).filter(|&joint| joint < skin.joints.len()).unwrap_or(0)
}

/// A node, its parent, and so on up to the root.
fn ancestors(rig: &Rig, node: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(node), |&node| rig.nodes[node].parent)
}

/// The joints that move a vertex and those above them, with each parent before its children.
fn joints_above(rig: &Rig, skin: &Skin, influences: &[Influence]) -> Vec<usize> {
    let moving = influences.iter().filter(|influence| influence.weight > 0.0);
    let nodes: BTreeSet<_> = moving
        .flat_map(|moving| ancestors(rig, skin.joints[joint_of(skin, moving)].node))
        .collect();
    let mut joints: Vec<_> =
        (0..skin.joints.len()).filter(|&joint| nodes.contains(&skin.joints[joint].node)).collect();
    joints.sort_by_key(|&joint| skin.joints[joint].node);
    joints
}

fn rows(matrix: DMat4) -> [glam::Vec4; 3] {
    [0, 1, 2].map(|row| matrix.row(row).as_vec4())
}

/// Distinct names that can be typed. Exporters add prefixes and numbers, as in `b_Hip_01`, so the
/// last word is kept.
fn short_names<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut short: Vec<String> = Vec::new();
    for name in names {
        let mut words = name.split(|c: char| !c.is_ascii_alphabetic());
        let word = words.rfind(|word| word.len() > 1).unwrap_or("joint");
        let word = &word[..word.len().min(NAME_LENGTH)];
        let is_taken = short.iter().any(|other| other == word);
        short.push(if is_taken { format!("{word}{}", short.len() + 1) } else { word.into() });
    }
    short
}
