//! Reads the key `steps`, such as `rotate:45@1,1 reflect:y=x` or `scale(2) about (5, 2)`.

use glam::{DMat3, DVec2};

use crate::lesson::common::matrices;
use crate::lesson::input::is_among;
use crate::lesson::prelude::*;
use crate::pipeline::screen::transform_2d::{Operation, Transform};

const KEY: &str = "steps";
const MOST_STEPS: usize = 16;

#[derive(Clone, Copy)]
enum Kind {
    Translate,
    Rotate,
    Scale,
    Shear,
    Reflect,
    Matrix,
}

/// How the words for each kind begin, in English, Portuguese and Spanish, and its letters.
const KINDS: [(Kind, &[&str], &str); 6] = [
    (Kind::Translate, &["transla", "trasla", "move"], "t"),
    (Kind::Rotate, &["rot"], "r"),
    (Kind::Scale, &["scal", "escal"], "s"),
    (Kind::Shear, &["shear", "cisal", "cizal"], "sh"),
    (Kind::Reflect, &["refle", "mirror"], "f"),
    (Kind::Matrix, &["matri"], "m"),
];
const PIVOT_WORDS: [&str; 5] = ["about", "around", "at", "pivot", "wrt"];
const COUNTER_CLOCKWISE: [&str; 5] =
    ["counterclockwise", "counter-clockwise", "anticlockwise", "anti-clockwise", "ccw"];
const CLOCKWISE: [&str; 2] = ["clockwise", "cw"];
const FILLER_WORDS: &str = "then its point and by in along over across the axis line direction";

const PAIR: Key = Key::point("", 1, "").up_to(16);
const ANGLE: Key = Key::number("", "").degrees();
const ENTRIES: Key = Key::point("", 4, "").up_to(9);
// The name of a key chooses the notations that it takes.
const FACTORS: Key = Key::point("scale", 1, "").up_to(16);
const EQUATION: Key = Key::point("plane", 4, "");

pub fn read(input: &Input) -> Result<Vec<Transform>> {
    let text = input.text(KEY).to_lowercase().replace("->", " ").replace('→', " ");
    let letters: Vec<char> = text.chars().collect();
    let mut steps: Vec<(Kind, String)> = Vec::new();
    for chunk in letters.chunk_by(|a, b| a.is_alphabetic() == b.is_alphabetic()) {
        let word = String::from_iter(chunk);
        let is_named = |(_, starts, short): &&(Kind, &[&str], &str)| {
            word == *short || starts.iter().any(|start| word.starts_with(start))
        };
        // In `about S`, the letter names a vertex.
        let is_pivot =
            word.len() == 1 && steps.last().is_some_and(|step| step.1.trim().ends_with('@'));
        match (KINDS.iter().find(is_named).filter(|_| !is_pivot), steps.last_mut()) {
            (Some(&(kind, ..)), _) => steps.push((kind, String::new())),
            _ if is_among(&word, FILLER_WORDS) => {}
            (None, Some((_, rest))) if PIVOT_WORDS.contains(&word.as_str()) => rest.push('@'),
            (None, Some((_, rest))) => rest.push_str(&word),
            (None, None) => {
                let cause = "must begin with translate, rotate, scale, shear, reflect or matrix";
                return Err(input.refuse(KEY, cause));
            }
        }
    }
    if steps.len() > MOST_STEPS {
        return Err(input.refuse(KEY, format!("has more than the limit of {MOST_STEPS} steps")));
    }
    steps.iter().map(|(kind, rest)| transform(input, *kind, rest)).collect()
}

