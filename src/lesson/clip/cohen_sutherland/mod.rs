//! The lesson on Cohen-Sutherland line clipping. It steps through
//! `pipeline::clip::cohen_sutherland`: the outcodes of a segment's ends, the trivial accept and
//! reject tests, and one cut at a time.

mod figure;

use glam::DVec3;

use super::window::{self, ClipProblem, SIDES, clipped_answer};
use crate::lesson::common::geometry::AXES;
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::pipeline::clip::Outcode;
use crate::pipeline::clip::cohen_sutherland::{Event, boundary, clip};

const BITS: Key = Key::text("bits", "the sides that an outcode's bits stand for, from the left")
    .neutral("tbrl")
    .aliases(&["bit-order", "outcode", "code"]);

pub const LESSON: Lesson = Lesson {
    name: "cohen-sutherland",
    title: "Cohen-Sutherland line clipping",
    stage: Stage::Clip,
    opening: Opening {
        problem: "Keep only the part of a line segment that lies inside a rectangular window.",
        idea: "Give each endpoint an outcode (region code), with one bit for each side that it is \
            outside of. The OR of the two codes tests for a trivial accept, and the AND for a \
            trivial reject. If neither applies, move an endpoint to its intersection with one \
            side, and repeat.",
        cost: "Four comparisons for each endpoint, and one division for each cut. There are at \
            most four cuts, or six in 3D.",
        fails: "The window must be an axis-aligned box. A segment may be cut and then rejected \
            after all.",
        next: &["cyrus-beck", "liang-barsky"],
    },
    pseudocode: &[
        "c0, c1 = outcodes of P0, P1",
        "repeat",
        "  c0 OR c1 = 0: trivial accept",
        "  c0 AND c1 ≠ 0: trivial reject",
        "  P = an endpoint with code ≠ 0",
        "  side = first that P is outside",
        "  P = intersection with side",
        "  compute P's outcode again",
    ],
    keys: &[window::FROM, window::TO, window::WINDOW, window::ORDER, BITS],
    examples: &[
        Example {
            name: "two-corners",
            about: "from one corner region to the opposite one",
            input: "from=-2,9 to=12,-1 window=0,0,10,6 order=tbrl",
        },
        Example {
            name: "3d",
            about: "six bits, and a cut at the far side",
            input: "from=1,0,-0.5 to=1.5,0,-2.5 window=-2,-2,-2,2,2,0",
        },
        Example {
            name: "near-miss",
            about: "AND is 0, yet the segment misses the window",
            input: "from=-3,4 to=3,9",
        },
        Example {
            name: "four-cuts",
            about: "the worst case: each endpoint moves twice",
            input: "from=-4,7 to=14,-1",
        },
        Example { name: "all-above", about: "a trivial reject", input: "from=-2,7 to=12,9" },
        Example {
            name: "on-the-side",
            about: "a point on a side counts as inside",
            input: "from=0,2 to=7,6",
        },
        Example {
            name: "left-first",
            about: "another order of the sides: other cuts, the same result",
            input: "order=lrbt",
        },
    ],
    random: window::random,
    demo: Demo {
        name: "showcase",
        settings: &[("draw", "wireframe"), ("line-clip", "cohen-sutherland")],
    },
    record,
};

/// The names of an outcode's bits, in the order of the sides.
const BIT_NAMES: [&str; 6] = ["above", "below", "right", "left", "far", "near"];

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let problem = ClipProblem::read(input)?;
    let order = window::sides_in(input, window::ORDER.name)?;
    let (events, kept) =
        observe(|events| clip(problem.ends, problem.window.min, problem.window.max, order, events));
    let mut state = CohenSutherlandState {
        problem: &problem,
        order,
        bit_order: window::sides_in(input, BITS.name)?,
        ends: problem.ends,
        codes: [None; 2],
        cuts: Vec::new(),
        table: Table::new(["point", "cut at", "position", "outcode", "OR", "AND"]),
    };
    state.introduce(steps);
    let mut outcodes = Vec::new();
    for event in events {
        match event {
            Event::Coded { end, code } => {
                outcodes.push(state.bits(code));
                state.show_outcode(steps, end, code);
                state.add_row(end);
            }
            Event::Cut { end, side, t, to } => {
                state.choose_side(steps, end, side);
                state.cut(steps, Cut { end, side, to }, t);
            }
            Event::Accepted => state.accept(steps),
            Event::Rejected(shared) => state.reject(steps, shared),
        }
    }
    let cuts: Json = state.cuts.iter().map(|cut| problem.coordinates_of(&cut.to).json()).collect();
    steps.solution(state.solution(kept));
    Ok(json!({ "outcodes": outcodes[..2], "segment": problem.json(kept), "cuts": cuts }))
}

/// The endpoint `end` moved to its intersection `to` with a side.
struct Cut {
    end: usize,
    side: usize,
    to: DVec3,
}

