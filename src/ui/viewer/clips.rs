//! Picks the clip that the scene's models play.

use super::Viewer;
use crate::load;
use crate::scene::Scene;
use crate::ui::camera_control::seen_from;
use crate::ui::widgets::fitted;

const NAME_WIDTH: usize = 20;

/// The most clips that any model of the scene has.
pub fn clip_count(scene: &Scene) -> usize {
    scene.objects.iter().map(|object| object.model.clips().len()).max().unwrap_or(0)
}

/// The index and the name of the first clip that is chosen.
pub fn chosen_clip(scene: &Scene) -> Option<(usize, String)> {
    let (index, clip) =
        scene.objects.iter().find_map(|object| object.animation.zip(object.clip()))?;
    let name = if clip.name.is_empty() { &format!("clip {index}") } else { &clip.name };
    Some((index, fitted(name, NAME_WIDTH)))
}

impl Viewer {
    /// Plays the next clip from its start. After the last comes the rest pose.
    pub(super) fn next_clip(&mut self) {
        let count = clip_count(&self.scene);
        if count == 0 {
            return self.notify("This model has no clips.");
        }
        self.set_clip(chosen_clip(&self.scene).map_or(0, |(index, _)| index + 1));
        self.scene.time = 0.0;
        self.motion.playing = self.scene.is_animated();
        self.notify(match chosen_clip(&self.scene) {
            Some((index, name)) => format!("Playing {name}, {} of {count}.", index + 1),
            None => "The rest pose.".into(),
        });
    }

    /// A key that moves the clock starts the first clip, if there is one and nothing else moves.
    pub(super) fn start_first_clip(&mut self) {
        let is_playing = self.motion.is_playing(&self.scene);
        if !self.scene.is_animated() && !is_playing && clip_count(&self.scene) > 0 {
            self.set_clip(0);
        }
    }

    fn set_clip(&mut self, index: usize) {
        let mut scene = self.scene.clone();
        // A camera that was fitted closely goes back to the framing that follows the clip.
        if self.auto_fit.is_on() {
            let direction = -scene.camera.forward();
            scene.camera = seen_from(self.initial_camera, direction);
            self.auto_fit.restart();
        }
        load::set_clip(&mut scene, index, &mut self.initial_camera);
        self.replace_scene(scene);
    }

    /// A reloaded model goes on with its clip, unless its scene file names one.
    pub(super) fn keep_clips(&self, reloaded: &mut Scene) {
        for (object, old) in reloaded.objects.iter_mut().zip(&self.scene.objects) {
            let kept = old.animation.filter(|&index| index < object.model.clips().len());
            object.animation = object.animation.or(kept);
        }
    }
}
