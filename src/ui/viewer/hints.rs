//! Chooses the key hints that the viewer shows in its current state.

use super::clips::clip_count;
use super::{Drawer, Mode, Viewer};
use crate::scene::Object;
use crate::scene::settings::Stage;
use crate::ui::keymap::{Action, Way};
use crate::ui::screen::Hint;

/// At the Output stage, hints for these actions come first, in this order.
const FIRST_HINTS: [Action; 10] = [
    Action::ARROWS[0],
    Action::Next(Way::Forward),
    Action::Digit(1),
    Action::Tour,
    Action::Maximize,
    Action::Settings,
    Action::Lessons,
    Action::Probe,
    Action::Open,
    Action::Demos,
];

impl Viewer {
    pub(super) fn current_hints(&self) -> Vec<Hint> {
        match (self.mode, self.drawer) {
            (Mode::PictureOnly { hint_until: None }, _) => Vec::new(),
            (Mode::PictureOnly { .. }, _) => {
                vec![Hint::new(&[Action::Maximize], "the panels again"), Hint::back()]
            }
            (_, Some(Drawer::Settings)) => self.settings_hints(),
            (_, Some(Drawer::Parts)) => self.parts_hints(),
            (_, Some(Drawer::Gallery)) => {
                vec![
                    Hint::new(&Action::UP_DOWN, "choose"),
                    Hint::new(&[Action::Open], "keep it"),
                    Hint::back(),
                ]
            }
            _ if !self.loader.has_scene => vec![self.exit_hint()],
            _ => self.page_hints(),
        }
    }

    fn page_hints(&self) -> Vec<Hint> {
        let mut hints = self.inspector.hints(self.stage);
        if !hints.contains(&Hint::back()) {
            let mut own = self.own_hints();
            own.retain(|own| hints.iter().all(|hint| hint.actions != own.actions));
            hints.extend(own);
            // At Output, where the viewer starts, a newcomer needs the keys that open everything
            // else. At any other stage, that stage's own keys matter more.
            let leading =
                if self.stage == Stage::Output { &FIRST_HINTS[..] } else { &FIRST_HINTS[..1] };
            let mut leading = leading.to_vec();
            if clip_count(&self.scene) > 0 {
                leading.splice(1..1, [Action::Play, Action::NextClip]);
            }
            let has_parts = |object: &Object| object.model.parts.len() > 1;
            // On a user's model of several parts, their list takes the place of the lessons.
            if !self.loader.is_demo()
                && self.scene.objects.iter().any(has_parts)
                && let Some(lessons) = leading.iter_mut().find(|action| **action == Action::Lessons)
            {
                *lessons = Action::Parts;
            }
            let rank =
                |hint: &Hint| leading.iter().position(|action| hint.actions.contains(action));
            hints.sort_by_key(|hint| rank(hint).unwrap_or(leading.len()));
        }
        self.tour_hint().into_iter().chain(hints).collect()
    }

    fn own_hints(&self) -> Vec<Hint> {
        let one = |action, label: &str| Some(Hint::new(&[action], label));
        let regions = self.regions(self.area);
        let flying = self.motion.flying;
        let has_panels = !regions.picture_border.is_empty();
        let hints = [
            Some(Hint::new(&Action::ARROWS, if flying { "look" } else { "orbit" })),
            Some(Hint::stages()),
            one(Action::Next(Way::Forward), "next")
                .filter(|_| self.loader.position.is_some() && !self.loader.is_demo()),
            one(Action::Cycle(Way::Forward), "panel").filter(|_| !has_panels),
            one(Action::Settings, "settings"),
            one(Action::Lessons, "lessons"),
            one(Action::Demos, "demos"),
            one(Action::Tour, "tour").filter(|_| self.tour.is_none()),
            one(Action::Play, if self.motion.is_playing(&self.scene) { "pause" } else { "play" }),
            one(Action::NextClip, "clip").filter(|_| clip_count(&self.scene) > 0),
            Some(Hint::new(&Action::ZOOM, if flying { "fly" } else { "zoom" })),
            one(Action::Search, "find"),
            one(Action::Cycle(Way::Forward), "panel").filter(|_| has_panels),
            one(Action::Maximize, "larger").filter(|_| !regions.shows_all_panels),
            one(Action::Save, "save"),
            one(Action::Parts, "parts"),
            Some(self.exit_hint()),
        ];
        hints.into_iter().flatten().collect()
    }

    fn exit_hint(&self) -> Hint {
        let has_left_the_start = self.tour.is_some()
            || self.motion.flying
            || self.stage != Stage::Output
            || self.focus.is_some();
        if self.nested || has_left_the_start {
            Hint::back()
        } else {
            Hint::new(&[Action::Quit], "quit")
        }
    }
}
