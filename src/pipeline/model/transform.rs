//! The model matrix, which takes an object's own space to the world.
//!
//! ```text
//! point → scale → spin → rotate x → y → z → translate → orbit → parent → world
//! ```
//!
//! Each factor multiplies from the left, so the order matters. Normals must stay perpendicular to
//! their surface, so under a non-uniform scale they need the inverse transpose instead. It is
//! computed as the cofactor matrix, which needs no division.

use glam::{DMat3, DMat4, DVec3, Vec3};

use crate::observer::Observer;
use crate::scene::Object;

/// One of the matrices whose product is the model matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Factor {
    /// A matrix that an exercise gives entry by entry. Objects of a scene have none, nor a shear.
    Given,
    Shear,
    Scale,
    Spin,
    RotateX,
    RotateY,
    RotateZ,
    Translate,
    Orbit,
    Parent,
}

/// One more factor was multiplied in.
#[derive(Clone, Copy, Debug)]
pub struct Event {
    pub factor: Factor,
    pub matrix: DMat4,
    pub product: DMat4,
}

pub fn world_from_object(
    world_from_parent: DMat4,
    object: &Object,
    time: f32,
    observer: &mut impl Observer<Event>,
) -> DMat4 {
    let own = object.transform;
    let time = f64::from(time);
    let spin = object.spin.map(|spin| turn(spin.axis, f64::from(spin.speed) * time));
    let orbit = object
        .orbit
        .map(|orbit| turn(orbit.axis, f64::from(orbit.speed) * time + f64::from(orbit.phase)));
    let factors = [
        (Factor::Scale, DMat4::from_scale(own.scale.as_dvec3())),
        (Factor::Spin, spin.unwrap_or_default()),
        (Factor::RotateX, turn(Vec3::X, own.rotate.x.into())),
        (Factor::RotateY, turn(Vec3::Y, own.rotate.y.into())),
        (Factor::RotateZ, turn(Vec3::Z, own.rotate.z.into())),
        (Factor::Translate, DMat4::from_translation(own.translate.as_dvec3())),
        (Factor::Orbit, orbit.unwrap_or_default()),
        (Factor::Parent, world_from_parent),
    ];
    compose(factors, observer)
}

/// The matrix that applies `factors` in the order given.
pub fn compose(
    factors: impl IntoIterator<Item = (Factor, DMat4)>,
    observer: &mut impl Observer<Event>,
) -> DMat4 {
    factors.into_iter().fold(DMat4::IDENTITY, |so_far, (factor, matrix)| {
        let product = matrix * so_far;
        observer.see(|| Event { factor, matrix, product });
        product
    })
}

/// A rotation that is counter-clockwise about `axis`, seen from its tip.
pub fn turn(axis: Vec3, degrees: f64) -> DMat4 {
    match degrees {
        0.0 => DMat4::IDENTITY,
        _ => DMat4::from_axis_angle(axis.as_dvec3().normalize_or(DVec3::Y), degrees.to_radians()),
    }
}

/// The inverse transpose times the determinant, which exists even when a scale is zero.
pub fn cofactors(linear: DMat3) -> DMat3 {
    let DMat3 { x_axis, y_axis, z_axis } = linear;
    DMat3::from_cols(y_axis.cross(z_axis), z_axis.cross(x_axis), x_axis.cross(y_axis))
}

/// The largest absolute value in the matrix. It is never quite 0, so it is safe to divide by.
pub fn largest_entry(matrix: DMat3) -> f64 {
    matrix.to_cols_array().iter().fold(f64::MIN_POSITIVE, |most, entry| entry.abs().max(most))
}

/// The inverse transpose, up to a positive factor that normalizing removes.
pub fn normal_matrix(matrix: DMat4) -> DMat3 {
    let linear = DMat3::from_mat4(matrix);
    let cofactors = cofactors(linear);
    let largest = largest_entry(cofactors);
    cofactors / if linear.determinant() < 0.0 { -largest } else { largest }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Model, Orbit, Transform};

    #[test]
    fn scales_then_rotates_then_translates_then_orbits() {
        let mut object = Object::new(Model::default());
        object.transform =
            Transform { scale: Vec3::splat(2.0), rotate: Vec3::Z * 90.0, translate: Vec3::X };
        object.orbit = Some(Orbit { axis: Vec3::Y, speed: 45.0, phase: 0.0 });
        let moved =
            world_from_object(DMat4::IDENTITY, &object, 2.0, &mut ()).transform_point3(DVec3::X);
        assert!(moved.abs_diff_eq(DVec3::new(0.0, 2.0, -1.0), 1e-9), "{moved}");
    }

    #[test]
    fn normals_stay_perpendicular_and_outside_under_a_non_uniform_mirror() {
        let matrix = turn(Vec3::Z, 30.0) * DMat4::from_scale(DVec3::new(-3.0, 1.0, 0.5));
        let normal = DVec3::new(1.0, 1.0, 0.0);
        let tangent = DVec3::new(1.0, -1.0, 2.0);
        let turned = normal_matrix(matrix) * normal;
        assert!(turned.dot(matrix.transform_vector3(tangent)).abs() < 1e-12);
        assert!(turned.dot(matrix.transform_vector3(normal)) > 0.0);
    }
}
