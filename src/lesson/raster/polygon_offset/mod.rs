//! The lesson on hidden-line removal with a depth buffer. The faces are drawn first and write only
//! their depths. Each edge is then drawn wherever it passes the depth test, with a polygon offset.

mod capture;

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;

use crate::lesson::common::wording::paragraph;
use crate::lesson::figure;
use crate::lesson::prelude::*;
use capture::{Capture, CapturedFragment, CapturedPrimitive};

pub const LESSON: Lesson = Lesson {
    name: "hidden-lines",
    title: "Hidden-line removal",
    stage: Stage::Visibility,
    opening: Opening {
        problem: "A wireframe shows every edge, so it is hard to tell the front from the back. \
            Remove the hidden parts of the edges.",
        idea: "First draw the faces into the z-buffer only, with no colour. Then draw the edges \
            with the depth test. A small polygon offset moves each face back, so that it does not \
            hide its own edges. The method has image precision: it decides pixel by pixel.",
        cost: "The scene is drawn twice: once filled, and once as a wireframe.",
        fails: "With too little offset, edges break into dashes. With too much, hidden edges show. \
            Where two faces intersect there is no edge, so no line is drawn.",
        next: &["depth-precision", "shadow-map"],
    },
    pseudocode: &[
        "clear the z-buffer",
        "for each face",
        "  write its depths, no colour",
        "for each pixel of each edge",
        "  if depth - offset ≤ stored",
        "    draw the pixel",
        "  else the pixel is hidden",
    ],
    keys: &[Key::list(
        "triangles",
        9,
        "x,y,depth of three vertices each; a larger depth is farther",
    )
    .of_points(3)
    .count(1, 40)
    .within(-Capture::MAX_COORDINATE, Capture::MAX_COORDINATE)
    .movable()],
    examples: &[
        Example {
            name: "two-cards",
            about: "the near triangle hides parts of the far one's edges",
            input: "triangles=0,0,2,10,1,2,4,10,2 2,4,6,15,2,6,13,10,6",
        },
        Example {
            name: "tetrahedron",
            about: "a solid hides its own back edge",
            input: "triangles=0,3,6,9,0,1,7,11,4 9,0,1,16,4,6,7,11,4 0,3,6,16,4,6,7,11,4 \
                0,3,6,9,0,1,16,4,6",
        },
        Example {
            name: "piercing",
            about: "an edge passes through a face, and no line marks the intersection",
            input: "triangles=0,0,5,14,0,5,6,11,5 4,3,4,17,3,9,15,10,9",
        },
        Example {
            name: "steep",
            about: "without the offset, a face would hide parts of its own edges",
            input: "triangles=0,0,1,14,3,4,5,10,15",
        },
    ],
    random,
    demo: Demo { name: "showcase", settings: &[("draw", "hidden-line")] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let mut triangle = |left: i32| {
        let depth = rng.i32(2..=7);
        let corners = [(0, 0), (8, 1), (3, 7)].map(|(x, y)| {
            format!(
                "{},{},{}",
                left + x + rng.i32(0..=3),
                y + rng.i32(0..=3),
                depth + rng.i32(-1..=1)
            )
        });
        corners.join(",")
    };
    format!("triangles={} {}", triangle(0), triangle(4))
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let corners: Vec<_> = input
        .items("triangles")
        .iter()
        .flat_map(|item| item.numbers.chunks(3).map(DVec3::from_slice))
        .collect();
    let capture = Capture::render(&corners)?;
    let mut state = HiddenLineState {
        capture: &capture,
        buffer: BTreeMap::new(),
        shown: BTreeSet::new(),
        hidden: BTreeSet::new(),
        table: Table::new(["edge", "from", "to", "pixels", "result"]),
    };
    state.introduce(steps);
    steps.phase("Faces");
    (0..capture.faces.len()).for_each(|index| state.fill_face(steps, index));
    for edge in &capture.edges {
        steps.phase(format!("Edge {}", edge.name));
        state.test_edge(steps, edge);
    }
    let shown = state.shown.len();
    let hidden = state.hidden.difference(&state.shown).count();
    let text = match hidden {
        0 => "No part of an edge is hidden, so the picture is the same as the wireframe.".into(),
        _ => sentence!(
            "Of the wireframe's {all} pixels, the picture keeps {shown}. The faces are not drawn, \
             but the gaps in the edges show which face is in front.",
            all = shown + hidden
        ),
    };
    steps.phase("Result");
    steps.add(3, text).value("drawn", shown).value("hidden", hidden).figure(|| state.draw(false));
    steps.solution(
        Solution::new("Find the visible and the hidden parts of each edge.", state.table.or_none())
            .given(0)
            .note("A larger depth is farther. Faces are filled by the top-left rule.")
            .answer(sentence!("Pixels drawn: {shown}. Pixels hidden: {hidden}.")),
    );
    Ok(json!({ "drawn": shown, "hidden": hidden }))
}

/// The depth buffer and the edge pixels, as far as the steps have shown them.
struct HiddenLineState<'a> {
    capture: &'a Capture,
    /// The index of the nearest face at each pixel, and its depth there.
    buffer: BTreeMap<[i32; 2], (usize, f64)>,
    /// The edge pixels that passed the depth test.
    shown: BTreeSet<[i32; 2]>,
    /// The edge pixels that failed it. Another edge may still have drawn the same pixel.
    hidden: BTreeSet<[i32; 2]>,
    /// The solution's table, with a row for each stretch of an edge so far.
    table: Table,
}

