//! The ways in which students type values and keys.

use super::parse::parse;
use super::{Defaults, Input, Item, Key};
use crate::lesson::show;

fn read(key: Key, text: &str) -> String {
    let item = |item: &Item| format!("{}{}", item.name, show(&item.numbers[..]));
    parse(&key, text).map_or_else(|cause| cause, |value| value.items.iter().map(item).collect())
}

#[track_caller]
fn assert_all_read(key: Key, texts: &[&str], wanted: &str) {
    let wrong = texts.iter().map(|text| (text, read(key, text))).filter(|(_, got)| got != wanted);
    assert_eq!(wrong.collect::<Vec<_>>(), []);
}

/// The values of some keys, or the error.
fn values(lesson: &str, text: &str, keys: &str) -> String {
    let item = |item: &Item| format!("{}{}", item.name, show(&item.numbers[..]));
    match Input::read(lesson, text, Defaults::FirstExample) {
        Ok(input) => keys.split(' ').flat_map(|key| input.items(key)).map(item).collect(),
        Err(error) => error.to_string(),
    }
}

#[track_caller]
fn assert_all_give(lesson: &str, texts: &[&str], keys: &str, wanted: &str) {
    let all = texts.iter().map(|text| (text, values(lesson, text, keys)));
    assert_eq!(all.filter(|(_, got)| got != wanted).collect::<Vec<_>>(), []);
}

#[test]
fn a_number_may_be_an_expression() {
    let number = Key::number("n", "");
    let roots =
        ["sqrt(2)/2", "√2/2", "1/√2", "cos(45°)", "sin 45", "cos(pi/4)", "2^-0.5", "0,7071"];
    assert_all_read(number, &roots, "(0.707)");
    assert_all_read(number, &["3/2", "1½", "3:2", "1,5", "150%", "15e-1", "1 + 1/2"], "(1.5)");
    let angles = ["45", "45°", "45 deg", "pi/4", "π/4", "0.785398163 rad"];
    assert_all_read(number.degrees(), &angles, "(45)");
    assert!(read(number, "1,024").contains("decimals or thousands"));
    assert!(read(number, &"(".repeat(5_000)).contains("needs 1 number"));
}

#[test]
fn a_point_may_have_spaces_brackets_fractions_and_decimal_commas() {
    let texts = [
        "1,-0.5",
        "(1, -0.5)",
        " [ 1 , -1/2 ] ",
        "1 −0.5",
        "(1 -.5)",
        "1,–½",
        "1;-0,5",
        "(1 | -0,5)",
        "<1, -0.5>",
        "[1 -0.5]^T",
        "i - 0.5j",
        "（1，-0.5）",
    ];
    assert_all_read(Key::point("p", 2, ""), &texts, "(1, -0.5)");
    assert_all_read(Key::point("p", 3, ""), &["1,2,3,1", "vec3(1, 2, 3)", "i+2j+3k"], "(1, 2, 3)");
}

#[test]
fn a_window_is_read_from_its_corners_its_ranges_or_its_size() {
    let texts = [
        "(0,0)-(10,6)",
        "(0,0) (10,0) (10,6) (0,6)",
        "(0,6) (10,0)",
        "[0,10]x[0,6]",
        "0..10, 0..6",
        "0 <= y <= 6, 0 <= x <= 10",
        "10x6",
        "x:[0,10], y:[0,6]",
    ];
    assert_all_read(Key::point("window", 4, ""), &texts, "(0, 0, 10, 6)");
    assert!(read(Key::point("window", 4, ""), "(0,0) (9,1) (10,6) (0,6)").contains("rectangle"));
}

#[test]
fn a_plane_is_read_from_its_equation() {
    let texts = ["0,0,1,2", "z = -2", "z+2=0", "z >= -2", "-2 <= z"];
    assert_all_read(Key::point("plane", 4, ""), &texts, "(0, 0, 1, 2)");
}

#[test]
fn a_list_is_split_where_a_reader_would() {
    let texts = [
        "0,0 8,1",
        "0, 0  8 , 1",
        "(0, 0), (8, 1)",
        "[[0,0],[8,1]]",
        "(0 0)(8 1)",
        "0 0; 8 1",
        "0 0, 8 1",
        "0,0,8,1",
        "(0,0) -> (8,1)",
        "{(0,0); (8,1)}",
    ];
    let polygon = Key::list("polygon", 2, "");
    assert_all_read(polygon, &texts, "(0, 0)(8, 1)");
    assert_all_read(
        polygon,
        &["A(0,0) B(8,1)", "A=(0,0), B=(8,1)", "A:0,0 B:8,1"],
        "A(0, 0)B(8, 1)",
    );
    assert_eq!(read(polygon, "(1,5; 2,5) (3; 4,25)"), "(1.5, 2.5)(3, 4.25)");
    assert!(read(polygon, "1,5;2,5").contains("could have decimal commas"));
}

