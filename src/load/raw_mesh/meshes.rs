//! Turns a raw mesh into `f32` meshes, one for each run of a part and a material. Each holds only
//! the vertices that it uses.

use std::collections::HashMap;
use std::mem::take;
use std::sync::Arc;

use glam::{DMat4, DVec3, Vec2, Vec3};

use super::builder::{Element, RawMesh, check_triangle_limit};
use super::normals::{NormalGenerator, SplitVertex, normalize};
use crate::error::Result;
use crate::load::context::LoadContext;
use crate::load::warnings::Warnings;
use crate::parallel;
use crate::scene::weld::{first_alike, position_key};
use crate::scene::{Material, Mesh, Model, Part, Vertex, VertexExtra};
use crate::words::grouped;

/// A file that changes material more often than this gets one mesh for each material, and loses its
/// drawing order.
const MAX_RUNS: usize = 256;
/// Each mesh costs time in every frame, and some exporters name every face.
const MAX_NAMED_MESHES: usize = 10_000;

pub struct NamedMesh {
    /// The name of its part, or empty.
    pub name: Arc<str>,
    /// The index of its material.
    pub material: usize,
    pub mesh: Mesh,
}

pub struct Meshes {
    pub meshes: Vec<NamedMesh>,
    pub file_from_mesh: DMat4,
}

impl RawMesh {
    /// Makes a model from a file that has no materials.
    pub fn into_model(self, context: &mut LoadContext) -> Result<Model> {
        let material = self.default_material();
        self.into_model_with(|_| material.clone(), context)
    }

    /// Makes a model in which `material` gives the material of each index.
    pub fn into_model_with(
        self,
        material: impl Fn(usize) -> Material,
        context: &mut LoadContext,
    ) -> Result<Model> {
        let Meshes { meshes, file_from_mesh } = self.into_meshes(context)?;
        let part =
            |one: NamedMesh| Part { name: one.name, ..Part::new(one.mesh, material(one.material)) };
        let parts = meshes.into_iter().map(part).collect();
        Ok(Model { file_from_model: file_from_mesh, ..Model::from_parts(parts) })
    }

    pub fn into_meshes(mut self, context: &mut LoadContext) -> Result<Meshes> {
        check_triangle_limit(self.triangles.len() as u64)?;
        let problem =
            "a face, line or point is skipped, as a corner of it is missing or not a number";
        context.warnings.times(self.dropped, problem);
        context.progress.report("smoothing", 0, 1)?;
        let (positions, file_from_mesh) = self.recentred();
        self.sanitize_attributes();
        self.prepare_deformation(file_from_mesh, context);
        let position_ids = self.weld(&positions);
        let generator = NormalGenerator {
            positions: &positions,
            position_ids: &position_ids,
            normals: &self.normals,
            styles: &self.styles,
        };
        let mut split_vertices =
            generator.generate_normals(&mut self.triangles, context.progress)?;
        drop(position_ids);
        if !self.triangles.is_empty() {
            self.index_lines_and_points(&mut split_vertices, positions.len());
        }
        let mut meshes = self.split(&mut context.warnings);
        let mut remap = vec![0; split_vertices.len()];
        for NamedMesh { mesh, .. } in &mut meshes {
            self.fill_vertices(mesh, &positions, &split_vertices, &mut remap);
        }
        Ok(Meshes { meshes, file_from_mesh })
    }

    fn for_each_corner(&mut self, mut visit: impl FnMut(&mut u32)) {
        self.triangles.iter_mut().for_each(|one| one.corners.iter_mut().for_each(&mut visit));
        self.lines.iter_mut().for_each(|one| one.corners.iter_mut().for_each(&mut visit));
        self.points.iter_mut().for_each(|one| one.corners.iter_mut().for_each(&mut visit));
    }

    /// Converts the positions to `f32` in a local frame, and returns them with that frame. Unused
    /// vertices do not affect the frame, so a distant one loses no precision.
    fn recentred(&mut self) -> (Vec<Vec3>, DMat4) {
        let positions = take(&mut self.positions);
        let mut used = vec![false; positions.len()];
        self.for_each_corner(|index| used[*index as usize] = true);
        let file_from_mesh = file_from_local(
            positions.iter().zip(used).filter_map(|(&at, used)| used.then_some(at)),
        );
        let origin = file_from_mesh.w_axis.truncate();
        let scale = file_from_mesh.x_axis.x.recip();
        let local = |vertex: usize| ((positions[vertex] - origin) * scale).as_vec3() + 0.0;
        (parallel::collect(positions.len(), local), file_from_mesh)
    }

