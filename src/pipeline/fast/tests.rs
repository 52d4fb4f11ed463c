//! The fast path against the readable one, in every instruction set that the processor has.

use std::sync::Arc;

use glam::{Vec2, Vec3};

use super::*;
use crate::pipeline::clip::{self, ClipResult, Outcode};
use crate::pipeline::light::shadows;
use crate::pipeline::output::{Background, ColorBuffer, PixelWrites};
use crate::pipeline::testing::{self, random_point, random_scene, torus, with};
use crate::pipeline::{Frame, Request, Stats};
use crate::progress::Progress;
use crate::scene::settings::Shading;
use crate::scene::{
    Camera, Level, Material, Mesh, Model, Object, Part, Sampler, Scene, Texture, Vertex,
    VertexExtra, Wrap,
};

fn draw_fast(fast: &mut FastPath, pass: &Pass) -> Frame {
    let mut frame = Frame::default();
    frame.resize(pass.view.viewport.size.x, pass.view.viewport.size.y);
    let mut color = ColorBuffer::default();
    color.begin_frame(Background::new(Some(pass.scene.background), pass.color_space), 1, false);
    fast.draw(
        pass,
        &Vec::from_iter(0..pass.instances.len()),
        &mut frame.render_target(&mut color, PixelWrites::Once),
        &mut Clock::default(),
    );
    frame
}

fn assert_same(scene: &Scene, settings: &str, [width, height]: [u32; 2], threads: usize) -> Stats {
    let scene = with(scene, settings);
    let readable = testing::draw(&with(&scene, "fill=edge-function"), width, height);
    let mut pass = Pass::central(&scene, Request::new(width, height).view(&scene).unwrap());
    assert!(FastPath::can_draw(&pass) && !readable.stats.used_fast_path);
    for isa in SupportedIsa::all() {
        let mut fast = FastPath { isa, threads: Some(threads), ..FastPath::default() };
        pass.lighting.shadows =
            shadows::update_maps(None, &pass, &mut fast, &Progress::default()).unwrap();
        let frame = draw_fast(&mut fast, &pass);
        assert!(frame.depth == readable.depth, "depths differ: {isa:?} {settings}");
        assert_eq!(testing::differing(&frame, &readable, 0), 0, "{isa:?} {settings}");
    }
    readable.stats
}

/// A torus with random vertex colours, and a random texture with or without holes.
fn painted(seed: u64, holes: bool) -> Object {
    let random = &mut fastrand::Rng::with_seed(seed);
    let plain = Arc::clone(&torus(14, Vec3::ONE).model.parts[0].mesh);
    let stretched = |vertex: &Vertex| Vertex { uv: vertex.uv * Vec2::new(2.0, -5.0), ..*vertex };
    let mesh = Mesh {
        vertices: plain.vertices.iter().map(stretched).collect(),
        colors: plain.vertices.iter().map(|_| random_point(random, 0.3) + 0.7).collect(),
        triangles: plain.triangles.clone(),
        ..Mesh::default()
    };
    let texel =
        |_| [random.u8(..), random.u8(..), random.u8(..), if holes { random.u8(..) } else { 255 }];
    let texture =
        Texture::new(Level { width: 12, height: 7, texels: (0..84).map(texel).collect() }, None);
    let material =
        Material { texture: Some(Arc::new(texture).into()), shininess: 7.5, ..Material::default() };
    let mut object = Object::new(Model::from_parts(vec![Part::new(mesh, material)]));
    object.transform.rotate = random_point(random, 180.0);
    object.transform.scale = Vec3::new(if seed.is_multiple_of(2) { -1.7 } else { 1.7 }, 1.2, 2.0);
    object
}

#[test]
fn every_setting_gives_the_readable_picture() {
    let settings = [
        "",
        "cull=back shading=gouraud filter=bilinear",
        "cull=front shading=flat filter=nearest clip=analytic",
        "cull=back winding=cw normals=face specular=phong two-sided=false",
        "shading=none interpolation=affine",
        "projection=orthographic normals=smooth",
        "shadows=true",
        "shading=pbr",
        "shading=pbr shadows=true filter=bilinear tone-map=none exposure=-1",
    ];
    for (seed, settings) in (0..).zip(settings) {
        let mut scene = random_scene(seed, 5);
        scene.objects.push(painted(seed, seed % 3 == 1));
        assert!(assert_same(&scene, settings, [37, 22], 1).shaded > 100);
    }
}

