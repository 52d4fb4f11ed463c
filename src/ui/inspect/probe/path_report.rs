//! Formats the paths of a traced pixel as text, for the probe's panel and for the `probe` command.

use glam::Vec3;
use unicode_width::UnicodeWidthStr;

use super::color_report::RowFormat;
use super::report::Section;
use crate::pipeline::inspect::PixelPaths;
use crate::pipeline::traced::{PathRecord, RayRecord, Source, Stop};
use crate::scene::Scene;
use crate::scene::settings::{Illumination, Stage};
use crate::ui::inspect::panel_text::{fixed, object_name};
use crate::ui::widgets::fitted;
use crate::words::grouped;

/// The columns that a row takes besides the name of what the ray hit.
const FIXED_WIDTH: usize = 20;

/// What one sample of a pixel is called.
pub fn noun(scene: &Scene) -> &'static str {
    if scene.settings.illumination == Illumination::Whitted { "ray tree" } else { "path" }
}

/// The mean of red, green and blue, where there is room for only one number.
pub fn grey(radiance: Vec3) -> String {
    fixed(radiance.element_sum() / 3.0, 7, 3)
}

/// The chosen path ray by ray, and the light of all the pixel's paths.
pub fn sections(paths: &PixelPaths, chosen: usize, scene: &Scene, width: usize) -> [Section; 2] {
    let path = &paths.recorded[chosen];
    let room = width.saturating_sub(FIXED_WIDTH).min(24);
    let row = |(index, ray): (usize, &RayRecord)| {
        let name = fitted(&target(ray, paths, scene), room);
        let gap = " ".repeat(room.saturating_sub(name.width()));
        let added = if is_in_shadow(ray) { " shadow".into() } else { grey(ray.added()) };
        format!("{:<2} {:<9} {name}{gap}{added}", index + 1, ray.cast.kind())
    };
    let mut rows: Vec<_> = path.rays.iter().enumerate().map(row).collect();
    let end = match scene.settings.illumination {
        Illumination::Whitted => "=".into(),
        _ => format!("ends: {}", ending(path)),
    };
    rows.push(format!("{end:<0$}{1}", room + FIXED_WIDTH - 7, grey(path.radiance())));
    let title = format!("Rays of {} {}, light added", noun(scene), chosen + 1);
    let rays = Section { stage: Stage::Light, title, rows };

    let format = RowFormat::new(width);
    let rows = vec![
        format.color("  direct", paths.direct),
        format.color("+ indirect", paths.indirect),
        format.color("= radiance", paths.direct + paths.indirect),
    ];
    let title = format!("Light in r, g, b: mean of {}", grouped(paths.count));
    [rays, Section { stage: Stage::Light, title, rows }]
}

/// The name of what a ray hit.
pub fn target(ray: &RayRecord, paths: &PixelPaths, scene: &Scene) -> String {
    match ray.hit {
        Some(hit) => object_name(scene, paths.objects[hit.instance]),
        None if ray.gathered.iter().any(|light| light.source == Source::Sky) => "sky".into(),
        None => "background".into(),
    }
}

/// Why a path went no further.
pub fn ending(path: &PathRecord) -> &'static str {
    let Some(last) = path.rays.last() else { return "" };
    match last.stop {
        _ if last.hit.is_none() => "left the scene",
        _ if last.roulette.is_some() => "roulette",
        Some(Stop::BounceLimit) => "bounce limit",
        Some(Stop::Absorbed | Stop::TooFaint) => "absorbed",
        None => "unlit surface",
    }
}

/// Whether the hit added nothing because its shadow rays were blocked.
fn is_in_shadow(ray: &RayRecord) -> bool {
    ray.added() == Vec3::ZERO && ray.samples.iter().any(|it| it.shadow_ray.blocker.is_some())
}
