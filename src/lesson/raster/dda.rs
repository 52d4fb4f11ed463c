//! The lesson on the digital differential analyzer (DDA). It steps through `pipeline::raster::dda`,
//! which adds the slope at each step along a line and rounds the sum to a pixel.

use glam::IVec2;

use super::line::{self, RasterLine};
use crate::lesson::common::wording::{operand_fraction, paragraph};
use crate::lesson::prelude::*;
use crate::pipeline::raster::LineStepper;
use crate::pipeline::raster::dda::{self, Event};
use crate::scene::settings::Lines;

pub const LESSON: Lesson = Lesson {
    name: "dda",
    title: "DDA lines",
    stage: Stage::Raster,
    opening: Opening {
        problem: "Choose the pixels that best approximate a straight line, with no gaps. This is \
            called scan conversion.",
        idea: "The digital differential analyzer (DDA) is an incremental algorithm. It moves one \
            pixel at a time along the major axis, where the line is longer. If that is x, it adds \
            the slope m to y. If that is y, it adds 1/m to x. Then it rounds.",
        cost: "One division for the line. One addition and one rounding for each pixel.",
        fails: "It needs floating-point numbers, and their rounding errors add up along a long \
            line.",
        next: &["midpoint"],
    },
    pseudocode: &[
        "if |dy| > |dx|: swap x and y",
        "start at the smaller x",
        "m = dy / dx",
        "for each x to the other endpoint",
        "  plot (x, floor(y + 0.5))",
        "  y = y + m",
    ],
    keys: line::KEYS,
    examples: &[
        Example {
            name: "ties",
            about: "a slope of 1/2: every half rounds up",
            input: "from=1,1 to=5,3",
        },
        Example {
            name: "shallow",
            about: "a slope of 3/7, with no ties",
            input: "from=0,0 to=7,3",
        },
        Example {
            name: "steep",
            about: "y is the major axis, and x changes by 1/m",
            input: "from=1,0 to=3,5",
        },
        Example {
            name: "backwards",
            about: "given from right to left, and falling below 0",
            input: "from=6,-2 to=0,1",
        },
        Example { name: "one-pixel", about: "a line of no length", input: "from=2,2 to=2,2" },
        line::COLORS_EXAMPLE,
    ],
    random: line::random,
    demo: Demo { name: "overlap", settings: &[("draw", "wireframe"), ("lines", "dda")] },
    record,
};

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let mut line = RasterLine::read(input)?;
    let (events, ()) = observe(|events| {
        dda::line(line.stepper, events, |pixel, share| line.pixels.push((pixel, share)))
    });
    let mut state = DdaState { line, slope: 0.0, sums: Vec::new() };
    state.line.choose_axis(steps);
    for event in events {
        match event {
            Event::Slope(slope) => state.set_up(steps, slope),
            Event::Pixel { exact, pixel } => {
                state.add_slope(steps, exact);
                state.round(steps, exact, pixel);
            }
        }
    }
    state.line.conclude(steps, 3, Lines::Midpoint);
    steps.solution(state.solution());
    Ok(state.line.json())
}

/// The line, and the running sums that the steps have shown so far.
struct DdaState {
    line: RasterLine,
    slope: f64,
    /// The minor coordinate at each step so far, before rounding.
    sums: Vec<f64>,
}

impl DdaState {
    fn set_up(&mut self, steps: &mut Steps, slope: f64) {
        self.slope = slope;
        let increment = self.describe_increment();
        if self.line.stepper.major == 1 {
            steps.label("m", "1/m");
        }
        steps
            .add(2, paragraph(&[&self.line.describe_start(), &increment]))
            .keep("m", slope)
            .figure(|| self.line.grid(0));
        steps.phase("Pixels");
    }

    fn describe_increment(&self) -> String {
        let LineStepper { major, run, rise, .. } = self.line.stepper;
        let increment = exact(self.slope);
        match major {
            _ if run == 0 => "There is no step to take, so no slope is needed.".into(),
            0 => sentence!(
                "The slope is m = dy / dx = {rise} / {run}. Each step adds 1 to x, and m = \
                 {increment} to y."
            ),
            _ if rise == 0 => {
                "The line is vertical. Each step adds 1 to y, and x stays the same.".into()
            }
            _ => sentence!(
                "The slope is m = dy / dx = {run} / {rise}. Each step adds 1 to y, and 1/m = \
                 {increment} to x."
            ),
        }
    }

