//! Finds the fragment to step into, and chooses the lesson that explains it.

use glam::{UVec2, Vec3};

use super::{StepInRequest, pick_pixel};
use crate::error::{Error, Result};
use crate::lesson::Input;
use crate::lesson::output::{blend, jitter};
use crate::limits::LESSON_COORDINATE;
use crate::pipeline::inspect::{self, FragmentTrace, PixelHistory};
use crate::pipeline::{Pass, Renderer, Request};
use crate::scene::settings::{Stage, Visibility};
use crate::scene::{Scene, Settings};
use crate::ui::inspect::probe::report::Entry;
use crate::ui::pixels::pixel_at;

/// One fragment of the frame, with all that the pipeline recorded about it.
pub struct ProbedFragment<'a> {
    pub step_in: StepInRequest,
    pub pass: Pass<'a>,
    pub history: PixelHistory,
    pub entry: usize,
    pub fragment_trace: Option<FragmentTrace>,
    /// The colour that each pass gives the pixel. It is recorded only for the Output stage.
    pub samples: Vec<Vec3>,
}

/// Returns the power of two, at most 1, that scales `largest` to within a lesson's limit. Scaling
/// by a power of two causes no rounding.
pub fn scale_to_fit(largest: f32) -> f32 {
    0.5f32.powi((largest / LESSON_COORDINATE as f32).log2().ceil().max(0.0) as i32)
}

impl<'a> ProbedFragment<'a> {
    pub fn find(step_in: StepInRequest, scene: &'a Scene, request: &Request) -> Result<Self> {
        let renderer = &mut Renderer::new();
        let size = UVec2::new(request.width, request.height);
        let (pixel, mut wanted) = match step_in.probe {
            Some((place, entry)) => (pixel_at(place, size), entry),
            None => {
                (pick_pixel::pixel(step_in, renderer, scene, request)?.unwrap_or(size / 2), None)
            }
        };
        let (mut history, pass) = PixelHistory::record(renderer, scene, request, pixel)?;
        if (step_in.stage, scene.settings.visibility) == (Stage::Visibility, Visibility::RayCast)
            && history.blends().is_empty()
        {
            // A ray reports only its nearest hit. The lesson needs the other faces on the ray too,
            // so the pixel is recorded again with a z-buffer.
            let settings = Settings {
                cull: scene.settings.cull,
                winding: scene.settings.winding,
                projection: scene.settings.projection,
                ..Settings::default()
            };
            history = PixelHistory::record(
                renderer,
                &Scene { settings, ..scene.clone() },
                request,
                pixel,
            )?
            .0;
            wanted = None;
        }
        let entry = history.chosen(wanted).ok_or_else(|| {
            Error::invalid(format!("nothing reaches pixel {},{}", pixel.x, pixel.y))
                .with_cure("go back and aim at a surface")
        })?;
        let still = Request { passes: scene.settings.samples.when_still(), ..request.clone() };
        let samples = if step_in.stage == Stage::Output {
            inspect::samples(renderer, scene, &still, pixel)?.0
        } else {
            Vec::new()
        };
        Ok(Self {
            step_in,
            fragment_trace: history.fragment_trace(&pass, entry),
            pass,
            history,
            entry,
            samples,
        })
    }

    /// Returns the lesson's input, and a title that says which fragment it comes from.
    pub fn lesson_input(&self) -> Result<(Input, String)> {
        let input = self.stage_input()?;
        let entry = &Entry::all(&self.history, &self.pass)[self.entry];
        let pixel = self.history.pixel;
        let is_triangle =
            self.history.hits.get(self.entry).is_none_or(|hit| hit.corners.len() != 2);
        let title = match self.samples.len() {
            _ if input.lesson.name == blend::LESSON.name => {
                format!("pixel {},{}", pixel.x, pixel.y)
            }
            // The lessons on filling count rows from the bottom. That comes first, as a narrow
            // header cuts off the end.
            0 if self.step_in.stage == Stage::Raster
                && !self.step_in.is_moving_planes
                && !self.step_in.is_showing_mipmaps
                && is_triangle =>
            {
                let row = self.pass.view.viewport.size.y - 1 - pixel.y;
                let [x, y] = pixel.to_array();
                format!(
                    "pixel {x},{y} is ({x}, {row}) with y up, on {} {}",
                    entry.name,
                    entry.number()
                )
            }
            0 => format!("{} {} at pixel {},{}", entry.name, entry.number(), pixel.x, pixel.y),
            _ => format!("pixel {},{} of the still picture", pixel.x, pixel.y),
        };
        Ok((input, title))
    }

    fn stage_input(&self) -> Result<Input> {
        let fragment_trace = || {
            let cure = "try the Visibility or Output stage, or Raster for a line";
            self.fragment_trace.as_ref().ok_or_else(|| {
                Error::invalid("this fragment is not from a triangle").with_cure(cure)
            })
        };
        // The lessons on order explain a translucent face as well, but the z-buffer's does not.
        let shows_blends = match self.step_in.stage {
            Stage::Visibility => !matches!(
                self.pass.settings.visibility,
                Visibility::Painter | Visibility::Newell | Visibility::Bsp
            ),
            stage => stage == Stage::Output,
        };
        if shows_blends && let Some(input) = self.blending() {
            return input;
        }
        match self.step_in.stage {
            _ if self.step_in.is_showing_mipmaps => self.texture(fragment_trace()?),
            _ if self.step_in.is_moving_planes => self.projection(fragment_trace()?),
            Stage::Model => {
                let trace = fragment_trace()?;
                self.skinning(trace).unwrap_or_else(|| self.transform(trace))
            }
            Stage::Light => self.lighting(fragment_trace()?),
            Stage::Camera => self.camera(fragment_trace()?),
            Stage::Clip => self.clipping(fragment_trace()?),
            Stage::Screen => self.viewport(fragment_trace()?),
            Stage::Raster => self.raster(),
            Stage::Visibility => self.visibility(),
            Stage::Output => {
                // The samples were recorded as displayed, but a linear frame averages light.
                let space = self.pass.color_space;
                let colors = self.samples.iter().map(|&color| space.convert(color) * 255.0);
                let space = jitter::SPACE.with_choice(space.name());
                Input::from_frame(&jitter::LESSON, &[jitter::SAMPLES.with_list(colors), space])
            }
        }
    }
}
