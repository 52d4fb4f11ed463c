//! The inspector's work on the render thread: it draws a frame, and builds the overlay and the tool
//! results that an [`InspectRequest`] asks for.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::Vec2;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::bsp::walk_overlay;
use super::compare::Comparison;
use super::film_cache::{FilmCache, PathCount};
use super::overlay::{Overlay, OverlayArea, OverlayPainter};
use super::probe::{ProbeResult, cursor};
use super::replay::{ReplayCache, ReplayResult};
use super::stage_context::StageContext;
use super::stage_view::StageView;
use super::{Tool, stages};
use crate::error::Result;
use crate::pipeline::visibility::bsp::Tree;
use crate::pipeline::{Frame, Pass, Renderer, Request};
use crate::scene::{Camera, Scene};
use crate::term::ScreenBuffer;
use crate::ui::Theme;
use crate::ui::color;
use crate::ui::heat::DepthScale;
use crate::ui::rendered_frame::RenderedFrame;
use crate::ui::surroundings::Surroundings;

/// A snapshot of the inspector's state, which says what to find out about a frame.
#[derive(Clone, Debug, Default)]
pub struct InspectRequest {
    pub(super) stage_view: StageView,
    pub(super) tool: Option<Tool>,
    pub(super) overlay_area: OverlayArea,
    pub(super) cursor: Vec2,
    pub(super) magnification: u32,
    pub(super) scale: DepthScale,
    pub(super) outside: Option<Camera>,
    pub(super) cube: Option<Camera>,
    pub(super) moved_light: Option<usize>,
    pub(super) tree: Option<Arc<Tree>>,
}

#[derive(Debug, Default)]
pub(super) struct InspectResult {
    /// Shown in place of the frame's own picture.
    pub(super) overlay: Option<Overlay>,
    pub(super) probed: Option<ProbeResult>,
    pub(super) replayed: Option<ReplayResult>,
    pub(super) comparison: Option<Comparison>,
}

/// A frame, what the inspector asked about it, and the answer.
pub struct InspectedFrame {
    pub frame: RenderedFrame,
    pub(super) request: InspectRequest,
    pub(super) result: InspectResult,
    /// How long it took to draw the frame and to inspect it.
    pub cost: Duration,
    /// How far the picture on screen has been refined, if it is traced.
    pub path_count: Option<PathCount>,
}

impl InspectedFrame {
    pub fn needs_full_size(&self) -> bool {
        self.request.needs_full_size()
    }

    /// Whether a stage's or a tool's picture takes the place of the frame's own.
    pub fn has_overlay(&self) -> bool {
        self.result.overlay.is_some()
    }

    /// As much of the overlay's legend as fits in `width` columns.
    pub fn legend(&self, width: u16, theme: &Theme) -> Line<'static> {
        let overlay = self.result.overlay.as_ref();
        overlay.map(|overlay| overlay.legend_line(width, theme)).unwrap_or_default()
    }

    pub fn legend_fits(&self, width: u16, theme: &Theme) -> bool {
        self.result.overlay.as_ref().is_none_or(|overlay| overlay.legend_fits(width, theme))
    }

    pub fn draw_overlay(&self, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
        let Some(overlay) = &self.result.overlay else { return };
        overlay.draw(area, buffer, theme);
        if let Some(probed) =
            self.result.probed.as_ref().filter(|_| self.request.stage_view.is_aligned())
        {
            cursor::draw(&overlay.picture, probed.history.pixel, area, buffer, theme);
        }
    }
}

#[derive(Debug, Default)]
pub struct InspectWorker {
    spare_renderer: Renderer,
    replay_cache: ReplayCache,
    film: FilmCache,
    compared_films: [FilmCache; 2],
}

impl InspectRequest {
    /// Whether it asks for nothing but the frame's own picture.
    pub(super) fn is_empty(&self) -> bool {
        self.tool.is_none() && self.stage_view == StageView::Finished
    }

    /// Whether the answer counts or names single pixels, so that the frame must keep its size.
    pub fn needs_full_size(&self) -> bool {
        matches!(self.tool, Some(Tool::Probe(_) | Tool::Replay(_)))
            || self.stage_view == StageView::Grid
    }

