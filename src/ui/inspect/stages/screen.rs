//! Views of stage 5, Screen: the view volume after the division by w, and the viewport that it is
//! mapped to.

use glam::{UVec2, Vec2, Vec3};

use super::outside::CUBE;
use crate::error::Result;
use crate::lesson::show;
use crate::scene::settings::Shading;
use crate::scene::{Camera, FovSide, Material, Mesh, Model, Object, Part, Scene, Vertex};
use crate::ui::color;
use crate::ui::heat::DepthScale;
use crate::ui::inspect::overlay::{Overlay, OverlayPainter};
use crate::ui::inspect::stage_context::{StageContext, normalized};
use crate::ui::pixels::pixel_center;

/// Neighbouring pixels count as one surface if their distances differ by less than this fraction.
const SAME_SURFACE: f32 = 0.08;

/// Normalized coordinates are left-handed, with z growing away from the eye, so z is flipped.
const WORLD_FROM_CUBE: Vec3 = Vec3::new(1.0, 1.0, -1.0);

pub fn cube_camera() -> Camera {
    let target = Vec3::new(0.42, 0.0, 0.22);
    let eye = target + Vec3::new(-2.9, 1.7, 5.6);
    Camera {
        eye,
        target,
        fov: 33.0,
        near: 0.5,
        far: 60.0,
        fov_side: FovSide::Shorter,
        ..Camera::default()
    }
}

pub fn cube(context: &mut StageContext) -> Result<Overlay> {
    let mut scene = Scene {
        background: color::decode(color::DARK),
        objects: vec![depth_surface(context)],
        ..Scene::default()
    };
    scene.camera = context.inspection.cube.unwrap_or_else(cube_camera);
    scene.settings.shading = Shading::None;
    let view = context.request.view(&scene)?;
    let frame = context.render(&scene, context.size())?;
    let mut overlay = context.overlay(frame.picture.clone());
    let mut painter = OverlayPainter::depth_tested(&mut overlay, &view, frame.surface_depth());
    let corners = CUBE.corners().map(|corner| corner * WORLD_FROM_CUBE);
    painter.cuboid(corners, 0.5, color::GREY);
    painter.outline(&[0, 1, 3, 2].map(|i| corners[i]), color::CYAN);
    painter.label(corners[0], "-1,-1,-1", color::WHITE);
    painter.label(corners[7], "1,1,1", color::WHITE);
    painter.label(corners[1], "near", color::CYAN);
    painter.label(corners[6], "far", color::GREY);
    if let Some(clip) = context.probed.map(|probed| {
        context.pass.view.clip_from_world().as_mat4().project_point3(probed.world_point())
    }) {
        painter.line(clip.with_z(-1.0) * WORLD_FROM_CUBE, clip * WORLD_FROM_CUBE, color::PINK);
        painter.label(clip * WORLD_FROM_CUBE, "probe", color::PINK);
    }
    let used = DepthScale { window: true, ..DepthScale::default() }
        .fitted(context.frame.surface_depth(), &context.pass.view);
    let [nearest, farthest] = [used.near, used.far].map(|depth| show(depth * 2.0 - 1.0));
    overlay.note(format!("the scene fills z = {nearest} to {farthest}"));

    overlay.inset = Some(context.inset("viewport".into())?);
    Ok(overlay)
}

/// Turns the frame into a height-field mesh, with a vertex in each pixel's colour at that pixel's
/// normalized device coordinates.
fn depth_surface(context: &StageContext) -> Object {
    let frame = context.frame;
    let size = context.size();
    let pixels = || (0..size.y).flat_map(|y| (0..size.x).map(move |x| UVec2::new(x, y)));
    let vertex = |(pixel, &depth)| {
        Vertex::at(normalized(pixel_center(pixel, size), depth) * WORLD_FROM_CUBE)
    };
    let is_joined = |triangle: &[u32; 3]| {
        let depths = Vec3::from(triangle.map(|index| frame.surface_depth()[index as usize]));
        let [least, most] = [depths.min_element(), depths.max_element()]
            .map(|depth| context.pass.view.distance_at(depth));
        depths.max_element() < 1.0 && most - least <= most.abs() * SAME_SURFACE
    };
    let corners = pixels()
        .filter(|pixel| (pixel + 1).cmplt(size).all())
        .map(|pixel| pixel.y * size.x + pixel.x);
    let halves =
        corners.flat_map(|i| [[i, i + size.x, i + 1], [i + 1, i + size.x, i + size.x + 1]]);
    let mesh = Mesh {
        vertices: pixels().zip(frame.surface_depth()).map(vertex).collect(),
        colors: frame.picture.pixels.iter().map(|&pixel| color::decode(pixel)).collect(),
        triangles: halves.filter(is_joined).collect(),
        ..Mesh::default()
    };
    Object::new(Model::from_parts(vec![Part::new(mesh, Material::colored(Vec3::ONE))]))
}

/// Shows the picture under a grid that is labelled in normalized coordinates and in pixels.
pub fn viewport(context: &StageContext) -> Overlay {
    let mut overlay = context.dimmed_overlay(0.6);
    for share in [0.25, 0.5, 0.75] {
        let line_color = if share == 0.5 { color::WHITE } else { color::GREY };
        overlay.line(Vec2::new(share, 0.0), Vec2::new(share, 1.0), line_color);
        overlay.line(Vec2::new(0.0, share), Vec2::new(1.0, share), line_color);
    }
    for at in [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE, Vec2::splat(0.5)] {
        overlay.label(at, show(normalized(at, 0.0).truncate()), color::CYAN);
        overlay.label(at, format!("px {}", show(at * context.size().as_vec2())), color::AMBER);
    }
    overlay.swatch(color::CYAN, "normalized x, y");
    overlay.swatch(color::AMBER, "px: pixels");
    overlay
}
