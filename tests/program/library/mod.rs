//! The public interface, used as another program would.
//!
//! It is a promise: add to these tests, and never change them.

mod animation;
mod materials;
mod parents;
mod rendering;
mod space;
mod widget;

use std::path::Path;
use std::sync::Arc;

use rasterscope::{
    Camera, Error, ErrorKind, Geometry, Light, LightKind, Material, Model, Object, Picture,
    Projection, Renderer, Result, Scene, SceneView, Settings, Transform, Vec2, Vec3,
};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color;
use ratatui::widgets::StatefulWidget;

use crate::harness::Folder;

fn square() -> Geometry {
    let uvs = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];
    let mut geometry = Geometry::new(
        uvs.map(|uv| (uv * 2.0 - 1.0).extend(0.0)).to_vec(),
        vec![[0, 1, 2], [0, 2, 3]],
    );
    geometry.uvs = uvs.to_vec();
    geometry.normals = vec![Vec3::Z; 4];
    geometry.colors = vec![Vec3::ONE; 4];
    geometry
}

/// The square fills the height of the view.
fn head_on(material: Material) -> Result<Scene> {
    let mut scene = Scene::default();
    scene.camera.eye = Vec3::Z;
    scene.camera.projection = Projection::Orthographic;
    scene.camera.height = 2.0;
    scene.background = Vec3::ZERO;
    scene.ambient = Vec3::ZERO;
    scene.lights = vec![Light::directional(Vec3::NEG_Z, Vec3::ONE)];
    scene.objects.push(Object::new(Model::new(square(), material)?));
    Ok(scene)
}

fn matte(color: Vec3) -> Material {
    let mut material = Material::colored(color);
    material.specular = Vec3::ZERO;
    material
}

fn picture(scene: &Scene, width: u32, height: u32) -> Result<Picture> {
    Renderer::new().render(scene, width, height).cloned()
}

#[test]
fn a_built_scene_is_lit_and_textured_from_the_top_left() -> Result<()> {
    let texels = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255; 4]];
    let mut scene = head_on(matte(Vec3::ONE).with_texture(2, 2, &texels)?)?;
    scene.settings.set("samples", "1")?;
    scene.settings.set("filter", "nearest")?;
    let picture = picture(&scene, 2, 2)?;
    assert_eq!((picture.width, picture.height, &picture.pixels[..]), (2, 2, &texels[..]));
    assert_eq!((picture.pixel(1, 0), picture.pixel(2, 0)), (Some([0, 255, 0]), None));
    Ok(())
}

#[test]
fn objects_share_a_model_and_go_where_their_transforms_say() -> Result<()> {
    let mut scene = head_on(Material::default())?;
    let model = Arc::new(Model::new(square(), matte(Vec3::X))?);
    scene.objects = [-2.0, 2.0].map(|x| (x, Object::new(Arc::clone(&model)))).map(moved).to_vec();
    let picture = picture(&scene, 12, 4)?;
    assert_eq!([1, 6, 10].map(|x| picture.pixel(x, 2).unwrap()[0]), [255, 0, 255]);
    assert_eq!(
        (model.triangle_count(), scene.triangle_count(), scene.is_animated()),
        (2, 4, false)
    );
    Ok(())
}

fn moved((x, mut object): (f32, Object)) -> Object {
    object.transform.translate = Vec3::X * x;
    object
}

