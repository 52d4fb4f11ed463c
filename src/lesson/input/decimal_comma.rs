//! Text such as `2,5`, where it could be two numbers or one with a decimal comma.

use super::Input;
use super::key::{Form, Key};
use crate::error::{Error, Result};

impl Input {
    /// A sentence for each typed value whose comma could have been meant in another way.
    pub(super) fn comma_notes(&self) -> Vec<String> {
        let keys = self.lesson.keys.iter().zip(&self.is_inherited);
        let mut notes = Vec::new();
        for (key, _) in keys.filter(|(_, is_inherited)| !**is_inherited) {
            for (name, text) in self.possible_pairs(key) {
                notes.extend(halves(text).map(|(whole, decimals)| {
                    format!(
                        "In {name}, {text} is read as two numbers. For a decimal, write \
                         {whole}.{decimals}."
                    )
                }));
            }
            let text = self.text(key.name);
            let is_pair = text.split_once(',').is_some_and(|(_, second)| is_digits(second));
            if key.name == "t" && self.lesson.name == "bezier" && text == "0,1" {
                notes.push("In t, 0,1 is read as 0.1. For two values, write t=\"0 1\".".into());
            }
            if key.is_angle && key.size == (1, 3) && is_pair {
                let angle = self.number(key.name);
                notes.push(format!("In {}, {text} is read as one angle, {angle}°.", key.name));
            }
        }
        notes
    }

    /// The parts of a value that gave two numbers where one might be meant, each with its name.
    fn possible_pairs(&self, key: &Key) -> Vec<(&'static str, &str)> {
        let text = self.text(key.name);
        if key.form != Form::Text {
            let count: usize = self.items(key.name).iter().map(|item| item.numbers.len()).sum();
            return Vec::from_iter((key.size.0 == 1 && count == 2).then_some((key.name, text)));
        }
        let factors = |name: &'static str| {
            text.split(name).skip(1).filter_map(move |rest| {
                let rest = rest.trim_start_matches([':', ' ']).trim_start_matches("by ");
                Some((name, rest.split([' ', '@', ';']).next()?.trim_end_matches(',')))
            })
        };
        ["scale", "shear"].into_iter().flat_map(factors).collect()
    }
}

/// Refuses `scale=0,5`. A factor of 0 is rare, so as a pair it is unlikely to be what was meant.
pub fn check_scale(text: &str) -> Result<()> {
    match halves(text) {
        Some((whole @ ("0" | "-0"), decimals)) => {
            let cause = format!(
                "`scale` has `{text}`, which could be the factor {whole}.{decimals}, or the two \
                 factors 0 and {decimals}"
            );
            let cure = format!("write scale={whole}.{decimals} or scale=\"(0, {decimals})\"");
            Err(Error::invalid(cause).with_cure(cure))
        }
        _ => Ok(()),
    }
}

/// Rewrites a list of single numbers with decimal commas, such as `0,8; 0,3`.
pub fn with_decimal_points(text: &str) -> Option<String> {
    let words: Vec<_> = text.split([' ', ';']).filter(|word| !word.is_empty()).collect();
    let is_list = words.len() > 1
        && words.iter().all(|word| {
            word.split(',').count() <= 2 && !word.starts_with(',') && !word.ends_with(',')
        });
    is_list.then(|| words.join(" ").replace(',', "."))
}

/// The digits on each side of the comma, if `text` could be a decimal that is not whole.
fn halves(text: &str) -> Option<(&str, &str)> {
    text.split_once(',').filter(|(whole, decimals)| {
        is_digits(whole.trim_start_matches('-')) && is_digits(decimals) && !decimals.ends_with('0')
    })
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
