//! The depth tools: a choice of window or linear depth, a histogram of the depth buffer, and an
//! adjustable range for the heatmap.

use ratatui::text::{Line, Span};

use super::InspectedFrame;
use super::arrow_target::{ArrowTarget, step_sign};
use super::panel_text::PanelText;
use crate::lesson::digits;
use crate::pipeline::visibility::z_buffer::DepthTest;
use crate::scene::Projection;
use crate::scene::settings::DepthBits;
use crate::term::Charset;
use crate::ui::color;
use crate::ui::heat::{self, DepthRange, DepthScale};
use crate::ui::keymap::Action;
use crate::words::grouped;

/// One key press moves an end of the range by this fraction of its length.
const STEP: f32 = 0.05;
const MAX_BAR_ROWS: usize = 12;

pub fn unit(window: bool) -> &'static str {
    if window { "window depth" } else { "linear depth" }
}

fn fitted(scale: DepthScale, inspected: &InspectedFrame) -> DepthRange {
    scale.fitted(&inspected.frame.depth, &inspected.frame.view)
}

/// The values at the near and far planes.
fn planes(range: &DepthRange) -> [f32; 2] {
    [0.0, 1.0].map(|depth| range.value(depth))
}

pub fn act(action: Action, scale: &mut DepthScale, inspected: &InspectedFrame) -> bool {
    match action {
        Action::View => {
            let per_scene_unit = scale.unit.per_scene_unit;
            let converted = |end: f32| {
                if scale.window {
                    inspected.frame.view.distance_at(end) * per_scene_unit
                } else {
                    inspected.frame.view.depth_at(end / per_scene_unit)
                }
            };
            *scale = DepthScale {
                window: !scale.window,
                range: scale.range.map(|range| range.map(converted)),
                ..*scale
            };
        }
        Action::Reset if scale.range.is_some() => scale.range = None,
        Action::End => scale.range = Some(planes(&fitted(*scale, inspected))),
        _ => return false,
    }
    true
}

/// Moves the near (0) or far (1) end of the range. The ends never meet or pass the clip planes.
pub fn move_end(
    action: Action,
    end: usize,
    scale: &mut DepthScale,
    inspected: &InspectedFrame,
) -> bool {
    let Some(sign) = step_sign(action) else { return false };
    let range = fitted(*scale, inspected);
    let mut ends = [range.near, range.far];
    let [least, most] = planes(&range);
    let finest = range.far.abs() * 1e-5;
    ends[end] =
        (ends[end] + sign * ((range.far - range.near) * STEP).max(finest)).max(least).min(most);
    if ends[1] - ends[0] > finest / 2.0 {
        scale.range = Some(ends);
    }
    true
}

/// How many of the drawn pixels fall in each of `bins` equal parts of `span`.
fn histogram(depths: &[f32], range: &DepthRange, [from, to]: [f32; 2], bins: usize) -> Vec<u32> {
    let mut counts = vec![0; bins];
    for &depth in depths.iter().filter(|&&depth| depth < 1.0 && bins > 0) {
        counts
            [(((range.value(depth) - from) / (to - from) * bins as f32) as usize).min(bins - 1)] +=
            1;
    }
    counts
}

