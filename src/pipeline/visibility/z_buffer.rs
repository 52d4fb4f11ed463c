//! The z-buffer: each pixel remembers a depth, and a fragment is drawn only if it passes a test against that.
//!
//! ```text
//!  stored   1  1 .6 .6 .6        Under `less`, each pixel ends with its nearest fragment,
//!  incoming   .4 .5 .7           whatever order the triangles come in.
//!  after    1 .4 .5 .6 .6
//! ```
//!
//! Window depth spends most of its range close to the near plane. A w-buffer stores the distance instead, whose
//! precision is even.

use crate::observer::Observer;
use crate::pipeline::camera::View;
use crate::scene::Settings;
use crate::scene::settings::{DepthBits, DepthFunc, Visibility};

/// One fragment met the buffer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event {
    /// Rounded to the buffer's precision.
    pub incoming: f32,
    pub stored: f32,
    pub passed: bool,
    pub written: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthTest {
    pub func: DepthFunc,
    pub write: bool,
    pub clear: f32,
    pub bits: DepthBits,
    /// A w-buffer.
    pub linear: bool,
}

impl DepthTest {
    /// The usual z-buffer.
    pub const NEAREST: Self =
        Self { func: DepthFunc::Less, write: true, clear: 1.0, bits: DepthBits::Float, linear: false };

    /// The other algorithms test nothing, but still leave their depths to be looked at.
    pub fn new(settings: &Settings) -> Self {
        match settings.visibility {
            Visibility::ZBuffer | Visibility::WBuffer => Self {
                func: settings.depth_func,
                write: settings.depth_write,
                clear: settings.depth_clear.0,
                bits: settings.depth_bits,
                linear: settings.visibility == Visibility::WBuffer,
            },
            _ => Self { func: DepthFunc::Always, ..Self::NEAREST },
        }
    }

    /// Tests a fragment, and on a pass updates `stored` if the write mask allows.
    pub fn apply(&self, value: f32, stored: &mut f32, observer: &mut impl Observer<Event>) -> bool {
        let incoming = self.rounded(value);
        let passed = passes(self.func, incoming, *stored);
        let written = passed && self.write;
        observer.see(|| Event { incoming, stored: *stored, passed, written });
        if written {
            *stored = incoming;
        }
        passed
    }

    /// The nearest value that the buffer can hold.
    pub fn rounded(&self, value: f32) -> f32 {
        match self.bits {
            DepthBits::Float => value,
            DepthBits::Fixed(bits) => {
                let steps = ((1u64 << bits) - 1) as f64;
                ((f64::from(value) * steps).round() / steps) as f32
            }
        }
    }

    /// What the buffer measures for a window depth: from 0 at the near plane to 1 at the far one.
    pub fn value_of(&self, depth: f32, view: &View) -> f32 {
        let (near, far) = (view.camera.near, view.camera.far);
        if self.linear { (view.distance_at(depth) - near) / (far - near) } else { depth }
    }

    /// The window depth of a stored value.
    pub fn depth_of(&self, value: f32, view: &View) -> f32 {
        let (near, far) = (view.camera.near, view.camera.far);
        if self.linear && value > 0.0 && value < 1.0 {
            view.depth_at(near + value * (far - near))
        } else {
            value
        }
    }
}

fn passes(func: DepthFunc, incoming: f32, stored: f32) -> bool {
    match func {
        DepthFunc::Less => incoming < stored,
        DepthFunc::Lequal => incoming <= stored,
        DepthFunc::Equal => incoming == stored,
        DepthFunc::Greater => incoming > stored,
        DepthFunc::Gequal => incoming >= stored,
        DepthFunc::Notequal => incoming != stored,
        DepthFunc::Always => true,
        DepthFunc::Never => false,
    }
}
