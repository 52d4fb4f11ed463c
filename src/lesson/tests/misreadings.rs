//! Input that has a plausible wrong reading. It is read rightly, refused, or its reading is said.

use super::exercises::{assert_answers, assert_refuses, assert_solves, refusal};
use crate::lesson::testing::solved;
use crate::lesson::{Defaults, Input};

/// Each row is a lesson and two inputs that must have the same result.
#[track_caller]
fn assert_same(common: &str, rows: &[[&str; 3]]) {
    for [lesson, typed, plain] in rows {
        let result = |text| solved(lesson, &format!("{text} {common}")).result;
        assert_eq!(result(typed), result(plain), "{typed}");
    }
}

#[test]
fn the_named_parts_of_a_value_may_come_in_any_order() {
    let window = ["liang-barsky", "window=xmin:0 xmax:5 ymin:6 ymax:10", "window=0,6,5,10"];
    assert_same("from=0,0 to=9,9", &[window]);
    assert_same("d=0,0,1", &[["ray-hit", "sphere=(r=1, c=(0,0,5))", "sphere=0,0,5,1"]]);
    assert_same("", &[["color", "rgb=(B=1,G=0,R=0)", "rgb=0,0,1"]]);
}

#[test]
fn a_named_value_goes_to_the_item_of_that_name() {
    let triangle = "polygon=A(0,0) B(10,0) C(5,10) p=5,5";
    assert_answers("gouraud", &format!("{triangle} intensities=C:100 A:10 B:50"), "is 65.");
    let arm = "joints=J1:0,0 J2:4,0 angles=0,90 vertex=6,0";
    assert_answers("skinning", &format!("{arm} weights=J2:0.7 J1:0.3"), "(4.6, 1.4)");
    assert_answers("z-buffer", "z=B:0.8 A:0.3 colors=A:0,1,0 B:1,0,0", "depth 0.3. A is green");
}

#[test]
fn the_name_of_a_call_says_what_its_numbers_are() {
    assert_same(
        "",
        &[
            ["color", "hsb(120,1,1)", "green"],
            ["color", "color=hsv(120,1,1)", "green"],
            ["color", "cmyk(0,1,1,0)", "red"],
            ["frustum-matrix", "volume=glOrtho(0,4,0,2,1,5)", "0,4,0,2,1,5 projection=ortho"],
            ["glortho", "glFrustum(0,4,0,2,1,5)", "0,4,0,2,1,5 projection=perspective"],
            ["camera", "gluLookAt(1,2,3, 1,0,0, 0,0,1);", "eye=1,2,3 target=1,0,0 up=0,0,1"],
        ],
    );
    assert_refuses("color", "yiq(0.5,0.1,0.1)", "no key `yiq`");
}

#[test]
fn the_letters_of_books_keep_their_meaning() {
    assert_same(
        "e=1,2,3",
        &[
            ["camera", "g=1,0,0 t=0,0,1", "g=1,0,0 up=0,0,1"],
            ["camera", "V=0,0,1 Pref=0,0,0", "up=0,0,1"],
            ["camera", "v=0,0,1", "direction=0,0,1"],
        ],
    );
    assert_answers("camera", "e=0,0,5 at=0,0,0 up=0,1,0 t=1,1,1", "t' = (1, 1, -4)");
    assert_answers("ray-hit", "o=1,1,1 d=-1,-1,-1 a=1,0,0 b=0,1,0 c=0,0,1", "t = 2/3");
    assert_refuses("phong", "N=0,0,1 L=0,3,4 kd=1 R=0,1,0", "no key `R`");
    let sizes = ["viewport", "height=600 width=800", "size=800,600"];
    assert_same("point=1,1,-5 fov=90 near=1 far=10", &[sizes]);
}

#[test]
fn the_corners_of_a_rotated_window_are_not_taken_for_points() {
    let window = "window=(1,1) (5,3) (4,5) (0,3) viewport=0,0,1,1";
    assert_refuses("window-viewport", window, "upright rectangle");
}

#[test]
fn a_named_colour_is_as_bright_among_bytes() {
    assert_solves("over", &[["src=red alpha=0.2 dst=0,0,255", "pixel", "[51,0,204]"]]);
    assert_solves("antialiasing", &[["samples=red #0000ff", "color", "[128,0,128]"]]);
    assert_answers("texture", "texels=red green blue white uv=0.25,0.25", "(0, 0, 255)");
    let triangle = "polygon=0,0 10,0 5,10 p=5,5 colors=red green blue";
    assert_answers("gouraud", triangle, "(0.25, 0.25, 0.5)");
}

