//! The figures of the `color` lesson.

use glam::{DVec2, DVec3, Vec2, Vec3};

use crate::color::{srgb, xterm};
use crate::lesson::common::scenes;
use crate::lesson::prelude::*;
use crate::pipeline::output::color::rgb_from_hsv;

/// Blocks of colour, each with its caption.
pub fn swatches(colors: &[(&str, Vec3)]) -> Figure {
    let mut table = Table::new([]);
    for &(caption, color) in colors {
        table.row([Cell::from("        ").on(color), caption.into(), color.into()], Role::Plain);
    }
    table.into()
}

/// Sketches the cones' sensitivities as bell curves around their peaks.
pub fn cones() -> Figure {
    let mut plot = Plane::plot("nm", "sensitivity", (400, 0), (700, 1.15));
    for (series, (name, peak, width)) in
        [("L", 570.0, 62.0), ("M", 540.0, 52.0), ("S", 440.0, 30.0)].into_iter().enumerate()
    {
        let sensitivity = |wavelength: f64| (-((wavelength - peak) / width).powi(2)).exp();
        let wavelengths = (80..=140).map(|step| f64::from(5 * step));
        plot.path(wavelengths.map(|at| (at, sensitivity(at))), Role::Series(series));
        plot.text((peak, 1.1), name, Role::Series(series));
    }
    plot.titled("the three cones, sketched")
}

/// Three overlapping discs on `background`. Each sets one channel to that of `color`.
pub fn mixing(color: Vec3, background: f32) -> Image {
    let centers = [90.0_f32, 210.0, 330.0].map(|angle| 0.36 * Vec2::from_angle(angle.to_radians()));
    Image::shaded(1.0, move |pixel, size| {
        let at = 1.0 - 2.0 * pixel / size + Vec2::Y * 0.08;
        let is_covered = centers.map(|center| at.distance(center) < 0.62);
        Vec3::select(is_covered.into(), color, Vec3::splat(background))
    })
}

/// The hexagon of hues, seen along the grey diagonal of the RGB cube.
pub fn hexagon(hsv: Option<DVec3>) -> Figure {
    let corner = |index: f64| DVec2::from_angle((60.0 * index).to_radians());
    let mut plane = Plane::around([(-1.3, -1.0), (1.3, 1.0)]);
    let names = ["red", "yellow", "green", "cyan", "blue", "magenta"];
    for (index, name) in (0..6).map(f64::from).zip(names) {
        let color = rgb_from_hsv(DVec3::new(60.0 * index, 1.0, 1.0)).as_vec3();
        plane.segment(corner(index), corner(index + 1.0), Role::Plain);
        let label = format!("{name} {}°", 60.0 * index);
        plane.point(corner(index), Role::Plain).color(color).label(label);
    }
    plane.point((0, 0), Role::Plain).label("grey");
    if let Some(hsv) = hsv {
        let sector = hsv.x / 60.0;
        let rim = corner(sector.floor()).lerp(corner(sector.floor() + 1.0), sector.fract());
        plane.segment((0, 0), rim, Role::Series(4)).dashed();
        plane.point(rim * hsv.y, Role::Current);
    }
    plane.titled("hue is the angle, saturation the distance")
}

/// The sRGB transfer function, with the colour's three channels on it.
pub fn transfer_curve(color: Vec3) -> Figure {
    let mut plot = Plane::plot("sRGB", "linear", (0, 0), (1, 1));
    plot.segment((0, 0), (1, 1), Role::Faint).dashed();
    let values = (0..=32_u8).map(|step| f32::from(step) / 32.0);
    plot.path(values.map(|value| (value, srgb::decode(value))), Role::Plain);
    for (channel, name) in ["R", "G", "B"].into_iter().enumerate() {
        let value = color[channel];
        plot.point((value, srgb::decode(value)), Role::Series(channel)).label(name);
    }
    plot.into()
}

/// A checkerboard of the colour and black, between two attempts to match its brightness.
pub fn averages(color: Vec3, naive: Vec3, correct: Vec3) -> Figure {
    let flat = |color| Image::shaded(1.0, move |_, _| color);
    let checkers = Image::shaded(1.0, move |pixel, _| color * (pixel.floor().element_sum() % 2.0));
    Figure::row([
        flat(naive).titled("sRGB mean"),
        checkers.titled("half black"),
        flat(correct).titled("linear mean"),
    ])
}

/// The palette's candidates, the nearest first.
pub fn candidates(compared: &[xterm::Event]) -> Table {
    let mut sorted = compared.to_vec();
    sorted.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    let mut table = Table::new(["", "index", "r, g, b", "distance"]);
    for (rank, event) in sorted.iter().enumerate() {
        let bytes = xterm::rgb(event.index);
        let swatch = Cell::from("    ").on(scenes::color(&bytes));
        let row = [swatch, event.index.into(), bytes.into(), event.distance.into()];
        table.row(row, if rank == 0 { Role::Accepted } else { Role::Plain });
    }
    table
}
