//! The `plane-clip` lesson: clips a segment against one plane, by the signed distances of its
//! endpoints.

use glam::{DVec2, DVec3, DVec4};

use super::window::clipped_answer;
use crate::lesson::common::geometry::{AXES, one_of};
use crate::lesson::common::matrices::unrounded;
use crate::lesson::common::wording::{endpoint_names, linear_expression};
use crate::lesson::prelude::*;
use crate::pipeline::clip::interval::SideIntersection;
use crate::pipeline::clip::plane::{Event, clip};

pub const LESSON: Lesson = Lesson {
    name: "plane-clip",
    title: "Clipping a segment by a plane",
    stage: Stage::Clip,
    opening: Opening {
        problem: "Find where a line segment intersects a plane, and keep the part on one side.",
        idea: "Put each endpoint into the plane equation Ax + By + Cz + D. The sign of the result \
            tells its side. Along the parametric line P0 + t (P1 - P0) this signed distance \
            changes linearly, so one division finds the t at which it is 0.",
        cost: "Two dot products, and one division if the segment crosses the plane.",
        fails: "The sign of the equation decides which side is kept. A segment that is almost \
            parallel to the plane has an imprecise intersection.",
        next: &["cyrus-beck", "sutherland-hodgman", "bsp-build"],
    },
    pseudocode: &[
        "d(P) = Ax + By + Cz + D",
        "d0 = d(P0), d1 = d(P1)",
        "both ≥ 0: keep the segment",
        "both < 0: reject it",
        "else",
        "  t = d0 / (d0 - d1)",
        "  I = P0 + t (P1 - P0)",
        "  move the outside end to I",
    ],
    keys: &[
        Key::point("from", 2, "the endpoint P0: x,y or x,y,z").up_to(3).step(0.5),
        Key::point("to", 2, "the endpoint P1").up_to(3).step(0.5),
        Key::point("plane", 4, "A,B,C,D; the side where Ax + By + Cz + D ≥ 0 is kept")
            .optional()
            .instead_of(&["normal", "point"]),
        Key::point("normal", 2, "in place of plane: its normal, towards the kept side")
            .up_to(3)
            .optional()
            .instead_of(&["plane"]),
        Key::point("point", 2, "with normal: a point of the plane")
            .up_to(3)
            .optional()
            .instead_of(&["plane"])
            .aliases(&["q", "through"]),
    ],
    examples: &[
        Example {
            name: "far-plane",
            about: "a segment leaves through the plane z = -2",
            input: "from=1,0,-0.5 to=1.5,0,-2.5 plane=0,0,1,2",
        },
        Example {
            name: "slanted",
            about: "it enters through x + y + z = 6",
            input: "from=0,1,1 to=6,4,4 plane=1,1,1,-6",
        },
        Example {
            name: "point-and-normal",
            about: "in 2D, against a line given by a point and a normal",
            input: "from=0,0 to=8,4 normal=-1,1 point=3,0",
        },
        Example { name: "outside", about: "both endpoints are outside", input: "from=0,0,-4" },
        Example {
            name: "parallel",
            about: "equal distances: no intersection",
            input: "from=0,0,-1 to=4,0,-1",
        },
    ],
    random,
    demo: Demo { name: "showcase", settings: &[("clip", "analytic")] },
    record,
};

