//! Everything that moves between key presses: the animation's clock, the turntable, and the
//! camera's easing.

use std::time::{Duration, Instant};

use crate::scene::Scene;
use crate::term::FRAME_INTERVAL;
use crate::ui::camera_control::CameraEasing;
use crate::ui::keymap::Way;

/// The animation time of one manual step.
pub const STEP_SECONDS: f32 = 1.0 / 30.0;
/// In degrees a second.
const TURNTABLE_SPEED: f32 = 24.0;
/// A longer gap between two frames means that the viewer was hidden or suspended, and is skipped.
const MAX_FRAME_GAP: Duration = Duration::from_secs(3);

#[derive(Debug)]
pub struct Motion {
    pub playing: bool,
    pub turntable: bool,
    pub flying: bool,
    pub speed: f32,
    pub easing: CameraEasing,
    /// The index of the preset view that comes next.
    pub preset: usize,
    last: Option<Instant>,
}

impl Motion {
    pub fn new(turntable: bool) -> Self {
        Self {
            playing: turntable,
            turntable,
            flying: false,
            speed: 1.0,
            easing: CameraEasing::default(),
            preset: 0,
            last: None,
        }
    }

    /// Whether playing would move anything.
    pub fn can_play(&self, scene: &Scene) -> bool {
        self.turntable || scene.is_animated()
    }

    pub fn is_playing(&self, scene: &Scene) -> bool {
        self.playing && self.can_play(scene)
    }

    /// Plays or pauses. For a scene without animation, playing starts the turntable.
    pub fn toggle(&mut self, scene: &Scene) {
        self.playing = !self.is_playing(scene);
        self.turntable |= !scene.is_animated();
    }

    pub fn change_speed(&mut self, way: Way) {
        self.speed = (self.speed * 2f32.powi(way.sign())).clamp(0.125, 8.0);
    }

    /// Pauses, and moves the clock by `seconds`, which may be negative.
    pub fn step(&mut self, scene: &mut Scene, seconds: f32) {
        self.playing = false;
        self.turntable |= !scene.is_animated();
        self.advance_by(scene, seconds);
    }

    /// Advances to `now`, and returns whether anything moved. While a tool has `paused` them, the
    /// animation and the turntable stand still, but the camera's easing goes on.
    pub fn advance(&mut self, scene: &mut Scene, now: Instant, paused: bool) -> bool {
        let plays = self.is_playing(scene) && !paused;
        let is_easing = self.easing.is_moving();
        let gap = self.last.map(|last| now - last).filter(|gap| *gap < MAX_FRAME_GAP);
        self.last = plays.then_some(now);
        if plays {
            self.advance_by(scene, gap.unwrap_or(Duration::ZERO).as_secs_f32() * self.speed);
        }
        self.easing.advance(&mut scene.camera, self.flying, now, FRAME_INTERVAL);
        plays || is_easing
    }

    fn advance_by(&self, scene: &mut Scene, seconds: f32) {
        if scene.is_animated() {
            scene.time += seconds;
        }
        if self.turntable {
            scene.camera.orbit(seconds * TURNTABLE_SPEED, 0.0);
        }
    }
}
