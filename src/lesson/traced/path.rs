//! The `path-tracing` lesson. It steps through `pipeline::traced::path` for one path, and then
//! averages many.

use glam::Vec3;

use super::diagram::{Diagram, TRACED};
use super::explain::{Explainer, PseudocodeLines, RayPart};
use super::setup::{self, Setup};
use crate::lesson::common::rgb::Rgb;
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::pipeline::traced::{Lobe, ROULETTE_THROUGHPUT, Roulette, Stop, Tracer};
use crate::progress::Progress;
use crate::scene::settings::Illumination;

/// The most paths that are averaged, and the most of them that are drawn.
pub const MOST_PATHS: u32 = 4_096;
const MOST_DRAWN: u32 = 16;

keys![
    TARGET = setup::TARGET,
    EYE = setup::EYE,
    LIGHT = setup::LIGHT,
    RADIUS = Key::number("radius", "the radius of the light").within(0.0, 1000.0).neutral("0"),
    MATTE = setup::MATTE,
    ALBEDO = setup::ALBEDO,
    MIRRORS = setup::MIRRORS,
    GLASS = setup::GLASS,
    IOR = setup::IOR,
    SKY = Key::number("sky", "the radiance that a path finds if it leaves the scene")
        .within(0.0, 100.0)
        .step(0.1)
        .neutral("0"),
    BOUNCES = setup::BOUNCES,
    PATH = Key::number("path", "which path is followed; each has random numbers of its own")
        .whole()
        .within(1.0, 65_536.0)
        .neutral("1"),
    PATHS = Key::number("paths", "how many paths are averaged")
        .whole()
        .within(1.0, MOST_PATHS as f64)
        .neutral("64")
        .aliases(&["samples"]),
];

pub const LESSON: Lesson = Lesson {
    name: "path-tracing",
    title: "Path tracing",
    stage: Stage::Visibility,
    opening: Opening {
        problem: "Every surface lights every other. The rendering equation sums this light over \
            all directions, at every bounce.",
        idea: "Estimate the sum by the Monte Carlo method. Follow one random path from the eye. At \
            each hit, cast a shadow ray for the direct light, and bounce in one random direction \
            for the indirect light. The mean of many paths tends to the true value.",
        cost: "Two rays for each bounce. Four times as many paths give about half the noise.",
        fails: "Light that few paths find, such as a caustic under glass, stays noisy for a long \
            time. A limit on bounces loses a little light.",
        next: &["soft-shadows", "pbr"],
    },
    pseudocode: &[
        "throughput = 1; sum = 0",
        "P = the ray's nearest hit",
        "  if none: add the sky; stop",
        "  add the light that the ray met",
        "  at the bounce limit: stop",
        "  add the light of a shadow ray",
        "  ray = a random direction from P",
        "  multiply throughput by albedo",
        "  if it is low: Russian roulette",
        "  repeat with the new ray",
        "pixel = the mean of many paths",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "under-the-shelf",
            about: "a point in shadow gets all its light from other surfaces",
            input: "eye=1,5 target=8,0 light=7,7 radius=0 matte=floor:0,0,12,0 wall:0,0,0,8 \
                door:12,0,12,8 ceiling:0,8,12,8 shelf:7,3,12,3 albedo=0.6 sky=0 bounces=8 path=8 \
                paths=64",
        },
        Example {
            name: "color-bleeding",
            about: "a red wall tints the grey floor",
            input: "target=2,0 eye=6,5 albedo=0.6 0.8,0.1,0.1 0.6 bounces=3 path=1",
        },
        Example {
            name: "large-light",
            about: "two ways to find a light share it by multiple importance sampling",
            input: "target=4,0 light=4,5 eye=1,2 radius=2.5 bounces=2 path=3",
        },
        Example {
            name: "furnace",
            about: "white walls under a sky of 1: every path brings back exactly 1",
            input: "eye=1,7 target=7,0 light= matte=floor:0,0,12,0 step:4,0,4,2 wall:9,0,9,6 \
                albedo=1 sky=1 bounces=64 path=4",
        },
        Example {
            name: "glass",
            about: "a path takes one way through glass, where a ray tree takes both",
            input: "eye=1,6 target=5,3 glass=3,2 6,2 6,5 3,5 bounces=5 path=1",
        },
    ],
    random,
    demo: Demo { name: "cornell", settings: &[("illumination", "path")] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let height = rng.i32(2..=4);
    format!(
        "eye=1,{} target={},0 light={},7 matte=floor:0,0,12,0 wall:0,0,0,8 door:12,0,12,8 \
         ceiling:0,8,12,8 shelf:{},{height},12,{height} albedo=0.{} bounces=4 path={}",
        rng.i32(3..=6),
        rng.i32(2..=6),
        rng.i32(3..=8),
        rng.i32(8..=10),
        rng.i32(4..=8),
        rng.i32(1..=99),
    )
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let mut setup = Setup::read(input, Illumination::Path)?;
    if setup.is_typed() {
        let radius = input.number(RADIUS.name) as f32;
        setup.scene.lights.iter_mut().for_each(|light| light.radius = radius);
        setup.scene.ambient = Vec3::splat(input.number(SKY.name) as f32);
    }
    let number = input.whole(PATH.name) as u32;
    let pass = setup.pass(number - 1);
    let tracer = Tracer::new(&pass, &Progress::default())?;
    let path = setup.record(&tracer, number - 1);
    let mut explainer = Explainer {
        diagram: &Diagram::of_rays(&setup, &pass, &path.rays),
        rays: &path.rays,
        is_typed: setup.is_typed(),
        lines: PseudocodeLines { hit: 1, miss: 2, emission: 3, limit: 4, shadow_ray: 5 },
        figure: beside_table,
        sum: Vec3::ZERO,
    };
    let start = sentence!(
        "Path {number} starts at the eye. Its throughput, the share of a ray's light that reaches \
         the eye, starts at 1."
    );
    let depth = if setup.is_typed() { "The walls run along z, and so may the path." } else { "" };
    steps.phase("Ray 1");
    steps.add(0, paragraph(&[&start, depth])).figure(|| explainer.draw(0, RayPart::Start));
    for (index, ray) in path.rays.iter().enumerate() {
        explainer.ray(steps, index);
        bounce(&explainer, steps, index);
        if let Some(roulette) = ray.roulette {
            play_roulette(&explainer, steps, index, roulette);
        }
    }
    let radiance = Rgb(path.radiance());
    let text = sentence!(
        "The path has ended, with a sum of {radiance}. That is one random estimate of the light \
         along the first ray. The key `path` chooses another.",
        radiance
    );
    steps.phase("Many paths");
    steps.forget();
    steps
        .add(10, text)
        .value("sum", radiance)
        .figure(|| explainer.draw(path.rays.len(), RayPart::Hit));
    let count = input.whole(PATHS.name) as u32;
    let mean = Rgb(average(explainer.diagram, &setup, &tracer, count, steps));
    let note =
        sentence!("The mean of {paths} is {mean}.", paths = plural(count as usize, "path"), mean);
    steps.solution(solution(&explainer, radiance).note(note));
    Ok(json!({ "radiance": radiance.0.json(), "mean": mean.0.json(), "rays": explainer.json() }))
}

