//! Checks that each stage's lesson, given a fragment of a frame, ends at the frame's values.

use std::sync::Arc;

use glam::{DMat4, DVec3, UVec2, Vec2, Vec3};
use serde_json::{Value, json};

use super::fragment::ProbedFragment;
use super::{StepInRequest, visibility};
use crate::pipeline::clip::{ClipResult, TriangleClipper};
use crate::pipeline::inspect::VertexTrace;
use crate::pipeline::model::object_from_file;
use crate::pipeline::testing::{random_scene, torus, triangle, with};
use crate::pipeline::{Renderer, Request};
use crate::scene::settings::Stage;
use crate::scene::{
    FovSide, Level, Material, Object, Orbit, Sampler, Scene, Spin, Texture, TextureMap, Transform,
    Up, Wrap,
};
use crate::ui::pixels::pixel_center;

const SIZE: UVec2 = UVec2::new(20, 24);

/// A scene in which every object has every kind of transform. The field of view is measured across
/// the picture, so it must be converted.
fn scene(settings: &str) -> Scene {
    let mut scene = with(&random_scene(3, 5), settings);
    scene.time = 1.5;
    scene.camera.fov_side = FovSide::Shorter;
    let first = scene.objects[0].id();
    for (index, object) in scene.objects.iter_mut().enumerate() {
        let scale = Vec3::new(1.1, 0.9, 1.0);
        let rotate = Vec3::new(10.0, -20.0, 5.0);
        object.transform = Transform { scale, rotate, translate: Vec3::splat(0.05) };
        object.spin = Some(Spin { axis: Vec3::ONE, speed: 9.0 });
        object.orbit = Some(Orbit { axis: Vec3::Y, speed: 5.0, phase: 3.0 });
        object.parent = (index > 0).then_some(first);
        object.fit = index == 0;
    }
    scene
}

/// Steps into several probed fragments and the picked one, and calls `check` with each lesson's
/// result.
fn check_step_in(
    stage: Stage,
    settings: &str,
    lesson: &str,
    check: impl Fn(&ProbedFragment, &Value),
) {
    check_step_in_scene(&scene(settings), stage, lesson, check);
}

fn check_step_in_scene(
    scene: &Scene,
    stage: Stage,
    lesson: &str,
    check: impl Fn(&ProbedFragment, &Value),
) {
    let request = Request::new(SIZE.x, SIZE.y);
    let mut checked = 0;
    let probes = (0..6).map(|i| Some((pixel_center(UVec2::new(4 + 2 * i, 5 + 3 * i), SIZE), None)));
    for probe in probes.chain([None]) {
        let step_in = StepInRequest {
            stage,
            probe,
            is_moving_planes: lesson == "projection",
            is_showing_mipmaps: lesson == "texture",
        };
        let Some(traced) = ProbedFragment::find(step_in, scene, &request)
            .ok()
            .filter(|traced| traced.history.shown().is_some())
        else {
            continue;
        };
        let (input, _) = traced.lesson_input().unwrap();
        assert_eq!(input.lesson.name, lesson);
        check(&traced, &input.lesson.run(&input).unwrap().result);
        checked += 1;
    }
    assert!(checked >= 4, "{lesson} with {:?}", scene.settings);
}

fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().map_or_else(
        || vec![value.as_f64().unwrap()],
        |items| items.iter().flat_map(numbers).collect(),
    )
}

#[track_caller]
fn assert_close(got: &Value, wanted: Value) {
    let a = numbers(got);
    let b = numbers(&wanted);
    assert!(
        a.len() == b.len() && a.iter().zip(&b).all(|(a, b)| (a - b).abs() < 2e-4),
        "{got} is not {wanted}"
    );
}

fn corners<T>(traced: &ProbedFragment, part: impl Fn(VertexTrace) -> T) -> [T; 3] {
    traced.fragment_trace.as_ref().unwrap().vertices.map(part)
}

