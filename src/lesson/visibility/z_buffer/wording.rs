//! The sentences of the z-buffer lesson.

use glam::IVec2;

use super::buffers::Buffers;
use super::primitives::InputPrimitive;
use crate::lesson::common::wording::paragraph;
use crate::lesson::input::color_name;
use crate::lesson::prelude::*;
use crate::pipeline::visibility::z_buffer::Event;
use crate::scene::settings::DepthFunc;

pub const FILL_RULE: &str =
    "By the top-left fill rule, a pixel centre on a bottom edge or a right edge is not covered.";

/// The most pixels that an answer lists one by one.
const MOST_LISTED_PIXELS: usize = 6;

/// The sign of a test that compares two depths.
pub fn sign(func: DepthFunc) -> Option<char> {
    match func {
        DepthFunc::Less => Some('<'),
        DepthFunc::Lequal => Some('≤'),
        DepthFunc::Equal => Some('='),
        DepthFunc::Greater => Some('>'),
        DepthFunc::Gequal => Some('≥'),
        DepthFunc::Notequal => Some('≠'),
        DepthFunc::Always | DepthFunc::Never => None,
    }
}

pub fn describe_test(buffers: &Buffers) -> String {
    let test = buffers.test;
    let rule = match sign(test.func) {
        Some(sign @ ('<' | '≤')) => {
            sentence!("A fragment passes if z {sign} stored, so a smaller z is nearer.")
        }
        Some(sign @ ('>' | '≥')) => {
            sentence!("A fragment passes if z {sign} stored, so a greater z is nearer.")
        }
        Some(sign) => sentence!("A fragment passes if z {sign} stored."),
        None if test.func == DepthFunc::Never => "No fragment passes.".into(),
        None => "Every fragment passes, so the last one is visible.".into(),
    };
    let clear = buffers.format_depth(test.rounded(test.clear));
    paragraph(&[
        &sentence!("The depth buffer starts at {clear}, and the frame buffer at the background."),
        &rule,
    ])
}

pub fn introduce(triangle: &InputPrimitive, buffers: &Buffers) -> String {
    let name = &triangle.name;
    let count = plural(triangle.fragments.len(), "pixel");
    let depths = || triangle.fragments.iter().map(|&(_, depth)| depth);
    let range = depths().reduce(f32::min).zip(depths().reduce(f32::max));
    let coverage = match range.map(|(low, high)| [low, high].map(|z| buffers.format_depth(z))) {
        None => sentence!("{name} covers no pixel centre of the buffer, so it has no fragments."),
        Some([low, high]) if low == high => {
            sentence!("{name} covers {count}, all at depth {low}. Each one is a fragment.")
        }
        Some([low, high]) => sentence!(
            "{name} covers {count}. Their depths, from {low} to {high}, are interpolated from the \
             vertices."
        ),
    };
    paragraph(&[&coverage, FILL_RULE])
}

/// `owner` is what the pixel showed before the test.
pub fn describe_fragment(
    buffers: &Buffers,
    name: &str,
    pixel: IVec2,
    event: Event,
    owner: Option<&InputPrimitive>,
) -> String {
    let z = buffers.format_depth(event.incoming);
    let stored = buffers.format_depth(event.stored);
    let func = buffers.test.func;
    let test = sign(func).map_or(format!("`{func}`"), |sign| format!("{z} {sign} {stored}"));
    let outcome = match (event.passed, event.written) {
        (true, true) => sentence!(
            "The test {test} passes. The frame buffer gets the colour of {name}, and the depth \
             buffer gets {z}."
        ),
        (true, false) => sentence!(
            "The test {test} passes, so the pixel gets the colour of {name}. Depth writing is off, \
             so the depth stays {stored}."
        ),
        (false, _) => sentence!(
            "The test {test} fails, so the fragment is discarded. Neither buffer changes."
        ),
    };
    let is_tie = event.incoming == event.stored && owner.is_some();
    let tie = if is_tie { "Books differ on such a tie: see `func`." } else { "" };
    paragraph(&[
        &sentence!("At {pixel}, {name} has z = {z}, and the stored depth is {stored}.", pixel),
        &outcome,
        tie,
    ])
}

pub fn summary(buffers: &Buffers) -> String {
    let passed = buffers.passed.iter().filter(|&&passed| passed).count();
    let remark = match buffers.test.func {
        _ if buffers.passed.is_empty() => "Give `triangles` or `fragments` to draw something.",
        _ if passed == 0 => "The initial depth must suit the depth test.",
        _ if !buffers.test.write => {
            "No depths were stored, so the last face is visible, even if it is far."
        }
        DepthFunc::Less | DepthFunc::Lequal | DepthFunc::Greater | DepthFunc::Gequal => {
            "Except for ties, every drawing order gives the same buffers. Front to back has the \
             least overdraw."
        }
        _ => "This test does not find the nearest surface.",
    };
    let counts = sentence!(
        "Of {fragments}, {passed} passed the test, and {lost} of those were overwritten later.",
        fragments = plural(buffers.passed.len(), "fragment"),
        lost = passed - buffers.drawn().count()
    );
    paragraph(&[&counts, remark])
}

/// Says what each pixel shows or, if there are many, how many pixels show each primitive.
pub fn answers(buffers: &Buffers) -> Vec<String> {
    let of_pixel = |(pixel, owner): (IVec2, &InputPrimitive)| {
        sentence!(
            "{pixel} shows {name}, at depth {depth}.",
            pixel,
            name = owner.name,
            depth = buffers.format_depth(buffers.depth(pixel))
        )
    };
    let of_primitive = |primitive: &InputPrimitive| {
        let count = buffers.drawn().filter(|(_, owner)| std::ptr::eq(*owner, primitive)).count();
        sentence!(
            "{name} is visible in {pixels}.",
            name = primitive.name,
            pixels = plural(count, "pixel")
        )
    };
    match buffers.drawn().count() {
        0 => vec!["Every pixel shows the background.".into()],
        1..=MOST_LISTED_PIXELS => buffers.drawn().map(of_pixel).collect(),
        _ => buffers.primitives.iter().map(of_primitive).collect(),
    }
}

pub const NO_FRAGMENTS: &str = "No triangle covers a pixel. For single fragments, give \
    fragments=x,y,z x,y,z, or for one pixel just their depths, as in z=0.8,0.3.";

/// Names the colour that was given to each visible primitive.
pub fn given_colors(input: &Input, buffers: &Buffers) -> Vec<String> {
    let colors = buffers.primitives.iter().zip(super::primitives::read_colors(input));
    colors
        .filter(|(primitive, _)| buffers.drawn().any(|(_, owner)| std::ptr::eq(owner, *primitive)))
        .map(|(primitive, color)| match color_name(&color.to_array()) {
            Some(name) => format!("{} is {name}.", primitive.name),
            None => format!("{} has the colour {}.", primitive.name, show(color)),
        })
        .collect()
}
