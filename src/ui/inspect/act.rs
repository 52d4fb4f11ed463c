//! How the inspector handles each action.

use std::time::Duration;

use glam::{IVec2, UVec2, Vec2};
use ratatui::layout::Position;

use super::arrow_target::{ArrowTarget, move_light, move_plane, step_sign};
use super::compare::Compare;
use super::probe::Probe;
use super::stage_view::StageView;
use super::stages::{grid, outside, screen};
use super::step_in::{self, LightChoice, StepInRequest};
use super::{CENTER, Inspector, Tool, depth};
use super::{InspectContext, InspectedFrame};
use crate::pipeline::output::LightPart;
use crate::scene::settings::Stage;
use crate::ui::camera_control::steer;
use crate::ui::keymap::{Action, Way};
use crate::ui::pixels::{pixel_at, pixel_center};
use crate::ui::screen::Reply;

/// The number of pixels that the cursor moves with Shift held.
const LONG_STEP: i32 = 8;
/// An animation counts as playing if its clock moved within this time.
const ANIMATION_TIMEOUT: Duration = Duration::from_millis(300);

impl Inspector {
    pub fn act(&mut self, action: Action, context: &mut InspectContext) -> Reply {
        self.set_stage(context.stage);
        let action = match (&self.tool, action) {
            (_, Action::Open) if self.is_typing() => action,
            (Some(Tool::Probe(probe)), Action::Open) if probe.awaits_start => Action::Measure,
            (_, Action::Open) => return self.step_in(context),
            _ => action,
        };
        if matches!(action, Action::Probe | Action::Measure | Action::View) && self.cursor == CENTER
        {
            self.cursor = context.inspected.and_then(nearest_surface).unwrap_or(CENTER);
            self.unconfirmed_cursor = Some(self.cursor);
        }
        let handled = self.act_in_tool(action, context)
            || self.switch_tool_or_view(action, context)
            || self.act_on_target(action, context);
        if handled { Reply::Done } else { Reply::Ignored }
    }

    /// Opening the probe may resize the picture, and the cursor may then miss a point or a line.
    /// In that case it is placed once more. Returns whether it was.
    pub(super) fn confirm_cursor(&mut self, context: &InspectContext) -> bool {
        let Some(inspected) = context.inspected else { return false };
        let Some(probed) = &inspected.result.probed else { return false };
        let missed = self.unconfirmed_cursor.take() == Some(self.cursor) && probed.chosen.is_none();
        if missed {
            self.cursor = nearest_surface(inspected).unwrap_or(self.cursor);
        }
        missed
    }

    fn step_in(&self, context: &InspectContext) -> Reply {
        let Some(inspected) = context.inspected else { return Reply::Ignored };
        let (stage, probe) = match &self.tool {
            Some(Tool::Probe(probe)) => (context.stage, Some((self.cursor, probe.entry))),
            Some(Tool::Replay(_) | Tool::BspWalk(_) | Tool::Depth) => (Stage::Visibility, None),
            _ => (
                context.stage,
                (self.stage_view(context.stage) == StageView::Grid).then_some((self.cursor, None)),
            ),
        };
        let is_moving_planes =
            matches!(self.arrow_target(context.stage), ArrowTarget::Near | ArrowTarget::Far);
        let is_showing_mipmaps = self.stage_view(stage) == StageView::Mipmaps;
        let light = LightChoice {
            path: if let Some(Tool::Probe(probe)) = &self.tool { probe.path } else { 0 },
            is_direct_only: self.stage_view(stage) == StageView::LightPart(LightPart::Direct),
        };
        Reply::Open(step_in::open(
            StepInRequest { stage, probe, is_moving_planes, is_showing_mipmaps },
            light,
            context.scene.clone(),
            inspected.frame.request.clone(),
        ))
    }

    fn act_in_tool(&mut self, action: Action, context: &mut InspectContext) -> bool {
        let size = picture_size(context);
        match &mut self.tool {
            Some(Tool::Probe(probe)) => {
                probe.act(action, context.inspected, &mut self.cursor, size)
            }
            Some(Tool::Replay(replay)) => replay.act(action, context.inspected),
            Some(Tool::Compare(compare)) => compare.act(action, &mut context.scene.settings),
            Some(Tool::Depth) => context
                .inspected
                .is_some_and(|inspected| depth::act(action, &mut self.scale, inspected)),
            Some(Tool::BspWalk(_)) | None => false,
        }
    }

