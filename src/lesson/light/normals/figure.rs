//! The mesh with its edges and normals as arrows, over the table of sums.

use glam::Vec3;

use super::{Focus, Work};
use crate::lesson::prelude::*;
use crate::scene::Bounds;

impl Work {
    pub(super) fn figure(&self, focus: Focus) -> Figure {
        let mut table = Table::new(["vertex", "sum", "normal"]);
        for (index, name) in self.names.iter().enumerate() {
            let current = match focus {
                Focus::Corners(face) => self.faces[face].contains(&(index as u32)),
                _ => focus == Focus::Vertex(index),
            };
            let normal = self.normals.get(index).map_or(String::new(), show);
            table.row(
                [name.clone(), show(self.sums[index]), normal],
                if current { Role::Current } else { Role::Plain },
            );
        }
        let legend = [(Role::Series(2), "face normal"), (Role::Accepted, "vertex normal")];
        Figure::column([Figure::from(self.sketch(focus)).legend(legend), Figure::from(table).optional()])
    }

    fn sketch(&self, focus: Focus) -> Plane {
        let view = Sketch::new(35.0, 20.0);
        let bounds = Bounds::around(self.points.iter().copied());
        let reach = (0.4 * bounds.size().max_element()).max(0.01);
        let margins = [(0.8, 0.7), (-0.8, -0.5)].map(|margin| margin.xy() * f64::from(reach));
        let mut plane = Plane::around(
            self.points.iter().flat_map(|&point| margins.map(|margin| view.at(point) + margin)),
        );
        let arrow = |plane: &mut Plane, from: Vec3, along: Vec3, role, label: &str| {
            if along != Vec3::ZERO {
                plane.arrow(view.at(from), view.at(from + along), role).label(label);
            }
        };
        for face in 0..self.faces.len() {
            plane.polygon(self.corners(face).map(|corner| view.at(corner)), Role::Plain);
        }
        for (face, cross) in self.crosses.iter().enumerate() {
            let centre = self.corners(face).iter().sum::<Vec3>() / 3.0;
            let (role, label) =
                if focus == Focus::Cross(face) { (Role::Current, "n") } else { (Role::Series(2), "") };
            arrow(&mut plane, centre, cross.normalize_or_zero() * reach, role, label);
        }
        if let Focus::Edges(face) | Focus::Cross(face) = focus {
            let [a, b, c] = self.corners(face);
            arrow(&mut plane, a, (b - a) * 0.75, Role::Series(0), "e1");
            arrow(&mut plane, a, (c - a) * 0.75, Role::Series(3), "e2");
        }
        if let Focus::Corners(face) = focus {
            let along = self.crosses[face].normalize_or_zero() * reach;
            self.corners(face)
                .into_iter()
                .for_each(|corner| arrow(&mut plane, corner, along, Role::Current, "+n"));
        }
        for (index, (&point, name)) in self.points.iter().zip(&self.names).enumerate() {
            let role = if focus == Focus::Vertex(index) { Role::Current } else { Role::Accepted };
            arrow(
                &mut plane,
                point,
                self.normals.get(index).map_or(Vec3::ZERO, |normal| normal * reach),
                role,
                "",
            );
            plane.point(view.at(point), Role::Plain).label(name);
        }
        for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
            let origin = plane.low + f64::from(reach) * 0.3;
            plane.arrow(origin, origin + view.at(Vec3::AXES[axis] * reach * 0.45), Role::Faint).label(name);
        }
        plane
    }
}
