//! Walkthroughs of the algorithms, recorded from the functions that the renderer calls.
//!
//! A lesson is one constant, a [`Lesson`]. Its `record` function runs the pipeline's own code under
//! an observer and turns each event into a [`Step`]. Screens and exports read the steps and know
//! nothing of any algorithm. A lesson has the same path here as its algorithm has in `pipeline`.
//!
//! ```text
//! key=value ──▶ Input ──▶ record ──▶ events ──▶ steps ──▶ screen, text, Markdown, JSON, HTML
//! ```

mod aliases;
pub mod camera;
pub mod clip;
mod common;
mod course;
mod exact;
pub mod export;
pub mod figure;
mod gather;
mod guess;
mod input;
pub mod light;
pub mod model;
pub mod output;
pub mod raster;
pub mod scene;
pub mod screen;
mod show;
mod solution;
mod step;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
pub mod traced;
pub mod visibility;

use std::ops::Range;

pub use aliases::{VARIANTS, aliases_of};
pub use course::{all, named};
pub use guess::Guess;
pub use input::{Assignment, Defaults, FramePixel, Input, InputOrigin, Key};
pub use show::{Show, digits, show, unbreakable_parts};
pub use solution::Solution;
pub use step::{Recording, Step, Steps, Value};

use crate::error::Result;
use crate::scene::settings::Stage;
use figure::Figure;

/// The items that nearly every lesson imports.
mod prelude {
    pub use fastrand::Rng;
    pub use serde_json::{Value as Json, json};

    pub use crate::error::Result;
    pub use crate::lesson::exact::{exact, fraction};
    pub use crate::lesson::figure::{Cell, Figure, Image, Node, Plane, Role, Sketch, Table, Xy};
    pub(super) use crate::lesson::input::keys;
    pub use crate::lesson::input::random_point;
    pub(super) use crate::lesson::show::sentence;
    pub use crate::lesson::show::{Show, digits, in_full, letters, listed, operand, show};
    pub use crate::lesson::{Demo, Example, Guess, Input, Key, Lesson, Opening, Solution, Steps};
    pub use crate::observer::record as observe;
    pub use crate::scene::settings::Stage;
    pub use crate::words::plural;
}

/// Everything about one walkthrough.
#[derive(Debug)]
pub struct Lesson {
    /// The name on the command line, such as `cohen-sutherland`.
    pub name: &'static str,
    /// The title in the menu, in at most 34 characters.
    pub title: &'static str,
    pub stage: Stage,
    pub opening: Opening,
    /// Indented by two spaces a level. More than 12 lines of 36 characters will wrap and scroll.
    pub pseudocode: &'static [&'static str],
    pub keys: &'static [Key],
    /// At least three examples. The first supplies the defaults. A key that it omits is neutral.
    pub examples: &'static [Example],
    /// Generates instructive random input, written as in [`Example::input`].
    pub random: fn(&mut fastrand::Rng) -> String,
    pub demo: Demo,
    /// Adds the steps and returns the result, a JSON object. It must be deterministic, because it
    /// runs again to draw the figures.
    pub record: fn(&Input, &mut Steps) -> Result<serde_json::Value>,
}

/// The introduction shown before the first step. Each part is a sentence or two, and together they
/// fit an 80x24 screen.
#[derive(Debug)]
pub struct Opening {
    pub problem: &'static str,
    pub idea: &'static str,
    pub cost: &'static str,
    pub fails: &'static str,
    /// The names of the lessons to read next.
    pub next: &'static [&'static str],
}

/// A named input.
#[derive(Debug)]
pub struct Example {
    /// The name in `example=two-corners`.
    pub name: &'static str,
    /// What it shows, in a short line.
    pub about: &'static str,
    /// Text such as `polygon=0,0 8,0 4,6 point=3,2`. Other keys come from the first example.
    pub input: &'static str,
}

/// A demo scene and settings with which the viewer shows the algorithm at work.
#[derive(Debug)]
pub struct Demo {
    /// The name that `--demo` takes.
    pub name: &'static str,
    /// Names and values from the table of settings.
    pub settings: &'static [(&'static str, &'static str)],
}

impl Opening {
    /// The four paragraphs, each with its heading.
    pub fn paragraphs(&self) -> [(&'static str, &'static str); 4] {
        [("Problem", self.problem), ("Idea", self.idea), ("Cost", self.cost), ("Fails", self.fails)]
    }
}

impl Lesson {
    /// Records every step, without figures.
    pub fn run(&self, input: &Input) -> Result<Recording> {
        let mut steps = Steps::drawing(0..0);
        let result = (self.record)(input, &mut steps)?;
        Ok(steps.finish(result))
    }

    /// Draws the figures of the steps with these [`Step::ordinal`]s.
    ///
    /// The lesson runs again and draws only what is asked for. This keeps a long recording small,
    /// and lets a figure borrow the state of the run.
    pub fn figures(&self, input: &Input, ordinals: Range<usize>) -> Result<Vec<Figure>> {
        let mut steps = Steps::drawing(ordinals);
        (self.record)(input, &mut steps)?;
        Ok(steps.into_figures())
    }
}
