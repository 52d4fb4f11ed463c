//! Decodes text and numbers in the many forms that editors and exporters write.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// Detects UTF-16 by its byte order mark, or else by the zeros between its ASCII characters.
pub fn utf16_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return (encoding != UTF_8).then_some(encoding);
    }
    let start = bytes.get(..8)?;
    let zeros_at =
        |parity| start.iter().enumerate().all(|(i, &byte)| (byte == 0) == (i % 2 == parity));
    zeros_at(1).then_some(UTF_16LE).or(zeros_at(0).then_some(UTF_16BE))
}

/// Decodes UTF-16 or UTF-8, and falls back on Windows-1252.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(encoding) = utf16_encoding(bytes) {
        return encoding.decode_with_bom_removal(bytes).0;
    }
    let bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
    str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

/// Reads decimal commas, Fortran's `1.0D+00`, and the `-1.#IND` and `nan(ind)` of C libraries.
pub fn number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| {
        let word = word.trim_end_matches([',', ';']).to_ascii_lowercase();
        if word.contains(".#") || word.contains(",#") || word.contains("nan") {
            return Some(f64::NAN);
        }
        word.trim_end_matches('f')
            .replace(',', ".")
            .replace('d', "e")
            .replace('−', "-")
            .parse()
            .ok()
    })
}

/// The first word of a line, and the rest.
pub fn statement(line: &str) -> (&str, &str) {
    let line = line.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\x1a'));
    line.split_once(char::is_whitespace)
        .map_or((line, ""), |(keyword, rest)| (keyword, rest.trim_start()))
}

/// The words before any comment.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    without_comment(text).split_whitespace()
}

/// The text before a `#`. The one in `-1.#IND` does not start a comment.
pub fn without_comment(text: &str) -> &str {
    let comment = text
        .match_indices('#')
        .find(|&(at, _)| !text[..at].ends_with("1.") && !text[..at].ends_with("1,"));
    &text[..comment.map_or(text.len(), |(at, _)| at)]
}

/// The names that `name` may mean, likeliest first. `Material #25` may be a whole name, or a name
/// and a comment.
pub fn name_candidates(name: &str) -> impl Iterator<Item = &str> {
    let comments =
        name.rmatch_indices('#').filter(|&(at, _)| name[..at].ends_with(char::is_whitespace));
    let ends = std::iter::once(name.len()).chain(comments.map(|(at, _)| at).take(8));
    ends.map(|end| name[..end].trim().trim_matches(['"', '\'']))
}

/// Replaces each `%20` or the like in a URI with its byte.
pub fn percent_decode(uri: &str) -> Vec<u8> {
    let mut pieces = uri.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let escaped = piece
            .split_at_checked(2)
            .and_then(|(hex, rest)| Some((u8::from_str_radix(hex, 16).ok()?, rest)));
        let (byte, rest) = escaped.unwrap_or((b'%', piece));
        bytes.push(byte);
        bytes.extend_from_slice(rest.as_bytes());
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let units = || "o maçã".encode_utf16();
        let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
        let marked = [[b"\xff\xfe", &little[..]].concat(), [b"\xfe\xff", &big[..]].concat()];
        let narrow = ["o maçã".into(), "\u{feff}o maçã".into(), b"o ma\xe7\xe3".to_vec()];
        for bytes in [little, big].iter().chain(&marked).chain(&narrow) {
            assert_eq!(decode(bytes), "o maçã");
        }
    }

    #[test]
    fn numbers_are_read_in_every_dialect() {
        for word in ["2.5", "2,5", "+2.5,", "0.25D+01", "25E-1", "2.5f"] {
            assert_eq!(number(word), Some(2.5), "{word}");
        }
        for word in ["nan", "-1.#IND", "1.#QNAN0", "-nan(ind)", "1,#INF00"] {
            assert!(number(word).unwrap().is_nan(), "{word}");
        }
        assert_eq!(number("red"), None);
    }

    #[test]
    fn a_hash_is_a_comment_unless_it_is_part_of_a_number_or_a_name() {
        assert_eq!(words("1 -1.#IND 3#4 5").collect::<Vec<_>>(), ["1", "-1.#IND", "3"]);
        assert_eq!(
            name_candidates("Oak #25 # dark").collect::<Vec<_>>(),
            ["Oak #25 # dark", "Oak #25", "Oak"]
        );
    }
}
