//! The probe tool, which lists every fragment that reached one pixel, and traces the chosen
//! fragment through each stage.

mod color_report;
pub mod cursor;
mod panel;
pub mod path_report;
pub mod report;
mod ruler;

use glam::{UVec2, Vec2};

use crate::error::{Error, Result};
use crate::pipeline::inspect::{FragmentTrace, PixelHistory, PixelPaths, check_inside};
use crate::pipeline::{Renderer, Request};
use crate::scene::Scene;
use crate::ui::highlights::Highlights;
use crate::ui::inspect::{InspectRequest, InspectedFrame};
use crate::ui::keymap::{Action, Way};
use crate::ui::pixels::{pixel_at, pixel_center};
use crate::ui::widgets::Field;
use report::Entry;
use ruler::ProbedPoint;

#[derive(Clone, Debug, Default)]
pub struct Probe {
    /// The index of the chosen entry. `None` chooses the visible fragment.
    pub entry: Option<usize>,
    /// The index of the chosen path, if light is traced.
    pub path: usize,
    /// How many sections the user has paged past the active stage's own.
    pub section_offset: isize,
    /// Whether the probe paused an animation when it opened, so that its numbers can be read.
    pub pauses_time: bool,
    /// The pixel coordinates being typed, and the error in the last attempt.
    pub typing: Option<(Field, Option<Error>)>,
    /// The point from which distances are measured.
    pub start: Option<ProbedPoint>,
    /// Whether the probe was opened in order to measure, and that point is still to be chosen.
    pub awaits_start: bool,
}

#[derive(Debug)]
pub struct ProbeResult {
    pub history: PixelHistory,
    pub entries: Vec<Entry>,
    pub chosen: Option<usize>,
    pub fragment_trace: Option<FragmentTrace>,
    pub point: Option<ProbedPoint>,
    /// The pixel's paths, if light is traced and the view is about light.
    paths: Option<PixelPaths>,
    chosen_path: usize,
}

impl ProbeResult {
    pub fn paths_and_chosen(&self) -> Option<(&PixelPaths, usize)> {
        self.paths.as_ref().map(|paths| (paths, self.chosen_path.min(paths.recorded.len() - 1)))
    }
}

impl Probe {
    pub fn inspect(
        &self,
        inspection: &InspectRequest,
        renderer: &mut Renderer,
        scene: &Scene,
        request: &Request,
    ) -> Result<ProbeResult> {
        let pixel = pixel_at(inspection.cursor, UVec2::new(request.width, request.height));
        let (history, pass) = PixelHistory::record(renderer, scene, request, pixel)?;
        let chosen = history.chosen(self.entry);
        let fragment_trace = chosen.and_then(|entry| history.fragment_trace(&pass, entry));
        let entries = Entry::all(&history, &pass);
        let point = chosen.map(|entry| {
            ProbedPoint::of(&pass, &history, &entries[entry], fragment_trace.as_ref())
        });
        let paths = match inspection.stage_view.is_about_light() {
            true => PixelPaths::record(&pass, request, pixel)?,
            false => None,
        };
        let chosen_path = self.path;
        Ok(ProbeResult { entries, point, history, chosen, fragment_trace, paths, chosen_path })
    }

    /// Returns false if the probe has no use for `action`. `size` is the picture's size in pixels.
    pub fn act(
        &mut self,
        action: Action,
        inspected: Option<&InspectedFrame>,
        cursor: &mut Vec2,
        size: UVec2,
    ) -> bool {
        match (action, &mut self.typing) {
            (Action::Back, Some(_)) => self.typing = None,
            (Action::Open, Some((field, error))) => match pixel_inside(field.text(), size) {
                Ok(pixel) => {
                    *cursor = pixel_center(pixel, size);
                    self.entry = None;
                    self.typing = None;
                }
                Err(wrong) => *error = Some(wrong),
            },
            (_, Some((field, _))) => return field.act(action),
            (Action::Edit, _) => self.typing = Some(Default::default()),
            (Action::Measure, _) if self.start.is_some() => self.start = None,
            (Action::Measure, _) => {
                self.start =
                    inspected.and_then(|inspected| inspected.result.probed.as_ref()?.point);
                self.awaits_start = self.start.is_none();
            }
            (Action::Mark(way), _) => self.choose(way, inspected),
            (Action::Page(way), _) => self.section_offset += way.sign() as isize,
            (Action::Play, _) if self.pauses_time => self.pauses_time = false,
            (Action::Digit(_), _) => {
                self.section_offset = 0;
                return false;
            }
            _ => return false,
        }
        true
    }

    fn choose(&mut self, way: Way, inspected: Option<&InspectedFrame>) {
        match inspected.and_then(|inspected| inspected.result.probed.as_ref()) {
            Some(ProbeResult { paths: Some(paths), .. }) => {
                let count = paths.recorded.len();
                self.path = way.wrapped(self.path.min(count - 1), count);
            }
            Some(ProbeResult { history, .. }) => {
                self.entry =
                    history.chosen(self.entry).map(|entry| way.wrapped(entry, history.entries()));
            }
            None => {}
        }
    }
}

/// Parses pixel coordinates written as `x,y`.
pub fn parse_pixel(text: &str) -> Result<UVec2> {
    let words: Vec<_> = text.split([',', ' ', '(', ')']).filter(|word| !word.is_empty()).collect();
    let refuse = |cause: &str| {
        Error::invalid(cause).with_cure("count from 0,0 at the top left, as in 40,20")
    };
    match words.iter().map(|word| word.parse::<i128>().ok()).collect::<Vec<_>>()[..] {
        [Some(x), Some(y)] => match (u32::try_from(x), u32::try_from(y)) {
            (Ok(x), Ok(y)) => Ok(UVec2::new(x, y)),
            _ => Err(refuse(&format!("pixel {x},{y} is outside the picture"))),
        },
        _ => Err(refuse("a pixel is two whole numbers, x,y")),
    }
}

fn pixel_inside(text: &str, size: UVec2) -> Result<UVec2> {
    let pixel = parse_pixel(text)?;
    check_inside(pixel, &Request::new(size.x, size.y)).map(|()| pixel)
}

pub fn highlights<'a>(inspected: &InspectedFrame, base: Highlights<'a>) -> Highlights<'a> {
    let Some(ProbeResult { history, fragment_trace, .. }) = &inspected.result.probed else {
        return base;
    };
    Highlights {
        outcodes: fragment_trace
            .iter()
            .flat_map(|fragment_trace| fragment_trace.vertices)
            .map(|vertex| vertex.outcode)
            .collect(),
        point: fragment_trace.as_ref().map(FragmentTrace::world_point),
        pixel: Some(history.pixel),
        ..base
    }
}
