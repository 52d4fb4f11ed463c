//! Extrudes the lesson's segments into walls along z, and has the renderer draw their shadow map.

use glam::{Vec2, Vec3};

use crate::lesson::common::scenes;
use crate::lesson::prelude::*;
use crate::pipeline::camera::View;
use crate::pipeline::light::SurfacePoint;
use crate::pipeline::light::shadows::map::ShadowMap;
use crate::pipeline::{Pass, Renderer};
use crate::scene::{Bounds, Camera, Projection};

/// The largest half-angle of the light's view, in radians.
const MAX_HALF_ANGLE: f32 = 1.3;

pub struct Segment {
    pub name: String,
    pub ends: [Vec2; 2],
}

/// The 2D cross-section of a scene, and its shadow map of one row.
pub struct Section {
    pub segments: Vec<Segment>,
    pub light: Vec2,
    pub texels: usize,
    pub bias: f32,
    blend: bool,
    view: View,
    map: ShadowMap,
}

/// The shadow map's answer, compared with that of an exact ray.
#[derive(Clone, Copy, PartialEq)]
pub enum LookupResult {
    Lit,
    Shadow,
    /// Wrongly shadowed by its own surface.
    Acne,
    /// Wrongly shadowed by another surface.
    FalseShadow,
    /// Wrongly lit.
    LightLeak,
}

/// The result of looking up one point in the shadow map.
#[derive(Clone, Copy)]
pub struct Lookup {
    pub point: Vec2,
    /// The point after the bias has moved it.
    pub biased: Vec2,
    pub texel: Option<usize>,
    pub depth: f32,
    /// The share of the light that reaches the point, from 0 to 1.
    pub share: f32,
    pub result: LookupResult,
}

impl Segment {
    fn distance_to(&self, point: Vec2) -> f32 {
        let [a, b] = self.ends;
        let along = (point - a).dot(b - a) / a.distance_squared(b).max(1e-12);
        a.lerp(b, along.clamp(0.0, 1.0)).distance(point)
    }

    fn crosses(&self, from: Vec2, to: Vec2) -> bool {
        let separates = |[a, b]: [Vec2; 2], [p, q]: [Vec2; 2]| {
            (b - a).perp_dot(p - a) * (b - a).perp_dot(q - a) < 0.0
        };
        separates(self.ends, [from, to]) && separates([from, to], self.ends)
    }
}

impl Section {
    pub fn new(input: &Input) -> Self {
        let ends =
            |numbers: &[f64]| [0, 2].map(|i| Vec2::new(numbers[i] as f32, numbers[i + 1] as f32));
        let items = input.items("segments").iter();
        let segments: Vec<_> = items
            .map(|item| Segment { name: item.name.clone(), ends: ends(&item.numbers) })
            .collect();
        let light = input.vec2("light").as_vec2();
        let texels = input.whole("texels") as usize;
        let points: Vec<_> = segments.iter().flat_map(|segment| segment.ends).collect();
        let camera = light_camera(light, &points, input.text("kind") == "directional");
        let view = View::new(camera, texels as u32, 1, 1.0 / texels as f32);

        let wall = |segment: &Segment| {
            let [a, b] = segment.ends;
            let height = camera.far;
            scenes::flat_polygon(
                [a.extend(-height), b.extend(-height), b.extend(height), a.extend(height)],
                Vec3::ONE,
            )
        };
        let scene = scenes::unlit(scenes::camera_at_origin(), segments.iter().map(wall).collect());
        let pass = Pass::central(&scene, View::new(scene.camera, 1, 1, 1.0));
        let map =
            ShadowMap::draw(&pass, view, &Vec::from_iter(0..segments.len()), &mut Renderer::new());
        Self {
            segments,
            light,
            texels,
            bias: input.number("bias") as f32,
            blend: input.text("filter") == "blend",
            view,
            map,
        }
    }

    pub fn is_parallel(&self) -> bool {
        self.view.camera.projection == Projection::Orthographic
    }

    /// The point of the plane that lies `across` texels along the map, at a window depth.
    pub fn at(&self, across: f32, depth: f32) -> Vec2 {
        let normalized = Vec3::new(across / self.texels as f32, 0.5, depth) * 2.0 - 1.0;
        self.view.unproject(normalized).truncate().as_vec2()
    }

    pub fn window_depth(&self, texel: usize) -> f32 {
        self.map.depths[texel]
    }

