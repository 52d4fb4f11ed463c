//! The parts that the solutions of both BSP lessons have: the tree and the coordinates of pieces.

use glam::DVec3;

use super::BspPieces;
use crate::lesson::prelude::*;
use crate::pipeline::visibility::bsp::{Branch, Tree};
use crate::scene::settings::BspSplitter;

impl BspPieces {
    /// Starts a solution with the tree, the pieces and the conventions.
    pub(super) fn solution(&self, task: &str, working: Table, tree: &Tree) -> Solution {
        let root = self.subtree(tree, tree.root, ["front", "back"], &|_| Role::Plain);
        let mut pieces = Table::new(["piece", "coordinates"]);
        for face in 0..self.faces.len() as u32 {
            let given = &self.given[self.face(face).triangle as usize];
            let point =
                |end: DVec3| if given.is_wall() { exact(end.truncate()) } else { exact(end) };
            if self.name(face) != given.name {
                let ends: Vec<_> = self.ends(face).into_iter().map(point).collect();
                pieces.row([self.name(face), &ends.join(" to ")], Role::Plain);
            }
        }
        pieces.rows.sort_by(|a, b| a[0].text.cmp(&b[0].text));
        let solution = Solution::new(task, working.or_none())
            .given(0)
            .note(self.describe_front())
            .note(sentence!(
                "Each node's splitter is {choice} (splitter={rule}).",
                choice = match self.rule {
                    BspSplitter::First => "the first of its list",
                    BspSplitter::FewestSplits => "the one that splits the fewest others",
                    BspSplitter::Balanced => "the one that leaves its two sides most even",
                },
                rule = self.rule.to_string()
            ))
            .tree("BSP tree", root.unwrap_or_else(|| Node::new("empty", Role::Faint)));
        if pieces.rows.is_empty() { solution } else { solution.table("Split segments", pieces) }
    }

    /// A branch of `tree` as a figure. `labels` name the front branch and the back branch.
    pub(super) fn subtree(
        &self,
        tree: &Tree,
        branch: Branch,
        labels: [&str; 2],
        role: &dyn Fn(u32) -> Role,
    ) -> Option<Node> {
        let Branch::Node(index) = branch else { return None };
        let faces = tree.faces_on(index);
        let node = &tree.nodes[index];
        let drawn = Node::new(self.node_label(faces), role(faces[0]));
        Some(match [node.front, node.back].map(|side| self.subtree(tree, side, labels, role)) {
            [None, None] => drawn,
            [front, back] => drawn.child(labels[0], front).child(labels[1], back),
        })
    }
}
