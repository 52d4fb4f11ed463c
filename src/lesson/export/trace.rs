//! Writes a recording as aligned text, as Markdown for a handout, or as JSON.

use serde_json::{Value as Json, json};

use super::markup::{escaped, hanging_indent, paragraph};
use super::solve;
use crate::lesson::{Input, InputOrigin, Recording, Show, Step};

pub fn json(input: &Input, recording: &Recording) -> String {
    let step = |step: &Step| {
        let values: Json =
            step.values.iter().map(|value| (value.name.as_str(), value.json.clone())).collect();
        let guess = step.guess.as_ref().map(|guess| {
            json!({
                "question": guess.question,
                "choices": guess.choices,
                "answer": guess.answer,
                "typed": guess.is_typed(),
            })
        });
        json!({
            "line": step.line,
            "phase": step.phase,
            "text": step.text,
            "values": values,
            "guess": guess,
        })
    };
    let whole = json!({
        "lesson": input.lesson.name,
        "input": input.json(),
        "pseudocode": input.lesson.pseudocode,
        "steps": recording.steps.iter().map(step).collect::<Json>(),
        "result": recording.result,
        "from_example": input.inherited_keys().iter().map(|key| key.name).collect::<Json>(),
    });
    format!("{whole}\n")
}

/// `figures` holds the lines of each step's figure, or is empty to leave figures out.
pub fn text(input: &Input, recording: &Recording, figures: &[Vec<String>]) -> String {
    let mut lines = vec![heading(input), input.to_string()];
    lines.extend(input_note(input).iter().flat_map(|note| paragraph("Note: ", note)));
    lines.push(String::new());
    lines.extend(numbered_code(input));
    lines.extend([String::new(), "step  line".into()]);
    let indent = " ".repeat("step  line  ".len());
    for (index, step) in recording.steps.iter().enumerate() {
        if starts_phase(recording, index) {
            lines.push(format!("{indent}-- {} --", step.phase));
        }
        let numbers = format!("{:>4}  {:>4}  ", index + 1, step.line + 1);
        lines.extend(paragraph(&numbers, &step.text));
        let values = step.shown_values().map(|value| {
            let mark = if recording.changed(index, value) { "*" } else { "" };
            format!("{mark}{} = {}", value.label, value.text)
        });
        lines.extend(hanging_indent(&format!("{indent}  "), values, "   "));
        if let Some(figure) = figures.get(index) {
            let rows = [""].into_iter().chain(figure.iter().map(String::as_str)).chain([""]);
            lines.extend(rows.map(|row| format!("{indent}{row}").trim_end().to_owned()));
        }
    }
    lines.extend([String::new(), "result".into()]);
    lines.extend(results(recording).map(|(name, value)| format!("  {name} = {value}")));
    lines.extend(recording.solution.iter().flat_map(solve::worked_lines));
    lines.join("\n") + "\n"
}

/// Without `figures`, the steps of each phase form a table.
pub fn markdown(input: &Input, recording: &Recording, figures: &[Vec<String>]) -> String {
    let mut blocks = vec![format!("# {}", heading(input))];
    blocks.extend(input_note(input).map(|note| format!("> {}", escaped(&note))));
    let opening = input.lesson.opening.paragraphs();
    blocks.extend(opening.map(|(name, text)| format!("**{name}.** {}", escaped(text))));
    blocks.push(format!("## Input\n\n```sh\nrasterscope learn {} {input}\n```", input.lesson.name));
    blocks.push(format!("## Pseudocode\n\n```text\n{}\n```", numbered_code(input).join("\n")));
    blocks.push("## Steps\n\nA value in bold has just changed.".into());
    for (index, step) in recording.steps.iter().enumerate() {
        let is_first = index == 0 || starts_phase(recording, index);
        blocks.extend(
            starts_phase(recording, index).then(|| format!("### {}", escaped(&step.phase))),
        );
        let number = index + 1;
        let line = step.line + 1;
        let why = escaped(&step.text);
        let values = values_with_changes_bold(recording, index);
        if !figures.is_empty() {
            blocks.push(format!("**Step {number}**, line {line}. {why}"));
            blocks.extend(figures.get(index).map(|figure| super::markup::fenced("text", figure)));
            blocks.extend((!values.is_empty()).then_some(values));
        } else {
            blocks.extend(
                is_first.then(|| "| Step | Line | Why | Values |\n|---:|---:|---|---|".into()),
            );
            let row = format!("\n| {number} | {line} | {why} | {values} |");
            blocks.last_mut().into_iter().for_each(|table| table.push_str(&row));
        }
    }
    let results =
        results(recording).map(|(name, value)| format!("- {}: {}", escaped(name), escaped(&value)));
    blocks.push(format!("## Result\n\n{}", results.collect::<Vec<_>>().join("\n")));
    blocks.extend(recording.solution.iter().flat_map(solve::worked_blocks));
    blocks.join("\n\n") + "\n"
}

