//! Exercises on transformations in the plane and in space, typed as students type them.

use super::exercises::{assert_refuses, assert_solves};
use crate::lesson::testing::solved;
use crate::lesson::{Defaults, Input};

#[test]
fn transforms_in_the_plane() {
    let with = |steps: &str| format!("A(0,0) B(1,1) C(5,2) {steps}");
    assert_solves(
        "transform-2d",
        &[
            [&with("scale=2 about=C"), "polygon", "[[-5,-2],[-3,0],[5,2]]"],
            [
                &with("steps=rotate 45° about (-1,-1)"),
                "polygon",
                "[[-1,0.414],[-1,1.828],[1.121,5.364]]",
            ],
            ["P(1,0) rotate=90 clockwise", "polygon", "[[0,-1]]"],
            ["S(1,0) T(2,0) steps=rotate 90 anticlockwise about S", "polygon", "[[1,0],[1,1]]"],
            ["P(5,1) reflect=x=2", "polygon", "[[-1,1]]"],
            ["P(1,3) T=(1,1)", "polygon", "[[2,4]]"],
            ["P(1,3) sx=2 sy=2 xf=1 yf=1", "polygon", "[[1,5]]"],
            ["P(1,3) shx=2", "polygon", "[[7,3]]"],
            ["P(1,0) tx=2 rotate=90", "polygon", "[[0,3]]"],
            ["P(1,0) rotate=90 tx=2", "polygon", "[[2,1]]"],
        ],
    );
    assert_solves(
        "window-viewport",
        &[
            ["P(30,80) window=(20,40) (80,80) viewport=(30,40) (60,60)", "points", "[[35,60]]"],
            ["window=1,1,3,5 viewport=1x1", "matrix", "[[0.5,0,-0.5],[0,0.25,-0.25],[0,0,1]]"],
        ],
    );
}

#[test]
fn transforms_in_space() {
    assert_solves(
        "transform",
        &[
            ["A(0,0) B(1,1) C(5,2) scale=2", "world", "[[0,0,0],[2,2,0],[10,4,0]]"],
            ["A(0,0) C(5,2) scale=2 pivot=5,2", "world", "[[-5,-2,0],[5,2,0]]"],
            ["P(1,2,3) rotate=x:90", "world", "[[1,-3,2]]"],
            ["P(1,2,3) rotate=90 axis=x", "world", "[[1,-3,2]]"],
            ["P(2,2,3) angle=120 axis=1,1,1 pivot=1,0,0", "world", "[[4,1,2]]"],
        ],
    );
}

#[test]
fn the_order_of_a_transform_is_said_in_words() {
    let solve =
        |order| solved("transform", &format!("P=(1,2,3) translate=(1,0,0) scale=2 {order}"));
    let [usual, opposite] = ["", "order=trs"].map(|order| solve(order).solution.unwrap());
    assert_eq!(usual.notes[0], "Each point is scaled first, then translated.");
    assert!(usual.hints[0].contains("order=trs"));
    assert_eq!([&usual.answers[0], &opposite.answers[0]], ["P' = (3, 4, 6).", "P' = (4, 4, 6)."]);
}

#[test]
fn an_axis_in_a_transform_is_not_taken_for_a_vector() {
    assert_solves(
        "transform-2d",
        &[
            ["P(2,3) steps=scale 2 in x", "polygon", "[[4,3]]"],
            ["P(2,3) steps=scale by 2 along the y-axis", "polygon", "[[2,6]]"],
            ["P(2,3) steps=scale 2x", "polygon", "[[4,6]]"],
            ["P(2,3) steps=shear 2 along x", "polygon", "[[8,3]]"],
            ["P(2,3) steps=rotate 90 about the z axis", "polygon", "[[-3,2]]"],
        ],
    );
    assert_refuses("transform-2d", "P(2,3) steps=rotate 90 about the x axis", "not an axis");
    assert_solves(
        "transform",
        &[
            ["P(1,2,3) scale=2x", "world", "[[2,4,6]]"],
            ["P(1,2,3) scale=y:2", "world", "[[1,4,3]]"],
            ["P(1,2,3) rotate=Rx(90)", "world", "[[1,-3,2]]"],
        ],
    );
}

#[test]
fn a_space_separates_the_numbers_of_a_step() {
    assert_solves("transform-2d", &[["P(2,3) scale=2 3", "polygon", "[[4,9]]"]]);
    assert_solves("transform-2d", &[["P(2,3) translate=2 3", "polygon", "[[4,6]]"]]);
}

#[test]
fn a_mirror_may_be_any_linear_equation() {
    for (line, image) in [("y=x/2", "[[3,4]]"), ("y=1+x", "[[-1,6]]"), ("x+y=4", "[[4,-1]]")] {
        assert_solves(
            "transform-2d",
            &[[&format!("P(5,0) steps=reflect:{line}"), "polygon", image]],
        );
    }
    assert_refuses("transform-2d", "P(5,0) steps=reflect:y=x2", "a line such as");
}

