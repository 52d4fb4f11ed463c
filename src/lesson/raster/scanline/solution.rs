//! The end of the scanline lesson: the filled polygon, and the tables to hand in.

use super::ScanlineState;
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::lesson::raster::grid::{self, step_of, x_of};

const FILL_RULE: &str = "Fill rule (bottom-left): ymin ≤ y < ymax, and xleft ≤ x < xright.";

impl ScanlineState {
    pub(super) fn conclude(&self, steps: &mut Steps) {
        let total = match grid::pixel_count(&self.filled) {
            0 => {
                "Both tables are empty. Nothing was filled, because the polygon contains no pixel \
                 centre."
                    .into()
            }
            count => sentence!(
                "Both tables are empty, and the polygon has {pixels}. The bottom-left rule left \
                 out the centres on top and right edges.",
                pixels = plural(count, "pixel")
            ),
        };
        let remark = if self.is_cut_short {
            sentence!("The rows above {y} got no steps.", y = self.y)
        } else if self.normal.is_some_and(|normal| normal.z == 0.0) {
            "With nz = 0 the plane is seen edge on, so it gives no depths.".into()
        } else {
            String::new()
        };
        grid::add_result_step(steps, paragraph(&[&total, &remark]), &self.filled, || self.grid());
        if let [a, b, c] = self.corners[..] {
            steps.add(5, grid::compare_fill_rules([a, b, c])).figure(|| self.grid());
        }
    }

    pub(super) fn solution(&self) -> Solution {
        let mut edges = Table::new(["edge", "ymin", "ymax", "x at ymin", "1/m"]);
        for edge in &self.all_edges {
            edges.row(
                [
                    self.name(edge),
                    show(edge.y_min),
                    show(edge.y_max),
                    exact(x_of(edge.x)),
                    exact(step_of(edge.x)),
                ],
                Role::Plain,
            );
        }
        let mut table = Table::new(["y", "left edge", "xleft", "right edge", "xright", "pixels"]);
        for pair in &self.pairs {
            table.row(pair, Role::Plain);
        }
        let solution =
            Solution::new("Fill the polygon by the scanline algorithm.", table.or_none())
                .table("Edge table", edges.or_none())
                .note(FILL_RULE)
                .answer(grid::spans_answer(&self.filled));
        if self.is_cut_short {
            solution.note(sentence!("The table stops at y = {y}.", y = self.y))
        } else {
            solution
        }
    }
}
