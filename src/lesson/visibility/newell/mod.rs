//! The lesson on the depth sort of Newell, Newell and Sancha. It steps through
//! `pipeline::visibility::newell`: the five tests of each pair of faces, and the reordering or
//! split that follows when all five fail.

mod figure;
mod wording;

use super::piece_names;
use super::viewed_faces::{self, CYCLE, PIERCING, ViewedFaces};
use crate::lesson::common::plan::{self, default_direction_note, faces_key};
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::pipeline::visibility::face::Face;
use crate::pipeline::visibility::newell::overlap::{ProjectedFace, Test};
use crate::pipeline::visibility::newell::{Event, far_to_near};
use crate::progress::Progress;
use crate::scene::Projection;

keys![FACES = faces_key("faces").count(1, 24), EYE = plan::EYE, TARGET = plan::TARGET,];

pub const LESSON: Lesson = Lesson {
    name: "newell",
    title: "Depth sort (Newell's algorithm)",
    stage: Stage::Visibility,
    opening: Opening {
        problem: "Sorting faces by depth gives an order that is nearly correct. Make it exact.",
        idea: "Before painting the farthest face P, show that it cannot hide any other face Q. If \
            their depth ranges overlap, try five tests, the cheapest first. One yes is enough. If \
            all five say no, move Q to the front of the list. If Q was moved before, split a face. \
            The method, by Newell, Newell and Sancha, has object precision.",
        cost: "Up to n² pairs for each view. The first two tests decide most of them.",
        fails: "The order is always correct, but a face may be split without need.",
        next: &["bsp-build"],
    },
    pseudocode: &[
        "sort faces by farthest depth",
        "P = the first face of the list",
        "for each Q overlapping P in depth",
        "  1 x extents disjoint?   next Q",
        "  2 y extents disjoint?   next Q",
        "  3 P behind Q's plane?   next Q",
        "  4 Q in front of P's?    next Q",
        "  5 projections disjoint? next Q",
        "  if Q is marked: split; restart",
        "  mark, move Q first; restart",
        "paint P, remove it from the list",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "reorder",
            about: "the wall with the farthest vertex must not be painted first",
            input: "faces=A:-3,0,4,10 B:-5,4,-2,4 C:2,1,5,3 eye=0,-4 target=0,0",
        },
        Example {
            name: "five-tests",
            about: "each of the five tests decides one pair",
            input: "faces=A:-3,0,-1,3,9,-1,-3,0,3 B:6,8,8,6 C:-1,7,6,1,7,6,0,7,8 D:1,3,2,5 \
                E:-1,2,1,2 F:-2.6,1,3.2,1,1,3.2,1,1,2 eye=0,-10",
        },
        Example {
            name: "piercing",
            about: "two walls intersect, so one is split",
            input: PIERCING,
        },
        Example { name: "cycle", about: "three faces that overlap in a cycle", input: CYCLE },
    ],
    random: viewed_faces::random,
    demo: Demo { name: "overlap", settings: &[("visibility", "newell")] },
    record,
};

/// The last column of the solution's table, after P, Q and the five tests.
const ACTION_COLUMN: usize = 7;

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let viewed = ViewedFaces::read(input)?;
    let (events, order) = observe(|events| {
        far_to_near(viewed.faces.clone(), Projection::Perspective, &Progress::default(), events)
    });
    order?;
    let mut state = NewellState::new(&viewed);
    steps.label("cleared", "P cannot hide Q");
    state.begin(steps, events.first(), default_direction_note(input));
    for event in events {
        match event {
            Event::Listed { list, marked } => state.take_head(steps, list, marked),
            Event::Tested { p, q, test, passed } => state.test(steps, [p, q], test, passed),
            Event::Moved { q } => state.move_ahead(steps, q),
            Event::Split { face, by, pieces } => state.split(steps, face, by, *pieces),
            Event::Painted(p) => state.paint(steps, p),
        }
    }
    let order: Vec<_> = state.painted.iter().map(|&face| &state.names[face]).collect();
    let cuts = state.faces.len() - viewed.faces.len();
    let text = sentence!(
        "The list is empty after {tests} and {splits}. No face was painted over a nearer one. The \
         order was {order}.",
        tests = plural(state.tests, "test"),
        splits = plural(cuts, "split"),
        order = listed(&order)
    );
    steps.phase("Result");
    steps.add(10, text).figure(|| state.draw(&[], None));
    let mut depths = Table::new(["face", "nearest", "farthest"]);
    for face in &viewed.faces {
        let ProjectedFace { low, high, .. } = projected(face.clone());
        depths.row([viewed.name(face), &show(low.z), &show(high.z)], Role::Plain);
    }
    steps.solution(
        Solution::new(
            "Order the faces by the depth-sort algorithm.",
            state.table.clone().or_none(),
        )
        .given(0)
        .table("Depth ranges", depths.or_none())
        .note(
            "The tests are: 1 the x extents are disjoint; 2 the y extents are disjoint; 3 P is \
                 behind Q's plane; 4 Q is in front of P's plane; 5 the projections are disjoint. \
                 The front of a plane is the side of the eye.",
        )
        .answer(viewed_faces::order_answer(&order)),
    );
    Ok(json!({ "order": order, "cuts": cuts }))
}

