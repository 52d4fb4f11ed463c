//! What entered each stage and what left it, for the stage panel.

use std::cell::Cell;
use std::collections::HashMap;

use super::short_count;
use crate::pipeline::clip::cull;
use crate::pipeline::model::lights_in_use;
use crate::pipeline::{Pass, Stats};
use crate::scene::settings::{Cull, Stage};
use crate::scene::weld::first_alike;
use crate::scene::{Settings, Vertex};
use crate::ui::rendered_frame::RenderedFrame;
use crate::words::{grouped, plural};

/// A line of the panel. One with an empty label continues the line above.
pub type Count = (&'static str, String);

/// Caches the number of distinct positions, with the number of vertices that it was counted for.
/// The pipeline has more vertices than a file has positions, because a position becomes one vertex
/// for each normal and texture coordinate that it has.
#[derive(Debug, Default)]
pub struct PositionCount(Cell<Option<(u64, usize)>>);

impl PositionCount {
    fn of(&self, frame: &RenderedFrame) -> usize {
        let cached = self.0.get().filter(|&(vertices, _)| vertices == frame.stats.vertices);
        let positions = cached.map_or_else(|| count_positions(frame), |(_, positions)| positions);
        self.0.set(Some((frame.stats.vertices, positions)));
        positions
    }
}

fn count_positions(frame: &RenderedFrame) -> usize {
    let distinct = |vertices: &[Vertex]| {
        let key = |i: usize| vertices[i].position.to_array().map(f32::to_bits);
        (0..).zip(first_alike(vertices.len(), key)).filter(|(index, first)| index == first).count()
    };
    let mut by_mesh = HashMap::new();
    let pass = Pass::central(&frame.scene, frame.view);
    let meshes = pass.instances.iter().map(|instance| &instance.mesh.vertices[..]);
    meshes
        .map(|vertices| *by_mesh.entry(vertices.as_ptr()).or_insert_with(|| distinct(vertices)))
        .sum()
}

pub fn input_and_output(
    frame: &RenderedFrame,
    stage: Stage,
    positions: &PositionCount,
) -> Vec<Count> {
    let stats = &frame.stats;
    let count = |label, count: u64, noun: &str| (label, plural(count as usize, noun));
    let paths = frame.paths().map(|paths| plural(paths as usize, "path") + " a pixel");
    let kept = stats.clip_stats.accepted + stats.clip_stats.cut;
    match stage {
        Stage::Model => {
            let objects = count("in", frame.scene.objects.len() as u64, "object");
            vec![objects, count("out", stats.triangles, "triangle")]
        }
        Stage::Light => vec![
            count("in", lights_in_use(&frame.scene).len() as u64, "light"),
            ("out", paths.unwrap_or(plural(stats.shaded as usize, "fragment") + " shaded")),
        ],
        Stage::Camera => {
            let vertices = plural(stats.vertices as usize, "vertex");
            let positions = positions.of(frame);
            let mut counts = vec![("in", format!("{vertices}, world"))];
            if positions as u64 != stats.vertices {
                counts = vec![
                    ("in", format!("{}, world", plural(positions, "position"))),
                    ("", "split at seams, creases".into()),
                ];
            }
            counts.push(("out", format!("{vertices}, clip")));
            counts
        }
        Stage::Clip => {
            let culled = culled_counts(stats, &frame.scene.settings);
            [
                vec![count("in", stats.triangles, "triangle")],
                culled,
                vec![count("out", kept, "triangle")],
            ]
            .concat()
        }
        Stage::Screen => [vec![count("in", kept, "triangle")], primitives("out", stats)].concat(),
        Stage::Raster => {
            [primitives("in", stats), vec![count("out", stats.fragments, "fragment")]].concat()
        }
        Stage::Visibility => vec![
            count("in", stats.fragments, "fragment"),
            ("out", plural(frame.covered_pixels(), "pixel") + " covered"),
        ],
        Stage::Output => vec![
            ("in", paths.unwrap_or(plural(stats.passes as usize, "pass"))),
            ("out", format!("{}x{} pixels", frame.picture.width, frame.picture.height)),
        ],
    }
}

/// The fast path drops a triangle that falls between the pixels' centres before it is counted.
fn primitives(label: &'static str, stats: &Stats) -> Vec<Count> {
    if stats.used_fast_path {
        vec![
            (label, format!("{} large enough", grouped(stats.primitives))),
            ("", "to reach a pixel centre".into()),
        ]
    } else {
        vec![(label, plural(stats.primitives as usize, "primitive"))]
    }
}

/// The number of triangles removed by each kind of culling that removed any.
fn culled_counts(stats: &Stats, settings: &Settings) -> Vec<Count> {
    // A single-sided material has its backs culled whatever the setting says.
    let facing = if settings.cull == Cull::None { "one-sided backs" } else { "by facing" };
    let kinds = [
        (stats.by_frustum.triangles, "by frustum"),
        (stats.by_portals.triangles, "by portals"),
        (stats.by_occlusion.triangles, "by occlusion"),
        (stats.clip_stats.culled, facing),
        (stats.clip_stats.rejected, "by outcodes"),
    ];
    let removed = kinds.into_iter().filter(|&(count, _)| count > 0);
    let mut counts: Vec<_> = removed
        .map(|(count, kind)| ("drop", format!("{} {kind}", short_count(count, 9))))
        .collect();
    let obstacle = cull::disabling_setting(settings).filter(|_| settings.occlusion_cull);
    counts.extend(obstacle.map(|setting| ("", format!("no occlusion: {setting}"))));
    counts
}
