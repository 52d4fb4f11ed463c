//! Reads PLY, as text and in both byte orders. A file may hold faces, triangle strips, edges, or
//! only points. Gaussian splats are read as coloured points.

mod header;
mod rows;

use glam::{DVec2, DVec3, Vec2, Vec3};

use super::context::LoadContext;
use super::input::Input;
use super::raw_mesh::{ElementStyle, RawMesh, VertexSplitter, check_triangle_limit, vertex_index};
use crate::error::{Error, Result};
use crate::scene::{Material, Model};
use header::{Element, Header};
use rows::{Row, RowReader, cut_short};

const MAX_HEADER_BYTES: u64 = 1 << 20;

/// For each component of a value, the property names that exporters use for it.
type Aliases<const PARTS: usize> = [&'static [&'static str]; PARTS];
const POSITION: Aliases<3> = [&["x"], &["y"], &["z"]];
const NORMAL: Aliases<3> = [&["nx", "normal_x"], &["ny", "normal_y"], &["nz", "normal_z"]];
const COLOR: Aliases<3> = [
    &["red", "r", "diffuse_red"],
    &["green", "g", "diffuse_green"],
    &["blue", "b", "diffuse_blue"],
];
/// A Gaussian splat's colour is a sum of spherical harmonics, and these weigh the constant one.
const SPLAT_COLOR: Aliases<3> = [&["f_dc_0"], &["f_dc_1"], &["f_dc_2"]];
/// The value of that harmonic, which is 1 / (2 √π).
const CONSTANT_HARMONIC: f64 = 0.282_094_791_773_878_14;
const UV: Aliases<2> =
    [&["s", "u", "texture_u", "texture_s"], &["t", "v", "texture_v", "texture_t"]];
const EDGE: Aliases<2> = [&["vertex1"], &["vertex2"]];
const INDICES: &[&str] = &["vertex_indices", "vertex_index"];

pub fn read(input: Input, context: &mut LoadContext) -> Result<Model> {
    let mut input = input.into_utf8(context.progress)?;
    let header = checked_header(&mut input)?;
    let raw_mesh = raw_mesh(&header, &input.bytes(context.progress)?, context)?;
    let names = if raw_mesh.uvs.is_empty() { &[][..] } else { &header.textures };
    let located: Vec<_> = names.iter().map(|name| context.locate(name)).collect();
    context.preload_textures(located.iter().flatten().cloned());
    let textures = located.into_iter().map(|path| context.texture_or_warn(path));
    let textures = textures.collect::<Result<Vec<_>>>()?;
    let plain = raw_mesh.default_material();
    let material = |number: usize| match textures.get(number).cloned().flatten() {
        Some(texture) => Material { texture: Some(texture.into()), ..Material::colored(Vec3::ONE) },
        None => plain.clone(),
    };
    raw_mesh.into_model_with(material, context)
}

/// Parses the header, and checks its counts against the limit and the file's size before any data
/// is read.
fn checked_header(input: &mut Input) -> Result<Header> {
    let header = Header::parse(&input.prefix(MAX_HEADER_BYTES)?)?;
    header
        .elements
        .iter()
        .filter(|element| element.name == "face")
        .try_for_each(|faces| check_triangle_limit(faces.count))?;
    // The last number of a text file needs no space after it.
    let room = input.size - header.bytes as u64 + 1;
    for element in &header.elements {
        if let Some(held) = room
            .checked_div(element.min_row_bytes(header.encoding))
            .filter(|&held| held < element.count)
        {
            return Err(cut_short(element, held));
        }
    }
    Ok(header)
}

fn raw_mesh(header: &Header, bytes: &[u8], context: &mut LoadContext) -> Result<RawMesh> {
    let mut rows = RowReader::new(header, bytes, context.progress);
    let mut second_pass = rows.clone();
    let vertices = header.elements.iter().position(|element| element.name == "vertex");
    let vertices = vertices.ok_or_else(|| Error::bad_file("the header has no `element vertex`"))?;
    // Faces may come before their vertices, and are then read in a second pass.
    header.elements[..vertices]
        .iter()
        .try_for_each(|element| rows.for_each_row(element, |_| Ok(())))?;
    let mut raw_mesh = read_vertices(&header.elements[vertices], &mut rows)?;
    let mut drawn = 0;
    for element in &header.elements[vertices + 1..] {
        drawn += read_elements(element, &mut rows, &mut raw_mesh)?;
    }
    for element in &header.elements[..vertices] {
        drawn += read_elements(element, &mut second_pass, &mut raw_mesh)?;
    }
    if !rows.is_at_end() {
        context.warnings.add("the data past the header's counts is ignored");
    }
    if drawn == 0 {
        raw_mesh.add_all_as_points();
    }
    raw_mesh.normalize_colors();
    Ok(raw_mesh)
}

