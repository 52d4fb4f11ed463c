//! Records which primitive each pixel shows, and its overdraw: how many fragments it received.

use std::collections::HashSet;

use glam::{UVec2, Vec3};

use super::{TextureRead, one_pass};
use crate::error::Result;
use crate::observer::FnObserver;
use crate::pipeline::light::{Surface, SurfacePoint};
use crate::pipeline::raster::Barycentrics;
use crate::pipeline::{Event, Fragment, FragmentResult, Frame, Pass, Renderer, Request};
use crate::scene::Scene;
use crate::scene::settings::Shading;

/// The last fragment that passed at a pixel.
#[derive(Clone, Copy, Debug)]
pub struct Owner {
    pub primitive: u64,
    pub instance: usize,
    pub triangle: Option<u32>,
    pub weights: Vec3,
    neighbours: [Vec3; 2],
}

impl Owner {
    fn barycentrics(&self) -> Barycentrics {
        Barycentrics { weights: self.weights, neighbours: self.neighbours }
    }

    /// `None` for a mesh's own lines and points.
    fn surface<'a>(&self, pass: &'a Pass<'a>) -> Option<Surface<'a>> {
        Some(Surface::as_seen(pass, self.instance, self.triangle?))
    }

    pub fn texture_read(&self, pass: &Pass) -> Option<TextureRead> {
        TextureRead::of(&self.surface(pass)?, &self.barycentrics())
    }

    /// The point that is lit. Shadings that light each pixel apply the normal map to it.
    pub fn lit_point(&self, pass: &Pass) -> Option<SurfacePoint> {
        let surface = self.surface(pass)?;
        Some(match pass.instances[self.instance].shading {
            Shading::Phong | Shading::Pbr => {
                surface.mapped_point(self.weights, &surface.map_lookup(&self.barycentrics()))
            }
            _ => surface.point(self.weights),
        })
    }
}

/// A frame, with buffers that are laid out like its pixels.
#[derive(Debug)]
pub struct Coverage {
    pub frame: Frame,
    pub owners: Vec<Option<Owner>>,
    /// The number of fragments at each pixel, whether or not they passed.
    pub fragments: Vec<u32>,
}

impl Coverage {
    pub fn record(renderer: &mut Renderer, scene: &Scene, request: &Request) -> Result<Self> {
        request.check_size()?;
        let count = request.width as usize * request.height as usize;
        let mut owners = vec![None; count];
        let mut fragments = vec![0; count];
        let mut observer = FnObserver(|event| {
            let Event::Fragment(fragment) = event else { return };
            let index = (fragment.pixel.y * request.width + fragment.pixel.x) as usize;
            fragments[index] += 1;
            if fragment.verdict == FragmentResult::Passed {
                let Fragment { primitive, instance, triangle, weights, neighbours, .. } = fragment;
                owners[index] = Some(Owner { primitive, instance, triangle, weights, neighbours });
            }
        });
        let frame = renderer.draw_observed(scene, &one_pass(request), &mut observer)?.clone();
        Ok(Self { frame, owners, fragments })
    }

    /// As [`Self::record`], but much faster on a large mesh. `fragments` and the numbers of
    /// the primitives may then leave out the hidden triangles.
    pub fn of_visible(renderer: &mut Renderer, scene: &Scene, request: &Request) -> Result<Self> {
        Self::record(renderer, scene, &Request { only_visible: true, ..request.clone() })
    }

    /// The pixels that something was drawn at.
    pub fn owned(&self) -> impl Iterator<Item = (UVec2, Owner)> {
        let width = self.frame.picture.width;
        (0..)
            .zip(&self.owners)
            .filter_map(move |(i, owner)| Some((UVec2::new(i % width, i / width), (*owner)?)))
    }

    pub fn index(&self, pixel: UVec2) -> usize {
        (pixel.y * self.frame.picture.width + pixel.x) as usize
    }
}

/// The instances that are culled whole. Drawing stops before the first primitive.
pub fn culled_instances(
    renderer: &mut Renderer,
    scene: &Scene,
    request: &Request,
) -> Result<HashSet<usize>> {
    let mut culled = HashSet::new();
    let mut observer = FnObserver(|event| {
        if let Event::Culled { instance, .. } = event {
            culled.insert(instance);
        }
    });
    renderer.draw_observed(
        scene,
        &Request { primitive_limit: Some(0), ..one_pass(request) },
        &mut observer,
    )?;
    Ok(culled)
}
