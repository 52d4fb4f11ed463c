//! The steps in which the ray searches the BVH: the slab test of a box, and the test of a face.

use super::hierarchy::RayTargets;
use super::{Hit, RayCastState};
use crate::lesson::common::geometry::AXES;
use crate::lesson::common::plan::show_point;
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::pipeline::ray_query::Event;
use crate::pipeline::ray_query::bvh::traverse;
use crate::pipeline::visibility::ray_hit::{self, TriangleEvent};

/// Where the ray's line meets a face's plane.
#[derive(Clone, Copy)]
pub struct PlaneHit {
    pub t: f64,
    inside: bool,
    /// The numerator and the denominator of t.
    quotient: [f64; 2],
}

/// The slab test of a box, and its outcome.
#[derive(Clone, Copy, Default)]
struct BoxTest {
    node: usize,
    slabs: [[f32; 2]; 3],
    span: Option<[f32; 2]>,
    entered: bool,
}

/// The box test whose outcome `event` decides, if any. The test of a box that is hit is kept in
/// `tests` until the search enters or skips that box.
fn box_test(targets: &RayTargets, tests: &mut [BoxTest], event: &Event) -> Option<BoxTest> {
    let (link, entered) = match *event {
        Event::Box(traverse::Event::Tested { child, slabs, span, queued }) => {
            let node = targets.index_of(child);
            tests[node] = BoxTest { node, slabs, span, entered: false };
            (!queued).then_some((child, false))?
        }
        Event::Box(traverse::Event::Entered(link)) => (link, true),
        Event::Box(traverse::Event::Skipped(link)) => (link, false),
        Event::Triangle { .. } => return None,
    };
    // The root is entered without a test.
    let node = targets.index_of(link);
    (node > 0).then_some(BoxTest { entered, ..tests[node] })
}

impl RayCastState {
    pub(super) fn search(&mut self, steps: &mut Steps, events: &[Event], remark: &str) {
        let waiting = &mut vec![BoxTest::default(); self.targets.boxes.len()];
        let tests: Vec<_> = events.iter().map(|it| box_test(&self.targets, waiting, it)).collect();
        let next_box = |from: usize| {
            let is_box = |later: &usize| matches!(events[*later], Event::Box(_));
            (from..events.len()).take_while(is_box).find_map(|at| tests[at]).map(|test| test.node)
        };
        self.upcoming = next_box(0);
        let text = sentence!(
            "The ray is eye + t d, with d = {direction}. A hit counts from t = {near} up to t max. \
             That starts at {far}, and each hit lowers it.",
            direction = show_point(self.direction),
            near = self.near,
            far = self.t_max,
        );
        steps.phase("Search");
        steps.label("reach", "t max");
        steps.label("in, out", "t in, t out");
        steps
            .add(3, paragraph(&[&text, remark]))
            .keep("reach", self.t_max)
            .keep("nearest", "none")
            .figure(|| self.draw(None, None));
        for (index, &event) in events.iter().enumerate() {
            self.upcoming = next_box(index + 1);
            if let Some(test) = tests[index] {
                self.test_box(steps, test);
            } else if let Event::Triangle { triangle, t, inside, nearest } = event {
                let crossing = t.and_then(|_| self.crossing(triangle, inside));
                self.test_face(steps, triangle, crossing, nearest);
            }
        }
    }

    /// The search works in `f32`. A distance that is shown is worked out again to more digits.
    fn crossing(&self, face: u32, inside: bool) -> Option<PlaneHit> {
        let corners = self.targets.given[face as usize].triangle();
        let (events, found) =
            observe(|events| ray_hit::triangle(self.origin, self.direction, corners, events));
        let mut quotient = [0.0; 2];
        for event in events {
            match event {
                TriangleEvent::Numerators(numerators) => quotient[0] = -numerators.x,
                TriangleEvent::Determinant { determinant, .. } => quotient[1] = -determinant,
                TriangleEvent::Edges(_) => {}
            }
        }
        found.map(|found| PlaneHit { t: found.t, inside, quotient })
    }

