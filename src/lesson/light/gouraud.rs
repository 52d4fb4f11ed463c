//! The `gouraud` lesson: interpolates given vertex intensities along two edges of a polygon, and
//! then along the span between them.

use glam::{DVec2, DVec3, Vec3};

use crate::lesson::common::geometry::Vertices;
use crate::lesson::common::matrices::unrounded;
use crate::lesson::common::rgb::Rgb;
use crate::lesson::common::wording::edge_from;
use crate::lesson::prelude::*;
use crate::limits::{LESSON_COORDINATE, LESSON_VERTICES};
use crate::pipeline::light::gouraud::{EdgePoint, Event, in_polygon};

pub const LESSON: Lesson = Lesson {
    name: "gouraud",
    title: "Gouraud interpolation",
    stage: Stage::Light,
    opening: Opening {
        problem: "The lighting equation gave an intensity at each vertex of a polygon. Find the \
            intensity at a point inside it.",
        idea: "Use bilinear interpolation. The point's scanline intersects two edges. Interpolate \
            linearly along each of these edges, and then along the span between them.",
        cost: "Lighting is computed only at the vertices. Each pixel then needs one addition for \
            each colour channel.",
        fails: "A highlight between the vertices is lost, and Mach bands show at the edges. With \
            more than three vertices, the result changes when the polygon is rotated.",
        next: &["shading", "scanline", "edge-function"],
    },
    pseudocode: &[
        "given I at each vertex",
        "find the edges on P's scanline",
        "for the left and right edge",
        "  t = (y - y1) / (y2 - y1)",
        "  I = (1 - t) I1 + t I2",
        "s = (x - xL) / (xR - xL)",
        "IP = (1 - s) IL + s IR",
    ],
    keys: &[
        Key::list("polygon", 2, "the vertices, in order").count(3, LESSON_VERTICES).movable(),
        Key::list("intensities", 1, "one for each vertex: a number, or r,g,b")
            .up_to(16)
            .within(0.0, LESSON_COORDINATE)
            .aliases(&["colors", "colours"]),
        Key::point("point", 2, "P, the point to shade").movable(),
    ],
    examples: &[
        Example {
            name: "triangle",
            about: "three greys, from 0 to 255",
            input: "polygon=4,8 0,0 12,2 intensities=240 40 120 point=4,4",
        },
        Example {
            name: "colors",
            about: "each channel is interpolated by itself",
            input: "intensities=1,0,0 0,1,0 0,0,1",
        },
        Example {
            name: "square",
            about: "the centre takes its value from the left and right",
            input: "polygon=0,4 4,0 8,4 4,8 intensities=1 0 1 0 point=4,4",
        },
        Example {
            name: "square-rotated",
            about: "the same square, rotated by 90°: the centre changes",
            input: "polygon=4,0 8,4 4,8 0,4 intensities=1 0 1 0 point=4,4",
        },
        Example { name: "outside", about: "no span holds the point", input: "point=10,6" },
    ],
    random,
    demo: Demo { name: "showcase", settings: &[("shading", "gouraud")] },
    record,
};

/// The span's index among the parts of the figure. The left edge is 0, and the right edge 1.
const SPAN: usize = 2;

/// Makes a triangle whose edges cross the point's scanline at whole x.
fn random(rng: &mut Rng) -> String {
    let top = rng.i32(4..=8);
    let [left, right] = [(); 2].map(|()| rng.i32(1..=3));
    let [a, b, c] = [(); 3].map(|()| 20 * rng.i32(0..=12));
    format!(
        "polygon={top},8 {},0 {},0 intensities={a} {b} {c} point={},4",
        top - 2 * left,
        top + 2 * right,
        top + rng.i32(1 - left..right)
    )
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let mut run = GouraudRun::read(input)?;
    let (events, intensity) =
        observe(|events| in_polygon(&run.polygon, &run.intensities, run.point, events));
    steps.phase("Edges");
    let text = sentence!(
        "The intensity is known at the vertices only. To shade {name} {point}, follow its \
         scanline, y = {y}.",
        name = run.name,
        point = run.point,
        y = run.point.y
    );
    steps.add(0, text).keep("P", run.point).figure(|| run.draw(None));
    steps.label("P", run.name);
    for event in events {
        match event {
            Event::Edges(ends) => run.interpolate_edges(steps, ends),
            Event::Span { t, intensity } => run.interpolate_span(steps, t, intensity),
        }
    }
    let name = run.name;
    let answer = match intensity {
        Some(found) => sentence!("The intensity at {name} is {i}.", i = exact(run.shown(found))),
        None => {
            let text = sentence!("{name} is outside the polygon, so it has no intensity.");
            steps.add(1, &text).figure(|| run.draw(None));
            run.table.row([name, "none", "", "", "none"], Role::Rejected);
            text
        }
    };
    let task = "Find the intensity at the point by Gouraud interpolation.";
    steps.solution(
        Solution::new(task, run.table.clone())
            .note("L and R are where the point's scanline meets the left and the right edge.")
            .answer(answer),
    );
    let json = |intensity: Option<DVec3>| intensity.map(|found| run.shown(found)).json();
    let [left, right] = [0, 1].map(|side| json(run.ends.get(side).map(|end| end.intensity)));
    Ok(json!({ "left": left, "right": right, "intensity": json(intensity) }))
}

