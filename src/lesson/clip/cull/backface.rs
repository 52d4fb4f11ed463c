//! The lesson on back-face culling. It steps through `pipeline::clip::cull::backface`, which takes
//! the dot product of each face's normal with the vector to the eye.

use glam::{DVec2, DVec3};

use crate::lesson::common::plan::{self, InputFace, PlanView, faces_key, show_point};
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::pipeline::clip::cull::backface::{Event, drops_side, faces_eye};
use crate::scene::settings::{Cull, Value};

keys![
    EYE = plan::EYE,
    FACES = faces_key("faces"),
    CULL = Key::choice("cull", &["back", "front", "both", "none"], "which faces are culled"),
    WINDING = Key::choice("winding", &["ccw", "cw"], "the order of a front face's vertices"),
];

pub const LESSON: Lesson = Lesson {
    name: "backface",
    title: "Back-face culling",
    stage: Stage::Clip,
    opening: Opening {
        problem: "About half the faces of a closed solid point away from the eye, and the other \
            faces hide them. Do not draw them.",
        idea: "The order of a face's vertices (its winding) gives its normal N. Let V point from \
            the face to the eye. The face is a front face if N · V > 0. Books that let V point \
            from the eye to the face, or call clockwise the front, have the opposite sign. The \
            test has object precision.",
        cost: "One cross product and one dot product for each face.",
        fails: "An open surface disappears from behind, and so does a face with the wrong winding. \
            In a concave solid, one front face can still hide another.",
        next: &["frustum-cull", "painter"],
    },
    pseudocode: &[
        "for each face a, b, c",
        "  N = (b - a) × (c - a)",
        "  V = eye - a",
        "  counter-clockwise if N · V > 0",
        "  cull it if it is a back face",
        "draw the other faces",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "convex",
            about: "a tower of five walls, of which two are seen",
            input: "faces=A:0,0,4,0 B:4,0,6,3 C:6,3,2,6 D:2,6,-2,3 E:-2,3,0,0 eye=10,2 cull=back \
                winding=ccw",
        },
        Example {
            name: "corner-order",
            about: "one triangle, as PQT and as PTQ",
            input: "faces=PQT:0,0,0,5,0,0,0,5,0 PTQ:0,0,0,0,5,0,5,0,0 eye=0,7,8",
        },
        Example {
            name: "concave",
            about: "E is a front face, but other faces hide it",
            input: "faces=A:0,0,8,0 B:8,0,8,4 C:8,4,5,4 D:5,4,3,2 E:3,2,0,4 F:0,4,0,0 eye=13,2",
        },
        Example {
            name: "edge-on",
            about: "the eye is in the plane of A, so N · V = 0",
            input: "eye=9,0",
        },
        Example {
            name: "inside",
            about: "from within, every face is a back face",
            input: "eye=2,2",
        },
        Example {
            name: "clockwise",
            about: "the other convention keeps the far walls",
            input: "winding=cw",
        },
    ],
    random,
    demo: Demo { name: "spheres", settings: &[("cull", "back"), ("draw", "wireframe")] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let count = rng.usize(4..=6);
    let mut at = |turns: f64, radius: f64| {
        let point = DVec2::from_angle((turns + rng.f64() * 0.1) * std::f64::consts::TAU)
            * (radius + rng.f64() * 2.0);
        format!("{},{}", point.x.round() + 0.0, point.y.round() + 0.0)
    };
    let corners: Vec<_> = (0..count).map(|i| at(i as f64 / count as f64, 3.0)).collect();
    let walls: Vec<_> =
        (0..count).map(|i| format!("{},{}", corners[i], corners[(i + 1) % count])).collect();
    format!("faces={} eye={}", walls.join(" "), at(count as f64 * 0.45, 8.0))
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let faces = InputFace::read(input, FACES.name)?;
    let eye = input.vec3(EYE.name);
    let points = faces.iter().flat_map(|face| face.points.clone());
    let plan = if faces.iter().all(InputFace::is_wall) {
        PlanView::of_ground(eye, points)
    } else {
        PlanView::slanted(eye, points)
    };
    let cull = Cull::parse(input.text(CULL.name)).unwrap_or_default();
    let clockwise = input.text(WINDING.name) == "cw";
    let mut state = BackfaceState {
        plan,
        faces: &faces,
        cull,
        clockwise,
        vectors: Vec::new(),
        is_front: Vec::new(),
        table: Table::new(["face", "N", "V", "N · V", "side", "culled"]),
    };

    let rule = if clockwise {
        "A front face has clockwise vertices. V points to the eye, so it has N · V < 0."
    } else {
        "A front face has counter-clockwise vertices. V points to the eye, so it has N · V > 0."
    };
    let text = paragraph(&[
        rule,
        "If your book's V points from the eye to the face, its signs are the opposite.",
    ]);
    steps.phase("Faces");
    steps.add(0, text).keep("eye", show_point(eye)).figure(|| state.draw(None));
    (0..faces.len()).for_each(|index| state.test_face(steps, index, eye));
    let names_where = |wanted: &dyn Fn(bool) -> bool| {
        faces
            .iter()
            .zip(&state.is_front)
            .filter(|(_, front)| wanted(**front))
            .map(|(face, _)| &face.name)
            .collect::<Vec<_>>()
    };
    let culled = names_where(&|front| drops_side(cull, front));
    let kept = names_where(&|front| !drops_side(cull, front));
    let text = sentence!(
        "Culled: {culled}. Kept: {kept}. A later stage decides whether the kept faces hide each \
         other.",
        culled = listed(&culled),
        kept = listed(&kept)
    );
    steps.phase("Result");
    steps.add(5, text).figure(|| state.draw(None));
    let answer = super::culled_answer(&culled, &kept);
    steps.solution(
        Solution::new("Decide which faces are culled.", state.table.clone())
            .note(rule)
            .answer(answer),
    );
    Ok(json!({ "front": names_where(&|front| front), "culled": culled }))
}

