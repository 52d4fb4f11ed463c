//! The lesson on ray casting. It steps through `pipeline::ray_query` as it builds a bounding volume
//! hierarchy (BVH), and as one ray searches that for the nearest face.

mod build;
mod figure;
mod hierarchy;
mod search;

use glam::DVec3;

use crate::lesson::common::camera::far_before_near;
use crate::lesson::common::plan::{
    self, InputFace, PlanView, default_direction_note, faces_key, show_point,
};
use crate::lesson::prelude::*;
use crate::pipeline::ray_query::{Ray, Stack};
use hierarchy::RayTargets;

keys![
    TARGET = plan::TARGET,
    EYE = plan::EYE,
    FACES = faces_key("faces"),
    NEAR = Key::number("near", "the distance along the ray at which it starts")
        .within(0.0, 1000.0)
        .neutral("0"),
    FAR = Key::number("far", "the distance at which it ends").within(0.0, 1000.0).neutral("1000"),
];

pub const LESSON: Lesson = Lesson {
    name: "ray-cast",
    title: "Ray casting with a BVH",
    stage: Stage::Visibility,
    opening: Opening {
        problem: "Find the nearest face on a ray, without testing every face of the scene.",
        idea: "Group the faces in boxes within boxes: a bounding volume hierarchy (BVH). A ray \
            that misses a box skips all that is in it. Search the nearer box first, because a hit \
            there shortens the ray. The renderer's boxes hold eight, and this lesson's hold two.",
        cost: "About n log n to build it once. Then about log n boxes and a few faces for \
            each ray.",
        fails: "Long, slanted faces have large boxes that overlap, so few are skipped. When a mesh \
            changes shape, its hierarchy must be built again.",
        next: &["ray-tree", "occlusion-cull"],
    },
    pseudocode: &[
        "put a box around all the faces",
        "  find the split of least cost",
        "  split, and repeat on each side",
        "t max = far; search(box 1)",
        "search(box):",
        "  slab test: t in, t out",
        "  skip if missed or t in > t max",
        "  search children, nearer first",
        "  or find t for a leaf's faces",
        "    if hit and near ≤ t < t max",
        "      nearest = it; t max = t",
        "the pixel shows the nearest",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "eight-walls",
            about: "a hit in the near half skips the far half",
            input: "faces=A:2,7,4,10 B:5,7,6,10 C:2,0,3,3 D:4,1,6,6 E:9,0,12,1 F:11,2,13,4 \
                G:8,10,10,7 H:12,6,13,9 eye=-1,3 target=3,4 near=0 far=1000",
        },
        Example {
            name: "through-the-gap",
            about: "the ray enters boxes and hits nothing in them",
            input: "eye=-1,7.5 target=4,6.6",
        },
        Example {
            name: "first-is-not-nearest",
            about: "boxes overlap, so the search goes on after a hit",
            input: "faces=A:1,6,9,1 B:2,0,3,1 C:5,1,6,3 D:11,0,12,4 eye=0,2 target=3,2",
        },
        Example {
            name: "near-and-far",
            about: "what lies before near is not hit",
            input: "near=8 far=15",
        },
        Example {
            name: "edge-on",
            about: "a wall along the ray is never hit",
            input: "faces=A:2,2,5,2 B:7,0,8,4 C:3,4,5,5 eye=0,2 target=1,2",
        },
    ],
    random,
    demo: Demo { name: "showcase", settings: &[("visibility", "ray-cast")] },
    record,
};