#[test]
fn every_map_and_sampler_gives_the_readable_picture() {
    for (seed, settings) in
        (40..).zip(["shading=pbr", "shading=pbr normals=face", "", "shading=flat"])
    {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut object = painted(seed, true);
        let part = &object.model.parts[0];
        let mut map = || {
            let mut map = part.material.texture.clone().unwrap();
            let wrap =
                [(); 2].map(|()| [Wrap::Repeat, Wrap::Clamp, Wrap::Mirror][random.usize(..3)]);
            map.sampler = Sampler { wrap, nearest: random.bool() };
            map.second_uvs = random.bool();
            map.transform = random.bool().then(|| glam::Affine2::from_angle(random.f32()));
            Some(map)
        };
        let material = Material {
            texture: map(),
            normal_map: map(),
            occlusion_map: map(),
            emission_map: map(),
            metallic_roughness_map: map(),
            emission: Vec3::splat(0.3),
            metallic: 0.8,
            single_sided: seed < 42,
            ..Material::default()
        };
        let extra = |_| VertexExtra {
            tangent: random_point(random, 1.0),
            handedness: f32::from(random.i8(-1..=1)),
            second_uv: random_point(random, 2.0).truncate(),
            ..VertexExtra::default()
        };
        let mesh = Mesh {
            vertices: part.mesh.vertices.clone(),
            triangles: part.mesh.triangles.clone(),
            extras: part.mesh.vertices.iter().map(extra).collect(),
            ..Mesh::default()
        };
        object.model = Arc::new(Model::from_parts(vec![Part::new(mesh, material)]));
        let mut scene = random_scene(seed, 2);
        scene.objects[0].shading = Some(Shading::None);
        scene.objects[1].shading = Some(Shading::Gouraud);
        scene.objects.push(object);
        assert!(assert_same(&scene, settings, [29, 20], 1).shaded > 50);
    }
}

#[test]
fn triangles_smaller_than_a_pixel_give_the_readable_picture_on_any_number_of_threads() {
    let camera = Camera { eye: Vec3::new(1.0, 1.5, 2.0), ..Camera::default() };
    let scene = Scene { objects: vec![torus(45, Vec3::X)], camera, ..Scene::default() };
    for (threads, settings) in [(1, "cull=back"), (2, "cull=front"), (5, "")] {
        assert!(assert_same(&scene, settings, [23, 17], threads).shaded > 50);
    }
}

#[test]
fn a_picture_that_fills_the_shaders_bins_is_the_readable_one() {
    let camera = Camera { eye: Vec3::new(0.5, 0.9, 1.2), ..Camera::default() };
    for sides in [5, 24] {
        let scene = Scene { objects: vec![torus(sides, Vec3::X)], camera, ..Scene::default() };
        assert!(assert_same(&scene, "cull=back", [90, 62], 1).shaded > 3000);
    }
}

#[test]
fn neither_the_picture_nor_the_counts_depend_on_where_the_bands_are_cut() {
    for settings in ["cull=back", "draw=wireframe cull=front", "draw=points point-size=3"] {
        let mut scene = with(&random_scene(70, 6), settings);
        scene.objects.push(torus(20, Vec3::ONE));
        let pass = Pass::central(&scene, Request::new(24, 18).view(&scene).unwrap());
        let drawn = |fast: &mut FastPath| {
            let Frame { picture, stats, .. } = draw_fast(fast, &pass);
            (picture.pixels, stats.primitives, stats.fragments, stats.shaded)
        };
        let whole = drawn(&mut FastPath { threads: Some(1), ..FastPath::default() });
        let mut banded = FastPath { threads: Some(7), ..FastPath::default() };
        for _ in 0..4 {
            assert_eq!(drawn(&mut banded), whole, "{settings}");
        }
    }
}

#[test]
fn every_draw_mode_gives_the_readable_picture() {
    let settings = [
        "draw=wireframe",
        "draw=wireframe cull=back shading=gouraud interpolation=affine line-clip=liang-barsky",
        "draw=points cull=front two-sided=false",
        "draw=points point-size=4 shading=flat",
        "draw=hidden-line projection=orthographic line-clip=cyrus-beck",
        "draw=hidden-line cull=back shadows=true",
        "draw=fill-edges shading=pbr",
        "draw=outline",
    ];
    for (seed, settings) in (50..).zip(settings) {
        let mut scene = random_scene(seed, 5);
        scene.objects.push(painted(seed, false));
        assert!(assert_same(&scene, settings, [31, 20], 1 + seed as usize % 3).shaded > 50);
    }
}

#[test]
fn long_and_coincident_edges_give_the_readable_picture() {
    let mut scene = random_scene(60, 8);
    scene.objects.extend(Vec3::AXES.map(|color| torus(4, color)));
    for (settings, size) in [("draw=wireframe cull=back", [400, 9]), ("draw=hidden-line", [7, 300])]
    {
        assert!(assert_same(&scene, settings, size, 2).shaded > 40);
    }
}

