//! The `pbr` lesson: evaluates the metallic-roughness model one factor at a time.

mod explain;
mod figure;
mod setup;

use crate::lesson::prelude::*;

const fn color(name: &'static str, help: &'static str) -> Key {
    Key::number(name, help).up_to(3).within(0.0, 10_000.0).any_size().step(0.05)
}

const fn share(name: &'static str, help: &'static str) -> Key {
    Key::number(name, help).within(0.0, 1.0).step(0.05)
}

keys![
    BASE = share("base", "c, the base colour in linear light: a number or r,g,b").up_to(3),
    METALLIC = share("metallic", "m: 1 for a metal, 0 for anything else").neutral("0"),
    ROUGHNESS = share("roughness", "from 0, which is polished, to 1"),
    NORMAL = Key::point("normal", 3, "N, the surface normal").neutral("0,0,1"),
    LIGHT = Key::list("light", 3, "L, the direction to each light")
        .needed_without(&["ambient", "emission"])
        .count(0, 200),
    VIEW = Key::point("view", 3, "V, the direction to the viewer").neutral("0,0,1"),
    IL = Key::list("il", 1, "each light's intensity at the point: a number or r,g,b")
        .up_to(3)
        .count(0, 200)
        .within(0.0, 10_000.0)
        .any_size()
        .step(0.05)
        .neutral("1"),
    AMBIENT = color("ambient", "the factor on the studio environment").extra().neutral("0"),
    OCCLUSION =
        share("occlusion", "the share of the environment that arrives").extra().neutral("1"),
    EMISSION = color("emission", "the radiance that the surface emits").extra().neutral("0"),
    F0 = share("f0", "what a dielectric reflects head on").up_to(3).neutral("0.04"),
    SPECULAR = share("specular", "the weight of a dielectric's reflection").extra().neutral("1"),
    TRANSMISSION =
        share("transmission", "the share that passes through, as in glass").extra().neutral("0"),
    EXPOSURE = Key::number("exposure", "in stops: each one doubles the light")
        .extra()
        .within(-64.0, 64.0)
        .step(0.5)
        .neutral("0"),
    TONE_MAP =
        Key::choice("tone-map", &["none", "neutral"], "how radiance is fitted to the screen")
            .extra(),
];

pub const LESSON: Lesson = Lesson {
    name: "pbr",
    title: "Physically based shading",
    stage: Stage::Light,
    opening: Opening {
        problem: "Phong's coefficients are chosen by eye, and must be chosen again when the light \
            changes. Describe the material itself: its colour, its roughness, and whether it is a \
            metal.",
        idea: "Treat the surface as tiny mirrors, called microfacets. The BRDF multiplies three \
            factors: how many face the right way (D), how many are not hidden (Vis), and how much \
            each reflects (F). Light that is not reflected is scattered, unless a metal \
            absorbs it.",
        cost: "About twice the arithmetic of Phong's model, and a tone map for each pixel.",
        fails: "It is still a local model: a metal reflects a fixed environment, not the scene.",
        next: &["shadow-map", "texture"],
    },
    pseudocode: &[
        "F0 = mix(0.04, c, m)",
        "Lo = emission + environment",
        "for each light with N·L > 0:",
        "  H = unit(L + V)",
        "  D = GGX(N·H, roughness)",
        "  Vis = Smith(N·L, N·V)",
        "  F = F0 + (1-F0)(1-V·H)^5",
        "  E = π Il N·L",
        "  Lo += E (1-F)(1-m) c / π",
        "  Lo += E F D Vis",
        "expose and tone map Lo",
        "encode as sRGB",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "plastic",
            about: "a dielectric: a coloured body under a white highlight",
            input: "base=0.6,0.05,0.05 metallic=0 roughness=0.5 normal=0,0,1 light=0,3,4 \
                view=0,-7,24 il=1 ambient=0.1 tone-map=neutral",
        },
        Example {
            name: "gold",
            about: "a metal has no diffuse term, and a highlight in its own colour",
            input: "base=1,0.77,0.34 metallic=1 roughness=0.35 ambient=0.2",
        },
        Example {
            name: "rough",
            about: "a rough surface spreads the same light over a wide, dim highlight",
            input: "roughness=0.9",
        },
        Example {
            name: "grazing",
            about: "the Fresnel effect: at a grazing angle even black paint is a mirror",
            input: "base=0.02 light=0,24,7 view=0,-12,5 ambient=0",
        },
        Example {
            name: "clipped",
            about: "without a tone map, a bright highlight is clamped and changes its hue",
            input: "base=1,0.5,0.1 metallic=1 view=0,-3,4 tone-map=none",
        },
    ],
    random,
    demo: Demo { name: "materials", settings: &[] },
    record: explain::record,
};

fn random(rng: &mut Rng) -> String {
    // These have whole lengths, so their unit vectors are short decimals.
    let mut slopes = [(3, 4), (4, 3), (7, 24)];
    rng.shuffle(&mut slopes);
    // The two slopes differ, so H is not simply N.
    let light = format!("0,{},{}", slopes[0].0, slopes[0].1);
    let view = format!("0,-{},{}", slopes[1].0, slopes[1].1);
    let [base, roughness] = [2..=9, 4..=9].map(|tenths| f64::from(rng.i32(tenths)) / 10.0);
    let metallic = rng.u8(0..=1);
    format!(
        "base={base} metallic={metallic} roughness={roughness} light={light} view={view} \
         ambient=0 tone-map=none"
    )
}

#[cfg(test)]
mod tests {
    use crate::lesson::testing::{explains_degenerate_input, history, solved};

    #[test]
    fn a_metal_that_faces_the_light_and_the_viewer_has_the_textbook_factors() {
        let input = "example=blank base=0.5 metallic=1 roughness=0.5 light=0,0,1";
        // With α = 1/4, D = 16 / π.
        let factors = ["D", "Vis", "F"].map(|name| history("pbr", input, name));
        assert_eq!(factors, ["5.093", "0.25", "0.5"]);
        let result = solved("pbr", "base=0.5 roughness=1 specular=0 light=0,3,4").result;
        assert!((result["radiance"].as_f64().unwrap() - 0.4).abs() < 1e-5);
        assert_eq!(result["color"][0], 170);
    }

    #[test]
    fn vectors_of_no_length_are_explained() {
        explains_degenerate_input("pbr", "normal=0,#,# light=0,#,# view=#,0,#");
    }
}
