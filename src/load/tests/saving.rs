//! Tests that a saved scene file opens as the same scene.

use super::*;
use crate::scene::{LightKind, Object};

/// A text that holds everything in `scene` that can affect its picture.
fn fingerprint(scene: &Scene) -> String {
    let mut scene = scene.clone();
    scene.lights.iter_mut().for_each(|light| match light.kind {
        LightKind::Directional => light.position = Vec3::ZERO,
        LightKind::Point => light.direction = Vec3::ZERO,
        LightKind::Spot => {}
    });
    let sources: Vec<_> = scene
        .objects
        .iter_mut()
        .map(|object| std::mem::take(&mut object.model).source.clone())
        .collect();
    format!("{} {sources:?}", debug_without_ids(&scene))
}

fn reopened(scene: &Scene, folder: &Folder, name: &str) -> Scene {
    folder.write(name, "");
    folder.read(name, scene_text(scene, &folder.path(name)).unwrap()).scene
}

#[test]
fn every_key_and_every_demo_comes_back_exactly() {
    let demos = demos().into_iter().map(|listed| demo(listed.name).unwrap());
    for Loaded { mut scene, .. } in demos.chain([read("s.toml", EVERY_KEY)]) {
        scene.camera.orbit(12.3, 4.56);
        scene.time += 0.1;
        assert!(
            fingerprint(&reopened(&scene, &Folder::new(), "saved.toml")) == fingerprint(&scene),
            "{}",
            scene.name
        );
    }
}

#[test]
fn bare_models_come_back_exactly_from_any_folder() {
    let folder = Folder::new();
    folder
        .write("models/it's é.obj", format!("{VERTICES}f 1 2 3"))
        .write("models/b.stl", stl::TEXT);
    for names in [&["models/b.stl"][..], &["models/it's é.obj", "models/b.stl"]] {
        let scene = folder.open(names).unwrap().scene;
        for (place, name) in
            [(&folder, "s.toml"), (&folder, "deep/er/s.toml"), (&Folder::new(), "s.toml")]
        {
            assert_eq!(fingerprint(&reopened(&scene, place, name)), fingerprint(&scene));
        }
    }
}

#[test]
fn models_below_the_scene_move_with_it() {
    let folder = Folder::new();
    reopened(&folder.read("old/models/a.obj", VERTICES).scene, &folder, "old/s.toml");
    fs::rename(folder.path("old"), folder.path("new")).unwrap();
    assert_eq!(folder.open(&["new/s.toml"]).unwrap().counts(), [0, 0, 4]);
}

#[test]
fn no_lights_stay_none_and_parents_of_one_name_stay_apart() {
    let folder = Folder::new();
    let scene = Scene {
        lights: Vec::new(),
        ..folder.write("s.toml", EVERY_KEY).open(&["s.toml"; 2]).unwrap().scene
    };
    let again = reopened(&scene, &folder, "saved.toml");
    assert_eq!(
        (again.lights, again.objects[0].parent, again.objects[2].parent),
        (Vec::new(), Some(again.objects[1].id()), Some(again.objects[3].id()))
    );
}

#[test]
fn a_model_that_no_file_holds_cannot_be_saved() {
    let model = Model::from_parts(vec![Part::new(Mesh::default(), Material::default())]);
    let scene = Scene { objects: vec![Object::new(model)], ..Scene::default() };
    assert!(
        scene_text(&scene, Path::new("s.toml"))
            .unwrap_err()
            .to_string()
            .contains("did not come from a file")
    );
}

#[test]
fn a_hidden_part_does_not_hide_another_whose_name_holds_its_own() {
    let folder = Folder::new();
    let model = format!("{VERTICES}o car\nf 1 2 3\ng door\nf 1 3 4");
    let mut scene = folder.read("a.obj", model).scene;
    scene.objects[0].set_hidden(&"car".into(), true);
    assert_eq!(reopened(&scene, &folder, "s.toml").objects[0].hidden, scene.objects[0].hidden);
}

#[test]
fn a_list_of_patterns_hides_what_each_matches_and_names_one_that_matches_nothing() {
    let folder = Folder::new();
    let parts = "o car\nf 1 2 3\ng door\nf 1 3 4\ng roof\nf 1 2 4\no bus\nf 2 3 4";
    let object = folder.read("a.obj", format!("{VERTICES}{parts}")).scene.objects.remove(0);
    let hidden = |patterns: &[&str]| {
        let mut object = object.clone();
        object.hide(patterns).map_err(|(index, _)| index)?;
        Ok(object.hidden.iter().map(|name| &**name).collect::<Vec<_>>().join(" "))
    };
    assert_eq!(hidden(&["=car", "door", "b*"]), Ok("bus car car/door".into()));
    assert_eq!(hidden(&["car", "roof", "roof"]), Ok("car car/door car/roof".into()));
    assert_eq!(hidden(&["bus", "=door", "x*"]), Err(1));
}