/// Makes a segment that meets a plane at a whole point and at a simple t.
fn random(rng: &mut Rng) -> String {
    let mut vector = |low, high| glam::IVec3::from_array([(); 3].map(|()| rng.i32(low..=high)));
    let normal = vector(0, 2).with_x(1);
    let meeting = vector(-3, 3);
    let step = vector(1, 2) * one_of(rng, &[-1, 1]);
    let from = meeting - step * rng.i32(1..=3);
    let to = meeting + step * rng.i32(1..=2);
    let [from, to, abc] = [from, to, normal].map(|v| format!("{},{},{}", v.x, v.y, v.z));
    format!("from={from} to={to} plane={abc},{}", -normal.dot(meeting))
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let mut run = PlaneClipRun::read(input)?;
    let (events, interval) = observe(|events| clip(run.ends, run.plane, events));
    let kept = interval.map(|interval| interval.of(run.ends));
    steps.phase("Signed distances");
    let text = sentence!(
        "The plane is {equation} = 0. Its normal {normal} points to the inside, the side that is \
         kept. The figure shows the plane from its edge.",
        equation = run.equation(),
        normal = run.plane.truncate()
    );
    steps.add(0, text).keep("plane", run.plane).figure(|| run.draw(None));
    let mut crossing = None;
    for event in events {
        match event {
            Event::Measured { end, distance } => run.measure(steps, end, distance),
            Event::Classified(meeting) => crossing = run.classify(steps, meeting),
        }
    }
    let point = crossing.map(|t| run.printed(run.ends[0].lerp(run.ends[1], t)));
    let segment = kept.map(|ends| ends.map(|end| run.printed(end)));
    let segment = segment.as_ref().map(|ends| ends.each_ref().map(Vec::as_slice));
    if let (Some(t), Some(point), Some(kept)) = (crossing, &point, kept) {
        run.cut(steps, t, point, kept);
    }
    let task = "Find where the segment intersects the plane, and the part that is kept.";
    let mut solution = Solution::new(task, run.table.clone())
        .note(sentence!("The side where {d} ≥ 0 is kept.", d = run.equation()));
    if let (Some(t), Some(point)) = (crossing, &point) {
        let point = exact(&point[..]);
        solution = solution.answer(sentence!("I = {point}, at t = {t}.", t = exact(t)));
    }
    steps.solution(solution.answer(clipped_answer(segment)));
    Ok(json!({ "t": crossing.json(), "point": point.as_deref().json(), "segment": segment.json() }))
}

struct PlaneClipRun {
    ends: [DVec3; 2],
    names: [String; 2],
    plane: DVec4,
    /// How many coordinates a point is printed with.
    dimensions: usize,
    /// The signed distances that have been found.
    distances: Vec<f64>,
    intersection: Option<f64>,
    table: Table,
}

impl PlaneClipRun {
    fn read(input: &Input) -> Result<Self> {
        let (key, plane) = match ["plane", "normal", "point"].map(|key| input.has(key)) {
            [true, ..] => ("plane", input.vec4("plane")),
            [_, true, true] => {
                let normal = input.vec3("normal");
                ("normal", normal.extend(-normal.dot(input.vec3("point"))))
            }
            [_, true, _] => return Err(input.missing("point")),
            [_, _, true] => return Err(input.missing("normal")),
            _ => return Err(input.missing("plane")),
        };
        if plane.truncate().length() < 1e-9 {
            return Err(input.refuse(key, "has A = B = C = 0, which is no plane"));
        }
        Ok(Self {
            ends: [input.vec3("from"), input.vec3("to")],
            names: endpoint_names(input, ["P0", "P1"]),
            plane,
            dimensions: input.numbers("from").len().max(input.numbers("to").len()),
            distances: Vec::new(),
            intersection: None,
            table: Table::new(["point", "t", "position", "d", "side"]),
        })
    }

    fn printed(&self, point: DVec3) -> Vec<f64> {
        point.to_array()[..self.dimensions].to_vec()
    }

    /// The left side of the plane's equation, such as `x - 2y + 3`.
    fn equation(&self) -> String {
        linear_expression(self.plane)
    }

    fn measure(&mut self, steps: &mut Steps, end: usize, d: f64) {
        let name = &self.names[end];
        let point = self.printed(self.ends[end]);
        let terms = (0..self.dimensions)
            .map(|axis| format!("{}×{}", operand(self.plane[axis]), operand(point[axis])));
        let sum = terms.chain([operand(self.plane.w)]).collect::<Vec<_>>().join(" + ");
        let (text, side) = if d > 0.0 {
            (sentence!("d{end} = {sum} = {d}. It is positive, so {name} is inside.", d), "inside")
        } else if d < 0.0 {
            (sentence!("d{end} = {sum} = {d}. It is negative, so {name} is outside.", d), "outside")
        } else {
            (sentence!("d{end} = {sum} = 0. So {name} is on the plane, and is kept."), "on it")
        };
        let question = sentence!(
            "What is {equation} at {name} {point}?",
            equation = self.equation(),
            point = &point[..]
        );
        self.distances.push(d);
        let row = [name.clone(), show(end), exact(&point[..]), exact(d), side.into()];
        self.table.row(row, Role::Plain);
        steps
            .add(1, text)
            .keep(format!("d{end}"), d)
            .ask(Guess::typed(question, d))
            .figure(|| self.draw(None));
    }

