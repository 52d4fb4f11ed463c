//! Worked examples and degenerate input for the lessons on lighting, shading and shadows.

use crate::lesson::testing::{attempt, explains_degenerate_input, result, solved};

fn intensity(input: &str) -> String {
    result("lighting", input, "intensity")
}

#[test]
fn the_worked_example_of_lighting() {
    // For Blinn, N·H squared is (1 + N·L) / 2.
    assert_eq!(
        ["example=worked", "specular=blinn", "example=behind"].map(intensity),
        ["0.756", "0.86", "0.1"]
    );
}

#[test]
fn distance_and_a_cone_weaken_both_direct_terms() {
    let inputs =
        ["strength=2,1,0.25,0.125", "strength=1,1,0,0,60,70,2", "strength=1,1,0,0,60,50,2"];
    assert_eq!(inputs.map(intensity), ["0.428", "0.264", "0.1"]);
}

#[test]
fn a_texel_darkens_all_but_the_highlight() {
    assert_eq!(intensity("texel=0.5"), "0.506");
}

#[test]
fn gouraud_loses_a_highlight_and_depends_on_the_split() {
    let by = |method, example| {
        result("shading", &format!("example={example}"), method).parse::<f64>().unwrap()
    };
    assert!(by("phong", "lost-highlight") > by("gouraud", "lost-highlight") + 0.3);
    assert!(by("gouraud", "smeared-highlight") > by("gouraud", "other-split") + 0.1);
    assert_eq!(by("phong", "smeared-highlight"), by("phong", "other-split"));
}

#[test]
fn a_table_shadows_the_floor_and_bias_cures_acne() {
    let lit = |input| result("shadow-map", input, "lit");
    assert_eq!(lit("texels=64"), "[1,1,1,0,0,0,1]");
    assert!(lit("example=acne segments=floor:-7,0,7,0").contains('0'));
    assert_eq!(lit("example=acne segments=floor:-7,0,7,0 bias=0.75"), "[1,1,1,1,1,1,1]");
}

#[test]
fn published_exercises_take_nothing_from_the_example() {
    let blank = |input| intensity(&format!("example=blank {input}"));
    let colors = "normal=0,0,1 light=0,3,4 ia=0.1 ka=0.6,0.7,0.8 kd=0.6,0.7,0.8";
    assert_eq!(blank(colors), "[0.54,0.63,0.72]");
    assert_eq!(
        blank("normal=0,0,1 point=1,1,0 light-position=1,4,4 kd=1 attenuation=0,0,0.08"),
        "0.4"
    );
    assert_eq!(blank("angle=60 kd=0.9"), "0.45");
    assert_eq!(blank("angle=60 kd=1 distance=2 attenuation=0,0,1"), "0.125");
    assert_eq!(blank("normal=0,0,1 light=0,3,4 point=1,1,1 eye=1,-2,5 kd=0 ks=1"), "1");
}

#[test]
fn a_sum_above_1_is_answered_before_it_is_clamped() {
    let answers = solved("lighting", "angle=60 kd=0.5 il=200").solution.unwrap().answers;
    assert_eq!(answers, ["I = 50. Clamped to the range 0 to 1, it is 1."]);
}

#[test]
fn lighting_asks_for_a_missing_normal_or_distance() {
    for (input, key) in [("light=0,0,1", "`normal`"), ("angle=0 attenuation=1,0,0", "`distance`")] {
        let error = attempt("lighting", &format!("example=blank kd=1 {input}")).unwrap_err();
        assert!(error.to_string().contains(key), "{error}");
    }
}

#[test]
fn a_point_outside_the_shadow_map_has_no_texel() {
    let steps = attempt("shadow-map", "bias=20").unwrap().steps;
    let outside = steps.iter().position(|step| step.text.ends_with("outside the map.")).unwrap();
    assert!(steps[outside + 1].text.starts_with("The map has no texel for P"));
}

#[test]
fn degenerate_input_is_explained() {
    explains_degenerate_input("lighting", "normal=#,#,# light=#,#,# 0,#,# view=0,#,#");
    explains_degenerate_input("shadow-map", "light=#,# segments=A:#,#,#,# B:#,#,#,# texels=3");
    explains_degenerate_input(
        "shadow-map",
        "light=#,# segments=A:#,#,#,# texels=3 kind=directional",
    );
}

#[test]
fn a_value_that_is_missing_or_unused_gets_a_note() {
    let notes = |lesson, input| solved(lesson, input).solution.unwrap().notes.join(" ");
    let too_few = notes("lighting", "angle=0 30 kd=1 il=0.5");
    assert!(too_few.contains("1 value for 2 lights. The other lights have the intensity 1."));
    let too_many = notes("pbr", "base=1 roughness=1 light=0,0,1 il=2 3");
    assert!(too_many.contains("2 values for 1 light. The other values are not used."));
    assert!(notes("lighting", "angle=0 kd=1 distance=2").contains("`distance` has no effect"));
    assert!(!notes("lighting", "angle=0 30 kd=1").contains("`il`"));
}
