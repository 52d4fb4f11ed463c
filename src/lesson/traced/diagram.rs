//! Draws a traced scene and its rays along one axis of the world.

use std::f32::consts::TAU;

use glam::{DVec2, Vec2, Vec3};

use super::setup::Setup;
use crate::lesson::prelude::*;
use crate::pipeline::Pass;
use crate::pipeline::model::Instance;
use crate::pipeline::traced::{RayRecord, ShadowRay, Source};
use crate::scene::{Bounds, LightKind};
use crate::words::printable;

/// An outline has at most this many corners, found among about this many vertices.
const OUTLINE_CORNERS: usize = 20;
const OUTLINE_SAMPLES: usize = 1_000;

/// The roles of a ray that has been followed, and of a shadow ray that reached its light.
pub const TRACED: Role = Role::Series(2);
pub const ARRIVED: Role = Role::Series(1);

pub struct Diagram<'a> {
    pass: &'a Pass<'a>,
    /// The axes of the world that point right and up.
    axes: [usize; 2],
    /// The instances that are drawn.
    instances: Vec<usize>,
    /// The centre and the radius of each light that has a position.
    lights: Vec<(Vec3, f32)>,
    low: DVec2,
    high: DVec2,
}

impl<'a> Diagram<'a> {
    /// The diagram includes `points`. A typed scene is drawn whole, but of a frame only the
    /// instances in `met`, which are those that rays have hit.
    pub fn new(setup: &Setup, pass: &'a Pass<'a>, points: &[Vec3], met: &[usize]) -> Self {
        let world_from_view = pass.view.view_from_world.inverse();
        let placed = pass.lighting.lights.iter().filter(|it| it.kind != LightKind::Directional);
        let lights: Vec<_> = placed
            .map(|light| (light.transformed(world_from_view).position, light.radius))
            .collect();
        let mut instances = met.to_vec();
        instances.sort_unstable();
        instances.dedup();
        if setup.is_typed() {
            instances = (0..pass.instances.len()).collect();
        }
        let ends = lights.iter().flat_map(|&(centre, radius)| [centre - radius, centre + radius]);
        let mut included: Vec<_> = points.iter().copied().chain(ends).collect();
        let size = Bounds::around(included.iter().copied()).size();
        for &index in &instances {
            let bounds = pass.instances[index].world_bounds();
            // A wide floor would make all else too small to see.
            let is_huge = size != Vec3::ZERO && bounds.size().length() > 6.0 * size.length();
            if setup.is_typed() || !is_huge {
                included.extend([bounds.min, bounds.max]);
            }
        }
        let axes = if setup.is_typed() || size.x >= 0.5 * size.z { [0, 1] } else { [2, 1] };
        let plane = Plane::around(included.iter().map(|point| (point[axes[0]], point[axes[1]])));
        let margin = 0.06 * plane.extent().max_element();
        Self { pass, axes, instances, lights, low: plane.low - margin, high: plane.high + margin }
    }

    /// The diagram of a path or a tree. A frame's eye is left out, since it may be far away.
    pub fn of_rays(setup: &Setup, pass: &'a Pass<'a>, rays: &[RayRecord]) -> Self {
        let hits = || rays.iter().filter_map(|ray| ray.hit);
        let eye = rays.first().filter(|ray| setup.is_typed() || ray.hit.is_none());
        let eye = eye.map(|ray| ray.cast.ray.origin);
        let points: Vec<_> = hits().map(|hit| hit.position).chain(eye).collect();
        let samples = rays.iter().flat_map(|ray| &ray.samples);
        let met_by_shadow_rays = samples.flat_map(|sample| {
            let emitter = if let Source::Instance(at) = sample.source { Some(at) } else { None };
            [emitter, sample.shadow_ray.blocker.map(|hit| hit.instance)]
        });
        let met = hits().map(|hit| hit.instance).chain(met_by_shadow_rays.flatten());
        Self::new(setup, pass, &points, &met.collect::<Vec<_>>())
    }

