//! The settings, which choose the algorithm of each stage.
//!
//! They are declared once, in `table.rs`. The flags, the scene file, the settings screen, the help
//! and the docs all read that table.

mod choices;
mod stage;
mod table;
mod tracing;
mod value;

pub use choices::*;
pub use stage::Stage;
pub use table::{SETTINGS, Settings};
pub use value::{Bounces, Choice, DepthBits, Focus, Kind, Paths, PointSize, Samples, Value};

use crate::error::{Error, Result};
use crate::words::suggestion;

/// One row of the table: a setting's name and help, and the functions that read and change it.
#[derive(Debug)]
pub struct Setting {
    pub name: &'static str,
    pub stage: Stage,
    pub help: &'static str,
    pub kind: Kind,
    /// The value, as it is written in a flag.
    pub get: fn(&Settings) -> String,
    /// Moves to the next value, or with `false` to the one before.
    pub step: fn(&mut Settings, bool),
    parse: fn(&mut Settings, &str) -> Option<()>,
}

impl Setting {
    pub fn named(name: &str) -> Result<&'static Self> {
        SETTINGS.iter().find(|setting| setting.name == name).ok_or_else(|| {
            let cure = suggestion(name, SETTINGS.iter().map(|setting| setting.name));
            Error::invalid(format!("there is no setting `{name}`")).with_cure(cure)
        })
    }

    /// Parses `value`, in any letter case, and stores it in `settings`.
    pub fn set(&self, settings: &mut Settings, value: &str) -> Result<()> {
        (self.parse)(settings, &value.trim().to_lowercase()).ok_or_else(|| {
            Error::invalid(format!("`{}` cannot be `{value}`", self.name))
                .with_cure(format!("use {}", self.kind))
        })
    }

    pub fn default_value(&self) -> String {
        (self.get)(&Settings::default())
    }
}

impl Settings {
    /// Changes a setting by the name and value that its flag takes, such as `("shading", "flat")`.
    ///
    /// # Errors
    /// When there is no such setting, or it cannot take that value.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        Setting::named(name)?.set(self, value)
    }

    /// A setting's value as its flag would take it, or `None` when there is no such setting.
    pub fn get(&self, name: &str) -> Option<String> {
        Setting::named(name).ok().map(|setting| (setting.get)(self))
    }

    /// The settings whose values differ between `self` and `other`.
    pub(crate) fn differences<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl Iterator<Item = &'static Setting> + 'a {
        SETTINGS.iter().filter(|setting| (setting.get)(self) != (setting.get)(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_value_reached_by_stepping_reads_back_the_same() {
        for setting in SETTINGS {
            let mut stepped = Settings::default();
            for turn in 0..60 {
                (setting.step)(&mut stepped, turn < 25);
                let mut parsed = Settings::default();
                setting.set(&mut parsed, &(setting.get)(&stepped).to_uppercase()).unwrap();
                assert_eq!(parsed, stepped, "{}", setting.name);
            }
        }
    }

    #[test]
    fn wrong_names_and_values_say_what_to_use_instead() {
        let refusal = |name, value| Settings::default().set(name, value).unwrap_err().to_string();
        assert_eq!(refusal("cul", "back"), "there is no setting `cul`; did you mean `cull`?");
        assert_eq!(
            refusal("cull", "rear"),
            "`cull` cannot be `rear`; use none, back, front or both"
        );
        assert_eq!(refusal("samples", "65"), "`samples` cannot be `65`; use auto, or 1 to 64");
        assert_eq!(refusal("shutter", "nan"), "`shutter` cannot be `nan`; use seconds, 0 to 1e6");
        assert_eq!(
            refusal("aperture", "1e30"),
            "`aperture` cannot be `1e30`; use scene units, 0 to 1e6"
        );
    }
}
