//! Turns each fragment that the renderer drew into steps.

use glam::Vec3;

use super::{LayerStack, Pane, PaneFragment, TRANSPARENCY};
use crate::lesson::common::rgb::Rgb;
use crate::lesson::prelude::*;
use crate::pipeline::FragmentResult;
use crate::pipeline::output::blend::Event;

pub fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let stack = &LayerStack::read(input)?;
    let transparency = input.text(TRANSPARENCY.name);
    let drawn = stack.drawn(transparency)?;
    let background = Rgb(stack.background);
    let text = sentence!(
        "The pixel starts with the background colour, C = {background}. Each layer over it has a \
         colour Cs and an opacity α, from 0 (invisible) to 1 (opaque).",
        background
    );
    steps.phase("Start");
    steps.add(0, text).keep("C", background).figure(|| stack.figure(&[], None));

    let mut working = Table::new(["step", "layer", "α", "action", "C"]);
    for done in 0..drawn.len() {
        let run = BlendRun { stack, transparency, drawn: &drawn, done };
        let Pane { name, layer, .. } = run.pane();
        steps.phase(format!("Layer {name}"));
        run.explain_choice(steps);
        let action = run.explain_fragment(steps);
        let color = Rgb(stack.color(drawn[..=done].iter().copied()));
        let cells = [show(done + 1), show(name), show(layer.alpha), show(action), show(color)];
        working.row(cells, Role::Plain);
    }
    explain_other_order(stack, &drawn, steps);

    let color = stack.color(drawn.iter().copied());
    let [red, green, blue, _] = stack.space.to_bytes(color);
    let pixel = [red, green, blue];
    let color = Rgb(color);
    let solution = Solution::new("Find the colour of the pixel that these layers cover.", working)
        .note("A smaller depth is nearer. Colours are not premultiplied by alpha.")
        .note("Opaque layers are drawn first. A translucent one does not store its depth.")
        .answer(sentence!("C = {color}. The pixel is {pixel}.", color, pixel));
    steps.solution(solution);
    let order: Vec<_> = drawn.iter().map(|drawn| &stack.panes[drawn.pane].name).collect();
    Ok(json!({ "order": order, "color": color.json(), "pixel": pixel }))
}

/// The state just before one fragment is drawn.
struct BlendRun<'a> {
    stack: &'a LayerStack,
    transparency: &'a str,
    drawn: &'a [PaneFragment],
    /// How many fragments have been drawn.
    done: usize,
}

