//! A lesson's input: a value for each of its keys, checked against the key's limits.
//!
//! It starts from an example, a random seed, neutral values or a rendered frame. Typed text goes on
//! top of that:
//!
//! ```text
//! text ──▶ assignments ──▶ resolve ──▶ tokens ──▶ parse ──▶ Value
//!          name = value    which key   numbers    items, within the limits
//! ```

mod advice;
mod assignments;
mod decimal_comma;
mod display;
mod expression;
mod getters;
mod handle;
mod key;
mod measured;
mod notation;
mod parse;
mod resolve;
#[cfg(test)]
mod tests;
mod tokens;
mod vocabulary;

use std::f64::consts::TAU;
use std::fmt;
use std::sync::Arc;

use fastrand::Rng;

use assignments::assignments;
use display::quoted;
pub use expression::linear;
pub use key::Key;
pub(super) use key::keys;
pub use measured::{Assignment, FramePixel};
pub use notation::{color_name, color_of};
pub use parse::{Item, numbers};
use parse::{Value, parse, shortened};
use resolve::resolve;
pub use vocabulary::is_among;

use super::{Example, Lesson};
use crate::error::{Error, Result};
use crate::words::folded;

/// The largest magnitude that is accepted from a frame.
const FRAME_COORDINATE: f64 = 1e9;

/// The names that examples had in earlier releases, which keep working.
const RENAMED_EXAMPLES: [(&str, &str); 1] = [("a-chink", "a-gap")];

/// Where an input came from.
#[derive(Clone, Copy, Debug)]
pub enum InputOrigin {
    Example(&'static Example),
    Seed(u64),
    Own,
}

/// The input of one lesson.
#[derive(Clone, Debug)]
pub struct Input {
    pub lesson: &'static Lesson,
    pub source: InputOrigin,
    /// The example or seed that it started from, which `source` forgets at the first change.
    start: InputOrigin,
    /// The values that the lesson's name stands for, such as those of `bresenham`.
    preset: &'static str,
    /// One for each key of the lesson, in the same order.
    values: Vec<Value>,
    /// For each key, whether its value is still that of `start`.
    is_inherited: Vec<bool>,
    /// The keys that were typed more than once.
    repeated: Vec<&'static str>,
    is_from_frame: bool,
    frame_pixel: Option<Arc<FramePixel>>,
}

/// What typed input starts from, unless it names an example or a seed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Defaults {
    FirstExample,
    Neutral,
}

impl Input {
    /// Reads `key=value ...` for the lesson that has this name or alias.
    pub fn read(name: &str, text: &str, defaults: Defaults) -> Result<Self> {
        // The name may be a whole call, such as `glFrustum(-1, 1, -1, 1, 1, 10)`.
        let (name, arguments) = name.split_at(name.find('(').unwrap_or(name.len()));
        let (lesson, preset) = super::course::with_preset(name)?;
        let text = format!("{arguments} {text}");
        let (text, preset) = without_opengl_call(lesson, &text).unwrap_or((text, preset));
        let typed = assignments(text.trim(), lesson.keys);
        let (starts, mut own): (Vec<_>, Vec<_>) = typed
            .into_iter()
            .partition(|(key, _)| ["example", "seed"].contains(&key.to_lowercase().as_str()));
        // In `hsv 120,1,1`, the lesson's alias is also the key.
        let is_named_key =
            |key: &Key| key.answers_to(&folded(name)) && !matches!(key.form, key::Form::Choice(_));
        if let Some((key, _)) = own.first_mut().filter(|(key, _)| key.is_empty())
            && lesson.keys.iter().any(is_named_key)
        {
            name.clone_into(key);
        }
        let start = match &starts[..] {
            [] if defaults == Defaults::Neutral => InputOrigin::Own,
            [] => InputOrigin::Example(&lesson.examples[0]),
            [(key, seed)] if key.eq_ignore_ascii_case("seed") => {
                InputOrigin::Seed(parse_seed(seed)?)
            }
            [(_, name)] if name.eq_ignore_ascii_case("blank") => InputOrigin::Own,
            [(_, name)] => InputOrigin::Example(find_example(lesson, name)?),
            _ => {
                return Err(Error::invalid("`example` and `seed` each choose the input")
                    .with_cure("give only one"));
            }
        };
        let mut input = Self::starting_from(lesson, preset, start)?;
        input.assign(&own).map_err(|error| input.with_other_lesson(error, &own))?;
        if !own.is_empty() {
            input.source = InputOrigin::Own;
        }
        input.check_complete()?;
        Ok(input)
    }

