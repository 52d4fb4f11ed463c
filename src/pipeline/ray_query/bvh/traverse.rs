//! Visits the leaves that a ray passes through, nearest first.
//!
//! The slab test: a line is in a box from its latest entry between two opposite sides to its
//! earliest exit. Each lane tests one child of a node.

use glam::Vec3A;

use super::{Bvh, Link, Node};
use crate::observer::Observer;
use crate::pipeline::simd::{F32x8, Isa};

/// Exits are moved this much later, so that rounding cannot turn a hit into a miss.
const EXIT_PADDING: f32 = 1.0 + 8.0 * f32::EPSILON;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// A child of the node just entered was tested. `span` is the t at which the ray's line enters
    /// and leaves its box, if it does. It is `queued` if some of that lies within the ray.
    /// `slabs` has the same for the two sides across each axis.
    Tested { child: Link, slabs: [[f32; 2]; 3], span: Option<[f32; 2]>, queued: bool },
    /// The search goes into the root, or into a queued child.
    Entered(Link),
    /// A queued child is dropped, because a hit since then lies before its box.
    Skipped(Link),
}

/// The boxes that are waiting to be searched, each with the t at which the ray enters it. A thread
/// keeps one for all its rays.
#[derive(Debug, Default)]
pub struct Stack(Vec<(Link, f32)>);

impl Stack {
    pub fn clear(&mut self) {
        self.0.clear();
    }
}

/// The state of one ray's traversal of one BVH.
pub struct Traversal<'a, S: Isa> {
    bvh: &'a Bvh,
    origin: [F32x8<S>; 3],
    inverse_direction: [F32x8<S>; 3],
    /// For each axis, the index of the side at which the ray enters, and of the opposite one.
    sides: [[usize; 2]; 3],
    t_min: f32,
    root: Option<Link>,
    /// The entries of the stack below this belong to an enclosing traversal.
    stack_base: usize,
}

impl<'a, S: Isa> Traversal<'a, S> {
    #[inline(always)]
    pub fn new(bvh: &'a Bvh, origin: Vec3A, inverse: Vec3A, t_min: f32, stack: &Stack) -> Self {
        Self {
            bvh,
            origin: [origin.x.into(), origin.y.into(), origin.z.into()],
            inverse_direction: [inverse.x.into(), inverse.y.into(), inverse.z.into()],
            sides: [sides(0, inverse.x), sides(1, inverse.y), sides(2, inverse.z)],
            t_min,
            root: bvh.root,
            stack_base: stack.0.len(),
        }
    }

    /// The index of the next leaf whose box the ray enters before `t_max`.
    #[inline(always)]
    pub fn next_leaf<O: Observer<Event>>(
        &mut self,
        t_max: f32,
        stack: &mut Stack,
        observer: &mut O,
    ) -> Option<usize> {
        let mut next = self.root.take();
        loop {
            let link = match next {
                Some(link) => link,
                None => self.pop(t_max, stack, observer)?,
            };
            observer.see(|| Event::Entered(link));
            if link.is_leaf() {
                return Some(link.index());
            }
            next = self.open(&self.bvh.nodes[link.index()], t_max, stack, observer);
        }
    }

    #[inline(always)]
    fn pop(
        &self,
        t_max: f32,
        stack: &mut Stack,
        observer: &mut impl Observer<Event>,
    ) -> Option<Link> {
        while stack.0.len() > self.stack_base {
            let (link, entry) = stack.0.pop()?;
            if entry <= t_max {
                return Some(link);
            }
            observer.see(|| Event::Skipped(link));
        }
        None
    }

    /// Tests the children of a node. Returns the nearest that is hit, and stacks the others with
    /// the farthest lowest.
    #[inline(always)]
    fn open<O: Observer<Event>>(
        &self,
        node: &Node,
        t_max: f32,
        Stack(stack): &mut Stack,
        observer: &mut O,
    ) -> Option<Link> {
        let [entries, exits] = self.spans(node, self.t_min, t_max);
        let hit = (!entries.gt(exits * EXIT_PADDING)).bits();
        if O::WATCHING {
            let spans = self.spans(node, f32::MIN, f32::MAX).map(F32x8::to_array);
            for lane in (0..node.children.len()).filter(|&lane| !node.bounds(lane).is_empty()) {
                let queued = hit.has(lane);
                let span = Some(spans.map(|ends| ends[lane]));
                let span = span.filter(|[entry, exit]| queued || entry <= exit);
                let slabs = [0, 1, 2].map(|axis| self.slab(node, axis).map(|t| t.to_array()[lane]));
                observer.see(|| Event::Tested { child: node.children[lane], slabs, span, queued });
            }
        }
        let entries = entries.to_array();
        let mut lanes = hit.into_iter();
        let first = lanes.next()? % entries.len();
        let mut nearest = (node.children[first], entries[first]);
        let bottom = stack.len();
        for lane in lanes {
            let lane = lane % entries.len();
            let mut child = (node.children[lane], entries[lane]);
            if child.1 < nearest.1 {
                std::mem::swap(&mut child, &mut nearest);
            }
            let mut place = stack.len();
            stack.push(child);
            while place > bottom && stack[place - 1].1 < child.1 {
                stack.swap(place - 1, place);
                place -= 1;
            }
        }
        Some(nearest.0)
    }

    /// The t at which the ray enters each child's box, and at which it leaves.
    #[inline(always)]
    fn spans(&self, node: &Node, t_min: f32, t_max: f32) -> [F32x8<S>; 2] {
        let mut entry = F32x8::splat(t_min);
        let mut exit = F32x8::splat(t_max);
        for axis in 0..3 {
            let [near, far] = self.slab(node, axis);
            // A ray that lies in a side gives NaN, which `max` and `min` pass over in this order.
            entry = near.max(entry);
            exit = far.min(exit);
        }
        [entry, exit]
    }

    /// The t at which the ray's line crosses each child's two sides across an axis.
    #[inline(always)]
    fn slab(&self, node: &Node, axis: usize) -> [F32x8<S>; 2] {
        let [near, far] = self.sides[axis];
        let near = F32x8::load(&node.sides[near]) - self.origin[axis];
        let far = F32x8::load(&node.sides[far]) - self.origin[axis];
        [near * self.inverse_direction[axis], far * self.inverse_direction[axis]]
    }
}

#[inline(always)]
fn sides(axis: usize, direction: f32) -> [usize; 2] {
    let backwards = 3 * usize::from(direction < 0.0);
    [axis + backwards, axis + 3 - backwards]
}