/// Adds the step in which a hit chooses the next direction.
fn bounce(explainer: &Explainer, steps: &mut Steps, index: usize) {
    let ray = &explainer.rays[index];
    let draw = || explainer.draw(index, RayPart::Onward);
    let Some(scattered) = ray.scattered.first() else {
        if ray.stop == Some(Stop::Absorbed) {
            steps.add(6, "The surface absorbs the light here, so the path ends.").figure(draw);
        }
        return;
    };
    let is_glass = ray.hit.is_some_and(|hit| hit.material.transmission > 0.0);
    let choice = match scattered.lobe {
        Lobe::Diffuse => {
            "A random direction is drawn, with a probability proportional to its cosine with N."
        }
        Lobe::Glossy => {
            "A random direction is drawn from the glossy lobe, near the mirror direction."
        }
        Lobe::Mirror if is_glass => {
            "Fresnel's equations give the chance that glass reflects the ray. Here it is reflected."
        }
        Lobe::Mirror => "The surface reflects the ray as a mirror.",
        Lobe::Refracted => {
            "Fresnel's equations give the chance that glass reflects the ray. Here it is refracted."
        }
    };
    let before = Rgb(ray.cast.throughput);
    let after = Rgb(before.0 * scattered.weight);
    let product = sentence!(
        "The throughput becomes {before} × {weight} = {after}.",
        before,
        weight = Rgb(scattered.weight),
        after,
    );
    let is_albedo = ray.hit.is_some_and(|hit| hit.material.diffuse_color() == scattered.weight);
    let guess = is_albedo.then(|| Guess::typed("What is the throughput after this bounce?", after));
    steps
        .add(if is_albedo { 7 } else { 6 }, paragraph(&[choice, &product]))
        .keep("throughput", after)
        .ask(guess)
        .figure(draw);
}

fn play_roulette(explainer: &Explainer, steps: &mut Steps, index: usize, roulette: Roulette) {
    let chance = roulette.chance;
    let next = explainer.rays.get(index + 1).filter(|_| roulette.survived);
    let draft = match next.map(|next| Rgb(next.cast.throughput)) {
        Some(throughput) => {
            let text = sentence!(
                "Russian roulette lets this dim path go on with a chance of {chance}. It survives. \
                 To make up for those that end, its throughput is divided by {chance}, to \
                 {throughput}.",
                chance,
                throughput,
            );
            let question = sentence!(
                "It survives Russian roulette, at a chance of {chance}. What is its \
                 throughput now?",
                chance
            );
            let guess = Guess::typed(question, throughput);
            steps.add(8, text).keep("throughput", throughput).ask(guess)
        }
        None => steps.add(
            8,
            sentence!(
                "Russian roulette lets this dim path go on with a chance of {chance}. It loses, \
                 and ends here. The paths that survive count for more, so the mean stays right.",
                chance
            ),
        ),
    };
    let part = if roulette.survived { RayPart::Onward } else { RayPart::End };
    draft.value("chance", chance).figure(|| explainer.draw(index, part));
}

