//! Runs the workers of one pass side by side.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

/// How long the calling thread waits for the others before it sleeps. Waking it again would take
/// as long as a good part of a small frame.
const BUSY_WAIT: Duration = Duration::from_micros(200);

/// Limits a number of threads to those that there are.
pub fn at_most_all(worthwhile: usize) -> usize {
    match worthwhile {
        // Rayon is not asked for its number of threads, because that would start them.
        0 | 1 => 1,
        _ => worthwhile.min(rayon::current_num_threads()),
    }
}

/// Calls `work` on each worker. The first runs on the calling thread.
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
