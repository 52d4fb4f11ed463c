//! Renders the hidden-line lesson's triangles with `draw = hidden-line`, and captures every
//! fragment in the lesson's own pixel coordinates and depths.

use glam::{DVec3, IVec2, Vec3};

use crate::lesson::prelude::*;
use crate::pipeline::{Event, Fragment, FragmentResult, Primitive, Renderer, Request};
use crate::scene::settings::{Draw, Shading};
use crate::scene::{Camera, Material, Mesh, Model, Object, Part, Projection, Scene, Vertex};

/// One fragment of a face or an edge, and the result of its depth test.
#[derive(Clone, Copy)]
pub struct CapturedFragment {
    pub pixel: IVec2,
    pub depth: f64,
    /// The polygon offset that was applied in the depth test, in the lesson's units.
    pub offset: f64,
    pub passed: bool,
}

/// A face or an edge, with the fragments that it produced.
pub struct CapturedPrimitive {
    pub name: String,
    pub fragments: Vec<CapturedFragment>,
}

/// Everything that the renderer drew in one frame.
pub struct Capture {
    /// The distinct corners, in the order of their names.
    pub vertices: Vec<DVec3>,
    /// The bottom left pixel of the frame.
    pub low: IVec2,
    /// The top right pixel of the frame.
    pub high: IVec2,
    pub faces: Vec<CapturedPrimitive>,
    /// Each edge is listed once, though the renderer draws it once for each face that has it.
    pub edges: Vec<CapturedPrimitive>,
}

impl Capture {
    /// The largest magnitude of a coordinate or a depth.
    pub const MAX_COORDINATE: f64 = 50.0;
    /// The distance from the near plane to the far plane.
    const DEPTH_RANGE: f64 = 4.0 * Self::MAX_COORDINATE;

    /// Renders the triangles in `corners`, which holds three corners for each.
    pub fn render(corners: &[DVec3]) -> Result<Self> {
        let bounds = Plane::around(corners.iter().map(|corner| corner.truncate()));
        let low = bounds.low.floor().as_ivec2();
        let high = bounds.high.ceil().as_ivec2();
        let mut capture =
            Self { vertices: Vec::new(), low, high, faces: Vec::new(), edges: Vec::new() };
        let indices: Vec<_> = corners.iter().map(|&corner| capture.index_of(corner)).collect();
        let triangles = indices.as_chunks().0;
        capture.faces = triangles.iter().map(|triangle| capture.primitive_of(triangle)).collect();
        let size = (high - low + 1).as_uvec2();
        let scene = capture.scene(triangles);
        let request = Request::new(size.x, size.y);
        let (events, drawn) =
            observe(|events| Renderer::new().draw_observed(&scene, &request, events).map(|_| ()));
        drawn?;
        capture.collect(events, triangles);
        Ok(capture)
    }

    /// The index of `corner` in `vertices`, to which it is added if it is new.
    fn index_of(&mut self, corner: DVec3) -> u32 {
        let known = self.vertices.iter().position(|&vertex| vertex == corner);
        self.vertices.extend(known.is_none().then_some(corner));
        known.unwrap_or(self.vertices.len() - 1) as u32
    }

    fn primitive_of(&self, indices: &[u32]) -> CapturedPrimitive {
        let name = indices.iter().map(|&index| letters(index as usize)).collect();
        CapturedPrimitive { name, fragments: Vec::new() }
    }

    /// The triangles under an orthographic camera that puts pixel centres on whole coordinates, and
    /// depth 0 halfway between the near and far planes.
    fn scene(&self, triangles: &[[u32; 3]]) -> Scene {
        let vertices = self
            .vertices
            .iter()
            .map(|vertex| Vertex::at(vertex.with_z(-vertex.z).as_vec3()))
            .collect();
        let mesh = Mesh { vertices, triangles: triangles.into(), ..Mesh::default() };
        let target = ((self.low + self.high).as_vec2() / 2.0).extend(0.0);
        let range = Self::DEPTH_RANGE as f32;
        let camera = Camera {
            eye: target + Vec3::Z * range,
            target,
            projection: Projection::Orthographic,
            height: (self.high.y - self.low.y + 1) as f32,
            near: range * 0.5,
            far: range * 1.5,
            ..Camera::default()
        };
        let object = Object::new(Model::from_parts(vec![Part::new(mesh, Material::default())]));
        let mut scene = Scene { camera, objects: vec![object], ..Scene::default() };
        scene.settings.draw = Draw::HiddenLine;
        scene.settings.shading = Shading::None;
        scene
    }

    /// Assigns each fragment among `events` to its face or edge.
    fn collect(&mut self, events: Vec<Event>, triangles: &[[u32; 3]]) {
        let mut primitives: Vec<(Primitive, Vec<CapturedFragment>)> = Vec::new();
        for event in events {
            match event {
                Event::Primitive(primitive) => primitives.push((primitive, Vec::new())),
                Event::Fragment(fragment) => {
                    primitives[fragment.primitive as usize].1.push(self.convert(fragment))
                }
                _ => {}
            }
        }
        let mut seen = Vec::new();
        for (Primitive { triangle, corners, .. }, fragments) in primitives {
            let triangle = triangle.unwrap_or_default() as usize;
            let [from, to] = corners[..] else {
                self.faces[triangle].fragments.extend(fragments);
                continue;
            };
            let ends = [from, to].map(|end| triangles[triangle][end.weights.max_position()]);
            if !seen.contains(&ends) {
                seen.extend([ends, [ends[1], ends[0]]]);
                self.edges.push(CapturedPrimitive { fragments, ..self.primitive_of(&ends) });
            }
        }
    }

    fn convert(&self, fragment: Fragment) -> CapturedFragment {
        CapturedFragment {
            pixel: IVec2::new(
                self.low.x + fragment.pixel.x as i32,
                self.high.y - fragment.pixel.y as i32,
            ),
            depth: (f64::from(fragment.depth) - 0.5) * Self::DEPTH_RANGE,
            offset: f64::from(fragment.depth - fragment.compared[0]) * Self::DEPTH_RANGE,
            passed: fragment.verdict == FragmentResult::Passed,
        }
    }
}
