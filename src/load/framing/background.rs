//! Decides whether models look dark from the camera, so that the background can contrast with them.
//!
//! Points are scattered over the surfaces and projected onto a coarse grid, and the nearest point
//! in each cell counts. So parts that are hidden inside others are ignored.

use glam::{Mat3, Vec2, Vec3};

use super::outliers::{inlier_bounds, percentile};
use crate::scene::normals::face_cross;
use crate::scene::{AlphaMode, Material, Object, Part, TextureMap};

/// A model whose median luma is less than this is dark.
const DARK_LUMA: f32 = 0.24;
const LUMA: Vec3 = Vec3::new(0.3, 0.59, 0.11);
/// The grid has this many cells a side.
const GRID: usize = 16;
/// About this many points are scattered over a model.
const POINTS: f32 = 6_000.0;
/// About this many of a model's parts, and of a part's elements, are sampled to judge it.
pub const SAMPLES: usize = 256;

/// A sampled triangle, or a point or line as a triangle with all its corners at one vertex.
struct Patch<'a> {
    part: &'a Part,
    corners: [u32; 3],
    /// The corners in the grid's space, where x and y run from 0 to 1 and z is towards the eye.
    projected: [Vec3; 3],
    /// The area on the grid of all the elements that it stands for.
    area: f32,
}

/// Whether most of what is seen of `object` from the direction `towards_eye` is dark.
pub fn looks_dark(object: &Object, towards_eye: Vec3) -> bool {
    let bounds = inlier_bounds(&object.model).unwrap_or(object.model.bounds);
    let to_eye = object.up.upright().transpose() * towards_eye.normalize();
    let (right, up) = to_eye.any_orthonormal_pair();
    let grid_from_model =
        Mat3::from_cols(right, up, to_eye).transpose() / bounds.size().length().max(1e-20);
    let project = |point: Vec3| grid_from_model * (point - bounds.centre()) + 0.5;
    let patches: Vec<Patch> =
        sampled(&object.model.parts).flat_map(|part| patches(part, to_eye, &project)).collect();

    let total_area: f32 = patches.iter().map(|patch| patch.area).sum();
    let mut random = fastrand::Rng::with_seed(0);
    let mut nearest: Vec<Option<(f32, &Patch, Vec3)>> = vec![None; GRID * GRID];
    for patch in &patches {
        for _ in 0..(patch.area / total_area * POINTS + random.f32()) as usize {
            let weights = uniform_barycentrics(&mut random);
            let point = blend(patch.projected, weights);
            let [x, y] = [point.x, point.y].map(|at| ((at * GRID as f32) as usize).min(GRID - 1));
            let cell = &mut nearest[y * GRID + x];
            if cell.is_none_or(|(depth, ..)| point.z > depth) {
                *cell = Some((point.z, patch, weights));
            }
        }
    }
    let lumas: Vec<f32> =
        nearest.iter().flatten().filter_map(|&(_, patch, weights)| patch.luma(weights)).collect();
    !lumas.is_empty() && percentile(lumas.into_iter(), 50) < DARK_LUMA
}

/// The sampled elements of a part, apart from those that are culled or can be seen through.
fn patches<'a>(part: &'a Part, to_eye: Vec3, project: &impl Fn(Vec3) -> Vec3) -> Vec<Patch<'a>> {
    let Part { mesh, material, model_from_mesh, .. } = part;
    if material.opacity * (1.0 - material.transmission) < 0.5 {
        return Vec::new();
    }
    let place =
        |index: u32| model_from_mesh.transform_point3(mesh.vertices[index as usize].position);
    let front = to_eye * model_from_mesh.determinant().signum();
    let weight = mesh.triangles.len().div_ceil(SAMPLES) as f32;
    let faces = sampled(&mesh.triangles).filter_map(|&corners| {
        let placed = corners.map(place);
        let projected = placed.map(project);
        let area = weight * face_cross(projected).z.abs() / 2.0;
        let is_culled = material.single_sided && face_cross(placed).dot(front) < 0.0;
        (!is_culled).then_some(Patch { part, corners, projected, area })
    });
    let vertices = sampled(&mesh.points).chain(sampled(mesh.lines.as_flattened()));
    let dots = vertices.map(|&index| Patch {
        part,
        corners: [index; 3],
        projected: [project(place(index)); 3],
        area: 1.0 / POINTS,
    });
    faces.chain(dots).collect()
}

impl Patch<'_> {
    /// The luma of the unlit colour at a point, or `None` if the texture has a hole there.
    fn luma(&self, weights: Vec3) -> Option<f32> {
        let mesh = &self.part.mesh;
        let Material { diffuse, emission, texture, emission_map, .. } = &*self.part.material;
        let uv = blend(self.corners.map(|i| mesh.vertices[i as usize].uv.extend(0.0)), weights);
        let tints = self.corners.map(|i| *mesh.colors.get(i as usize).unwrap_or(&Vec3::ONE));
        let (color, alpha) = texel(texture, uv.truncate());
        let glow = *emission * texel(emission_map, uv.truncate()).0;
        let is_hole = alpha < 0.5 && self.part.material.alpha_mode != AlphaMode::Opaque;
        (!is_hole).then(|| (*diffuse * color * blend(tints, weights) + glow).dot(LUMA))
    }
}

/// The colour and alpha of the texel at `uv`, or opaque white if there is no map.
fn texel(map: &Option<TextureMap>, uv: Vec2) -> (Vec3, f32) {
    let Some(map) = map else { return (Vec3::ONE, 1.0) };
    let uv = map.transform.unwrap_or_default().transform_point2(uv).fract_gl();
    let level = map.level(0);
    let index = |at: f32, size: u32| ((at * size as f32) as u32).min(size - 1);
    let texel = level.texel(index(uv.x, level.width), index(uv.y, level.height));
    let [red, green, blue, alpha] = texel.map(|byte| f32::from(byte) / 255.0);
    (Vec3::new(red, green, blue), alpha)
}

fn uniform_barycentrics(random: &mut fastrand::Rng) -> Vec3 {
    let root = random.f32().sqrt();
    let along = random.f32();
    Vec3::new(1.0 - root, root * along, root * (1.0 - along))
}

fn blend([a, b, c]: [Vec3; 3], weights: Vec3) -> Vec3 {
    a * weights.x + b * weights.y + c * weights.z
}

/// Evenly spaced samples.
pub fn sampled<T>(items: &[T]) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len().div_ceil(SAMPLES) | 1)
}
