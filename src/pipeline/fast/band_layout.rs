//! Load balancing: where the picture is cut into bands. The cuts never change what is drawn.
//!
//! A large picture gets many equal bands, and a thread that finishes one takes the next. A small
//! picture gets one band for each thread, because a meshlet is transformed again for each band that
//! it touches. Those cuts move from frame to frame, so that all threads finish at the same time.

use std::time::Duration;

use glam::UVec2;

use super::shade::BLOCK_ROWS;

/// A band of about this many pixels fits in the processor's cache.
const BAND_PIXELS: u32 = 1 << 16;

#[derive(Debug, Default)]
pub struct BandLayout {
    /// The top of each band and the bottom of the last, as fractions of the picture's height. It is
    /// empty while the bands are equal.
    cuts: Vec<f32>,
}

impl BandLayout {
    /// The number of rows in each band, from the top. Some may be 0.
    pub fn heights(&mut self, size: UVec2, threads: usize) -> Vec<u32> {
        if threads == 1 || size.element_product() > BAND_PIXELS {
            self.cuts.clear();
            return equal_heights(size, threads);
        }
        if self.cuts.len() != threads + 1 {
            self.cuts = (0..=threads).map(|cut| cut as f32 / threads as f32).collect();
        }
        let row = |cut: f32| (cut * size.y as f32).round() as u32;
        self.cuts.windows(2).map(|cuts| row(cuts[1]) - row(cuts[0])).collect()
    }

    /// Moves each cut halfway to where the bands would have taken equal `times`, if each band's
    /// time were spread evenly over its rows.
    pub fn balance(&mut self, times: &[Duration]) {
        if self.cuts.is_empty() {
            return;
        }
        let seconds = |band: usize| times[band].as_secs_f32().max(1e-9);
        let share = (0..times.len()).map(seconds).sum::<f32>() / times.len() as f32;
        let old = self.cuts.clone();
        let mut band = 0;
        let mut into_band = 0.0;
        for cut in &mut self.cuts[1..times.len()] {
            into_band += share;
            while into_band > seconds(band) && band + 1 < times.len() {
                into_band -= seconds(band);
                band += 1;
            }
            let even = old[band] + (old[band + 1] - old[band]) * into_band / seconds(band);
            *cut = cut.midpoint(even.min(old[band + 1]));
        }
    }
}

/// Bands of equal height that fit in the cache. Several threads get about two each, or more.
pub fn equal_heights(size: UVec2, threads: usize) -> Vec<u32> {
    let wanted = if threads == 1 { 1 } else { 2 * threads as u32 };
    let most = (BAND_PIXELS / size.x).max(1).next_multiple_of(BLOCK_ROWS as u32);
    let rows = size.y.div_ceil(wanted).min(most);
    (0..size.y).step_by(rows as usize).map(|top| rows.min(size.y - top)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: UVec2 = UVec2::new(200, 100);

    #[test]
    fn the_cuts_settle_where_the_work_is_shared_evenly() {
        // Only rows 60 to 89 take any time.
        let mut layout = BandLayout::default();
        for _ in 0..30 {
            let mut rows = 0..SIZE.y;
            let time = |&height: &u32| {
                let busy = rows.by_ref().take(height as usize).filter(|row| (60..90).contains(row));
                Duration::from_micros(busy.count() as u64)
            };
            let times: Vec<Duration> = layout.heights(SIZE, 3).iter().map(time).collect();
            layout.balance(&times);
        }
        assert_eq!(layout.heights(SIZE, 3), [70, 10, 20]);
    }

    #[test]
    fn the_bands_cover_the_picture_whatever_the_times() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut layout = BandLayout::default();
        for frame in 0..2000 {
            let size = UVec2::new(random.u32(1..300), random.u32(1..240));
            let heights = layout.heights(size, 1 + frame / 200);
            assert_eq!(heights.iter().sum::<u32>(), size.y);
            let time = |_| Duration::from_nanos(random.u64(0..4) << random.u32(0..30));
            layout.balance(&heights.iter().map(time).collect::<Vec<_>>());
        }
    }
}
