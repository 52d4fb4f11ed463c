//! The lesson on view-frustum culling. It steps through `pipeline::clip::cull::frustum`, which
//! drops a bounding box when the outcodes of all its corners have a bit in common.

use glam::{DVec2, DVec3, Vec2, Vec3};

use crate::lesson::clip::window::SIDES;
use crate::lesson::common::camera::far_before_near;
use crate::lesson::common::plan::{
    self, EYE, PlanView, TARGET, default_direction_note, show_point,
};
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::pipeline::camera::View;
use crate::pipeline::clip::cull::frustum::{Event, is_outside};
use crate::pipeline::clip::sutherland_hodgman::{self, Point};
use crate::pipeline::clip::{Outcode, view_planes};
use crate::scene::{Bounds, Camera};

pub const LESSON: Lesson = Lesson {
    name: "frustum-cull",
    title: "Frustum culling",
    stage: Stage::Clip,
    opening: Opening {
        problem: "Most of a large scene is outside the view frustum. Cull whole objects, without \
            testing their triangles.",
        idea: "Test a simple bounding volume in place of the object: here, its axis-aligned \
            bounding box. Give each corner an outcode against the six planes of the frustum. If \
            the AND of all the codes is not zero, the whole box is outside one plane. That is a \
            trivial reject.",
        cost: "At most eight outcodes for each object, however many triangles it has.",
        fails: "The test is conservative. A box near a corner of the frustum may be invisible but \
            not outside any single plane, and so it is kept.",
        next: &["portals", "occlusion-cull"],
    },
    pseudocode: &[
        "for each bounding box",
        "  shared = 111111",
        "  for each corner",
        "    shared = shared AND outcode",
        "    if shared = 0: keep the box",
        "  all outside one plane: cull it",
        "draw the objects that were kept",
    ],
    keys: &[
        TARGET,
        EYE,
        Key::named("boxes", 4, "two opposite corners of each box: A:x,y,x,y or A:x,y,z,x,y,z")
            .up_to(6)
            .of_points(2)
            .movable(),
        Key::number("fov", "the vertical field of view in degrees")
            .degrees()
            .within(0.1, 179.0)
            .step(5.0)
            .neutral("90"),
        Key::number("aspect", "the picture's width over its height")
            .within(0.01, 100.0)
            .step(0.25)
            .neutral("1"),
        Key::number("near", "the distance to the near plane")
            .within(0.000_001, 1000.0)
            .neutral("0.1"),
        Key::number("far", "the distance to the far plane")
            .within(0.000_001, 1000.0)
            .neutral("1000"),
    ],
    examples: &[
        Example {
            name: "four-boxes",
            about: "one inside, one to the left, one across a plane, one too far",
            input: "boxes=A:-2,5,1,7 B:-9,2,-6,5 C:5,4,8,8 D:-3,11,1,13 eye=0,0 target=0,4 fov=80 \
                aspect=1 near=2 far=10",
        },
        Example {
            name: "off-a-corner",
            about: "invisible, but not outside any single plane",
            input: "boxes=A:9,8,13,13",
        },
        Example {
            name: "all-corners-out",
            about: "every corner is outside, but the box is visible",
            input: "boxes=A:-9,5,9,7",
        },
        Example {
            name: "behind",
            about: "behind the eye, opposite bits are both set",
            input: "boxes=A:-1,-4,2,-2",
        },
        Example {
            name: "overhead",
            about: "inside the frustum on the plan, but above it",
            input: "boxes=A:-1,4,7,1,6,9",
        },
    ],
    random,
    demo: Demo { name: "street", settings: &[("frustum-cull", "true")] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let one = |_| {
        let x = rng.i32(-11..=8);
        let y = rng.i32(-1..=11);
        format!("{x},{y},{},{}", x + rng.i32(2..=4), y + rng.i32(2..=3))
    };
    format!("boxes={} target={},4", (0..4).map(one).collect::<Vec<_>>().join(" "), rng.i32(-2..=2))
}

const BITS: &str = "The bits of an outcode mean top, bottom, right, left, far, near.";

/// Lists the planes whose bits are set in `code`.
fn plane_names(code: Outcode) -> String {
    listed(
        Outcode::SIDES
            .into_iter()
            .zip(SIDES)
            .filter(|(side, _)| code.has(*side))
            .map(|(_, name)| name),
    )
}

/// A box's name and its corners: eight, or four if it lies flat on the ground.
type NamedBox = (String, Vec<DVec3>);

fn read_boxes(input: &Input) -> Result<Vec<NamedBox>> {
    let read = |name: &String, numbers: &[f64]| {
        let (ends, count) = match *numbers {
            [x0, y0, x1, y1] => ([[x0, y0, 0.0], [x1, y1, 0.0]], 4),
            [x0, y0, z0, x1, y1, z1] => ([[x0, y0, z0], [x1, y1, z1]], 8),
            _ => {
                return Err(input
                    .refuse("boxes", format!("needs 4 or 6 numbers for a box, but {name} has 5")));
            }
        };
        let corners = Bounds::around(ends.map(|end| DVec3::from(end).as_vec3())).corners();
        Ok((name.clone(), corners[..count].iter().map(|corner| corner.as_dvec3()).collect()))
    };
    input.items("boxes").iter().map(|item| read(&item.name, &item.numbers)).collect()
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let [fov, aspect, near, far] =
        ["fov", "aspect", "near", "far"].map(|key| input.number(key) as f32);
    if far <= near {
        return Err(far_before_near(input));
    }
    let camera = Camera { fov, near, far, ..plan::camera(input) };
    let boxes = read_boxes(input)?;
    let mut state = FrustumCullState::new(View::new(camera, 1, 1, aspect), &boxes);
    let frustum = sentence!(
        "The view frustum is a pyramid, cut off at the distances {near} and {far} from the eye.",
        near,
        far
    );
    let text = paragraph(&[&frustum, BITS, default_direction_note(input)]);
    steps.phase("Frustum");
    steps.add(0, text).figure(|| state.draw(None));
    for (index, (name, corners)) in boxes.iter().enumerate() {
        let in_clip = corners
            .iter()
            .map(|corner| (state.view.clip_from_world() * corner.extend(1.0)).as_vec4());
        let (events, outside) = observe(|events| is_outside(in_clip, events));
        steps.phase(format!("Box {name}"));
        state.corner_events.clear();
        events.into_iter().for_each(|event| state.classify_corner(steps, index, event));
        state.decide(steps, index, outside);
    }
    let named = |culled| {
        boxes
            .iter()
            .zip(&state.culled)
            .filter(|(_, is_culled)| **is_culled == culled)
            .map(|(named, _)| &named.0)
            .collect::<Vec<_>>()
    };
    let text = sentence!(
        "Culled: {culled}. Kept, and sent on to be clipped: {kept}.",
        culled = listed(named(true)),
        kept = listed(named(false))
    );
    steps.phase("Result");
    steps.add(6, text).figure(|| state.draw(None));
    let answer = super::culled_answer(&named(true), &named(false));
    steps.solution(
        Solution::new(
            "Decide which bounding boxes are culled by the view frustum.",
            state.table.clone(),
        )
        .given(0)
        .note(BITS)
        .answer(answer),
    );
    Ok(json!({ "kept": named(false), "culled": named(true) }))
}

/// The view, the boxes, and the results of the tests so far.
struct FrustumCullState<'a> {
    view: View,
    plan: PlanView,
    /// The frustum's corners on the plan: near left, near right, far right, far left.
    frustum: [DVec2; 4],
    boxes: &'a [NamedBox],
    /// The outcodes of the current box's corners, as far as they have been computed.
    corner_events: Vec<Event>,
    /// For each box tested so far, whether it was culled.
    culled: Vec<bool>,
    /// The solution's table, with a row for each corner so far.
    table: Table,
}

