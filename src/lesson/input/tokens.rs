//! Splits the text of a value into numbers, names and separators, and groups them into points.

use super::expression::{self, Quantity};
use super::parse::shortened;
use super::vocabulary::{CONNECTIVES, FILLERS, TYPE_NAMES, is_among};

const LONGEST_NAME: usize = 8;

/// A number, and the text that it was read from.
#[derive(Clone, Debug)]
pub struct Literal {
    pub quantity: Quantity,
    pub text: String,
}

/// Numbers that were written together, such as those of `A(1, 2)`.
#[derive(Clone, Debug, Default)]
pub struct Group {
    pub name: String,
    pub literals: Vec<Literal>,
}

#[derive(Clone, Debug)]
pub enum Token {
    Number(Literal),
    Name(String),
    Comma,
    /// A bracket, a semicolon, or a dash or word between two points.
    Break,
}

impl Literal {
    pub fn of(value: f64) -> Self {
        Self { quantity: Quantity { value, is_radians: false }, text: value.to_string() }
    }
}

impl Group {
    /// Joins groups into one. Their names are joined too, so that points A and B make AB.
    pub fn joined(groups: &[Self]) -> Self {
        let name: String = groups.iter().map(|group| group.name.as_str()).collect();
        Self {
            name: if name.chars().count() > LONGEST_NAME { String::new() } else { name },
            literals: groups.iter().flat_map(|group| group.literals.iter().cloned()).collect(),
        }
    }

    /// The numbers as they were typed, separated by commas.
    pub fn numbers_text(&self) -> String {
        self.literals.iter().map(|literal| literal.text.as_str()).collect::<Vec<_>>().join(",")
    }
}

/// Replaces the dashes, spaces and punctuation of typeset and East Asian text by those of ASCII.
pub fn with_plain_signs(text: &str) -> String {
    let plain = |c: char| match c {
        '−' | '\u{2010}'..='\u{2015}' => '-',
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - 0xfee0).unwrap_or(c),
        '、' | '،' => ',',
        '′' | '’' | '‘' => '\'',
        '“' | '”' => '"',
        _ if c.is_whitespace() => ' ',
        _ => c,
    };
    text.chars().map(plain).collect()
}

/// Returns the tokens of `text`, or the cause for refusing it. Only `is_one_number` lets plain
/// numbers be added, because the dash in `0,0 - 8,0` joins two points.
pub fn tokens(text: &str, is_one_number: bool) -> Result<Vec<Token>, String> {
    let text = text.replace("->", ";").replace(['[', '{', '<', '⟨', '〈'], "(");
    let text = text.replace([']', '}', '>', '⟩', '〉'], ")");
    let text = [")^T", ")^t", ")ᵀ", ")'"].iter().fold(text, |text, mark| text.replace(mark, ")"));
    let mut tokens = Vec::new();
    let mut rest = text.trim();
    while !rest.is_empty() {
        let read = &text[..text.trim_end().len() - rest.len()];
        let (token, after) = next_token(read, rest, is_one_number).ok_or_else(|| {
            let word = rest.split([',', ';', ' ', ')']).next().unwrap_or(rest);
            format!("has `{}`, which is not a number", shortened(word))
        })?;
        if matches!(&token, Token::Name(name) if !(1..=LONGEST_NAME).contains(&name.chars().count()))
        {
            return Err(format!("takes names of 1 to {LONGEST_NAME} letters or digits"));
        }
        tokens.push(token);
        rest = after.trim_start();
    }
    Ok(tokens)
}

/// The token at the start of `rest`, and the text after it. `read` is the text before it.
fn next_token<'a>(read: &str, rest: &'a str, is_one_number: bool) -> Option<(Token, &'a str)> {
    let after_word = rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_'".contains(c));
    let word = &rest[..rest.len() - after_word.len()];
    let next = after_word.trim_start();
    if let Some(after) = next.strip_prefix([':', '=']) {
        return Some((Token::Name(word.into()), after));
    }
    let follows_point = read.trim_end().ends_with(|c: char| c == ')' || c.is_ascii_digit());
    if let Some(after) = rest.strip_prefix('-').filter(|_| follows_point) {
        let is_sign = read.ends_with(' ') && !after.starts_with([' ', '(']);
        let is_between_points = read.ends_with([' ', ')']);
        if !is_sign {
            return is_between_points.then_some((Token::Break, after));
        }
    }
    if let Some((literal, after)) = number(rest, is_one_number) {
        return Some((Token::Number(literal), after));
    }
    if let Some(after) = rest.strip_prefix(['x', 'X', '×']).filter(|_| follows_point)
        && (!read.ends_with(' ') || after.starts_with(' '))
    {
        return Some((Token::Break, after));
    }
    let is_connective = follows_point && after_word.starts_with(' ') && is_among(word, CONNECTIVES);
    if is_connective || (next.starts_with('(') && is_among(&word.to_lowercase(), TYPE_NAMES)) {
        return Some((Token::Break, next));
    }
    if after_word.starts_with(' ') && is_among(&word.to_lowercase(), FILLERS) {
        return Some((Token::Break, next));
    }
    let is_short_capital = word.starts_with(char::is_uppercase) && word.chars().count() <= 2;
    let names_numbers = is_short_capital && number(next, false).is_some();
    if word.starts_with(char::is_alphabetic) && (next.starts_with('(') || names_numbers) {
        let is_function = is_among(word, "sqrt sin cos tan exp log ln abs");
        return (!is_function).then(|| (Token::Name(word.into()), next));
    }
    match rest.strip_prefix(',') {
        Some(after) => Some((Token::Comma, after)),
        None => Some((Token::Break, rest.strip_prefix(['(', ')', ';', '|', '→'])?)),
    }
}

