//! Runs the workers of one pass side by side.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

/// How long the calling thread polls for the others to finish before it sleeps. Waking it again
/// would take a good part of a small frame's time.
const BUSY_WAIT: Duration = Duration::from_micros(200);

/// The number of threads to use: at least one, and at most as many as rayon has.
pub fn limit_to_pool(worthwhile: usize) -> usize {
    match worthwhile {
        // Rayon is not asked for its number of threads, because that would start them.
        0 | 1 => 1,
        _ => worthwhile.min(rayon::current_num_threads()),
    }
}

/// Calls `work` on each worker, and returns when all are done. The first runs on the calling
/// thread.
pub fn run_each<W: Send>(workers: &mut [W], work: &(impl Fn(&mut W) + Sync)) {
    match workers {
        [own, others @ ..] if !others.is_empty() => {
            let unfinished = &AtomicUsize::new(others.len());
            rayon::in_place_scope(|scope| {
                for worker in others {
                    scope.spawn(move |_| {
                        work(worker);
                        unfinished.fetch_sub(1, Ordering::Relaxed);
                    });
                }
                work(own);
                let start = Instant::now();
                while unfinished.load(Ordering::Relaxed) > 0 && start.elapsed() < BUSY_WAIT {
                    std::thread::yield_now();
                }
            });
        }
        alone => alone.iter_mut().for_each(work),
    }
}