fn transform(input: &Input, kind: Kind, text: &str) -> Result<Transform> {
    let text = COUNTER_CLOCKWISE.iter().fold(text.to_owned(), |text, word| text.replace(word, ""));
    let sense = if CLOCKWISE.iter().any(|word| text.contains(word)) { -1.0 } else { 1.0 };
    let text = &CLOCKWISE.iter().fold(text, |text, word| text.replace(word, ""));
    let (values, pivot) = match text.split_once('@').map(|(a, b)| (trimmed(a), trimmed(b))) {
        // This is `reflect about y=x`.
        Some(("", line)) if matches!(kind, Kind::Reflect) => (line, "origin"),
        Some(parts) => parts,
        None => (trimmed(text), "origin"),
    };
    let pair = |text: &str, cause: &str| {
        let numbers =
            if text.is_empty() { Vec::new() } else { input.numbers_in(KEY, &PAIR, text)? };
        <[f64; 2]>::try_from(numbers).map(DVec2::from).map_err(|_| input.refuse(KEY, cause))
    };
    let vertices = input.points("polygon");
    let named = input.names("polygon").iter().position(|name| name.to_lowercase() == pivot);
    // The hyphen is what is left of `z-axis`.
    let mut pivot = match (pivot.trim_end_matches(['-', ' ']), named) {
        (_, Some(index)) => vertices[index],
        ("origin" | "z", _) => DVec2::ZERO,
        ("x" | "y", _) => {
            let cause = "needs a point as a pivot, not an axis. The lesson `transform` works in 3D";
            return Err(input.refuse(KEY, cause));
        }
        ("centroid" | "center" | "centre", _) => {
            vertices.iter().sum::<DVec2>() / vertices.len() as f64
        }
        _ => pair(pivot, "needs 2 numbers for a pivot, as in @1,2")?,
    };
    let operation = match kind {
        Kind::Translate => Operation::Translate(pair(values, "needs tx,ty after translate")?),
        Kind::Rotate => Operation::Rotate(sense * input.numbers_in(KEY, &ANGLE, values)?[0]),
        Kind::Scale => Operation::Scale(scale_factors(input, values)?),
        Kind::Shear => {
            let cause = "needs a,b after shear: shear:2,0 is along x and shear:0,2 along y";
            Operation::Shear(pair(values, cause)?)
        }
        Kind::Matrix => {
            let columns = matrices::affine_columns(&input.numbers_in(KEY, &ENTRIES, values)?);
            let columns = columns.map_err(|cause| input.refuse(KEY, cause))?;
            Operation::Matrix(DMat3::from_cols_array_2d(&columns))
        }
        Kind::Reflect if values == "origin" => Operation::Scale(DVec2::NEG_ONE),
        Kind::Reflect => {
            let (point, direction) = mirror_line(input, values).ok_or_else(|| {
                input.refuse(KEY, "needs x, y, origin or a line such as y=2x+1 after reflect")
            })?;
            pivot += point;
            Operation::Reflect(direction)
        }
    };
    Ok(Transform { operation, pivot })
}

/// Removes the punctuation around a step's values, and one pair of brackets.
fn trimmed(text: &str) -> &str {
    let text = text.trim_matches([' ', ':', ',', ';']);
    text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(text)
}

/// Reads `2`, `2,3`, or the `2 y` that is left of `scale by 2 along y`.
fn scale_factors(input: &Input, text: &str) -> Result<DVec2> {
    let (factors, axis) = match text.trim_end_matches('-').rsplit_once(' ') {
        Some((factor, axis @ ("x" | "y"))) => (factor, axis),
        _ => (text, ""),
    };
    let numbers =
        if text.is_empty() { Vec::new() } else { input.numbers_in(KEY, &FACTORS, factors)? };
    match (&numbers[..], axis) {
        (&[x], "x") => Ok(DVec2::new(x, 1.0)),
        (&[y], "y") => Ok(DVec2::new(1.0, y)),
        (&[factor], _) => Ok(DVec2::splat(factor)),
        (&[x, y], "") => Ok(DVec2::new(x, y)),
        _ => Err(input.refuse(KEY, "needs s or sx,sy after scale")),
    }
}

/// A point and the direction of an axis, or of a line that is given by its equation.
fn mirror_line(input: &Input, text: &str) -> Option<(DVec2, DVec2)> {
    let equation = match text.trim_end_matches(['-', ' ']) {
        "x" => "y=0",
        "y" => "x=0",
        text => text.contains('=').then_some(text)?,
    };
    match input.numbers_in(KEY, &EQUATION, equation).ok()?[..] {
        [0.0, 0.0, ..] => None,
        [a, 0.0, 0.0, d] => Some((DVec2::new(-d / a, 0.0), DVec2::Y)),
        [a, b, 0.0, d] => Some((DVec2::new(0.0, -d / b), DVec2::new(1.0, -a / b))),
        _ => None,
    }
}