impl<'a> FrustumCullState<'a> {
    fn new(view: View, boxes: &'a [NamedBox]) -> Self {
        let frustum = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
            .map(|(x, z)| view.unproject(Vec3::new(x, 0.0, z)));
        let eye = view.camera.eye.as_dvec3();
        let corners = boxes.iter().flat_map(|(_, corners)| corners.iter().copied());
        // A far plane that would dwarf the boxes is left off the plan.
        let reach = 1.5 * corners.clone().map(|corner| corner.distance(eye)).fold(10.0, f64::max);
        let plan = PlanView::above(
            &view.camera,
            corners.chain(frustum.map(|corner| eye.move_towards(corner, reach))),
        );
        Self {
            view,
            frustum: frustum.map(|corner| plan.at(corner)),
            plan,
            boxes,
            corner_events: Vec::new(),
            culled: Vec::new(),
            table: Table::new(["box", "corner", "outcode", "AND so far"]),
        }
    }

    fn classify_corner(&mut self, steps: &mut Steps, index: usize, event: Event) {
        let before = self.corner_events.last().map_or("111111".into(), |last| last.shared.bits(3));
        self.corner_events.push(event);
        let corner = show_point(self.boxes[index].1[event.corner]);
        let code = event.code.bits(3);
        let shared = event.shared.bits(3);
        let planes = plane_names(event.code);
        let finding = match event.code {
            Outcode::INSIDE => sentence!("The corner {corner} is inside all six planes."),
            code if code.has(Outcode::LEFT) && code.has(Outcode::RIGHT) => {
                sentence!(
                    "The corner {corner} is behind the eye, so it is outside opposite planes at \
                     once."
                )
            }
            code if code.0.count_ones() == 1 => {
                sentence!("The corner {corner} is outside the {planes} plane.")
            }
            _ => sentence!("The corner {corner} is outside these planes: {planes}."),
        };
        let result = sentence!("Its outcode is {code}, and {before} AND {code} = {shared}.");
        let wrong = [Outcode::LEFT, Outcode::RIGHT, Outcode::FAR]
            .map(|side| Outcode(event.code.0 ^ side.0).bits(3));
        let question = paragraph(&[&sentence!("What is the outcode of {corner}?"), BITS]);
        self.table.row([&self.boxes[index].0, &corner, &code, &shared], Role::Plain);
        steps
            .add(3, paragraph(&[&finding, &result]))
            .value("corner", &corner)
            .value("outcode", &code)
            .value("shared", &shared)
            .ask(Guess::among(question, code.clone(), wrong))
            .figure(|| self.draw(Some(index)));
    }

