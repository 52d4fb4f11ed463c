//! Stage 8, output: several shifted passes are averaged into one picture.

use super::Frame;
use super::camera::View;
use crate::scene::Settings;

/// How one pass differs from the central one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shift {
    pub time: f32,
}

impl Shift {
    pub fn applied_to(self, view: View) -> View {
        view
    }
}

/// One shift for each pass.
pub fn shifts(_settings: &Settings, _view: &View, _passes: u32) -> Vec<Shift> {
    vec![Shift::default()]
}

#[derive(Debug, Default)]
pub struct Accumulator {}

impl Accumulator {
    /// Takes in pass `index` of `count`. After the last, `frame` holds the average.
    pub fn add(&mut self, _frame: &mut Frame, _index: usize, _count: usize) {}
}
