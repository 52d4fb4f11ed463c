//! Views of stage 2, Light: the lights and normals, and each term of the lighting equation alone.

use std::f32::consts::TAU;

use glam::{UVec2, Vec2, Vec3};

use crate::error::Result;
use crate::pipeline::Picture;
use crate::pipeline::inspect::{Coverage, Owner};
use crate::scene::settings::Shading;
use crate::scene::{Light, LightKind, Lobes, Object, Scene};
use crate::ui::color;
use crate::ui::inspect::overlay::{Overlay, OverlayPainter};
use crate::ui::inspect::panel_text::light_name;
use crate::ui::inspect::stage_context::{StageContext, view_half_height};
use crate::ui::inspect::stage_view::LightTerm;
use crate::ui::pixels::{color_at, picture_of};

/// The number of rows of normals that are drawn over the picture.
const NORMALS_DOWN: u32 = 11;
/// Only this many lights are drawn and can be moved. More would crowd the picture.
pub const MAX_LIGHTS: usize = 16;

pub fn lights_and_normals(context: &mut StageContext) -> Result<Overlay> {
    let coverage = context.coverage()?;
    let mut overlay = context.dimmed_overlay(0.7);
    let mut painter = OverlayPainter::new(&mut overlay, &context.pass.view);
    draw_normals(&mut painter, context, &coverage);
    draw_lights(&mut painter, context, view_half_height(&context.pass.view.camera));
    overlay.swatch(color::CYAN, "normals");
    overlay.swatch(color::AMBER, "lights");
    Ok(overlay)
}

/// Draws normals at pixels on a staggered grid, so that their number does not depend on the mesh.
fn draw_normals(painter: &mut OverlayPainter, context: &StageContext, coverage: &Coverage) {
    let pass = context.pass;
    let down = (context.size().y / NORMALS_DOWN).max(5);
    let across = ((down as f32 / context.request.pixel_aspect) as u32).max(1);
    let on_grid =
        |at: UVec2| at.y % down == down / 2 && at.x % across == at.y / down % 2 * across / 2;
    let world_from_view = pass.view.view_from_world.inverse().as_mat4();
    for (_, owner) in coverage.owned().filter(|(pixel, _)| on_grid(*pixel)) {
        let Some(point) = owner.lit_point(pass) else { continue };
        let length = pass.view.camera.half_extent(1.0, -point.position.z).y * 0.13;
        let [foot, tip] = [0.0, length].map(|out| point.position + point.normal * out);
        painter.line(
            world_from_view.transform_point3(foot),
            world_from_view.transform_point3(tip),
            color::CYAN,
        );
    }
}

/// Colours each pixel by the normal that lighting uses there, in view space.
pub fn normals(context: &mut StageContext) -> Result<Overlay> {
    let coverage = context.coverage()?;
    let color_of =
        |owner: Owner| Some(Picture::encode(owner.lit_point(context.pass)?.normal * 0.5 + 0.5));
    let mut overlay = context.overlay(picture_of(context.size(), |_, i| {
        coverage.owners[i].and_then(color_of).unwrap_or(color::DARK)
    }));
    for (axis, name) in Vec3::AXES.into_iter().zip(["right", "up", "towards the eye"]) {
        overlay.swatch(Picture::encode(axis * 0.5 + 0.5), name);
    }
    Ok(overlay)
}

/// Draws and labels each light. A directional light has no position, so its arrow is drawn about
/// `reach` from the camera's target.
pub fn draw_lights(painter: &mut OverlayPainter, context: &StageContext, reach: f32) {
    let target = context.pass.view.camera.target;
    for (index, light) in context.world_lights().iter().enumerate().take(MAX_LIGHTS) {
        let color =
            if context.inspection.moved_light == Some(index) { color::WHITE } else { color::AMBER };
        let at = match light.kind {
            LightKind::Directional => target - light.direction * reach * 1.1,
            LightKind::Point | LightKind::Spot => light.position,
        };
        match light.kind {
            LightKind::Directional => painter.arrow(at, at + light.direction * reach * 0.45, color),
            LightKind::Point => {
                Vec3::AXES
                    .map(|axis| axis * reach * 0.07)
                    .into_iter()
                    .for_each(|arm| painter.line(at - arm, at + arm, color));
            }
            LightKind::Spot => draw_cone(painter, light, reach * 0.4, color),
        }
        painter.label_towards(target, at, light_name(light.kind, index), color);
    }
}

fn draw_cone(painter: &mut OverlayPainter, light: &Light, length: f32, color: color::Rgba) {
    let (across, up) = light.direction.any_orthonormal_pair();
    let slant = Vec2::from_angle(light.cutoff.to_radians()) * length;
    let rim: [Vec3; 12] = std::array::from_fn(|i| {
        let turn = Vec2::from_angle(i as f32 / 12.0 * TAU);
        light.position + light.direction * slant.x + (across * turn.x + up * turn.y) * slant.y
    });
    painter.outline(&rim, color);
    rim.into_iter().step_by(3).for_each(|point| painter.line(light.position, point, color));
}

