//! Saving the view as a picture, an animation or a scene file. A file that exists is replaced only when asked.

use std::path::{Path, PathBuf};
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use crate::error::{Error, Result};
use crate::export::{self, Export, Format, Overwrite, Size};
use crate::load;
use crate::progress::Progress;
use crate::scene::Scene;
use crate::term::Look;
use crate::ui::Theme;
use crate::ui::keymap::{Action, Way};
use crate::ui::screen::{Context, Hint, Reply, Screen, Tick};
use crate::ui::task::Task;
use crate::ui::widgets::{self, Field};
use crate::words::printable;

/// `None` is the scene file.
const KINDS: [(Option<Format>, &str); 6] = [
    (Some(Format::Png), "A picture, at any size"),
    (Some(Format::Gif), "An animation: a full turn, or the scene's own motion"),
    (Some(Format::Ansi), "The picture in terminal colours, for cat"),
    (Some(Format::Text), "The picture in plain characters"),
    (Some(Format::Cast), "The animation, for asciinema"),
    (None, "A scene file with this camera, these lights and these settings"),
];
const LABELS: [&str; 3] = ["File", "Size", "Frames"];

pub struct Save {
    scene: Scene,
    /// The cells of the picture that was on screen.
    view: Rect,
    look: Look,
    kind: usize,
    fields: [Field; 3],
    /// The field that is typed in.
    active: usize,
    state: State,
}

enum State {
    Editing,
    /// Whether to replace the file.
    Asking,
    Writing(Task<()>),
    Saved,
    Failed(Error),
}

impl Save {
    pub fn new(scene: Scene, view: Rect, look: Look) -> Self {
        let stem = Path::new(&scene.name).file_stem().unwrap_or_default().to_string_lossy();
        let stem = stem.replace(|c: char| !c.is_alphanumeric() && c != '_', "-");
        let fields = [if stem.is_empty() { "scene" } else { &stem }, "", "100"].map(Field::new);
        let view = if view.is_empty() { Rect::new(0, 0, 80, 24) } else { view };
        let mut save = Self { scene, view, look, kind: 0, fields, active: 0, state: State::Editing };
        save.choose(0);
        save
    }

    fn format(&self) -> Option<Format> {
        KINDS[self.kind].0
    }

    /// How many of the fields this kind of file has.
    fn field_count(&self) -> usize {
        self.format().map_or(1, |format| if matches!(format, Format::Gif | Format::Cast) { 3 } else { 2 })
    }

    fn choose(&mut self, kind: usize) {
        let mut path = PathBuf::from(self.fields[0].text());
        if kind_of(&path).is_some() {
            path.set_extension("");
        }
        self.fields[0] = Field::new(format!("{}.{}", path.display(), extension(kind)));
        self.take_kind(kind);
    }

    /// Pictures keep the shape of the view.
    fn take_kind(&mut self, kind: usize) {
        (self.kind, self.active) = (kind, 0);
        let aspect = f32::from(self.view.width) * self.look.cell_aspect / f32::from(self.view.height);
        let sized = |longer: f32| format!("{:.0}x{:.0}", longer * aspect.min(1.0), longer / aspect.max(1.0));
        self.fields[1] = Field::new(match self.format() {
            Some(Format::Png) => sized(1600.0),
            Some(Format::Gif) => sized(480.0),
            _ => format!("{}x{}", self.view.width, self.view.height),
        });
    }

    fn path(&self) -> PathBuf {
        let text = self.fields[0].text().trim();
        let path = text
            .strip_prefix("~/")
            .zip(std::env::home_dir())
            .map_or(text.into(), |(rest, home)| home.join(rest));
        if kind_of(&path).is_some() {
            path
        } else {
            format!("{}.{}", path.display(), extension(self.kind)).into()
        }
    }

    fn export(&self, format: Format) -> Result<Export> {
        let size = self.fields[1].text().to_lowercase();
        let sides = size
            .split_once('x')
            .and_then(|(across, down)| across.trim().parse().ok().zip(down.trim().parse().ok()));
        let (across, down) = sides.ok_or_else(|| {
            Error::invalid(format!("`{size}` is not a size")).with_cure("type one such as 800x600")
        })?;
        let size = if format.is_image() {
            Size::Pixels(u32::from(across), u32::from(down))
        } else {
            Size::Cells(across, down)
        };
        let frames = if self.field_count() == 3 { self.fields[2].text() } else { "1" };
        let frames = frames.trim().parse().ok().filter(|&frames| frames > 0).ok_or_else(|| {
            Error::invalid(format!("`{frames}` is not a number of frames")).with_cure("type one such as 100")
        })?;
        Ok(Export {
            look: self.look,
            frames,
            step: self.scene.is_animated().then_some(0.0),
            ..Export::new(format, size)
        })
    }

    fn start(&self, overwrite: Overwrite) -> Result<State> {
        let (path, export) = (self.path(), self.format().map(|format| self.export(format)).transpose()?);
        if overwrite == Overwrite::Refuse && path.exists() {
            return Ok(State::Asking);
        }
        let scene = self.scene.clone();
        Ok(State::Writing(Task::spawn(move |progress| write(&scene, export, &path, overwrite, progress))))
    }

