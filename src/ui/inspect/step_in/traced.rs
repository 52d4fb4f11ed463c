//! Steps into the lessons on traced light and soft shadows. They need the whole scene, so they are
//! given the frame's own, and a pixel of it.

use std::sync::Arc;

use glam::{IVec2, UVec2};

use super::StepInRequest;
use crate::error::Result;
use crate::lesson::light::soft_shadows;
use crate::lesson::traced::{path, whitted};
use crate::lesson::{FramePixel, Input};
use crate::pipeline::Request;
use crate::pipeline::model::lights_in_use;
use crate::pipeline::ray_query::Stack;
use crate::pipeline::traced::{PathRecord, Tracer, pass_of_path};
use crate::scene::Scene;
use crate::scene::settings::{Illumination, Stage};
use crate::ui::pixels::pixel_at;

/// Without the probe, the pixel is picked on a grid of this many rows and columns.
const GRID: u32 = 24;
/// More rays than this make a path longer, but no clearer.
const ENOUGH_RAYS: usize = 5;

/// What the inspector shows of traced light.
#[derive(Clone, Copy, Debug, Default)]
pub struct LightChoice {
    /// The index of the probe's path.
    pub path: usize,
    pub is_direct_only: bool,
}

/// The lesson's input and its title, or `None` if another lesson suits the stage.
pub fn lesson_input(
    step_in: StepInRequest,
    choice: LightChoice,
    scene: &Scene,
    request: &Request,
) -> Result<Option<(Input, String)>> {
    let settings = &scene.settings;
    let is_traced = settings.is_traced();
    let shows_paths = match step_in.stage {
        Stage::Camera => step_in.probe.is_some() && !step_in.is_moving_planes,
        stage => matches!(stage, Stage::Light | Stage::Output),
    };
    let shows_shadows = step_in.stage == Stage::Light
        && if is_traced { choice.is_direct_only } else { settings.shadows }
        && lights_in_use(scene).iter().any(|light| light.radius > 0.0);
    if !(shows_shadows || is_traced && shows_paths) {
        return Ok(None);
    }
    let view = request.view(scene)?;
    let pass = pass_of_path(scene, view, 0);
    let tracer = Tracer::new(&pass, &request.progress)?;
    let size = view.viewport.size;
    let pick = |score: &dyn Fn(IVec2) -> f32| match step_in.probe {
        Some((place, _)) => pixel_at(place, size),
        None => best_pixel(size, score),
    };
    let frame = |pixel| {
        Arc::new(FramePixel { scene: scene.clone(), view, pixel, path: choice.path as u32 })
    };

    let softness = |pixel| penumbra_score(&tracer, pixel);
    let soft_pixel = shows_shadows.then(|| pick(&softness));
    if let Some(pixel) = soft_pixel.filter(|pixel| softness(pixel.as_ivec2()) > 0.0) {
        let values = [
            soft_shadows::METHOD.with_choice(if is_traced { "rays" } else { "passes" }),
            soft_shadows::SAMPLES.with(if is_traced { 16 } else { settings.samples.when_still() }),
        ];
        let input = Input::from_frame_pixel(&soft_shadows::LESSON, frame(pixel), &values)?;
        return Ok(Some((input, format!("the penumbra at pixel {},{}", pixel.x, pixel.y))));
    }
    if !is_traced {
        return Ok(None);
    }
    let pixel = pick(&|pixel| path_score(&tracer, pixel));
    let number = choice.path as u32 + 1;
    let (noun, input) = if settings.illumination == Illumination::Whitted {
        let values = [whitted::BOUNCES.with(settings.bounces.0)];
        ("ray tree", Input::from_frame_pixel(&whitted::LESSON, frame(pixel), &values)?)
    } else {
        let values = [
            path::BOUNCES.with(settings.bounces.0),
            path::PATH.with(number),
            path::PATHS.with(request.paths.min(path::MOST_PATHS)),
        ];
        ("path", Input::from_frame_pixel(&path::LESSON, frame(pixel), &values)?)
    };
    Ok(Some((input, format!("{noun} {number} of pixel {},{}", pixel.x, pixel.y))))
}

