//! The gallery of demos. The selected demo plays beside the list, above its description.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::{Drawer, Launch, Viewer};
use crate::load;
use crate::ui::keymap::Action;
use crate::ui::screen::Reply;
use crate::ui::{Theme, widgets};

impl Viewer {
    /// Opens the gallery, or with an index goes straight to that demo. If a user's model is open,
    /// the demos get a new viewer on top, so that Esc returns to the model.
    pub(super) fn open_gallery(&mut self, index: Option<usize>) -> Reply {
        if !self.loader.is_demo() {
            let mut viewer = Self::nested(Launch::showcase());
            viewer.open_gallery(index);
            return Reply::Open(Box::new(viewer));
        }
        match index {
            Some(index) => self.choose_demo(index),
            None => self.open_drawer(Drawer::Gallery),
        }
        Reply::Done
    }

    fn choose_demo(&mut self, index: usize) {
        // Command-line flags and a lesson's settings are dropped, as they could hide what a demo
        // shows.
        self.loader.launch = Launch::showcase();
        self.loader.go_to(index);
        self.tour = None;
    }

    pub(super) fn act_in_gallery(&mut self, action: Action) -> Reply {
        let chosen = self.loader.sibling_index();
        let count = load::demos().len();
        let mut places = rows(self.regions(self.area).side, chosen, &self.theme).into_iter();
        let next = match action {
            Action::Click(at) => {
                places.find(|row| row.area.contains(at)).map_or(chosen, |row| row.demo)
            }
            Action::Back if self.nested => return Reply::Close,
            Action::Open | Action::Back | Action::Demos => {
                self.drawer = None;
                chosen
            }
            _ => match widgets::moved(chosen, count, action) {
                Some(next) => next,
                None => return Reply::Ignored,
            },
        };
        if next != chosen {
            self.choose_demo(next);
        }
        Reply::Done
    }

    pub(super) fn draw_gallery(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        theme.block("Demos").render(area, buffer);
        for row in rows(area, self.loader.sibling_index(), theme) {
            row.line.render(row.area, buffer);
        }
    }
}

struct Row {
    demo: usize,
    line: Line<'static>,
    area: Rect,
}

/// The visible rows of the list. If there is no room for every demo's summary, it has only the
/// names, and the caption describes the chosen demo.
fn rows(frame: Rect, chosen: usize, theme: &Theme) -> Vec<Row> {
    let list = frame.inner(Margin::new(1, 1));
    let lines = |all_described: bool| -> Vec<(usize, Line<'static>)> {
        let of_demo = |index: usize| {
            let lines = demo_lines(index, index == chosen, list.width, theme);
            let kept = if all_described { lines.len() } else { 1 };
            lines.into_iter().take(kept).map(move |line| (index, line))
        };
        (0..load::demos().len()).flat_map(of_demo).collect()
    };
    let mut lines = Some(lines(true))
        .filter(|all| all.len() <= list.height.into())
        .unwrap_or_else(|| lines(false));
    let first = lines.iter().position(|(demo, _)| *demo == chosen).unwrap_or(0);
    let shown = widgets::scrolled(first, lines.len(), list.height.into());
    lines
        .drain(shown)
        .zip(list.rows())
        .map(|((demo, line), area)| Row { demo, line, area })
        .collect()
}

/// A demo's name, and under it its description without the advice on keys that follows the colon.
fn demo_lines(index: usize, is_chosen: bool, width: u16, theme: &Theme) -> Vec<Line<'static>> {
    let demo = &load::demos()[index];
    let style = if is_chosen { theme.selected } else { theme.title };
    let name =
        Line::from(vec![theme.pointer(is_chosen), Span::styled(format!(" {} ", demo.name), style)]);
    let summary = format!(
        "{}.",
        demo.description.split(':').next().unwrap_or_default().trim_end_matches('.')
    );
    let wrapped = widgets::wrap(&summary, width.saturating_sub(6));
    [name]
        .into_iter()
        .chain(wrapped.iter().map(|line| Line::styled(format!("     {line}"), theme.faint)))
        .collect()
}
