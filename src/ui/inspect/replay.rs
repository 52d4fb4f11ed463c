//! The replay tool, which draws the frame one primitive at a time, in the order of the active
//! visibility algorithm.

use std::sync::Arc;

use glam::{Mat4, UVec2, Vec3};
use ratatui::text::Line;

use super::InspectedFrame;
use super::overlay::{Overlay, OverlayPainter};
use super::panel_text::{PanelText, object_name};
use super::stage_context::{StageContext, normalized};
use crate::error::Result;
use crate::lesson::digits;
use crate::pipeline::inspect::{ReplayIndex, ReplayState};
use crate::pipeline::{FragmentResult, Picture};
use crate::scene::settings::Visibility;
use crate::scene::{Camera, Settings};
use crate::ui::color;
use crate::ui::highlights::Highlights;
use crate::ui::keymap::{Action, Direction, Way};
use crate::ui::pixels::picture_of;
use crate::words::{grouped, plural};

/// At normal speed, a whole replay takes this long.
const DURATION_SECONDS: f64 = 10.0;
/// The slowest normal speed, in primitives a second, so that a small scene does not crawl.
const MIN_RATE: f64 = 2.0;
const JUMPS_PER_REPLAY: u64 = 20;

#[derive(Clone, Debug)]
pub struct Replay {
    /// The number of primitives drawn so far. It is fractional while playing.
    position: f64,
    pub playing: bool,
    /// The base-2 logarithm of the speed, relative to normal.
    speed: i32,
}

#[derive(Debug)]
pub struct ReplayResult {
    pub index: Arc<ReplayIndex>,
    pub state: ReplayState,
    /// The object and triangle number of the primitive drawn last.
    name: String,
    /// The centroid in world space of that primitive's triangle.
    centroid: Option<Vec3>,
}

/// Keeps the replay's index for as long as the frame stays the same.
#[derive(Debug, Default)]
pub struct ReplayCache(Option<(CacheKey, Arc<ReplayIndex>)>);

/// Everything that can change while the replay is open: the camera, settings, time and size. The
/// frame's count of primitives detects a change of objects.
type CacheKey = (Camera, Settings, f32, UVec2, u64);

impl Default for Replay {
    fn default() -> Self {
        Self { position: 0.0, playing: true, speed: 0 }
    }
}

fn index_of(inspected: Option<&InspectedFrame>) -> Option<&ReplayIndex> {
    Some(&inspected?.result.replayed.as_ref()?.index)
}

impl Replay {
    /// Advances by `seconds`. Returns whether the picture must be redrawn, or `None` when paused.
    pub fn advance(&mut self, seconds: f32, inspected: Option<&InspectedFrame>) -> Option<bool> {
        let Some(total) = self.playing.then(|| index_of(inspected))?.map(|index| index.primitives)
        else {
            return Some(false);
        };
        let before = self.drawn(total);
        self.position = (self.position + self.rate(total) * f64::from(seconds)).min(total as f64);
        self.playing = self.drawn(total) < total;
        Some(self.drawn(total) != before || !self.playing)
    }

    fn drawn(&self, total: u64) -> u64 {
        (self.position as u64).min(total)
    }

    /// The speed in primitives a second.
    fn rate(&self, total: u64) -> f64 {
        (total as f64 / DURATION_SECONDS).max(MIN_RATE) * 2f64.powi(self.speed)
    }

    /// Handles the playback keys, which work whatever the arrow keys are set to move.
    pub fn act(&mut self, action: Action, inspected: Option<&InspectedFrame>) -> bool {
        let total = index_of(inspected).map_or(u64::MAX, |index| index.primitives);
        let drawn = self.drawn(total);
        let by = |way: Way, count: u64| {
            drawn.saturating_add_signed(i64::from(way.sign()) * count as i64)
        };
        match action {
            Action::Play if drawn == total => {
                self.position = 0.0;
                self.playing = true;
            }
            Action::Play => self.playing ^= true,
            Action::Speed(way) => self.speed = (self.speed + way.sign()).clamp(-14, 4),
            Action::Step(way) => self.stop_at(by(way, 1)),
            Action::Jump(way) | Action::Page(way) => {
                self.stop_at(by(way, (total / JUMPS_PER_REPLAY).max(1)))
            }
            Action::Start => self.stop_at(0),
            Action::End => self.stop_at(total),
            _ => return false,
        }
        true
    }

    pub fn steer(&mut self, action: Action, inspected: Option<&InspectedFrame>) -> bool {
        let Action::Move(direction) = action else { return false };
        match (direction, index_of(inspected)) {
            (Direction::Left, _) => return self.act(Action::Step(Way::Backward), inspected),
            (Direction::Right, _) => return self.act(Action::Step(Way::Forward), inspected),
            (Direction::Up, Some(index)) => {
                self.stop_at(
                    (0..self.drawn(index.primitives))
                        .rfind(|&drawn| index.last_has_fragments(drawn))
                        .unwrap_or(0),
                );
            }
            (Direction::Down, Some(index)) => {
                let mut later = self.drawn(index.primitives) + 1..index.primitives;
                self.stop_at(
                    later
                        .find(|&drawn| index.last_has_fragments(drawn))
                        .unwrap_or(index.primitives),
                );
            }
            _ => {}
        }
        true
    }

    fn stop_at(&mut self, drawn: u64) {
        self.position = drawn as f64;
        self.playing = false;
    }

