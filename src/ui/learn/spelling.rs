//! Mathematical signs for a terminal that lacks them, where no single character would mean the same.

use super::figure::look;
use crate::ui::Theme;

const SIGNS: &[(&str, &str)] = &[
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
    ("→", "->"),
    ("←", "<-"),
    ("±", "+-"),
    ("∞", "inf"),
    ("√", "sqrt "),
    ("°", " deg"),
    ("½", "1/2"),
    ("²", "^2"),
    ("ᵀ", "^T"),
    ("…", "..."),
    ("Σ", "sum"),
];

pub fn spelled(text: &str, theme: &Theme) -> String {
    if look::has_all_glyphs(theme) || text.is_ascii() {
        return text.into();
    }
    SIGNS.iter().fold(text.into(), |text: String, (sign, letters)| text.replace(sign, letters))
}
