//! Turns each event of the metallic-roughness model into steps.

use std::f32::consts::PI;

use glam::Vec3;

use super::figure::{self, ExplainedSum};
use super::setup::PbrPoint;
use crate::lesson::common::rgb::Rgb;
use crate::lesson::light::intensities_note;
use crate::lesson::prelude::*;
use crate::pipeline::light::equation::Event;
use crate::pipeline::light::pbr::brdf::{self, Factors};
use crate::pipeline::output::ColorSpace;

struct PbrRun<'a> {
    point: &'a PbrPoint,
    shown: ExplainedSum,
    total: Vec3,
    /// π Il N·L, for the current light.
    irradiance: Vec3,
    working: Table,
}

pub fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let point = &PbrPoint::read(input)?;
    let (events, radiance) = observe(|events| point.radiance(point.normal, events));
    let mut run = PbrRun {
        point,
        shown: ExplainedSum::default(),
        total: Vec3::ZERO,
        irradiance: Vec3::ZERO,
        working: Table::new(["quantity", "value"]),
    };
    run.explain_material(steps);
    for event in events {
        match event {
            Event::Ambient { term, .. } => run.explain_environment(term, steps),
            Event::Light { light, to_light, n_dot_l, .. } => {
                run.explain_light(light, to_light, n_dot_l, steps);
            }
            Event::Diffuse { term } => run.explain_diffuse(term, steps),
            Event::Specular { term, .. } => run.explain_specular(term, steps),
        }
    }
    let color = run.explain_output(input, radiance, steps);
    let radiance = Rgb(radiance);
    let mut solution = Solution::new("Find the radiance Lo that leaves the point.", run.working)
        .note("D is GGX with α = roughness², Vis is Smith's height-correlated, and F is Schlick's.")
        .note("Colours are linear. A light of intensity Il gives the irradiance E = π Il N·L.")
        .answer(sentence!("Lo = {radiance}. The pixel is {color}.", radiance, color));
    solution.notes.extend(intensities_note(input, point.lighting.lights.len()));
    steps.solution(solution);
    Ok(json!({ "radiance": radiance.json(), "color": color }))
}

fn term_name(kind: &str, light: usize) -> String {
    format!("{kind} {}", light + 1)
}

