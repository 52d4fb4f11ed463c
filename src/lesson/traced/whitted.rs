//! The `ray-tree` lesson. It steps through `pipeline::traced::whitted`, one ray at a time.

use glam::Vec3;

use super::diagram::{Diagram, TRACED};
use super::explain::{Explainer, PseudocodeLines, RayPart};
use super::setup::{self, Setup};
use crate::color::srgb::srgb_from_linear;
use crate::lesson::common::rgb::Rgb;
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::pipeline::traced::{
    GLASS_SHADOW_SHARE, LEAST_THROUGHPUT, Lobe, RayRecord, Scattered, Stop, SurfaceHit, Tracer,
};
use crate::progress::Progress;
use crate::scene::settings::Illumination;

keys![
    TARGET = setup::TARGET,
    EYE = setup::EYE,
    LIGHT = setup::LIGHT,
    MATTE = setup::MATTE,
    ALBEDO = setup::ALBEDO,
    MIRRORS = setup::MIRRORS,
    GLASS = setup::GLASS,
    IOR = setup::IOR,
    BACKGROUND = Key::number("background", "the grey that a ray finds if it hits nothing")
        .within(0.0, 1.0)
        .step(0.1)
        .neutral("0"),
    BOUNCES = setup::BOUNCES,
];

pub const LESSON: Lesson = Lesson {
    name: "ray-tree",
    title: "Ray tracing and the ray tree",
    stage: Stage::Visibility,
    opening: Opening {
        problem: "Local lighting cannot show what a mirror reflects, or what is seen \
            through glass.",
        idea: "Whitted's recursive ray tracing. At each hit, cast a shadow ray to each light. At a \
            mirror or glass, also trace a reflected and a refracted ray in the same way. The rays \
            form a tree, and the pixel is the sum of the light that they find.",
        cost: "Glass doubles the rays at each level. So the tree is cut at a fixed depth, and \
            where a branch becomes too faint.",
        fails: "A matte surface ends its branch, so no light passes between matte surfaces. Shadow \
            rays are not refracted, so glass focuses no light.",
        next: &["path-tracing", "ray-cast"],
    },
    pseudocode: &[
        "trace(ray, throughput):",
        "  P = the ray's nearest hit",
        "  if none: add the background",
        "  add emitted and ambient light",
        "  at the depth limit: return",
        "  cast a shadow ray to each light",
        "    if it arrives: add the light",
        "  if P is a mirror or glass",
        "    trace(reflected, its share F)",
        "    trace(refracted, the rest)",
        "pixel = the sum of all that light",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "pane-and-mirror",
            about: "glass splits the ray, and a mirror turns a branch",
            input: "eye=0,6 target=4,4 light=9,9 matte=floor:0,0,14,0 wall:0,0,0,4 albedo=0.8 \
                mirrors=mirror:12,0,12,6 glass=4,2 6,2 6,6 4,6 ior=1.5 background=0.1 bounces=4",
        },
        Example {
            name: "one-mirror",
            about: "the mirror shows a point that lies in shadow",
            input: "eye=2,8 target=12,4 light=3,6 matte=floor:0,0,14,0 shelf:1,2,5,2 glass=",
        },
        Example {
            name: "prism",
            about: "total internal reflection turns the ray by 90°",
            input: "eye=0,5 target=4,5 light=12,6 matte=floor:0,0,14,0 mirrors= glass=4,3 8,3 4,7",
        },
        Example {
            name: "two-mirrors",
            about: "between parallel mirrors, only the depth limit ends the tree",
            input: "eye=4,8 target=10,7 light=6,9 matte=floor:2,0,10,0 \
                mirrors=A:2,0,2,9 B:10,0,10,9 glass=",
        },
    ],
    random,
    demo: Demo { name: "cornell", settings: &[("illumination", "whitted")] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let left = rng.i32(3..=5);
    let right = left + rng.i32(1..=2);
    let glass = format!("{left},1 {right},1 {right},8 {left},8");
    let height = rng.i32(5..=6);
    let mirror = rng.i32(8..=10);
    format!(
        "eye=0,{height} target=4,{} light={},10 matte=floor:0,0,{mirror},0 albedo=0.{} \
         mirrors=mirror:{mirror},0,{mirror},8 glass={} background=0.{} bounces=4",
        height - rng.i32(2..=3),
        rng.i32(1..mirror),
        rng.i32(5..=9),
        if rng.u8(0..3) > 0 { &glass } else { "" },
        rng.i32(0..=2),
    )
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let mut setup = Setup::read(input, Illumination::Whitted)?;
    if setup.is_typed() {
        let background = Vec3::splat(input.number(BACKGROUND.name) as f32);
        setup.scene.background = srgb_from_linear(background);
    }
    let number = setup::frame_pixel(input).map_or(0, |frame| frame.path);
    let pass = setup.pass(number);
    let tree = setup.record(&Tracer::new(&pass, &Progress::default())?, number);
    let mut explainer = Explainer {
        diagram: &Diagram::of_rays(&setup, &pass, &tree.rays),
        rays: &tree.rays,
        is_typed: setup.is_typed(),
        lines: PseudocodeLines { hit: 1, miss: 2, emission: 3, limit: 4, shadow_ray: 6 },
        figure: beside_tree,
        sum: Vec3::ZERO,
    };
    steps.phase("Ray 1");
    let text = "The tree starts with the ray from the eye. A ray's throughput is the share of its \
        light that reaches the eye, so this one has a throughput of 1.";
    steps.add(0, text).figure(|| explainer.draw(0, RayPart::Start));
    for (index, ray) in tree.rays.iter().enumerate() {
        explainer.ray(steps, index);
        if let Some(hit) = ray.hit.filter(|_| ray.stop != Some(Stop::BounceLimit)) {
            branch(&explainer, steps, index, &hit);
        }
    }
    let radiance = Rgb(tree.radiance());
    let text = sentence!(
        "No branch is left. The tree has {rays}, and the light that they added sums to \
         {radiance}. In the tree, R is a reflected ray, and T is a refracted (transmitted) one.",
        rays = plural(tree.rays.len(), "ray"),
        radiance,
    );
    steps.phase("Result");
    steps.forget();
    steps
        .add(10, text)
        .value("sum", radiance)
        .figure(|| explainer.draw(tree.rays.len(), RayPart::Hit));
    steps.solution(solution(&explainer, &setup, radiance));
    Ok(json!({ "radiance": radiance.0.json(), "rays": explainer.json() }))
}

