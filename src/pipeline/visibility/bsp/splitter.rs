//! Chooses the face whose plane partitions the others. Any choice gives a correct order, and a good
//! one gives a small tree.
//!
//! Trying every face against every other would cost n² at each node. So only a few candidates are
//! tried, spread evenly through the list, and each is scored on an even sample of the list.

use crate::observer::Observer;
use crate::pipeline::simd::{Isa, Kernel, SupportedIsa, compiled_for};
use crate::pipeline::visibility::face::Face;
use crate::scene::settings::BspSplitter;

pub const CANDIDATES: usize = 10;
const SMALLEST_SAMPLE: usize = 32;
/// The candidates are scored side by side, in SIMD registers that hold four each.
const LANES: usize = CANDIDATES.next_multiple_of(4);

/// What one candidate's plane would do to the sample.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Score {
    pub face: u32,
    pub front: usize,
    pub back: usize,
    pub splits: usize,
}

impl Score {
    pub fn imbalance(self) -> usize {
        self.front.abs_diff(self.back)
    }

    /// The candidate with the least cost is chosen, and of equals the first.
    fn cost(self, rule: BspSplitter) -> (usize, usize) {
        match rule {
            BspSplitter::FewestSplits => (self.splits, self.imbalance()),
            // A piece goes to each side, so a plane that cut everything would seem perfectly even.
            _ => (self.front.max(self.back) + self.splits, self.splits),
        }
    }
}

/// The splitter's position in `list`, which holds indices into `faces` and is not empty.
pub fn choose(
    faces: &[Face],
    list: &[u32],
    rule: BspSplitter,
    observer: &mut impl Observer<Score>,
) -> usize {
    if rule == BspSplitter::First || list.len() == 1 {
        return 0;
    }
    let sample = evenly_spaced(SMALLEST_SAMPLE.max(list.len() / (2 * CANDIDATES)), list.len());
    let candidates = evenly_spaced(CANDIDATES, list.len());
    let mut planes = [[0.0; LANES]; 4];
    for (lane, candidate) in candidates.clone().enumerate() {
        for (terms, term) in planes.iter_mut().zip(faces[list[candidate] as usize].plane.to_array())
        {
            terms[lane] = term;
        }
    }
    let sample = sample.map(|other| &faces[list[other] as usize]);
    let [with_front, with_back, with_both] =
        SupportedIsa::default().run(CountSides { faces: sample, planes: &planes });
    let scored = candidates.enumerate().map(|(lane, candidate)| {
        let splits = with_both[lane];
        let front = with_front[lane] - splits;
        let back = with_back[lane] - splits;
        let score = Score { face: list[candidate], front, back, splits };
        observer.see(|| score);
        (score.cost(rule), candidate)
    });
    scored.min().map_or(0, |(_, candidate)| candidate)
}

/// Counts for each plane the faces that have a corner in front of it, behind it, and both.
struct CountSides<'a, I> {
    faces: I,
    planes: &'a [[f64; LANES]; 4],
}

impl<'a, I: Iterator<Item = &'a Face>> Kernel for CountSides<'a, I> {
    type Output = [[usize; LANES]; 3];

    fn run<S: Isa>(self) -> Self::Output {
        compiled_for!(S, {
            let [mut with_front, mut with_back, mut with_both] = [[0; LANES]; 3];
            for face in self.faces {
                let [has_front, has_back] = face.occupied_sides(self.planes);
                for lane in 0..LANES {
                    with_front[lane] += has_front[lane];
                    with_back[lane] += has_back[lane];
                    with_both[lane] += has_front[lane] & has_back[lane];
                }
            }
            [with_front, with_back, with_both]
        })
    }
}

/// At most `count` evenly spaced numbers below `end`.
fn evenly_spaced(count: usize, end: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
    (0..end).step_by(end.div_ceil(count))
}
