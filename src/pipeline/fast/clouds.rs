//! Occlusion culling of points. Of all the points of an instance that fall on one pixel, only the
//! nearest can be seen, whatever their size. A dense cloud is thus cut down to at most one point a
//! pixel, and the readable path draws those.

use rayon::prelude::*;

use super::buffer::depth_key;
use super::meshlets::{Meshlets, Points};
use super::points::ClipVertexX8;
use super::threads::limit_to_pool;
use crate::pipeline::model::Instance;
use crate::pipeline::screen::Viewport;
use crate::pipeline::simd::{I32x8, Isa, Kernel, LANES, SupportedIsa, Vec3x8, compiled_for};

/// A cloud is culled only if it has at least one point for this many pixels. In a sparser cloud few
/// points hide each other.
const MAX_PIXELS_PER_POINT: usize = 4;
/// The fewest points that make another thread worth waking.
const POINTS_PER_THREAD: usize = 1 << 16;

const NO_POINT: u64 = u64::MAX;

/// The points that may be seen, in the mesh's order. `None` if it is not worth finding them.
pub fn visible_points(
    isa: SupportedIsa,
    instance: &Instance,
    viewport: &Viewport,
    threads: Option<usize>,
) -> Option<Vec<u32>> {
    let points = &instance.mesh.points;
    let pixels = viewport.size.element_product() as usize;
    if points.len() * MAX_PIXELS_PER_POINT < pixels || instance.is_translucent() {
        return None;
    }
    // Each thread has a buffer as large as the picture, so it needs at least as many points.
    let threads =
        threads.unwrap_or_else(|| limit_to_pool(points.len() / POINTS_PER_THREAD.max(pixels)));
    let groups = Meshlets::of(&instance.mesh).points(&instance.mesh);
    let length = groups.len().div_ceil(threads);
    let nearest_in = |(chunk, groups)| {
        isa.run(NearestPoints { instance, viewport, groups, first: chunk * length * LANES })
    };
    let nearest = match threads {
        1 => nearest_in((0, groups)),
        _ => groups.par_chunks(length).enumerate().map(nearest_in).reduce_with(merged)?,
    };
    let mut visible: Vec<u32> =
        nearest.into_iter().filter(|&key| key != NO_POINT).map(|key| key as u32).collect();
    visible.sort_unstable();
    visible.iter_mut().for_each(|number| *number = points[*number as usize]);
    Some(visible)
}

fn merged(mut nearest: Vec<u64>, others: Vec<u64>) -> Vec<u64> {
    nearest.iter_mut().zip(others).for_each(|(key, other)| *key = other.min(*key));
    nearest
}

/// Finds for each pixel the [`depth_key`] of the nearest of some points.
struct NearestPoints<'a> {
    instance: &'a Instance<'a>,
    viewport: &'a Viewport,
    groups: &'a [Points],
    /// The number of the first of these points among all of the mesh's.
    first: usize,
}

impl Kernel for NearestPoints<'_> {
    type Output = Vec<u64>;

    fn run<S: Isa>(self) -> Vec<u64> {
        // Points outside the view go to one more entry, which saves a branch.
        let outside = self.viewport.size.element_product() as i32;
        let mut nearest = vec![NO_POINT; outside as usize + 1];
        compiled_for!(S, {
            let matrix = self.instance.clip_from_mesh;
            let viewport = *self.viewport;
            let nearest = nearest.as_mut_slice();
            for (first, group) in (self.first..).step_by(LANES).zip(self.groups) {
                let in_clip = ClipVertexX8::new(&matrix, Vec3x8::<S>::load(&group.0));
                let on_screen = in_clip.snapped(&viewport);
                let pixel = on_screen.position.pixels(&viewport);
                let index = pixel.y * viewport.size.x as i32 + pixel.x;
                let indices = I32x8::splat(outside).select(in_clip.is_inside(), index).to_array();
                let depths = on_screen.depth.max(0.0).min(1.0).to_array();
                // A lane past the end repeats the first point, and loses to it by its number.
                for (lane, (index, depth)) in indices.into_iter().zip(depths).enumerate() {
                    let key = &mut nearest[index as usize];
                    *key = depth_key(depth, (first + lane) as i32).min(*key);
                }
            }
        });
        nearest.pop();
        nearest
    }
}
