//! The figures of the ray casting lesson: a plan of the faces, the boxes and the ray, beside the
//! BVH as a tree.

use super::RayCastState;
use super::search::PlaneHit;
use crate::lesson::prelude::*;

impl RayCastState {
    /// Marks some boxes, beside the tree as far as `node` has been split.
    pub(super) fn draw_split(&self, node: usize, marked: &[usize]) -> Figure {
        let role = |other| if marked.contains(&other) { Role::Current } else { Role::Plain };
        let unsplit = if marked == [node] { node } else { node + 1 };
        let tree = self.tree(0, unsplit, &role).titled("hierarchy");
        Figure::row([Figure::from(self.plan_of(marked)).weight(3), tree])
    }

    /// Some boxes, with the faces of each in a colour of its own.
    pub(super) fn plan_of(&self, boxes: &[usize]) -> Plane {
        let box_of = |face| boxes.iter().position(|&node| self.faces_in(node).contains(&face));
        let mut plane = self.plan.blank();
        for &node in boxes {
            self.draw_box(&mut plane, node, Role::Current);
        }
        self.draw_faces(&mut plane, |face| {
            box_of(face).map_or(Role::Faint, |index| Role::Series(1 + index))
        });
        plane
    }

    pub(super) fn draw(
        &self,
        node: Option<usize>,
        face: Option<(u32, Option<PlaneHit>)>,
    ) -> Figure {
        let skipped = self.boxes.iter().filter(|(_, entered)| !entered);
        let skipped_faces: Vec<_> =
            skipped.flat_map(|&(node, _)| self.faces_in(node)).copied().collect();
        let mut plane = self.plan.blank();
        if let Some(next) = self.upcoming.filter(|&next| node != Some(next)) {
            self.draw_box(&mut plane, next, Role::Faint);
        }
        if let Some(node) = node {
            self.draw_box(&mut plane, node, Role::Current);
        }
        self.draw_faces(&mut plane, |other| match other {
            _ if face.is_some_and(|(face, _)| face == other) => Role::Current,
            _ if self.nearest.is_some_and(|hit| hit.triangle == other) => Role::Accepted,
            _ if self.tested.contains(&other) => Role::Rejected,
            _ if skipped_faces.contains(&other) => Role::Faint,
            _ => Role::Plain,
        });
        self.draw_ray(&mut plane, face.and_then(|(_, intersection)| intersection));
        let role = |other| match self.boxes.iter().find(|(tested, _)| *tested == other) {
            _ if node == Some(other) => Role::Current,
            Some((_, true)) => Role::Accepted,
            Some((_, false)) => Role::Rejected,
            None => Role::Plain,
        };
        Figure::row([
            Figure::from(plane).weight(3),
            self.tree(0, usize::MAX, &role).titled("hierarchy").optional(),
        ])
        .legend([
            (Role::Accepted, "hit"),
            (Role::Rejected, "no hit"),
            (Role::Faint, "skipped"),
        ])
    }

    fn draw_box(&self, plane: &mut Plane, node: usize, role: Role) {
        let bounds = self.targets.boxes[node].bounds;
        let [low, high] = [bounds.min, bounds.max].map(|corner| self.plan.at(corner.as_dvec3()));
        plane.rectangle(low, high, role).dashed();
        plane.text(low.max(high), format!("box {}", node + 1), role);
    }

    fn draw_faces(&self, plane: &mut Plane, role: impl Fn(u32) -> Role) {
        for (face, given) in (0..).zip(&self.targets.given) {
            self.plan.draw(plane, given.points.clone(), role(face)).label(&given.name);
        }
    }

    fn draw_ray(&self, plane: &mut Plane, intersection: Option<PlaneHit>) {
        let at = |t: f64| self.plan.at(self.at(t));
        let across = at(0.0).distance(self.plan.low) + self.plan.low.distance(self.plan.high);
        plane.segment(at(self.near), at(self.t_max.min(across).max(self.near)), Role::Series(3));
        self.plan.draw_eye(plane);
        if let Some(hit) = self.nearest {
            plane.point(at(hit.t), Role::Accepted);
        }
        if let Some(PlaneHit { t, .. }) = intersection {
            plane.point(at(t), Role::Current).label(format!("t={}", digits(t, 1)));
        }
    }

    /// The subtree under `node`. The nodes from `unsplit` on are shown as leaves, not yet split.
    fn tree(&self, node: usize, unsplit: usize, role: &impl Fn(usize) -> Role) -> Node {
        match self.targets.boxes[node].halves.filter(|_| node < unsplit) {
            Some(halves) => {
                halves.into_iter().fold(Node::new(show(node + 1), role(node)), |drawn, half| {
                    drawn.child("", self.tree(half, unsplit, role))
                })
            }
            None => Node::new(
                format!("{}:{}", node + 1, self.contents(node).replace(", ", ",")),
                role(node),
            ),
        }
    }
}
