//! Ties a mesh to a rig, and poses it: morph, then skin or follow a node.

use std::sync::Arc;

use glam::{Affine3A, DMat4, DVec3, Vec3};

use super::skinning::skin;
use super::{Deformation, NodePose, Rig, Skin};
use crate::scene::normals::face_cross;
use crate::scene::{Mesh, Vertex};

/// A vertex that is posed beyond this goes to the origin, so that its square stays finite.
const MAX_COORDINATE: f32 = 1e12;

/// How a part of a model follows the model's rig.
#[derive(Clone, Debug)]
pub struct Binding {
    /// The mesh before it is morphed or skinned.
    pub mesh: Arc<Mesh>,
    /// The node that gives the morph weights. It also carries the mesh, unless a skin does.
    pub node: usize,
    /// An index into the rig's skins. It is `None` if the mesh has no influences.
    pub skin: Option<usize>,
    /// Takes the mesh to its node's space. With a skin, that is the space which the inverse bind
    /// matrices start from.
    pub node_from_mesh: DMat4,
}

impl Binding {
    /// The mesh in a pose, and its `file_from_mesh` matrix.
    pub fn posed(&self, rig: &Rig, pose: &[NodePose]) -> (Arc<Mesh>, DMat4) {
        let weights = &pose[self.node].weights;
        let deformation = self.mesh.deformation.as_deref();
        match (deformation, self.skin.map(|skin| &rig.skins[skin])) {
            (Some(deformation), Some(skin)) => {
                let (joints, file_from_mesh) = self.joint_matrices(skin, deformation, pose);
                (self.deformed(deformation, weights, &joints), file_from_mesh)
            }
            (Some(deformation), None) if weights.iter().any(|&weight| weight != 0.0) => {
                (self.deformed(deformation, weights, &[]), self.file_from_rigid_mesh(pose))
            }
            _ => (self.mesh.clone(), self.file_from_rigid_mesh(pose)),
        }
    }

    /// Whether the mesh has another shape in this pose than at rest.
    pub fn changes_shape(&self, rig: &Rig, pose: &[NodePose]) -> bool {
        let mut joints = self.skin.iter().flat_map(|&skin| &rig.skins[skin].joints);
        pose[self.node].morphed || joints.any(|joint| pose[joint.node].moved)
    }

    /// The matrix of a mesh that has no skin.
    pub fn file_from_rigid_mesh(&self, pose: &[NodePose]) -> DMat4 {
        pose[self.node].file_from_node * self.node_from_mesh
    }

    /// The joint matrices, and the frame that they lead to. That frame moves and scales with one
    /// joint, so that `f32` keeps the mesh's precision wherever the skeleton is. It is mirrored if
    /// the joint is, so that front faces stay in front.
    fn joint_matrices(
        &self,
        skin: &Skin,
        deformation: &Deformation,
        pose: &[NodePose],
    ) -> (Vec<Affine3A>, DMat4) {
        let matrices: Vec<DMat4> =
            skin.joints.iter().map(|joint| joint.matrix(pose) * self.node_from_mesh).collect();
        let used = deformation.influences.iter().find(|influence| influence.weight > 0.0);
        let reference =
            used.and_then(|used| matrices.get(used.joint as usize)).unwrap_or(&matrices[0]);
        let size = self.node_from_mesh.x_axis.length();
        let stretch = (reference.x_axis.length() / size).clamp(1e-4, 1e4);
        // Scaling by a power of two is exact.
        let scale = (size * stretch).log2().round().exp2();
        let mirror = if reference.determinant() < 0.0 { -1.0 } else { 1.0 };
        let scales = DVec3::new(mirror, 1.0, 1.0) * scale;
        let origin = reference.w_axis.truncate();
        let mesh_from_file = DMat4::from_scale(scales.recip()) * DMat4::from_translation(-origin);
        let in_frame = |matrix: &DMat4| Affine3A::from_mat4((mesh_from_file * *matrix).as_mat4());
        let file_from_mesh = DMat4::from_translation(origin) * DMat4::from_scale(scales);
        (matrices.iter().map(in_frame).collect(), file_from_mesh)
    }

    /// `joints` is empty for a mesh that is only morphed.
    fn deformed(
        &self,
        deformation: &Deformation,
        weights: &[f32],
        joints: &[Affine3A],
    ) -> Arc<Mesh> {
        let mut mesh = Mesh::copy_for_posing(&self.mesh);
        deformation.morph(&mut mesh.vertices, weights);
        for (index, vertex) in mesh.vertices.iter_mut().enumerate() {
            if !joints.is_empty() {
                let blended = skin(vertex, deformation.influences_of(index), joints, &mut ());
                if let Some(extra) = mesh.extras.get_mut(index) {
                    extra.tangent = blended.transform_vector3(extra.tangent).normalize_or_zero();
                }
            }
            if !vertex.position.abs().cmplt(Vec3::splat(MAX_COORDINATE)).all() {
                vertex.position = Vec3::ZERO;
            }
        }
        if deformation.generated_normals {
            sum_face_normals(&mut mesh.vertices, &mesh.triangles);
        }
        for vertex in &mut mesh.vertices {
            vertex.normal = vertex.normal.normalize_or_zero();
        }
        Arc::new(mesh)
    }
}

/// Gives each vertex the sum of its own faces' cross products. The loader has already split the
/// vertices along creases, so those stay sharp.
fn sum_face_normals(vertices: &mut [Vertex], triangles: &[[u32; 3]]) {
    vertices.iter_mut().for_each(|vertex| vertex.normal = Vec3::ZERO);
    for corners in triangles {
        let cross = face_cross(corners.map(|index| vertices[index as usize].position));
        corners.iter().for_each(|&index| vertices[index as usize].normal += cross);
    }
}
