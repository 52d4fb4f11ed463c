//! Exercises with known answers, typed as students type them and run as `solve` runs them.

use rayon::prelude::*;

use crate::lesson::testing::{attempt, result, solved};
use crate::lesson::{Defaults, Input, all};

/// Each row is the input, a field of the result, and its value.
#[track_caller]
pub fn assert_solves(lesson: &str, rows: &[[&str; 3]]) {
    for [input, field, wanted] in rows {
        assert_eq!(&result(lesson, &format!("example=blank {input}"), field), wanted, "{input}");
    }
}

#[track_caller]
pub fn assert_answers(lesson: &str, input: &str, wanted: &str) {
    let answer = solved(lesson, input).solved().unwrap().answers.join(" ");
    assert!(answer.contains(wanted), "{input}: {answer}");
}

#[track_caller]
pub fn assert_refuses(lesson: &str, input: &str, cause: &str) {
    let error = attempt(lesson, &format!("example=blank {input}")).unwrap_err().to_string();
    assert!(error.contains(cause), "{input}: {error}");
}

#[test]
fn lines_follow_the_convention_of_their_book() {
    let half_slope = "x0=2 y0=3 x1=10 y1=7";
    assert_solves(
        "bresenham",
        &[
            ["(20, 10) to (30, 18)", "decisions", "[6,2,-2,14,10,6,2,-2,14,10]"],
            [half_slope, "decisions", "[0,-8,0,-8,0,-8,0,-8]"],
            [half_slope, "pixels", "[[2,3],[3,4],[4,4],[5,5],[6,5],[7,6],[8,6],[9,7],[10,7]]"],
        ],
    );
    assert_solves(
        "midpoint",
        &[
            ["A(1,1) B(5,3)", "decisions", "[0,-2,0,-2]"],
            ["A(1,1) B(5,3)", "pixels", "[[1,1],[2,1],[3,2],[4,2],[5,3]]"],
        ],
    );
}

#[test]
fn both_forms_of_the_circle_choose_the_same_pixels() {
    let octant = ["R=10", "octant", "[[0,10],[1,10],[2,10],[3,10],[4,9],[5,9],[6,8],[7,7]]"];
    assert_solves("circle", &[octant, ["(3, 4) r=10", "decisions", "[-9,-6,-1,6,-3,8,5]"]]);
    assert_solves("bresenham-circle", &[octant, ["r=10", "decisions", "[-17,-11,-1,13,-5,17,11]"]]);
}

#[test]
fn segments_are_clipped() {
    let by_ranges = "(60,140) (220,40) x=40..200 y=20..120";
    let by_corners = "P(120,5) Q(180,30) window=(100,40) (160,40) (160,10) (100,10)";
    assert_solves(
        "cohen-sutherland",
        &[
            [by_ranges, "outcodes", "[1000,0010]"],
            [by_ranges, "segment", "[[92,120],[200,52.5]]"],
            [by_corners, "outcodes", "[0100,0010]"],
            [by_corners, "segment", "[[132,10],[160,21.667]]"],
            ["(–2,9) (12,–1) window=10x6 order=lrbt", "cuts", "[[0,7.571],[2.2,6],[10,0.429]]"],
        ],
    );
    assert_answers("cohen-sutherland", by_corners, "(160, 65/3)");
    let far_plane = "(1, 0, -1/2) (3/2, 0, -5/2) plane=z >= -2";
    assert_solves("plane-clip", &[[far_plane, "t", "0.75"], [far_plane, "point", "[1.375,0,-2]"]]);
}

#[test]
fn a_polygon_is_clipped_to_any_convex_window() {
    let strip = "polygon=(0,2) (10,2) (10,6) (0,6)";
    let wanted = "[[1,2],[9,2],[7,6],[3,6]]";
    for window in ["window=(0,0) (10,0) (5,10)", "clipper=(0,0) (10,0) (10,0) (5,10)"] {
        assert_solves("sutherland-hodgman", &[[&format!("{strip} {window}"), "polygon", wanted]]);
    }
    assert_refuses("sutherland-hodgman", &format!("{strip} window=0,0 9,0 4,2 4,9"), "not convex");
    assert_refuses("liang-barsky", "from=0,0 to=1,1 window=(0,0) (9,0) (5,9)", "not three");
}