    /// Returns the t of the intersection, if the segment crosses the plane.
    fn classify(&mut self, steps: &mut Steps, meeting: SideIntersection) -> Option<f64> {
        let (line, answer, text) = match meeting {
            SideIntersection::Inside => {
                (2, 0, "No distance is negative, so the whole segment is inside. It is kept.")
            }
            SideIntersection::Outside => {
                (3, 1, "Both distances are negative, so the whole segment is outside.")
            }
            SideIntersection::Enters(_) => {
                (4, 2, "Only d0 is negative, so the segment enters through the plane.")
            }
            SideIntersection::Leaves(_) => {
                (4, 2, "Only d1 is negative, so the segment leaves through the plane.")
            }
        };
        let guess =
            Guess::pick("What happens to the segment?", ["kept", "rejected", "cut"], answer);
        steps.phase("Intersection");
        steps.add(line, text).ask(guess).figure(|| self.draw((answer == 0).then_some(self.ends)));
        let (SideIntersection::Enters(t) | SideIntersection::Leaves(t)) = meeting else {
            return None;
        };
        self.intersection = Some(t);
        let text = sentence!(
            "The distance changes linearly from d0 to d1. It is 0 at t = d0 / (d0 - d1) = \
             {d0} / ({d0} - {d1}) = {t}.",
            d0 = self.distances[0],
            d1 = operand(self.distances[1]),
            t = exact(t)
        );
        let guess = Guess::typed("At which t does the segment intersect the plane?", t);
        steps.add(5, text).keep("t", t).ask(guess).figure(|| self.draw(None));
        Some(t)
    }

    fn cut(&mut self, steps: &mut Steps, t: f64, point: &[f64], kept: [DVec3; 2]) {
        let row = ["I".into(), exact(t), exact(point), "0".into(), "on it".into()];
        self.table.row(row, Role::Accepted);
        let text = sentence!(
            "The parametric equation gives the intersection: I = {start} + {t} × {direction} = \
             {point}.",
            start = &self.printed(self.ends[0])[..],
            t = unrounded(t),
            direction = &self.printed(self.ends[1] - self.ends[0])[..],
            point = exact(point)
        );
        let [first, last] = &self.names;
        let question = sentence!(
            "{first} = {from} and {last} = {to}. What is the intersection I?",
            from = &self.printed(self.ends[0])[..],
            to = &self.printed(self.ends[1])[..]
        );
        let guess = Guess::typed(question, point);
        steps.add(6, text).keep("I", point).ask(guess).figure(|| self.draw(None));
        let outside = usize::from(self.distances[1] < 0.0);
        let text = sentence!(
            "{outside} is outside, so I takes its place. The part between I and {inside} is kept.",
            outside = self.names[outside],
            inside = self.names[1 - outside]
        );
        let guess = Guess::pick("Which endpoint does I replace?", &self.names, outside);
        steps.add(7, text).ask(guess).figure(|| self.draw(Some(kept)));
    }

