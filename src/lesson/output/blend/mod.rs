//! The `blending` lesson: translucent layers at one pixel, and the order in which they are drawn.

mod explain;
mod figure;

use glam::{DVec3, Vec3};

use super::{read_space, space_key};
use crate::lesson::common::rgb::Rgb;
use crate::lesson::common::scenes;
use crate::lesson::input::color_of;
use crate::lesson::prelude::*;
use crate::observer::FnObserver;
use crate::pipeline::output::ColorSpace;
use crate::pipeline::output::blend::Layer;
use crate::pipeline::{Event, FragmentResult, Renderer, Request};

/// More layers than this do not fit the figure.
pub const MOST_LAYERS: usize = 12;

keys![
    LAYERS =
        Key::named("layers", 3, "in the order of the file: r,g,b,alpha,depth or grey,alpha,depth")
            .up_to(5)
            .count(0, MOST_LAYERS)
            .instead_of(&["source", "alpha"])
            .within(0.0, 10_000.0)
            .step(0.1),
    BACKGROUND =
        Key::number("background", "the colour behind them, from 0 to 1: a number or r,g,b")
            .up_to(3)
            .within(0.0, 255.0)
            .step(0.1)
            .neutral("0")
            .aliases(&["destination", "dst", "cd", "bg", "fundo", "fondo"]),
    TRANSPARENCY = Key::choice(
        "transparency",
        &["sorted", "unsorted", "off"],
        "translucent layers go from far to near, or as given, or are opaque",
    ),
    GLASS =
        Key::list("glass", 1, "the share of light that passes through each layer's own surface")
            .up_to(3)
            .count(0, MOST_LAYERS)
            .within(0.0, 1.0)
            .step(0.1),
    SPACE = space_key("the colours are sRGB or linear light"),
    SOURCE = Key::number("source", "in place of layers: one colour, from 0 to 1 or from 0 to 255")
        .up_to(3)
        .within(0.0, 255.0)
        .step(0.1)
        .optional()
        .aliases(&["src", "cs", "foreground", "fg"])
        .instead_of(&["layers"]),
    ALPHA = Key::number("alpha", "the opacity of source")
        .within(0.0, 1.0)
        .step(0.1)
        .optional()
        .aliases(&["α", "a", "opacity", "alfa"]),
];

pub const LESSON: Lesson = Lesson {
    name: "blending",
    title: "Alpha blending and its order",
    stage: Stage::Output,
    opening: Opening {
        problem: "A z-buffer keeps one surface for each pixel, but the eye sees through a \
            translucent surface to those behind it.",
        idea: "The over operator mixes a fragment with the colour that the pixel has so far: \
            C = α Cs + (1 - α) C. It is not commutative. So draw the opaque faces first, and then \
            the translucent ones from far to near.",
        cost: "A sort in every frame, and every translucent fragment is shaded.",
        fails: "Whole faces are sorted, as in the painter's algorithm, so faces that cross are \
            blended in the wrong order. A BSP tree and Newell's algorithm split them, and \
            are exact.",
        next: &["newell", "bsp-traverse"],
    },
    pseudocode: &[
        "C = background",
        "for each opaque layer:",
        "  if it is nearer: C = Cs",
        "    and store its depth",
        "sort the others, far to near",
        "for each of them:",
        "  if it is behind: skip it",
        "  C = α Cs + (1 - α) C",
        "  do not store its depth",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "two-panes",
            about: "red and green panes in front of a blue wall",
            input: "layers=A:1,0,0,0.5,1 B:0,1,0,0.5,2 W:0,0,1,1,3 background=0 \
                transparency=sorted",
        },
        Example {
            name: "unsorted",
            about: "the same panes in the wrong order: the far one looks nearer",
            input: "transparency=unsorted",
        },
        Example {
            name: "behind-a-wall",
            about: "a translucent layer still takes the depth test",
            input: "layers=A:1,0.8,0,0.25,1 B:0,1,0,0.5,4 W:0.2,0.2,0.8,1,2",
        },
        Example {
            name: "one-over",
            about: "one colour over another, given in bytes",
            input: "source=255,0,0 alpha=0.2 background=0,0,255",
        },
        Example {
            name: "smoke",
            about: "equal layers: each lets half through, and their order does not matter",
            input: "layers=A:1,0.5,1 B:1,0.5,2 C:1,0.5,3",
        },
        Example {
            name: "tinted-glass",
            about: "yellow glass adds no light, and takes away the blue",
            input: "layers=G:0,1,1 W:0.5,1,1,1,2 glass=0.9,0.9,0.1",
        },
        Example {
            name: "linear",
            about: "half of white is 188 in linear light, not 128",
            input: "layers=A:1,0.5,1 space=linear",
        },
    ],
    random,
    demo: Demo { name: "glass", settings: &[] },
    record: explain::record,
};

fn random(rng: &mut Rng) -> String {
    let mut depths = [1, 2, 3, 4];
    rng.shuffle(&mut depths);
    let opaque = rng.usize(..4);
    let layer = |index: usize| {
        let color = ["1,0,0", "0,1,0", "0,0,1", "1,1,0"][index];
        let is_opaque = index == opaque && depths[index] > 2;
        let alpha = if is_opaque { "1" } else { ["0.2", "0.5", "0.8"][rng.usize(..3)] };
        format!("{}:{color},{alpha},{}", letters(index), depths[index])
    };
    let layers: Vec<_> = (0..4).map(layer).collect();
    format!("layers={} background={}", layers.join(" "), rng.u8(0..=1))
}

/// A layer of the input, like a pane of glass.
#[derive(Clone)]
struct Pane {
    name: String,
    layer: Layer,
    depth: f32,
}

