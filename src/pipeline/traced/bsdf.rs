//! How a surface scatters light: the BRDF of [`pbr`](crate::pipeline::light::pbr), with perfect
//! mirrors and refraction added, and a way to sample each part.
//!
//! | Lobe | Direction | Found by light sampling too |
//! |---|---|---|
//! | Diffuse | By the cosine | Yes |
//! | Glossy | Reflected in a GGX microfacet, chosen among those that are visible | Yes |
//! | Mirror | Reflected in the surface | No |
//! | Refracted | By Snell's law, through the surface or a microfacet | No |

use std::f32::consts::FRAC_1_PI;

use glam::{Vec2, Vec3};

use super::surface::SurfaceHit;
use super::warp;
use crate::pipeline::light::pbr::{MaterialSample, brdf, environment};
use crate::pipeline::light::unit;

/// Neither lobe of a surface that has both is sampled less often than this.
const LEAST_CHANCE: f32 = 0.15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lobe {
    Diffuse,
    Glossy,
    Mirror,
    Refracted,
}

impl Lobe {
    /// What a ray that leaves by this lobe is called.
    pub fn name(self) -> &'static str {
        ["diffuse", "glossy", "reflected", "refracted"][self as usize]
    }
}

/// A sample of the BSDF: the direction in which a path goes on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scattered {
    pub lobe: Lobe,
    pub direction: Vec3,
    /// The BSDF times the cosine, over the probability of the choice.
    pub weight: Vec3,
    /// The density by solid angle. `None` for a lobe that light sampling cannot find.
    pub pdf: Option<f32>,
}

/// The bidirectional scattering distribution function (BSDF) at one point, for one viewer.
pub struct Bsdf<'a> {
    material: &'a MaterialSample,
    normal: Vec3,
    to_eye: Vec3,
    n_dot_v: f32,
    diffuse: Vec3,
    /// The share of the light that the specular lobe leaves for the diffuse one.
    entering: f32,
    /// The share of the surface that is glass.
    glass: f32,
    /// The index of refraction beyond the surface, over that on the viewer's side.
    pub eta: f32,
    pub is_smooth: bool,
    /// How often the specular lobes are sampled instead of the diffuse one.
    specular_chance: f32,
}

impl<'a> Bsdf<'a> {
    #[inline(always)]
    pub fn new(hit: &'a SurfaceHit, to_eye: Vec3) -> Self {
        let material = &hit.material;
        let n_dot_v = hit.normal.dot(to_eye).max(1e-6);
        let mut bsdf = Self {
            material,
            normal: hit.normal,
            to_eye,
            n_dot_v,
            diffuse: material.diffuse_color(),
            entering: 1.0,
            glass: material.dielectric() * material.transmission,
            eta: 1.0,
            is_smooth: material.roughness < brdf::LEAST_ROUGHNESS,
            specular_chance: 0.0,
        };
        if material.specular_weight + material.metallic + bsdf.glass == 0.0 {
            return bsdf;
        }
        bsdf.eta = if hit.is_front { hit.ior } else { hit.ior.recip() };
        bsdf.entering = if bsdf.is_smooth {
            brdf::entering(material, n_dot_v)
        } else {
            environment::entering(material, n_dot_v)
        };
        let [reflected, refracted] = bsdf.fresnel(n_dot_v);
        let specular = (reflected + refracted).max_element();
        let diffuse = bsdf.diffuse.max_element() * bsdf.entering;
        bsdf.specular_chance = if diffuse > 0.0 {
            (specular / (specular + diffuse)).clamp(LEAST_CHANCE, 1.0 - LEAST_CHANCE)
        } else {
            1.0
        };
        bsdf
    }

    /// Whether [`Bsdf::evaluate`] can be anything but zero.
    #[inline]
    pub fn has_wide_lobe(&self) -> bool {
        self.diffuse != Vec3::ZERO || !self.is_smooth && self.specular_chance > 0.0
    }