    /// Opens or closes a tool, or cycles through the stage's views or the arrow targets.
    fn switch_tool_or_view(&mut self, action: Action, context: &InspectContext) -> bool {
        let stage = context.stage;
        let tool_has_overlay = !matches!(self.tool, None | Some(Tool::Probe(_)));
        let tool = match action {
            Action::Probe | Action::Measure => Tool::Probe(Probe {
                pauses_time: self.is_animating(),
                awaits_start: action == Action::Measure,
                ..Probe::default()
            }),
            Action::Replay => Tool::Replay(Default::default()),
            Action::WalkBsp => Tool::BspWalk(Default::default()),
            Action::Compare => Tool::Compare(Compare::new(context.scene.settings, stage)),
            Action::Depth => Tool::Depth,
            Action::Back => {
                self.arrow_target = 0;
                return self.tool.take().is_some();
            }
            Action::View if !tool_has_overlay => {
                let count = self.views_of(stage).len();
                let stage_view = &mut self.stage_views[stage as usize];
                *stage_view = Way::Forward.wrapped(*stage_view, count);
                self.arrow_target = 0;
                return true;
            }
            Action::PickArrowTarget => {
                self.arrow_target =
                    Way::Forward.wrapped(self.arrow_target, self.arrow_targets(stage).len());
                return true;
            }
            // The tool closes even if the stage stays the same, and the viewer then handles the
            // digit.
            Action::Digit(1..=8) if tool_has_overlay => {
                self.tool = None;
                return false;
            }
            _ => return false,
        };
        let was_open =
            self.tool.as_ref().map(std::mem::discriminant) == Some(std::mem::discriminant(&tool));
        self.tool = (!was_open).then_some(tool);
        self.arrow_target = 0;
        true
    }

    fn is_animating(&self) -> bool {
        self.last_tick
            .and_then(|last_tick| last_tick.animated_at)
            .is_some_and(|moved| moved.elapsed() < ANIMATION_TIMEOUT)
    }

    fn act_on_target(&mut self, action: Action, context: &mut InspectContext) -> bool {
        match (self.arrow_target(context.stage), action, &mut self.tool) {
            (ArrowTarget::Outside, Action::Turntable, _) => self.orbiting ^= true,
            (ArrowTarget::Outside, Action::Reset, _) => {
                self.outside = None;
                self.orbiting = false;
            }
            (ArrowTarget::Outside, ..) => {
                let real = context.scene.active_camera();
                return steer(
                    self.outside.get_or_insert_with(|| outside::framing(real, context.frame())),
                    action,
                    false,
                );
            }
            (ArrowTarget::Cube, Action::Reset, _) => self.cube = None,
            (ArrowTarget::Cube, ..) => {
                return steer(self.cube.get_or_insert_with(screen::cube_camera), action, false);
            }
            (plane @ (ArrowTarget::Near | ArrowTarget::Far), ..) => {
                let Some(sign) = step_sign(action) else { return false };
                move_plane(&mut context.scene.camera, plane, sign);
            }
            (ArrowTarget::Light(index), ..) => return move_light(context.scene, index, action),
            (ArrowTarget::Cursor, ..) => return self.move_cursor(action, context),
            (ArrowTarget::Replay, _, Some(Tool::Replay(replay))) => {
                return replay.steer(action, context.inspected);
            }
            (ArrowTarget::Tree, _, Some(Tool::BspWalk(walk))) => {
                return walk.steer(action, context);
            }
            (ArrowTarget::RangeEnd(end), ..) => {
                return context.inspected.is_some_and(|inspected| {
                    depth::move_end(action, end, &mut self.scale, inspected)
                });
            }
            _ => return false,
        }
        true
    }

    fn move_cursor(&mut self, action: Action, context: &InspectContext) -> bool {
        let size = picture_size(context);
        let stage_view = self.stage_view(context.stage);
        let pixel = pixel_at(self.cursor, size).as_ivec2();
        let moved = match action {
            Action::Move(direction) => pixel + direction.offset(),
            Action::Pan(direction) => pixel + direction.offset() * LONG_STEP,
            Action::Click(at) if stage_view.is_aligned() && context.area.contains(at) => {
                pixel_under(at, context)
            }
            Action::Zoom(way) | Action::Wheel(way) if stage_view == StageView::Grid => {
                let wanted = self.magnification.saturating_add_signed(way.sign() as isize);
                self.magnification = wanted.min(grid::MAGNIFICATIONS.len() - 1);
                return true;
            }
            _ => return false,
        };
        self.cursor = pixel_center(moved.clamp(IVec2::ZERO, size.as_ivec2() - 1).as_uvec2(), size);
        if let Some(Tool::Probe(probe)) = &mut self.tool {
            probe.entry = None;
            probe.path = 0;
        }
        true
    }
}

/// The covered pixel nearest the centre, which is where the cursor starts.
fn nearest_surface(inspected: &InspectedFrame) -> Option<Vec2> {
    let size = inspected.frame.view.viewport.size;
    let drawn = (0..).zip(inspected.frame.surface_depth()).filter(|(_, depth)| **depth < 1.0);
    let pixels = drawn.map(|(i, _)| UVec2::new(i % size.x, i / size.x));
    pixels
        .min_by_key(|pixel| pixel.as_ivec2().distance_squared(size.as_ivec2() / 2))
        .map(|pixel| pixel_center(pixel, size))
}

fn picture_size(context: &InspectContext) -> UVec2 {
    UVec2::from(context.theme.display.pixels(context.area)).max(UVec2::ONE)
}

fn pixel_under(at: Position, context: &InspectContext) -> IVec2 {
    let cell = UVec2::new((at.x - context.area.x).into(), (at.y - context.area.y).into());
    let per_cell = UVec2::from(context.theme.display.pixels_per_cell());
    (cell * per_cell + (per_cell - 1) / 2).as_ivec2()
}