fn values_with_changes_bold(recording: &Recording, index: usize) -> String {
    let values = recording.steps[index].shown_values().map(|value| {
        let bold = if recording.changed(index, value) { "**" } else { "" };
        format!("{bold}{}{bold}", escaped(format!("{} = {}", value.label, value.text).trim()))
    });
    values.collect::<Vec<_>>().join("; ")
}

/// Lists a lesson's keys with the values that `input` has, and then its examples.
pub fn keys(input: &Input) -> String {
    let lesson = input.lesson;
    let names = lesson
        .keys
        .iter()
        .map(|key| key.name)
        .chain(lesson.examples.iter().map(|example| example.name));
    let width = names.map(str::len).max().unwrap_or(0);
    let mut lines = vec![lesson.title.into(), String::new(), "Keys:".into()];
    for key in lesson.keys {
        lines.push(format!("  {:width$}  {}", key.name, key.describe()));
        let neutral = match key.neutral_text() {
            None => "solve needs it".into(),
            Some("") => "solve leaves it out".into(),
            Some(text) => format!("solve assumes {text}"),
        };
        let value = if input.has(key.name) { input.text(key.name) } else { "none" };
        lines.push(format!("  {:width$}    = {value}   ({neutral})", ""));
    }
    lines
        .extend([String::new(), "Examples, as in example=NAME; seed=N makes a random one:".into()]);
    lines.extend(
        lesson
            .examples
            .iter()
            .map(|example| format!("  {:width$}  {}", example.name, example.about)),
    );
    lines.join("\n") + "\n"
}

/// Says how ambiguous input was read, which values the user did not type, and how to do without
/// them.
pub(super) fn input_note(input: &Input) -> Option<String> {
    let mut notes = input.readings();
    notes.extend(input.inherited_note().map(|note| {
        format!("{note}. To start without these values, add example=blank, or use solve.")
    }));
    (!notes.is_empty()).then(|| notes.join(" "))
}

pub(super) fn heading(input: &Input) -> String {
    match input.source {
        InputOrigin::Own => input.lesson.title.into(),
        source => format!("{}: {source}", input.lesson.title),
    }
}

fn numbered_code(input: &Input) -> Vec<String> {
    (1..)
        .zip(input.lesson.pseudocode)
        .map(|(number, line): (u32, _)| format!("{number:>4}  {line}"))
        .collect()
}

fn starts_phase(recording: &Recording, index: usize) -> bool {
    let phase = &recording.steps[index].phase;
    !phase.is_empty() && (index == 0 || *phase != recording.steps[index - 1].phase)
}

fn results(recording: &Recording) -> impl Iterator<Item = (&String, String)> {
    recording
        .result
        .as_object()
        .into_iter()
        .flatten()
        .map(|(name, value)| (name, plain_text(value)))
}

/// Formats JSON the way that the sentences of the steps write values.
fn plain_text(value: &Json) -> String {
    match value {
        Json::Null => "none".into(),
        Json::Bool(truth) => truth.show(),
        Json::Number(number) => number.as_f64().show(),
        Json::String(text) => text.clone(),
        Json::Array(items) if items.is_empty() => "none".into(),
        Json::Array(items) => {
            let shown: Vec<_> = items.iter().map(plain_text).collect();
            let is_nested =
                |item: &Json| item.get(0).is_some_and(Json::is_array) || item.is_object();
            if items.iter().all(Json::is_number) {
                shown[..].show()
            } else {
                shown.join(if items.iter().any(is_nested) { "; " } else { " " })
            }
        }
        Json::Object(fields) => {
            let field = |(name, value)| format!("{name} {}", plain_text(value));
            fields.iter().map(field).collect::<Vec<_>>().join(", ")
        }
    }
}
