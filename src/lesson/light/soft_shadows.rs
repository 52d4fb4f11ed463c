//! The `soft-shadows` lesson: how much of a light with a radius one point sees. The points of the
//! light are those that `pipeline::traced` aims at, or those that `pipeline::light::soft_shadows`
//! moves it to.

use glam::Vec3;

use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::lesson::traced::diagram::{ARRIVED, Diagram};
use crate::lesson::traced::setup::{self, Setup, Start};
use crate::pipeline::Pass;
use crate::pipeline::output::{SampleOffset, sample_offsets};
use crate::pipeline::ray_query::Ray;
use crate::pipeline::traced::{ShadowRay, Tracer};
use crate::progress::Progress;

/// How many points of the ground are tested.
const GROUND_POINTS: u32 = 33;
/// How many rays give the reference value that the estimate is compared with.
const MANY_RAYS: u32 = 256;

keys![
    POINT = Key::point("point", 2, "the point P that is lit").optional().movable(),
    LIGHT = Key::point("light", 2, "the centre of the light").optional().movable(),
    RADIUS =
        Key::number("radius", "the radius of the light").within(0.0, 1000.0).step(0.5).neutral("0"),
    BLOCKERS = setup::segments_key("blockers", "the surfaces that cast shadows")
        .aliases(&["occluders", "segments"]),
    SAMPLES = Key::number("samples", "how many points of the light are tested")
        .whole()
        .within(1.0, 64.0)
        .neutral("8")
        .aliases(&["n", "rays", "passes"]),
    METHOD = Key::choice(
        "method",
        &["rays", "passes"],
        "a shadow ray for each sample, or a rasterized pass with the light moved",
    ),
];

pub const LESSON: Lesson = Lesson {
    name: "soft-shadows",
    title: "Soft shadows: umbra and penumbra",
    stage: Stage::Visibility,
    opening: Opening {
        problem: "A point light is either seen or hidden, so its shadows have hard edges. A real \
            light has a size, and can be partly hidden.",
        idea: "Test several points of the light, and take the share that is seen. It is 0 in the \
            umbra, and between 0 and 1 in the penumbra. A ray tracer casts a shadow ray for each \
            sample. A rasterizer draws a pass with the light moved there.",
        cost: "One shadow ray, or one set of shadow maps, for each sample.",
        fails: "Too few rays give noise. Too few passes give bands, since every pixel has the same \
            samples.",
        next: &["ray-tree", "shadow-map"],
    },
    pseudocode: &[
        "a point light: test its centre",
        "for each of n samples",
        "  Q = a point of the light",
        "  if nothing is between P and Q",
        "    seen = seen + 1",
        "visibility = seen / n",
        "0 is umbra, 1 is fully lit,",
        "  and the rest is penumbra",
        "do the same at every point",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "penumbra",
            about: "the centre of the light is hidden, but a part of it is seen",
            input: "point=3.5,0 light=0,8 radius=2 blockers=shelf:-2,4,2,4 samples=8 method=rays",
        },
        Example { name: "umbra", about: "all of the light is hidden", input: "point=1,0" },
        Example {
            name: "passes",
            about: "the rasterizer's way: the same samples everywhere give bands",
            input: "point=4,0 method=passes samples=5",
        },
        Example {
            name: "contact",
            about: "a blocker near the ground has a narrow penumbra",
            input: "point=2.2,0 blockers=shelf:-2,1,2,1",
        },
        Example {
            name: "no-umbra",
            about: "a small blocker near a large light never hides all of it",
            input: "point=0,0 blockers=bar:-0.5,5,0.5,5",
        },
    ],
    random,
    demo: Demo { name: "cornell", settings: &[("illumination", "local"), ("shadows", "true")] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let edge = rng.i32(1..=3);
    let height = rng.i32(3..=5);
    format!(
        "point={},0 light=0,9 radius={} blockers=shelf:-3,{height},{edge},{height} samples={}",
        edge * 9 / (9 - height) + rng.i32(0..=1),
        rng.i32(2..=3),
        rng.i32(4..=8),
    )
}

/// Tests points of one light.
struct LightTester<'a> {
    tracer: &'a Tracer<'a>,
    light: usize,
    /// The offsets of the passes, or `None` if each sample is a shadow ray of a path.
    offsets: Option<Vec<SampleOffset>>,
    count: u32,
}

