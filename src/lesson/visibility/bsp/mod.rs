//! The parts shared by the two lessons on binary space partitioning (BSP) trees: their input, the
//! names of the pieces that faces are cut into, and the regions of the plan.

pub mod build;
mod solution;
pub mod traverse;

use glam::{DVec3, DVec4};

use crate::lesson::common::plan::{self, InputFace, PlanView, faces_key};
use crate::lesson::prelude::*;
use crate::pipeline::visibility::bsp::Tree;
use crate::pipeline::visibility::bsp::build::{Event, build};
use crate::pipeline::visibility::face::{Face, Side, distance};
use crate::progress::Progress;
use crate::scene::settings::{BspSplitter, Value};

keys![
    EYE = plan::EYE,
    SEGMENTS = faces_key("segments").count(1, 100),
    SPLITTER = Key::choice(
        "splitter",
        &["first", "fewest-splits", "balanced"],
        "how each node's splitter is chosen from its list",
    ),
    FRONT = Key::choice(
        "front",
        &["right", "left"],
        "the side of a segment that is its front, seen from its first endpoint"
    ),
    ROOT = Key::text("root", "the names of segments to move to the start of the list, in order")
        .optional()
        .aliases(&["order", "splitters", "raiz"]),
];

const FOUR_WALLS: &str =
    "segments=B:0,-1,0,1 A:-2,3,3,3 C:1,2,4,1.5 D:2,0,4,-1 splitter=first eye=5,-3";
const EIGHT_WALLS: &str = "segments=A:-2,0,2,0 B:-1,-4,-1,-6 C:0,1,0,4 D:-4,-1,3,-2 E:1,-3,3,-3 \
    F:-4,2,-2,4 G:2,2,4,3 H:2,-5,4,-4 eye=7,-5";
const COLLINEAR: &str = "segments=A:-4,0,-2,0 B:1,0,4,0 C:0,0,0,3 D:-3,-1,2,-3 eye=6,2";

fn random(rng: &mut Rng) -> String {
    let count = rng.usize(4..=6);
    format!(
        "segments={} eye={}.5,{}",
        plan::random_walls(rng, count, 6),
        rng.i32(-7..=7),
        rng.i32(-7..=7)
    )
}

/// The input faces, with the cuts that building the tree has made so far.
struct BspPieces {
    plan: PlanView,
    given: Vec<InputFace>,
    eye: DVec3,
    has_eye: bool,
    is_front_left: bool,
    rule: BspSplitter,
    /// The pieces, indexed as in the builder's events.
    faces: Vec<Face>,
    names: Vec<String>,
}

impl BspPieces {
    fn read(input: &Input) -> Result<Self> {
        let mut given = InputFace::read(input, SEGMENTS.name)?;
        let first = input.text(ROOT.name).split([',', ';', ' ']).filter(|name| !name.is_empty());
        for name in first.rev() {
            let Some(index) = given.iter().position(|face| face.name == name) else {
                let names = listed(given.iter().map(|face| &face.name));
                return Err(input.refuse(ROOT.name, format!("needs names among {names}")));
            };
            given[..=index].rotate_right(1);
        }
        let has_eye = input.has(EYE.name);
        let eye = if has_eye { input.vec3(EYE.name) } else { given[0].points[0] };
        let is_front_left = input.text(FRONT.name) == "left";
        let face = |(id, given): (u32, &InputFace)| {
            let mut polygon = given.polygon();
            if is_front_left && given.is_wall() {
                polygon.reverse();
            }
            Face::new(id, &polygon)
        };
        let faces: Vec<_> = (0..).zip(&given).filter_map(face).collect();
        let names = faces.iter().map(|face| given[face.triangle as usize].name.clone()).collect();
        let plan = PlanView::of_ground(eye, given.iter().flat_map(|given| given.points.clone()));
        let rule = BspSplitter::parse(input.text(SPLITTER.name)).unwrap_or_default();
        Ok(Self { plan, given, eye, has_eye, is_front_left, rule, faces, names })
    }

    fn build(&self, rule: BspSplitter) -> Result<(Vec<Event>, Tree)> {
        let (events, tree) = observe(|events| {
            build(self.faces.clone(), rule, usize::MAX, &Progress::default(), events)
        });
        Ok((events, tree?))
    }

    /// A sentence that lists the segments of zero length, if there are any.
    fn describe_left_out(&self) -> String {
        let degenerate = self.given.iter().filter(|given| Face::new(0, &given.polygon()).is_none());
        let names: Vec<_> = degenerate.map(|given| &given.name).collect();
        if names.is_empty() {
            return String::new();
        }
        sentence!("These have no length, and are left out: {names}.", names = listed(names))
    }

