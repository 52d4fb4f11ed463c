//! What the polygon is clipped to: a rectangle, a convex polygon or the view volume.

use glam::{DVec2, DVec4, Vec2};

use super::{CLIPPER, WINDOW};
use crate::lesson::clip::convex::ConvexWindow;
use crate::lesson::clip::volume::PLANES;
use crate::lesson::clip::window::{self, SIDES, Window};
use crate::lesson::common::wording::{edge_from, line_equation};
use crate::lesson::prelude::*;
use crate::pipeline::clip::view_planes;

pub struct Region {
    /// The window's corners. The view volume has none.
    pub corners: Vec<DVec2>,
    /// The names that the figure gives the corners. Those of a rectangle have none.
    pub corner_names: Vec<String>,
    /// In the order of the passes.
    pub boundaries: Vec<Boundary>,
}

#[derive(Clone)]
pub struct Boundary {
    /// Its index before the boundaries were put in order.
    pub side: usize,
    pub name: String,
    pub equation: String,
    pub plane: DVec4,
}

impl Region {
    pub fn read(input: &Input, is_clip_space: bool) -> Result<Self> {
        if !is_clip_space && input.has(CLIPPER.name) {
            return Self::read_convex(input);
        }
        let (corners, sides): (_, Vec<_>) = if is_clip_space {
            let equations = PLANES.map(String::from);
            (Vec::new(), equations.into_iter().zip(view_planes(Vec2::ONE)).collect())
        } else if input.has(WINDOW.name) {
            let Window { min, max, .. } = Window::read(input)?;
            let sides = [
                (sentence!("y = {y}", y = max.y), DVec4::new(0.0, -1.0, 0.0, max.y)),
                (sentence!("y = {y}", y = min.y), DVec4::new(0.0, 1.0, 0.0, -min.y)),
                (sentence!("x = {x}", x = max.x), DVec4::new(-1.0, 0.0, 0.0, max.x)),
                (sentence!("x = {x}", x = min.x), DVec4::new(1.0, 0.0, 0.0, -min.x)),
            ];
            let corners = [min, min.with_x(max.x), max, max.with_x(min.x)];
            (corners.map(|corner| corner.truncate()).into(), sides.into())
        } else {
            return Err(input.missing(WINDOW.name));
        };
        let boundary = |side: usize| {
            let (equation, plane) = sides.get(side)?.clone();
            Some(Boundary { side, name: SIDES[side].into(), equation, plane })
        };
        let boundaries =
            window::sides_in(input, window::ORDER.name)?.into_iter().filter_map(boundary).collect();
        Ok(Self { corners, corner_names: Vec::new(), boundaries })
    }

    fn read_convex(input: &Input) -> Result<Self> {
        let window = ConvexWindow::read(input, CLIPPER.name, |index| format!("W{}", index + 1))?;
        if window.is_collinear() {
            return Err(input.refuse(CLIPPER.name, "has no inside: its vertices lie on one line"));
        }
        let boundary = |side: usize| {
            let normal = window.sides[side].normal;
            let point = window.sides[side].point;
            let equation = line_equation(point.truncate(), normal.truncate().perp());
            let plane = normal.extend(-normal.dot(point));
            Boundary { side, name: edge_from(&window.names, side), equation, plane }
        };
        let boundaries = (0..window.sides.len()).map(boundary);
        // A vertex that is given twice makes an edge of no length, which bounds nothing.
        let boundaries = boundaries.filter(|boundary| boundary.plane != DVec4::ZERO).collect();
        Ok(Self { corners: window.corners, corner_names: window.names, boundaries })
    }

    pub fn is_view_volume(&self) -> bool {
        self.corners.is_empty()
    }

    pub fn order(&self) -> String {
        listed(self.boundaries.iter().map(|boundary| &boundary.name))
    }
}
