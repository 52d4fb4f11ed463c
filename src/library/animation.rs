//! Lists a model's animations, and chooses the one that an object plays.

use crate::error::Result;
use crate::scene::animation::Clip;
use crate::scene::{Model, Object};

/// Describes one of a model's animation clips.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AnimationInfo {
    /// The name that its file gives it, which may be empty.
    pub name: String,
    /// The time after which it loops.
    pub seconds: f32,
}

impl Model {
    /// The model's animation clips, in the order of its file.
    pub fn animations(&self) -> Vec<AnimationInfo> {
        let describe =
            |clip: &Clip| AnimationInfo { name: clip.name.clone(), seconds: clip.seconds };
        self.clips().iter().map(describe).collect()
    }
}

impl Object {
    /// Plays one of the model's clips in a loop, as [`Scene::time`](crate::Scene::time) advances.
    /// `clip` is its name, or its index as text, such as `"0"`. `None` gives the rest pose.
    ///
    /// # Errors
    /// When the model has no such clip. The object is then unchanged.
    pub fn set_animation(&mut self, clip: Option<&str>) -> Result<()> {
        self.animation = clip.map(|clip| self.model.find_clip(clip)).transpose()?;
        Ok(())
    }
}
