use serde_json::json;

use crate::lesson::light::tests::{number, result};

#[test]
fn a_pixel_takes_the_share_of_it_that_is_covered() {
    let red = |passes: u32| {
        result("antialiasing", &format!("triangle=2.25,-90 2.25,90 -90,0 pixel=2,3 passes={passes}"))["color"]
            [0]
        .clone()
    };
    assert_eq!([1, 4, 16].map(red), [255, 191, 191]);
}

#[test]
fn given_samples_are_averaged_to_the_nearest() {
    assert_eq!(result("antialiasing", "samples=0,10,255 1,20,255 1,40,0")["color"], json!([1, 23, 170]));
}

#[test]
fn a_blade_shows_for_the_share_of_time_that_it_is_there() {
    let value = |input| number(&result("motion-blur", input)["value"]);
    // Six pixels out, the blade is 2.8 wide: 26° of a sweep of 90°.
    assert!((value("speed=900 passes=64 pixel=0,6") / 255.0 - 26.3 / 90.0).abs() < 0.04);
    assert_eq!([value("example=instant"), value("example=strobe")], [255.0; 2]);
}

#[test]
fn the_circle_of_confusion_follows_the_thin_lens() {
    let blur = &result("depth-of-field", "example=three")["blur"];
    // Ten pixels span 2.5 units of the plane of focus.
    for (name, distance) in [("A", 3.0), ("B", 5.0), ("C", 10.0f64)] {
        assert!((number(&blur[name]) - 4.0 * 2.0 * (distance - 5.0).abs() / distance).abs() < 1e-3, "{blur}");
    }
}
