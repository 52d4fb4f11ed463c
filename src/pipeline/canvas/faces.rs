//! Draws the faces of a pass under the visibility algorithm that the settings choose.

use glam::Vec3;

use super::{Canvas, phase};
use crate::error::{Error, Result};
use crate::limits;
use crate::observer::Observer;
use crate::pipeline::Event;
use crate::pipeline::clip::cull::backface;
use crate::pipeline::clip::scissor;
use crate::pipeline::visibility::bsp::{self, BspInput, Tree};
use crate::pipeline::visibility::face::Face;
use crate::pipeline::visibility::{newell, painter, t_junctions};
use crate::scene::Scene;
use crate::scene::settings::{Stage, Visibility};
use crate::words::grouped;

/// The structures that a visibility algorithm builds once and uses for many frames.
#[derive(Debug, Default)]
pub struct VisibilityCache {
    /// The latest BSP tree, and the geometry that it was built from.
    bsp: Option<(BspInput, Tree)>,
}

impl<O: Observer<Event>> Canvas<'_, O> {
    /// Draws the triangles of the instances in `kept`, unless the draw mode shows no faces.
    pub fn draw_faces(&mut self, kept: &[usize], cache: &mut VisibilityCache) -> Result<()> {
        if !phase::draws_faces(self.pass.settings.draw) {
            return Ok(());
        }
        let pass = self.pass;
        check_budget(pass.scene, pass.settings.visibility)?;
        match pass.settings.visibility {
            Visibility::Painter => {
                let ids = kept.iter().flat_map(|&index| pass.instances[index].ids());
                self.draw_by_painter(&ids.collect::<Vec<_>>())
            }
            Visibility::Bsp => self.draw_by_bsp(kept, cache),
            Visibility::Newell => self.draw_by_newell(kept),
            Visibility::RayCast => self.draw_by_ray_casting(kept),
            Visibility::ZBuffer | Visibility::WBuffer | Visibility::None => {
                self.draw_in_file_order(kept)
            }
        }
    }

    fn draw_in_file_order(&mut self, kept: &[usize]) -> Result<()> {
        let pass = self.pass;
        if self.scissor == pass.view.viewport.rect() {
            self.draw_triangles(pass.pieces(kept), pass.triangle_count(kept))
        } else {
            self.draw_triangles(scissor::pieces_near(pass, kept, self.scissor), 0)
        }
    }

    pub(super) fn draw_by_painter(&mut self, triangles: &[u32]) -> Result<()> {
        let pass = self.pass;
        let centroids = triangles.iter().map(|&id| {
            let instance = &pass.instances[pass.instance_of(id)];
            (id, instance.to_view(instance.corners(id).into_iter().sum::<Vec3>() / 3.0))
        });
        self.progress().report("sorting triangles", 0, 1)?;
        let order = painter::far_to_near(centroids, pass.settings.painter_key, &mut ());
        self.lap(Stage::Visibility);
        self.draw_by_id(&order)
    }

    /// Draws the triangles that have these ids, in the order given.
    pub fn draw_by_id(&mut self, ids: &[u32]) -> Result<()> {
        let pass = self.pass;
        self.draw_triangles(ids.iter().map(|&id| pass.piece(pass.instance_of(id), id)), ids.len())
    }

    /// The tree includes culled objects, so that it stays valid however the camera moves.
    fn draw_by_bsp(&mut self, kept: &[usize], cache: &mut VisibilityCache) -> Result<()> {
        let input = BspInput::of(self.pass);
        let tree = match cache.bsp.take().filter(|(built_from, _)| *built_from == input) {
            Some((_, tree)) => tree,
            None => {
                let mut tree = input.tree(self.progress())?;
                t_junctions::repair(&mut tree.faces);
                tree
            }
        };
        let (_, tree) = cache.bsp.insert((input, tree));
        let order = bsp::traverse::drawing_order(tree, self.pass.view.eye().as_dvec4(), &mut ());
        self.draw_sorted(order.iter().map(|&face| &tree.faces[face as usize]), kept)
    }

    fn draw_by_newell(&mut self, kept: &[usize]) -> Result<()> {
        let (faces, dropped) = newell::collect_faces(self.pass, kept);
        // These cover no pixel. They go through the clip stage so that an observer hears why.
        self.draw_triangles(dropped, 0)?;
        let projection = self.pass.view.camera.projection;
        let mut order = newell::far_to_near(faces, projection, self.progress(), &mut ())?;
        t_junctions::repair(&mut order);
        self.draw_sorted(order.iter(), kept)
    }

    /// Draws, in the order given, those faces that belong to the instances in `kept`.
    fn draw_sorted<'f>(
        &mut self,
        faces: impl ExactSizeIterator<Item = &'f Face>,
        kept: &[usize],
    ) -> Result<()> {
        self.lap(Stage::Visibility);
        let pass = self.pass;
        let expected = 3 * faces.len();
        let pieces = faces
            .map(|face| (pass.instance_of(face.triangle), face))
            .filter(|(instance, _)| kept.binary_search(instance).is_ok())
            // The clip stage would cull each piece of these. Only an observer needs to see that.
            .filter(|&(instance, face)| {
                let instance = &pass.instances[instance];
                O::WATCHING || !backface::is_culled(instance, face.triangle, pass.settings.cull)
            })
            .flat_map(|(instance, face)| face.pieces(pass, instance));
        self.draw_triangles(pieces, expected)
    }
}

/// Refuses a scene that has more triangles than `algorithm` can sort in reasonable time.
fn check_budget(scene: &Scene, algorithm: Visibility) -> Result<()> {
    let (name, budget) = match algorithm {
        Visibility::Bsp => ("BSP", limits::BSP_TRIANGLES),
        Visibility::Newell => ("Newell", limits::NEWELL_TRIANGLES),
        _ => return Ok(()),
    };
    let count = scene.triangle_count();
    if count <= budget as u64 {
        return Ok(());
    }
    let cause = format!(
        "{} triangles are past the {name} budget, a limit of {}",
        grouped(count),
        grouped(budget)
    );
    Err(Error::limit(cause).with_cure("use visibility=z-buffer or ray-cast, or a simpler model"))
}