    /// Reads `key=value ...` on top of `example=NAME`, `seed=N` or else the first example.
    #[cfg(test)]
    pub fn parse(lesson: &'static Lesson, text: &str) -> Result<Self> {
        Self::read(lesson.name, text, Defaults::FirstExample)
    }

    /// Builds input from values measured in a frame, which may be larger than those that can be
    /// typed. The keys that are not assigned come from the first example.
    pub fn from_frame(lesson: &'static Lesson, assignments: &[Assignment]) -> Result<Self> {
        Self::example(lesson, &lesson.examples[0])?.with_measured(assignments)
    }

    /// Builds input that holds a frame's whole scene. The keys that are not assigned are neutral.
    pub fn from_frame_pixel(
        lesson: &'static Lesson,
        pixel: Arc<FramePixel>,
        assignments: &[Assignment],
    ) -> Result<Self> {
        let neutral = Self::starting_from(lesson, "", InputOrigin::Own)?;
        Self { frame_pixel: Some(pixel), ..neutral }.with_measured(assignments)
    }

    pub fn frame_pixel(&self) -> Option<&FramePixel> {
        self.frame_pixel.as_deref()
    }

    fn with_measured(self, assignments: &[Assignment]) -> Result<Self> {
        let mut input = Self { is_from_frame: true, ..self };
        for assignment in assignments {
            let name = assignment.key.name;
            let index = input.declared_index(name);
            let value = assignment.checked(&input.key_with_limits(index));
            input.store(index, value.map_err(|cause| input.refuse(name, cause))?);
        }
        input.is_inherited.fill(false);
        Ok(input)
    }

    pub fn example(lesson: &'static Lesson, example: &'static Example) -> Result<Self> {
        Self::starting_from(lesson, "", InputOrigin::Example(example))
    }

    #[cfg(test)]
    pub fn random(lesson: &'static Lesson, seed: u64) -> Result<Self> {
        Self::starting_from(lesson, "", InputOrigin::Seed(seed))
    }

    /// Another example or seed of the same lesson, in the same variant.
    pub fn restarted(&self, start: InputOrigin) -> Result<Self> {
        Self::starting_from(self.lesson, self.preset, start)
    }

    /// With [`InputOrigin::Own`], every key has its neutral value, or else none yet.
    fn starting_from(
        lesson: &'static Lesson,
        preset: &'static str,
        start: InputOrigin,
    ) -> Result<Self> {
        let mut input = Self {
            lesson,
            source: start,
            start,
            preset,
            values: vec![Value::default(); lesson.keys.len()],
            is_inherited: vec![false; lesson.keys.len()],
            repeated: Vec::new(),
            is_from_frame: false,
            frame_pixel: None,
        };
        for key in lesson.keys {
            key.neutral_text().map_or(Ok(()), |text| input.set(key.name, text))?;
        }
        let first = lesson.examples[0].input.to_owned();
        let texts = match start {
            InputOrigin::Example(example) => vec![first, example.input.into()],
            InputOrigin::Seed(seed) => vec![first, (lesson.random)(&mut Rng::with_seed(seed))],
            InputOrigin::Own => Vec::new(),
        };
        texts.iter().try_for_each(|text| input.assign(&assignments(text, lesson.keys)))?;
        input.is_inherited.fill(!texts.is_empty());
        input.assign(&assignments(preset, lesson.keys))?;
        Ok(Self { source: start, ..input })
    }

    /// Sets the keys that typed assignments are meant for, and empties those that they replace.
    fn assign(&mut self, typed: &[(String, String)]) -> Result<()> {
        let given = resolve(self.lesson, typed)?;
        for (name, text) in &given {
            self.set(name, text)?;
            let index = self.declared_index(name);
            self.is_inherited[index] = false;
        }
        let names = self.lesson.keys.iter().map(|key| key.name);
        let is_repeated = |key: &&str| given.iter().filter(|(name, _)| name == key).count() > 1;
        self.repeated = names.filter(is_repeated).collect();
        let is_given =
            |input: &Self, key| input.has(key) && given.iter().any(|(name, _)| *name == key);
        for key in self.lesson.keys {
            for &other in if is_given(self, key.name) { key.replaced } else { &[] } {
                if is_given(self, other) {
                    let cause = format!("takes the place of `{other}`, so give only one of them");
                    return Err(self.refuse(key.name, cause));
                }
                self.set(other, "")?;
            }
        }
        Ok(())
    }

