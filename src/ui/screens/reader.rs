//! A page of text that scrolls, used for help and for a scene's warnings.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use crate::term::ScreenBuffer;
use crate::ui::keymap::Action;
use crate::ui::screen::{Context, Hint, Reply, Screen, Tick};
use crate::ui::{Theme, widgets};
use crate::words::printable;

/// Makes the lines of the page for a given width.
type PageText = Box<dyn Fn(u16, &Theme) -> Vec<Line<'static>>>;

pub struct Reader {
    title: String,
    text: PageText,
    /// The action that opened the page, which also closes it.
    opener: Action,
    /// The index of the first line in view.
    first: usize,
    /// The value of `first` when the page is scrolled to its end.
    max_first: usize,
}

/// The page that lists the warnings from loading a scene.
pub fn warnings(name: &str, warnings: &[String]) -> Reader {
    let warnings = warnings.to_vec();
    let text = move |width: u16, theme: &Theme| {
        let item = |warning: &String| {
            let lines = widgets::wrap(warning, width.saturating_sub(2)).into_iter().enumerate();
            let mark = |index| Span::styled(if index == 0 { "! " } else { "  " }, theme.warning);
            lines
                .map(move |(index, line)| Line::from(vec![mark(index), Span::raw(line)]))
                .chain([Line::default()])
        };
        warnings.iter().flat_map(item).collect()
    };
    Reader::new(format!("Warnings about {}", printable(name)), Action::Warnings, Box::new(text))
}

impl Reader {
    pub fn new(title: String, opener: Action, text: PageText) -> Self {
        Self { title, text, opener, first: 0, max_first: 0 }
    }
}

fn body(area: Rect) -> Rect {
    let inner = area.inner(Margin::new(2, 0));
    Rect { y: inner.y + inner.height.min(2), height: inner.height.saturating_sub(2), ..inner }
}

/// Whether an action closes the page and goes to the screen below, so that a key can be tried as
/// soon as it has been read about. Keys that might be meant for scrolling do not.
fn is_for_screen_below(action: Action) -> bool {
    use Action::*;
    let is_about_the_page = matches!(action, Back | Help | Colors | Glyphs | Open | Play | Move(_));
    !is_about_the_page && !matches!(action, Click(_) | Drag(_) | SecondaryDrag(_) | Wheel(_))
}

impl Screen for Reader {
    fn act(&mut self, action: Action) -> Reply {
        match widgets::moved(self.first, self.max_first + 1, action) {
            Some(first) => self.first = first,
            None if action == self.opener => return Reply::Close,
            None if is_for_screen_below(action) => return Reply::Then(action),
            None => return Reply::Ignored,
        }
        Reply::Done
    }

    fn draw(&self, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
        let more = if self.first < self.max_first { "more below" } else { "" };
        widgets::header(
            Line::styled(&self.title, theme.title),
            Line::styled(more, theme.faint),
            area,
            buffer,
            theme,
        );
        let body = body(area);
        widgets::lines((self.text)(body.width, theme).into_iter().skip(self.first), body, buffer);
    }

    fn hints(&self) -> Vec<Hint> {
        let scroll = (self.max_first > 0).then(|| Hint::new(&Action::UP_DOWN, "scroll"));
        let close = (self.opener == Action::Help).then(|| Hint::new(&[Action::Help], "close"));
        scroll
            .into_iter()
            .chain([Hint::new(&[Action::Search], "find"), Hint::back()])
            .chain(close)
            .collect()
    }

    fn tick(&mut self, context: &Context) -> Tick {
        let body = body(context.area);
        self.max_first =
            (self.text)(body.width, &context.theme).len().saturating_sub(body.height.into());
        self.first = self.first.min(self.max_first);
        Tick::default()
    }
}
