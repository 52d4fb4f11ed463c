//! The figure of the lesson on skinning: the skeleton in both poses, the places where the joints
//! carry the vertex, and a table of the blend.

use glam::{Affine3A, DQuat, DVec2, DVec3};

use super::SkinningState;
use crate::lesson::common::geometry::AXES;
use crate::lesson::prelude::*;
use crate::scene::Vertex;
use crate::scene::animation::Influence;
use crate::scene::animation::skinning::skin;

/// The sample skin has this many pieces along each bone.
const PIECES: usize = 8;
/// With more joints than this, only those that move the vertex are named.
const MAX_NAMED: usize = 4;

impl SkinningState<'_> {
    /// `current` is the joint that the step is about.
    pub(super) fn draw(&self, current: Option<usize>) -> Figure {
        let setup = self.setup;
        let [across, up] = self.axes();
        let flat = |point: DVec3| DVec2::new(point[across], point[up]);
        let outline = self.sample_skin(&self.joint_matrices);
        let bound = self.sample_skin(&vec![Affine3A::IDENTITY; setup.names.len()]);
        let points =
            self.landmarks().into_iter().chain(outline.iter().chain(&bound).flatten().copied());
        let mut plane = Plane::around(points.map(flat)).with_axes(AXES[across], AXES[up]);
        let mut legend = vec![(Role::Plain, "skeleton")];
        if self.placed > 0 {
            legend.push((Role::Faint, "bind pose"));
        }
        let skin = match self.placed {
            0 => bound,
            _ if self.is_finished => outline,
            _ => Vec::new(),
        };
        legend.extend((!skin.is_empty()).then_some((Role::Series(2), "skin")));
        for side in skin {
            plane.path(side.into_iter().map(flat), Role::Series(2));
        }
        if let Some(joint) = current.filter(|_| self.placed == 0 && self.is_sampling) {
            let origin = setup.bind_position(joint);
            let turn = DQuat::from_axis_angle(setup.axis, self.turns[joint].to_radians());
            for end in self.bone_ends(joint) {
                let turned = flat(origin + turn * (end - origin));
                let label = format!("{}°", show(self.turns[joint]));
                plane.arrow(flat(origin), turned, Role::Current).label(label);
            }
        }

        for joint in 0..setup.names.len() {
            let is_placed = joint < self.placed;
            let bind_role = if self.placed == 0 { Role::Plain } else { Role::Faint };
            for end in self.bone_ends(joint) {
                let bone = [setup.bind_position(joint), end];
                plane.segment(flat(bone[0]), flat(bone[1]), bind_role).dashed = self.placed > 0;
                if is_placed {
                    let [from, to] = bone.map(|point| flat(self.carried_by(joint, point)));
                    plane.segment(from, to, Role::Plain);
                }
            }
            if is_placed || self.placed == 0 {
                let at = if is_placed { self.position(joint) } else { setup.bind_position(joint) };
                let is_current = current == Some(joint);
                let mark =
                    plane.point(flat(at), if is_current { Role::Current } else { Role::Plain });
                let matters = is_current || setup.influences[joint].weight > 0.0;
                if matters || setup.names.len() <= MAX_NAMED {
                    mark.label(&setup.names[joint]);
                }
            }
        }

        let vertex = flat(setup.vertex.as_dvec3());
        plane.point(vertex, if self.placed == 0 { Role::Accepted } else { Role::Faint }).label("v");
        if let Some(joint) = current.filter(|_| self.placed == 0 && !self.is_sampling) {
            plane.arrow(flat(setup.bind_position(joint)), vertex, Role::Current);
        }
        for blend in &self.blended {
            let joint = blend.influence.joint as usize;
            let carried = flat(blend.carried.as_dvec3());
            if self.is_finished {
                plane.segment(carried, flat(self.posed.as_dvec3()), Role::Faint).dashed();
            }
            let role = if current == Some(joint) { Role::Current } else { Role::Series(3) };
            let mark = plane.point(carried, role);
            if !self.is_finished {
                mark.label(format!("by {}", setup.names[joint]));
            }
        }
        if self.is_finished {
            plane.point(flat(self.posed.as_dvec3()), Role::Accepted).label("v'");
        }
        let table =
            (!self.blended.is_empty()).then(|| Figure::from(self.table(current)).optional());
        Figure::column([Figure::from(plane).legend(legend)].into_iter().chain(table))
    }

    fn table(&self, current: Option<usize>) -> Table {
        let mut table = Table::new(["joint", "weight", "moves v to p"]);
        for blend in &self.blended {
            let joint = blend.influence.joint as usize;
            let cells = [
                self.setup.names[joint].clone(),
                show(blend.influence.weight),
                self.setup.show(blend.carried),
            ];
            table.row(cells, if current == Some(joint) { Role::Current } else { Role::Plain });
        }
        table
    }

    /// Every point that some step draws, so that the view does not move.
    fn landmarks(&self) -> Vec<DVec3> {
        let vertex = self.setup.vertex.as_dvec3();
        let mut points = vec![vertex];
        for joint in 0..self.setup.names.len() {
            let mut own = self.bone_ends(joint);
            own.push(self.setup.bind_position(joint));
            own.extend((self.setup.influences[joint].weight > 0.0).then_some(vertex));
            points.extend(own.iter().flat_map(|&point| [point, self.carried_by(joint, point)]));
        }
        points
    }

    /// The axes across and up the figure. A model's own joints are seen along their thinnest axis.
    fn axes(&self) -> [usize; 2] {
        if !self.setup.angles.is_empty() {
            return if self.setup.axis == DVec3::Y { [0, 2] } else { [0, 1] };
        }
        let points = self.landmarks();
        let low = points.iter().copied().fold(DVec3::INFINITY, DVec3::min);
        let high = points.iter().copied().fold(DVec3::NEG_INFINITY, DVec3::max);
        [[2, 1], [0, 2], [0, 1]][(high - low).min_position()]
    }

    /// Where the bones from a joint end in the bind pose: at its children. A last joint that turns
    /// by an angle gets a bone like its parent's, so that the turn can be seen.
    fn bone_ends(&self, joint: usize) -> Vec<DVec3> {
        let setup = self.setup;
        let nodes = &setup.rig.nodes;
        let children = (0..nodes.len()).filter(|&child| nodes[child].parent == Some(joint));
        let mut ends: Vec<_> = children.map(|child| setup.bind_position(child)).collect();
        if ends.is_empty() && !setup.angles.is_empty() {
            let bone = nodes[joint].parent.map_or(DVec3::X, |_| nodes[joint].rest.translation);
            ends.push(setup.bind_position(joint) + bone);
        }
        ends
    }

    /// The two sides of a skin around a chain of bones. It is as thick as the vertex is far from
    /// them, and its weights pass from one joint to the next over a quarter of each bone.
    fn sample_skin(&self, joint_matrices: &[Affine3A]) -> Vec<Vec<DVec3>> {
        let setup = self.setup;
        let last = setup.names.len() - 1;
        let is_chain =
            (0..=last).all(|joint| setup.rig.nodes[joint].parent == joint.checked_sub(1));
        if setup.angles.is_empty() || setup.axis == DVec3::Y || !is_chain {
            return Vec::new();
        }
        let bone = |joint: usize| [setup.bind_position(joint), self.bone_ends(joint)[0]];
        let distance = |joint| {
            let [from, to] = bone(joint);
            let offset = setup.vertex.as_dvec3() - from;
            let along = offset.dot(to - from) / (to - from).length_squared().max(1e-12);
            offset.distance((to - from) * along.clamp(0.0, 1.0))
        };
        let radius = (0..=last).map(distance).fold(f64::INFINITY, f64::min);
        let posed = |joint: usize, piece: usize, side: f64| {
            let [from, to] = bone(joint);
            let along = piece as f64 / PIECES as f64;
            let outward = DVec3::Z.cross(to - from).normalize_or_zero() * radius * side;
            let neighbour = if along < 0.5 { joint.saturating_sub(1) } else { last.min(joint + 1) };
            let own = (0.5 + 2.0 * along.min(1.0 - along)).min(1.0) as f32;
            let influences = [(joint, own), (neighbour, 1.0 - own)]
                .map(|(joint, weight)| Influence { joint: joint as u32, weight });
            let mut vertex = Vertex::at((from.lerp(to, along) + outward).as_vec3());
            skin(&mut vertex, &influences, joint_matrices, &mut ());
            vertex.position.as_dvec3()
        };
        let places = || (0..=last).flat_map(|joint| (0..=PIECES).map(move |piece| (joint, piece)));
        let side = |side| places().map(|(joint, piece)| posed(joint, piece, side)).collect();
        vec![side(1.0), side(-1.0)]
    }
}
