//! The form of the save screen: the kind of file, its name, its size and its number of frames.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::error::{Error, Result};
use crate::export::{Export, Format, Size};
use crate::scene::Scene;
use crate::term::DisplayMode;
use crate::ui::Theme;
use crate::ui::keymap::Action;
use crate::ui::widgets::{self, Field};

/// Each kind of file, with its description. `None` is the scene file.
const KINDS: [(Option<Format>, &str); 6] = [
    (Some(Format::Png), "A picture, at any size"),
    (Some(Format::Gif), "An animation: a full turn, or the scene's own motion"),
    (Some(Format::Ansi), "The picture in terminal colours, for cat"),
    (Some(Format::Text), "The picture in plain characters"),
    (Some(Format::Cast), "The animation, for asciinema"),
    (None, "A scene file with this camera, these lights and these settings"),
];
const LABELS: [&str; 3] = ["File", "Size", "Frames"];

pub struct Form {
    /// The cells of the picture that was on screen.
    view: Rect,
    display: DisplayMode,
    kind: usize,
    fields: [Field; 3],
    /// The field that is typed in.
    active: usize,
}

impl Form {
    pub fn new(scene: &Scene, view: Rect, display: DisplayMode) -> Self {
        let stem = scene.name.replace(|c: char| !c.is_alphanumeric() && c != '_', "-");
        let frames = Export::frames_of_clip(scene, Export::DEFAULT_FPS).unwrap_or(100).to_string();
        let fields =
            [if stem.is_empty() { "scene" } else { &stem }, "", &frames].map(Field::offering);
        let view = if view.is_empty() { Rect::new(0, 0, 80, 24) } else { view };
        let mut form = Self { view, display, kind: 0, fields, active: 0 };
        form.choose(0);
        form
    }

    /// Returns whether the form used the action. Typing an extension chooses that kind of file, and
    /// choosing a kind changes the extension.
    pub fn act(&mut self, action: Action) -> bool {
        if self.fields[self.active].act(action) {
            if let Some(kind) = kind_of(&self.path()).filter(|&kind| kind != self.kind) {
                self.set_kind(kind);
            }
        } else if let Action::Cycle(way) = action {
            self.active = way.wrapped(self.active, self.field_count());
        } else if let Some(kind) = widgets::moved(self.kind, KINDS.len(), action) {
            self.choose(kind);
        } else {
            return false;
        }
        true
    }

    pub fn path(&self) -> PathBuf {
        let text = self.fields[0].text().trim();
        let in_home =
            text.strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
        let path = in_home.unwrap_or_else(|| text.into());
        if kind_of(&path).is_some() { path } else { with_kind_extension(&path, self.kind).into() }
    }

    /// The export that the form describes, or `None` for a scene file.
    pub fn export(&self) -> Result<Option<Export>> {
        let Some(format) = self.format() else { return Ok(None) };
        let text = self.fields[1].text().to_lowercase();
        let sides = text
            .split_once('x')
            .and_then(|(across, down)| count::<u16>(across).zip(count::<u16>(down)));
        let (across, down) = sides.ok_or_else(|| invalid_field(&text, "a size", "800x600"))?;
        let size = if format.is_image() {
            Size::Pixels(across.into(), down.into())
        } else {
            Size::Cells(across, down)
        };
        let text = if self.field_count() == 3 { self.fields[2].text() } else { "1" };
        let frames = count(text).ok_or_else(|| invalid_field(text, "a number of frames", "100"))?;
        // asciinema's players cannot show images.
        let display =
            if format == Format::Cast { self.display.in_characters() } else { self.display };
        Ok(Some(Export { display, frames, ..Export::new(format, size) }))
    }

    pub fn lines(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let kind = |index: usize| {
            let style = if index == self.kind { theme.selected } else { theme.title };
            let extension = Span::styled(format!(" .{:5}", extension(index)), style);
            Line::from(vec![Span::raw(" "), extension, Span::raw("  "), Span::raw(KINDS[index].1)])
        };
        let fields = (0..self.field_count()).map(|index| self.field_line(index, width, theme));
        (0..KINDS.len()).map(kind).chain([Line::default()]).chain(fields).collect()
    }

    fn field_line(&self, index: usize, width: u16, theme: &Theme) -> Line<'static> {
        let field = &self.fields[index];
        let label = Span::styled(format!("{:8}", LABELS[index]), theme.faint);
        let mut line = Line::from(vec![theme.pointer(index == self.active), label]);
        match index == self.active {
            true => line.extend(field.line(width.saturating_sub(10), theme)),
            false => line.push_span(format!("{} ", field.text())),
        }
        let unit = if self.format().is_some_and(Format::is_image) {
            " pixels"
        } else {
            " columns and rows"
        };
        line.extend((index == 1).then(|| Span::styled(unit, theme.faint)));
        line
    }

    fn format(&self) -> Option<Format> {
        KINDS[self.kind].0
    }

    /// How many of the fields this kind of file has.
    fn field_count(&self) -> usize {
        self.format()
            .map_or(1, |format| if matches!(format, Format::Gif | Format::Cast) { 3 } else { 2 })
    }

    fn choose(&mut self, kind: usize) {
        let path = Path::new(self.fields[0].text());
        let stem = if kind_of(path).is_some() { &path.with_extension("") } else { path };
        self.fields[0] = Field::offering(with_kind_extension(stem, kind));
        self.set_kind(kind);
    }

    /// Sets the kind of file and its default size, which has the aspect ratio of the view.
    fn set_kind(&mut self, kind: usize) {
        self.kind = kind;
        self.active = 0;
        let aspect =
            f32::from(self.view.width) * self.display.cell_aspect / f32::from(self.view.height);
        let sized = |longer: f32| {
            format!("{:.0}x{:.0}", longer * aspect.min(1.0), longer / aspect.max(1.0))
        };
        self.fields[1] = Field::offering(match self.format() {
            Some(Format::Png) if self.display.protocol().is_some() => {
                let (width, height) = self.display.pixels(self.view);
                format!("{width}x{height}")
            }
            Some(Format::Png) => sized(1600.0),
            Some(Format::Gif) => sized(480.0),
            _ => format!("{}x{}", self.view.width, self.view.height),
        });
    }
}

fn extension(kind: usize) -> &'static str {
    KINDS[kind].0.map_or("toml", Format::extension)
}

fn with_kind_extension(stem: &Path, kind: usize) -> String {
    format!("{}.{}", stem.display(), extension(kind))
}

fn kind_of(path: &Path) -> Option<usize> {
    (0..KINDS.len()).find(|&kind| {
        path.extension().is_some_and(|typed| typed.eq_ignore_ascii_case(extension(kind)))
    })
}

/// Parses a whole number above 0.
fn count<T: FromStr + Default + PartialOrd>(text: &str) -> Option<T> {
    text.trim().parse().ok().filter(|number| *number > T::default())
}

fn invalid_field(text: &str, wanted: &str, example: &str) -> Error {
    Error::invalid(format!("`{text}` is not {wanted}"))
        .with_cure(format!("type one such as {example}"))
}
