//! Chooses the key hints that the inspector shows in its current state.

use super::arrow_target::ArrowTarget;
use super::stage_view::StageView;
use super::{Inspector, Tool};
use crate::scene::settings::Stage;
use crate::ui::keymap::Way::{Backward, Forward};
use crate::ui::keymap::{Action, Direction};
use crate::ui::screen::Hint;

fn one(action: Action, label: impl Into<String>) -> Hint {
    Hint::new(&[action], label)
}

impl Inspector {
    pub fn hints(&self, stage: Stage) -> Vec<Hint> {
        if self.is_typing() {
            return vec![one(Action::Open, "go to this pixel"), Hint::back()];
        }
        let arrow_targets = self.arrow_targets(stage);
        let next = arrow_targets[(self.arrow_target + 1) % arrow_targets.len()];
        let next_target = (arrow_targets.len() > 1)
            .then(|| one(Action::PickArrowTarget, format!("move {}", next.name())));
        let mut hints = self.arrow_hints(stage);
        let Some(tool) = &self.tool else {
            hints.push(one(Action::Open, "step in"));
            hints.extend(self.view_hint(stage).into_iter().chain(next_target));
            hints.push(one(Action::Probe, "probe"));
            hints.extend(self.stage_hints(stage));
            return hints;
        };
        let (first, rest) = self.tool_hints(tool, stage);
        hints.extend(first.into_iter().chain(next_target).chain(rest).chain([Hint::back()]));
        hints
    }

    fn arrow_hints(&self, stage: Stage) -> Vec<Hint> {
        let arrow = |direction, label| one(Action::Move(direction), label);
        match self.arrow_target(stage) {
            ArrowTarget::Camera if self.tool.is_none() && self.arrow_targets(stage).len() == 1 => {
                Vec::new()
            }
            ArrowTarget::Camera => vec![Hint::new(&Action::ARROWS, "orbit")],
            ArrowTarget::Replay => vec![Hint::new(&Action::SIDEWAYS, "step")],
            ArrowTarget::Tree => vec![
                arrow(Direction::Left, "back side"),
                arrow(Direction::Right, "front side"),
                arrow(Direction::Up, "parent"),
            ],
            arrow_target @ ArrowTarget::RangeEnd(_) => {
                vec![Hint::new(&Action::SIDEWAYS, arrow_target.name())]
            }
            arrow_target => vec![Hint::new(&Action::ARROWS, arrow_target.name())],
        }
    }

    fn view_hint(&self, stage: Stage) -> Option<Hint> {
        let stage_views = self.views_of(stage);
        let next =
            stage_views[Forward.wrapped(self.stage_views[stage as usize], stage_views.len())];
        (stage_views.len() > 1).then(|| one(Action::View, next.name()))
    }

    /// Hints for the tools that are most useful at a stage.
    fn stage_hints(&self, stage: Stage) -> Vec<Hint> {
        match stage {
            Stage::Camera if self.arrow_target(stage) == ArrowTarget::Outside => {
                vec![one(Action::Turntable, "rotate")]
            }
            Stage::Raster if self.stage_view(stage) == StageView::Grid => {
                vec![Hint::new(&Action::ZOOM, "magnify")]
            }
            Stage::Light | Stage::Raster => vec![one(Action::Compare, "compare")],
            Stage::Visibility => {
                vec![
                    one(Action::Replay, "replay"),
                    one(Action::WalkBsp, "walk BSP"),
                    one(Action::Depth, "depth tools"),
                ]
            }
            _ => Vec::new(),
        }
    }

    /// A tool's hints in two groups: those before the hint on the arrow target, and those after it.
    fn tool_hints(&self, tool: &Tool, stage: Stage) -> (Vec<Hint>, Vec<Hint>) {
        let marks = [Action::Mark(Forward), Action::Mark(Backward)];
        match tool {
            Tool::Probe(probe) => (
                vec![
                    Hint::new(&marks, if self.shows_paths(stage) { "path" } else { "fragment" }),
                    one(
                        Action::Measure,
                        if probe.start.is_some() { "stop measuring" } else { "measure" },
                    ),
                    Hint::stages(),
                    one(Action::Open, "step in"),
                    one(Action::Page(Forward), "more"),
                ],
                [
                    probe.pauses_time.then(|| one(Action::Play, "play")),
                    Some(one(Action::Edit, "go to")),
                    self.view_hint(stage),
                ]
                .into_iter()
                .flatten()
                .collect(),
            ),
            Tool::Replay(replay) => (
                vec![
                    one(Action::Play, if replay.playing { "pause" } else { "play" }),
                    Hint::new(&[Action::Jump(Backward), Action::Jump(Forward)], "jump"),
                    Hint::new(&[Action::Speed(Backward), Action::Speed(Forward)], "speed"),
                    Hint::new(&Action::UP_DOWN, "skip empty ones"),
                ],
                vec![Hint::new(&[Action::Start, Action::End], "start, end")],
            ),
            Tool::BspWalk(_) => (
                vec![one(Action::Move(Direction::Down), "eye's side")],
                vec![one(Action::Start, "root")],
            ),
            Tool::Compare(compare) => (
                vec![
                    Hint::new(&marks, "setting"),
                    one(Action::Adjust(Forward), "change"),
                    one(
                        Action::PickArrowTarget,
                        if compare.changes_second { "change A" } else { "change B" },
                    ),
                    one(Action::View, compare.layout.next().name()),
                ],
                Vec::new(),
            ),
            Tool::Depth => (
                vec![one(Action::View, super::depth::unit(!self.scale.window))],
                vec![one(Action::Reset, "fit"), one(Action::End, "near to far plane")],
            ),
        }
    }
}