/// The input faces, and the results of the tests so far.
struct BackfaceState<'a> {
    plan: PlanView,
    faces: &'a [InputFace],
    cull: Cull,
    /// Whether the corners of a front face run clockwise.
    clockwise: bool,
    /// The current face's normal N and then its vector V to the eye, once each is computed.
    vectors: Vec<DVec3>,
    /// For each face tested so far, whether the eye sees its front.
    is_front: Vec<bool>,
    /// The solution's table, with a row for each face so far.
    table: Table,
}

impl BackfaceState<'_> {
    fn test_face(&mut self, steps: &mut Steps, index: usize, eye: DVec3) {
        let corners = self.faces[index].triangle().map(|corner| corner.as_vec3());
        let (events, counter_clockwise) =
            observe(|events| faces_eye(corners, eye.extend(1.0), events));
        steps.phase(format!("Face {}", self.faces[index].name));
        self.vectors.clear();
        for event in events {
            match event {
                Event::Normal(normal) => self.show_normal(steps, index, normal),
                Event::ToEye(to_eye) => self.show_view_vector(steps, index, to_eye),
                Event::Dot(dot) => self.decide(steps, index, dot, counter_clockwise),
            }
        }
    }

    fn show_normal(&mut self, steps: &mut Steps, index: usize, normal: DVec3) {
        self.vectors.push(normal);
        let face = &self.faces[index];
        let [a, b, c] = self.faces[index].triangle();
        let name = &face.name;
        let text = if normal == DVec3::ZERO {
            sentence!("{name} has no area, so its normal is zero and it has no front.")
        } else if face.is_wall() {
            sentence!(
                "The wall {name} runs from a = {a} to b = {b}, and c is above it at height 1. So N \
                 = {normal}, which is b - a turned 90° to the right.",
                a = show_point(a),
                b = show_point(b),
                normal = show_point(normal)
            )
        } else {
            sentence!(
                "For {name}, N = {first} × {second} = {normal}. Seen from where N points, a, b, c \
                 are in counter-clockwise order.",
                first = b - a,
                second = c - a,
                normal
            )
        };
        let question = sentence!("{name} has a = {a}, b = {b}, c = {c}. What is N?", a, b, c);
        steps
            .add(1, text)
            .value("N", normal)
            .ask((index == 0).then(|| Guess::typed(question, normal)))
            .figure(|| self.draw(Some(index)));
    }

    fn show_view_vector(&mut self, steps: &mut Steps, index: usize, to_eye: DVec3) {
        self.vectors.push(to_eye);
        let face = &self.faces[index];
        let text = sentence!(
            "V points from the vertex a = {a} to the eye, so V = {to_eye}. Any other point of \
             {name} gives the same N · V.",
            a = show_point(face.points[0]),
            to_eye = show_point(to_eye),
            name = face.name
        );
        steps
            .add(2, text)
            .value("N", self.vectors[0])
            .value("V", to_eye)
            .figure(|| self.draw(Some(index)));
    }

    fn decide(&mut self, steps: &mut Steps, index: usize, dot: f64, counter_clockwise: bool) {
        let front = counter_clockwise != self.clockwise;
        self.is_front.push(front);
        let name = &self.faces[index].name;
        let normal = self.vectors[0];
        let to_eye = self.vectors[1];
        let axes = if normal.z == 0.0 { 0..2 } else { 0..3 };
        let terms: Vec<_> = axes
            .map(|axis| format!("{}·{}", operand(normal[axis]), operand(to_eye[axis])))
            .collect();
        let finding = match dot {
            0.0 => "The face is seen edge on and covers no pixel. It counts as clockwise.",
            _ if counter_clockwise => {
                "It is positive, so the eye sees the vertices counter-clockwise."
            }
            _ => "It is negative, so the eye sees the vertices clockwise.",
        };
        let is_culled = drops_side(self.cull, front);
        let outcome = match (front, is_culled) {
            (true, true) => sentence!("{name} is a front face, and is culled."),
            (true, false) => sentence!("{name} is a front face, and is kept."),
            (false, true) => sentence!("{name} is a back face, and is culled."),
            (false, false) => sentence!("{name} is a back face, and is kept."),
        };
        let product = sentence!("N · V = {terms} = {dot}.", terms = terms.join(" + "), dot);
        let side = if front { "front" } else { "back" };
        self.table.row(
            [
                name.clone(),
                show_point(normal),
                show_point(to_eye),
                show(dot),
                side.into(),
                show(is_culled),
            ],
            Role::Plain,
        );
        steps
            .add(if is_culled { 4 } else { 3 }, paragraph(&[&product, finding, &outcome]))
            .value("N", normal)
            .value("V", to_eye)
            .value("N · V", dot)
            .ask(Guess::typed(sentence!("What is N · V for {name}?"), dot))
            .figure(|| self.draw(Some(index)));
    }

    fn draw(&self, current: Option<usize>) -> Figure {
        let mut plane = self.plan.blank();
        // The current face is drawn last, so that a face in the same place cannot cover it.
        for index in (0..self.faces.len()).filter(|&index| current != Some(index)).chain(current) {
            let face = &self.faces[index];
            let role = match self.is_front.get(index) {
                Some(&front) if drops_side(self.cull, front) => Role::Rejected,
                Some(_) => Role::Accepted,
                None if current == Some(index) => Role::Current,
                None => Role::Plain,
            };
            self.plan.draw(&mut plane, face.points.clone(), role).label(&face.name);
        }
        if let Some(face) = current.map(|index| &self.faces[index]) {
            self.draw_vectors(&mut plane, face);
        }
        self.plan.draw_eye(&mut plane);
        Figure::from(plane).legend([(Role::Accepted, "kept"), (Role::Rejected, "culled")])
    }

    fn draw_vectors(&self, plane: &mut Plane, face: &InputFace) {
        let a = face.points[0];
        for (corner, name) in face.points.iter().zip(["a", "b", "c"]) {
            plane.point(self.plan.at(*corner), Role::Current).label(name);
        }
        let normal = self.vectors[0].normalize_or_zero() * 1.8 * self.plan.step();
        plane.include(self.plan.at(a + normal));
        plane.arrow(self.plan.at(a), self.plan.at(a + normal), Role::Series(2)).label("N");
        if let Some(to_eye) = self.vectors.get(1) {
            plane.segment(self.plan.at(a), self.plan.at(a + to_eye), Role::Faint).dashed();
            let shortened = to_eye.clamp_length_max(2.5 * self.plan.step());
            plane.arrow(self.plan.at(a), self.plan.at(a + shortened), Role::Series(3)).label("V");
        }
    }
}
