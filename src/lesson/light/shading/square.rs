//! Shades a square of two triangles with the renderer, and draws the figures of it.

use glam::{Vec2, Vec3};

use crate::lesson::common::scenes;
use crate::lesson::prelude::*;
use crate::pipeline::Pass;
use crate::pipeline::camera::View;
use crate::pipeline::light::equation::Event;
use crate::pipeline::light::{Surface, SurfacePoint};
use crate::scene::settings::Shading;
use crate::scene::{Camera, Light, Material, Mesh, Model, Object, Part, Scene, Vertex};

pub const CORNERS: [Vec2; 4] =
    [Vec2::new(-4.0, -4.0), Vec2::new(4.0, -4.0), Vec2::new(4.0, 4.0), Vec2::new(-4.0, 4.0)];
pub const NAMES: [&str; 4] = ["A", "B", "C", "D"];
const EYE_HEIGHT: f32 = 12.0;
/// The material's ka, kd and ks.
const REFLECTANCE: f32 = 0.45;
/// In the order in which they are explained.
pub const METHODS: [Shading; 3] = [Shading::Flat, Shading::Gouraud, Shading::Phong];

fn name_of(method: Shading) -> &'static str {
    match method {
        Shading::Flat => "flat",
        Shading::Gouraud => "Gouraud",
        _ => "Phong",
    }
}

/// The square, split into two triangles along one of its diagonals.
pub struct Square {
    scene: Scene,
    pub triangles: [[u32; 3]; 2],
    pub point: Vec2,
}

/// The result of shading one point by one method.
pub struct Shaded {
    pub intensity: f32,
    pub corners: [SurfacePoint; 3],
    /// The points at which the lighting equation was worked out.
    pub lit_at: Vec<SurfacePoint>,
}

impl Square {
    pub fn new(input: &Input, along_ac: bool) -> Self {
        let triangles = if along_ac { [[0, 1, 2], [0, 2, 3]] } else { [[0, 1, 3], [1, 2, 3]] };
        let (sine, cosine) = (input.number("bend") as f32).to_radians().sin_cos();
        let vertex = |at: Vec2| Vertex {
            normal: (at.normalize() * sine).extend(cosine),
            ..Vertex::at(at.extend(0.0))
        };
        let mesh = Mesh {
            vertices: CORNERS.map(vertex).to_vec(),
            triangles: triangles.to_vec(),
            ..Mesh::default()
        };
        let shininess = input.number("shininess") as f32;
        let material = Material {
            specular: Vec3::splat(REFLECTANCE),
            shininess,
            ..Material::colored(Vec3::splat(REFLECTANCE))
        };
        let fov = 2.0 * (4.0 / EYE_HEIGHT).atan().to_degrees();
        let scene = Scene {
            camera: Camera { eye: Vec3::Z * EYE_HEIGHT, fov, ..Camera::default() },
            lights: vec![Light::point(
                input.vec2("light").extend(input.number("height")).as_vec3(),
                Vec3::ONE,
            )],
            objects: vec![Object::new(Model::from_parts(vec![Part::new(mesh, material)]))],
            ..Scene::default()
        };
        Self { scene, triangles, point: input.vec2("point").as_vec2() }
    }

    /// The facts that an exercise needs besides the lesson's input.
    pub fn describe(&self) -> String {
        sentence!(
            "The square ABCD has the vertices {corners} at z = 0. The viewer is at (0, 0, {eye}). \
             The lighting is Blinn-Phong, with kd = ks = {coefficient} and an ambient term of \
             {ambient}.",
            corners = listed(CORNERS),
            eye = EYE_HEIGHT,
            coefficient = REFLECTANCE,
            ambient = self.scene.ambient.x * REFLECTANCE
        )
    }

    fn scene_for(&self, method: Shading) -> Scene {
        let mut scene = self.scene.clone();
        scene.settings.shading = method;
        scene
    }