    /// The t between each pair of sides, such as `x: 1 to 4`. A ray that runs between two sides is
    /// never outside them, so they are left out.
    fn slabs(slabs: [[f32; 2]; 3]) -> String {
        let describe = |(axis, [near, far]): (&str, [f32; 2])| {
            if near.is_finite() && far.is_finite() {
                Some(format!("{axis}: {} to {}", digits(near, 2), digits(far, 2)))
            } else {
                (near == f32::INFINITY || far == f32::NEG_INFINITY)
                    .then(|| format!("{axis}: never"))
            }
        };
        listed(AXES.into_iter().zip(slabs).filter_map(describe))
    }

    fn test_box(&mut self, steps: &mut Steps, BoxTest { node, slabs, span, entered }: BoxTest) {
        self.boxes.push((node, entered));
        let number = node + 1;
        let contents = self.contents(node);
        let is_leaf = self.targets.boxes[node].halves.is_none();
        let slabs = Self::slabs(slabs);
        let range =
            span.map(|[entry, exit]| format!("{} to {}", digits(entry, 2), digits(exit, 2)));
        let test = sentence!(
            "The slab test finds the t at which the ray is between each pair of box \
             {number}'s sides ({slabs})."
        );
        let (line, outcome, finding) = match (span, &range) {
            (Some([_, exit]), Some(range)) if !entered && f64::from(exit) < self.near => (
                6,
                "skip",
                sentence!("All include {range}, before the ray starts. Skip {contents}."),
            ),
            (_, Some(range)) if !entered => {
                let t_max = digits(self.t_max, 2);
                (
                    6,
                    "skip",
                    sentence!("All include {range}, past t max = {t_max}. Skip {contents}."),
                )
            }
            (_, Some(range)) if is_leaf => {
                (8, "search", sentence!("All include {range}. It is a leaf, so test {contents}."))
            }
            (_, Some(range)) => {
                (7, "search", sentence!("All include {range}. Search its children."))
            }
            (_, None) => (6, "skip", sentence!("No t is in all of them: a miss. Skip {contents}.")),
        };
        let range = range.unwrap_or("missed".into());
        self.table.row([&format!("box {number}"), &range, outcome, &show(self.t_max)], Role::Plain);
        let question = sentence!("Is box {number}, which holds {contents}, searched?");
        steps
            .add(line, paragraph(&[&test, &finding]))
            .value("box", number)
            .value("in, out", span)
            .ask(Guess::yes_no(question, entered))
            .figure(|| self.draw(Some(node), None));
    }

    fn test_face(
        &mut self,
        steps: &mut Steps,
        face: u32,
        crossing: Option<PlaneHit>,
        nearest: bool,
    ) {
        let t_max = self.t_max;
        let t = crossing.map(|crossing| crossing.t);
        self.tested.push(face);
        if let Some(t) = t.filter(|_| nearest) {
            self.nearest = Some(Hit { triangle: face, t });
            self.t_max = t;
        }
        let name = self.name(face).to_owned();
        let (outcome, finding) = match crossing {
            None => ("miss", sentence!("{name} is parallel to the ray, or has no area: a miss.")),
            Some(it) if !it.inside => ("miss", "That point is outside the face: a miss.".into()),
            Some(_) if nearest => (
                "nearest",
                sentence!(
                    "That is on the face, and below t max = {t_max}: the nearest hit so far.",
                    t_max
                ),
            ),
            Some(it) if it.t < self.near => ("too near", "That is before the ray starts.".into()),
            Some(_) => ("too far", sentence!("That is no nearer than t max = {t_max}.", t_max)),
        };
        let working = crossing.map_or(String::new(), |PlaneHit { t, quotient, .. }| {
            sentence!(
                "The plane of {name} has a normal N and a vertex V. The ray meets it at \
                 t = N·(V - eye) / N·d = {numerator} / {denominator} = {t}.",
                numerator = quotient[0],
                denominator = operand(quotient[1]),
                t,
            )
        });
        self.table.row([&name, &show(t), outcome, &show(self.t_max)], Role::Plain);
        steps
            .add(if nearest { 10 } else { 9 }, paragraph(&[&working, &finding]))
            .keep("reach", self.t_max)
            .keep("nearest", self.nearest.map(|hit| self.name(hit.triangle)))
            .value("face", &name)
            .value("t", t)
            .ask(Guess::yes_no(sentence!("Does {name} become the nearest hit?"), nearest))
            .figure(|| self.draw(None, Some((face, crossing))));
    }
}
