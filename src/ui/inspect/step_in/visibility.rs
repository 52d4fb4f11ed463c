//! Turns the triangles and fragments at a pixel into input for the lessons on visibility and
//! back-face culling.

use std::convert::identity;

use glam::Vec3;

use super::fragment::{ProbedFragment, scale_to_fit};
use crate::error::Result;
use crate::lesson::Input;
use crate::lesson::clip::cull::backface;
use crate::lesson::visibility::{bsp, newell, painter, ray_cast, z_buffer};
use crate::pipeline::FragmentResult;
use crate::pipeline::inspect::FragmentTrace;
use crate::pipeline::visibility::z_buffer::DepthTest;
use crate::scene::Projection;
use crate::scene::settings::{DepthBits, Visibility};
use crate::ui::color;
use crate::ui::inspect::stage_context::normalized;
use crate::ui::pixels::pixel_center;

/// The most faces and fragments that a lesson's figure has room for.
const MOST_FACES: usize = 8;
const MOST_FRAGMENTS: usize = 24;

/// The name that a lesson gives an entry of the pixel's history: A to Z, then A1 and so on.
pub fn name(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    let round = index / 26;
    if round == 0 { letter.into() } else { format!("{letter}{round}") }
}

impl ProbedFragment<'_> {
    pub fn visibility(&self) -> Result<Input> {
        let settings = &self.pass.settings;
        let faces = Faces::on_ray(self);
        let [eye, target] = faces.ray(self);
        let algorithm =
            if settings.is_traced() { Visibility::RayCast } else { settings.visibility };
        match algorithm {
            _ if faces.corners.is_empty() => self.depth_test(),
            Visibility::Painter => Input::from_frame(
                &painter::LESSON,
                &[
                    painter::FACES.with_named(faces.named(identity)),
                    painter::EYE.with(Vec3::ZERO),
                    painter::TARGET.with(Vec3::NEG_Z),
                    painter::KEY.with_choice(settings.painter_key),
                ],
            ),
            Visibility::Newell => Input::from_frame(
                &newell::LESSON,
                &[
                    newell::FACES.with_named(faces.named(identity)),
                    newell::EYE.with(Vec3::ZERO),
                    newell::TARGET.with(Vec3::NEG_Z),
                ],
            ),
            Visibility::RayCast => Input::from_frame(
                &ray_cast::LESSON,
                &[
                    ray_cast::FACES.with_named(faces.named(identity)),
                    ray_cast::EYE.with(eye),
                    ray_cast::TARGET.with(target),
                    ray_cast::NEAR.with(0),
                    ray_cast::FAR.with(1000),
                ],
            ),
            Visibility::Bsp => Input::from_frame(
                &bsp::traverse::LESSON,
                &[
                    bsp::SEGMENTS.with_named(faces.named(in_plan)),
                    bsp::EYE.with(in_plan(eye)),
                    bsp::SPLITTER.with_choice(settings.bsp_splitter),
                ],
            ),
            _ => self.depth_test(),
        }
    }

    pub fn backface(&self, trace: &FragmentTrace) -> Result<Input> {
        let faces = Faces::new(vec![(self.entry, trace.vertices.map(|vertex| vertex.view))]);
        let is_clockwise = self.pass.instances[trace.instance].front_is_clockwise;
        let values = [
            backface::FACES.with_named(faces.named(in_plan)),
            backface::EYE.with(in_plan(faces.ray(self)[0])),
            backface::CULL.with_choice(self.pass.settings.cull),
            backface::WINDING.with_choice(if is_clockwise { "cw" } else { "ccw" }),
        ];
        Input::from_frame(&backface::LESSON, &values)
    }

    /// Tests the pixel's last fragments, and the visible one, against a z-buffer of one pixel.
    fn depth_test(&self) -> Result<Input> {
        let test = DepthTest::new(&self.pass.settings);
        let shown = self.history.shown();
        let first = self.history.hits.len().saturating_sub(MOST_FRAGMENTS);
        let kept: Vec<_> = (self.history.hits.iter().map(|hit| hit.fragment).enumerate())
            .filter(|(_, hit)| hit.verdict != FragmentResult::CutOut)
            .filter(|&(index, _)| index >= first || shown == Some(index))
            .collect();
        let fragments = kept.iter().map(|(index, hit)| (name(*index), [0.0, 0.0, hit.compared[0]]));
        let colors = kept.iter().map(|(_, hit)| color::decode(hit.color));
        let bits = if let DepthBits::Fixed(bits) = test.bits { bits } else { 0 };
        let values = [
            z_buffer::SIZE.with([1, 1]),
            z_buffer::FUNC.with_choice(test.func),
            z_buffer::WRITE.with_choice(test.write),
            z_buffer::CLEAR.with(test.clear),
            z_buffer::BITS.with(bits),
            z_buffer::TRIANGLES.with_empty_list(),
            z_buffer::FRAGMENTS.with_named(fragments),
            z_buffer::COLORS.with_list(colors),
        ];
        Input::from_frame(&z_buffer::LESSON, &values)
    }
}