/// What the renderer did with a pane's fragment.
#[derive(Clone, Copy)]
struct PaneFragment {
    pane: usize,
    result: FragmentResult,
    is_blended: bool,
}

/// The layers at one pixel.
#[derive(Clone)]
struct LayerStack {
    panes: Vec<Pane>,
    background: Vec3,
    space: ColorSpace,
}

impl LayerStack {
    fn read(input: &Input) -> Result<Self> {
        let glass = Rgb::read_list(input, GLASS.name)?;
        let mut panes = Vec::new();
        for (index, item) in input.items(LAYERS.name).iter().enumerate() {
            let (color, alpha, depth) = match item.numbers[..] {
                [grey, alpha, depth] => (DVec3::splat(grey), alpha, depth),
                [red, green, blue, alpha, depth] => (DVec3::new(red, green, blue), alpha, depth),
                _ => return Err(input.refuse(LAYERS.name, "needs 3 or 5 numbers for each, not 4")),
            };
            if color.max_element().max(alpha) > 1.0 {
                return Err(input.refuse(LAYERS.name, "needs colours and alphas from 0 to 1"));
            }
            let transmission = glass.get(index).copied().unwrap_or_default();
            let layer = Layer { color: color.as_vec3(), alpha: alpha as f32, transmission };
            panes.push(Pane { name: item.name.clone(), layer, depth: depth as f32 });
        }
        let mut background = Rgb::read(input, BACKGROUND.name)?;
        if input.has(SOURCE.name) {
            if !input.has(ALPHA.name) {
                return Err(input.missing(ALPHA.name));
            }
            let source = Rgb::read(input, SOURCE.name)?;
            let is_in_bytes = source.max(background).max_element() > 1.0;
            let white = |key: Key| match color_of(input.text(key.name)) {
                None if is_in_bytes => 255.0,
                _ => 1.0,
            };
            let alpha = input.number(ALPHA.name) as f32;
            let layer = Layer { color: source / white(SOURCE), alpha, transmission: Vec3::ZERO };
            panes.push(Pane { name: "S".into(), layer, depth: 1.0 });
            background /= white(BACKGROUND);
        } else if panes.is_empty() {
            return Err(input.missing(LAYERS.name));
        } else if background.max_element() > 1.0 {
            return Err(
                input.refuse(BACKGROUND.name, "needs a colour from 0 to 1, like the layers")
            );
        }
        Ok(Self { panes, background, space: read_space(input) })
    }

    /// Has the renderer draw the panes into one pixel, and returns their fragments in its order.
    fn drawn(&self, transparency: &str) -> Result<Vec<PaneFragment>> {
        let object = |pane: &Pane| {
            // Only the order of the depths matters, so each is replaced by its rank.
            let nearer = self.panes.iter().filter(|other| other.depth < pane.depth).count();
            let z = -1.0 - nearer as f32 / MOST_LAYERS as f32;
            let corners = [[-4.0, -2.0, z], [4.0, -2.0, z], [0.0, 4.0, z]].map(Vec3::from);
            let mut object = scenes::flat_polygon(corners, pane.layer.color);
            object.material.opacity = Some(pane.layer.alpha);
            object.material.transmission = Some(pane.layer.transmission.max_element());
            object
        };
        let camera = scenes::camera_facing((0, 0), 1);
        let mut scene = scenes::unlit(camera, self.panes.iter().map(object).collect());
        scene.settings.set(TRANSPARENCY.name, transparency)?;
        let mut drawn = Vec::new();
        let collect = |event| {
            if let Event::Fragment(fragment) = event {
                let pane = fragment.instance;
                let is_blended = fragment.blend.is_some();
                drawn.push(PaneFragment { pane, result: fragment.verdict, is_blended });
            }
        };
        Renderer::new().draw_observed(&scene, &Request::new(1, 1), &mut FnObserver(collect))?;
        Ok(drawn)
    }

    /// The pixel's colour after these fragments.
    fn color(&self, drawn: impl IntoIterator<Item = PaneFragment>) -> Vec3 {
        drawn.into_iter().fold(self.background, |color, drawn| {
            let layer = self.panes[drawn.pane].layer;
            match drawn.result {
                FragmentResult::Passed if drawn.is_blended => layer.over(color, &mut ()),
                FragmentResult::Passed => layer.color,
                _ => color,
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::lesson::testing::{attempt, result};

    #[test]
    fn the_examples_give_their_worked_answers() {
        for (input, order, color) in [
            ("example=two-panes", "[W,B,A]", "[0.5,0.25,0.25]"),
            ("example=unsorted", "[W,A,B]", "[0.25,0.5,0.25]"),
            ("transparency=off", "[A,B,W]", "[1,0,0]"),
            ("example=behind-a-wall", "[W,B,A]", "[0.4,0.35,0.6]"),
            ("example=smoke", "[C,B,A]", "0.875"),
            ("example=tinted-glass", "[W,G]", "[0.45,0.9,0.1]"),
            ("example=one-over", "[S]", "[0.2,0,0.8]"),
            ("layers=A:1,0,1 background=0.5", "[A]", "0.5"),
        ] {
            let found = ["order", "color"].map(|field| result("blending", input, field));
            assert_eq!(found, [order, color], "{input}");
        }
        assert_eq!(result("blending", "example=linear", "pixel"), "[188,188,188]");
    }

    #[test]
    fn a_layer_that_is_out_of_range_or_incomplete_is_refused() {
        for input in ["layers=A:255,0,0,0.5,1", "layers=A:1,0,0,0.5"] {
            assert!(attempt("blending", input).unwrap_err().to_string().contains("`layers` needs"));
        }
        let in_bytes = attempt("blending", "layers=A:1,0,0,0.5,1 background=0,0,255");
        assert!(in_bytes.unwrap_err().to_string().contains("`background` needs"));
    }
}
