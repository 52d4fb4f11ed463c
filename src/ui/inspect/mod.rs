//! The inspector, which looks inside the frame on screen. It has one or more views of each stage,
//! and five tools: the probe, replay, the BSP walk, compare and the depth tools.
//!
//! ```text
//! keys ──▶ Inspector ──▶ InspectRequest ──▶ InspectWorker ──▶ InspectedFrame ──▶ overlay, panel
//!                                           (render thread)
//! ```
//!
//! At the Output stage with no tool open, the request is empty and inspecting costs nothing.

mod act;
mod arrow_target;
mod bsp;
mod compare;
mod depth;
mod film_cache;
mod hints;
mod numbers;
mod overlay;
mod panel_text;
pub mod probe;
mod replay;
mod saved_view;
mod stage_context;
mod stage_view;
mod stages;
mod step_in;
mod worker;

use std::sync::Arc;
use std::time::Instant;

use glam::{UVec2, Vec2};

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::Theme;
use super::heat::{DepthScale, DepthUnit};
use super::highlights::{Highlights, Panel};
use super::rendered_frame::RenderedFrame;
use super::screen::Tick;
use crate::export::FrameView;
use crate::pipeline::visibility::bsp::Tree;
use crate::scene::settings::Stage;
use crate::scene::{Camera, Scene};
use crate::term::{Charset, Colors, FRAME_INTERVAL, Glyphs};
pub use bsp::regions;
use bsp::walk::{self, BspWalk, WalkPosition};
use compare::Compare;
pub use film_cache::{PathCount, has_same_paths};
pub use numbers::stage_lines;
use overlay::OverlayArea;

use probe::Probe;
use replay::Replay;
pub use saved_view::NamedView;
use stage_view::StageView;
pub use worker::{InspectRequest, InspectWorker, InspectedFrame};

/// Degrees a second at which the outside camera turns by itself.
const ORBIT_SPEED: f32 = 25.0;

const CENTER: Vec2 = Vec2::splat(0.5);

pub struct Inspector {
    tool: Option<Tool>,
    /// The viewer's stage at the last tick or action.
    stage: Stage,
    /// For each stage, the index of the view that is shown.
    stage_views: [usize; 8],
    /// Whether the scene's light was traced at the last tick, which gives the Light stage other
    /// views.
    is_traced: bool,
    /// An index into [`Self::arrow_targets`]: what the arrow keys move.
    arrow_target: usize,
    /// The cursor's position from 0 to 1, so that it stays put when the terminal is resized.
    cursor: Vec2,
    /// Where the cursor was first put, until a probed frame has confirmed that a surface is there.
    unconfirmed_cursor: Option<Vec2>,
    /// An index into the pixel grid's magnifications.
    magnification: usize,
    scale: DepthScale,
    /// The cameras that look at the view volume and at the normalized cube. Each is `None` until it
    /// is first needed.
    outside: Option<Camera>,
    cube: Option<Camera>,
    orbiting: bool,
    overlay_area: OverlayArea,
    last_tick: Option<LastTick>,
}

/// The viewer's state that the inspector may read and change.
pub struct InspectContext<'a> {
    pub scene: &'a mut Scene,
    pub stage: Stage,
    /// The frame on screen, once there is one.
    pub inspected: Option<&'a InspectedFrame>,
    pub tree: Option<&'a Arc<Tree>>,
    /// The cells that the picture fills.
    pub area: Rect,
    pub theme: &'a Theme,
}

impl InspectContext<'_> {
    fn frame(&self) -> Option<&RenderedFrame> {
        self.inspected.map(|inspected| &inspected.frame)
    }
}

/// The scene's state at the last tick, kept to detect changes.
#[derive(Clone, Copy)]
struct LastTick {
    at: Instant,
    camera: Camera,
    time: f32,
    lights: usize,
    /// When the animation's clock last moved.
    animated_at: Option<Instant>,
    /// Whether the outside camera was placed to show the probe's paths.
    shows_paths: bool,
}

#[derive(Clone, Debug)]
enum Tool {
    Probe(Probe),
    Replay(Replay),
    BspWalk(BspWalk),
    Compare(Compare),
    Depth,
}

