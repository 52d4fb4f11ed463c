//! The lesson on scanline polygon filling. It steps through `pipeline::raster::scanline`, and shows
//! the edge table and the active edge table as the scanline moves up the polygon.

mod figure;
mod solution;

use glam::{DVec2, DVec3, IVec2};

use super::grid::{self, ALL_ROWS, guess_span, in_pixels, length, show_span, x_of};
use crate::lesson::common::polygon::random_polygon;
use crate::lesson::common::wording::{edge_from, paragraph};
use crate::lesson::prelude::*;
use crate::pipeline::raster::scanline::{Edge, Event, depths};
use crate::pipeline::raster::{Scanline, Span};
use crate::pipeline::screen::SUBPIXELS;
use crate::words::grouped;

keys![
    POLYGON =
        Key::list("polygon", 2, "the vertices A, B, C and so on, in order").count(3, 200).movable(),
    NORMAL = Key::point(
        "normal",
        3,
        "for depths: the normal of the polygon's plane, which has depth 0 at A"
    )
    .optional(),
];

pub const LESSON: Lesson = Lesson {
    name: "scanline",
    title: "Scanline fill with edge tables",
    stage: Stage::Raster,
    opening: Opening {
        problem: "Fill any polygon, so that two polygons that share an edge never draw the same \
            pixel.",
        idea: "Move a scanline upward. The edge table (ET) lists the edges by ymin. An edge is in \
            the active edge table (AET) for ymin ≤ y < ymax. Sort the active edges by x, and fill \
            xleft ≤ x < xright between each pair. This fill rule is the bottom-left rule.",
        cost: "One addition for each active edge on each scanline, and a sort of a list that is \
            almost sorted.",
        fails: "For a tiny triangle, the tables cost more than the pixels. Scanlines depend on \
            each other, so they cannot be filled in parallel.",
        next: &["edge-function", "z-buffer"],
    },
    pseudocode: &[
        "build the edge table (ET)",
        "for each y, going up",
        "  remove edges with ymax = y",
        "  add edges with ymin = y",
        "  sort the AET by x",
        "  each pair: fill xl ≤ x < xr",
        "  each edge: x = x + 1/m",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "concave",
            about: "one span becomes two at the notch",
            input: "polygon=0,2 2,0 5,3 5,7 3,4 1,6 normal=1,0,-2",
        },
        Example {
            name: "square",
            about: "4 by 4 fills 16 pixels, without the top row and the right column",
            input: "polygon=1,1 5,1 5,5 1,5",
        },
        Example {
            name: "bow-tie",
            about: "two edges cross, and change places in the table",
            input: "polygon=0,0 5,0 0,7 5,7",
        },
        Example {
            name: "sliver",
            about: "some pairs have no pixel centre between them",
            input: "polygon=0,0 5,7 4,7",
        },
        Example {
            name: "collinear",
            about: "no area, and so no pixels",
            input: "polygon=0,0 3,2 6,4",
        },
    ],
    random,
    demo: Demo { name: "showcase", settings: &[("fill", "scanline")] },
    record,
};

/// The rows after this many events are filled without steps, so that a huge polygon stays quick to
/// step through.
const MAX_EVENTS_SHOWN: usize = 2_000;

/// The most spans that a polygon may have, which bounds the time and the size of the result.
const MOST_SPANS: i64 = 200_000;

/// How many of each span's depths are listed.
const DEPTHS_SHOWN: usize = 4;

