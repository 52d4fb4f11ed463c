//! The compare tool, which renders one view under two sets of settings. A is the scene's own, and B
//! exists only while the tool is open.

use std::time::Duration;

use glam::Vec2;
use ratatui::text::{Line, Span};

use super::InspectedFrame;
use super::film_cache::{FilmCache, PathCount};
use super::overlay::{LegendEntry, Overlay};
use super::panel_text::{PanelText, fixed};
use super::stage_context::StageContext;
use crate::error::{Error, ErrorKind, Result};
use crate::pipeline::model::lights_in_use;
use crate::pipeline::{Picture, Renderer, Request};
use crate::scene::settings::{Illumination, SETTINGS, Setting, Stage};
use crate::scene::{FovSide, Scene, Settings};
use crate::ui::color;
use crate::ui::heat;
use crate::ui::keymap::{Action, Way};
use crate::ui::pixels::{color_at, picture_of, size_of};
use crate::ui::widgets::{fitted, scrolled};
use crate::words::grouped;

/// A side that renders faster than this is rendered twice, and its better time is shown.
const RETIME_BELOW: Duration = Duration::from_millis(4);
/// The difference in one channel that gets the heatmap's brightest colour.
const BRIGHTEST_DIFFERENCE: u8 = 64;
const SECOND_COLUMN: usize = 7;

#[derive(Clone, Debug)]
pub struct Compare {
    second: Settings,
    /// An index into [`SETTINGS`].
    marked: usize,
    pub changes_second: bool,
    pub layout: Layout,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    SideBySide,
    Difference,
    Split,
}

#[derive(Debug)]
pub struct Comparison {
    settings: [Settings; 2],
    pictures: [Picture; 2],
    times: [Duration; 2],
    path_counts: [Option<PathCount>; 2],
    /// For each pixel, the largest difference in a channel.
    differences: Vec<u8>,
    /// The error that kept B from being rendered. Its picture is then blank.
    error_in_second: Option<Error>,
}

impl Layout {
    pub fn name(self) -> &'static str {
        ["side by side", "difference", "split"][self as usize]
    }

    pub fn next(self) -> Self {
        [Self::Difference, Self::Split, Self::SideBySide][self as usize]
    }
}

impl Compare {
    pub fn new(first: Settings, stage: Stage) -> Self {
        let (marked, second) = match stage {
            Stage::Output if !first.is_traced() => Self::with_usual_algorithm(first),
            _ => None,
        }
        .unwrap_or_else(|| Self::one_step_from(first, stage));
        Self { second, marked, changes_second: true, layout: Layout::SideBySide }
    }

    /// Finds the first Raster or Visibility setting that is not at its default. Returns its index,
    /// and B's settings with that default, so that a failing algorithm is shown beside the usual.
    fn with_usual_algorithm(first: Settings) -> Option<(usize, Settings)> {
        let usual = Settings::default();
        let unusual = first
            .differences(&usual)
            .find(|setting| matches!(setting.stage, Stage::Raster | Stage::Visibility))?;
        let mut second = first;
        second.set(unusual.name, &(unusual.get)(&usual)).ok()?;
        Some((SETTINGS.iter().position(|setting| setting.name == unusual.name)?, second))
    }

    /// B is one step from A, in a setting whose effect can be seen at this stage. Beside traced
    /// light, it has local light.
    fn one_step_from(first: Settings, stage: Stage) -> (usize, Settings) {
        let name = match stage {
            _ if first.is_traced() => "illumination",
            Stage::Model => "normals",
            Stage::Camera | Stage::Screen => "projection",
            Stage::Clip => "cull",
            Stage::Raster => "interpolation",
            Stage::Visibility => "visibility",
            Stage::Light | Stage::Output => "shading",
        };
        let marked = SETTINGS.iter().position(|setting| setting.name == name).unwrap_or(0);
        let mut second = first;
        // For the other settings, the first step from the default makes no visible difference.
        let steps = if matches!(name, "shading" | "interpolation") { 1 } else { 2 };
        (0..steps).for_each(|_| (SETTINGS[marked].step)(&mut second, true));
        if first.is_traced() {
            second.illumination = Illumination::Local;
        }
        (marked, second)
    }

