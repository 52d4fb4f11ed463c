//! The section plane, and the units in which it and all other lengths are given.

use std::fmt;
use std::str::FromStr;

use glam::{DVec3, DVec4};

use crate::error::{Error, Result};

/// The coordinates in which a user gives and reads positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Units {
    /// Those of the scene, after each object is placed.
    #[default]
    World,
    /// Those of each model's own file, before it is fitted and stood upright.
    File,
}

impl Units {
    #[cfg(feature = "cli")]
    pub fn name(self) -> &'static str {
        match self {
            Self::World => "scene units",
            Self::File => "file units",
        }
    }
}

/// A plane across one axis. What lies on its lower side is kept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Section {
    /// 0 for x, 1 for y and 2 for z.
    pub axis: usize,
    /// In the scene's [`Units`].
    pub position: f64,
}

impl Section {
    const AXES: [&str; 3] = ["x", "y", "z"];

    pub fn axis_name(self) -> &'static str {
        Self::AXES[self.axis]
    }

    /// The plane whose positive side is kept.
    pub fn plane(self) -> DVec4 {
        (-DVec3::AXES[self.axis]).extend(self.position)
    }
}

impl fmt::Display for Section {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}={}", self.axis_name(), self.position)
    }
}

impl FromStr for Section {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parsed = text.split_once('=').and_then(|(axis, position)| {
            let axis = Self::AXES.iter().position(|name| name.eq_ignore_ascii_case(axis.trim()))?;
            let position = position.trim().parse().ok().filter(|at: &f64| at.is_finite())?;
            Some(Self { axis, position })
        });
        parsed.ok_or_else(|| {
            Error::invalid(format!("`{text}` is not a section plane"))
                .with_cure("give x, y or z and a position, as in x=0.5")
        })
    }
}