    /// The most passes that `samples=auto` may use. The tools, and most views, describe one pass.
    pub fn max_passes(&self) -> u32 {
        if self.tool.is_some() || self.stage_view.is_single_pass() { 1 } else { u32::MAX }
    }
}

impl InspectWorker {
    /// Draws a frame with `renderer`, and answers `inspection` about it.
    pub fn render(
        &mut self,
        renderer: &mut Renderer,
        scene: Scene,
        request: Request,
        inspection: InspectRequest,
    ) -> Result<InspectedFrame> {
        let start = Instant::now();
        let view = request.view(&scene)?;
        // Compare covers the frame with its own pictures, so the frame gets only one path.
        let is_hidden = matches!(inspection.tool, Some(Tool::Compare(_)));
        if !is_hidden {
            self.compared_films = Default::default();
        }
        let frame_request =
            Request { paths: if is_hidden { 1 } else { request.paths }, ..request.clone() };
        let (frame, path_count) = self.film.draw(renderer, &scene, &frame_request)?;
        let result = self.inspect(&inspection, &scene, &request, &frame, renderer)?;
        let path_count = result.comparison.as_ref().map_or(path_count, Comparison::path_count);
        let mut frame = RenderedFrame::new(scene, request, view, frame);
        if frame.stats.clip_stats.passes_sides() {
            frame.surroundings = Surroundings::draw(&frame.scene, view, &mut self.spare_renderer);
        }
        Ok(InspectedFrame { frame, request: inspection, result, cost: start.elapsed(), path_count })
    }

    pub(super) fn inspect(
        &mut self,
        inspection: &InspectRequest,
        scene: &Scene,
        request: &Request,
        frame: &Frame,
        renderer: &mut Renderer,
    ) -> Result<InspectResult> {
        let mut result = InspectResult::default();
        if inspection.is_empty() {
            return Ok(result);
        }
        let asked_paths = request.paths;
        let request = &request.with_film_of(frame);
        if let Some(Tool::Probe(probe)) = &inspection.tool {
            result.probed = Some(probe.inspect(inspection, renderer, scene, request)?);
        }
        let probed = result.probed.as_ref().and_then(|probed| probed.fragment_trace.as_ref());
        let pass = &Pass::central(scene, request.view(scene)?);
        let spare_renderer = &mut self.spare_renderer;
        let context = &mut StageContext {
            inspection,
            scene,
            request,
            frame,
            pass,
            probed,
            paths: result.probed.as_ref().and_then(ProbeResult::paths_and_chosen),
            renderer,
            spare_renderer,
        };
        result.overlay = Some(match &inspection.tool {
            Some(Tool::Replay(replay)) => result
                .replayed
                .insert(replay.inspect(context, &mut self.replay_cache)?)
                .overlay(context),
            Some(Tool::Compare(compare)) => {
                let comparison = compare.inspect(context, &mut self.compared_films, asked_paths)?;
                result.comparison.insert(comparison).overlay(context, compare.layout)
            }
            Some(Tool::BspWalk(_)) => walk_overlay::overlay(context)?,
            Some(Tool::Depth) => stages::visibility::depth(context),
            Some(Tool::Probe(_)) | None => with_probed(stages::draw(context)?, context),
        });
        if let (Some(Tool::Probe(probe)), Some(overlay)) = (&inspection.tool, &mut result.overlay)
            && let Some(start) = probe.start.filter(|_| inspection.stage_view.is_aligned())
        {
            let mut painter = OverlayPainter::new(overlay, &pass.view);
            if let Some(end) = result.probed.as_ref().and_then(|probed| probed.point) {
                painter.line(start.world, end.world, color::PINK);
            }
            painter.label(start.world, "X", color::PINK);
        }
        Ok(result)
    }
}

/// Adds the probe's chosen path, or else its triangle.
fn with_probed(mut overlay: Overlay, context: &StageContext) -> Overlay {
    if !context.inspection.stage_view.is_aligned() {
        return overlay;
    }
    if context.paths.is_some() {
        let mut painter =
            OverlayPainter::depth_tested(&mut overlay, &context.pass.view, &context.frame.depth);
        stages::traced::draw_chosen_path(&mut painter, context);
    } else if let Some(probed) = context.probed {
        OverlayPainter::new(&mut overlay, &context.pass.view)
            .triangle(probed.vertices.map(|vertex| vertex.world), color::PINK);
    }
    overlay
}
