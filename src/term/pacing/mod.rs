//! Flow control: when the next frame may be sent, and how large it may be.
//!
//! Frames that the link cannot carry queue up, and the program then seems to ignore keys. So each
//! frame ends with a cursor position query, whose answer acknowledges the frame. The times of the
//! answers give the link's speed.
//!
//! ```text
//! sent      ├─ frame 1 ─┤├─ frame 2 ─┤        ├─ frame 3 ─┤     at most two are unanswered,
//! answered                           ▲ 1      ▲ 2               or as many as a round trip holds
//! ```

#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::Tolerance;

/// The time between frames at the highest rate, which is 60 a second.
pub const FRAME_INTERVAL: Duration = Duration::from_micros(16_667);
/// A terminal that never answers gets a byte rate that fits 1 Mbit/s, and 15 frames a second.
const SAFE_RATE: f64 = 100_000.0;
const SAFE_FRAME_INTERVAL: Duration = Duration::from_micros(66_667);
/// The delay of a smaller frame measures the round trip rather than the bandwidth.
const MIN_MEASURABLE_BYTES: usize = 1_000;
/// How late an answer may be before it counts as lost.
const ANSWER_TIMEOUT: Duration = Duration::from_secs(2);

/// Each tolerance, and the seconds that a frame may take before the next one is tried.
const TOLERANCE_STEPS: [(u8, f64); 6] =
    [(4, 0.05), (8, 0.07), (12, 0.09), (16, 0.11), (24, 0.16), (32, 0.22)];
/// The tolerance for a frame that fits no budget.
pub const COARSEST: Tolerance = Tolerance(48);

/// What is known of the link to the terminal.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Link {
    pub frames_per_s: f32,
    pub bytes_per_s: f32,
    /// Unknown until the terminal answers.
    pub round_trip: Option<Duration>,
    /// How many pixels of an image the link and the terminal can take in a second.
    pub image_pixels_per_s: f32,
}

/// The query that is sent after a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    Position,
    /// Sent once answers are overdue. Its answer is distinct, so it acknowledges all earlier ones.
    Status,
}

impl Query {
    pub fn bytes(self) -> &'static [u8] {
        if self == Self::Position { b"\x1b[6n" } else { b"\x1b[5n" }
    }
}

#[derive(Clone, Copy, Debug)]
struct Sent {
    at: Instant,
    bytes: usize,
}

#[derive(Debug, Default)]
pub struct Pacer {
    /// Over SSH even the first frame keeps to the safe rate.
    remote: bool,
    unanswered: VecDeque<(Query, Sent)>,
    /// The frames of the last second, and always the latest.
    recent: VecDeque<Sent>,
    /// When the next frame may start, at 60 frames a second.
    next_frame_at: Option<Instant>,
    last_answer: Option<Instant>,
    round_trip: Option<Duration>,
    /// The bytes acknowledged and the seconds that they took, as exponentially decaying sums.
    throughput: Option<(f64, f64)>,
    key_since_frame: bool,
}

impl Pacer {
    pub fn new(remote: bool) -> Self {
        Self { remote, ..Self::default() }
    }

    /// Records when drawing started. A slightly late start does not shift the later frames.
    pub fn frame_started(&mut self, at: Instant) {
        let on_time =
            self.next_frame_at.filter(|&next_frame_at| at < next_frame_at + FRAME_INTERVAL);
        self.next_frame_at = Some(on_time.unwrap_or(at) + FRAME_INTERVAL);
    }

    /// Records that `bytes` are about to be written, and returns the query to send after them.
    pub fn send(&mut self, bytes: usize, now: Instant) -> Option<Query> {
        let sent = Sent { at: now, bytes };
        let query = match self.last_answer {
            None => (self.unanswered.len() < 3).then_some(Query::Position),
            Some(_) if self.overdue_at().is_some_and(|overdue| now >= overdue) => {
                Some(Query::Status)
            }
            Some(_) => Some(Query::Position),
        };
        self.unanswered.extend(query.map(|query| (query, sent)));
        if bytes > 0 {
            self.recent.retain(|earlier| now - earlier.at < Duration::from_secs(1));
            self.recent.push_back(sent);
            self.key_since_frame = false;
        }
        query
    }