pub fn panel(
    inspected: &InspectedFrame,
    arrow_target: ArrowTarget,
    mut panel: PanelText,
) -> (String, Vec<Line<'static>>) {
    let range = fitted(inspected.request.scale, inspected);
    let seen = fitted(DepthScale { range: None, ..inspected.request.scale }, inspected);
    let span = [range.near.min(seen.near), range.far.max(seen.far)];
    let counts = histogram(&inspected.frame.depth, &range, span, panel.width);
    let column = |value: f32| {
        (((value - span[0]) / (span[1] - span[0]) * panel.width as f32) as usize)
            .min(panel.width.max(1) - 1)
    };
    let ends = [range.near, range.far].map(column);

    panel.fact(
        "pixels at each depth",
        format!("up to {}", grouped(counts.iter().max().unwrap_or(&0))),
    );
    draw_bars(&counts, ends, &mut panel);
    let marks = (0..panel.width).map(|at| match ends.iter().position(|&end| end == at) {
        Some(end) if arrow_target == ArrowTarget::RangeEnd(end) => {
            Span::styled(panel.theme.pick("▲", "^"), panel.theme.accent)
        }
        Some(end) => Span::styled(["[", "]"][end], panel.theme.text),
        None => Span::styled(panel.theme.pick("─", "-"), panel.theme.border),
    });
    panel.push(Line::from_iter(marks));
    panel.fact(&range.label(span[0]), range.label(span[1]));

    let between =
        |range: &DepthRange| format!("{} to {}", range.label(range.near), range.label(range.far));
    panel.fact(
        if inspected.request.scale.range.is_some() { "range" } else { "range, fitted" },
        between(&range),
    );
    panel.fact("visible", between(&seen));
    let camera = &inspected.frame.view.camera;
    let [near, far] = [camera.near, camera.far].map(|plane| {
        let distance = plane * range.unit.per_scene_unit;
        digits(distance, (2.0 - distance.abs().log10().floor()).clamp(0.0, 9.0) as usize)
    });
    panel.fact("near, far planes", format!("{near} and {far}"));
    let window = fitted(DepthScale { window: true, ..DepthScale::default() }, inspected);
    let share = digits((window.far - window.near) * 100.0, 2);
    panel.paragraph(
        &format!("The visible depths use {share}% of the buffer's values."),
        panel.theme.faint,
    );
    panel.paragraph(
        &format!(
            "At the farthest, one step of the buffer is {:.1e} {}.",
            resolution_at(inspected, window.far) * range.unit.per_scene_unit,
            range.unit.units.name()
        ),
        panel.theme.faint,
    );
    panel.titled(format!(
        "Depth tools · {}",
        if range.window { "0 to 1" } else { range.unit.units.name() }
    ))
}

/// The depth buffer's resolution at a window depth, in scene units.
fn resolution_at(inspected: &InspectedFrame, depth: f32) -> f32 {
    let test = DepthTest::new(&inspected.frame.scene.settings);
    let view = &inspected.frame.view;
    let step = match test.bits {
        DepthBits::Fixed(bits) => 1.0 / ((1u64 << bits) - 1) as f32,
        DepthBits::Float => test.value_of(depth, view).next_up() - test.value_of(depth, view),
    };
    let near = view.camera.near;
    let far = view.camera.far;
    // Window depth changes with the inverse of the distance, so its steps grow with the square.
    let is_even = test.linear || view.camera.projection == Projection::Orthographic;
    step * (far - near) * if is_even { 1.0 } else { view.distance_at(depth).powi(2) / (near * far) }
}

/// Draws the histogram. The columns between `ends` have the heatmap's colours.
fn draw_bars(counts: &[u32], ends: [usize; 2], panel: &mut PanelText) {
    let theme = panel.theme;
    let rows = panel.room().saturating_sub(9).clamp(1, MAX_BAR_ROWS);
    let glyphs: &[&str] = match theme.display.charset {
        Charset::Unicode => &[" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"],
        Charset::Console => &[" ", "▄", "█"],
        Charset::Ascii | Charset::WideAmbiguous => &[" ", ".", "#"],
    };
    let steps = glyphs.len() - 1;
    let most = counts.iter().copied().max().unwrap_or(0).max(1) as usize;
    for row in (0..rows).rev() {
        let bar = |(at, &count): (usize, &u32)| {
            let height = (count as usize * rows * steps).div_ceil(most);
            let heat = 1.0 - (at as f32 - ends[0] as f32) / (ends[1] - ends[0]).max(1) as f32;
            let style = if (0.0..=1.0).contains(&heat) {
                color::text_style(heat::color(heat.max(0.1)))
            } else {
                theme.border
            };
            Span::styled(glyphs[height.saturating_sub(row * steps).min(steps)], style)
        };
        panel.push(Line::from_iter(counts.iter().enumerate().map(bar)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pipeline::camera::View;
    use crate::scene::Camera;

    #[test]
    fn even_distances_crowd_to_the_far_end_in_window_depth() {
        let view = View::new(Camera::default(), 1, 1, 1.0);
        let depths: Vec<_> =
            (1..=8).map(|distance| view.depth_at(distance as f32)).chain([1.0]).collect();
        let counts = [false, true].map(|window| {
            let range = DepthScale { window, ..DepthScale::default() }.fitted(&depths, &view);
            histogram(&depths, &range, [range.near, range.far], 4)
        });
        assert_eq!(counts, [[2, 2, 2, 2], [1, 0, 1, 6]]);
    }
}
