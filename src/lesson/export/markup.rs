//! Writes tables, trees and paragraphs as plain text and as Markdown, and escapes text for Markdown
//! and HTML.

use unicode_width::UnicodeWidthStr;

use crate::lesson::figure::{Cell, Frame, Node, Table};
use crate::lesson::unbreakable_parts;

/// The column that text is wrapped at.
const WIDTH: usize = 80;

/// Escapes the characters that Markdown would read as markup or as HTML.
pub fn escaped(text: &str) -> String {
    let escape = |c: char| ["\\|*_`[<~$".contains(c).then_some('\\'), Some(c)];
    text.chars().flat_map(escape).flatten().collect()
}

/// Escapes text for an element or an attribute of HTML or SVG.
pub fn html_escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Wraps `items` into lines. The first starts with `lead`, and the others are indented to match.
pub fn hanging_indent(lead: &str, items: impl Iterator<Item = String>, gap: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.width() + gap.len() + item.width() <= WIDTH => {
                line.extend([gap, &item]);
            }
            Some(_) => lines.push(" ".repeat(lead.len()) + &item),
            None => lines.push(format!("{lead}{item}")),
        }
    }
    lines
}

pub fn paragraph(lead: &str, text: &str) -> Vec<String> {
    hanging_indent(lead, unbreakable_parts(text).into_iter(), " ")
}

/// A Markdown block of text that is shown as it is.
pub fn fenced(language: &str, lines: &[String]) -> String {
    format!("```{language}\n{}\n```", lines.join("\n"))
}

/// The text of each cell. Short rows are padded, so that all have the same length.
pub fn cells(table: &Table) -> Vec<Vec<String>> {
    let count = column_count(table);
    let text = |row: &[Cell], column: usize| row.get(column).map(|cell| cell.text.clone());
    let row =
        |row: &Vec<Cell>| (0..count).map(|column| text(row, column).unwrap_or_default()).collect();
    table.rows.iter().map(row).collect()
}

/// The name of each column. It is empty where the table has none.
pub fn header(table: &Table) -> Vec<String> {
    let mut header = table.header.clone();
    header.resize(column_count(table), String::new());
    header
}

fn column_count(table: &Table) -> usize {
    table.rows.iter().map(Vec::len).max().unwrap_or(0).max(table.header.len())
}

/// The width of each column of `rows`.
pub fn widths<'a>(rows: impl IntoIterator<Item = &'a Vec<String>>) -> Vec<usize> {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        widths.iter_mut().zip(row).for_each(|(widest, text)| *widest = text.width().max(*widest));
    }
    widths
}

fn padded(row: &[String], widths: &[usize], numeric: &[bool]) -> Vec<String> {
    let pad = |(column, text): (usize, &String)| {
        let spaces = " ".repeat(widths[column].saturating_sub(text.width()));
        if numeric[column] { spaces + text } else { format!("{text}{spaces}") }
    };
    row.iter().enumerate().map(pad).collect()
}

pub fn text_table(table: &Table) -> Vec<String> {
    let header = header(table);
    let rows = cells(table);
    let widths = widths(rows.iter().chain([&header]));
    let numeric: Vec<_> = (0..widths.len()).map(|column| table.is_numeric(column)).collect();
    let rule = widths.iter().map(|&width| "-".repeat(width)).collect();
    let head = if table.header.is_empty() { Vec::new() } else { vec![header, rule] };
    let line = |row: &Vec<String>| {
        let text = padded(row, &widths, &numeric).join("  ");
        if table.frame == Frame::Matrix { format!("[ {text} ]") } else { text.trim_end().into() }
    };
    head.iter().chain(&rows).map(line).collect()
}

pub fn markdown_table(table: &Table) -> String {
    let escape = |row: &Vec<String>| row.iter().map(|text| escaped(text)).collect::<Vec<_>>();
    let header = escape(&header(table));
    let rows: Vec<_> = cells(table).iter().map(escape).collect();
    let widths: Vec<_> =
        widths(rows.iter().chain([&header])).into_iter().map(|width| width.max(3)).collect();
    let numeric: Vec<_> = (0..widths.len()).map(|column| table.is_numeric(column)).collect();
    let dashes = |(width, is_numeric): (&usize, &bool)| {
        "-".repeat(width - 1) + if *is_numeric { ":" } else { "-" }
    };
    let rule = widths.iter().zip(&numeric).map(dashes).collect();
    let line = |row: &Vec<String>| format!("| {} |", padded(row, &widths, &numeric).join(" | "));
    [header, rule].iter().chain(&rows).map(line).collect::<Vec<_>>().join("\n")
}

/// Writes a tree with one node on each line.
pub fn outline(node: &Node) -> Vec<String> {
    let mut lines = vec![node.label.clone()];
    let children = node.present_children();
    for (index, (branch, child)) in children.iter().enumerate() {
        let (first, rest) =
            if index + 1 == children.len() { ("└─", "   ") } else { ("├─", "│  ") };
        let branch = if branch.is_empty() { String::new() } else { format!("{branch}: ") };
        lines.extend(outline(child).iter().enumerate().map(|(row, line)| match row {
            0 => format!("{first} {branch}{line}"),
            _ => format!("{rest}{line}"),
        }));
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lesson::figure::Role;

    #[test]
    fn tables_align_numbers_and_escape_markup() {
        let mut table = Table::new(["k", "|d|"]);
        table.row(["10", "a_b"], Role::Plain).row(["2"], Role::Plain);
        assert_eq!(text_table(&table), [" k  |d|", "--  ---", "10  a_b", " 2"]);
        let markdown = "|   k | \\|d\\| |\n| --: | ----- |\n|  10 | a\\_b  |\n|   2 |       |";
        assert_eq!(markdown_table(&table), markdown);
        assert_eq!(text_table(&Table::matrix([[1, -2], [30, 4]])), ["[  1  -2 ]", "[ 30   4 ]"]);
    }

    #[test]
    fn a_tree_is_an_outline() {
        let leaf = |name| Node::new(name, Role::Plain);
        let root = leaf("A").child("+", leaf("B").child("+", None).child("-", leaf("C")));
        let lines = outline(&root.child("-", leaf("D")));
        assert_eq!(lines, ["A", "├─ +: B", "│  └─ -: C", "└─ -: D"]);
    }
}