fn projected(face: Face) -> ProjectedFace {
    ProjectedFace::new(face, Projection::Perspective)
}

/// The list of faces to paint, rebuilt from the algorithm's events.
struct NewellState<'a> {
    viewed: &'a ViewedFaces,
    /// Every face, and every piece cut so far. The lists below hold indices into this one.
    faces: Vec<ProjectedFace>,
    names: Vec<String>,
    /// The faces not yet painted. The first is P.
    list: Vec<usize>,
    /// How many faces at the head of `list` are marked as having been moved.
    marked: usize,
    painted: Vec<usize>,
    tests: usize,
    /// The faces that overlap the current P in depth and have been tested against it.
    tried: Vec<usize>,
    /// The solution's table, with a row for each pair and for each face that is painted.
    table: Table,
}

impl<'a> NewellState<'a> {
    fn new(viewed: &'a ViewedFaces) -> Self {
        let faces = viewed.faces.iter().cloned().map(projected).collect();
        let names = viewed.faces.iter().map(|face| viewed.name(face).into()).collect();
        Self {
            viewed,
            faces,
            names,
            list: vec![],
            marked: 0,
            painted: vec![],
            tests: 0,
            tried: vec![],
            table: Table::new(["P", "Q", "1", "2", "3", "4", "5", "action"]),
        }
    }

    fn named(&self, faces: impl IntoIterator<Item = usize>) -> String {
        listed(faces.into_iter().map(|face| &self.names[face]))
    }

    fn begin(&mut self, steps: &mut Steps, first: Option<&Event>, remark: &str) {
        if let Some(Event::Listed { list, .. }) = first {
            self.list.clone_from(list);
        }
        let depths = self
            .list
            .iter()
            .map(|&face| format!("{} ({})", self.names[face], digits(self.faces[face].high.z, 2)));
        let sorted = sentence!(
            "Sort the faces by the depth of their farthest vertex, the largest first: {depths}.",
            depths = listed(depths)
        );
        let text = paragraph(&[&sorted, &self.viewed.describe_left_out(), remark]);
        steps.phase("Sort");
        steps.add(0, text).keep("tests", 0).figure(|| self.draw(&[], None));
    }

    fn take_head(&mut self, steps: &mut Steps, list: Vec<usize>, marked: usize) {
        self.list = list;
        self.marked = marked;
        self.tried = Vec::new();
        let p = self.list[0];
        let ProjectedFace { low, high, .. } = &self.faces[p];
        let name = &self.names[p];
        let overlapping: Vec<_> =
            self.list[1..].iter().copied().filter(|&q| self.faces[q].high.z > low.z).collect();
        let finding = match overlapping[..] {
            [] => sentence!(
                "No other face of the list overlaps that range, so {name} cannot hide any of \
                 them."
            ),
            _ => sentence!(
                "These faces have a vertex farther than {near}, so {name} might hide them: \
                 {faces}.",
                near = digits(low.z, 2),
                faces = self.named(overlapping)
            ),
        };
        let text = sentence!(
            "P is {name}, the first face of the list. Its depth range is {range}.",
            range = wording::extent(low.z, high.z)
        );
        steps.phase(format!("P = {name}"));
        steps
            .add(1, paragraph(&[&text, &finding]))
            .keep("P", name)
            .figure(|| self.draw(&[p], None));
    }