impl BlendRun<'_> {
    fn pane(&self) -> &Pane {
        &self.stack.panes[self.drawn[self.done].pane]
    }

    fn is_opaque(&self) -> bool {
        let PaneFragment { result, is_blended, .. } = self.drawn[self.done];
        match result {
            FragmentResult::Passed => !is_blended,
            _ => self.transparency == "off" || self.pane().layer.transmittance() == Vec3::ZERO,
        }
    }

    fn explain_choice(&self, steps: &mut Steps) {
        let Pane { name, depth, .. } = self.pane();
        let (line, reason) = match self.transparency {
            "off" => (1, "Blending is off, so every layer is drawn as if it were opaque."),
            _ if self.is_opaque() => (1, "Opaque layers come first. The z-buffer orders them."),
            "sorted" => (4, "It is the farthest translucent layer that is left."),
            _ => (5, "The translucent layers are taken in the order given, with no sort by depth."),
        };
        let mut left: Vec<_> = self.drawn[self.done..].iter().map(|drawn| drawn.pane).collect();
        left.truncate(6);
        left.sort_unstable();
        let index = self.drawn[self.done].pane;
        let names = left.iter().map(|&pane| &self.stack.panes[pane].name);
        let answer = left.partition_point(|&pane| pane < index);
        steps
            .add(line, sentence!("{name} is next, at depth {depth}. {reason}", name, depth, reason))
            .ask(Guess::pick("Which layer is drawn next?", names, answer))
            .figure(|| self.stack.figure(&self.drawn[..self.done], Some(index)));
    }

    /// Returns a word for what the fragment did.
    fn explain_fragment(&self, steps: &mut Steps) -> &'static str {
        let Pane { name, layer, .. } = self.pane();
        let PaneFragment { result, is_blended, .. } = self.drawn[self.done];
        let so_far = &self.drawn[..=self.done];
        let after = Rgb(self.stack.color(so_far.iter().copied()));
        let (action, line, text) = match result {
            FragmentResult::CutOut => {
                ("discard", 6, sentence!("{name} has an alpha of 0, so it is discarded.", name))
            }
            FragmentResult::FailedDepth => (
                "hidden",
                if self.is_opaque() { 2 } else { 6 },
                sentence!("{name} fails the depth test: an opaque layer hides it.", name),
            ),
            FragmentResult::Passed if !is_blended => (
                "replace",
                2,
                sentence!(
                    "{name} passes the depth test. It replaces C, and stores its depth.",
                    name
                ),
            ),
            FragmentResult::Passed => {
                let before = self.stack.color(self.drawn[..self.done].iter().copied());
                let (events, _) = observe(|events| layer.over(before, events));
                ("blend", 7, events.iter().map(|event| blend_sentence(name, event)).collect())
            }
        };
        let question = sentence!(
            "{name} has Cs = {color} and α = {alpha}. What is C after it?",
            alpha = layer.alpha,
            name,
            color = Rgb(layer.color)
        );
        steps
            .add(line, text)
            .keep("C", after)
            .value("Cs", Rgb(layer.color))
            .value("α", layer.alpha)
            .ask(Guess::typed(question, after))
            .figure(|| self.stack.figure(so_far, None));
        action
    }
}

fn blend_sentence(name: &str, event: &Event) -> String {
    let &Event { layer, destination, added, kept, result } = event;
    let start = sentence!(
        "C = {alpha} × {source} + {factor} × {destination}",
        alpha = layer.alpha,
        source = Rgb(layer.color),
        factor = Rgb(layer.transmittance()),
        destination = Rgb(destination)
    );
    let [added, kept, result] = [added, kept, result].map(|color| show(Rgb(color)));
    if layer.transmission == Vec3::ZERO {
        format!("{name} over C: {start} = {added} + {kept} = {result}.")
    } else {
        format!("{name} is glass, so 1 - α grows by what passes through: {start} = {result}.")
    }
}

/// Shows the colour that the right order gives, or the reverse one if the order was right.
fn explain_other_order(stack: &LayerStack, drawn: &[PaneFragment], steps: &mut Steps) {
    let first = drawn.iter().position(|drawn| drawn.is_blended).unwrap_or(drawn.len());
    let depth = |drawn: &PaneFragment| stack.panes[drawn.pane].depth;
    let blended = || drawn.iter().filter(|drawn| drawn.is_blended);
    if blended().count() < 2 {
        return;
    }
    let is_right = blended().is_sorted_by(|a, b| depth(a) >= depth(b));
    let mut other = drawn.to_vec();
    if is_right {
        other[first..].reverse();
    } else {
        other[first..].sort_by(|a, b| depth(b).total_cmp(&depth(a)));
    }
    let [own, color] = [drawn, &other].map(|order| Rgb(stack.color(order.iter().copied())));
    let differs = show(own) != show(color);
    let text = match (differs, is_right) {
        (false, _) => "The opposite order gives the same colour here. That holds only in special \
                       cases, such as layers of one colour."
            .into(),
        (true, true) => sentence!(
            "From near to far, the result would be {color}, not {own}. The layer that is drawn \
             last counts most, so it must be the nearest.",
            color,
            own
        ),
        (true, false) => sentence!(
            "That order was wrong: a farther layer was blended over a nearer one. From far to \
             near, the result is {color}, not {own}.",
            color,
            own
        ),
    };
    steps.phase("Order");
    steps
        .add(4, text)
        .ask(Guess::yes_no("Would another order give another colour?", differs))
        .figure(|| stack.figure(&other, None).titled("in the other order"));
}
