//! Explains a picture that would mislead: a blank one, or a wireframe that is too fine to show.

use std::fmt;

use glam::Vec3;

use crate::pipeline::camera::View;
use crate::pipeline::clip::{self, ClipResult, Outcode};
use crate::pipeline::{Frame, Pass, Picture};
use crate::scene::Scene;
use crate::scene::settings::{Cull, DepthFunc, Draw};
use crate::words::significant;

/// A pixel this close to the background in every channel cannot be told from it.
const INVISIBLE_CONTRAST: u8 = 2;
/// A wireframe with fewer edges than this is never reported as too fine: it is only far away.
const MIN_FINE_EDGES: u64 = 1_000;
/// About this many triangles of an instance are sampled to see whether culling removes them.
const SAMPLES: usize = 4_096;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Advice {
    /// The cause, and its cure.
    Blank(String),
    FineWireframe,
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Blank(cause) => write!(f, "the picture is blank: {cause}"),
            Self::FineWireframe => f.write_str(
                "the edges are closer together than the pixels, so they look like a filled \
                 surface; --draw=outline draws only silhouettes and creases",
            ),
        }
    }
}

impl Advice {
    pub fn about(scene: &Scene, view: View, frame: &Frame) -> Option<Self> {
        let background = Picture::encode(scene.background);
        let is_background = |pixel: &[u8; 4]| {
            (0..3).all(|channel| pixel[channel].abs_diff(background[channel]) <= INVISIBLE_CONTRAST)
        };
        if frame.picture.pixels.iter().all(is_background) {
            let pass = Pass::central(scene, view);
            let cause = nothing_to_draw(&pass).or_else(|| out_of_view(&pass));
            return Some(Self::Blank(cause.unwrap_or_else(|| invisible_in_view(&pass, frame))));
        }
        let edges = frame.stats.primitives;
        let covered = || frame.depth.iter().filter(|&&depth| depth < 1.0).count() as u64;
        let is_fine = matches!(scene.settings.draw, Draw::Wireframe | Draw::HiddenLine)
            && edges.min(3 * frame.stats.triangles) >= MIN_FINE_EDGES
            && (1..edges / 2).contains(&covered());
        is_fine.then_some(Self::FineWireframe)
    }
}

fn nothing_to_draw(pass: &Pass) -> Option<String> {
    if !pass.instances.is_empty() {
        return None;
    }
    let objects = || pass.scene.objects.iter();
    let shows_any =
        objects().any(|object| object.model.parts.iter().any(|part| object.shows(part)));
    Some(match pass.scene.section {
        _ if objects().all(|object| object.model.parts.is_empty()) => {
            "the scene has no model".into()
        }
        Some(section) if shows_any => {
            format!("the section at {section} cuts everything away; move it higher")
        }
        _ => "every part is hidden".into(),
    })
}

/// The cause, if one plane of the view volume has every vertex beyond it.
fn out_of_view(pass: &Pass) -> Option<String> {
    let camera = &pass.view.camera;
    let mut nearest = f32::INFINITY;
    let mut farthest = f32::NEG_INFINITY;
    let mut beyond = Outcode(u8::MAX);
    let mut towards = Vec3::ZERO;
    for instance in &pass.instances {
        for vertex in &instance.mesh.vertices {
            let in_view = instance.to_view(vertex.position);
            let distance = -in_view.z;
            towards += in_view;
            nearest = nearest.min(distance);
            farthest = farthest.max(distance);
            beyond = beyond & Outcode::of_clip(instance.to_clip(vertex.position));
        }
    }
    let [near, far, from, to] = [camera.near, camera.far, nearest, farthest]
        .map(|distance| significant(distance.into(), 3));
    let sides = [
        ("above", towards.y),
        ("below", -towards.y),
        ("right of", towards.x),
        ("left of", -towards.x),
    ];
    if farthest < camera.near.min(0.0) {
        Some("the camera faces away from the model; turn it round".into())
    } else if farthest < camera.near {
        Some(format!("the near plane, at {near}, is past the model, at {from} to {to}; lower near"))
    } else if nearest > camera.far {
        Some(format!("the far plane, at {far}, is before the model, at {from} to {to}; raise far"))
    } else {
        // A model beside the eye is beyond several sides. The one it lies most towards is named.
        let shared = Outcode::SIDES.into_iter().zip(sides).filter(|&(side, _)| beyond.has(side));
        let (_, (side, _)) = shared.max_by(|(_, (_, a)), (_, (_, b))| a.total_cmp(b))?;
        Some(format!("the model is {side} the view; aim the camera at it"))
    }
}