    /// The diffuse and glossy lobes times the cosine, and the density with which
    /// [`Bsdf::sample`] gives the direction `to_light`.
    #[inline(always)]
    pub fn evaluate(&self, to_light: Vec3) -> (Vec3, f32) {
        let n_dot_l = self.normal.dot(to_light).max(0.0);
        let cosine_pdf = n_dot_l * FRAC_1_PI;
        let diffuse_pdf = cosine_pdf * (1.0 - self.specular_chance);
        if self.is_smooth || self.specular_chance == 0.0 || n_dot_l == 0.0 {
            return (self.diffuse * (self.entering * cosine_pdf), diffuse_pdf);
        }
        let halfway = unit(to_light + self.to_eye);
        let v_dot_h = self.to_eye.dot(halfway);
        // The minimum conserves energy: glTF's factor alone reflects too much at grazing angles.
        let entering = brdf::entering(self.material, v_dot_h).min(self.entering);
        let alpha_squared = brdf::alpha_squared(self.material.roughness);
        let facets = brdf::distribution(self.normal.dot(halfway), alpha_squared);
        let visible = brdf::visibility(n_dot_l, self.n_dot_v, alpha_squared);
        let [reflected, refracted] = self.fresnel(v_dot_h);
        let chance = self.specular_chance * reflection_chance(reflected, refracted);
        (
            self.diffuse * (entering * cosine_pdf) + reflected * (facets * visible * n_dot_l),
            diffuse_pdf + chance * facets / (4.0 * self.visible_area(alpha_squared)),
        )
    }

    /// Chooses a lobe by `lobe`, and a direction in it by `square`. `None` if the light is
    /// absorbed.
    #[inline(always)]
    pub fn sample(&self, lobe: f32, square: Vec2) -> Option<Scattered> {
        if lobe < self.specular_chance {
            return self.sample_specular(lobe / self.specular_chance, square);
        }
        let local = warp::cosine_hemisphere(square);
        let direction = warp::around(self.normal, local);
        if self.specular_chance == 0.0 {
            let pdf = Some(local.z * FRAC_1_PI);
            let matte = Scattered { lobe: Lobe::Diffuse, direction, weight: self.diffuse, pdf };
            return (self.diffuse != Vec3::ZERO).then_some(matte);
        }
        self.weighted(Lobe::Diffuse, direction)
    }

    /// The mirror ray and the refracted ray of a smooth surface, each with its share of the light.
    pub fn branches(&self) -> [Option<Scattered>; 2] {
        if !self.is_smooth || self.specular_chance == 0.0 {
            return [None; 2];
        }
        let [reflected, refracted] = self.fresnel(self.n_dot_v);
        let branch = |lobe, direction, weight: Vec3| {
            (weight != Vec3::ZERO).then_some(Scattered { lobe, direction, weight, pdf: None })
        };
        [
            branch(Lobe::Mirror, self.reflected_in(self.normal), reflected),
            branch(Lobe::Refracted, self.refracted_by(self.normal), refracted),
        ]
    }

    fn sample_specular(&self, choice: f32, square: Vec2) -> Option<Scattered> {
        let alpha_squared = brdf::alpha_squared(self.material.roughness);
        let facet =
            if self.is_smooth { self.normal } else { self.visible_facet(alpha_squared, square) };
        let [reflected, refracted] = self.fresnel(self.to_eye.dot(facet));
        let chance = reflection_chance(reflected, refracted);
        if choice < chance || chance == 1.0 {
            let direction = self.reflected_in(facet);
            if !self.is_smooth {
                return self.weighted(Lobe::Glossy, direction);
            }
            let weight = reflected / (self.specular_chance * chance);
            return Some(Scattered { lobe: Lobe::Mirror, direction, weight, pdf: None });
        }
        let direction = self.refracted_by(facet);
        let n_dot_l = -self.normal.dot(direction);
        let unshadowed = if self.is_smooth {
            1.0
        } else {
            let visible = brdf::visibility(n_dot_l, self.n_dot_v, alpha_squared);
            4.0 * n_dot_l * visible * self.visible_area(alpha_squared)
        };
        // Radiance is concentrated by η² as it enters the denser side.
        let scale = unshadowed / (self.eta * self.eta * self.specular_chance * (1.0 - chance));
        let weight = refracted * scale;
        (n_dot_l > 0.0).then_some(Scattered { lobe: Lobe::Refracted, direction, weight, pdf: None })
    }

