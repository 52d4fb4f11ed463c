//! Declares a lesson's keys: the name, the form and the limits of each value.

use crate::limits::{LESSON_COORDINATE, LESSON_VERTICES};
use crate::words::folded;

/// Declares a constant for each key of a lesson, and `KEYS`, which lists them in order.
///
/// A lesson that can be stepped into declares its keys this way. The inspector assigns values
/// through the constants, so it fails to compile if a key is renamed or removed.
///
/// ```text
/// keys![FROM = Key::point("from", 2, "the first end"), TO = Key::point("to", 2, "the last")];
/// ```
macro_rules! keys {
    ($($name:ident = $key:expr),+ $(,)?) => {
        $(pub const $name: $crate::lesson::Key = $key;)+
        pub const KEYS: &[$crate::lesson::Key] = &[$($name),+];
    };
}
pub(in crate::lesson) use keys;

/// One key of a lesson. Values are checked against it before the lesson runs, so reading them
/// cannot fail.
#[derive(Clone, Copy, Debug)]
pub struct Key {
    pub name: &'static str,
    /// What it means, in a short line that starts in lower case.
    pub help: &'static str,
    pub(super) form: Form,
    /// The fewest and the most numbers in a point, or in an item of a list.
    pub(super) size: (usize, usize),
    /// The fewest and the most items in a list.
    pub(super) count: (usize, usize),
    pub(super) range: (f64, f64),
    pub(super) whole: bool,
    /// How many points the numbers of one item make.
    pub(super) points: usize,
    pub(super) step: f64,
    pub(super) movable: bool,
    pub(super) any_size: bool,
    neutral: Option<&'static str>,
    pub(super) is_optional: bool,
    pub(super) is_angle: bool,
    pub(super) aliases: &'static [&'static str],
    /// The keys that a value of this one replaces.
    pub(super) replaced: &'static [&'static str],
    /// See [`Self::needed_without`].
    pub(super) alternatives: &'static [&'static str],
    /// See [`Self::used_with`].
    pub(super) condition: Option<(&'static str, &'static [&'static str])>,
    pub(super) is_extra: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Single,
    List,
    Named,
    Choice(&'static [&'static str]),
    Text,
}

impl Key {
    const fn new(name: &'static str, form: Form, size: usize, help: &'static str) -> Self {
        let count = (1, LESSON_VERTICES);
        let range = (-LESSON_COORDINATE, LESSON_COORDINATE);
        Self {
            name,
            help,
            form,
            size: (size, size),
            count,
            range,
            whole: false,
            points: 1,
            step: 1.0,
            movable: false,
            any_size: false,
            neutral: None,
            is_optional: false,
            is_angle: false,
            aliases: &[],
            replaced: &[],
            alternatives: &[],
            condition: None,
            is_extra: false,
        }
    }

    /// A number, such as `0.5` or `1/3`.
    pub const fn number(name: &'static str, help: &'static str) -> Self {
        Self::new(name, Form::Single, 1, help)
    }

    /// A point of `size` numbers, such as `3,4`.
    pub const fn point(name: &'static str, size: usize, help: &'static str) -> Self {
        Self::new(name, Form::Single, size, help)
    }

    /// Items of `size` numbers each: `0,0 8,0 4,6`.
    pub const fn list(name: &'static str, size: usize, help: &'static str) -> Self {
        Self::new(name, Form::List, size, help)
    }

    /// Named items of `size` numbers each: `A:0,0,1,1 B:2,0,2,3`. An item typed without a name gets
    /// the next free letter.
    pub const fn named(name: &'static str, size: usize, help: &'static str) -> Self {
        Self::new(name, Form::Named, size, help)
    }