/// The column of each component, if the element has them all.
fn columns<const PARTS: usize>(element: &Element, names: Aliases<PARTS>) -> Option<[usize; PARTS]> {
    let found = names.map(|names| element.column(names));
    found.iter().all(Option::is_some).then(|| found.map(Option::unwrap_or_default))
}

#[inline(always)]
fn vector(row: &Row, [x, y, z]: [usize; 3]) -> DVec3 {
    DVec3::new(row.value(x), row.value(y), row.value(z))
}

/// A one-byte channel runs to 255. [`RawMesh::normalize_colors`] infers the range of other types.
fn color(element: &Element, row: &Row, columns: [usize; 3]) -> Vec3 {
    let full = if element.properties[columns[0]].number.size() == 1 { 255.0 } else { 1.0 };
    vector(row, columns).as_vec3() / full
}

fn read_vertices(element: &Element, rows: &mut RowReader) -> Result<RawMesh> {
    let position = columns(element, POSITION).ok_or_else(|| {
        Error::bad_file("the vertices have no x, y and z")
            .with_cure("export it again, uncompressed")
    })?;
    let normal = columns(element, NORMAL);
    let colored = columns(element, COLOR);
    let splat = columns(element, SPLAT_COLOR);
    let uv = columns(element, UV);
    let mut raw_mesh = RawMesh::with_capacity(element.count as usize, 0);
    rows.for_each_row(element, |row| {
        raw_mesh.positions.push(vector(row, position));
        if let Some(columns) = normal {
            raw_mesh.normals.push(vector(row, columns).as_vec3());
        }
        if let Some(columns) = colored {
            raw_mesh.colors.push(color(element, row, columns));
        } else if let Some(columns) = splat {
            let color = 0.5 + CONSTANT_HARMONIC * vector(row, columns);
            raw_mesh.colors.push(color.as_vec3().saturate());
        }
        if let Some([u, v]) = uv {
            raw_mesh.uvs.push(Vec2::new(row.value(u) as f32, row.value(v) as f32));
        }
        Ok(())
    })?;
    Ok(raw_mesh)
}

/// Reads faces, strips or edges, and returns how many rows there were. Any other element is skipped
/// and counts as 0.
fn read_elements(element: &Element, rows: &mut RowReader, raw_mesh: &mut RawMesh) -> Result<u64> {
    let list = element
        .column(INDICES)
        .or_else(|| element.properties.iter().position(|property| property.length.is_some()));
    match (element.name.as_str(), list, columns(element, EDGE)) {
        ("face", Some(list), _) => read_faces(element, list, rows, raw_mesh)?,
        ("tristrips", Some(list), _) => rows.for_each_row(element, |row| {
            check_triangle_limit(row.list(list).len() as u64 / 3)?;
            let corners: Vec<u32> = row.list(list).map(vertex_index).collect();
            corners.split(|&index| index == u32::MAX).for_each(|strip| raw_mesh.add_strip(strip));
            Ok(())
        })?,
        ("edge", _, Some(ends)) => rows.for_each_row(element, |row| {
            raw_mesh.add(&ends.map(|column| vertex_index(row.value(column))));
            Ok(())
        })?,
        _ => return rows.for_each_row(element, |_| Ok(())).map(|()| 0),
    }
    Ok(element.count)
}

fn read_faces(
    element: &Element,
    list: usize,
    rows: &mut RowReader,
    raw_mesh: &mut RawMesh,
) -> Result<()> {
    let uvs = element.column(&["texcoord"]);
    let colored = columns(element, COLOR).filter(|_| raw_mesh.colors.is_empty());
    let mut splitter = (uvs.is_some() || colored.is_some()).then(|| VertexSplitter::new(raw_mesh));
    let texture = element.column(&["texnumber"]);
    let mut corners = Vec::new();
    raw_mesh.reserve(element.count as usize);
    let mut triangles = rows.for_each_plain_triangle(element, |corners| raw_mesh.add(&corners))?;
    rows.for_each_row_after(triangles, element, |row| {
        triangles += row.list(list).len().saturating_sub(2) as u64;
        check_triangle_limit(triangles)?;
        corners.clear();
        corners.extend(row.list(list).map(vertex_index));
        if let Some(splitter) = &mut splitter {
            let color = colored.map(|columns| color(element, row, columns));
            let mut numbers = uvs.into_iter().flat_map(|column| row.list(column));
            for corner in &mut corners {
                let uv = numbers.next().zip(numbers.next()).map(|uv| DVec2::from(uv).as_vec2());
                *corner = splitter.vertex_with(raw_mesh, *corner, uv, color);
            }
        }
        if let Some(column) = texture {
            let material = vertex_index(row.value(column)) as usize;
            raw_mesh.set_style(ElementStyle { material, ..ElementStyle::default() });
        }
        raw_mesh.add(&corners);
        Ok(())
    })
}