    /// Returns the triangle that contains a point, and the point's barycentric coordinates in it.
    pub fn locate(&self, point: Vec2) -> (usize, Vec3) {
        let weights = self.triangles.map(|triangle| {
            let [a, b, c] = triangle.map(|index| CORNERS[index as usize] - point);
            Vec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b)) / (b - a).perp_dot(c - a)
        });
        let triangle = usize::from(weights[0].min_element() < 0.0);
        (triangle, weights[triangle])
    }

    pub fn shade(&self, method: Shading, point: Vec2) -> Shaded {
        let scene = self.scene_for(method);
        let (triangle, weights) = self.locate(point);
        let pass = Pass::central(&scene, View::new(scene.camera, 1, 1, 1.0));
        let (mut events, surface) =
            observe(|events| Surface::new(&pass, 0, triangle as u32, true, events));
        let intensity = surface.lit(weights, &mut events).textured(Vec3::ONE).x.min(1.0);
        let lit_at =
            |event| if let Event::Ambient { point, .. } = event { Some(point) } else { None };
        Shaded {
            intensity,
            corners: surface.corners,
            lit_at: events.into_iter().filter_map(lit_at).collect(),
        }
    }

    pub fn picture(&self, method: Shading) -> Figure {
        scenes::image(self.scene_for(method), 1.0).titled(name_of(method))
    }

    /// The square from above, with the intensities found so far.
    pub fn top_view(&self, lit: &[(Vec2, f32)]) -> Plane {
        let mut plane = Plane::around(CORNERS.map(|corner| corner * 1.25));
        let outline =
            |triangle: usize| self.triangles[triangle].map(|index| CORNERS[index as usize]);
        let containing = self.locate(self.point).0;
        plane.polygon(outline(1 - containing), Role::Faint);
        plane.polygon(outline(containing), Role::Plain);
        plane.point(self.scene.lights[0].position.truncate(), Role::Series(4)).label("light");
        let named = CORNERS.into_iter().zip(NAMES).chain([(self.point, "P")]);
        let unnamed = lit
            .iter()
            .filter(|(at, _)| *at != self.point && !CORNERS.contains(at))
            .map(|(at, _)| (*at, ""));
        for (at, name) in named.chain(unnamed) {
            let value = lit
                .iter()
                .find(|(lit_at, _)| *lit_at == at)
                .map_or(String::new(), |(_, value)| digits(*value, 2));
            let role = if lit.last().is_some_and(|(last, _)| *last == at) {
                Role::Current
            } else {
                Role::Plain
            };
            plane.point(at, role).label(format!("{name} {value}").trim());
        }
        plane
    }

    /// The interpolated normals along the row through P, seen from the side.
    pub fn normals(&self) -> Figure {
        let mut plane = Plane::around([(-5.0, -0.5), (5.0, 3.5)]);
        plane.segment((-4.0, 0.0), (4.0, 0.0), Role::Plain);
        let others =
            [-4.0, -2.0, 0.0, 2.0, 4.0].into_iter().filter(|x| (x - self.point.x).abs() > 0.9);
        for (x, role) in others.map(|x| (x, Role::Series(2))).chain([(self.point.x, Role::Current)])
        {
            let normal = self.shade(Shading::Phong, self.point.with_x(x)).lit_at[0].normal * 3.0;
            let label = if role == Role::Current { "N" } else { "" };
            plane.arrow((x, 0.0), (x + normal.x, normal.z), role).label(label);
        }
        plane.point((self.point.x, 0.0), Role::Current).label("P");
        plane.titled("the normals along P's row, from the side")
    }

    /// Plots the intensity along the row through P, by each of `methods`.
    pub fn profile(&self, methods: &[Shading]) -> Figure {
        let mut plot = Plane::plot("x along P's row", "I", (-4.0, 0.0), (4.0, 1.0));
        plot.segment((self.point.x, 0.0), (self.point.x, 1.0), Role::Faint).dashed();
        let series = || (0..).map(Role::Series).zip(methods.iter().copied());
        for (role, method) in series() {
            let xs = (0..=64).map(|step| step as f32 / 8.0 - 4.0);
            plot.path(xs.map(|x| (x, self.shade(method, self.point.with_x(x)).intensity)), role);
        }
        Figure::from(plot).legend(series().map(|(role, method)| (role, name_of(method))))
    }

    /// Draws the top view beside the picture of the `latest` method that has been explained.
    pub fn figure(&self, lit: &[(Vec2, f32)], latest: Option<Shading>) -> Figure {
        let blank = || Image::shaded(1.0, |_, _| Vec3::ZERO).titled("not shaded yet");
        let picture = latest.map_or_else(blank, |method| self.picture(method));
        let done = METHODS.iter().position(|&method| Some(method) == latest).map_or(0, |i| i + 1);
        Figure::column([
            Figure::row([Figure::from(self.top_view(lit)).weight(2), picture]).weight(2),
            self.profile(&METHODS[..done]).optional(),
        ])
    }
}
