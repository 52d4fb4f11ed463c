//! Builds a BVH from the top down. A node starts with all its items as one child, and the child of
//! the largest area is [split](super::split) until the node is full.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::split::{Event, Group, Item, surface_area};
use super::{Branching, Bvh, LANES, Link, NO_ITEM, Node};
use crate::error::Result;
use crate::observer::Observer;
use crate::progress::Progress;
use crate::scene::Bounds;

/// A group of more items than this reports progress, and its children are built in parallel.
const LARGE_GROUP: usize = 4096;

/// Below this depth groups are only halved, so that no input can make the recursion deep.
const DEEPEST_HEURISTIC: usize = 32;

impl Bvh {
    /// An item is an index into `boxes`. Those whose box is not finite are left out. The result is
    /// the same on any number of threads.
    pub fn build(
        boxes: impl ExactSizeIterator<Item = Bounds>,
        branching: Branching,
        progress: &Progress,
        observer: &mut impl Observer<Event>,
    ) -> Result<Self> {
        let mut items = Vec::with_capacity(boxes.len());
        let numbered = boxes.zip(0..).map(|(bounds, id)| Item { bounds, id });
        items.extend(numbered.filter(|item| (item.bounds.max - item.bounds.min).is_finite()));
        if items.is_empty() {
            return Ok(Self::default());
        }
        let builder = Builder { branching, progress, total: items.len(), done: 0.into() };
        let mut bvh = builder.tree(Group::new(&mut items), 0, observer)?;
        bvh.nodes.shrink_to_fit();
        bvh.leaves.shrink_to_fit();
        Ok(bvh)
    }

    /// Appends the nodes and leaves of a tree that is not empty, and returns the link to its root.
    fn append(&mut self, other: Self) -> Link {
        let firsts = [self.nodes.len() as u32, self.leaves.len() as u32];
        let moved = |link: Link| Link(link.0 + firsts[usize::from(link.is_leaf())]);
        let relinked = |node: Node| Node { children: node.children.map(moved), ..node };
        self.nodes.extend(other.nodes.into_iter().map(relinked));
        self.leaves.extend(other.leaves);
        moved(other.root.expect("a group has items"))
    }
}

struct Builder<'a> {
    branching: Branching,
    progress: &'a Progress,
    total: usize,
    /// How many items are in leaves.
    done: AtomicUsize,
}

impl Builder<'_> {
    fn tree(&self, group: Group, depth: usize, observer: &mut impl Observer<Event>) -> Result<Bvh> {
        let mut bvh = Bvh::default();
        bvh.root = Some(self.add(&mut bvh, group, depth, observer)?);
        Ok(bvh)
    }

    fn add<O: Observer<Event>>(
        &self,
        bvh: &mut Bvh,
        group: Group,
        depth: usize,
        observer: &mut O,
    ) -> Result<Link> {
        let count = group.items.len();
        if count <= self.branching.leaf_items {
            let mut leaf = [NO_ITEM; LANES];
            leaf.iter_mut().zip(group.items).for_each(|(place, item)| *place = item.id);
            leaf.sort_unstable();
            bvh.leaves.push(leaf);
            self.done.fetch_add(count, Ordering::Relaxed);
            return Ok(Link(Link::LEAF | (bvh.leaves.len() - 1) as u32));
        }
        let groups = self.divide(group, depth, observer)?;
        let boxes: Vec<_> = groups.iter().map(|group| group.bounds).collect();
        let index = bvh.nodes.len();
        bvh.nodes.push(Node::EMPTY);
        let children: Vec<Link> = if count > LARGE_GROUP && !O::WATCHING {
            let trees = groups.into_par_iter().map(|group| self.tree(group, depth + 1, &mut ()));
            let trees: Vec<Bvh> = trees.collect::<Result<_>>()?;
            trees.into_iter().map(|tree| bvh.append(tree)).collect()
        } else {
            let links = groups.into_iter().map(|group| self.add(bvh, group, depth + 1, observer));
            links.collect::<Result<_>>()?
        };
        for (lane, (child, bounds)) in children.into_iter().zip(boxes).enumerate() {
            bvh.nodes[index].set(lane, child, bounds);
        }
        Ok(Link(index as u32))
    }

    /// The groups that become the children of one node.
    fn divide<'a>(
        &self,
        group: Group<'a>,
        depth: usize,
        observer: &mut impl Observer<Event>,
    ) -> Result<Vec<Group<'a>>> {
        let Branching { children, leaf_items } = self.branching;
        let mut groups = Vec::with_capacity(children);
        groups.push(group);
        while groups.len() < children {
            let area = |index: &usize| surface_area(groups[*index].bounds);
            let too_full =
                (0..groups.len()).filter(|&index| groups[index].items.len() > leaf_items);
            let Some(largest) = too_full.max_by(|a, b| area(a).total_cmp(&area(b))) else { break };
            let group = groups.remove(largest);
            if group.items.len() > LARGE_GROUP {
                let done = self.done.load(Ordering::Relaxed);
                self.progress.report("building the bounding volumes", done, self.total)?;
            }
            let halves = if depth < DEEPEST_HEURISTIC {
                group.split(leaf_items, observer)
            } else {
                group.halve(observer)
            };
            groups.splice(largest..largest, halves);
        }
        Ok(groups)
    }
}
