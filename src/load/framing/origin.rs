//! Moves a scene that lies at survey coordinates to the origin.
//!
//! At five million, an `f32` steps by a half, so no camera could be aimed at a model a few units
//! wide. Objects are placed in `f64`, where the shift cancels without loss.

use glam::{Mat4, Vec3};

use super::BoundingSphere;
use crate::scene::Scene;

/// A scene is moved if it lies more than this many of its radii from the origin.
const MAX_RADII: f32 = 1e4;

/// Shifts the objects so that the point `origin` of their coordinates is the world's origin.
pub fn set_origin(scene: &mut Scene, origin: Vec3) {
    scene.origin = origin;
    for object in scene.objects.iter_mut().filter(|object| object.parent.is_none()) {
        object.matrix = Mat4::from_translation(-origin);
    }
}

/// Moves a distant scene, with its lights, cells and portals. Its camera is still to be placed.
pub fn recentre_if_distant(scene: &mut Scene) {
    let BoundingSphere { centre, radius } = BoundingSphere::around(&scene.objects);
    if !(MAX_RADII * radius..super::MAX_DISTANCE).contains(&centre.length()) {
        return;
    }
    set_origin(scene, centre);
    for light in &mut scene.lights {
        if light.parent.is_none() && !light.follows_camera {
            light.position -= centre;
        }
    }
    let cells =
        scene.cells.iter_mut().flat_map(|cell| [&mut cell.bounds.min, &mut cell.bounds.max]);
    let portals = scene.portals.iter_mut().flat_map(|portal| &mut portal.corners);
    cells.chain(portals).for_each(|corner| *corner -= centre);
}
