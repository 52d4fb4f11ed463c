//! The lesson on Sutherland-Hodgman polygon clipping. It steps through
//! `pipeline::clip::sutherland_hodgman`, one boundary at a time and one edge of the polygon at a
//! time, against a 2D window or the view volume in clip space.

mod figure;
mod region;
mod wording;

use glam::{DVec2, DVec3, DVec4};

use super::window;
use crate::lesson::common::polygon::random_polygon;
use crate::lesson::prelude::*;
use crate::pipeline::clip::sutherland_hodgman::{Event, Point, clip};
use region::{Boundary, Region};

keys![
    POLYGON =
        Key::list("polygon", 2, "x,y for each vertex; or x,y,z,w, to be cut by the view volume")
            .up_to(4)
            .count(3, 200)
            .any_size()
            .movable(),
    WINDOW = Key::point("window", 4, "xmin,ymin,xmax,ymax; not needed for x,y,z,w")
        .of_points(2)
        .movable()
        .optional()
        .instead_of(&["clipper"]),
    ORDER = window::ORDER,
    CLIPPER = Key::list("clipper", 2, "in place of window: a convex polygon, cut edge by edge")
        .count(3, 12)
        .movable()
        .optional()
        .aliases(&["clip-polygon", "clipping-polygon"])
        .instead_of(&["window"]),
];

pub const LESSON: Lesson = Lesson {
    name: "sutherland-hodgman",
    title: "Sutherland-Hodgman polygon clip",
    stage: Stage::Clip,
    opening: Opening {
        problem: "Clip a polygon so that it stays closed and can be filled. Clipping each edge as \
            a line would leave gaps.",
        idea: "Clip against one boundary of the window at a time. Each edge S → P is one of four \
            cases, and outputs nothing, its endpoint, an intersection, or both. The output list is \
            the input for the next boundary. Attributes such as colour are interpolated with the \
            same t.",
        cost: "One inside test for each vertex at each boundary, and one division for each \
            intersection.",
        fails: "The window must be convex. If a concave polygon is cut into pieces, extra edges \
            along the boundary join them.",
        next: &["homogeneous-clip", "scanline"],
    },
    pseudocode: &[
        "for each window boundary",
        "  output = empty list",
        "  each edge S → P outputs",
        "    in → in:   P",
        "    in → out:  intersection I",
        "    out → out: nothing",
        "    out → in:  I, then P",
        "  input = output",
        "the last output is the result",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "four-cases",
            about: "three boundaries cut, and each of the four cases comes up",
            input: "polygon=-3,3 6,-2 9,8 5,9 window=0,0,10,6 order=tbrl",
        },
        Example {
            name: "concave",
            about: "two pieces come out joined along the boundary",
            input: "polygon=1,2 3,2 5,8 7,2 9,2 8,10 2,10",
        },
        Example {
            name: "surrounds",
            about: "no vertex is inside, yet the whole window is kept",
            input: "polygon=-7,-1 17,-1 5,12",
        },
        Example { name: "misses", about: "nothing is left", input: "polygon=-4,4 -4,9 2,9" },
        Example {
            name: "on-the-side",
            about: "a vertex on a boundary is output only once",
            input: "polygon=2,1 8,6 4,9",
        },
        Example {
            name: "clip-space",
            about: "as the renderer does it, with a vertex behind the eye",
            input: "polygon=-3,2,3,5 3,3,2,4 0,-3,-3,-1",
        },
        Example {
            name: "left-first",
            about: "another order of the boundaries: other stages, the same shape",
            input: "order=lrbt",
        },
        Example {
            name: "triangle",
            about: "the window may be any convex polygon",
            input: "polygon=1,2 9,2 9,6 1,6 clipper=0,0 10,0 5,10",
        },
    ],
    random,
    demo: Demo { name: "checker", settings: &[("clip", "analytic")] },
    record,
};

/// The vertices' colours. They travel in [`Point::weights`], so the clipper interpolates them.
const COLORS: [DVec3; 5] =
    [DVec3::X, DVec3::Y, DVec3::Z, DVec3::new(0.0, 1.0, 1.0), DVec3::new(1.0, 1.0, 0.0)];

fn random(rng: &mut Rng) -> String {
    let count = rng.usize(3..=6);
    format!(
        "polygon={} window=0,0,10,6",
        random_polygon(rng, count, DVec2::new(5.0, 3.0), DVec2::new(9.0, 7.0), 0.4)
    )
}

