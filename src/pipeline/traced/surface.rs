//! What a ray finds where it hits: the point, its normals and its material, in world space.

use glam::{Affine3A, Mat3, Mat3A, Vec3, Vec3A};

use crate::pipeline::Pass;
use crate::pipeline::light::Surface;
use crate::pipeline::light::pbr::MaterialSample;
use crate::pipeline::model::Instance;
use crate::pipeline::model::transform::normal_matrix;
use crate::pipeline::raster::Barycentrics;
use crate::pipeline::ray_query::Hit;
use crate::scene::AlphaMode;
use crate::scene::settings::{Normals, Shading};

/// A new ray starts this far off its surface, relative to the size of the coordinates, so that
/// rounding cannot put it on the wrong side.
const RELATIVE_MARGIN: f32 = 2e-6;

/// The sine of the least angle above its face at which a ray is reflected.
const LEAST_REFLECTION_SINE: f32 = 0.02;

/// The triangles of an instance that has at most this many are cached in world space, up to
/// [`MOST_CACHED`] in all. Such instances are walls and lamps, which most rays hit.
const SMALL_INSTANCE: usize = 64;
const MOST_CACHED: usize = 2048;

/// The instances of a pass, with what tracing needs to know of each.
pub struct Surfaces<'a> {
    pub pass: &'a Pass<'a>,
    pub instances: Vec<TracedInstance>,
    world_from_view: Mat3,
}

pub struct TracedInstance {
    world_from_mesh: Affine3A,
    world_from_mesh_normal: Mat3A,
    /// The material, if it is the same all over the instance.
    uniform: Option<MaterialSample>,
    /// 1 if the corners of a front face run counter-clockwise, and otherwise -1.
    winding: f32,
    /// Its triangles, if it has so few that they are cached.
    triangles: Vec<WorldTriangle>,
    /// It has no holes, and is not translucent.
    pub is_solid: bool,
    pub is_unlit: bool,
    pub casts_shadow: bool,
}

/// A triangle in world space.
#[derive(Clone, Copy)]
pub struct WorldTriangle {
    first: Vec3A,
    sides: [Vec3A; 2],
    /// It points out of the front, and is zero if the triangle has no area.
    pub normal: Vec3A,
    pub area: f32,
    /// See [`RELATIVE_MARGIN`].
    pub margin: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct SurfaceHit {
    pub instance: usize,
    pub distance: f32,
    pub position: Vec3,
    /// The triangle's own normal, on the side that the ray came from.
    pub face_normal: Vec3,
    /// The normal to shade with, on the same side.
    pub normal: Vec3,
    pub is_front: bool,
    pub material: MaterialSample,
    pub ior: f32,
    /// Where a ray starts that stays on the side of `normal`, and one that goes through.
    pub above: Vec3,
    pub below: Vec3,
}

impl WorldTriangle {
    #[inline]
    pub fn at(&self, weights: Vec3) -> Vec3A {
        self.first + self.sides[0] * weights.y + self.sides[1] * weights.z
    }

    /// How far a point must rise to lie on the curved surface that the vertex normals describe.
    /// Rays start there to avoid the shadow terminator problem: a coarse mesh shadows itself in
    /// facets where the light grazes it.
    fn terminator_offset(&self, weights: Vec3, normals: [Vec3A; 3]) -> Vec3A {
        let from_first = self.at(weights) - self.first;
        let offsets = [from_first, from_first - self.sides[0], from_first - self.sides[1]];
        let rise = |i: usize| normals[i] * (weights[i] * (-offsets[i].dot(normals[i])).max(0.0));
        rise(0) + rise(1) + rise(2)
    }
}

impl TracedInstance {
    fn transformed(&self, source: &Instance, id: u32) -> WorldTriangle {
        let world_from_mesh = &self.world_from_mesh;
        let [a, b, c] = source.corners(id).map(Vec3A::from);
        let first = world_from_mesh.transform_point3a(a);
        let to_b = world_from_mesh.transform_vector3a(b - a);
        let to_c = world_from_mesh.transform_vector3a(c - a);
        let size = first.abs() + to_b.abs().max(to_c.abs()) + world_from_mesh.translation.abs();
        // For a very small or very large triangle, the squared length is out of the range of `f32`.
        let cross = to_b.cross(to_c).as_dvec3();
        let length = cross.length();
        let scale = if length.is_normal() { f64::from(self.winding) / length } else { 0.0 };
        WorldTriangle {
            first,
            sides: [to_b, to_c],
            normal: if scale == 0.0 { Vec3A::ZERO } else { (cross * scale).as_vec3a() },
            area: (length / 2.0) as f32,
            margin: RELATIVE_MARGIN * size.max_element(),
        }
    }
}

impl<'a> Surfaces<'a> {
    pub fn new(pass: &'a Pass<'a>) -> Self {
        let mut room = MOST_CACHED;
        let prepare = |instance: &Instance| {
            let is_uniform = !instance.has_maps && instance.mesh.colors.is_empty();
            let normal_matrix = normal_matrix(instance.world_from_mesh.as_dmat4());
            let mut traced = TracedInstance {
                triangles: Vec::new(),
                world_from_mesh: Affine3A::from_mat4(instance.world_from_mesh),
                world_from_mesh_normal: normal_matrix.as_mat3().into(),
                uniform: is_uniform.then(|| instance.physical.without_maps()),
                winding: if instance.front_is_clockwise { -1.0 } else { 1.0 },
                is_solid: instance.alpha.mode == AlphaMode::Opaque && !instance.alpha.blends(),
                is_unlit: instance.shading == Shading::None,
                casts_shadow: pass.scene.objects[instance.origin.object].casts_shadow,
            };
            if instance.ids().len() <= SMALL_INSTANCE.min(room) {
                traced.triangles =
                    instance.ids().map(|id| traced.transformed(instance, id)).collect();
                room -= traced.triangles.len();
            }
            traced
        };
        let world_from_view = Mat3::from_mat4(pass.view.view_from_world.inverse().as_mat4());
        Self { pass, instances: pass.instances.iter().map(prepare).collect(), world_from_view }
    }