    pub fn answered(&mut self, query: Query, now: Instant) {
        if query == Query::Status {
            // It is unknown which status query this answers, so it cannot be timed.
            let latest = self.unanswered.iter().rposition(|asked| asked.0 == query);
            return drop(self.unanswered.drain(..latest.map_or(0, |index| index + 1)));
        }
        let Some(index) = self.unanswered.iter().position(|asked| asked.0 == query) else {
            return;
        };
        let sent = self.unanswered[index].1;
        self.unanswered.drain(..=index);
        let delay = now.saturating_duration_since(sent.at);
        let previous = self.last_answer.replace(now).unwrap_or(sent.at);
        let round_trip = match self.round_trip {
            Some(known) if sent.bytes < MIN_MEASURABLE_BYTES && previous <= sent.at => {
                delay.min(known + known / 4)
            }
            known => known.map_or(delay, |known| known.min(delay)),
        };
        self.round_trip = Some(round_trip);
        if sent.bytes >= MIN_MEASURABLE_BYTES {
            let took =
                now.saturating_duration_since(previous.max(sent.at + round_trip)).as_secs_f64();
            let (bytes, seconds) = self.throughput.unwrap_or_default();
            self.throughput =
                Some((0.7 * bytes + sent.bytes as f64, 0.7 * seconds + took.max(1e-4)));
        }
    }

    /// A key shows that the link is alive, even if answers have stopped.
    pub fn key_pressed(&mut self) {
        self.key_since_frame = true;
    }

    /// The earliest time for the next frame, unless an answer comes first. `None` at the start.
    pub fn ready_at(&self) -> Option<Instant> {
        let last = self.recent.back()?;
        let at_safe_rate = self.time_for(last.bytes).max(SAFE_FRAME_INTERVAL);
        let link_has_room = match (self.last_answer, self.overdue_at()) {
            (None, _) => last.at + at_safe_rate,
            (Some(_), Some(overdue)) if !self.has_room() => {
                let backing_off = (last.at - self.unanswered[0].1.at).max(ANSWER_TIMEOUT);
                overdue.max(
                    last.at + if self.key_since_frame { 2 * at_safe_rate } else { backing_off },
                )
            }
            (Some(_), _) => last.at,
        };
        self.next_frame_at.max(Some(link_has_room))
    }

    /// The tolerances to try, finest first, each with the most bytes that are worth sending at it.
    pub fn budgets(&self) -> impl Iterator<Item = (Tolerance, usize)> + use<> {
        let rate = if self.recent.is_empty() && !self.remote { f64::INFINITY } else { self.rate() };
        TOLERANCE_STEPS
            .into_iter()
            .map(move |(tolerance, seconds)| (Tolerance(tolerance), (rate * seconds) as usize))
    }

    /// How much of the exact picture to send at a time, so that a key never waits behind all of it.
    pub fn refinement_budget(&self) -> usize {
        ((self.rate() * 0.1) as usize).max(2 * MIN_MEASURABLE_BYTES)
    }

    pub fn expects_answer(&self) -> bool {
        !self.unanswered.is_empty()
    }

    /// How long to wait for answers at exit, so that none reaches the shell.
    pub fn exit_deadline(&self, leaving: Instant) -> Option<Instant> {
        let longest =
            if self.last_answer.is_some() { 2 * ANSWER_TIMEOUT } else { ANSWER_TIMEOUT / 2 };
        let shortest =
            self.round_trip.map_or(Duration::ZERO, |round_trip| (2 * round_trip).min(longest));
        Some(self.overdue_at()?.clamp(leaving + shortest, leaving + longest))
    }

    pub fn link(&self, now: Instant, bytes_per_pixel: f32) -> Link {
        let recent = || self.recent.iter().filter(|sent| now - sent.at < Duration::from_secs(1));
        let bytes_per_s = recent().map(|sent| sent.bytes as f32).sum::<f32>() + 0.0;
        Link {
            frames_per_s: recent().count() as f32,
            bytes_per_s,
            round_trip: self.round_trip,
            image_pixels_per_s: self.rate() as f32 / bytes_per_pixel,
        }
    }

    /// Bytes a second.
    fn rate(&self) -> f64 {
        self.throughput.map_or(SAFE_RATE, |(bytes, seconds)| bytes / seconds)
    }

    fn time_for(&self, bytes: usize) -> Duration {
        Duration::from_secs_f64(bytes as f64 / self.rate())
    }

    fn unanswered_bytes(&self) -> usize {
        self.unanswered.iter().map(|(_, sent)| sent.bytes).sum()
    }

    fn has_room(&self) -> bool {
        let frames = self.unanswered.len();
        let bytes = self.unanswered_bytes();
        match self.throughput {
            None => frames < 2 && bytes < MIN_MEASURABLE_BYTES,
            Some(_) => frames < 2 || (frames < 8 && Some(self.time_for(bytes)) < self.round_trip),
        }
    }

    fn overdue_at(&self) -> Option<Instant> {
        let (_, oldest) = self.unanswered.front()?;
        Some(oldest.at + ANSWER_TIMEOUT + 2 * self.time_for(oldest.bytes))
    }
}
