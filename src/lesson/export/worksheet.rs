//! Writes exercises as Markdown: questions with empty tables and grids, and an answer key.

use fastrand::Rng;

use super::markup::{cells, escaped, fenced, header, markdown_table};
use super::solve::{command, worked_blocks};
use super::{givens, grid};
use crate::error::Result;
use crate::lesson::figure::{Cell, Frame, Role, Table};
use crate::lesson::solution::Part;
use crate::lesson::{Defaults, Input, Key, Solution};

/// How many random inputs are compared to choose one exercise.
const CANDIDATES: usize = 12;
/// More rows of working than this are tedious to fill in.
const COMFORTABLE_ROWS: usize = 14;
/// The cost of a value that every earlier exercise has too. One percent of rounded numbers costs 1.
const REPETITION_WEIGHT: usize = 60;
/// The width of an empty cell, which is filled with no-break spaces so that a renderer keeps it.
const BLANK_WIDTH: usize = 8;

/// The two documents of a worksheet.
pub struct Worksheet {
    pub questions: String,
    pub answer_key: String,
}

struct Exercise {
    input: Input,
    solution: Solution,
}

impl Worksheet {
    /// Makes `count` exercises for each lesson. They depend only on the lesson and the seed.
    pub fn new(lessons: &[String], count: usize, seed: u64) -> Result<Self> {
        let mut exercises = Vec::new();
        for name in lessons {
            let mut rng = Rng::with_seed(seed);
            for _ in 0..count {
                exercises.push(choose(name, &mut rng, &exercises)?);
            }
        }
        let mut questions =
            vec![format!("# Worksheet {seed}"), "Name: ".to_owned() + &"\\_".repeat(30)];
        let mut answers = vec![format!("# Answer key to worksheet {seed}")];
        for (index, exercise) in exercises.iter().enumerate() {
            let heading = format!("## {}. {}", index + 1, escaped(exercise.input.lesson.title));
            questions.push(heading.clone());
            questions.extend(exercise.question()?);
            answers.extend([heading, command(&exercise.input)]);
            answers.extend(worked_blocks(&exercise.solution));
        }
        let [questions, answer_key] = [questions, answers].map(|blocks| blocks.join("\n\n") + "\n");
        Ok(Self { questions, answer_key })
    }

    /// Both documents as one, in which the answer key starts a new page.
    pub fn joined(&self) -> String {
        let page_break = "<div style=\"break-after: page\"></div>";
        format!("{}\n{page_break}\n\n{}", self.questions, self.answer_key)
    }
}

/// Of several random inputs, chooses one that is neither trivial nor long, and whose working has
/// few rounded numbers, and whose values differ from those of `earlier`. It repeats none of them,
/// unless the lesson has no other.
fn choose(lesson: &str, rng: &mut Rng, earlier: &[Exercise]) -> Result<Exercise> {
    let mut candidates = Vec::new();
    for _ in 0..CANDIDATES {
        let input = Input::read(lesson, &format!("seed={}", rng.u32(..)), Defaults::Neutral)?;
        let solution = input.lesson.run(&input)?.solved()?.clone();
        candidates.push(Exercise { input, solution });
    }
    let rows = |exercise: &Exercise| exercise.solution.working.rows.len();
    candidates.sort_by_key(rows);
    let fewest_rows = rows(&candidates[CANDIDATES / 3]).min(COMFORTABLE_ROWS / 2);
    let name = candidates[0].input.lesson.name;
    let earlier: Vec<_> = earlier.iter().filter(|other| other.input.lesson.name == name).collect();
    let commands: Vec<_> = earlier.iter().map(|other| other.input.solve_command()).collect();
    candidates.sort_by_cached_key(|exercise| {
        let is_repeated = commands.contains(&exercise.input.solve_command());
        let excess = rows(exercise).saturating_sub(COMFORTABLE_ROWS);
        let shared: usize = earlier.iter().map(|other| exercise.shared_values(other)).sum();
        let repetition = REPETITION_WEIGHT * shared / earlier.len().max(1);
        let cost = exercise.rounded_percentage() + 3 * excess + repetition;
        (is_repeated, rows(exercise) < fewest_rows, cost)
    });
    Ok(candidates.swap_remove(0))
}

impl Exercise {
    /// How many values are the same in another exercise of the lesson. The answer counts as one.
    fn shared_values(&self, other: &Self) -> usize {
        let is_shared = |key: &&Key| self.input.text(key.name) == other.input.text(key.name);
        let is_same_answer = self.solution.answers == other.solution.answers;
        self.input.lesson.keys.iter().filter(is_shared).count() + usize::from(is_same_answer)
    }

    /// The share of the numbers in the solution that need three decimals.
    fn rounded_percentage(&self) -> usize {
        let text = worked_blocks(&self.solution).join(" ");
        let words = text.split(|c: char| !c.is_ascii_digit() && c != '.');
        let numbers: Vec<_> =
            words.map(|word| word.trim_matches('.')).filter(|word| !word.is_empty()).collect();
        let is_rounded =
            |number: &&&str| number.split_once('.').is_some_and(|(_, rest)| rest.len() > 2);
        100 * numbers.iter().filter(is_rounded).count() / numbers.len().max(1)
    }

    fn question(&self) -> Result<Vec<String>> {
        let givens = markdown_table(&givens::table(&self.input));
        let mut blocks = vec![escaped(&self.solution.task), givens];
        let notes = self.solution.notes.iter().map(|note| givens::without_keys(&self.input, note));
        blocks.extend(notes.map(|note| escaped(&note)));
        blocks.extend(self.empty_grid()?);
        for (title, part) in &self.solution.parts {
            blocks.push(format!("**{}**", escaped(title)));
            blocks.push(match part {
                Part::Table(table) => empty_table(table, 0),
                Part::Tree(_) => fenced("text", &vec![String::new(); 10]),
            });
        }
        blocks.extend((!self.solution.parts.is_empty()).then(|| "**Working**".into()));
        blocks.push(empty_table(&self.solution.working, self.solution.given_columns));
        blocks.push("**Answer.** ".to_owned() + &"\\_".repeat(50));
        Ok(blocks)
    }

    /// An empty grid that covers the exercise, if its figure has coordinates.
    fn empty_grid(&self) -> Result<Option<String>> {
        let mut figures = self.input.lesson.figures(&self.input, 0..1)?;
        let first = figures.first_mut().and_then(|figure| figure.first_plane());
        let plane = self.solution.grid.as_ref().or(first.as_deref());
        Ok(plane.and_then(grid::lines).map(|lines| fenced("text", &lines)))
    }
}

/// The table with only its header and its first `given_columns` filled in. A buffer keeps the
/// coordinates along its left and bottom edges.
fn empty_table(table: &Table, given_columns: usize) -> String {
    let is_columns = table.frame == Frame::Columns;
    let blank = "\u{a0}".repeat(if is_columns { BLANK_WIDTH } else { BLANK_WIDTH / 2 });
    let mut empty = Table::new(header(table).iter().map(String::as_str));
    for (index, row) in cells(table).iter().enumerate() {
        let is_given = |column: usize| match table.frame {
            Frame::Columns => column < given_columns,
            Frame::Grid => column == 0 || index + 1 == table.rows.len(),
            Frame::Matrix => false,
        };
        let cell = |(column, text): (usize, &String)| {
            Cell::from(if is_given(column) { text } else { &blank })
        };
        empty.row(row.iter().enumerate().map(cell), Role::Plain);
    }
    markdown_table(&empty)
}