impl Default for Inspector {
    fn default() -> Self {
        Self {
            tool: None,
            stage: Stage::Output,
            stage_views: [0; 8],
            is_traced: false,
            arrow_target: 0,
            cursor: CENTER,
            unconfirmed_cursor: None,
            magnification: 2,
            scale: DepthScale::default(),
            outside: None,
            cube: None,
            orbiting: false,
            overlay_area: OverlayArea::default(),
            last_tick: None,
        }
    }
}

impl Inspector {
    pub fn tick(&mut self, now: Instant, context: &mut InspectContext) -> Tick {
        let stage = context.stage;
        let camera = context.scene.active_camera();
        let time = context.scene.time;
        let lights = context.scene.lights.len();
        let before = self.last_tick.unwrap_or(LastTick {
            at: now,
            camera,
            time,
            lights,
            animated_at: None,
            shows_paths: false,
        });
        let animated_at = if time == before.time { before.animated_at } else { Some(now) };
        self.overlay_area = overlay_area(context);
        self.scale.unit = DepthUnit::of(context.scene);
        self.set_stage(stage);
        let is_traced = context.scene.settings.is_traced();
        if std::mem::replace(&mut self.is_traced, is_traced) != is_traced {
            self.stage_views[Stage::Light as usize] = 0;
        }
        let is_outside = self.stage_view(stage).is_outside();
        let shows_paths = self.shows_paths(stage) && is_outside;
        if shows_paths != before.shows_paths {
            self.outside = None;
        }
        self.last_tick = Some(LastTick { at: now, camera, time, lights, animated_at, shows_paths });
        if is_outside {
            let framing =
                if shows_paths { stages::outside::framing_paths } else { stages::outside::framing };
            self.outside.get_or_insert_with(|| framing(camera, context.frame()));
        } else if camera != before.camera {
            self.outside = None;
        }

        let elapsed = (now - before.at).min(FRAME_INTERVAL * 30).as_secs_f32();
        let moves = match (&mut self.tool, &mut self.outside) {
            (Some(Tool::Replay(replay)), _) => replay.advance(elapsed, context.inspected),
            (_, Some(outside)) if is_outside && self.orbiting => {
                outside.orbit(ORBIT_SPEED * elapsed, 0.0);
                Some(true)
            }
            _ => None,
        };
        let changed = self.confirm_cursor(context) || moves == Some(true);
        Tick { changed, again: moves.map(|_| now + FRAME_INTERVAL) }
    }

    /// What the render thread must find out about the next frame.
    pub fn request(&self, stage: Stage, tree: Option<&Arc<Tree>>) -> InspectRequest {
        InspectRequest {
            stage_view: self.stage_view(stage),
            tool: self.tool.clone(),
            overlay_area: self.overlay_area,
            cursor: self.cursor,
            magnification: stages::grid::MAGNIFICATIONS[self.magnification],
            scale: self.scale,
            outside: self.outside,
            cube: self.cube,
            moved_light: self.moved_light(stage),
            tree: tree.filter(|_| self.shows_tree(stage)).cloned(),
        }
    }

    /// Whether the picture is drawn from the BSP tree.
    pub fn shows_tree(&self, stage: Stage) -> bool {
        matches!(self.tool, Some(Tool::BspWalk(_))) || self.stage_view(stage) == StageView::Bsp
    }

    /// The view on screen, to be drawn again for a file, or `None` if it is the plain picture. The
    /// probe's cursor is left out.
    pub fn saved_view(&self, stage: Stage, tree: Option<&Arc<Tree>>) -> Option<Arc<dyn FrameView>> {
        let mut inspection = self.request(stage, tree);
        inspection.tool.take_if(|tool| matches!(tool, Tool::Probe(_)));
        saved_view::frame_view(inspection)
    }

    /// Which tool is open, as a value that can only be compared.
    pub fn open_tool(&self) -> Option<impl PartialEq + use<>> {
        self.tool.as_ref().map(std::mem::discriminant)
    }

