//! The last steps of the `transform` lesson: the normal of the edge BC, transformed wrongly by M
//! and correctly by its inverse transpose.

use glam::DVec3;

use super::TransformRun;
use crate::lesson::common::wording::{edge_from, paragraph};
use crate::lesson::prelude::*;
use crate::pipeline::model::transform::normal_matrix;

pub fn record(run: &TransformRun, steps: &mut Steps) {
    let [a, b, c, ..] = run.vertices.points[..] else { return };
    let edge_name = edge_from(&run.vertices.names, 1);
    let normal = (c - b).cross((b - a).cross(c - a)).normalize_or_zero();
    let [naive, edge] = [normal, c - b].map(|direction| run.whole.transform_vector3(direction));
    steps.phase("Transform a normal");
    steps.forget();
    match [naive, normal_matrix(run.whole) * normal, edge].map(DVec3::try_normalize) {
        [Some(naive), Some(correct), Some(along)] => {
            let angle = naive.dot(along).clamp(-1.0, 1.0).acos().to_degrees();
            TransformedNormal { run, naive, correct, angle }.explain(normal, &edge_name, steps);
        }
        _ => steps
            .add(
                8,
                sentence!("The shape has no area before or after M, so {edge_name} has no normal."),
            )
            .figure(|| run.draw(run.whole, run.whole, None)),
    }
}

struct TransformedNormal<'a> {
    run: &'a TransformRun,
    naive: DVec3,
    correct: DVec3,
    /// The angle between `naive` and the transformed edge, in degrees.
    angle: f64,
}

impl TransformedNormal<'_> {
    fn is_perpendicular(&self) -> bool {
        (self.angle - 90.0).abs() < 0.05
    }

    fn explain(&self, normal: DVec3, edge: &str, steps: &mut Steps) {
        let text = if self.is_perpendicular() {
            sentence!(
                "The normal n = {normal} is perpendicular to {edge}. Here M n is perpendicular to \
                 the new {edge} too, but a non-uniform scaling can change that.",
                normal
            )
        } else {
            sentence!(
                "The normal n = {normal} is perpendicular to {edge}. But M n is at {angle}° to the \
                 new {edge}, because M stretches some directions more than others.",
                normal,
                angle = digits(self.angle, 1)
            )
        };
        let question = sentence!("n is normal to {edge}. Is M n perpendicular to the new {edge}?");
        steps
            .add(9, text)
            .keep("n", normal)
            .keep("M n", self.naive)
            .ask(Guess::yes_no(question, self.is_perpendicular()))
            .figure(|| self.draw(false));
        let text = sentence!(
            "The inverse transpose of M has the same rotation and the inverse scaling. It gives \
             the normal {normal}, at 90° to {edge}.",
            normal = self.correct
        );
        let is_mirror = self.run.whole.determinant() < 0.0;
        let winding =
            if is_mirror { "M has a reflection, so it reverses the winding." } else { "" };
        let text = paragraph(&[&text, winding]);
        steps.add(10, text).keep("normal", self.correct).figure(|| self.draw(true));
    }

    fn draw(&self, shows_correct: bool) -> Plane {
        let TransformRun { vertices, whole, sketch, .. } = self.run;
        let [b, c] = [1, 2].map(|index| whole.transform_point3(vertices.points[index]));
        let seen = self.run.projected(*whole);
        let foot = (b + c) / 2.0;
        let [naive, correct] = [self.naive, self.correct]
            .map(|direction| sketch.at(foot + direction * b.distance(c) * 0.6));
        let mut plane = Plane::around(seen.iter().chain(&[naive, correct]));
        vertices.draw(&mut plane, &seen, Role::Series(2), None);
        let role = if self.is_perpendicular() { Role::Plain } else { Role::Rejected };
        plane.arrow(sketch.at(foot), naive, role).label("M n");
        if shows_correct {
            plane.arrow(sketch.at(foot), correct, Role::Accepted).label("normal");
        }
        plane
    }
}
