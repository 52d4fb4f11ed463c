//! The fast path.

use super::canvas::{Canvas, Job};
use super::clip::{self, Fate, Outcode};
use super::stats::Clock;
use super::{Census, Frame, Pass, Request};

#[derive(Debug, Default)]
pub struct FastPath {}

impl FastPath {
    pub fn can_draw(_pass: &Pass, _kept: &[usize]) -> bool {
        false
    }

    pub fn draw(&mut self, _pass: &Pass, _kept: &[usize], _frame: &mut Frame, _clock: &mut Clock) {}

    /// The nearest window depth of some instances at each pixel, 1 where there is none, with no shading. Of the
    /// settings, only those of culling, clipping and filtering count.
    pub fn depths(&mut self, pass: &Pass, instances: &[usize]) -> Vec<f32> {
        let size = pass.view.viewport.size;
        let (request, mut frame, mut clock) =
            (Request::new(size.x, size.y), Frame::default(), Clock::default());
        frame.resize(size.x, size.y);
        let mut nobody = ();
        let mut canvas = Canvas::new(Job { pass, request: &request }, &mut frame, &mut clock, &mut nobody);
        canvas.clear();
        let _ = canvas.draw_triangles(pass.pieces(instances), 0);
        frame.depth
    }

    pub fn census(&mut self, pass: &Pass, kept: &[usize]) -> Census {
        let mut census = Census::default();
        for instance in &pass.instances {
            for code in
                instance.vertices.iter().map(|vertex| Outcode::of_clip(instance.to_clip(vertex.position)))
            {
                census.regions[code.region()] += 1;
                census.near += u64::from(code.has(Outcode::NEAR));
                census.far += u64::from(code.has(Outcode::FAR));
            }
        }
        for piece in pass.pieces(kept) {
            *match clip::fate(pass, &piece) {
                Fate::Culled => &mut census.culled,
                Fate::Rejected => &mut census.rejected,
                Fate::Cut => &mut census.cut,
                Fate::Accepted => &mut census.accepted,
            } += 1;
        }
        census
    }
}
