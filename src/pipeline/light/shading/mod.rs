//! Flat, Gouraud and Phong shading: where on a triangle the lighting equation is evaluated.
//!
//! | Shading | Lit | Interpolated |
//! |---|---|---|
//! | flat | once, at the centroid, with the face's normal | nothing |
//! | Gouraud | at each vertex | the colours |
//! | Phong, pbr | at each pixel | the normals |
//!
//! A [`Surface`] is the renderer's only shader. The readable path runs it on one triangle with an
//! observer, and the fast path on sixteen triangles, one in each lane.

mod mapping;
mod translucency;

use glam::Vec3;

use mapping::Extras;

use super::equation::{Event, reflect};
use super::{Lit, SurfacePoint, gouraud, pbr, unit};
use crate::observer::Observer;
use crate::pipeline::Pass;
use crate::pipeline::clip::cull::backface;
use crate::pipeline::model::Instance;
use crate::pipeline::output::ColorSpace;
use crate::pipeline::raster::Barycentrics;
use crate::pipeline::raster::interpolation::blend;
use crate::pipeline::simd::{FloatLanes, Vec3Lanes, compiled_for, srgb};
use crate::scene::TextureMap;
use crate::scene::settings::{Filter, Normals, Shading};

/// The barycentric weights of a triangle's centroid.
const CENTROID: Vec3 = Vec3::splat(1.0 / 3.0);

/// A [`Vertex`](crate::scene::Vertex) or its extras, as the eight floats that they are stored as.
pub type VertexFloats<V> = [<V as Vec3Lanes>::Float; 8];

/// A triangle that is set up to give the colour at any point on it.
#[derive(Clone, Copy, Debug)]
pub struct Surface<'a, V: Vec3Lanes = Vec3> {
    pass: &'a Pass<'a>,
    instance: &'a Instance<'a>,
    pub corners: [SurfacePoint<V>; 3],
    uvs: [[V::Float; 2]; 3],
    extras: Option<Extras<V>>,
    /// -1 where the normals were reversed to face the eye, and otherwise 1.
    side: V::Float,
    prelit: Prelit<V>,
}

/// The lighting that is evaluated once for the triangle, before any of its pixels.
#[derive(Clone, Copy, Debug)]
enum Prelit<V> {
    Nothing,
    Centroid(Lit<V>),
    Corners([Lit<V>; 3]),
}

impl<'a> Surface<'a> {
    /// `counter_clockwise` is the winding on the screen, which tells which side is seen.
    pub fn new(
        pass: &'a Pass<'a>,
        instance: usize,
        triangle: u32,
        counter_clockwise: bool,
        observer: &mut impl Observer<Event>,
    ) -> Self {
        let instance = &pass.instances[instance];
        let indices = instance.indices(triangle);
        let vertices = indices.map(|index| instance.vertices()[index as usize]);
        let mut surface = Self::blank(pass, instance);
        if !instance.mesh.colors.is_empty() {
            surface.set_tints(indices.map(|index| instance.tint(index)));
        }
        if !instance.mesh.extras.is_empty() {
            let extras = indices.map(|index| bytemuck::cast(instance.mesh.extras[index as usize]));
            surface.set_extras(&extras);
        }
        surface.set_vertices(&vertices.map(bytemuck::cast), counter_clockwise, observer);
        surface
    }

    /// For a triangle that has not been projected: the back-face test tells which side is seen.
    pub fn as_seen(pass: &'a Pass<'a>, instance: usize, triangle: u32) -> Self {
        let counter_clockwise =
            backface::runs_counter_clockwise(&pass.instances[instance], triangle);
        Self::new(pass, instance, triangle, counter_clockwise, &mut ())
    }
}

impl<'a, V: Vec3Lanes> Surface<'a, V> {
    /// A surface that has no vertices yet. The fast path sets one up again and again, in place.
    #[inline(always)]
    pub fn blank(pass: &'a Pass<'a>, instance: &'a Instance<'a>) -> Self {
        let zero = V::from(Vec3::ZERO);
        Self {
            pass,
            instance,
            corners: [SurfacePoint { position: zero, normal: zero, tint: V::from(Vec3::ONE) }; 3],
            uvs: [[V::Float::from(0.0); 2]; 3],
            extras: None,
            side: V::Float::from(1.0),
            prelit: Prelit::Nothing,
        }
    }

