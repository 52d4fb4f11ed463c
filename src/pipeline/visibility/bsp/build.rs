//! Builds the BSP tree: choose a splitter, partition the other faces by its plane, and do the same
//! on each side.

use glam::DVec4;

use super::splitter::{self, Score};
use super::{Branch, Node, Tree};
use crate::error::{Error, Result};
use crate::limits::BSP_PIECES;
use crate::observer::{FnObserver, Observer};
use crate::pipeline::visibility::face::{Face, Side, limit_thickness};
use crate::progress::Progress;
use crate::scene::settings::BspSplitter;
use crate::words::grouped;

pub(super) const TASK: &str = "building the BSP tree";

/// Faces are named by their indices in [`Tree::faces`].
#[derive(Clone, Debug)]
pub enum Event {
    /// These faces are to become the next node, on this side of its parent.
    Began {
        parent: Option<(usize, Side)>,
        faces: Vec<u32>,
    },
    Scored(Score),
    Chose(u32),
    Classified {
        face: u32,
        side: Side,
    },
    /// The front piece keeps the index `face`; the back one gets the next that is free.
    Split {
        face: u32,
        pieces: Box<[Face; 2]>,
    },
}

/// Faces that wait to become a branch.
pub(super) struct PendingNode {
    pub parent: Option<(usize, Side)>,
    pub depth: usize,
    /// The branch's number in a binary heap: the root is 0, and a back child precedes a front one.
    /// It saturates in a deep tree.
    place: usize,
    pub faces: Vec<u32>,
}

/// Builds down to `levels` nodes deep, and leaves what remains there in leaves.
pub fn build(
    faces: Vec<Face>,
    rule: BspSplitter,
    levels: usize,
    progress: &Progress,
    observer: &mut impl Observer<Event>,
) -> Result<Tree> {
    build_below(&[], faces, rule, levels, progress, observer)
}

/// As [`build`], but the top nodes have the given planes, level by level and back before front.
pub(super) fn build_below(
    planes: &[DVec4],
    mut faces: Vec<Face>,
    rule: BspSplitter,
    levels: usize,
    progress: &Progress,
    observer: &mut impl Observer<Event>,
) -> Result<Tree> {
    limit_thickness(&mut faces);
    let is_leaf = |node: &PendingNode| node.depth == levels;
    let report = &mut |placed, pieces| progress.report(TASK, placed, pieces);
    let (mut tree, _) = grow(planes, faces, rule, &is_leaf, report, observer)?;
    tree.sum_subtree_counts();
    Ok(tree)
}

/// Builds a tree whose nodes count only their own pieces. Returns it with the faces of its leaves.
/// `report` is told from time to time how many pieces are in nodes, and how many there are so far.
pub(super) fn grow(
    planes: &[DVec4],
    faces: Vec<Face>,
    rule: BspSplitter,
    is_leaf: &dyn Fn(&PendingNode) -> bool,
    report: &mut dyn FnMut(usize, usize) -> Result<()>,
    observer: &mut impl Observer<Event>,
) -> Result<(Tree, Vec<PendingNode>)> {
    let all = (0..faces.len() as u32).collect();
    let mut pending = vec![PendingNode { parent: None, depth: 0, place: 0, faces: all }];
    let mut leaves = Vec::new();
    let mut tree = Tree { faces, ..Tree::default() };
    while let Some(next) = pending.pop() {
        if tree.nodes.len().is_multiple_of(64) {
            report(tree.node_faces.len(), tree.faces.len())?;
        }
        let parent = next.parent;
        let branch = match next.faces.len() {
            0 => Branch::Empty,
            count if is_leaf(&next) => {
                leaves.push(next);
                Branch::Leaf(count)
            }
            _ => add_node(&mut tree, next, planes, rule, &mut pending, observer),
        };
        tree.attach(parent, branch);
        check_budget(tree.faces.len())?;
    }
    Ok((tree, leaves))
}

pub(super) fn check_budget(pieces: usize) -> Result<()> {
    if pieces <= BSP_PIECES {
        return Ok(());
    }
    let cause =
        format!("splitting passes the BSP budget, a limit of {} pieces", grouped(BSP_PIECES));
    Err(Error::limit(cause).with_cure("use another bsp-splitter, or visibility=z-buffer"))
}

/// Makes a node from `next`, and pushes its two sides on `pending`, the front on top.
fn add_node(
    tree: &mut Tree,
    next: PendingNode,
    planes: &[DVec4],
    rule: BspSplitter,
    pending: &mut Vec<PendingNode>,
    observer: &mut impl Observer<Event>,
) -> Branch {
    let PendingNode { parent, depth, place, mut faces } = next;
    observer.see(|| Event::Began { parent, faces: faces.clone() });
    let start = tree.node_faces.len();
    let (plane, triangle) = match planes.get(place) {
        Some(&plane) => (plane, Node::NO_TRIANGLE),
        None => {
            let scored = &mut FnObserver(|score| observer.see(|| Event::Scored(score)));
            let chosen = faces.remove(splitter::choose(&tree.faces, &faces, rule, scored));
            observer.see(|| Event::Chose(chosen));
            tree.node_faces.push(chosen);
            let face = &tree.faces[chosen as usize];
            (face.plane, face.triangle)
        }
    };
    let [front, back] = partition(tree, faces, plane, observer);
    tree.node_faces[start..].sort_unstable_by_key(|&face| tree.faces[face as usize].triangle);

    let node = tree.nodes.len();
    let on = start..tree.node_faces.len();
    tree.nodes.push(Node {
        plane,
        triangle,
        front: Branch::Empty,
        back: Branch::Empty,
        pieces: on.len(),
        on,
    });
    tree.depth = tree.depth.max(depth + 1);
    let below = |(side, faces)| PendingNode {
        parent: Some((node, side)),
        depth: depth + 1,
        place: place.saturating_mul(2).saturating_add(if side == Side::Back { 1 } else { 2 }),
        faces,
    };
    pending.extend([(Side::Back, back), (Side::Front, front)].map(below));
    Branch::Node(node)
}

/// Returns the faces in front of `plane` and those behind it, each in the order given. Faces in the
/// plane are added to the current node.
fn partition(
    tree: &mut Tree,
    faces: Vec<u32>,
    plane: DVec4,
    observer: &mut impl Observer<Event>,
) -> [Vec<u32>; 2] {
    let mut front = Vec::with_capacity(faces.len().min(64));
    // Most faces of a solid lie behind each other.
    let mut back = Vec::with_capacity(faces.len());
    for face in faces {
        let side = tree.faces[face as usize].side(plane);
        observer.see(|| Event::Classified { face, side });
        match side {
            Side::Back => back.push(face),
            Side::Front => front.push(face),
            Side::On => tree.node_faces.push(face),
            Side::Crossing => {
                let pieces = tree.faces[face as usize].split(plane);
                observer.see(|| Event::Split { face, pieces: Box::new(pieces.clone()) });
                let [front_piece, back_piece] = pieces;
                tree.faces[face as usize] = front_piece;
                front.push(face);
                back.push(tree.faces.len() as u32);
                tree.faces.push(back_piece);
                tree.splits += 1;
            }
        }
    }
    [front, back]
}
