//! Fits a light's frustum around the objects that cast shadows, so that no texel of its map is
//! spent on empty space.

use glam::{DMat4, DVec3, Vec2, Vec3};

use crate::pipeline::Pass;
use crate::pipeline::camera::{View, basis};
use crate::scene::{Bounds, Camera, Projection};

/// Spare texels on each side, which the normal offset and the filter need at the seams of a cube.
const MARGIN: f64 = 4.0;

/// The smallest ratio of the near distance to the far one, which keeps window depth precise.
const MIN_NEAR_RATIO: f32 = 1e-3;

/// An instance that casts shadows.
pub struct Caster {
    instance: usize,
    /// Its bounding box, in world space.
    corners: [DVec3; 8],
    /// Whether the map must cover it.
    must_cover: bool,
}

impl Caster {
    pub fn all(pass: &Pass) -> Vec<Self> {
        let instances = pass.instances.iter().enumerate();
        let casting = instances.filter(|(_, instance)| {
            // A map stores only depths, so what stops less than half of the light casts no shadow.
            let stopped = instance.alpha.opacity * (1.0 - instance.physical.transmission);
            let casts_shadow = pass.scene.objects[instance.origin.object].casts_shadow;
            casts_shadow && stopped >= 0.5 && !instance.ids().is_empty()
        });
        let mut casters: Vec<_> = casting
            .map(|(index, instance)| {
                let to_world =
                    |corner: Vec3| instance.world_from_mesh.transform_point3(corner).as_dvec3();
                Self {
                    instance: index,
                    corners: instance.mesh.bounds().corners().map(to_world),
                    must_cover: true,
                }
            })
            .collect();
        // A flat floor cannot shadow itself, so it matters only where it overlaps another caster.
        let all_cast = casters.len() == pass.instances.len();
        let diagonal = |caster: &Self| caster.corners[0].distance(caster.corners[7]);
        if let Some(largest) = casters.iter_mut().max_by(|a, b| diagonal(a).total_cmp(&diagonal(b)))
        {
            largest.must_cover = !all_cast
                || pass.instances[largest.instance].mesh.bounds().size().min_element() > 0.0;
        }
        casters
    }
}

/// The camera of one shadow map before it is fitted, in world space.
#[derive(Clone, Copy)]
pub struct LightView {
    pub eye: DVec3,
    pub forward: DVec3,
    /// Sets the field of view to cover. It is `None` for parallel rays.
    pub tan_half_angle: Option<f64>,
    /// Texels along the map's longer side.
    pub side: u32,
}

impl LightView {
    /// The narrowest view that holds the casters, and the instances in it. `None` if it is empty.
    pub fn fitted(&self, casters: &[Caster]) -> Option<(View, Vec<usize>)> {
        let eye =
            if self.tan_half_angle.is_some() { self.eye } else { casters.first()?.corners[0] };
        let turned =
            Camera { eye: Vec3::ZERO, target: self.forward.as_vec3(), ..Camera::default() };
        let light_from_world =
            basis::view_from_world(&turned, &mut ()) * DMat4::from_translation(-eye);
        let mut window = Bounds::EMPTY;
        let mut depths = Bounds::EMPTY;
        let mut seen = Vec::new();
        for caster in casters {
            let extent =
                self.extent(caster.corners.map(|corner| light_from_world.transform_point3(corner)));
            if !extent.is_empty() {
                window = if caster.must_cover { window.union(extent) } else { window };
                depths = depths.union(extent);
                seen.push(caster.instance);
            }
        }
        let volume =
            Bounds { min: window.min.with_z(depths.min.z), max: window.max.with_z(depths.max.z) };
        let usable = volume.size().is_finite() && volume.size().truncate().max_element() > 0.0;
        usable.then(|| (View { view_from_world: light_from_world, ..self.view_of(volume) }, seen))
    }

    /// The bounds of a box as the light sees it. z is the distance from the light, and x and y run
    /// across the map; in perspective they are measured one unit from the light.
    fn extent(&self, corners: [DVec3; 8]) -> Bounds {
        let corners = corners.map(|corner| corner.with_z(-corner.z).as_vec3());
        let Some(tan_half_angle) = self.tan_half_angle.map(|tan_half_angle| tan_half_angle as f32)
        else {
            return Bounds::around(corners);
        };
        let beyond = |side: Vec2| {
            corners.iter().all(|corner| corner.truncate().dot(side) >= tan_half_angle * corner.z)
        };
        let low = Vec2::splat(-tan_half_angle);
        let high = Vec2::splat(tan_half_angle);
        let whole = Bounds::around(corners);
        if whole.max.z <= 0.0
            || [Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y].into_iter().any(beyond)
        {
            Bounds::EMPTY
        } else if whole.min.z <= 0.0 {
            Bounds { min: low.extend(0.0), max: high.extend(whole.max.z) }
        } else {
            Bounds::around(
                corners
                    .map(|corner| (corner.truncate() / corner.z).clamp(low, high).extend(corner.z)),
            )
        }
    }

    /// A view of an [`LightView::extent`], with square texels.
    fn view_of(&self, volume: Bounds) -> View {
        let slack = 0.01 * volume.size().max_element();
        let (projection, near, far) = match self.tan_half_angle {
            Some(_) => (
                Projection::Perspective,
                (0.99 * volume.min.z).max(MIN_NEAR_RATIO * volume.max.z),
                1.01 * volume.max.z,
            ),
            None => (Projection::Orthographic, volume.min.z - slack, volume.max.z + slack),
        };
        let extent = volume.size().truncate().as_dvec2();
        let texel = extent.max_element() / f64::from(self.side);
        let size = (extent / texel).ceil() + 2.0 * MARGIN;
        // This camera's window runs from -1 to 1 each way, and is then cropped.
        let camera = Camera { projection, near, far, fov: 90.0, height: 2.0, ..Camera::default() };
        let view = View::new(camera, size.x as u32, size.y as u32, (size.y / size.x) as f32);
        let crop = DMat4::from_scale((2.0 / (size * texel)).extend(1.0))
            * DMat4::from_translation(-volume.centre().with_z(0.0).as_dvec3());
        View { clip_from_view: crop * view.clip_from_view, ..view }
    }
}