/// The cause when the model is in view, judged by the last stage that anything reached.
fn invisible_in_view(pass: &Pass, frame: &Frame) -> String {
    let settings = &pass.settings;
    let stats = &frame.stats;
    let clip_results: Vec<ClipResult> = (pass.instances.iter().enumerate())
        .flat_map(|(index, instance)| {
            let sampled = instance.ids().step_by(instance.ids().len() / SAMPLES + 1);
            sampled.map(move |id| clip::clip_result(pass, &pass.piece(index, id)))
        })
        .collect();
    let any = |wanted| clip_results.contains(&wanted);
    let has_usual_test = settings.depth_func == DepthFunc::Less && settings.depth_clear.0 == 1.0;
    if stats.shaded > 0 {
        match settings.draw {
            Draw::HiddenLine | Draw::Outline => "no edge shows against the background; zoom out",
            _ if pass.scene.lights.is_empty() => "no light falls on the model; add a light",
            _ => "the model is unlit, transparent or of the background's colour",
        }
        .into()
    } else if stats.fragments > 0 && !has_usual_test {
        format!(
            "every fragment fails depth-func={} against depth-clear={}; change either",
            settings.depth_func, settings.depth_clear
        )
    } else if stats.fragments > 0 {
        "the model is transparent, or its texture is all holes".into()
    } else if any(ClipResult::Culled) && !any(ClipResult::Accepted) {
        match settings.cull {
            Cull::None => "the faces are single-sided and seen from behind; move the camera".into(),
            cull => format!("cull={cull} removes every face in view; use cull=none"),
        }
    } else if any(ClipResult::Accepted) {
        "the model is smaller than a pixel, or flat and seen edge on; zoom in or turn it".into()
    } else {
        "no part of the model lies within the view; zoom out, or widen near and far".into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pipeline::Request;
    use crate::pipeline::testing::{draw, torus, with};
    use crate::scene::Camera;

    fn advice(steps: u32, settings: &str, change: fn(&mut Scene)) -> String {
        let camera = Camera { eye: Vec3::Z * 4.0, ..Camera::default() };
        let objects = vec![torus(steps, Vec3::ONE)];
        let mut scene = with(&Scene { objects, camera, ..Scene::default() }, settings);
        change(&mut scene);
        let view = Request::new(24, 24).view(&scene).unwrap();
        let advice = Advice::about(&scene, view, &draw(&scene, 24, 24));
        advice.map(|advice| advice.to_string()).unwrap_or_default()
    }

    #[test]
    fn each_cause_of_a_blank_picture_is_named() {
        type Change = fn(&mut Scene);
        let cases: [(&str, Change, &str); 13] = [
            ("", |scene| scene.camera.target = Vec3::new(-4.0, 0.0, 4.7), "right of the view"),
            ("", |scene| scene.objects.clear(), "no model"),
            ("", |scene| scene.objects[0].hide(&["*"]).unwrap(), "hidden"),
            ("", |scene| scene.section = "x=-2".parse().ok(), "section at x=-2"),
            ("", |scene| scene.camera.near = 10.0, "near plane, at 10,"),
            ("", |scene| scene.camera.far = 2.0, "far plane, at 2,"),
            ("", |scene| scene.camera.target = Vec3::Z * 9.0, "faces away"),
            ("", |scene| scene.camera.pan(2.0, 0.0), "left of the view"),
            ("", |scene| scene.camera.fov = 1.0, "within the view"),
            ("", |scene| scene.objects[0].transform.scale *= 1e-3, "smaller than a pixel"),
            ("cull=both", |_| {}, "cull=both"),
            ("depth-func=greater", |_| {}, "depth-func=greater"),
            ("shading=none", |scene| scene.background = Vec3::ONE, "background's colour"),
        ];
        for (settings, change, cause) in cases {
            let advice = advice(6, settings, change);
            assert!(advice.contains(cause), "{cause}: {advice}");
        }
        assert_eq!(advice(6, "", |_| {}), "");
    }

    #[test]
    fn only_a_fine_wireframe_is_offered_the_outline() {
        assert!(advice(30, "draw=wireframe", |_| {}).contains("--draw=outline"));
        assert_eq!(advice(4, "draw=wireframe", |_| {}), "");
        assert_eq!(advice(30, "draw=outline", |_| {}), "");
    }
}