    fn solution(&self) -> Solution {
        let mut table = Table::new(["k", "x", "y"]);
        for (step, (&sum, (pixel, _))) in self.sums.iter().zip(&self.line.pixels).enumerate() {
            let mut point = pixel.as_dvec2();
            point[1 - self.line.stepper.major] = sum;
            table.row([show(step), exact(point.x), exact(point.y)], Role::Plain);
        }
        self.line
            .solution("Find the pixels of the line by the DDA algorithm.", table)
            .note(self.line.describe_start())
            .note("A half rounds up: round(v) = floor(v + 0.5).")
    }

    fn add_slope(&mut self, steps: &mut Steps, sum: f64) {
        let previous = self.sums.last().copied();
        self.sums.push(sum);
        let Some(previous) = previous else { return };
        let [major, minor] = self.line.axes();
        let index = self.sums.len() - 1;
        let along = self.line.pixels[index].0[self.line.stepper.major];
        let text = sentence!(
            "At {major} = {along}, {minor} = {previous} + {increment} = {sum}. The sum itself is \
             never rounded, because the errors would add up.",
            previous = fraction(previous),
            increment = operand_fraction(self.slope),
            sum = exact(sum)
        );
        let guess = Guess::typed(
            sentence!("At {major} = {along}, what is {minor} before it is rounded?"),
            sum,
        );
        steps
            .add(5, text)
            .keep(major, along)
            .keep(minor, sum)
            .ask(guess)
            .figure(|| self.draw(index, false));
    }

    fn round(&self, steps: &mut Steps, exact: f64, pixel: IVec2) {
        let [major, minor] = self.line.axes();
        let index = self.sums.len() - 1;
        let along = pixel[self.line.stepper.major];
        let rounded = pixel[1 - self.line.stepper.major];
        let why = match (exact - f64::from(rounded)).abs() {
            _ if index == 0 => "Adding 0.5 makes floor round to the nearest integer.".into(),
            error if error < 1e-6 => "The line passes through the centre of this pixel.".into(),
            error if error > 0.5 - 1e-6 => {
                "The line is exactly between two pixels. Books differ on such a tie: here a half \
                 rounds up."
                    .into()
            }
            error => {
                sentence!(
                    "This pixel's centre is the nearest to the line, at a distance of {error}.",
                    error
                )
            }
        };
        let rounding =
            sentence!("floor({exact} + 0.5) = {rounded}, so plot {pixel}.", exact, pixel);
        let text = paragraph(&[&rounding, &why, &self.line.describe_color(index)]);
        let question = sentence!("At {major} = {along}, which {minor} is plotted?");
        let below = (exact + 1e-6).floor() as i32;
        steps
            .add(4, text)
            .keep(major, along)
            .keep(minor, exact)
            .value("pixel", pixel)
            .value("colour", self.line.color_text(index))
            .ask((index > 0).then(|| Guess::among(question, rounded, [below, below + 1])))
            .figure(|| self.draw(index, true));
    }

    /// The figure for the pixel `index`, before or after its coordinate is rounded.
    fn draw(&self, index: usize, rounded: bool) -> Figure {
        let mut plane = self.line.grid(index);
        let [major, minor] = self.line.axes().map(String::from);
        let mut table = Table::new([&*major, &*minor]);
        for (step, (&exact, &(pixel, _))) in self.sums.iter().zip(&self.line.pixels).enumerate() {
            let role = if step == index { Role::Current } else { Role::Plain };
            table.row([show(pixel[self.line.stepper.major]), show(exact)], role);
        }
        let exact = self.sums[index];
        let pixel = self.line.pixels[index].0;
        let mut on_line = pixel.as_dvec2();
        on_line[1 - self.line.stepper.major] = exact;
        if rounded {
            plane.pixel(pixel, Role::Current);
        }
        plane.point(on_line, Role::Current).label(format!("{minor} = {}", show(exact)));
        Figure::row([plane.into(), Figure::from(table).optional()])
    }
}
