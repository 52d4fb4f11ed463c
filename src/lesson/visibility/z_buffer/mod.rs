//! The lesson on the z-buffer. It applies the depth test of `pipeline::visibility::z_buffer` to one
//! fragment at a time, and shows the depth and frame buffers as grids.

mod buffers;
pub mod precision;
mod primitives;
#[cfg(test)]
mod tests;
mod wording;

use glam::IVec2;

use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::pipeline::visibility::z_buffer::{DepthTest, Event};
use crate::scene::settings::{DepthBits, DepthFunc, Value};
use buffers::Buffers;

keys![
    SIZE = Key::point("size", 2, "the buffers' width and height; they fit the input if left out")
        .whole()
        .within(1.0, primitives::LARGEST_SIZE as f64)
        .optional(),
    TRIANGLES = Key::named("triangles", 9, "x,y,z of three vertices each, in drawing order")
        .needed_without(&["fragments", "size"])
        .count(0, 200)
        .of_points(3)
        .movable(),
    FRAGMENTS = Key::named("fragments", 3, "single fragments, as x,y,z, drawn after the triangles")
        .count(0, 200),
    COLORS = Key::list("colors", 3, "r,g,b or a name for each triangle, then each fragment")
        .count(0, 200)
        .within(0.0, 1.0)
        .step(0.1),
    FUNC = Key::choice(
        "func",
        &["less", "lequal", "equal", "greater", "gequal", "notequal", "always", "never"],
        "how a fragment's depth must compare with the stored one",
    ),
    WRITE =
        Key::choice("write", &["true", "false"], "whether a fragment that passes stores its depth"),
    CLEAR = Key::number("clear", "the initial depth; infinitely far if left out")
        .optional()
        .aliases(&["initial", "background", "zmax", "far"]),
    BITS = Key::number("bits", "the precision of depths from 0 to 1; 0 leaves them as they are")
        .extra()
        .whole()
        .within(0.0, 32.0)
        .neutral("0"),
];

pub const LESSON: Lesson = Lesson {
    name: "z-buffer",
    title: "The z-buffer",
    stage: Stage::Visibility,
    opening: Opening {
        problem: "Several faces cover one pixel, and they are drawn in any order. Which one is \
            visible?",
        idea: "Beside the frame buffer, keep a depth buffer with one depth for each pixel. Draw a \
            fragment only if it passes the depth test against the stored depth. OpenGL keeps the \
            smaller depth; some books keep the greater one. The method has image precision.",
        cost: "One number for each pixel and one comparison for each fragment. Nothing is sorted \
            or split.",
        fails: "For equal depths, the drawing order decides. A pixel may be shaded many times \
            (overdraw). One depth is not enough for transparent faces.",
        next: &["depth-precision", "shadow-map", "occlusion-cull"],
    },
    pseudocode: &[
        "clear the depth and frame buffers",
        "for each triangle",
        "  for each pixel p that it covers",
        "    z = its depth at p",
        "    if not func(z, depth[p])",
        "      discard the fragment",
        "    else",
        "      frame[p] = its colour",
        "      if write: depth[p] = z",
        "show the frame buffer",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "piercing",
            about: "two triangles intersect, and the smaller depth wins",
            input: "size=6,6 triangles=A:0,5,4,6,5,4,0,-1,4 B:0,5,6,0,0,1,5,0,6 fragments= colors= \
                func=less write=true clear=9 bits=0",
        },
        Example {
            name: "worked",
            about: "the other convention: cleared to 0, and the greater depth wins",
            input: "triangles=A:0,5,5,6,5,5,0,-1,5 B:0,5,2,0,0,12,5,0,2 func=greater clear=0",
        },
        Example {
            name: "other-order",
            about: "the same triangles, B first: the same buffers",
            input: "triangles=B:0,5,2,0,0,12,5,0,2 A:0,5,5,6,5,5,0,-1,5 func=greater clear=0",
        },
        Example {
            name: "ties",
            about: "faces in one plane: under lequal the last one drawn wins",
            input: "size=5,4 triangles=A:0,3,4,5,3,4,0,-1,4 B:0,3,4,4,-1,4,4,3,4 func=lequal",
        },
        Example {
            name: "no-write",
            about: "with the write mask off, a far face covers a near one",
            input: "size=5,4 triangles=A:0,3,2,5,3,2,0,-1,2 B:0,3,7,4,-1,7,4,3,7 write=false",
        },
        Example {
            name: "wrong-clear",
            about: "cleared to the nearest depth, no fragment passes the test",
            input: "size=4,3 triangles=A:0,2,4,4,2,4,0,-1,4 clear=0",
        },
        Example {
            name: "one-pixel",
            about: "five fragments compete for one pixel",
            input: "size=1,1 triangles= fragments=A:0,0,0.7 B:0,0,0.85 C:0,0,0.3 D:0,0,0.5 \
                E:0,0,0.3 clear=1",
        },
    ],
    random,
    demo: Demo { name: "overlap", settings: &[("visibility", "z-buffer")] },
    record,
};

