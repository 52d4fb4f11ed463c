//! The fast path: a SIMD renderer that draws the same bits as the readable path. It takes vertices
//! and triangles eight at a time, and shades pixels sixteen at a time.
//!
//! Meshes are cut into [`meshlets`], which are culled whole. The triangles that remain are
//! rasterized into a visibility buffer, which keeps only a depth and a triangle id for each pixel.
//! Shading is deferred until the buffer is complete, so each pixel is shaded once.
//!
//! ```text
//! meshlets ─▶ cull ─▶ vertices ─▶ binning ─┬─▶ small ─────────────┬─▶ visibility buffer ─▶ shade
//!                                          ├─▶ large ─────────────┤
//!                                          ├─▶ fallback ─▶ large ─┤
//!                                          └─▶ edges ─────────────┘
//! ```
//!
//! The picture is cut into bands of rows, each small enough for the processor's cache. A [`band`]
//! is drawn by one thread from start to finish, so the picture depends neither on the number of
//! threads nor on where [`band_layout`] makes the cuts.

mod band;
mod band_layout;
mod binning;
mod buffer;
mod clip_stats;
mod clouds;
mod edges;
mod fallback;
mod frustum_planes;
mod large;
mod meshlets;
mod morton;
mod plane_cull;
mod points;
mod shade;
mod small;
mod small_meshlet_cull;
mod threads;
mod triangles;
mod vertices;

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use glam::IVec2;

use super::canvas::phase;
use super::clip::cull;
use super::frame::RenderTarget;
use super::model::Instance;
use super::output::ColorTarget;
use super::screen::PixelRect;
use super::stats::Clock;
use super::visibility::z_buffer::DepthTest;
use super::{ClipStats, DepthPass, Pass};
use crate::pipeline::simd::SupportedIsa;
use crate::scene::settings::{Draw, Fill, Lines, Visibility};
use band::{Band, Worker, WorkerStats};
use band_layout::BandLayout;

/// The amount of work, in triangles, that makes another thread worth waking.
const WORK_PER_THREAD: usize = 40_000;
/// The cost of shading a pixel, in triangles.
const PIXEL_WORK: usize = 4;

/// The fewest rows for a thread. With fewer, most meshlets would lie in several bands and be
/// transformed once for each.
const ROWS_PER_THREAD: usize = 12;

/// The buffers of the fast path, which are kept from frame to frame.
#[derive(Debug, Default)]
pub struct FastPath {
    isa: SupportedIsa,
    /// A fixed number of threads. `None` chooses by the amount of work.
    threads: Option<usize>,
    layout: BandLayout,
    workers: Vec<Worker>,
}

impl FastPath {
    /// Whether the settings ask for the usual z-buffer and rasterizers.
    pub fn can_draw(pass: &Pass) -> bool {
        let settings = &pass.settings;
        let over_faces = phase::draws_edges_over_faces(settings.draw);
        // Edges get no alpha test here, and the faces' polygon offsets are not kept for the lines
        // and points that the readable path draws afterwards.
        let has_plain_edges = |instance: &Instance| {
            !instance.has_cutout()
                && !instance.is_translucent()
                && (cull::has_only_faces(instance) || !over_faces)
        };
        (settings.fill, settings.visibility) == (Fill::Fast, Visibility::ZBuffer)
            && DepthTest::new(settings) == DepthTest::NEAREST
            && (settings.draw == Draw::Fill
                || settings.lines == Lines::Midpoint && pass.instances.iter().all(has_plain_edges))
    }

    /// Narrows each dense cloud in `kept` to the points that its other points do not hide.
    pub fn cull_hidden_points(&self, pass: &mut Pass, kept: &[usize]) {
        for &index in kept {
            let instance = &mut pass.instances[index];
            instance.visible_points =
                clouds::visible_points(self.isa, instance, &pass.view.viewport, self.threads);
        }
    }

