//! Which axis of a model points up.

use crate::scene::{Scene, Up};

/// Stands every model on another axis. Bare models are arranged anew, within the same sphere; the camera stays.
pub fn set_up(scene: &mut Scene, up: Up) {
    let bare = super::framing::is_bare(scene);
    scene.objects.iter_mut().for_each(|object| object.up = up);
    if bare {
        super::framing::arrange(&mut scene.objects);
    }
}