#[derive(Clone)]
struct NamedVertex {
    name: String,
    point: Point,
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let mut state = SutherlandHodgmanState::read(input)?;
    let mut polygon: Vec<_> = state.input.iter().map(|vertex| vertex.point).collect();
    let planes: Vec<_> = state.region.boundaries.iter().map(|boundary| boundary.plane).collect();
    let (events, ()) = observe(|events| clip(&mut polygon, &planes, &mut Vec::new(), events));
    state.introduce(steps);
    let mut passes = events.chunk_by(|_, next| matches!(next, Event::Side { .. })).peekable();
    while let Some([Event::Plane { plane, .. }, edges @ ..]) =
        passes.next().filter(|_| !state.input.is_empty())
    {
        let output = match passes.peek() {
            Some([Event::Plane { polygon, .. }, ..]) => polygon,
            _ => &polygon,
        };
        state.clip_to_boundary(steps, *plane, edges, output);
        state.stages.push(state.input.clone());
    }
    state.stages.resize(planes.len(), Vec::new());
    state.conclude(steps);
    steps.solution(state.solution());
    let json = |vertices: &Vec<NamedVertex>| -> Json {
        vertices.iter().map(|vertex| state.coordinates_of(&vertex.point).json()).collect()
    };
    let stages: Json = state.stages.iter().map(json).collect();
    Ok(json!({ "polygon": json(&state.input), "stages": stages }))
}

/// The input and output lists of the current pass, rebuilt from the algorithm's events.
struct SutherlandHodgmanState {
    region: Region,
    /// The polygon before any clipping.
    original: Vec<DVec4>,
    input: Vec<NamedVertex>,
    output: Vec<NamedVertex>,
    /// How many vertices clipping has made. It numbers their names: I1, I2 and so on.
    intersection_count: usize,
    /// The polygon after each pass.
    stages: Vec<Vec<NamedVertex>>,
    /// The solution's table, with a row for each edge so far.
    edge_table: Table,
}

impl SutherlandHodgmanState {
    fn read(input: &Input) -> Result<Self> {
        let items = input.items(POLYGON.name);
        let size = items[0].numbers.len();
        if size == 3 || items.iter().any(|item| item.numbers.len() != size) {
            return Err(
                input.refuse(POLYGON.name, "needs 2 numbers in every item, or 4 in every item")
            );
        }
        let position = |numbers: &[f64]| {
            if let [x, y] = *numbers {
                DVec4::new(x, y, 0.0, 1.0)
            } else {
                DVec4::from_slice(numbers)
            }
        };
        let original: Vec<_> = items.iter().map(|item| position(&item.numbers)).collect();
        let names = input.names(POLYGON.name);
        let vertex = |(index, &position): (usize, _)| NamedVertex {
            name: names[index].clone(),
            point: Point { position, weights: COLORS[index % COLORS.len()] },
        };
        Ok(Self {
            region: Region::read(input, size == 4)?,
            input: original.iter().enumerate().map(vertex).collect(),
            original,
            output: Vec::new(),
            intersection_count: 0,
            stages: Vec::new(),
            edge_table: Table::new(["boundary", "edge", "case", "output"]),
        })
    }

