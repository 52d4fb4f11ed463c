//! The terminal during an interactive session. It delivers input events, and sends frames no faster
//! than the link can carry them.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::event::{KeyEvent, MouseEvent};
use ratatui::layout::{Position, Rect};

use super::image_support::Protocol;
use super::input::{Input, Parser};
use super::pacing::{Pacer, Query};
use super::platform::{self, Message};
use super::probe::{PIXEL_SIZES, Probe};
use super::{Compositor, DisplayMode, Link, ScreenBuffer, TermOverrides, Tolerance, image};
use crate::error::{Error, Result};

/// How long the picture must be still before its lossy colours are replaced by exact ones.
const REFINE_DELAY: Duration = Duration::from_millis(120);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Key(KeyEvent),
    Mouse(MouseEvent),
    Paste(String),
    /// The size or the display mode has changed, so the screen must be drawn again.
    Changed,
    /// The requested time has come, no key is waiting, and the link has room for a frame.
    Due,
    Quit,
}

/// The terminal in raw mode. It is restored when this is dropped, and on a panic or a signal.
#[derive(Debug)]
pub struct Terminal {
    probe: Probe,
    area: Rect,
    messages: Receiver<Message>,
    parser: Parser,
    last_input: Instant,
    last_due: Instant,
    events: VecDeque<Event>,
    compositor: Compositor,
    pacer: Pacer,
    /// While the screen has lossy colours: when to refine them, and to what tolerance.
    refinement: Option<(Instant, Tolerance)>,
    frame: Vec<u8>,
}

fn terminal_error(error: io::Error) -> Error {
    Error::bad_file(format!("cannot use the terminal: {error}"))
        .with_cure("`rasterscope render` draws a picture without one")
}

impl Terminal {
    /// Returns at once. Answers about the terminal's abilities arrive later, as [`Event::Changed`].
    pub fn enter(overrides: TermOverrides) -> Result<Self> {
        let (sender, messages) = mpsc::channel();
        platform::listen(sender).map_err(terminal_error)?;
        let mut terminal = Self {
            probe: Probe::new(overrides),
            area: Rect::ZERO,
            messages,
            parser: Parser::default(),
            last_input: Instant::now(),
            last_due: Instant::now(),
            events: VecDeque::new(),
            compositor: Compositor::default(),
            pacer: Pacer::new(super::detect::is_remote()),
            refinement: None,
            frame: Vec::new(),
        };
        platform::enter().map_err(terminal_error)?;
        terminal.area = Rect::from((Position::ORIGIN, platform::window().size));
        if platform::READS_ANSWERS {
            // The first frame clears whatever these leave on the screen.
            platform::write(&terminal.probe.queries()).map_err(terminal_error)?;
        }
        // The answer to an empty frame times the round trip.
        terminal.send()?;
        Ok(terminal)
    }

    pub fn area(&self) -> Rect {
        self.area
    }

    pub fn display_mode(&self) -> DisplayMode {
        self.probe.mode
    }

    pub fn set_display_mode(&mut self, mode: DisplayMode) {
        self.probe.may_upgrade_colors &= mode.colors == self.probe.mode.colors;
        self.change_mode(|probe| probe.mode = mode);
    }

    pub fn link(&self) -> Link {
        self.pacer.link(Instant::now(), self.compositor.images.bytes_per_pixel())
    }

    /// Waits for an event, and meanwhile refines a still picture to its exact colours.
    pub fn next(&mut self, due: Option<Instant>) -> Result<Event> {
        loop {
            while let Ok(message) = self.messages.try_recv() {
                self.receive(message)?;
            }
            let now = Instant::now();
            let has_passed = |time: Option<Instant>| time.is_some_and(|time| time <= now);
            if has_passed(self.input_deadline()) {
                self.parser.flush().into_iter().for_each(|input| self.handle_input(input, now));
            }
            if let Some(event) = self.events.pop_front() {
                return Ok(event);
            }
            let paced = |time: Option<Instant>| {
                time.map(|time| self.pacer.ready_at().unwrap_or(time).max(time))
            };
            let due = paced(due);
            let refine = paced(self.refinement.map(|(time, _)| time));
            if has_passed(due) {
                self.last_due = now;
                return Ok(Event::Due);
            }
            if has_passed(refine) {
                self.refine()?;
                continue;
            }
            let wake = [due, refine, self.input_deadline()].into_iter().flatten().min();
            if let Some(message) = self.wait(wake) {
                self.receive(message)?;
            }
        }
    }

    /// Sends what has changed, in one write, as precisely as the link allows.
    pub fn draw(&mut self, buffer: &mut ScreenBuffer) -> Result<()> {
        self.pacer.frame_started(self.last_due);
        let mode = self.probe.mode;
        if mode.protocol() == Some(Protocol::Kitty) {
            // The string terminator ends an image that was cut short.
            platform::set_image_cleanup(
                [b"\x1b\\", &image::delete_all(mode.images.tmux.is_some())[..]].concat(),
            );
        }
        let image_budget = self.pacer.refinement_budget();
        let composed = self.compositor.frame(
            buffer,
            &mode,
            self.pacer.budgets(),
            image_budget,
            &mut self.frame,
        );
        if composed.is_partial {
            self.request_frame();
        }
        let moved = composed.colors_changed;
        // After a coarse frame, a quick pass over the picture comes before the slow exact one.
        let coarse = composed.tolerance > Tolerance(12);
        let refinement =
            (Instant::now() + REFINE_DELAY, if coarse { Tolerance(8) } else { Tolerance::EXACT });
        match self.refinement {
            // Only text has changed, and that must not postpone the picture's refinement.
            Some((time, _)) if !moved && time <= Instant::now() => return self.refine(),
            Some(_) if !moved => {}
            _ => self.refinement = Some(refinement),
        }
        if self.frame.is_empty() { Ok(()) } else { self.send() }
    }