    pub fn act(&mut self, action: Action, first: &mut Settings) -> bool {
        match action {
            Action::Mark(way) => self.marked = way.wrapped(self.marked, SETTINGS.len()),
            Action::Adjust(way) => {
                (SETTINGS[self.marked].step)(
                    if self.changes_second { &mut self.second } else { first },
                    way == Way::Forward,
                );
            }
            Action::PickArrowTarget => self.changes_second ^= true,
            Action::View => self.layout = self.layout.next(),
            _ => return false,
        }
        true
    }

    /// A traced side gets `paths` for each pixel, of which `films` may hold some.
    pub fn inspect(
        &self,
        context: &mut StageContext,
        films: &mut [FilmCache; 2],
        paths: u32,
    ) -> Result<Comparison> {
        let mut scene = context.scene.clone();
        let mut size = context.size();
        if self.layout == Layout::SideBySide {
            // Each side is half as wide, so the field of view must fit its shorter side.
            scene.camera.fov_side = FovSide::Shorter;
            size.x /= 2;
        }
        let request = Request { paths, ..context.request_for(size) };
        let (first, first_time, first_count) =
            timed(context.renderer, &mut films[0], &scene, &request)?;
        let ((second, second_time, second_count), error_in_second) = match timed(
            context.spare_renderer,
            &mut films[1],
            &Scene { settings: self.second, ..scene },
            &request,
        ) {
            Err(error) if error.kind() != ErrorKind::Cancelled => {
                let blank = picture_of(size_of(&first), |_, _| color::DARK);
                ((blank, Duration::ZERO, None), Some(error))
            }
            drawn => (drawn?, None),
        };
        let difference =
            |(a, b): (&[u8; 4], &[u8; 4])| (0..3).map(|i| a[i].abs_diff(b[i])).max().unwrap_or(0);
        Ok(Comparison {
            settings: [context.scene.settings, self.second],
            differences: first.pixels.iter().zip(&second.pixels).map(difference).collect(),
            pictures: [first, second],
            times: [first_time, second_time],
            path_counts: [first_count, second_count],
            error_in_second,
        })
    }

    pub fn panel(
        &self,
        inspected: &InspectedFrame,
        mut panel: PanelText,
    ) -> (String, Vec<Line<'static>>) {
        if let Some(comparison) = &inspected.result.comparison {
            comparison.write_summary(&mut panel);
        }
        let changed =
            if self.changes_second { &self.second } else { &inspected.frame.scene.settings };
        if let Some(reason) = SETTINGS[self.marked].why_unused(changed) {
            panel.paragraph(&format!("{reason}."), panel.theme.warning);
        }
        panel.push(Span::styled(
            format!("{:>1$}", format!("A {:>SECOND_COLUMN$}", "B"), panel.width),
            panel.theme.title,
        ));
        for index in scrolled(self.marked, SETTINGS.len(), panel.room()) {
            panel.push(self.row(index, &inspected.frame.scene.settings, &panel));
        }
        panel.titled("Compare")
    }

    /// One setting with its values in A and B. In a narrow panel the name is shortened first.
    fn row(&self, index: usize, first: &Settings, panel: &PanelText) -> Line<'static> {
        let setting = &SETTINGS[index];
        let theme = panel.theme;
        let marked = index == self.marked;
        let [a, b] = [first, &self.second].map(setting.get);
        let (b, plain) = if a == b { ("=".into(), theme.faint) } else { (b, theme.warning) };
        let style =
            |second| if marked && self.changes_second == second { theme.selected } else { plain };
        let gap = " ".repeat(1 + SECOND_COLUMN.saturating_sub(b.len()));
        let room = panel.width.saturating_sub(2 + a.len() + gap.len() + b.len());
        let name = format!("{:room$}", fitted(setting.name, room.saturating_sub(1)));
        Line::from(vec![
            theme.pointer(marked),
            name.into(),
            Span::styled(a, style(false)),
            gap.into(),
            Span::styled(b, style(true)),
        ])
    }
}

/// Renders and times a picture. `samples=auto` means one pass here, so that the times are steady,
/// unless motion blur, depth of field or a soft shadow needs more.
fn timed(
    renderer: &mut Renderer,
    film: &mut FilmCache,
    scene: &Scene,
    request: &Request,
) -> Result<(Picture, Duration, Option<PathCount>)> {
    let Settings { samples, shutter, aperture, shadows, .. } = scene.settings;
    let is_soft = shadows && lights_in_use(scene).iter().any(|light| light.radius > 0.0);
    let is_blurred = shutter.0 > 0.0 || aperture.0 > 0.0 || is_soft;
    let passes = if is_blurred { samples.when_still() } else { samples.at_least() };
    let request = Request { passes, ..request.clone() };
    let (frame, path_count) = film.draw(renderer, scene, &request)?;
    let mut time = path_count.map_or(frame.stats.total_time(), |count| count.time);
    if time < RETIME_BELOW && path_count.is_none() {
        time = time.min(renderer.draw(scene, &request)?.stats.total_time());
    }
    Ok((frame.picture, time, path_count))
}

