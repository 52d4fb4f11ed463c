//! Stage 3, camera: the matrices from world space to view space, and from there to clip space.

pub mod basis;
pub mod frustum_matrix;
pub mod plane_projection;
pub mod projection;

use glam::{DMat4, DVec3, Vec3, Vec4};

use super::screen::Viewport;
use crate::scene::{Camera, Projection};

/// A camera and the picture that it draws. The matrices stay `f64` until they are multiplied by a
/// mesh's own, so that large translations cancel without loss.
#[derive(Clone, Copy, Debug)]
pub struct View {
    pub camera: Camera,
    pub viewport: Viewport,
    /// The picture's width over its height, as it appears.
    pub aspect: f32,
    pub view_from_world: DMat4,
    pub clip_from_view: DMat4,
}

impl View {
    /// The camera must be valid.
    pub fn new(camera: Camera, width: u32, height: u32, pixel_aspect: f32) -> Self {
        let aspect = width as f32 * pixel_aspect / height as f32;
        Self {
            camera,
            viewport: Viewport::new(width, height),
            aspect,
            view_from_world: basis::view_from_world(&camera, &mut ()),
            clip_from_view: projection::clip_from_view(&camera, aspect, &mut ()),
        }
    }

    pub fn clip_from_world(&self) -> DMat4 {
        self.clip_from_view * self.view_from_world
    }

    /// The eye in world space: a point (w = 1), or when orthographic the direction towards
    /// it (w = 0).
    pub fn eye(&self) -> Vec4 {
        let world_from_view = self.view_from_world.inverse();
        match self.camera.projection {
            Projection::Perspective => world_from_view.w_axis.as_vec4(),
            Projection::Orthographic => world_from_view.z_axis.as_vec4(),
        }
    }

    /// The point of the world with these normalized device coordinates.
    pub fn unproject(&self, normalized: Vec3) -> DVec3 {
        self.clip_from_world().inverse().project_point3(normalized.as_dvec3())
    }

    /// How far in front of the eye a window depth is, in scene units.
    pub fn distance_at(&self, depth: f32) -> f32 {
        let near = f64::from(self.camera.near);
        let far = f64::from(self.camera.far);
        let depth = f64::from(depth);
        match self.camera.projection {
            Projection::Perspective => (near * far / (far - depth * (far - near))) as f32,
            Projection::Orthographic => (near + depth * (far - near)) as f32,
        }
    }

    /// The window depth of a distance in front of the eye.
    pub fn depth_at(&self, distance: f32) -> f32 {
        (self.clip_from_view.project_point3(DVec3::NEG_Z * f64::from(distance)).z * 0.5 + 0.5)
            as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn depth_runs_from_near_to_far_and_back_in_both_projections() {
        for projection in [Projection::Perspective, Projection::Orthographic] {
            let view = View::new(
                Camera { projection, near: 1.0, far: 200.0, ..Camera::default() },
                4,
                3,
                1.0,
            );
            assert!(view.depth_at(1.0).abs() < 1e-6 && (view.depth_at(200.0) - 1.0).abs() < 1e-6);
            assert!((view.distance_at(view.depth_at(7.0)) - 7.0).abs() < 1e-4);
        }
    }

    #[test]
    fn the_target_is_in_the_middle_even_when_looking_along_up() {
        let view = View::new(Camera { eye: Vec3::Y * 5.0, ..Camera::default() }, 4, 3, 1.0);
        assert!(view.clip_from_world().project_point3(DVec3::ZERO).truncate().length() < 1e-9);
        assert!((view.view_from_world.determinant() - 1.0).abs() < 1e-6);
    }
}
