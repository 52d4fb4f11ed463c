//! The lesson on linear blend skinning. It steps through `scene::animation`: the keys are sampled,
//! the joints are placed from the root down, and one vertex is blended between them.

mod figure;
pub mod setup;

use glam::{Affine3A, DMat4, DVec3, Vec3};

use crate::lesson::common::geometry::one_of;
use crate::lesson::common::matrices;
use crate::lesson::prelude::*;
use crate::scene::Vertex;
use crate::scene::animation::skinning::{self, skin};
use crate::scene::animation::{NodePose, keyframes, skeleton};
use setup::Setup;

pub const LESSON: Lesson = Lesson {
    name: "skinning",
    title: "Skinning: joints and weights",
    stage: Stage::Model,
    opening: Opening {
        problem: "Bend one mesh with a skeleton, so that the skin stays whole across each joint.",
        idea: "Animate only the joints. Each joint alone would move a vertex rigidly to some \
               position. Give the vertex a weight for each joint, and take the weighted average of \
               those positions. This is linear blend skinning.",
        cost: "Two matrix products for each joint, and for each vertex a blend of its joints' \
               matrices, usually four.",
        fails: "An average of rotations is not a rotation. The skin shrinks at a sharp bend, and \
                collapses to a point under half a turn of twist.",
        next: &["transform", "normals"],
    },
    pseudocode: &[
        "B⁻¹ v = v in a joint's space",
        "for each joint, parents first",
        "  R = slerp(key 0, key 1, t)",
        "  M = parent's M × offset × R",
        "v' = 0",
        "for each joint with a weight w",
        "  p = M × B⁻¹ × v",
        "  v' = v' + w × p",
        "draw v'",
    ],
    keys: setup::KEYS,
    examples: &[
        Example {
            name: "elbow",
            about: "a vertex shared equally by the two bones of an arm",
            input: "joints=J1:0,0 J2:4,0 angles=0 90 vertex=4,-1 weights=0.5 0.5",
        },
        Example {
            name: "between-keys",
            about: "half way from one pose to the next; the shoulder turns too",
            input: "start=0 30 angles=60 90 t=0.5 vertex=4.5,-1 weights=0.25 0.75",
        },
        Example {
            name: "candy-wrapper",
            about: "half a turn of twist pulls the skin onto the bone",
            input: "axis=x angles=0 180",
        },
        Example {
            name: "rigid",
            about: "with one joint the vertex keeps its distance",
            input: "vertex=7,-1 weights=0 1",
        },
        Example {
            name: "finger",
            about: "the rotations add up along a chain",
            input: "joints=J1:0,0 J2:4,0 J3:7,0 angles=30 30 30 vertex=7,-1 weights=0 0.5 0.5",
        },
        Example {
            name: "short-way",
            about: "slerp goes from 0 to 270 degrees by way of -45",
            input: "angles=0 270 t=0.5",
        },
        Example {
            name: "two-legs",
            about: "two joints with one parent share a vertex",
            input: "joints=H:0,4 L:-1,2 R:1,2 parents=0 1 1 angles=0 -45 15 vertex=0,1 \
                    weights=0 0.5 0.5",
        },
        Example {
            name: "matrices",
            about: "the joints as a model file gives them",
            input: "locals=J1:1,0,0,0,0,1,0,0,0,0,1,0 J2:0,-2,0,4,2,0,0,0,0,0,2,0 \
                    inverse-binds=1,0,0,0,0,1,0,0,0,0,1,0 1,0,0,-4,0,1,0,0,0,0,1,0",
        },
    ],
    random,
    demo: Demo { name: "skinning", settings: &[] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let length = rng.i32(3..=6);
    let shoulder = one_of(rng, &[0, 0, 90, -90]);
    let elbow = one_of(rng, &[90, -90]);
    let x = length + rng.i32(-1..=1);
    let y = one_of(rng, &[-2, -1, 1, 2]);
    let weight = 0.5 + f64::from(x - length) / 4.0;
    format!(
        "joints=J1:0,0 J2:{length},0 angles={shoulder} {elbow} vertex={x},{y} weights={} {weight}",
        1.0 - weight
    )
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let setup = Setup::read(input)?;
    let rig = &setup.rig;
    let (posing, pose) = observe(|events| rig.pose(rig.clips.first(), setup.t, events));
    let as_affine = |matrix: DMat4| Affine3A::from_mat4(matrix.as_mat4());
    let joint_matrices: Vec<_> =
        setup.joints().iter().map(|joint| as_affine(joint.matrix(&pose))).collect();
    let mut vertex = Vertex::at(setup.vertex);
    let (blending, matrix) =
        observe(|events| skin(&mut vertex, &setup.influences, &joint_matrices, events));
    if !vertex.position.is_finite() || !joint_matrices.iter().all(Affine3A::is_finite) {
        return Err(input.refuse("locals", "multiply to numbers that are too large"));
    }

    let mut state = SkinningState {
        setup: &setup,
        pose,
        joint_matrices,
        posed: vertex.position,
        turns: Vec::new(),
        is_sampling: false,
        placed: 0,
        blended: Vec::new(),
        is_finished: false,
    };
    state.introduce(steps);
    blending.iter().for_each(|blend| state.bind(steps, blend.influence.joint as usize));
    for event in posing {
        match event {
            skeleton::Event::Sampled(sample) => state.sample(steps, sample),
            skeleton::Event::Placed { node, file_from_node } => {
                state.place(steps, node, file_from_node);
            }
        }
    }
    blending.into_iter().for_each(|blend| state.blend(steps, blend));
    state.finish(steps, matrix.matrix3.determinant());
    steps.solution(state.solution());

    let point = |point: DVec3| setup.coordinates(point)[..].json();
    let joints = (0..setup.names.len()).map(|joint| point(state.position(joint)));
    let carried = state.blended.iter().map(|blend| point(blend.carried.into()));
    Ok(json!({
        "vertex": point(vertex.position.into()),
        "joints": joints.collect::<Json>(),
        "carried": carried.collect::<Json>(),
        "matrix": matrices::json(glam::Mat4::from(matrix).as_dmat4()),
    }))
}

/// The results of the run, and how many of them the steps so far have shown.
struct SkinningState<'a> {
    setup: &'a Setup,
    pose: Vec<NodePose>,
    joint_matrices: Vec<Affine3A>,
    posed: Vec3,
    /// The angle of each joint that has been sampled, in degrees.
    turns: Vec<f64>,
    is_sampling: bool,
    /// How many joints have been placed.
    placed: usize,
    blended: Vec<skinning::Event>,
    is_finished: bool,
}