#[test]
fn viewing_and_projection() {
    assert_solves("glFrustum(-1, 1, -1, 1, 1, 200)", &[["point=0,0,-2", "ndc", "[0,0,0.005]"]]);
    assert_solves("glortho", &[["l=0 r=4 b=0 t=2 n=1 f=5 P(4,0,-3)", "ndc", "[1,-1,0]"]]);
    assert_solves(
        "plane-projection",
        &[
            ["A(2,3,4) B(2,3,8) d=2", "points", "[[1,1.5],[0.5,0.75]]"],
            [
                "(1,0,1) (1,1,1) (1,1,0) cop=0,0,10 plane=z=0",
                "points",
                "[[1.111,0],[1.111,1.111],[1,1]]",
            ],
        ],
    );
    assert_refuses("plane-projection", "P(1,1,1) plane=x=3", "constant z");
    assert_solves("cabinet", &[["(0,0,1) (1,1,1) α=30°", "points", "[[0.433,0.25],[1.433,1.25]]"]]);
    assert_solves(
        "camera",
        &[
            ["VRP=1,2,3 VPN=0,3,4 VUP=0,1,0", "n", "[0,0.6,0.8]"],
            ["eye=1,2,3 gaze=0,3,4", "n", "[0,-0.6,-0.8]"],
        ],
    );
    assert_refuses("camera", "eye=1,2,3 DOP=0,0,1", "no key `DOP`");
}

#[test]
fn lighting_takes_vectors_positions_or_angles() {
    assert_solves(
        "phong",
        &[
            [
                "N=0,0,1 L=0,3,4 Ia=0.1 ka=0.6,0.7,0.8 kd=0.6,0.7,0.8",
                "intensity",
                "[0.54,0.63,0.72]",
            ],
            ["N=0,0,1 P=1,1,0 light-position=1,4,4 kd=1 kq=0.08", "intensity", "0.4"],
            ["N=0,0,1 L=(0,1,1)/√2 kd=0.9", "intensity", "0.636"],
            ["N=0,0,1 L=0,3,4 kd=0 ks=1 n=2", "intensity", "0.64"],
            ["N=0,0,1 L1=0,3,4 L2=4,0,3 I1=1 I2=0.5 kd=0.5", "intensity", "0.55"],
            ["θ=60 φ=30 kd=0.4 ks=0.8 n=2", "intensity", "0.8"],
        ],
    );
}

#[test]
fn depths_are_tested_and_rounded() {
    let fragments = "fragments=(2,2,30) (2,2,20) (3,2,10) (3,2,40)";
    assert_solves("depth-buffer", &[[fragments, "passed", "[true,true,true,false]"]]);
    assert_solves(
        "z-fighting",
        &[["depths=0.89485,0.89501 decimals=3", "stored", "[0.895,0.895]"]],
    );
}

#[test]
fn curves_and_rays() {
    assert_solves("bezier", &[["P0(0,0) P1(0,1) P2(1,1) P3(2,0) u=½", "point", "[0.625,0.75]"]]);
    let ray = "O=(0,0,-5) D=(0,0,1) C=(0,0,0) r=1";
    assert_solves("ray-sphere", &[[ray, "t", "4"], [ray, "point", "[0,0,-1]"]]);
}

#[test]
fn interpolation_is_exact_off_the_pixel_grid() {
    assert_answers("barycentric", "A(0,0) B(1,0) C(0,1) P(1/3,1/3)", "coordinates (1/3, 1/3, 1/3)");
    assert_answers("barycentric", "A(0,0) B(0.7,0) C(0,0.3) P(0.1,0.1)", "(11/21, 1/7, 1/3)");
    assert_answers("gouraud", "A(4,8) B(0,0) C(12,2) intensities=240 40 120 P(4,4)", "1600/11");
}

