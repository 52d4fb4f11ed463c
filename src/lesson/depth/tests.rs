use serde_json::json;

use crate::lesson::light::tests::{number, result};

#[test]
fn the_worked_example_of_the_z_buffer_ends_alike_in_either_order() {
    let rows = [
        [5, 5, 5, 5, 5, 5],
        [5, 5, 5, 5, 5, 0],
        [6, 5, 5, 5, 0, 0],
        [8, 6, 5, 0, 0, 0],
        [10, 8, 6, 4, 0, 0],
        [5, 0, 0, 0, 0, 0],
    ];
    for example in ["example=worked", "example=other-order"] {
        assert_eq!(result("z-buffer", example)["depths"], json!(rows.map(|row| row.map(f64::from))));
    }
}

#[test]
fn the_function_and_the_mask_decide_who_keeps_a_pixel() {
    let owner =
        |input: &str| result("z-buffer", &format!("example=one-pixel {input}"))["owners"][0][0].clone();
    assert_eq!([owner(""), owner("func=lequal"), owner("func=greater clear=0")], ["C", "E", "B"]);
    assert_eq!([owner("write=false clear=0.6"), owner("func=never")], [json!("E"), json!(null)]);
}

#[test]
fn two_depths_round_to_one_and_the_last_drawn_wins() {
    let worked = result("depth-precision", "example=worked");
    let depths = [0, 1].map(|surface| format!("{:.5}", number(&worked["depths"][surface])));
    assert_eq!(depths, ["0.89485", "0.89501"]);
    assert_eq!((&worked["stored"], &worked["winner"]), (&json!([0.895, 0.895]), &json!("B")));
}

#[test]
fn a_fight_ends_with_a_farther_near_plane_or_more_bits() {
    let winner = |input| result("depth-precision", input)["winner"].clone();
    assert_eq!(
        [winner(""), winner("near=10"), winner("bits=12"), winner("example=close-up")],
        ["B", "A", "A", "A"]
    );
    assert_eq!([winner("example=less"), winner("example=tiny-near")], ["A", "B"]);
}
