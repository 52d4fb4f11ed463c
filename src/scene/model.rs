//! A model is the contents of one model file: meshes, each with a material and a placement.

use std::path::PathBuf;
use std::sync::Arc;

use glam::{DMat4, DVec3, Mat4};

use super::animation::{Binding, PoseCache, Rig};
use super::{Bounds, Light, Material, Mesh, Projection};
use crate::words::printable;

/// Names are cut to this length, because one in a damaged file may be of any length.
const MAX_NAME_CHARACTERS: usize = 200;

/// A mesh with its material, placed in its model. Several parts may share one mesh.
#[derive(Clone, Debug)]
pub struct Part {
    /// What the file calls it, or empty. Parts with one name are listed and hidden together.
    pub name: Arc<str>,
    pub mesh: Arc<Mesh>,
    pub material: Arc<Material>,
    pub model_from_mesh: Mat4,
    /// How the model's rig moves the part. In a model with a rig, the fields above are its rest
    /// pose.
    pub binding: Option<Arc<Binding>>,
}

/// Makes a part's name from a file's text.
pub fn part_name(text: &str) -> Arc<str> {
    let short: String = text.trim().chars().take(MAX_NAME_CHARACTERS).collect();
    printable(&short).into()
}

/// Geometry and materials, as read from a file or built in code.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) parts: Vec<Part>,
    /// The box around all the parts, in model space.
    pub(crate) bounds: Bounds,
    /// A loader shifts and scales tiny, huge or distant coordinates so that they keep their
    /// precision in `f32`. This matrix takes them back to the file's coordinates.
    pub(crate) file_from_model: DMat4,
    /// Where it was read from, so that a saved scene can name it.
    pub(crate) source: Option<PathBuf>,
    pub(crate) rig: Option<Arc<Rig>>,
    pub(crate) poses: PoseCache,
    /// The file's cameras and lights, in model space and in the rest pose.
    pub(crate) cameras: Vec<ModelCamera>,
    pub(crate) lights: Vec<Light>,
}

/// A camera in a model file. It looks along its own -z, and its y is up.
#[derive(Clone, Debug)]
pub struct ModelCamera {
    pub name: Arc<str>,
    pub model_from_camera: DMat4,
    pub projection: Projection,
    /// The vertical field of view in degrees, in perspective.
    pub fov: f32,
    /// The view's height in model space, when orthographic.
    pub height: f64,
}

impl Model {
    pub(crate) fn from_parts(parts: Vec<Part>) -> Self {
        let bounds = parts.iter().map(Part::bounds).fold(Bounds::EMPTY, Bounds::union);
        Self { parts, bounds, ..Self::default() }
    }

    /// The number of triangles. A mesh is counted once for each time that it is placed.
    pub fn triangle_count(&self) -> u64 {
        self.parts.iter().map(|part| part.mesh.triangles.len() as u64).sum()
    }

    /// The inverse of `file_from_model`. A general inverse would underflow for a tiny model.
    pub(crate) fn model_from_file(&self) -> DMat4 {
        DMat4::from_scale(DVec3::splat(self.file_from_model.x_axis.x.recip()))
            * DMat4::from_translation(-self.file_from_model.w_axis.truncate())
    }

    /// The distance from the centre of the bounding box to the farthest vertex. If `exact` is
    /// false, the corners of each part's box are used instead, which is quicker.
    pub(crate) fn radius(&self, exact: bool) -> f32 {
        let centre = self.bounds.centre();
        let farthest = |part: &Part| {
            let square =
                |point| part.model_from_mesh.transform_point3(point).distance_squared(centre);
            if exact {
                part.mesh.vertices.iter().map(|vertex| square(vertex.position)).fold(0.0, f32::max)
            } else {
                part.mesh.bounds().corners().map(square).into_iter().fold(0.0, f32::max)
            }
        };
        self.parts.iter().map(farthest).fold(0.0, f32::max).sqrt()
    }

    /// Centres the bounding box and makes its longest side 2.
    pub(crate) fn fitted_from_model(&self) -> DMat4 {
        let longest = f64::from(self.bounds.size().max_element());
        let scale = if longest > 0.0 { 2.0 / longest } else { 1.0 };
        DMat4::from_scale(DVec3::splat(scale))
            * DMat4::from_translation(-self.bounds.centre().as_dvec3())
    }
}

impl Part {
    pub fn new(mesh: Mesh, material: impl Into<Arc<Material>>) -> Self {
        Self {
            name: Arc::default(),
            mesh: Arc::new(mesh),
            material: material.into(),
            model_from_mesh: Mat4::IDENTITY,
            binding: None,
        }
    }

    fn bounds(&self) -> Bounds {
        self.mesh.bounds().transformed(self.model_from_mesh)
    }
}
