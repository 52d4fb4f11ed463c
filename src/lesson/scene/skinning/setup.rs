//! The keys of the lesson on skinning, and the rig that is built from them.

use glam::{DMat4, DQuat, DVec3, Vec3};

use crate::lesson::common::matrices;
use crate::lesson::prelude::*;
use crate::scene::animation::{
    Channel, Clip, Deformation, Influence, Interpolation, Joint, Node as RigNode, NodeTransform,
    Property, Rig, Skin,
};

/// The most joints. A vertex has up to 32, and each has its ancestors.
pub const MAX_JOINTS: usize = 64;

const fn each_joint(name: &'static str, help: &'static str) -> Key {
    Key::list(name, 1, help).count(0, MAX_JOINTS)
}

keys![
    JOINTS = Key::named("joints", 2, "where each joint is in the bind pose")
        .up_to(3)
        .count(0, MAX_JOINTS)
        .movable(),
    PARENTS = each_joint("parents", "each joint's parent, from 1, or 0; a chain if left out")
        .whole()
        .within(0.0, MAX_JOINTS as f64),
    ANGLES = each_joint("angles", "each joint's rotation at the second key, in degrees")
        .degrees()
        .step(15.0),
    START = each_joint("start", "each joint's rotation at the first key; 0 if left out")
        .degrees()
        .step(15.0),
    T = Key::number("t", "the time, from 0 at the first key to 1 at the second")
        .within(0.0, 1.0)
        .step(0.1)
        .neutral("1"),
    AXIS = Key::choice("axis", &["z", "x", "y"], "the axis that the joints turn about"),
    VERTEX = Key::point("vertex", 2, "the vertex in the bind pose").up_to(3).any_size().movable(),
    WEIGHTS = Key::list("weights", 1, "how much each joint moves the vertex")
        .count(1, MAX_JOINTS)
        .within(0.0, 100.0)
        .step(0.1),
    LOCALS = Key::named("locals", 12, "each joint's matrix in its parent's space, as three rows")
        .count(0, MAX_JOINTS)
        .any_size()
        .instead_of(&["joints", "angles", "start"]),
    INVERSE_BINDS = Key::list("inverse-binds", 12, "with `locals`, each inverse bind matrix")
        .count(0, MAX_JOINTS)
        .any_size(),
];

pub struct Setup {
    pub names: Vec<String>,
    /// It has one skin, whose joints are its nodes in order, and one clip.
    pub rig: Rig,
    /// Each joint's angle at the two keys. It is empty if the joints were given as matrices.
    pub angles: Vec<[f64; 2]>,
    pub axis: DVec3,
    pub t: f32,
    pub vertex: Vec3,
    /// One for each joint. The weights sum to 1.
    pub influences: Vec<Influence>,
    /// The sum of the weights as they were given.
    pub given_total: f64,
    /// 2 if all stays in the plane z = 0, and otherwise 3.
    pub dimensions: usize,
}

impl Setup {
    pub fn read(input: &Input) -> Result<Self> {
        let key = if input.has("locals") { "locals" } else { "joints" };
        let names = input.names(key);
        if names.is_empty() {
            return Err(input.missing("joints"));
        }
        let count = names.len();
        let parents = read_parents(input, count)?;
        let axis = match input.text("axis") {
            "x" => DVec3::X,
            "y" => DVec3::Y,
            _ => DVec3::Z,
        };
        let (angles, (nodes, inverse_binds)) = if input.has("locals") {
            (Vec::new(), from_matrices(input, &parents)?)
        } else {
            let [first, second] = ["start", "angles"].map(|key| for_each_joint(input, key, count));
            let angles = first?.into_iter().zip(second?).map(Into::into).collect();
            (angles, from_positions(input, &parents))
        };
        let channel = |(node, keys): (usize, &[f64; 2])| {
            let turn = |degrees: f64| DQuat::from_axis_angle(axis, degrees.to_radians());
            let values = keys.map(|degrees| turn(degrees).as_quat().to_array()).concat();
            Channel::new(node, Property::Rotation, Interpolation::Linear, vec![0.0, 1.0], values)
        };
        let channels = angles.iter().enumerate().map(channel).collect::<Result<_>>()?;
        let joint = |(node, inverse_bind)| Joint { node, inverse_bind };
        let rig = Rig {
            nodes,
            skins: vec![Skin {
                joints: inverse_binds.into_iter().enumerate().map(joint).collect(),
            }],
            clips: vec![Clip::new(String::new(), channels)],
        };
        let weights = for_each_joint(input, "weights", count)?;
        let vertex = input.vec3("vertex").as_vec3();
        let is_flat = key == "joints"
            && axis == DVec3::Z
            && vertex.z == 0.0
            && rig.nodes.iter().all(|node| node.rest.translation.z == 0.0);
        Ok(Self {
            names,
            rig,
            angles,
            axis,
            t: input.number("t") as f32,
            vertex,
            influences: normalized(&weights),
            given_total: weights.iter().sum(),
            dimensions: if is_flat { 2 } else { 3 },
        })
    }