    /// The input with one of `texts` as the value of each key. A new value empties the keys that it
    /// replaces.
    pub fn edited<'a>(&self, texts: impl Iterator<Item = &'a str>) -> Result<Self> {
        let mut input = self.clone();
        for (key, text) in self.lesson.keys.iter().zip(texts) {
            input.set(key.name, text)?;
        }
        for key in self.lesson.keys {
            if input.has(key.name) && input.text(key.name) != self.text(key.name) {
                key.replaced.iter().try_for_each(|other| input.set(other, ""))?;
            }
        }
        Ok(input)
    }

    /// Sentences that say how input was read where it could have been meant in another way.
    pub fn readings(&self) -> Vec<String> {
        let note = |name| format!("`{name}` is given more than once. Only its last value is used.");
        let keys = self.lesson.keys.iter().zip(&self.is_inherited);
        let typed = keys.filter(|(_, is_inherited)| !**is_inherited && !self.is_from_frame);
        let others = typed.filter_map(|(key, _)| self.reading_of(key));
        self.repeated.iter().map(note).chain(self.comma_notes()).chain(others).collect()
    }

    /// Points out an angle that may be in radians or be another angle, and walls that may be the
    /// vertices of a polygon.
    fn reading_of(&self, key: &Key) -> Option<String> {
        let name = key.name;
        let text = self.text(name);
        let may_be_radians = |angle: f64| angle.abs() < TAU && angle.fract() != 0.0;
        if key.is_angle && text.parse().is_ok_and(may_be_radians) {
            return Some(format!("In {name}, {text} is in degrees. For radians, write {text}rad."));
        }
        // Foley's α is this key, but Hearn and Baker's is arctan 2 in every cabinet projection.
        if (self.lesson.name, name) == ("plane-projection", "angle")
            && self.text("kind") == "cabinet"
            && (63.0..=63.5).contains(&self.number(name))
        {
            return Some(format!(
                "In {name}, {text} is φ, the direction in which the z axis is drawn. If you mean α, \
                 between the projectors and the plane, leave it out: cabinet sets it."
            ));
        }
        let walls = self.items(name).len();
        let points = tokens::points(text).filter(|_| name == "faces" && walls > 1)?;
        let is_named = |point: &tokens::Group| !point.name.is_empty();
        let are_alike = points.iter().all(is_named) || !points.iter().any(is_named);
        (are_alike && points.len() == 2 * walls).then(|| {
            format!("In {name}, each two points make a wall. For a polygon, give every edge.")
        })
    }

    /// Whether the key has the value that it would have if it were left out.
    pub fn is_neutral(&self, key: &Key) -> bool {
        let value = &self.values[self.declared_index(key.name)];
        let neutral = key.neutral_text().and_then(|text| parse(key, text).ok());
        neutral.is_some_and(|neutral| {
            neutral.text == value.text || (!value.items.is_empty() && neutral.items == value.items)
        })
    }

    /// Whether the key has a value that a statement of the exercise must give.
    pub fn is_relevant(&self, key: &Key) -> bool {
        let is_met = |(other, values): (&str, &[&str])| {
            let is_declared = self.lesson.keys.iter().any(|key| key.name == other);
            !is_declared
                || values.contains(&self.text(other))
                || (values.is_empty() && self.has(other))
        };
        self.has(key.name)
            && key.condition.is_none_or(is_met)
            && !(key.is_extra && self.is_neutral(key))
    }

    /// The keys that were left at an example's values, which are not neutral, while others were
    /// typed. Such values change the answer to an exercise without being seen.
    pub fn inherited_keys(&self) -> Vec<&'static Key> {
        let keys = self.lesson.keys.iter().zip(&self.is_inherited);
        let is_mixed = matches!(self.source, InputOrigin::Own);
        keys.filter(|&(key, &is_inherited)| is_mixed && is_inherited && !self.is_neutral(key))
            .map(|(key, _)| key)
            .collect()
    }

    /// Says which values [`Self::inherited_keys`] have, and where they came from.
    pub fn inherited_note(&self) -> Option<String> {
        let keys = self.inherited_keys();
        (!keys.is_empty()).then(|| format!("From {}: {}", self.start, self.typed(keys)))
    }

    /// The input with each inherited value made neutral, if its key has a neutral value.
    pub fn cleared(&self) -> Result<Self> {
        let mut input = self.clone();
        for (key, _) in self.lesson.keys.iter().zip(&self.is_inherited).filter(|(_, is)| **is) {
            key.neutral_text().map_or(Ok(()), |text| input.set(key.name, text))?;
        }
        Ok(input)
    }

    /// Parses `text` as the value of one key. After an error the input is unchanged.
    pub fn set(&mut self, name: &str, text: &str) -> Result<()> {
        let index = self.declared_index(name);
        self.store(index, self.parse_value(index, text)?);
        Ok(())
    }

    fn parse_value(&self, index: usize, text: &str) -> Result<Value> {
        let key = self.key_with_limits(index);
        parse(&key, text).map_err(|cause| self.refuse(key.name, cause))
    }

    /// A value whose text is unchanged is kept, so that a frame's exact numbers survive the editor.
    fn store(&mut self, index: usize, value: Value) {
        if value.text != self.values[index].text {
            self.values[index] = value;
            self.repeated.retain(|name| *name != self.lesson.keys[index].name);
            self.is_inherited[index] = false;
            self.source = InputOrigin::Own;
        }
    }

    /// The key at `index`, with a wider range if it allows one for the numbers of a frame.
    fn key_with_limits(&self, index: usize) -> Key {
        let key = self.lesson.keys[index];
        if key.any_size && self.is_from_frame {
            key.within(-FRAME_COORDINATE, FRAME_COORDINATE)
        } else {
            key
        }
    }

    /// Builds an error that names the key and gives a correct example. `cause` continues the
    /// sentence after the key's name, as in `is not convex`.
    pub fn refuse(&self, key: &str, cause: impl fmt::Display) -> Error {
        self.lesson.refuse(key, cause)
    }

    /// Builds the error for a key that needs a value and has none.
    pub fn missing(&self, key: &str) -> Error {
        self.refuse(key, "is missing")
    }

    fn declared_index(&self, name: &str) -> usize {
        let index = self.lesson.keys.iter().position(|key| key.name == name);
        index.unwrap_or_else(|| panic!("{} declares no key `{name}`", self.lesson.name))
    }
}

