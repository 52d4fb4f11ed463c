//! Which axis of a model points up.

use std::fmt;

use glam::{Mat3, Vec3};

use crate::scene::{Scene, Up};

impl Up {
    pub const ALL: [Self; 3] = [Self::X, Self::Y, Self::Z];

    pub fn name(self) -> &'static str {
        ["x", "y", "z"][self as usize]
    }

    pub fn next(self) -> Self {
        Self::ALL[(self as usize + 1) % 3]
    }

    /// The quarter turn that takes this axis to +y.
    pub fn upright(self) -> Mat3 {
        match self {
            Self::X => Mat3::from_cols(Vec3::Y, Vec3::NEG_X, Vec3::Z),
            Self::Y => Mat3::IDENTITY,
            Self::Z => Mat3::from_cols(Vec3::X, Vec3::NEG_Z, Vec3::Y),
        }
    }
}

impl fmt::Display for Up {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Stands every model on another axis. Bare models are arranged anew, within the same sphere; the camera stays.
pub fn set_up(scene: &mut Scene, up: Up) {
    let bare = super::framing::is_bare(scene);
    scene.objects.iter_mut().for_each(|object| object.up = up);
    if bare {
        super::framing::arrange(&mut scene.objects);
    }
}