pub fn term(context: &mut StageContext, term: LightTerm) -> Result<Overlay> {
    let picture = context.render(&with_only(context.scene, term), context.size())?.picture;
    let mut overlay = context.overlay(picture);
    let is_physical = context.scene.settings.shading == Shading::Pbr;
    overlay.note(match term {
        LightTerm::Ambient if is_physical => "the studio's reflection, and emission",
        LightTerm::Diffuse if is_physical => "(1 - F) c N.L: a metal has none",
        LightTerm::Specular if is_physical => "F D Vis N.L: wider where it is rough",
        LightTerm::Ambient => "Ia ka, and emission: the same from every side",
        LightTerm::Diffuse => "Il kd N.L: brightest where it faces a light",
        LightTerm::Specular => "Il ks S^q: it moves with the eye",
    });
    Ok(overlay)
}

/// Shows the three terms and their sum, each in a quarter of the picture.
pub fn terms(context: &mut StageContext) -> Result<Overlay> {
    let half = (context.size() + 1) / 2;
    let scenes = LightTerm::ALL
        .map(|term| with_only(context.scene, term))
        .into_iter()
        .chain([context.scene.clone()]);
    let pictures = scenes
        .map(|scene| Ok(context.render(&scene, half)?.picture))
        .collect::<Result<Vec<_>>>()?;
    Ok(quarters(context, &pictures, ["ambient", "+ diffuse", "+ specular", "= the picture"]))
}

/// Puts four pictures of half the frame's width and height together, each under its name.
pub fn quarters(context: &StageContext, pictures: &[Picture], names: [&str; 4]) -> Overlay {
    let half = (context.size() + 1) / 2;
    let picture = picture_of(context.size(), |pixel, _| {
        let quarter = pixel / half;
        let within = pixel % half;
        let on_divider = pixel.x == half.x || pixel.y == half.y;
        if on_divider {
            color::DARK
        } else {
            color_at(&pictures[(quarter.y * 2 + quarter.x) as usize], within)
        }
    });
    let mut overlay = context.overlay(picture);
    for (i, name) in names.into_iter().enumerate() {
        overlay.centered_label(
            Vec2::new(0.25 + (i % 2) as f32 / 2.0, (i / 2) as f32 / 2.0),
            name,
            color::WHITE,
        );
    }
    overlay
}

/// A copy of `scene` in which the other two terms are zero.
pub fn with_only(scene: &Scene, term: LightTerm) -> Scene {
    let mut scene = scene.clone();
    if term == LightTerm::Ambient {
        scene.lights.clear();
        scene.settings.model_lights = false;
        return scene;
    }
    scene.ambient = Vec3::ZERO;
    let diffuse = f32::from(term == LightTerm::Diffuse);
    for Object { material, shading, .. } in &mut scene.objects {
        material.emission = Some(Vec3::ZERO);
        match (shading.unwrap_or(scene.settings.shading), term) {
            // The base colour makes both terms, so neither is removed by blackening a colour.
            (Shading::Pbr, _) => material.lobes = Some(Lobes { diffuse, specular: 1.0 - diffuse }),
            (_, LightTerm::Diffuse) => material.specular = Some(Vec3::ZERO),
            _ => material.diffuse = Some(Vec3::ZERO),
        }
    }
    scene
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pipeline::testing::{draw, random_scene, with};
    use crate::pipeline::{Renderer, Request};

    #[test]
    fn under_pbr_the_terms_add_up_in_linear_light_even_on_a_metal() {
        let mut scene =
            Scene { background: Vec3::ZERO, ..with(&random_scene(3, 4), "shading=pbr") };
        scene.objects.iter_mut().for_each(|object| object.material.metallic = Some(0.7));
        let request = Request { linear_colors: true, ..Request::new(16, 12) };
        let light = |scene: &Scene| -> Vec3 {
            Renderer::new().draw(scene, &request).unwrap().linear_colors.iter().sum()
        };
        let terms = LightTerm::ALL.map(|term| light(&with_only(&scene, term)));
        assert!(terms.iter().all(|term| term.x > 0.1), "{terms:?}");
        assert!(terms.iter().sum::<Vec3>().abs_diff_eq(light(&scene), 1e-2));
    }

    #[test]
    fn the_three_terms_add_up_to_the_picture() {
        let scene = Scene { background: Vec3::ZERO, ..random_scene(3, 4) };
        let terms = LightTerm::ALL.map(|term| draw(&with_only(&scene, term), 16, 12).picture);
        for (i, &whole) in draw(&scene, 16, 12).picture.pixels.iter().enumerate() {
            let sum: Vec3 = terms.iter().map(|term| color::decode(term.pixels[i])).sum();
            assert!(sum.min(Vec3::ONE).abs_diff_eq(color::decode(whole), 2.1 / 255.0));
        }
        assert!(terms.iter().all(|term| term.pixels.iter().any(|pixel| pixel[0] > 0)));
    }
}