impl LightTester<'_> {
    /// Rays use the paths from `first_path` on. A sample is `None` outside a spot's beam.
    fn samples(&self, point: Vec3, first_path: u32) -> Vec<Option<ShadowRay>> {
        let sample = |number: u32| {
            let offset = self.offsets.as_ref().map(|offsets| &offsets[number as usize]);
            self.tracer.shadow_ray(self.light, offset, point, first_path + number)
        };
        (0..self.count).map(sample).collect()
    }
}

fn seen(sample: &Option<ShadowRay>) -> f32 {
    sample.map_or(0.0, |ray| ray.share())
}

fn read(input: &Input) -> Result<Setup> {
    if let Some(frame) = setup::frame_pixel(input) {
        return Ok(Setup::of_frame(frame));
    }
    let walls = setup::walls(input, BLOCKERS, |_| setup::matte(Vec3::ONE));
    let point = Ray::new(setup::point(input, POINT)?, Vec3::Y);
    let mut setup = Setup::typed(walls, Some(setup::point(input, LIGHT)?), point);
    setup.scene.lights[0].radius = input.number(RADIUS.name) as f32;
    Ok(setup)
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let setup = read(input)?;
    let pass = setup.pass(0);
    let tracer = &Tracer::new(&pass, &Progress::default())?;
    let (point, light, own) = match setup.start {
        // P is lifted towards the light, so that the surface under it does not hide the light.
        Start::Typed(ray) => (ray.origin.lerp(setup.scene.lights[0].position, 2e-5), 0, None),
        Start::Pixel(pixel) => {
            let hit = tracer.surface_at(pixel).ok_or_else(|| input.missing(POINT.name))?;
            let light = tracer.light_with_penumbra(&hit).map_or(0, |(light, _)| light);
            (hit.above, light, Some(hit.instance))
        }
    };
    let count = input.whole(SAMPLES.name) as u32;
    let by_passes = input.text(METHOD.name) == "passes";
    let offsets = by_passes.then(|| sample_offsets(&pass.settings, &pass.view, count));
    let tester = LightTester { tracer, light, offsets, count };
    let samples = tester.samples(point, 0);
    let centre = tracer.shadow_ray(light, Some(&SampleOffset::default()), point, 0);

    let blockers = samples.iter().chain([&centre]).filter_map(|ray| ray.as_ref()?.blocker);
    let instances: Vec<_> = blockers.map(|hit| hit.instance).chain(own).collect();
    let ground = setup.is_typed().then(|| ground_around(point, &pass));
    let points: Vec<_> = ground.into_iter().flatten().chain([point]).collect();
    let diagram = Diagram::new(&setup, &pass, &points, &instances);
    let state = SoftShadowState { diagram, point, ground, samples, by_passes };
    state.test_centre(steps, centre);
    (0..state.samples.len()).for_each(|number| state.test_sample(steps, number));
    let visibility = state.conclude(steps, tracer.visible_share(light, point, MANY_RAYS));
    state.plot_ground(steps, &tester);
    steps.solution(state.solution(visibility));
    let each: Json = state.samples.iter().map(|sample| seen(sample).json()).collect();
    Ok(json!({ "visibility": visibility.json(), "seen": each, "region": region(visibility) }))
}

/// The ends of a horizontal line through P that is long enough to hold the shadows.
fn ground_around(point: Vec3, pass: &Pass) -> [Vec3; 2] {
    let light = pass.scene.lights[0];
    let reach = (light.position - point).abs().max_element().max(light.radius).max(1e-3);
    [-1.0, 1.0].map(|side| point.with_x(light.position.x + side * reach))
}

fn region(visibility: f32) -> &'static str {
    match visibility {
        ..=0.0 => "umbra",
        1.0.. => "fully lit",
        _ => "penumbra",
    }
}

struct SoftShadowState<'a> {
    diagram: Diagram<'a>,
    point: Vec3,
    /// The ends of the line whose shadow is plotted. Only a typed scene has one.
    ground: Option<[Vec3; 2]>,
    samples: Vec<Option<ShadowRay>>,
    by_passes: bool,
}

