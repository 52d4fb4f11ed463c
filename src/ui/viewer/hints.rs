//! Which keys are worth naming now.

use super::{Drawer, Mode, Viewer};
use crate::scene::settings::Stage;
use crate::ui::keymap::{Action, Way};
use crate::ui::screen::Hint;

impl Viewer {
    pub(super) fn current_hints(&self) -> Vec<Hint> {
        match (self.mode, self.drawer) {
            (Mode::Alone { hint_until: None }, _) => Vec::new(),
            (Mode::Alone { .. }, _) => vec![Hint::new(&[Action::Alone], "the panels again"), Hint::back()],
            (_, Some(Drawer::Settings)) => self.settings_hints(),
            (_, Some(Drawer::Gallery)) => {
                vec![
                    Hint::new(&Action::UP_DOWN, "choose"),
                    Hint::new(&[Action::Open], "keep it"),
                    Hint::back(),
                ]
            }
            _ if !self.library.has_scene => vec![self.way_out()],
            _ => self.page_hints(),
        }
    }

    fn page_hints(&self) -> Vec<Hint> {
        let mut hints = Vec::from_iter(self.tour_hint());
        hints.extend(self.inspector.hints(self.stage));
        if hints.contains(&Hint::back()) {
            return hints;
        }
        let own = self.own_hints();
        let is_new = |own: &&Hint| hints.iter().all(|hint| hint.actions != own.actions);
        let (first, rest) =
            own.split_at(if self.stage == Stage::Output && self.tour.is_none() { 2 } else { 0 });
        first.iter().filter(is_new).chain(&hints).chain(rest.iter().filter(is_new)).cloned().collect()
    }

    fn own_hints(&self) -> Vec<Hint> {
        let one = |action, label: &str| Some(Hint::new(&[action], label));
        let (flying, together) = (self.motion.flying, self.regions(self.area).together);
        let hints = [
            Some(Hint::new(&Action::ARROWS, if flying { "look" } else { "orbit" })),
            Some(Hint::new(&[Action::Digit(1), Action::Digit(8)], "stage")),
            flying.then(|| Hint::new(&Action::ZOOM, "fly")),
            one(Action::Next(Way::Forward), "next").filter(|_| self.library.place.is_some()),
            one(Action::Cycle(Way::Forward), "panel").filter(|_| !together),
            one(Action::Settings, "settings"),
            one(Action::Lessons, "lessons"),
            one(Action::Demos, "demos"),
            one(Action::Tour, "tour"),
            one(Action::Play, if self.motion.is_playing(&self.scene) { "pause" } else { "play" }),
            Some(Hint::new(&Action::ZOOM, "zoom")).filter(|_| !flying),
            one(Action::Search, "find"),
            one(Action::Cycle(Way::Forward), "panel").filter(|_| together),
            one(Action::Alone, "picture alone"),
            one(Action::Save, "save"),
            Some(self.way_out()),
        ];
        hints.into_iter().flatten().collect()
    }

    fn way_out(&self) -> Hint {
        let has_left_the_start =
            self.tour.is_some() || self.motion.flying || self.stage != Stage::Output || self.focus.is_some();
        if self.nested || has_left_the_start { Hint::back() } else { Hint::new(&[Action::Quit], "quit") }
    }
}
