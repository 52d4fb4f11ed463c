//! The BRDF of glTF's metallic-roughness model: Lambert's term under a microfacet highlight.
//!
//! f = (1 - F) c / π + F D V
//!
//! | Term | Is the share of | By |
//! |---|---|---|
//! | F | light that a microfacet reflects | Schlick's approximation of Fresnel's equations |
//! | D | microfacets that face along H | GGX, also called Trowbridge-Reitz |
//! | V | those that are both lit and seen, over 4 N·L N·V | Smith's height-correlated function |

use std::f32::consts::FRAC_1_PI;

use super::MaterialSample;
use crate::pipeline::light::{Lit, unit};
use crate::pipeline::simd::{FloatLanes, Vec3Lanes};

/// A light has no size, so on a perfectly smooth surface its highlight would have none either.
pub const LEAST_ROUGHNESS: f32 = 0.05;

/// α², where α is the square of the roughness.
#[inline(always)]
pub fn alpha_squared<F: FloatLanes>(roughness: F) -> F {
    let roughness = roughness.max(LEAST_ROUGHNESS);
    let alpha = roughness * roughness;
    alpha * alpha
}

/// D, the GGX distribution of microfacet normals.
#[inline(always)]
pub fn distribution<F: FloatLanes>(n_dot_h: F, alpha_squared: F) -> F {
    let cosine_squared = (n_dot_h * n_dot_h).min(1.0);
    let root = cosine_squared * alpha_squared + (F::from(1.0) - cosine_squared);
    alpha_squared * FRAC_1_PI / (root * root)
}

/// V, Smith's height-correlated visibility function.
#[inline(always)]
pub fn visibility<F: FloatLanes>(n_dot_l: F, n_dot_v: F, alpha_squared: F) -> F {
    let masking = n_dot_l * (n_dot_v * n_dot_v).mix(F::from(1.0), alpha_squared).sqrt();
    let shadowing = n_dot_v * (n_dot_l * n_dot_l).mix(F::from(1.0), alpha_squared).sqrt();
    F::from(0.5) / (masking + shadowing).max(1e-6)
}

/// (1 - cosine)⁵: how far F has risen from F0 towards F90.
#[inline(always)]
pub fn schlick_weight<F: FloatLanes>(cosine: F) -> F {
    let rest = (F::from(1.0) - cosine).max(0.0).min(1.0);
    let squared = rest * rest;
    squared * squared * rest
}

/// F, Schlick's approximation of the Fresnel reflectance.
#[inline(always)]
pub fn fresnel<V: Vec3Lanes>(material: &MaterialSample<V>, cosine: V::Float) -> V {
    let (head_on, grazing) = material.reflectance();
    head_on + (V::splat(grazing) - head_on) * schlick_weight(cosine)
}

/// 1 - F for the part that is not a metal: the share of the light that enters the surface.
#[inline(always)]
pub fn entering<V: Vec3Lanes>(material: &MaterialSample<V>, cosine: V::Float) -> V::Float {
    let one = V::Float::from(1.0);
    let head_on = V::Float::from(material.dielectric_reflectance.max_element());
    one - head_on.mix(one, schlick_weight(cosine)) * material.specular_weight
}

/// The factors of f for one pair of directions.
pub struct Factors<V: Vec3Lanes> {
    pub halfway: V,
    pub distribution: V::Float,
    pub visibility: V::Float,
    pub fresnel: V,
    pub entering: V::Float,
}

/// The directions are unit vectors.
#[inline(always)]
pub fn factors<V: Vec3Lanes>(
    material: &MaterialSample<V>,
    normal: V,
    to_light: V,
    to_eye: V,
) -> Factors<V> {
    let halfway = unit(to_light + to_eye);
    let v_dot_h = to_eye.dot(halfway);
    let n_dot_l = normal.dot(to_light).max(0.0);
    let n_dot_v = normal.dot(to_eye).max(0.0);
    let alpha_squared = alpha_squared(material.roughness);
    Factors {
        halfway,
        distribution: distribution(normal.dot(halfway).max(0.0), alpha_squared),
        visibility: visibility(n_dot_l, n_dot_v, alpha_squared),
        fresnel: fresnel(material, v_dot_h),
        entering: entering(material, v_dot_h),
    }
}

/// The diffuse and specular terms of f, for unit vectors.
#[inline(always)]
pub fn evaluate<V: Vec3Lanes>(
    material: &MaterialSample<V>,
    normal: V,
    to_light: V,
    to_eye: V,
) -> Lit<V> {
    let factors = factors(material, normal, to_light, to_eye);
    Lit {
        body: material.diffuse_color() * (factors.entering * FRAC_1_PI),
        highlight: factors.fresnel * (factors.distribution * factors.visibility),
    }
}
