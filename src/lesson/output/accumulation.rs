//! The `motion-blur` lesson: the accumulation buffer averages passes of a turning fan that are
//! drawn at different times.

use glam::{IVec2, UVec2, Vec2, Vec3};

use super::passes::{self, PASSES, RecordedPasses};
use crate::lesson::common::scenes;
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::pipeline::model;
use crate::scene::{Scene, Spin};

/// The distance in pixels from the fan's hub to the picture's outermost pixel.
const RADIUS: i32 = 12;
const SIZE: UVec2 = UVec2::splat(2 * RADIUS as u32 + 1);
const BLADE: [Vec2; 3] = [Vec2::new(0.0, -2.0), Vec2::new(3.0, 12.0), Vec2::new(-3.0, 12.0)];

const EVEN_COUNT_NOTE: &str = "The last pass is at t = 0, the start of its interval, so that the \
    frame has the depths of that instant.";

pub const LESSON: Lesson = Lesson {
    name: "motion-blur",
    title: "Motion blur",
    stage: Stage::Output,
    opening: Opening {
        problem: "A frame shows one instant. So fast objects jump from place to place, and a wheel \
            can seem to stand still. This is temporal aliasing.",
        idea: "A real camera collects light while its shutter is open. Divide that time into n \
            equal intervals, draw the scene once in each, and average the pictures in an \
            accumulation buffer. This is supersampling in time.",
        cost: "n passes take n times as long. Each must move the objects and draw their shadows \
            again.",
        fails: "An object that moves more than a pixel between passes appears as separate copies. \
            Motion that repeats at the rate of the passes is not blurred.",
        next: &["depth-of-field"],
    },
    pseudocode: &[
        "sum = 0 at every pixel",
        "divide the time into n intervals",
        "for each interval",
        "  move the scene to a time t in it",
        "  draw it",
        "  sum += the picture",
        "picture = sum / n",
    ],
    keys: &[
        Key::number("speed", "degrees a second, counter-clockwise").within(-1e5, 1e5).step(60.0),
        Key::number("shutter", "the seconds for which the shutter is open")
            .within(0.0, 10.0)
            .step(0.02),
        PASSES,
        Key::number("blades", "how many blades the fan has").whole().within(1.0, 6.0).neutral("1"),
        Key::point("pixel", 2, "P, the pixel to follow, relative to the centre")
            .whole()
            .within(-RADIUS as f64, RADIUS as f64)
            .movable(),
    ],
    examples: &[
        Example {
            name: "blade",
            about: "a blade passes over a pixel",
            input: "speed=600 shutter=0.1 passes=8 blades=3 pixel=2,10",
        },
        Example {
            name: "hub",
            about: "near the centre the blade moves little, and stays solid",
            input: "pixel=0,1",
        },
        Example {
            name: "ghosts",
            about: "too few passes leave separate copies",
            input: "speed=2400 blades=1 passes=4 pixel=0,10",
        },
        Example {
            name: "strobe",
            about: "each pass finds the next blade in the same place",
            input: "speed=6000 blades=3 passes=5 pixel=0,10",
        },
        Example {
            name: "instant",
            about: "a shutter time of 0 gives no blur",
            input: "shutter=0 passes=4 pixel=0,10",
        },
    ],
    random,
    demo: Demo { name: "fan", settings: &[] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let speed = 120 * rng.i32(3..=9) * [1, -1][rng.usize(..2)];
    let blades = rng.i32(1..=3);
    let passes = rng.i32(4..=9);
    format!(
        "speed={speed} blades={blades} passes={passes} pixel={},{}",
        rng.i32(-4..=4),
        rng.i32(6..=10)
    )
}

struct MotionBlurRun {
    scene: Scene,
    recorded: RecordedPasses,
    speed: f32,
    shutter: f32,
    pixel: Vec2,
    /// The index of the watched pixel in the picture.
    index: usize,
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let fan = MotionBlurRun::read(input)?;
    let count = fan.recorded.sample_offsets.len();
    steps.phase("Passes");
    let text = sentence!(
        "The shutter is open for {shutter} s around t = 0, while the fan turns {sweep}°. Divide \
         this into n = {count} equal intervals of {part}°. One pass is drawn in each. A blade is \
         white, 255.",
        shutter = fan.shutter,
        sweep = fan.speed.abs() * fan.shutter,
        part = fan.turn_per_pass(count)
    );
    steps
        .add(1, text)
        .keep("n", count)
        .keep("P", fan.pixel)
        .keep("sum", 0)
        .figure(|| fan.figure(0));
    (0..count).for_each(|pass| fan.pass(pass, steps));

    steps.phase("Average");
    let sum = fan.recorded.red(count - 1, fan.index).1;
    let value = fan.recorded.result[fan.index][0];
    let average = sentence!(
        "A blade covers P in {hits} of {count} passes, so its value is {sum} / {count} ≈ {value}.",
        hits = sum / 255
    );
    let text = paragraph(&[&average, &fan.blur_sentence()]);
    let guess = Guess::typed("What is the value of P, rounded?", value);
    steps.add(6, text).value("value", value).ask(guess).figure(|| fan.figure(count + 1));

    steps.phase("Compare");
    let text = sentence!(
        "One pass gives no blur. Between passes, the tip moves {few} pixels with 4 passes and \
         {many} with 16. The blur is smooth when that distance is about 1 pixel or less.",
        few = digits(fan.tip_step(4), 1),
        many = digits(fan.tip_step(16), 1)
    );
    steps.add(6, text).figure(|| Figure::row(passes::compared(&fan.scene, SIZE)));
    steps.solution(fan.solution().answer(average));
    let times: Json = fan.recorded.sample_offsets.iter().map(|offset| offset.time.json()).collect();
    Ok(json!({ "value": value, "times": times }))
}

impl MotionBlurRun {
    fn read(input: &Input) -> Result<Self> {
        let speed = input.number("speed") as f32;
        let shutter = input.number("shutter") as f32;
        let blades = input.whole("blades");
        let blade = |number: i32| {
            let mut blade = scenes::flat_polygon(BLADE.map(|corner| corner.extend(0.0)), Vec3::ONE);
            blade.transform.rotate.z = 360.0 * number as f32 / blades as f32;
            blade.spin = Some(Spin { axis: Vec3::Z, speed });
            blade
        };
        let mut scene = scenes::unlit(
            scenes::camera_facing(Vec2::ZERO, SIZE.y as usize),
            (0..blades).map(blade).collect(),
        );
        scene.settings.shutter.0 = shutter;
        let recorded = RecordedPasses::new(&scene, SIZE, input.whole("passes") as u32)?;
        let pixel = input.pixel("pixel");
        let index = recorded.index((pixel + RADIUS).as_uvec2());
        Ok(Self { scene, recorded, speed, shutter, pixel: pixel.as_vec2(), index })
    }

    fn pass(&self, pass: usize, steps: &mut Steps) {
        let time = self.recorded.sample_offsets[pass].time;
        let (red, sum) = self.recorded.red(pass, self.index);
        let t = digits(time, 4);
        let angle = digits(self.speed * time, 1);
        let number = pass + 1;
        let seen = if red > 0 {
            sentence!(
                "Pass {number} is at t = {t} s, where the fan's angle is {angle}°. A blade covers \
                 P, so add {red}. The sum is {sum}."
            )
        } else {
            sentence!(
                "Pass {number} is at t = {t} s, where the fan's angle is {angle}°. No blade covers \
                 P, so the sum stays {sum}."
            )
        };
        let count = self.recorded.sample_offsets.len();
        let last = match number {
            _ if number < count || count == 1 => "",
            _ if count.is_multiple_of(2) => EVEN_COUNT_NOTE,
            _ => "The pass at t = 0 is drawn last, so that the frame keeps its depths.",
        };
        let text = paragraph(&[&seen, last]);
        let question = sentence!("Next, the fan is {angle}° counter-clockwise. Is P covered?");
        let guess = Guess::yes_no(question, red > 0);
        let step =
            steps.add(5, text).keep("sum", sum).value("t", t).value("angle", self.speed * time);
        step.ask(guess).figure(|| self.figure(pass + 1));
    }

    /// The length of one of `count` intervals, in degrees.
    fn turn_per_pass(&self, count: usize) -> f32 {
        (self.speed * self.shutter / count as f32).abs()
    }

    /// How many pixels a blade's tip moves between two of `count` passes.
    fn tip_step(&self, count: usize) -> f32 {
        self.turn_per_pass(count).to_radians() * RADIUS as f32
    }

    fn blur_sentence(&self) -> String {
        let count = self.recorded.sample_offsets.len();
        let step = self.tip_step(count);
        let turn = self.turn_per_pass(count);
        let blades_advanced = turn * self.scene.objects.len() as f32 / 360.0;
        if step == 0.0 || count == 1 {
            "The fan is in the same place in every pass, so there is no blur.".into()
        } else if blades_advanced > 0.5 && (blades_advanced - blades_advanced.round()).abs() < 0.01
        {
            sentence!(
                "A turn of {turn}° puts a blade where one was before. The fan seems to stand \
                 still: this is temporal aliasing.",
                turn
            )
        } else if step > BLADE[1].distance(BLADE[2]) {
            sentence!(
                "The tip moves {step} pixels between passes. That is more than its width, so \
                 separate copies appear.",
                step = digits(step, 1)
            )
        } else {
            "The tip moves fastest, so its blur is the widest and the faintest.".into()
        }
    }

    /// The index of each pass in order of time, with the times at which its interval starts and
    /// ends.
    fn intervals(&self) -> Vec<(usize, [f32; 2])> {
        let offsets = &self.recorded.sample_offsets;
        let mut passes: Vec<_> = (0..offsets.len()).collect();
        passes.sort_by(|&a, &b| offsets[a].time.total_cmp(&offsets[b].time));
        let start = |rank: usize| (rank as f32 / offsets.len() as f32 - 0.5) * self.shutter;
        (0..).zip(passes).map(|(rank, pass)| (pass, [start(rank), start(rank + 1)])).collect()
    }

    fn solution(&self) -> Solution {
        let mut table = Table::new(["interval (s)", "t (s)", "angle", "P"]);
        for (pass, ends) in self.intervals() {
            let time = self.recorded.sample_offsets[pass].time;
            let [start, end, t] = [ends[0], ends[1], time].map(|time| digits(time, 4));
            let angle = format!("{}°", digits(self.speed * time, 2));
            let red = show(self.recorded.red(pass, self.index).0);
            table.row([sentence!("{start} to {end}"), t, angle, red], Role::Plain);
        }
        Solution::new("Find the fan's angle in each pass, and the blurred value of P.", table)
            .given(2)
            .note("Each pass is at the middle of its interval, except that one is always at t = 0.")
            .note("At t = 0 one blade points up. It is the triangle (0, -2) (3, 12) (-3, 12).")
    }

    /// Draws the state after `done` passes. One more than the number of passes shows the result.
    fn figure(&self, done: usize) -> Figure {
        let sample_offsets = &self.recorded.sample_offsets;
        let mut plane = Plane::around([-RADIUS, RADIUS].map(IVec2::splat));
        let current = sample_offsets.get(done.wrapping_sub(1)).copied().unwrap_or_default();
        let earlier = sample_offsets
            .iter()
            .take(done.saturating_sub(1))
            .map(|offset| (offset.time, Role::Faint));
        for (time, role) in earlier.chain([(current.time, Role::Series(2))]) {
            for placed in model::place_objects(&self.scene.objects, time) {
                let corners = BLADE.map(|corner| {
                    placed.transform_point3(corner.extend(0.0).as_dvec3()).truncate()
                });
                plane.fill(corners, role);
                if role != Role::Faint {
                    plane.polygon(corners, role);
                }
            }
        }
        plane.point(self.pixel + current.pixel, Role::Current).label("P");
        let pictures =
            [plane.titled("the fan"), self.recorded.buffer(done.min(sample_offsets.len()))];
        Figure::column([Figure::row(pictures), self.timeline(done)])
    }

    /// A table of the equal intervals, with the sample that P took in each.
    fn timeline(&self, done: usize) -> Figure {
        let intervals = self.intervals();
        let angle = |&(pass, [start, _]): &(usize, [f32; 2])| {
            let role = if pass + 1 == done { Role::Current } else { Role::Plain };
            Cell::new(format!("{:>5}", digits(self.speed * start, 1)), role)
        };
        let seen = |&(pass, _): &(usize, _)| match self.recorded.red(pass, self.index).0 {
            red if pass < done => {
                Cell::from(format!("{red:>4} ")).on(Vec3::splat(f32::from(red) / 255.0))
            }
            _ => Cell::new("   ?", Role::Faint),
        };
        let mut table = Table::new([]);
        table
            .row(intervals.iter().map(angle), Role::Plain)
            .row(intervals.iter().map(seen), Role::Plain);
        table.titled("where each interval starts (°), and P's sample")
    }
}