    /// For a mesh with vertex colours. They must be set before the vertices.
    #[inline(always)]
    pub fn set_tints(&mut self, tints: [V; 3]) {
        for (corner, tint) in self.corners.iter_mut().zip(&tints) {
            corner.tint = *tint;
        }
    }

    /// For a mesh with [`VertexExtra`](crate::scene::VertexExtra)s.
    #[inline(always)]
    pub fn set_extras(&mut self, extras: &[VertexFloats<V>; 3]) {
        self.extras = Some(Extras::new(extras));
    }

    /// Moves the vertices into view space, and lights them if the shading is flat or Gouraud.
    #[inline(always)]
    pub fn set_vertices(
        &mut self,
        vertices: &[VertexFloats<V>; 3],
        counter_clockwise: V::Mask,
        observer: &mut impl Observer<Event<V>>,
    ) {
        let Self { pass, instance, .. } = *self;
        let faceted = instance.shading == Shading::Flat || pass.settings.normals == Normals::Face;
        let mut face = V::from(Vec3::ZERO);
        if faceted || pass.settings.two_sided {
            let [a, b, c] = positions::<V>(vertices);
            face = (b - a).cross(c - a);
        }
        if pass.settings.two_sided {
            // The normals count as well as the winding, so a mesh in which they disagree is lit.
            let [a, b, c] = vertices;
            let sum = if faceted { face } else { normal::<V>(a) + normal::<V>(b) + normal::<V>(c) };
            let winds_back = !(counter_clockwise ^ V::Mask::from(instance.mirrored));
            self.side = V::Float::from(1.0).select(winds_back ^ sum.dot(face).lt(0.0), -1.0);
        }
        for ((corner, uv), vertex) in self.corners.iter_mut().zip(&mut self.uvs).zip(vertices) {
            let in_mesh = if faceted { face } else { normal(vertex) };
            corner.position = position::<V>(vertex).transformed(&instance.view_from_mesh);
            corner.normal = view_normal(instance, in_mesh) * self.side;
            *uv = [vertex[6], vertex[7]];
        }
        match instance.shading {
            Shading::Flat => {
                let centroid = self.point(V::from(CENTROID));
                self.prelit = Prelit::Centroid(self.light(centroid, observer));
            }
            Shading::Gouraud => {
                self.prelit = Prelit::Corners([
                    self.light(self.corners[0], observer),
                    self.light(self.corners[1], observer),
                    self.light(self.corners[2], observer),
                ]);
            }
            Shading::Phong | Shading::Pbr | Shading::None => {}
        }
    }

    /// The colour of the fragment, clamped or tone mapped, in the frame's colour space.
    #[inline(always)]
    pub fn color(&self, at: &Barycentrics<V>, observer: &mut impl Observer<Event<V>>) -> V {
        let is_linear = self.pass.color_space == ColorSpace::Linear;
        match self.instance.shading {
            Shading::Pbr => self.physical_color(at, observer),
            Shading::None if is_linear => compiled_for!(V::Float, {
                let maps = self.map_lookup(at);
                self.instance.physical.base_color_at(&maps, self.tint(at.weights)).clamped(1.0)
            }),
            _ => self.clamped_color(self.mapped_lit(at, observer)),
        }
    }

    fn physical_color(&self, at: &Barycentrics<V>, observer: &mut impl Observer<Event<V>>) -> V {
        compiled_for!(V::Float, {
            let maps = self.map_lookup(at);
            let point = self.mapped_point(at.weights, &maps);
            let material = self.instance.physical.look_up(&maps, point.tint);
            let lobes = self.instance.lobes;
            let radiance = pbr::radiance(&self.pass.lighting, &material, point, lobes, observer);
            self.pass.tone_mapping.apply(radiance)
        })
    }

    /// The lighting of the fragment in display values, with the material's maps applied.
    #[inline(always)]
    fn mapped_lit(&self, at: &Barycentrics<V>, observer: &mut impl Observer<Event<V>>) -> Lit<V> {
        let lit = match self.instance.shading {
            Shading::Phong => {
                self.light(self.mapped_point(at.weights, &self.map_lookup(at)), observer)
            }
            _ => self.lit(at.weights, observer),
        };
        if !self.instance.has_maps {
            return lit;
        }
        let mut texels = [V::from(Vec3::ONE); 2];
        for (texel, map) in texels.iter_mut().zip(self.color_maps()) {
            if let Some(map) = map {
                *texel = V::from_array(self.map_lookup(at).stored(map));
            }
        }
        self.textured(lit, &texels)
    }

