//! The lesson on clipping in homogeneous coordinates. It first shows what goes wrong if a segment
//! is divided by w before it is clipped, and then steps through `pipeline::clip::homogeneous`
//! against the six planes of the view volume.

use glam::{DVec4, Vec2};

use super::parametric::{ClipState, ParametricClipper, add_steps, solution};
use super::volume::{DISTANCES, PLANES, VolumeSection, project, screen_plot};
use crate::lesson::common::wording::{endpoint_names, paragraph};
use crate::lesson::prelude::*;
use crate::pipeline::clip::homogeneous::clip;
use crate::pipeline::clip::interval::{Event, Interval, SideIntersection};
use crate::pipeline::clip::view_planes;

pub const LESSON: Lesson = Lesson {
    name: "homogeneous-clip",
    title: "Clipping before the division by w",
    stage: Stage::Clip,
    opening: Opening {
        problem: "Behind the eye, w is negative. The perspective division then puts a point on the \
            wrong side of the screen, and a segment through w = 0 is drawn wrongly.",
        idea: "Clip in homogeneous coordinates (x, y, z, w), before the division. The view volume \
            is -w ≤ x, y, z ≤ w, as in OpenGL. A boundary coordinate such as w + x is linear along \
            the segment, so it is 0 at t = d0 / (d0 - d1).",
        cost: "Two additions for each plane, and one division for each intersection.",
        fails: "It depends on the sign of w. A matrix times -1 gives the same projection, but \
            everything is clipped away.",
        next: &["frustum-cull", "viewport", "perspective-interpolation"],
    },
    pseudocode: &[
        "t_in = 0, t_out = 1",
        "for each plane, such as x = -w",
        "  d0, d1 = w + x at P0 and P1",
        "  same sign: reject if d0 < 0",
        "  else t = d0 / (d0 - d1)",
        "    d0 < 0: t_in = max(t_in, t)",
        "    d1 < 0: t_out = min(t_out, t)",
        "  if t_in > t_out: reject",
        "keep t_in to t_out; divide by w",
    ],
    keys: &[
        Key::point("from", 4, "the endpoint P0 in clip space: x,y,z,w").any_size(),
        Key::point("to", 4, "the endpoint P1").any_size(),
    ],
    examples: &[
        Example {
            name: "behind-the-eye",
            about: "through w = 0, where dividing first draws the wrong part",
            input: "from=2,1,2,4 to=-7,1,-4,-2",
        },
        Example {
            name: "left-plane",
            about: "one intersection, with x = -w",
            input: "from=-6,0,0,2 to=2,1,2,4",
        },
        Example {
            name: "all-behind",
            about: "divided, it would land in the middle of the screen",
            input: "from=-1,1,-2,-3 to=2,-1,-1,-4",
        },
        Example {
            name: "across",
            about: "in at one plane and out at another",
            input: "from=-5,1,0,2 to=7,-2,3,5",
        },
        Example {
            name: "w-is-zero",
            about: "an endpoint that cannot be divided by w",
            input: "from=0,1,2,4 to=3,0,-4,0",
        },
    ],
    random,
    demo: Demo { name: "checker", settings: &[("draw", "wireframe"), ("clip", "analytic")] },
    record,
};

/// Makes up a segment in the clip space of a camera whose near plane is at w = 1.
fn random(rng: &mut Rng) -> String {
    let [from, to] = [rng.i32(3..=6), rng.i32(-3..=4)]
        .map(|w| format!("{},{},{w}", random_point(rng, 2, 4), w - 2));
    format!("from={from} to={to}")
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let ends = [input.vec4("from"), input.vec4("to")];
    let segment = ClipSpaceSegment { ends, names: endpoint_names(input, ["P0", "P1"]) };
    let (events, kept) = observe(|events| clip(ends, &view_planes(Vec2::ONE), events));
    let [from, to] = &segment.names;
    steps.label("P0", from);
    steps.label("P1", to);
    steps.phase("Why not divide first");
    let text = sentence!(
        "In homogeneous coordinates the view volume is -w ≤ x ≤ w, and the same for y and z. The \
         eye has w = 0. {from} has w = {w0}, and {to} has w = {w1}.",
        w0 = ends[0].w,
        w1 = ends[1].w
    );
    steps
        .add(0, text)
        .keep("P0", ends[0])
        .keep("P1", ends[1])
        .figure(|| segment.draw(ClipState::START));
    segment.divide_first(steps);
    let text = sentence!(
        "So clip before the division. The parametric equation P(t) = {from} + t ({to} - {from}) \
         holds for all four coordinates. Each of the six planes can raise t_in or lower t_out."
    );
    add_steps(steps, &segment, text, &events, kept);
    let task = "Clip the segment to the view volume in homogeneous coordinates.";
    let mut solution = solution(task, &segment, &events, kept)
        .note("The view volume is -w ≤ x, y, z ≤ w. Each plane has t = d0 / (d0 - d1).");
    if let Some(part) = kept {
        segment.divide_last(steps, part);
        if part.of(ends).iter().all(|end| end.w > 0.0) {
            let [from, to] = part.of(ends).map(|end| exact(end.truncate() / end.w));
            solution = solution.answer(sentence!("Divided by w, it runs from {from} to {to}."));
        }
    }
    steps.solution(solution);
    Ok(json!({ "segment": kept.map(|part| part.of(ends)).json() }))
}

struct ClipSpaceSegment {
    ends: [DVec4; 2],
    names: [String; 2],
}

