//! The binary space partitioning (BSP) tree (Fuchs, Kedem and Naylor, 1980). One tree gives a
//! far-to-near order of the faces for any position of the eye.
//!
//! ```text
//!   C ╲  ┊  ╱ B              A          A node's plane separates the faces below it, so nothing
//!        A                 ╱   ╲        on the far side can hide anything on the eye's side.
//!        ┊    ● eye       B     C       From here: C, A, B.
//! ```
//!
//! A tree can be as deep as it has faces, so nothing here recurses.

pub mod build;
mod input;
pub mod overview;
mod parallel_build;
pub mod splitter;
pub mod traverse;

use std::ops::Range;

use glam::DVec4;

pub use input::BspInput;

use super::face::{Face, Side};

#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub root: Branch,
    /// Each node comes before its children.
    pub nodes: Vec<Node>,
    /// The faces after splitting, in no order.
    pub faces: Vec<Face>,
    /// Indices into `faces`, node by node.
    node_faces: Vec<u32>,
    /// How many times a face was cut in two.
    pub splits: usize,
    /// The number of nodes on the longest path from the root.
    pub depth: usize,
    /// True when only the top levels were built, so that the tree ends in [`Branch::Leaf`]s and
    /// cannot be drawn.
    pub top_only: bool,
}

/// What lies on one side of a plane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Branch {
    #[default]
    Empty,
    /// An index into the nodes.
    Node(usize),
    /// This many pieces, which have not been ordered.
    Leaf(usize),
}

impl Branch {
    pub fn node(self) -> Option<usize> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub plane: DVec4,
    /// The id of the triangle that gave the plane, or [`Node::NO_TRIANGLE`].
    pub triangle: u32,
    pub front: Branch,
    pub back: Branch,
    /// The number of pieces in the plane and on both sides.
    pub pieces: usize,
    /// The range of `Tree::node_faces` that lies in the plane.
    on: Range<usize>,
}

impl Tree {
    /// The indices of the faces that lie in a node's plane.
    pub fn faces_on(&self, node: usize) -> &[u32] {
        &self.node_faces[self.nodes[node].on.clone()]
    }

    /// The number of pieces in a branch.
    pub fn pieces(&self, branch: Branch) -> usize {
        match branch {
            Branch::Empty => 0,
            Branch::Node(node) => self.nodes[node].pieces,
            Branch::Leaf(pieces) => pieces,
        }
    }

    /// The number of pieces in a node's plane.
    pub fn pieces_on(&self, node: usize) -> usize {
        let node = &self.nodes[node];
        node.pieces - self.pieces(node.front) - self.pieces(node.back)
    }

    /// Puts `branch` on one side of a node, or at the root.
    fn attach(&mut self, parent: Option<(usize, Side)>, branch: Branch) {
        *parent.map_or(&mut self.root, |(node, side)| self.nodes[node].branch_mut(side)) = branch;
    }

    /// Adds what lies below each node to its count, which so far holds the pieces in its plane.
    fn sum_subtree_counts(&mut self) {
        for node in (0..self.nodes.len()).rev() {
            self.nodes[node].pieces +=
                self.pieces(self.nodes[node].front) + self.pieces(self.nodes[node].back);
        }
    }
}

impl Node {
    /// Stands for the triangle of a plane that was given, and is not a face's.
    pub const NO_TRIANGLE: u32 = u32::MAX;

    pub fn branch(&self, side: Side) -> Branch {
        if side == Side::Back { self.back } else { self.front }
    }

    /// The side of the plane that the eye is on, which is never [`Side::Crossing`]. `eye` is a
    /// point (w = 1) or a direction (w = 0).
    pub fn side_of(&self, eye: DVec4) -> Side {
        match self.plane.dot(eye) {
            distance if distance.abs() < 1e-12 => Side::On,
            distance if distance > 0.0 => Side::Front,
            _ => Side::Back,
        }
    }

    /// The branch away from the eye, and the one on the eye's side. For an eye on the plane neither
    /// can hide the other, so either order is right.
    pub fn far_and_near(&self, eye: DVec4) -> [Branch; 2] {
        if self.side_of(eye) == Side::Back {
            [self.front, self.back]
        } else {
            [self.back, self.front]
        }
    }

    fn branch_mut(&mut self, side: Side) -> &mut Branch {
        if side == Side::Front { &mut self.front } else { &mut self.back }
    }
}
