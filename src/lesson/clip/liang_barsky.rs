//! The lesson on Liang-Barsky line clipping, in which each side of the window gives one inequality
//! in t. It steps through `pipeline::clip::liang_barsky`; [`super::parametric`] adds the steps for
//! each side.

use super::parametric::{ClipState, ParametricClipper, add_steps, equation, solution};
use super::window::{self, ClipProblem};
use crate::lesson::common::geometry::AXES;
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::pipeline::clip::interval::{Event, Interval, SideIntersection};
use crate::pipeline::clip::liang_barsky::clip;

pub const LESSON: Lesson = Lesson {
    name: "liang-barsky",
    title: "Liang-Barsky line clipping",
    stage: Stage::Clip,
    opening: Opening {
        problem: "Clip a line segment to a rectangular window, and compute no point that is not in \
            the result.",
        idea: "Use the parametric equation P(t) = P0 + t (P1 - P0). Each side gives an inequality \
            t p ≤ q. The line enters where p < 0 and leaves where p > 0. Keep the part from the \
            last entry to the first exit. Many books write u1 and u2 for t_in and t_out.",
        cost: "At most one division for each side. Only the two final endpoints are computed.",
        fails: "The window must be an axis-aligned box. There is no trivial accept: a segment that \
            is inside still needs every test.",
        next: &["sutherland-hodgman", "homogeneous-clip"],
    },
    pseudocode: &[
        "t_in = 0, t_out = 1",
        "for each side, such as left",
        "  p = -dx, q = x0 - xmin",
        "  if p = 0: reject if q < 0",
        "  else t = q / p",
        "    p < 0: t_in = max(t_in, t)",
        "    p > 0: t_out = min(t_out, t)",
        "  if t_in > t_out: reject",
        "keep P(t_in) to P(t_out)",
    ],
    keys: &[window::FROM, window::TO, window::WINDOW],
    examples: &[
        Example {
            name: "two-corners",
            about: "two entries and two exits",
            input: "from=-2,9 to=12,-1 window=0,0,10,6",
        },
        Example {
            name: "near-miss",
            about: "it leaves one side before it enters another",
            input: "from=-3,4 to=3,9",
        },
        Example {
            name: "parallel",
            about: "p = 0, so there is nothing to divide by",
            input: "from=-3,2 to=7,2",
        },
        Example { name: "parallel-outside", about: "p = 0 and q < 0", input: "from=-2,8 to=12,8" },
        Example {
            name: "inside",
            about: "every intersection has t outside 0 to 1",
            input: "from=3,2 to=7,4",
        },
        Example {
            name: "3d",
            about: "two more sides, and nothing else new",
            input: "from=1,0,-0.5 to=1.5,0,-2.5 window=-2,-2,-2,2,2,0",
        },
    ],
    random: window::random,
    demo: Demo {
        name: "showcase",
        settings: &[("draw", "wireframe"), ("line-clip", "liang-barsky")],
    },
    record,
};

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let problem = ClipProblem::read(input)?;
    let ClipProblem { ends, window, .. } = &problem;
    let (mut events, kept) = observe(|events| clip(*ends, window.min, window.max, events));
    events.truncate(2 * window.dimensions);
    let along = ends[1] - ends[0];
    let equation =
        equation(&problem.names, problem.coordinates_of(&ends[0]), problem.coordinates_of(&along));
    let plan = if ends[0] == ends[1] {
        "The segment has no length, so every p is 0 and only q decides."
    } else {
        "Each side can raise t_in or lower t_out."
    };
    steps.phase("Start");
    add_steps(steps, &problem, paragraph(&[&equation, plan]), &events, kept);
    let task = "Clip the segment to the window by the Liang-Barsky algorithm.";
    let rule = "P(t) = P0 + t (P1 - P0). Each side requires t p ≤ q, so it has t = q / p.";
    steps.solution(solution(task, &problem, &events, kept).note(rule));
    Ok(json!({ "segment": problem.json(kept.map(|part| part.of(*ends))) }))
}

/// The coordinate of a side. The sides come in the order left, right, bottom, top, far, near.
fn bound(problem: &ClipProblem, side: usize) -> f64 {
    [problem.window.min, problem.window.max][side % 2][side / 2]
}

impl ParametricClipper for ClipProblem {
    fn term_names(&self) -> [&'static str; 2] {
        ["p", "q"]
    }

    fn side(&self, side: usize) -> String {
        format!("{} side", ["left", "right", "bottom", "top", "far", "near"][side])
    }

    fn explain(&self, event: &Event) -> String {
        let side = self.side(event.side);
        let axis = AXES[event.side / 2];
        let [p, q] = event.terms.map(show);
        let start = self.ends[0][event.side / 2];
        let bound = bound(self, event.side);
        let terms = match event.side % 2 {
            0 => sentence!(
                "For the {side}, p = -d{axis} = {p} and q = {axis}0 - {axis}min = {start} - \
                 {bound} = {q}.",
                start,
                bound = operand(bound)
            ),
            _ => sentence!(
                "For the {side}, p = d{axis} = {p} and q = {axis}max - {axis}0 = {bound} - {start} \
                 = {q}.",
                bound,
                start = operand(start)
            ),
        };
        let meaning = match event.intersection {
            SideIntersection::Enters(_) => {
                "Since p < 0, the line goes from outside to inside: it enters."
            }
            SideIntersection::Leaves(_) => {
                "Since p > 0, the line goes from inside to outside: it leaves."
            }
            SideIntersection::Inside => {
                "Since p = 0, the line is parallel to this side. Since q ≥ 0, it is inside, and \
                 nothing is cut."
            }
            SideIntersection::Outside => {
                "Since p = 0, the line is parallel to this side. Since q < 0, it is outside."
            }
        };
        paragraph(&[&terms, meaning])
    }

    fn quotient(&self, event: &Event) -> String {
        format!("q / p = {} / {}", show(event.terms[1]), operand(event.terms[0]))
    }

    fn ends(&self, part: Interval) -> [Vec<f64>; 2] {
        part.of(self.ends).map(|end| self.coordinates_of(&end).into())
    }

    fn draw(&self, state: ClipState) -> Figure {
        let views = self.figure(0.05, |view| {
            if let Some(event) = state.current {
                let axis = event.side / 2;
                let bound = bound(self, event.side);
                view.boundary(axis, bound, Role::Current);
                let mut foot = self.ends[0];
                foot[axis] = bound;
                if state.done.len() == event.side && view.at(foot) != view.at(self.ends[0]) {
                    view.segment([self.ends[0], foot], Role::Series(3))
                        .label(format!("q = {}", show(event.terms[1])));
                }
            }
            let ends = self.ends.map(|end| view.at(end));
            state.draw_segment(&mut view.plane, ends, &self.names);
        });
        Figure::column([views, state.table(self, 2 * self.window.dimensions)])
    }
}