    pub const fn choice(
        name: &'static str,
        choices: &'static [&'static str],
        help: &'static str,
    ) -> Self {
        Self::new(name, Form::Choice(choices), 0, help)
    }

    /// Printable text that the lesson parses itself. It reports errors with
    /// [`super::Input::refuse`].
    pub const fn text(name: &'static str, help: &'static str) -> Self {
        Self::new(name, Form::Text, 0, help)
    }

    /// Also takes up to `size` numbers to a point or an item.
    pub const fn up_to(self, size: usize) -> Self {
        Self { size: (self.size.0, size), ..self }
    }

    /// Sets the fewest and the most items, which are 1 and 200 by default.
    pub const fn count(self, fewest: usize, most: usize) -> Self {
        Self { count: (fewest, most), ..self }
    }

    /// Sets the range of the numbers, which is ±10,000 by default.
    pub const fn within(self, least: f64, greatest: f64) -> Self {
        Self { range: (least, greatest), ..self }
    }

    /// Lets numbers from a frame exceed the range. Use it where their size does not affect the
    /// lesson's running time.
    pub const fn any_size(self) -> Self {
        Self { any_size: true, ..self }
    }

    /// Allows only integers.
    pub const fn whole(self) -> Self {
        Self { whole: true, ..self }
    }

    /// Splits each item into this many points, which the arrow keys move one at a time: 2 for a
    /// segment or a window, 3 for a triangle.
    pub const fn of_points(self, points: usize) -> Self {
        Self { points, ..self }
    }

    /// Sets how much an arrow key changes a number, which is 1 by default.
    pub const fn step(self, step: f64) -> Self {
        Self { step, ..self }
    }

    /// Says that the figure's first plane shows these points at their x and y, so that a cursor can
    /// be drawn on the one being moved.
    pub const fn movable(self) -> Self {
        Self { movable: true, ..self }
    }

    /// Sets the value that has no effect, or that books assume. `solve` starts from it.
    pub const fn neutral(self, value: &'static str) -> Self {
        Self { neutral: Some(value), ..self }
    }

    /// Lets the key have no value. See [`super::Input::has`].
    pub const fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    /// Says that a value of this key empties these others, which must allow that.
    pub const fn instead_of(self, keys: &'static [&'static str]) -> Self {
        Self { replaced: keys, ..self }
    }

    /// Says that an exercise is empty unless it gives this key or one of these others.
    pub const fn needed_without(self, keys: &'static [&'static str]) -> Self {
        Self { alternatives: keys, ..self }
    }

    /// Says that the value matters only if `key` has one of `values`. With none, any value will do.
    pub const fn used_with(self, key: &'static str, values: &'static [&'static str]) -> Self {
        Self { condition: Some((key, values)), ..self }
    }

    /// Says that books leave this key out, so its neutral value is not listed as an assumption.
    pub const fn extra(self) -> Self {
        Self { is_extra: true, ..self }
    }

    /// Gives the key other names, in lower case.
    pub const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    /// Says that the numbers are angles in degrees, so that `pi/4` is read as 45.
    pub const fn degrees(self) -> Self {
        Self { is_angle: true, ..self }
    }

    /// Whether the folded `word` is the key's name or one of its aliases.
    pub(super) fn answers_to(&self, word: &str) -> bool {
        self.aliases.iter().chain([&self.name]).any(|name| folded(name) == word)
    }

    /// The value that the key has if it is left out, or `None` if it must be given.
    pub fn neutral_text(&self) -> Option<&'static str> {
        self.neutral.or(match self.form {
            _ if self.is_optional || self.count.0 == 0 => Some(""),
            Form::Choice(choices) => choices.first().copied(),
            _ => None,
        })
    }

    /// A value of the right form, for an error to show when no example has one.
    pub(super) fn sample(&self) -> String {
        let point = vec![1.0_f64.clamp(self.range.0, self.range.1).to_string(); self.size.0];
        let neutral = self.neutral_text().filter(|text| !text.is_empty());
        neutral.map_or_else(|| point.join(","), String::from)
    }

    /// The help text, followed by the choices if there are any.
    pub fn describe(&self) -> String {
        match self.form {
            Form::Choice(choices) => format!("{} ({})", self.help, choices.join(", ")),
            _ => self.help.into(),
        }
    }
}
