//! Reads the vertices of one glTF primitive, and assembles its points, lines or triangles.

use glam::{Vec2, Vec4, Vec4Swizzles};
use gltf::json::Root;
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::deformation;
use super::material::GltfMaterial;
use super::textures::FLIP_V;
use crate::color::srgb::srgb_from_linear;
use crate::error::{Error, Result};
use crate::load::raw_mesh::{ElementStyle, RawMesh, Smoothing};
use crate::load::warnings::Warnings;
use crate::scene::{AlphaMode, VertexExtra};

/// How many triangles, lines or points the primitive claims to have. No buffer is read.
pub fn claimed_elements(primitive: &Primitive, root: &Root) -> u64 {
    let accessor =
        primitive.indices.or(primitive.attributes.get(&Valid(Semantic::Positions)).copied());
    let corners = accessor
        .and_then(|index| root.accessors.get(index.value()))
        .map_or(0, |accessor| accessor.count.0);
    match primitive.mode {
        Valid(Mode::Triangles) => corners / 3,
        Valid(Mode::TriangleStrip | Mode::TriangleFan) => corners.saturating_sub(2),
        Valid(Mode::Lines) => corners / 2,
        _ => corners,
    }
}

pub fn raw_mesh(
    primitive: &Primitive,
    material: Option<&GltfMaterial>,
    buffers: &Buffers,
    warnings: &mut Warnings,
) -> Result<RawMesh> {
    let attribute =
        |name| primitive.attributes.get(&Valid(name)).map(|&index| Accessor::new(index, buffers));
    let positions = attribute(Semantic::Positions)
        .ok_or_else(|| Error::bad_file("a primitive has no POSITION"))??;
    let Valid(mode) = primitive.mode else {
        return Err(Error::bad_file("a primitive has an unknown mode"));
    };
    let mut corners: Vec<u32> =
        match primitive.indices.map(|index| Accessor::new(index, buffers)).transpose()? {
            Some(indices) => (0..indices.count).map(|i| indices.get(i).x as u32).collect(),
            None => (0..positions.count as u32).collect(),
        };
    // Many primitives may each use a few vertices of one large accessor. Read only those in use.
    let vertices: Vec<u32> = if corners.len() < positions.count {
        let in_order = (0..corners.len() as u32).collect();
        std::mem::replace(&mut corners, in_order)
    } else {
        (0..positions.count as u32).collect()
    };
    let mut raw_mesh = RawMesh::default();
    raw_mesh.positions = vertices.iter().map(|&i| positions.get(i as usize)).collect();
    read_attributes(&mut raw_mesh, attribute, &vertices, material, warnings);
    if raw_mesh.normals.is_empty() {
        // The specification asks for flat shading.
        raw_mesh.set_style(ElementStyle { smoothing: Smoothing::Off, ..ElementStyle::default() });
    }
    raw_mesh.deformation = deformation::read(primitive, attribute, &vertices, buffers, warnings);
    assemble_elements(&mut raw_mesh, mode, &corners);
    Ok(raw_mesh)
}

/// Reads the normals and colours, and the other attributes that the material needs.
fn read_attributes<'a>(
    raw_mesh: &mut RawMesh,
    attribute: impl Fn(Semantic) -> Option<Result<Accessor<'a>>>,
    vertices: &[u32],
    material: Option<&GltfMaterial>,
    warnings: &mut Warnings,
) {
    let uv_sets = material.map_or(&[][..], |material| &material.uv_sets);
    for &set in uv_sets.iter().filter(|&&set| attribute(Semantic::TexCoords(set)).is_none()) {
        warnings.add(&format!("a part has no TEXCOORD_{set}, so its texture is one flat colour"));
    }
    // A fourth component that is not stored is 1.
    let mut read = |name: Semantic| -> Vec<Vec4> {
        let accessor = attribute(name).transpose().unwrap_or_else(|error| {
            warnings.add(&format!(
                "{error}; a part is drawn without its normals, colours or texture coordinates"
            ));
            None
        });
        let Some(accessor) = accessor else { return Vec::new() };
        let padding = if accessor.width < 4 { Vec4::W } else { Vec4::ZERO };
        vertices.iter().map(|&i| accessor.components(i as usize).as_vec4() + padding).collect()
    };
    raw_mesh.normals = read(Semantic::Normals).into_iter().map(Vec4::truncate).collect();
    let colors = read(Semantic::Colors(0));
    raw_mesh.colors = colors.iter().map(|color| srgb_from_linear(color.truncate())).collect();
    let mut uvs = |set: u32| -> Vec<Vec2> {
        read(Semantic::TexCoords(set)).iter().map(|uv| FLIP_V.transform_point2(uv.xy())).collect()
    };
    raw_mesh.uvs = uvs(uv_sets.first().copied().unwrap_or(0));
    let second_uvs = uv_sets.get(1).map(|&set| uvs(set)).unwrap_or_default();

    let Some(GltfMaterial { material, .. }) = material else { return };
    let needs_tangents = material.normal_map.is_some() && !raw_mesh.normals.is_empty();
    let tangents = if needs_tangents { read(Semantic::Tangents) } else { Vec::new() };
    let has_alpha =
        material.alpha_mode != AlphaMode::Opaque && colors.iter().any(|color| color.w < 1.0);
    if tangents.is_empty() && second_uvs.is_empty() && !has_alpha {
        return;
    }
    let extra = |i: usize| {
        let tangent = tangents.get(i).filter(|tangent| tangent.is_finite());
        let tangent = tangent.and_then(|t| Some((t.truncate().try_normalize()?, t.w.signum())));
        let (tangent, handedness) = tangent.unwrap_or_default();
        let second_uv = second_uvs.get(i).copied().filter(|uv| uv.is_finite()).unwrap_or_default();
        let alpha = colors.get(i).filter(|color| color.w < 1.0).map_or(1.0, |c| c.w.max(0.0));
        VertexExtra { tangent, handedness, second_uv, alpha, padding: 0.0 }
    };
    raw_mesh.extras = (0..vertices.len()).map(extra).collect();
}

fn assemble_elements(raw_mesh: &mut RawMesh, mode: Mode, corners: &[u32]) {
    match (mode, corners) {
        (Mode::Points, _) => corners.chunks(1).for_each(|point| raw_mesh.add(point)),
        (Mode::Lines, _) => corners.chunks_exact(2).for_each(|line| raw_mesh.add(line)),
        (Mode::LineLoop, &[first, .., last]) => {
            assemble_elements(raw_mesh, Mode::LineStrip, corners);
            raw_mesh.add(&[last, first]);
        }
        (Mode::LineStrip | Mode::LineLoop, _) => {
            corners.windows(2).for_each(|line| raw_mesh.add(line))
        }
        (Mode::Triangles, _) => corners.chunks_exact(3).for_each(|triangle| raw_mesh.add(triangle)),
        (Mode::TriangleStrip, _) => raw_mesh.add_strip(corners),
        (Mode::TriangleFan, _) => {
            corners.windows(2).skip(1).for_each(|rim| raw_mesh.add(&[corners[0], rim[0], rim[1]]))
        }
    }
}