/// Adds a step each time that the number of paths has grown fourfold. Returns the mean of them all.
fn average(
    diagram: &Diagram,
    setup: &Setup,
    tracer: &Tracer,
    count: u32,
    steps: &mut Steps,
) -> Vec3 {
    let mut direct = Vec3::ZERO;
    let mut indirect = Vec3::ZERO;
    let mut means = Vec::new();
    for path in 0..count {
        let sum = setup.trace(tracer, path, &mut ());
        direct += sum.direct + sum.unlit;
        indirect += sum.indirect;
        means.push([direct, indirect].map(|part| part / (path + 1) as f32));
    }
    for so_far in (1..=6).map(|power| 4u32.pow(power)).filter(|&it| it < count).chain([count]) {
        let [direct, indirect] = means[so_far as usize - 1];
        let mean = Rgb(direct + indirect);
        let text = sentence!(
            "The mean of {paths} is {mean}. Of that, {direct} is direct light, and {indirect} is \
             indirect light, which a local model leaves out.",
            paths = plural(so_far as usize, "path"),
            mean,
            direct = Rgb(direct),
            indirect = Rgb(indirect),
        );
        steps.add(10, text).value("paths", so_far).value("mean", mean).figure(|| {
            if so_far > MOST_DRAWN {
                return plot_means(&means, so_far as usize).titled("the mean so far");
            }
            let mut plane = diagram.blank();
            diagram.draw_eye(&mut plane, &setup.record(tracer, 0).rays[0]);
            for ray in (0..so_far).flat_map(|path| setup.record(tracer, path).rays) {
                let role = if ray.cast.depth < 2 { TRACED } else { Role::Faint };
                diagram.draw_ray(&mut plane, &ray, role);
            }
            Figure::from(plane).legend([(TRACED, "first two rays"), (Role::Faint, "later rays")])
        });
    }
    means.last().map_or(Vec3::ZERO, |[direct, indirect]| direct + indirect)
}

/// Plots the first `shown` means in grey, on axes that hold them all.
fn plot_means(means: &[[Vec3; 2]], shown: usize) -> Plane {
    let point = |(index, [direct, indirect]): (usize, &[Vec3; 2])| {
        ((index + 1) as f64, (direct + indirect).element_sum() / 3.0)
    };
    let points: Vec<_> = means.iter().enumerate().map(point).collect();
    let highest = points.iter().map(|point| point.1).fold(0.0, f32::max);
    let mut plot = Plane::plot("paths", "light", (0, 0), (means.len() as f64, highest * 1.2));
    plot.path(&points[..shown], TRACED);
    plot.point(points[shown - 1], Role::Current);
    plot
}

/// The table has a row for each ray so far, with `?` for what is not yet known of the current one.
fn beside_table(explainer: &Explainer, plane: Plane, index: usize, part: RayPart) -> Figure {
    let mut table = Table::new(["ray", "hits", "added"]);
    for (number, ray) in explainer.rays.iter().enumerate().take(index + 1) {
        let part = if number < index { RayPart::End } else { part };
        let is_done = match part {
            RayPart::Start | RayPart::Hit => false,
            RayPart::Sample(sample) => sample + 1 == ray.samples.len(),
            RayPart::Onward | RayPart::End => true,
        };
        let hits = if part != RayPart::Start { explainer.target(ray) } else { "?".into() };
        let added = if is_done { show(ray.added().element_sum() / 3.0) } else { "?".into() };
        let role = if number == index { Role::Current } else { Role::Plain };
        table.row([show(number + 1), hits, added], role);
    }
    Figure::row([Figure::from(plane).weight(3), Figure::from(table).optional()])
}

fn solution(explainer: &Explainer, radiance: Rgb) -> Solution {
    let mut table = Table::new(["ray", "hits", "N·L", "roulette", "throughput", "added"]);
    for (index, ray) in explainer.rays.iter().enumerate() {
        let row = [
            show(index + 1),
            explainer.target(ray),
            Explainer::shadow_ray_cell(ray),
            ray.roulette.map_or("", |it| if it.survived { "survives" } else { "ends" }).into(),
            show(Rgb(ray.cast.throughput)),
            show(Rgb(ray.added())),
        ];
        table.row(row, Role::Plain);
    }
    let task = "The table has the random choices of one path. Find the throughput of each ray, and \
        the light that the path brings to the eye.";
    Solution::new(task, table)
        .given(4)
        .note(
            "A point light adds throughput × albedo × N·L at a matte surface. The next ray's \
             throughput is this one's times the albedo.",
        )
        .note(sentence!(
            "A path survives Russian roulette with the chance p = its new throughput / {limit}, \
             and that throughput is then divided by p.",
            limit = ROULETTE_THROUGHPUT,
        ))
        .answer(sentence!("The path brings {radiance} to the eye.", radiance))
}
