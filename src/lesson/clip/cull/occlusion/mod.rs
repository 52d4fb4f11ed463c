//! The lesson on occlusion culling with a hierarchical z-buffer. It steps through
//! `pipeline::clip::cull::pyramid` on an 8x8 depth buffer: the pyramid is built, and then each box
//! is tested from a coarse level down.

mod figure;

use glam::{IVec2, UVec2};

use crate::lesson::prelude::*;
use crate::pipeline::clip::cull::pyramid::{Event, Pyramid, children};
use crate::pipeline::screen::PixelRect;
use crate::pipeline::visibility::z_buffer::DepthTest;

/// The width and height of the depth buffer, in pixels.
const SCREEN_SIZE: i32 = 8;
/// The depth of the far plane, to which the buffer is cleared.
const FAR: f32 = 9.0;

pub const LESSON: Lesson = Lesson {
    name: "occlusion-cull",
    title: "Occlusion culling",
    stage: Stage::Clip,
    opening: Opening {
        problem: "Many objects in the view are hidden behind other objects. Cull them before they \
            are drawn.",
        idea: "Draw the depths of a few large occluders. From that z-buffer build a depth pyramid \
            (a hierarchical z-buffer): each texel stores the farthest depth of four texels in the \
            level below. If a bounding box is farther than a texel, it is hidden at every pixel of \
            that texel. The test has image precision.",
        cost: "The occluders are drawn twice. Most boxes then need at most four comparisons.",
        fails: "The test is conservative: one uncovered pixel keeps an object. In an open scene it \
            costs time and culls nothing.",
        next: &["z-buffer"],
    },
    pseudocode: &[
        "level 0 = the occluders' depths",
        "next level = max of each 2×2",
        "for each bounding box",
        "  level: ≤ 4 texels cover it",
        "  for each of those texels",
        "    box > texel: hidden there",
        "    else test the 4 texels below",
        "    else, at level 0: keep the box",
        "  hidden at every texel: cull it",
    ],
    keys: &[
        Key::named(
            "boxes",
            5,
            "the pixels that each covers and its nearest depth: A:x,y,x,y,depth",
        )
        .whole()
        .within(0.0, 9.0)
        .count(1, 26),
        Key::list(
            "occluders",
            5,
            "rectangles x,y,x,y,depth on an 8x8 screen whose bottom left is 0,0",
        )
        .whole()
        .within(0.0, 9.0)
        .count(1, 26),
    ],
    examples: &[
        Example {
            name: "street",
            about: "A is culled at once, B at a finer level, and C is visible",
            input: "occluders=0,0,3,5,2 4,0,6,3,4 boxes=A:0,0,3,3,6 B:3,1,6,2,7 C:4,3,6,5,5",
        },
        Example {
            name: "in-front",
            about: "the same pixels, in front of the wall and behind it",
            input: "boxes=A:4,0,5,1,3 B:4,0,5,1,4 C:4,0,5,1,5",
        },
        Example {
            name: "a-gap",
            about: "one uncovered pixel sets the far depth in every level",
            input: "occluders=0,0,7,4,3 0,5,4,7,3 6,5,7,7,3 5,6,5,7,3 boxes=A:1,1,6,6,7",
        },
        Example {
            name: "together",
            about: "two walls hide a box that neither hides alone",
            input: "occluders=0,0,3,7,2 4,0,7,7,5 boxes=A:1,1,6,6,6",
        },
    ],
    random,
    demo: Demo { name: "street", settings: &[("occlusion-cull", "true")] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let seam = rng.i32(2..=4);
    let mut wall = |from, to| format!("{from},0,{to},{},{}", rng.i32(3..=7), rng.i32(1..=4));
    let occluders = format!("{} {}", wall(0, seam), wall(seam + 1, 6));
    let one = |_| {
        let x = rng.i32(0..=4);
        let y = rng.i32(0..=4);
        format!("{x},{y},{},{},{}", x + rng.i32(1..=3), y + rng.i32(1..=2), rng.i32(3..=8))
    };
    format!("occluders={occluders} boxes={}", (0..3).map(one).collect::<Vec<_>>().join(" "))
}

/// Reads `x,y,x,y,depth` as a rectangle of pixels, clamped to the screen, and its depth.
fn read_rect(numbers: &[f64]) -> (PixelRect, f32) {
    let [a, b] = [0, 2].map(|i| IVec2::new(numbers[i] as i32, numbers[i + 1] as i32));
    (
        PixelRect { min: a.min(b), end: (a.max(b) + 1).min(IVec2::splat(SCREEN_SIZE)) },
        numbers[4] as f32,
    )
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let mut state = OcclusionCullState::draw_occluders(input, steps);
    steps.phase("Pyramid");
    (1..state.pyramid.levels.len()).for_each(|level| state.build_level(steps, level));
    let mut kept = Vec::new();
    let mut culled = Vec::new();
    for item in input.items("boxes") {
        steps.phase(format!("Box {}", item.name));
        if state.test_box(steps, &item.name, read_rect(&item.numbers)) {
            culled.push(&item.name);
        } else {
            kept.push(&item.name);
        }
    }
    let answer = super::culled_answer(&culled, &kept);
    let mut solution = Solution::new(
        "Build the depth pyramid, and decide which boxes are culled.",
        state.table.clone(),
    )
    .given(0)
    .note("The screen has 8×8 pixels, with (0, 0) at the bottom left. The far depth is 9.")
    .answer(answer);
    for level in 1..state.pyramid.levels.len() {
        solution = solution.table(sentence!("Level {level}"), state.plain_grid(level));
    }
    steps.solution(solution);
    Ok(json!({ "kept": kept, "culled": culled }))
}

/// The depth pyramid, and the occluder or box that the current step is about.
struct OcclusionCullState {
    pyramid: Pyramid,
    /// How many levels the steps have shown so far. The pyramid itself is always complete.
    levels_built: usize,
    /// The pixels that the current occluder or box covers.
    pixels: Option<PixelRect>,
    /// The current box's name and nearest depth.
    object: Option<(String, f32)>,
    /// The comparisons made so far for the current box.
    tested: Vec<Event>,
    /// The level that the figure shows beside level 0.
    shown_level: usize,
    /// The solution's table, with a row for each comparison so far.
    table: Table,
}

impl OcclusionCullState {
    fn draw_occluders(input: &Input, steps: &mut Steps) -> Self {
        let pyramid =
            |depths: &[f32]| Pyramid::new(UVec2::splat(SCREEN_SIZE as u32), depths.to_vec());
        let mut depths = [FAR; (SCREEN_SIZE * SCREEN_SIZE) as usize];
        let mut state = Self {
            pyramid: pyramid(&depths),
            levels_built: 1,
            pixels: None,
            object: None,
            tested: Vec::new(),
            shown_level: 1,
            table: Table::new(["box", "depth", "level", "texel", "stored", "hidden there"]),
        };
        steps.label("nearest", "box depth");
        steps.label("farthest", "texel depth");
        steps.label("dropped", "culled");
        steps.phase("Occluders");
        for (pixels, depth) in input.items("occluders").iter().map(|item| read_rect(&item.numbers))
        {
            for pixel in pixels.pixels() {
                DepthTest::NEAREST.apply(
                    depth,
                    &mut depths[(pixel.y * SCREEN_SIZE + pixel.x) as usize],
                    &mut (),
                );
            }
            state.pyramid = pyramid(&depths);
            state.pixels = Some(pixels);
            let text = if pixels.is_empty() {
                "This occluder is outside the screen, so it changes no depth.".into()
            } else {
                sentence!(
                    "An occluder at depth {depth} covers the pixels from {first} to {last}, marked \
                     *. Each pixel stores its nearest depth. A pixel with no occluder stores the \
                     far depth, 9.",
                    depth,
                    first = pixels.min,
                    last = pixels.end - 1
                )
            };
            steps.add(0, text).value("depth", depth).figure(|| state.draw(None));
        }
        Self { pixels: None, ..state }
    }

    /// Adds the step for one level. Its example is a texel whose four children differ, if there is
    /// one.
    fn build_level(&mut self, steps: &mut Steps, level: usize) {
        self.levels_built = level + 1;
        self.shown_level = level;
        let below = &self.pyramid.levels[level - 1];
        let made = &self.pyramid.levels[level];
        let four =
            |texel| children(texel).pixels().map(|pixel| below.at(pixel)).collect::<Vec<_>>();
        let mixed = made
            .rect()
            .pixels()
            .find(|&texel| four(texel).iter().any(|&depth| depth != made.at(texel)));
        let texel = mixed.unwrap_or_default();
        let depths = four(texel);
        let farthest = made.at(texel);
        let text = sentence!(
            "A texel of level {level} covers {size}×{size} pixels. It stores the farthest of four \
             depths in level {below}. Texel {texel} stores max({depths}) = {farthest}, so anything \
             farther than {farthest} is hidden in all its pixels.",
            size = 1_u32 << level,
            below = level - 1,
            texel,
            depths = listed(&depths),
            farthest
        );
        let question = sentence!(
            "Texel {texel} of level {level} covers the texels {first} to {last} of level {below}. \
             Which depth does it store?",
            texel,
            first = texel * 2,
            last = texel * 2 + 1,
            below = level - 1
        );
        let guess = Guess::typed(question, farthest);
        steps
            .add(1, text)
            .value("level", level)
            .value("texel", texel)
            .ask(guess)
            .figure(|| self.draw(Some((level, texel))));
    }

    /// Adds the steps that test one box, and returns whether it is hidden.
    fn test_box(
        &mut self,
        steps: &mut Steps,
        name: &str,
        (pixels, nearest): (PixelRect, f32),
    ) -> bool {
        self.pixels = Some(pixels);
        self.object = Some((name.into(), nearest));
        self.tested = Vec::new();
        if pixels.is_empty() {
            self.table.row([name.into(), show(nearest), "-".into(), "none".into()], Role::Plain);
            steps
                .add(8, sentence!("{name} covers no pixel of the screen, so it is culled."))
                .figure(|| self.draw(None));
            return true;
        }
        let level = self.pyramid.level_for(pixels);
        self.shown_level = level.max(1);
        let text = sentence!(
            "The bounding box of {name} covers the pixels from {first} to {last}, marked *. Its \
             nearest depth is {nearest}. The test starts at level {level}, the finest level where \
             at most 4 texels cover those pixels.",
            first = pixels.min,
            last = pixels.end - 1,
            nearest
        );
        steps
            .add(3, text)
            .keep("box", name)
            .keep("nearest", nearest)
            .value("level", level)
            .figure(|| self.draw(None));
        let (events, hidden) = observe(|events| self.pyramid.hides(pixels, nearest, events));
        events.into_iter().for_each(|event| self.compare_texel(steps, name, nearest, event));
        let made = plural(self.tested.len(), "comparison");
        let area = plural(pixels.pixels().count(), "pixel");
        let text = if hidden {
            sentence!(
                "{name} is hidden at every texel, so it is culled. That took {made} for {area}."
            )
        } else {
            sentence!(
                "{name} may be visible in at least one pixel, so it is kept, after {made}. The \
                 z-buffer will test its {area} when it is drawn."
            )
        };
        steps
            .add(if hidden { 8 } else { 7 }, text)
            .value("dropped", hidden)
            .figure(|| self.draw(None));
        hidden
    }

    fn compare_texel(&mut self, steps: &mut Steps, name: &str, nearest: f32, event: Event) {
        self.tested.push(event);
        let Event { level, texel, farthest, hidden } = event;
        self.shown_level = level.max(1);
        let (line, text) = match (hidden, level) {
            (true, _) => (
                5,
                sentence!(
                    "Texel {texel} of level {level} stores {farthest}. {name} has the depth \
                     {nearest} > {farthest}, so it is hidden in every pixel of this texel.",
                    texel,
                    farthest,
                    nearest
                ),
            ),
            (false, 0) => (
                7,
                sentence!(
                    "Pixel {texel} stores {farthest}. {name} has the depth {nearest} ≤ {farthest}, \
                     and there is no finer level. So {name} may be visible here.",
                    texel,
                    farthest,
                    nearest
                ),
            ),
            (false, _) => (
                6,
                sentence!(
                    "Texel {texel} of level {level} stores {farthest}. {name} has the depth \
                     {nearest} ≤ {farthest}, so this texel cannot decide. The {farthest} may come \
                     from a pixel outside {name}, so test the finer level.",
                    texel,
                    farthest,
                    nearest
                ),
            ),
        };
        self.table.row(
            [name.into(), show(nearest), show(level), show(texel), show(farthest), show(hidden)],
            Role::Plain,
        );
        steps
            .add(line, text)
            .value("level", level)
            .value("texel", texel)
            .value("farthest", farthest)
            .ask(Guess::yes_no(
                sentence!("Does texel {texel} of level {level} hide {name}?", texel),
                hidden,
            ))
            .figure(|| self.draw(Some((level, texel))));
    }
}