    /// Normalizes the normals, and replaces uvs and colours that are missing or out of range.
    fn sanitize_attributes(&mut self) {
        let plain = Material::default().diffuse;
        self.normals.iter_mut().for_each(|normal| *normal = normalize(*normal));
        self.uvs.iter_mut().filter(|uv| !uv.is_finite()).for_each(|uv| *uv = Vec2::ZERO);
        for color in &mut self.colors {
            *color = if color.is_finite() { color.clamp(Vec3::ZERO, Vec3::ONE) } else { plain };
        }
    }

    /// Repairs the weights and morph targets, and scales the targets as the positions were.
    fn prepare_deformation(&mut self, file_from_mesh: DMat4, context: &mut LoadContext) {
        let deformation = &mut self.deformation;
        let scale = file_from_mesh.x_axis.x.recip() as f32;
        for target in &mut deformation.targets {
            target.positions.iter_mut().for_each(|displacement| *displacement *= scale);
        }
        deformation.generated_normals = self.normals.is_empty();
        let problem = "a joint's weight or a morph displacement is not usable, and is taken as 0";
        context.warnings.times(deformation.sanitize(), problem);
    }

    /// Merges the vertices that are equal in every attribute. Returns the position id of each
    /// vertex, which is the index of the first vertex at its position.
    fn weld(&mut self, positions: &[Vec3]) -> Vec<u32> {
        let position_ids = first_alike(positions.len(), |i| position_key(positions[i]));
        // Vertices that are equal now may move apart.
        if !self.deformation.is_empty() {
            return position_ids;
        }
        let all_attributes = |i: usize| {
            let [normal, color] =
                [&self.normals, &self.colors].map(|all| all.get(i).copied().unwrap_or_default());
            let uv = self.uvs.get(i).copied().unwrap_or_default();
            bytemuck::cast::<_, [u32; 12]>([positions[i], normal, color, uv.extend(0.0)])
        };
        let positions_only =
            self.normals.is_empty() && self.uvs.is_empty() && self.colors.is_empty();
        let alike = (!positions_only).then(|| first_alike(positions.len(), all_attributes));
        let alike = alike.as_ref().unwrap_or(&position_ids);
        // The padding holds the id of the other attributes, so that one key covers them all.
        let with_extras = |i: usize| {
            let extra = VertexExtra { padding: f32::from_bits(alike[i]), ..self.extras[i] };
            bytemuck::cast::<_, [u32; 8]>(extra)
        };
        let refined = (!self.extras.is_empty()).then(|| first_alike(positions.len(), with_extras));
        let alike = refined.as_ref().unwrap_or(alike);
        if alike.iter().zip(0..).any(|(&first, own)| first != own) {
            self.for_each_corner(|index| *index = alike[*index as usize]);
        }
        position_ids
    }

    /// Gives the lines and points of a mesh with faces vertices of their own, which have only the
    /// file's normals.
    fn index_lines_and_points(
        &mut self,
        split_vertices: &mut Vec<SplitVertex>,
        vertex_count: usize,
    ) {
        let mut remap = vec![0; vertex_count];
        let points = self.points.iter_mut().flat_map(|point| &mut point.corners);
        for index in self.lines.iter_mut().flat_map(|line| &mut line.corners).chain(points) {
            let own = &mut remap[*index as usize];
            if *own == 0 {
                *own = split_vertices.len() as u32;
                split_vertices.push(SplitVertex {
                    vertex: *index,
                    normal: self.normals.get(*index as usize).copied().unwrap_or_default(),
                });
            }
            *index = *own;
        }
    }

    /// Splits the elements by part and material. The meshes have no vertices yet, and their
    /// corners still index the split vertices.
    fn split(&mut self, warnings: &mut Warnings) -> Vec<NamedMesh> {
        let (mut meshes, mesh_of_style) = self.empty_meshes().unwrap_or_else(|| {
            warnings.add(&format!(
                "it has more than {} parts, so they are joined and lose their names",
                grouped(MAX_NAMED_MESHES)
            ));
            self.part_names.fill(Arc::default());
            self.empty_meshes().unwrap_or_default()
        });
        for run in take(&mut self.triangles).chunk_by(|a, b| a.style == b.style) {
            let triangles = &mut meshes[mesh_of_style[run[0].style as usize]].mesh.triangles;
            triangles.extend(run.iter().map(|triangle| triangle.corners));
        }
        for Element { corners, style } in take(&mut self.lines) {
            meshes[mesh_of_style[style as usize]].mesh.lines.push(corners);
        }
        for Element { corners: [point], style } in take(&mut self.points) {
            meshes[mesh_of_style[style as usize]].mesh.points.push(point);
        }
        meshes.retain(|NamedMesh { mesh, .. }| {
            mesh.triangles.len() + mesh.lines.len() + mesh.points.len() > 0
        });
        meshes
    }

