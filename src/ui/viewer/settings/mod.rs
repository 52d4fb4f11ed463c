//! Changing settings in the viewer, either in the stage panel or in the list of all settings.

mod draw;

use ratatui::layout::Position;

use super::{Drawer, Viewer};
use crate::scene::settings::{Kind, SETTINGS, Setting, Stage};
use crate::scene::{Scene, Settings};
use crate::ui::keymap::{Action, Direction, Way};
use crate::ui::screen::{Hint, Reply};
use crate::ui::widgets::{self, Field};

#[derive(Debug, Default)]
pub struct SettingsState {
    /// The settings that the scene was loaded with.
    pub loaded: Settings,
    /// The last settings that could not be rendered. The next step skips their value, which would
    /// otherwise block the values after it.
    pub refused: Option<Settings>,
    /// An index into [`SETTINGS`].
    marked: usize,
    /// The value being typed for the marked setting.
    typed: Option<Field>,
}

impl SettingsState {
    /// The mark starts on the setting that the scene's description suggests trying, if it names
    /// one.
    pub fn new(scene: &Scene) -> Self {
        let advice = scene.description.split_once("press").unwrap_or_default().1;
        let mut words = advice.split(|c: char| !c.is_alphanumeric() && c != '-');
        let named = words.find_map(|word| SETTINGS.iter().position(|setting| setting.name == word));
        Self { loaded: scene.settings, marked: named.unwrap_or(0), ..Self::default() }
    }

    pub fn is_typing(&self) -> bool {
        self.typed.is_some()
    }

    /// The marked row if it belongs to `stage`, and otherwise that stage's main setting, if it has
    /// one.
    pub fn marked_in(&self, stage: Stage) -> Option<usize> {
        let main =
            |row: &usize| ["shading", "cull", "draw", "visibility"].contains(&SETTINGS[*row].name);
        let marked = rows_of(stage).find(|&row| row == self.marked);
        marked.or_else(|| rows_of(stage).find(main)).or_else(|| rows_of(stage).next())
    }

    fn step(&mut self, settings: &mut Settings, way: Way) {
        let setting = &SETTINGS[self.marked];
        let before = *settings;
        let refused = self.refused.take().map(|refused| (setting.get)(&refused));
        (setting.step)(settings, way == Way::Forward);
        if refused == Some((setting.get)(settings)) && *settings != before {
            (setting.step)(settings, way == Way::Forward);
        }
    }
}

/// The indices into [`SETTINGS`] of a stage's settings.
pub fn rows_of(stage: Stage) -> impl Iterator<Item = usize> {
    (0..SETTINGS.len()).filter(move |&row| SETTINGS[row].stage == stage)
}

/// The help for the setting's current choice, or for the setting itself if it has no choices.
fn meaning(setting: &Setting, settings: &Settings) -> &'static str {
    let Kind::Choices(choices) = setting.kind else { return setting.help };
    let value = (setting.get)(settings);
    choices.iter().find(|choice| choice.name == value).map_or(setting.help, |choice| choice.help)
}

fn no_settings(stage: Stage) -> String {
    format!("The {} stage has no settings.", stage.name())
}

impl Viewer {
    pub(super) fn mark_in_stage(&mut self, way: Way) {
        let rows: Vec<_> = rows_of(self.stage).collect();
        if let Some(marked) = self.settings_state.marked_in(self.stage) {
            self.settings_state.marked = rows[way.wrapped(marked - rows[0], rows.len())];
            self.announce_setting();
        }
    }

    pub(super) fn adjust_in_stage(&mut self, way: Way) {
        let Some(marked) = self.settings_state.marked_in(self.stage) else {
            return self.notify(no_settings(self.stage));
        };
        self.settings_state.marked = marked;
        self.settings_state.step(&mut self.scene.settings, way);
        self.announce_setting();
    }

    fn announce_setting(&mut self) {
        let setting = &SETTINGS[self.settings_state.marked];
        let settings = &self.scene.settings;
        if let Some(reason) = setting.why_unused(settings) {
            return self.warn(format!("The setting {reason}."));
        }
        self.notify(format!(
            "{} = {}. {}.",
            setting.name,
            (setting.get)(settings),
            meaning(setting, settings)
        ));
    }

