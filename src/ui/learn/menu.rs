//! The menu of lessons. It lists every lesson under its pipeline stage, beside a preview of the
//! chosen one.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Borders, Widget};

use super::figure;
use super::math_text::for_charset;
use crate::lesson::figure::Figure;
use crate::lesson::{self, Input, Lesson, VARIANTS, aliases_of};
use crate::scene::settings::Stage;
use crate::term::ScreenBuffer;
use crate::ui::Theme;
use crate::ui::keymap::{Action, Direction, Way};
use crate::ui::screen::{Hint, Reply, Screen};
use crate::ui::widgets::{self, Field, header, moved, scrolled, wrap};
use crate::words::{folded, plural};

const LIST_WIDTH: u16 = 41;

pub struct Menu {
    /// The lessons that match the search.
    found: Vec<&'static Lesson>,
    chosen: usize,
    search: Option<Field>,
    preview: Option<Figure>,
}

/// A few words on what a stage does, shown after its name.
fn purpose(stage: Stage) -> &'static str {
    match stage {
        Stage::Model => "place the objects",
        Stage::Light => "colour the surfaces",
        Stage::Camera => "view and project",
        Stage::Clip => "drop what cannot be seen",
        Stage::Screen => "map vertices to pixels",
        Stage::Raster => "turn shapes into pixels",
        Stage::Visibility => "decide what is in front",
        Stage::Output => "find the final colour",
    }
}

/// The lessons whose names, title or stage contain every word of `query`. If there are none, their
/// openings and pseudocode are searched as well.
fn matching(query: &str) -> Vec<&'static Lesson> {
    let holding = |texts: fn(&Lesson) -> Vec<&'static str>| {
        let holds = |lesson: &&Lesson| {
            let texts: Vec<_> = texts(lesson).into_iter().map(folded).collect();
            query
                .split_whitespace()
                .all(|word| texts.iter().any(|text| text.contains(&folded(word))))
        };
        lesson::all().iter().copied().filter(holds).collect::<Vec<_>>()
    };
    let named = holding(|lesson| {
        let variants = VARIANTS.iter().filter(|variant| variant.lesson == lesson.name);
        let names = [lesson.name, lesson.title, lesson.stage.name()].into_iter();
        names.chain(variants.map(|variant| variant.name)).chain(aliases_of(lesson.name)).collect()
    });
    if !named.is_empty() {
        return named;
    }
    holding(|lesson| {
        let opening = lesson.opening.paragraphs().map(|(_, text)| text);
        [&[lesson.name, lesson.title], &opening[..], lesson.pseudocode].concat()
    })
}

/// The figure three quarters of the way through the lesson's first example.
fn preview(lesson: &'static Lesson) -> Option<Figure> {
    let input = Input::example(lesson, &lesson.examples[0]).ok()?;
    let ordinal = lesson.run(&input).ok()?.last_illustrated() * 3 / 4;
    lesson.figures(&input, ordinal..ordinal + 1).ok()?.pop()
}

impl Menu {
    pub fn new() -> Self {
        let mut menu =
            Self { found: lesson::all().to_vec(), chosen: 0, search: None, preview: None };
        menu.choose(0);
        menu
    }