    /// Clears the target and draws the triangles of the instances in `kept`, as the draw mode asks.
    pub fn draw(
        &mut self,
        pass: &Pass,
        kept: &[usize],
        target: &mut RenderTarget,
        clock: &mut Clock,
    ) {
        let mut times = [Duration::ZERO; 8];
        for Worker { stats, .. } in
            self.run(pass, kept, target.depth, Some(&mut target.color), false)
        {
            target.stats.primitives += stats.primitives;
            target.stats.fragments += stats.fragments;
            target.stats.shaded += stats.shaded;
            times.iter_mut().zip(stats.clock.times).for_each(|(sum, time)| *sum += time);
        }
        target.stats.used_fast_path = true;
        clock.lap_shared(times);
    }

    pub fn clip_stats(&self, pass: &Pass, kept: &[usize]) -> ClipStats {
        self.isa.run(clip_stats::ClipStatsKernel { pass, kept })
    }

    /// The ids of the triangles that are the nearest at some pixel, in ascending order.
    pub fn visible_triangles(&mut self, pass: &Pass, kept: &[usize]) -> Vec<u32> {
        let mut depths = vec![0.0; pass.view.viewport.size.element_product() as usize];
        let workers = self.run(pass, kept, &mut depths, None, true);
        let mut ids: Vec<u32> =
            workers.iter().flat_map(|worker| &worker.stats.visible).copied().collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    /// Draws all the bands, and returns the workers that took part.
    fn run(
        &mut self,
        pass: &Pass,
        instances: &[usize],
        depths: &mut [f32],
        color: Option<&mut ColorTarget>,
        lists_visible: bool,
    ) -> &[Worker] {
        let pixel_work = if color.is_some() { PIXEL_WORK * depths.len() } else { depths.len() / 2 };
        let work = pass.triangle_count(instances) + pixel_work;
        let size = pass.view.viewport.size;
        let worthwhile = (work / WORK_PER_THREAD).min(size.y as usize / ROWS_PER_THREAD);
        let threads = self.threads.unwrap_or_else(|| threads::limit_to_pool(worthwhile));
        self.workers.resize_with(threads.max(self.workers.len()), Worker::default);
        // The cuts are tuned to the camera's shaded picture, and would not suit a depth-only pass.
        let is_balanced = color.is_some();
        let heights = if is_balanced {
            self.layout.heights(size, threads)
        } else {
            band_layout::equal_heights(size, threads)
        };
        // Times count from the start of the pass, so a thread that wakes late gets fewer rows.
        let mut finish_times = vec![Duration::ZERO; heights.len()];
        let start = Instant::now();
        {
            let isa = self.isa;
            let bands = bands(pass, instances, depths, color, &heights).zip(&mut finish_times);
            let bands = Mutex::new(bands.filter(|(band, _)| !band.depths.is_empty()));
            let next = || bands.lock().unwrap_or_else(PoisonError::into_inner).next();
            threads::run_each(&mut self.workers[..threads], &|worker| {
                worker.stats = WorkerStats::default();
                worker.shader.isa = isa;
                while let Some((band, finish_time)) = next() {
                    isa.run((&mut *worker, band));
                    if lists_visible {
                        worker.list_visible();
                    }
                    *finish_time = start.elapsed();
                }
            });
        }
        if is_balanced {
            self.layout.balance(&finish_times);
        }
        &self.workers[..threads]
    }
}

impl DepthPass for FastPath {
    fn depths(&mut self, pass: &Pass, instances: &[usize]) -> Vec<f32> {
        let mut depths = vec![0.0; pass.view.viewport.size.element_product() as usize];
        self.run(pass, instances, &mut depths, None, false);
        depths
    }
}

/// Cuts the depths and colours into bands that have these heights.
fn bands<'a>(
    pass: &'a Pass,
    instances: &'a [usize],
    mut depths: &'a mut [f32],
    color: Option<&'a mut ColorTarget>,
    heights: &'a [u32],
) -> impl Iterator<Item = Band<'a>> {
    let width = pass.view.viewport.size.x;
    let mut color = color.map(ColorTarget::reborrow);
    let mut top = 0;
    heights.iter().map(move |&height| {
        let min = IVec2::new(0, top);
        top += height as i32;
        let length = (width * height) as usize;
        Band {
            pass,
            instances,
            rect: PixelRect { min, end: IVec2::new(width as i32, top) },
            depths: depths.split_off_mut(..length).expect("the bands add up to the picture"),
            color: color.as_mut().map(|color| color.split_off(length)),
        }
    })
}

#[cfg(test)]
mod tests;
