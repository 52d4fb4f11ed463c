//! Parses the value of one key, and checks it against the key's limits.
//!
//! The text is read in the usual way first. Other readings, such as decimal commas, are tried when
//! the punctuation calls for them, and are taken only if they give the key the shape that it needs.

use super::decimal_comma::is_digits;
use super::expression::rounded;
use super::key::{Form, Key};
use super::measured::Number;
use super::notation::{drop_closing_vertex, drop_homogeneous, in_other_notation, named_colors};
use super::tokens::{Group, Literal, groups, tokens, with_decimal_commas, with_plain_signs};
use super::vocabulary::{CHOICES, INFINITY, NOTHING, is_among, meanings, part_index};
use crate::lesson::show::{letters, show};
use crate::limits::LESSON_VERTICES;
use crate::words::{folded, plural, printable};

/// A point, or an item of a list.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Item {
    /// The name that was typed. Every item of a named list has one.
    pub name: String,
    pub numbers: Vec<f64>,
}

/// A value that fits its key.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Value {
    /// The value as it was typed.
    pub text: String,
    pub items: Vec<Item>,
}

/// Returns the value, or the cause for refusing it, worded to follow the key's name.
pub fn parse(key: &Key, text: &str) -> Result<Value, String> {
    let text = printable(with_plain_signs(text).trim().trim_matches(['"', '\'']));
    let may_be_empty = key.is_optional || key.count.0 == 0;
    let groups = match key.form {
        _ if may_be_empty && (text.is_empty() || is_among(&folded(&text), NOTHING)) => {
            return Ok(Value::default());
        }
        _ if key.is_optional && key.name == "clear" && is_among(&text.to_lowercase(), INFINITY) => {
            return Ok(Value::default());
        }
        Form::Text => Vec::new(),
        Form::Choice(choices) => return choice(choices, &text),
        _ => read(key, &text)?,
    };
    let items = groups.into_iter().map(|group| item(key, group)).collect::<Result<_, _>>()?;
    Ok(Value { text, items: with_names(key, items)? })
}

/// Reads a number, or a point of `size` numbers, that belongs to no key.
pub fn numbers(size: usize, text: &str) -> Result<Vec<f64>, String> {
    let key = Key::point("", size, "").within(f64::MIN, f64::MAX);
    Ok(parse(&key, text)?.items.swap_remove(0).numbers)
}

/// Returns the one of `choices` that `name` names, is another word for, or alone begins.
pub fn choice(choices: &[&str], name: &str) -> Result<Value, String> {
    let word = folded(name);
    let word = word.strip_prefix("gl").unwrap_or(&word);
    let named = |name: &str| choices.iter().find(|choice| folded(choice) == folded(name));
    let begun: Vec<_> = choices.iter().filter(|choice| folded(choice).starts_with(word)).collect();
    let found = named(name)
        .or_else(|| named(word))
        .or_else(|| meanings(CHOICES, word).find_map(named))
        .or_else(|| (begun.len() == 1 && word.len() >= 3).then(|| begun[0]));
    match found {
        Some(&choice) => Ok(Value { text: choice.into(), items: Vec::new() }),
        None => Err(format!("is one of {}, not `{}`", choices.join(", "), shortened(name))),
    }
}

/// Writes an item as it would be typed: `1,2`, or `A:1,2` if it has a name.
pub fn item_text(name: &str, numbers: &[String]) -> String {
    let numbers = numbers.join(",");
    if name.is_empty() { numbers } else { format!("{name}:{numbers}") }
}

/// Splits `text` into items that have the sizes and the count that `key` needs.
fn read(key: &Key, text: &str) -> Result<Vec<Group>, String> {
    if let Some(group) = in_other_notation(key, text)? {
        return shaped(key, vec![group]);
    }
    if let Some(colors) = named_colors(key, text)? {
        return shaped(key, colors);
    }
    let text = &as_one_number(key, text)?;
    let reading = |text: &str, spaces_join| {
        let is_one_number = key.form == Form::Single && key.size == (1, 1);
        groups(&tokens(text, is_one_number)?, spaces_join)
    };
    let as_items = |text: &str, spaces_join| shaped(key, reading(text, spaces_join)?);
    let decimal = with_decimal_commas(text).and_then(|text| as_items(&text, false).ok());
    match (as_items(text, false), decimal) {
        (Ok(usual), None) => Ok(usual),
        (Ok(usual), Some(_)) if key.form == Form::Named => Ok(usual),
        (Ok(usual), Some(decimal))
            if key.size.0 > 1 && usual.len() != decimal.len() && !text.contains(['(', '|']) =>
        {
            Err("could have decimal commas, or be several points. Put round brackets around each \
                 point, as in (1,5; 2,5) or (1,5) (2,5)"
                .into())
        }
        (_, Some(decimal)) => Ok(decimal),
        (Err(cause), None) if key.form == Form::Single || key.size.0 == 1 => Err(cause),
        (Err(cause), None) => match as_items(text, true) {
            Ok(items) => Ok(items),
            Err(_) => in_equal_parts(key, &reading(text, false)?)?.ok_or(cause),
        },
    }
}

