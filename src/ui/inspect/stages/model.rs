//! Stage 1: the axes, each object's bounds, and the edges.

use glam::Vec3;

use crate::error::Result;
use crate::pipeline::model::object_from_model;
use crate::pipeline::{Picture, Request};
use crate::scene::Scene;
use crate::scene::settings::Draw;
use crate::ui::inspect::easel::{Easel, reach};
use crate::ui::inspect::plate::{Pen, Plate, color, picture_of};
use crate::ui::widgets::fitted;
use crate::words::printable;

/// More boxes and names than these would hide the scene.
const MOST_BOXES: usize = 24;
const MOST_NAMES: usize = 10;

pub fn edges(easel: &mut Easel, draw: Draw) -> Result<Plate> {
    let frame = easel.frame;
    let mut plate =
        easel.plate(picture_of(easel.size(), |_, i| color::mix(color::DARK, frame.picture.pixels[i], 0.22)));
    ink_edges(easel, draw, &mut plate)?;

    draw_bounds(&mut Pen::behind(&mut plate, &easel.pass.view, &frame.depth), easel);
    draw_axes(&mut Pen::new(&mut plate, &easel.pass.view), reach(&easel.pass.view.camera) * 0.6);
    plate.swatch(color::AMBER, "bounds");
    plate.note("x, y, z: the world's axes");
    Ok(plate)
}

/// The pipeline draws the edges, with the dots of the ink as its pixels.
fn ink_edges(easel: &mut Easel, draw: Draw, plate: &mut Plate) -> Result<()> {
    // Black would be taken for an unlit edge; this colour hardly ever is one.
    let background = Vec3::new(0.0, 0.0, 1.0 / 255.0);
    let mut scene = Scene { background, ..easel.seen_by(easel.pass.view.camera) };
    scene.settings.draw = draw;
    let request = Request { passes: 1, ..easel.request_shaped_as_real(plate.dots()) };
    let lines = &easel.spare.draw(&scene, &request)?.picture;
    for (i, &pixel) in (0..).zip(&lines.pixels).filter(|(_, pixel)| **pixel != Picture::encode(background)) {
        let ink = color::mix(pixel, color::GREY, 0.3);
        plate.ink((i % lines.width, i / lines.width).into(), ink);
    }
    Ok(())
}

fn draw_axes(pen: &mut Pen, length: f32) {
    for ((axis, name), color) in Vec3::AXES.into_iter().zip(["x", "y", "z"]).zip(color::AXES) {
        pen.arrow(Vec3::ZERO, axis * length, color);
        pen.label_towards(Vec3::ZERO, axis * length * 1.06, name, color);
    }
}

fn draw_bounds(pen: &mut Pen, easel: &Easel) {
    let placed = easel.scene.objects.iter().zip(&easel.pass.world_from_object);
    let solid: Vec<_> = placed.filter(|(object, _)| !object.model.bounds.is_empty()).collect();
    for &(object, &world_from_object) in solid.iter().take(MOST_BOXES) {
        let world_from_model = world_from_object * object_from_model(object).as_mat4();
        let corners = object.model.bounds.corners().map(|corner| world_from_model.transform_point3(corner));
        // Whole boxes would cross each other all over the picture.
        pen.cuboid(corners, if solid.len() == 1 { 0.5 } else { 0.14 }, color::AMBER);
        let middle = pen.place(world_from_model.transform_point3(object.model.bounds.centre()));
        if let Some(at) = middle.filter(|_| solid.len() <= MOST_NAMES && !object.name.is_empty()) {
            pen.plate.stamp(at, fitted(&printable(&object.name), 14), color::AMBER);
        }
    }
}
