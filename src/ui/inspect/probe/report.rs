//! Formats a pixel's history as text, for the probe's panel and for the `probe` command.

use std::sync::Arc;

use glam::Vec3;

use super::color_report;
use crate::lesson::digits;
use crate::pipeline::clip::ClipResult;
use crate::pipeline::clip::cull::Reason;
use crate::pipeline::inspect::{Cause, FragmentTrace, Hit, PixelHistory, VertexTrace};
use crate::pipeline::output::ColorSpace;
use crate::pipeline::visibility::z_buffer::DepthTest;
use crate::pipeline::{Fragment, FragmentResult, Pass};
use crate::scene::settings::{DepthFunc, Stage, Visibility};
use crate::scene::{Scene, Settings};
use crate::ui::inspect::panel_text::{columns, object_name};

/// Window depths closer than this may differ only by rounding.
pub const TIE: f32 = 1e-6;

/// A fragment at the pixel, or a triangle that covers the pixel but was dropped before rasterizing.
#[derive(Clone, Debug)]
pub struct Entry {
    pub object: usize,
    pub name: String,
    /// The name of its part, if the model has differently named parts.
    pub part: Option<Arc<str>>,
    /// The triangle's number within its object, or `None` for a mesh's own lines and points.
    pub triangle: Option<u32>,
    /// Whether it was drawn as a point.
    pub(super) is_point: bool,
    pub depth: f32,
    /// `None` for a triangle that was dropped.
    pub fragment: Option<Fragment>,
    pub verdict: Verdict,
}

/// What became of an [`Entry`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The last opaque fragment that passed.
    Shown,
    Blended,
    /// It passed, and a later fragment was drawn over it.
    Covered,
    FailedDepth,
    CutOut,
    Dropped(Cause),
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Shown => "shown",
            Self::Blended => "blended",
            Self::Covered => "covered",
            Self::FailedDepth => "failed",
            Self::CutOut => "cut-out",
            Self::Dropped(Cause::Facing) => "culled",
            Self::Dropped(Cause::Near) => "too near",
            Self::Dropped(Cause::Far | Cause::Object(Reason::Frustum)) => "too far",
            Self::Dropped(Cause::Object(Reason::Portals)) => "portals",
            Self::Dropped(Cause::Object(Reason::Occlusion)) => "occluded",
        }
    }
}

impl Entry {
    pub fn all(history: &PixelHistory, pass: &Pass) -> Vec<Self> {
        let entry = |instance: usize, triangle: Option<u32>, depth, hit: Option<&Hit>, verdict| {
            let placed = &pass.instances[instance];
            let object = placed.origin.object;
            let triangle = triangle.map(|id| placed.number_in_object(id));
            let parts = &pass.scene.objects[object].model.parts;
            let part = &parts[placed.origin.part].name;
            let is_distinct = !part.is_empty() && parts.iter().any(|other| other.name != *part);
            Self {
                object,
                part: is_distinct.then(|| part.clone()),
                name: object_name(pass.scene, object),
                triangle,
                is_point: hit.is_some_and(|hit| hit.corners.len() == 1),
                depth,
                fragment: hit.map(|hit| hit.fragment),
                verdict,
            }
        };
        let shown = history.last_opaque();
        let hits = history.hits.iter().enumerate().map(|(index, hit)| {
            let fragment = hit.fragment;
            let verdict = match fragment.verdict {
                FragmentResult::Passed if shown == Some(index) => Verdict::Shown,
                FragmentResult::Passed if shown < Some(index) => Verdict::Blended,
                FragmentResult::Passed => Verdict::Covered,
                FragmentResult::FailedDepth => Verdict::FailedDepth,
                FragmentResult::CutOut => Verdict::CutOut,
            };
            entry(fragment.instance, fragment.triangle, fragment.depth, Some(hit), verdict)
        });
        let missed = history.missed.iter().map(|missed| {
            let verdict = Verdict::Dropped(match missed.cause {
                Cause::Object(Reason::Frustum) if missed.depth < 0.5 => Cause::Near,
                cause => cause,
            });
            entry(missed.instance, Some(missed.triangle), missed.depth, None, verdict)
        });
        hits.chain(missed).collect()
    }

    /// A fragment that is hidden by, or blended under, one that lies behind it.
    pub fn wrongly_hidden(entries: &[Self]) -> Option<&Self> {
        let visible: Vec<_> = entries.iter().filter(|entry| entry.is_visible()).collect();
        let hidden = entries
            .iter()
            .filter(|entry| matches!(entry.verdict, Verdict::Covered | Verdict::FailedDepth));
        let nearest_hidden = hidden.min_by(|a, b| a.depth.total_cmp(&b.depth));
        let lowest = nearest_hidden.zip(visible.first().copied());
        let mut pairs = lowest.into_iter().chain(visible.windows(2).map(|two| (two[0], two[1])));
        pairs.find(|(under, over)| under.depth + TIE < over.depth).map(|(under, _)| under)
    }

    /// Whether it has a share in the pixel's colour.
    pub fn is_visible(&self) -> bool {
        matches!(self.verdict, Verdict::Shown | Verdict::Blended)
    }

