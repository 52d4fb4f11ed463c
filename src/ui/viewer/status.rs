//! The status line: facts about the scene on the left, and frame and link statistics on the right.

use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::Viewer;
use super::clips::{chosen_clip, clip_count};
use crate::pipeline::Stats;
use crate::term::Link;
use crate::ui::keymap::{self, Action};
use crate::ui::rendered_frame::RenderedFrame;
use crate::ui::screen::Context;
use crate::ui::{Theme, widgets};
use crate::words::{grouped, plural, printable};

/// While the picture moves, timings are held this long so that they can be read.
const HOLD_TIME: Duration = Duration::from_millis(300);

/// The timings on display: those of a recent frame, or of the frame on screen once it is still.
#[derive(Debug, Default)]
pub struct FrameTimings {
    pub stats: Stats,
    link: Link,
    taken: Option<Instant>,
}

impl FrameTimings {
    pub fn update(&mut self, frame: &RenderedFrame, context: &Context, moving: bool) {
        if !moving || self.taken.is_none_or(|taken| context.now >= taken + HOLD_TIME) {
            *self =
                Self { stats: frame.stats.clone(), link: context.link, taken: Some(context.now) };
        }
    }
}

/// A fact with its priority. When the line is too narrow, the lowest priority is dropped first.
type Fact = (u8, Span<'static>);

impl Viewer {
    pub(super) fn draw_status(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let mut sides = [self.scene_facts(area.width, theme), self.frame_facts(theme)];
        for rank in 1..9 {
            if sides.iter().map(|facts| joined(facts, theme).width()).sum::<usize>() + 4
                > usize::from(area.width)
            {
                sides.iter_mut().for_each(|facts| facts.retain(|fact| fact.0 > rank));
            }
        }
        widgets::header(joined(&sides[0], theme), joined(&sides[1], theme), area, buffer, theme);
    }

    fn scene_facts(&self, width: u16, theme: &Theme) -> Vec<Fact> {
        let name =
            if self.loader.has_scene { printable(&self.scene.name) } else { "loading".into() };
        let mut facts = vec![(
            9,
            Span::styled(widgets::fitted(&name, usize::from(width / 3).max(8)), theme.title),
        )];
        if let Some((place, count)) = self.loader.position {
            facts.push((5, Span::styled(format!("{} of {count}", place + 1), theme.faint)));
        }
        if self.loader.has_scene {
            facts.push((4, Span::raw(self.contents())));
        }
        if !self.loader.warnings.is_empty() {
            let key = keymap::label(&[Action::Warnings], theme);
            let text = format!("{} ({key})", plural(self.loader.warnings.len(), "warning"));
            facts.push((8, Span::styled(text, theme.warning)));
        }
        facts.extend(self.left_out(theme).map(|text| (9, Span::styled(text, theme.accent))));
        match (chosen_clip(&self.scene), clip_count(&self.scene)) {
            (Some((_, name)), _) => facts.push((6, Span::styled(name, theme.accent))),
            (None, 0) => {}
            (None, count) => {
                let key = keymap::label(&[Action::NextClip], theme);
                let text = format!("{} ({key})", plural(count, "clip"));
                facts.push((6, Span::styled(text, theme.accent)));
            }
        }
        if self.scene.is_animated() {
            let state = if self.motion.playing { "time" } else { "paused at" };
            let decimals = if self.motion.playing { 0 } else { 2 };
            let text = format!("{state} {:.decimals$} s", self.scene.time);
            facts.push((if self.motion.playing { 1 } else { 6 }, Span::styled(text, theme.faint)));
        }
        facts
    }

    /// Says that parts are hidden or a section is cut, if that is so.
    fn left_out(&self, theme: &Theme) -> Option<String> {
        let count = self.scene.objects.iter().map(|object| object.hidden.len()).sum();
        let hidden = (count > 0).then(|| format!("{} hidden", plural(count, "part")));
        let section = self.scene.section.map(|_| "section cut".to_owned());
        let text = Vec::from_iter(hidden.into_iter().chain(section)).join(", ");
        (!text.is_empty()).then(|| format!("{text} ({})", keymap::label(&[Action::Parts], theme)))
    }

    /// The count of triangles, or of lines or points if the scene has no triangles.
    fn contents(&self) -> String {
        let meshes = || {
            self.scene.objects.iter().flat_map(|object| &object.model.parts).map(|part| &part.mesh)
        };
        let counts = [
            (self.scene.triangle_count(), "triangle"),
            (meshes().map(|mesh| mesh.lines.len() as u64).sum(), "line"),
            (meshes().map(|mesh| mesh.points.len() as u64).sum(), "point"),
        ];
        let (count, noun) = counts.into_iter().find(|(count, _)| *count > 0).unwrap_or(counts[0]);
        plural(count as usize, noun)
    }

    fn frame_facts(&self, theme: &Theme) -> Vec<Fact> {
        let FrameTimings { stats, link, .. } = &self.timings;
        let mut facts = Vec::new();
        let path_count = self.scheduler.latest.as_ref().and_then(|latest| latest.path_count);
        if let Some(count) = path_count {
            let wanted = plural(count.wanted as usize, "path");
            let so_far = format!("{} of {wanted}", grouped(count.done));
            facts.push((7, Span::raw(if count.is_finished() { wanted } else { so_far })));
        }
        if self.scheduler.is_resting() {
            facts.push((7, Span::styled("still", theme.good)));
            facts.push((5, Span::raw("0 B/s")));
        } else if self.scheduler.is_refining() {
            facts.push((6, Span::styled("refining", theme.good)));
        } else if self.scheduler.latest.is_some() {
            facts.push((3, Span::raw(milliseconds(stats.total_time()))));
            facts.push((7, Span::styled(format!("{:.0} fps", link.frames_per_s), theme.good)));
            facts.push((5, Span::raw(rate(link.bytes_per_s))));
        }
        facts.extend(
            link.round_trip
                .map(|time| (5, Span::raw(format!("rtt {} ms", time.as_micros().div_ceil(1000))))),
        );
        facts.push((
            2,
            Span::styled(
                format!("{} {}", theme.display.colors, theme.display.shown_as()),
                theme.faint,
            ),
        ));
        facts
    }
}

fn joined(facts: &[Fact], theme: &Theme) -> Line<'static> {
    facts
        .iter()
        .flat_map(|(_, span)| [Span::styled(theme.dot(), theme.faint), span.clone()])
        .skip(1)
        .collect()
}

pub fn milliseconds(time: Duration) -> String {
    let ms = time.as_secs_f32() * 1e3;
    format!("{ms:.*} ms", usize::from(ms < 9.995) + usize::from(ms < 99.95))
}

fn rate(bytes_per_s: f32) -> String {
    match bytes_per_s {
        ..1e3 => format!("{bytes_per_s:.0} B/s"),
        ..1e6 => format!("{:.0} kB/s", bytes_per_s / 1e3),
        _ => format!("{:.1} MB/s", bytes_per_s / 1e6),
    }
}
