//! P and Q from above and on the screen, with what the current test looks at.

use glam::DVec3;

use super::Run;
use crate::lesson::order::viewing::{look, side_by_side};
use crate::lesson::prelude::*;
use crate::pipeline::visibility::face::distance;
use crate::pipeline::visibility::newell::overlap::{Seen, Test};

impl Run<'_> {
    /// The faces in `pair` stand out: P, and Q if there is one.
    pub(super) fn draw(&self, pair: &[usize], test: Option<Test>) -> Figure {
        let role = |face: usize| match face {
            _ if pair.first() == Some(&face) => Role::Current,
            _ if pair.len() > 1 && !pair.contains(&face) => Role::Faint,
            _ => look(&self.faces[face].face),
        };
        let named = |&face: &usize| (&self.faces[face].face, &*self.names[face]);
        let all: Vec<_> = self.painted.iter().chain(&self.list).copied().collect();
        let mut above =
            self.viewing.above(all.iter().map(|face| (named(face).0, named(face).1, role(*face))));
        let mut screen = match test {
            Some(_) => self.viewing.screen_about(pair.iter().map(|face| named(face).0)),
            None => self.viewing.painted(self.painted.iter().map(named)),
        };
        for &face in
            self.list.iter().filter(|face| pair.contains(face) || (test.is_none() && self.painted.is_empty()))
        {
            screen.polygon(&self.faces[face].outline, role(face)).label(&self.names[face]);
        }
        if let (&[p, q], Some(test)) = (pair, test) {
            // P beneath Q, as it would be painted.
            screen.fill(&self.faces[p].outline, role(p));
            screen.fill(&self.faces[q].outline, role(q));
            self.show_test(test, [p, q].map(|face| &self.faces[face]), &mut above, &mut screen);
        }
        side_by_side(above, screen, self.lists(role))
    }

    fn lists(&self, role: impl Fn(usize) -> Role) -> Figure {
        let done = self.painted.iter().map(|&face| (Role::Accepted, self.names[face].clone()));
        let waiting = self.list.iter().enumerate().map(|(place, &face)| {
            (
                role(face),
                format!(
                    "{}{}",
                    self.names[face],
                    if place < self.marked && self.marked > 1 { "*" } else { "" }
                ),
            )
        });
        Figure::words(done.chain([(Role::Faint, "│".into())]).chain(waiting))
            .titled("painted │ still in the list (* marked)")
    }

    fn show_test(&self, test: Test, [p, q]: [&Seen; 2], above: &mut Plane, screen: &mut Plane) {
        match test {
            Test::ApartInX | Test::ApartInY => {
                let along = if test == Test::ApartInX { glam::DVec2::Y } else { glam::DVec2::X };
                for corner in [p.low, p.high, q.low, q.high].map(DVec3::truncate) {
                    screen.line(corner, corner + along, Role::Faint).dashed();
                }
            }
            Test::PBehindQ => self.show_plane(q, p, above),
            Test::QBeforeP => self.show_plane(p, q, above),
            Test::Depths | Test::Outlines => {}
        }
    }

    /// The plane of one face where it is upright, and the other's corners with their sides of it.
    fn show_plane(&self, owner: &Seen, other: &Seen, above: &mut Plane) {
        let at = |point| self.viewing.plan.at(self.viewing.in_world(point));
        let (centre, normal) = (owner.face.centre, owner.plane.truncate());
        let on_plan = at(centre + normal) - at(centre);
        if on_plan.length() > 0.999 {
            above.line(at(centre), at(centre) + on_plan.perp(), Role::Faint).dashed();
        }
        let mut corners: Vec<_> =
            other.face.points().map(|point| (at(point), distance(owner.plane, point))).collect();
        corners.sort_by(|a, b| a.1.total_cmp(&b.1));
        for &(place, distance) in corners.first().into_iter().chain(corners.last()) {
            above.point(place, Role::Plain).label(format!(
                "{}{}",
                if distance >= 0.05 { "+" } else { "" },
                digits(distance, 1)
            ));
        }
    }
}