/// An intensity, which has three channels if any vertex has a colour.
struct Intensity {
    channels: DVec3,
    is_color: bool,
}

impl Show for Intensity {
    fn show(&self) -> String {
        if self.is_color { self.channels.show() } else { self.channels.x.show() }
    }

    fn json(&self) -> Json {
        if self.is_color { self.channels.json() } else { self.channels.x.json() }
    }
}

struct GouraudRun<'a> {
    vertices: Vertices,
    polygon: Vec<DVec2>,
    intensities: Vec<DVec3>,
    is_color: bool,
    point: DVec2,
    name: &'a str,
    /// The ends of the span that have been found, the left one first.
    ends: Vec<EdgePoint>,
    table: Table,
}

impl<'a> GouraudRun<'a> {
    fn read(input: &'a Input) -> Result<Self> {
        let polygon = input.points("polygon");
        let given: Vec<&[f64]> = match &input.items_for("intensities", &["polygon"])[..] {
            // In `10,20,30` the commas separate the vertices, not the channels.
            [all] => all.numbers.chunks(1).collect(),
            items => items.iter().map(|item| &item.numbers[..]).collect(),
        };
        if given.len() != polygon.len() {
            let cause = sentence!(
                "needs one value for each of the {wanted} vertices, not {count}",
                wanted = polygon.len(),
                count = given.len()
            );
            return Err(input.refuse("intensities", cause));
        }
        let read = |numbers: &&[f64]| Rgb::channels(input, "intensities", numbers);
        Ok(Self {
            vertices: Vertices::read(input, "polygon"),
            polygon,
            intensities: given.iter().map(read).collect::<Result<_>>()?,
            is_color: given.iter().any(|numbers| numbers.len() > 1),
            point: input.vec2("point"),
            name: input.name("point", "P"),
            ends: Vec::new(),
            table: Table::new(["point", "along", "fraction", "x", "intensity"]),
        })
    }

    fn shown(&self, channels: DVec3) -> Intensity {
        Intensity { channels, is_color: self.is_color }
    }

    /// Writes a linear interpolation with its numbers: `3/4 × 40 + 1/4 × 120 = 60`.
    fn weighted_sum(&self, ends: [DVec3; 2], t: f64, result: DVec3) -> String {
        let [from, to, result] = [ends[0], ends[1], result].map(|value| self.shown(value).show());
        format!("{} × {from} + {} × {to} = {result}", fraction(1.0 - t), fraction(t))
    }

    fn interpolate_edges(&mut self, steps: &mut Steps, ends: [EdgePoint; 2]) {
        let names = self.vertices.names.clone();
        let [left, right] = ends.map(|end| edge_from(&names, end.edge));
        let text = sentence!(
            "The scanline intersects the edge {left} at L, where x = {first}, and the edge {right} \
             at R, where x = {last}.",
            first = exact(ends[0].x),
            last = exact(ends[1].x)
        );
        let question = sentence!("At which x does the scanline intersect the edge {left}?");
        self.ends = ends.to_vec();
        steps
            .add(1, text)
            .keep("xL", ends[0].x)
            .keep("xR", ends[1].x)
            .ask(Guess::typed(question, ends[0].x))
            .figure(|| self.draw(None));
        for (side, (end, name)) in ends.into_iter().zip(["L", "R"]).enumerate() {
            let pair = [end.edge, (end.edge + 1) % names.len()];
            let [first, last] = pair.map(|vertex| &names[vertex]);
            let [y1, y2] = pair.map(|vertex| self.polygon[vertex].y);
            let text = sentence!(
                "{name} is t = ({y} - {y1}) / ({y2} - {y1}) = {t} of the way from {first} to \
                 {last}. So I{name} = {sum}.",
                y = self.point.y,
                y1 = operand(y1),
                y2,
                t = fraction(end.t),
                sum = self.weighted_sum(pair.map(|i| self.intensities[i]), end.t, end.intensity)
            );
            let intensity = self.shown(end.intensity);
            let question = sentence!(
                "{first} has y = {y1} and {last} has y = {y2}. What is the intensity at {name}?",
                y1,
                y2
            );
            let edge = edge_from(&names, end.edge);
            let row = [name.into(), edge, fraction(end.t), exact(end.x), exact(&intensity)];
            self.table.row(row, Role::Plain);
            steps
                .add(4, text)
                .keep(format!("I{name}"), &intensity)
                .value("t", end.t)
                .ask(Guess::typed(question, &intensity))
                .figure(|| self.draw(Some(side)));
        }
    }

