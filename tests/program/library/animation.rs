//! Listing and playing a model's clips.

use rasterscope::{ErrorKind, Model, Object, Result, Scene};

use super::picture;

fn arm() -> Result<Model> {
    Model::from_bytes("arm.gltf", include_bytes!("../../../models/arm.gltf"))
}

#[test]
fn a_model_lists_its_clips() -> Result<()> {
    let clips = arm()?.animations();
    let names: Vec<&str> = clips.iter().map(|clip| clip.name.as_str()).collect();
    assert_eq!(names, ["bend", "twist", "wave"]);
    assert!(clips.iter().all(|clip| clip.seconds > 0.0));
    assert_eq!(Model::default().animations(), []);
    Ok(())
}

#[test]
fn a_clip_moves_the_picture_and_the_bounds() -> Result<()> {
    let mut scene = Scene::default();
    scene.objects.push(Object::new(arm()?));
    scene.fit_to_view();
    scene.time = 1.2;
    let rest_picture = picture(&scene, 16, 16);
    let rest_bounds = scene.bounds();

    scene.objects[0].set_animation(Some("bend"))?;
    let bent_bounds = scene.bounds();
    assert!(scene.is_animated() && picture(&scene, 16, 16) != rest_picture);
    assert!(bent_bounds.size().x > 1.5 * rest_bounds.size().x, "{bent_bounds:?}");

    let error = scene.objects[0].set_animation(Some("run")).unwrap_err();
    assert_eq!((error.kind(), scene.bounds()), (ErrorKind::Invalid, bent_bounds));
    scene.objects[0].set_animation(None)?;
    assert_eq!(scene.bounds(), rest_bounds);
    scene.objects[0].set_animation(Some("0"))?;
    assert_eq!(scene.bounds(), bent_bounds);
    Ok(())
}