    pub fn joints(&self) -> &[Joint] {
        &self.rig.skins[0].joints
    }

    /// Where a joint is in the bind pose.
    pub fn bind_position(&self, joint: usize) -> DVec3 {
        let position = self.joints()[joint].inverse_bind.inverse().w_axis.truncate();
        if position.is_finite() { position } else { DVec3::ZERO }
    }

    /// The vertex in a joint's own space.
    pub fn vertex_in(&self, joint: usize) -> DVec3 {
        self.joints()[joint].inverse_bind.transform_point3(self.vertex.as_dvec3())
    }

    /// A point with as many coordinates as the exercise has.
    pub fn coordinates(&self, point: impl Into<DVec3>) -> Vec<f64> {
        point.into().to_array()[..self.dimensions].to_vec()
    }

    pub fn show(&self, point: impl Into<DVec3>) -> String {
        self.coordinates(point)[..].show()
    }
}

/// A number for each joint, which is 0 if the key is left out.
fn for_each_joint(input: &Input, key: &str, count: usize) -> Result<Vec<f64>> {
    let items = input.items_for(key, &["joints", "locals"]);
    let numbers: Vec<_> = items.iter().map(|item| item.numbers[0]).collect();
    match numbers.len() {
        0 => Ok(vec![0.0; count]),
        given if given == count => Ok(numbers),
        given => Err(miscounted(input, key, given, count)),
    }
}

fn miscounted(input: &Input, key: &str, given: usize, count: usize) -> crate::error::Error {
    let [given, joints] = [plural(given, "value"), plural(count, "joint")];
    input.refuse(key, format!("has {given} for {joints}, and needs one for each"))
}

fn read_parents(input: &Input, count: usize) -> Result<Vec<Option<usize>>> {
    if !input.has("parents") {
        return Ok((0..count).map(|joint| joint.checked_sub(1)).collect());
    }
    let parent = |(joint, number): (usize, f64)| match number as usize {
        number if number <= joint => Ok(number.checked_sub(1)),
        _ => Err(input.refuse("parents", "must give each joint an earlier one, or 0")),
    };
    for_each_joint(input, "parents", count)?.into_iter().enumerate().map(parent).collect()
}

/// The nodes and the inverse bind matrices of joints that are not rotated in the bind pose.
fn from_positions(input: &Input, parents: &[Option<usize>]) -> (Vec<RigNode>, Vec<DMat4>) {
    let position = |joint: usize| {
        let numbers = &input.items("joints")[joint].numbers;
        DVec3::new(numbers[0], numbers[1], numbers.get(2).copied().unwrap_or(0.0))
    };
    let joint = |(joint, &parent): (usize, &Option<usize>)| {
        let translation = position(joint) - parent.map_or(DVec3::ZERO, position);
        let rest = NodeTransform { translation, ..NodeTransform::default() };
        (RigNode { parent, rest, ..RigNode::default() }, DMat4::from_translation(-position(joint)))
    };
    parents.iter().enumerate().map(joint).unzip()
}

fn from_matrices(input: &Input, parents: &[Option<usize>]) -> Result<(Vec<RigNode>, Vec<DMat4>)> {
    let [locals, inverse_binds] = ["locals", "inverse-binds"].map(|key| {
        let matrix = |numbers| DMat4::from_cols_array_2d(&matrices::columns(numbers));
        input.items(key).iter().map(|item| matrix(&item.numbers)).collect::<Vec<_>>()
    });
    if inverse_binds.len() != locals.len() {
        return Err(miscounted(input, "inverse-binds", inverse_binds.len(), locals.len()));
    }
    let node = |(matrix, &parent)| RigNode { parent, matrix, ..RigNode::default() };
    Ok((locals.into_iter().zip(parents).map(node).collect(), inverse_binds))
}

/// Scales the weights to sum to 1, as the loader does.
fn normalized(weights: &[f64]) -> Vec<Influence> {
    let influence = |(joint, &weight): (u32, &f64)| Influence { joint, weight: weight as f32 };
    let mut deformation = Deformation {
        influences: (0..).zip(weights).map(influence).collect(),
        influences_per_vertex: weights.len(),
        ..Deformation::default()
    };
    deformation.sanitize();
    deformation.influences
}
