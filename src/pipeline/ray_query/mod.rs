//! Ray queries in world space: the nearest hit, or any hit. Ray casting and traced light share
//! them.
//!
//! The acceleration structure has two levels. Each mesh keeps a [`bvh`] in its own space, which
//! stays valid however the mesh moves, and a top-level BVH over the instances is built for each
//! pass. Moving a ray into a mesh's space costs more than a few triangles do, so the triangles of
//! small meshes are merged into one more BVH, in world space.

pub mod bvh;
mod ray;
mod search;
#[cfg(test)]
mod tests;
mod triangles;

use std::sync::Arc;

use glam::{Affine3A, DMat3, Vec3};

pub use bvh::traverse::Stack;
pub use ray::{Hit, Ray};
pub use search::{Event, Filter};

use super::model::Instance;
use super::model::transform::{cofactors, largest_entry};
use super::pass::Pass;
use super::simd::SupportedIsa;
use crate::error::Result;
use crate::observer::Observer;
use crate::progress::Progress;
use crate::scene::{Bounds, Mesh};
use bvh::{Branching, Bvh, split};
use search::Search;
use triangles::TriangleBvh;

/// Meshes of up to this many triangles are merged, until there are [`MOST_MERGED`] in all.
const SMALL_MESH: usize = 64;
const MOST_MERGED: usize = 2048;

/// The least ratio of an instance's thinnest scale to its thickest at which a ray can be moved into
/// its mesh's space precisely enough. A flatter instance is merged, whatever its size.
const FLATTEST: f64 = 1e-3;

/// The triangles of one pass, ready for rays.
#[derive(Debug)]
pub struct RayScene {
    isa: SupportedIsa,
    merged: TriangleBvh,
    /// The instance and the id of each merged triangle.
    merged_ids: Vec<[u32; 2]>,
    /// Each leaf holds one index into `placed`.
    top: Bvh,
    placed: Vec<PlacedMesh>,
}

#[derive(Debug)]
struct PlacedMesh {
    instance: u32,
    first_id: u32,
    mesh_from_world: Affine3A,
    is_mirrored: bool,
    triangles: Arc<TriangleBvh>,
}

impl RayScene {
    /// Prepares some instances of a pass, given by their indices.
    pub fn new(
        pass: &Pass,
        instances: impl IntoIterator<Item = usize>,
        progress: &Progress,
    ) -> Result<Self> {
        let mut merged_ids = Vec::new();
        let mut placed = Vec::new();
        let mut boxes = Vec::new();
        for index in instances {
            let instance = &pass.instances[index];
            let count = instance.ids().len();
            let is_small = count <= SMALL_MESH && merged_ids.len() + count <= MOST_MERGED;
            if count == 0 || is_small || is_flat(instance) {
                merged_ids.extend(instance.ids().map(|id| [index as u32, id]));
                continue;
            }
            let mesh_from_world = instance.world_from_mesh.as_dmat4().inverse();
            placed.push(PlacedMesh {
                instance: index as u32,
                first_id: instance.ids().start,
                mesh_from_world: Affine3A::from_mat4(mesh_from_world.as_mat4()),
                is_mirrored: mesh_from_world.determinant() < 0.0,
                triangles: bvh_of(&instance.mesh, progress)?,
            });
            let Bounds { min, max } = instance.world_bounds();
            let rounding = 1e-5 * min.abs().max(max.abs()).max_element();
            boxes.push(Bounds { min: min - rounding, max: max + rounding });
        }
        let corners = |item: usize| {
            let [instance, id] = merged_ids[item];
            pass.instances[instance as usize].world_corners(id)
        };
        let wide = Branching::WIDE;
        let merged = TriangleBvh::build(merged_ids.len(), corners, wide, progress, &mut ())?;
        let one_each = Branching { leaf_items: 1, ..wide };
        let top = Bvh::build(boxes.into_iter(), one_each, progress, &mut ())?;
        Ok(Self { isa: SupportedIsa::default(), merged, merged_ids, top, placed })
    }

    /// Prepares bare triangles, whose ids are their indices, and reports how their BVH is built.
    pub fn of_triangles(
        triangles: &[[Vec3; 3]],
        branching: Branching,
        observer: &mut impl Observer<split::Event>,
    ) -> Result<Self> {
        let count = triangles.len();
        let progress = &Progress::default();
        Ok(Self {
            isa: SupportedIsa::default(),
            merged: TriangleBvh::build(count, |id| triangles[id], branching, progress, observer)?,
            merged_ids: (0..count as u32).map(|id| [0, id]).collect(),
            top: Bvh::default(),
            placed: Vec::new(),
        })
    }

    /// The BVH of the merged triangles, which after [`RayScene::of_triangles`] are all of them.
    pub fn merged_bvh(&self) -> &Bvh {
        &self.merged.bvh
    }

    /// The nearest hit that `filter` accepts.
    #[inline]
    pub fn nearest(
        &self,
        ray: &Ray,
        stack: &mut Stack,
        filter: Filter,
        observer: &mut impl Observer<Event>,
    ) -> Option<Hit> {
        self.isa.run(Search { scene: self, ray, stack, filter, stops_at_first: false, observer })
    }

    /// Any hit that `filter` accepts. If it accepts none, it is shown every hit once.
    #[inline]
    pub fn any(&self, ray: &Ray, stack: &mut Stack, filter: Filter) -> Option<Hit> {
        let observer = &mut ();
        self.isa.run(Search { scene: self, ray, stack, filter, stops_at_first: true, observer })
    }
}

/// The mesh's BVH, which is built on first use and lives as long as the mesh.
fn bvh_of(mesh: &Mesh, progress: &Progress) -> Result<Arc<TriangleBvh>> {
    mesh.bvh(|| {
        let corners = |triangle| mesh.corners(triangle);
        TriangleBvh::build(mesh.triangles.len(), corners, Branching::WIDE, progress, &mut ())
    })
}

fn is_flat(instance: &Instance) -> bool {
    let linear = DMat3::from_mat4(instance.world_from_mesh.as_dmat4());
    // The volume divided by the largest cross-section is the least thickness.
    let cross_section = largest_entry(cofactors(linear));
    linear.determinant().abs() <= FLATTEST * largest_entry(linear) * cross_section
}