/// Among equally good pixels, the most central one wins.
fn best_pixel(size: UVec2, score: &dyn Fn(IVec2) -> f32) -> UVec2 {
    let cells = size.min(UVec2::splat(GRID));
    let scored = (0..cells.element_product()).map(|index| {
        let place =
            (UVec2::new(index % cells.x, index / cells.x).as_vec2() + 0.5) / cells.as_vec2();
        let pixel = pixel_at(place, size);
        (score(pixel.as_ivec2()) - 0.01 * (place - 0.5).length(), pixel)
    });
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(size / 2, |(_, pixel)| pixel)
}

/// It is 0 outside a penumbra, and greatest in the middle of one.
fn penumbra_score(tracer: &Tracer, pixel: IVec2) -> f32 {
    let light = tracer.surface_at(pixel).and_then(|hit| tracer.light_with_penumbra(&hit));
    light.map_or(0.0, |(_, share)| share.min(1.0 - share))
}

/// Prefers a first path that has several hits, each of which adds light.
fn path_score(tracer: &Tracer, pixel: IVec2) -> f32 {
    let mut path = PathRecord::default();
    tracer.trace_pixel(pixel, 0, &mut Stack::default(), &mut path);
    let hits = path.rays.iter().filter(|ray| ray.hit.is_some()).count();
    let lit = path.rays.iter().filter(|ray| ray.added().max_element() > 0.005).count();
    (hits + lit.min(ENOUGH_RAYS)) as f32 - 2.0 * hits.saturating_sub(ENOUGH_RAYS) as f32
}

#[cfg(test)]
mod tests {
    use glam::{Vec2, Vec3};

    use super::*;
    use crate::lesson::Recording;
    use crate::pipeline::Renderer;
    use crate::pipeline::testing::{random_scene, with};

    fn step_into(
        scene: &Scene,
        probe: Option<Vec2>,
        choice: LightChoice,
    ) -> Option<(Input, Recording)> {
        let step_in = StepInRequest {
            stage: Stage::Light,
            probe: probe.map(|place| (place, None)),
            is_moving_planes: false,
            is_showing_mipmaps: false,
        };
        let request = Request { paths: 4, ..Request::new(9, 9) };
        let (input, _) = lesson_input(step_in, choice, scene, &request).unwrap()?;
        let recording = input.lesson.run(&input).unwrap();
        input.lesson.figures(&input, 0..recording.steps.len()).unwrap();
        assert!(recording.steps.iter().all(|step| step.text.chars().count() <= 220));
        Some((input, recording))
    }

    #[test]
    fn the_lessons_on_traced_light_end_at_the_pixels_radiance() {
        for (name, lesson, paths, field) in
            [("path", "path-tracing", 4, "mean"), ("whitted", "ray-tree", 1, "radiance")]
        {
            let mut scene = with(&random_scene(3, 6), &format!("illumination={name}"));
            scene.background = Vec3::ZERO;
            let request = Request { paths, linear_colors: true, ..Request::new(9, 9) };
            let colors = Renderer::new().draw(&scene, &request).unwrap().linear_colors.clone();
            let index = colors.iter().position(|color| color.y > 0.1).unwrap();
            let place = (Vec2::new((index % 9) as f32, (index / 9) as f32) + 0.5) / 9.0;
            let (input, recording) =
                step_into(&scene, Some(place), LightChoice::default()).unwrap();
            assert_eq!(input.lesson.name, lesson);
            let green = recording.result[field][1].as_f64().unwrap() as f32;
            assert!((green - colors[index].y).abs() < 1e-4, "{green} is not {}", colors[index]);
        }
    }

    #[test]
    fn a_penumbra_is_found_under_shadow_maps_and_in_direct_light_but_only_with_a_radius() {
        let mut scene = with(&random_scene(3, 6), "shadows=true");
        assert!(step_into(&scene, None, LightChoice::default()).is_none());
        scene.lights.iter_mut().for_each(|light| light.radius = 0.6);
        let direct = LightChoice { is_direct_only: true, path: 0 };
        for (settings, method) in [("", "passes"), ("illumination=path", "rays")] {
            let (input, recording) = step_into(&with(&scene, settings), None, direct).unwrap();
            assert_eq!(input.text("method"), method);
            assert_eq!(recording.result["region"], "penumbra");
        }
    }
}
