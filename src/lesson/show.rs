//! Formats numbers, points and lists as a textbook would print them.

use glam::{DVec2, DVec3, DVec4, I64Vec2, IVec2, UVec2, Vec2, Vec3, Vec4};
use serde_json::Value as Json;

use super::gather::gather;

/// Fills in a template, which is one or more whole sentences. Its values have names, so that a
/// translation can reorder them, and each is formatted by [`show`].
///
/// ```text
/// sentence!("d = {d} is negative, so plot {pixel}.", d, pixel = start + step)
/// ```
macro_rules! sentence {
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
    ($template:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        format!(
            $template
            $(, $name = $crate::lesson::show(&$crate::lesson::show::sentence!(@value $name $($value)?)))*
        )
    };
}
pub(super) use sentence;

/// A value that can be written in a sentence, a table or the list of values, and in JSON.
pub trait Show {
    fn show(&self) -> String;

    fn json(&self) -> Json {
        self.show().into()
    }
}

/// Formats a value with at most three decimals and never as `-0`: `2.2`, `(10, 0.429)`, `yes`.
pub fn show(value: impl Show) -> String {
    value.show()
}

/// Formats a number with at most this many decimals.
pub fn digits(number: impl Into<f64>, decimals: usize) -> String {
    with_decimals(number.into(), decimals)
}

#[inline(never)]
fn with_decimals(number: f64, decimals: usize) -> String {
    if !number.is_finite() {
        return if number.is_nan() {
            "undefined"
        } else if number > 0.0 {
            "∞"
        } else {
            "-∞"
        }
        .into();
    }
    if number.abs() >= 1e9 {
        return format!("{number:.2e}");
    }
    // Books round a half away from zero. The nudge also covers a half that is off by rounding
    // error.
    let nudge = 1e-4 / 10_f64.powi(decimals as i32);
    let text = format!("{:.decimals$}", number + nudge.copysign(number));
    let text = if decimals > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0" } else { text }.into()
}

/// Splits a sentence where a line may break: at spaces, but not inside `(3, 4)` or `y = 2`.
pub fn unbreakable_parts(text: &str) -> Vec<String> {
    let mut parts: Vec<String> = Vec::new();
    for word in text.split(' ') {
        let is_continued = |last: &str| {
            let is_in_point = last.ends_with(',') && last.rfind('(') > last.rfind(')');
            let is_short = |name: &str| name.chars().count() <= 2;
            is_in_point
                || (word == "=" && is_short(last))
                || last.strip_suffix(" =").is_some_and(is_short)
        };
        match parts.last_mut() {
            Some(last) if is_continued(last) => last.extend([" ", word]),
            _ => parts.push(word.into()),
        }
    }
    parts
}

/// Formats a number to follow an operator: `2`, but `(-2)`.
#[inline(never)]
pub fn operand(number: impl Into<f64>) -> String {
    let text = number.into().show();
    if text.starts_with('-') { format!("({text})") } else { text }
}

/// Names an index as a spreadsheet names columns: A to Z, then AA, AB and so on.
pub fn letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 { last.into() } else { format!("{}{last}", letters(index / 26 - 1)) }
}

/// Joins items as `A, B, C`. Those after the eighth are only counted, and no items give `none`.
pub fn listed(items: impl IntoIterator<Item: Show>) -> String {
    let mut items = items.into_iter();
    let first = gather(items.by_ref().take(8), show);
    join_list(first, items.count())
}

/// Joins all of the items as `A, B, C`. No items give `none`.
pub fn in_full(items: impl IntoIterator<Item: Show>) -> String {
    join_list(gather(items, show), 0)
}

#[inline(never)]
fn join_list(first: Vec<String>, left_out: usize) -> String {
    match left_out {
        0 if first.is_empty() => "none".into(),
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}

impl Show for f64 {
    fn show(&self) -> String {
        digits(*self, 3)
    }

    fn json(&self) -> Json {
        (self + 0.0).into()
    }
}

impl Show for f32 {
    fn show(&self) -> String {
        digits(*self, 3)
    }

    /// Converts through text, so that 0.1 is not printed as 0.10000000149.
    fn json(&self) -> Json {
        self.to_string().parse().map_or(Json::Null, |wide: f64| wide.json())
    }
}

impl Show for bool {
    fn show(&self) -> String {
        if *self { "yes" } else { "no" }.into()
    }

    fn json(&self) -> Json {
        (*self).into()
    }
}

impl<T: Show + ?Sized> Show for &T {
    fn show(&self) -> String {
        (*self).show()
    }

    fn json(&self) -> Json {
        (*self).json()
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self) -> String {
        self.as_ref().map_or("none".into(), T::show)
    }

    fn json(&self) -> Json {
        self.as_ref().map_or(Json::Null, T::json)
    }
}

/// A slice is shown as a point: `(1, 2, 3)`.
impl<T: Show> Show for [T] {
    #[inline(never)]
    fn show(&self) -> String {
        format!("({})", gather(self, T::show).join(", "))
    }

    #[inline(never)]
    fn json(&self) -> Json {
        Json::Array(gather(self, T::json))
    }
}

impl<T: Show, const N: usize> Show for [T; N] {
    fn show(&self) -> String {
        self[..].show()
    }

    fn json(&self) -> Json {
        self[..].json()
    }
}

macro_rules! impl_show {
    ($($kind:ty),+ => |$value:ident| $text:expr, $json:expr) => {$(
        impl Show for $kind {
            #[inline(never)]
            fn show(&self) -> String {
                let $value = self;
                $text
            }

            #[inline(never)]
            fn json(&self) -> Json {
                let $value = self;
                $json
            }
        }
    )+};
}

impl_show!(
    u8, i32, u32, i64, u64, usize, char, str, String
    => |value| value.to_string(), serde_json::json!(value)
);
impl_show!(
    Vec2, Vec3, Vec4, DVec2, DVec3, DVec4, IVec2, UVec2, I64Vec2
    => |vector| vector.to_array().show(), vector.to_array().json()
);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short() {
        assert_eq!(
            [2.2, 3.0 / 7.0, -0.0001, 100.0, f64::INFINITY].map(show),
            ["2.2", "0.429", "0", "100", "∞"]
        );
        assert_eq!([0.5625, -0.4375, 0.43749997].map(show), ["0.563", "-0.438", "0.438"]);
        assert_eq!(show(Vec2::new(0.1, -6.0)), "(0.1, -6)");
        assert_eq!(Vec2::new(0.1, -0.0).json().to_string(), "[0.1,0.0]");
    }

    #[test]
    fn long_lists_are_cut_short() {
        assert_eq!(listed(1..=10), "1, 2, 3, 4, 5, 6, 7, 8 and 2 more");
        assert_eq!(in_full(1..=10), "1, 2, 3, 4, 5, 6, 7, 8, 9, 10");
    }

    #[test]
    fn a_sentence_shows_its_named_values() {
        let t = 1.0 / 3.0;
        assert_eq!(sentence!("At {t} it is {point}.", point = [1, 2], t), "At 0.333 it is (1, 2).");
    }
}
