//! Draws a stage's or a tool's picture for a file, at any size. `render --view` and the viewer's
//! save screen both use it.

use std::sync::{Arc, Mutex, PoisonError};

use glam::UVec2;

use super::overlay::OverlayArea;
use super::stage_view::StageView;
use super::worker::{InspectRequest, InspectWorker};
use crate::error::Result;
use crate::export::FrameView;
use crate::pipeline::visibility::bsp::overview;
use crate::pipeline::{Frame, Renderer, Request};
use crate::scene::Scene;
use crate::ui::heat::{DepthScale, DepthUnit};

/// A stage view that `render --view` can name.
#[derive(Clone, Copy, Debug)]
pub struct NamedView(&'static str, StageView);

impl NamedView {
    pub const ALL: [Self; 6] = [
        Self("picture", StageView::Finished),
        Self("depth", StageView::Depth),
        Self("overdraw", StageView::Overdraw),
        Self("ids", StageView::Ids),
        Self("normals", StageView::Normals),
        Self("bsp", StageView::Bsp),
    ];

    pub fn name(self) -> &'static str {
        self.0
    }

    /// `None` for the plain picture.
    pub fn frame_view(self) -> Option<Arc<dyn FrameView>> {
        frame_view(InspectRequest { stage_view: self.1, ..InspectRequest::default() })
    }
}

/// The view that `inspection` asks for, or `None` if it is the plain picture.
pub(super) fn frame_view(inspection: InspectRequest) -> Option<Arc<dyn FrameView>> {
    if inspection.is_empty() {
        return None;
    }
    Some(Arc::new(SavedView { inspection, worker: Mutex::default() }))
}

#[derive(Debug)]
struct SavedView {
    inspection: InspectRequest,
    worker: Mutex<InspectWorker>,
}

impl FrameView for SavedView {
    fn draw(&self, renderer: &mut Renderer, scene: &Scene, request: &Request) -> Result<Frame> {
        let mut inspection = self.inspection.clone();
        inspection.scale = DepthScale { unit: DepthUnit::of(scene), ..inspection.scale };
        // The cells on screen are kept, so that the pixel grid magnifies the same pixels.
        let cells = match inspection.overlay_area.cells {
            UVec2::ZERO => UVec2::new(request.width, request.height.div_ceil(2)),
            cells => cells,
        };
        inspection.overlay_area = OverlayArea { cells, braille: false };
        if inspection.stage_view == StageView::Bsp && inspection.tool.is_none() {
            inspection.tree = Some(Arc::new(overview::top(scene, &request.progress)?));
        }
        let passes = request.passes.min(inspection.max_passes());
        let request = &Request { passes, ..request.clone() };
        let mut frame = renderer.draw(scene, request)?.clone();
        let mut worker = self.worker.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(overlay) =
            worker.inspect(&inspection, scene, request, &frame, renderer)?.overlay
        {
            frame.picture = overlay.flattened();
        }
        Ok(frame)
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;
    use crate::pipeline::Picture;
    use crate::pipeline::testing::{torus, triangle};
    use crate::scene::Camera;
    use crate::ui::bsp_slot::Slot;

    fn drawn(name: &str, scene: &Scene) -> Picture {
        let view = NamedView::ALL.into_iter().find(|view| view.name() == name).unwrap();
        let request = Request::new(48, 48);
        view.frame_view().unwrap().draw(&mut Renderer::new(), scene, &request).unwrap().picture
    }

    #[test]
    fn a_face_towards_the_eye_has_the_colour_of_plus_z() {
        let face = triangle([[-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [0.0, 1.0, 0.0]], Vec3::X);
        let camera = Camera { eye: Vec3::Z * 4.0, ..Camera::default() };
        let scene = Scene { objects: vec![face], camera, ..Scene::default() };
        assert_eq!(drawn("normals", &scene).pixel(24, 24), Some([128, 128, 255]));
    }

    #[test]
    fn the_bsp_view_numbers_each_region_in_its_colour() {
        let scene = Scene { objects: vec![torus(8, Vec3::splat(0.3))], ..Scene::default() };
        let picture = drawn("bsp", &scene);
        // The dark surface is shaded, so only a digit has a region's pure colour.
        assert!(Slot::REGIONS.iter().all(|region| picture.pixels.contains(&region.color())));
        assert!(NamedView::ALL[0].frame_view().is_none());
    }
}
