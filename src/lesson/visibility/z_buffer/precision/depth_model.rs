//! A model of one depth buffer for the depth precision lesson: how it maps distances to depths and
//! rounds them, which of two surfaces wins, and plots of both.

use super::rounding::Precision;
use super::window_depths::WindowDepths;
use crate::lesson::common::scenes::{self, SERIES};
use crate::lesson::prelude::*;
use crate::pipeline::camera::View;
use crate::pipeline::visibility::z_buffer::DepthTest;
use crate::scene::Camera;
use crate::scene::settings::{DepthFunc, Value};
use crate::words::grouped;

pub const NAMES: [&str; 2] = ["A", "B"];
/// The [`Role::Series`] of each surface.
pub const SERIES_INDICES: [usize; 2] = [4, 2];

/// A depth buffer's range, precision and test, with the distances of two surfaces.
#[derive(Clone, Copy)]
pub struct DepthModel {
    pub distances: [f32; 2],
    view: View,
    test: DepthTest,
    pub precision: Precision,
    /// The range of distances that the close-up and the picture show on each side of the surfaces.
    margin: f32,
}

fn view_between(near: f32, far: f32) -> View {
    View::new(Camera { near, far, ..scenes::camera_at_origin() }, 1, 1, 1.0)
}

impl DepthModel {
    pub fn read(input: &Input) -> Result<Self> {
        let keys = ["first", "second", "near", "far"];
        if let Some(key) = keys.into_iter().find(|key| !input.has(key)) {
            return Err(input.missing(key));
        }
        let [first, second, near, far] = keys.map(|key| input.number(key) as f32);
        if near >= far {
            return Err(
                input.refuse("near", format!("must be less than far, which is {}", show(far)))
            );
        }
        let precision = Precision::read(input);
        let test = DepthTest {
            func: DepthFunc::parse(input.text("func")).unwrap_or_default(),
            ..DepthTest::NEAREST
        };
        let model = Self {
            distances: [first, second],
            view: view_between(near, far),
            test,
            precision,
            margin: 0.0,
        };
        Ok(Self {
            margin: (2.0 * model.step_length()).max((first - second).abs() / 2.0).max(first * 1e-5),
            ..model
        })
    }

    pub fn with_near(&self, near: f32) -> Self {
        Self { view: view_between(near, self.far()), ..*self }
    }

    /// The same buffer with four more bits, or one more decimal.
    pub fn finer(&self) -> Self {
        Self { precision: self.precision.finer(), ..*self }
    }

    /// The same buffer as a w-buffer, whose depth is linear in distance.
    pub fn linear(&self) -> Self {
        Self { test: DepthTest { linear: true, ..self.test }, ..*self }
    }

    pub fn near(&self) -> f32 {
        self.view.camera.near
    }

    pub fn far(&self) -> f32 {
        self.view.camera.far
    }

    /// The two surfaces' depths before they are rounded, with the precision and the test.
    pub fn window_depths(&self) -> WindowDepths {
        self.window_depths_at(self.distances)
    }

    fn window_depths_at(&self, distances: [f32; 2]) -> WindowDepths {
        let depths = distances.map(|distance| self.exact(distance));
        WindowDepths { depths, precision: self.precision, func: self.test.func }
    }

    /// The depth at `distance` before it is rounded.
    pub fn exact(&self, distance: f32) -> f32 {
        self.test.value_of(self.view.depth_at(distance), &self.view)
    }

    /// The distance whose depth is `value`. It uses `f64`, because the two ends of a small step can
    /// round to the same `f32`.
    pub fn distance_of(&self, value: f64) -> f64 {
        let near = f64::from(self.near());
        let far = f64::from(self.far());
        let value = value.clamp(0.0, 1.0);
        if self.test.linear {
            near + value * (far - near)
        } else {
            near * far / (far - value * (far - near))
        }
    }

    /// The least and the greatest distance that round to the same depth as `distance`.
    pub fn step_at(&self, distance: f32) -> [f64; 2] {
        [-0.5, 0.5]
            .map(|side| self.distance_of((self.step_of(distance) + side) / self.precision.steps()))
    }

