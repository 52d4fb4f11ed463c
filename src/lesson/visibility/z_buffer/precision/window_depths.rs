//! Rounds two window depths and compares them. This is the whole lesson if the input gives depths
//! instead of distances.

use super::depth_model::{NAMES, SERIES_INDICES};
use super::rounding::Precision;
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::lesson::visibility::z_buffer::wording;
use crate::pipeline::visibility::z_buffer::DepthTest;
use crate::scene::settings::{DepthFunc, Value};

/// The depths of A, which is drawn first, and of B.
pub struct WindowDepths {
    pub depths: [f32; 2],
    pub precision: Precision,
    pub func: DepthFunc,
}

impl WindowDepths {
    pub fn read(input: &Input) -> Self {
        Self {
            depths: input.vec2("depths").as_vec2().to_array(),
            precision: Precision::read(input),
            func: DepthFunc::parse(input.text("func")).unwrap_or_default(),
        }
    }

    fn stored(&self) -> [f32; 2] {
        self.depths.map(|depth| self.precision.round(depth))
    }

    /// The index of the surface that the pixel shows.
    pub fn winner(&self) -> usize {
        let [mut stored, incoming] = self.stored();
        let test = DepthTest { func: self.func, ..DepthTest::NEAREST };
        usize::from(test.apply(incoming, &mut stored, &mut ()))
    }

    pub fn add_steps(&self, steps: &mut Steps) {
        let precision = self.precision;
        let text = sentence!(
            "The window depths are given. With {precision}, the buffer can store only multiples of \
             1/{count}. The dashed lines show those values.",
            precision,
            count = precision.steps()
        );
        steps.phase("Rounding");
        steps.add(3, text).figure(|| self.draw(0));
        for (surface, name) in NAMES.into_iter().enumerate() {
            let depth = precision.format(self.depths[surface]);
            let stored = precision.format(self.stored()[surface]);
            let question = sentence!(
                "{name} has z = {depth}. What is round(z × {count})?",
                count = precision.steps()
            );
            steps
                .add(
                    3,
                    sentence!(
                        "{name} has z = {depth}. The nearest value that the buffer can store is \
                         {step}/{count} = {stored}.",
                        step = precision.step_of(self.depths[surface]),
                        count = precision.steps()
                    ),
                )
                .keep(format!("z of {name}"), depth)
                .keep(format!("{name} stored"), stored)
                .ask(Guess::typed(question, precision.step_of(self.depths[surface])))
                .figure(|| self.draw(surface + 1));
        }
        let is_b_nearer = self.depths[1] < self.depths[0];
        self.add_test_step(
            (self.depths[0] != self.depths[1]).then_some(is_b_nearer.into()),
            steps,
            || self.draw(2).into(),
        );
    }

    /// `nearer` is the surface that is really in front, if one is.
    pub fn add_test_step(
        &self,
        nearer: Option<usize>,
        steps: &mut Steps,
        draw: impl FnOnce() -> Figure,
    ) {
        let winner = self.winner();
        let [stored, incoming] = self.stored().map(|depth| self.precision.format(depth));
        let sign = show(wording::sign(self.func));
        let test = if winner == 1 {
            sentence!(
                "B is drawn second. The test {incoming} {sign} {stored} passes, so the pixel shows \
                 B."
            )
        } else {
            sentence!(
                "B is drawn second. The test {incoming} {sign} {stored} fails, so the pixel shows \
                 A."
            )
        };
        let verdict = match nearer {
            None => "The surfaces are coplanar, so only the drawing order decides.",
            _ if !self.ties() => "This is correct, because the stored depths differ.",
            Some(nearer) if nearer == winner => {
                "This is correct only by chance. The other drawing order would give a wrong \
                 result."
            }
            Some(_) => {
                "This is wrong. On slanted surfaces, such ties appear as stripes: z-fighting."
            }
        };
        steps.phase("Depth test");
        steps
            .add(4, paragraph(&[&test, verdict]))
            .value("shown", NAMES[winner])
            .ask(Guess::pick(
                sentence!("B passes if z {sign} stored. Which surface is shown?"),
                NAMES,
                winner,
            ))
            .figure(draw);
    }

    pub fn ties(&self) -> bool {
        self.stored()[0] == self.stored()[1]
    }

    /// Adds the solution and returns the lesson's result.
    pub fn conclude(&self, distances: Option<[f32; 2]>, steps: &mut Steps) -> Json {
        let precision = self.precision;
        let scaled = format!("round(z × {})", show(precision.steps()));
        let distance_column = distances.map(|_| "distance");
        let mut table = Table::new(
            ["surface"].into_iter().chain(distance_column).chain(["z", &scaled, "stored"]),
        );
        for (surface, depth) in self.depths.into_iter().enumerate() {
            let distance = distances.map(|distances| digits(distances[surface], 4));
            let rounding = [
                precision.format(depth),
                show(precision.step_of(depth)),
                precision.format(precision.round(depth)),
            ];
            table.row(
                [NAMES[surface].to_owned()].into_iter().chain(distance).chain(rounding),
                Role::Plain,
            );
        }
        let name = NAMES[self.winner()];
        let answer = if self.ties() {
            sentence!(
                "The stored depths are equal, so the surfaces z-fight. The pixel shows {name}."
            )
        } else {
            sentence!(
                "The stored depths differ, so there is no z-fighting. The pixel shows {name}."
            )
        };
        let mut solution = Solution::new("Find the stored depths, and the visible surface.", table)
            .given(2)
            .note(sentence!(
                "Depths are rounded to {precision}. A is drawn first. B passes if z {sign} \
                 stored.",
                precision,
                sign = show(wording::sign(self.func))
            ));
        if distances.is_some() {
            solution = solution
                .note("At the distance d, the window depth is z = f (d - n) / (d (f - n)).");
        }
        steps.solution(solution.answer(answer));
        json!({ "depths": self.depths.json(), "stored": self.stored().json(), "winner": name })
    }

    /// A number line in units of one step, with an arrow for each of the first `rounded` depths.
    fn draw(&self, rounded: usize) -> Plane {
        let steps = self.precision.steps();
        let [a, b] = self.depths.map(|depth| self.precision.step_of(depth));
        let low = a.min(b) - 1.0;
        let high = a.max(b) + 1.0;
        let axis = format!("z × {}", show(steps));
        let mut plot = Plane::plot(&axis, "drawing order", (low, 0.0), (high, 3.0));
        for level in (0..=12).map(|index| (low + (high - low) * f64::from(index) / 12.0).round()) {
            plot.segment((level, 0.0), (level, 3.0), Role::Faint).dashed();
        }
        for (surface, level) in [a, b].into_iter().enumerate() {
            let at = (f64::from(self.depths[surface]) * steps, surface as f64 + 1.0);
            let role = Role::Series(SERIES_INDICES[surface]);
            if surface < rounded {
                plot.segment(at, (level, at.1), role);
                plot.point((level, at.1), Role::Current);
            }
            plot.point(at, role).label(NAMES[surface]);
        }
        plot
    }
}