    fn weighted(&self, lobe: Lobe, direction: Vec3) -> Option<Scattered> {
        let (value, pdf) = self.evaluate(direction);
        (pdf > 0.0).then(|| Scattered { lobe, direction, weight: value / pdf, pdf: Some(pdf) })
    }

    /// The shares that a facet reflects and refracts, when it is seen at this cosine.
    fn fresnel(&self, cosine: f32) -> [Vec3; 2] {
        let opaque = brdf::fresnel(self.material, cosine);
        if self.glass == 0.0 {
            return [opaque, Vec3::ZERO];
        }
        // Schlick's approximation has no total internal reflection, so glass takes the exact value.
        let exact = dielectric_reflectance(cosine, self.eta);
        let approximate = 1.0 - brdf::entering(self.material, cosine);
        [
            (opaque + self.glass * (exact - approximate)).max(Vec3::ZERO),
            self.material.base_color * (self.glass * (1.0 - exact)),
        ]
    }

    fn reflected_in(&self, facet: Vec3) -> Vec3 {
        (-self.to_eye).reflect(facet)
    }

    fn refracted_by(&self, facet: Vec3) -> Vec3 {
        unit((-self.to_eye).refract(facet, self.eta.recip()))
    }

    /// The area of the microfacets that face the viewer, as projected towards the viewer.
    fn visible_area(&self, alpha_squared: f32) -> f32 {
        let cosine = self.n_dot_v;
        0.5 * (cosine + (alpha_squared + (1.0 - alpha_squared) * cosine * cosine).sqrt())
    }

    /// Samples GGX's distribution of visible normals (VNDF). Stretched to α = 1 the facets form a
    /// hemisphere, which reflects the view evenly into a spherical cap.
    fn visible_facet(&self, alpha_squared: f32, square: Vec2) -> Vec3 {
        let (x, y) = self.normal.any_orthonormal_pair();
        let stretch = Vec2::splat(alpha_squared.sqrt()).extend(1.0);
        let view = unit(Vec3::new(self.to_eye.dot(x), self.to_eye.dot(y), self.n_dot_v) * stretch);
        let halfway = warp::spherical_cap(square, 1.0 + view.z) + view;
        warp::around(self.normal, unit(halfway * stretch))
    }
}

fn reflection_chance(reflected: Vec3, refracted: Vec3) -> f32 {
    let refracted = refracted.max_element();
    if refracted == 0.0 { 1.0 } else { 1.0 - refracted / (reflected.max_element() + refracted) }
}

/// Fresnel's equations for unpolarized light.
fn dielectric_reflectance(cosine: f32, eta: f32) -> f32 {
    let cosine = cosine.clamp(1e-6, 1.0);
    let sine_squared_beyond = (1.0 - cosine * cosine) / (eta * eta);
    if sine_squared_beyond >= 1.0 {
        return 1.0;
    }
    let beyond = (1.0 - sine_squared_beyond).sqrt();
    let perpendicular = (cosine - eta * beyond) / (cosine + eta * beyond);
    let parallel = (eta * cosine - beyond) / (eta * cosine + beyond);
    0.5 * (perpendicular * perpendicular + parallel * parallel)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn glass_reflects_4_percent_head_on_and_everything_past_the_critical_angle() {
        assert!((dielectric_reflectance(1.0, 1.5) - 0.04).abs() < 1e-6);
        assert!((dielectric_reflectance(0.5, 1.5) - 0.0892).abs() < 1e-4);
        let from_inside =
            |degrees: f32| dielectric_reflectance(degrees.to_radians().cos(), 1.0 / 1.5);
        assert!(from_inside(41.0) < 1.0 && from_inside(42.0) == 1.0);
    }
}
