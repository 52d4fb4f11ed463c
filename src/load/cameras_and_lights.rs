//! Collects the cameras and lights of a model file, and takes them to model space.

use glam::{DMat4, Vec3};

use crate::scene::{Light, LightKind, Model, ModelCamera};

#[derive(Default)]
pub struct CamerasAndLights {
    /// Their matrices and heights are still in the file's coordinates.
    pub cameras: Vec<ModelCamera>,
    /// Each light, with the `file_from_node` matrix of its node.
    pub lights: Vec<(Light, DMat4)>,
}

impl CamerasAndLights {
    /// Adds them to `model`.
    ///
    /// Lights fall off with the square of the distance. Files give their strengths in units that
    /// assume some exposure, so all are scaled alike until the brightest gives 1 at the model.
    pub fn added_to(self, model: Model) -> Model {
        let model_from_file = model.model_from_file();
        let camera = |camera: ModelCamera| ModelCamera {
            model_from_camera: model_from_file * camera.model_from_camera,
            height: camera.height * model_from_file.x_axis.x,
            ..camera
        };
        let light = |(light, file_from_node): (Light, DMat4)| {
            let in_file = light.transformed(file_from_node);
            let color = light.color.max(Vec3::ZERO);
            let cutoff = if light.cutoff > 0.1 { light.cutoff.min(90.0) } else { 0.1 };
            Light { attenuation: Vec3::Z, color, cutoff, ..in_file }.transformed(model_from_file)
        };
        let mut lights: Vec<Light> = self.lights.into_iter().map(light).collect();
        lights.retain(|light| {
            (light.position + light.direction + light.color + light.attenuation).is_finite()
        });
        let nearest = model.bounds.size().length() / 4.0;
        let falloff = |light: &Light| {
            let distance = light.position.distance(model.bounds.centre()).max(nearest);
            let square = light.attenuation.z * distance * distance;
            if light.kind == LightKind::Directional { 1.0 } else { square }
        };
        for light in &mut lights {
            let falloff = falloff(light);
            light.color /= falloff;
            light.attenuation /= falloff;
        }
        lights
            .retain(|light| light.color.max_element().is_normal() && light.attenuation.is_finite());
        let brightest = lights.iter().map(|light| light.color.max_element()).fold(0.0, f32::max);
        lights.iter_mut().for_each(|light| light.color /= brightest);
        Model { cameras: self.cameras.into_iter().map(camera).collect(), lights, ..model }
    }
}
