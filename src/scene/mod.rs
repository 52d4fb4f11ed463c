//! The scene description: meshes, materials, lights, a camera, and the settings to draw them with.
//!
//! Colours are display values in [0, 1]. Angles are in degrees. Meshes and textures are shared, so
//! a scene is cheap to clone. To draw with another camera or other settings, change a clone.

pub mod animation;
pub mod bezier;
mod bounds;
mod camera;
mod cells;
mod hierarchy;
mod light;
mod material;
mod mesh;
mod model;
pub mod normals;
mod object;
mod parts;
mod section;
pub mod settings;
mod texture;
mod texture_map;
pub mod topology;
pub mod weld;

use glam::Vec3;

pub use bounds::Bounds;
pub use camera::{Camera, FovSide, Projection};
pub use cells::{Cell, Portal};
pub use hierarchy::{Hierarchy, Identity, ObjectId};
pub use light::{Light, LightKind};
pub use material::{AlphaMode, Lobes, Material, MaterialOverride};
pub use mesh::{Mesh, Vertex, VertexExtra};
pub use model::{Model, ModelCamera, Part, part_name};
pub use object::{Object, Orbit, Spin, Transform, Up};
pub use parts::NamedPart;
pub use section::{Section, Units};
pub use settings::Settings;
pub use texture::{Level, Texture};
pub use texture_map::{Sampler, TextureMap, Wrap};

/// Everything that decides a picture, apart from its size.
#[derive(Debug)]
#[non_exhaustive]
pub struct Scene {
    /// A short title.
    pub name: String,
    /// One sentence on what to look at.
    pub description: String,
    /// The colour where nothing is drawn.
    pub background: Vec3,
    /// The light that reaches every surface alike.
    pub ambient: Vec3,
    /// Where the scene is seen from.
    pub camera: Camera,
    /// Any number of lights.
    pub lights: Vec<Light>,
    /// The objects, in drawing order.
    pub objects: Vec<Object>,
    /// The algorithms to draw with.
    pub settings: Settings,
    /// The animation's clock, in seconds.
    pub time: f32,
    pub(crate) units: Units,
    pub(crate) section: Option<Section>,
    /// The point, in the objects' coordinates, that is moved to the world's origin so that a
    /// distant scene keeps its precision. The `matrix` of each root object holds this shift.
    pub(crate) origin: Vec3,
    pub(crate) cells: Vec<Cell>,
    pub(crate) portals: Vec<Portal>,
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            name: String::new(),
            description: String::new(),
            background: Vec3::new(0.06, 0.06, 0.1),
            ambient: Vec3::splat(0.2),
            camera: Camera::default(),
            lights: Light::studio(),
            objects: Vec::new(),
            settings: Settings::default(),
            time: 0.0,
            units: Units::World,
            section: None,
            origin: Vec3::ZERO,
            cells: Vec::new(),
            portals: Vec::new(),
        }
    }
}

impl Clone for Scene {
    /// The objects of the clone have the same ids as those of this scene.
    fn clone(&self) -> Self {
        let with_same_id =
            |object: &Object| Object { identity: object.identity.preserved(), ..object.clone() };
        Self {
            name: self.name.clone(),
            description: self.description.clone(),
            lights: self.lights.clone(),
            objects: self.objects.iter().map(with_same_id).collect(),
            cells: self.cells.clone(),
            portals: self.portals.clone(),
            ..*self
        }
    }
}

impl Scene {
    /// Where an object is in [`Scene::objects`], or the clone that [stands in](ObjectId) for it.
    pub fn index_of(&self, id: ObjectId) -> Option<usize> {
        Hierarchy::new(&self.objects).index_of(id)
    }

    /// The number of triangles. A mesh is counted once for each time that it is placed.
    pub fn triangle_count(&self) -> u64 {
        self.objects.iter().map(|object| object.model.triangle_count()).sum()
    }

    /// Whether the picture changes with [`Scene::time`].
    pub fn is_animated(&self) -> bool {
        self.objects.iter().any(|object| {
            object.spin.is_some() || object.orbit.is_some() || object.animation.is_some()
        })
    }

    /// The length of the longest clip that an object plays.
    pub(crate) fn clip_seconds(&self) -> Option<f32> {
        self.objects.iter().filter_map(|object| Some(object.clip()?.seconds)).reduce(f32::max)
    }

    /// The camera, with the `projection` setting applied.
    pub(crate) fn active_camera(&self) -> Camera {
        match self.settings.projection {
            settings::ProjectionChoice::Camera => self.camera,
            settings::ProjectionChoice::Perspective => {
                self.camera.with_projection(Projection::Perspective)
            }
            settings::ProjectionChoice::Orthographic => {
                self.camera.with_projection(Projection::Orthographic)
            }
        }
    }
}
