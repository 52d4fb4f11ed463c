//! Draws the section with the shadow map over it, as a staircase of the texels' depths.

use glam::{Vec2, Vec3};

use super::LOOKUPS_PER_SEGMENT;
use super::section::{Lookup, Section};
use crate::lesson::prelude::*;

/// The texels and look-ups that have been explained so far.
#[derive(Default)]
pub struct ExplainedSoFar {
    pub texels: usize,
    pub current: Option<Lookup>,
    pub lookups: Vec<Lookup>,
    /// Look-ups all along every segment. It is filled for the last step only.
    pub all: Vec<Lookup>,
}

const STORED: Role = Role::Series(2);
/// The texels' regions alternate between two shades, so that they can be counted.
const BEAMS: [Vec3; 2] = [Vec3::new(0.16, 0.22, 0.34), Vec3::new(0.21, 0.28, 0.42)];
const CURRENT_BEAM: Vec3 = Vec3::new(0.48, 0.33, 0.14);

pub fn step(section: &Section, shown: &ExplainedSoFar) -> Figure {
    let is_first_pass = shown.current.is_none() && shown.all.is_empty();
    let current = if is_first_pass {
        shown.texels.checked_sub(1)
    } else {
        shown.current.and_then(|lookup| lookup.texel)
    };
    let legend = [(STORED, "stored depth"), (Role::Accepted, "lit"), (Role::Rejected, "in shadow")];
    let plane = Figure::from(plane(section, shown, current, is_first_pass))
        .legend(legend.into_iter().skip(usize::from(!shown.all.is_empty())));
    Figure::column([plane, map(section, shown.texels, current).into()])
}

fn plane(
    section: &Section,
    shown: &ExplainedSoFar,
    current: Option<usize>,
    is_first_pass: bool,
) -> Plane {
    let window = [0, section.texels].map(|edge| section.at(edge as f32, 0.0));
    let ends =
        section.segments.iter().flat_map(|segment| segment.ends.map(|end| end - Vec2::Y * 0.6));
    let mut plane = Plane::around(ends.chain([section.light]));
    // The region that each texel counts as lit. The rest is in shadow.
    for texel in 0..shown.texels {
        let left = texel as f32;
        let depth = section.window_depth(texel);
        let corners = [(left, 0.0), (left, depth), (left + 1.0, depth), (left + 1.0, 0.0)];
        let beam = corners.map(|(across, depth)| section.at(across, depth));
        if Some(texel) == current {
            plane.fill(beam, Role::Series(4)).shade(CURRENT_BEAM);
        } else {
            plane.fill(beam, Role::Faint).shade(BEAMS[texel % 2]);
        }
    }
    for (edge, start) in [0, section.texels].into_iter().zip(window) {
        plane.segment(start, section.at(edge as f32, 1.0), Role::Faint).dashed();
    }
    for segment in &section.segments {
        let [a, b] = segment.ends;
        let thickness = (plane.high - plane.low).max_element() as f32 / 20.0;
        let across = (b - a).perp().normalize_or_zero();
        let behind = across * thickness * across.dot(a - section.ray_origin(a)).signum();
        plane.fill([a, b, b + behind, a + behind], Role::Plain);
        plane.path(segment.ends, Role::Plain).label(&segment.name);
    }
    for texel in (0..shown.texels)
        .filter(|&texel| section.stored_depth(texel).is_some() && shown.all.is_empty())
    {
        let ends =
            [texel, texel + 1].map(|edge| section.at(edge as f32, section.window_depth(texel)));
        plane.path(ends, STORED);
    }
    if let Some(texel) = current.filter(|_| is_first_pass) {
        let [from, to] =
            [0.0, section.window_depth(texel)].map(|depth| section.at(texel as f32 + 0.5, depth));
        plane.arrow(from, to, Role::Current);
    }
    mark_lookups(&mut plane, section, shown);
    plane.point(section.light, Role::Series(4)).label("light");
    plane
}

fn mark_lookups(plane: &mut Plane, section: &Section, shown: &ExplainedSoFar) {
    let result =
        |lookup: &Lookup| if lookup.share >= 0.5 { Role::Accepted } else { Role::Rejected };
    for run in shown
        .all
        .chunks(LOOKUPS_PER_SEGMENT)
        .flat_map(|segment| segment.chunk_by(|a, b| result(a) == result(b)))
    {
        plane.path(run.iter().map(|lookup| lookup.point), result(&run[0]));
    }
    for lookup in shown.lookups.iter().filter(|_| shown.all.is_empty()) {
        plane.point(lookup.point, result(lookup));
    }
    if let Some(lookup) = shown.current {
        plane.path([section.ray_origin(lookup.biased), lookup.biased, lookup.point], Role::Current);
        let is_tested = shown.lookups.last().is_some_and(|last| last.point == lookup.point);
        plane
            .point(lookup.point, if is_tested { result(&lookup) } else { Role::Current })
            .label("P");
    }
}

/// A table of the texels' indices above their depths.
fn map(section: &Section, known: usize, current: Option<usize>) -> Table {
    let role = |texel, other| if Some(texel) == current { Role::Current } else { other };
    let depth = |texel: usize| match section.stored_depth(texel) {
        _ if texel >= known => "  ?".into(),
        Some(depth) => format!("{depth:>3.*}", usize::from(depth < 9.95)),
        None => "far".into(),
    };
    let mut table = Table::new([]);
    table.row(
        (0..section.texels).map(|texel| Cell::new(format!("{texel:>3}"), role(texel, Role::Faint))),
        Role::Plain,
    );
    table.row(
        (0..section.texels).map(|texel| Cell::new(depth(texel), role(texel, STORED))),
        Role::Plain,
    );
    table
}