impl Lesson {
    fn refuse(&self, key: &str, cause: impl fmt::Display) -> Error {
        let cure = format!("for example, {}", self.correct_example(key));
        Error::invalid(format!("`{key}` {cause}")).with_cure(cure)
    }

    /// An assignment to the key, from the first example that has one.
    fn correct_example(&self, name: &str) -> String {
        quoted(name, &self.correct_value(name))
    }

    fn correct_value(&self, name: &str) -> String {
        let mut given =
            self.examples.iter().flat_map(|example| assignments(example.input, self.keys));
        let key = self.keys.iter().find(|key| key.name == name);
        let value =
            given.find(|(key, value)| key == name && !value.is_empty()).map(|(_, value)| value);
        value.unwrap_or_else(|| key.map(Key::sample).unwrap_or_default())
    }
}

/// Takes the function's name out of `glOrtho(0, 4, 0, 2, 1, 5)` if it is a name of `lesson`, and
/// returns the values that it stands for too.
fn without_opengl_call(lesson: &Lesson, text: &str) -> Option<(String, &'static str)> {
    let starts_word = |(at, _): &(usize, _)| !text[..*at].ends_with(char::is_alphabetic);
    let (before, call) = text.split_at(text.match_indices("gl").find(starts_word)?.0);
    let (function, arguments) = call.split_at(call.find('(')?);
    let (called, preset) = super::course::with_preset(function.trim()).ok()?;
    (called.name == lesson.name).then(|| (format!("{before}{arguments}"), preset))
}

fn find_example(lesson: &Lesson, name: &str) -> Result<&'static Example> {
    let name = RENAMED_EXAMPLES.iter().find(|(old, _)| *old == name).map_or(name, |(_, new)| new);
    lesson.examples.iter().find(|example| example.name.eq_ignore_ascii_case(name)).ok_or_else(
        || {
            let names: Vec<_> = lesson.examples.iter().map(|example| example.name).collect();
            Error::invalid(format!("{} has no `example` named `{}`", lesson.name, shortened(name)))
                .with_cure(format!("use one of {}, or blank", names.join(", ")))
        },
    )
}

fn parse_seed(text: &str) -> Result<u64> {
    let cause = || format!("`seed` is a whole number from 0 up, not `{}`", shortened(text));
    text.parse().map_err(|_| Error::invalid(cause()).with_cure("for example, seed=7"))
}

/// Makes a point such as `3,-4`, of `size` whole numbers within ±`reach`.
pub fn random_point(rng: &mut Rng, size: usize, reach: i32) -> String {
    (0..size).map(|_| rng.i32(-reach..=reach).to_string()).collect::<Vec<_>>().join(",")
}
