//! The steps in which the BVH is built: each box is split where the surface area heuristic (SAH)
//! expects the fewest tests.

use super::RayCastState;
use super::hierarchy::BINARY;
use crate::lesson::common::geometry::AXES;
use crate::lesson::prelude::*;
use crate::pipeline::ray_query::bvh::split::{Candidate, surface_area};

impl RayCastState {
    pub(super) fn show_hierarchy(&self, steps: &mut Steps) {
        steps.phase("Build the hierarchy");
        let text = sentence!(
            "Box 1 is the axis-aligned bounding box of {faces}. A box of more than {most} faces is \
             split in two. Any other box is a leaf.",
            faces = plural(self.targets.given.len(), "face"),
            most = BINARY.leaf_items,
        );
        steps.add(0, text).value("box", 1).figure(|| self.draw_split(0, &[0]));
        for (node, whole) in self.targets.boxes.iter().enumerate() {
            let Some(halves) = whole.halves else { continue };
            let number = node + 1;
            let [first, second] = halves.map(|half| half + 1);
            let [first_faces, second_faces] = halves.map(|half| self.contents(half));
            let text = match whole.chosen {
                Some(chosen) => {
                    self.show_costs(steps, node, &chosen);
                    sentence!(
                        "Box {number} is split along {axis}. Box {first} gets {first_faces}, and \
                         box {second} gets {second_faces}.",
                        axis = AXES[chosen.axis]
                    )
                }
                None => sentence!(
                    "No plane separates the centres of the faces in box {number}, so their list is \
                     halved. Box {first} gets {first_faces}, and box {second} gets {second_faces}."
                ),
            };
            steps.add(2, text).value("box", number).figure(|| self.draw_split(node, &halves));
        }
    }

    fn show_costs(&self, steps: &mut Steps, node: usize, chosen: &Candidate) {
        let tried = &self.targets.boxes[node].tried;
        let areas = chosen.bounds.map(surface_area);
        let leaves = chosen.counts.map(|count| count.div_ceil(BINARY.leaf_items));
        let text = sentence!(
            "The chance that a ray hits a box is proportional to its area. So a split costs area × \
             leaves, summed over its sides. Box {number} has {splits}; the cheapest costs {a} × \
             {m} + {b} × {n} = {cost}.",
            number = node + 1,
            splits = plural(tried.len(), "split"),
            a = digits(areas[0], 1),
            m = leaves[0],
            b = digits(areas[1], 1),
            n = leaves[1],
            cost = digits(chosen.cost, 1),
        );
        steps.add(1, text).value("box", node + 1).value("cost", chosen.cost).figure(|| {
            let mut table = Table::new(["axis", "faces", "cost"]);
            for candidate in tried {
                let [lower, upper] = candidate.counts;
                let sides = format!("{lower} + {upper}");
                let role = if candidate == chosen { Role::Current } else { Role::Plain };
                table.row([AXES[candidate.axis], &sides, &digits(candidate.cost, 1)], role);
            }
            Figure::row([Figure::from(self.plan_of(&[node])).weight(3), table.titled("splits")])
        });
    }
}