    /// The directions of the figure's two axes, and their names. The plane's normal lies between
    /// them, so the plane is seen as a line.
    fn axes(&self) -> ([DVec3; 2], [&'static str; 2]) {
        let normal = self.plane.truncate().normalize();
        let direction = self.ends[1] - self.ends[0];
        let hidden = [2, 1, 0].into_iter().filter(|&axis| normal[axis] == 0.0);
        match hidden.min_by(|&a, &b| direction[a].abs().total_cmp(&direction[b].abs())) {
            Some(hidden) => {
                let shown = [[2, 1], [2, 0], [0, 1]][hidden];
                (shown.map(|axis| DVec3::AXES[axis]), shown.map(|axis| AXES[axis]))
            }
            None => {
                let along =
                    direction.reject_from(normal).normalize_or(normal.any_orthonormal_vector());
                ([normal, along], ["along N", ""])
            }
        }
    }

    fn draw(&self, kept: Option<[DVec3; 2]>) -> Figure {
        let (axes, [across, up]) = self.axes();
        let flat = |point: DVec3| DVec2::from_array(axes.map(|axis| axis.dot(point)));
        let ends = self.ends.map(flat);
        let normal = flat(self.plane.truncate());
        let middle = ends[0].midpoint(ends[1]);
        let foot = middle - normal * (normal.dot(middle) + self.plane.w) / normal.length_squared();
        let size = ends[0].distance(foot).max(ends[1].distance(foot)).max(0.5);
        let inward = normal.normalize() * size;
        let along = inward.perp() * if inward.perp().y < 0.0 { -0.6 } else { 0.6 };
        let in_view = [foot + along, foot - along, foot + inward * 0.7, foot - inward * 0.7];
        let mut view = Plane::around(ends.into_iter().chain(in_view)).with_axes(across, up);
        view.line(foot, foot + along, Role::Plain);
        view.arrow(foot + along, foot + along + inward * 0.4, Role::Series(4)).label("N");
        view.text(foot - along + inward * 0.5, "inside", Role::Faint);
        view.text(foot - along - inward * 0.5, "outside", Role::Faint);
        view.segment(ends[0], ends[1], kept.map_or(Role::Series(2), |_| Role::Rejected));
        if let Some([from, to]) = kept {
            view.segment(flat(from), flat(to), Role::Accepted);
        }
        for (end, name) in self.names.iter().enumerate() {
            let side = |&d: &f64| if d < 0.0 { Role::Rejected } else { Role::Accepted };
            view.point(ends[end], self.distances.get(end).map_or(Role::Plain, side)).label(name);
        }
        if let Some(t) = self.intersection {
            view.point(ends[0].lerp(ends[1], t), Role::Current).label("I");
        }
        Figure::row([Figure::from(view).weight(2)].into_iter().chain(self.distance_plot()))
    }

    /// The signed distance against t, once it is known at both endpoints.
    fn distance_plot(&self) -> Option<Figure> {
        let [d0, d1] = self.distances[..] else { return None };
        let mut plot = Plane::plot("t", "d", (0, d0.min(d1).min(0.0)), (1, d0.max(d1).max(0.0)));
        plot.segment((0, 0), (1, 0), Role::Faint).dashed();
        plot.segment((0, d0), (1, d1), Role::Series(2));
        plot.point((0, d0), Role::Plain).label("d0");
        plot.point((1, d1), Role::Plain).label("d1");
        if let Some(t) = self.intersection {
            plot.point((t, 0), Role::Current).label("I");
        }
        Some(plot.titled("d along the segment").optional())
    }
}

#[cfg(test)]
mod tests {
    use crate::lesson::testing::{explains_degenerate_input, result};

    #[test]
    fn the_part_on_the_positive_side_is_kept() {
        let fields =
            |input| ["t", "point", "segment"].map(|name| result("plane-clip", input, name));
        assert_eq!(fields("example=slanted"), ["0.333", "[2,2,2]", "[[2,2,2],[6,4,4]]"]);
        assert_eq!(fields("example=point-and-normal"), ["0.75", "[6,3]", "[[0,0],[6,3]]"]);
        assert_eq!(fields("example=outside"), ["null"; 3]);
        assert_eq!(fields("example=parallel"), ["null", "null", "[[0,0,-1],[4,0,-1]]"]);
    }

    #[test]
    fn degenerate_input_is_explained() {
        explains_degenerate_input("plane-clip", "from=#,#,# to=#,#,# plane=1,#,#,#");
    }
}