    /// The maps of the base colour and of the emission, which colour a fragment after it is lit.
    #[inline(always)]
    pub fn color_maps(&self) -> [Option<&'a TextureMap>; 2] {
        let Instance { physical, shading, .. } = self.instance;
        let emission_map = physical.source.emission_map.as_ref();
        [physical.base_map, emission_map.filter(|_| *shading != Shading::None)]
    }

    /// Applies the texels of the [`color_maps`](Self::color_maps).
    #[inline(always)]
    pub fn textured(&self, mut lit: Lit<V>, [base, emission]: &[V; 2]) -> Lit<V> {
        let [base_map, emission_map] = self.color_maps();
        if base_map.is_some() {
            lit.body = lit.body * *base;
        }
        if emission_map.is_some() {
            lit.highlight = lit.highlight + *emission * self.instance.mapped_emission;
        }
        lit
    }

    /// The sum of a fragment's lighting, in the frame's colour space. As in fixed-function OpenGL,
    /// it is clamped before passes are averaged.
    #[inline(always)]
    pub fn clamped_color(&self, lit: Lit<V>) -> V {
        let color = (lit.body + lit.highlight).clamped(1.0);
        if self.pass.color_space == ColorSpace::Linear { srgb::decode_color(color) } else { color }
    }

    /// The lighting at a point, by the instance's kind of shading.
    #[inline(always)]
    pub fn lit(&self, weights: V, observer: &mut impl Observer<Event<V>>) -> Lit<V> {
        match &self.prelit {
            Prelit::Centroid(lit) => *lit,
            Prelit::Corners(corners) => gouraud::in_triangle(corners, weights),
            Prelit::Nothing if self.instance.shading == Shading::None => Lit {
                body: self.tint(weights) * self.instance.material.diffuse,
                highlight: V::from(Vec3::ZERO),
            },
            Prelit::Nothing => self.light(self.point(weights), observer),
        }
    }

    /// Whether sampling reads the neighbours of a [`Barycentrics`].
    #[inline(always)]
    pub fn is_mipmapped(&self) -> bool {
        self.instance.has_maps && self.pass.settings.filter == Filter::Trilinear
    }

    /// The interpolated position, normal and vertex colour.
    #[inline(always)]
    pub fn point(&self, weights: V) -> SurfacePoint<V> {
        let [a, b, c] = &self.corners;
        SurfacePoint {
            position: blend([a.position, b.position, c.position], weights),
            normal: unit(blend([a.normal, b.normal, c.normal], weights)),
            tint: self.tint(weights),
        }
    }

    #[inline(always)]
    fn tint(&self, weights: V) -> V {
        let [a, b, c] = &self.corners;
        if self.instance.mesh.colors.is_empty() {
            V::from(Vec3::ONE)
        } else {
            blend([a.tint, b.tint, c.tint], weights)
        }
    }

    fn light(&self, point: SurfacePoint<V>, observer: &mut impl Observer<Event<V>>) -> Lit<V> {
        compiled_for!(V::Float, {
            reflect(&self.pass.lighting, &self.instance.material, point, observer)
        })
    }
}

/// The positions of a triangle's vertices, in mesh space.
#[inline(always)]
pub fn positions<V: Vec3Lanes>([a, b, c]: &[VertexFloats<V>; 3]) -> [V; 3] {
    [position(a), position(b), position(c)]
}

#[inline(always)]
fn position<V: Vec3Lanes>(vertex: &VertexFloats<V>) -> V {
    V::from_array([vertex[0], vertex[1], vertex[2]])
}

#[inline(always)]
fn normal<V: Vec3Lanes>(vertex: &VertexFloats<V>) -> V {
    V::from_array([vertex[3], vertex[4], vertex[5]])
}

/// Transforms a normal from mesh space to a unit vector in view space.
#[inline(always)]
pub fn view_normal<V: Vec3Lanes>(instance: &Instance, in_mesh: V) -> V {
    unit(in_mesh.linearly_transformed(&instance.view_from_mesh_normal))
}
