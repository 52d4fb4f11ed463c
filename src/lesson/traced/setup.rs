//! The scene that a lesson on traced light works in. Typed segments become walls that run along z.
//! After stepping in, those keys are empty, and the frame's own scene is used.

use glam::{DVec2, IVec2, Vec2, Vec3};

use crate::color::srgb::srgb_from_linear;
use crate::lesson::common::rgb::Rgb;
use crate::lesson::common::scenes;
use crate::lesson::input::{FramePixel, Item};
use crate::lesson::prelude::*;
use crate::observer::Observer;
use crate::pipeline::Pass;
use crate::pipeline::camera::View;
use crate::pipeline::output::PathSum;
use crate::pipeline::ray_query::{Ray, Stack};
use crate::pipeline::traced::{Event, PathRecord, Tracer, pass_of_path};
use crate::scene::settings::{Bounces, Illumination, Normals};
use crate::scene::{Light, MaterialOverride, Object, Scene, Settings};

pub const EYE: Key = Key::point("eye", 2, "where the first ray starts").optional().movable();
pub const TARGET: Key = Key::point("target", 2, "a point that it aims at").optional().movable();
pub const LIGHT: Key =
    Key::point("light", 2, "the position of a light of intensity 1").optional().movable();
pub const MATTE: Key = segments_key("matte", "matte surfaces").aliases(&["walls", "segments"]);
pub const ALBEDO: Key =
    Key::list("albedo", 1, "the share that each matte surface reflects, as a grey or r,g,b")
        .up_to(3)
        .within(0.0, 1.0)
        .step(0.1)
        .neutral("1")
        .aliases(&["kd", "reflectance"]);
pub const MIRRORS: Key = segments_key("mirrors", "perfect mirrors").aliases(&["mirror"]);
pub const GLASS: Key =
    Key::list("glass", 2, "the corners of a block of glass").count(0, 24).movable();
pub const IOR: Key = Key::number("ior", "the index of refraction of the glass")
    .used_with("glass", &[])
    .within(1.0, 4.0)
    .step(0.1)
    .neutral("1.5")
    .aliases(&["eta", "index"]);
pub const BOUNCES: Key = Key::number("bounces", "how many surfaces light may meet")
    .whole()
    .within(1.0, 64.0)
    .neutral("8")
    .aliases(&["depth"]);

/// How far a wall runs each way along z, as a multiple of the size of the scene. The two differ, so
/// that a ray in the plane z = 0 does not meet the diagonal between its triangles at a round
/// number.
const WALL_REACH: [f32; 2] = [-3.0, 3.37];

/// Named segments, `A:x,y,x,y`, of which there may be none.
pub const fn segments_key(name: &'static str, help: &'static str) -> Key {
    Key::named(name, 4, help).count(0, 40).of_points(2).movable()
}

pub struct Setup {
    pub scene: Scene,
    view: View,
    pub start: Start,
}

/// Where the paths begin.
#[derive(Clone, Copy)]
pub enum Start {
    Typed(Ray),
    /// A pixel of a frame.
    Pixel(IVec2),
}

/// A typed segment. Its front is on the right as seen from its first end.
pub struct Wall {
    name: String,
    ends: [Vec2; 2],
    material: MaterialOverride,
}

impl Setup {
    /// Reads the keys that `ray-tree` and `path-tracing` share.
    pub fn read(input: &Input, illumination: Illumination) -> Result<Self> {
        let mut setup = match frame_pixel(input) {
            Some(frame) => Self::of_frame(frame),
            None => {
                let eye = point(input, EYE)?;
                let target = point(input, TARGET)?;
                let direction = (target - eye).try_normalize().ok_or_else(|| {
                    input.refuse(TARGET.name, "is at the eye, so the ray has no direction")
                })?;
                let light = input.has(LIGHT.name).then(|| point(input, LIGHT)).transpose()?;
                Self::typed(all_walls(input)?, light, Ray::new(eye, direction))
            }
        };
        setup.scene.settings.illumination = illumination;
        setup.scene.settings.bounces = Bounces(input.whole(BOUNCES.name) as u32);
        Ok(setup)
    }

    pub fn of_frame(frame: &FramePixel) -> Self {
        let start = Start::Pixel(frame.pixel.as_ivec2());
        Self { scene: frame.scene.clone(), view: frame.view, start }
    }

