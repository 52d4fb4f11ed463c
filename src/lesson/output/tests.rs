//! Worked examples for the lessons on colour, antialiasing, motion blur and depth of field.

use crate::lesson::testing::{attempt, explains_degenerate_input, result, solved};

#[test]
fn a_pixel_takes_the_share_of_it_that_is_covered() {
    let color = |passes: u32| {
        result(
            "antialiasing",
            &format!("triangle=2.25,-90 2.25,90 -90,0 pixel=2,3 passes={passes}"),
            "color",
        )
    };
    assert_eq!([1, 4, 16].map(color), ["[255,255,255]", "[191,191,191]", "[191,191,191]"]);
    assert_eq!(result("antialiasing", "triangle=2,1 2,1 2,1", "color"), "[0,0,0]");
}

#[test]
fn given_samples_are_averaged_to_the_nearest() {
    assert_eq!(result("antialiasing", "samples=0,10,255 1,20,255 1,40,0", "color"), "[1,23,170]");
}

#[test]
fn a_blade_shows_for_the_share_of_time_that_it_is_there() {
    let value = |input| result("motion-blur", input, "value").parse::<f64>().unwrap();
    // Ten pixels out, a blade is 5.1 wide: 29° of a sweep of 90°.
    assert!((value("speed=900 passes=64 pixel=0,10") / 255.0 - 28.8 / 90.0).abs() < 0.04);
    assert_eq!(["example=instant", "example=strobe"].map(value), [255.0; 2]);
}

#[test]
fn the_circle_of_confusion_follows_the_thin_lens() {
    // 2 |d - 5| / d for d = 3, 5 and 8, at four pixels to a unit.
    assert_eq!(result("depth-of-field", "example=three", "blur"), "[5.333,0,3]");
}

#[test]
fn the_shutter_time_is_shown_as_equal_intervals() {
    let table =
        solved("motion-blur", "speed=100 shutter=0.4 passes=4 pixel=0,10").solution.unwrap();
    let intervals: Vec<_> = table.working.rows.iter().map(|row| &row[0].text[..]).collect();
    assert_eq!(intervals, ["-0.2 to -0.1", "-0.1 to 0", "0 to 0.1", "0.1 to 0.2"]);
}

#[test]
fn grey_samples_need_no_other_key() {
    assert_eq!(result("antialiasing", "example=blank samples=0 100 200 40", "color"), "[85,85,85]");
}

#[test]
fn a_colour_is_converted_between_all_of_its_models() {
    let fields = ["cmy", "cmyk", "hsv", "linear"].map(|field| result("color", "", field));
    assert_eq!(
        fields,
        ["[0.2,0.5,0.8]", "[0,0.375,0.75,0.2]", "[30,0.75,0.8]", "[0.604,0.214,0.033]"]
    );
    for input in ["rgb=51,153,204", "hex=#3399CC", "hsv=200,75,80", "cmyk=0.75,0.25,0,0.2"] {
        assert_eq!(result("color", input, "rgb"), "[0.2,0.6,0.8]", "{input}");
    }
    assert_eq!(result("color", "example=grey", "palette"), "244");
    explains_degenerate_input("color", "rgb=0,0,0");
}

#[test]
fn a_sign_is_no_hexadecimal_digit() {
    assert!(attempt("color", "hex=+12345").unwrap_err().to_string().contains("six hexadecimal"));
    assert!(attempt("color", "rgb=#+12345").is_err());
}
