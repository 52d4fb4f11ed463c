//! Reads the z-buffer lesson's triangles and single fragments, and turns the triangles into
//! fragments with the renderer's rasterizer.

use glam::{DVec3, IVec2, Vec3};

use crate::lesson::common::scenes::SERIES;
use crate::lesson::prelude::*;
use crate::pipeline::raster::{ScreenTriangle, edge_function};
use crate::pipeline::screen::{PixelRect, SUBPIXELS, ScreenVertex};

/// The default colours, as indices into [`SERIES`]. The first two, blue and orange, can be told
/// apart by colour-blind readers too.
const SERIES_INDICES: [usize; 6] = [2, 4, 1, 3, 0, 5];

/// A triangle, or a single fragment.
pub struct InputPrimitive {
    pub name: String,
    pub color: Vec3,
    /// `None` for a single fragment.
    pub corners: Option<[DVec3; 3]>,
    /// Each fragment's pixel and depth, row by row from the top.
    pub fragments: Vec<(IVec2, f32)>,
}

/// The largest width or height of the buffers.
pub const LARGEST_SIZE: i32 = 32;

/// The pixels of the buffers. Without the key `size`, they just hold the input, and also the origin
/// if that is near.
pub fn buffer_area(input: &Input) -> Result<PixelRect> {
    if input.has(super::SIZE.name) {
        return Ok(PixelRect { min: IVec2::ZERO, end: input.pixel(super::SIZE.name) });
    }
    let items = input.items(super::TRIANGLES.name).iter().chain(input.items(super::FRAGMENTS.name));
    let points = items.flat_map(|item| item.numbers.chunks(3)).map(|point| (point[0], point[1]));
    let Plane { low, high, .. } = Plane::around(points);
    let low = low.round().as_ivec2();
    let end = high.round().as_ivec2() + 1;
    let min = if low.max_element() <= LARGEST_SIZE / 4 && end.max_element() <= LARGEST_SIZE {
        low.min(IVec2::ZERO)
    } else {
        low
    };
    if (end - min).max_element() > LARGEST_SIZE {
        let cause = sentence!(
            "is at most {LARGEST_SIZE} pixels each way, but the input needs {size}: use smaller \
             coordinates, or give a size",
            size = end - min
        );
        return Err(input.refuse(super::SIZE.name, cause));
    }
    Ok(PixelRect { min, end })
}

/// The colours that were typed, in drawing order.
pub fn read_colors(input: &Input) -> Vec<DVec3> {
    let owners = [super::TRIANGLES.name, super::FRAGMENTS.name];
    let items = input.items_for(super::COLORS.name, &owners);
    items.iter().map(|item| DVec3::from_slice(&item.numbers)).collect()
}

pub fn read(input: &Input, area: PixelRect) -> Result<Vec<InputPrimitive>> {
    let colors = read_colors(input);
    let mut primitives = Vec::new();
    for item in input.items(super::TRIANGLES.name).iter().chain(input.items(super::FRAGMENTS.name))
    {
        let points: Vec<_> = item.numbers.chunks(3).map(DVec3::from_slice).collect();
        let corners = <[DVec3; 3]>::try_from(&points[..]).ok();
        let pixel = points[0].truncate().round().as_ivec2();
        let fragments = match corners {
            Some(corners) => rasterize(corners, area),
            None if area.contains(pixel) => {
                vec![(pixel, points[0].z as f32)]
            }
            None => {
                let cause = format!(
                    "puts {} at {}, outside the pixels (0, 0) to {}",
                    item.name,
                    show(pixel),
                    show(area.end - 1)
                );
                return Err(input.refuse(super::FRAGMENTS.name, cause));
            }
        };
        let given = colors.get(primitives.len()).map(|color| color.as_vec3());
        let color =
            given.unwrap_or(SERIES[SERIES_INDICES[primitives.len() % SERIES_INDICES.len()]]);
        primitives.push(InputPrimitive { name: item.name.clone(), color, corners, fragments });
    }
    Ok(primitives)
}

fn rasterize(corners: [DVec3; 3], area: PixelRect) -> Vec<(IVec2, f32)> {
    let size = area.end - area.min;
    let top_left = IVec2::new(area.min.x, area.end.y - 1);
    let flip = IVec2::new(1, -1);
    // The rasterizer counts rows from the top, and has its pixel centres at halves.
    let snapped = corners.map(|corner| {
        let window = (corner.truncate() - top_left.as_dvec2()) * flip.as_dvec2() + 0.5;
        (window * f64::from(SUBPIXELS)).round().as_ivec2()
    });
    let Some(triangle) = ScreenTriangle::new(
        snapped.map(|position| ScreenVertex { position, ..ScreenVertex::default() }),
    ) else {
        return Vec::new();
    };
    let rises = DVec3::from_array(corners.map(|corner| corner.z - corners[0].z));
    let mut fragments = Vec::new();
    edge_function::fill(snapped, PixelRect { min: IVec2::ZERO, end: size }, &mut (), |pixel| {
        let depth = corners[0].z + triangle.screen_weights(pixel).as_dvec3().dot(rises);
        // Depths are rounded to the decimals that are shown, so that two which look equal are
        // equal.
        fragments.push((top_left + pixel * flip, ((depth * 1000.0).round() / 1000.0) as f32));
    });
    fragments
}
