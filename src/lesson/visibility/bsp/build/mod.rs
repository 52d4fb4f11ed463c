//! The lesson on building a BSP tree. It steps through `pipeline::visibility::bsp::build`: choosing
//! a splitter, sorting the other segments to its two sides, and splitting those that cross it.

mod figure;

use glam::DVec3;

use super::{
    BspPieces, COLLINEAR, EIGHT_WALLS, EYE, FOUR_WALLS, FRONT, Region, SEGMENTS, SPLITTER, random,
};
use crate::lesson::common::plan::show_point;
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::lesson::step::Draft;
use crate::pipeline::visibility::bsp::Tree;
use crate::pipeline::visibility::bsp::build::Event;
use crate::pipeline::visibility::bsp::splitter::{CANDIDATES, Score};
use crate::pipeline::visibility::face::{Face, Side, distance};
use crate::scene::settings::BspSplitter;

pub const LESSON: Lesson = Lesson {
    name: "bsp-build",
    title: "Building a BSP tree",
    stage: Stage::Visibility,
    opening: Opening {
        problem: "Order the faces once, in a form that works for every position of the eye.",
        idea: "Binary space partitioning (BSP): choose a face as the splitter. Its plane divides \
            the other faces into a front list and a back list. A face that crosses the plane is \
            split in two. Repeat for each list. Seen from above, a face is a line segment. The \
            method has object precision.",
        cost: "O(n log n) at best, O(n²) or more at worst. Each split adds a face. The choice of \
            splitters decides the size of the tree.",
        fails: "If a face moves, the tree must be built again. A convex solid gives a chain.",
        next: &["bsp-traverse"],
    },
    pseudocode: &[
        "build(list):",
        "  score the candidate splitters",
        "  choose a splitter S: a new node",
        "  for each other segment",
        "    in front of S: front list",
        "    behind S: back list",
        "    on S's line: same node",
        "    spanning: split it in two",
        "  build(front), build(back)",
    ],
    keys: &[EYE.optional(), SEGMENTS, SPLITTER, FRONT, super::ROOT],
    examples: &[
        Example {
            name: "four-walls",
            about: "the first splitter splits A in two",
            input: FOUR_WALLS,
        },
        Example { name: "eight-walls", about: "a split below the root", input: EIGHT_WALLS },
        Example {
            name: "fewest-splits",
            about: "the four walls again, with no split",
            input: "splitter=fewest-splits",
        },
        Example { name: "other-root", about: "another root gives another tree", input: "root=C" },
        Example {
            name: "balanced",
            about: "a row of walls, which the first rule would make a chain",
            input: "segments=A:0,0,0,4 B:2,0,2,4 C:4,0,4,4 D:6,0,6,4 E:8,0,8,4 splitter=balanced \
                eye=5,-1",
        },
        Example {
            name: "collinear",
            about: "two walls share a node, and one only touches it",
            input: COLLINEAR,
        },
        Example {
            name: "convex",
            about: "every wall is behind every other: a chain under any rule",
            input: "segments=A:0,0,4,0 B:4,0,6,3 C:6,3,2,6 D:2,6,-2,3 E:-2,3,0,0 eye=7,0",
        },
    ],
    random,
    demo: Demo { name: "showcase", settings: &[("visibility", "bsp")] },
    record,
};

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let pieces = BspPieces::read(input)?;
    let (events, tree) = pieces.build(pieces.rule)?;
    let rules = [BspSplitter::First, BspSplitter::FewestSplits, BspSplitter::Balanced];
    let compared = rules
        .into_iter()
        .map(|rule| Ok((rule, pieces.build(rule)?.1)))
        .collect::<Result<Vec<_>>>()?;
    let table = Table::new(["list", "splitter", "front list", "back list"]);
    let mut state = BspBuildState { pieces, nodes: Vec::new(), scores: Vec::new(), table };
    steps.label("+ list", "front list");
    steps.label("− list", "back list");
    steps.label("cuts", "splits");
    steps.label("cut at", "split at");
    for event in events {
        match event {
            Event::Began { parent, faces } => state.begin(steps, parent, faces),
            Event::Scored(score) => state.score(steps, score),
            Event::Chose(face) => state.choose(steps, face),
            Event::Classified { face, side } => state.classify(steps, face, side),
            Event::Split { face, pieces } => state.split(steps, face, *pieces),
        }
    }
    state.conclude(steps, &tree, &compared);
    steps.solution(state.solution(&tree));
    let Tree { faces, splits, depth, .. } = tree;
    Ok(json!({ "pieces": faces.len(), "splits": splits, "depth": depth, "tree": state.json(0) }))
}

fn describe_size(tree: &Tree) -> String {
    sentence!(
        "The tree has {pieces} on {levels}, after {splits}.",
        pieces = plural(tree.faces.len(), "piece"),
        levels = plural(tree.depth, "level"),
        splits = plural(tree.splits, "split")
    )
}