#[test]
fn a_repeated_key_and_an_angle_with_a_comma_get_a_note() {
    let note =
        |text| Input::read("transform", text, Defaults::Neutral).unwrap().readings().concat();
    let twice = note("P(1,2,3) translate=1,0,0 rotate=90 translate=-1,0,0");
    assert_eq!(twice, "`translate` is given more than once. Only its last value is used.");
    assert_eq!(note("P(1,2,3) rotate=90,45"), "In rotate, 90,45 is read as one angle, 90.45°.");
    assert_eq!(note("P(1,2,3) rotate=90,45,0"), "");
}

#[test]
fn a_shear_in_space_is_given_by_its_equations() {
    for shear in ["x+2z,y+3z,z", "x'=x+2z y'=y+3z", "y' = y + 3z, x' = x + 2*z, z' = z"] {
        assert_solves("transform", &[[&format!("P(1,2,3) shear={shear}"), "world", "[[7,11,3]]"]]);
    }
    assert_solves(
        "transform",
        &[
            ["P(1,2,3) shear=z'=z-x/2", "world", "[[1,2,2.5]]"],
            ["P(1,2,3) shear=x+2z,y,z pivot=0,0,1", "world", "[[5,2,3]]"],
            ["P(1,2,3) scale=1,1,2 shear=x+2z,y,z", "world", "[[7,2,6]]"],
        ],
    );
    let notes = solved("transform", "P(1,2,3) shear=x+2z,y,z").solution.unwrap().notes;
    assert_eq!(notes[0], "Each point is only sheared (x' = x + 2z, y' = y, z' = z).");
    for shear in ["shear=2,3", "shx=2 shy=2 shz=3", "shear=x+y", "shear=2x,y,z", "shear=x+1,y,z"] {
        assert_refuses("transform", &format!("P(1,2,3) {shear}"), "needs the new x, y and z");
    }
}

#[test]
fn a_matrix_in_space_is_given_row_by_row() {
    for (matrix, image) in [
        ("[1 2 0; 0 1 0; 0 -1 1]", "[[5,2,1]]"),
        ("1,2,0,4;0,1,0,5;0,-1,1,6", "[[9,7,7]]"),
        ("[[1,2,0,4],[0,1,0,5],[0,-1,1,6],[0,0,0,1]]", "[[9,7,7]]"),
        ("[1 2 0; 0 1 0; 0 -1 1] translate=1,0,0 scale=2", "[[11,4,2]]"),
    ] {
        assert_solves("transform", &[[&format!("P(1,2,3) matrix={matrix}"), "world", image]]);
    }
    for (input, cause) in [
        ("P(1,2,3) matrix=[1 0 0 0; 0 1 0 0; 0 0 1 0; 4 5 6 1]", "transpose a matrix"),
        ("P(1,2,3) matrix=[1 0 0 2; 0 1 0 0; 0 0 1 0; 0 0 1 0]", "must be affine"),
        ("P(1,2,3) matrix=[1 2 0; 0 1 0; 0 0 1]^T", "without a transpose sign"),
        ("P(1,2,3) matrix=1,2,3,4,5,6,7,8,9,10", "not 10 numbers"),
        ("P(1,2) matrix=[1 0 4; 0 1 5; 0 0 1]", "use `transform-2d`"),
    ] {
        assert_refuses("transform", input, cause);
    }
}

#[test]
fn a_matrix_in_the_plane_is_a_step_like_any_other() {
    for (steps, image) in [
        ("matrix=[1 2; 0 1]", "[[8,3]]"),
        ("matrix=[1,2;0,1]", "[[8,3]]"),
        ("matrix=(1,2;0,1)", "[[8,3]]"),
        ("matrix=[[1,2,4],[0,1,5]]", "[[12,8]]"),
        ("matrix=[cos(90) -sin(90) 1; sin(90) cos(90) 0; 0 0 1]", "[[-2,2]]"),
        ("steps=translate:1,0 matrix:[0 -1; 1 0]@1,1 scale:2", "[[-2,6]]"),
    ] {
        assert_solves("transform-2d", &[[&format!("P(2,3) {steps}"), "polygon", image]]);
    }
    assert_refuses("transform-2d", "P(2,3) matrix=[1 0 0; 0 1 0; 4 5 1]", "transpose a matrix");
    assert_refuses("transform-2d", "P(2,3) matrix=1,2,3,4,5", "a 2×2, 2×3 or 3×3 matrix");
}

#[test]
fn points_may_follow_a_matrix() {
    for matrix in ["[1 2 0; 0 1 0; 0 0 1]", "[1 2 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1]"] {
        assert_solves("transform", &[[&format!("matrix={matrix} P(1,2,3)"), "world", "[[5,2,3]]"]]);
    }
    assert_solves("transform-2d", &[["matrix=[1 2; 0 1] (2,3) (0,1)", "polygon", "[[8,3],[2,1]]"]]);
}
