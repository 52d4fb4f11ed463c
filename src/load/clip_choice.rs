//! Chooses the clip that a scene's models play, and keeps the whole clip in view.

use super::framing::BoundingSphere;
use crate::error::{Error, Result};
use crate::scene::{Camera, Scene};

/// Gives the clip of this name or index to every model that has it. Fails if none does.
pub fn choose_clip(scene: &mut Scene, wanted: &str) -> Result<()> {
    let with_clips = || scene.objects.iter().filter(|object| !object.model.clips().is_empty());
    let Some(first) = with_clips().next() else {
        let cause = format!("`{}` has no animations", scene.name);
        return Err(Error::invalid(cause).with_cure("leave out --animation"));
    };
    if with_clips().all(|object| object.model.find_clip(wanted).is_err()) {
        first.model.find_clip(wanted)?;
    }
    let before = BoundingSphere::around(&scene.objects);
    for object in &mut scene.objects {
        object.animation = object.model.find_clip(wanted).ok().or(object.animation);
    }
    scene.camera = reframed(scene.camera, before, BoundingSphere::around(&scene.objects));
    Ok(())
}

/// Plays the clip of this index on every model that has one, and puts the others in their rest
/// pose. `other` is another camera of the same scene, which is reframed too.
pub fn set_clip(scene: &mut Scene, clip: usize, other: &mut Camera) {
    let before = BoundingSphere::around(&scene.objects);
    for object in &mut scene.objects {
        object.animation = Some(clip).filter(|&clip| clip < object.model.clips().len());
    }
    let after = BoundingSphere::around(&scene.objects);
    for camera in [&mut scene.camera, other] {
        *camera = reframed(*camera, before, after);
    }
}

/// Whether the scene's camera frames all of it, as one that was placed automatically does.
pub fn is_framed(scene: &Scene) -> bool {
    is_fitted_to(scene.camera, BoundingSphere::around(&scene.objects))
}

/// A camera that framed `before`, from any side, is moved to frame `after`. Any other was placed
/// by the user, and stays.
fn reframed(camera: Camera, before: BoundingSphere, after: BoundingSphere) -> Camera {
    if is_fitted_to(camera, before) { fitted_to(camera, after) } else { camera }
}

fn is_fitted_to(camera: Camera, sphere: BoundingSphere) -> bool {
    let framed = fitted_to(camera, sphere);
    framed.eye.distance(camera.eye) + framed.target.distance(camera.target) < sphere.radius * 1e-2
}

fn fitted_to(mut camera: Camera, sphere: BoundingSphere) -> Camera {
    camera.fit_sphere(sphere.centre, sphere.radius, camera.eye - camera.target);
    camera
}
