//! The figure of the scanline lesson: the polygon on the pixel grid, beside the two edge tables.

use super::ScanlineState;
use crate::lesson::prelude::*;
use crate::lesson::raster::grid::{self, step_of, x_of};
use crate::pipeline::raster::Span;

impl ScanlineState {
    pub(super) fn grid(&self) -> Plane {
        grid::draw(&self.corners, &self.names, &self.filled)
    }

    /// `pair` is the position of the current pair's left edge, and its span.
    pub(super) fn draw(&self, pair: Option<(usize, Span)>) -> Figure {
        let mut plane = self.grid();
        let mut active = Table::new(["edge", "ymax", "x", "1/m"]);
        for (place, edge) in self.active.iter().enumerate() {
            let role = if pair.is_none_or(|(left, _)| place / 2 == left / 2) {
                Role::Current
            } else {
                Role::Plain
            };
            active.row(
                [
                    self.name(edge),
                    show(edge.y_max),
                    fraction(x_of(edge.x)),
                    fraction(step_of(edge.x)),
                ],
                role,
            );
            plane.point((x_of(edge.x), self.y.unwrap_or_default()), role);
        }
        if let Some(y) = self.y {
            plane.line((0, y), (1, y), Role::Series(3)).dashed();
        }
        if let Some((_, span)) = pair {
            grid::draw_span(&mut plane, span, Role::Current);
        }
        let mut edge_table = Table::new(["edge", "ymin", "ymax", "x", "1/m"]);
        for edge in &self.edge_table {
            let numbers =
                [edge.y_min.into(), edge.y_max.into(), x_of(edge.x), step_of(edge.x)].map(fraction);
            edge_table.row([self.name(edge)].into_iter().chain(numbers), Role::Plain);
        }
        Figure::row([
            plane.into(),
            Figure::column([
                active.or_none().titled("active edge table"),
                edge_table.or_none().titled("edge table"),
            ]),
        ])
    }
}