    pub fn title(&self, stage: Stage) -> String {
        match &self.tool {
            Some(Tool::Replay(_)) => "Replay · the frame being drawn".into(),
            Some(Tool::BspWalk(_)) => "BSP walk · a subtree and its plane".into(),
            Some(Tool::Compare(compare)) => format!("Compare · {}", compare.layout.name()),
            Some(Tool::Depth) => format!("Depth · {}", depth::unit(self.scale.window)),
            Some(Tool::Probe(_)) | None => match self.views_of(stage).len() {
                1 => format!("{} · {}", stage.name(), self.stage_view(stage).name()),
                count => {
                    let number = self.stage_views[stage as usize] + 1;
                    format!(
                        "{} · {} · {number}/{count}",
                        stage.name(),
                        self.stage_view(stage).name()
                    )
                }
            },
        }
    }

    /// Drops the first point of a measurement, after the geometry has changed under it.
    pub fn forget_measurement(&mut self) {
        if let Some(Tool::Probe(probe)) = &mut self.tool {
            probe.awaits_start |= probe.start.take().is_some();
        }
    }

    pub fn is_typing(&self) -> bool {
        matches!(&self.tool, Some(Tool::Probe(probe)) if probe.typing.is_some())
    }

    /// Whether the open tool holds the animation still.
    pub fn pauses_time(&self) -> bool {
        match &self.tool {
            Some(Tool::Probe(probe)) => probe.pauses_time,
            Some(Tool::Replay(_) | Tool::BspWalk(_)) => true,
            _ => false,
        }
    }

    /// The title and lines of the open tool's panel, if a tool is open.
    pub fn panel(
        &self,
        inspected: &InspectedFrame,
        width: u16,
        height: u16,
        theme: &Theme,
    ) -> Option<(String, Vec<Line<'static>>)> {
        let panel = panel_text::PanelText::new(width, height, theme);
        let stage = self.stage;
        Some(match self.tool.as_ref()? {
            Tool::Probe(probe) => probe.panel(inspected, stage, panel),
            Tool::Replay(replay) => replay.panel(inspected, panel),
            Tool::BspWalk(_) => walk::panel(inspected, panel),
            Tool::Compare(compare) => compare.panel(inspected, panel),
            Tool::Depth => depth::panel(inspected, self.arrow_target(stage), panel),
        })
    }

    pub fn highlights<'a>(&'a self, inspected: &'a InspectedFrame) -> Highlights<'a> {
        let base = Highlights { scale: self.scale, ..Highlights::default() };
        match &self.tool {
            Some(Tool::Probe(_)) => Highlights {
                beside: &[Panel::Outcodes, Panel::Bsp],
                ..probe::highlights(inspected, base)
            },
            Some(Tool::Replay(_)) => Highlights {
                beside: &[Panel::Bsp, Panel::Depth],
                ..replay::highlights(inspected, base)
            },
            Some(Tool::BspWalk(_)) => Highlights {
                beside: &[Panel::Bsp],
                node: WalkPosition::of(&inspected.request).map(|position| position.slot()),
                ..base
            },
            _ => base,
        }
    }

    /// Changing the stage closes any tool but the probe, which works at every stage.
    fn set_stage(&mut self, stage: Stage) {
        if std::mem::replace(&mut self.stage, stage) != stage {
            self.tool.take_if(|tool| !matches!(tool, Tool::Probe(_)));
            self.arrow_target = 0;
        }
    }

    fn stage_view(&self, stage: Stage) -> StageView {
        self.views_of(stage)[self.stage_views[stage as usize]]
    }

    /// Whether the probe is open on a traced pixel's paths.
    fn shows_paths(&self, stage: Stage) -> bool {
        matches!(self.tool, Some(Tool::Probe(_)))
            && self.is_traced
            && self.stage_view(stage).is_about_light()
    }

    fn views_of(&self, stage: Stage) -> &'static [StageView] {
        if self.is_traced { StageView::of_traced(stage) } else { StageView::of(stage) }
    }
}

fn overlay_area(context: &InspectContext) -> OverlayArea {
    let display = context.theme.display;
    // A user who chose `half-low` or `ascii` may have a font without braille. With 16 colours, the
    // background of a braille cell cannot match the picture around it. An image has finer dots.
    let font_is_complete = display.charset == Charset::Unicode
        && !matches!(display.glyphs, Glyphs::HalfLow | Glyphs::Ascii);
    let braille =
        font_is_complete && display.colors != Colors::Basic && display.protocol().is_none();
    OverlayArea {
        cells: UVec2::new(context.area.width.into(), context.area.height.into()),
        braille,
    }
}