/// Rewrites the decimal comma of `0,5` and the ratio `16:9`, where the key cannot take two numbers.
fn as_one_number(key: &Key, text: &str) -> Result<String, String> {
    let is_scalar = key.size == (1, 1) && key.form == Form::Single;
    let is_grey_or_angle =
        key.size.0 == 1 && key.size.1 >= 3 && (key.range.0 >= 0.0 || key.is_angle);

    let Some((before, after)) = text.split_once([',', ':']) else { return Ok(text.into()) };
    let whole = before.trim_start_matches(['+', '-']);
    let decimals = after.trim_end_matches(|c: char| !c.is_ascii_digit());
    if !(is_scalar || is_grey_or_angle) || !is_digits(whole) || !is_digits(decimals) {
        return Ok(text.into());
    }
    if text.contains(':') {
        return Ok(format!("{before}/{after}"));
    }
    if decimals.len() == 3 && whole.len() <= 3 && !whole.starts_with('0') {
        return Err(format!(
            "has `{}`, whose comma could mark decimals or thousands. Write {before}.{decimals} or \
             {before}{decimals}",
            shortened(text)
        ));
    }
    Ok(format!("{before}.{after}"))
}

/// Joins or splits groups into the items of `key`, and checks their sizes and their count.
fn shaped(key: &Key, groups: Vec<Group>) -> Result<Vec<Group>, String> {
    let mut items = match key.form {
        Form::Single => vec![one_point(key, groups)?],
        _ if key.size == (1, 1) => groups.iter().flat_map(|group| split(group, 1)).collect(),
        _ => list_items(key, &groups),
    };
    drop_closing_vertex(key, &mut items);
    for item in &mut items {
        drop_homogeneous(key, item);
        let words: Vec<_> = item.literals.iter().map(|literal| literal.text.clone()).collect();
        check_size(key, &words)?;
    }
    check_count(key, items.len())?;
    Ok(items)
}

/// Joins groups into one point. Parts that have names, as in `(y=1, x=2)` or `r:1 c:0,0,5`, are put
/// in order, and so is a sphere's radius before its centre, as in `1,(0,0,5)`.
fn one_point(key: &Key, mut groups: Vec<Group>) -> Result<Group, String> {
    if key.name == "sphere" && groups.iter().map(|group| group.literals.len()).eq([1, 3]) {
        groups.reverse();
    }
    let place = |group: &Group| part_index(key.name, &folded(&group.name), group.literals.len());
    if groups.iter().all(|group| place(group).is_some()) {
        groups.sort_by_key(place);
    }
    let axis = |group: &Group| {
        let index = ["x", "y", "z", "w"].iter().position(|name| group.name == *name);
        index.filter(|_| group.literals.len() == 1)
    };
    if groups.len() < 2 || groups.iter().any(|group| axis(group).is_none()) {
        return Ok(Group::joined(&groups));
    }
    groups.sort_by_key(axis);
    if groups.iter().enumerate().any(|(index, group)| axis(group) != Some(index)) {
        return Err("needs each of its coordinates once, from x on".into());
    }
    Ok(Group { name: String::new(), ..Group::joined(&groups) })
}

/// An item may be written point by point, with one name for it all or a name for each point.
fn list_items(key: &Key, groups: &[Group]) -> Vec<Group> {
    let fits = |size: usize| (key.size.0..=key.size.1).contains(&size);
    let point_by_point = |groups: &[Group]| {
        let size = groups.first().map_or(0, |group| group.literals.len());
        let is_even = groups.iter().all(|group| group.literals.len() == size);
        let count = if size == 3 && key.size.1 == 9 { 3 } else { key.points };
        let chunk = if is_even && !fits(size) && fits(size * count) { count } else { 1 };
        groups.chunks(chunk).map(Group::joined).collect::<Vec<_>>()
    };
    if key.form == Form::List || groups.iter().all(|group| !group.name.is_empty()) {
        return point_by_point(groups);
    }
    let under_one_name = |groups: &[Group]| match Group::joined(groups) {
        whole if !whole.name.is_empty() && fits(whole.literals.len()) => vec![whole],
        _ => point_by_point(groups),
    };
    groups.chunk_by(|_, next| next.name.is_empty()).flat_map(under_one_name).collect()
}

