//! The questions of guess mode: a choice among a few answers, or a number to be typed.

use serde_json::Value as Json;

use super::gather::gather;
use super::input::numbers;
use super::show::{Show, show};

/// A question that guess mode asks while the previous step is still on screen. The sentence of the
/// step that holds it then explains the answer.
#[derive(Clone, Debug, Default)]
pub struct Guess {
    pub question: String,
    /// Two to six short answers, or only the right one if the answer is typed.
    pub choices: Vec<String>,
    pub answer: usize,
    /// The number, or the coordinates, to be typed. It is empty for a choice.
    pub numbers: Vec<f64>,
    /// The names of the values that are hidden until the question is answered.
    pub hidden: Vec<String>,
    /// Whether the step's line of pseudocode states the answer, and so is hidden too.
    pub hides_line: bool,
}

impl Guess {
    pub fn pick(
        question: impl Into<String>,
        choices: impl IntoIterator<Item: Show>,
        answer: usize,
    ) -> Self {
        Self {
            question: question.into(),
            choices: gather(choices, show),
            answer,
            ..Self::default()
        }
    }

    /// Asks for a number or a point to be typed.
    pub fn typed(question: impl Into<String>, right: impl Show) -> Self {
        Self::typed_json(question.into(), right.show(), &right.json())
    }

    #[inline(never)]
    fn typed_json(question: String, text: String, right: &Json) -> Self {
        let items = right.as_array().map_or(std::slice::from_ref(right), Vec::as_slice);
        let numbers = items.iter().map(Json::as_f64).collect::<Option<_>>().unwrap_or_default();
        Self { question, choices: vec![text], numbers, ..Self::default() }
    }

    /// Hides the values with these names until the question is answered.
    pub fn hiding(self, names: impl IntoIterator<Item: Show>) -> Self {
        Self { hidden: gather(names, show), ..self }
    }

    pub fn hiding_line(self) -> Self {
        Self { hides_line: true, ..self }
    }

    /// Whether `text` is the answer to a typed question. A decimal may be rounded, to two places or
    /// more. The error is the cause for not reading it, worded to follow "Your answer".
    pub fn accepts(&self, text: &str) -> Result<bool, String> {
        let given = numbers(self.numbers.len(), text)?;
        let is_right = |(given, right): (&f64, &f64)| {
            let is_rounded = |scale: f64| {
                let digits = given * scale;
                (digits - digits.round()).abs() < 1e-6 && (digits - right * scale).abs() <= 0.5001
            };
            let is_close = (given - right).abs() <= 5e-4 + 1e-6 * right.abs();
            is_close || (right.abs() >= 0.1 && is_rounded(100.0))
        };
        Ok(given.iter().zip(&self.numbers).all(is_right))
    }

    pub fn is_typed(&self) -> bool {
        !self.numbers.is_empty()
    }

    #[inline(never)]
    pub fn yes_no(question: impl Into<String>, yes: bool) -> Self {
        Self::pick(question, ["yes", "no"], usize::from(!yes))
    }

    /// Offers the right answer and the first three distinct wrong ones. They are sorted, so that
    /// their order does not reveal the answer.
    pub fn among<T: Show>(
        question: impl Into<String>,
        right: T,
        wrong: impl IntoIterator<Item = T>,
    ) -> Self {
        Self::among_texts(question.into(), right.show(), gather(wrong, show))
    }

    #[inline(never)]
    fn among_texts(question: String, right: String, wrong: Vec<String>) -> Self {
        let mut choices = vec![right.clone()];
        for choice in wrong {
            if choices.len() < 4 && !choices.contains(&choice) {
                choices.push(choice);
            }
        }
        choices.sort_by(|a, b| match (a.parse::<f64>(), b.parse::<f64>()) {
            (Ok(a), Ok(b)) => a.total_cmp(&b),
            (a_number, b_number) => (a_number.is_err(), a).cmp(&(b_number.is_err(), b)),
        });
        let answer = choices.iter().position(|choice| *choice == right).unwrap_or(0);
        Self { question, choices, answer, ..Self::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typed_answer_may_be_a_fraction_or_a_rounded_decimal() {
        let guess = Guess::typed("t?", 11.0 / 3.0);
        for (text, is_right) in [("11/3", true), ("3.667", true), ("3,67", true), ("3.7", false)] {
            assert_eq!(guess.accepts(text), Ok(is_right), "{text}");
        }
        let point = Guess::typed("P?", [2, -1]);
        assert_eq!(["(2, –1)", "2 1"].map(|text| point.accepts(text)), [Ok(true), Ok(false)]);
        assert_eq!(point.accepts("2"), Err("needs 2 numbers, not 1".into()));
    }

    #[test]
    fn choices_are_distinct_and_sorted() {
        let guess = Guess::among("t?", 2.0, [10.0, 2.0001, -1.0, 3.0, 4.0]);
        assert_eq!((guess.choices.join(" "), guess.answer), ("-1 2 3 10".into(), 1));
    }
}