fn random(rng: &mut Rng) -> String {
    let count = rng.usize(5..=7);
    format!(
        "polygon={}",
        random_polygon(rng, count, DVec2::new(6.0, 4.0), DVec2::new(6.0, 4.5), 0.4)
    )
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let mut state = ScanlineState {
        corners: grid::snapped(input),
        names: input.names(POLYGON.name),
        normal: input.has(NORMAL.name).then(|| input.vec3(NORMAL.name)),
        ..ScanlineState::default()
    };
    let edges = state.corners.iter().zip(state.corners.iter().cycle().skip(1));
    let heights: i64 = edges.map(|(from, to)| i64::from((to.y - from.y).abs() / SUBPIXELS)).sum();
    if heights / 2 > MOST_SPANS {
        return Err(input.refuse(
            POLYGON.name,
            format!("has more than the limit of {} spans", grouped(MOST_SPANS)),
        ));
    }
    if state.normal.is_none() {
        steps.label("depths", "");
    }
    let (events, ()) = observe(|events| {
        Scanline::default().fill(&state.corners, SUBPIXELS, ALL_ROWS, events, |_| ())
    });
    for (index, event) in events.into_iter().enumerate() {
        match event {
            Event::EdgeTable(edges) => state.show_edge_table(steps, edges),
            Event::Row { .. } if index >= MAX_EVENTS_SHOWN => state.is_cut_short = true,
            Event::Pair { span, .. } if state.is_cut_short => {
                state.filled.extend((length(span) > 0).then_some(span))
            }
            Event::Row { y, active } => state.row(steps, y, active),
            Event::Pair { left, span } => state.pair(steps, left, span),
        }
    }
    state.conclude(steps);
    steps.solution(state.solution());
    Ok(grid::spans_json(&state.filled))
}

/// The two tables and the spans filled so far, rebuilt from the algorithm's events.
#[derive(Default)]
struct ScanlineState {
    corners: Vec<IVec2>,
    names: Vec<String>,
    normal: Option<DVec3>,
    /// The whole edge table, as it was built.
    all_edges: Vec<Edge>,
    /// The rows of the solution's table, one for each pair so far.
    pairs: Vec<[String; 6]>,
    /// The edges that the scanline has not reached yet.
    edge_table: Vec<Edge>,
    active: Vec<Edge>,
    y: Option<i32>,
    filled: Vec<Span>,
    /// Whether [`MAX_EVENTS_SHOWN`] has been reached.
    is_cut_short: bool,
}

impl ScanlineState {
    fn name(&self, edge: &Edge) -> String {
        edge_from(&self.names, edge.index)
    }

    /// The names of those `edges` that are not among `others`.
    fn names_not_in(&self, edges: &[Edge], others: &[Edge]) -> Vec<String> {
        let mut is_other = vec![false; self.corners.len()];
        others.iter().for_each(|edge| is_other[edge.index] = true);
        edges.iter().filter(|edge| !is_other[edge.index]).map(|edge| self.name(edge)).collect()
    }

    fn show_edge_table(&mut self, steps: &mut Steps, edges: Vec<Edge>) {
        let count = self.corners.len();
        let horizontal: Vec<_> = (0..count)
            .filter(|&index| edges.iter().all(|edge| edge.index != index))
            .map(|index| edge_from(&self.names, index))
            .collect();
        let table = "The edge table lists the edges by ymin. Each has its x at ymin, and 1/m = \
            dx/dy, the change in x from one scanline to the next.";
        let left_out = if horizontal.is_empty() {
            String::new()
        } else {
            sentence!(
                "Edges that intersect no scanline are left out: {edges}.",
                edges = listed(horizontal)
            )
        };
        let text = paragraph(&[table, &left_out]);
        self.all_edges.clone_from(&edges);
        self.edge_table = edges;
        steps.phase("Edge table");
        steps.add(0, text).figure(|| self.draw(None));
    }

    fn row(&mut self, steps: &mut Steps, y: i32, active: Vec<Edge>) {
        let changes = self.changes(y, &active);
        let order = match active.len() {
            0 => "No edge is active, so the fill rule leaves this top row out.".into(),
            _ => sentence!(
                "Sorted by x: {edges}.",
                edges = listed(active.iter().map(|edge| self.name(edge)))
            ),
        };
        let sentences: Vec<_> = changes.iter().map(|(_, sentence)| &**sentence).collect();
        let text =
            paragraph(&[&sentence!("The scanline is y = {y}."), &paragraph(&sentences), &order]);
        let count = active.len();
        let line = changes.last().map_or(4, |&(line, _)| line);
        let guess = match active.iter().find(|edge| edge.y_min < y) {
            Some(edge) if !matches!(line, 2 | 3) => Guess::typed(
                sentence!("What is x on the edge {edge} at y = {y}?", edge = self.name(edge)),
                x_of(edge.x),
            ),
            _ => Guess::typed(sentence!("How many edges are active at y = {y}?"), count),
        };
        self.edge_table.retain(|edge| edge.y_min > y);
        self.active = active;
        self.y = Some(y);
        steps.phase(format!("Scanline {y}"));
        steps
            .add(line, text)
            .keep("y", y)
            .keep("active edges", count)
            .ask(guess)
            .figure(|| self.draw(None));
    }

