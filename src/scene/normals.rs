//! Normals for faces and vertices.
//!
//! A face's normal is the cross product of two edges, so the order of its corners decides its side.
//! Smooth normals are area-weighted: a vertex normal is the sum of those cross products over the
//! faces at its position, and each is as long as twice its face's area. The article "Clever
//! Normalization of a Mesh" (2004) describes the method.

use glam::Vec3;

use super::Vertex;
use super::weld::{first_alike, position_key};
use crate::observer::Observer;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// A face's cross product was computed.
    Face { triangle: usize, cross: Vec3 },
    /// The cross product was added at one corner. `vertex` is the first vertex at that position.
    Added { triangle: usize, vertex: usize, sum: Vec3 },
    /// A vertex's sum was scaled to unit length.
    Normalized { vertex: usize, sum: Vec3, normal: Vec3 },
}

/// The face's normal, with a length of twice its area. It points to the side from which the corners
/// run counter-clockwise.
#[inline]
pub fn face_cross([a, b, c]: [Vec3; 3]) -> Vec3 {
    (b - a).cross(c - a)
}

/// How much each face counts in the normal of a vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Weighting {
    Area,
    /// The average of the unit face normals.
    Equal,
}

/// `vertices` with smooth, area-weighted normals.
pub fn smoothed(
    vertices: &[Vertex],
    triangles: &[[u32; 3]],
    observer: &mut impl Observer<Event>,
) -> Vec<Vertex> {
    smoothed_by(Weighting::Area, vertices, triangles, observer)
}

pub fn smoothed_by(
    weighting: Weighting,
    vertices: &[Vertex],
    triangles: &[[u32; 3]],
    observer: &mut impl Observer<Event>,
) -> Vec<Vertex> {
    let first_at = weld(vertices);
    let mut sums = vec![Vec3::ZERO; vertices.len()];
    for (triangle, corners) in triangles.iter().enumerate() {
        let cross = face_cross(corners.map(|index| vertices[index as usize].position));
        observer.see(|| Event::Face { triangle, cross });
        let added = if weighting == Weighting::Area { cross } else { cross.normalize_or_zero() };
        for vertex in corners.map(|index| first_at[index as usize] as usize) {
            sums[vertex] += added;
            observer.see(|| Event::Added { triangle, vertex, sum: sums[vertex] });
        }
    }
    let with_normal = |(vertex, old): (usize, &Vertex)| {
        let sum = sums[first_at[vertex] as usize];
        let normal = sum.as_dvec3().normalize_or_zero().as_vec3();
        observer.see(|| Event::Normalized { vertex, sum, normal });
        Vertex { normal, ..*old }
    };
    vertices.iter().enumerate().map(with_normal).collect()
}

/// For each vertex, the first vertex at the same position.
pub fn weld(vertices: &[Vertex]) -> Vec<u32> {
    first_alike(vertices.len(), |index| position_key(vertices[index].position))
}
