//! A short tour. Each stop presses a few keys for the visitor, and says what there is to see.

use super::{Mode, Viewer};
use crate::ui::inspect::Inspector;
use crate::ui::keymap::Action::{self, Digit, Open, Probe};
use crate::ui::screen::{Hint, Reply};

const STOPS: &[(&[Action], &str)] = &[
    (
        &[Digit(8)],
        "Eight stages, named along the top, draw this picture. Orbit with the arrows, and the panels follow.",
    ),
    (
        &[Digit(3)],
        "Keys 1 to 8 show the scene as it stands at each stage. At 3 you see the camera itself, from outside.",
    ),
    (&[Digit(4)], "At 4, outcodes sort triangles into accepted, rejected and cut by the edge of the view."),
    (
        &[Digit(7)],
        "At 7, the depth buffer keeps the nearest surface at each pixel. Press a to try another algorithm.",
    ),
    (
        &[Digit(8), Probe],
        "p probes a pixel: every fragment that reached it, and why it won or lost. The arrows move it.",
    ),
    (
        &[Digit(6)],
        "Enter steps through the stage's algorithm on that very triangle. The next stop does so; Esc returns here.",
    ),
    (
        &[Open],
        "That was one of the lessons; l lists them all. s swaps algorithms, D shows demos and / finds anything.",
    ),
];

impl Viewer {
    pub(super) fn go_on_tour(&mut self) -> Reply {
        let next = self.tour.map_or(0, |stop| stop + 1);
        (self.tour, self.drawer, self.mode) = ((next < STOPS.len()).then_some(next), None, Mode::Panels);
        if next == 0 || self.tour.is_none() {
            self.inspector = Inspector::default();
        }
        let actions = STOPS.get(next).unwrap_or(&STOPS[0]).0;
        match actions.iter().fold(Reply::Done, |_, &action| self.answer(action)) {
            Reply::Open(lesson) => Reply::Open(lesson),
            _ => Reply::Done,
        }
    }

    pub(super) fn tour_text(&self) -> Option<String> {
        self.tour.map(|stop| format!("Tour, {} of {}. {}", stop + 1, STOPS.len(), STOPS[stop].1))
    }

    pub(super) fn tour_hint(&self) -> Option<Hint> {
        self.tour.map(|stop| {
            Hint::new(&[Action::Tour], if stop + 1 < STOPS.len() { "next stop" } else { "end the tour" })
        })
    }
}
