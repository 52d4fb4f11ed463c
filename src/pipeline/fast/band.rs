//! Draws one band of rows, from meshlets to colours. This file calls the other parts of the fast
//! path in order.

use std::ops::Range;

use glam::Vec2;

use super::binning::Bins;
use super::buffer::{Id, VisibilityBuffer};
use super::edges::{self, Edges};
use super::frustum_planes::{FrustumPlanes, FrustumTest, error_bounds};
use super::meshlets::Meshlets;
use super::plane_cull::PlaneCull;
use super::shade::Shader;
use super::small_meshlet_cull::SmallMeshletCull;
use super::triangles::{self, NEEDS_FACING_TEST};
use super::vertices::Vertices;
use super::{fallback, large, small};
use crate::pipeline::Pass;
use crate::pipeline::canvas::phase::{self, DrawPhase};
use crate::pipeline::canvas::point_clouds;
use crate::pipeline::clip::TriangleClipper;
use crate::pipeline::clip::cull::backface;
use crate::pipeline::model::Instance;
use crate::pipeline::output::ColorTarget;
use crate::pipeline::raster::ScreenTriangle;
use crate::pipeline::screen::PixelRect;
use crate::pipeline::simd::{I32x8, Isa, Kernel, LANES, Mask, compiled_for};
use crate::pipeline::stats::Clock;
use crate::scene::settings::{Draw, Stage};

/// Some whole rows of a picture, to be drawn.
pub struct Band<'a> {
    pub pass: &'a Pass<'a>,
    pub instances: &'a [usize],
    pub rect: PixelRect,
    pub depths: &'a mut [f32],
    /// `None` when only depths are wanted.
    pub color: Option<ColorTarget<'a>>,
}

/// The context for drawing one instance into one band.
pub struct BandInstance<'a> {
    pub pass: &'a Pass<'a>,
    pub index: usize,
    pub instance: &'a Instance<'a>,
    pub meshlets: &'a Meshlets,
    pub plane_cull: Option<PlaneCull<'a>>,
    pub rect: PixelRect,
    pub phase: DrawPhase,
    /// The rows from which a primitive can reach the band.
    pub rows: Range<i32>,
    /// How far a vertex may lie from the centre of the view and need no clipping, in normalized
    /// device coordinates.
    pub extent: Vec2,
}

impl BandInstance<'_> {
    /// The id of the triangle in a slot, which is its position in the meshlets' order.
    #[inline]
    pub fn triangle(&self, slot: i32) -> u32 {
        self.instance.origin.first_id + self.meshlets.numbers[(slot & !NEEDS_FACING_TEST) as usize]
    }

    /// Whether a primitive whose first row is `top` counts in this band's statistics. It may be
    /// drawn in several bands, but only the first of them counts it.
    #[inline(always)]
    pub fn counts<S: Isa>(&self, top: I32x8<S>) -> Mask<S> {
        !top.max(0).lt(self.rect.min.y) & top.lt(self.rect.end.y)
    }

    /// The id of the triangle in a slot, unless it needs the exact back-face test and fails it.
    #[inline]
    pub fn unless_culled(&self, slot: i32) -> Option<u32> {
        let triangle = self.triangle(slot);
        let culled = slot & NEEDS_FACING_TEST != 0
            && backface::is_culled(self.instance, triangle, self.pass.settings.cull);
        (!culled).then_some(triangle)
    }
}

/// The work that one thread has done in this pass.
#[derive(Debug, Default)]
pub struct WorkerStats {
    pub clock: Clock,
    pub primitives: u64,
    pub fragments: u64,
    pub shaded: u64,
    /// The triangles that [`Worker::list_visible`] found. Some may be listed more than once.
    pub visible: Vec<u32>,
}

/// A thread's buffers, kept from frame to frame.
#[derive(Debug, Default)]
pub struct Worker {
    pub stats: WorkerStats,
    vertices: [Vertices; LANES],
    bins: Bins,
    edges: Edges,
    fragments: small::Fragments,
    clipper: TriangleClipper,
    buffer: VisibilityBuffer,
    pub shader: Shader,
}

impl Kernel for (&mut Worker, Band<'_>) {
    type Output = ();

    fn run<S: Isa>(self) {
        compiled_for!(S, { self.0.draw_band::<S>(self.1) });
    }
}

impl Worker {
    /// Notes the triangles that the latest band shows.
    pub fn list_visible(&mut self) {
        let runs = self.buffer.ids.chunk_by(|a, b| a == b).filter(|run| run[0] != 0);
        self.stats.visible.extend(runs.map(|run| Id(run[0]).triangle()));
    }

    #[inline(always)]
    fn draw_band<S: Isa>(&mut self, Band { pass, instances, rect, depths, color }: Band) {
        self.buffer.clear(rect);
        self.stats.clock.lap(Stage::Visibility);
        // A depth-only pass wants the faces, whatever the draw mode.
        let draw = if color.is_some() { pass.settings.draw } else { Draw::Fill };
        if phase::draws_faces(draw) {
            self.draw_instances::<S>(pass, instances, DrawPhase::Faces);
        }
        if draw != Draw::Fill {
            self.buffer.edge_ids.resize(self.buffer.ids.len(), 0);
            if phase::draws_edges_over_faces(draw) {
                edges::find_polygon_offsets(pass, &mut self.buffer);
            }
            self.draw_instances::<S>(pass, instances, DrawPhase::LinesAndPoints);
            edges::remove_covered_faces(&mut self.buffer);
        }
        self.stats.clock.lap(Stage::Clip);
        self.stats.fragments += self.buffer.fragments;
        if let Some(color) = color {
            self.buffer.pieces.sort_unstable_by_key(|&(id, _)| id);
            self.buffer.clipped_edges.sort_unstable_by_key(|&(id, _)| id);
            self.stats.shaded += self.shader.shade::<S>(pass, &self.buffer, color);
            self.stats.clock.lap(Stage::Light);
        }
        depths.copy_from_slice(&self.buffer.depths[..depths.len()]);
        self.stats.clock.lap(Stage::Output);
    }