#[test]
fn items_without_a_name_get_a_free_letter() {
    let key = Key::named("segments", 4, "").of_points(2);
    assert_eq!(read(key, "0,0,1,1 A: (2, 2) (3, 3)"), "B(0, 0, 1, 1)A(2, 2, 3, 3)");
    assert_eq!(read(key, "B:0,0,1,1 2,2,3,3"), "B(0, 0, 1, 1)A(2, 2, 3, 3)");
    assert_eq!(read(key, "A:0,0,1,1 A:0,0,1,1"), "has two items named `A`");
}

#[test]
fn refusals_give_the_cause() {
    let point = Key::point("p", 2, "").whole();
    let polygon = Key::list("polygon", 2, "").count(3, 200);
    assert_eq!(read(point, "a,b"), "has `a`, which is not a number");
    assert_eq!(read(point, "nan,1"), "has `nan`, which is not a number");
    assert_eq!(read(point, "1,1/0"), "has `1/0`, which is not a number");
    assert_eq!(read(point, "1"), "needs 2 numbers, not 1");
    assert_eq!(read(point, "1.5,1"), "takes whole numbers, not 1.5");
    assert_eq!(read(point, "10001,1"), "has 10001, outside the limit of -10000 to 10000");
    assert_eq!(read(polygon, "0,0 1 2,2"), "needs 2 numbers in each item, but `1` has 1");
    assert_eq!(read(polygon, "0,0 1,1"), "needs at least 3 items, not 2");
    assert_eq!(read(polygon, &"0,0 ".repeat(201)), "has more than the limit of 200 items");
}

#[test]
fn the_ends_of_a_segment_are_found_under_their_usual_names() {
    let texts = [
        "From = (2, 3), To = (10, 7)",
        "x1=2 y1=3 x2=10 y2=7",
        "x1=10 y1=7 x0=2 y0=3",
        "start=2,3 end=10,7",
        "(2,3) (10,7)",
        "(2,3) to (10,7)",
        "from (2,3) to (10,7)",
        "line=(2,3)-(10,7)",
        "2 3 10 7",
        "endpoints (2,3) and (10,7)",
        "starting point (2,3) ending point (10,7)",
        "(x0, y0) = (2, 3), (xn, yn) = (10, 7)",
        "x=[2,10] y=[3,7]",
        "from (2,3) to (10,7).",
    ];
    assert_all_give("dda", &texts, "from to", "(2, 3)(10, 7)");
    let named = ["A(2,3) B(10,7)", "A=2,3 B=10,7", "from=A(2,3) to=B(10,7)"];
    assert_all_give("dda", &named, "from to", "A(2, 3)B(10, 7)");
    assert_all_give("dda", &["p1=(10, 7) p0=(2, 3)"], "from to", "p0(2, 3)p1(10, 7)");
}

#[test]
fn a_window_is_put_together_from_its_parts() {
    let texts = [
        "xmin=1 xmax=9 ymin=2 ymax=6",
        "xw_min=1, yw_min=2, xw_max=9, yw_max=6",
        "left=1 right=9 bottom=2 top=6",
        "x=1..9 y=2..6",
        "min=1,2 max=9,6",
        "(xmin, ymin) = (1, 2), (xmax, ymax) = (9, 6)",
        "window=(1,2) to (9,6)",
        "janela=(1;2) (9;6)",
        "window=(xmin=1, ymin=2, xmax=9, ymax=6)",
    ];
    assert_all_give("liang-barsky", &texts, "window", "(1, 2, 9, 6)");
    assert_all_give("cyrus-beck", &texts[..1], "polygon", "(1, 2)(9, 2)(9, 6)(1, 6)");
    assert!(values("liang-barsky", "xmin=1 xmax=9 ymin=2", "window").contains("`ymax` is missing"));
}