#[test]
fn the_geometry_lessons_end_at_the_frames_vertices() {
    for lens in ["", "projection=orthographic"] {
        check_step_in(Stage::Model, lens, "transform", |traced, result| {
            assert_close(
                &result["world"],
                json!(corners(traced, |vertex| vertex.world.to_array())),
            );
        });
        check_step_in(Stage::Camera, lens, "camera", |traced, result| {
            assert_close(&result["view"], json!(corners(traced, |vertex| vertex.view.to_array())));
        });
        check_step_in(Stage::Camera, lens, "projection", |traced, result| {
            assert_close(&result["clip"], json!(corners(traced, |vertex| vertex.clip.to_array())));
        });
        check_step_in(Stage::Screen, lens, "viewport", |traced, result| {
            let windows = corners(traced, |vertex| vertex.window.filter(|_| vertex.outcode.0 == 0));
            if result["window"].is_null() {
                return assert_eq!(windows, [None; 3]);
            }
            let got = Vec3::from_array([0, 1, 2].map(|i| numbers(&result["window"])[i] as f32));
            assert!(
                windows == [None; 3]
                    || windows.iter().flatten().any(|window| window.abs_diff_eq(got, 1e-3))
            );
        });
    }
}

#[test]
fn a_fitted_model_starts_from_its_files_coordinates_with_the_matrix_of_the_stage_panel() {
    for (up, offset) in [(Up::Y, 3.0), (Up::Z, -40.0), (Up::X, 5_400_000.0)] {
        let mut object = Object { fit: true, up, ..torus(6, Vec3::ONE) };
        let file_from_model =
            DMat4::from_translation(DVec3::splat(offset)) * DMat4::from_scale(DVec3::splat(8.0));
        Arc::make_mut(&mut object.model).file_from_model = file_from_model;
        object.transform.scale = Vec3::new(1.0, 0.5, 0.8);
        let scene = Scene { objects: vec![object], ..Scene::default() };
        let step_in = StepInRequest {
            stage: Stage::Model,
            probe: None,
            is_moving_planes: false,
            is_showing_mipmaps: false,
        };
        let traced = ProbedFragment::find(step_in, &scene, &Request::new(SIZE.x, SIZE.y)).unwrap();
        let triangle = traced.fragment_trace.as_ref().unwrap().triangle;
        let in_mesh = traced.pass.instances[0].corners(triangle);
        let in_file = in_mesh.map(|corner| corner.as_dvec3() * 8.0 + offset);
        assert_eq!(corners(&traced, |vertex| vertex.object), in_file);
        let (input, _) = traced.lesson_input().unwrap();
        let result = input.lesson.run(&input).unwrap().result;
        assert_close(&result["world"], json!(corners(&traced, |vertex| vertex.world.to_array())));
        let shown =
            traced.pass.world_from_object[0].as_dmat4() * object_from_file(&scene.objects[0]);
        let taught = numbers(&result["matrix"]);
        let shown = shown.transpose().to_cols_array();
        assert!(taught.iter().zip(shown).all(|(a, b)| (a - b).abs() < 1e-4 * b.abs().max(1.0)));
    }
}

#[test]
fn stepping_in_at_raster_says_that_rows_count_upward() {
    let size = UVec2::new(76, 62);
    let probe = Some((pixel_center(UVec2::new(30, 50), size), None));
    let step_in = StepInRequest {
        stage: Stage::Raster,
        probe,
        is_moving_planes: false,
        is_showing_mipmaps: false,
    };
    let wall = triangle([[-9.0, -9.0, 0.0], [3.0, -9.0, 0.0], [0.0, 9.0, 0.0]], Vec3::ONE);
    let scene = Scene { objects: vec![wall], ..Scene::default() };
    let traced = ProbedFragment::find(step_in, &scene, &Request::new(size.x, size.y)).unwrap();
    let (_, title) = traced.lesson_input().unwrap();
    assert!(title.starts_with("pixel 30,50 is (30, 11) with y up"), "{title}");
}

#[test]
fn the_lighting_lesson_ends_at_the_pixels_colour() {
    for settings in ["shadows=true", "shading=flat specular=phong", "shading=none"] {
        check_step_in(Stage::Light, settings, "lighting", |traced, result| {
            assert_eq!(result["color"], json!(traced.history.color[..3]), "{settings}");
        });
    }
}

/// The test scene, with a noisy texture as the colour, the emission and the normals of every part.
fn mapped_scene(settings: &str, side: u32, wrap: Wrap) -> Scene {
    let random = &mut fastrand::Rng::with_seed(2);
    let texel = |_| [random.u8(..), random.u8(..), random.u8(128..), 255];
    let base = Level { width: side, height: side, texels: (0..side * side).map(texel).collect() };
    let sampler = Sampler { wrap: [wrap; 2], nearest: false };
    let map = Some(TextureMap { sampler, ..Arc::new(Texture::new(base, None)).into() });
    let material = Arc::new(Material {
        emission: Vec3::splat(0.2),
        metallic: 0.3,
        texture: map.clone(),
        emission_map: map.clone(),
        normal_map: map,
        ..Material::colored(Vec3::splat(0.6))
    });
    let mut scene = scene(settings);
    for object in &mut scene.objects {
        for part in &mut Arc::make_mut(&mut object.model).parts {
            part.material = material.clone();
            let vertices = &mut Arc::make_mut(&mut part.mesh).vertices;
            vertices.iter_mut().for_each(|vertex| vertex.uv = vertex.position.truncate());
        }
    }
    scene
}

