//! The `shadow-map` lesson: shadow mapping with one row of texels, in a 2D section of a scene.

mod figure;
mod section;

use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use figure::ExplainedSoFar;
use section::{Lookup, LookupResult, Section};

pub const LESSON: Lesson = Lesson {
    name: "shadow-map",
    title: "Shadow maps",
    stage: Stage::Visibility,
    opening: Opening {
        problem: "The lighting equation does not know whether an object blocks the light.",
        idea: "A point is in shadow if the light cannot see it. Pass 1 draws the scene from the \
            light and keeps its z-buffer, the shadow map. Pass 2 compares each point's depth from \
            the light with the depth in the map. The method has image precision.",
        cost: "One more pass for each light (six for a point light), and one lookup for each pixel \
            and light.",
        fails: "A texel stores one depth for a whole area. With no bias, a surface shadows itself \
            in stripes (shadow acne). With too much, shadows shrink (peter-panning). Few texels \
            give jagged edges.",
        next: &["depth-precision", "antialiasing"],
    },
    pseudocode: &[
        "put a camera at the light",
        "pass 1: for each texel",
        "  map[texel] = the nearest depth",
        "pass 2: for each visible point P",
        "  move P along N by the bias",
        "  find P's texel and its depth d",
        "  P is lit if d ≤ map[texel]",
        "  (or average nearby tests: PCF)",
        "shade the lit points",
    ],
    keys: &[
        Key::point("light", 2, "the position of the light").movable(),
        Key::named("segments", 4, "the surfaces; points are tested along the first")
            .of_points(2)
            .movable(),
        Key::choice("kind", &["spot", "directional"], "rays from one point, or parallel rays"),
        Key::number("texels", "the width of the map")
            .whole()
            .within(2.0, 64.0)
            .aliases(&["resolution", "size"]),
        Key::number("bias", "how far a point is moved along its normal, in texels")
            .within(0.0, 20.0)
            .step(0.25)
            .neutral("0"),
        Key::choice(
            "filter",
            &["nearest", "blend"],
            "test one texel, or average two tests (percentage-closer filtering)",
        ),
    ],
    examples: &[
        Example {
            name: "table",
            about: "a table top shadows the floor",
            input: "light=-4,8 segments=floor:-7,0,7,0 top:-2,3,1.5,3 kind=spot texels=10 bias=0.5 \
                filter=nearest",
        },
        Example {
            name: "acne",
            about: "with no bias, the floor shadows itself in stripes",
            input: "light=-7,7 kind=directional bias=0",
        },
        Example {
            name: "too-much-bias",
            about: "a large bias removes much of a wall's shadow",
            input: "light=-7,6 segments=floor:-7,0,7,0 wall:-1,0,-1,2 kind=directional bias=2",
        },
        Example {
            name: "coarse",
            about: "four texels put the shadow's edges in the wrong place",
            input: "texels=4",
        },
        Example {
            name: "filtered",
            about: "the renderer's own bias and filter soften the edges",
            input: "texels=20 bias=1.5 filter=blend",
        },
    ],
    random,
    demo: Demo { name: "cornell", settings: &[("illumination", "local"), ("shadows", "true")] },
    record,
};

/// How many points of the first segment get steps of their own.
const EXPLAINED_LOOKUPS: usize = 7;

/// How many points of each segment the last step tests. With 100, a count is a percentage.
const LOOKUPS_PER_SEGMENT: usize = 100;

fn random(rng: &mut Rng) -> String {
    let mut shelf = |x: i32| {
        format!(
            "{},{},{},{}",
            x - rng.i32(1..=2),
            rng.i32(2..=4),
            x + rng.i32(1..=2),
            rng.i32(2..=4)
        )
    };
    let left = shelf(-3);
    let right = shelf(2);
    format!(
        "light={},{} segments=floor:-7,0,7,0 A:{left} B:{right} texels={}",
        rng.i32(-6..=6),
        rng.i32(8..=10),
        rng.i32(8..=14)
    )
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let section = Section::new(input);
    let mut shown = ExplainedSoFar::default();
    draw_map(&section, &mut shown, steps);

    steps.phase("Pass 2: look up");
    for lookup in section.look_up_along(0, EXPLAINED_LOOKUPS) {
        look_up(&section, lookup, &mut shown, steps);
    }
    steps.phase("Result");
    shown.all = (0..section.segments.len())
        .flat_map(|segment| section.look_up_along(segment, LOOKUPS_PER_SEGMENT))
        .collect();
    shown.current = None;
    steps
        .add(8, summary(&section, &shown.all[..LOOKUPS_PER_SEGMENT]))
        .figure(|| figure::step(&section, &shown));
    steps.solution(solution(&section, &shown.lookups));
    let map: Json = (0..section.texels).map(|texel| section.stored_depth(texel).json()).collect();
    let lit: Json = shown.lookups.iter().map(|lookup| lookup.share.json()).collect();
    Ok(json!({ "map": map, "lit": lit }))
}

