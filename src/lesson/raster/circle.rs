//! The `circle` lesson: the midpoint circle algorithm walks one octant, and symmetry gives the
//! other seven.

use glam::{DVec2, IVec2};

use crate::lesson::common::geometry;
use crate::lesson::prelude::*;
use crate::limits::LESSON_COORDINATE;
use crate::pipeline::raster::circle::{Event, mirrored, octant};

pub const LESSON: Lesson = Lesson {
    name: "circle",
    title: "The midpoint circle",
    stage: Stage::Raster,
    opening: Opening {
        problem: "Choose the pixels nearest to a circle, without square roots or sines.",
        idea: "Compute one octant, from (0, r) to the diagonal. The next pixel is always east (E) \
            or south-east (SE). The sign of a decision variable p tells whether the midpoint \
            between these two is inside the circle. Eight-way symmetry gives the other octants.",
        cost: "A few integer additions for every eight pixels.",
        fails: "The radius and the centre must be integers. Bresenham's form (form=d) starts \
            at 3 - 2r. It has other decision values, 2p + 1, and the same pixels.",
        next: &["midpoint", "bezier"],
    },
    pseudocode: &[
        "(x, y) = (0, r); p = 1 - r",
        "while x < y",
        "  if p < 0: x += 1        (E)",
        "    p += 2x + 1",
        "  else: x += 1; y -= 1    (SE)",
        "    p += 2x + 1 - 2y",
        "mirror into all 8 octants",
        "add the centre",
    ],
    keys: &[
        Key::number("radius", "the radius r, in pixels")
            .whole()
            .within(0.0, LESSON_COORDINATE)
            .aliases(&["r"]),
        Key::point("center", 2, "the centre").whole().neutral("0,0"),
        Key::choice("form", &["p", "d"], "the decision variable: p from 1 - r, or d from 3 - 2r"),
    ],
    examples: &[
        Example { name: "six", about: "small enough to see whole", input: "radius=6" },
        Example { name: "ten", about: "the usual exercise", input: "radius=10" },
        Example {
            name: "moved",
            about: "the centre is added at the end",
            input: "radius=5 center=8,6",
        },
        Example { name: "tiny", about: "a radius of 1 gives four pixels", input: "radius=1" },
    ],
    random: |rng| format!("radius={} center={}", rng.i32(5..=14), random_point(rng, 2, 5)),
    demo: Demo { name: "showcase", settings: &[("draw", "points"), ("point-size", "5")] },
    record,
};

/// The largest radius whose whole circle is drawn on a grid of numbered pixels.
const LARGEST_ON_GRID: i32 = 6;

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let radius = input.whole("radius");
    let mut pixels = Vec::new();
    let (events, ()) = observe(|events| octant(radius, events, |pixel| pixels.push(pixel)));
    let is_bresenham = input.text("form") == "d";
    let run = CircleRun { radius, center: input.pixel("center"), octant: pixels, is_bresenham };
    let variable = run.variable();
    steps.phase("One octant");
    let first = events.first().map(|event| run.in_form(event.decision));
    let text = match first {
        Some(d) if is_bresenham => sentence!(
            "Start at (0, {radius}). Bresenham's decision variable starts at d = 3 - 2r = {d}. It \
             is always 2p + 1, so it has the sign of the p in the pseudocode."
        ),
        Some(p) => sentence!(
            "Start at (0, {radius}). The decision variable p is x² + y² - r² at the next midpoint. \
             That is 5/4 - r at first. Only its sign matters, so use p = 1 - r = {p}. \
             Some books start at 3 - 2r: see form=d."
        ),
        None => "A circle of radius 0 is a single pixel. There is nothing to decide.".into(),
    };
    steps
        .add(0, text)
        .keep("pixel", run.octant[0])
        .keep(variable, first)
        .figure(|| run.draw(0, true));
    let is_moved = run.center != IVec2::ZERO;
    let columns =
        &["k", variable, "move", "(x, y)", "2x", "2y", "plus centre"][..6 + usize::from(is_moved)];
    let mut table = Table::new(columns.iter().copied());
    let mut add_row = |[k, p, direction]: [String; 3], at: IVec2| {
        let row =
            [k, p, direction, show(at), show(2 * at.x), show(2 * at.y), show(at + run.center)];
        table.row(&row[..columns.len()], Role::Plain);
    };
    add_row(["start".into(), String::new(), String::new()], run.octant[0]);
    for (k, &event) in events.iter().enumerate() {
        run.decide(steps, k, event);
        let direction = if event.decision < 0 { "E" } else { "SE" };
        add_row([show(k), show(run.in_form(event.decision)), direction.into()], event.pixel);
    }
    let pixels = run.mirror(steps);
    let plotted = in_full(run.octant.iter().map(|&pixel| pixel + run.center));
    steps.solution(
        Solution::new("Find the pixels of one octant by the midpoint circle algorithm.", table)
            .note(if is_bresenham {
                "Start at (0, r) with d = 3 - 2r (form=d). Go SE if d ≥ 0, and stop when x ≥ y."
            } else {
                "Start at (0, r) with p = 1 - r (form=p). Go SE if p ≥ 0, and stop when x ≥ y."
            })
            .answer(sentence!("The octant is {plotted}."))
            .answer(sentence!("The whole circle has {n}.", n = plural(pixels.len(), "pixel"))),
    );
    let decisions: Vec<_> = events.iter().map(|event| run.in_form(event.decision)).collect();
    let octant = run.octant[..].json();
    Ok(json!({ "octant": octant, "decisions": decisions, "pixels": pixels[..].json() }))
}