impl Comparison {
    /// The path count of the traced side that is furthest from finished.
    pub fn path_count(&self) -> Option<PathCount> {
        let counts = self.path_counts.into_iter().flatten();
        counts.min_by_key(|count| (count.is_finished(), count.done))
    }

    fn differing(&self) -> usize {
        self.differences.iter().filter(|&&difference| difference > 0).count()
    }

    fn write_summary(&self, panel: &mut PanelText) {
        if let Some(error_in_second) = &self.error_in_second {
            return panel.paragraph(&format!("B: {error_in_second}"), panel.theme.bad);
        }
        let differing = self.differing();
        let all = self.differences.len();
        panel.fact("pixels that differ", format!("{} of {}", grouped(differing), grouped(all)));
        panel.fact(
            "largest difference",
            format!("{} of 255", self.differences.iter().max().unwrap_or(&0)),
        );
        let longest = self.times[0].max(self.times[1]).max(Duration::from_nanos(1));
        for (name, time) in ["A ", "B "].into_iter().zip(self.times) {
            let [full, rest] =
                panel.bar(time.div_duration_f32(longest), panel.width.saturating_sub(12));
            let milliseconds = format!("{} ms", fixed(time.as_secs_f32() * 1e3, 7, 2));
            panel.push(vec![
                Span::styled(name, panel.theme.title),
                full,
                rest,
                milliseconds.into(),
            ]);
        }
    }

    pub fn overlay(&self, context: &StageContext, layout: Layout) -> Overlay {
        let size = context.size();
        let [first, second] = &self.pictures;
        let mut overlay = context.overlay(picture_of(size, |pixel, i| match layout {
            Layout::Difference if self.differences[i] == 0 => {
                color::mix(color::DARK, color::faded(first.pixels[i]), 0.4)
            }
            Layout::Difference => heat::color(
                0.15 + 0.85
                    * (f32::from(self.differences[i]) / f32::from(BRIGHTEST_DIFFERENCE)).sqrt(),
            ),
            _ if pixel.x == size.x / 2 => color::DARK,
            Layout::Split => (if pixel.x < size.x / 2 { first } else { second }).pixels[i],
            Layout::SideBySide if pixel.x < first.width => color_at(first, pixel),
            Layout::SideBySide => color_at(second, pixel.with_x(pixel.x - (size.x - first.width))),
        }));
        if layout == Layout::Difference {
            overlay.legend.push(LegendEntry::Ramp {
                from: "differs by 1".into(),
                to: format!("{BRIGHTEST_DIFFERENCE}+"),
                rising: true,
            });
            return overlay;
        }
        let room = (context.inspection.overlay_area.cells.x as usize / 2).saturating_sub(3);
        let values = |side: usize, with_names: bool| -> String {
            let value = |setting: &Setting| match (setting.get)(&self.settings[side]) {
                value if with_names => format!(" {}={value}", setting.name),
                value => format!(" {value}"),
            };
            self.settings[0].differences(&self.settings[1]).map(value).collect()
        };
        let has_room = (0..2).all(|side| values(side, true).len() < room);
        for (side, name) in ["A", "B"].into_iter().enumerate() {
            let text = fitted(&format!("{name}{}", values(side, has_room)), room);
            overlay.centered_label(Vec2::new(0.25 + side as f32 / 2.0, 0.0), text, color::WHITE);
        }
        overlay
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unusual_algorithm_is_compared_with_the_usual_one() {
        let mut painter = Settings::default();
        painter.set("visibility", "painter").unwrap();
        let compare = Compare::new(painter, Stage::Output);
        assert_eq!(SETTINGS[compare.marked].name, "visibility");
        assert_eq!(compare.second.differences(&Settings::default()).count(), 0);
        let usual = Compare::new(Settings::default(), Stage::Output);
        assert_eq!(SETTINGS[usual.marked].name, "shading");
    }
}