    /// The depth stored for `distance`, as a whole number of steps.
    fn step_of(&self, distance: f32) -> f64 {
        self.precision.step_of(self.exact(distance))
    }

    /// The range of distances that one step covers at the nearer surface.
    pub fn step_length(&self) -> f32 {
        let [from, to] = self.step_at(self.distances[self.nearer()]);
        (to - from) as f32
    }

    /// Whether a step is shorter than the gap between the surfaces, so that they can never tie.
    pub fn is_safe(&self) -> bool {
        self.step_length() < (self.distances[0] - self.distances[1]).abs()
    }

    /// The index of the nearer surface.
    pub fn nearer(&self) -> usize {
        usize::from(self.distances[1] < self.distances[0])
    }

    /// The index of the surface that a pixel shows, if both are moved `beyond` farther away.
    pub fn winner(&self, beyond: f32) -> usize {
        let moved = self.distances.map(|at| (at + beyond).clamp(self.near(), self.far()));
        self.window_depths_at(moved).winner()
    }

    /// Plots depth against distance from the near to the far plane, and marks the first `surfaces`
    /// surfaces. The curve of `before` is added for comparison.
    pub fn curve(&self, surfaces: usize, before: Option<&Self>) -> Plane {
        let name = if self.test.linear { "w" } else { "z" };
        let mut plot = Plane::plot("distance d", name, (0.0, 0.0), (self.far(), 1.0));
        // Distances in geometric progression put most samples where the curve bends.
        let points = |model: Self| {
            let distances = (0..=96)
                .map(move |i| model.near() * (model.far() / model.near()).powf(i as f32 / 96.0));
            distances.map(move |distance| (distance, model.exact(distance)))
        };
        if let Some(&before) = before {
            plot.path(points(before), Role::Faint).dashed().label("before");
        }
        plot.path(points(*self), Role::Plain);
        self.mark(&mut plot, surfaces, Self::exact);
        plot
    }

    /// Plots the stored depth against distance close to the surfaces, where it is a staircase.
    pub fn step_plot(&self, surfaces: usize) -> Plane {
        let from = (self.distances[self.nearer()] - self.margin).max(self.near());
        let to = (self.distances[1 - self.nearer()] + self.margin).min(self.far());
        let step = |model: &Self, distance| model.step_of(distance) as f32;
        let y_name = format!("z × {}", grouped(self.precision.steps()));
        let mut plot = Plane::plot(
            "distance d",
            &y_name,
            (from, step(self, from) - 0.5),
            (to, step(self, to) + 0.5),
        );
        let distances = (0..=240).map(|i| from + (to - from) * i as f32 / 240.0);
        plot.path(distances.map(|distance| (distance, step(self, distance))), Role::Plain);
        self.mark(&mut plot, surfaces, step);
        plot
    }

    fn mark(&self, plot: &mut Plane, surfaces: usize, height: impl Fn(&Self, f32) -> f32) {
        for (surface, &distance) in self.distances.iter().enumerate().take(surfaces) {
            let top = (distance, height(self, distance));
            let role = Role::Series(SERIES_INDICES[surface]);
            plot.segment((distance, plot.low.y), top, role).dashed();
            plot.point(top, role).label(NAMES[surface]);
        }
    }

    /// Puts `plot` above a picture of the two surfaces seen at a slant, in which z-fighting shows
    /// as stripes. At the picture's centre they lie at their given distances.
    pub fn with_picture(&self, plot: Plane) -> Figure {
        let model = *self;
        let picture = Image::shaded(9.0, move |pixel, size| {
            let across = (pixel.x + (pixel.y - size.y / 2.0) / 2.0) / size.x;
            SERIES[SERIES_INDICES[model.winner((2.0 * across - 1.0) * model.margin)]]
        });
        let truth =
            if self.distances[0] == self.distances[1] { "neither" } else { NAMES[self.nearer()] };
        let picture = picture.titled(format!("both slanted; {truth} is in front"));
        let legend = [0, 1].map(|surface| (Role::Series(SERIES_INDICES[surface]), NAMES[surface]));
        Figure::column([Figure::from(plot).weight(3), picture.legend(legend)])
    }
}