    pub fn at(&self, point: Vec3) -> DVec2 {
        Vec2::from(self.axes.map(|axis| point[axis])).as_dvec2()
    }

    /// A length that crosses the whole diagram.
    pub fn reach(&self) -> f32 {
        self.low.distance(self.high) as f32
    }

    pub fn name(&self, instance: usize) -> String {
        let object = self.pass.instances[instance].origin.object;
        match self.pass.scene.objects[object].name.as_str() {
            "" => format!("object {object}"),
            name => printable(name).chars().take(24).collect(),
        }
    }

    /// The surfaces and the lights, with their names.
    pub fn blank(&self) -> Plane {
        let [right, up] = self.axes.map(|axis| ["x", "y", "z"][axis]);
        let mut plane = Plane::around([self.low, self.high]).with_axes(right, up);
        let mut named = Vec::new();
        for &index in &self.instances {
            let instance = &self.pass.instances[index];
            let role = match instance.physical {
                material if material.transmission > 0.0 => Role::Series(5),
                material if material.metallic > 0.5 => Role::Series(3),
                _ => Role::Plain,
            };
            let outline = match self.outline(instance)[..] {
                [from, to] => plane.segment(from, to, role),
                ref corners => plane.polygon(corners, role),
            };
            let name = self.name(index);
            if !named.contains(&name) {
                outline.label(&name);
                named.push(name);
            }
        }
        for &(centre, radius) in &self.lights {
            let rim = circle().map(|direction| self.at(centre) + (direction * radius).as_dvec2());
            if radius > 0.0 {
                plane.polygon(rim, Role::Series(4));
            }
            plane.point(self.at(centre), Role::Series(4)).label("light");
        }
        plane
    }

    /// The convex outline of an instance: its farthest vertex in each of several directions.
    fn outline(&self, instance: &Instance) -> Vec<DVec2> {
        let vertices = &instance.mesh.vertices;
        let sampled = vertices.iter().step_by(vertices.len() / OUTLINE_SAMPLES + 1);
        let in_world = sampled.map(|at| instance.world_from_mesh.transform_point3(at.position));
        let points: Vec<_> = in_world.map(|point| self.at(point)).collect();
        let farthest = |direction: Vec2| {
            let along = |point: &DVec2| point.dot(direction.as_dvec2());
            points.iter().copied().max_by(|a, b| along(a).total_cmp(&along(b)))
        };
        let mut corners: Vec<_> = circle().filter_map(farthest).collect();
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        corners
    }

    pub fn draw_ray(&self, plane: &mut Plane, ray: &RayRecord, role: Role) {
        let [from, to] = ray.ends(self.reach()).map(|end| self.at(end));
        plane.segment(from, to, role);
    }

    /// Marks where the first ray of a path starts.
    pub fn draw_eye(&self, plane: &mut Plane, first: &RayRecord) {
        let eye = self.at(first.ends(0.0)[0]);
        if eye.clamp(self.low, self.high) == eye {
            plane.point(eye, Role::Plain).label("eye");
        }
    }

    /// The ray's role says whether it reached its light, unless it is the current one.
    pub fn draw_shadow_ray(&self, plane: &mut Plane, shadow_ray: &ShadowRay, is_current: bool) {
        let end = self.at(shadow_ray.end(self.reach()));
        let outcome = if shadow_ray.blocker.is_some() { Role::Rejected } else { ARRIVED };
        let role = if is_current { Role::Current } else { outcome };
        plane.segment(self.at(shadow_ray.ray.origin), end, role).dashed();
        if shadow_ray.blocker.is_some() {
            plane.point(end, Role::Rejected);
        }
    }
}

/// Evenly spaced unit vectors.
fn circle() -> impl Iterator<Item = Vec2> {
    (0..OUTLINE_CORNERS).map(|i| Vec2::from_angle((i as f32 + 0.3) / OUTLINE_CORNERS as f32 * TAU))
}
