//! Helpers for the text of steps: the names of points and edges, and paragraphs.

use glam::{DVec2, DVec4};

use crate::lesson::prelude::*;

/// Joins whole sentences with spaces. Empty ones are left out.
pub fn paragraph(sentences: &[&str]) -> String {
    let present: Vec<_> = sentences.iter().copied().filter(|text| !text.is_empty()).collect();
    present.join(" ")
}

/// The names that were typed with the keys `from` and `to`, or else `defaults`.
pub fn endpoint_names(input: &Input, defaults: [&str; 2]) -> [String; 2] {
    let typed = [input.name("from", defaults[0]), input.name("to", defaults[1])];
    (if typed[0] == typed[1] { defaults } else { typed }).map(String::from)
}

/// Names an edge or a face by its vertices: `AB` and `P1P2`, but `top-left`.
pub fn joined(vertices: &[&str]) -> String {
    let is_short = |name: &&str| {
        name.starts_with(char::is_alphabetic) && !name.chars().skip(1).any(char::is_alphabetic)
    };
    vertices.join(if vertices.iter().all(is_short) { "" } else { "-" })
}

/// Names the edge of a polygon that leads from the vertex `index` to the next.
pub fn edge_from(names: &[String], index: usize) -> String {
    joined(&[&names[index], &names[(index + 1) % names.len()]])
}

/// The equation of the line through `point` along `direction`: `x = 3`, `y = x` or `y = -2 x + 5`.
pub fn line_equation(point: DVec2, direction: DVec2) -> String {
    let slope = direction.y / direction.x;
    let term = match slope {
        _ if direction.x == 0.0 => return format!("x = {}", fraction(point.x)),
        0.0 => return format!("y = {}", fraction(point.y)),
        1.0 => "x".into(),
        -1.0 => "-x".into(),
        _ => format!("{} x", fraction(slope)),
    };
    match point.y - slope * point.x {
        0.0 => format!("y = {term}"),
        intercept @ ..0.0 => format!("y = {term} - {}", fraction(-intercept)),
        intercept => format!("y = {term} + {}", fraction(intercept)),
    }
}

/// Writes the factors of x, y and z, and a constant, as a sum: `x - 2y + 3`.
pub fn linear_expression(factors: DVec4) -> String {
    let mut text = String::new();
    for (factor, name) in factors.to_array().into_iter().zip(["x", "y", "z", ""]) {
        let is_unit = factor.abs() == 1.0 && !name.is_empty();
        let size = if is_unit { String::new() } else { show(factor.abs()) };
        let sign = match (factor < 0.0, text.is_empty()) {
            _ if factor == 0.0 => continue,
            (false, true) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (true, false) => " - ",
        };
        text.extend([sign, &size, name]);
    }
    text
}

/// Formats a fraction to follow an operator: `1/3`, but `(-1/3)`.
pub fn operand_fraction(number: f64) -> String {
    let text = fraction(number);
    if text.starts_with('-') { format!("({text})") } else { text }
}