    fn test(&mut self, steps: &mut Steps, [p, q]: [usize; 2], test: Test, passed: bool) {
        if test != Test::Depths {
            self.tests += 1;
            self.set_cell(1 + test as usize, show(passed));
        } else if !passed {
            self.tried.push(q);
            self.add_row(p, Some(q));
        }
        if test != Test::Depths && passed {
            self.set_cell(ACTION_COLUMN, "next Q".into());
        }
        let [named_p, named_q] = [p, q].map(|face| (&self.faces[face], &*self.names[face]));
        let guess = wording::question(test, named_p.1, named_q.1)
            .map(|question| Guess::yes_no(question, passed));
        steps
            .add(2 + test as usize, wording::describe(test, passed, named_p, named_q))
            .keep("tests", self.tests)
            .value("Q", named_q.1)
            .value("cleared", passed)
            .ask(guess)
            .figure(|| self.draw(&[p, q], Some((test, passed))));
    }

    fn add_row(&mut self, p: usize, q: Option<usize>) {
        let mut row = [""; ACTION_COLUMN + 1];
        row[0] = &self.names[p];
        row[1] = q.map_or("", |q| &self.names[q]);
        self.table.row(row, Role::Plain);
    }

    /// Fills in a cell of the table's last row.
    fn set_cell(&mut self, column: usize, text: String) {
        if let Some(row) = self.table.rows.last_mut() {
            row[column].text = text;
        }
    }

    fn next_action_guess(&self, answer: usize) -> Option<Guess> {
        let p = &self.names[self.list[0]];
        let q = &self.names[*self.tried.last()?];
        let choices =
            [sentence!("paint {p}"), sentence!("move {q} before {p}"), "split a face".into()];
        Some(Guess::pick("What happens next?", choices, answer))
    }

    fn move_ahead(&mut self, steps: &mut Steps, q: usize) {
        let p = self.list[0];
        let guess = self.next_action_guess(1);
        self.list.retain(|&face| face != q);
        self.list.insert(0, q);
        self.marked += 1;
        self.set_cell(ACTION_COLUMN, sentence!("move {q} first", q = self.names[q]));
        let text = sentence!(
            "{p} may hide {q}, so move {q} to the front of the list and test it instead. Mark both \
             faces (*). If a marked face must move again, the faces form a cycle.",
            p = self.names[p],
            q = self.names[q]
        );
        steps
            .add(9, text)
            .value("Q", &self.names[q])
            .ask(guess)
            .figure(|| self.draw(&[p, q], None));
    }

    fn split(&mut self, steps: &mut Steps, face: usize, by: usize, [near, far]: [Face; 2]) {
        let guess = self.next_action_guess(2);
        let name = self.names[face].clone();
        let [behind, in_front] = piece_names(&name, &self.viewed.given);
        let other = self.faces.len();
        let splitter = self.names[by].clone();
        let text = sentence!(
            "{q} is already marked, so moving faces would never end. Split {name} by the plane of \
             {splitter}. The piece {behind} is behind that plane, and {in_front} is in front of \
             it.",
            q = self.named(self.tried.last().copied())
        );
        self.set_cell(ACTION_COLUMN, sentence!("split {name} by {splitter}"));
        self.faces[face] = projected(near);
        self.names[face] = in_front;
        self.marked = 0;
        self.faces.push(projected(far));
        self.names.push(behind);
        self.list.insert(self.list.iter().position(|&listed| listed == face).unwrap_or(0), other);
        steps.add(8, text).ask(guess).figure(|| self.draw(&[other, face, by], None));
    }

    fn paint(&mut self, steps: &mut Steps, p: usize) {
        let guess = self.next_action_guess(0);
        self.painted.push(self.list.remove(0));
        self.marked = self.marked.saturating_sub(1);
        if self.tried.is_empty() {
            self.add_row(p, None);
        }
        let name = self.names[p].clone();
        self.set_cell(ACTION_COLUMN, sentence!("paint {name}"));
        let text = match self.tried[..] {
            [] => sentence!(
                "Paint {name}, and remove it from the list. The five tests were not needed."
            ),
            _ => sentence!(
                "The tests showed that {name} cannot hide {faces}. Paint {name}, and remove it \
                 from the list.",
                faces = self.named(self.tried.clone())
            ),
        };
        steps.add(10, text).ask(guess).figure(|| self.draw(&[p], None));
    }
}