/// Adds the step in which a hit starts its reflected and refracted rays, or starts none.
fn branch(explainer: &Explainer, steps: &mut Steps, index: usize, hit: &SurfaceHit) {
    let ray = &explainer.rays[index];
    let of_lobe = |lobe| ray.scattered.iter().find(|scattered| scattered.lobe == lobe);
    let degrees = |direction: Vec3| hit.normal.dot(direction).abs().min(1.0).acos().to_degrees();
    let incidence = digits(degrees(ray.cast.ray.direction), 1);
    let share = |scattered: &Scattered| Rgb(scattered.weight);
    let (line, text, guess) = match [Lobe::Mirror, Lobe::Refracted].map(of_lobe) {
        [reflected, Some(refracted)] => {
            let refraction = degrees(refracted.direction);
            let [from, to] = if hit.is_front { [1.0, hit.ior] } else { [hit.ior, 1.0] };
            let text = sentence!(
                "By Snell's law, {from} × sin {incidence}° = {to} × sin {refraction}°. Fresnel's \
                 equations give the reflected ray F = {reflected}, and the refracted ray {rest}.",
                from,
                to,
                refraction = digits(refraction, 1),
                reflected = reflected.map_or(Rgb(Vec3::ZERO), share),
                rest = share(refracted),
            );
            let question = sentence!(
                "The ray comes in at {incidence}° to the normal. At what angle is it refracted?"
            );
            let incoming = degrees(ray.cast.ray.direction);
            let wrong = [incoming, incoming * from / to, 90.0 - refraction, incoming * to / from];
            let angle = |angle: f32| format!("{}°", digits(angle.min(90.0), 0));
            (9, text, Some(Guess::among(question, angle(refraction), wrong.map(angle))))
        }
        [Some(_), None] if hit.material.transmission > 0.0 && !hit.is_front => {
            let text = sentence!(
                "The angle of {incidence}° is past the critical angle of {critical}°, so Snell's \
                 law has no solution. All the light is reflected: total internal reflection.",
                critical = digits(hit.ior.recip().asin().to_degrees(), 1),
            );
            (8, text, Some(Guess::yes_no("Does a ray leave the glass here?", false)))
        }
        [Some(reflected), None] => {
            let text = sentence!(
                "The ray is reflected at its own angle to the normal, {incidence}°. The new \
                 direction is d - 2 (d·N) N = {direction}, and F = {share}.",
                direction = explainer.point(reflected.direction),
                share = share(reflected),
            );
            (8, text, None)
        }
        [None, None] if ray.samples.is_empty() => {
            let text = "This surface is black or faces no light, and it is neither a mirror nor \
                glass. So no ray starts here, and the branch ends.";
            (7, text.into(), None)
        }
        [None, None] => (7, "This is neither a mirror nor glass, so the branch ends.".into(), None),
    };
    let is_faint = ray.stop == Some(Stop::TooFaint);
    let faint = if is_faint { "A branch that is too faint to see is not traced." } else { "" };
    steps
        .add(line, paragraph(&[&text, faint]))
        .ask(guess)
        .figure(|| explainer.draw(index, RayPart::Onward));
}

