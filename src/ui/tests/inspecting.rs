//! Tests of the stage views and the inspector's tools, driven by keys.

use super::*;
use crate::term::DisplayMode;

/// Keys to press in turn, each with text that the page must then contain.
const PICTURES: [(&str, &str); 21] = [
    ("1", "world's axes"),
    ("v", "every edge"),
    ("2", "sun 1"),
    ("v", "= the picture"),
    ("v", "Ia ka"),
    ("v", "Il kd"),
    ("v", "Il ks"),
    ("v", "towards the eye"),
    ("3", "eye"),
    ("4", "0110"),
    ("v", "its picture"),
    ("5", "-1,-1,-1"),
    ("v", "px (0, 0)"),
    ("6", "own a pixel"),
    ("v", "fragments a pixel"),
    ("v", "is pixel"),
    ("7", "file units"),
    ("v", "drawn first"),
    ("v", "far to near:"),
    ("d", "visible depths use"),
    ("c", "pixels that differ"),
];

fn tetrahedron() -> (Harness, tempfile::TempDir) {
    Harness::on_model(TETRAHEDRON, 120, 36)
}

#[test]
fn each_stage_has_its_pictures_in_colour_and_in_plain_text() {
    for display in [DisplayMode::BEST, DisplayMode::PLAIN] {
        let (mut ui, _folder) = Harness::on_model(TETRAHEDRON, 100, 30);
        ui.theme = Theme::of(display);
        for (keys, words) in PICTURES {
            ui.press(keys).wait_for(words);
        }
    }
}

#[test]
fn the_probe_lists_both_sides_of_a_solid_and_refuses_a_pixel_outside() {
    let (mut ui, _folder) = tetrahedron();
    let page = ui.press("p").wait_for("2 fragments");
    assert!(
        page.contains("shown") && page.contains("ambient") && page.contains("Outcodes"),
        "{page}"
    );
    ui.press("4").wait_for("Clip space, outcode: accepted");
    ui.press("e").write("900,2").press("Enter").wait_for("pixel 900,2 is outside");
    ui.press("Ctrl-U").write("0,0").press("Enter Left Up Right").wait_for("pixel 1,0");
    ui.wait_for("Nothing reached this pixel");
    ui.press("Enter").wait_for("nothing reaches pixel 1,0");
}

#[test]
fn a_replay_goes_both_ways_and_ends_at_the_frame() {
    let (mut ui, _folder) = tetrahedron();
    let frame = ui.press("p Home e").write("75,50").press("Enter Esc").picture();
    ui.press("y").wait_for("4 of 4");
    ui.press("Left Left").wait_for("2 of 4");
    ui.press("Home").wait_for("0 of 4");
    let empty = ui.picture();
    ui.press("End").wait_for("4 of 4");
    assert!(ui.picture() != empty);
    assert!(ui.press("Esc").picture() == frame);
}

#[test]
fn the_walk_goes_down_and_up_and_stops_at_an_empty_side() {
    let (mut ui, _folder) = tetrahedron();
    ui.press("b").wait_for("A, level 1 of");
    ui.press("Left Left").wait_for("A › B › D");
    ui.press("Right").wait_for("The front side is empty");
    ui.press("Up").wait_for("B, level 2 of");
}

#[test]
fn equal_settings_differ_in_no_pixel() {
    let (mut ui, _folder) = tetrahedron();
    ui.press("4 c").wait_for("cull=front");
    assert!(!ui.page().contains(" 0 of "));
    ui.press("A A").wait_for(" 0 of ");
}

#[test]
fn the_outside_camera_leaves_the_real_one_alone_until_that_is_chosen() {
    let (mut ui, _folder) = tetrahedron();
    let before = ui.picture();
    assert!(ui.press("3 Right Right + 8").picture() == before);
    ui.press("3").wait_for("outside camera");
    assert!(ui.press("m Right Right 8").picture() != before);
}

#[test]
fn stepping_into_the_painter_picks_a_pixel_that_the_probe_calls_wrong() {
    // At this width the probe leaves the picture its size.
    let mut ui = Harness::new(Launch::demo("overlap"), 100, 24);
    ui.wait_for("Output · accumulation");
    ui.press(". 7").wait_for("still");
    let page = ui.press("Enter").wait_for("step 1 of");
    let pixel = page.split_once("at pixel ").unwrap().1.split_whitespace().next().unwrap();
    ui.press("Esc p e").write(pixel).press("Enter").wait_for("is nearer");
    assert!(!ui.press("a").wait_for("Visibility: newell").contains("is nearer"));
}

#[test]
fn the_probe_tells_a_point_from_a_line() {
    for (element, kind) in [("p 1 2", "(point)"), ("l 1 2", "(line)")] {
        let (mut ui, _folder) =
            Harness::on_model(&format!("v 0 0 0\nv 1 1 0\n{element}\n"), 80, 24);
        ui.press("p").wait_for(kind);
    }
}