    fn lesson(&self) -> Option<&'static Lesson> {
        self.found.get(self.chosen).copied()
    }

    fn choose(&mut self, index: usize) {
        self.chosen = index;
        self.preview = self.lesson().and_then(preview);
    }

    fn choose_stage(&mut self, number: usize) {
        if let Some(index) = self.found.iter().position(|lesson| lesson.stage.number() == number) {
            self.choose(index);
        }
    }

    fn skip_stage(&mut self, way: Way) {
        let stage = self.lesson().map_or(0, |lesson| lesson.stage as usize);
        self.choose_stage(way.wrapped(stage, Stage::ALL.len()) + 1);
    }

    /// Applies the search. When a search is closed, the lesson that was chosen stays chosen.
    fn filter(&mut self) {
        let before = self.lesson().map(|lesson| lesson.name);
        self.found = matching(self.search.as_ref().map_or("", Field::text));
        let kept = self
            .found
            .iter()
            .position(|lesson| Some(lesson.name) == before && self.search.is_none());
        self.choose(kept.unwrap_or(0));
    }

    /// The rows of the list, and the index of the chosen lesson's row.
    fn rows(&self, spaced: bool, theme: &Theme) -> (Vec<Line<'static>>, usize) {
        let mut rows = Vec::new();
        let mut chosen_row = 0;
        for (index, lesson) in self.found.iter().enumerate() {
            if index == 0 || self.found[index - 1].stage != lesson.stage {
                rows.extend((spaced && index > 0).then(Line::default));
                let name = format!(" {} {}", lesson.stage.number(), lesson.stage.name());
                let purpose = format!("{}{}", theme.dot(), purpose(lesson.stage));
                rows.push(Span::styled(name, theme.accent) + Span::styled(purpose, theme.faint));
            }
            let style = if index == self.chosen { theme.selected } else { theme.text };
            chosen_row = if index == self.chosen { rows.len() } else { chosen_row };
            let title = Span::styled(format!(" {:<35}", lesson.title), style);
            rows.push(Span::raw(" ") + theme.pointer(index == self.chosen) + title);
        }
        (rows, chosen_row)
    }

    fn draw_list(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let room = usize::from(area.height);
        let (rows, chosen_row) = self.rows(self.found.len() + 2 * Stage::ALL.len() <= room, theme);
        if rows.is_empty() {
            return Line::styled(" No lesson matches.", theme.faint).render(area, buffer);
        }
        widgets::lines(rows[scrolled(chosen_row, rows.len(), room)].to_vec(), area, buffer);
    }

    fn draw_preview(&self, lesson: &Lesson, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
        let block = theme.block("").borders(Borders::LEFT);
        let inner = block.inner(area).inner(Margin::new(1, 0));
        block.render(area, buffer);
        let shown = if inner.height > 30 { 2 } else { 1 };
        let mut lines = vec![Line::styled(lesson.title, theme.title)];
        for (_, text) in &lesson.opening.paragraphs()[..shown] {
            lines.extend(
                wrap(&for_charset(text, theme), inner.width.min(90)).into_iter().map(Line::from),
            );
            lines.push(Line::default());
        }
        let heights =
            [Constraint::Length(lines.len() as u16), Constraint::Fill(1), Constraint::Length(1)];
        let [words, picture, command] = Layout::vertical(heights).areas(inner);
        widgets::lines(lines, words, buffer);
        self.preview
            .iter()
            .for_each(|preview| figure::draw_preview(preview, picture, buffer, theme));
        Line::styled(format!("rasterscope learn {}", lesson.name), theme.faint)
            .render(command, buffer);
    }
}

impl Screen for Menu {
    fn act(&mut self, action: Action) -> Reply {
        if self.search.as_mut().is_some_and(|field| field.act(action)) {
            self.filter();
            return Reply::Done;
        }
        match (action, self.lesson()) {
            (Action::Open | Action::Move(Direction::Right), Some(lesson)) => {
                return Reply::Open(super::open(lesson));
            }
            (Action::Demos, Some(lesson)) => return Reply::Demo(lesson),
            (Action::Search, _) => self.search = Some(Field::default()),
            (Action::Back, _) if self.search.take().is_some() => self.filter(),
            (Action::Digit(number), _) => self.choose_stage(number.into()),
            (Action::Cycle(way) | Action::Jump(way), _) => self.skip_stage(way),
            (Action::Next(way), _) => self.choose(way.wrapped(self.chosen, self.found.len())),
            (Action::Lessons, _) => {}
            _ => match moved(self.chosen, self.found.len(), action) {
                Some(index) => self.choose(index),
                None => return Reply::Ignored,
            },
        }
        Reply::Done
    }

    fn draw(&self, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
        let mut title = Line::styled("Lessons", theme.title);
        match &self.search {
            Some(field) => {
                title.push_span(Span::styled("  find: ", theme.accent));
                title.extend(field.line(30, theme).spans);
            }
            None => title.push_span(Span::styled(
                " · from a vertex to a pixel, in order",
                theme.faint.not_bold(),
            )),
        }
        let count = match self.found.len() {
            0 => plural(0, "lesson"),
            count => format!("{} of {count}", self.chosen + 1),
        };
        header(title, Line::styled(count, theme.faint), area, buffer, theme);
        let [_, body] = Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
        let [list, side] =
            Layout::horizontal([Constraint::Length(LIST_WIDTH), Constraint::Fill(1)]).areas(body);
        self.draw_list(list, buffer, theme);
        if let Some(lesson) = self.lesson().filter(|_| side.width >= 24) {
            self.draw_preview(lesson, side, buffer, theme);
        }
    }

    fn hints(&self) -> Vec<Hint> {
        let mut hints =
            vec![Hint::new(&Action::UP_DOWN, "choose"), Hint::new(&[Action::Open], "open")];
        if self.search.is_none() {
            hints.push(Hint::new(&[Action::Search], "search"));
            hints.push(Hint::new(&[Action::Digit(1), Action::Digit(8)], "stage"));
            hints.push(Hint::new(&[Action::Demos], "in the viewer"));
        }
        hints.into_iter().chain([Hint::back()]).collect()
    }

    fn about(&self) -> &str {
        "Read from top to bottom, the lessons follow a triangle through the pipeline. Each steps \
         through the code that draws the viewer's picture."
    }

    fn is_typing(&self) -> bool {
        self.search.is_some()
    }
}
