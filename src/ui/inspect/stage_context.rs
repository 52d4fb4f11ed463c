//! The inputs from which a stage's or a tool's overlay is built: the finished frame, and renderers
//! with which to draw variations of it.

use glam::{UVec2, Vec2, Vec3};

use super::InspectRequest;
use super::overlay::{Inset, Overlay};
use crate::error::Result;
use crate::pipeline::inspect::{Coverage, FragmentTrace, PixelPaths};
use crate::pipeline::model::lights_in_use;
use crate::pipeline::{Frame, Pass, Picture, Renderer, Request};
use crate::scene::settings::ProjectionChoice;
use crate::scene::{Camera, Light, Scene, Settings};
use crate::ui::color;
use crate::ui::pixels::{picture_of, shrunk};

pub struct StageContext<'a> {
    pub inspection: &'a InspectRequest,
    pub scene: &'a Scene,
    pub request: &'a Request,
    pub frame: &'a Frame,
    pub pass: &'a Pass<'a>,
    /// The triangle under the probe.
    pub probed: Option<&'a FragmentTrace>,
    /// The paths of the pixel under the probe, and the index of the chosen one.
    pub paths: Option<(&'a PixelPaths, usize)>,
    /// The renderer that drew the frame. Its caches, such as the BSP tree, are valid for this
    /// scene.
    pub renderer: &'a mut Renderer,
    /// A second renderer for modified scenes, so that they do not evict the first one's caches.
    pub spare_renderer: &'a mut Renderer,
}

impl StageContext<'_> {
    pub fn size(&self) -> UVec2 {
        self.pass.view.viewport.size
    }

    pub fn overlay(&self, picture: Picture) -> Overlay {
        Overlay::new(picture, self.inspection.overlay_area)
    }

    /// The frame's picture darkened to `brightness`, as a backdrop for lines.
    pub fn dimmed_overlay(&self, brightness: f32) -> Overlay {
        let pixels = &self.frame.picture.pixels;
        self.overlay(picture_of(self.size(), |_, i| color::mix(color::DARK, pixels[i], brightness)))
    }

    /// The frame's request at another size, with pixels of the same shape.
    pub fn request_for(&self, size: UVec2) -> Request {
        Request {
            width: size.x.max(1),
            height: size.y.max(1),
            clip_stats: false,
            paths: 1,
            film: None,
            ..self.request.clone()
        }
    }

    pub fn render(&mut self, scene: &Scene, size: UVec2) -> Result<Frame> {
        self.spare_renderer.draw(scene, &self.request_for(size)).cloned()
    }

    /// The owner of each pixel.
    pub fn coverage(&mut self) -> Result<Coverage> {
        Coverage::of_visible(self.renderer, self.scene, self.request)
    }

    /// As [`StageContext::coverage`], with the hidden primitives and fragments counted too.
    pub fn full_coverage(&mut self) -> Result<Coverage> {
        Coverage::record(self.renderer, self.scene, self.request)
    }

    /// The scene as seen by `camera`, with the frame's lighting, no culling and a plain z-buffer.
    pub fn scene_seen_by(&self, camera: Camera) -> Scene {
        let Settings { normals, shading, specular, filter, exposure, tone_map, .. } =
            self.scene.settings;
        let projection = ProjectionChoice::Camera;
        let portals = false;
        let settings = Settings {
            normals,
            shading,
            specular,
            filter,
            exposure,
            tone_map,
            projection,
            portals,
            ..Settings::default()
        };
        Scene { camera, settings, lights: self.world_lights(), ..self.scene.clone() }
    }

    /// The lights at their current places in world space, detached from the camera and their
    /// parents.
    pub fn world_lights(&self) -> Vec<Light> {
        let world_from_view = self.pass.view.view_from_world.inverse().as_mat4();
        let lights = lights_in_use(self.scene);
        let placed = lights.iter().zip(&self.pass.lighting.lights).map(|(light, in_view)| Light {
            position: world_from_view.transform_point3(in_view.position),
            direction: world_from_view.transform_vector3(in_view.direction),
            follows_camera: false,
            parent: None,
            ..*light
        });
        placed.collect()
    }

    /// Renders the frame's own view at about a third of its size.
    pub fn inset(&mut self, title: String) -> Result<Inset> {
        let whole = self.inspection.overlay_area.cells.max(UVec2::ONE);
        let cells = (whole * 3 / 10).max(UVec2::ONE);
        let size = cells * (self.size() / whole).max(UVec2::ONE);
        let picture = if self.frame.film.is_some() {
            shrunk(&self.frame.picture, size)
        } else {
            self.renderer.draw(self.scene, &self.request_with_frame_aspect(size))?.picture.clone()
        };
        Ok(Inset { title, cells, picture: picture.into() })
    }

    /// A request for `size` pixels that shows the same view as the frame, whatever their shape.
    pub fn request_with_frame_aspect(&self, size: UVec2) -> Request {
        Request {
            pixel_aspect: self.pass.view.aspect * size.y as f32 / size.x as f32,
            ..self.request_for(size)
        }
    }
}

/// Half the view's height at the camera's target. Arrows and markers are scaled by it, so that they
/// look the same size in every scene.
pub fn view_half_height(camera: &Camera) -> f32 {
    camera.half_extent(1.0, camera.distance()).y
}

/// Converts a position on an overlay and a window depth to normalized device coordinates.
pub fn normalized(at: Vec2, depth: f32) -> Vec3 {
    (at.extend(depth) - 0.5) * Vec3::new(2.0, -2.0, 2.0)
}
