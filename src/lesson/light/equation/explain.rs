//! Turns each event of the lighting equation into a step.

use glam::Vec3;

use super::figure::{self, ExplainedTerms};
use super::setup::{GivenLight, LitPoint, Placement};
use crate::lesson::common::rgb::Rgb;
use crate::lesson::common::wording::paragraph;
use crate::lesson::light::intensities_note;
use crate::lesson::prelude::*;
use crate::pipeline::Picture;
use crate::pipeline::light::Lit;
use crate::pipeline::light::equation::Event;
use crate::scene::settings::Specular;

/// The terms of the equation, as far as the steps have shown them.
struct LightingState<'a> {
    setup: &'a LitPoint,
    given: &'a [GivenLight],
    shown: ExplainedTerms,
    total: Vec3,
    /// N·L and the attenuation of the current light.
    n_dot_l: f32,
    attenuation: f32,
    table: Table,
}

pub fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let given = &GivenLight::read_all(input)?;
    let setup = &LitPoint::read(input, given)?;
    let (events, lit) = observe(|events| setup.reflect(setup.point.normal, events));
    let mut state = LightingState {
        setup,
        given,
        shown: ExplainedTerms::default(),
        total: Vec3::ZERO,
        n_dot_l: 0.0,
        attenuation: 1.0,
        table: Table::new(["quantity", "formula", "value"]),
    };
    steps.label("s", "attenuation");
    steps.label("q", "n");
    for event in events {
        match event {
            Event::Ambient { term, .. } => state.explain_ambient(term, steps),
            Event::Light { light, to_light, n_dot_l, strength } => {
                state.n_dot_l = n_dot_l;
                state.attenuation = strength;
                state.explain_light(light, to_light, steps);
                state.explain_cosine(steps);
            }
            Event::Diffuse { term } => state.explain_diffuse(term, steps),
            Event::Specular { .. } if setup.material.specular == Vec3::ZERO => {}
            Event::Specular { vector, cosine, term } => {
                state.explain_specular_vector(vector, cosine, steps);
                state.explain_specular(cosine, term, steps);
            }
        }
    }
    let intensity = setup.intensity(setup.point.normal);
    state.explain_sum(lit, intensity, steps);
    super::sweep::add_steps(input.text(super::SWEEP.name), setup, steps);
    let sum = Rgb(state.total).json();
    let mut solution = state.solution(intensity);
    if input.has(super::POINT.name) && input.has(super::LIGHT.name) {
        solution = solution.note("`light` is a direction. For a position, use `light-position`.");
    }
    solution.notes.extend(intensities_note(input, given.len()));
    if input.has(super::DISTANCE.name) && !input.has(super::ATTENUATION.name) {
        solution = solution.note("`distance` has no effect without `attenuation`.");
    }
    if setup.material.specular.max_element() > 1.0 {
        solution = solution.note("ks is a coefficient from 0 to 1. The exponent is `shininess`.");
    }
    steps.solution(solution);
    let color = &Picture::encode(intensity)[..3];
    Ok(json!({ "intensity": Rgb(intensity).json(), "color": color, "sum": sum }))
}

fn degrees(cosine: f32) -> String {
    format!("{}°", digits(cosine.clamp(-1.0, 1.0).acos().to_degrees(), 0))
}

