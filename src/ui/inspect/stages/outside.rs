//! The view of stage 3, Camera: the scene and its camera's view volume, seen by a second camera.

use glam::{Mat3, Vec3};

use super::light::draw_lights;
use super::traced::draw_all_paths;
use crate::error::Result;
use crate::lesson::show;
use crate::pipeline::Frame;
use crate::pipeline::camera::View;
use crate::pipeline::clip::Outcode;
use crate::scene::settings::Cull;
use crate::scene::{Bounds, Camera, FovSide, Projection, Scene};
use crate::ui::color;
use crate::ui::heat::DepthScale;
use crate::ui::inspect::overlay::{Overlay, OverlayPainter};
use crate::ui::inspect::stage_context::{StageContext, normalized, view_half_height};
use crate::ui::pixels::{picture_of, pixel_center};
use crate::ui::rendered_frame::RenderedFrame;

/// The cube of normalized device coordinates. Its first four corners lie on the near plane.
pub const CUBE: Bounds = Bounds { min: Vec3::NEG_ONE, max: Vec3::ONE };

/// Places the outside camera to the side of `real`, where it sees both that eye and its target.
pub fn framing(mut real: Camera, frame: Option<&RenderedFrame>) -> Camera {
    // A walk-through camera has its target close by but sees much farther, so the middle of the
    // visible depths is used as its target.
    let seen = frame.map_or(0.0, |frame| {
        let range = DepthScale::default().fitted(frame.surface_depth(), &frame.view);
        range.near.midpoint(range.far)
    });
    let is_walking = seen > 2.0 * real.distance() && seen < real.far / 2.0;
    if is_walking {
        real.target = real.eye + real.forward() * seen;
    }
    let span = real.distance().max(view_half_height(&real) * 2.0);
    let target = real.target.lerp(real.eye, 0.36);
    let level = real.forward().reject_from(real.up).normalize_or(real.forward());
    let mut camera = Camera {
        eye: target - level * span * 2.25,
        target,
        projection: Projection::Perspective,
        fov: 38.0,
        near: span / 50.0,
        far: span * 500.0,
        fov_side: FovSide::Shorter,
        ..real
    };
    camera.orbit(56.0, if is_walking { 55.0 } else { 26.0 });
    camera.fly(0.0, span * 0.1, 0.0);
    camera
}

/// Places the outside camera near `real`, so that the paths within its picture are large.
pub fn framing_paths(real: Camera, frame: Option<&RenderedFrame>) -> Camera {
    let wide = framing(real, frame);
    let half_height = view_half_height(&real);
    let distance = (1.25 * half_height / (wide.fov.to_radians() / 2.0).tan()).max(wide.near * 2.0);
    let mut camera =
        Camera { eye: real.target - real.forward() * distance, target: real.target, ..wide };
    camera.orbit(32.0, 14.0);
    camera
}

/// The scene as the outside camera sees it. If the scene's camera is indoors, back faces are
/// culled, which removes the walls in the way. They are also culled while the probe's paths are
/// shown, if the scene itself culls them.
pub fn scene(context: &StageContext) -> Scene {
    let real = context.pass.view.camera;
    let mut scene =
        context.scene_seen_by(context.inspection.outside.unwrap_or_else(|| framing(real, None)));
    let is_indoors =
        context.pass.instances.iter().any(|instance| instance.world_bounds().contains(real.eye));
    let hides_paths = context.paths.is_some() && context.scene.settings.cull == Cull::Back;
    if is_indoors || hides_paths {
        scene.settings.cull = Cull::Back;
    }
    scene
}

pub fn frustum(context: &mut StageContext) -> Result<Overlay> {
    let scene = scene(context);
    let view = context.request.view(&scene)?;
    let frame = context.render(&scene, context.size())?;
    let real_from_outside = context.pass.view.clip_from_world() * view.clip_from_world().inverse();
    let picture = picture_of(context.size(), |pixel, i| {
        let seen = normalized(pixel_center(pixel, context.size()), frame.surface_depth()[i])
            .as_dvec3()
            .extend(1.0);
        let inside = Outcode::of_clip((real_from_outside * seen).as_vec4()) == Outcode::INSIDE;
        if context.paths.is_some() {
            color::mix(color::DARK, frame.picture.pixels[i], 0.45)
        } else if inside && frame.surface_depth()[i] < 1.0 {
            frame.picture.pixels[i]
        } else {
            color::faded(frame.picture.pixels[i])
        }
    });
    let mut overlay = context.overlay(picture);
    let reach = view_half_height(&view.camera);

    if context.paths.is_some() {
        let mut painter = OverlayPainter::depth_tested(&mut overlay, &view, &frame.depth);
        draw_all_paths(&mut painter, context);
        painter.label(context.pass.view.camera.eye, "eye", color::WHITE);
        overlay.inset = Some(context.inset("its picture".into())?);
        return Ok(overlay);
    }
    draw_real_camera(context, &mut overlay, &view, &frame)?;
    draw_basis(&mut OverlayPainter::new(&mut overlay, &view), &context.pass.view, reach * 0.24);
    draw_lights(&mut OverlayPainter::new(&mut overlay, &view), context, reach * 0.55);
    overlay.swatch(color::CYAN, "view volume");
    overlay.note("what lies outside it is grey");
    Ok(overlay)
}

/// Draws the view volume, the probe's ray, and the frame's own picture in an inset.
pub fn draw_real_camera(
    context: &mut StageContext,
    overlay: &mut Overlay,
    view: &View,
    frame: &Frame,
) -> Result<()> {
    let real = &context.pass.view;
    let corners = CUBE.corners().map(|corner| real.unproject(corner).as_vec3());
    let mut painter = OverlayPainter::depth_tested(overlay, view, frame.surface_depth());
    if real.camera.projection == Projection::Perspective {
        corners[..4].iter().for_each(|&corner| painter.line(real.camera.eye, corner, color::GREY));
    }
    painter.cuboid(corners, 0.5, color::CYAN);
    painter.label(real.camera.eye, "eye", color::WHITE);
    painter.label(corners[3], format!("near {}", show(real.camera.near)), color::CYAN);
    painter.label_towards(
        corners[1],
        corners[5],
        format!("far {}", show(real.camera.far)),
        color::CYAN,
    );
    if let Some(probed) = context.probed {
        let start = real.unproject(normalized(context.inspection.cursor, 0.0)).as_vec3();
        painter.line(start, probed.world_point(), color::PINK);
        painter.outline(&probed.vertices.map(|vertex| vertex.world), color::PINK);
        painter.label(probed.world_point(), "probe", color::PINK);
    }
    overlay.inset = Some(context.inset("its picture".into())?);
    Ok(())
}

fn draw_basis(painter: &mut OverlayPainter, real: &View, length: f32) {
    let eye = real.camera.eye;
    let rotation = Mat3::from_mat4(real.view_from_world.as_mat4());
    for (row, name) in ["u", "v", "n"].into_iter().enumerate() {
        painter.arrow(eye, eye + rotation.row(row) * length, color::AXES[row]);
        painter.label_towards(eye, eye + rotation.row(row) * length * 1.15, name, color::AXES[row]);
    }
}
