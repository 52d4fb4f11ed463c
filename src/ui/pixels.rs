//! Helpers that build pictures, and that convert between pixels and positions from 0 to 1.

use glam::{UVec2, Vec2, Vec3};

use super::color::{self, Rgba};
use crate::pipeline::Picture;

pub fn size_of(picture: &Picture) -> UVec2 {
    UVec2::new(picture.width, picture.height)
}

/// The pixel that contains a position from 0 to 1, clamped to the picture.
pub fn pixel_at(at: Vec2, size: UVec2) -> UVec2 {
    (at * size.as_vec2()).as_uvec2().min(size.saturating_sub(UVec2::ONE))
}

/// The position of a pixel's centre, from 0 to 1.
pub fn pixel_center(pixel: UVec2, size: UVec2) -> Vec2 {
    (pixel.as_vec2() + 0.5) / size.as_vec2()
}

/// A picture with the colour that `color` gives for each pixel and its index.
pub fn picture_of(size: UVec2, mut color: impl FnMut(UVec2, usize) -> Rgba) -> Picture {
    let pixels =
        (0..size.element_product()).map(|i| color(UVec2::new(i % size.x, i / size.x), i as usize));
    Picture { width: size.x, height: size.y, pixels: pixels.collect() }
}

/// A smaller picture, in which each pixel is the mean of those that it covers.
pub fn shrunk(picture: &Picture, size: UVec2) -> Picture {
    let whole = size_of(picture);
    picture_of(size, |pixel, _| {
        let min = pixel * whole / size;
        let end = ((pixel + 1) * whole / size).max(min + 1);
        let covered = (min.y..end.y).flat_map(|y| (min.x..end.x).map(move |x| UVec2::new(x, y)));
        let sum: Vec3 = covered.map(|at| color::decode(color_at(picture, at))).sum();
        Picture::encode(sum / (end - min).element_product() as f32)
    })
}

pub fn color_at(picture: &Picture, pixel: UVec2) -> Rgba {
    picture.pixels[(pixel.y * picture.width + pixel.x) as usize]
}
