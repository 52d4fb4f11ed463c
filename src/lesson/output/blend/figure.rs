//! The figure of the blending lesson: the layers from the side and from the front, and the colour
//! after each.

use glam::{Vec2, Vec3};

use super::{LayerStack, Pane, PaneFragment};
use crate::lesson::common::rgb::Rgb;
use crate::lesson::prelude::*;
use crate::pipeline::FragmentResult;

impl LayerStack {
    /// `drawn` are the fragments so far. `next` is a pane that is about to be drawn.
    pub(super) fn figure(&self, drawn: &[PaneFragment], next: Option<usize>) -> Figure {
        let current = next.or(drawn.last().map(|last| last.pane));
        let pictures = Figure::row([
            self.side_view(drawn, current).titled("from the side").weight(2),
            self.front_view(drawn).titled("from the eye"),
        ]);
        Figure::column([pictures, Figure::from(self.table(drawn, current)).optional()])
    }

    fn side_view(&self, drawn: &[PaneFragment], current: Option<usize>) -> Plane {
        let farthest = self.panes.iter().fold(1e-6, |most, pane| pane.depth.max(most));
        let nearest = self.panes.iter().fold(farthest, |least, pane| pane.depth.min(least));
        let x = |depth: f32| 1.0 + 2.5 * (depth - nearest) / (farthest - nearest).max(1e-9);
        let mut plane = Plane::around([(0.0, -1.2), (4.0, 1.4)]);
        plane.arrow((0, 0), (4, 0), Role::Faint);
        plane.point((0, 0), Role::Plain).label("eye");
        for (index, pane) in self.panes.iter().enumerate() {
            let result = drawn.iter().find(|drawn| drawn.pane == index).map(|drawn| drawn.result);
            let role = match result {
                Some(FragmentResult::FailedDepth | FragmentResult::CutOut) => Role::Rejected,
                _ if current == Some(index) => Role::Current,
                Some(FragmentResult::Passed) => Role::Accepted,
                None => Role::Plain,
            };
            let x = x(pane.depth);
            let line = plane.segment((x, -1.0), (x, 1.0), role);
            if pane.layer.transmittance() != Vec3::ZERO {
                line.dashed();
            }
            plane.text((x, 1.3), &pane.name, role);
        }
        plane
    }

    /// Each pane is a disc. All of them overlap in the middle, which is the lesson's pixel.
    fn front_view(&self, drawn: &[PaneFragment]) -> Image {
        let stack = self.clone();
        let drawn = drawn.to_vec();
        let turn = std::f32::consts::TAU / stack.panes.len() as f32;
        let centre = move |pane: usize| Vec2::from_angle(turn * pane as f32).perp() * -0.17 + 0.5;
        Image::shaded(1.0, move |pixel, size| {
            let here =
                drawn.iter().filter(|drawn| centre(drawn.pane).distance(pixel / size) < 0.33);
            stack.space.to_display(stack.color(here.copied())).min(Vec3::ONE)
        })
    }

    /// The panes in the order of the input, each with the pixel's colour after it.
    fn table(&self, drawn: &[PaneFragment], current: Option<usize>) -> Table {
        let swatch = |color: Vec3| Cell::swatch(self.space.to_display(color));
        let mut table = Table::new(["", "", "α", "z", "", "C after it"]);
        for (index, pane) in self.panes.iter().enumerate() {
            let Pane { name, layer, depth } = pane;
            let mut cells =
                vec![name.into(), swatch(layer.color), layer.alpha.into(), Cell::from(depth)];
            if let Some(place) = drawn.iter().position(|drawn| drawn.pane == index) {
                let color = self.color(drawn[..=place].iter().copied());
                cells.extend([swatch(color), Rgb(color).into()]);
            }
            table.row(cells, if current == Some(index) { Role::Current } else { Role::Plain });
        }
        table
    }
}
