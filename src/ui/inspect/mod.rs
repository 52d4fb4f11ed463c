//! Looking inside the frame on screen.

use std::sync::Arc;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::Theme;
use super::keymap::Action;
use super::screen::{Hint, Reply, Tick};
use super::viewer::{Marks, Shot, Subject, Tree};
use crate::error::Result;
use crate::pipeline::{Frame, Renderer, Request};
use crate::scene::Scene;
use crate::scene::settings::Stage;

#[derive(Default)]
pub struct Inspector {}

#[derive(Clone, Debug, Default)]
pub struct Plan {}

#[derive(Default)]
pub struct Workshop {}

#[derive(Default)]
pub struct Findings {}

impl Inspector {
    pub fn act(&mut self, _action: Action, _subject: &mut Subject) -> Reply {
        Reply::Ignored
    }

    pub fn tick(&mut self, _now: Instant, _subject: &mut Subject) -> Tick {
        Tick::default()
    }

    pub fn plan(&self, _stage: Stage, _tree: Option<&Arc<Tree>>) -> Plan {
        Plan {}
    }

    pub fn frame_area(&self, _stage: Stage, area: Rect) -> Rect {
        area
    }

    pub fn draw(&self, shot: &Shot, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        theme.look.paint(&shot.frame.picture, area, buffer);
    }

    pub fn title(&self, _stage: Stage) -> String {
        String::new()
    }

    pub fn hints(&self, _stage: Stage) -> Vec<Hint> {
        Vec::new()
    }

    pub fn is_typing(&self) -> bool {
        false
    }

    pub fn holds_time(&self) -> bool {
        false
    }

    pub fn stage_lines(
        &self,
        _shot: &Shot,
        _stage: Stage,
        _width: u16,
        _theme: &Theme,
    ) -> Vec<Line<'static>> {
        Vec::new()
    }

    pub fn panel(
        &self,
        _: &Shot,
        _width: u16,
        _height: u16,
        _: &Theme,
    ) -> Option<(String, Vec<Line<'static>>)> {
        None
    }

    pub fn marks<'a>(&'a self, _shot: &'a Shot) -> Marks<'a> {
        Marks::default()
    }
}

impl Plan {
    pub fn most_passes(&self) -> u32 {
        u32::MAX
    }
}

impl Workshop {
    pub fn study(
        &mut self,
        _: &Plan,
        _: &Scene,
        _: &Request,
        _: &Frame,
        _: &mut Renderer,
    ) -> Result<Findings> {
        Ok(Findings {})
    }
}
