//! Turns the terms that lit a fragment into input for the lesson on the lighting equation.

use glam::Vec3;

use super::fragment::ProbedFragment;
use crate::error::Result;
use crate::lesson::Input;
use crate::lesson::light::equation;
use crate::limits::LESSON_VERTICES;
use crate::pipeline::inspect::FragmentTrace;
use crate::pipeline::output::ColorSpace;

impl ProbedFragment<'_> {
    /// Gouraud shading evaluates the equation only at vertices, so the nearest vertex is used. An
    /// unlit colour is passed as a purely ambient one.
    pub fn lighting(&self, trace: &FragmentTrace) -> Result<Input> {
        if let (Some(material), Some(terms)) = (&trace.physical, trace.lightings.first()) {
            return self.physical(material, terms);
        }
        let lighting = &self.pass.lighting;
        let material = trace.material;
        let texel = trace.texel.unwrap_or(Vec3::ONE);
        let Some(terms) = trace.lightings.get(trace.nearest_vertex()).or(trace.lightings.first())
        else {
            // Where they are multiplied in linear light, only their product can be given.
            let is_linear = self.pass.color_space == ColorSpace::Linear;
            let (body, texel) =
                if is_linear { (trace.color, Vec3::ONE) } else { (trace.lit.body, texel) };
            let unlit = [
                equation::LIGHT.with_empty_list(),
                equation::IL.with_empty_list(),
                equation::STRENGTH.with_empty_list(),
                equation::IA.with(1),
                equation::KA.with(body),
                equation::TEXEL.with(texel),
            ];
            return Input::from_frame(&equation::LESSON, &unlit);
        };
        let lights = || terms.lights.iter().zip(&lighting.lights).take(LESSON_VERTICES);
        // The texel must not multiply an emission map, so it is then folded into the tint.
        let (tint, texel) = match trace.mapped_emission {
            Some(_) => (terms.point.tint * texel, Vec3::ONE),
            None => (terms.point.tint, texel),
        };
        let lit = [
            equation::KA.with(material.ambient),
            equation::KD.with(material.diffuse),
            equation::KS.with(material.specular),
            equation::EMISSION.with(trace.emission()),
            equation::NORMAL.with(terms.point.normal),
            equation::VIEW.with(terms.to_eye),
            equation::TINT.with(tint),
            equation::IA.with(lighting.ambient),
            equation::LIGHT.with_list(lights().map(|(term, _)| term.to_light)),
            equation::IL.with_list(lights().map(|(_, light)| light.color)),
            equation::STRENGTH.with_list(lights().map(|(term, _)| term.strength.min(1e6))),
            equation::SPECULAR.with_choice(lighting.specular),
            equation::SHININESS.with(material.shininess.value),
            equation::TEXEL.with(texel),
        ];
        Input::from_frame(&equation::LESSON, &lit)
    }
}
