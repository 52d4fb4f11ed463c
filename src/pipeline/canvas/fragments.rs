//! Fragments through the depth test and into the picture.

use glam::{IVec2, Vec3};

use super::Canvas;
use super::coat::{self, Coat};
use crate::observer::Observer;
use crate::pipeline::light::Surface;
use crate::pipeline::raster::Place;
use crate::pipeline::{Event, Fragment, Picture, Verdict};
use crate::scene::settings::{Draw, Stage};

const BATCH: usize = 2048;

/// The primitive that fragments come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Source {
    pub primitive: u64,
    pub instance: usize,
    pub triangle: Option<u32>,
}

/// Where a fragment's colour comes from.
#[derive(Clone, Copy)]
pub enum Paint<'s, 'a> {
    /// Shaded only if the fragment passes.
    Surface(&'s Surface<'a>, Place),
    Color(Vec3),
}

/// Fragments that have yet to be tested, in order, and the surfaces that they lie on.
#[derive(Default)]
pub(super) struct Waiting<'a> {
    fragments: Vec<Queued>,
    surfaces: Vec<Face<'a>>,
}

struct Face<'a> {
    source: Source,
    surface: Surface<'a>,
    /// Its polygon offset, where edges are to be drawn over it.
    offset: f32,
}

struct Queued {
    source: Source,
    pixel: IVec2,
    depth: f32,
    paint: QueuedPaint,
    compared: [f32; 2],
    verdict: Verdict,
}

#[derive(Clone, Copy)]
enum QueuedPaint {
    Surface(usize, Place),
    Color(Vec3),
}

impl<'a, O: Observer<Event>> Canvas<'a, O> {
    /// Offers a fragment at a window depth. One outside the scissor is dropped.
    pub fn plot(&mut self, source: Source, pixel: IVec2, depth: f32, paint: Paint<'_, 'a>) {
        if !self.scissor.contains(pixel) {
            return;
        }
        let Waiting { fragments, surfaces } = &mut self.waiting;
        let (paint, cut_out) = match paint {
            Paint::Color(color) => (QueuedPaint::Color(color), false),
            Paint::Surface(surface, place) => {
                if surfaces.last().is_none_or(|last| last.source != source) {
                    let yields = self.coat == Coat::Faces && !self.offsets.is_empty();
                    let offset = if yields { coat::offset(self.job.pass, source) } else { 0.0 };
                    surfaces.push(Face { source, surface: *surface, offset });
                }
                (QueuedPaint::Surface(surfaces.len() - 1, place), surface.is_cut_out(&place))
            }
        };
        let verdict = if cut_out { Verdict::CutOut } else { Verdict::Passed };
        fragments.push(Queued { source, pixel, depth, paint, compared: [0.0; 2], verdict });
        if fragments.len() == BATCH {
            self.flush(Stage::Raster);
        }
    }

    /// Settles the waiting fragments, after charging the time that went into them to `stage`.
    pub fn flush(&mut self, stage: Stage) {
        self.lap(stage);
        let mut waiting = std::mem::take(&mut self.waiting);
        self.frame.stats.fragments += waiting.fragments.len() as u64;
        waiting.fragments.iter_mut().for_each(|fragment| self.test_depth(fragment, &waiting.surfaces));
        self.lap(Stage::Visibility);
        waiting.fragments.drain(..).for_each(|fragment| self.shade(&fragment, &waiting.surfaces));
        self.lap(Stage::Light);
        waiting.surfaces.clear();
        self.waiting = waiting;
    }

    fn test_depth(&mut self, fragment: &mut Queued, surfaces: &[Face]) {
        let index = self.index(fragment.pixel);
        let depth = match self.offsets.get(index) {
            Some(offset) if self.coat == Coat::Strokes => (fragment.depth - offset).max(0.0),
            _ => fragment.depth,
        };
        let value = self.test.value_of(depth, &self.job.pass.view);
        let stored = &mut self.frame.depth[index];
        fragment.compared = [self.test.rounded(value), *stored];
        if fragment.verdict == Verdict::Passed && !self.test.apply(value, stored, &mut ()) {
            fragment.verdict = Verdict::FailedDepth;
        }
        if let (Some(offset), QueuedPaint::Surface(face, _)) = (self.offsets.get_mut(index), fragment.paint)
            && (self.coat, fragment.verdict) == (Coat::Faces, Verdict::Passed)
        {
            *offset = surfaces[face].offset;
        }
    }

    fn color(&self, face: &Face, place: &Place) -> Vec3 {
        let pass = self.job.pass;
        match (pass.settings.draw, self.coat) {
            (Draw::HiddenLine, Coat::Faces) => pass.scene.background,
            (Draw::FillEdges, Coat::Strokes) => {
                let diffuse = pass.instances[face.source.instance].finish.diffuse;
                coat::inked(face.surface.color(place, &mut ()), diffuse)
            }
            _ => face.surface.color(place, &mut ()),
        }
    }

    fn shade(&mut self, fragment: &Queued, surfaces: &[Face]) {
        let &Queued { source, pixel, depth, paint, compared, verdict } = fragment;
        if verdict != Verdict::Passed && !O::WATCHING {
            return;
        }
        let (color, weights) = match paint {
            QueuedPaint::Surface(index, place) => (self.color(&surfaces[index], &place), place.weights),
            QueuedPaint::Color(color) => (color, Vec3::ZERO),
        };
        let color = Picture::encode(color);
        if verdict == Verdict::Passed {
            let index = self.index(pixel);
            self.frame.picture.pixels[index] = color;
            self.frame.stats.shaded += 1;
        }
        let (Source { primitive, instance, triangle }, pixel) = (source, pixel.as_uvec2());
        self.observer.see(|| {
            Event::Fragment(Fragment {
                primitive,
                instance,
                triangle,
                pixel,
                depth,
                compared,
                weights,
                verdict,
                color,
            })
        });
    }
}