    /// A texel's depth in the scene's units, if its ray met anything.
    pub fn stored_depth(&self, texel: usize) -> Option<f32> {
        (self.window_depth(texel) < 1.0).then(|| self.view.distance_at(self.window_depth(texel)))
    }

    /// The name of the segment that a texel recorded.
    pub fn occluder_name(&self, texel: usize) -> Option<&str> {
        self.stored_depth(texel)?;
        let hit = self.at(texel as f32 + 0.5, self.window_depth(texel));
        let nearest =
            self.segments.iter().min_by(|a, b| a.distance_to(hit).total_cmp(&b.distance_to(hit)));
        nearest.map(|segment| segment.name.as_str())
    }

    /// Where the ray that reaches a point starts.
    pub fn ray_origin(&self, point: Vec2) -> Vec2 {
        let forward = self.view.camera.forward().truncate();
        if self.is_parallel() {
            point - forward * (point - self.at(0.0, 0.0)).dot(forward)
        } else {
            self.light
        }
    }

    /// Looks up `count` evenly spaced points of a segment.
    pub fn look_up_along(&self, segment: usize, count: usize) -> impl Iterator<Item = Lookup> {
        let [a, b] = self.segments[segment].ends;
        (0..count).map(move |i| self.look_up(segment, a.lerp(b, (i as f32 + 0.5) / count as f32)))
    }

    fn look_up(&self, segment: usize, point: Vec2) -> Lookup {
        let own = &self.segments[segment];
        let source = self.ray_origin(point);
        let normal = (own.ends[1] - own.ends[0]).perp().normalize_or_zero();
        let normal = normal * normal.dot(source - point).signum();
        let surface = SurfacePoint {
            position: point.extend(0.0),
            normal: normal.extend(0.0),
            tint: Vec3::ONE,
        };
        let at = self.map.locate(&surface, self.bias).with_y(0.5);
        let inside = (0.0..self.texels as f32).contains(&at.x)
            && (point - source).dot(self.view.camera.forward().truncate()) > 0.0;
        let texel = inside.then_some(at.x as usize);
        let share = match texel {
            Some(_) if self.blend => self.map.lit_share(at),
            Some(texel) => self.map.compare(texel as i32, 0, at.z),
            None => 1.0,
        };
        let blocked = self
            .segments
            .iter()
            .any(|other| other.name != own.name && other.crosses(source, point));
        let result = match (share >= 0.5, blocked) {
            (true, false) => LookupResult::Lit,
            (true, true) => LookupResult::LightLeak,
            (false, true) => LookupResult::Shadow,
            _ if texel.and_then(|texel| self.occluder_name(texel)) == Some(&own.name) => {
                LookupResult::Acne
            }
            _ => LookupResult::FalseShadow,
        };
        let biased = if inside { self.at(at.x, at.z) } else { point };
        Lookup { point, biased, texel, depth: self.view.distance_at(at.z), share, result }
    }
}

/// A camera at the light that sees all of `points`, or as many as its widest view allows.
fn light_camera(light: Vec2, points: &[Vec2], parallel: bool) -> Camera {
    let centre = Bounds::around(points.iter().map(|point| point.extend(0.0))).centre().truncate();
    let ahead = (centre - light).normalize_or(Vec2::NEG_Y);
    let far = 1.2 * points.iter().fold(1.0, |most, point| point.distance(light).max(most));
    let across = |point: &Vec2| {
        let seen = Vec2::new(ahead.dot(point - light), ahead.perp_dot(point - light));
        if parallel { seen.y } else { seen.to_angle().clamp(-MAX_HALF_ANGLE, MAX_HALF_ANGLE) }
    };
    let (low, high) = points
        .iter()
        .map(across)
        .fold((f32::MAX, f32::MIN), |(low, high), x| (low.min(x), high.max(x)));
    let middle = (low + high) / 2.0;
    let width = (high - low).max(0.1);
    let (eye, forward, projection) = if parallel {
        (light + ahead.perp() * middle, ahead, Projection::Orthographic)
    } else {
        (light, Vec2::from_angle(middle).rotate(ahead), Projection::Perspective)
    };
    let target = (eye + forward * far).extend(0.0);
    let eye = eye.extend(0.0);
    Camera {
        eye,
        target,
        up: Vec3::NEG_Z,
        projection,
        fov: width.to_degrees(),
        height: width,
        near: far / 100.0,
        far,
        ..Camera::default()
    }
}
