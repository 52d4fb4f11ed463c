//! The `antialiasing` lesson: supersampling by passes that are jittered within the pixel.

mod edge;
mod one_pixel;
mod stripes;

use glam::{IVec2, Vec2};

use super::{passes, read_space, space_key};
use crate::lesson::common::rgb::Rgb;
use crate::lesson::prelude::*;
use crate::pipeline::output::SampleOffset;
use crate::pipeline::output::accumulation::MOST_PASSES;

keys![
    TRIANGLE = Key::list("triangle", 2, "the vertices of a white triangle, on 8 by 8 pixels")
        .count(3, 3)
        .step(0.25)
        .movable()
        .optional(),
    PIXEL =
        Key::point("pixel", 2, "the pixel to follow").whole().within(0.0, 7.0).movable().optional(),
    PASSES = passes::PASSES.optional(),
    PERIOD = Key::number("period", "the period of a pattern of stripes, in pixels")
        .within(0.25, 16.0)
        .step(0.05)
        .optional(),
    SAMPLES =
        Key::list("samples", 1, "in place of all the above: one pixel's samples, grey or r,g,b")
            .up_to(3)
            .count(0, MOST_PASSES as usize)
            .within(0.0, 255.0),
    SPACE = space_key("those samples are sRGB or linear light").used_with("samples", &[]),
];

pub const LESSON: Lesson = Lesson {
    name: "antialiasing",
    title: "Antialiasing",
    stage: Stage::Output,
    opening: Opening {
        problem: "A pixel has an area, but one sample decides its colour. So edges look jagged, \
            and fine patterns turn into coarse false ones. This is aliasing.",
        idea: "Supersampling takes several samples in each pixel and averages them (a box filter). \
            Here the scene is drawn n times, each time shifted by less than a pixel. An \
            accumulation buffer adds up the passes.",
        cost: "n passes take n times as long, and need one sum for each pixel.",
        fails: "n samples give an edge only n + 1 shades. Detail that is finer than the spacing of \
            the samples still aliases.",
        next: &["motion-blur", "depth-of-field"],
    },
    pseudocode: &[
        "sum = 0 at every pixel",
        "for each of n passes",
        "  shift by part of a pixel",
        "  draw, one sample a pixel",
        "  sum += the picture",
        "picture = sum / n",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "edge",
            about: "four passes give an edge five shades",
            input: "triangle=0,0.25 7.25,2 2,7.25 pixel=2,1 passes=4 period=1.25 samples=",
        },
        Example {
            name: "sixteen",
            about: "sixteen passes come close to the covered area",
            input: "passes=16",
        },
        Example {
            name: "sliver",
            about: "a thin triangle misses the pixel centres",
            input: "triangle=0,1.3 7,5.3 7,5.8 pixel=4,4 passes=8 period=1",
        },
        Example {
            name: "wide-stripes",
            about: "stripes with a period of 4 pixels do not alias",
            input: "period=4 pixel=5,4",
        },
        Example {
            name: "colors",
            about: "the passes of one pixel where red meets blue",
            input: "samples=230,60,50 40,90,220 40,90,220 230,60,50",
        },
    ],
    random,
    demo: Demo { name: "checker", settings: &[("samples", "16")] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let [a, b, c] = [(0, 0), (22, 4), (8, 22)]
        .map(|(x, y)| IVec2::new(x + rng.i32(0..=6), y + rng.i32(0..=6)).as_vec2() / 4.0);
    let pixel = a.midpoint(b).round();
    let period = f64::from(rng.i32(16..=30)) / 20.0;
    format!(
        "triangle={},{} {},{} {},{} pixel={},{} passes={} period={period}",
        a.x,
        a.y,
        b.x,
        b.y,
        c.x,
        c.y,
        pixel.x,
        pixel.y,
        rng.i32(3..=8)
    )
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let given = Rgb::read_list(input, SAMPLES.name)?;
    let color = if given.is_empty() {
        if let Some(key) = [TRIANGLE, PIXEL, PASSES].iter().find(|key| !input.has(key.name)) {
            return Err(input.missing(key.name));
        }
        if input.has(PERIOD.name) {
            let passes = input.whole(PASSES.name) as u32;
            stripes::record(input.number(PERIOD.name) as f32, passes, steps)?;
        }
        edge::record(input, steps)?
    } else {
        one_pixel::record(&given, read_space(input), steps)
    };
    Ok(json!({ "color": color[..3] }))
}

/// One pixel, enlarged, with the samples taken so far.
fn close_up(centre: Vec2, sample_offsets: &[SampleOffset], taken: &[Role]) -> Plane {
    let mut plane = Plane::around([centre - 0.5, centre + 0.5]);
    plane.rectangle(centre - 0.5, centre + 0.5, Role::Plain);
    for (pass, offset) in sample_offsets.iter().enumerate() {
        let label = if pass + 1 == taken.len() || sample_offsets.len() <= 8 {
            show(pass + 1)
        } else {
            String::new()
        };
        plane
            .point(centre + offset.pixel, taken.get(pass).copied().unwrap_or(Role::Plain))
            .label(label);
    }
    plane
}