    /// The triangle's number as text, such as `#412`, or else the kind of primitive.
    pub fn number(&self) -> String {
        match self.triangle {
            Some(triangle) => format!("#{triangle}"),
            None if self.is_point => "(point)".into(),
            None => "(line)".into(),
        }
    }
}

/// A titled block of one stage's values for a fragment.
#[derive(Debug)]
pub struct Section {
    pub stage: Stage,
    pub title: String,
    pub rows: Vec<String>,
}

/// The chosen entry's sections, from object space to the pixel's colour, fitted to `width` columns.
pub fn sections(
    entries: &[Entry],
    chosen: usize,
    fragment_trace: Option<&FragmentTrace>,
    scene: &Scene,
    width: usize,
) -> Vec<Section> {
    let settings = &scene.settings.for_rasterizing();
    let mut sections = Vec::new();
    if let Some(trace) = fragment_trace {
        sections = geometry(trace, width);
        sections.extend(color_report::texture(trace, settings, width));
    }
    sections.push(depth_test(&entries[chosen], settings));
    if let Some(trace) = fragment_trace.filter(|_| !settings.is_traced()) {
        sections.extend(color_report::lighting(trace, settings, width));
    }
    sections.extend(color_report::blends(entries, ColorSpace::of(scene), width));
    sections
}

fn geometry(fragment_trace: &FragmentTrace, width: usize) -> Vec<Section> {
    let column = (width.saturating_sub(2) / 3).clamp(6, 10);
    let space = |stage, title: &str, point: fn(&VertexTrace) -> Option<Vec3>| {
        let row = |vertex: &VertexTrace| {
            point(vertex).map_or("  behind the eye".into(), |at| columns(&at.to_array(), column))
        };
        Section {
            stage,
            title: title.into(),
            rows: by_vertex(fragment_trace.vertices.each_ref().map(row)),
        }
    };
    vec![
        space(Stage::Model, "Object space", |vertex| Some(vertex.object.as_vec3())),
        space(Stage::Model, "World space", |vertex| Some(vertex.world)),
        space(Stage::Camera, "View space", |vertex| Some(vertex.view)),
        clip_space(fragment_trace, width),
        space(Stage::Screen, "Normalized", |vertex| vertex.normalized),
        space(Stage::Screen, "Window: x, y, depth", |vertex| vertex.window),
        weights(fragment_trace, width),
    ]
}

fn by_vertex(rows: [String; 3]) -> Vec<String> {
    ["A", "B", "C"].into_iter().zip(rows).map(|(name, row)| format!("{name}{row}")).collect()
}

pub fn clip_result_name(clip_result: ClipResult) -> &'static str {
    match clip_result {
        ClipResult::Culled => "culled",
        ClipResult::Rejected => "rejected",
        ClipResult::Cut => "cut",
        ClipResult::Accepted => "accepted",
    }
}

fn clip_space(fragment_trace: &FragmentTrace, width: usize) -> Section {
    let column = (width.saturating_sub(8) / 4).clamp(6, 10);
    let row = |vertex: VertexTrace| {
        format!("{} {}", columns(&vertex.clip.to_array(), column), vertex.outcode.bits(3))
    };
    let title = format!("Clip space, outcode: {}", clip_result_name(fragment_trace.clip_result));
    Section { stage: Stage::Clip, title, rows: by_vertex(fragment_trace.vertices.map(row)) }
}

fn weights(fragment_trace: &FragmentTrace, width: usize) -> Section {
    let column = (width.saturating_sub(10) / 3).clamp(6, 8);
    let row =
        |name: &str, weights: Vec3| format!("{name:<10}{}", columns(&weights.to_array(), column));
    let on_screen = fragment_trace.screen_weights.map(|weights| row("on screen", weights));
    let rows = on_screen.into_iter().chain([row("on surface", fragment_trace.weights)]).collect();
    Section { stage: Stage::Raster, title: "Weights of A, B, C".into(), rows }
}

fn depth_test(entry: &Entry, settings: &Settings) -> Section {
    let test = DepthTest::new(settings);
    let algorithm = settings.visibility;
    let rows = match entry.fragment {
        None => vec![format!("never tested: {}", entry.verdict.name())],
        Some(Fragment { verdict: FragmentResult::CutOut, .. }) => {
            vec!["never tested: its alpha makes a hole".into()]
        }
        Some(fragment)
            if matches!(algorithm, Visibility::ZBuffer | Visibility::WBuffer)
                || fragment.verdict != FragmentResult::Passed =>
        {
            let [own, stored] = fragment.compared.map(|value| digits(value, 7));
            let outcome =
                if fragment.verdict == FragmentResult::Passed { "passes" } else { "fails" };
            let func = if test.func == DepthFunc::Always { DepthFunc::Lequal } else { test.func };
            let mut rows =
                vec![format!("{own} against {stored}"), format!("under {func}, it {outcome}")];
            rows.extend(fragment.blend.map(|_| "translucent: no depth is stored".into()));
            rows
        }
        Some(Fragment { blend: Some(_), .. }) => vec!["blended over what was drawn before".into()],
        Some(_) if algorithm == Visibility::RayCast => {
            vec!["the nearest hit on the pixel's ray".into()]
        }
        Some(_) => vec!["no test: the last drawn shows".into()],
    };
    Section { stage: Stage::Visibility, title: format!("Visibility: {algorithm}"), rows }
}
