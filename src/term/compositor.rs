//! Turns a finished screen into the bytes of one frame: the cells that changed, the image's strips
//! that changed, and the text that must be written again over them.

use super::image::ImageLayer;
use super::pacing::COARSEST;
use super::{DisplayMode, Encoder, ScreenBuffer, Tolerance};

#[derive(Debug, Default)]
pub struct Compositor {
    pub encoder: Encoder,
    pub images: ImageLayer,
}

/// The outcome of composing a frame.
#[derive(Clone, Copy, Debug)]
pub struct Composed {
    /// How far the colours of cells may be off.
    pub tolerance: Tolerance,
    pub colors_changed: bool,
    /// Whether a part of the image was left for a later frame.
    pub is_partial: bool,
}

impl Compositor {
    /// Makes the next frame send everything.
    pub fn invalidate(&mut self) {
        self.encoder.invalidate();
        self.images.invalidate();
    }

    /// Appends a frame to `out`. The cells get the first of `cell_budgets` that they fit.
    pub fn frame(
        &mut self,
        buffer: &mut ScreenBuffer,
        mode: &DisplayMode,
        mut cell_budgets: impl Iterator<Item = (Tolerance, usize)>,
        image_budget: usize,
        out: &mut Vec<u8>,
    ) -> Composed {
        let image = self.images.update(buffer, mode, image_budget);
        let colors_changed = self.encoder.set_target(buffer.flatten(), mode);
        self.encoder.invalidate_cells(&image.stale_cells);
        let fitted = cell_budgets
            .find(|&(tolerance, bytes)| self.encoder.frame_within(tolerance, bytes, out));
        if fitted.is_none() {
            self.encoder.frame(COARSEST, out);
        }
        let tolerance = fitted.map_or(COARSEST, |(tolerance, _)| tolerance);
        if !image.bytes.is_empty() {
            self.encoder.add_image(&image.bytes, &image.overdrawn_cells, tolerance, out);
        }
        Composed { tolerance, colors_changed, is_partial: image.is_partial }
    }
}
