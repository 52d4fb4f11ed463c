//! Converts the meshes and line curves of an FBX file.
//!
//! FBX gives each corner of a face its own normal, uv and colour. Corners that agree in all of
//! them, and name the same control point, become one vertex.

use std::sync::Arc;

use glam::{Vec2, Vec3, Vec4};

use super::convert::{matrix, vector};
use super::deformation;
use crate::error::Result;
use crate::load::assemble::PlacedMesh;
use crate::load::context::LoadContext;
use crate::load::raw_mesh::{ElementStyle, RawMesh};
use crate::load::subtree::SubtreeSize;
use crate::scene::weld::first_alike;
use crate::scene::{Material, VertexExtra, part_name};

/// The parts of a mesh, each with the index of its material among those of a node.
pub fn convert(mesh: &ufbx::Mesh, context: &mut LoadContext) -> Result<Vec<(usize, PlacedMesh)>> {
    let second_uvs = second_uv_set(mesh).map(|set| &set.vertex_uv);
    let colors = Some(&mesh.vertex_color).filter(|colors| {
        // A layer that was made and never painted is black.
        colors.exists && colors.values.iter().any(|color| color.x + color.y + color.z > 0.0)
    });
    let normal = |corner: usize| {
        let normals = &mesh.vertex_normal;
        value(&normals.values, &normals.indices, corner).map(|normal| vector(normal).as_vec3())
    };
    let uv = |uvs: &ufbx::VertexVec2, corner: usize| {
        value(&uvs.values, &uvs.indices, corner).map(|uv| Vec2::new(uv.x as f32, uv.y as f32))
    };
    let color = |corner: usize| {
        let color = value(&colors?.values, &colors?.indices, corner)?;
        Some(Vec3::from([color.x, color.y, color.z].map(|channel| channel as f32)))
    };
    let second_uv = |corner| uv(second_uvs?, corner).filter(|uv| uv.is_finite());
    let first_corners = first_alike(mesh.vertex_indices.len(), |corner| {
        let point = f32::from_bits(mesh.vertex_indices[corner]);
        let first = uv(&mesh.vertex_uv, corner).unwrap_or_default();
        let second = second_uv(corner).unwrap_or_default();
        bytemuck::cast::<_, [u32; 12]>([
            normal(corner).unwrap_or_default().extend(point),
            color(corner).unwrap_or_default().extend(0.0),
            Vec4::new(first.x, first.y, second.x, second.y),
        ])
    });

    let mut raw_mesh = RawMesh::with_capacity(mesh.num_vertices, mesh.num_triangles);
    let mut points = Vec::new();
    let mut vertex_of_corner: Vec<u32> = Vec::with_capacity(first_corners.len());
    for (corner, (&first, &point)) in first_corners.iter().zip(&mesh.vertex_indices).enumerate() {
        if let Some(&known) = vertex_of_corner.get(first as usize) {
            vertex_of_corner.push(known);
            continue;
        }
        vertex_of_corner.push(points.len() as u32);
        points.push(point);
        let position = mesh.vertices.get(point as usize);
        raw_mesh.positions.push(position.map_or(glam::DVec3::NAN, |&position| vector(position)));
        let has_normals = mesh.vertex_normal.exists;
        raw_mesh.normals.extend(has_normals.then(|| normal(corner).unwrap_or(Vec3::NAN)));
        let has_uvs = mesh.vertex_uv.exists;
        raw_mesh.uvs.extend(has_uvs.then(|| uv(&mesh.vertex_uv, corner).unwrap_or_default()));
        raw_mesh.colors.extend(colors.map(|_| color(corner).unwrap_or(Vec3::ONE)));
        raw_mesh.extras.extend(second_uvs.map(|_| VertexExtra {
            second_uv: second_uv(corner).unwrap_or_default(),
            ..VertexExtra::default()
        }));
    }
    raw_mesh.deformation = deformation::read(mesh, &points, &mut context.warnings);
    for (number, face) in mesh.faces.iter().enumerate() {
        let material = mesh.face_material.get(number).map_or(0, |&slot| slot as usize);
        raw_mesh.set_style(ElementStyle { material, ..ElementStyle::default() });
        let corners = vertex_of_corner.get(face.index_begin as usize..);
        let corners = corners.and_then(|corners| corners.get(..face.num_indices as usize));
        raw_mesh.add(corners.unwrap_or_default());
    }
    if mesh.faces.is_empty() && raw_mesh.positions.is_empty() {
        raw_mesh = RawMesh::default();
        raw_mesh.positions.extend(mesh.vertices.iter().copied().map(vector));
        raw_mesh.add_all_as_points();
    }
    let meshes = raw_mesh.into_meshes(context)?;
    let slots: Vec<usize> = meshes.meshes.iter().map(|part| part.material).collect();
    let plain = Arc::<Material>::default();
    Ok(slots.into_iter().zip(PlacedMesh::all_of(meshes, |_| plain.clone())).collect())
}

fn value<T: Copy>(values: &[T], indices: &[u32], corner: usize) -> Option<T> {
    values.get(*indices.get(corner)? as usize).copied()
}

/// The first uv set, other than the mesh's first, that one of its textures asks for.
pub fn second_uv_set(mesh: &ufbx::Mesh) -> Option<&ufbx::UvSet> {
    let (first, others) = mesh.uv_sets.split_first()?;
    let is_asked_for = |set: &&ufbx::UvSet| {
        let mut textures = mesh.materials.iter().flat_map(|material| &material.textures);
        *set.name != *first.name && textures.any(|one| *one.texture.uv_set == *set.name)
    };
    others.iter().find(is_asked_for)
}

/// The curve's segments as lines, at each node that has it.
pub fn line_curve(curve: &ufbx::LineCurve, context: &mut LoadContext) -> Result<Vec<PlacedMesh>> {
    let size = SubtreeSize::of_meshes(1, curve.point_indices.len() as u64);
    size.times(curve.element.instances.len() as u64).check()?;
    let mut raw_mesh = RawMesh::default();
    raw_mesh.positions.extend(curve.control_points.iter().copied().map(vector));
    for segment in &curve.segments {
        let rest = curve.point_indices.get(segment.index_begin as usize..).unwrap_or_default();
        let points = rest.get(..segment.num_indices as usize).unwrap_or_default();
        points.windows(2).for_each(|ends| raw_mesh.add(ends));
    }
    let lines = PlacedMesh::all_of(raw_mesh.into_meshes(context)?, |_| Arc::default());
    let at_node = |node: &ufbx::Node| -> Vec<_> {
        let name = part_name(&node.element.name);
        lines.iter().map(|line| line.instance(&name, matrix(&node.geometry_to_world))).collect()
    };
    Ok(curve.element.instances.iter().flat_map(|node| at_node(node)).collect())
}