#[test]
fn with_maps_the_light_stages_lesson_still_ends_at_the_pixels_colour() {
    for (settings, lesson) in
        [("shading=pbr shadows=true exposure=1", "pbr"), ("shading=phong", "lighting")]
    {
        let scene = mapped_scene(settings, 4, Wrap::Repeat);
        check_step_in_scene(&scene, Stage::Light, lesson, |traced, result| {
            assert_eq!(result["color"], json!(traced.history.color[..3]), "{settings}");
        });
    }
}

#[test]
fn the_texture_lesson_ends_at_the_fragments_texel() {
    for (settings, side, wrap) in [
        ("", 4, Wrap::Mirror),
        ("", 64, Wrap::Repeat),
        ("shading=pbr", 32, Wrap::Clamp),
        ("filter=nearest", 20, Wrap::Mirror),
    ] {
        let scene = mapped_scene(settings, side, wrap);
        check_step_in_scene(&scene, Stage::Raster, "texture", |traced, result| {
            let texel = traced.fragment_trace.as_ref().unwrap().texture.unwrap().color;
            let found: Vec<_> = numbers(&result["color"]).iter().map(|c| c / 255.0).collect();
            assert_close(&json!(found), json!(texel.to_array()));
        });
    }
}

#[test]
fn the_blending_lesson_ends_at_the_pixels_colour() {
    for (stage, settings) in [
        (Stage::Visibility, "transparency=unsorted"),
        (Stage::Output, "visibility=bsp shading=pbr"),
    ] {
        let mut scene = scene(settings);
        scene.objects.iter_mut().for_each(|object| object.material.opacity = Some(0.6));
        scene.objects[1].material.transmission = Some(0.9);
        check_step_in_scene(&scene, stage, "blending", |traced, result| {
            assert_eq!(result["pixel"], json!(traced.history.color[..3]), "{settings}");
        });
    }
}

#[test]
fn the_clipping_lesson_ends_at_the_frames_polygon_and_picks_a_cut_one() {
    check_step_in(Stage::Clip, "clip=analytic", "sutherland-hodgman", |traced, result| {
        let fragment_trace = traced.fragment_trace.as_ref().unwrap();
        let piece = traced.pass.piece(fragment_trace.instance, fragment_trace.triangle);
        let fan: Vec<_> = TriangleClipper::default().cut(piece, Vec2::ONE, &mut ()).collect();
        let rim = fan[0].corners[..2].iter().chain(fan.iter().map(|piece| &piece.corners[2]));
        assert_close(
            &result["polygon"],
            json!(rim.map(|corner| corner.clip.to_array()).collect::<Vec<_>>()),
        );
        assert!(traced.step_in.probe.is_some() || fragment_trace.clip_result == ClipResult::Cut);
    });
}

#[test]
fn the_raster_lessons_cover_the_probed_pixel_with_the_frames_weights() {
    let upright =
        |traced: &ProbedFragment| [traced.history.pixel.x, SIZE.y - 1 - traced.history.pixel.y];
    check_step_in(Stage::Raster, "interpolation=affine", "edge-function", |traced, result| {
        assert!(result["pixels"].as_array().unwrap().contains(&json!(upright(traced))));
        assert_close(
            &result["weights"],
            json!(traced.fragment_trace.as_ref().unwrap().screen_weights.unwrap().to_array()),
        );
    });
    for (settings, lesson) in [("fill=scanline", "scanline"), ("fill=spans", "triangle-fill")] {
        check_step_in(Stage::Raster, settings, lesson, |traced, result| {
            let [x, y] = upright(traced).map(f64::from);
            assert!(
                numbers(&result["spans"])
                    .chunks(3)
                    .any(|span| span[0] == y && (span[1]..=span[2]).contains(&x))
            );
        });
    }
}

