//! Writes a recording as one self-contained page, for a projector or a course site.
//!
//! Each step is a `section`, and the script only chooses which one is shown. Without the script,
//! and on paper, the steps follow one another. No text of a lesson or a user enters the script.

use super::markup::{cells, header, html_escaped};
use super::svg::{self, Images};
use super::trace::{heading, input_note};
use crate::lesson::figure::{Figure, Frame, Table};
use crate::lesson::solution::Part;
use crate::lesson::{Input, Recording, Solution, Value};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

/// `figures` holds the figure of each step.
pub fn page(input: &Input, recording: &Recording, figures: &[Figure]) -> String {
    let mut images = Images::default();
    let mut sections = vec![opening(input)];
    for (index, figure) in figures.iter().enumerate() {
        sections.push(match &recording.solution {
            Some(solution) if index > recording.last_illustrated() => answer(solution, &mut images),
            _ => step(input, recording, index, &svg::element(figure, &mut images)),
        });
    }
    let title = html_escaped(&heading(input));
    let note = input_note(input).map(|note| element("p class=\"note\"", &note));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
         <header><h1>{title}</h1>{note}</header>\n<main>\n{sections}\n</main>\n\
         <nav><button id=\"back\">← Back</button>\
         <input type=\"range\" min=\"0\" max=\"{count}\" value=\"0\" aria-label=\"Step\">\
         <output></output><button id=\"next\">Next →</button></nav>\n\
         {images}\n<script>\n{SCRIPT}</script>\n</body>\n</html>\n",
        note = note.unwrap_or_default(),
        sections = sections.join("\n"),
        count = figures.len(),
        images = images.definitions(),
    )
}

/// An element that holds `text`. `tag` may have attributes after its name.
fn element(tag: &str, text: &str) -> String {
    let name = tag.split(' ').next().unwrap_or(tag);
    format!("<{tag}>{}</{name}>", html_escaped(text))
}

fn opening(input: &Input) -> String {
    let paragraphs = input.lesson.opening.paragraphs();
    let terms = paragraphs.map(|(name, text)| element("dt", name) + &element("dd", text)).concat();
    let command = element("code", &format!("rasterscope learn {} {input}", input.lesson.name));
    format!(
        "<section class=\"text\"><dl>{terms}<dt>Input</dt><dd>{command}</dd></dl>\
         <p class=\"keys\">Left and Right walk the steps, and Up and Down the phases.</p></section>"
    )
}

fn step(input: &Input, recording: &Recording, index: usize, figure: &str) -> String {
    let step = &recording.steps[index];
    let line = |(number, text): (usize, &&str)| {
        element(if number == step.line { "li class=\"now\"" } else { "li" }, text)
    };
    let value = |value: &Value| {
        let tag = if recording.changed(index, value) { "dd class=\"changed\"" } else { "dd" };
        element("dt", &value.label) + &element(tag, &value.text)
    };
    format!(
        "<section class=\"step\">{phase}<figure>{figure}</figure>\
         <aside><ol>{code}</ol><dl>{values}</dl></aside>{text}</section>",
        phase = element("h2", &step.phase),
        code = input.lesson.pseudocode.iter().enumerate().map(line).collect::<String>(),
        values = step.shown_values().map(value).collect::<String>(),
        text = element("p", &step.text),
    )
}

/// The solution has tables of HTML, which can be of any length and can be copied.
fn answer(solution: &Solution, images: &mut Images) -> String {
    let mut parts = String::new();
    for (title, part) in &solution.parts {
        let content = match part {
            Part::Table(part) => table(part),
            Part::Tree(root) => svg::element(&root.clone().into(), images),
        };
        parts += &format!("<div>{}{content}</div>", element("h3", title));
    }
    let notes: String = solution.notes.iter().map(|note| element("p", note)).collect();
    format!(
        "<section class=\"text\"><h2>Answer</h2>{answer}{notes}\
         <div class=\"parts\">{parts}<div><h3>Working</h3>{working}</div></div></section>",
        answer = element("p class=\"answer\"", &solution.answers.join(" ")),
        working = table(&solution.working),
    )
}

fn table(table: &Table) -> String {
    let names = header(table);
    let numeric: Vec<_> = (0..names.len()).map(|column| table.is_numeric(column)).collect();
    let row = |tags: [&str; 2], texts: &[String]| {
        let cell =
            |(text, &is_numeric): (&String, &bool)| element(tags[usize::from(is_numeric)], text);
        format!("<tr>{}</tr>", texts.iter().zip(&numeric).map(cell).collect::<String>())
    };
    let head = (!table.header.is_empty()).then(|| row(["th", "th class=\"number\""], &names));
    let rows = cells(table);
    let body = rows.iter().map(|texts| row(["td", "td class=\"number\""], texts));
    let class = if table.frame == Frame::Matrix { " class=\"matrix\"" } else { "" };
    format!("<table{class}>{}</table>", head.into_iter().chain(body).collect::<String>())
}
