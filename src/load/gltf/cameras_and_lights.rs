//! Reads the camera of a glTF node, and its light from `KHR_lights_punctual`. Both point along the
//! node's -z.

use std::f32::consts::FRAC_PI_4;

use glam::{DMat4, Vec3};
use gltf::json::{Node, Root};
use serde_json::Value;

use super::extensions::{LIGHTS, whole_number};
use crate::load::cameras_and_lights::CamerasAndLights;
use crate::load::warnings::Warnings;
use crate::scene::{Light, ModelCamera, Projection, part_name};

pub fn add(
    node: &Node,
    file_from_node: DMat4,
    root: &Root,
    collected: &mut CamerasAndLights,
    warnings: &mut Warnings,
) {
    if node.camera.is_some() {
        match camera(node, file_from_node, root) {
            Some(camera) => collected.cameras.push(camera),
            None => warnings.add("a node names a camera that does not exist"),
        }
    }
    if let Some(extension) = node.extensions.as_ref().and_then(|all| all.others.get(LIGHTS)) {
        match light(extension, root) {
            Some(light) => collected.lights.push((light, file_from_node)),
            None => {
                warnings.add("a node names a light that does not exist, or is of no known type")
            }
        }
    }
}

fn camera(node: &Node, file_from_node: DMat4, root: &Root) -> Option<ModelCamera> {
    let camera = root.cameras.get(node.camera?.value())?;
    let (projection, fov, height) = match (&camera.perspective, &camera.orthographic) {
        (Some(lens), _) => (Projection::Perspective, lens.yfov.to_degrees(), 0.0),
        (_, lens) => (Projection::Orthographic, 0.0, 2.0 * f64::from(lens.as_ref()?.ymag.abs())),
    };
    let name = part_name(node.name.as_ref().or(camera.name.as_ref()).map_or("", |name| name));
    Some(ModelCamera { name, model_from_camera: file_from_node, projection, fov, height })
}

fn light(extension: &Value, root: &Root) -> Option<Light> {
    let lights = &root.extensions.as_ref()?.others.get(LIGHTS)?["lights"];
    let light = lights.get(whole_number(&extension["light"])? as usize)?;
    let number = |value: &Value, default: f32| value.as_f64().map_or(default, |n| n as f32);
    let color = Vec3::from([0, 1, 2].map(|channel| number(&light["color"][channel], 1.0)));
    let color = color * number(&light["intensity"], 1.0);
    match light["type"].as_str()? {
        "directional" => Some(Light::directional(Vec3::NEG_Z, color)),
        "point" => Some(Light::point(Vec3::ZERO, color)),
        "spot" => {
            let outer = number(&light["spot"]["outerConeAngle"], FRAC_PI_4);
            let inner = number(&light["spot"]["innerConeAngle"], 0.0);
            // The spot is at half strength midway between its two cones.
            let exponent = 0.5_f32.log(inner.midpoint(outer).cos());
            let spot = Light::spot(Vec3::ZERO, Vec3::NEG_Z, outer.to_degrees(), color);
            let exponent = if exponent > 0.0 { exponent.min(1000.0) } else { 0.0 };
            Some(Light { exponent, ..spot })
        }
        _ => None,
    }
}
