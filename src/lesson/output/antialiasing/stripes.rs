//! Undersampling in one dimension: a fence, seen by one row of pixels.

use glam::{UVec2, Vec3};

use crate::lesson::light::props;
use crate::lesson::output::exposure::Exposure;
use crate::lesson::prelude::*;

const WIDTH: u32 = 16;

struct Fence {
    /// Where each white stripe starts and ends.
    stripes: Vec<[f32; 2]>,
}

pub fn record(period: f32, passes: u32, steps: &mut Steps) -> Result<()> {
    let starts = (-1..=(WIDTH as f32 / period) as i32).map(|i| (i as f32 - 0.23) * period);
    let fence = Fence { stripes: starts.map(|start| [start, start + period / 2.0]).collect() };
    let card = |&[left, right]: &[f32; 2]| {
        props::card(
            [(left, -1.0), (right, -1.0), (right, 1.0), (left, 1.0)].map(|(x, y)| Vec3::new(x, y, 0.0)),
            Vec3::ONE,
        )
    };
    let scene = props::unlit(
        props::facing(((WIDTH - 1) as f32 / 2.0, 0.0), 1),
        fence.stripes.iter().map(card).collect(),
    );
    let (once, often) = (
        Exposure::new(&scene, UVec2::new(WIDTH, 1), 1)?,
        Exposure::new(&scene, UVec2::new(WIDTH, 1), passes)?,
    );

    steps.phase("One dimension");
    let text = format!(
        "First in one dimension: a fence whose white and black stripes repeat every {} pixels. A row of {WIDTH} pixels must show it, with one colour each.",
        show(period)
    );
    steps.add(0, text).keep("period", period).figure(|| fence.figure(None));

    let alias = 1.0 / (1.0 / period - (1.0 / period).round()).abs();
    let text = match period >= 2.0 {
        true => format!("Each pixel takes the colour at its centre. With {} samples to a period, at least the 2 that are needed, every stripe is seen, though its edges move to whole pixels.", show(period)),
        false if alias > 1e4 => "Each pixel takes the colour at its centre, and every centre falls on the same part of a stripe. The fence vanishes into one flat colour.".into(),
        false => format!("Each pixel takes the colour at its centre. That is only {} samples to a period, and 2 are needed: they drift across the stripes, and show false ones that repeat every {} pixels, an alias.", show(period), digits(alias, 1)),
    };
    let guess = Guess::yes_no("With one sample to a pixel, will every stripe be seen?", period >= 2.0);
    steps
        .add(3, text)
        .value("period seen", if period >= 2.0 { period } else { alias })
        .ask(guess)
        .figure(|| fence.figure(Some(&once)));

    let reds = || often.result.iter().map(|pixel| pixel[0]);
    let (darkest, brightest) = (reds().min().unwrap_or(0), reds().max().unwrap_or(0));
    let text = format!(
        "With {} spread over each pixel and averaged, the row runs from {darkest} to {brightest}. Averaging adds no detail: stripes too fine to show fade towards grey, in place of turning into false ones.",
        plural(passes as usize, "sample")
    );
    steps.add(5, text).figure(|| fence.figure(Some(&often)));
    steps.forget();
    Ok(())
}

impl Fence {
    fn figure(&self, exposure: Option<&Exposure>) -> Figure {
        let mut plot = Plane::plot("x in pixels", "white", (-0.5, 0.0), (WIDTH as f32 - 0.5, 1.0));
        plot.path(
            self.stripes
                .iter()
                .flat_map(|&[left, right]| [(left, 0.0), (left, 1.0), (right, 1.0), (right, 0.0)]),
            Role::Faint,
        );
        let seen: Vec<_> =
            exposure.iter().flat_map(|exposure| &exposure.result).map(|pixel| props::color(pixel)).collect();
        let points = || seen.iter().enumerate().map(|(x, color)| (x as f32, color.x));
        plot.path(points(), Role::Current);
        points().for_each(|point| _ = plot.point(point, Role::Current));

        let stripes = self.stripes.clone();
        let truth = Image::painted(WIDTH as f32, move |width, height| {
            let x = |i: usize| ((i % width) as f32 + 0.5) / width as f32 * WIDTH as f32 - 0.5;
            let white = |i| stripes.iter().any(|&[left, right]| (left..right).contains(&x(i)));
            (0..width * height).map(|i| Vec3::splat(f32::from(white(i)))).collect()
        });
        let pixels = match exposure {
            Some(_) => Image::fixed(WIDTH as usize, seen.clone()).titled("the pixels"),
            None => Image::fixed(WIDTH as usize, vec![Vec3::ZERO; WIDTH as usize])
                .titled("the pixels, not yet drawn"),
        };
        Figure::column([Figure::from(plot).weight(4), truth.titled("the fence"), pixels])
    }
}
