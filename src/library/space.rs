//! Where things are: a scene's matrices and bounding boxes, and fitting the camera to them.

use glam::{DMat4, Mat4};

use crate::pipeline::camera::{basis, projection};
use crate::pipeline::model::{object_from_model, place_objects};
use crate::scene::{Bounds, Model, Object, ObjectId, Scene};

impl Scene {
    /// Takes world space to view space, where the eye is at the origin and looks down -z.
    pub fn view_matrix(&self) -> Mat4 {
        basis::view_from_world(&self.camera, &mut ()).as_mat4()
    }

    /// Takes view space to clip space, for a picture whose width over its height is `aspect`.
    ///
    /// As in OpenGL, x, y and z run from -1 to 1 after the division by w, and y points up. The
    /// `projection` setting is taken into account.
    ///
    /// ```
    /// use rasterscope::{Scene, Vec2};
    ///
    /// // Find the pixel of a point in a 640x480 picture.
    /// let scene = Scene::default();
    /// let clip_from_world = scene.projection_matrix(640.0 / 480.0) * scene.view_matrix();
    /// let point = clip_from_world.project_point3(scene.camera.target);
    /// let pixel = Vec2::new(1.0 + point.x, 1.0 - point.y) / 2.0 * Vec2::new(640.0, 480.0);
    /// assert_eq!(pixel.round(), Vec2::new(320.0, 240.0));
    /// ```
    pub fn projection_matrix(&self, aspect: f32) -> Mat4 {
        projection::clip_from_view(&self.active_camera(), aspect, &mut ()).as_mat4()
    }

    /// Takes the coordinates of an object's model to world space, at [`Scene::time`]. It includes
    /// the object's `fit` and its parents. `None` when the object is not in the scene.
    pub fn world_matrix(&self, object: ObjectId) -> Option<Mat4> {
        let (object, world_from_model) = self.placed_models().nth(self.index_of(object)?)?;
        Some((world_from_model * object.model.model_from_file()).as_mat4())
    }

    /// A box in world space that holds every object at [`Scene::time`]. It is not the smallest
    /// such box when an object is rotated.
    pub fn bounds(&self) -> Bounds {
        self.placed_models()
            .map(|placed| self.world_bounds(placed))
            .fold(Bounds::EMPTY, Bounds::union)
    }

    /// As [`Scene::bounds`], for one object without its children. `None` when the object is not in
    /// the scene.
    pub fn object_bounds(&self, object: ObjectId) -> Option<Bounds> {
        self.placed_models().nth(self.index_of(object)?).map(|placed| self.world_bounds(placed))
    }

    /// Moves the camera so that every object is in view. See [`Camera::fit`](crate::Camera::fit).
    pub fn fit_to_view(&mut self) {
        self.camera.fit(self.bounds());
    }

    /// Each object with its `world_from_model` matrix.
    fn placed_models(&self) -> impl Iterator<Item = (&Object, DMat4)> {
        let placed = self.objects.iter().zip(place_objects(&self.objects, self.time));
        placed.map(|(object, world_from_object)| {
            (object, world_from_object * object_from_model(object))
        })
    }

    fn world_bounds(&self, (object, world_from_model): (&Object, DMat4)) -> Bounds {
        object.model_at(self.time).bounds.transformed(world_from_model.as_mat4())
    }
}

impl Model {
    /// The box around the model in its rest pose, in the coordinates of its file or its geometry.
    pub fn bounds(&self) -> Bounds {
        self.bounds.transformed(self.file_from_model.as_mat4())
    }
}