    fn draw_instances<S: Isa>(&mut self, pass: &Pass, instances: &[usize], phase: DrawPhase) {
        let rect = self.buffer.rect;
        let height = pass.view.viewport.size.y as i32;
        for &index in instances {
            let instance = &pass.instances[index];
            if instance.mesh.triangles.is_empty() {
                continue;
            }
            // A line's end is drawn in the pixel that it snaps to, and a point around that pixel.
            let (reach, extent) = match (phase, pass.settings.draw) {
                (DrawPhase::Faces, _) => (0, TriangleClipper::extent(pass)),
                (_, Draw::Points) => {
                    let diameter = point_clouds::diameter(pass, instance);
                    self.edges.footprint = point_clouds::footprint(diameter);
                    (1 + diameter / 2, Vec2::ONE)
                }
                _ => (1, Vec2::ONE),
            };
            let rows = (rect.min.y - reach).max(0)..(rect.end.y + reach).min(height);
            let meshlets = Meshlets::of(&instance.mesh);
            let plane_cull = PlaneCull::new(instance, meshlets, pass.settings.cull);
            let drawing = BandInstance {
                pass,
                index,
                instance,
                meshlets,
                plane_cull,
                rect,
                phase,
                rows,
                extent,
            };
            compiled_for!(S, { self.draw_instance::<S>(&drawing) });
        }
    }

    #[inline(always)]
    fn draw_instance<S: Isa>(&mut self, drawing: &BandInstance) {
        let rows = drawing.rows.clone();
        let error = error_bounds(drawing.instance);
        let frustum =
            FrustumPlanes::new(drawing.instance, &drawing.pass.view.viewport, rows, error);
        let small_cull = SmallMeshletCull::new(error);
        for group in 0..drawing.meshlets.boxes.len() {
            let mut test = frustum.classify::<S>(drawing.meshlets, group);
            if test.visible.count() > 0 && drawing.phase == DrawPhase::Faces {
                test.visible.0 &= !small_cull.culled::<S>(drawing, group).0;
            }
            if test.visible.count() > 0 {
                self.stats.clock.lap(Stage::Clip);
                compiled_for!(S, { self.bin_triangles::<S>(drawing, group, test) });
                match drawing.phase {
                    DrawPhase::Faces => compiled_for!(S, { self.fill::<S>(drawing) }),
                    DrawPhase::LinesAndPoints => {
                        compiled_for!(S, { self.draw_edges::<S>(drawing) });
                    }
                }
            }
        }
    }

    /// Transforms the visible meshlets of a group, and sorts their triangles into bins.
    #[inline(always)]
    fn bin_triangles<S: Isa>(
        &mut self,
        drawing: &BandInstance,
        group: usize,
        FrustumTest { visible, straddling }: FrustumTest,
    ) {
        let meshlets = &drawing.meshlets.list[group * LANES..];
        for lane in visible {
            self.vertices[lane].fill::<S>(drawing, &meshlets[lane], straddling.has(lane));
        }
        self.stats.clock.lap(Stage::Camera);
        self.bins.clear();
        for lane in visible {
            self.bins.add::<S>(drawing, &meshlets[lane], &self.vertices[lane]);
        }
        if drawing.phase == DrawPhase::Faces {
            self.stats.primitives += self.bins.sort::<S>(drawing) as u64;
        }
        self.stats.clock.lap(Stage::Screen);
    }

    /// Rasterizes the edges or corners of the binned triangles into the visibility buffer.
    #[inline(always)]
    fn draw_edges<S: Isa>(&mut self, drawing: &BandInstance) {
        let Self { edges, bins, fragments, buffer, stats, .. } = self;
        edges.collect::<S>(bins, drawing, buffer);
        stats.clock.lap(Stage::Clip);
        stats.primitives += edges.draw::<S>(drawing, fragments, buffer) as u64;
        stats.clock.lap(Stage::Raster);
    }

    /// Rasterizes the binned triangles into the visibility buffer.
    #[inline(always)]
    fn fill<S: Isa>(&mut self, drawing: &BandInstance) {
        let Self { bins, buffer, stats, .. } = self;
        let earlier_pieces = buffer.pieces.len();
        if bins.fallback.len() > 0 {
            let slots = bins.fallback.field(0);
            stats.primitives += fallback::cut(slots, drawing, &mut self.clipper, buffer);
            stats.clock.lap(Stage::Clip);
        }
        for piece in earlier_pieces..buffer.pieces.len() {
            match buffer.pieces[piece] {
                (id, triangle) if drawing.instance.has_cutout() => {
                    fallback::fill_alpha_tested(&triangle, id, drawing.pass, drawing.index, buffer);
                }
                (id, triangle) => large::fill::<S>(&triangle, id, buffer),
            }
        }
        for (slot, corners) in triangles::unpack(&bins.large) {
            if let Some((id, triangle)) =
                drawing.unless_culled(slot).zip(ScreenTriangle::new(corners))
            {
                large::fill::<S>(&triangle, Id::whole(id), buffer);
            }
        }
        small::fill::<S>(&bins.small, drawing.rect, &mut self.fragments);
        stats.clock.lap(Stage::Raster);
        small::test_depths(&self.fragments, drawing, buffer);
        stats.clock.lap(Stage::Visibility);
    }
}
