//! Progress reports and cancellation for slow work that runs on another thread.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::error::{Error, ErrorKind, Result};

/// A handle that the working thread and the waiting thread share.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    shared: Arc<Shared>,
    /// For one step of a longer task: the task's name, the step's index and the number of steps.
    step: Option<(&'static str, usize, usize)>,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    latest: Mutex<Option<Report>>,
}

/// The current task, and the fraction of it that is finished.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Report {
    pub task: &'static str,
    pub fraction: f32,
}

impl Progress {
    /// Records progress, and fails if the work has been cancelled. The worker should call it about
    /// once a millisecond.
    pub fn report(&self, task: &'static str, done: usize, total: usize) -> Result<()> {
        let fraction = (done as f32 / total.max(1) as f32).min(1.0);
        let report = self.step.map_or(Report { task, fraction }, |(task, step, steps)| Report {
            task,
            fraction: (step as f32 + fraction) / steps as f32,
        });
        *self.shared.latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(report);
        if self.is_cancelled() {
            Err(Error::new(ErrorKind::Cancelled, format!("stopped {task}")))
        } else {
            Ok(())
        }
    }

    /// A handle for one of the `steps` of a task. What it reports moves the bar within that step.
    pub fn for_step(&self, task: &'static str, step: usize, steps: usize) -> Self {
        Self { shared: self.shared.clone(), step: Some((task, step, steps)) }
    }

    pub fn latest(&self) -> Option<Report> {
        *self.shared.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.shared.cancelled.load(Ordering::Relaxed)
    }
}
