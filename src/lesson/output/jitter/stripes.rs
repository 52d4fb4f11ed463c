//! Aliasing in one dimension: a striped fence, sampled by one row of pixels.

use glam::{UVec2, Vec3};

use crate::lesson::common::scenes;
use crate::lesson::output::passes::RecordedPasses;
use crate::lesson::prelude::*;
use crate::scene::Scene;

const WIDTH: u32 = 10;
/// The picture of the fence itself has this many times the resolution of the row of pixels.
const ENLARGED: usize = 4;

struct Fence {
    scene: Scene,
    /// Where each white stripe starts and ends.
    stripes: Vec<[f32; 2]>,
}

pub fn record(period: f32, passes: u32, steps: &mut Steps) -> Result<()> {
    let fence = Fence::new(period);
    let row = UVec2::new(WIDTH, 1);
    let single_pass = RecordedPasses::new(&fence.scene, row, 1)?;
    let supersampled = RecordedPasses::new(&fence.scene, row, passes)?;

    steps.phase("One dimension");
    let text = sentence!(
        "Start in one dimension. The white and black stripes of a fence have a period of {period} \
         pixels. A row of {width} pixels must show them, with one value for each pixel.",
        period,
        width = WIDTH
    );
    steps.add(0, text).keep("period", period).figure(|| fence.figure(None));

    let alias = 1.0 / (1.0 / period - (1.0 / period).round()).abs();
    let text = if period >= 2.0 {
        sentence!(
            "Each pixel takes one sample, at its centre. That is {period} samples in each period. \
             The Nyquist rate is 2, so every stripe is seen.",
            period
        )
    } else if alias > 1e4 {
        "Each pixel takes one sample, at its centre. Every sample hits the same part of a stripe, \
         so the fence becomes one flat colour. This is aliasing."
            .into()
    } else {
        sentence!(
            "Each pixel takes one sample, at its centre. That is {period} samples in each period, \
             below the Nyquist rate of 2. False stripes appear, with a period of {alias} pixels. \
             This is aliasing.",
            period,
            alias = digits(alias, 1)
        )
    };
    let guess =
        Guess::yes_no("With one sample for each pixel, will every stripe be seen?", period >= 2.0);
    steps
        .add(3, text)
        .value("period seen", if period >= 2.0 { period } else { alias })
        .ask(guess)
        .figure(|| fence.figure(Some(&single_pass)));

    let reds = || supersampled.result.iter().map(|pixel| pixel[0]);
    let darkest = reds().min().unwrap_or(0);
    let brightest = reds().max().unwrap_or(0);
    let text = sentence!(
        "Supersampling averages n = {passes} samples in each pixel. The values now run from \
         {darkest} to {brightest}. It cannot show stripes that are too fine, but it fades false \
         ones to grey."
    );
    steps.add(5, text).figure(|| fence.figure(Some(&supersampled)));
    steps.forget();
    Ok(())
}

impl Fence {
    fn new(period: f32) -> Self {
        // Shifted, so that no edge falls on a pixel's centre at a round period.
        let starts = (-2..=(WIDTH as f32 / period) as i32).map(|i| (i as f32 - 0.23) * period);
        let stripes: Vec<_> = starts.map(|start| [start, start + period / 2.0]).collect();
        let polygon = |&[left, right]: &[f32; 2]| {
            let corners = [(left, -1.0), (right, -1.0), (right, 1.0), (left, 1.0)];
            scenes::flat_polygon(corners.map(|(x, y)| Vec3::new(x, y, 0.0)), Vec3::ONE)
        };
        let camera = scenes::camera_facing(((WIDTH - 1) as f32 / 2.0, 0.0), 1);
        Self { scene: scenes::unlit(camera, stripes.iter().map(polygon).collect()), stripes }
    }

    fn figure(&self, recorded: Option<&RecordedPasses>) -> Figure {
        let mut plot = Plane::plot("x", "white", (-0.5, 0.0), (WIDTH as f32 - 0.5, 1.0));
        let outline =
            |&[left, right]: &[f32; 2]| [(left, 0.0), (left, 1.0), (right, 1.0), (right, 0.0)];
        plot.path(self.stripes.iter().flat_map(outline), Role::Faint);
        let seen = recorded.map_or(vec![Vec3::ZERO; WIDTH as usize], |recorded| {
            recorded.mean_after(recorded.passes.len() - 1)
        });
        for (x, color) in (0..).zip(&seen).filter(|_| recorded.is_some()) {
            plot.point((x, color.x), Role::Current);
        }
        let width = WIDTH as usize * ENLARGED;
        let truth = Image::fixed(width, scenes::render(&self.scene, width, ENLARGED, 8));
        let pixels = Image::fixed(
            width,
            (0..width * ENLARGED).map(|i| seen[i % width / ENLARGED]).collect(),
        );
        let title =
            if recorded.is_some() { "what the pixels show" } else { "the pixels, not yet drawn" };
        Figure::column([
            Figure::from(plot).weight(3),
            truth.titled("the fence"),
            pixels.titled(title),
        ])
    }
}