#[test]
fn points_are_told_from_the_value_that_they_follow() {
    let texts = [
        "window=1,2,9,6 P(0,1) Q(5,3)",
        "P(0,1) Q(5,3) 1 ≤ x ≤ 9, 2 ≤ y ≤ 6",
        "P(0,1) Q(5,3) x∈[1,9] y∈[2,6]",
        "P(0,1) Q(5,3) A(1,2) B(9,2) C(9,6) D(1,6)",
        "A(1,2) B(9,2) C(9,6) D(1,6) P(0,1) Q(5,3)",
        "xmin=1 xmax=9 ymin=2 ymax=6 P(0,1) Q(5,3)",
        "window=A(1,2) B(9,2) C(9,6) D(1,6) P(0,1) Q(5,3)",
        "window=A=(1,2), B=(9,2), C=(9,6), D=(1,6), P=(0,1), Q=(5,3)",
    ];
    assert_all_give("liang-barsky", &texts, "from to", "P(0, 1)Q(5, 3)");
    let texts = ["A(0,0) B(8,0) C(4,6) P(4,2)", "polygon=A(0,0) B(8,0) C(4,6) A(0,0) point=P(4,2)"];
    assert_all_give("point-in-polygon", &texts, "polygon point", "A(0, 0)B(8, 0)C(4, 6)P(4, 2)");
}

#[test]
fn a_vector_may_have_a_factor_or_be_an_axis_or_an_argument() {
    let texts = ["(2,1,2)/3", "1/3 (2,1,2)", "(1/3)*(2,1,2)", "1/sqrt(9)(2,1,2)"];
    assert_all_read(Key::point("n", 3, ""), &texts, "(0.667, 0.333, 0.667)");
    let texts = ["(1,2,3, 0,0,0, 0,0,-1)", "e=1,2,3 at=0,0,0 up=-z"];
    assert_all_give("gluLookAt", &texts, "eye target up", "(1, 2, 3)(0, 0, 0)(0, 0, -1)");
}

#[test]
fn only_values_that_were_not_typed_are_said_to_come_from_the_example() {
    let read = |text, defaults| Input::read("liang-barsky", text, defaults);
    assert_eq!(read("", Defaults::FirstExample).unwrap().inherited_note(), None);
    let note = read("from=1,1 to=5,3", Defaults::FirstExample).unwrap().inherited_note().unwrap();
    assert!(note.contains("window=") && !note.contains("from="), "{note}");
    for (text, defaults) in
        [("from=1,1 to=5,3", Defaults::Neutral), ("example=blank 1,1 5,3", Defaults::FirstExample)]
    {
        assert!(read(text, defaults).unwrap_err().to_string().contains("`window` is missing"));
    }
}

#[test]
fn no_text_makes_the_reader_panic() {
    let pieces: Vec<_> =
        "from to = = ( ) [ , , ; - – 1 2.5 0 x y x1 xmin A √ pi ° / .. < é : @ | window"
            .split(' ')
            .chain([" "; 4])
            .collect();
    let mut random = fastrand::Rng::with_seed(1);
    for lesson in crate::lesson::all() {
        for _ in 0..20 {
            let key = lesson.keys[random.usize(..lesson.keys.len())].name;
            let tail: String =
                (0..random.usize(1..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let text = if random.bool() { format!("{key}={tail}") } else { tail };
            if let Err(error) = Input::read(lesson.name, &text, Defaults::Neutral) {
                assert!(error.to_string().contains('`'), "{text}: {error}");
            }
        }
    }
}

#[test]
fn a_renamed_example_still_answers_to_its_old_name() {
    let input = Input::read("occlusion-cull", "example=a-chink", Defaults::Neutral).unwrap();
    assert_eq!(input.source.to_string(), "example a-gap");
}

#[test]
fn named_coordinates_may_come_in_any_order() {
    let point = Key::point("p", 2, "").up_to(3);
    assert_all_read(point, &["(x=2, y=1)", "(y=1, x=2)", "y:1 x:2"], "(2, 1)");
    assert!(read(point, "(x=2, z=1)").contains("each of its coordinates once"));
}

#[test]
fn radians_and_degrees_are_not_added() {
    assert!(read(Key::number("n", "").degrees(), "pi/2+45°").contains("not a number"));
}

#[test]
fn an_edited_value_empties_the_key_that_it_replaces() {
    let input = Input::read("plane-clip", "", Defaults::FirstExample).unwrap();
    let edited =
        input.edited(["0,0", "4,0", input.text("plane"), "1,0", "1,0"].into_iter()).unwrap();
    assert_eq!(edited.lesson.run(&edited).unwrap().result["t"], 0.25);
}