    fn describe_front(&self) -> &'static str {
        if self.is_front_left {
            "The front (+) of a segment is on its left, seen from its first endpoint (front=left)."
        } else {
            "The front (+) of a segment is on its right, seen from its first endpoint \
             (front=right)."
        }
    }

    /// Replaces `face` with its front piece and appends its back piece. Of a face A, the piece that
    /// holds its first endpoint is named A1, and the other A2.
    fn split(&mut self, face: u32, [front, back]: [Face; 2]) {
        let first_end = self.given[front.triangle as usize].points[0];
        let distance_to_first_end =
            |piece: &Face| piece.points().map(|at| at.distance(first_end)).fold(f64::MAX, f64::min);
        let mut names = super::piece_names(self.name(face), &self.given);
        if distance_to_first_end(&front) > distance_to_first_end(&back) {
            names.reverse();
        }
        let [front_name, back_name] = names;
        self.faces[face as usize] = front;
        self.names[face as usize] = front_name;
        self.faces.push(back);
        self.names.push(back_name);
    }

    fn face(&self, face: u32) -> &Face {
        &self.faces[face as usize]
    }

    fn name(&self, face: u32) -> &str {
        &self.names[face as usize]
    }

    /// The names of `faces`, or only their count if the names are too long for a sentence.
    fn listed(&self, faces: &[u32]) -> String {
        let names: Vec<_> = faces.iter().take(20).map(|&face| self.name(face)).collect();
        match names.join(", ") {
            names if names.is_empty() => "none".into(),
            names if names.len() <= 56 => names,
            _ => plural(faces.len(), "piece"),
        }
    }

    /// The names of `faces`, without spaces, to label a node of the tree.
    fn node_label(&self, faces: &[u32]) -> String {
        faces.iter().map(|&face| self.name(face)).collect::<Vec<_>>().join(",")
    }

    /// A wall's two ends, in the direction it was typed, or the corners of a piece of a triangle.
    fn ends(&self, face: u32) -> Vec<DVec3> {
        let given = &self.given[self.face(face).triangle as usize];
        let face = self.face(face);
        if !given.is_wall() {
            return face.points().collect();
        }
        let along =
            |a: &DVec3, b: &DVec3| (a - b).dot(given.points[1] - given.points[0]).total_cmp(&0.0);
        [face.points().min_by(along), face.points().max_by(along)]
            .into_iter()
            .flatten()
            .map(|end| end.with_z(0.0))
            .collect()
    }

    /// The plan with every piece on it.
    fn draw(&self, role: impl Fn(u32) -> Role) -> Plane {
        let mut plane = self.plan.blank();
        for face in 0..self.faces.len() as u32 {
            self.plan.draw(&mut plane, self.face(face).points(), role(face)).label(self.name(face));
        }
        plane
    }

    /// Draws a short arrow that points to a face's front side.
    fn draw_normal(&self, plane: &mut Plane, face: u32) {
        let centre = self.face(face).centre;
        let normal = self.face(face).plane.truncate();
        plane
            .arrow(
                self.plan.at(centre),
                self.plan.at(centre + normal * self.plan.step()),
                Role::Current,
            )
            .label("+");
    }

    /// The root's region: the whole plan, at the height of the eye.
    fn whole_region(&self) -> Region {
        let low = self.plan.low;
        let high = self.plan.high;
        Region(Face::new(
            0,
            &[low, low.with_x(high.x), high, low.with_y(high.y)].map(|at| at.extend(self.eye.z)),
        ))
    }
}

/// The convex part of the plan that a branch of the tree covers, or `None` if it covers none.
#[derive(Clone)]
struct Region(Option<Face>);

impl Region {
    /// The part of this region on the `wanted` side of `plane`.
    fn part(&self, plane: DVec4, wanted: Side) -> Self {
        Self(self.0.as_ref().and_then(|face| match face.side(plane) {
            Side::Crossing => face.split(plane).into_iter().nth(usize::from(wanted == Side::Back)),
            side => (side == wanted).then(|| face.clone()),
        }))
    }

    fn corners(&self) -> impl Iterator<Item = DVec3> {
        self.0.iter().flat_map(Face::points)
    }

    fn tint(&self, plane: &mut Plane, role: Role) {
        plane.fill(self.corners().map(DVec3::truncate), role);
    }

    /// Draws a splitter's line, clipped to this region.
    fn draw_line(&self, plane: &mut Plane, splitter: DVec4, role: Role) {
        let half = self.part(splitter, Side::Front);
        let on_line = half.corners().filter(|&corner| distance(splitter, corner).abs() < 1e-6);
        // The line is moved to the start of the marks, so that the faces are drawn over it.
        plane.path(on_line.map(DVec3::truncate), role).dashed();
        plane.marks.rotate_right(1);
    }
}

fn plan_and_tree(plane: Plane, tree: Node) -> Figure {
    Figure::row([Figure::from(plane).weight(2), tree.titled("tree")])
}