/// The segment as it has been clipped so far, rebuilt from the algorithm's events.
struct CohenSutherlandState<'a> {
    problem: &'a ClipProblem,
    order: [usize; 6],
    /// The side that each bit of an outcode is shown for, from the left.
    bit_order: [usize; 6],
    ends: [DVec3; 2],
    /// The outcode of each endpoint. It is `None` until it is known for the current position.
    codes: [Option<Outcode>; 2],
    cuts: Vec<Cut>,
    /// The solution's table, with a row for each outcode so far.
    table: Table,
}

impl CohenSutherlandState<'_> {
    fn introduce(&self, steps: &mut Steps) {
        let regions = match self.problem.window.dimensions {
            2 => "The lines of the window's sides divide the plane into 9 regions.",
            _ => "The planes of the box's sides divide space into 27 regions.",
        };
        let names = self.bit_names();
        let regions = &sentence!(
            "{regions} Each region has an outcode of {count} bits. From the left, they mean \
             {others} and {last}.",
            count = names.len(),
            others = listed(&names[..names.len() - 1]),
            last = names[names.len() - 1]
        );
        let degenerate =
            if self.ends[0] == self.ends[1] { "The two endpoints are the same point." } else { "" };
        for (value, name) in ["P0", "P1"].into_iter().zip(&self.problem.names) {
            steps.label(value, name);
        }
        steps.phase("Outcodes");
        let [from, to] = self.ends.each_ref().map(|end| self.problem.coordinates_of(end));
        steps
            .add(0, paragraph(&[regions, degenerate]))
            .keep("P0", from)
            .keep("P1", to)
            .figure(|| self.draw(Role::Plain, None, None));
    }

    fn show_outcode(&mut self, steps: &mut Steps, end: usize, code: Outcode) {
        self.codes[end] = Some(code);
        let name = &self.problem.names[end];
        let point = self.problem.coordinates_of(&self.ends[end]);
        let bits = self.bits(code);
        let is_on = |(axis, bound): (usize, f64)| self.ends[end][axis] == bound;
        let text = if code != Outcode::INSIDE {
            let tests = listed(sides_of(code).map(|side| self.comparison(end, side)));
            sentence!(
                "{name} {point} is outside the window: {tests}. So its outcode is {bits}.",
                point
            )
        } else if (0..6).map(|side| self.boundary(side)).any(is_on) {
            sentence!(
                "{name} {point} is on a side of the window. That counts as inside, so its outcode \
                 is {bits}.",
                point
            )
        } else {
            sentence!("{name} {point} is inside the window, so its outcode is {bits}.", point)
        };
        let near_misses = [0b110000, 0b001100, 0b100000, 0b000100, 0b001000, 0b010000]
            .map(|flipped| Outcode(code.0 ^ flipped));
        let possible = near_misses.into_iter().filter(|code| code.0 & code.0 >> 1 & 0b010101 == 0);
        let question = sentence!("What is the outcode of {name} {point}?", point);
        steps
            .add(if self.cuts.is_empty() { 0 } else { 7 }, text)
            .keep(format!("c{end}"), &bits)
            .ask(Guess::among(question, bits.clone(), possible.map(|code| self.bits(code))))
            .figure(|| self.draw(Role::Plain, Some(end), None));
    }

    /// The inequality that sets a side's bit, such as `y = 9 > 6 (above)`.
    fn comparison(&self, end: usize, side: usize) -> String {
        let (axis, bound) = self.boundary(side);
        let value = self.ends[end][axis];
        let sign = if value > bound { '>' } else { '<' };
        format!("{} = {} {sign} {} ({})", AXES[axis], show(value), show(bound), BIT_NAMES[side])
    }

    /// Adds the two steps before a cut: neither trivial test applies, and a side is chosen.
    fn choose_side(&self, steps: &mut Steps, end: usize, side: usize) {
        let [or, and] = self.or_and();
        steps.phase(format!("Cut {}", self.cuts.len() + 1));
        let text = sentence!(
            "OR = {or} is not zero, so this is no trivial accept. AND = {and} is zero, so it is no \
             trivial reject. The segment must be cut."
        );
        steps
            .add(3, text)
            .value("OR", or)
            .value("AND", and)
            .ask(decision_guess(2))
            .figure(|| self.draw(Role::Plain, None, None));

        let name = &self.problem.names[end];
        let line = self.equation(side);
        let order = self.side_order();
        let text = match sides_of(self.codes[end].unwrap_or_default()).count() {
            1 => sentence!(
                "{name} is outside the {side} side only. So the segment is cut at {line}.",
                side = SIDES[side]
            ),
            count => sentence!(
                "{name} is outside {count} sides. The order here is {order}, so the cut is at the \
                 {side} side, {line}. Books differ: the key `order` changes the cuts, but not the \
                 result.",
                side = SIDES[side]
            ),
        };
        let question = sentence!("The order is {order}. At which side is {name} cut?");
        steps
            .add(5, text)
            .value("side", SIDES[side])
            .ask(Guess::pick(question, &SIDES[..2 * self.problem.window.dimensions], side))
            .figure(|| self.draw(Role::Plain, Some(end), Some(side)));
    }

    fn cut(&mut self, steps: &mut Steps, cut: Cut, t: f64) {
        let Cut { end, side, to } = cut;
        let (axis, bound) = self.boundary(side);
        // Textbooks measure from P0, whichever end moves.
        let t = if end == 0 { t } else { 1.0 - t };
        let name = &self.problem.names[end];
        let line = self.equation(side);
        let point = self.problem.coordinates_of(&to);
        let direction = self.ends[1] - self.ends[0];
        let text = sentence!(
            "The segment meets {line} at t = ({bound} - {first}) / ({last} - {first}) = {t}. \
             {name} moves to this intersection: {start} + {t} × {direction} = {point}.",
            bound,
            first = operand(self.ends[0][axis]),
            last = self.ends[1][axis],
            t = fraction(t),
            start = self.problem.coordinates_of(&self.ends[0]),
            direction = self.problem.coordinates_of(&direction),
            point = exact(point),
        );
        self.ends[end] = to;
        self.codes[end] = None;
        self.cuts.push(cut);
        steps
            .add(6, text)
            .keep(format!("P{end}"), point)
            .keep(format!("c{end}"), "?")
            .value("t", t)
            .ask(Guess::typed(sentence!("At which point does the segment meet {line}?"), point))
            .figure(|| self.draw(Role::Plain, Some(end), Some(side)));
    }

    fn accept(&self, steps: &mut Steps) {
        let [or, _] = self.or_and();
        let text = sentence!(
            "OR = {or}, so this is a trivial accept. Both endpoints are inside the window, and so \
             is every point between them."
        );
        steps.phase("Result");
        steps
            .add(2, text)
            .value("OR", or)
            .ask(decision_guess(0))
            .figure(|| self.draw(Role::Accepted, None, None));
    }

    fn reject(&self, steps: &mut Steps, shared: Outcode) {
        let side = sides_of(shared).next().unwrap_or_default();
        let and = self.bits(shared);
        let text = sentence!(
            "AND = {and} is not zero, so this is a trivial reject. Both endpoints are outside the \
             {side} side, and so is every point between them.",
            side = SIDES[side]
        );
        steps.phase("Result");
        steps
            .add(3, text)
            .value("AND", and)
            .ask(decision_guess(1))
            .figure(|| self.draw(Role::Rejected, None, Some(side)));
    }

    /// Adds the table's row for an endpoint's new outcode. Each cut adds a prime to its name.
    fn add_row(&mut self, end: usize) {
        let primes = "'".repeat(self.cuts.iter().filter(|cut| cut.end == end).count());
        let [or, and] = if self.codes.contains(&None) { Default::default() } else { self.or_and() };
        let row = [
            format!("{}{primes}", self.problem.names[end]),
            self.cuts.last().map_or(String::new(), |cut| self.equation(cut.side)),
            exact(self.problem.coordinates_of(&self.ends[end])),
            self.bits(self.codes[end].unwrap_or_default()),
            or,
            and,
        ];
        self.table.row(row, Role::Plain);
    }

    fn solution(&self, kept: Option<[DVec3; 2]>) -> Solution {
        let bits = listed(self.bit_names());
        let kept =
            kept.as_ref().map(|ends| ends.each_ref().map(|end| self.problem.coordinates_of(end)));
        Solution::new(
            "Clip the segment to the window by the Cohen-Sutherland algorithm.",
            self.table.clone(),
        )
        .given(0)
        .note(sentence!("From the left, the bits of an outcode mean {bits}."))
        .note(sentence!(
            "{first} is cut first. The order of the sides is {order}.",
            first = self.problem.names[0],
            order = self.side_order()
        ))
        .answer(clipped_answer(kept))
    }

    fn side_order(&self) -> String {
        listed(self.order[..2 * self.problem.window.dimensions].iter().map(|&side| SIDES[side]))
    }

    /// The equation of a side, such as `y = 6`.
    fn equation(&self, side: usize) -> String {
        let (axis, bound) = self.boundary(side);
        format!("{} = {}", AXES[axis], show(bound))
    }

    fn bits(&self, code: Outcode) -> String {
        let bits = code.bits(self.problem.window.dimensions);
        self.bit_order[..bits.len()].iter().map(|&side| &bits[side..=side]).collect()
    }

    fn bit_names(&self) -> Vec<&'static str> {
        let sides = &self.bit_order[..2 * self.problem.window.dimensions];
        sides.iter().map(|&side| BIT_NAMES[side]).collect()
    }

    /// The bitwise OR and the bitwise AND of the two outcodes, as strings of bits.
    fn or_and(&self) -> [String; 2] {
        let [a, b] = self.codes.map(Option::unwrap_or_default);
        [a | b, a & b].map(|code| self.bits(code))
    }

    /// The axis that a side of the window limits, and the value of that limit.
    fn boundary(&self, side: usize) -> (usize, f64) {
        boundary(side, self.problem.window.min, self.problem.window.max)
    }
}

/// The indices of the sides whose bits are set in `code`.
fn sides_of(code: Outcode) -> impl Iterator<Item = usize> {
    (0..6).filter(move |&side| code.has(Outcode::SIDES[side]))
}

fn decision_guess(answer: usize) -> Guess {
    Guess::pick(
        "What follows from the two outcodes?",
        ["trivial accept", "trivial reject", "cut"],
        answer,
    )
}