    /// A dark scene, with a point light that does not fade with distance.
    pub fn typed(walls: Vec<Wall>, light: Option<Vec3>, ray: Ray) -> Self {
        let ends = walls.iter().flat_map(|wall| wall.ends);
        let points = ends.chain([ray.origin.truncate()]).chain(light.map(Vec3::truncate));
        let size = Plane::around(points).extent().max_element() as f32;
        let object = |Wall { name, ends: [a, b], material }| {
            let [back, front] = WALL_REACH.map(|reach| reach * size);
            let corners = [a.extend(back), b.extend(back), b.extend(front), a.extend(front)];
            Object { name, material, ..scenes::flat_polygon(corners, Vec3::ONE) }
        };
        let camera = scenes::camera_at_origin();
        let scene = Scene {
            lights: Vec::from_iter(light.map(|light| Light::point(light, Vec3::ONE))),
            ambient: Vec3::ZERO,
            settings: Settings { normals: Normals::Face, ..Settings::default() },
            ..scenes::unlit(camera, walls.into_iter().map(object).collect())
        };
        Self { scene, view: View::new(camera, 1, 1, 1.0), start: Start::Typed(ray) }
    }

    pub fn is_typed(&self) -> bool {
        matches!(self.start, Start::Typed(_))
    }

    /// The scene at the instant of a path.
    pub fn pass(&self, path: u32) -> Pass<'_> {
        pass_of_path(&self.scene, self.view, path)
    }

    pub fn trace(
        &self,
        tracer: &Tracer,
        path: u32,
        observer: &mut impl Observer<Event>,
    ) -> PathSum {
        match self.start {
            Start::Typed(ray) => tracer.trace_ray(ray, path, observer),
            Start::Pixel(pixel) => tracer.trace_pixel(pixel, path, &mut Stack::default(), observer),
        }
    }

    pub fn record(&self, tracer: &Tracer, path: u32) -> PathRecord {
        let mut record = PathRecord::default();
        self.trace(tracer, path, &mut record);
        record
    }
}

/// The pixel that was stepped into, unless a scene has been typed since.
pub fn frame_pixel(input: &Input) -> Option<&FramePixel> {
    let is_typed = |key: &Key| key.neutral_text() == Some("") && input.has(key.name);
    input.frame_pixel().filter(|_| !input.lesson.keys.iter().any(is_typed))
}

/// The value of an optional key that a typed scene needs.
pub fn point(input: &Input, key: Key) -> Result<Vec3> {
    let given = input.has(key.name).then(|| input.vec3(key.name).as_vec3());
    given.ok_or_else(|| input.missing(key.name))
}

/// The segments of a key. `material` is given the index of each.
pub fn walls(input: &Input, key: Key, material: impl Fn(usize) -> MaterialOverride) -> Vec<Wall> {
    let wall = |(index, item): (usize, &Item)| {
        let end = |first: usize| DVec2::from_slice(&item.numbers[first..]).as_vec2();
        Wall { name: item.name.clone(), ends: [end(0), end(2)], material: material(index) }
    };
    input.items(key.name).iter().enumerate().map(wall).collect()
}

pub fn matte(albedo: Vec3) -> MaterialOverride {
    let diffuse = Some(srgb_from_linear(albedo));
    MaterialOverride { diffuse, specular: Some(Vec3::ZERO), ..MaterialOverride::default() }
}

fn all_walls(input: &Input) -> Result<Vec<Wall>> {
    let albedos = Rgb::read_list(input, ALBEDO.name)?;
    let mut all = walls(input, MATTE, |index| matte(albedos[index.min(albedos.len() - 1)]));

    let smooth = MaterialOverride { roughness: Some(0.0), ..MaterialOverride::default() };
    let mirror = MaterialOverride { metallic: Some(1.0), ..smooth.clone() };
    for mut wall in walls(input, MIRRORS, |_| mirror.clone()) {
        if all.iter().any(|other| other.name == wall.name) {
            wall.name = format!("mirror {}", wall.name);
        }
        all.push(wall);
    }

    let ior = Some(input.number(IOR.name) as f32);
    let glass = MaterialOverride { transmission: Some(1.0), ior, ..smooth };
    let corners: Vec<_> = input.points(GLASS.name).iter().map(|at| at.as_vec2()).collect();
    if let count @ 1..3 = corners.len() {
        return Err(input.refuse(GLASS.name, format!("needs at least 3 corners, not {count}")));
    }
    let sides = || (0..corners.len()).map(|i| [corners[i], corners[(i + 1) % corners.len()]]);
    let is_clockwise = sides().map(|[a, b]| a.perp_dot(b)).sum::<f32>() < 0.0;
    all.extend(sides().map(|[a, b]| {
        let ends = if is_clockwise { [b, a] } else { [a, b] };
        Wall { name: "glass".into(), ends, material: glass.clone() }
    }));
    Ok(all)
}
