//! The parts shared by the DDA and midpoint lessons: their input, the choice of the major axis, the
//! pixel grid, and the final comparison of the two algorithms.

use glam::{IVec2, Vec3};

use crate::lesson::common::rgb::Rgb;
use crate::lesson::common::wording::{endpoint_names, paragraph};
use crate::lesson::prelude::*;
use crate::pipeline::raster::{self, LineStepper};
use crate::scene::settings::Lines;

const fn color_key(name: &'static str, help: &'static str) -> Key {
    Key::number(name, help).up_to(3).within(0.0, 255.0).optional()
}

keys![
    FROM = Key::point("from", 2, "the first endpoint").whole().movable(),
    TO = Key::point("to", 2, "the second endpoint").whole().movable(),
    FROM_COLOR = color_key("from-color", "the first endpoint's intensity, or r,g,b"),
    TO_COLOR = color_key("to-color", "the second endpoint's intensity, or r,g,b"),
];

pub const COLORS_EXAMPLE: Example = Example {
    name: "colors",
    about: "the endpoints' colours are interpolated along the line",
    input: "from=0,0 to=6,2 from-color=255,0,0 to-color=0,60,255",
};

/// A line and the pixels that an algorithm chose for it.
pub struct RasterLine {
    pub ends: [IVec2; 2],
    names: [String; 2],
    colors: Option<[Vec3; 2]>,
    pub stepper: LineStepper,
    /// The pixels in the order they were plotted, each with its parameter t, which runs from 0 at
    /// the first end to 1 at the second.
    pub pixels: Vec<(IVec2, f32)>,
}

impl RasterLine {
    /// Reads the two ends. The caller runs its algorithm to fill in `pixels`.
    pub fn read(input: &Input) -> Result<Self> {
        let ends = [input.pixel(FROM.name), input.pixel(TO.name)];
        let color = |key: &str| {
            if !input.has(key) {
                return Err(input.missing(key));
            }
            Rgb::read(input, key)
        };
        let colors = if input.has(FROM_COLOR.name) || input.has(TO_COLOR.name) {
            Some([color(FROM_COLOR.name)?, color(TO_COLOR.name)?])
        } else {
            None
        };
        let names = endpoint_names(input, ["P0", "P1"]);
        Ok(Self {
            ends,
            names,
            colors,
            stepper: LineStepper::new(ends[0], ends[1]),
            pixels: Vec::new(),
        })
    }

    /// The names of the major and the minor axis.
    pub fn axes(&self) -> [char; 2] {
        if self.stepper.major == 0 { ['x', 'y'] } else { ['y', 'x'] }
    }

    pub fn choose_axis(&self, steps: &mut Steps) {
        let size = (self.ends[1] - self.ends[0]).abs();
        let across = size.x;
        let up = size.y;
        let text = match self.stepper.major {
            _ if size == IVec2::ZERO => {
                "The two endpoints are the same pixel, so that pixel is the whole line.".into()
            }
            0 => sentence!(
                "|dx| = {across} is at least |dy| = {up}, so x is the major axis. The algorithm \
                 plots one pixel in each column, which leaves no gaps."
            ),
            _ => sentence!(
                "|dy| = {up} is greater than |dx| = {across}, so y is the major axis: swap x and y \
                 in the formulas. One pixel in each column would leave gaps, so the algorithm \
                 plots one in each row."
            ),
        };
        if self.colors.is_none() {
            steps.label("colour", "");
        }
        steps.phase("Set up");
        steps.add(0, text).keep("|dx|", across).keep("|dy|", up).figure(|| self.grid(0));
    }

    /// Says which endpoint the algorithm starts from, and why.
    pub fn describe_start(&self) -> String {
        let [major, _] = self.axes();
        let start = show(self.stepper.start);
        let name = &self.names[usize::from(self.stepper.reversed)];
        if self.stepper.reversed {
            sentence!(
                "Start at {name} {start}, which has the smaller {major}. Books that start at the \
                 other endpoint can differ on ties."
            )
        } else {
            sentence!("Start at {name} {start}, the endpoint with the smaller {major}.")
        }
    }

    /// The interpolated colour of the pixel `index`, if the input has colours.
    fn color(&self, index: usize) -> Option<Rgb> {
        self.colors.map(|[from, to]| Rgb(from.lerp(to, self.pixels[index].1)))
    }

    /// The colour of the pixel `index`. Without colours it is a share of blue, which only JSON
    /// shows, because that field is promised.
    pub fn color_text(&self, index: usize) -> String {
        let share_of_blue = || format!("{}% blue", digits(self.pixels[index].1 * 100.0, 0));
        self.color(index).map_or_else(share_of_blue, show)
    }

