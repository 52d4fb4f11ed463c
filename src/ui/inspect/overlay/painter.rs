//! Draws 3D lines and labels on an overlay. The pipeline's own code clips them (Liang-Barsky) and
//! rasterizes them (the midpoint algorithm).

use glam::{Mat4, Vec2, Vec3, Vec4};

use super::Overlay;
use crate::pipeline::camera::View;
use crate::pipeline::clip::{ClipVertex, segment};
use crate::scene::settings::LineClip;
use crate::ui::color::{self, Rgba};
use crate::ui::pixels::{pixel_at, pixel_center, size_of};

/// A line counts as visible if it is behind a surface by less than this fraction of its distance.
const DEPTH_BIAS: f32 = 0.02;
/// The length of an arrowhead, as a fraction of the overlay's width.
const ARROWHEAD: f32 = 0.03;

pub struct OverlayPainter<'a> {
    pub overlay: &'a mut Overlay,
    clip_from_world: Mat4,
    /// The depth buffer that hides lines, and the view that it was drawn from. It has the size of
    /// the overlay's picture.
    occluder: Option<(&'a [f32], &'a View)>,
}

impl<'a> OverlayPainter<'a> {
    pub fn new(overlay: &'a mut Overlay, view: &View) -> Self {
        Self::with_matrix(overlay, view.clip_from_world().as_mat4())
    }

    pub fn with_matrix(overlay: &'a mut Overlay, clip_from_world: Mat4) -> Self {
        Self { overlay, clip_from_world, occluder: None }
    }

    /// A painter whose lines are faint and dashed where they pass behind `depth`.
    pub fn depth_tested(overlay: &'a mut Overlay, view: &'a View, depth: &'a [f32]) -> Self {
        Self { occluder: Some((depth, view)), ..Self::new(overlay, view) }
    }

    pub fn line(&mut self, from: Vec3, to: Vec3, color: Rgba) {
        let Some([from, to]) = self.cut(from, to) else { return };
        let occluder = self.occluder;
        let size = size_of(&self.overlay.picture);
        let dots = self.overlay.dots();
        self.overlay.line_with(from.truncate(), to.truncate(), |dot, share| {
            let hidden = occluder.is_some_and(|(depth, view)| {
                let pixel = pixel_at(pixel_center(dot, dots), size);
                let surface = view.distance_at(depth[(pixel.y * size.x + pixel.x) as usize]);
                view.distance_at(from.z + (to.z - from.z) * share)
                    > surface + surface.abs() * DEPTH_BIAS
            });
            let in_gap =
                (share * ((to - from).truncate() * dots.as_vec2()).abs().max_element()) as u32 % 4
                    >= 2;
            if hidden {
                (!in_gap).then(|| color::mix(color, color::DARK, 0.45))
            } else {
                Some(color)
            }
        });
    }

    pub fn outline(&mut self, corners: &[Vec3], color: Rgba) {
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            self.line(from, to, color);
        }
    }

    /// Outlines a triangle and names its corners, unless it is so small that this would hide it.
    pub fn triangle(&mut self, corners: [Vec3; 3], color: Rgba) {
        let dots = self.overlay.dots().as_vec2();
        let side = |i: usize| self.cut(corners[i], corners[(i + 1) % 3]);
        let longest = (0..3)
            .filter_map(side)
            .map(|[from, to]| ((to - from).truncate() * dots).length())
            .fold(0.0, f32::max);
        if longest > dots.x / 25.0 {
            self.outline(&corners, color);
        }
        if longest > dots.x / 10.0 {
            corners
                .into_iter()
                .zip(["A", "B", "C"])
                .for_each(|(corner, name)| self.label(corner, name, color));
        }
    }

    /// Draws a box whose corners are in the order of `Bounds::corners`. Each edge is drawn for
    /// `share` of its length from both ends.
    pub fn cuboid(&mut self, corners: [Vec3; 8], share: f32, color: Rgba) {
        for (i, bit) in (0..8).flat_map(|i| [1, 2, 4].map(|bit| (i, bit))) {
            self.line(corners[i], corners[i].lerp(corners[i ^ bit], share), color);
        }
    }

    /// Draws a bold line, which ignores the depth buffer.
    pub fn bold_line(&mut self, from: Vec3, to: Vec3, color: Rgba) {
        if let Some([from, to]) = self.cut(from, to) {
            self.overlay.bold_line(from.truncate(), to.truncate(), color);
        }
    }

    /// Draws a bold arrow, which ignores the depth buffer.
    pub fn arrow(&mut self, from: Vec3, to: Vec3, color: Rgba) {
        let Some([tail, tip]) = self.cut(from, to).map(|ends| ends.map(Vec3::truncate)) else {
            return;
        };
        self.overlay.bold_line(tail, tip, color);
        let dots = self.overlay.dots().as_vec2();
        let back = (tail - tip) * dots;
        let back = back.clamp_length_max((dots.x * ARROWHEAD).min(back.length() / 3.0));
        let has_tip = self.place(to).is_some();
        for turn in [-0.6, 0.6].into_iter().filter(|_| has_tip) {
            self.overlay.bold_line(tip, tip + Vec2::from_angle(turn).rotate(back) / dots, color);
        }
    }

    /// Labels a point, if it is in view.
    pub fn label(&mut self, at: Vec3, text: impl Into<String>, color: Rgba) {
        if let Some(place) = self.place(at) {
            self.overlay.label(place, text, color);
        }
    }

    /// Labels `at`, or if it is out of view, the point where the line to it from `start` leaves the
    /// view.
    pub fn label_towards(&mut self, start: Vec3, at: Vec3, text: impl Into<String>, color: Rgba) {
        if let Some([_, end]) = self.cut(start, at) {
            self.overlay.label(end.truncate(), text, color);
        }
    }

    pub fn place(&self, point: Vec3) -> Option<Vec2> {
        let clip = self.clip_from_world * point.extend(1.0);
        segment::contains(clip).then(|| overlay_from_clip(clip).truncate())
    }

    /// Clips a segment to the view, and returns the overlay position and window depth of each end.
    fn cut(&self, from: Vec3, to: Vec3) -> Option<[Vec3; 2]> {
        let corner = |point: Vec3| ClipVertex {
            clip: self.clip_from_world * point.extend(1.0),
            weights: Vec3::X,
        };
        Some(
            segment::cut(LineClip::LiangBarsky, [from, to].map(corner))?
                .map(|end| overlay_from_clip(end.clip)),
        )
    }
}

fn overlay_from_clip(clip: Vec4) -> Vec3 {
    clip.truncate() / clip.w * Vec3::new(0.5, -0.5, 0.5) + 0.5
}