    fn edit(&mut self, action: Action) -> Reply {
        if self.fields[self.active].act(action) {
            kind_of(&self.path())
                .filter(|&kind| kind != self.kind)
                .into_iter()
                .for_each(|kind| self.take_kind(kind));
        } else if let Action::Cycle(way) = action {
            self.active = way.wrapped(self.active, self.field_count());
        } else if let Some(kind) = widgets::moved(self.kind, KINDS.len(), action) {
            self.choose(kind);
        } else {
            return Reply::Ignored;
        }
        self.state = State::Editing;
        Reply::Done
    }

    fn field_line(&self, index: usize, width: u16, theme: &Theme) -> Line<'static> {
        let (field, label) = (&self.fields[index], Span::styled(format!("{:8}", LABELS[index]), theme.faint));
        let mut line = Line::from(vec![theme.pointer(index == self.active), label]);
        line.extend(if index == self.active {
            field.line(width.saturating_sub(10), theme)
        } else {
            Line::raw(field.text().to_owned() + " ")
        });
        let unit = if self.format().is_some_and(Format::is_image) { " pixels" } else { " columns and rows" };
        line.extend((index == 1).then(|| Span::styled(unit, theme.faint)));
        line
    }

    fn outcome(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let path = printable(&std::path::absolute(self.path()).unwrap_or_default().to_string_lossy());
        match &self.state {
            State::Editing => Vec::new(),
            State::Asking => {
                widgets::paragraph(&format!("{path} exists already. Replace it?"), width, theme.warning)
            }
            State::Writing(task) => {
                Vec::from_iter(task.report().map(|report| widgets::progress_line(report, width, theme)))
            }
            State::Saved => widgets::paragraph(&format!("Saved {path}"), width, theme.good),
            State::Failed(error) => widgets::paragraph(&error.to_string(), width, theme.bad),
        }
    }
}

fn extension(kind: usize) -> &'static str {
    KINDS[kind].0.map_or("toml", Format::extension)
}

fn kind_of(path: &Path) -> Option<usize> {
    (0..KINDS.len())
        .find(|&kind| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(extension(kind))))
}

fn write(
    scene: &Scene,
    export: Option<Export>,
    path: &Path,
    overwrite: Overwrite,
    progress: &Progress,
) -> Result<()> {
    let Some(export) = export else {
        let text = load::scene_text(scene, path)?;
        return export::write_file(path, overwrite, |out| {
            out.write_all(text.as_bytes()).map_err(export::unwritten)
        });
    };
    export.save(scene, path, overwrite, progress)
}

impl Screen for Save {
    fn act(&mut self, action: Action) -> Reply {
        self.state = match (&self.state, action) {
            (State::Asking | State::Writing(_), Action::Back) => State::Editing,
            // A different key from the one that raised the question, so that pressing Enter twice replaces nothing.
            (State::Asking, Action::Digit(1)) => self.start(Overwrite::Allow).unwrap_or_else(State::Failed),
            (State::Asking | State::Writing(_), _) => return Reply::Done,
            (State::Saved, Action::Open) => return Reply::Close,
            (_, Action::Open) => self.start(Overwrite::Refuse).unwrap_or_else(State::Failed),
            _ => return self.edit(action),
        };
        Reply::Done
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        widgets::header(
            Line::styled(format!("Save {}", printable(&self.scene.name)), theme.title),
            Line::default(),
            area,
            buffer,
            theme,
        );
        let body = area.inner(Margin::new(2, 0));
        let kind = |(index, (_, about)): (usize, (_, &'static str))| {
            let style = if index == self.kind { theme.selected } else { theme.title };
            Line::from(vec![
                Span::raw(" "),
                Span::styled(format!(" .{:5}", extension(index)), style),
                Span::raw("  "),
                Span::raw(about),
            ])
        };
        let mut lines = vec![Line::default(); 2];
        lines.extend(KINDS.into_iter().enumerate().map(kind).chain([Line::default()]));
        lines.extend(
            (0..self.field_count())
                .map(|index| self.field_line(index, body.width, theme))
                .chain([Line::default()]),
        );
        lines.extend(self.outcome(body.width, theme));
        widgets::lines(lines, body, buffer);
    }

    fn hints(&self) -> Vec<Hint> {
        match self.state {
            State::Asking => {
                vec![Hint::new(&[Action::Digit(1)], "replace it"), Hint::new(&[Action::Back], "keep it")]
            }
            State::Writing(_) => vec![Hint::new(&[Action::Back], "stop")],
            State::Saved => vec![Hint::new(&Action::UP_DOWN, "another kind"), Hint::back()],
            _ => {
                let next = Hint::new(&[Action::Cycle(Way::Forward)], "next field");
                vec![
                    Hint::new(&[Action::Open], "save"),
                    Hint::new(&Action::UP_DOWN, "kind of file"),
                    next,
                    Hint::back(),
                ]
            }
        }
    }

    fn is_typing(&self) -> bool {
        !matches!(self.state, State::Asking | State::Writing(_))
    }

    fn tick(&mut self, context: &Context) -> Tick {
        let State::Writing(task) = &self.state else { return Tick::default() };
        let Some(result) = task.finish(Duration::ZERO) else {
            return Tick { changed: true, again: Some(task.next_look(context.now)) };
        };
        self.state = result.map_or_else(State::Failed, |()| State::Saved);
        Tick { changed: true, again: None }
    }
}
