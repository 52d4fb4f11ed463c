//! The `depth-of-field` lesson: averages passes that look through different points of a lens.

use glam::{UVec2, Vec2, Vec3};

use super::passes::{self, PASSES, RecordedPasses};
use crate::lesson::common::scenes::{self, SERIES};
use crate::lesson::common::wording::paragraph;
use crate::lesson::figure::Scale;
use crate::lesson::prelude::*;
use crate::pipeline::output::SampleOffset;
use crate::scene::settings::Focus;
use crate::scene::{Camera, Scene};

const SIZE: UVec2 = UVec2::new(22, 8);
/// Half the height of the view, and of an object, at a distance of 1 from the eye.
const HALF_VIEW: f32 = 0.2;
const HALF_OBJECT: f32 = 0.1;

pub const LESSON: Lesson = Lesson {
    name: "depth-of-field",
    title: "Depth of field",
    stage: Stage::Output,
    opening: Opening {
        problem: "The pipeline uses a pinhole camera, so everything is sharp. A real lens is sharp \
            at only one distance.",
        idea: "Use the thin-lens model. Draw the scene from several points of the lens, and \
            average the pictures. Every pass looks at the same window on the focal plane. A point \
            on that plane does not move. Any other point spreads into a circle of confusion.",
        cost: "n passes take n times as long. A blur twice as wide needs four times as many \
            passes.",
        fails: "With too few passes, a wide blur appears as separate copies.",
        next: &["antialiasing", "projection"],
    },
    pseudocode: &[
        "sum = 0 at every pixel",
        "for each of n lens points",
        "  move the eye there",
        "  shear the view, so that the",
        "    focal plane does not move",
        "  sum += the picture",
        "picture = sum / n",
    ],
    keys: &[
        Key::named("objects", 2, "x and distance of each object").count(1, 6).step(0.5).movable(),
        Key::number("focus", "the distance to the focal plane").within(0.5, 1000.0).step(0.5),
        Key::number("aperture", "the lens's diameter").within(0.0, 100.0).step(0.25),
        PASSES.neutral("8"),
    ],
    examples: &[
        Example {
            name: "three",
            about: "objects in front of, on and behind the focal plane",
            input: "objects=A:-1,3 B:0,5 C:3,8 focus=5 aperture=2 passes=8",
        },
        Example {
            name: "near-focus",
            about: "focused on the nearest, the others blur",
            input: "focus=3",
        },
        Example {
            name: "pinhole",
            about: "with no aperture, all passes are the same",
            input: "aperture=0 passes=4",
        },
        Example {
            name: "copies",
            about: "a wide lens and three passes leave separate copies",
            input: "aperture=4 passes=3",
        },
    ],
    random,
    demo: Demo { name: "focus", settings: &[] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let distances = [rng.i32(3..=4), rng.i32(5..=7), rng.i32(8..=12)];
    let [a, b, c] = distances;
    let focus = distances[rng.usize(..3)];
    format!(
        "objects=A:-1,{a} B:0,{b} C:3,{c} focus={focus} aperture={} passes={}",
        f64::from(rng.i32(2..=5)) / 2.0,
        rng.i32(5..=10)
    )
}

struct LensRun {
    scene: Scene,
    recorded: RecordedPasses,
    objects: Vec<(String, Vec2)>,
    focus: f32,
    aperture: f32,
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let run = LensRun::read(input)?;
    let count = run.recorded.sample_offsets.len();
    steps.phase("Passes");
    let aperture = show(run.aperture);
    let focus = show(run.focus);
    let text = sentence!(
        "Seen from above, the lens has the aperture {aperture}, and the focal plane is at the \
         distance {focus}. Each object is drawn where its ray intersects the focal plane."
    );
    let step =
        steps.add(0, text).keep("n", count).keep("aperture", run.aperture).keep("focus", run.focus);
    step.figure(|| run.figure(run.top_view(&[Vec2::ZERO]), count - 1, 0));
    (0..count).for_each(|pass| run.pass(pass, steps));

    steps.phase("Average");
    let blurs: Vec<_> = run.objects.iter().map(|(_, at)| run.blur(*at)).collect();
    let named = || run.objects.iter().map(|(name, _)| name).zip(&blurs);
    let widest = blurs.iter().copied().fold(0.0, f32::max);
    let text = sentence!(
        "A point at the distance d spreads into a circle of confusion. On the focal plane its \
         diameter is {aperture} × |d - {focus}| / d. The largest here is {widest} pixels.",
        widest = digits(widest, 1)
    );
    let most: Vec<_> = (0..blurs.len()).filter(|&index| blurs[index] > widest - 0.05).collect();
    let guess = (most.len() == 1)
        .then(|| Guess::pick("Which is blurred the most?", named().map(|(name, _)| name), most[0]));
    let step = named()
        .fold(steps.add(6, text), |step, (name, blur)| step.value(format!("blur of {name}"), blur));
    let rim = [-0.5, 0.5].map(|side| Vec2::X * side * run.aperture);
    step.ask(guess).figure(|| run.figure(run.top_view(&rim), count - 1, count));

    steps.phase("Compare");
    let needed = (widest * widest * std::f32::consts::FRAC_PI_4).ceil().max(1.0);
    let text = sentence!(
        "One pass is a pinhole camera. The largest circle is {widest} pixels wide. A smooth blur \
         needs one pass for each of its pixels, about {needed}. Far fewer give separate copies.",
        widest = digits(widest, 1),
        needed
    );
    steps.add(6, text).figure(|| Figure::column(passes::compared(&run.scene, SIZE)));
    steps.solution(run.solution());
    Ok(json!({ "blur": blurs[..].json() }))
}

impl LensRun {
    fn read(input: &Input) -> Result<Self> {
        let names = input.items("objects").iter().map(|item| item.name.clone());
        let objects: Vec<_> =
            names.zip(input.points("objects").iter().map(|at| at.as_vec2())).collect();
        if let Some((name, at)) = objects.iter().find(|(_, at)| at.y < 0.5) {
            return Err(input.refuse(
                "objects",
                format!("puts {name} at distance {}, and needs 0.5 or more", show(at.y)),
            ));
        }
        // Each square's size is proportional to its distance, so that all look equal through a
        // pinhole.
        let square = |((_, at), color): (&(String, Vec2), Vec3)| {
            let corners = [Vec2::ONE, Vec2::new(-1.0, 1.0), Vec2::NEG_ONE, Vec2::new(1.0, -1.0)];
            scenes::flat_polygon(
                corners.map(|corner| (corner * HALF_OBJECT * at.y + Vec2::X * at.x).extend(-at.y)),
                color,
            )
        };
        let camera = Camera {
            fov: 2.0 * HALF_VIEW.atan().to_degrees(),
            far: 2000.0,
            ..scenes::camera_at_origin()
        };
        let mut scene = scenes::unlit(camera, objects.iter().zip(SERIES).map(square).collect());
        let focus = input.number("focus") as f32;
        let aperture = input.number("aperture") as f32;
        scene.settings.focus = Focus::Distance(focus);
        scene.settings.aperture.0 = aperture;
        Ok(Self {
            recorded: RecordedPasses::new(&scene, SIZE, input.whole("passes") as u32)?,
            scene,
            objects,
            focus,
            aperture,
        })
    }

    /// How many pixels to the right an object appears to move when the eye moves to `lens`.
    fn parallax(&self, at: Vec2, lens: Vec2) -> f32 {
        let seen_at = |lens| {
            let view = SampleOffset { lens, focus: self.focus, ..SampleOffset::default() }
                .applied_to(self.recorded.view);
            view.clip_from_world().project_point3(Vec3::new(at.x, 0.0, -at.y).as_dvec3()).x
        };
        (seen_at(lens) - seen_at(Vec2::ZERO)) as f32 * SIZE.x as f32 / 2.0
    }

    fn blur(&self, at: Vec2) -> f32 {
        self.parallax(at, Vec2::X * self.aperture).abs()
    }

    fn solution(&self) -> Solution {
        let pixels_per_unit = SIZE.y as f32 / (2.0 * HALF_VIEW * self.focus);
        let mut table = Table::new(["object", "d", "|d - focus| / d", "diameter", "in pixels"]);
        let mut diameters = Vec::new();
        for (name, at) in &self.objects {
            let ratio = (at.y - self.focus).abs() / at.y;
            let diameter = exact(ratio * self.aperture);
            diameters.push(format!("{name}: {diameter}"));
            let row = [name.clone(), show(at.y), fraction(ratio), diameter, show(self.blur(*at))];
            table.row(row, Role::Plain);
        }
        Solution::new("Find the diameter of each circle of confusion on the focal plane.", table)
            .given(2)
            .note(sentence!(
                "A unit of the focal plane is {pixels_per_unit} pixels.",
                pixels_per_unit
            ))
            .answer(sentence!("The diameters are {all}.", all = in_full(diameters)))
    }

    fn pass(&self, pass: usize, steps: &mut Steps) {
        let lens = self.recorded.sample_offsets[pass].lens;
        let parallaxes: Vec<_> =
            self.objects.iter().map(|(name, at)| (name, self.parallax(*at, lens))).collect();
        let (name, parallax) = parallaxes[pass % parallaxes.len()];
        let answer = usize::from(parallax > -0.005) + usize::from(parallax >= 0.005);
        let distance = self.objects[pass % parallaxes.len()].1.y;
        let pixels = digits(parallax, 2);
        let effect = match answer {
            _ if lens == Vec2::ZERO => "This is the pinhole's view, so nothing moves.".into(),
            _ if distance == self.focus => sentence!(
                "{name} is on the focal plane, where the rays from the whole lens meet. So it does \
                 not move."
            ),
            1 => sentence!("{name} moves very little in x."),
            _ if distance < self.focus => sentence!(
                "{name} is in front of the focal plane, so its image moves opposite to the eye: by \
                 {pixels} pixels in x."
            ),
            _ => sentence!(
                "{name} is behind the focal plane, so its image moves in the same direction as the \
                 eye: by {pixels} pixels in x."
            ),
        };
        let eye =
            sentence!("Pass {number} looks from {lens} on the lens.", number = pass + 1, lens);
        let text = paragraph(&[&eye, &effect]);
        let question =
            sentence!("The eye moves to x = {x}. Which way does {name}'s image move?", x = lens.x);
        let guess = Guess::pick(question, ["left", "it stays", "right"], answer);
        let step = steps.add(5, text).value("eye", lens).ask(guess);
        let step = parallaxes
            .iter()
            .fold(step, |step, (name, parallax)| step.value(format!("{name} moves"), parallax));
        step.figure(|| self.figure(self.top_view(&[lens]), pass, pass + 1));
    }

    /// Draws the scene from above, with rays from some points of the lens through each object.
    fn top_view(&self, eyes: &[Vec2]) -> Plane {
        let reach = self
            .objects
            .iter()
            .fold(self.aperture / 2.0, |most, (_, at)| most.max(at.x.abs()))
            .max(self.focus * 0.6);
        let corners = [Vec2::new(-reach, 0.0), Vec2::new(reach, self.focus)];
        let mut plane = Plane::around(self.objects.iter().map(|(_, at)| *at).chain(corners));
        plane.scale = Scale::Free;
        plane.segment((-reach, self.focus), (reach, self.focus), Role::Plain).dashed();
        plane.text((-reach * 0.6, self.focus * 1.15), "focal plane", Role::Plain);
        plane.segment((-self.aperture / 2.0, 0.0), (self.aperture / 2.0, 0.0), Role::Plain);
        plane.text((reach * 0.75, 0.0), "lens", Role::Plain);
        for (index, (name, at)) in self.objects.iter().enumerate() {
            for eye in eyes.iter().map(|eye| eye.with_y(0.0)) {
                plane.segment(
                    eye,
                    eye.lerp(*at, (self.focus / at.y).max(1.0)),
                    Role::Series(index),
                );
            }
            plane.point(at, Role::Series(index)).label(name);
        }
        for eye in eyes {
            plane.point(eye.with_y(0.0), Role::Current);
        }
        plane
    }

    /// Puts the picture of one pass, and the mean of `done` passes, beside the top view.
    fn figure(&self, top_view: Plane, pass: usize, done: usize) -> Figure {
        let is_central = pass + 1 == self.recorded.sample_offsets.len();
        let title =
            if is_central { "through a pinhole".into() } else { format!("pass {}", pass + 1) };
        let pictures = [self.recorded.picture_of(pass).titled(title), self.recorded.buffer(done)];
        Figure::row([top_view.into(), Figure::column(pictures)])
    }
}
