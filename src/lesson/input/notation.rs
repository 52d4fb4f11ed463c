//! Reads the notations that are not a plain list of numbers: a window by its corners or its
//! ranges, a plane by its equation, a vector in i, j and k or with a factor, a colour by its name
//! or in hexadecimal, and homogeneous coordinates.

use super::expression::{linear, read};
use super::key::{Form, Key};
use super::parse::shortened;
use super::tokens::{Group, Literal, points};
use super::vocabulary::{COLORS, is_among};
use crate::lesson::show::in_full;

/// The numbers of a whole value that is written in such a notation.
pub fn in_other_notation(key: &Key, text: &str) -> Result<Option<Group>, String> {
    let numbers = match key.name {
        _ if key.form != Form::Single && key.size.0 != 3 => None,
        "window" | "viewport" => match ranges(text) {
            Some(numbers) => Some(numbers),
            None => by_corners(key, text)?,
        },
        "plane" => plane(text),
        // As a vector, `2x` would scale y by 0.
        "scale" => scaled(text),
        _ => vector(key, text).or_else(|| scaled(text)),
    };
    let literals = |numbers: Vec<f64>| numbers.into_iter().map(Literal::of).collect();
    Ok(numbers.map(|numbers| Group { name: String::new(), literals: literals(numbers) }))
}

/// Reads `red, #00ff00`, if the key can hold colours.
pub fn named_colors(key: &Key, text: &str) -> Result<Option<Vec<Group>>, String> {
    let is_in_bytes = is_among(key.name, "texels samples");
    let channel =
        |share: f64| Literal::of(if is_in_bytes { (share * 255.0).round() } else { share });
    let color = |word: &str| {
        let Some(channels) = color_of(word) else {
            let names = in_full(COLORS.iter().filter_map(|(_, channels)| color_name(channels)));
            return Err(format!("has `{}`, which is not one of {names}", shortened(word)));
        };
        Ok(Group { name: String::new(), literals: channels.map(channel).into() })
    };
    let words = || text.split([',', ';', ' ', '(', ')', '[', ']']).filter(|word| !word.is_empty());
    let takes_colors = key.name == "intensities"
        || (key.size.1 == 3 && key.range.0 >= 0.0 && !is_among(key.name, "hsv hsl"));
    let has_names = takes_colors && words().any(|word| color(word).is_ok());
    has_names.then(|| words().map(color).collect()).transpose()
}

pub fn color_name(channels: &[f64]) -> Option<&'static str> {
    COLORS.iter().find(|(_, color)| color == channels)?.0.split(' ').next()
}

/// Drops the 1 of `(x, y, z, 1)`, and the last row of a 4x4 affine matrix.
pub fn drop_homogeneous(key: &Key, group: &mut Group) {
    let extra = values(group).split_off(key.size.1.min(group.literals.len()));
    if matches!((key.size.1, &extra[..]), (3, [1.0]) | (12, [0.0, 0.0, 0.0, 1.0])) {
        group.literals.truncate(key.size.1);
    }
}

/// Drops the second A of the polygon `A B C A`, where it could not be a vertex of its own.
pub fn drop_closing_vertex(key: &Key, items: &mut Vec<Group>) {
    if let [first, _, _, .., last] = &items[..]
        && first.name == last.name
        && values(first) == values(last)
        && (!first.name.is_empty() || key.count == (items.len() - 1, items.len() - 1))
    {
        items.pop();
    }
}

fn values(group: &Group) -> Vec<f64> {
    group.literals.iter().map(|literal| literal.quantity.value).collect()
}

/// Reads `[0,10]x[0,6]`, `0..10, 0..6`, `0 <= x <= 10, 0 <= y <= 6` or the size `1024x768`.
fn ranges(text: &str) -> Option<Vec<f64>> {
    let compact = text.to_lowercase().replace(' ', "").replace("<=", "<").replace('≤', "<");
    let compact = match compact.strip_suffix("^2").or(compact.strip_suffix('²')) {
        Some(range) => format!("{range}x{range}"),
        None => {
            compact.replace('∈', ":").replace(",y:", "x").replace(";y:", "x").replace("y:", "x")
        }
    };
    let compact = compact.strip_prefix("x:").unwrap_or(&compact);
    let mut ranges = compact.to_owned();
    let mut axes = Vec::new();
    for (axis, between) in ["<x<", "<y<", "<z<"].into_iter().enumerate() {
        axes.extend(compact.find(between).map(|at| (at, axis)));
        ranges = ranges.replace(between, "..");
    }
    let numbers = if ranges.contains("..") {
        values(&Group::joined(&points(&ranges.replace("and", ",").replace("..", ","))?))
    } else {
        let parts =
            compact.split(['x', '×']).map(|part| Some(values(&Group::joined(&points(part)?))));
        match &parts.collect::<Option<Vec<_>>>()?[..] {
            [width, height] if width.len() == 1 && height.len() == 1 => {
                vec![0.0, width[0], 0.0, height[0]]
            }
            parts if parts.iter().all(|part| part.len() == 2) => parts.concat(),
            _ => return None,
        }
    };
    let mut ranges: Vec<_> = numbers.chunks(2).collect();
    if axes.len() == ranges.len() {
        let rank = |at: usize| axes.iter().filter(|other| other.0 < at).count();
        ranges = axes.iter().map(|&(at, _)| ranges[rank(at)]).collect();
    }
    let is_box = matches!(numbers.len(), 4 | 6);
    is_box.then(|| {
        [0, 1].iter().flat_map(|&end| ranges.iter().map(move |range| range[end])).collect()
    })
}