fn draw_map(section: &Section, shown: &mut ExplainedSoFar, steps: &mut Steps) {
    steps.phase("Pass 1: draw the map");
    let projection = if section.is_parallel() {
        "The light's rays are parallel, so its camera is orthographic."
    } else {
        "The light's rays start at one point, so its camera has a perspective projection."
    };
    let size = sentence!(
        "The shadow map has {count} texels. Each stores a depth, measured along the camera's \
         axis.",
        count = section.texels
    );
    steps.add(0, paragraph(&[projection, &size])).figure(|| figure::step(section, shown));
    for texel in 0..section.texels {
        shown.texels += 1;
        let hit = section.occluder_name(texel);
        let stored = section.stored_depth(texel);
        let text = match hit.zip(stored) {
            Some((name, depth)) => sentence!(
                "The ray through the centre of texel {texel} first hits {name}, at depth {depth}. \
                 This one depth is stored for the whole width of the texel.",
                depth = digits(depth, 2)
            ),
            None => sentence!(
                "The ray through the centre of texel {texel} hits nothing. The texel keeps the \
                 depth of the far plane, so it casts no shadow."
            ),
        };
        let choices =
            section.segments.iter().map(|segment| segment.name.as_str()).chain(["nothing"]);
        let changed = texel == 0 || hit != section.occluder_name(texel - 1);
        let guess = changed.then(|| {
            let question = sentence!("What does the ray through texel {texel} hit first?");
            Guess::among(question, hit.unwrap_or("nothing"), choices)
        });
        steps
            .add(2, text)
            .value("texel", texel)
            .value("map[texel]", stored)
            .ask(guess)
            .figure(|| figure::step(section, shown));
    }
}

fn look_up(section: &Section, lookup: Lookup, shown: &mut ExplainedSoFar, steps: &mut Steps) {
    let point = show(lookup.point);
    let bias = if section.bias > 0.0 {
        sentence!(
            "P = {point} is moved along its normal by the bias, {bias} of a texel's width.",
            bias = section.bias
        )
    } else {
        sentence!("P = {point} is not moved, because the bias is 0.")
    };
    let place = match lookup.texel {
        Some(texel) => sentence!(
            "The light's camera projects it into texel {texel}, at depth d = {depth}.",
            depth = digits(lookup.depth, 2)
        ),
        None => "The light's camera projects it outside the map.".into(),
    };
    shown.current = Some(lookup);
    steps
        .add(5, paragraph(&[&bias, &place]))
        .value("P", lookup.point)
        .value("texel", lookup.texel)
        .value("d", lookup.depth)
        .figure(|| figure::step(section, shown));

    shown.lookups.push(lookup);
    let is_filtered = lookup.share.fract() != 0.0;
    let guess = Guess::pick(
        "What does the depth test say about P?",
        ["lit", "in shadow"],
        usize::from(lookup.share == 0.0),
    );
    steps
        .add(if is_filtered { 7 } else { 6 }, describe_test(section, lookup))
        .value("P", lookup.point)
        .value("texel", lookup.texel)
        .value("d", lookup.depth)
        .value("map[texel]", lookup.texel.and_then(|texel| section.stored_depth(texel)))
        .value("lit", lookup.share)
        .ask((!is_filtered).then_some(guess))
        .figure(|| figure::step(section, shown));
}