impl LightingState<'_> {
    fn figure(&self) -> Figure {
        figure::step(self.setup, &self.shown)
    }

    fn add_row(&mut self, quantity: &str, formula: &str, value: impl Show) {
        self.table.row([quantity, formula, &show(value)], Role::Plain);
    }

    fn add_term(&mut self, name: &str, formula: &str, term: Vec3) {
        self.total += term;
        self.shown.terms.push((name.into(), term));
        self.add_row(name, formula, Rgb(term));
    }

    /// E, the intensity that arrives from the current light.
    fn incoming_light(&self) -> Rgb {
        Rgb(self.setup.lighting.lights[self.shown.light_index].color * self.attenuation)
    }

    fn explain_ambient(&mut self, term: Vec3, steps: &mut Steps) {
        let normal = self.setup.point.normal;
        let to_eye = self.setup.to_eye();
        self.add_row("N", "unit normal", normal);
        self.add_row("V", "unit vector to the viewer", to_eye);
        steps.phase("Ambient");
        let text = if normal == Vec3::ZERO || to_eye == Vec3::ZERO {
            "A vector of length 0 has no direction, so every dot product with it is 0.".into()
        } else {
            sentence!(
                "All vectors point away from the surface. Normalize them, so that each dot product \
                 is a cosine: N = {normal} and V = {to_eye}. The sphere shows the result for every \
                 normal.",
                normal,
                to_eye
            )
        };
        steps.add(0, text).keep("N", normal).keep("V", to_eye).figure(|| self.figure());

        self.add_term("ambient", "Ia ka", term);
        let text = sentence!(
            "The ambient term is Ia ka = {ia} × {ka} = {term}. It does not depend on any \
             direction, so the sphere looks like a flat disc.",
            ia = Rgb(self.setup.lighting.ambient),
            ka = Rgb(self.setup.material.ambient),
            term = Rgb(term)
        );
        steps.add(1, text).keep("I", Rgb(self.total)).figure(|| self.figure());
    }

    fn explain_light(&mut self, light_index: usize, to_light: Vec3, steps: &mut Steps) {
        self.shown.light_index = light_index;
        self.shown.specular_vector = None;
        self.shown.has_lobe = false;
        let number = light_index + 1;
        let GivenLight { offset, placement, falloff } = &self.given[light_index];
        let direction = match placement {
            Placement::Direction => {
                sentence!("The unit vector to light {number} is L = {to_light}.", to_light)
            }
            Placement::Position(position) => sentence!(
                "Light {number} is at {position}. Subtract the point to get {offset}, and \
                 normalize: L = {to_light}.",
                position,
                offset,
                to_light
            ),
            Placement::Angle(angle) => sentence!(
                "Light {number} is {angle}° from the normal, so L = {to_light}.",
                angle,
                to_light
            ),
        };
        self.add_row("L", &sentence!("unit vector to light {number}"), to_light);
        if let [distance, _, _, _, spot @ ..] = &falloff[..] {
            let formula = if spot.is_empty() { "1" } else { "cos^exponent" };
            self.add_row("d", "distance to the light", distance);
            self.add_row(
                "attenuation",
                &format!("{formula} / (a + b d + c d²)"),
                exact(self.attenuation),
            );
        }
        self.add_row("E", "Il × attenuation", self.incoming_light());
        steps.phase(format!("Light {number}"));
        steps
            .add(3, paragraph(&[&direction, &self.describe_attenuation(falloff)]))
            .keep("L", to_light)
            .value("s", self.attenuation)
            .keep("E", self.incoming_light())
            .figure(|| self.figure());
    }

    fn describe_attenuation(&self, falloff: &[f64]) -> String {
        let factor = show(self.attenuation);
        match &falloff.iter().map(show).collect::<Vec<_>>()[..] {
            [d, a, b, c] => sentence!(
                "At the distance {d}, the attenuation is 1 / ({a} + {b}×{d} + {c}×{d}²) = \
                 {factor}."
            ),
            [.., angle, cutoff, _] if self.attenuation == 0.0 => sentence!(
                "The point is {angle}° from the spotlight's axis. That is outside the cutoff angle \
                 of {cutoff}°, so no light arrives."
            ),
            [d, a, b, c, angle, _, exponent] => sentence!(
                "The point is {angle}° from the spotlight's axis, so the attenuation is \
                 cos({angle}°)^{exponent} / ({a} + {b}×{d} + {c}×{d}²) = {factor}."
            ),
            _ if factor == "1" => "There is no attenuation, so E = Il.".into(),
            _ => sentence!(
                "Distance, a spotlight's cone and shadows give it an attenuation of {factor}."
            ),
        }
    }

    fn explain_cosine(&mut self, steps: &mut Steps) {
        let cosine = show(self.n_dot_l);
        let angle = degrees(self.n_dot_l);
        let text = if self.n_dot_l <= 0.0 {
            sentence!(
                "N·L = {cosine} is not positive. The light is {angle} from the normal, so it does \
                 not reach the front of the surface. Its diffuse and specular terms are both 0."
            )
        } else if self.attenuation > 0.0 {
            sentence!(
                "N·L = {cosine} is positive. The light is {angle} from the normal, so it reaches \
                 the front of the surface."
            )
        } else {
            sentence!(
                "N·L = {cosine} is positive, but the attenuation is 0, so this light adds \
                 nothing."
            )
        };
        self.add_row("N·L", &format!("cos {angle}"), self.n_dot_l);
        let guess = Guess::typed("What is N·L?", self.n_dot_l);
        steps.add(4, text).value("N·L", self.n_dot_l).ask(guess).figure(|| self.figure());
    }

    fn explain_diffuse(&mut self, term: Vec3, steps: &mut Steps) {
        self.add_term("diffuse", "E kd (N·L)", term);
        let kd = Rgb(self.setup.material.diffuse);
        let text = sentence!(
            "By Lambert's cosine law, the diffuse term is E kd (N·L) = {incoming} × {kd} × \
             {cosine} = {term}. It is the same in all directions, so it does not depend on V.",
            incoming = self.incoming_light(),
            kd,
            cosine = self.n_dot_l,
            term = Rgb(term)
        );
        steps
            .add(5, text)
            .keep("I", Rgb(self.total))
            .value("N·L", self.n_dot_l)
            .ask(Guess::typed(
                sentence!("With kd = {kd}, what is the diffuse term?", kd),
                Rgb(term),
            ))
            .figure(|| self.figure());
    }

    fn explain_specular_vector(&mut self, vector: Vec3, cosine: f32, steps: &mut Steps) {
        let (line, [name, formula, product], text) = match self.setup.lighting.specular {
            Specular::Phong => (
                6,
                ["R", "2(N·L)N - L", "R·V"],
                sentence!(
                    "The reflection vector is R = 2 × {n_dot_l} × N - L = {vector}, so S = R·V = \
                     {cosine}. Books differ: some use the halfway vector H instead \
                     (specular=blinn).",
                    n_dot_l = self.n_dot_l,
                    vector,
                    cosine
                ),
            ),
            Specular::Blinn => (
                7,
                ["H", "(L + V) / |L + V|", "N·H"],
                sentence!(
                    "The halfway vector is H = (L + V) / |L + V| = {vector}, so S = N·H = \
                     {cosine}. Books differ: some use the reflection vector R instead \
                     (specular=phong).",
                    vector,
                    cosine
                ),
            ),
        };
        self.shown.specular_vector = Some((name, vector));
        self.add_row(name, formula, vector);
        self.add_row("S", product, cosine);
        steps
            .add(line, text)
            .value(name, vector)
            .value("S", cosine)
            .ask(Guess::typed(sentence!("What is {name} = {formula}?"), vector))
            .figure(|| self.figure());
    }

    fn explain_specular(&mut self, cosine: f32, term: Vec3, steps: &mut Steps) {
        self.add_term("specular", "E ks max(S, 0)^n", term);
        self.shown.has_lobe = true;
        let ks = Rgb(self.setup.material.specular);
        let n = self.setup.material.shininess.value;
        let text = if cosine > 0.0 {
            sentence!(
                "The specular term is E ks S^n = {incoming} × {ks} × {cosine}^{n} = {term}. The \
                 curve shows S^n for every direction of V. A larger n makes it narrower.",
                incoming = self.incoming_light(),
                ks,
                cosine,
                n,
                term = Rgb(term)
            )
        } else {
            sentence!(
                "S = {cosine} is not positive, so the specular term is {term}. Without max(S, 0), \
                 an even exponent would give a false highlight.",
                cosine,
                term = Rgb(term)
            )
        };
        let question = sentence!("With ks = {ks} and n = {n}, what is the specular term?", ks, n);
        let step = steps.add(8, text).keep("I", Rgb(self.total)).value("S", cosine);
        step.ask(Guess::typed(question, Rgb(term))).figure(|| self.figure());
    }

    /// Whether more than the three terms goes into the colour.
    fn is_modulated(&self) -> bool {
        let LitPoint { point, material, texel, .. } = self.setup;
        point.tint != Vec3::ONE || *texel != Vec3::ONE || material.emission != Vec3::ZERO
    }

    fn explain_sum(&mut self, lit: Lit, intensity: Vec3, steps: &mut Steps) {
        let [r, g, b, _] = Picture::encode(intensity);
        let result = show(Rgb(intensity));
        let sum = if self.is_modulated() {
            sentence!(
                "(ambient + diffuse) × tint + emission = {body}. Multiply by the texel {texel}, \
                 and add the specular {highlight}: I = {result}.",
                body = Rgb(lit.body),
                texel = Rgb(self.setup.texel),
                highlight = Rgb(lit.highlight)
            )
        } else if self.total.max_element() > 1.0 {
            sentence!(
                "The sum of the terms is {total}. A screen cannot show more than 1, so it is \
                 clamped to I = {result}. Some books do not clamp.",
                total = Rgb(self.total)
            )
        } else {
            sentence!("The sum of the terms is I = {result}.")
        };
        self.shown.result = Some(intensity);
        steps.phase("Sum");
        steps
            .add(9, paragraph(&[&sum, &sentence!("The pixel is ({r}, {g}, {b}).")]))
            .keep("I", Rgb(intensity))
            .value("pixel", [r, g, b])
            .figure(|| self.figure());
    }

    fn solution(mut self, intensity: Vec3) -> Solution {
        self.add_row("sum", "all terms", Rgb(self.total));
        let clamped = show(Rgb(intensity));
        let total = show(Rgb(self.total));
        let answer = if self.is_modulated() {
            sentence!("With the tint, the emission and the texel, I = {clamped}.")
        } else if clamped == total {
            sentence!("I = {total}.")
        } else {
            sentence!("I = {total}. Clamped to the range 0 to 1, it is {clamped}.")
        };
        let note = if self.given.is_empty() {
            "No light source is given (light, light-position or angle), so there is only ambient \
             light."
        } else {
            "L and V point away from the surface. A light with N·L ≤ 0 adds nothing. E is the light \
             that arrives, and S the cosine in the specular term."
        };
        Solution::new(
            "Find the intensity I of the point by the Phong lighting equation.",
            self.table,
        )
        .note(note)
        .answer(answer)
    }
}
