//! Renders a frame of several passes and keeps each pass, for the lessons on the Output stage.

use glam::{UVec2, Vec3};

use crate::lesson::common::scenes;
use crate::lesson::prelude::*;
use crate::pipeline::camera::View;
use crate::pipeline::output::accumulation::{Event, MOST_PASSES};
use crate::pipeline::output::{self, SampleOffset};
use crate::pipeline::{Picture, Renderer, Request};
use crate::scene::Scene;

pub const PASSES: Key = Key::number("passes", "n, how many samples each pixel averages")
    .whole()
    .within(1.0, MOST_PASSES as f64);

/// The counts of passes that each lesson ends by comparing.
pub const COMPARED: [u32; 3] = [1, 4, 16];

/// A finished frame, with the picture and the running sums of each of its passes.
pub struct RecordedPasses {
    pub view: View,
    pub sample_offsets: Vec<SampleOffset>,
    pub passes: Vec<Event>,
    pub result: Vec<[u8; 4]>,
}

impl RecordedPasses {
    pub fn new(scene: &Scene, size: UVec2, passes: u32) -> Result<Self> {
        let request = Request { passes, ..Request::new(size.x, size.y) };
        let view = request.view(scene)?;
        let mut renderer = Renderer::new();
        let mut events = Vec::new();
        let result = renderer
            .draw_passes(scene, &request, &mut |event| events.push(event))?
            .picture
            .pixels
            .clone();
        Ok(Self {
            view,
            sample_offsets: output::sample_offsets(&scene.settings, &view, passes),
            passes: events,
            result,
        })
    }

    fn width(&self) -> usize {
        self.view.viewport.size.x as usize
    }

    /// The index of the pixel `at`, which is counted from the bottom left.
    pub fn index(&self, at: UVec2) -> usize {
        (self.view.viewport.size.y - 1 - at.y) as usize * self.width() + at.x as usize
    }

    /// The red value of a pixel in one pass, and its sum up to and including that pass.
    pub fn red(&self, pass: usize, index: usize) -> (u8, u32) {
        let Event { pass, sums } = &self.passes[pass];
        (Picture::encode(pass[index])[0], (sums[index].x * 255.0).round() as u32)
    }

    pub fn picture_of(&self, pass: usize) -> Image {
        Image::fixed(self.width(), self.passes[pass].pass.clone())
    }

    /// The mean of the passes up to and including `pass`.
    pub fn mean_after(&self, pass: usize) -> Vec<Vec3> {
        self.passes[pass].sums.iter().map(|sum| sum / (pass + 1) as f32).collect()
    }

    /// Draws the accumulation buffer after `done` passes.
    pub fn buffer(&self, done: usize) -> Figure {
        match done.checked_sub(1) {
            Some(pass) => {
                Image::fixed(self.width(), self.mean_after(pass)).titled(format!("sum / {done}"))
            }
            None => {
                Image::fixed(self.width(), vec![Vec3::ZERO; self.result.len()]).titled("sum = 0")
            }
        }
    }
}

/// The role that marks a sample of a white shape on black as a hit or a miss.
pub fn hit_role(red: u8) -> Role {
    if red > 0 { Role::Accepted } else { Role::Rejected }
}

/// Renders a scene with each of the [`COMPARED`] numbers of passes.
pub fn compared(scene: &Scene, size: UVec2) -> [Figure; 3] {
    COMPARED.map(|passes| {
        let pixels = scenes::render(scene, size.x as usize, size.y as usize, passes);
        Image::fixed(size.x as usize, pixels).titled(plural(passes as usize, "pass"))
    })
}