#[test]
fn texels_may_be_a_matrix() {
    assert_same(
        "uv=0.4,0.3",
        &[
            ["texture", "texels=[10 20; 30 40]", "texels=10 20 30 40"],
            ["texture", "texels=[[1,2,3,4],[5,6,7,8]]", "texels=1 2 3 4 5 6 7 8 width=4"],
            ["texture", "texels=[1 2 3; 4 5 6; 7 8 9]", "texels=1 2 3 4 5 6 7 8 9"],
            ["texture", "texels=1,2,3; 4,5,6; 7,8,9 width=3", "texels=1,2,3 4,5,6 7,8,9 width=3"],
        ],
    );
    assert_refuses("texture", "texels=10,20,30,40 uv=0,0", "Put spaces between items");
}

#[test]
fn a_doubtful_reading_is_said() {
    let readings = |lesson, text| Input::read(lesson, text, Defaults::Neutral).unwrap().readings();
    for (lesson, doubtful, note, clear) in [
        ("lighting", "kd=1 angle=0.52", "write 0.52rad", "kd=1 angle=0.52rad"),
        ("bezier", "0,0 4,8 t=0,1", "read as 0.1", "0,0 4,8 t=0 1"),
        ("backface", "0,0 4,0 4,4 0,4 eye=9,2", "every edge", "0,0,4,0 4,4,0,4 eye=9,2"),
    ] {
        assert!(readings(lesson, doubtful).concat().contains(note), "{doubtful}");
        assert_eq!(readings(lesson, clear), [""; 0], "{clear}");
    }
    let behind = solved("glortho", "l=-2 r=2 b=-1 t=1 n=-1 f=-5").solution.unwrap();
    assert!(behind.hints.concat().contains("give near=1 far=5"));
}

#[test]
fn values_of_t_are_not_taken_for_a_control_point() {
    for text in ["0,0 4,8 t=0,25; 0,75", "A(0,0) B(4,8) t=0.25, 0.5, 0.75", "t=3/4 (0,0) (4,8)"] {
        assert_answers("bezier", text, "B(3/4) = (3, 6)");
    }
    assert_refuses("bezier", "t=0.25, 0.5, 0.75 A(0,0) B(4,8)", "`more-t` has 4");
}

#[test]
fn a_key_or_a_lesson_that_fits_by_chance_is_not_suggested() {
    for (lesson, text) in [
        ("z-buffer", "A=0.5 B=0.3 C=0.9"),
        ("cohen-sutherland", "point=3,9 window=0,0,10,6"),
        ("circle", "diameter=20"),
    ] {
        let error = refusal(lesson, text);
        assert!(error.contains("; its keys are"), "{error}");
    }
}

#[test]
fn a_ray_cannot_end_before_it_starts() {
    assert_refuses("ray-cast", "eye=0,0 target=1,0 faces=3,-1,3,1 near=5 far=2", "more than near");
}

#[test]
fn a_radius_may_stand_before_its_centre() {
    for sphere in ["1,(0,0,5)", "(1, (0,0,5))", "(0,0,5),1", "0 0 5 1"] {
        assert_same("d=0,0,1", &[["ray-hit", &format!("sphere={sphere}"), "sphere=0,0,5,1"]]);
    }
    assert_refuses("ray-hit", "d=0,0,1 sphere=1 C(0,0,5)", "needs 4 numbers");
}

#[test]
fn an_intensity_goes_to_the_vertex_that_it_names() {
    for typed in [
        "B(0,0) A(4,8) C(12,2) IA=240 IB=40 IC=120",
        "b=(0,0) a=(4,8) c=(12,2) Ic=120 Ia=240 Ib=40",
        "xb=0 yb=0 xa=4 ya=8 xc=12 yc=2 IA=240 IB=40 IC=120",
        "P2(0,0) P1(4,8) P3(12,2) I1=240 I2=40 I3=120",
        "(0,0) (4,8) (12,2) IA=40 IB=240 IC=120",
        "B(0,0) A(4,8) C(12,2) I1=40 I2=240 I3=120",
    ] {
        let plain = "polygon=0,0 4,8 12,2 intensities=40 240 120";
        assert_same("point=4,4", &[["gouraud", typed, plain]]);
    }
}

#[test]
fn the_alpha_of_a_cabinet_projection_gets_a_note_if_it_may_be_that_of_the_projectors() {
    let notes = |lesson, angle| {
        let input = Input::read(lesson, &format!("(0,0,1) {angle}"), Defaults::Neutral);
        input.unwrap().readings().concat()
    };
    assert!(notes("cabinet", "alpha=63.4").contains("63.4 is φ"));
    assert_eq!(notes("cabinet", "alpha=30") + &notes("cavalier", "alpha=63.4"), "");
}
