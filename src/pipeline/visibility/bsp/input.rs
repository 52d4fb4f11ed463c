//! The geometry that a BSP tree is built from.

use std::sync::Arc;

use glam::{DVec3, Mat4};

use super::{Tree, parallel_build};
use crate::error::Result;
use crate::pipeline::Pass;
use crate::pipeline::visibility::face::Face;
use crate::progress::Progress;
use crate::scene::Mesh;
use crate::scene::settings::BspSplitter;

/// All that a tree depends on: the meshes, their transforms, and the splitter rule. It is cheap to
/// make and can go to another thread. A tree stays valid while its input compares equal.
#[derive(Clone, Debug)]
pub struct BspInput {
    meshes: Vec<(Arc<Mesh>, Mat4)>,
    rule: BspSplitter,
}

impl PartialEq for BspInput {
    fn eq(&self, other: &Self) -> bool {
        (self.rule, self.meshes.len()) == (other.rule, other.meshes.len())
            && self
                .meshes
                .iter()
                .zip(&other.meshes)
                .all(|(a, b)| Arc::ptr_eq(&a.0, &b.0) && a.1 == b.1)
    }
}

impl BspInput {
    pub fn of(pass: &Pass) -> Self {
        let meshes =
            pass.instances.iter().map(|instance| (instance.mesh.clone(), instance.world_from_mesh));
        Self { meshes: meshes.collect(), rule: pass.settings.bsp_splitter }
    }

    pub fn triangle_count(&self) -> usize {
        self.meshes.iter().map(|(mesh, _)| mesh.triangles.len()).sum()
    }

    /// The whole tree, in world space.
    pub fn tree(&self, progress: &Progress) -> Result<Tree> {
        parallel_build::build(self.faces(1).collect(), self.rule, progress)
    }

    /// Every `stride`th triangle that has an area.
    pub(super) fn faces(&self, stride: usize) -> impl Iterator<Item = Face> {
        self.triangles(stride).filter_map(|(id, corners)| Face::new(id, &corners))
    }

    /// The id and the corners in world space of every `stride`th triangle.
    pub(super) fn triangles(&self, stride: usize) -> impl Iterator<Item = (u32, [DVec3; 3])> {
        let mut end: usize = 0;
        self.meshes.iter().flat_map(move |(mesh, world_from_mesh)| {
            let first = end;
            end += mesh.triangles.len();
            let world_from_mesh = world_from_mesh.as_dmat4();
            (first.next_multiple_of(stride)..end).step_by(stride).map(move |id| {
                let corners = mesh.corners(id - first);
                (id as u32, corners.map(|at| world_from_mesh.transform_point3(at.as_dvec3())))
            })
        })
    }
}
