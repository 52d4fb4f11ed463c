//! Decides how many paths a traced frame gets, from what the last ones cost.

use std::time::Duration;

/// The time for a moving frame, and the most paths that it gets for each pixel.
const MOVING_SECONDS: f32 = 0.025;
const MOST_MOVING: u32 = 64;
/// The least and the most time between two frames of a still picture.
const STEP_SECONDS: [f32; 2] = [0.08, 0.5];

#[derive(Debug, Default)]
pub struct PathBudget {
    /// The time of one path, with its share of the frame's other work.
    seconds: Option<f32>,
}

impl PathBudget {
    /// Notes that a frame added `paths` to each of its pixels.
    pub fn record(&mut self, cost: Duration, paths: u32, pixels: u32) {
        if paths > 0 {
            self.seconds = Some(cost.as_secs_f32() / (paths as f32 * pixels as f32));
        }
    }

    pub fn moving(&self, pixels: u32) -> u32 {
        self.affordable(MOVING_SECONDS, pixels).min(MOST_MOVING)
    }

    /// The total paths for the next frame, when `done` are traced. The total doubles as long as
    /// that is quick, since a smaller step would hardly change the picture.
    pub fn refining(&self, done: u32, pixels: u32) -> u32 {
        let [least, most] = STEP_SECONDS.map(|seconds| self.affordable(seconds, pixels));
        done + done.clamp(least, most)
    }

    fn affordable(&self, seconds: f32, pixels: u32) -> u32 {
        let paths = self.seconds.map_or(1.0, |each| seconds / (each * pixels as f32));
        (paths as u32).clamp(1, 1 << 16)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_frame_gets_the_paths_that_fit_its_time_and_at_least_one() {
        let mut budget = PathBudget::default();
        assert_eq!([budget.moving(5_000), budget.refining(0, 5_000)], [1, 1]);
        budget.record(Duration::from_millis(24), 8, 5_000);
        budget.record(Duration::from_millis(1), 0, 5_000);
        assert_eq!([5_000, 500_000, 5].map(|pixels| budget.moving(pixels)), [8, 1, 64]);
        assert_eq!([8, 100, 1_000].map(|done| budget.refining(done, 5_000)), [34, 200, 1_166]);
    }
}