struct CircleRun {
    radius: i32,
    center: IVec2,
    /// Relative to the centre.
    octant: Vec<IVec2>,
    is_bresenham: bool,
}

impl CircleRun {
    fn variable(&self) -> &'static str {
        if self.is_bresenham { "d" } else { "p" }
    }

    /// The algorithm's p as the chosen form writes it.
    fn in_form(&self, p: i32) -> i32 {
        if self.is_bresenham { 2 * p + 1 } else { p }
    }

    fn describe_update(&self, event: Event) -> String {
        let [old, new] = [event.decision, event.next_decision].map(|p| self.in_form(p));
        let IVec2 { x, y } = event.pixel;
        match (self.is_bresenham, old < 0) {
            (false, true) => sentence!(
                "After a move east, add 2x + 1 with the new x: p = {old} + 2×{x} + 1 = {new}."
            ),
            (false, false) => sentence!(
                "After a move south-east, add 2x + 1 - 2y with the new x and y: p = {old} + 2×{x} \
                 + 1 - 2×{y} = {new}."
            ),
            (true, true) => sentence!(
                "After a move east, add 4x + 6 with the old x: d = {old} + 4×{x} + 6 = {new}.",
                x = x - 1
            ),
            (true, false) => sentence!(
                "After a move south-east, add 4(x - y) + 10 with the old x and y: d = {old} + \
                 4×({x} - {y}) + 10 = {new}.",
                x = x - 1,
                y = y + 1
            ),
        }
    }

    fn decide(&self, steps: &mut Steps, k: usize, event: Event) {
        let variable = self.variable();
        let [value, next] = [event.decision, event.next_decision].map(|p| self.in_form(p));
        let pixel = event.pixel;
        let IVec2 { x, y } = pixel;
        let (line, choice) = if value < 0 {
            let choice = sentence!(
                "{variable} = {value} is negative, so the midpoint M is inside the circle. The \
                 circle passes nearer to the upper pixel: go east, to {pixel}.",
                pixel
            );
            (2, choice)
        } else {
            let choice = sentence!(
                "{variable} = {value} is not negative, so the midpoint M is outside the circle. \
                 The circle passes nearer to the lower pixel: go south-east, to {pixel}.",
                pixel
            );
            (4, choice)
        };
        let guess = Guess::typed("Which pixel is next?", pixel);
        steps.add(line, choice).keep("pixel", pixel).ask(guess).figure(|| {
            let mut plane = self.draw(k + 1, false);
            plane.point(midpoint_after(self.octant[k]), Role::Series(4)).label("M");
            plane
        });
        if k + 2 < self.octant.len() {
            let guess = Guess::typed(sentence!("What is the next value of {variable}?"), next);
            steps
                .add(line + 1, self.describe_update(event))
                .keep(variable, next)
                .ask(guess)
                .figure(|| self.draw(k + 1, true));
        } else {
            let text = sentence!("Now x = {x} is not less than y = {y}. The octant is complete.");
            let guess = Guess::yes_no("Does the loop run again?", false);
            steps.add(1, text).ask(guess).figure(|| self.draw(k + 1, false));
        }
    }

    /// Adds the steps on symmetry, and returns each pixel of the circle once.
    fn mirror(&self, steps: &mut Steps) -> Vec<IVec2> {
        let sample = self.octant[self.octant.len() / 2];
        steps.phase("Symmetry");
        steps.forget();
        let text = sentence!(
            "A circle has eight-way symmetry: swap x and y, or change their signs. So the pixel \
             {sample} also gives {others}.",
            sample,
            others = listed(&mirrored(sample)[1..])
        );
        let question = sentence!("What is {sample}, mirrored in the diagonal y = x?", sample);
        steps
            .add(6, text)
            .ask(Guess::typed(question, mirrored(sample)[1]))
            .figure(|| self.draw_whole(IVec2::ZERO, &mirrored(sample), Role::Current));
        let mut pixels: Vec<_> = self.octant.iter().copied().flat_map(mirrored).collect();
        pixels.sort_by_key(IVec2::to_array);
        pixels.dedup();
        let text = sentence!(
            "Mirror every pixel of the octant, and add the centre {center}. A pixel on an axis or \
             a diagonal is counted once, so the circle has {count}.",
            center = self.center,
            count = plural(pixels.len(), "pixel")
        );
        steps
            .add(7, text)
            .value("pixels", pixels.len())
            .figure(|| self.draw_whole(self.center, &pixels, Role::Series(2)));
        pixels.iter().map(|&pixel| pixel + self.center).collect()
    }

    /// Draws the octant up to the pixel `last`, and perhaps the two candidates for the next one.
    fn draw(&self, last: usize, with_candidates: bool) -> Plane {
        let end = self.octant[self.octant.len() - 1];
        let mut plane = Plane::pixels([self.octant[0], end + IVec2::new(1, -1)]);
        for pixel in &self.octant[..last] {
            plane.pixel(pixel, Role::Accepted);
        }
        let current = self.octant[last];
        plane.pixel(current, Role::Current);
        let radius = f64::from(self.radius);
        let height = |x: f64| (radius * radius - x * x).max(0.0).sqrt();
        let arc = (0..=4 * (end.x + 1).min(self.radius)).map(|i| f64::from(i) / 4.0);
        plane.path(arc.map(|x| (x, height(x))), Role::Series(2));
        if with_candidates && last + 1 < self.octant.len() {
            plane.pixel(current + IVec2::X, Role::Faint).label("E");
            plane.pixel(current + IVec2::new(1, -1), Role::Faint).label("SE");
            plane.point(midpoint_after(current), Role::Series(4));
        }
        plane
    }

    /// Draws the whole circle around `center`, with the octant and the pixels `others`.
    fn draw_whole(&self, center: IVec2, others: &[IVec2], role: Role) -> Plane {
        let corners = [center - self.radius, center + self.radius];
        let is_on_grid = self.radius <= LARGEST_ON_GRID;
        let mut plane = if is_on_grid {
            Plane::pixels(corners)
        } else {
            let mut plane = Plane::around(corners).with_axes("x", "y");
            plane.path(geometry::circle(center.as_dvec2(), self.radius.into()), Role::Faint);
            plane
        };
        for (pixels, role) in [(others, role), (&self.octant[..], Role::Accepted)] {
            for at in pixels.iter().map(|&pixel| center + pixel) {
                if is_on_grid {
                    plane.pixel(at, role)
                } else {
                    plane.point(at, role)
                };
            }
        }
        plane.point(center, Role::Plain).label("centre");
        plane
    }
}

/// The point halfway between the two candidates that follow `pixel`.
fn midpoint_after(pixel: IVec2) -> DVec2 {
    pixel.as_dvec2() + DVec2::new(1.0, -0.5)
}

#[cfg(test)]
mod tests {
    use crate::lesson::testing::{explains_degenerate_input, result};

    #[test]
    fn the_octant_is_around_the_origin_and_the_pixels_are_around_the_centre() {
        assert_eq!(result("circle", "r=6", "decisions"), "[-5,-2,3,0]");
        assert_eq!(result("circle", "r=6 center=9,9", "octant"), "[[0,6],[1,6],[2,6],[3,5],[4,4]]");
        assert_eq!(result("circle", "r=1 center=5,2", "pixels"), "[[4,2],[5,1],[5,3],[6,2]]");
    }

    #[test]
    fn a_radius_of_zero_is_one_pixel() {
        assert_eq!(result("circle", "r=0", "pixels"), "[[0,0]]");
        explains_degenerate_input("circle", "r=0 center=#,#");
    }
}