impl PbrRun<'_> {
    fn figure(&self) -> Figure {
        figure::step(self.point, &self.shown)
    }

    fn add_row(&mut self, name: &str, value: impl Show) {
        self.working.row([name.to_owned(), value.show()], Role::Plain);
    }

    fn add_term(&mut self, name: String, term: Vec3) {
        self.add_row(&name, Rgb(term));
        self.total += term;
        self.shown.terms.push((name, term));
    }

    fn explain_material(&mut self, steps: &mut Steps) {
        let PbrPoint { material, normal, to_eye, .. } = *self.point;
        let f0 = Rgb(material.reflectance().0);
        let kind = match material.metallic {
            0.0 => "A dielectric reflects little, and without colour. The rest enters the surface.",
            1.0 => "A metal reflects its base colour, and absorbs the rest.",
            _ => "The material is a mix of a dielectric and a metal.",
        };
        self.add_row("F0", f0);
        steps.phase("Material");
        steps
            .add(0, sentence!("Seen head on, a microfacet reflects F0 = {f0}. {kind}", f0, kind))
            .keep("N", normal)
            .keep("V", to_eye)
            .keep("F0", f0)
            .figure(|| self.figure());
    }

    fn explain_environment(&mut self, term: Vec3, steps: &mut Steps) {
        let emission = self.point.material.emission;
        self.shown.count = 1;
        self.add_term("environment".into(), term);
        if emission != Vec3::ZERO {
            self.add_term("emission".into(), emission);
        }
        let text = if self.total == Vec3::ZERO {
            "No light comes from the environment, and none is emitted, so Lo starts at 0.".into()
        } else {
            sentence!(
                "The surface reflects {term} of the studio environment, which its roughness blurs. \
                 It emits {emission}.",
                term = Rgb(term),
                emission = Rgb(emission)
            )
        };
        steps.add(1, text).keep("Lo", Rgb(self.total)).figure(|| self.figure());
    }

    fn explain_light(&mut self, light: usize, to_light: Vec3, n_dot_l: f32, steps: &mut Steps) {
        self.shown.light = light;
        self.shown.halfway = None;
        self.add_row(&term_name("N·L", light), n_dot_l);
        let is_in_front = n_dot_l > 0.0;
        let outcome = if is_in_front {
            "That is positive, so the light is in front of the surface."
        } else {
            "That is not positive, so the light is behind the surface and adds nothing."
        };
        steps.phase(term_name("Light", light));
        steps
            .add(
                2,
                sentence!(
                    "L = {to_light}, so N·L = {n_dot_l}. {outcome}",
                    to_light,
                    n_dot_l,
                    outcome
                ),
            )
            .keep("L", to_light)
            .value("N·L", n_dot_l)
            .ask(Guess::yes_no("Is the light in front of the surface?", is_in_front))
            .figure(|| self.figure());
        if is_in_front {
            self.irradiance = self.point.lighting.lights[light].color * n_dot_l * PI;
            self.explain_factors(to_light, steps);
        }
    }

    fn explain_factors(&mut self, to_light: Vec3, steps: &mut Steps) {
        let PbrPoint { material, normal, to_eye, .. } = *self.point;
        let Factors { halfway, distribution, visibility, fresnel, .. } =
            brdf::factors(&material, normal, to_light, to_eye);
        let n_dot_h = normal.dot(halfway);
        let v_dot_h = to_eye.dot(halfway);
        let fresnel = Rgb(fresnel);
        let irradiance = Rgb(self.irradiance);
        self.shown.halfway = Some(halfway);
        let rows: [(&str, &dyn Show); 5] = [
            ("H", &halfway),
            ("D", &distribution),
            ("Vis", &visibility),
            ("F", &fresnel),
            ("E", &irradiance),
        ];
        for (name, value) in rows {
            self.add_row(&term_name(name, self.shown.light), value);
        }

        let text = sentence!(
            "Only the microfacets that face along H = {halfway} reflect this light to the viewer. \
             The lobe shows where all of them send it.",
            halfway
        );
        let guess =
            Guess::among("What is H?", halfway, [to_light + to_eye, -halfway, normal, to_light]);
        steps.add(3, text).value("H", halfway).ask(guess).figure(|| self.figure());

        let text = sentence!(
            "With α = roughness² = {alpha} and N·H = {n_dot_h}, the density of those microfacets \
             is D = α² / (π ((N·H)² (α² - 1) + 1)²) = {distribution}.",
            alpha = brdf::alpha_squared(material.roughness).sqrt(),
            n_dot_h,
            distribution
        );
        steps.add(4, text).value("N·H", n_dot_h).value("D", distribution).figure(|| self.figure());

        let text = sentence!(
            "Microfacets hide each other from the light and from the viewer. Vis = {visibility} is \
             the share G that is not hidden, divided by 4 (N·L) (N·V).",
            visibility
        );
        steps.add(5, text).value("Vis", visibility).figure(|| self.figure());

        let text = sentence!(
            "The light meets the microfacet at V·H = {v_dot_h}, so the Fresnel factor is F = \
             {fresnel}. It rises from F0 towards 1 as the angle becomes grazing.",
            v_dot_h,
            fresnel
        );
        steps.add(6, text).value("V·H", v_dot_h).value("F", fresnel).figure(|| self.figure());

        let text = sentence!(
            "The surface receives the irradiance E = π Il N·L = {irradiance}.",
            irradiance
        );
        steps.add(7, text).value("E", irradiance).figure(|| self.figure());
    }

    fn explain_diffuse(&mut self, term: Vec3, steps: &mut Steps) {
        self.shown.count = 2 * self.shown.light + 2;
        self.add_term(term_name("diffuse", self.shown.light), term);
        let material = &self.point.material;
        let text = match (material.metallic, material.transmission) {
            (1.0, _) => {
                "A metal absorbs the light that enters it, so the diffuse term is 0.".into()
            }
            (_, 1.0) => {
                "All the light that enters passes through, so the diffuse term is 0.".into()
            }
            _ => sentence!(
                "The light that enters is scattered equally in all directions, in the colour \
                 {color}. The diffuse term is {term}.",
                color = Rgb(material.diffuse_color()),
                term = Rgb(term)
            ),
        };
        let guess = Guess::yes_no("Is the diffuse term above 0?", term.max_element() > 0.0);
        steps.add(8, text).keep("Lo", Rgb(self.total)).ask(guess).figure(|| self.figure());
    }

    fn explain_specular(&mut self, term: Vec3, steps: &mut Steps) {
        self.shown.count = 2 * self.shown.light + 3;
        self.add_term(term_name("specular", self.shown.light), term);
        let text = sentence!(
            "The specular term is E F D Vis = {term}. It may exceed 1: a smooth surface sends its \
             light in a narrow beam.",
            term = Rgb(term)
        );
        steps.add(9, text).keep("Lo", Rgb(self.total)).figure(|| self.figure());
    }

    /// Returns the pixel.
    fn explain_output(&mut self, input: &Input, radiance: Vec3, steps: &mut Steps) -> [u8; 3] {
        let mapped = self.point.tone_mapping.apply(radiance);
        let [red, green, blue, _] = ColorSpace::Linear.to_bytes(mapped);
        let pixel = [red, green, blue];
        self.add_row("Lo", Rgb(radiance));
        self.add_row("tone mapped", Rgb(mapped));
        self.shown.is_tone_mapped = true;
        let curve = match input.text(super::TONE_MAP.name) {
            "neutral" => {
                "The neutral tone map subtracts up to 0.04 and compresses what is over 0.76."
            }
            _ => "With no tone map, each channel is clamped to 1.",
        };
        let text = sentence!(
            "Lo = {radiance} is multiplied by 2^{stops}. {curve} That gives {mapped}.",
            radiance = Rgb(radiance),
            stops = operand(input.number(super::EXPOSURE.name)),
            curve,
            mapped = Rgb(mapped)
        );
        steps.phase("Output");
        steps.add(10, text).keep("Lo", Rgb(radiance)).figure(|| self.figure());
        let text = sentence!(
            "All of this was in linear light. A screen takes sRGB values, so the pixel is {pixel}.",
            pixel
        );
        steps.add(11, text).value("pixel", pixel).figure(|| self.figure());
        pixel
    }
}
