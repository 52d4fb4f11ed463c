//! The gallery of demos. The chosen one plays beside the list, above its sentence.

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
    /// With an index, goes straight to that demo. The user's own model waits in the viewer below.
    pub(super) fn open_gallery(&mut self, index: Option<usize>) -> Reply {
        if !self.library.is_demo() {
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
        // Flags, or a lesson's settings, would spoil what another demo is there to show.
        self.library.launch = Launch::showcase();
        self.library.go_to(|_, _| index);
        self.tour = None;
    }

    pub(super) fn in_gallery(&mut self, action: Action) -> Reply {
        let (chosen, count) = (self.library.place_in_ring(), load::demos().len());
        let list = self.regions(self.area).side.inner(Margin::new(1, 1));
        let clicked = |y: u16| widgets::scrolled(chosen, count, list.height.into()).nth((y - list.y).into());
        let next = match action {
            Action::Click(at) if list.contains(at) => clicked(at.y).unwrap_or(chosen),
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
        let (list, demos, chosen) =
            (area.inner(Margin::new(1, 1)), load::demos(), self.library.place_in_ring());
        let row = |index: usize| {
            let (demo, style) = (&demos[index], if index == chosen { theme.selected } else { theme.title });
            let gist = widgets::fitted(&demo.description, usize::from(list.width).saturating_sub(15));
            let name = Span::styled(format!(" {:11}", demo.name), style);
            Line::from(vec![
                theme.pointer(index == chosen),
                name,
                Span::styled(format!(" {gist}"), theme.faint),
            ])
        };
        widgets::lines(widgets::scrolled(chosen, demos.len(), list.height.into()).map(row), list, buffer);
    }
}
