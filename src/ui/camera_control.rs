//! Camera controls: orbiting, panning, zooming and flying by keys or mouse, and the preset views.

use std::time::{Duration, Instant};

use glam::{Vec2, Vec3};

use crate::scene::{Camera, Projection};
use crate::ui::keymap::Action;

/// The rotation for one key press, and for dragging by one column.
const KEY_DEGREES: f32 = 7.5;
const DRAG_DEGREES: f32 = 2.0;
/// The pan for one key press, and for dragging by one column, as fractions of the view's height.
const KEY_PAN: f32 = 0.06;
const DRAG_PAN: f32 = 0.015;
/// The natural logarithm of one step's zoom factor.
const ZOOM_STEP: f32 = 0.12;
/// A key's movement is spread over this time, so that the camera moves smoothly under key repeat.
const EASING_TIME: Duration = Duration::from_millis(110);

/// Moves `camera` at once. Returns false if `action` is not a camera action.
pub fn steer(camera: &mut Camera, action: Action, flying: bool) -> bool {
    CameraMove::of(action).inspect(|step| step.apply(camera, flying)).is_some()
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct CameraMove {
    /// Degrees to the right and up.
    turn: Vec2,
    /// The pan to the right and up, and the zoom forward.
    shift: Vec3,
}

impl CameraMove {
    fn of(action: Action) -> Option<Self> {
        let flip_y = Vec2::new(1.0, -1.0);
        // A cell is twice as tall as it is wide. The scene follows the pointer, so the camera moves
        // the opposite way.
        let drag_scale = Vec2::new(-1.0, 2.0);
        let (turn, shift) = match action {
            Action::Move(direction) => {
                (direction.offset().as_vec2() * flip_y * KEY_DEGREES, Vec3::ZERO)
            }
            Action::Drag(cells) => (cells.as_vec2() * drag_scale * DRAG_DEGREES, Vec3::ZERO),
            Action::Pan(direction) => {
                (Vec2::ZERO, (direction.offset().as_vec2() * flip_y * KEY_PAN).extend(0.0))
            }
            Action::SecondaryDrag(cells) => {
                (Vec2::ZERO, (cells.as_vec2() * drag_scale * DRAG_PAN).extend(0.0))
            }
            Action::Zoom(way) | Action::Wheel(way) => {
                (Vec2::ZERO, Vec3::Z * way.sign() as f32 * ZOOM_STEP)
            }
            _ => return None,
        };
        Some(Self { turn, shift })
    }

    fn apply(self, camera: &mut Camera, flying: bool) {
        if flying {
            camera.look(-self.turn.x, self.turn.y);
            camera.pan(self.shift.x, self.shift.y);
            camera.fly(0.0, 0.0, self.shift.z * camera.distance());
        } else {
            camera.orbit(self.turn.x, self.turn.y);
            camera.pan(self.shift.x, self.shift.y);
            camera.zoom(clamp_zoom(camera, self.shift.z.exp()));
        }
    }
}

/// Limits a zoom factor so that the scene cannot be lost: in perspective, the target stays between
/// the near and far planes.
fn clamp_zoom(camera: &Camera, factor: f32) -> f32 {
    let distance = camera.distance();
    let (least, most) = match camera.projection {
        Projection::Perspective => (distance / (camera.far * 0.9), distance / (camera.near * 1.1)),
        Projection::Orthographic => {
            (camera.height / distance / 100.0, camera.height / distance * 1000.0)
        }
    };
    factor.max(least.min(1.0)).min(most.max(1.0))
}

/// Spreads the movement of key presses over several frames.
#[derive(Debug, Default)]
pub struct CameraEasing {
    remaining: CameraMove,
    /// The time of the last step, and the time at which the movement ends.
    span: Option<(Instant, Instant)>,
}

impl CameraEasing {
    /// Queues the movement of `action`. Returns false if it is not a camera action.
    pub fn push(&mut self, action: Action) -> bool {
        let Some(step) = CameraMove::of(action) else { return false };
        self.remaining = CameraMove {
            turn: self.remaining.turn + step.turn,
            shift: self.remaining.shift + step.shift,
        };
        self.span = None;
        true
    }

    pub fn is_moving(&self) -> bool {
        self.remaining != CameraMove::default()
    }

    /// Applies the part of the queued movement that is due. A new movement is treated as having
    /// begun `head_start` ago, so that its first frame already shows a change.
    pub fn advance(
        &mut self,
        camera: &mut Camera,
        flying: bool,
        now: Instant,
        head_start: Duration,
    ) {
        if !self.is_moving() {
            return;
        }
        let start = now.checked_sub(head_start).unwrap_or(now);
        let (last, end) = self.span.unwrap_or((start, start + EASING_TIME));
        let share = if now < end { (now - last).div_duration_f32(end - last) } else { 1.0 };
        let part = |share: f32| CameraMove {
            turn: self.remaining.turn * share,
            shift: self.remaining.shift * share,
        };
        part(share).apply(camera, flying);
        self.remaining = part(1.0 - share);
        self.span = Some((now, end));
    }
}

/// The preset views, in order: a name, and the direction from the target to the eye when y is up.
pub const PRESETS: [(&str, Vec3); 6] = [
    ("front", Vec3::Z),
    ("right", Vec3::X),
    ("back", Vec3::NEG_Z),
    ("left", Vec3::NEG_X),
    ("top", Vec3::new(0.0, 1.0, 0.001)),
    ("bottom", Vec3::new(0.0, -1.0, 0.001)),
];

/// Moves the eye to a preset's direction, keeping its distance from the target.
pub fn seen_from(camera: Camera, direction: Vec3) -> Camera {
    let from_y_up = glam::Quat::from_rotation_arc(Vec3::Y, camera.up.normalize_or(Vec3::Y));
    Camera { eye: camera.target + from_y_up * direction * camera.distance(), ..camera }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ui::keymap::{Direction, Way};

    #[test]
    fn easing_ends_where_the_same_keys_would_put_the_camera_at_once() {
        let mut direct = Camera::default();
        let mut eased = Camera::default();
        let mut easing = CameraEasing::default();
        for action in [
            Action::Move(Direction::Right),
            Action::Move(Direction::Right),
            Action::Zoom(Way::Forward),
        ] {
            assert!(steer(&mut direct, action, false) && easing.push(action));
        }
        let start = Instant::now();
        let frame = Duration::from_millis(16);
        easing.advance(&mut eased, false, start, frame);
        assert!(easing.is_moving() && eased != Camera::default());
        (1..9).for_each(|count| easing.advance(&mut eased, false, start + frame * count, frame));
        assert!(!easing.is_moving() && eased.eye.abs_diff_eq(direct.eye, 1e-3));
    }

    #[test]
    fn zooming_keeps_the_target_between_the_planes() {
        for way in [Way::Forward, Way::Backward] {
            let mut camera = Camera::default();
            (0..2000).for_each(|_| assert!(steer(&mut camera, Action::Zoom(way), false)));
            assert!((camera.near..camera.far).contains(&camera.distance()));
        }
    }

    #[test]
    fn flying_rotates_about_the_eye_and_moves_the_target() {
        let mut camera = Camera { eye: Vec3::Z, ..Camera::default() };
        steer(&mut camera, Action::Move(Direction::Right), true);
        steer(&mut camera, Action::Move(Direction::Up), true);
        assert!(camera.eye == Vec3::Z && camera.target.x > 0.0 && camera.target.y > 0.0);
        steer(&mut camera, Action::Zoom(Way::Forward), true);
        assert!(camera.eye.z < 1.0 && (camera.distance() - 1.0).abs() < 1e-5);
    }
}