fn describe_test(section: &Section, lookup: Lookup) -> String {
    let Some(texel) = lookup.texel else {
        return "The map has no texel for P, so there is no depth to compare with. A point outside \
            the map counts as lit.".into();
    };
    let depth = digits(lookup.depth, 2);
    let stored = stored_text(section, texel);
    let blocker = section.occluder_name(texel).unwrap_or("a surface");
    match lookup.result {
        _ if lookup.share.fract() != 0.0 => sentence!(
            "d = {depth} passes the test in one of the two nearest texels, and fails in the other. \
             Percentage-closer filtering (PCF) averages the results, not the depths: P gets \
             {share} of the light.",
            share = digits(lookup.share, 2)
        ),
        LookupResult::Lit if section.stored_depth(texel).is_none() => {
            sentence!("Texel {texel} is empty, so nothing blocks the light there. P is lit.")
        }
        LookupResult::Lit => sentence!(
            "d = {depth} is not greater than the stored depth, {stored}. The light sees P, so P is \
             lit."
        ),
        LookupResult::Shadow => sentence!(
            "d = {depth} is greater than the stored depth, {stored}. So {blocker} is nearer to the \
             light, and P is in shadow."
        ),
        LookupResult::Acne => sentence!(
            "d = {depth} is greater than the stored depth, {stored}, so P is in shadow. This is \
             wrong: that depth is from P's own surface. The error is called shadow acne. A larger \
             bias removes it."
        ),
        LookupResult::FalseShadow => sentence!(
            "d = {depth} is greater than the stored depth, {stored}, so P is in shadow. This is \
             wrong: {blocker} covers the centre of the texel, but not the ray to P. More texels \
             reduce this error."
        ),
        LookupResult::LightLeak => sentence!(
            "d = {depth} passes the test in texel {texel}, so P is lit. This is wrong: the exact \
             ray to P is blocked. The cause is the bias or the width of the texel."
        ),
    }
}

fn stored_text(section: &Section, texel: usize) -> String {
    section.stored_depth(texel).map_or("far".into(), |depth| digits(depth, 2))
}

/// Sums up the errors among `lookups`, which are the points of the first segment.
fn summary(section: &Section, lookups: &[Lookup]) -> String {
    let count = |result| lookups.iter().filter(|lookup| lookup.result == result).count();
    let acne = count(LookupResult::Acne);
    let false_shadow = count(LookupResult::FalseShadow);
    let leak = count(LookupResult::LightLeak);
    let share = sentence!(
        "With this test at every point, {dark}% of {name} is in shadow.",
        dark = count(LookupResult::Shadow) + acne + false_shadow,
        name = section.segments[0].name
    );
    let errors = match (acne, false_shadow + leak) {
        (0, 0) => "Exact rays give the same result.".into(),
        (0, _) => sentence!(
            "Compared with exact rays, {false_shadow}% is wrongly in shadow and {leak}% is \
             wrongly lit. More texels and a smaller bias reduce these errors."
        ),
        _ => sentence!(
            "{acne}% is shadow acne: in each texel, part of the surface is farther than the stored \
             depth. Increase the bias."
        ),
    };
    paragraph(&[&share, &errors])
}

fn solution(section: &Section, lookups: &[Lookup]) -> Solution {
    let mut map = Table::new(["texel", "surface", "depth"]);
    for texel in 0..section.texels {
        let surface = section.occluder_name(texel).unwrap_or("none");
        map.row([&show(texel), surface, &stored_text(section, texel)], Role::Plain);
    }
    let mut table = Table::new(["P", "texel", "d", "stored", "result"]);
    for lookup in lookups {
        let result = match lookup.share {
            0.0 => "in shadow".into(),
            1.0 => "lit".into(),
            share => format!("{}% lit", digits(100.0 * share, 0)),
        };
        let stored = lookup.texel.map(|texel| stored_text(section, texel));
        table.row(
            [show(lookup.point), show(lookup.texel), digits(lookup.depth, 2), show(stored), result],
            Role::Plain,
        );
    }
    let dark = lookups.iter().filter(|lookup| lookup.share < 0.5).map(|lookup| lookup.point);
    Solution::new("Draw the shadow map, and test each point P against it.", table)
        .table("Shadow map", map)
        .note(
            "The map covers all the segments. Depth is measured along the axis of the light's \
             camera.",
        )
        .answer(sentence!("The points in shadow are: {points}.", points = in_full(dark)))
}