    pub fn inspect(
        &self,
        context: &mut StageContext,
        replay_cache: &mut ReplayCache,
    ) -> Result<ReplayResult> {
        let StageContext { scene, request, pass, .. } = *context;
        let key = (
            scene.camera,
            scene.settings,
            scene.time,
            context.size(),
            context.frame.stats.primitives,
        );
        let index = match replay_cache.0.take().filter(|(kept, _)| *kept == key) {
            Some((_, index)) => index,
            None => Arc::new(ReplayIndex::record(context.renderer, scene, request)?),
        };
        replay_cache.0 = Some((key, index.clone()));
        let state =
            ReplayState::after(self.drawn(index.primitives), context.renderer, scene, request)?;
        let name = state.latest.as_ref().map_or(String::new(), |latest| {
            let placed = &pass.instances[latest.instance];
            let number = latest
                .triangle
                .map_or(String::new(), |id| format!(" #{}", placed.number_in_object(id)));
            object_name(scene, placed.origin.object) + &number
        });
        let centroid = state.latest.as_ref().and_then(|latest| {
            let corners = pass.instances[latest.instance].world_corners(latest.triangle?);
            Some(corners.into_iter().sum::<Vec3>() / 3.0)
        });
        Ok(ReplayResult { index, state, name, centroid })
    }

    pub fn panel(
        &self,
        inspected: &InspectedFrame,
        mut panel: PanelText,
    ) -> (String, Vec<Line<'static>>) {
        let Some(ReplayResult { index, state, name, .. }) = &inspected.result.replayed else {
            return panel.titled("Replay");
        };
        panel.push(Vec::from(
            panel.bar(state.drawn as f32 / index.primitives.max(1) as f32, panel.width),
        ));
        panel.fact(
            "rasterized",
            format!("{} of {}", grouped(state.drawn), grouped(index.primitives)),
        );
        panel.fact(
            if self.playing { "playing" } else { "paused" },
            format!("{} a second", digits(self.rate(index.primitives), 1)),
        );
        panel.fact("last drawn", if state.latest.is_some() { name } else { "nothing yet" });
        let passed = state
            .fragments
            .iter()
            .filter(|(_, verdict)| *verdict == FragmentResult::Passed)
            .count();
        match state.fragments.len() {
            0 => panel.fact("fragments", "none"),
            all => panel.fact(
                "fragments",
                format!("{} passed, {} failed", grouped(passed), grouped(all - passed)),
            ),
        }
        panel.fact("in all", plural(state.frame.stats.fragments as usize, "fragment"));
        panel.paragraph(order_of(inspected.frame.scene.settings.visibility), panel.theme.faint);
        if inspected.frame.stats.used_fast_path {
            panel.paragraph(
                "Primitives too small to reach a pixel centre count here too.",
                panel.theme.faint,
            );
        }
        panel.titled(format!("Replay · {}", inspected.frame.scene.settings.visibility))
    }
}

fn order_of(algorithm: Visibility) -> &'static str {
    match algorithm {
        Visibility::ZBuffer | Visibility::WBuffer => "In the file's order; depth decides.",
        Visibility::Painter => "Far to near, by their centroids.",
        Visibility::Newell => "Far to near, split where needed.",
        Visibility::Bsp => "Far to near, by walking the tree.",
        Visibility::RayCast => "Ray by ray; each finds its own hit.",
        Visibility::None => "In the file's order; the last wins.",
    }
}

impl ReplayResult {
    /// Pixels not yet drawn show the finished picture faintly, and the last primitive is
    /// highlighted. At the end of the replay, the overlay is the plain frame.
    pub fn overlay(&self, context: &StageContext) -> Overlay {
        let state = &self.state;
        let background = Picture::encode(context.scene.background);
        if state.drawn == self.index.primitives {
            return context.overlay(state.frame.picture.clone());
        }
        let mut picture = picture_of(context.size(), |_, i| match state.frame.picture.pixels[i] {
            untouched if untouched == background => {
                color::mix(background, context.frame.picture.pixels[i], 0.1)
            }
            drawn => drawn,
        });
        for &(pixel, verdict) in &state.fragments {
            let own = &mut picture.pixels[(pixel.y * picture.width + pixel.x) as usize];
            *own = color::tinted(
                *own,
                if verdict == FragmentResult::Passed { color::GREEN } else { color::RED },
            );
        }
        let mut overlay = context.overlay(picture);
        let size = context.size().as_vec2();
        let corners = state.latest.iter().flat_map(|latest| &latest.corners);
        let corners: Vec<_> =
            corners.map(|corner| normalized(corner.in_pixels() / size, 0.5)).collect();
        OverlayPainter::with_matrix(&mut overlay, Mat4::IDENTITY).outline(&corners, color::WHITE);
        overlay.swatch(color::GREEN, "just passed");
        overlay.swatch(color::RED, "just failed");
        if context.frame.film.is_some() {
            overlay.note("local light: rays have no order");
        }
        overlay
    }
}

pub fn highlights<'a>(inspected: &'a InspectedFrame, base: Highlights<'a>) -> Highlights<'a> {
    let Some(ReplayResult { state, centroid, .. }) = &inspected.result.replayed else {
        return base;
    };
    Highlights { point: *centroid, depth: Some(&state.frame.depth), ..base }
}