/// A node of the tree, as far as it has been built.
struct PartialNode {
    region: Region,
    /// The faces that have not been classified against the splitter yet.
    list: Vec<u32>,
    /// The faces in the splitter's plane, starting with the splitter itself.
    on: Vec<u32>,
    /// The faces in front of the splitter, and those behind it.
    sides: [Vec<u32>; 2],
    children: [Option<usize>; 2],
}

/// The tree so far, rebuilt from the builder's events.
struct BspBuildState {
    pieces: BspPieces,
    /// The nodes in the order they were begun. The last is the one being built.
    nodes: Vec<PartialNode>,
    /// The scores of the current node's candidate splitters.
    scores: Vec<Score>,
    /// The solution's table, with a row for each node so far.
    table: Table,
}

impl BspBuildState {
    fn node(&mut self) -> &mut PartialNode {
        self.nodes.last_mut().expect("a list is begun before anything is done with it")
    }

    fn splitter(&self, node: usize) -> u32 {
        self.nodes[node].on[0]
    }

    fn begin(&mut self, steps: &mut Steps, parent: Option<(usize, Side)>, list: Vec<u32>) {
        let names = self.pieces.listed(&list);
        let count = list.len();
        let index = self.nodes.len();
        let (region, phase, text) = match parent {
            None => (
                self.pieces.whole_region(),
                "Root".into(),
                paragraph(&[
                    &sentence!("Start with all the segments: {names}."),
                    self.pieces.describe_front(),
                    "Books differ on this.",
                    &self.pieces.describe_left_out(),
                ]),
            ),
            Some((node, side)) => {
                self.nodes[node].children[usize::from(side == Side::Back)] = Some(index);
                let splitter = self.splitter(node);
                let name = self.pieces.name(splitter);
                let region = self.nodes[node].region.part(self.pieces.face(splitter).plane, side);
                if side == Side::Back {
                    let text = sentence!(
                        "Now build the subtree behind {name}, from its back list: {names}. The \
                         shaded region contains them."
                    );
                    (region, sentence!("Behind {name}"), text)
                } else {
                    let text = sentence!(
                        "Now build the subtree in front of {name}, from its front list: {names}. \
                         The shaded region contains them."
                    );
                    (region, sentence!("In front of {name}"), text)
                }
            }
        };
        self.nodes.push(PartialNode {
            region,
            list,
            on: Vec::new(),
            sides: Default::default(),
            children: [None; 2],
        });
        self.scores.clear();
        steps.phase(phase);
        steps.forget();
        if count > 1 || parent.is_none() {
            steps
                .add(if parent.is_some() { 8 } else { 0 }, text)
                .value("list", names)
                .figure(|| self.draw(None, None));
        }
    }

    fn score(&mut self, steps: &mut Steps, score: Score) {
        self.scores.push(score);
        let Score { face, front, back, splits } = score;
        let name = self.pieces.name(face);
        steps
            .add(
                1,
                sentence!(
                    "With {name} as the splitter, the counts would be: {front} in front, {back} \
                     behind and {splits} split."
                ),
            )
            .value("candidate", name)
            .value("front", front)
            .value("back", back)
            .value("cuts", splits)
            .figure(|| self.draw(Some(face), None));
    }

    fn choose(&mut self, steps: &mut Steps, face: u32) {
        let list = self.node().list.clone();
        self.node().list.retain(|&other| other != face);
        self.node().on.push(face);
        self.table.row([self.names(&list)], Role::Plain);
        self.update_row();
        let name = self.pieces.name(face);
        let reason = match (self.pieces.rule, self.scores.iter().find(|score| score.face == face)) {
            _ if list.len() == 1 => {
                sentence!("{name} is the only segment in its list, so it becomes a leaf.")
            }
            (_, None) => sentence!(
                "{name} is first in the list, so it is the splitter. The arrow points to its \
                 front. To get another tree, list the segments in another order, or name \
                 the `root`."
            ),
            (BspSplitter::FewestSplits, Some(score)) => sentence!(
                "{name} is the splitter, because it causes the fewest splits: {splits}. On a tie, \
                 the more balanced one wins, and then the earlier one.",
                splits = score.splits
            ),
            (_, Some(score)) => sentence!(
                "{name} is the splitter, because its longer list is the shortest: {size}. On a \
                 tie, the one with fewer splits wins, and then the earlier one.",
                size = score.front.max(score.back) + score.splits
            ),
        };
        let is_sampled = list.len() > CANDIDATES && !self.scores.is_empty();
        let sampled = if is_sampled { "In a long list, only some are scored." } else { "" };
        let others = list.iter().map(|&other| self.pieces.name(other));
        steps
            .add(2, paragraph(&[&reason, sampled]))
            .keep("S", name)
            .ask(Guess::among(
                sentence!(
                    "Which splitter does the rule `{rule}` choose?",
                    rule = self.pieces.rule.to_string()
                ),
                name,
                others,
            ))
            .figure(|| self.draw(Some(face), None));
    }