    /// The coordinates to print: x and y, or all four in clip space.
    fn coordinates_of<'p>(&self, point: &'p Point) -> &'p [f64] {
        &AsRef::<[f64; 4]>::as_ref(&point.position)
            [..if self.region.is_view_volume() { 4 } else { 2 }]
    }

    fn introduce(&self, steps: &mut Steps) {
        let advice = if self.region.corner_names.is_empty() {
            "Books differ: the key `order` changes the stages, but not the final shape."
        } else {
            "That is the order in which the window's vertices were given."
        };
        let text = sentence!(
            "The polygon has {count} vertices. It is clipped against the boundaries in the order \
             {order}. {advice}",
            count = self.input.len(),
            order = self.region.order()
        );
        steps.label("colour", "");
        steps.phase("Start");
        steps.add(0, text).keep("vertices", self.input.len()).figure(|| self.draw(None, None));
    }

    /// Adds the steps of one pass. `output` is the polygon that the pass produces.
    fn clip_to_boundary(
        &mut self,
        steps: &mut Steps,
        plane: usize,
        edges: &[Event],
        output: &[Point],
    ) {
        let is_outside =
            |event: &Event| matches!(event, Event::Side { distances: [_, to], .. } if *to < 0.0);
        let outside: Vec<_> = edges
            .iter()
            .zip(&self.input)
            .filter(|(event, _)| is_outside(event))
            .map(|(_, vertex)| &vertex.name)
            .collect();
        let Boundary { name, equation: boundary, .. } = self.region.boundaries[plane].clone();
        let cuts = !outside.is_empty();
        let text = if cuts {
            sentence!(
                "Outside the {name} boundary, {boundary}: {outside}. The first edge is the one \
                 from the last vertex to the first. Books that start one edge later get the same \
                 list, rotated.",
                outside = listed(&outside)
            )
        } else {
            sentence!(
                "No vertex is outside the {name} boundary, {boundary}. Every edge is in → in, so \
                 the list does not change."
            )
        };
        let question = sentence!("How many vertices are outside the {name} boundary, {boundary}?");
        steps.phase(format!("The {name} boundary"));
        steps
            .add(usize::from(cuts), text)
            .keep("boundary", &boundary)
            .ask(Guess::typed(question, outside.len()))
            .figure(|| self.draw(Some(plane), None));
        if !cuts {
            self.edge_table.row([&name, "all", "in → in", "the same list"], Role::Plain);
            return;
        }
        for (index, event) in edges.iter().enumerate() {
            self.clip_edge(steps, plane, index, event, output);
        }
        self.input = std::mem::take(&mut self.output);
        let text = sentence!(
            "Every edge is done. The output list is the input for the next boundary. Its vertices: \
             {names}.",
            names = listed(self.input.iter().map(|vertex| &vertex.name))
        );
        steps
            .add(7, text)
            .keep("vertices", self.input.len())
            .figure(|| self.draw(Some(plane), None));
    }

    /// Adds the step for the edge that ends at the input vertex `index`.
    fn clip_edge(
        &mut self,
        steps: &mut Steps,
        plane: usize,
        index: usize,
        event: &Event,
        output: &[Point],
    ) {
        let &Event::Side { distances, crossing, kept } = event else { return };
        let [from, to] = self.edge(index).map(|vertex| vertex.name.clone());
        let before = self.output.len();
        let inside = distances.map(|distance| distance >= 0.0);
        for (position_in_output, &point) in output.iter().enumerate().take(kept).skip(before) {
            let is_intersection = !(inside[1] && position_in_output + 1 == kept);
            self.intersection_count += usize::from(is_intersection);
            self.output.push(NamedVertex {
                name: if is_intersection {
                    format!("I{}", self.intersection_count)
                } else {
                    to.clone()
                },
                point,
            });
        }
        let emitted = &self.output[before..];
        let new_vertex = emitted.first().filter(|_| emitted.len() > usize::from(inside[1]));
        let intersection = new_vertex.zip(crossing.map(|(t, _)| t));
        let (line, case, text) = self.explain([&from, &to], inside, intersection);
        let edge = format!("{from} → {to}");
        let guess = match new_vertex {
            Some(vertex) if !inside[1] => Guess::typed(
                sentence!(
                    "The edge {edge} leaves the window. Where is its intersection with {boundary}?",
                    boundary = self.region.boundaries[plane].equation
                ),
                self.coordinates_of(&vertex.point),
            ),
            _ => Guess::pick(
                sentence!("What does the edge {edge} output?"),
                [
                    "nothing".into(),
                    to.clone(),
                    "an intersection".into(),
                    sentence!("an intersection and {to}"),
                ],
                2 * usize::from(new_vertex.is_some()) + usize::from(inside[1]),
            ),
        };
        let outputs = in_full(
            new_vertex
                .map(|vertex| self.located(vertex))
                .into_iter()
                .chain(inside[1].then(|| to.clone())),
        );
        let mut step = steps.add(line, text).value("S → P", &edge).value("distances", distances);
        if let Some((vertex, t)) = intersection {
            step = step.value("t", t).value("colour", vertex.point.weights);
        }
        step.ask(guess).figure(|| self.draw(Some(plane), Some(index)));
        let name = self.region.boundaries[plane].name.as_str();
        self.edge_table.row([name, &edge, case, &outputs], Role::Plain);
    }

    /// The edge that ends at the input vertex with this index.
    fn edge(&self, index: usize) -> [&NamedVertex; 2] {
        [&self.input[(index + self.input.len() - 1) % self.input.len()], &self.input[index]]
    }
}