    fn interpolate_span(&mut self, steps: &mut Steps, s: f64, found: DVec3) {
        let left = self.ends[0];
        let right = self.ends[1];
        let name = self.name;
        let intensity = self.shown(found);
        steps.phase("Span");
        let text = if right.x > left.x {
            sentence!(
                "{name} is s = ({x} - {left}) / ({right} - {left}) = {s} of the way from L to R.",
                x = self.point.x,
                left = operand(left.x),
                right = right.x,
                s = exact(s)
            )
        } else {
            sentence!("The span has no length: L, R and {name} are one point. So take s = 0.")
        };
        let guess = Guess::typed(sentence!("What fraction of the way from L to R is {name}?"), s);
        steps.add(5, text).keep("s", s).ask(guess).figure(|| self.draw(Some(SPAN)));
        let sum = self.weighted_sum([left.intensity, right.intensity], s, found);
        let text = sentence!("Interpolate along the span: the intensity at {name} is {sum}.");
        let guess = Guess::typed(sentence!("What is the intensity at {name}?"), &intensity);
        steps.add(6, text).keep("IP", &intensity).ask(guess).figure(|| self.draw(Some(SPAN)));
        let row = [name.into(), "LR".into(), fraction(s), exact(self.point.x), exact(&intensity)];
        self.table.row(row, Role::Accepted);
        if right.x > left.x {
            let increment = self.shown((right.intensity - left.intensity) / (right.x - left.x));
            let text = sentence!(
                "A rasterizer works incrementally. Each step of one pixel to the right adds \
                 (IR - IL) / (xR - xL) = {increment} to the intensity.",
                increment
            );
            steps.add(6, text).value("ΔI", increment).figure(|| self.draw(Some(SPAN)));
        }
        if self.polygon.len() == 3
            && let Some(weights) = in_polygon(&self.polygon, &DVec3::AXES, self.point, &mut ())
        {
            let text = sentence!(
                "In a triangle, barycentric coordinates give the same result. Those of {name} are \
                 {weights}: they are the weights of the three intensities.",
                weights = weights.to_array().map(unrounded)
            );
            steps.add(6, text).value("weights", weights).figure(|| self.draw(Some(SPAN)));
        }
    }

    /// `current` is the part to highlight: an edge, or [`SPAN`].
    fn draw(&self, current: Option<usize>) -> Figure {
        let y = self.point.y;
        let role =
            |part: usize| if current == Some(part) { Role::Current } else { Role::Series(2) };
        let mut plane = Plane::around(self.polygon.iter().chain([&self.point])).with_axes("x", "y");
        plane.polygon(&self.polygon, Role::Plain);
        plane.line((0, y), (1, y), Role::Faint).dashed();
        if let [left, right] = self.ends[..] {
            plane.segment((left.x, y), (right.x, y), role(SPAN));
        }
        for (side, end) in self.ends.iter().enumerate() {
            let next = (end.edge + 1) % self.polygon.len();
            plane.segment(self.polygon[end.edge], self.polygon[next], role(side));
            plane.point((end.x, y), role(side)).label(["L", "R"][side]);
        }
        for (index, name) in self.vertices.names.iter().enumerate() {
            let label = format!("{name}: {}", self.shown(self.intensities[index]).show());
            plane.point(self.polygon[index], Role::Plain).label(label);
        }
        plane.point(self.point, Role::Current).label(self.name);
        let picture = self.picture(plane.low, plane.high).titled("shaded");
        Figure::row([Figure::from(plane).weight(2), picture.optional()])
    }

    /// The polygon with every pixel shaded by the same algorithm.
    fn picture(&self, low: DVec2, high: DVec2) -> Image {
        let polygon = self.polygon.clone();
        let intensities = self.intensities.clone();
        let white = intensities.iter().map(|color| color.max_element()).fold(1.0, f64::max);
        let size = (high - low).max(DVec2::splat(1e-3));
        Image::shaded((size.x / size.y).clamp(0.25, 4.0) as f32, move |pixel, pixels| {
            let at = low + size * (pixel.with_y(pixels.y - pixel.y) / pixels).as_dvec2();
            let intensity = in_polygon(&polygon, &intensities, at, &mut ());
            intensity.map_or(Vec3::new(0.05, 0.07, 0.16), |found| (found / white).as_vec3())
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::lesson::testing::{explains_degenerate_input, result};

    #[test]
    fn two_edges_and_then_the_span_are_interpolated() {
        let fields =
            |input| ["left", "right", "intensity"].map(|name| result("gouraud", input, name));
        assert_eq!(fields(""), ["140", "160", "145.455"]);
        assert_eq!(fields("intensities=240,40,120"), fields(""));
        assert_eq!(fields("example=colors")[0], "[0.5,0.5,0]");
        assert_eq!(fields("example=outside"), ["null"; 3]);
    }

    #[test]
    fn rotating_a_square_changes_its_centre() {
        let center = |input| result("gouraud", input, "intensity");
        assert_eq!(["example=square", "example=square-rotated"].map(center), ["1", "0"]);
    }

    #[test]
    fn degenerate_input_is_explained() {
        explains_degenerate_input("gouraud", "polygon=#,# #,# #,# point=#,#");
    }
}
