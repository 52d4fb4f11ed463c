//! Errors that say what to type instead: all of the keys that an exercise lacks, or the lesson that
//! takes the keys that were typed.

use super::resolve::knows_keys;
use super::{Input, InputOrigin, Key};
use crate::error::{Error, Result};
use crate::lesson::{Lesson, all};

impl Input {
    pub(super) fn check_complete(&self) -> Result<()> {
        match self.absent_keys()[..] {
            [] => Ok(()),
            ref missing => Err(self.refuse_missing(missing.to_vec())),
        }
    }

    /// If `error`, from a run, is about one missing key, this names every one of them.
    pub fn with_all_missing(&self, error: Error) -> Error {
        self.key_missed_by(&error).map_or(error, |key| self.refuse_missing(vec![key]))
    }

    /// The keys that are known to be missing without running the lesson.
    fn absent_keys(&self) -> Vec<&'static Key> {
        let is_set = |name: &&str| {
            self.has(name) && !self.is_neutral(&self.lesson.keys[self.declared_index(name)])
        };
        let leaves_empty = |key: &Key| {
            let is_exercise = matches!(self.start, InputOrigin::Own);
            is_exercise && !key.alternatives.is_empty() && !key.alternatives.iter().any(is_set)
        };
        let is_missing =
            |key: &&Key| !self.has(key.name) && (key.neutral_text().is_none() || leaves_empty(key));
        self.lesson.keys.iter().filter(is_missing).collect()
    }

    fn key_missed_by(&self, error: &Error) -> Option<&'static Key> {
        self.lesson.keys.iter().find(|key| !self.has(key.name) && self.missing(key.name) == *error)
    }

    /// The key that a run asks for once the keys `filled` have an example's values. Whether a key
    /// is needed may depend on the others, and only the lesson knows how.
    fn next_missing(&self, filled: &[&'static Key]) -> Option<&'static Key> {
        let mut trial = self.clone();
        for key in filled {
            trial.set(key.name, &self.lesson.correct_value(key.name)).ok()?;
        }
        let key = trial.key_missed_by(&self.lesson.run(&trial).err()?)?;
        filled.iter().all(|other| other.name != key.name).then_some(key)
    }

    fn refuse_missing(&self, mut missing: Vec<&'static Key>) -> Error {
        while let Some(key) = self.next_missing(&missing) {
            missing.push(key);
        }
        missing.sort_by_key(|key| self.declared_index(key.name));
        let mut names: Vec<_> = missing.iter().map(|key| with_alternatives(key)).collect();
        let last = names.pop().unwrap_or_default();
        let cause = match names.is_empty() {
            true => format!("{last} is missing"),
            false => format!("{} and {last} are missing", names.join(", ")),
        };
        let example = |example| self.restarted(InputOrigin::Example(example)).ok();
        let examples = || self.lesson.examples.iter().filter_map(example);
        let has_all = |example: &Self| missing.iter().all(|key| example.has(key.name));
        let example = examples().find(has_all).or_else(|| examples().next());
        let command = example.map(|example| example.solve_command()).unwrap_or_default();
        Error::invalid(cause).with_command("here is a whole exercise", command)
    }

    /// If `error` is about an unknown key, and another lesson takes all of `typed`, this names that
    /// lesson. Those that are nearest in the course are tried first.
    pub(super) fn with_other_lesson(&self, error: Error, typed: &[(String, String)]) -> Error {
        if knows_keys(self.lesson, typed) {
            return error;
        }
        let place = |lesson: &Lesson| all().iter().position(|other| other.name == lesson.name);
        let own_place = place(self.lesson).unwrap_or(0);
        let read = |lesson: &&'static Lesson| {
            let mut input = Self::starting_from(lesson, "", InputOrigin::Own).ok()?;
            input.assign(typed).ok().map(|()| input)
        };
        let mut others: Vec<_> = all().iter().filter_map(read).collect();
        others.sort_by_key(|other| place(other.lesson).map(|place| place.abs_diff(own_place)));
        let is_solved =
            |other: &&Self| other.absent_keys().is_empty() && other.lesson.run(other).is_ok();
        let is_related = |other: &&Self| other.lesson.stage == self.lesson.stage;
        // Single letters and synonyms fit many lessons by chance.
        let has_unknown_key = |other: &&Self| {
            let mut unknown = typed.chunks(1).filter(|one| !knows_keys(self.lesson, one));
            unknown.any(|one| other.lesson.keys.iter().any(|key| key.name == one[0].0))
        };
        let mut likely = others.iter().filter(|other| is_related(other) || has_unknown_key(other));
        let unsolved = || others.iter().filter(is_related).find(has_unknown_key);
        match likely.find(is_solved).or_else(unsolved) {
            Some(other) => {
                let cure = format!("the lesson `{}` takes this input", other.lesson.name);
                error.with_command(&cure, other.solve_command())
            }
            None => error,
        }
    }
}

/// Writes `` `sphere` (or `triangle` or `plane`) ``.
fn with_alternatives(key: &Key) -> String {
    let others = if key.replaced.is_empty() { key.alternatives } else { key.replaced };
    match others {
        [] => format!("`{}`", key.name),
        _ => format!("`{}` (or `{}`)", key.name, others[..others.len().min(2)].join("` or `")),
    }
}