fn random(rng: &mut Rng) -> String {
    // Whole slopes keep every depth whole.
    let mut triangle = |name: char, corners: [(i32, i32); 3]| {
        let slope = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y][rng.usize(..4)];
        let middle = rng.i32(4..=5);
        let corners = corners.map(|corner| {
            let at = IVec2::from(corner) + IVec2::new(rng.i32(-1..=1), rng.i32(-1..=1));
            format!("{},{},{}", at.x, at.y, middle + slope.dot(at - 3))
        });
        format!("{name}:{}", corners.join(","))
    };
    format!(
        "triangles={} {}",
        triangle('A', [(0, 5), (5, 4), (1, 0)]),
        triangle('B', [(0, 2), (5, 0), (4, 5)])
    )
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let func = DepthFunc::parse(input.text(FUNC.name)).unwrap_or_default();
    let farthest = match func {
        DepthFunc::Greater | DepthFunc::Gequal => f32::NEG_INFINITY,
        _ => f32::INFINITY,
    };
    let test = DepthTest {
        func,
        write: input.text(WRITE.name) == "true",
        clear: if input.has(CLEAR.name) { input.number(CLEAR.name) as f32 } else { farthest },
        bits: match input.whole(BITS.name) {
            0 => DepthBits::Float,
            bits => DepthBits::Fixed(bits as u32),
        },
        linear: false,
    };
    let area = primitives::buffer_area(input)?;
    let primitives = primitives::read(input, area)?;
    let mut buffers = Buffers::new(area, test, &primitives);
    let mut table = Table::new(["fragment", "pixel", "z", "stored", "test", "new depth"]);
    let convention = wording::describe_test(&buffers);
    steps.phase("Clear");
    steps
        .add(0, paragraph(&[&convention, "Books differ: see the keys `func` and `clear`."]))
        .keep("func", test.func.to_string())
        .keep("write", test.write)
        .figure(|| buffers.figure(None));

    for (index, primitive) in primitives.iter().enumerate() {
        buffers.primitive = Some(index);
        if primitive.corners.is_some() {
            steps.phase(format!("Triangle {}", primitive.name));
            steps.add(1, wording::introduce(primitive, &buffers)).figure(|| buffers.figure(None));
        } else {
            steps.phase("Fragments");
        }
        for &fragment in &primitive.fragments {
            add_fragment_step(&mut buffers, index, fragment, &mut table, steps);
        }
    }
    buffers.primitive = None;
    steps.phase("Result");
    steps.add(9, wording::summary(&buffers)).figure(|| buffers.figure(None));
    let [depths, colors] = buffers.grids(None);
    let mut solution =
        Solution::new("Find the depth buffer and the frame buffer.", table.or_none())
            .given(2)
            .table("Depth buffer", depths)
            .table("Frame buffer", colors)
            .note(convention);
    if input.has(TRIANGLES.name) {
        solution = solution.note(wording::FILL_RULE);
    }
    solution.answers = wording::answers(&buffers);
    solution.answers.extend(wording::given_colors(input, &buffers));
    if buffers.passed.is_empty() && input.has(TRIANGLES.name) {
        solution.hints.push(wording::NO_FRAGMENTS.into());
    }
    steps.solution(solution);
    Ok(buffers.json())
}

fn add_fragment_step(
    buffers: &mut Buffers,
    primitive: usize,
    (pixel, depth): (IVec2, f32),
    table: &mut Table,
    steps: &mut Steps,
) {
    let owner = buffers.owner(pixel);
    let is_first = buffers.passed.is_empty();
    let event = buffers.test_fragment(primitive, pixel, depth);
    let Event { incoming, stored, passed, written } = event;
    let name = &buffers.primitives[primitive].name;
    let [z, old, new] =
        [incoming, stored, buffers.depth(pixel)].map(|depth| buffers.format_depth(depth));
    table.row(
        [name.as_str(), &show(pixel), &z, &old, if passed { "pass" } else { "fail" }, &new],
        Role::Plain,
    );
    // At a pixel that is still clear the answer is always the same, so it is asked only once.
    let guess = (is_first || owner.is_some()).then(|| {
        let question =
            sentence!("{name} has z = {z} at {pixel}. What is stored there after the test?", pixel);
        match new.parse::<f64>() {
            Ok(depth) => Guess::typed(question, depth),
            Err(_) => Guess::among(question, &new, [&z]),
        }
    });
    let line = match (passed, written) {
        (_, true) => 8,
        (true, false) => 7,
        (false, _) => 5,
    };
    steps
        .add(line, wording::describe_fragment(buffers, name, pixel, event, owner))
        .value("p", pixel)
        .value("z", z)
        .value("stored", old)
        .value("passed", passed)
        .ask(guess)
        .figure(|| buffers.figure(Some(pixel)));
}
