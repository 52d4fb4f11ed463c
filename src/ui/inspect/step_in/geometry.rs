//! Turns a triangle and the camera into input for the lessons on the stages that process vertices.

use glam::{DMat4, EulerRot, Mat4, Vec3};

use super::fragment::{ProbedFragment, scale_to_fit};
use crate::error::Result;
use crate::lesson::camera::{basis, projection};
use crate::lesson::clip::sutherland_hodgman;
use crate::lesson::model::transform as transform_lesson;
use crate::lesson::screen::viewport;
use crate::lesson::{Assignment, Input, Key};
use crate::observer::record;
use crate::pipeline::clip::ClipResult;
use crate::pipeline::inspect::FragmentTrace;
use crate::pipeline::model::object_from_file;
use crate::pipeline::model::transform::{self, Factor};
use crate::scene::{Projection, Transform, Up};

/// Fitting a model that is farther than this many of its own sizes from the origin loses visible
/// precision in `f32`.
const MAX_SINGLE_PRECISION_OFFSET: f64 = 100.0;

impl ProbedFragment<'_> {
    /// The lesson starts from the file's coordinates, so fitting the model and standing it upright
    /// are folded into its scale, rotation and translation. It has no animation, so the spin is
    /// folded into the rotation and the orbit into the parent's matrix.
    pub fn transform(&self, trace: &FragmentTrace) -> Result<Input> {
        let object = &self.pass.scene.objects[self.pass.instances[trace.instance].origin.object];
        let parent = object
            .parent
            .and_then(|parent| self.pass.world_from_object.get(self.pass.scene.index_of(parent)?))
            .unwrap_or(&Mat4::IDENTITY);
        let (events, _) = record(|events| {
            transform::world_from_object(parent.as_dmat4(), object, self.pass.time, events)
        });
        let product = |wanted: &[Factor]| {
            let factors = events.iter().filter(|event| wanted.contains(&event.factor));
            transform::compose(factors.map(|event| (event.factor, event.matrix)), &mut ())
        };
        let from_file = object_from_file(object);
        let upright = object.up.upright();
        let turn = product(&[Factor::Spin, Factor::RotateX, Factor::RotateY, Factor::RotateZ]);
        let placed = product(&[Factor::Translate]) * turn * product(&[Factor::Scale]) * from_file;
        let mut own = Transform {
            scale: upright.transpose().abs()
                * object.transform.scale
                * from_file.x_axis.length() as f32,
            rotate: object.transform.rotate % 360.0,
            translate: placed.w_axis.truncate().as_vec3(),
        };
        if object.spin.is_some() || object.up != Up::Y {
            let (z, y, x) = (turn * DMat4::from_mat3(upright.as_dmat3())).to_euler(EulerRot::ZYX);
            own.rotate = Vec3::from([x, y, z].map(|angle| angle.to_degrees() as f32));
        }
        let mut parent = product(&[Factor::Orbit, Factor::Parent]);
        // The lesson keeps only the parent's matrix in `f64`, which survey coordinates need.
        if from_file.w_axis.truncate().length() > MAX_SINGLE_PRECISION_OFFSET {
            parent *= placed;
            own = Transform::default();
        }
        let corners = trace.vertices.map(|vertex| vertex.object.to_array());
        let values = [
            transform_lesson::TRIANGLE.with_list(corners),
            transform_lesson::SCALE.with(own.scale),
            transform_lesson::ROTATE.with(own.rotate),
            transform_lesson::TRANSLATE.with(own.translate),
            transform_lesson::ORDER.with_choice("srt"),
            transform_lesson::PARENT.with([0, 1, 2].map(|row| parent.row(row).to_array())),
        ];
        Input::from_frame(&transform_lesson::LESSON, &values)
    }

    pub fn camera(&self, trace: &FragmentTrace) -> Result<Input> {
        let camera = &self.pass.view.camera;
        let values = [
            basis::EYE.with(camera.eye),
            basis::TARGET.with(camera.target),
            basis::UP.with(camera.up),
            basis::TRIANGLE.with_list(trace.vertices.map(|vertex| vertex.world)),
        ];
        Input::from_frame(&basis::LESSON, &values)
    }

    pub fn projection(&self, trace: &FragmentTrace) -> Result<Input> {
        let camera = &self.pass.view.camera;
        let values = [
            projection::PROJECTION.with_choice(projection_name(camera.projection)),
            self.vertical_extent(projection::FOV, projection::HEIGHT),
            projection::ASPECT.with(self.pass.view.aspect),
            projection::NEAR.with(camera.near),
            projection::FAR.with(camera.far),
            projection::TRIANGLE.with_list(trace.vertices.map(|vertex| vertex.view)),
        ];
        Input::from_frame(&projection::LESSON, &values)
    }

    /// A culled triangle opens the lesson on back-face culling instead.
    pub fn clipping(&self, trace: &FragmentTrace) -> Result<Input> {
        if trace.clip_result == ClipResult::Culled {
            return self.backface(trace);
        }
        // Scaling homogeneous coordinates does not move the point, so large ones can be shrunk.
        let corners = trace.vertices.map(|vertex| vertex.clip);
        let largest = corners.iter().map(|corner| corner.abs().max_element()).fold(0.0, f32::max);
        let polygon = corners.map(|corner| corner * scale_to_fit(largest));
        let values = [sutherland_hodgman::POLYGON.with_list(polygon)];
        Input::from_frame(&sutherland_hodgman::LESSON, &values)
    }

    /// Follows the vertex nearest to the fragment, preferring one that is in view.
    pub fn viewport(&self, trace: &FragmentTrace) -> Result<Input> {
        let preference = |&index: &usize| {
            let vertex = &trace.vertices[index];
            (vertex.outcode.0 == 0, vertex.window.is_some(), index == trace.nearest_vertex())
        };
        let view = &self.pass.view;
        let values = [
            viewport::POINT.with(trace.vertices[(0..3).max_by_key(preference).unwrap_or(0)].world),
            viewport::SIZE.with(view.viewport.size),
            viewport::ROTATE.with(Vec3::ZERO),
            viewport::TRANSLATE.with(Vec3::ZERO),
            viewport::EYE.with(view.camera.eye),
            viewport::TARGET.with(view.camera.target),
            viewport::UP.with(view.camera.up),
            viewport::PROJECTION.with_choice(projection_name(view.camera.projection)),
            self.vertical_extent(viewport::FOV, viewport::HEIGHT),
            viewport::ASPECT.with(view.aspect),
            viewport::NEAR.with(view.camera.near),
            viewport::FAR.with(view.camera.far),
        ];
        Input::from_frame(&viewport::LESSON, &values)
    }

    /// Assigns `fov` in perspective and `height` otherwise. A lesson measures both vertically,
    /// while the camera may measure them along the picture's shorter side.
    fn vertical_extent(&self, fov: Key, height: Key) -> Assignment {
        let camera = &self.pass.view.camera;
        let aspect = self.pass.view.aspect;
        let half = camera.half_extent(aspect, 1.0).y;
        match camera.projection {
            Projection::Perspective if aspect >= 1.0 => fov.with(camera.fov),
            Projection::Perspective => fov.with(2.0 * half.atan().to_degrees()),
            Projection::Orthographic => height.with(2.0 * half),
        }
    }
}

fn projection_name(projection: Projection) -> &'static str {
    match projection {
        Projection::Perspective => "perspective",
        Projection::Orthographic => "orthographic",
    }
}