impl SoftShadowState<'_> {
    fn test_centre(&self, steps: &mut Steps, centre: Option<ShadowRay>) {
        steps.phase("A point light");
        let text = "The light is a ball. Its visibility at P is the share of it that P sees, and P \
            gets that share of its light. First pretend that it is a point.";
        steps.add(0, text).figure(|| self.draw(0, None, None));
        let text = match centre.and_then(|ray| ray.blocker) {
            Some(blocker) => sentence!(
                "The centre of the light is hidden by {name}. With a point light, P would be \
                 wholly in shadow.",
                name = self.diagram.name(blocker.instance)
            ),
            None if centre.is_none() => "The centre of the light does not shine this way.".into(),
            None => {
                "P sees the centre of the light. With a point light, it would be fully lit.".into()
            }
        };
        steps
            .add(0, text)
            .ask(Guess::yes_no("Does P see the centre of the light?", seen(&centre) > 0.0))
            .figure(|| self.draw(0, centre, Some(0)));
    }

    fn test_sample(&self, steps: &mut Steps, index: usize) {
        let sample = self.samples[index];
        let number = index + 1;
        let place = sample.map_or("none".into(), |ray| self.place(&ray));
        let choice = match (sample, self.by_passes) {
            (None, _) => sentence!("Sample {number} of the light does not shine this way."),
            (_, true) => sentence!(
                "Pass {number} moves the light to Q{number} = {place}, and a shadow map from there \
                 tells whether it sees P."
            ),
            (_, false) => sentence!("Shadow ray {number} aims at Q{number} = {place}."),
        };
        let so_far: f32 = self.samples[..number].iter().map(seen).sum();
        let outcome = match sample.and_then(|ray| ray.blocker) {
            Some(blocker) => sentence!(
                "The line between them crosses {name}, so this sample is hidden.",
                name = self.diagram.name(blocker.instance)
            ),
            None if sample.is_none() => String::new(),
            None => sentence!("Nothing stops it. That makes {so_far} of {number} seen.", so_far),
        };
        steps.phase("Samples");
        steps
            .add(if seen(&sample) > 0.0 { 4 } else { 3 }, paragraph(&[&choice, &outcome]))
            .keep("sample", number)
            .keep("seen", so_far)
            .ask(Guess::yes_no(sentence!("Does P see Q{number}?"), seen(&sample) > 0.0))
            .figure(|| self.draw(index, sample, Some(number)));
    }

    /// Returns the visibility. `reference` is the estimate from many more rays.
    fn conclude(&self, steps: &mut Steps, reference: f32) -> f32 {
        let count = self.samples.len();
        let total: f32 = self.samples.iter().map(seen).sum();
        let visibility = total / count as f32;
        let text = sentence!(
            "P sees {total} of the {count} samples, so its visibility is {visibility}. This is an \
             estimate: {many} shadow rays give {reference}.",
            total,
            visibility,
            many = MANY_RAYS,
            reference = digits(reference, 2),
        );
        steps.phase("Visibility");
        steps
            .add(5, text)
            .keep("visibility", visibility)
            .ask(Guess::typed("What is the visibility of the light at P?", visibility))
            .figure(|| self.draw(count, None, None));
        let regions = ["umbra", "penumbra", "fully lit"];
        let answer = regions.iter().position(|&it| it == region(visibility)).unwrap_or_default();
        let text = [
            "No sample is seen, so P counts as in the umbra: the part of a shadow that gets none \
             of the light.",
            "Some samples are seen and some are hidden, so P is in the penumbra: the soft edge of \
             the shadow.",
            "Every sample is seen, so P counts as fully lit.",
        ];
        steps
            .add(if answer == 1 { 7 } else { 6 }, text[answer])
            .ask(Guess::pick("Which region is P in?", regions, answer))
            .figure(|| self.draw(count, None, None));
        visibility
    }

    fn plot_ground(&self, steps: &mut Steps, tester: &LightTester) {
        let Some([from, to]) = self.ground else { return };
        let text = if self.by_passes {
            "The plot has the visibility all along the ground. Every point has the same passes, so \
             it rises in steps, which show as bands. More passes make them finer."
        } else {
            "The plot has the visibility all along the ground. Each point has samples of its own, \
             so the penumbra is noisy. More rays make it smooth."
        };
        steps.phase("The whole shadow");
        steps.add(8, text).figure(|| {
            let value = |index: u32| {
                let point = from.lerp(to, index as f32 / (GROUND_POINTS - 1) as f32);
                let samples = tester.samples(point, index * tester.count.next_power_of_two());
                (point.x, samples.iter().map(seen).sum::<f32>() / tester.count as f32)
            };
            let mut plot = Plane::plot("x", "seen", (from.x, 0), (to.x, 1));
            plot.path((0..GROUND_POINTS).map(value), Role::Current);
            Figure::column([Figure::from(self.plane()).weight(3), Figure::from(plot).weight(2)])
        });
    }

    /// The point of the light that a ray aims at.
    fn target(&self, ray: &ShadowRay) -> Vec3 {
        ShadowRay { blocker: None, ..*ray }.end(self.diagram.reach())
    }

    fn place(&self, ray: &ShadowRay) -> String {
        let [x, y] = self.diagram.at(self.target(ray)).to_array().map(|it| digits(it, 2));
        format!("({x}, {y})")
    }

    fn plane(&self) -> Plane {
        let mut plane = self.diagram.blank();
        if let Some([from, to]) = self.ground {
            plane.segment(self.diagram.at(from), self.diagram.at(to), Role::Faint);
        }
        plane.point(self.diagram.at(self.point), Role::Plain).label("P");
        plane
    }

    /// Draws the first `done` samples and the current ray. The sample `next` is marked a step
    /// early, so that its outcome can be guessed.
    fn draw(&self, done: usize, current: Option<ShadowRay>, next: Option<usize>) -> Figure {
        let mut plane = self.plane();
        for ray in self.samples[..done].iter().flatten() {
            self.diagram.draw_shadow_ray(&mut plane, ray, false);
        }
        if let Some(ray) = &current {
            self.diagram.draw_shadow_ray(&mut plane, ray, true);
            plane.point(self.diagram.at(self.target(ray)), Role::Current);
        }
        if let Some((next, Some(Some(ray)))) = next.map(|next| (next, self.samples.get(next))) {
            plane
                .point(self.diagram.at(self.target(ray)), Role::Plain)
                .label(format!("Q{}", next + 1));
        }
        Figure::from(plane).legend([(ARRIVED, "seen"), (Role::Rejected, "hidden")])
    }

    fn solution(&self, visibility: f32) -> Solution {
        let mut table = Table::new(["sample", "Q", "blocked by", "seen"]);
        for (index, sample) in self.samples.iter().enumerate() {
            let blocker = sample.and_then(|ray| ray.blocker);
            let row = [
                show(index + 1),
                show(sample.map(|ray| self.place(&ray))),
                blocker.map_or("nothing".into(), |hit| self.diagram.name(hit.instance)),
                show(seen(sample)),
            ];
            table.row(row, Role::Plain);
        }
        Solution::new("Test each point Q of the light from P, and estimate the visibility.", table)
            .given(2)
            .note("The light is a ball, so in this side view a point Q may lie inside its outline.")
            .answer(sentence!(
                "The visibility is {visibility}: {region}.",
                visibility = exact(f64::from(visibility)),
                region = region(visibility),
            ))
    }
}

#[cfg(test)]
mod tests {
    use crate::lesson::testing::{explains_degenerate_input, result, solved};

    #[test]
    fn the_examples_lie_where_they_say_and_an_edge_through_the_centre_hides_half() {
        let region = |name| result("soft-shadows", &format!("example={name}"), "region");
        let names = ["umbra", "penumbra", "passes", "contact", "no-umbra"];
        assert_eq!(names.map(region), ["umbra", "penumbra", "penumbra", "penumbra", "penumbra"]);
        for method in ["rays", "passes"] {
            let scene = "point=0,0 light=0,8 radius=2 blockers=0,4,9,4 samples=64";
            let run = solved("soft-shadows", &format!("{scene} method={method}"));
            assert!((run.result["visibility"].as_f64().unwrap() - 0.5).abs() < 0.05, "{method}");
        }
    }

    #[test]
    fn degenerate_input_is_explained() {
        let scene = "point=#,# light=#,# radius=1 blockers=#,#,#,# samples=1";
        explains_degenerate_input("soft-shadows", scene);
    }
}
