//! Averages the given samples of one pixel in the accumulation buffer. Stepping in from a frame
//! uses this.

use glam::{Vec2, Vec3};

use super::close_up;
use crate::lesson::common::rgb::Rgb;
use crate::lesson::common::scenes;
use crate::lesson::prelude::*;
use crate::pipeline::camera::View;
use crate::pipeline::output::{self, Accumulator, ColorSpace};
use crate::scene::Settings;

/// The channels of `samples` run from 0 to 255. Those of a real frame are not whole numbers.
pub fn record(samples: &[Vec3], space: ColorSpace, steps: &mut Steps) -> [u8; 4] {
    let count = samples.len();
    let sample_offsets = output::sample_offsets(
        &Settings::default(),
        &View::new(scenes::camera_at_origin(), 1, 1, 1.0),
        count as u32,
    );
    let mut accumulator = Accumulator::default();
    accumulator.clear(1);
    let mut table = Table::new(["pass", "", "r, g, b"]);
    let row = |name: String, color: Vec3| {
        [
            Cell::from(name),
            Cell::swatch(space.to_display(color / 255.0)),
            Cell::from(color.to_array()),
        ]
    };
    let figure = |table: &Table, taken: usize| {
        let mut table = table.clone();
        if taken == 0 {
            table.row(["1", "", "?"], Role::Plain);
        }
        let roles = vec![Role::Accepted; taken];
        table.mark(table.rows.len().saturating_sub(1), 0, Role::Current);
        Figure::row([
            close_up(Vec2::ZERO, &sample_offsets, &roles).titled("the pixel"),
            table.into(),
        ])
    };
    steps.phase("Passes");
    let text = sentence!(
        "Supersampling takes n = {count} samples in this pixel, one in each pass. The sums of red, \
         green and blue start at 0."
    );
    let mut working = Table::new(["pass", "sample", "sum"]);
    steps.add(0, text).keep("n", count).figure(|| figure(&table, 0));
    for (pass, &sample) in samples.iter().enumerate() {
        accumulator.add(&[sample.extend(255.0)]);
        let sum = accumulator.sums[0].truncate();
        table.row(row(show(pass + 1), sample), Role::Plain);
        working.row([show(pass + 1), show(Rgb(sample)), show(Rgb(sum))], Role::Plain);
        let text = sentence!(
            "Sample {number}, at {shift} from the centre, has the colour {sample}. The sums become \
             {sum}.",
            number = pass + 1,
            shift = sample_offsets[pass].pixel,
            sample,
            sum
        );
        steps
            .add(4, text)
            .keep("sum", sum.round().as_uvec3().to_array())
            .value("shift", sample_offsets[pass].pixel)
            .figure(|| figure(&table, pass + 1));
    }
    let mean = accumulator.means(count).next().unwrap_or_default();
    let color = match space {
        ColorSpace::Display => mean.round().as_u8vec4().to_array(),
        ColorSpace::Linear => space.to_bytes(mean.truncate() / 255.0),
    };
    table.row(row("mean".into(), mean.truncate().round()), Role::Plain);
    steps.phase("Average");
    let text = match space {
        ColorSpace::Display => sentence!(
            "Divide each sum by {count} and round it: {color}. All samples have the same weight, \
             which is a box filter.",
            color = &color[..3]
        ),
        ColorSpace::Linear => sentence!(
            "Divide each sum by {count}, which is a box filter. The mean is linear light, so \
             encode it as sRGB: {color}.",
            color = &color[..3]
        ),
    };
    let guess = Guess::typed("What is the pixel's colour, rounded?", &color[..3]);
    steps.add(5, text).value("color", &color[..3]).ask(guess).figure(|| figure(&table, count));
    let bytes = Vec3::from([0, 1, 2].map(|channel| f32::from(color[channel])));
    let average = Rgb(accumulator.sums[0].truncate() / count as f32);
    steps.solution(
        Solution::new("Find the pixel's colour from its samples.", working)
            .given(2)
            .note("Samples run from 0 to 255, and all have the same weight.")
            .answer(sentence!("The average is {average}.", average = exact(average)))
            .answer(sentence!("In bytes it is {bytes}.", bytes = Rgb(bytes))),
    );
    color
}