    /// Warns if a scene opens with a setting that has no effect. The Light stage's settings are
    /// skipped in a traced scene, which keeps them for when it is switched to local light.
    pub(super) fn mention_unused_setting(&mut self) {
        let settings = self.scene.settings;
        let defaults = Settings::default();
        let unused = (settings.differences(&defaults))
            .filter(|setting| !(settings.is_traced() && setting.stage == Stage::Light))
            .find_map(|setting| setting.why_unused(&settings));
        if let Some(reason) = unused {
            self.warn(format!("The setting {reason}."));
        }
    }

    pub(super) fn open_settings(&mut self) {
        // The viewer starts at Output, so being there does not show an interest in its settings.
        let of_stage =
            self.settings_state.marked_in(self.stage).filter(|_| self.stage != Stage::Output);
        self.settings_state.marked = of_stage.unwrap_or(self.settings_state.marked);
        self.open_drawer(Drawer::Settings);
    }

    pub(super) fn show_setting(&mut self, row: usize, value: Option<&str>) {
        self.settings_state.marked = row;
        self.open_drawer(Drawer::Settings);
        if let Some(value) = value {
            self.set_marked(value);
        }
    }

    fn set_marked(&mut self, value: &str) {
        match SETTINGS[self.settings_state.marked].set(&mut self.scene.settings, value) {
            Ok(()) => self.settings_state.typed = None,
            Err(error) => self.warn(error.to_string()),
        }
    }

    pub(super) fn act_in_settings(&mut self, action: Action) -> Reply {
        if let Some(field) = &mut self.settings_state.typed {
            match action {
                Action::Open => {
                    let text = field.text().to_owned();
                    self.set_marked(&text);
                }
                Action::Back => self.settings_state.typed = None,
                _ => _ = field.act(action),
            }
            return Reply::Done;
        }
        let settings_state = &mut self.settings_state;
        let settings = &mut self.scene.settings;
        match action {
            Action::Open | Action::Edit
                if matches!(SETTINGS[settings_state.marked].kind, Kind::Number(_)) =>
            {
                settings_state.typed = Some(Field::default());
            }
            Action::Move(Direction::Right) | Action::Open => {
                settings_state.step(settings, Way::Forward)
            }
            Action::Move(Direction::Left) => settings_state.step(settings, Way::Backward),
            Action::Adjust(way) => settings_state.step(settings, way),
            Action::Reset => *settings = settings_state.loaded,
            Action::Digit(number @ 1..=8) => {
                let stage = Stage::ALL[usize::from(number) - 1];
                match rows_of(stage).next() {
                    Some(row) => settings_state.marked = row,
                    None => self.notify(no_settings(stage)),
                }
            }
            Action::Click(at) => return self.click_setting(at),
            Action::Back | Action::Settings => self.drawer = None,
            _ => match widgets::moved(settings_state.marked, SETTINGS.len(), action) {
                Some(row) => settings_state.marked = row,
                None => return Reply::Ignored,
            },
        }
        Reply::Done
    }

    /// The first click marks a row, and the next ones change it.
    fn click_setting(&mut self, at: Position) -> Reply {
        match self.setting_at(at) {
            Some(row) if row == self.settings_state.marked => {
                self.settings_state.step(&mut self.scene.settings, Way::Forward)
            }
            Some(row) => self.settings_state.marked = row,
            None => return Reply::Ignored,
        }
        Reply::Done
    }

    pub(super) fn settings_hints(&self) -> Vec<Hint> {
        if self.settings_state.is_typing() {
            return vec![Hint::new(&[Action::Open], "set it"), Hint::back()];
        }
        let is_number = matches!(SETTINGS[self.settings_state.marked].kind, Kind::Number(_));
        let hints = [
            Some(Hint::new(&Action::UP_DOWN, "choose")),
            Some(Hint::new(&Action::SIDEWAYS, "change")),
            is_number.then(|| Hint::new(&[Action::Open], "type a value")),
            Some(Hint::new(&[Action::Search], "find")),
            Some(Hint::new(&[Action::Reset], "reset all")),
            Some(Hint::stages()),
            Some(Hint::new(&[Action::Play], "pause or play")),
            Some(Hint::back()),
        ];
        hints.into_iter().flatten().collect()
    }
}
