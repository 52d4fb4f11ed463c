//! Maps points of the unit square to other shapes, so that evenly spread points stay evenly
//! spread. This is called warping.

use std::f32::consts::FRAC_PI_4;

use glam::{Vec2, Vec3};

/// A uniform point of the unit disc, by the concentric map, which turns squares into circles.
#[inline]
pub fn disc(square: Vec2) -> Vec2 {
    let Vec2 { x, y } = square * 2.0 - 1.0;
    let is_wide = x.abs() > y.abs();
    let radius = if is_wide { x } else { y };
    let along = if is_wide { y } else { x };
    if radius == 0.0 {
        return Vec2::ZERO;
    }
    // Within 45°, four terms of the sine's series are as precise as an `f32`.
    let angle = FRAC_PI_4 * along / radius;
    let squared = angle * angle;
    let series = (squared * (-1.0 / 5040.0) + 1.0 / 120.0) * squared - 1.0 / 6.0;
    let sine = angle + angle * squared * series;
    let cosine = (1.0 - sine * sine).sqrt();
    radius * if is_wide { Vec2::new(cosine, sine) } else { Vec2::new(sine, cosine) }
}

/// A direction around +z whose density is its z over π.
#[inline]
pub fn cosine_hemisphere(square: Vec2) -> Vec3 {
    let point = disc(square);
    point.extend((1.0 - point.length_squared()).max(1e-12).sqrt())
}

/// A uniform direction among those whose z is at least 1 - `height`. They span a solid angle of
/// 2π · `height`.
#[inline]
pub fn spherical_cap(square: Vec2, height: f32) -> Vec3 {
    let point = disc(square);
    let z = 1.0 - point.length_squared() * height;
    (point * (height * (1.0 + z)).max(0.0).sqrt()).extend(z)
}

/// The barycentric weights of a uniform point of a triangle. Each half of the square, on either
/// side of its diagonal, is sheared onto a half of the triangle.
#[inline]
pub fn triangle(square: Vec2) -> Vec3 {
    let Vec2 { x, y } = square - 0.5 * square.min_element();
    Vec3::new(1.0 - x - y, x, y)
}

/// Turns a vector that is given around +z to lie around the unit vector `axis`.
#[inline]
pub fn around(axis: Vec3, local: Vec3) -> Vec3 {
    let (x, y) = axis.any_orthonormal_pair();
    x * local.x + y * local.y + axis * local.z
}