    fn classify(&mut self, steps: &mut Steps, face: u32, side: Side) {
        let node = self.node();
        match side {
            Side::Front => node.sides[0].push(face),
            Side::Back => node.sides[1].push(face),
            Side::On => node.on.push(face),
            Side::Crossing => {}
        }
        node.list.retain(|&other| other != face);
        let splitter = node.on[0];
        self.update_row();
        let name = self.pieces.name(face);
        let by = self.pieces.name(splitter);
        let distances: Vec<_> = self
            .pieces
            .ends(face)
            .iter()
            .map(|&end| distance(self.pieces.face(splitter).plane, end))
            .collect();
        let finding = match side {
            Side::Front => sentence!("None is negative, so {name} goes into the front list."),
            Side::Back => sentence!("None is positive, so {name} goes into the back list."),
            Side::On => sentence!("So {name} lies on that line, and is stored in the same node."),
            Side::Crossing => {
                sentence!("The signs differ, so {name} spans the line and must be split.")
            }
        };
        let choices = ["in front (+)", "behind (−)", "on the line", "spanning"];
        let measurement = sentence!(
            "The signed distances from the line of {by} to the endpoints of {name} are \
             {distances}.",
            distances = listed(&distances)
        );
        let text = paragraph(&[&measurement, &finding]);
        self.with_lists(steps.add(4 + side as usize, text))
            .value("distances", &distances[..])
            .ask(Guess::pick(sentence!("On which side of {by} is {name}?"), choices, side as usize))
            .figure(|| self.draw(Some(splitter), Some(face)));
    }

    fn split(&mut self, steps: &mut Steps, face: u32, halves: [Face; 2]) {
        let name = self.pieces.name(face).to_owned();
        let back = self.pieces.faces.len() as u32;
        self.pieces.split(face, halves);
        let node = self.node();
        node.sides[0].push(face);
        node.sides[1].push(back);
        let splitter = node.on[0];
        self.update_row();
        let off_line = |end: &DVec3| distance(self.pieces.face(splitter).plane, *end).abs();
        let cut = self
            .pieces
            .ends(face)
            .into_iter()
            .min_by(|a, b| off_line(a).total_cmp(&off_line(b)))
            .unwrap_or_default();
        let text = sentence!(
            "Split {name} at {point}, its intersection with the line. The piece {front} goes into \
             the front list, and {back} into the back list.",
            point = show_point(cut),
            front = self.pieces.name(face),
            back = self.pieces.name(back)
        );
        let question = sentence!("At which point is {name} split?");
        let is_wall = self.pieces.ends(face).len() == 2;
        self.with_lists(steps.add(7, text))
            .ask(is_wall.then(|| Guess::typed(question, cut.truncate())))
            .value("cut at", show_point(cut))
            .figure(|| self.draw_cut(splitter, cut));
    }

    /// Adds the current node's front and back lists to the values of `step`.
    fn with_lists<'s>(&self, step: Draft<'s>) -> Draft<'s> {
        let [front, back] = &self.nodes[self.nodes.len() - 1].sides;
        step.keep("+ list", self.pieces.listed(front)).keep("− list", self.pieces.listed(back))
    }

    fn conclude(&self, steps: &mut Steps, tree: &Tree, compared: &[(BspSplitter, Tree)]) {
        let summary = paragraph(&[
            "All lists are empty.",
            &describe_size(tree),
            "It does not depend on the eye, so it works for every view.",
        ]);
        let left_out =
            if self.nodes.is_empty() { self.pieces.describe_left_out() } else { String::new() };
        let text = paragraph(&[&summary, &left_out]);
        steps.phase("Result");
        steps.forget();
        steps
            .add(8, text)
            .keep("pieces", tree.faces.len())
            .keep("depth", tree.depth)
            .figure(|| self.draw_finished());
        let text = "The table compares the three rules for choosing a splitter. Every piece must \
            be drawn, so a tree with fewer pieces is faster.";
        steps.add(2, text).figure(|| self.draw_compared(compared));
    }

    fn names(&self, faces: &[u32]) -> String {
        in_full(faces.iter().map(|&face| self.pieces.name(face)))
    }

    /// Copies the current node's splitter and lists into the last row of the table.
    fn update_row(&mut self) {
        let PartialNode { on, sides, .. } = &self.nodes[self.nodes.len() - 1];
        let cells = [on, &sides[0], &sides[1]].map(|faces| Cell::from(self.names(faces)));
        if let Some(row) = self.table.rows.last_mut() {
            row.splice(1.., cells);
        }
    }

    fn solution(&self, tree: &Tree) -> Solution {
        self.pieces
            .solution("Build the BSP tree of the segments.", self.table.clone(), tree)
            .answer(describe_size(tree))
    }

    fn json(&self, node: usize) -> Json {
        let Some(PartialNode { on, children, .. }) = self.nodes.get(node) else {
            return Json::Null;
        };
        let [front, back] =
            children.map(|child| child.map_or(Json::Null, |child| self.json(child)));
        let on: Vec<_> = on.iter().map(|&face| self.pieces.name(face)).collect();
        json!({ "on": on, "front": front, "back": back })
    }
}
