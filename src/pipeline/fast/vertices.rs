//! One cluster's vertices, transformed and snapped, in tables that its triangles index.

use super::band::Drawing;
use super::clusters::{Cluster, MOST_VERTICES};
use super::points::{InClip, Places};
use super::simd::{Aligned, Isa, LANES, Mask, Table, Vectors};

/// Beside an outcode's six bits: the vertex may need the clipper, so its other entries mean nothing.
pub const UNCLIPPED: i32 = 1 << 6;

#[derive(Clone, Debug)]
pub struct Vertices {
    pub x: Table,
    pub y: Table,
    pub depth: Table,
    /// The column, and in the high half the row, of the next pixel centre in the band.
    pub cell: Table,
    /// Filled only when `any_unclipped`.
    pub code: Table,
    pub any_unclipped: bool,
}

impl Default for Vertices {
    fn default() -> Self {
        let table = Aligned([0; MOST_VERTICES]);
        Self { x: table, y: table, depth: table, cell: table, code: table, any_unclipped: false }
    }
}

impl Vertices {
    /// Only a cluster that is `straddling` a plane can need the clipper.
    #[inline(always)]
    pub fn fill<S: Isa>(&mut self, drawing: &Drawing, cluster: &Cluster, straddling: bool) {
        let (first, end) = (Places::splat(drawing.rect.min), Places::splat(drawing.rect.end));
        let groups = &drawing.clusters.vertices[cluster.vertices.clone()];
        self.any_unclipped = false;
        for (group, points) in groups.iter().take(MOST_VERTICES / LANES).enumerate() {
            let start = group * LANES;
            let in_clip = InClip::new(&drawing.instance.clip_from_mesh, Vectors::<S>::load(&points.0));
            let on_screen = in_clip.snapped(&drawing.pass.view.viewport);
            let cell = on_screen.at.next_centres().max(first).min(end);
            on_screen.at.x.store(&mut self.x.0[start..]);
            on_screen.at.y.store(&mut self.y.0[start..]);
            on_screen.depth.to_bits().store(&mut self.depth.0[start..]);
            (cell.x | cell.y << 16).store(&mut self.cell.0[start..]);
            if straddling {
                let (codes, unclipped): (_, Mask) = (in_clip.outcodes(), !in_clip.well_within(drawing.reach));
                codes.with(unclipped, codes | UNCLIPPED).store(&mut self.code.0[start..]);
                self.any_unclipped |= unclipped.any();
            }
        }
    }
}