/// Splits a group into parts of `size` numbers. The first keeps the name.
fn split(group: &Group, size: usize) -> Vec<Group> {
    let mut name = group.name.clone();
    let part =
        |chunk: &[Literal]| Group { name: std::mem::take(&mut name), literals: chunk.to_vec() };
    group.literals.chunks(size).map(part).collect()
}

/// Reads a list whose points are not set apart, such as `0,0,8,0,4,6` or `0 0 8 0 4 6`.
fn in_equal_parts(key: &Key, groups: &[Group]) -> Result<Option<Vec<Group>>, String> {
    if groups.len() > 1 && groups.iter().any(|group| group.literals.len() > 1) {
        return Ok(None);
    }
    let whole = Group::joined(groups);
    let count = whole.literals.len();
    let fits = |&size: &usize| count.is_multiple_of(size) && check_count(key, count / size).is_ok();
    match (key.size.0..=key.size.1).filter(fits).collect::<Vec<_>>()[..] {
        [] => Ok(None),
        [size] => Ok(Some(split(&whole, size))),
        [first, second, ..] => Err(format!(
            "has {count} numbers, which could be items of {first} or of {second}. Put brackets \
             around each item"
        )),
    }
}

fn item(key: &Key, group: Group) -> Result<Item, String> {
    let number = |literal: &Literal| {
        let value = literal.quantity.value;
        let is_radians = key.is_angle && literal.quantity.is_radians;
        let value = if is_radians { rounded(value.to_degrees()) } else { value };
        check_number(key, Number::Double(value), &literal.text)
    };
    Ok(Item {
        numbers: group.literals.iter().map(number).collect::<Result<_, _>>()?,
        name: group.name,
    })
}

/// Checks that names differ, and gives the items of a named list that have none a free letter.
fn with_names(key: &Key, mut items: Vec<Item>) -> Result<Vec<Item>, String> {
    let names: Vec<_> = items.iter().map(|item| item.name.clone()).collect();
    for (index, name) in names.iter().enumerate() {
        if !name.is_empty() && names[..index].contains(name) {
            return Err(format!("has two items named `{name}`"));
        }
    }
    let free = (0..).map(letters).filter(|name| !names.contains(name));
    let unnamed = items.iter_mut().filter(|item| key.form == Form::Named && item.name.is_empty());
    unnamed.zip(free).for_each(|(item, name)| item.name = name);
    Ok(items)
}

/// Checks how many numbers a point or an item has.
pub fn check_size(key: &Key, words: &[String]) -> Result<(), String> {
    let (fewest, most) = key.size;
    if (fewest..=most).contains(&words.len()) {
        return Ok(());
    }
    let wanted =
        if fewest == most { plural(most, "number") } else { format!("{fewest} to {most} numbers") };
    Err(match key.form {
        Form::Single if fewest == 2 && words.len() == 4 && !key.whole => format!(
            "needs {wanted}, not 4. With decimal commas, put a semicolon between the numbers, as \
             in 1,5;2,5"
        ),
        Form::Single => format!("needs {wanted}, not {}", words.len()),
        _ if key.size == (1, 3) => format!(
            "has {} numbers in one item. Put spaces between items, and commas only within r,g,b",
            words.len()
        ),
        _ => format!(
            "needs {wanted} in each item, but `{}` has {}",
            shortened(&words.join(",")),
            words.len()
        ),
    })
}

/// Checks a number against the limits of `key`. A refusal quotes it as `word`.
pub fn check_number(key: &Key, number: Number, word: &str) -> Result<f64, String> {
    let value = number.value();
    let word = shortened(word);
    let (least, greatest) = key.range;
    if !value.is_finite() {
        Err(format!("has `{word}`, which is not a number"))
    } else if !number.is_within(least, greatest) {
        Err(format!("has {word}, outside the limit of {} to {}", limit(least), limit(greatest)))
    } else if key.whole && value.fract() != 0.0 {
        Err(format!("takes whole numbers, not {word}"))
    } else {
        // Adding zero turns -0 into 0.
        Ok(value + 0.0)
    }
}

fn limit(number: f64) -> String {
    if number.abs() < 0.01 { number.to_string() } else { show(number) }
}

/// Checks how many items a list has.
pub fn check_count(key: &Key, count: usize) -> Result<(), String> {
    if count < key.count.0 {
        return Err(format!("needs at least {}, not {count}", plural(key.count.0, "item")));
    }
    let most = key.count.1.min(LESSON_VERTICES);
    if count > most {
        Err(format!("has more than the limit of {}", plural(most, "item")))
    } else {
        Ok(())
    }
}

/// Shortens typed text so that an error can quote it.
pub fn shortened(text: &str) -> String {
    if text.chars().count() > 24 {
        text.chars().take(21).chain("...".chars()).collect()
    } else {
        text.into()
    }
}