#[test]
fn culling_hidden_points_leaves_the_picture_as_it_is() {
    let random = &mut fastrand::Rng::with_seed(3);
    // On so coarse a grid many points coincide, and the first of them must be seen.
    let on_grid = |_| Vertex::at((random_point(random, 2.0) * 3.0).round() / 3.0);
    let vertices: Vec<_> = (0..2_001).map(on_grid).collect();
    let mesh = Mesh {
        colors: vertices.iter().map(|_| random_point(random, 0.5) + 0.5).collect(),
        points: (0..vertices.len() as u32).rev().collect(),
        vertices,
        ..Mesh::default()
    };
    let mut scene = random_scene(3, 1);
    scene.objects.push(Object::new(Model::from_parts(vec![Part::new(mesh, Material::default())])));
    for settings in ["point-size=1", "point-size=3 draw=wireframe"] {
        let scene = with(&scene, settings);
        let fast = testing::draw(&scene, 14, 10);
        let readable = testing::draw(&with(&scene, "fill=edge-function"), 14, 10);
        assert!(fast.depth == readable.depth && fast.picture.pixels == readable.picture.pixels);
    }
    let pass = Pass::central(&scene, Request::new(14, 10).view(&scene).unwrap());
    let visible = |isa, threads| {
        clouds::visible_points(isa, &pass.instances[2], &pass.view.viewport, Some(threads)).unwrap()
    };
    let expected = visible(SupportedIsa::default(), 1);
    assert!((50..=140).contains(&expected.len()));
    assert!(SupportedIsa::all().into_iter().all(|isa| visible(isa, 3) == expected));
    let kept = [0, 1, 2];
    assert_eq!(FastPath::default().clip_stats(&pass, &kept), counted_one_by_one(&pass, &kept));
}

#[test]
fn meshlets_smaller_than_a_pixel_give_the_readable_picture() {
    let random = &mut fastrand::Rng::with_seed(7);
    let ring = torus(14, Vec3::X);
    let scattered = |_| {
        let mut tiny = ring.clone();
        tiny.transform.scale = Vec3::splat(0.05 + 0.2 * random.f32());
        tiny.transform.rotate = random_point(random, 180.0);
        tiny.transform.translate = random_point(random, 1.5);
        tiny
    };
    let scene = Scene { objects: (0..80).map(scattered).collect(), ..Scene::default() };
    for settings in ["", "projection=orthographic"] {
        assert!(assert_same(&scene, settings, [16, 12], 1).shaded > 20);
    }
}

#[test]
fn huge_triangles_and_odd_sizes_give_the_readable_picture() {
    for (seed, size) in (20..).zip([[1, 1], [700, 3], [2, 400], [16, 16]]) {
        assert_same(&random_scene(seed, 12), "", size, 2);
    }
}

#[test]
fn of_coincident_faces_the_first_is_seen() {
    let scene =
        Scene { objects: Vec3::AXES.map(|color| torus(9, color)).to_vec(), ..Scene::default() };
    assert!(assert_same(&scene, "", [40, 30], 1).fragments > 300);
}

#[test]
fn the_clip_stats_count_what_the_clip_stage_decides() {
    for (seed, settings) in (30..).zip(["", "cull=back", "cull=front projection=orthographic"]) {
        let mut scene = with(&random_scene(seed, 6), settings);
        scene.objects.push(torus(30, Vec3::ONE));
        scene.objects.push(torus(9, Vec3::ONE));
        scene.objects[7].transform.scale = Vec3::splat(2.0);
        scene.objects[8].transform.scale = Vec3::splat(0.3);
        let pass = Pass::central(&scene, Request::new(30, 20).view(&scene).unwrap());
        let kept = Vec::from_iter(1..pass.instances.len());
        let expected = counted_one_by_one(&pass, &kept);
        assert!(expected.cut > 0 && expected.rejected > 0 && expected.accepted > 0);
        for isa in SupportedIsa::all() {
            assert_eq!(
                FastPath { isa, ..FastPath::default() }.clip_stats(&pass, &kept),
                expected,
                "{isa:?}"
            );
        }
    }
}

fn counted_one_by_one(pass: &Pass, kept: &[usize]) -> ClipStats {
    let mut clip_stats = ClipStats::default();
    for instance in &pass.instances {
        for code in instance
            .vertices()
            .iter()
            .map(|vertex| Outcode::of_clip(instance.to_clip(vertex.position)))
        {
            clip_stats.regions[code.region()] += 1;
            clip_stats.near += u64::from(code.has(Outcode::NEAR));
            clip_stats.far += u64::from(code.has(Outcode::FAR));
        }
    }
    for piece in pass.pieces(kept) {
        *match clip::clip_result(pass, &piece) {
            ClipResult::Culled => &mut clip_stats.culled,
            ClipResult::Rejected => &mut clip_stats.rejected,
            ClipResult::Cut => &mut clip_stats.cut,
            ClipResult::Accepted => &mut clip_stats.accepted,
        } += 1;
    }
    clip_stats
}
