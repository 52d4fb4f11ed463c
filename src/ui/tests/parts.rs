//! The list of parts, the section plane, the ruler, and the notices on a misleading picture.

use super::Harness;

/// Two squares side by side, 20 and 10 wide, in the plane z = 0.
const SQUARES: &str = "v 0 0 0\nv 20 0 0\nv 20 20 0\nv 0 20 0\no large\nf 1 2 3 4\n\
    v 30 0 0\nv 40 0 0\nv 40 10 0\nv 30 10 0\no small\nf 5 6 7 8\n";

#[test]
fn parts_are_listed_measured_hidden_and_isolated() {
    let (mut ui, _folder) = Harness::on_model(SQUARES, 80, 24);
    let whole = ui.picture();
    let page = ui.press("P").wait_for("[x] small");
    assert!(page.contains("shown 40 x 20 x 0") && page.contains("part  20 x 20 x 0"), "{page}");
    assert!(ui.press("Space").wait_for("[ ] large").contains("shown 10 x 10 x 0"));
    assert_ne!(ui.picture(), whole);
    ui.press("Down Space").wait_for("every part is hidden");
    assert!(ui.press("Enter").wait_for("1 of 2 shown").contains("[x] small"));
    assert!(ui.press("0 Esc").picture() == whole);
}

#[test]
fn a_model_with_parts_offers_their_list_and_the_probe_names_them() {
    let (mut ui, _folder) = Harness::on_model(SQUARES, 80, 24);
    ui.wait_for("P parts");
    ui.press("o p").wait_for("part large");
}

#[test]
fn the_finder_opens_the_list_on_a_part() {
    let (mut ui, _folder) = Harness::on_model(SQUARES, 80, 24);
    ui.press("/").write("small").wait_for("2 triangles");
    ui.press("Enter").wait_for("› [x] small");
    ui.press("/").write("large").press("Enter Space").wait_for("› [ ] large");
}

#[test]
fn the_section_plane_moves_by_round_steps_and_stays_within_the_model() {
    let (mut ui, _folder) = Harness::on_model(SQUARES, 80, 24);
    let whole = ui.picture();
    ui.press("P v").wait_for("keeps x ≤ 20");
    ui.press("Left").wait_for("keeps x ≤ 18");
    ui.press(&"Left ".repeat(30)).wait_for("keeps x ≤ 2 ");
    assert_ne!(ui.picture(), whole);
    ui.press("v").wait_for("keeps y ≤ 10");
    assert!(ui.press("v v Esc").picture() == whole);
}

#[test]
fn the_probe_measures_in_the_units_of_the_file() {
    let square = "v 0 0 0\nv 900 0 0\nv 900 900 0\nv 0 900 0\nf 1 2 3 4\n";
    let (mut ui, _folder) = Harness::on_model(square, 80, 24);
    ui.press("o X").wait_for("Move to the first point");
    ui.wait_for("shown");
    ui.press("X").wait_for("Distance 0 file units");
    ui.press("Right Right").wait_for("still");
    let page = ui.wait_for(", y 0, z 0");
    let distance = page.split("Distance ").nth(1).unwrap().split([' ', '│']).next().unwrap();
    assert!((30.0..120.0).contains(&distance.parse::<f32>().unwrap()), "{page}");
}

#[test]
fn a_measurement_starts_again_when_the_model_changes() {
    let (mut ui, _folder) = Harness::on_model(SQUARES, 80, 24);
    ui.press("o p").wait_for("shown");
    ui.press("X").wait_for("Distance 0");
    ui.press("u").wait_for("Move to the first point");
}

#[test]
fn the_status_line_tells_of_hidden_parts_and_a_section_even_in_a_reopened_scene() {
    let (mut ui, folder) = Harness::on_model(SQUARES, 80, 24);
    assert!(!ui.page().contains("(P)"));
    ui.press("P Space Esc").wait_for("· 1 part hidden (P)");
    let path = folder.path().join("saved.toml");
    ui.press("P v Esc S Ctrl-U").write(path.to_str().unwrap()).press("Enter").wait_for("Saved");
    let mut ui = Harness::on_file(&path, 80, 24);
    ui.wait_for("· 1 part hidden, section cut (P)");
    ui.press("P Space Esc").wait_for("· section cut (P)");
    assert!(!ui.press("P 0 Esc").page().contains("(P)"));
}
