//! Splits typed input at its keys, as in `from = (1, 2), to=3,4` or `from 1,2 to 3,4`.

use super::key::{Form, Key};
use super::tokens::{Group, points, with_plain_signs};
use super::vocabulary::is_among;

/// How many spaces of a value are tried as its end.
const MOST_SPLITS: usize = 32;

/// Returns each name as it was typed, with its value. Text before the first name gets an empty one.
pub fn assignments(text: &str, keys: &[Key]) -> Vec<(String, String)> {
    let text = with_ranges_assigned(&with_tuples_apart(&with_plain_signs(text)));
    let takes_ray = keys.iter().any(|key| key.name == "origin");
    let text = with_ray_assigned(&text).filter(|_| takes_ray).unwrap_or(text);
    let mut found = vec![(String::new(), String::new())];
    let mut rest = text.as_str();
    let mut open_brackets = 0_usize;
    while let Some(next) = rest.chars().next() {
        let last = found.len() - 1;
        let (name, value) = &mut found[last];
        let is_boundary = value.ends_with([' ', ',', ';', ')']) || rest.len() == text.len();
        let word_end = |c: char| !c.is_alphanumeric() && !"_-'".contains(c);
        if is_boundary && next.is_alphabetic() {
            let (word, after) = rest.split_at(rest.find(word_end).unwrap_or(rest.len()));
            let find = |name: &str| keys.iter().find(|key| key.name.eq_ignore_ascii_case(name));
            let is_key = find(word).is_some();
            let awaits_word = !name.is_empty()
                && (value.trim().is_empty()
                    || find(name).is_some_and(|key| key.form == Form::Text));
            let after_sign = match after.trim_start().strip_prefix('=') {
                Some(after) => (is_key || open_brackets == 0).then_some(after),
                None if !is_key || word.len() < 2 || awaits_word => None,
                None if word == "to" && is_among(name, "window viewport") => None,
                None if after.starts_with(':') => after.get(1..).filter(|_| !text.contains('=')),
                None => after.strip_prefix(' '),
            };
            if let Some(after) = after_sign {
                found.push((word.into(), String::new()));
                rest = after;
                open_brackets = 0;
                continue;
            }
        }
        match next {
            '(' | '[' => open_brackets += 1,
            ')' | ']' => open_brackets = open_brackets.saturating_sub(1),
            _ => {}
        }
        value.push(next);
        rest = &rest[next.len_utf8()..];
    }
    for (_, value) in &mut found {
        let words: Vec<_> =
            value.trim_end_matches([' ', ',', ';', '.']).split_whitespace().collect();
        *value = words.join(" ");
    }
    found.retain(|(name, value)| !name.is_empty() || !value.is_empty());
    found.into_iter().flat_map(|(name, value)| with_points_apart(name, &value)).collect()
}

/// The ways to split `value` at a space outside brackets, so that only points follow.
pub fn before_points(value: &str) -> impl Iterator<Item = (&str, &str)> {
    let are_points = |text| {
        points(text).is_some_and(|points| points.iter().all(|point| point.literals.len() > 1))
    };
    let splits = value.match_indices(' ').take(MOST_SPLITS);
    let splits = splits.map(|(at, _)| (value[..at].trim_end_matches([',', ';']), &value[at + 1..]));
    let is_closed = |own: &str| own.matches(['(', '[']).count() <= own.matches([')', ']']).count();
    splits.filter(move |(own, rest)| is_closed(own) && are_points(rest))
}

/// Separates the points in `ymax=6 A(1,1) B(5,3)` from the number, the word or the matrix that
/// they follow.
fn with_points_apart(name: String, value: &str) -> Vec<(String, String)> {
    let is_complete = |(own, rest): &(&str, &str)| {
        let starts_point = rest.starts_with(|c: char| c == '(' || c.is_alphabetic());
        let is_matrix = is_among(&name, "matrix matriz") && own.ends_with(']');
        !name.is_empty() && (own.parse::<f64>().is_ok() || is_matrix) && starts_point
    };
    let split = if is_among(&name, "example seed") {
        value.split_once(' ')
    } else {
        before_points(value).next().filter(is_complete)
    };
    match split {
        Some((own, rest)) => vec![(name, own.into()), (String::new(), rest.into())],
        None => vec![(name, value.into())],
    }
}

/// Rewrites `1 <= x <= 9` and `x ∈ [1, 9]` as assignments to x, in text that has no keys.
fn with_ranges_assigned(text: &str) -> String {
    let compact = text.replace('≤', "<=").replace(" <=", "<=").replace("<= ", "<=");
    let has_ranges = ["<=x<=", "∈"].iter().any(|sign| compact.contains(sign));
    if !has_ranges || compact.replace("<=", "").contains('=') {
        return text.into();
    }
    let assigned = |word: &str| match word.split("<=").collect::<Vec<_>>()[..] {
        [low, axis, high] => format!("{axis}={low}..{high}"),
        _ => word.replace('∈', "="),
    };
    compact.split(' ').map(assigned).collect::<Vec<_>>().join(" ")
}

/// Rewrites `R(t) = (0, 0, 5) + t (0, 0, -1)` as an origin and a direction.
fn with_ray_assigned(text: &str) -> Option<String> {
    const PARAMETERS: [char; 4] = ['t', 's', 'u', 'λ'];
    const TIMES: [char; 3] = [' ', '*', '·'];
    text.match_indices(')').find_map(|(close, _)| {
        let rest = text[close + 1..].trim_start();
        let sign = if rest.starts_with('-') { "-" } else { "" };
        let term = rest.strip_prefix(['+', '-'])?.trim_start();
        let leading = term.strip_prefix(PARAMETERS).map(|rest| rest.trim_start_matches(TIMES));
        let (direction, after) = leading.unwrap_or(term).strip_prefix('(')?.split_once(')')?;
        let after = match leading {
            Some(_) => after,
            None => after.trim_start_matches(TIMES).strip_prefix(PARAMETERS)?,
        };
        let (mut before, origin) = text[..close].rsplit_once('(')?;
        while let Some(named) = before.trim_end().strip_suffix(['=', ':']) {
            before = named.trim_end().trim_end_matches(|c| !" =:".contains(c));
        }
        Some(format!("{before} origin=({origin}) direction={sign}({direction}) {after}"))
    })
}

/// Rewrites each `(x1, y1) = (2, 3)` as `x1=2 y1=3`.
fn with_tuples_apart(text: &str) -> String {
    let mut done = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('(') {
        done += before;
        let (pairs, after) = tuple_assignment(after).unwrap_or(("(".into(), after));
        done += &pairs;
        rest = after;
    }
    done + rest
}

/// Reads `x1, y1) = (2, 3)`, and returns the text after it too.
fn tuple_assignment(text: &str) -> Option<(String, &str)> {
    let (names, rest) = text.split_at(text.find(['(', ')'])?);
    let rest = rest.strip_prefix(')')?.trim_start().strip_prefix('=')?.trim_start();
    let mut depth = 0;
    let end = rest.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    })?;
    let (numbers, rest) = rest.split_at_checked(end + 1)?;
    let numbers = Group::joined(&points(numbers)?).literals;
    let names: Vec<_> = names.split([',', ';']).map(str::trim).collect();
    let pairs =
        names.iter().zip(&numbers).map(|(name, number)| format!(" {name}={} ", number.text));
    (names.len() == numbers.len()).then(|| (pairs.collect(), rest))
}
