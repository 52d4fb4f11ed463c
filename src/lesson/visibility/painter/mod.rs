//! The lesson on the painter's algorithm. It steps through `pipeline::visibility::painter`, which
//! sorts faces by a key of their centroids. It then paints them, and shows where the order is
//! wrong.

mod order_errors;

use glam::{DVec3, Vec3};

use super::viewed_faces::{self, CYCLE, PIERCING, ViewedFaces, outline, role_of, side_by_side};
use crate::lesson::common::plan::{self, default_direction_note, faces_key};
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::pipeline::visibility::face::Face;
use crate::pipeline::visibility::painter::{Event, far_to_near};
use crate::scene::settings::{PainterKey, Value};
use order_errors::{Cause, OrderError};

keys![
    FACES = faces_key("faces").count(1, 24),
    EYE = plan::EYE,
    TARGET = plan::TARGET,
    KEY = Key::choice("key", &["depth", "distance", "manhattan"], "the sort key of each centroid",),
];

pub const LESSON: Lesson = Lesson {
    name: "painter",
    title: "The painter's algorithm",
    stage: Stage::Visibility,
    opening: Opening {
        problem: "Show the nearest face at each pixel, without storing a depth for each pixel.",
        idea: "Paint the faces from back to front, so that near faces cover far ones. Sort them by \
            one number each: the depth of the centroid. The camera looks along -z, so depth is -z. \
            The sort has object precision: it compares whole faces, not pixels.",
        cost: "A sort, O(n log n), whenever anything moves. Every hidden face is painted in full.",
        fails: "Faces that intersect, or that overlap in a cycle, have no correct order. The \
            centroid of a long face can also give a wrong order.",
        next: &["newell", "bsp-build", "z-buffer"],
    },
    pseudocode: &[
        "for each face",
        "  c = its centroid, in view space",
        "  key = -c.z, |c| or |x|+|y|+|z|",
        "sort the faces, largest key first",
        "for each face in that order",
        "  paint it over the picture",
        "(check the picture)",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "three-faces",
            about: "three upright triangles, where sorting is enough",
            input: "faces=A:-3,1,-3,2,0,-3,-0.5,0.5,1 B:-7,6,-2,1,8,-3,-3,7,9 \
                C:-1,3,-1,5,5,-2,2,4,6 eye=0,-6 target=0,0 key=depth",
        },
        Example {
            name: "walls",
            about: "four walls, typed as segments",
            input: "faces=A:-3,1,0,1 B:-5,6,1,8 C:-1,3,3,5 D:1,0,4,2 eye=0,-4",
        },
        Example {
            name: "long-wall",
            about: "a short wall behind a long one has the nearer centroid",
            input: "faces=A:-3,0,4,10 B:-4,3,-2,3 eye=0,-4",
        },
        Example {
            name: "piercing",
            about: "two walls intersect, so no order is correct",
            input: PIERCING,
        },
        Example { name: "cycle", about: "three faces that overlap in a cycle", input: CYCLE },
        Example {
            name: "manhattan",
            about: "|x| + |y| + |z| is not distance: try key=distance",
            input: "faces=A:1,4,7,4 B:-3,7,4,7 eye=0,0 target=0,1 key=manhattan",
        },
    ],
    random: viewed_faces::random,
    demo: Demo { name: "overlap", settings: &[("visibility", "painter")] },
    record,
};

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let viewed = ViewedFaces::read(input)?;
    let rule = PainterKey::parse(input.text(KEY.name)).unwrap_or_default();
    let centroids = (0..).zip(&viewed.faces).map(|(index, face)| (index, face.centre.as_vec3()));
    let (events, order) = observe(|events| far_to_near(centroids, rule, events));
    let mut state =
        PainterState { viewed: &viewed, keys: Vec::new(), order: Vec::new(), painted: 0 };

    let text = paragraph(&[
        describe_key(rule),
        "Books differ: see the input `key`.",
        &viewed.describe_left_out(),
        default_direction_note(input),
    ]);
    steps.label("c", "centroid");
    steps.label("right", "correct");
    steps.phase("Keys");
    steps.add(0, text).figure(|| state.draw(None, |_, _| {}));
    for event in events {
        match event {
            Event::Measured { centroid, key, .. } => state.measure(steps, centroid, key, rule),
            Event::Sorted(order) => state.sort(steps, order),
        }
    }
    steps.phase("Paint");
    order.iter().for_each(|_| state.paint(steps));
    let errors = state.check_order(steps);
    let names: Vec<_> = state.order.iter().map(|&face| state.name(face)).collect();
    steps.solution(state.solution(rule, &errors));
    Ok(json!({ "order": names, "right": errors.is_empty() }))
}