    /// Makes the next frame send every cell.
    pub fn repaint(&mut self) {
        self.compositor.invalidate();
        self.refinement = None;
        self.request_frame();
    }

    fn request_frame(&mut self) {
        if self.events.back() != Some(&Event::Changed) {
            self.events.push_back(Event::Changed);
        }
    }

    /// Stops the program until the shell resumes it. Does nothing without job control.
    pub fn suspend(&mut self) -> Result<()> {
        if platform::can_suspend() { self.stop() } else { Ok(()) }
    }

    fn stop(&mut self) -> Result<()> {
        self.leave();
        platform::suspend().map_err(terminal_error)?;
        self.resume()
    }

    fn resume(&mut self) -> Result<()> {
        platform::enter().map_err(terminal_error)?;
        self.read_size();
        Ok(())
    }

    fn leave(&mut self) {
        let leaving = Instant::now();
        self.frame.clear();
        platform::restore(|| {
            // Mouse reports come until the terminal has turned them off, which this answer shows.
            if !platform::READS_ANSWERS || self.send().is_err() {
                return;
            }
            while let Some(message) =
                self.pacer.exit_deadline(leaving).and_then(|limit| self.wait(Some(limit)))
            {
                if let Message::Bytes(bytes, at) = message {
                    self.read(&bytes, at);
                }
            }
        });
    }

    fn read_size(&mut self) {
        let window = platform::window();
        self.area = Rect::from((Position::ORIGIN, window.size));
        self.probe.resized(window);
        if self.probe.mode.images.best().is_some() || self.probe.mode.protocol().is_some() {
            self.frame.extend_from_slice(PIXEL_SIZES);
        }
        self.repaint();
    }

    /// Calls `change`, and has the screen drawn again if it changed the display mode.
    fn change_mode<T>(&mut self, change: impl FnOnce(&mut Probe) -> T) -> T {
        let before = self.probe.mode;
        let result = change(&mut self.probe);
        let after = self.probe.mode;
        // Wide glyphs have shifted the rows, and some terminals drop an image only when cleared.
        if (before.charset, before.protocol()) != (after.charset, after.protocol()) {
            self.repaint();
        } else if before != after {
            self.request_frame();
        }
        result
    }

    fn wait(&self, until: Option<Instant>) -> Option<Message> {
        match until {
            Some(time) => {
                self.messages.recv_timeout(time.saturating_duration_since(Instant::now())).ok()
            }
            None => self.messages.recv().ok(),
        }
    }

    fn receive(&mut self, message: Message) -> Result<()> {
        match message {
            Message::Bytes(bytes, at) => self.read(&bytes, at),
            Message::Input(input) => self.handle_input(input, Instant::now()),
            Message::Resized => self.read_size(),
            Message::Suspend => self.stop()?,
            Message::Resumed => self.resume()?,
            Message::Quit => self.events.push_front(Event::Quit),
        }
        Ok(())
    }

    fn read(&mut self, bytes: &[u8], at: Instant) {
        self.last_input = at;
        self.parser.feed(bytes).into_iter().for_each(|input| self.handle_input(input, at));
    }

    fn handle_input(&mut self, input: Input, at: Instant) {
        if matches!(input, Input::Key(_) | Input::Mouse(_)) {
            self.pacer.key_pressed();
        }
        // A further query goes out with the next frame.
        let query = self.change_mode(|probe| probe.receive(&input));
        self.frame.extend_from_slice(query);
        match input {
            Input::Key(key) => self.events.push_back(Event::Key(key)),
            Input::Mouse(mouse) => self.events.push_back(Event::Mouse(mouse)),
            Input::Paste(text) => self.events.push_back(Event::Paste(text)),
            Input::CursorAt { .. } => self.pacer.answered(Query::Position, at),
            Input::Status => self.pacer.answered(Query::Status, at),
            Input::Report(_) => {}
        }
    }

    /// When to stop waiting for the rest of a sequence. While an answer is expected, a lone Esc may
    /// be its first byte, so the wait is longer.
    fn input_deadline(&self) -> Option<Instant> {
        let timeout = match (self.parser.holds_escape(), self.pacer.expects_answer()) {
            (true, false) => 30,
            (true, true) => 200,
            (false, _) => 2_000,
        };
        self.parser.is_waiting().then(|| self.last_input + Duration::from_millis(timeout))
    }

    fn refine(&mut self) -> Result<()> {
        let Some((time, tolerance)) = self.refinement else { return Ok(()) };
        let budget = self.pacer.refinement_budget();
        if self.compositor.encoder.partial_frame(tolerance, budget, &mut self.frame) {
            self.refinement = (tolerance != Tolerance::EXACT).then_some((time, Tolerance::EXACT));
        }
        if self.frame.is_empty() { Ok(()) } else { self.send() }
    }

    fn send(&mut self) -> Result<()> {
        let query =
            self.pacer.send(self.frame.len(), Instant::now()).filter(|_| platform::READS_ANSWERS);
        self.frame.extend_from_slice(query.map_or(&[], |query| query.bytes()));
        let written = platform::write(&self.frame).map_err(terminal_error);
        self.frame.clear();
        written
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.leave();
    }
}
