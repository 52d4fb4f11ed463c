//! Mathematical signs for a terminal without UTF-8, where no single character would mean the same.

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
    if theme.is_unicode() || text.is_ascii() {
        return text.into();
    }
    SIGNS.iter().fold(text.into(), |text: String, (sign, letters)| text.replace(sign, letters))
}