#[test]
fn a_colour_is_typed_in_any_model() {
    for (name, input) in [
        ("color", "R=255 G=51 B=0"),
        ("color", "#FF3300"),
        ("rgb", "(1, 0.2, 0)"),
        ("hsv", "12, 1, 1"),
        ("color", "H=12 S=100% V=100%"),
        ("color", "C=0 M=0.8 Y=1"),
    ] {
        assert_solves(name, &[[input, "rgb", "[1,0.2,0]"]]);
    }
    assert_solves("over", &[["src=255,0,0 alpha=0.2 dst=0,0,255", "pixel", "[51,0,204]"]]);
}

#[test]
fn the_root_of_a_bsp_tree_can_be_named() {
    let walls = "1:(0,0)-(4,0) 2:(2,1)-(2,3) eye=5,5";
    assert_solves("bsp-traverse", &[[walls, "order", "[1,2]"]]);
    assert_answers("bsp-build", walls, "0 splits");
    assert_answers("bsp-build", &format!("{walls} root=2"), "1 split");
    assert_refuses("bsp-build", &format!("{walls} root=3"), "among 1, 2");
}

#[test]
fn a_comma_that_could_be_decimal_is_refused_or_its_reading_is_said() {
    for lesson in ["transform-2d", "transform"] {
        assert_refuses(lesson, "P(2,3) scale=0,5", "the factor 0.5, or the two factors 0 and 5");
    }
    let readings = |lesson, text| Input::read(lesson, text, Defaults::Neutral).unwrap().readings();
    for (lesson, text, decimal) in [
        ("transform", "P(2,3) scale=2,3", "write 2.3."),
        ("transform-2d", "P(2,3) scale=2,3 pivot=1,1", "write 2.3."),
        ("transform-2d", "P(2,3) shear=0,5", "write 0.5."),
        ("transform-2d", "P(2,3) steps=rotate:90 scale:0,5@1,1", "write 0.5."),
        ("lighting", "kd=1 angle=22,5", "write 22.5."),
    ] {
        assert!(readings(lesson, text).concat().ends_with(decimal), "{text}");
    }
    for lesson in ["transform-2d", "transform"] {
        for text in ["P(2,3) scale=(0,5)", "P(2,3) sx=0 sy=5", "P(2,3) scale=0.5 translate=0,5"] {
            assert_eq!(readings(lesson, text), [""; 0], "{text}");
        }
    }
    assert_solves("transform-2d", &[["P(2,3) scale=(0,5)", "polygon", "[[0,15]]"]]);
}

/// The error that `solve` prints.
pub fn refusal(lesson: &str, text: &str) -> String {
    let run =
        |input: Input| input.lesson.run(&input).map_err(|error| input.with_all_missing(error));
    Input::read(lesson, text, Defaults::Neutral).and_then(run).unwrap_err().to_string()
}

#[test]
fn a_lesson_alone_prints_a_command_that_solves_an_exercise() {
    all().par_iter().for_each(|lesson| {
        let error = refusal(lesson.name, "");
        let start =
            format!("missing; here is a whole exercise:\n    rasterscope solve {} ", lesson.name);
        let (_, typed) = error.split_once(&start).unwrap_or_else(|| panic!("{error}"));
        assert!(solved(lesson.name, typed).solution.is_some());
    });
}

#[test]
fn all_missing_keys_are_named_at_once() {
    for (lesson, text, keys) in [
        ("lighting", "", "normal light kd"),
        ("lighting", "kd=0.5", "normal light"),
        ("ray-hit", "", "direction sphere"),
        ("projection", "", "fov near far"),
        ("projection", "projection=orthographic", "height near far"),
        ("sutherland-hodgman", "", "polygon window"),
        ("depth-precision", "first=3", "second near far"),
        ("z-buffer", "", "triangles fragments"),
    ] {
        let error = refusal(lesson, text);
        assert!(keys.split(' ').all(|key| error.contains(&format!("`{key}`"))), "{error}");
    }
    assert_answers("lighting", "ka=0.2 kd=0.5", "I = 0.2");
}