impl SkinningState<'_> {
    fn introduce(&self, steps: &mut Steps) {
        let setup = self.setup;
        let weights = match setup.given_total {
            0.0 => "It has no weight at all, so it follows the first joint.".into(),
            total if (total - 1.0).abs() > 1e-3 => {
                sentence!("Its weights sum to {total}, so each is divided by that.", total)
            }
            _ => "Its weights, which sum to 1, say how much each joint moves it.".into(),
        };
        let vertex = setup.show(setup.vertex);
        let text = sentence!(
            "The mesh was modelled around its skeleton in the bind pose. There the vertex v is at \
             {vertex}. {weights}",
            vertex,
            weights
        );
        steps.phase("Bind pose");
        steps
            .add(0, text)
            .keep("v", &setup.coordinates(setup.vertex)[..])
            .figure(|| self.draw(None));
    }

    fn bind(&self, steps: &mut Steps, joint: usize) {
        let setup = self.setup;
        let name = &setup.names[joint];
        let local = setup.coordinates(setup.vertex_in(joint));
        let text = sentence!(
            "Joint {name} was bound at {origin}. Its inverse bind matrix takes v into the joint's \
             own space, where it is {local}. That stays the same in every pose.",
            name,
            origin = setup.show(setup.bind_position(joint)),
            local = &local[..],
        );
        steps
            .add(0, text)
            .value("B⁻¹v", &local[..])
            .ask(Guess::typed(format!("Where is v in the space of joint {name}?"), &local[..]))
            .figure(|| self.draw(Some(joint)));
    }

    fn sample(&mut self, steps: &mut Steps, sample: keyframes::Event) {
        let name = &self.setup.names[sample.node];
        let [first, second] = self.setup.angles[sample.node];
        let t = sample.key as f64 + sample.fraction;
        let half = sample.value.truncate().dot(self.setup.axis).atan2(sample.value.w);
        // A quaternion does not count whole turns, so the angle is given as near the keys.
        let nearby = if t == 1.0 { second } else { first };
        let angle = nearby + (2.0 * half.to_degrees() - nearby + 180.0).rem_euclid(360.0) - 180.0;
        self.turns.push(angle);
        self.is_sampling = true;
        let is_between = t > 0.0 && t < 1.0;
        let reason = match (second - first).abs() {
            0.0 => "The two keys are equal.",
            _ if !is_between => "That is the time of a key, so nothing is interpolated.",
            ..=180.0 => "Slerp turns at an even speed from one key to the next.",
            _ => "Slerp takes the shorter arc, so a longer turn needs a key in between.",
        };
        let text = sentence!(
            "Joint {name} has keyframes of {first}° and {second}°. At t = {t} it is turned by \
             {angle}° from its parent. {reason}",
            name,
            first,
            second,
            t,
            angle,
            reason
        );
        let question = sentence!(
            "{name} goes from {first}° to {second}°. What is its angle at t = {t}?",
            name,
            first,
            second,
            t
        );
        steps.phase("Keys");
        steps
            .add(2, text)
            .keep("t", t)
            .value("angle", angle)
            .ask((is_between && first != second).then(|| Guess::typed(question, angle)))
            .figure(|| self.draw(Some(sample.node)));
    }

    fn place(&mut self, steps: &mut Steps, joint: usize, matrix: DMat4) {
        let setup = self.setup;
        let name = &setup.names[joint];
        let node = &setup.rig.nodes[joint];
        let position = setup.coordinates(matrix.w_axis.truncate());
        let text = match node.parent {
            None => sentence!(
                "Joint {name} has no parent, so its own transform is its matrix M. It is at \
                 {position}. Its children move with it.",
                name,
                position = &position[..],
            ),
            Some(parent) => sentence!(
                "Joint {name} lies at {offset} in the space of {parent}. The matrix of {parent} \
                 takes that to {position}. The two joints' rotations add up.",
                name,
                offset = setup.show(node.matrix.transform_point3(node.rest.translation)),
                parent = &setup.names[parent],
                position = &position[..],
            ),
        };
        let question = format!("Where is joint {name} in this pose?");
        self.placed = joint + 1;
        steps.phase("Skeleton");
        steps
            .add(3, text)
            .value("joint", &position[..])
            .ask(node.parent.map(|_| Guess::typed(question, &position[..])))
            .figure(|| {
                let matrix = matrices::matrix(matrix).titled(format!("M of {name}"));
                Figure::column([self.draw(Some(joint)), matrix.optional()])
            });
    }

    fn blend(&mut self, steps: &mut Steps, blend: skinning::Event) {
        let setup = self.setup;
        let joint = blend.influence.joint as usize;
        let name = &setup.names[joint];
        let weight = blend.influence.weight;
        let carried = setup.coordinates(blend.carried);
        self.blended.push(blend);
        let text = sentence!(
            "If v belonged to {name} alone, it would stay at {local} in that joint's space. The \
             joint's matrix takes that to p = {carried}.",
            name,
            local = setup.show(setup.vertex_in(joint)),
            carried = &carried[..],
        );
        steps.phase("Blend");
        steps
            .add(6, text)
            .value("p", &carried[..])
            .ask(Guess::typed(format!("Where would {name} alone move v?"), &carried[..]))
            .figure(|| self.draw(Some(joint)));
        let sum = setup.coordinates(blend.sum);
        let text = sentence!(
            "The weight of {name} is {weight}, so it adds {weight} × {carried} = {share}. The sum \
             is now {sum}.",
            name,
            weight,
            carried = &carried[..],
            share = setup.show(blend.carried * weight),
            sum = &sum[..],
        );
        steps
            .add(7, text)
            .value("w", weight)
            .keep("v'", &sum[..])
            .figure(|| self.draw(Some(joint)));
    }

    /// `volume` is the determinant of the blended matrix.
    fn finish(&mut self, steps: &mut Steps, volume: f32) {
        let own_volume = |blend: &skinning::Event| {
            let joint = &self.joint_matrices[blend.influence.joint as usize];
            joint.matrix3.determinant() * blend.influence.weight
        };
        let kept = volume / self.blended.iter().map(own_volume).sum::<f32>();
        let shrinks = kept < 0.995;
        let effect = match self.blended.len() {
            1 => "One joint has all the weight, so the vertex moves rigidly with it.".into(),
            _ if !shrinks => "Its joints are turned alike, so the skin keeps its volume.".into(),
            _ => sentence!(
                "It is on the straight line between the positions p, not on an arc around the \
                 joint. So the skin keeps only {percent}% of its volume here.",
                percent = digits(kept.max(0.0) * 100.0, 0),
            ),
        };
        let posed = self.setup.show(self.posed);
        self.is_finished = true;
        steps.phase("Result");
        steps
            .add(8, sentence!("The vertex moves to {posed}. {effect}", posed, effect))
            .value("determinant", volume)
            .ask(Guess::yes_no("Does the skin lose volume at this vertex?", shrinks))
            .figure(|| self.draw(None));
    }

    fn solution(&self) -> Solution {
        let setup = self.setup;
        let mut working = Table::new(["joint", "w", "B⁻¹v", "p = M B⁻¹v", "w p"]);
        for blend in &self.blended {
            let joint = blend.influence.joint as usize;
            let cells = [
                setup.names[joint].clone(),
                show(blend.influence.weight),
                setup.show(setup.vertex_in(joint)),
                setup.show(blend.carried),
                setup.show(blend.carried * blend.influence.weight),
            ];
            working.row(cells, Role::Plain);
        }
        let angle = (!self.turns.is_empty()).then_some("angle");
        let mut skeleton = Table::new(["joint"].into_iter().chain(angle).chain(["position"]));
        for (joint, name) in setup.names.iter().enumerate() {
            let turn = self.turns.get(joint).map(|turn| format!("{}°", show(turn)));
            let position = setup.show(self.position(joint));
            skeleton.row([name.clone()].into_iter().chain(turn).chain([position]), Role::Plain);
        }
        Solution::new(
            "Pose the skeleton, and find where linear blend skinning puts the vertex.",
            working,
        )
        .note("A joint's rotation is counter-clockwise, about itself and relative to its parent.")
        .note("M is a joint's matrix in the pose, and B its matrix in the bind pose.")
        .table("The posed skeleton", skeleton)
        .given(2)
        .answer(sentence!("The vertex moves to {posed}.", posed = setup.show(self.posed)))
    }

    fn position(&self, joint: usize) -> DVec3 {
        self.pose[joint].file_from_node.w_axis.truncate()
    }

    /// Where one joint alone takes a point of the bind pose.
    fn carried_by(&self, joint: usize, point: DVec3) -> DVec3 {
        self.setup.joints()[joint].matrix(&self.pose).transform_point3(point)
    }
}