/// The eye and the target lie at half units of y, so a horizontal ray never grazes a wall's end.
fn random(rng: &mut Rng) -> String {
    let count = rng.usize(5..=8);
    format!(
        "faces={} eye=-12,{}.5 target=0,{}.5",
        plan::random_walls(rng, count, 9),
        rng.i32(-6..=6),
        rng.i32(-3..=3)
    )
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let given = InputFace::read(input, FACES.name)?;
    let camera = plan::camera(input);
    let near = input.number(NEAR.name);
    let far = input.number(FAR.name);
    if far < near {
        return Err(far_before_near(input));
    }
    let plan = PlanView::above(&camera, given.iter().flat_map(|given| given.points.clone()));
    let targets = RayTargets::new(given)?;
    let direction = (camera.target - camera.eye).as_dvec3().normalize_or(DVec3::Y);
    let ray =
        Ray { t_min: near as f32, t_max: far as f32, ..Ray::new(camera.eye, direction.as_vec3()) };
    let (events, _) =
        observe(|events| targets.scene.nearest(&ray, &mut Stack::default(), None, events));

    let mut state = RayCastState {
        plan,
        targets,
        origin: camera.eye.as_dvec3(),
        direction,
        near,
        t_max: far,
        boxes: Vec::new(),
        tested: Vec::new(),
        nearest: None,
        upcoming: None,
        table: Table::new(["test", "t", "outcome", "t max"]),
    };
    state.show_hierarchy(steps);
    state.search(steps, &events, default_direction_note(input));
    state.conclude(steps);
    let hit = state.nearest.map(|hit| (state.name(hit.triangle), hit.t));
    Ok(json!({ "hit": hit.map(|hit| hit.0), "distance": hit.map(|hit| hit.1) }))
}

#[derive(Clone, Copy)]
struct Hit {
    triangle: u32,
    t: f64,
}

/// The search so far, rebuilt from the algorithm's events.
struct RayCastState {
    plan: PlanView,
    targets: RayTargets,
    origin: DVec3,
    direction: DVec3,
    near: f64,
    /// The distance beyond which a hit does not count.
    t_max: f64,
    /// The boxes that have been tested, and whether each was entered.
    boxes: Vec<(usize, bool)>,
    /// The faces that have been tested.
    tested: Vec<u32>,
    nearest: Option<Hit>,
    /// The box that the next step tests. It is drawn a step early, so that the outcome can be
    /// guessed.
    upcoming: Option<usize>,
    /// The solution's table, with a row for each test so far.
    table: Table,
}

impl RayCastState {
    fn name(&self, face: u32) -> &str {
        &self.targets.given[face as usize].name
    }

    fn at(&self, t: f64) -> DVec3 {
        self.origin + self.direction * t
    }

    /// The faces under a node, in the order of the input.
    fn faces_in(&self, node: usize) -> &[u32] {
        &self.targets.boxes[node].faces
    }

    /// The names of the faces under a node.
    fn contents(&self, node: usize) -> String {
        listed(self.faces_in(node).iter().map(|&face| self.name(face)))
    }

    fn conclude(&self, steps: &mut Steps) {
        let answer = match self.nearest {
            Some(hit) => sentence!(
                "The ray hits {name} at t = {t}, the point {point}.",
                name = self.name(hit.triangle),
                t = hit.t,
                point = show_point(self.at(hit.t)),
            ),
            None => "The ray hits nothing, so the pixel shows the background.".into(),
        };
        let text = sentence!(
            "No box is left. {answer} That took tests of {boxes}, and of {tested} out of {faces}.",
            boxes = plural(self.boxes.len(), "box"),
            tested = self.tested.len(),
            faces = plural(self.targets.given.len(), "face"),
        );
        steps.phase("Result");
        steps.add(11, text).figure(|| self.draw(None, None));

        let contents = self.targets.boxes.iter().enumerate().map(|(node, whole)| {
            let number = node + 1;
            match whole.halves.map(|halves| halves.map(|half| half + 1)) {
                Some([first, second]) => {
                    sentence!("Box {number} holds boxes {first} and {second}.")
                }
                None => sentence!("Box {number} holds {faces}.", faces = self.contents(node)),
            }
        });
        let task = "Search the bounding volume hierarchy for the nearest face on the ray.";
        let solution = Solution::new(task, self.table.clone())
            .given(0)
            .note(contents.collect::<Vec<_>>().join(" "))
            .note(
                "The ray's direction has length 1. Box 1 is not tested. Of two children, one that \
                 the ray misses is listed first, and otherwise the nearer.",
            )
            .answer(answer);
        steps.solution(solution);
    }
}
