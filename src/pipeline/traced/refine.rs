//! Progressive refinement: adds paths to a frame's film, on all cores.
//!
//! Each pixel adds its paths in order, and a path depends only on its pixel and its number. So the
//! sums are the same on any number of threads, and in however many steps they are reached.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use glam::IVec2;
use rayon::prelude::*;

use super::Tracer;
use crate::error::Result;
use crate::pipeline::camera::View;
use crate::pipeline::output::{Film, PathSum};
use crate::pipeline::ray_query::Stack;
use crate::pipeline::{Pass, Request};
use crate::progress::Progress;
use crate::scene::Scene;

/// About how many paths a thread follows between two reports of progress.
const PATHS_PER_REPORT: usize = 512;

/// The request's earlier film, or a new one, brought up to the request's number of paths.
pub fn refine(scene: &Scene, view: View, request: &Request) -> Result<Arc<Film>> {
    let whole = view.viewport.rect();
    let rect = request.scissor.map_or(whole, |scissor| scissor.intersection(whole));
    let earlier = request.film.clone().filter(|film| film.rect == rect);
    let mut film = earlier.unwrap_or_else(|| Arc::new(Film::new(rect)));
    let wanted = request.paths.max(1);
    let counter = PathCounter {
        progress: &request.progress,
        done: 0.into(),
        total: film.sums.len() * wanted.saturating_sub(film.paths) as usize,
    };
    with_tracers(scene, view, film.paths..wanted, &request.progress, |tracer, paths| {
        add_paths(tracer, Arc::make_mut(&mut film), paths, &counter)
    })?;
    Ok(film)
}

/// Calls `trace` with a tracer and the paths to follow with it. One tracer serves all of `paths`,
/// except under motion blur, where each path has an instant of its own.
pub fn with_tracers(
    scene: &Scene,
    view: View,
    paths: Range<u32>,
    progress: &Progress,
    mut trace: impl FnMut(&Tracer, Range<u32>) -> Result<()>,
) -> Result<()> {
    let paths_per_tracer = if is_blurred(scene) { 1 } else { paths.len().max(1) };
    paths.step_by(paths_per_tracer).try_for_each(|first| {
        let pass = pass_of_path(scene, view, first);
        trace(&Tracer::new(&pass, progress)?, first..first + paths_per_tracer as u32)
    })
}

/// The scene at the instant of the path that has this number.
pub fn pass_of_path(scene: &Scene, view: View, path: u32) -> Pass<'_> {
    // The van der Corput sequence, wrapped to run from -½ to ½.
    let offset = path.reverse_bits().cast_signed() as f32 / 2f32.powi(32);
    Pass::new(scene, scene.settings, view, scene.time + offset * scene.settings.shutter.0)
}

fn is_blurred(scene: &Scene) -> bool {
    scene.settings.shutter.0 > 0.0 && scene.is_animated()
}

/// Counts the paths of all threads.
struct PathCounter<'a> {
    progress: &'a Progress,
    done: AtomicUsize,
    total: usize,
}

impl PathCounter<'_> {
    fn add(&self, paths: usize) -> Result<()> {
        let done = self.done.fetch_add(paths, Ordering::Relaxed);
        self.progress.report("tracing paths", done, self.total)
    }
}

fn add_paths(
    tracer: &Tracer,
    film: &mut Film,
    paths: Range<u32>,
    counter: &PathCounter,
) -> Result<()> {
    let rect = film.rect;
    let width = (rect.end.x - rect.min.x) as usize;
    let chunk_pixels = PATHS_PER_REPORT.div_ceil(paths.len());
    let trace_chunk = |(chunk, sums): (usize, &mut [PathSum])| {
        let stack = &mut Stack::default();
        for first in paths.clone().step_by(PATHS_PER_REPORT) {
            let batch = first..paths.end.min(first + PATHS_PER_REPORT as u32);
            counter.add(batch.len() * sums.len())?;
            for (index, sum) in (chunk * chunk_pixels..).zip(sums.iter_mut()) {
                let pixel = rect.min + IVec2::new((index % width) as i32, (index / width) as i32);
                for path in batch.clone() {
                    *sum += tracer.trace_pixel(pixel, path, stack, &mut ());
                }
            }
        }
        Ok(())
    };
    film.sums.par_chunks_mut(chunk_pixels).enumerate().try_for_each(trace_chunk)?;
    film.paths = paths.end;
    Ok(())
}
