//! Jagged edges, and passes shifted within the pixel.

use glam::{DVec3, IVec2, UVec2, Vec2, Vec3};

use super::exposure::{self, Exposure, PASSES};
use super::stripes;
use crate::lesson::light::props;
use crate::lesson::prelude::*;
use crate::pipeline::camera::View;
use crate::pipeline::output::accumulation::MOST_PASSES;
use crate::pipeline::output::{self, Accumulator, Shift};
use crate::pipeline::{Frame, Picture};
use crate::scene::Settings;

const SIZE: UVec2 = UVec2::new(8, 8);

pub const LESSON: Lesson = Lesson {
    name: "antialiasing",
    title: "Antialiasing",
    stage: Stage::Output,
    opening: Opening {
        problem: "A pixel has an area, but is coloured from one point of it. So edges become stairs, and fine patterns \
                  turn into coarse false ones.",
        idea: "Draw the scene several times, each shifted by less than a pixel, and average the pictures in an \
               accumulation buffer. A pixel then shows how much of it each surface covers.",
        cost: "n passes take n times as long, and need one sum for each pixel.",
        fails: "n passes give only n + 1 shades. Detail finer than the samples still aliases, and can fall between them.",
        next: &["motion-blur", "depth-of-field"],
    },
    pseudocode: &[
        "sum = 0 at every pixel",
        "for each of n passes:",
        "  shift the view within a pixel",
        "  draw, sampling each pixel once",
        "  sum += the picture",
        "picture = sum / n",
    ],
    keys: &[
        Key::list("triangle", 2, "the corners of a white triangle, on 8 by 8 pixels")
            .count(3, 3)
            .step(0.25)
            .movable(),
        Key::point("pixel", 2, "the pixel to watch").whole().within(0.0, 7.0).movable(),
        PASSES,
        Key::number("period", "how many pixels the fence's stripes take to repeat")
            .within(0.25, 16.0)
            .step(0.05),
        Key::list("samples", 3, "in place of all the above: the r,g,b that each pass gave one pixel")
            .count(0, MOST_PASSES as usize)
            .whole()
            .within(0.0, 255.0),
    ],
    examples: &[
        Example {
            name: "edge",
            about: "four passes give an edge five shades",
            input: "triangle=0,0.25 7.25,2 2,7.25 pixel=2,1 passes=4 period=1.15 samples=",
        },
        Example {
            name: "sixteen",
            about: "sixteen passes come close to the covered area",
            input: "passes=16",
        },
        Example {
            name: "sliver",
            about: "a thin triangle slips between the centres",
            input: "triangle=0,1.3 7,5.3 7,5.8 pixel=4,4 passes=8 period=1",
        },
        Example {
            name: "wide-stripes",
            about: "stripes four pixels apart need no help",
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
    let (pixel, period) = (a.midpoint(b).round(), f64::from(rng.i32(16..=30)) / 20.0);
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
    let given = input
        .items("samples")
        .iter()
        .map(|item| Picture::encode(DVec3::from_slice(&item.numbers).as_vec3() / 255.0));
    let given: Vec<_> = given.collect();
    let color = if given.is_empty() { triangle(input, steps)? } else { one_pixel(&given, steps) };
    Ok(json!({ "color": color[..3] }))
}

/// One pixel, enlarged, with the samples taken so far.
fn close_up(centre: Vec2, shifts: &[Shift], taken: &[Role]) -> Plane {
    let mut plane = Plane::around([centre - 0.55, centre + 0.55]);
    plane.rectangle(centre - 0.5, centre + 0.5, Role::Plain);
    for (pass, shift) in shifts.iter().enumerate() {
        let label = if pass + 1 == taken.len() || shifts.len() <= 8 { show(pass + 1) } else { String::new() };
        plane.point(centre + shift.pixel, taken.get(pass).copied().unwrap_or(Role::Current)).label(label);
    }
    plane
}

struct Edge {
    corners: Vec<Vec2>,
    pixel: UVec2,
}

impl Edge {
    /// The picture with the true outline over it, beside the watched pixel.
    fn figure(&self, title: &str, colors: &[Vec3], shifts: &[Shift], taken: &[Role]) -> Figure {
        let mut grid = Plane::pixels([IVec2::ZERO, SIZE.as_ivec2() - 1]);
        for (index, &color) in (0..).zip(colors).filter(|(_, color)| **color != Vec3::ZERO) {
            grid.pixel((index % SIZE.x, SIZE.y - 1 - index / SIZE.x), Role::Plain).color(color);
        }
        let centre = self.pixel.as_vec2();
        grid.polygon(&self.corners, Role::Series(2));
        grid.point(centre, Role::Current);
        let mut pixel = close_up(centre, shifts, taken);
        pixel.fill(&self.corners, Role::Series(2));
        pixel.polygon(&self.corners, Role::Series(2));
        let both = Figure::row([grid.titled(title), pixel.titled(format!("pixel {}", show(self.pixel)))]);
        both.legend([(Role::Series(2), "triangle"), (Role::Accepted, "hit"), (Role::Rejected, "miss")])
    }
}

fn triangle(input: &Input, steps: &mut Steps) -> Result<[u8; 4]> {
    let count = input.whole("passes") as u32;
    stripes::record(input.number("period") as f32, count, steps)?;
    let edge = Edge {
        corners: input.points("triangle").iter().map(|at| at.as_vec2()).collect(),
        pixel: input.pixel("pixel").as_uvec2(),
    };
    let card = props::card(edge.corners.iter().map(|corner| corner.extend(0.0)), Vec3::ONE);
    let scene = props::unlit(props::facing((SIZE.as_vec2() - 1.0) / 2.0, SIZE.y as usize), vec![card]);
    let (once, exposure) = (Exposure::new(&scene, SIZE, 1)?, Exposure::new(&scene, SIZE, count)?);
    let index = exposure.index(edge.pixel);

    steps.phase("One sample");
    let (alone, _) = once.red(0, index);
    let side = if alone > 0 { "inside, so it is all white" } else { "outside, so it is all black" };
    let text = format!(
        "An edge has the same trouble, and becomes stairs. The centre of pixel {} is {side}, however much of it the triangle covers.",
        show(edge.pixel)
    );
    steps
        .add(3, text)
        .keep("pixel", edge.pixel)
        .figure(|| edge.figure("1 pass", &once.sums_after(0), &once.shifts, &[verdict(alone)]));

    let hits = passes(&edge, &exposure, steps);
    steps.phase("Compare");
    let at_each = exposure::COMPARED
        .map(|count| Exposure::new(&scene, SIZE, count).map_or(0, |exposure| exposure.result[index][0]));
    let text = format!(
        "With 1, 4 and 16 passes the watched pixel is {}. An edge gets 2, 5 and 17 shades, for 1, 4 and 16 times the work.",
        listed(at_each)
    );
    steps.add(5, text).value("hits", hits).figure(|| Figure::row(exposure::compared(&scene, SIZE)));
    Ok(exposure.result[index])
}

fn verdict(red: u8) -> Role {
    if red > 0 { Role::Accepted } else { Role::Rejected }
}

/// Returns how many of them met the triangle at the watched pixel.
fn passes(edge: &Edge, exposure: &Exposure, steps: &mut Steps) -> usize {
    let (index, count, mut taken) = (exposure.index(edge.pixel), exposure.shifts.len(), Vec::new());
    steps.phase("Passes");
    let text = format!(
        "Now {} will sample every pixel at these places. No two share a row or a column, so even a level or an upright edge crosses them one at a time.",
        plural(count, "pass")
    );
    steps
        .add(0, text)
        .keep("n", count)
        .keep("sum", 0)
        .figure(|| edge.figure("sum = 0", &[], &exposure.shifts, &[]));
    for (pass, shift) in exposure.shifts.iter().enumerate() {
        let (red, sum) = exposure.red(pass, index);
        taken.push(verdict(red));
        let side = if red > 0 { "inside" } else { "outside" };
        let text = format!(
            "Pass {} samples {} from each centre. In the watched pixel that is {side} the triangle, so it adds {red}, and the sum is {sum}.",
            pass + 1,
            show(shift.pixel)
        );
        let guess = Guess::yes_no(
            format!("Is sample {}, at {} from the centre, inside?", pass + 1, show(shift.pixel)),
            red > 0,
        );
        let title = format!("sum of {} / {count}", pass + 1);
        let step = steps.add(4, text).keep("sum", sum).value("shift", shift.pixel).ask(guess);
        step.figure(|| edge.figure(&title, &exposure.sums_after(pass), &exposure.shifts, &taken));
    }
    let (sum, value) = (exposure.red(count - 1, index).1, exposure.result[index][0]);
    let hits = taken.iter().filter(|&&role| role == Role::Accepted).count();
    let text = format!(
        "{sum} / {count} gives {value}: {hits} of {count} samples hit, so the pixel is taken to be {}% covered. Pixels wholly inside or outside keep their colour, so only edges soften.",
        digits(100.0 * hits as f32 / count as f32, 0)
    );
    let guess = Guess::among("What is the pixel's value?", value, [0, 255, 255 - value, 128]);
    steps
        .add(5, text)
        .value("value", value)
        .ask(guess)
        .figure(|| edge.figure("average", &exposure.sums_after(count - 1), &exposure.shifts, &taken));
    hits
}

/// Averages the colours that the passes of some frame gave one pixel.
fn one_pixel(samples: &[[u8; 4]], steps: &mut Steps) -> [u8; 4] {
    let count = samples.len();
    let shifts =
        output::shifts(&Settings::default(), &View::new(props::at_origin(), 1, 1, 1.0), count as u32);
    let (mut accumulator, mut frame, mut table) =
        (Accumulator::default(), Frame::default(), Table::new(["pass", "", "r, g, b"]));
    let row = |name: String, color: &[u8; 4]| {
        [Cell::from(name), Cell::from("  ").on(props::color(color)), Cell::from(&color[..3])]
    };
    let figure = |table: &Table, taken: usize| {
        let (mut table, roles) = (table.clone(), vec![Role::Accepted; taken]);
        table.mark(table.rows.len().saturating_sub(1), 0, Role::Current);
        Figure::row([close_up(Vec2::ZERO, &shifts, &roles).titled("the pixel"), table.into()])
    };
    steps.phase("Passes");
    let text = format!(
        "This pixel is sampled by {}, each at its own place. Its sums of red, green and blue start at 0.",
        plural(count, "pass")
    );
    steps.add(0, text).keep("n", count).figure(|| figure(&table, 0));
    for (pass, sample) in samples.iter().enumerate() {
        frame.picture.pixels = vec![*sample];
        let (events, ()) = observe(|events| accumulator.add(&mut frame, pass, count, events));
        let sum = [0, 1, 2].map(|channel| u32::from(events[0].sums[channel]));
        table.row(row(show(pass + 1), sample), Role::Plain);
        let text = format!(
            "Pass {} samples {} from the centre and sees {}, which brings the sums to {}.",
            pass + 1,
            show(shifts[pass].pixel),
            show(&sample[..3]),
            show(sum)
        );
        steps
            .add(4, text)
            .keep("sum", sum)
            .value("shift", shifts[pass].pixel)
            .figure(|| figure(&table, pass + 1));
    }
    let color = frame.picture.pixels[0];
    table.row(row("mean".into(), &color), Role::Plain);
    steps.phase("Average");
    let text = format!(
        "Each sum is divided by {count} and rounded: {}. Every surface counts by its share of the samples.",
        show(&color[..3])
    );
    let guess =
        Guess::among("What is the pixel's colour?", &color[..3], samples.iter().map(|sample| &sample[..3]));
    steps.add(5, text).value("color", &color[..3]).ask(guess).figure(|| figure(&table, count));
    color
}
