//! A colour or an intensity in a lesson: one number for a grey, or three for red, green and blue.

use glam::{DVec3, Vec3};

use crate::lesson::prelude::*;

/// A colour that reads as one number when it is grey.
#[derive(Clone, Copy)]
pub struct Rgb(pub Vec3);

impl Rgb {
    /// Reads the one colour of `key`.
    pub fn read(input: &Input, key: &str) -> Result<Vec3> {
        Ok(Self::channels(input, key, input.numbers(key))?.as_vec3())
    }

    /// Reads each colour of the list `key`.
    pub fn read_list(input: &Input, key: &str) -> Result<Vec<Vec3>> {
        let items = input.items(key).iter();
        items.map(|item| Ok(Self::channels(input, key, &item.numbers)?.as_vec3())).collect()
    }

    /// Reads `numbers`, which were given for `key`, in full precision.
    pub fn channels(input: &Input, key: &str, numbers: &[f64]) -> Result<DVec3> {
        match numbers {
            [grey] => Ok(DVec3::splat(*grey)),
            [_, _, _] => Ok(DVec3::from_slice(numbers)),
            _ => Err(input.refuse(key, "needs 1 number for a grey or 3 for a colour, not 2")),
        }
    }

    fn is_grey(self) -> bool {
        self.0.min_element() == self.0.max_element()
    }
}

impl Show for Rgb {
    fn show(&self) -> String {
        if self.is_grey() { self.0.x.show() } else { self.0.show() }
    }

    fn json(&self) -> Json {
        if self.is_grey() { self.0.x.json() } else { self.0.json() }
    }
}