#[test]
fn keys_of_another_lesson_lead_to_it() {
    let error = refusal("perspective", "P=(2,3,10) d=5");
    assert!(error.contains("no key `d`; the lesson `plane-projection` takes"), "{error}");
    assert!(refusal("projection", "P(2,3,10) d=5").contains("solve plane-projection "));
    assert!(refusal("transform", "P(1,2) reflect=x").contains("solve transform-2d "));
    assert!(refusal("circle", "radios=3").contains("did you mean `radius`?"));
}

#[test]
fn the_depths_of_one_pixel_need_no_coordinates() {
    for depths in ["z=0.8,0.3,0.5", "depths=0.8 0.3 0.5", "z=0,8; 0,3; 0,5", "z1=0.8 z2=0.3 z3=0.5"]
    {
        assert_solves("zbuffer", &[[depths, "passed", "[true,true,false]"]]);
    }
    assert_answers("zbuffer", "z=0.8,0.3,0.5 colors=red,green,blue", "depth 0.3. B is green.");
    assert_refuses("zbuffer", "z=0.8,0.3 colors=red,mauve", "`mauve`, which is not one of red,");
}

#[test]
fn a_point_that_is_not_in_front_of_the_centre_is_pointed_out() {
    assert_answers("plane-projection", "P(2,3,-10) d=5", "P is behind the centre");
    assert_answers("plane-projection", "P(2,3,0) d=5", "P has no image");
    let ahead = solved("plane-projection", "P(2,3,-10) d=-5").solution.unwrap();
    assert_eq!(ahead.answers, ["P' = (1, 1.5)."]);
    assert!(ahead.notes.concat().contains("along -z") && ahead.hints[0].contains("d=5"));
}

#[test]
fn a_ray_is_typed_as_an_equation_and_may_meet_a_plane() {
    for text in [
        "R(t)=(0,0,1)+t(0,0,-2) plane=z=-5",
        "plane=0,0,1,5 ray: P(t) = (0, 0, 1) - t * (0, 0, 2)",
        "(0,0,1) + (0,0,-2)t normal=0,0,3 point=7,7,-5",
        "O=0,0,1 D=0,0,-2 N=0,0,1 P=(1,1,-5)",
        "r(t)=(0,0,1)+t(0,0,-2) C=(0,0,-6) r=1",
    ] {
        assert_solves("ray-hit", &[[text, "t", "3"], [text, "point", "[0,0,-5]"]]);
    }
    for direction in ["1,0,0", "0,0,1"] {
        assert_solves("ray-plane", &[[&format!("D={direction} plane=z=-5"), "t", "null"]]);
    }
}

#[test]
fn other_conventions_of_books_are_taken() {
    let segment = "from=-2,9 to=12,-1 window=0,0,10,6 bits=lrtb";
    assert_solves("cohen-sutherland", &[[segment, "outcodes", "[1010,0101]"]]);
    assert_solves("linea", &[["(0,0) (2,0)", "pixels", "[[0,0],[1,0],[2,0]]"]]);
    for t in ["t=0.25,0.5,1", "t=1/4 1/2 1", "u=0.25, 0.5, 1"] {
        let answer = "B(1/4) = (2, 3). B(1/2) = (4, 4). B(1) = (8, 0).";
        assert_answers("bezier", &format!("points=0,0 4,8 8,0 {t}"), answer);
    }
    for text in ["hsl=210,0.5,0.4", "H=210 S=50% L=40%", "hsl(210, 50%, 40%)"] {
        assert_solves("color", &[[text, "rgb", "[0.2,0.4,0.6]"], [text, "hsl", "[210,0.5,0.4]"]]);
    }
}

#[test]
fn a_field_of_view_may_be_in_radians() {
    let view = "eye=1,1 target=1,2 fov=pi/2";
    assert_answers("frustum-cull", &format!("{view} boxes=5,7,6,8"), "Kept: A");
    let rooms = "rooms=0,0,8,5 0,5,8,9 doors=3,5,4,5";
    assert_answers("portals", &format!("{view} {rooms}"), "Visible: A, B");
}
