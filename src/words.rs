//! Small helpers for text that people read.

use std::fmt;

/// `text` with each control character and each bidirectional override replaced by `?`.
pub fn printable(text: &str) -> String {
    let reorders = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let replace = |c: char| match c {
        '\t' => ' ',
        _ if c.is_control() || reorders(c) => '?',
        _ => c,
    };
    text.chars().map(replace).collect()
}

/// `text` in lower case, without accents, subscripts, spaces, hyphens and underscores, so that
/// different spellings of a name compare equal.
#[cfg(feature = "cli")]
pub fn folded(text: &str) -> String {
    let plain = |c: char| match c {
        'à'..='å' => Some('a'),
        'ç' => Some('c'),
        'è'..='ë' => Some('e'),
        'ì'..='ï' => Some('i'),
        'ñ' => Some('n'),
        'ò'..='ö' => Some('o'),
        'ù'..='ü' => Some('u'),
        '₀'..='₉' => char::from_digit(u32::from(c) - u32::from('₀'), 10),
        ' ' | '-' | '–' | '_' | '\'' | '’' | '\u{300}'..='\u{36f}' => None,
        _ => Some(c),
    };
    text.to_lowercase().chars().filter_map(plain).collect()
}

/// The known word that `word` is most likely a misspelling of, by Jaro-Winkler similarity.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let scored =
        known.into_iter().map(|candidate| (strsim::jaro_winkler(&word, candidate), candidate));
    scored
        .filter(|(score, _)| *score > 0.7)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, candidate)| candidate)
}

/// Advice for an unknown word: the nearest known word, or else a list of the first 40.
pub fn suggestion<'a>(word: &str, known: impl Iterator<Item = &'a str> + Clone) -> String {
    match nearest(word, known.clone()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("use one of {}", known.take(40).collect::<Vec<_>>().join(", ")),
    }
}

/// `number` to so many significant digits, without trailing zeros.
pub fn significant(number: f64, digits: usize) -> String {
    let rounded = format!("{number:.*e}", digits - 1).parse().unwrap_or(number) + 0.0;
    if rounded == 0.0 || (1e-5..1e12).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// A count with thousands separators: `69,451`.
pub fn grouped(count: impl fmt::Display) -> String {
    let digits = count.to_string();
    let mut text = String::new();
    for (i, digit) in digits.chars().enumerate() {
        if i > 0 && (digits.len() - i).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Writes a count with its noun: `1 pixel`, `2 pixels`, `3 vertices`, `4 passes`.
#[cfg(feature = "cli")]
pub fn plural(count: usize, noun: &str) -> String {
    match noun {
        _ if count == 1 => format!("1 {noun}"),
        "vertex" => format!("{} vertices", grouped(count)),
        _ if noun.ends_with(['s', 'x']) => format!("{} {noun}es", grouped(count)),
        _ => format!("{} {noun}s", grouped(count)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_words_that_are_close() {
        assert_eq!(nearest("Shadng", ["shading", "shadows", "cull"]), Some("shading"));
        assert_eq!(nearest("xyzzy", ["shading", "cull"]), None);
    }

    #[test]
    fn groups_thousands() {
        assert_eq!([0, 999, 1_000, 1_111_216].map(grouped), ["0", "999", "1,000", "1,111,216"]);
    }
}
