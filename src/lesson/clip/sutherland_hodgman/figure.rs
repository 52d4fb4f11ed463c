//! The figures of the Sutherland-Hodgman lesson: the polygon and the current boundary above the
//! input and output lists, and the clipped polygon at the end.

use glam::{DVec2, DVec4};

use super::{NamedVertex, SutherlandHodgmanState};
use crate::lesson::clip::volume::{VolumeSection, project, screen_plot};
use crate::lesson::common::polygon::draw_labelled;
use crate::lesson::prelude::*;

impl SutherlandHodgmanState {
    /// A drawing of the window or the view volume, and the function that maps a position into it.
    fn backdrop(&self, current: Option<usize>) -> (Plane, Box<dyn Fn(DVec4) -> DVec2>) {
        let current = current.map(|pass| &self.region.boundaries[pass]);
        if self.region.is_view_volume() {
            let section = VolumeSection::new(&self.original, current.map(|boundary| boundary.side));
            return (section.plane.clone(), Box::new(move |position| section.at(position)));
        }
        let corners = &self.region.corners;
        let in_view = self.original.iter().copied().map(project).chain(corners.iter().copied());
        let mut plane = Plane::around(in_view).with_axes("x", "y");
        plane.fill(corners, Role::Faint);
        draw_labelled(&mut plane, corners, &self.region.corner_names);
        if let Some(boundary) = current {
            let normal = boundary.plane.truncate().truncate();
            let on_it = -normal * boundary.plane.w / normal.length_squared();
            plane.line(on_it, on_it + normal.perp(), Role::Series(3)).dashed();
        }
        (plane, Box::new(project))
    }

    pub(super) fn draw(&self, boundary: Option<usize>, edge: Option<usize>) -> Figure {
        let (mut plane, at) = self.backdrop(boundary);
        let place = |vertex: &NamedVertex| at(vertex.point.position);
        plane.polygon(self.input.iter().map(place), Role::Series(2));
        plane.path(self.output.iter().map(place), Role::Accepted);
        if let Some([from, to]) = edge.map(|index| self.edge(index)) {
            plane.arrow(place(from), place(to), Role::Current);
        }
        let added =
            self.output.iter().filter(|added| self.input.iter().all(|old| old.name != added.name));
        self.input.iter().chain(added).for_each(|vertex| vertex.draw(&mut plane, place(vertex)));
        let is_current = |vertex: &NamedVertex| {
            edge.is_some_and(|index| self.edge(index).iter().any(|end| end.name == vertex.name))
        };
        let input = self.input.iter().map(|vertex| {
            (if is_current(vertex) { Role::Current } else { Role::Plain }, &*vertex.name)
        });
        let output = self.output.iter().map(|vertex| (Role::Accepted, &*vertex.name));
        let lists = [(Role::Faint, "input: ")]
            .into_iter()
            .chain(input)
            .chain([(Role::Faint, "\noutput:")])
            .chain(output);
        Figure::column([plane.into(), Figure::words(lists)])
    }

    pub(super) fn draw_result(&self) -> Figure {
        let corners: Vec<_> =
            self.input.iter().map(|vertex| project(vertex.point.position)).collect();
        let is_flat = !self.region.is_view_volume();
        let mut plane = if is_flat { self.backdrop(None).0 } else { screen_plot([]) };
        if is_flat {
            plane.polygon(self.original.iter().copied().map(project), Role::Faint).dashed();
        }
        plane.fill(&corners, Role::Accepted);
        plane.polygon(&corners, Role::Accepted);
        let mut table = Table::new(["vertex", "position"]);
        for (vertex, &at) in self.input.iter().zip(&corners) {
            vertex.draw(&mut plane, at);
            table.row([vertex.name.clone(), show(self.coordinates_of(&vertex.point))], Role::Plain);
        }
        Figure::column([plane.into(), Figure::from(table).optional()])
    }
}

impl NamedVertex {
    fn draw(&self, plane: &mut Plane, at: DVec2) {
        plane.point(at, Role::Plain).label(&self.name);
    }
}
