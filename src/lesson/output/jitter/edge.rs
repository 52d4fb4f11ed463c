//! Follows one pixel on a triangle's edge through every pass.

use glam::{IVec2, UVec2, Vec2, Vec3};

use super::close_up;
use crate::lesson::common::scenes;
use crate::lesson::output::passes::{self, RecordedPasses, hit_role};
use crate::lesson::prelude::*;
use crate::pipeline::output::SampleOffset;

const SIZE: UVec2 = UVec2::new(8, 8);

struct WatchedEdge {
    corners: Vec<Vec2>,
    pixel: UVec2,
}

impl WatchedEdge {
    /// Draws the picture with the triangle's exact outline, beside a close-up of the watched pixel.
    fn figure(
        &self,
        title: &str,
        colors: &[Vec3],
        sample_offsets: &[SampleOffset],
        taken: &[Role],
    ) -> Figure {
        let mut grid = Plane::pixels([IVec2::ZERO, SIZE.as_ivec2() - 1]);
        for (index, &color) in (0..).zip(colors) {
            grid.pixel((index % SIZE.x, SIZE.y - 1 - index / SIZE.x), Role::Faint).color(color);
        }
        let centre = self.pixel.as_vec2();
        grid.polygon(&self.corners, Role::Series(2));
        grid.point(centre, Role::Current);
        let mut pixel = close_up(centre, sample_offsets, taken);
        pixel.fill(&self.corners, Role::Series(2));
        pixel.polygon(&self.corners, Role::Series(2));
        let both =
            Figure::row([grid.titled(title), pixel.titled(format!("pixel {}", show(self.pixel)))]);
        both.legend([
            (Role::Series(2), "triangle"),
            (Role::Accepted, "hit"),
            (Role::Rejected, "miss"),
        ])
    }
}

pub fn record(input: &Input, steps: &mut Steps) -> Result<[u8; 4]> {
    let count = input.whole(super::PASSES.name) as u32;
    let edge = WatchedEdge {
        corners: input.points(super::TRIANGLE.name).iter().map(|at| at.as_vec2()).collect(),
        pixel: input.pixel(super::PIXEL.name).as_uvec2(),
    };
    let polygon =
        scenes::flat_polygon(edge.corners.iter().map(|corner| corner.extend(0.0)), Vec3::ONE);
    let scene = scenes::unlit(
        scenes::camera_facing((SIZE.as_vec2() - 1.0) / 2.0, SIZE.y as usize),
        vec![polygon],
    );
    let single_pass = RecordedPasses::new(&scene, SIZE, 1)?;
    let recorded = RecordedPasses::new(&scene, SIZE, count)?;
    let index = recorded.index(edge.pixel);

    steps.phase("One sample");
    let (single_sample, _) = single_pass.red(0, index);
    let text = if single_sample > 0 {
        sentence!(
            "With one sample for each pixel, an edge looks jagged. The centre of pixel {pixel} is \
             inside the triangle, so the whole pixel is white.",
            pixel = edge.pixel
        )
    } else {
        sentence!(
            "With one sample for each pixel, an edge looks jagged. The centre of pixel {pixel} is \
             outside the triangle, so the whole pixel is black.",
            pixel = edge.pixel
        )
    };
    steps.add(3, text).keep("pixel", edge.pixel).figure(|| {
        edge.figure(
            "1 pass",
            &single_pass.mean_after(0),
            &single_pass.sample_offsets,
            &[hit_role(single_sample)],
        )
    });

    let hits = add_pass_steps(&edge, &recorded, steps);
    steps.phase("Compare");
    let at_each = passes::COMPARED.map(|count| {
        RecordedPasses::new(&scene, SIZE, count).map_or(0, |recorded| recorded.result[index][0])
    });
    let text = sentence!(
        "With 1, 4 and 16 samples, the pixel's values are {values}. An edge then has 2, 5 and 17 \
         shades, and takes 1, 4 and 16 times the work.",
        values = listed(at_each)
    );
    steps.add(5, text).value("hits", hits).figure(|| Figure::row(passes::compared(&scene, SIZE)));
    steps.solution(solution(&edge, &recorded, hits));
    Ok(recorded.result[index])
}

fn solution(edge: &WatchedEdge, recorded: &RecordedPasses, hits: usize) -> Solution {
    let index = recorded.index(edge.pixel);
    let mut table = Table::new(["pass", "sample", "inside", "sum"]);
    for (pass, offset) in recorded.sample_offsets.iter().enumerate() {
        let (red, sum) = recorded.red(pass, index);
        let sample = edge.pixel.as_vec2() + offset.pixel;
        table.row([show(pass + 1), show(sample), show(red > 0), show(sum)], Role::Plain);
    }
    Solution::new("Find the pixel's coverage and its value by supersampling.", table)
        .given(2)
        .note("The triangle is white, 255, on black. Pixel centres are at whole coordinates.")
        .answer(sentence!(
            "The coverage is {hits}/{count}, so the pixel's value is {value}.",
            count = recorded.sample_offsets.len(),
            value = recorded.result[index][0]
        ))
}

/// Adds a step for each pass. Returns how many passes hit the triangle at the watched pixel.
fn add_pass_steps(edge: &WatchedEdge, recorded: &RecordedPasses, steps: &mut Steps) -> usize {
    let index = recorded.index(edge.pixel);
    let count = recorded.sample_offsets.len();
    let mut taken = Vec::new();
    steps.phase("Passes");
    let text = sentence!(
        "Supersampling takes n = {count} samples in every pixel, one in each pass. No two share a \
         row or a column, so a horizontal or vertical edge also gets all n + 1 shades."
    );
    steps
        .add(0, text)
        .keep("n", count)
        .keep("sum", 0)
        .figure(|| edge.figure("sum = 0", &[], &recorded.sample_offsets, &[]));
    for (pass, offset) in recorded.sample_offsets.iter().enumerate() {
        let (red, sum) = recorded.red(pass, index);
        taken.push(hit_role(red));
        let number = pass + 1;
        let shift = show(offset.pixel);
        let text = if red > 0 {
            sentence!(
                "Sample {number} is at {shift} from the pixel's centre. It is inside the triangle, \
                 so add {red}. The sum is {sum}."
            )
        } else {
            sentence!(
                "Sample {number} is at {shift} from the pixel's centre. It is outside the \
                 triangle, so the sum stays {sum}."
            )
        };
        let question = sentence!("Is sample {number}, at {shift} from the centre, inside?");
        let guess = Guess::yes_no(question, red > 0);
        let title = format!("sum / {}", pass + 1);
        let step = steps.add(4, text).keep("sum", sum).value("shift", offset.pixel).ask(guess);
        step.figure(|| {
            edge.figure(&title, &recorded.mean_after(pass), &recorded.sample_offsets, &taken)
        });
    }
    let sum = recorded.red(count - 1, index).1;
    let value = recorded.result[index][0];
    let hits = taken.iter().filter(|&&role| role == Role::Accepted).count();
    let text = sentence!(
        "The average is {sum} / {count} ≈ {value}. The coverage is estimated as {hits}/{count}. \
         Pixels that are fully inside or outside do not change, so only edges are smoothed."
    );
    let guess = Guess::typed("What is the pixel's value, rounded?", value);
    steps.add(5, text).value("value", value).ask(guess).figure(|| {
        edge.figure("average", &recorded.mean_after(count - 1), &recorded.sample_offsets, &taken)
    });
    hits
}
