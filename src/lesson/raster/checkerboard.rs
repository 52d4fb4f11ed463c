//! Renders the checkered wall that ends the lesson on perspective-correct interpolation.

use std::sync::Arc;

use glam::{DVec2, Vec2, Vec3};

use crate::lesson::common::scenes;
use crate::lesson::figure::Image;
use crate::scene::settings::{Filter, Interpolation, Shading};
use crate::scene::{Camera, Level, Material, Mesh, Model, Object, Part, Scene, Texture, Vertex};

/// The number of squares across and up the wall.
const SQUARES: [u32; 2] = [4, 2];

/// A square picture of the wall between two `ends`, each given as x and distance from the eye.
pub fn wall(ends: [DVec2; 2], interpolation: Interpolation) -> Image {
    let mut scene = scene(ends.map(|end| end.as_vec2()));
    scene.settings.interpolation = interpolation;
    scene.settings.shading = Shading::None;
    scene.settings.filter = Filter::Nearest;
    Image::painted(1.0, move |width, height| scenes::render(&scene, width, height, 4))
}

/// The scene of the wall. Interpolation depends only on the ends' distances, so the ends are moved
/// sideways to the edges of a 90° view, where the wall nearly fills the picture's width.
fn scene([a, b]: [Vec2; 2]) -> Scene {
    let nearest = a.y.min(b.y);
    let side = if a.x / a.y <= b.x / b.y { 1.0 } else { -1.0 };
    let vertex = |uv: Vec2| {
        let distance = if uv.x == 0.0 { a.y } else { b.y } / nearest;
        let corner = uv * 2.0 - 1.0;
        Vertex { uv, ..Vertex::at(Vec3::new(corner.x * side * distance, corner.y, -distance)) }
    };
    let vertices = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(vertex).into();
    let mesh = Mesh { vertices, triangles: vec![[0, 1, 2], [0, 2, 3]], ..Mesh::default() };
    let [width, height] = SQUARES;
    let texel = |index: u32| {
        if (index % width + index / width).is_multiple_of(2) {
            [235, 230, 215, 255]
        } else {
            [40, 80, 150, 255]
        }
    };
    let texture = Texture::new(
        Level { width, height, texels: (0..width * height).map(texel).collect() },
        None,
    );
    let material =
        Material { texture: Some(Arc::new(texture).into()), ..Material::colored(Vec3::ONE) };
    let far = 2.0 * a.y.max(b.y) / nearest;
    let camera = Camera { fov: 92.0, near: 0.5, far, ..scenes::camera_at_origin() };
    Scene {
        camera,
        objects: vec![Object::new(Model::from_parts(vec![Part::new(mesh, material)]))],
        ..Scene::default()
    }
}