/// The ray that the one at `index` branches from. Rays are listed depth first.
fn parent(rays: &[RayRecord], index: usize) -> Option<usize> {
    rays[..index].iter().rposition(|ray| ray.cast.depth < rays[index].cast.depth)
}

/// The subtree of `index`, as far as the ray `latest`.
fn subtree(explainer: &Explainer, index: usize, latest: usize) -> Node {
    let rays = explainer.rays;
    let role = if index == latest { Role::Current } else { TRACED };
    let label = format!("{} {}", index + 1, explainer.target(&rays[index]));
    let later = (index + 1..rays.len().min(latest + 1))
        .take_while(|&other| rays[other].cast.depth > rays[index].cast.depth);
    let children = later.filter(|&other| rays[other].cast.depth == rays[index].cast.depth + 1);
    children.fold(Node::new(label, role), |node, child| {
        let branch = if rays[child].cast.lobe == Some(Lobe::Refracted) { "T" } else { "R" };
        node.child(branch, subtree(explainer, child, latest))
    })
}

fn beside_tree(explainer: &Explainer, plane: Plane, index: usize, _: RayPart) -> Figure {
    let tree = subtree(explainer, 0, index).titled("ray tree");
    let is_whole = index == explainer.rays.len();
    Figure::row([Figure::from(plane).weight(3), if is_whole { tree } else { tree.optional() }])
}

fn solution(explainer: &Explainer, setup: &Setup, radiance: Rgb) -> Solution {
    let mut table = Table::new(["ray", "from", "kind", "hits", "throughput", "N·L", "added"]);
    for (index, ray) in explainer.rays.iter().enumerate() {
        let place = ray.hit.filter(|_| setup.is_typed()).map(|hit| explainer.point(hit.position));
        let row = [
            show(index + 1),
            parent(explainer.rays, index).map_or(String::new(), |parent| show(parent + 1)),
            ray.cast.kind().into(),
            paragraph(&[&explainer.target(ray), &place.unwrap_or_default()]),
            show(Rgb(ray.cast.throughput)),
            Explainer::shadow_ray_cell(ray),
            show(Rgb(ray.added())),
        ];
        table.row(row, Role::Plain);
    }
    Solution::new("Trace the ray from the eye, draw its ray tree, and add up the light.", table)
        .tree("Ray tree", subtree(explainer, 0, explainer.rays.len()))
        .note(
            "A matte surface adds throughput × albedo × N·L. The light does not fade with \
             distance.",
        )
        .note(sentence!(
            "Glass reflects by Fresnel's equations, and the reflected ray is traced first. A \
             shadow ray keeps {share} of its light at each surface of glass.",
            share = GLASS_SHADOW_SHARE
        ))
        .note(sentence!(
            "A ray with a throughput below {least} is not traced.",
            least = LEAST_THROUGHPUT
        ))
        .answer(sentence!("The ray brings {radiance} to the eye.", radiance))
}