/// Reads a rectangle from its four corners, or a window from its top left and bottom right ones.
fn by_corners(key: &Key, text: &str) -> Result<Option<Vec<f64>>, String> {
    let corners: Vec<_> = points(text).unwrap_or_default().iter().map(values).collect();
    if corners.iter().any(|corner| corner.len() != 2) {
        return Ok(None);
    }
    let bound = |axis: usize, pick: fn(f64, f64) -> f64| {
        corners.iter().map(|corner| corner[axis]).reduce(pick).unwrap_or(0.0)
    };
    let bounds = [bound(0, f64::min), bound(1, f64::min), bound(0, f64::max), bound(1, f64::max)];
    let [left, bottom, right, top] = bounds;
    match &corners[..] {
        [_, _, _] => return Err("needs two opposite corners or all four, not three".into()),
        [_, _, _, _] => {
            let wanted = [[left, bottom], [right, bottom], [right, top], [left, top]];
            if !wanted.iter().all(|corner| corners.contains(&corner.to_vec())) {
                return Err("has four corners that do not make an upright rectangle".into());
            }
        }
        // A viewport may be flipped on purpose.
        [a, b] if key.name == "window" && (a[0] > b[0] || a[1] > b[1]) => {
            if a[0] < a[1] && b[0] < b[1] {
                return Err("could be two corners, or the ranges of x and y. Give the lower left \
                            corner first, or write ranges as xmin= xmax= ymin= ymax="
                    .into());
            }
        }
        _ => return Ok(None),
    }
    Ok(Some(bounds.to_vec()))
}

/// Reads `orange` or `#ff8000` as red, green and blue from 0 to 1.
pub fn color_of(word: &str) -> Option<[f64; 3]> {
    let Some(digits) = word.strip_prefix('#') else {
        return Some(COLORS.iter().find(|(names, _)| is_among(&word.to_lowercase(), names))?.1);
    };
    Some(crate::color::from_hex(digits)?.map(|byte| f64::from(byte) / 255.0))
}

/// Reads `z = -2` or `x + 2y <= 4`. An equation keeps the side where its left is the greater.
fn plane(text: &str) -> Option<Vec<f64>> {
    let (left, right) = text.split_once(['=', '<', '>', '≤', '≥']).unwrap_or((text, "0"));
    let sign = if text.contains(['<', '≤']) { -1.0 } else { 1.0 };
    let left = linear(left, ['x', 'y', 'z'])?;
    let right = linear(right.trim_start_matches('='), ['x', 'y', 'z'])?;
    let numbers: Vec<_> = (0..4).map(|index| sign * (left[index] - right[index])).collect();
    (numbers[..3] != [0.0; 3]).then_some(numbers)
}

/// Reads `(1,1,0)/√2` and `1/3 (2,1,2)`.
fn scaled(text: &str) -> Option<Vec<f64>> {
    let open = text[..text.find(',')?].rfind('(')?;
    let close = open + text[open..].find(')')?;
    let before = text[..open].trim().trim_end_matches(['*', '·']);
    let after = text[close + 1..].trim();
    if before.is_empty() && !after.starts_with(['/', '*']) {
        return None;
    }
    let factor = format!("{before}{}{after}", if matches!(before, "" | "-") { "1" } else { "" });
    let (factor, _) = read(&factor, false).filter(|(_, rest)| rest.trim().is_empty())?;
    let numbers = values(&Group::joined(&points(&text[open..=close])?));
    Some(numbers.into_iter().map(|number| number * factor.value).collect())
}

/// Reads `2i + 3j - k`, and the name of an axis, such as `-z`.
fn vector(key: &Key, text: &str) -> Option<Vec<f64>> {
    let [x, y, z, constant] =
        linear(text, ['i', 'j', 'k']).or_else(|| linear(text, ['x', 'y', 'z']))?;
    let size = if z == 0.0 { key.size.0.clamp(2, 3) } else { 3 };
    (constant == 0.0 && [x, y, z] != [0.0; 3]).then(|| [x, y, z][..size].to_vec())
}