    /// Turns a direction from world space to view space.
    pub fn to_view(&self, direction: Vec3) -> Vec3 {
        self.world_from_view.transpose() * direction
    }

    #[inline(always)]
    pub fn triangle(&self, instance: usize, id: u32) -> WorldTriangle {
        let traced = &self.instances[instance];
        let source = &self.pass.instances[instance];
        match traced.triangles.get((id - source.origin.first_id) as usize) {
            Some(cached) => *cached,
            None => traced.transformed(source, id),
        }
    }

    /// Describes a hit of a ray that runs along the unit vector `direction`.
    #[inline(always)]
    pub fn at(&self, hit: &Hit, direction: Vec3) -> SurfaceHit {
        let instance = &self.pass.instances[hit.instance];
        let direction = Vec3A::from(direction);
        let triangle = self.triangle(hit.instance, hit.triangle);
        let is_front = triangle.normal.dot(direction) < 0.0;
        let side = if is_front { 1.0 } else { -1.0 };
        let face_normal =
            if triangle.normal == Vec3A::ZERO { -direction } else { triangle.normal * side };
        let position = triangle.at(hit.weights);
        let facing = |normal: Vec3A| normal * 1f32.copysign(normal.dot(face_normal));

        let mut normal = face_normal;
        let mut above = position + face_normal * triangle.margin;
        if let Some(normals) = self.vertex_normals(hit) {
            let normals = normals.map(facing);
            let blended = Mat3A::from_cols(normals[0], normals[1], normals[2]) * hit.weights;
            normal = Vec3A::from(blended).normalize_or(face_normal);
            above += triangle.terminator_offset(hit.weights, normals);
        }
        let material = match &self.instances[hit.instance].uniform {
            Some(material) => *material,
            None => {
                let (material, in_view) = self.read_maps(hit);
                if instance.physical.source.normal_map.is_some() {
                    let [mapped, plain] = in_view.map(|at| Vec3A::from(self.world_from_view * at));
                    normal = (mapped * plain.dot(face_normal).signum()).normalize_or(normal);
                }
                material
            }
        };
        // A shading normal that would reflect the ray into the face is turned until it does not.
        let reflected = direction - normal * (2.0 * normal.dot(direction));
        let shortfall =
            LEAST_REFLECTION_SINE.min(-direction.dot(face_normal)) - reflected.dot(face_normal);
        if shortfall > 1e-4 {
            let lifted = (reflected + face_normal * shortfall).normalize_or(face_normal);
            normal = (lifted - direction).normalize_or(face_normal);
        }
        SurfaceHit {
            instance: hit.instance,
            distance: hit.t,
            position: position.into(),
            face_normal: face_normal.into(),
            normal: normal.into(),
            is_front,
            material,
            ior: instance.physical.ior,
            above: above.into(),
            below: (position - face_normal * triangle.margin).into(),
        }
    }

    #[inline]
    pub fn material(&self, hit: &Hit) -> MaterialSample {
        self.instances[hit.instance].uniform.unwrap_or_else(|| self.read_maps(hit).0)
    }

    /// The share of the rays that the surface stops at this point.
    #[inline]
    pub fn alpha(&self, hit: &Hit) -> f32 {
        if self.instances[hit.instance].is_solid {
            return 1.0;
        }
        let (surface, at) = self.shader(hit);
        surface.alpha(&at)
    }

    /// Unit normals at the corners, unless the triangle is shaded with its own.
    #[inline]
    fn vertex_normals(&self, hit: &Hit) -> Option<[Vec3A; 3]> {
        let instance = &self.pass.instances[hit.instance];
        if self.pass.settings.normals == Normals::Face || instance.shading == Shading::Flat {
            return None;
        }
        let vertices = instance.vertices();
        let matrix = &self.instances[hit.instance].world_from_mesh_normal;
        let in_mesh = |index: u32| Vec3A::from(vertices[index as usize].normal);
        Some(instance.indices(hit.triangle).map(|at| (*matrix * in_mesh(at)).normalize_or_zero()))
    }

    /// The material, and the normal in view space with and without the normal map.
    fn read_maps(&self, hit: &Hit) -> (MaterialSample, [Vec3; 2]) {
        let (surface, at) = self.shader(hit);
        let maps = surface.map_lookup(&at);
        let point = surface.mapped_point(at.weights, &maps);
        let material = self.pass.instances[hit.instance].physical.look_up(&maps, point.tint);
        (material, [point.normal, surface.point(at.weights).normal])
    }

    /// The raster pipeline's shader. Maps are read at full size, since a pixel's paths average
    /// them.
    fn shader(&self, hit: &Hit) -> (Surface<'a>, Barycentrics) {
        let surface = Surface::new(self.pass, hit.instance, hit.triangle, true, &mut ());
        (surface, Barycentrics { weights: hit.weights, neighbours: [hit.weights; 2] })
    }
}