    /// Says how the colour of the pixel `index` is found. It is empty if the input has no colours.
    pub fn describe_color(&self, index: usize) -> String {
        self.color(index).map_or(String::new(), |color| {
            sentence!(
                "At t = {t}, its colour is {color}.",
                t = fraction(self.pixels[index].1),
                color
            )
        })
    }

    /// The pixel grid with the first `plotted` pixels filled, and the exact line over them.
    pub fn grid(&self, plotted: usize) -> Plane {
        let [from, to] = self.ends;
        // The grid includes the diagonal candidate beside the last pixel.
        let LineStepper { run, rise, .. } = self.stepper;
        let beyond = self
            .stepper
            .pixel(run, self.stepper.first_minor() + rise + if rise < 0 { -1 } else { 1 });
        let mut plane = Plane::pixels([from, to, beyond]).with_axes("x", "y");
        for &(pixel, t) in &self.pixels[..plotted] {
            plane.pixel(pixel, Role::Accepted).color = self.colors.map(|[first, last]| {
                let white = if first.max(last).max_element() > 1.0 { 255.0 } else { 1.0 };
                first.lerp(last, t) / white
            });
        }
        plane.segment(from, to, Role::Plain);
        if plotted == 0 {
            for (end, name) in self.ends.iter().zip(&self.names) {
                plane.point(end, Role::Plain).label(name);
            }
        }
        plane.focus = Some(self.pixels[plotted.saturating_sub(1)].0.as_dvec2());
        plane
    }

    /// Adds the step that compares the pixels with those of the `other` algorithm.
    pub fn conclude(&self, steps: &mut Steps, line: usize, other: Lines) {
        let mut other_pixels = Vec::new();
        raster::line(other, self.ends[0], self.ends[1], |pixel, _| other_pixels.push(pixel));
        let differing: Vec<_> = other_pixels
            .iter()
            .zip(&self.pixels)
            .filter(|(a, b)| **a != b.0)
            .map(|(a, _)| *a)
            .collect();
        let count = differing.len();
        let comparison = match (differing.first(), other) {
            (None, Lines::Dda) => {
                "DDA plots the same pixels. The two algorithms can differ only on ties.".into()
            }
            (None, _) => {
                "The midpoint algorithm plots the same pixels. The two can differ only on ties."
                    .into()
            }
            (Some(first), Lines::Dda) => {
                sentence!(
                    "DDA differs in {count} of them, first at {first}. Those are ties, where the \
                     line is exactly between two pixels.",
                    first
                )
            }
            (Some(first), _) => {
                sentence!(
                    "The midpoint algorithm differs in {count} of them, first at {first}. Those \
                     are ties, where the line is exactly between two pixels.",
                    first
                )
            }
        };
        let text = paragraph(&[
            &sentence!("The line has {pixels}.", pixels = plural(self.pixels.len(), "pixel")),
            &comparison,
        ]);
        steps.phase("Result");
        steps.add(line, text).figure(|| {
            let mut plane = self.grid(self.pixels.len());
            for pixel in &differing {
                plane.pixel(pixel, Role::Faint).label("?");
            }
            Figure::from(plane)
                .legend(differing.first().map(|_| (Role::Faint, sentence!("? plotted by {other}"))))
        });
    }

    /// Completes `table`, which has a row for each pixel, and adds the answer.
    pub fn solution(&self, task: &str, mut table: Table) -> Solution {
        table.header.push("pixel".into());
        table.header.extend(self.colors.map(|_| "colour".into()));
        for (index, row) in table.rows.iter_mut().enumerate() {
            row.push(self.pixels[index].0.into());
            row.extend(self.color(index).map(|color| exact(color).into()));
        }
        let pixels = in_full(self.pixels.iter().map(|&(pixel, _)| pixel));
        Solution::new(task, table).answer(sentence!("The pixels are {pixels}."))
    }

    pub fn json(&self) -> Json {
        let pixels: Json = self.pixels.iter().map(|(pixel, _)| pixel.json()).collect();
        let colors: Option<Vec<_>> =
            (0..self.pixels.len()).map(|index| Some(self.color(index)?.json())).collect();
        json!({ "pixels": pixels, "colors": colors })
    }
}

pub fn random(rng: &mut Rng) -> String {
    let long = rng.i32(5..=6);
    let short = rng.i32(1..=4);
    let (across, up) = if rng.u8(..3) == 0 { (short, long) } else { (long + 2, short) };
    let (first, last) = if rng.bool() { (0, up) } else { (up, 0) };
    format!("from=0,{first} to={across},{last}")
}
