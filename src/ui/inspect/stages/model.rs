//! Views of stage 1, Model: the world's axes, each object's bounding box, the mesh edges and the
//! skeletons.

use std::sync::Arc;

use glam::{UVec2, Vec3};

use crate::error::Result;
use crate::pipeline::model::{object_from_file, object_from_model};
use crate::pipeline::{Pass, Picture, Request};
use crate::scene::settings::Draw;
use crate::scene::{Bounds, Scene};
use crate::ui::color;
use crate::ui::inspect::overlay::{Overlay, OverlayPainter};
use crate::ui::inspect::stage_context::{StageContext, view_half_height};
use crate::ui::widgets::fitted;
use crate::words::{plural, printable};

/// More boxes and names than these would hide the scene.
const MAX_BOXES: usize = 24;
const MAX_NAMES: usize = 10;
/// An object with at most this many triangles always has its edges drawn, however small it looks.
const FEW_TRIANGLES: f32 = 1000.0;

pub fn edges(context: &mut StageContext, draw: Draw) -> Result<Overlay> {
    let frame = context.frame;
    let skeletons = skeletons(context.pass);
    // Bones could not be told from edges in so few dots, so a rigged model shows one or the other.
    let shows_bones = !skeletons.is_empty() && draw != Draw::Wireframe;
    let mut overlay = context.dimmed_overlay(if shows_bones { 0.45 } else { 0.22 });
    if !shows_bones {
        draw_edges(context, draw, &mut overlay)?;
    }

    draw_bounds(
        &mut OverlayPainter::depth_tested(&mut overlay, &context.pass.view, &frame.depth),
        context.pass,
    );
    draw_axes(
        &mut OverlayPainter::new(&mut overlay, &context.pass.view),
        view_half_height(&context.pass.view.camera) * 0.6,
    );
    if shows_bones {
        draw_skeletons(&mut OverlayPainter::new(&mut overlay, &context.pass.view), &skeletons);
        overlay.swatch(color::CYAN, plural(skeletons.len(), "joint"));
    }
    overlay.swatch(color::AMBER, "bounds");
    overlay.note("x, y, z: the world's axes");
    Ok(overlay)
}

/// Renders the edges at the resolution of the line layer. The edges of a mesh that is finer than
/// the dots would cover all of it, so such a mesh is filled instead, which is much faster.
fn draw_edges(context: &mut StageContext, draw: Draw, overlay: &mut Overlay) -> Result<()> {
    // The background marks empty dots. An unlit edge can be black, but is hardly ever this colour.
    let background = Vec3::new(0.0, 0.0, 1.0 / 255.0);
    let request = Request { passes: 1, ..context.request_with_frame_aspect(overlay.dots()) };
    let mut layer = |fine: bool, draw| {
        let mut scene = Scene { background, ..context.scene_seen_by(context.pass.view.camera) };
        scene.settings.draw = draw;
        for index in (0..scene.objects.len())
            .filter(|&index| is_fine(context.pass, index, overlay.dots()) != fine)
        {
            scene.objects[index].model = Arc::default();
        }
        context.spare_renderer.draw(&scene, &request).cloned()
    };
    let lines = layer(false, draw)?;
    let fine = layer(true, Draw::Fill)?;
    for i in 0..lines.depth.len() {
        let pixel = if fine.depth[i] < lines.depth[i] {
            fine.picture.pixels[i]
        } else {
            lines.picture.pixels[i]
        };
        if pixel != Picture::encode(background) {
            let dot = UVec2::new(i as u32 % request.width, i as u32 / request.width);
            overlay.set_dot(dot, color::mix(pixel, color::GREY, 0.3));
        }
    }
    Ok(())
}

/// Whether an object has more triangles than there are dots in the rectangle around it.
fn is_fine(pass: &Pass, object: usize, dots: UVec2) -> bool {
    let clips = world_corners(pass, object)
        .map(|corner| pass.view.clip_from_world().as_mat4() * corner.extend(1.0));
    let across = Bounds::around(clips.map(|clip| clip.truncate() / clip.w)).size().truncate() / 2.0
        * dots.as_vec2();
    let triangles = pass.scene.objects[object].model.triangle_count() as f32;
    clips.iter().all(|clip| clip.w > 0.0) && triangles > across.element_product().max(FEW_TRIANGLES)
}

/// The corners of an object's bounding box, in world space.
fn world_corners(pass: &Pass, index: usize) -> [Vec3; 8] {
    let object = &pass.scene.objects[index];
    let world_from_model = pass.world_from_object[index] * object_from_model(object).as_mat4();
    let bounds = object.model_at(pass.time).bounds;
    bounds.corners().map(|corner| world_from_model.transform_point3(corner))
}

/// A joint of a skeleton, in world space.
struct PlacedJoint<'a> {
    name: &'a str,
    position: Vec3,
    parent: Option<Vec3>,
}

/// The joints of every model, in the pose of the pass.
fn skeletons<'a>(pass: &Pass<'a>) -> Vec<PlacedJoint<'a>> {
    let mut joints = Vec::new();
    for (object, world_from_object) in pass.scene.objects.iter().zip(&pass.world_from_object) {
        let Some(rig) = &object.model.rig else { continue };
        let world_from_file = world_from_object.as_dmat4() * object_from_file(object);
        let pose = object.pose_at(pass.time);
        let position =
            |node: usize| (world_from_file * pose[node].file_from_node.w_axis).truncate().as_vec3();
        joints.extend(rig.bones().into_iter().map(|(node, parent)| PlacedJoint {
            name: &rig.nodes[node].name,
            position: position(node),
            parent: parent.map(position),
        }));
    }
    joints
}

fn draw_skeletons(painter: &mut OverlayPainter, joints: &[PlacedJoint]) {
    for joint in joints {
        painter.bold_line(joint.parent.unwrap_or(joint.position), joint.position, color::CYAN);
    }
    for joint in joints {
        painter.bold_line(joint.position, joint.position, color::WHITE);
        if joints.len() <= MAX_NAMES && !joint.name.is_empty() {
            painter.label(joint.position, fitted(joint.name, 14), color::WHITE);
        }
    }
}

fn draw_axes(painter: &mut OverlayPainter, length: f32) {
    for ((axis, name), color) in Vec3::AXES.into_iter().zip(["x", "y", "z"]).zip(color::AXES) {
        painter.arrow(Vec3::ZERO, axis * length, color);
        painter.label_towards(Vec3::ZERO, axis * length * 1.06, name, color);
    }
}

fn draw_bounds(painter: &mut OverlayPainter, pass: &Pass) {
    let solid: Vec<_> = pass
        .scene
        .objects
        .iter()
        .enumerate()
        .filter(|(_, object)| !object.model.bounds.is_empty())
        .collect();
    for &(index, object) in solid.iter().take(MAX_BOXES) {
        let corners = world_corners(pass, index);
        // With several objects only the corners are drawn, as whole boxes would clutter the
        // picture.
        painter.cuboid(corners, if solid.len() == 1 { 0.5 } else { 0.14 }, color::AMBER);
        let is_named = (2..=MAX_NAMES).contains(&solid.len()) && !object.name.is_empty();
        if let Some(middle) = painter.place(corners[0].midpoint(corners[7])).filter(|_| is_named) {
            painter.overlay.centered_label(
                middle,
                fitted(&printable(&object.name), 14),
                color::AMBER,
            );
        }
    }
}