impl HiddenLineState<'_> {
    fn introduce(&self, steps: &mut Steps) {
        let text = sentence!(
            "The plain wireframe has {edges} of {faces}, and does not show which face is in front. \
             Start with an empty z-buffer.",
            edges = plural(self.capture.edges.len(), "edge"),
            faces = plural(self.capture.faces.len(), "face")
        );
        steps.phase("Wireframe");
        steps.add(0, text).figure(|| {
            let mut plane = self.draw(false);
            for fragment in self.capture.edges.iter().flat_map(|edge| &edge.fragments) {
                plane.pixel(fragment.pixel, Role::Plain);
            }
            plane
        });
    }

    fn fill_face(&mut self, steps: &mut Steps, index: usize) {
        let face = &self.capture.faces[index];
        let written: Vec<_> = face.fragments.iter().filter(|fragment| fragment.passed).collect();
        self.buffer.extend(
            written.iter().map(|fragment| (fragment.pixel.to_array(), (index, fragment.depth))),
        );
        let name = &face.name;
        let text = match face.fragments.len() {
            0 => sentence!("The face {name} covers no pixel centre, so it hides nothing."),
            count => sentence!(
                "By the top-left fill rule, the face {name} covers {pixels}, at {depths}. It is \
                 the nearest so far in {written} of them, and writes its depth there. No colour is \
                 drawn.",
                pixels = plural(count, "pixel"),
                depths = describe_depths(face.fragments.iter().map(|fragment| fragment.depth)),
                written = written.len()
            ),
        };
        steps
            .add(2, text)
            .value("face", name)
            .value("depths written", written.len())
            .figure(|| self.draw(true).titled("the z-buffer"));
    }

    fn test_edge(&mut self, steps: &mut Steps, edge: &CapturedPrimitive) {
        let range = describe_depths(edge.fragments.iter().map(|fragment| fragment.depth));
        let text = sentence!(
            "The edge {name} has {pixels}, at {range}. The depth test compares each one with the \
             depth in the z-buffer.",
            name = edge.name,
            pixels = plural(edge.fragments.len(), "pixel")
        );
        steps.add(3, text).value("edge", &edge.name).figure(|| self.draw_edge(edge, &[]));
        let passed = edge.fragments.iter().filter(|fragment| fragment.passed).count();
        let question = sentence!("How many pixels of {name} are hidden?", name = edge.name);
        let hidden = edge.fragments.len() - passed;
        let mut guess = Some(Guess::typed(question, hidden));
        for stretch in edge.fragments.chunk_by(|a, b| a.passed == b.passed) {
            let first = stretch[0];
            let last = stretch[stretch.len() - 1];
            let result = if first.passed { "drawn" } else { "hidden" };
            self.table.row(
                [
                    edge.name.clone(),
                    show(first.pixel),
                    show(last.pixel),
                    show(stretch.len()),
                    result.into(),
                ],
                Role::Plain,
            );
            let place = match (first.passed, stretch.len()) {
                (true, 1) => sentence!("Pixel {pixel} is drawn.", pixel = first.pixel),
                (false, 1) => sentence!("Pixel {pixel} is hidden.", pixel = first.pixel),
                (true, count) => sentence!(
                    "The {count} pixels from {from} to {to} are drawn.",
                    from = first.pixel,
                    to = last.pixel
                ),
                (false, count) => sentence!(
                    "The {count} pixels from {from} to {to} are hidden.",
                    from = first.pixel,
                    to = last.pixel
                ),
            };
            let set = if first.passed { &mut self.shown } else { &mut self.hidden };
            set.extend(stretch.iter().map(|fragment| fragment.pixel.to_array()));
            steps
                .add(if first.passed { 5 } else { 6 }, paragraph(&[&place, &self.explain(stretch)]))
                .value("edge", &edge.name)
                .value(result, stretch.len())
                .ask(guess.take())
                .figure(|| self.draw_edge(edge, stretch));
        }
    }

    /// Says why a stretch of an edge is drawn or hidden, with the numbers of the pixel at which the
    /// edge is farthest behind the stored depth.
    fn explain(&self, stretch: &[CapturedFragment]) -> String {
        let behind = |fragment: &'_ CapturedFragment| {
            self.buffer
                .get(&fragment.pixel.to_array())
                .map(|&(face, stored)| (*fragment, face, stored))
        };
        let deepest = stretch
            .iter()
            .filter_map(behind)
            .max_by(|a, b| (a.0.depth - a.2).total_cmp(&(b.0.depth - b.2)));
        let Some((fragment, face, stored)) = deepest else {
            return "The z-buffer is empty there, so nothing can hide the edge.".into();
        };
        let [depth, stored_text, offset] =
            [fragment.depth, stored, fragment.offset].map(|number| digits(number, 2));
        let at = show(fragment.pixel);
        let name = &self.capture.faces[face].name;
        if !fragment.passed {
            sentence!(
                "At {at}, the edge has the depth {depth}. The face {name} is nearer, at \
                 {stored_text}."
            )
        } else if fragment.depth > stored + 0.005 {
            sentence!(
                "At {at}, the edge has the depth {depth}, a little behind {name} at {stored_text}. \
                 It passes only because of the polygon offset, {offset}."
            )
        } else {
            sentence!(
                "At {at}, the edge has the depth {depth}. The face {name} is at {stored_text}, \
                 which is not nearer."
            )
        }
    }

    fn draw_edge(&self, edge: &CapturedPrimitive, stretch: &[CapturedFragment]) -> Figure {
        let mut plane = self.draw(true);
        for fragment in if stretch.is_empty() { &edge.fragments } else { stretch } {
            plane.marks.retain(
                |mark| !matches!(mark.shape, figure::Shape::Span(at, _) if at == fragment.pixel),
            );
            let is_hidden = !stretch.is_empty() && !fragment.passed;
            plane.pixel(fragment.pixel, if is_hidden { Role::Rejected } else { Role::Current });
        }
        plane.titled("edges over the z-buffer").legend([
            (Role::Current, "this edge"),
            (Role::Accepted, "drawn"),
            (Role::Rejected, "hidden"),
        ])
    }

    fn draw(&self, with_depths: bool) -> Plane {
        let mut plane = Plane::pixels([self.capture.low, self.capture.high]).with_axes("x", "y");
        for (&[x, y], &(face, depth)) in self.buffer.iter().filter(|_| with_depths) {
            if !self.shown.contains(&[x, y]) {
                // Series 0 and 1 are red and green, which here mean hidden and drawn.
                plane.pixel((x, y), Role::Series(2 + face % 4)).label(digits(depth, 0));
            }
        }
        for &[x, y] in &self.shown {
            plane.pixel((x, y), Role::Accepted);
        }
        for (index, vertex) in self.capture.vertices.iter().enumerate() {
            plane.point(vertex.truncate(), Role::Plain).label(letters(index));
        }
        plane
    }
}

fn describe_depths(all: impl Iterator<Item = f64>) -> String {
    let (least, most) = all.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), depth| {
        (depth.min(least), depth.max(most))
    });
    let [least, most] = [least, most].map(|depth| digits(depth, 1));
    if least == most { format!("depth {least}") } else { format!("depths {least} to {most}") }
}
