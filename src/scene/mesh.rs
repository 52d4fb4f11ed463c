//! Indexed meshes: triangles, lines and points over shared vertices.

use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use bytemuck::{Pod, Zeroable};
use glam::{DVec4, Vec2, Vec3, Vec3A};

use super::animation::Deformation;
use super::{Bounds, normals, topology};

/// A vertex is exactly eight floats, so that the fast path fetches it with one SIMD load.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    pub position: Vec3,
    /// The file's normal, or else a smooth one that keeps creases. Zero if no face uses the vertex.
    pub normal: Vec3,
    pub uv: Vec2,
}

impl Vertex {
    pub fn at(position: Vec3) -> Self {
        Self { position, ..Self::default() }
    }
}

/// The attributes that few meshes have. Like a [`Vertex`], they are eight floats.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct VertexExtra {
    /// The direction in which u grows, for a normal map.
    pub tangent: Vec3,
    /// 1 if v grows along normal × tangent, and -1 if against it. 0 means that there is no tangent.
    pub handedness: f32,
    pub second_uv: Vec2,
    /// The alpha of the vertex colour.
    pub alpha: f32,
    pub padding: f32,
}

impl Default for VertexExtra {
    fn default() -> Self {
        Self { alpha: 1.0, ..Self::zeroed() }
    }
}

/// Geometry of one material. Every index names a vertex, and every position is finite.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    /// One colour for each vertex, or none.
    pub colors: Vec<Vec3>,
    /// One for each vertex, or none.
    pub extras: Vec<VertexExtra>,
    pub triangles: Vec<[u32; 3]>,
    pub lines: Vec<[u32; 2]>,
    pub points: Vec<u32>,
    /// The joints and morph targets of each vertex, if the mesh can change shape.
    pub deformation: Option<Arc<Deformation>>,
    /// The mesh that this one is a pose of. The two differ only in their positions and normals.
    pub bind_mesh: Option<Arc<Mesh>>,
    /// This is filled on first use, after which the mesh must not change.
    pub derived: Derived,
}

/// A section plane in mesh space, and the part of the mesh that it keeps.
type Cut = (DVec4, Arc<Mesh>);

/// Data that is computed from a mesh on first use and then cached.
#[derive(Debug, Default)]
pub struct Derived {
    bounds: OnceLock<Bounds>,
    least_alpha: OnceLock<f32>,
    smooth: OnceLock<Vec<Vertex>>,
    neighbours: OnceLock<Vec<[u32; 3]>>,
    cuts: Mutex<Vec<Cut>>,
    layout: OnceLock<Box<dyn Any + Send + Sync>>,
    bvh: OnceLock<Arc<dyn Any + Send + Sync>>,
}

impl Clone for Derived {
    /// A copy of a mesh is made in order to be changed, so it starts with nothing cached.
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Mesh {
    /// A copy of `bind_mesh` whose vertices are about to be moved.
    pub fn copy_for_posing(bind_mesh: &Arc<Self>) -> Self {
        Self { deformation: None, bind_mesh: Some(bind_mesh.clone()), ..Self::clone(bind_mesh) }
    }

    /// The box around the vertices that a triangle, line or point uses.
    pub fn bounds(&self) -> Bounds {
        *self.derived.bounds.get_or_init(|| Bounds::around(self.used_positions()))
    }

    /// Finds [`Self::bounds`] more quickly, for a mesh that uses every one of its vertices.
    pub fn bound_all_vertices(&self) {
        let positions = self.vertices.iter().map(|vertex| Vec3A::from(vertex.position));
        let empty = [Vec3A::INFINITY, Vec3A::NEG_INFINITY];
        let [min, max] = positions.fold(empty, |[min, max], at| [min.min(at), max.max(at)]);
        _ = self.derived.bounds.set(Bounds { min: min.into(), max: max.into() });
    }

    /// The lowest alpha of any vertex.
    pub fn least_alpha(&self) -> f32 {
        let least = || self.extras.iter().map(|extra| extra.alpha).fold(1.0, f32::min);
        *self.derived.least_alpha.get_or_init(least)
    }

    /// The position at every index. A shared vertex appears once for each use.
    pub fn used_positions(&self) -> impl Iterator<Item = Vec3> {
        let indices = self
            .triangles
            .as_flattened()
            .iter()
            .chain(self.lines.as_flattened())
            .chain(&self.points);
        indices.map(|&index| self.vertices[index as usize].position)
    }

    pub fn corners(&self, triangle: usize) -> [Vec3; 3] {
        self.triangles[triangle].map(|index| self.vertices[index as usize].position)
    }

    /// The same vertices, with normals smoothed across every edge.
    pub fn smooth_vertices(&self) -> &[Vertex] {
        self.derived
            .smooth
            .get_or_init(|| normals::smoothed(&self.vertices, &self.triangles, &mut ()))
    }

    /// For each triangle, the triangle across the edge that starts at each corner.
    pub fn neighbours(&self) -> &[[u32; 3]] {
        self.derived.neighbours.get_or_init(|| topology::neighbours(self))
    }

    /// The latest section cuts of this mesh, so that a plane which has not moved is not cut again.
    pub fn cached_cuts(&self) -> MutexGuard<'_, Vec<Cut>> {
        self.derived.cuts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The fast path's meshlets for this mesh, built once and shared by every renderer. The type is
    /// erased because `scene` may not import from `pipeline`.
    pub fn layout<T: Any + Send + Sync>(&self, build: impl FnOnce(&Self) -> T) -> &T {
        let layout = self.derived.layout.get_or_init(|| Box::new(build(self)));
        layout.downcast_ref().expect("a mesh has one type of layout")
    }

    /// The bounding volume hierarchy that rays search. It is cached and type-erased as
    /// [`Self::layout`] is, except that a failed build is tried again.
    pub fn bvh<T: Any + Send + Sync, E>(
        &self,
        build: impl FnOnce() -> Result<T, E>,
    ) -> Result<Arc<T>, E> {
        let bvh = match self.derived.bvh.get() {
            Some(bvh) => bvh,
            None => {
                let built = Arc::new(build()?);
                self.derived.bvh.get_or_init(|| built)
            }
        };
        Ok(bvh.clone().downcast().expect("a mesh has one type of hierarchy"))
    }
}