    /// The meshes to fill, and the index of each style's mesh. `None` if the names make too many.
    fn empty_meshes(&self) -> Option<(Vec<NamedMesh>, Vec<usize>)> {
        let merge_materials =
            self.styles.chunk_by(|a, b| a.material == b.material).count() > MAX_RUNS;
        let merge_names = self.part_names.chunk_by(|a, b| a == b).count() > MAX_NAMED_MESHES;
        let mut meshes = Vec::new();
        let mut named = 0;
        let mut mesh_of_key = HashMap::new();
        let mut mesh_of_style = Vec::new();
        let mut last_key = None;
        for (style, name) in self.styles.iter().zip(&self.part_names) {
            let key = (style.material, name);
            if last_key.replace(key) != Some(key) && !merge_materials && !merge_names {
                mesh_of_key.clear();
            }
            let index = *mesh_of_key.entry(key).or_insert(meshes.len());
            if index == meshes.len() {
                let mesh = Mesh::default();
                meshes.push(NamedMesh { name: name.clone(), material: style.material, mesh });
                named += usize::from(!name.is_empty());
            }
            if named > MAX_NAMED_MESHES {
                return None;
            }
            mesh_of_style.push(index);
        }
        Some((meshes, mesh_of_style))
    }

    /// Gives `mesh` its vertices, in the order of first use. `remap` is scratch space, which is
    /// left as it was found.
    fn fill_vertices(
        &self,
        mesh: &mut Mesh,
        positions: &[Vec3],
        split_vertices: &[SplitVertex],
        remap: &mut [u32],
    ) {
        let corner_count = 3 * mesh.triangles.len() + 2 * mesh.lines.len() + mesh.points.len();
        let mut used = Vec::with_capacity(corner_count.min(split_vertices.len()));
        let lists =
            [mesh.triangles.as_flattened_mut(), mesh.lines.as_flattened_mut(), &mut mesh.points];
        for list in lists {
            for index in list {
                let index_plus_one = &mut remap[*index as usize];
                if *index_plus_one == 0 {
                    used.push(*index);
                    *index_plus_one = used.len() as u32;
                }
                *index = *index_plus_one - 1;
            }
        }
        used.iter().for_each(|&index| remap[index as usize] = 0);
        let vertex = |&index: &u32| {
            let SplitVertex { vertex, normal } = split_vertices[index as usize];
            let uv = self.uvs.get(vertex as usize).copied().unwrap_or_default();
            Vertex { position: positions[vertex as usize], normal, uv }
        };
        mesh.vertices = used.iter().map(vertex).collect();
        mesh.bound_all_vertices();
        let used = || used.iter().map(|&index| split_vertices[index as usize].vertex as usize);
        mesh.deformation = (!self.deformation.is_empty())
            .then(|| Arc::new(self.deformation.of_vertices(&used().collect::<Vec<_>>())));
        mesh.colors = used().map_while(|vertex| self.colors.get(vertex).copied()).collect();
        mesh.extras = used().map_while(|vertex| self.extras.get(vertex).copied()).collect();
    }
}

/// A translation and uniform scale to a local frame in which the points keep their precision in
/// `f32`. For most files it is the identity.
pub fn file_from_local(points: impl Iterator<Item = DVec3>) -> DMat4 {
    let (min, max) =
        points.fold((DVec3::MAX, DVec3::MIN), |(min, max), point| (min.min(point), max.max(point)));
    if min.x > max.x {
        return DMat4::IDENTITY;
    }
    let centre = min.midpoint(max);
    let size = (max - min).max_element();
    let origin = if centre.abs().max_element() > 16.0 * size { centre } else { DVec3::ZERO };
    let ordinary = (1e-3..1e5).contains(&size) || size < 1e-150;
    // Scaling by a power of two is exact.
    let scale = if ordinary { 1.0 } else { size.log2().round().exp2() };
    DMat4::from_translation(origin) * DMat4::from_scale(DVec3::splat(scale))
}
