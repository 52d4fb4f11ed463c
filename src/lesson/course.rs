//! The list of all lessons, in the order of a course. The menu, `list` and `trace` all read it.

use std::sync::LazyLock;

use super::aliases::{VARIANTS, aliases, readings};
use super::{
    Lesson, camera, clip, light, model, output, raster, scene, screen, traced, visibility,
};
use crate::error::{Error, Result};
use crate::words::{folded, nearest};

const FOLDERS: [&[&Lesson]; 11] = [
    scene::LESSONS,
    model::LESSONS,
    camera::LESSONS,
    screen::LESSONS,
    light::LESSONS,
    clip::cull::LESSONS,
    clip::LESSONS,
    raster::LESSONS,
    visibility::LESSONS,
    traced::LESSONS,
    output::LESSONS,
];

/// The lessons stage by stage. Within a stage, each follows the ones that it builds on.
const ORDER: &str = "
    transform-2d transform bezier skinning
    normals lighting gouraud shading pbr
    camera plane-projection projection frustum-matrix
    backface cohen-sutherland plane-clip cyrus-beck liang-barsky sutherland-hodgman
    homogeneous-clip frustum-cull portals occlusion-cull
    window-viewport viewport
    dda midpoint circle triangle-fill point-in-polygon scanline edge-function
    perspective-interpolation texture
    painter newell bsp-build bsp-traverse z-buffer depth-precision
    ray-hit ray-cast hidden-lines shadow-map soft-shadows ray-tree path-tracing
    color blending antialiasing motion-blur depth-of-field";

/// A name must be this similar to a wrong one to be suggested. Among so many aliases, a lower score
/// is chance.
const LEAST_SIMILARITY: f64 = 0.85;

pub fn all() -> &'static [&'static Lesson] {
    static COURSE: LazyLock<Vec<&Lesson>> = LazyLock::new(|| {
        let mut lessons = FOLDERS.concat();
        lessons.sort_by_key(|lesson| {
            (lesson.stage, ORDER.split_whitespace().position(|name| name == lesson.name))
        });
        lessons
    });
    &COURSE
}

/// The lesson that has this name or alias.
pub fn named(name: &str) -> Result<&'static Lesson> {
    Ok(with_preset(name)?.0)
}

/// The lesson that has this name or alias, and the input that the name stands for.
pub(super) fn with_preset(typed: &str) -> Result<(&'static Lesson, &'static str)> {
    let names = || {
        let lessons = all().iter().map(|lesson| lesson.name);
        let own = lessons.chain(VARIANTS.iter().map(|variant| variant.name));
        own.map(|name| (name, name)).chain(aliases())
    };
    let find = |word: String| names().find(|(alias, _)| folded(alias) == word);
    let found = readings(typed).into_iter().find_map(find).and_then(|(_, name)| {
        let variant = VARIANTS.iter().find(|variant| variant.name == name);
        let (name, preset) = variant.map_or((name, ""), |variant| (variant.lesson, variant.input));
        Some((*all().iter().find(|lesson| lesson.name == name)?, preset))
    });
    found.ok_or_else(|| {
        let is_similar = |known: &&str| is_misspelling(typed, known);
        let cure = match nearest(typed, names().map(|(alias, _)| alias).filter(is_similar)) {
            Some(known) => format!("did you mean `{known}`?"),
            None => "`rasterscope list` names them all".into(),
        };
        Error::invalid(format!("there is no lesson `{typed}`")).with_cure(cure)
    })
}

/// Whether `typed` is so like the name `known` that an error should suggest it.
pub(super) fn is_misspelling(typed: &str, known: &str) -> bool {
    strsim::jaro_winkler(&typed.to_lowercase(), known) >= LEAST_SIMILARITY
}
