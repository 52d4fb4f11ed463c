//! Stage 6: which triangle each pixel went to, how many fought for it, and both under a magnifier.

use std::collections::BTreeSet;

use glam::{IVec2, Mat4, UVec2, Vec2};

use crate::error::Result;
use crate::lesson::{digits, plural};
use crate::pipeline::inspect::{Coverage, Owner};
use crate::pipeline::screen::PixelRect;
use crate::ui::heat;
use crate::ui::inspect::easel::{Easel, normalized};
use crate::ui::inspect::plate::color::{self, Rgba};
use crate::ui::inspect::plate::{Pen, Plate, picture_of, pixel_at, place_of};
use crate::words::grouped;

/// The overdraw that gets the brightest colour, at the most.
const HOTTEST: u32 = 7;

/// How many rows a pixel of the grid may take; it takes twice as many columns.
pub const MAGNIFICATIONS: [u32; 4] = [1, 2, 3, 5];

fn color_of(owner: Option<Owner>) -> Rgba {
    owner.map_or(color::DARK, |owner| color::of_number(owner.triangle.map_or(owner.primitive, u64::from)))
}

pub fn ids(easel: &mut Easel) -> Result<Plate> {
    let coverage = easel.coverage()?;
    let mut plate = easel.plate(picture_of(easel.size(), |_, i| {
        let lit = color::brightness(coverage.frame.picture.pixels[i]);
        color::mix(color::DARK, color_of(coverage.owners[i]), (0.5 + lit).min(1.0))
    }));
    let visible: BTreeSet<_> = coverage.owned().filter_map(|(_, owner)| owner.triangle).collect();
    let total = easel.frame.stats.triangles as usize;
    plate.note(format!(
        "a colour to each: {} of {} own a pixel",
        grouped(visible.len()),
        plural(total, "triangle")
    ));
    Ok(plate)
}

pub fn overdraw(easel: &mut Easel) -> Result<Plate> {
    let counts = easel.coverage()?.fragments;
    let most = counts.iter().copied().max().unwrap_or(0);
    let top = most.clamp(3, HOTTEST);
    let heat = |count: u32| {
        if count == 0 { color::DARK } else { heat::color((count - 1) as f32 / (top - 1) as f32) }
    };
    let mut plate = easel.plate(picture_of(easel.size(), |_, i| heat(counts[i])));
    for count in 1..=top {
        plate.swatch(heat(count), format!("{count}{}", if count == top && most > top { "+" } else { "" }));
    }
    let (sum, covered) =
        (counts.iter().map(|&n| f64::from(n)).sum::<f64>(), counts.iter().filter(|&&n| n > 0).count());
    plate.note(format!("{} fragments a pixel", digits(sum / covered.max(1) as f64, 1)));
    Ok(plate)
}

/// The pixels around the cursor, each several cells large, under the true edges of their triangles.
pub fn grid(easel: &mut Easel) -> Result<Plate> {
    let (coverage, size) = (easel.coverage()?, easel.size());
    let cursor = pixel_at(easel.plan.cursor, size).as_ivec2();
    let span = easel.plan.paper.cells.max(UVec2::ONE).as_vec2()
        / (Vec2::new(2.0, 1.0) * easel.plan.magnification as f32);
    let min = cursor - (span / 2.0).as_ivec2();
    let patch =
        PixelRect { min, end: min + span.ceil().as_ivec2() }.intersection(easel.pass.view.viewport.rect());
    let on_plate = |in_pixels: Vec2| (in_pixels - min.as_vec2()) / span;

    let mut plate = easel.plate(picture_of(size, |at, _| {
        let pixel = min + (place_of(at, size) * span).as_ivec2();
        let own = patch.contains(pixel).then(|| color_of(coverage.owners[coverage.index(pixel.as_uvec2())]));
        own.map_or(color::DARK, |own| {
            color::mix(
                color::mix(color::DARK, own, 0.55),
                color::GREY,
                0.1 * (pixel.element_sum() & 1) as f32,
            )
        })
    }));
    draw_edges(&mut plate, easel, &coverage, patch, [min.as_vec2(), min.as_vec2() + span]);
    for at in patch.pixels().map(|pixel| on_plate(pixel.as_vec2() + 0.5)).filter(|at| at.max_element() < 1.0)
    {
        if easel.plan.magnification > 1 {
            plate.dot(at, color::WHITE);
        }
    }
    plate.stamp(on_plate(cursor.as_vec2() + 0.5), "[]", color::PINK);
    number_sides(&mut plate, patch, on_plate);
    plate.note(format!("[] is pixel {},{}", cursor.x, cursor.y));
    plate.note("a pixel goes to the triangle over its centre");
    Ok(plate)
}

/// `corners` are those of the plate, in pixels.
fn draw_edges(plate: &mut Plate, easel: &Easel, coverage: &Coverage, patch: PixelRect, corners: [Vec2; 2]) {
    let [first, last] = corners.map(|corner| normalized(corner / easel.size().as_vec2(), 0.5));
    let scale = (2.0 / (last - first).truncate().abs()).extend(1.0);
    let zoom = Mat4::from_scale(scale) * Mat4::from_translation(-first.midpoint(last));
    let mut pen = Pen::through(plate, zoom * easel.pass.view.clip_from_world().as_mat4());
    let owners = patch.pixels().filter_map(|pixel| coverage.owners[coverage.index(pixel.as_uvec2())]);
    let triangles: BTreeSet<_> = owners.filter_map(|owner| Some((owner.instance, owner.triangle?))).collect();
    for (instance, triangle) in triangles {
        let ink = color::mix(color::of_number(triangle.into()), color::WHITE, 0.55);
        pen.outline(&easel.pass.instances[instance].world_corners(triangle), ink);
    }
    if let Some(probed) = easel.probed {
        pen.triangle(probed.vertices.map(|vertex| vertex.world), color::PINK);
    }
}

fn number_sides(plate: &mut Plate, patch: PixelRect, on_plate: impl Fn(Vec2) -> Vec2) {
    let centre = |pixel: IVec2| on_plate(pixel.as_vec2() + 0.5);
    let every = |count: i32| (count as usize / 7).max(1);
    for x in (patch.min.x + 1..patch.end.x).step_by(every(patch.end.x - patch.min.x)) {
        plate.stamp(centre(IVec2::splat(x)).with_y(0.0), x.to_string(), color::GREY);
    }
    for y in (patch.min.y + 1..patch.end.y - 1).step_by(every(patch.end.y - patch.min.y)) {
        plate.stamp(centre(IVec2::splat(y)).with_x(0.0), y.to_string(), color::GREY);
    }
}
