use serde_json::{Value as Json, json};

use crate::lesson::{Input, named};

/// The result of a lesson on some input.
pub fn result(lesson: &str, input: &str) -> Json {
    let lesson = named(lesson).unwrap();
    lesson.run(&Input::parse(lesson, input).unwrap()).unwrap().result
}

pub fn number(json: &Json) -> f64 {
    json.as_f64().unwrap()
}

fn intensity(input: &str) -> f64 {
    number(&result("lighting", input)["intensity"])
}

#[test]
fn the_order_of_the_corners_decides_the_side() {
    assert_eq!(result("normals", "example=pqt")["normals"]["P"], json!([0.0, 0.0, 1.0]));
    assert_eq!(result("normals", "example=ptq")["normals"]["P"], json!([0.0, 0.0, -1.0]));
}

#[test]
fn a_vertex_normal_weighs_its_faces_by_area() {
    let normal = &result("normals", "example=uneven")["normals"]["Q"];
    assert!((number(&normal[2]) / number(&normal[0]) - 9.0).abs() < 1e-4, "{normal}");
    assert_eq!(result("normals", "example=flipped")["normals"]["A"], json!([0.0, 0.0, 0.0]));
}

#[test]
fn the_worked_example_of_lighting() {
    assert!((intensity("example=worked") - 0.756).abs() < 1e-6);
    // N·H squared is (1 + N·L) / 2.
    assert!((intensity("specular=blinn") - (0.5 + 0.4 * 0.9)).abs() < 1e-6);
    assert!((intensity("example=behind") - 0.1).abs() < 1e-6);
}

#[test]
fn distance_and_a_cone_weaken_both_direct_terms() {
    assert!((intensity("strength=2,1,0.25,0.125") - (0.1 + 0.656 / 2.0)).abs() < 1e-5);
    assert!((intensity("strength=1,1,0,0,60,70,2") - (0.1 + 0.656 / 4.0)).abs() < 1e-5);
    assert!((intensity("strength=1,1,0,0,60,50,2") - 0.1).abs() < 1e-6);
}

#[test]
fn a_texel_darkens_all_but_the_highlight() {
    assert!((intensity("texel=0.5") - (0.25 + 0.256)).abs() < 1e-6);
}

#[test]
fn gouraud_loses_a_highlight_and_depends_on_the_split() {
    let lost = result("shading", "example=lost-highlight");
    assert!(number(&lost["phong"]) > number(&lost["gouraud"]) + 0.3, "{lost}");
    let [one, other] =
        ["smeared-highlight", "other-split"].map(|name| result("shading", &format!("example={name}")));
    assert!(number(&one["gouraud"]) > number(&other["gouraud"]) + 0.1, "{one} {other}");
    assert!((number(&one["phong"]) - number(&other["phong"])).abs() < 1e-5);
}

#[test]
fn a_table_shadows_the_floor_and_bias_cures_acne() {
    let lit =
        |input| result("shadow-map", input)["lit"].as_array().unwrap().iter().map(number).collect::<Vec<_>>();
    assert_eq!(lit("texels=64"), [1.0, 1.0, 1.0, 0.0, 0.0, 1.0, 1.0]);
    assert!(lit("example=acne segments=floor:-7,0,7,0").contains(&0.0));
    assert_eq!(lit("example=acne segments=floor:-7,0,7,0 bias=0.75"), [1.0; 7]);
}