#[test]
fn the_visibility_lessons_end_at_the_fragment_that_shows() {
    let shown = |traced: &ProbedFragment| visibility::name(traced.history.shown().unwrap());
    for settings in [
        "",
        "visibility=w-buffer depth-bits=6",
        "depth-func=greater depth-clear=0",
        "visibility=none",
    ] {
        check_step_in(Stage::Visibility, settings, "z-buffer", |traced, result| {
            assert_eq!(result["owners"], json!([[shown(traced)]]));
            assert_close(
                &result["depths"],
                json!(traced.history.hits[traced.entry].fragment.compared[0]),
            );
        });
    }
    for key in ["depth", "distance", "manhattan"] {
        check_step_in(
            Stage::Visibility,
            &format!("visibility=painter painter-key={key}"),
            "painter",
            |traced, result| {
                assert_eq!(
                    result["order"],
                    json!((0..traced.history.hits.len()).map(visibility::name).collect::<Vec<_>>())
                );
            },
        );
    }
    check_step_in(Stage::Visibility, "visibility=ray-cast", "ray-cast", |traced, result| {
        assert_eq!(result["hit"], shown(traced))
    });
    for (settings, lesson) in [("visibility=bsp", "bsp-traverse"), ("visibility=newell", "newell")]
    {
        check_step_in(Stage::Visibility, settings, lesson, |traced, result| {
            // Where a face is split, the piece that comes last need not be the one on the ray.
            let order: Vec<_> = result["order"]
                .as_array()
                .unwrap()
                .iter()
                .map(|name| name.as_str().unwrap())
                .collect();
            let last = order.iter().rposition(|name| name.starts_with(&shown(traced))).unwrap();
            assert!(order[last..].iter().skip(1).all(|name| name.len() > 1), "{order:?}");
        });
    }
}

#[test]
fn the_antialiasing_lesson_ends_at_the_finished_pixel() {
    for settings in ["samples=4", "samples=4 shading=pbr"] {
        check_step_in(Stage::Output, settings, "antialiasing", |traced, result| {
            let mut renderer = Renderer::new();
            let pixel = traced.history.pixel;
            let picture = renderer.render(traced.pass.scene, SIZE.x, SIZE.y).unwrap();
            assert_eq!(result["color"], json!(picture.pixel(pixel.x, pixel.y)));
        });
    }
}

#[test]
fn a_culled_face_steps_into_the_back_face_test() {
    let step_in = StepInRequest {
        stage: Stage::Clip,
        probe: Some((Vec2::splat(0.5), None)),
        is_moving_planes: false,
        is_showing_mipmaps: false,
    };
    let scene = scene("cull=both");
    let (input, _) = ProbedFragment::find(step_in, &scene, &Request::new(SIZE.x, SIZE.y))
        .unwrap()
        .lesson_input()
        .unwrap();
    assert_eq!(input.lesson.run(&input).unwrap().result["culled"], json!(["A"]));
}

#[test]
fn the_skinning_lesson_ends_at_the_frames_posed_vertex_also_behind_a_hidden_part() {
    let mut scene = crate::load::demo("skinning").unwrap().scene;
    scene.objects.truncate(1);
    let mut model = (*scene.objects[0].model).clone();
    let mut hidden = distant_part();
    hidden.name = "hidden".into();
    model.parts.insert(0, hidden);
    scene.objects[0].model = Arc::new(model);
    scene.select_parts(&[], &["hidden".into()]).unwrap();
    let step_in = StepInRequest {
        stage: Stage::Model,
        probe: None,
        is_moving_planes: false,
        is_showing_mipmaps: false,
    };
    let traced = ProbedFragment::find(step_in, &scene, &Request::new(SIZE.x, SIZE.y)).unwrap();
    let (input, _) = traced.lesson_input().unwrap();
    let trace = traced.fragment_trace.as_ref().unwrap();
    let wanted = json!(trace.vertices[trace.nearest_vertex()].object.to_array());
    assert_close(&input.lesson.run(&input).unwrap().result["vertex"], wanted.clone());
    let typed = crate::lesson::Input::parse(input.lesson, &input.to_string()).unwrap();
    assert_close(&typed.lesson.run(&typed).unwrap().result["vertex"], wanted);
}

/// A part that is far from the model's origin.
fn distant_part() -> crate::scene::Part {
    let mut part = torus(4, Vec3::X).model.parts[0].clone();
    part.model_from_mesh = glam::Mat4::from_translation(Vec3::splat(9.0));
    part
}
