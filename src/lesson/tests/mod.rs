//! Checks the properties that every lesson must have.

mod exercises;
mod misreadings;
mod transforms;

use std::collections::HashSet;

use glam::Vec3;
use rayon::prelude::*;

use super::camera::basis;
use super::figure::{Content, Figure};
use super::{Input, Lesson, Recording, all, named};
use crate::scene::Settings;

/// Fails with every fault that `check` finds, not just the first.
fn each_lesson(check: impl Fn(&'static Lesson, &mut dyn FnMut(bool, &str)) + Sync) {
    let faults_of = |lesson: &&'static Lesson| {
        let mut faults = Vec::new();
        check(lesson, &mut |holds, fault| {
            faults.extend((!holds).then(|| format!("{}: {fault}", lesson.name)))
        });
        faults
    };
    let faults: Vec<String> = all().par_iter().flat_map_iter(faults_of).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

fn inputs(lesson: &'static Lesson) -> impl Iterator<Item = Input> {
    let examples = lesson.examples.iter().map(move |example| Input::example(lesson, example));
    let all = examples.chain((1..=3).map(move |seed| Input::random(lesson, seed)));
    all.map(move |input| input.unwrap_or_else(|error| panic!("{}: {error}", lesson.name)))
}

fn recorded(input: &Input) -> Recording {
    input.lesson.run(input).unwrap_or_else(|error| panic!("{} {input}: {error}", input.lesson.name))
}

fn are_distinct<T: std::hash::Hash + Eq>(items: impl IntoIterator<Item = T>) -> bool {
    let mut seen = HashSet::new();
    items.into_iter().all(|item| seen.insert(item))
}

#[test]
fn every_lesson_has_an_opening_examples_and_a_demo() {
    assert!(are_distinct(all().iter().map(|lesson| lesson.name)));
    each_lesson(|lesson, require| {
        require(lesson.title.chars().count() <= 34, "the title is too long for the menu");
        require(
            lesson.opening.paragraphs().iter().all(|(_, text)| !text.is_empty()),
            "the opening has a gap",
        );
        let next = lesson.opening.next;
        require(
            !next.is_empty() && next.iter().all(|name| named(name).is_ok()),
            "nothing to read next",
        );
        require(lesson.examples.len() >= 3, "fewer than three examples");
        require(
            are_distinct(lesson.examples.iter().map(|example| example.name)),
            "two examples share a name",
        );
        let typed = inputs(lesson).take(lesson.examples.len()).map(|input| input.to_string());
        require(are_distinct(typed), "two examples are the same");
        let has_demo = crate::load::demos().iter().any(|demo| demo.name == lesson.demo.name);
        require(has_demo, "there is no such demo");
        for (name, value) in lesson.demo.settings {
            require(
                Settings::default().set(name, value).is_ok(),
                &format!("no setting {name}={value}"),
            );
        }
    });
}

#[test]
fn every_example_and_random_input_records_sound_steps() {
    each_lesson(|lesson, require| {
        for input in inputs(lesson) {
            let Recording { steps, result, solution } = recorded(&input);
            let mut require =
                |holds, fault: &str| require(holds, &format!("{}: {fault}", input.source));
            require(solution.is_some(), "no solution");
            require(!steps.is_empty() && result.is_object(), "no steps, or no result");
            for step in &steps {
                require(step.line < lesson.pseudocode.len(), "a step has no line of pseudocode");
                require(
                    (1..=220).contains(&step.text.chars().count()),
                    &format!("too long: {}", step.text),
                );
                require(!step.text.contains("NaN") && !step.text.contains("undefined"), &step.text);
                if let Some(guess) = &step.guess {
                    let is_sound = guess.answer < guess.choices.len() && guess.choices.len() <= 9;
                    require(is_sound && are_distinct(&guess.choices), &format!("{guess:?}"));
                }
            }
        }
    });
}

fn has_bare_header(figure: &Figure) -> bool {
    match &figure.content {
        Content::Table(table) => {
            !table.header.is_empty() && table.rows.iter().flatten().all(|cell| cell.text.is_empty())
        }
        Content::Row(parts) | Content::Column(parts) => parts.iter().any(has_bare_header),
        _ => false,
    }
}

#[test]
fn the_first_example_has_phases_values_and_questions() {
    each_lesson(|lesson, require| {
        let input = Input::example(lesson, &lesson.examples[0]).unwrap();
        let steps = recorded(&input).steps;
        require(steps.len() >= 4, "fewer than four steps");
        require(steps.iter().any(|step| step.phase != steps[0].phase), "only one phase");
        require(steps.iter().any(|step| !step.values.is_empty()), "no values");
        require(steps[1..].iter().any(|step| step.guess.is_some()), "nothing to guess");
        let figures = lesson.figures(&input, 0..steps.len()).unwrap();
        require(figures.len() == steps.len(), "a second run takes other steps");
        require(!figures.iter().any(has_bare_header), "a table has a header but no row");
        require(!input.handles().is_empty(), "nothing that the arrows can move");
    });
}

#[test]
fn an_input_prints_as_it_can_be_typed() {
    each_lesson(|lesson, require| {
        for input in inputs(lesson) {
            let again = Input::parse(lesson, &input.to_string());
            require(again.is_ok_and(|again| again.json() == input.json()), &input.to_string());
        }
    });
}

#[test]
fn only_the_numbers_of_a_frame_may_pass_the_limit() {
    let camera = named("camera").unwrap();
    assert!(Input::parse(camera, "eye=0,0,50000").is_err());
    let from_frame = |z| Input::from_frame(camera, &[basis::EYE.with(Vec3::new(0.0, 0.0, z))]);
    assert_eq!(from_frame(50_000.0).unwrap().vec3("eye").z, 50_000.0);
    assert!(from_frame(1e10).is_err() && from_frame(f32::NAN).is_err());
}

#[test]
fn a_frames_numbers_are_exact_but_are_shown_and_edited_in_short_form() {
    let eye = Vec3::new(0.1, 0.2, 0.3);
    let mut input = Input::from_frame(&basis::LESSON, &[basis::EYE.with(eye)]).unwrap();
    assert_eq!(input.text("eye"), "0.1,0.2,0.3");
    input.set("eye", "0.1,0.2,0.3").unwrap();
    assert_eq!(input.vec3("eye"), eye.as_dvec3());
    assert_eq!(input.nudged(&input.handles()[0], 0, 1).unwrap().text("eye"), "1.1,0.2,0.3");
}

#[test]
fn the_manual_lists_every_lesson_with_its_keys() {
    let row = |lesson: &&Lesson| {
        let keys: Vec<_> = lesson.keys.iter().map(|key| key.name).collect();
        format!(
            "| {} | `{}` | {} | {} |\n",
            lesson.stage.name(),
            lesson.name,
            lesson.title,
            keys.join(", ")
        )
    };
    let table: String = all().iter().map(row).collect();
    assert!(
        include_str!("../../../docs/lessons.md").contains(&format!("|\n{table}\n")),
        "it should read:\n{table}"
    );
}
