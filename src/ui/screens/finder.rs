//! Finds any setting, algorithm, lesson, demo, key or part of the model by its name.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::scene::NamedPart;
use crate::scene::settings::{Kind, SETTINGS};
use crate::term::ScreenBuffer;
use crate::ui::Theme;
use crate::ui::keymap::{self, Action};
use crate::ui::screen::{Hint, Reply, Screen};
use crate::ui::widgets::{self, Field};
use crate::words::plural;
use crate::{lesson, load, words};

const NAME_WIDTH: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
enum EntryKind {
    Setting,
    Lesson,
    Demo,
    Key,
    Part,
}

impl EntryKind {
    fn name(self) -> &'static str {
        ["setting", "lesson", "demo", "key", "part"][self as usize]
    }
}

struct Entry {
    kind: EntryKind,
    name: String,
    about: String,
    /// The other names of a lesson, folded.
    aliases: Vec<String>,
    action: Action,
}

pub struct Finder {
    entries: Vec<Entry>,
    query: Field,
    chosen: usize,
}

fn entries(parts: &[NamedPart]) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut add = |kind, name: &str, about: &str, action| {
        let is_lesson = kind == EntryKind::Lesson;
        let aliases = lesson::aliases_of(name).filter(|_| is_lesson).map(words::folded).collect();
        entries.push(Entry { kind, name: name.into(), about: about.into(), aliases, action })
    };
    for (row, setting) in SETTINGS.iter().enumerate() {
        add(EntryKind::Setting, setting.name, setting.help, Action::ShowSetting(row, None));
    }
    let lessons = lesson::all().iter().map(|lesson| (lesson.name, lesson.title));
    let variants = lesson::VARIANTS.iter().map(|variant| (variant.name, variant.about));
    for (index, (name, about)) in lessons.chain(variants).enumerate() {
        add(EntryKind::Lesson, name, about, Action::ShowLesson(index));
    }
    for (index, demo) in load::demos().iter().enumerate() {
        add(EntryKind::Demo, demo.name, &demo.description, Action::ShowDemo(index));
    }
    for (row, setting) in SETTINGS.iter().enumerate() {
        let Kind::Choices(choices) = setting.kind else { continue };
        for choice in choices {
            add(
                EntryKind::Setting,
                &format!("{}={}", setting.name, choice.name),
                choice.help,
                Action::ShowSetting(row, Some(choice.name)),
            );
        }
    }
    for row in keymap::rows() {
        add(EntryKind::Key, row.help, &row.label(&Theme::PLAIN), row.keys[0].1);
    }
    for (index, part) in parts.iter().enumerate() {
        let about = plural(part.triangles as usize, "triangle");
        add(EntryKind::Part, &part.label, &about, Action::ShowPart(index));
    }
    entries
}

/// Lowers the case and turns `-`, `_` and `=` into spaces, so that `z buffer` finds `z-buffer`.
fn normalized(text: &str) -> String {
    text.trim().to_lowercase().replace(['-', '_', '='], " ")
}

impl Entry {
    /// How well this entry matches, where lower is better: the whole name or alias, the name's
    /// start, the start of a word in it, anywhere in it, the start of an alias, or anywhere in the
    /// description. `None` if it does not match.
    fn rank(&self, query: &str) -> Option<usize> {
        let name = normalized(&self.name);
        // An entry such as `visibility=painter` is matched by the name of its value.
        let last = normalized(self.name.rsplit('=').next().unwrap_or_default());
        let everything = format!("{name} {} {}", normalized(&self.about), self.kind.name());
        let folded = words::folded(query);
        let tests = [
            last == query,
            self.aliases.contains(&folded),
            last.starts_with(query),
            name.contains(&format!(" {query}")),
            name.replace(' ', "").contains(&query.replace(' ', "")),
            self.aliases.iter().any(|alias| alias.starts_with(&folded)),
            query.split_whitespace().all(|word| everything.contains(word)),
        ];
        tests.iter().position(|&passed| passed)
    }

    fn line(&self, chosen: bool, width: u16, theme: &Theme) -> Line<'static> {
        let name = match self.kind {
            EntryKind::Part => widgets::fitted_in_middle(&self.name, NAME_WIDTH),
            _ => widgets::fitted(&self.name, NAME_WIDTH),
        };
        let name = format!(" {name}{} ", " ".repeat(NAME_WIDTH.saturating_sub(name.width())));
        let about =
            widgets::fitted(&self.about, usize::from(width).saturating_sub(NAME_WIDTH + 13));
        Line::from(vec![
            theme.pointer(chosen),
            Span::styled(format!("{:8}", self.kind.name()), theme.hue(self.kind as usize)),
            Span::styled(name, if chosen { theme.selected } else { theme.title }),
            Span::styled(format!(" {about}"), theme.faint),
        ])
    }
}

impl Finder {
    /// `parts` are those of the scene on the screen below.
    pub fn new(parts: &[NamedPart]) -> Self {
        Self { entries: entries(parts), query: Field::default(), chosen: 0 }
    }