impl ClipSpaceSegment {
    /// Adds the step that shows the result of dividing by w before clipping.
    fn divide_first(&self, steps: &mut Steps) {
        let [w0, w1] = self.ends.map(|end| end.w);
        let [from, to] = self.ends.map(|end| show(project(end)));
        let text = if w0 == 0.0 || w1 == 0.0 {
            "Suppose that we divide first. An endpoint has w = 0, so it cannot be divided. It is a \
             point at infinity, and no line can be drawn to it."
                .into()
        } else if w0 > 0.0 && w1 > 0.0 {
            sentence!(
                "Suppose that we divide first, which gives {from} to {to}. That works here, \
                 because w stays positive. The example behind-the-eye shows when it fails."
            )
        } else if w0 < 0.0 && w1 < 0.0 {
            sentence!(
                "Suppose that we divide first, which gives {from} to {to}. The sign of w is lost, \
                 so a segment behind the eye is drawn as if it were in front."
            )
        } else {
            sentence!(
                "Suppose that we divide first, and join {from} to {to}. That is wrong: w = 0 at t \
                 = {t}, where the projection goes to infinity. The true projection is the two \
                 outer parts of this line.",
                t = w0 / (w0 - w1)
            )
        };
        let legend = [
            (Role::Rejected, "wrong segment"),
            (Role::Series(2), "in front"),
            (Role::Series(3), "behind"),
        ];
        steps
            .add(0, text)
            .ask(Guess::yes_no(
                "Is it correct here to divide by w first, and then clip?",
                w0 > 0.0 && w1 > 0.0,
            ))
            .figure(|| self.projected_plot(None).titled("after the division").legend(legend));
    }

    /// Adds the step that divides the clipped segment by w.
    fn divide_last(&self, steps: &mut Steps, part: Interval) {
        let ends = part.of(self.ends);
        let text = if ends.iter().all(|end| end.w > 0.0) {
            let [from, to] = ends.map(|end| show(project(end)));
            let [w0, w1] = ends.map(|end| show(end.w));
            sentence!(
                "Now w = {w0} and w = {w1} are both positive, so the perspective division is safe. \
                 On the screen, the segment runs from {from} to {to}."
            )
        } else {
            "The clipped segment touches (0, 0, 0, 0). Those homogeneous coordinates are not a \
             point, so they have no projection."
                .into()
        };
        steps.add(8, text).figure(|| self.projected_plot(Some(part)).titled("after the division"));
    }

    /// Plots the segment after the division by w. The parts with w > 0 and w < 0 are projected
    /// separately, each stopping just short of w = 0, where its image runs off to infinity.
    fn projected_plot(&self, kept: Option<Interval>) -> Plane {
        let ends = self.ends.map(project);
        let mut plane = screen_plot(ends);
        if kept.is_none() && ends.iter().all(|end| end.is_finite()) {
            plane.segment(ends[0], ends[1], Role::Rejected).dashed();
        }
        let least_w = self.ends[0].w.abs().max(self.ends[1].w.abs()) * 1e-3;
        for (sign, role) in [(1.0, Role::Series(2)), (-1.0, Role::Series(3))] {
            let signed_w = self.ends.map(|end| DVec4::new(end.w * sign, 0.0, 0.0, 1.0));
            if let Some(part) = clip(signed_w, &[DVec4::new(1.0, 0.0, 0.0, -least_w)], &mut ()) {
                plane.path(
                    part.of(self.ends).map(project),
                    if kept.is_some() { Role::Faint } else { role },
                );
            }
        }
        if let Some(part) = kept {
            plane.path(part.of(self.ends).map(project), Role::Accepted);
        }
        for (index, end) in ends.iter().enumerate().filter(|(_, end)| end.is_finite()) {
            plane.point(end, Role::Plain).label(&self.names[index]);
        }
        plane
    }
}

impl ParametricClipper for ClipSpaceSegment {
    fn term_names(&self) -> [&'static str; 2] {
        ["d0", "d1"]
    }

    fn no_crossing_label(&self) -> &'static str {
        "no intersection"
    }

    fn side(&self, side: usize) -> String {
        format!("plane {}", PLANES[side])
    }

    fn explain(&self, event: &Event) -> String {
        let [d0, d1] = event.terms.map(show);
        let [from, to] = &self.names;
        let terms = sentence!(
            "A point is inside the {plane} if {distance} ≥ 0. This value is d0 = {d0} at {from}, \
             and d1 = {d1} at {to}.",
            plane = self.side(event.side),
            distance = DISTANCES[event.side]
        );
        let meaning = match event.intersection {
            SideIntersection::Enters(_) => {
                sentence!("Only {from} is outside, so the segment enters here.")
            }
            SideIntersection::Leaves(_) => {
                sentence!("Only {to} is outside, so the segment leaves here.")
            }
            SideIntersection::Inside => "Neither is negative, so this plane cuts nothing.".into(),
            SideIntersection::Outside => "Both are negative, so both endpoints are outside.".into(),
        };
        paragraph(&[&terms, &meaning])
    }

    fn quotient(&self, event: &Event) -> String {
        format!(
            "d0 / (d0 - d1) = {d0} / ({d0} - {})",
            operand(event.terms[1]),
            d0 = show(event.terms[0])
        )
    }

    fn ends(&self, part: Interval) -> [Vec<f64>; 2] {
        part.of(self.ends).map(|end| end.to_array().into())
    }

    fn draw(&self, state: ClipState) -> Figure {
        let mut section = VolumeSection::new(&self.ends, state.current.map(|event| event.side));
        let ends = self.ends.map(|end| section.at(end));
        state.draw_segment(&mut section.plane, ends, &self.names);
        Figure::column([section.plane.into(), state.table(self, PLANES.len())])
    }
}
