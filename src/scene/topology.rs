//! How triangles join: the neighbour across each edge, and whether a model encloses a volume.
//!
//! Vertices at one position count as one, since a seam in the normals or uvs is not a hole.

use glam::DVec3;

use super::normals::weld;
use super::weld::mix;
use super::{Mesh, Model};

/// Positions closer than this share of the model's size may count as one.
const WELD_TOLERANCE: f64 = 1e-7;

/// Stands for the neighbour across an edge that has one face, or more than two.
pub const NO_NEIGHBOUR: u32 = u32::MAX;

/// For each triangle, the triangle across the edge that starts at each corner.
pub fn neighbours(mesh: &Mesh) -> Vec<[u32; 3]> {
    let position_ids = weld(&mesh.vertices);
    let mut edges = Vec::with_capacity(3 * mesh.triangles.len());
    for (triangle, corners) in (0u32..).zip(&mesh.triangles) {
        for corner in 0..3 {
            let from = position_ids[corners[corner] as usize];
            let to = position_ids[corners[(corner + 1) % 3] as usize];
            edges.push(([from.min(to), from.max(to)], 3 * triangle + corner as u32));
        }
    }
    edges.sort_unstable();
    let mut neighbours = vec![[NO_NEIGHBOUR; 3]; mesh.triangles.len()];
    for shared in edges.chunk_by(|a, b| a.0 == b.0) {
        if let &[(_, first), (_, second)] = shared {
            neighbours.as_flattened_mut()[first as usize] = second / 3;
            neighbours.as_flattened_mut()[second as usize] = first / 3;
        }
    }
    neighbours
}

/// The volume in model space, by the divergence theorem. It is `None` unless the model is closed,
/// which means that each edge is walked equally often in both directions.
pub fn enclosed_volume(model: &Model) -> Option<f64> {
    let centre = model.bounds.centre().as_dvec3();
    let grid = f64::from(model.bounds.size().max_element()) * WELD_TOLERANCE;
    // An edge adds a hash that its reverse takes away, so no table of edges is needed.
    let mut unmatched_edges = 0u64;
    let mut volume = 0.0;
    for part in &model.parts {
        let model_from_mesh = part.model_from_mesh.as_dmat4();
        let mirrored = model_from_mesh.determinant() < 0.0;
        for triangle in 0..part.mesh.triangles.len() {
            let corners = part.mesh.corners(triangle);
            let mut corners = corners.map(|at| model_from_mesh.transform_point3(at.as_dvec3()));
            if mirrored {
                corners.reverse();
            }
            let [a, b, c] = corners.map(|corner| corner - centre);
            volume += a.dot(b.cross(c)) / 6.0;
            let [a, b, c] = corners.map(|corner| cell_hash(corner / grid));
            for (from, to) in [(a, b), (b, c), (c, a)] {
                let forward = from.wrapping_mul(to.rotate_left(32));
                let backward = to.wrapping_mul(from.rotate_left(32));
                unmatched_edges = unmatched_edges.wrapping_add(forward).wrapping_sub(backward);
            }
        }
    }
    (unmatched_edges == 0 && model.triangle_count() > 0).then_some(volume.abs())
}

/// A hash of the nearest point with whole coordinates.
fn cell_hash(point: DVec3) -> u64 {
    let cell = point.round().to_array().map(|coordinate| coordinate as i64 as u32);
    cell.into_iter().fold(1, |hash, word| mix(mix(hash, word), 1))
}