    fn found(&self) -> Vec<&Entry> {
        self.matching(self.correction().as_deref().unwrap_or(self.query.text()))
    }

    /// If nothing matches the query, the most similar word among the entries' names.
    fn correction(&self) -> Option<String> {
        let typed = Some(self.query.text()).filter(|typed| self.matching(typed).is_empty())?;
        let names: Vec<_> = self.entries.iter().map(|entry| entry.name.to_lowercase()).collect();
        words::nearest(
            typed,
            names.iter().flat_map(|name| name.split(['=', ' ', ',', ';', '/', '_'])),
        )
        .map(String::from)
    }

    fn matching(&self, typed: &str) -> Vec<&Entry> {
        let query = normalized(typed);
        let mut found: Vec<_> =
            self.entries.iter().filter_map(|entry| Some((entry.rank(&query)?, entry))).collect();
        found.sort_by_key(|(rank, _)| *rank);
        found.into_iter().map(|(_, entry)| entry).collect()
    }
}

impl Screen for Finder {
    fn act(&mut self, action: Action) -> Reply {
        let found = self.found();
        let action = match action {
            Action::Open => {
                return found
                    .get(self.chosen)
                    .map_or(Reply::Done, |entry| Reply::Then(entry.action));
            }
            Action::Cycle(way) => Action::Mark(way),
            other => other,
        };
        let count = found.len();
        if self.query.act(action) {
            self.chosen = 0;
        } else if let Some(chosen) = widgets::moved(self.chosen, count, action) {
            self.chosen = chosen;
        } else {
            return Reply::Ignored;
        }
        Reply::Done
    }

    fn draw(&self, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
        let found = self.found();
        let count = Line::styled(format!("{} found", found.len()), theme.faint);
        widgets::header(
            Line::styled("Find a setting, lesson, demo, key or part", theme.title),
            count,
            area,
            buffer,
            theme,
        );
        let mut query = self.query.line(area.width.saturating_sub(5), theme);
        query.spans.insert(0, Span::styled("/ ", theme.accent));
        let meant = self
            .correction()
            .map(|word| format!("  Nothing has that name. The nearest is {word}:"));
        let meant = Line::styled(meant.unwrap_or_default(), theme.faint);
        let mut lines = vec![Line::default(), Line::default(), query, meant];
        let shown = widgets::scrolled(
            self.chosen,
            found.len(),
            usize::from(area.height).saturating_sub(lines.len()),
        );
        lines.extend(shown.map(|index| {
            found[index].line(index == self.chosen, area.width.saturating_sub(2), theme)
        }));
        lines.extend(
            found
                .is_empty()
                .then(|| Line::styled("  Nothing has that name. Try fewer letters.", theme.faint)),
        );
        widgets::lines(lines, area.inner(Margin::new(1, 0)), buffer);
    }

    fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::new(&Action::UP_DOWN, "choose"),
            Hint::new(&[Action::Open], "go there"),
            Hint::back(),
        ]
    }

    fn is_typing(&self) -> bool {
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(query: &str) -> Vec<Action> {
        Finder { query: Field::new(query), ..Finder::new(&[]) }
            .found()
            .iter()
            .map(|entry| entry.action)
            .collect()
    }

    #[test]
    fn every_setting_and_lesson_is_found_by_part_of_its_name() {
        let settings = SETTINGS
            .iter()
            .enumerate()
            .map(|(row, setting)| (setting.name, Action::ShowSetting(row, None)));
        let lessons = lesson::all()
            .iter()
            .enumerate()
            .map(|(index, lesson)| (lesson.name, Action::ShowLesson(index)));
        for (name, action) in settings.chain(lessons) {
            assert!(found(&name[1..].to_uppercase()).contains(&action), "{name}");
            assert!(found(name).iter().take(3).any(|&first| first == action), "{name}");
        }
        assert_eq!(found("qqq"), []);
    }

    #[test]
    fn a_lesson_is_found_by_its_other_names() {
        for (typed, meant) in [
            ("depth buffer", "z-buffer"),
            ("lookat", "camera"),
            ("Ponto Médio", "midpoint"),
            ("pinto", "painter"),
        ] {
            let index = lesson::all().iter().position(|lesson| lesson.name == meant).unwrap();
            assert_eq!(found(typed)[0], Action::ShowLesson(index), "{typed}");
        }
        assert_eq!(found("bresenham")[0], Action::ShowLesson(lesson::all().len()));
    }

    #[test]
    fn size_finds_the_list_of_parts() {
        assert!(found("size").contains(&Action::Parts));
    }

    #[test]
    fn a_typo_or_a_missing_hyphen_finds_the_same() {
        for (typed, meant) in
            [("shadng", "shading"), ("zbuffer", "z-buffer"), ("cohn", "cohen"), ("gif", "save")]
        {
            assert!(found(typed).contains(&found(meant)[0]), "{typed}");
        }
    }
}
