//! Finds a model's clip by the name or the index that a user gives.

use crate::error::{Error, Result};
use crate::scene::Model;

/// The most clips that an error message lists.
const MAX_LISTED: usize = 12;

impl Model {
    /// Tries `wanted` as an exact name, then as an index, and then as a name in any letter case.
    pub(crate) fn find_clip(&self, wanted: &str) -> Result<usize> {
        let clips = self.clips();
        let named = |matches: fn(&str, &str) -> bool| {
            clips.iter().position(|clip| matches(&clip.name, wanted))
        };
        named(|name, wanted| name == wanted)
            .or_else(|| wanted.parse().ok().filter(|&index| index < clips.len()))
            .or_else(|| named(str::eq_ignore_ascii_case))
            .ok_or_else(|| self.no_such_clip(wanted))
    }

    pub(crate) fn no_such_clip(&self, wanted: &str) -> Error {
        let cause = format!("there is no animation `{wanted}`");
        let clips = self.clips();
        let entry = |index: usize| match clips[index].name.as_str() {
            "" => index.to_string(),
            name => format!("{index} ({name})"),
        };
        let listed: Vec<_> = (0..clips.len().min(MAX_LISTED)).map(entry).collect();
        Error::invalid(cause).with_cure(match clips.len() {
            0 => "the model has none".into(),
            1..=MAX_LISTED => format!("give a number or a name: {}", listed.join(", ")),
            count => format!("use a number below {count}; `rasterscope info` lists their names"),
        })
    }
}