#[test]
fn files_and_demos_open() -> Result<()> {
    let folder = Folder::new();
    assert_eq!(Scene::open(folder.path("model.obj"))?.triangle_count(), 6);
    assert_eq!(Model::open(folder.path("model.obj"))?.triangle_count(), 6);
    folder.write("lonely.obj", "mtllib gone.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    let (_, warnings): (Scene, Vec<String>) = Scene::open_with_warnings(folder.path("lonely.obj"))?;
    assert!(warnings.concat().contains("gone.mtl"));
    assert!(Scene::demo("showcase")?.is_animated());
    Ok(())
}

#[test]
fn errors_have_a_kind_and_a_place() {
    let folder = Folder::new();
    folder.write("scene.toml", "\nbackgrund = [0, 0, 0]\n");
    let error: Error = Scene::open(folder.path("scene.toml")).unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::File, Some(2)));
    assert_eq!(error.file().and_then(Path::file_name), Some("scene.toml".as_ref()));

    let stray = Geometry::new(vec![Vec3::ZERO], vec![[0, 0, 1]]);
    let refusals = [
        Model::new(stray, Material::default()).err(),
        Material::default().with_texture(2, 2, &[[0; 4]]).err(),
        Settings::default().set("cull", "sideways").err(),
        Scene::demo("none such").err(),
        picture(&Scene::default(), 0, 1).err(),
    ];
    assert!(
        refusals.iter().all(|error| error.as_ref().map(Error::kind) == Some(ErrorKind::Invalid))
    );
    assert_eq!(picture(&Scene::default(), 9000, 9000).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_widget_paints_its_area_alone_or_says_why_not() -> Result<()> {
    let mut scene = head_on(matte(Vec3::Y))?;
    let drawn = |view: SceneView, area: Rect| {
        let mut buffer = Buffer::empty(Rect::new(0, 0, 40, 6));
        view.render(area, &mut buffer, &mut Renderer::default());
        buffer
    };
    let colored = drawn(SceneView::new(&scene), Rect::new(2, 1, 8, 4));
    assert!([colored[(6, 3)].fg, colored[(6, 3)].bg].contains(&Color::Rgb(0, 255, 0)));
    assert_eq!(colored[(1, 3)], ratatui::buffer::Cell::EMPTY);
    assert!(
        drawn(SceneView::new(&scene).plain(), Rect::new(2, 1, 80, 40))[(20, 3)]
            .symbol()
            .trim()
            .len()
            == 1
    );
    assert_eq!(drawn(SceneView::new(&scene), Rect::ZERO), Buffer::empty(colored.area));

    scene.camera.near = scene.camera.far;
    assert!(format!("{:?}", drawn(SceneView::new(&scene), colored.area)).contains("near"));
    Ok(())
}

#[test]
fn fields_keep_their_names_types_and_defaults() {
    let Scene {
        name,
        description,
        background,
        ambient,
        mut camera,
        lights,
        objects,
        settings,
        time,
        ..
    } = Scene::default();
    let _: (String, String, Vec3, Vec3, Vec<Light>, Vec<Object>) =
        (name, description, background, ambient, lights, objects);
    assert_eq!(
        (time, settings.get("cull").as_deref(), settings.get("none such")),
        (0f32, Some("none"), None)
    );

    camera.orbit(90.0, 0.0);
    camera.zoom(2.0);
    let Camera { eye, target, up, projection, fov, near, far, .. } = camera;
    assert!((eye.length() * 2.0 - Camera::default().eye.length()).abs() < 1e-4 && near < far);
    assert_eq!(
        (target, up, projection, fov),
        (Vec3::ZERO, Vec3::Y, Projection::Perspective, 40f32)
    );

    let spot = Light::spot(Vec3::Y, Vec3::NEG_Y, 20.0, Vec3::ONE);
    let Light { position, direction, color, attenuation, cutoff, exponent, follows_camera, .. } =
        spot;
    assert_eq!(
        [position, direction, color, attenuation],
        [Vec3::Y, Vec3::NEG_Y, Vec3::ONE, Vec3::X]
    );
    assert_eq!((cutoff, exponent, follows_camera), (20f32, 0f32, false));
    let kinds = [Light::directional(Vec3::X, color), Light::point(Vec3::X, color), spot]
        .map(|light| light.kind);
    assert_eq!(kinds, [LightKind::Directional, LightKind::Point, LightKind::Spot]);

    let Material { ambient, diffuse, emission, shininess, .. } = Material::colored(Vec3::X);
    assert_eq!((ambient, diffuse, emission, shininess), (Vec3::X, Vec3::X, Vec3::ZERO, 32f32));
    let Object { name, fit, transform: Transform { scale, rotate, .. }, .. } =
        Object::new(Model::default());
    assert_eq!((name.as_str(), fit, scale, rotate), ("", false, Vec3::ONE, Vec3::ZERO));
    let Geometry { positions, triangles, .. } = square();
    let _: (Vec<Vec3>, Vec<[u32; 3]>) = (positions, triangles);
}

#[test]
fn everything_can_cross_threads() {
    fn shared<T: Send + Sync + std::fmt::Debug + 'static>() {}
    shared::<(Scene, Model, Geometry, Renderer, Picture, Error)>();
    let scene = head_on(matte(Vec3::X)).unwrap();
    let elsewhere =
        std::thread::scope(|scope| scope.spawn(|| picture(&scene, 4, 4)).join().unwrap());
    assert_eq!(elsewhere, picture(&scene, 4, 4));
}
