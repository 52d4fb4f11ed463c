//! Measures the distance between two probed points.

use glam::{DVec3, Vec3};

use crate::pipeline::Pass;
use crate::pipeline::inspect::{FragmentTrace, PixelHistory};
use crate::pipeline::model::measure::measured_from_model;
use crate::pipeline::model::{object_from_model, place_objects};
use crate::scene::Units;
use crate::ui::inspect::panel_text::PanelText;
use crate::words::significant;

use super::report::Entry;

/// The place of a probed fragment.
#[derive(Clone, Copy, Debug)]
pub struct ProbedPoint {
    pub world: Vec3,
    /// In the [`Units`] in which the scene is measured.
    measured: DVec3,
}

impl ProbedPoint {
    pub fn of(
        pass: &Pass,
        history: &PixelHistory,
        entry: &Entry,
        trace: Option<&FragmentTrace>,
    ) -> Self {
        // A point on a triangle is exact. A line's or a point's comes from its pixel and depth.
        let world = trace.map_or_else(
            || {
                let share = (history.pixel.as_vec2() + 0.5) / pass.view.viewport.size.as_vec2();
                pass.view.unproject(Vec3::new(share.x, 1.0 - share.y, entry.depth) * 2.0 - 1.0)
            },
            |trace| {
                let corners = trace.vertices.iter().zip(trace.weights.to_array());
                corners.map(|(vertex, weight)| vertex.world.as_dvec3() * f64::from(weight)).sum()
            },
        );
        let scene = pass.scene;
        let object = &scene.objects[entry.object];
        let world_from_object = place_objects(&scene.objects, pass.time)[entry.object];
        let model_from_world = (world_from_object * object_from_model(object)).inverse();
        let in_model = model_from_world.transform_point3(world);
        let measured =
            measured_from_model(scene, object, world_from_object).transform_point3(in_model);
        Self { world: world.as_vec3(), measured }
    }
}

/// Adds the distance from `start` to `end`, and its length along each axis.
pub fn describe(start: ProbedPoint, end: Option<ProbedPoint>, units: Units, panel: &mut PanelText) {
    let Some(end) = end else {
        return panel.paragraph("Move onto the model to measure.", panel.theme.warning);
    };
    let offset = end.measured - start.measured;
    let distance = offset.length();
    let units = units.name();
    panel.paragraph(&format!("Distance {} {units}", significant(distance, 4)), panel.theme.good);
    let [x, y, z] = offset
        .to_array()
        .map(|along| significant(if along.abs() < distance * 1e-4 { 0.0 } else { along }, 3));
    panel.paragraph(&format!("x {x}, y {y}, z {z}"), panel.theme.faint);
}