fn number(text: &str, is_one_number: bool) -> Option<(Literal, &str)> {
    let (mut quantity, mut after) = expression::read(text, true)?;
    let read = |after: &str| &text[..text.len() - after.len()];
    if !is_one_number && read(after).chars().all(|c| c.is_ascii_digit() || " .+-".contains(c)) {
        (quantity, after) = expression::read(text, false)?;
    }
    let is_cut_short = after.starts_with(|c: char| {
        (c.is_alphanumeric() && !c.eq_ignore_ascii_case(&'x')) || ".+".contains(c)
    });
    (!is_cut_short).then(|| (Literal { quantity, text: read(after).into() }, after))
}

/// Groups the numbers into points. Commas join numbers and spaces separate them, as in `0,0 8,0`.
/// With `spaces_join` it is the reverse, as in `0 0, 8 0`. Spaces also join the numbers between two
/// breaks if there is no comma among them.
pub fn groups(tokens: &[Token], spaces_join: bool) -> Result<Vec<Group>, String> {
    let is_break = |token: &Token| matches!(token, Token::Break | Token::Name(_));
    let has_breaks = tokens.iter().any(is_break);
    let mut groups: Vec<Group> = Vec::new();
    let mut name = String::new();
    for part in tokens.split_inclusive(is_break) {
        let has_comma = part
            .windows(3)
            .any(|run| matches!(run, [Token::Number(_), Token::Comma, Token::Number(_)]));
        let mut joins = false;
        let mut has_number = false;
        for token in part {
            match (token, groups.last_mut()) {
                (Token::Number(literal), Some(group)) if joins => {
                    group.literals.push(literal.clone())
                }
                (Token::Number(literal), _) => groups.push(Group {
                    name: std::mem::take(&mut name),
                    literals: vec![literal.clone()],
                }),
                // Of a name and the name of its first point, the outer one is kept.
                (Token::Name(next), _) if name.is_empty() => name.clone_from(next),
                _ => {}
            }
            has_number |= matches!(token, Token::Number(_));
            joins = has_number
                && match token {
                    Token::Comma => !spaces_join,
                    _ => spaces_join || (has_breaks && !has_comma),
                };
        }
    }
    if name.is_empty() { Ok(groups) } else { Err(format!("has no numbers after `{name}:`")) }
}

/// The points that `text` holds, if it can be read.
pub fn points(text: &str) -> Option<Vec<Group>> {
    let text = with_decimal_commas(text).filter(|_| text.contains('(')).unwrap_or(text.into());
    groups(&tokens(&text, false).ok()?, false).ok()
}

/// Rewrites `1,5;2,5` or `(1,5|2,5)` as `1.5,2.5`. `None` if no semicolon or bar stands between
/// two numbers.
pub fn with_decimal_commas(text: &str) -> Option<String> {
    let parts: Vec<_> = text.split([';', '|']).map(str::trim).collect();
    let joins_numbers = |pair: &[&str]| {
        let is_bracketed = pair[0].ends_with([')', ']']) && pair[0].contains(',');
        !is_bracketed && !pair[1].is_empty()
    };
    parts.windows(2).any(joins_numbers).then(|| {
        let with_points = |part: &&str| {
            let is_decimal = |at: usize| {
                let is_digit = |c: char| c.is_ascii_digit();
                part[..at].ends_with(is_digit) && part[at + 1..].starts_with(is_digit)
            };
            let replace = |(at, c)| if c == ',' && is_decimal(at) { '.' } else { c };
            part.char_indices().map(replace).collect::<String>()
        };
        parts.iter().map(with_points).collect::<Vec<_>>().join(",")
    })
}
