//! Draws a depth buffer as a heatmap in which near is bright and far is dark.

use glam::UVec2;
use ratatui::text::{Line, Span};

use crate::pipeline::Picture;
use crate::pipeline::camera::View;
use crate::pipeline::model::object_from_file;
use crate::scene::{Scene, Units};
use crate::ui::Theme;
use crate::ui::color::DARK;
use crate::ui::pixels::picture_of;

/// The unit in which depths are shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthUnit {
    pub units: Units,
    /// How many of them make one scene unit.
    pub per_scene_unit: f32,
}

impl Default for DepthUnit {
    fn default() -> Self {
        Self { units: Units::World, per_scene_unit: 1.0 }
    }
}

impl DepthUnit {
    /// A lone model that was scaled to fit is measured in the unit of its file.
    pub fn of(scene: &Scene) -> Self {
        let [object] = &scene.objects[..] else { return Self::default() };
        let scale = object.transform.scale.abs();
        let per_scene_unit =
            (1.0 / (object_from_file(object).x_axis.length() * f64::from(scale.x))) as f32;
        let is_uniform = scale.min_element() == scale.max_element();
        if object.fit && is_uniform && per_scene_unit.is_normal() {
            Self { units: Units::File, per_scene_unit }
        } else {
            Self::default()
        }
    }
}

/// The user's choice of units and range for a depth heatmap.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DepthScale {
    /// Whether to show window depth, as the buffer holds it, instead of distance.
    pub window: bool,
    pub unit: DepthUnit,
    /// The values at the two ends of the palette. `None` fits them to the visible depths.
    pub range: Option<[f32; 2]>,
}

/// A [`DepthScale`] whose two ends have been resolved for one depth buffer.
#[derive(Clone, Copy, Debug)]
pub struct DepthRange {
    pub window: bool,
    pub unit: DepthUnit,
    pub near: f32,
    pub far: f32,
    view: View,
}

impl DepthScale {
    pub fn fitted(self, depth: &[f32], view: &View) -> DepthRange {
        let unfitted =
            DepthRange { window: self.window, unit: self.unit, near: 0.0, far: 0.0, view: *view };
        let [near, far] =
            self.range.unwrap_or_else(|| visible(depth).map(|depth| unfitted.value(depth)));
        DepthRange { near, far, ..unfitted }
    }
}

/// The least and greatest depth that was drawn, or 0 and 1 if nothing was.
fn visible(depth: &[f32]) -> [f32; 2] {
    // Non-negative floats sort as their bits do, and integer comparisons vectorize.
    let bits = || depth.iter().map(|depth| depth.to_bits() as i32);
    let empty = 1f32.to_bits() as i32;
    let least = bits().fold(empty, i32::min);
    let most = bits().map(|bits| if bits < empty { bits } else { 0 }).fold(0, i32::max);
    if least < empty {
        [least.max(0), most].map(|bits| f32::from_bits(bits as u32))
    } else {
        [0.0, 1.0]
    }
}

impl DepthRange {
    /// Converts a window depth to the scale's units.
    pub fn value(&self, depth: f32) -> f32 {
        if self.window { depth } else { self.view.distance_at(depth) * self.unit.per_scene_unit }
    }

    /// What the values are measured in.
    pub fn unit_name(&self) -> &'static str {
        if self.window { "window depth" } else { self.unit.units.name() }
    }

    /// The position in the palette, from 1 at the near end to 0 at the far end. It is `None` where
    /// nothing was drawn.
    pub fn heat(&self, depth: f32) -> Option<f32> {
        let span = (self.far - self.near).max(self.far.abs() * 1e-5).max(f32::MIN_POSITIVE);
        (depth < 1.0).then(|| (1.0 - (self.value(depth) - self.near) / span).clamp(0.0, 1.0))
    }

    /// Resamples a depth buffer of `size` into a picture of `shown` pixels. When it shrinks, each
    /// pixel averages four samples.
    pub fn heatmap(&self, depth: &[f32], size: UVec2, shown: UVec2) -> Picture {
        let sample = |quarters: UVec2| {
            let from = quarters * size / (shown * 4);
            let depth = depth.get((from.y * size.x + from.x) as usize);
            depth.and_then(|&depth| self.heat(depth)).map_or(DARK, super::color)
        };
        let pixel = |at: UVec2| {
            if shown.x >= size.x {
                return sample(at * 4 + 2);
            }
            let samples =
                [[1, 1], [3, 1], [1, 3], [3, 3]].map(|within| sample(at * 4 + UVec2::from(within)));
            [0, 1, 2, 3].map(|channel| {
                (samples.iter().map(|color| u32::from(color[channel])).sum::<u32>() / 4) as u8
            })
        };
        picture_of(shown, |at, _| pixel(at))
    }

    /// Formats a value with enough decimals to tell the two ends of the range apart.
    pub fn label(&self, value: f32) -> String {
        let span = (self.far - self.near).abs().max(self.far.abs() * 1e-4).max(1e-30);
        let decimals = (2.0 - span.log10().floor()).max(0.0) as usize;
        if decimals > 6 || value.abs() >= 1e6 {
            format!("{value:.2e}")
        } else {
            format!("{value:.decimals$}")
        }
    }

    pub fn legend(&self, width: u16, theme: &Theme) -> Line<'static> {
        let near = format!("near {} ", self.label(self.near));
        let far = format!(" {} far", self.label(self.far));
        let cells = usize::from(width).saturating_sub(near.len() + far.len());
        let ramp =
            (0..cells).map(|i| theme.swatch(super::color(1.0 - (i as f32 + 0.5) / cells as f32)));
        [Span::raw(near)].into_iter().chain(ramp).chain([Span::raw(far)]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Camera;

    #[test]
    fn is_ranged_to_what_is_visible_in_scene_units() {
        let view = View::new(Camera::default(), 2, 2, 1.0);
        let depth = [view.depth_at(2.0), view.depth_at(3.0), 1.0, view.depth_at(4.0)];
        let range = DepthScale::default().fitted(&depth, &view);
        assert_eq!([range.near, range.far].map(|value| range.label(value)), ["2.00", "4.00"]);
        let tenths = depth.map(|depth| range.heat(depth).map(|heat| (heat * 10.0).round()));
        assert_eq!(tenths, [Some(10.0), Some(5.0), None, Some(0.0)]);
        assert_eq!(range.heatmap(&depth, UVec2::splat(2), UVec2::splat(4)).pixels[8], DARK);
    }
}