    fn decide(&mut self, steps: &mut Steps, index: usize, outside: bool) {
        self.culled.push(outside);
        let (name, corners) = &self.boxes[index];
        let shared = self.corner_events.last().map_or(Outcode::INSIDE, |last| last.shared);
        let text = if outside {
            sentence!(
                "All {count} corners of {name} are outside the same plane ({planes}). So the whole \
                 bounding volume is outside, and the object is culled.",
                count = corners.len(),
                planes = plane_names(shared)
            )
        } else if self.misses_frustum(corners) {
            sentence!(
                "No single plane has all of {name} outside it, so {name} is kept. In fact it \
                 misses the view, but this test cannot tell. That costs time, but the picture is \
                 still correct."
            )
        } else {
            sentence!(
                "The AND is zero, so no single plane has all of {name} outside it. Part of {name} \
                 may be visible, so it is kept."
            )
        };
        steps
            .add(if outside { 5 } else { 4 }, text)
            .value("shared", shared.bits(3))
            .ask(Guess::yes_no(sentence!("Is {name} culled?"), outside).hiding(["shared"]))
            .figure(|| self.draw(Some(index)));
    }

    /// Whether a flat box lies wholly outside the frustum. Exact clipping decides, so that the
    /// lesson can point out a box that the conservative test keeps needlessly.
    fn misses_frustum(&self, corners: &[DVec3]) -> bool {
        let point = |i: usize| Point {
            position: self.view.clip_from_world() * corners[i].extend(1.0),
            weights: DVec3::ZERO,
        };
        let mut polygon = [0, 1, 3, 2].map(point).into();
        sutherland_hodgman::clip(&mut polygon, &view_planes(Vec2::ONE), &mut Vec::new(), &mut ());
        corners.len() == 4 && polygon.is_empty()
    }

    fn draw(&self, current: Option<usize>) -> Figure {
        let mut plane = self.plan.blank();
        for (side, bit) in
            [Outcode::NEAR, Outcode::RIGHT, Outcode::FAR, Outcode::LEFT].into_iter().enumerate()
        {
            let from = self.frustum[side];
            let to = self.frustum[(side + 1) % 4];
            if self.corner_events.last().is_some_and(|last| current.is_some() && last.code.has(bit))
            {
                plane.line(from, to, Role::Faint).dashed();
            }
            plane.segment(from, to, Role::Series(2)).label(plane_names(bit));
        }
        for (index, (name, corners)) in self.boxes.iter().enumerate() {
            let role = match self.culled.get(index) {
                Some(true) => Role::Rejected,
                Some(false) => Role::Accepted,
                None if current == Some(index) => Role::Current,
                None => Role::Plain,
            };
            let [low, high] = [0, corners.len() - 1].map(|corner| self.plan.at(corners[corner]));
            plane.rectangle(low, high, role);
            plane.text(low.midpoint(high), name, role);
        }
        self.plan.draw_eye(&mut plane);
        for (event, index) in self.corner_events.iter().filter_map(|event| Some((event, current?)))
        {
            let corner = self.boxes[index].1[event.corner];
            let last = event.corner + 1 == self.corner_events.len();
            let role = if last { Role::Current } else { Role::Plain };
            plane.point(self.plan.at(corner), role).label(if last {
                event.code.bits(3)
            } else {
                String::new()
            });
        }
        Figure::from(plane).legend([(Role::Accepted, "kept"), (Role::Rejected, "culled")])
    }
}
