//! Tests of opening, reloading and saving files in the viewer.

use std::fs;

use super::*;

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n";

#[test]
fn a_changed_file_is_reloaded_under_the_same_camera_and_a_broken_one_is_not() {
    let (mut ui, folder) = Harness::on_model(TETRAHEDRON, 80, 24);
    let path = folder.path().join("model.obj");
    // The zoom keeps the camera from backing away for the other model.
    let turned = ui.press("Right Right -").picture();
    fs::write(&path, TRIANGLE).unwrap();
    ui.wait_for("1 triangle");
    fs::write(&path, "nothing of use\n").unwrap();
    assert!(ui.wait_for("Keeping the old model").contains("1 triangle"));
    fs::write(&path, TETRAHEDRON).unwrap();
    ui.wait_for("4 triangles");
    assert!(ui.press("Esc").picture() == turned);
}

#[test]
fn a_folder_is_stepped_through_past_a_broken_model() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("a.obj", TETRAHEDRON), ("b.obj", "nothing of use\n"), ("c.obj", TRIANGLE)]
    {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let mut ui = Harness::on_file(folder.path(), 120, 24);
    ui.wait_for("1 of 3 · 4 triangles");
    ui.press("n").wait_for("b.obj");
    ui.press("n").wait_for("3 of 3 · 1 triangle");
    ui.press("n").wait_for("1 of 3 · 4 triangles");
}

#[test]
fn the_next_key_says_why_there_is_no_next_model() {
    let (mut ui, folder) = Harness::on_model(TETRAHEDRON, 120, 24);
    ui.press("n").wait_for("no other model in this folder");
    let paths = ["model.obj", "other.obj"].map(|name| folder.path().join(name));
    fs::write(&paths[1], TRIANGLE).unwrap();
    Harness::on_files(paths.into(), 120, 24).press("n").wait_for("shown together");
}

#[test]
fn a_model_without_an_extension_steps_to_the_first_of_its_folder() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("scan"), TETRAHEDRON).unwrap();
    fs::write(folder.path().join("other.obj"), TRIANGLE).unwrap();
    Harness::on_file(&folder.path().join("scan"), 120, 24).press("n").wait_for("1 triangle");
}

#[test]
fn a_file_that_cannot_be_opened_ends_the_program_with_its_error() {
    let mut ui = Harness::new(
        Launch { source: SceneSource::Files(vec!["no-such.obj".into()]), ..Launch::showcase() },
        80,
        24,
    );
    let mut ticks =
        std::iter::repeat_with(|| ui.app.tick(ui.now, ui.buffer.area, ui.theme, Link::default()));
    assert!(ticks.find_map(Result::err).unwrap().to_string().contains("no-such.obj"));
}

#[test]
fn warnings_are_counted_and_can_be_read() {
    let (mut ui, _folder) = Harness::on_model(&format!("mtllib lost.mtl\n{TRIANGLE}"), 80, 24);
    ui.wait_for("1 warning (w)");
    ui.press("w").wait_for("lost.mtl");
}

#[test]
fn a_files_own_lights_are_offered() {
    let arm = include_str!("../../../models/arm.gltf");
    let mut root: serde_json::Value = serde_json::from_str(arm).unwrap();
    let punctual = |value| serde_json::json!({ "KHR_lights_punctual": value });
    root["extensions"] = punctual(serde_json::json!({ "lights": [{ "type": "point" }] }));
    root["nodes"][0]["extensions"] = punctual(serde_json::json!({ "light": 0 }));
    let (mut ui, _folder) = Harness::on_model(&root.to_string(), 120, 24);
    ui.wait_for("The file has 1 light: press s and set model-lights.");
}

#[test]
fn the_up_axis_turns_the_model_and_comes_round() {
    let (mut ui, _folder) = Harness::on_model(TRIANGLE, 80, 24);
    let upright = ui.picture();
    assert!(ui.press("u Esc").picture() != upright);
    assert!(ui.press("u u Esc").picture() == upright);
}

#[test]
fn saving_asks_before_it_replaces_a_file_and_the_scene_reopens_the_same() {
    let (mut ui, folder) = Harness::on_model(TETRAHEDRON, 80, 24);
    let path = folder.path().join("kept.toml");
    fs::write(&path, "precious").unwrap();
    let seen = ui.press("Right + 2 a 8").picture();
    ui.press("S Ctrl-U")
        .write(path.to_str().unwrap())
        .press("Enter Enter")
        .wait_for("exists already");
    ui.press("Esc Enter").wait_for("replace it");
    assert_eq!(fs::read_to_string(&path).unwrap(), "precious");
    ui.press("1").wait_for("Saved");
    assert!(Harness::on_file(&path, 80, 24).picture() == seen);
}

#[test]
fn a_picture_is_saved_at_the_size_typed() {
    let (mut ui, folder) = Harness::on_model(TETRAHEDRON, 80, 24);
    let path = folder.path().join("picture");
    ui.press("S Ctrl-U")
        .write(path.to_str().unwrap())
        .press("Tab Ctrl-U")
        .write("30 by 20")
        .press("Enter")
        .wait_for("is not a size");
    ui.press("Ctrl-U").write("30x20").press("Enter").wait_for("Saved");
    assert_eq!(image::image_dimensions(path.with_extension("png")).unwrap(), (30, 20));
    assert!(ui.press("x").page().contains("picture.png"), "a stray key edited the saved name");
}

#[test]
fn quitting_while_a_file_is_being_saved_warns_first() {
    let (mut ui, folder) = Harness::on_model(TETRAHEDRON, 80, 24);
    let quit = ui.app.action_of("q").unwrap();
    // The screen learns that the file is written only at its next tick.
    for (name, keys) in [("a.txt", "Enter"), ("b.txt", "Enter ?")] {
        let path = folder.path().join(name);
        ui.press("S Ctrl-U").write(path.to_str().unwrap()).press(keys);
        assert_eq!(ui.app.act(quit), None);
        assert!(ui.page().contains("Not saved yet. Wait, or press q again"));
        assert_eq!(ui.app.act(quit), Some(quit));
        ui.wait_for("Saved");
        assert!(path.exists());
        ui.press("Esc");
    }
}
