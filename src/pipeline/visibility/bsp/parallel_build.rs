//! Builds the BSP tree on all cores. The top is built first, and then the subtrees below it side by
//! side. The result is the tree of [`build`](super::build::build), with other indices.

use std::mem::take;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::build::{PendingNode, TASK, check_budget, grow};
use super::{Branch, Node, Tree};
use crate::error::Result;
use crate::parallel;
use crate::pipeline::visibility::face::{Face, limit_thickness};
use crate::progress::Progress;
use crate::scene::settings::BspSplitter;

/// The faces are shared among at least this many subtrees.
const MIN_SUBTREES: usize = 3;
/// Fewer faces than this are not worth a thread.
const MIN_FACES: usize = 256;

pub fn build(mut faces: Vec<Face>, rule: BspSplitter, progress: &Progress) -> Result<Tree> {
    limit_thickness(&mut faces);
    let most = (faces.len() / MIN_SUBTREES).max(MIN_FACES);
    let is_leaf = |node: &PendingNode| node.faces.len() <= most;
    let report = &mut |placed, pieces| progress.report(TASK, placed, pieces);
    let (mut tree, mut leaves) = grow(&[], faces, rule, &is_leaf, report, &mut ())?;
    // The largest go first, so that the threads finish at about the same time.
    leaves.sort_by_key(|leaf| std::cmp::Reverse(leaf.faces.len()));

    let pieces = AtomicUsize::new(tree.faces.len());
    // Progress counts the faces that there are now, and all threads add to one count.
    let total = tree.faces.len();
    let done = AtomicUsize::new(tree.node_faces.len());
    let mut take_faces = |indices: &[u32]| -> Vec<Face> {
        indices.iter().map(|&index| take(&mut tree.faces[index as usize])).collect()
    };
    let tasks: Vec<_> = leaves.iter().map(|leaf| take_faces(&leaf.faces)).collect();
    tree.faces = take_faces(&tree.node_faces);
    tree.node_faces = (0..tree.faces.len() as u32).collect();
    let subtrees = parallel::map(tasks, |faces| {
        check_budget(pieces.load(Ordering::Relaxed))?;
        let count = faces.len() as u64;
        let mut reported = 0;
        let report = &mut |placed: usize, pieces: usize| {
            let more = ((count * placed as u64 / pieces as u64) as usize).saturating_sub(reported);
            reported += more;
            progress.report(TASK, done.fetch_add(more, Ordering::Relaxed) + more, total)
        };
        let (subtree, _) = grow(&[], faces, rule, &|_| false, report, &mut ())?;
        check_budget(pieces.fetch_add(subtree.splits, Ordering::Relaxed) + subtree.splits)?;
        Ok(subtree)
    });

    let subtrees = subtrees.into_iter().collect::<Result<Vec<_>>>()?;
    tree.faces.reserve(pieces.into_inner() - tree.faces.len());
    for (leaf, subtree) in leaves.iter().zip(subtrees) {
        replace_leaf(&mut tree, leaf, subtree);
    }
    tree.sum_subtree_counts();
    Ok(tree)
}

fn replace_leaf(tree: &mut Tree, leaf: &PendingNode, subtree: Tree) {
    let first_node = tree.nodes.len();
    let first_face = tree.faces.len() as u32;
    let first_on = tree.node_faces.len();
    let moved =
        |branch: Branch| branch.node().map_or(branch, |node| Branch::Node(first_node + node));
    tree.attach(leaf.parent, moved(subtree.root));
    tree.nodes.extend(subtree.nodes.into_iter().map(|node| Node {
        front: moved(node.front),
        back: moved(node.back),
        on: first_on + node.on.start..first_on + node.on.end,
        ..node
    }));
    tree.node_faces.extend(subtree.node_faces.iter().map(|face| first_face + face));
    tree.faces.extend(subtree.faces);
    tree.splits += subtree.splits;
    tree.depth = tree.depth.max(leaf.depth + subtree.depth);
}

#[cfg(test)]
mod tests {
    use super::super::{build, traverse};
    use super::*;
    use crate::pipeline::testing::random_point;

    fn scattered_faces() -> Vec<Face> {
        let random = &mut fastrand::Rng::with_seed(1);
        let face = |id| {
            let centre = random_point(random, 3.0);
            Face::new(id, &[(); 3].map(|()| (centre + random_point(random, 0.3)).as_dvec3()))
        };
        (0..3 * MIN_FACES as u32).filter_map(face).collect()
    }

    #[test]
    fn progress_stays_within_the_step_of_a_longer_task() {
        let progress = Progress::default().for_step("drawing frames", 9, 10);
        super::build(scattered_faces(), BspSplitter::FewestSplits, &progress).unwrap();
        let report = progress.latest().unwrap();
        assert_eq!(report.task, "drawing frames");
        assert!(report.fraction > 0.9);
    }

    #[test]
    fn gives_the_order_and_the_counts_of_the_tree_that_one_thread_builds() {
        let faces = scattered_faces();
        let summary = |tree: Tree| {
            let order = traverse::drawing_order(&tree, glam::DVec4::ONE, &mut ());
            let faces: Vec<_> =
                order.iter().map(|&face| tree.faces[face as usize].clone()).collect();
            (faces, tree.faces.len(), tree.pieces(tree.root), tree.splits, tree.depth)
        };
        let rule = BspSplitter::FewestSplits;
        let progress = &Progress::default();
        let serial = build::build(faces.clone(), rule, usize::MAX, progress, &mut ()).unwrap();
        assert!(serial.splits > 100);
        assert!(summary(super::build(faces, rule, progress).unwrap()) == summary(serial));
    }
}