fn describe_key(rule: PainterKey) -> &'static str {
    match rule {
        PainterKey::Depth => "The sort key is the depth of the centroid, -z in view space.",
        PainterKey::Distance => {
            "The sort key is the Euclidean distance from the eye to the centroid."
        }
        PainterKey::Manhattan => {
            "The sort key is |x| + |y| + |z| of the centroid. This is not the Euclidean distance, \
             and it can give another order."
        }
    }
}

/// The faces, their sort keys, and how many have been painted.
struct PainterState<'a> {
    viewed: &'a ViewedFaces,
    keys: Vec<f32>,
    /// The indices of the faces from far to near. It is empty until the sorting step.
    order: Vec<usize>,
    painted: usize,
}

impl PainterState<'_> {
    fn face(&self, index: usize) -> &Face {
        &self.viewed.faces[index]
    }

    fn name(&self, index: usize) -> &str {
        self.viewed.name(self.face(index))
    }

    fn measure(&mut self, steps: &mut Steps, centroid: Vec3, key: f32, rule: PainterKey) {
        let index = self.keys.len();
        self.keys.push(key);
        let [x, y, z] = centroid.abs().to_array().map(show);
        let name = self.name(index);
        let viewed = self.viewed;
        let place = sentence!("In view space, the centroid of {name} is {centroid}.", centroid);
        let formula = match rule {
            PainterKey::Depth => sentence!("Its depth is -z = {key}.", key),
            PainterKey::Distance => {
                sentence!("Its distance is √({x}² + {y}² + {z}²) = {key}.", key)
            }
            PainterKey::Manhattan => sentence!("Its key is {x} + {y} + {z} = {key}.", key),
        };
        let guess = Guess::typed(
            sentence!("The centroid of {name} is {centroid}. What is its key?", centroid),
            key,
        );
        let step = steps.add(2, paragraph(&[&place, &formula])).ask(guess);
        step.value("face", name).value("c", centroid).value("key", key).figure(|| {
            self.draw(Some(index), |above, _| {
                let centroid = self.face(index).centre;
                let corner =
                    if rule == PainterKey::Distance { centroid } else { centroid * DVec3::Z };
                let path =
                    [DVec3::ZERO, corner, centroid].map(|at| viewed.plan.at(viewed.in_world(at)));
                above.path(path, Role::Faint).dashed();
                above.point(path[2], Role::Current);
            })
        });
    }

    fn sort(&mut self, steps: &mut Steps, order: Vec<u32>) {
        self.order = order.into_iter().map(|face| face as usize).collect();
        let keyed = self
            .order
            .iter()
            .map(|&face| format!("{} ({})", self.name(face), digits(self.keys[face], 2)));
        let tied = self.order.windows(2).any(|pair| self.keys[pair[0]] == self.keys[pair[1]]);
        let tie = if tied {
            "If keys are equal, the face that is listed first is painted last."
        } else {
            ""
        };
        let guess = self.order.first().map(|&first| {
            Guess::among(
                "Which face is painted first?",
                self.name(first),
                self.order.iter().rev().map(|&face| self.name(face)),
            )
        });
        steps.phase("Sort");
        let text = sentence!(
            "Sort from the largest key to the smallest, which is from back to front: {keyed}.",
            keyed = listed(keyed)
        );
        steps
            .add(3, paragraph(&[&text, tie]))
            .keep("order", listed(self.order.iter().map(|&face| self.name(face))))
            .ask(guess)
            .figure(|| self.draw(None, |_, _| {}));
    }

    fn paint(&mut self, steps: &mut Steps) {
        let face = self.order[self.painted];
        self.painted += 1;
        let name = self.name(face);
        let key = show(self.keys[face]);
        let text = match self.painted {
            1 => {
                sentence!("{name} has the largest key, {key}. Paint it first, on the empty screen.")
            }
            _ => sentence!(
                "Paint {name}, which has the next key, {key}. It covers everything that is already \
                 painted there. There is no depth test."
            ),
        };
        steps
            .add(5, text)
            .value("face", name)
            .value("key", self.keys[face])
            .figure(|| self.draw(Some(face), |_, _| {}));
    }

    /// Adds a step for each error in the finished picture, and returns the errors.
    fn check_order(&self, steps: &mut Steps) -> Vec<OrderError> {
        let errors =
            order_errors::find(&self.order.iter().map(|&face| self.face(face)).collect::<Vec<_>>());
        let mut guess =
            Some(Guess::yes_no("Is the nearest face visible at every pixel?", errors.is_empty()));
        steps.phase("Check");
        if errors.is_empty() {
            let text = "Wherever two faces overlap on the screen, the nearer one was painted \
                later. So the picture is correct.";
            steps
                .add(6, text)
                .value("right", true)
                .ask(guess.take())
                .figure(|| self.draw(None, |_, _| {}));
        }
        for error in &errors {
            steps.add(6, self.explain(error)).value("right", false).ask(guess.take()).figure(
                || {
                    self.draw(None, |above, screen| {
                        screen.fill(outline(&error.part), Role::Current).color(Vec3::splat(0.12));
                        screen.polygon(outline(&error.part), Role::Current).label("wrong");
                        let points = error.part.points().map(|at| self.viewed.in_world(at));
                        self.viewed.plan.draw(above, points, Role::Current);
                    })
                },
            );
        }
        errors
    }

    fn explain(&self, error: &OrderError) -> String {
        let [near, far] = [error.nearer, error.farther].map(|place| self.order[place]);
        let cause = match error.cause {
            Cause::Piercing => "The two faces intersect, so neither order is correct. One of them \
                must be split."
                .into(),
            Cause::Cycle => "The faces overlap in a cycle, so no order is correct. One of them \
                must be split."
                .into(),
            Cause::Centroid => sentence!(
                "The keys, {first} and {second}, compare only the centroids, not the parts that \
                 overlap. The opposite order is correct.",
                first = self.keys[far],
                second = self.keys[near]
            ),
        };
        let fault = sentence!(
            "In the marked area, {far} is behind {near} but was painted over it.",
            far = self.name(far),
            near = self.name(near)
        );
        paragraph(&[&fault, &cause])
    }

    fn solution(&self, rule: PainterKey, errors: &[OrderError]) -> Solution {
        let mut table = Table::new(["face", "centroid in view space", "key", "painted"]);
        for (face, &key) in self.keys.iter().enumerate() {
            let place = self.order.iter().position(|&other| other == face).map(|place| place + 1);
            table.row(
                [self.name(face), &show(self.face(face).centre), &exact(key), &show(place)],
                Role::Plain,
            );
        }
        let order = viewed_faces::order_answer(self.order.iter().map(|&face| self.name(face)));
        let mut solution =
            Solution::new("Sort the faces for the painter's algorithm.", table.or_none())
                .note(describe_key(rule))
                .answer(order);
        for error in errors {
            let [near, far] =
                [error.nearer, error.farther].map(|place| self.name(self.order[place]));
            solution = solution.answer(sentence!("This wrongly paints {far} over {near}."));
        }
        solution
    }

    /// `add` puts further marks on the view from above and on the screen.
    fn draw(&self, current: Option<usize>, add: impl FnOnce(&mut Plane, &mut Plane)) -> Figure {
        let role =
            |face| if current == Some(face) { Role::Current } else { role_of(self.face(face)) };
        let all = 0..self.viewed.faces.len();
        let mut above = self
            .viewed
            .above(all.clone().map(|face| (self.face(face), self.name(face), role(face))));
        let mut screen = self.viewed.painted(
            self.order[..self.painted].iter().map(|&face| (self.face(face), self.name(face))),
        );
        for face in all.clone().filter(|_| self.painted == 0) {
            screen.polygon(outline(self.face(face)), role(face)).label(self.name(face));
        }
        add(&mut above, &mut screen);
        let entry = |face: usize| {
            let key = self.keys.get(face).map_or("?".into(), |&key| digits(key, 2));
            (role(face), format!("{}={key}", self.name(face)))
        };
        let list = match self.order[..] {
            [] => Figure::words(all.map(entry)).titled("keys"),
            _ => Figure::words(self.order.iter().copied().map(entry)).titled("far to near"),
        };
        side_by_side(above, screen, list)
    }
}