/// Triangles in view space, each with the index of its entry in the pixel's history. `scale`
/// shrinks them about the eye to within a lesson's limit.
struct Faces {
    corners: Vec<(usize, [Vec3; 3])>,
    scale: f32,
}

/// Maps view space to the axes of a floor plan, which has x and y on the ground and z up.
fn in_plan(in_view: Vec3) -> Vec3 {
    Vec3::new(in_view.x, -in_view.z, in_view.y)
}

impl Faces {
    fn new(corners: Vec<(usize, [Vec3; 3])>) -> Self {
        let largest = corners
            .iter()
            .flat_map(|(_, face)| face)
            .map(|corner| corner.abs().max_element())
            .fold(0.0, f32::max);
        Self { corners, scale: scale_to_fit(largest) }
    }

    /// The last few triangles that gave a fragment. They are put back in the model's order, so that
    /// the sorting is left to the lesson.
    fn on_ray(probed: &ProbedFragment) -> Self {
        let hits = probed
            .history
            .hits
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, hit)| !matches!(hit.corners.len(), 1 | 2));
        let triangles = hits.filter_map(|(entry, hit)| {
            Some((hit.fragment.triangle?, entry, hit.fragment.instance))
        });
        let mut triangles: Vec<_> = triangles.take(MOST_FACES).collect();
        triangles.sort_by_key(|triangle| triangle.0);
        triangles.dedup_by_key(|triangle| triangle.0);
        let face = |(triangle, entry, instance): (u32, usize, usize)| {
            let instance = &probed.pass.instances[instance];
            (entry, instance.corners(triangle).map(|corner| instance.to_view(corner)))
        };
        Self::new(triangles.into_iter().map(face).collect())
    }

    /// Each face's name and corners, scaled and then mapped to the lesson's axes.
    fn named(&self, to_lesson_axes: fn(Vec3) -> Vec3) -> Vec<(String, [Vec3; 3])> {
        let convert = |corner: Vec3| to_lesson_axes(corner * self.scale);
        self.corners.iter().map(|(entry, face)| (name(*entry), face.map(convert))).collect()
    }

    /// Returns the origin of the pixel's ray, and the point one unit along it.
    fn ray(&self, probed: &ProbedFragment) -> [Vec3; 2] {
        let view = &probed.pass.view;
        let on_near_plane = normalized(pixel_center(probed.history.pixel, view.viewport.size), 0.0);
        let through =
            view.clip_from_view.inverse().project_point3(on_near_plane.as_dvec3()).as_vec3();
        match view.camera.projection {
            Projection::Perspective => [Vec3::ZERO, through.normalize()],
            Projection::Orthographic => [through * self.scale, through * self.scale - Vec3::Z],
        }
    }
}
