//! Decides when to render: a quick draft after each change, then one frame with every pass once
//! nothing moves, and then nothing until the next change. A traced picture is refined by a series
//! of frames, each with more paths.

use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::path_budget::PathBudget;
use super::render_thread::{RenderThread, SampleBudget};
use super::resolution::DraftResolution;
use crate::error::Result;
use crate::pipeline::Request;
use crate::progress::Report;
use crate::scene::Scene;
use crate::term::Link;
use crate::ui::inspect::{InspectRequest, InspectedFrame, PathCount, has_same_paths};
use crate::ui::task::Task;

/// How long a tick waits for a frame. Most frames are shown in the tick that submitted them.
const BLOCKING_WAIT: Duration = Duration::from_millis(12);
/// How long nothing must change before the picture is refined.
const REFINE_DELAY: Duration = Duration::from_millis(150);

#[derive(Default)]
pub struct FrameScheduler {
    pub latest: Option<InspectedFrame>,
    /// The number of frames finished so far.
    pub count: u64,
    /// If the picture is sent as an image: its cells, and the link. Drafts may then be smaller.
    pub image: Option<(Rect, Link)>,
    render_thread: RenderThread,
    resolution: DraftResolution,
    budget: SampleBudget,
    path_budget: PathBudget,
    pending: Option<Task<InspectedFrame>>,
    state: State,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum State {
    /// Something has changed since the last frame was submitted.
    #[default]
    Stale,
    /// The last frame submitted was a draft, at this time.
    Draft(Instant),
    /// Paths are being added to a traced picture.
    Refining,
    Refined,
}

impl FrameScheduler {
    /// Notes that the camera or the clock has moved. A refinement in progress is cancelled, but a
    /// draft is allowed to finish, or a slow scene would never appear.
    pub fn moved(&mut self) {
        if matches!(std::mem::take(&mut self.state), State::Refining | State::Refined) {
            self.pending = None;
        }
    }

    /// Notes that the scene or its settings have changed, and cancels the frame in progress.
    pub fn changed(&mut self) {
        self.state = State::Stale;
        self.pending = None;
        self.budget = SampleBudget::default();
        self.path_budget = PathBudget::default();
    }

    /// Submits no more frames until the next change.
    pub fn give_up(&mut self) {
        self.state = State::Refined;
    }

    pub fn is_resting(&self) -> bool {
        self.state == State::Refined && self.pending.is_none()
    }

    pub fn is_refining(&self) -> bool {
        self.state == State::Refining
    }

    /// The progress of a slow frame. While paths are added, their count shows the progress instead.
    pub fn report(&self) -> Option<Report> {
        self.pending.as_ref().filter(|_| !self.is_refining())?.report()
    }

    /// Collects a finished frame and submits the next. Returns whether there is a new frame to
    /// show.
    pub fn advance(
        &mut self,
        now: Instant,
        scene: &Scene,
        request: Request,
        inspection: InspectRequest,
    ) -> Result<bool> {
        let late = self.collect()?;
        if self.pending.is_some() {
            return Ok(late);
        }
        self.submit(now, scene, request, inspection);
        // A slow frame is shown at once, while the next one renders. If frames are quick, it is
        // better to wait for the newer one.
        let is_slow = self.latest.as_ref().is_some_and(|inspected| inspected.cost > BLOCKING_WAIT);
        let newer = if late && is_slow { false } else { self.collect()? };
        Ok(late || newer)
    }

    pub fn next_poll(&self, now: Instant) -> Option<Instant> {
        match (&self.pending, self.state) {
            (Some(task), _) => Some(task.next_poll(now)),
            (None, State::Stale | State::Refining) => Some(now),
            (None, State::Draft(at)) => Some(at + REFINE_DELAY),
            (None, State::Refined) => None,
        }
    }

    fn submit(
        &mut self,
        now: Instant,
        scene: &Scene,
        mut request: Request,
        inspection: InspectRequest,
    ) {
        let most_passes = scene.settings.samples.when_still().min(inspection.max_passes());
        let full_size = self.latest.as_ref().filter(|it| it.frame.request.width == request.width);
        let path_count = full_size.and_then(|latest| latest.path_count);
        let (passes, paths) = match self.state {
            State::Stale => {
                self.state = State::Draft(now);
                // A smaller draft would lose paths that are still good.
                let keeps_size = inspection.needs_full_size()
                    || path_count
                        .and(full_size)
                        .is_some_and(|it| has_same_paths(&it.frame.scene, scene));
                if let Some((cells, link)) = self.image.filter(|_| !keeps_size) {
                    request = self.resolution.reduce(request, cells, link);
                }
                let pixels = request.width * request.height;
                let passes = self.budget.passes(&scene.settings, pixels).min(most_passes);
                (passes, self.path_budget.moving(pixels))
            }
            State::Draft(at) if now < at + REFINE_DELAY => return,
            State::Draft(_) | State::Refining => {
                let is_traced = self.latest.as_ref().is_some_and(|it| it.path_count.is_some());
                let is_finished = path_count.as_ref().is_none_or(PathCount::is_finished)
                    && full_size.is_some_and(|latest| latest.frame.request.passes == most_passes);
                self.state =
                    if is_traced && !is_finished { State::Refining } else { State::Refined };
                if is_finished {
                    return;
                }
                let done = path_count.map_or(0, |count| count.done);
                (most_passes, self.path_budget.refining(done, request.width * request.height))
            }
            State::Refined => return,
        };
        self.pending = Some(self.render_thread.submit(
            scene.clone(),
            Request { passes, paths, ..request },
            inspection,
        ));
    }

    fn collect(&mut self) -> Result<bool> {
        let wait = if self.is_refining() { Duration::ZERO } else { BLOCKING_WAIT };
        let Some(result) = self.pending.as_ref().and_then(|task| task.finish(wait)) else {
            return Ok(false);
        };
        self.pending = None;
        let inspected = self.latest.insert(result?);
        self.count += 1;
        let Request { passes, width, height, .. } = inspected.frame.request;
        self.budget.record(inspected.cost, passes);
        let added = inspected.path_count.map(|count| count.added);
        self.path_budget.record(inspected.cost, added.unwrap_or(0), width * height);
        let is_draft = matches!(self.state, State::Stale | State::Draft(_));
        if is_draft && !inspected.needs_full_size() && added != Some(0) {
            self.resolution.record(inspected.cost / added.unwrap_or(passes).max(1));
        }
        Ok(true)
    }
}