    /// The changes that turn the current active edge table into `active`, each as a line of the
    /// pseudocode and a sentence.
    fn changes(&self, y: i32, active: &[Edge]) -> Vec<(usize, String)> {
        let ended = self.names_not_in(&self.active, active);
        let added = self.names_not_in(active, &self.active);
        let stays = |edge: &&Edge| edge.y_min < y && y < edge.y_max;
        let [before, after]: [Vec<_>; 2] = [&self.active[..], active]
            .map(|edges| edges.iter().filter(stays).map(|edge| edge.index).collect());
        let changes = [
            (!after.is_empty()).then(|| (6, "Each x changes by its 1/m.".into())),
            (before != after).then(|| (4, "Two edges have crossed.".into())),
            (!ended.is_empty())
                .then(|| (2, sentence!("Removed at their ymax: {edges}.", edges = listed(&ended)))),
            (!added.is_empty())
                .then(|| (3, sentence!("Added at their ymin: {edges}.", edges = listed(&added)))),
        ];
        changes.into_iter().flatten().collect()
    }

    fn pair(&mut self, steps: &mut Steps, left: usize, span: Span) {
        let pair = [self.active[left], self.active[left + 1]];
        let [first, second] = pair.map(|edge| self.name(&edge));
        let [from, to] = pair.map(|edge| fraction(x_of(edge.x)));
        let pixels = show_span(span);
        let range = sentence!("Between {first} and {second}, the inside is {from} ≤ x < {to}.");
        let outcome = match length(span) {
            0 => "No integer x is in that range, so nothing is filled.".into(),
            _ if x_of(pair[1].x).fract() == 0.0 => {
                sentence!(
                    "Fill x = {pixels}. The fill rule leaves out x = {to}, which is on the right \
                     edge."
                )
            }
            _ => sentence!("Fill x = {pixels}."),
        };
        let depths = self.depths(span);
        let depth = match depths[..] {
            [start, next, ..] => sentence!(
                "The depth starts at {start}, and each pixel adds -nx/nz = {step}.",
                start,
                step = next - start
            ),
            _ => String::new(),
        };
        let text = paragraph(&[&range, &outcome, &depth]);
        let [left_x, right_x] = pair.map(|edge| exact(x_of(edge.x)));
        self.pairs.push([show(span.y), first.clone(), left_x, second.clone(), right_x, pixels]);
        let more = if length(span) > depths.len() && !depths.is_empty() { ", ..." } else { "" };
        let question = sentence!("Which pixels are filled between {first} and {second}?");
        steps
            .add(5, text)
            .value("span", show_span(span))
            .value("depths", listed(depths.iter().map(|&depth| digits(depth, 2))) + more)
            .ask(guess_span(question, span, [(0, 1), (-1, 0), (1, 0)]))
            .figure(|| self.draw(Some((left, span))));
        self.filled.extend((length(span) > 0).then_some(span));
    }

    /// The depths of the first few pixels of `span`. There are none if the plane is seen edge on.
    fn depths(&self, span: Span) -> Vec<f64> {
        let Some(normal) = self.normal else { return Vec::new() };
        let offset = IVec2::new(span.first, span.y).as_dvec2() - in_pixels(self.corners[0]);
        let first = -normal.truncate().dot(offset) / normal.z;
        depths(first, normal)
            .take(length(span).min(DEPTHS_SHOWN))
            .take_while(|depth| depth.is_finite())
            .collect()
    }
}
