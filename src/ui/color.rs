//! The colours of overlays and panels, and functions that mix and recolour pixels.

use glam::Vec3;
use ratatui::style::{Color, Style};

use crate::pipeline::Picture;

pub type Rgba = [u8; 4];

pub const WHITE: Rgba = [0xf4, 0xf6, 0xff, 0xff];
pub const GREY: Rgba = [0x9a, 0xa2, 0xc0, 0xff];
pub const DARK: Rgba = [0x0b, 0x0c, 0x12, 0xff];
pub const RED: Rgba = [0xff, 0x6b, 0x78, 0xff];
pub const GREEN: Rgba = [0x8f, 0xe8, 0x7a, 0xff];
pub const BLUE: Rgba = [0x6f, 0xa8, 0xff, 0xff];
pub const CYAN: Rgba = [0x6f, 0xe3, 0xff, 0xff];
pub const AMBER: Rgba = [0xff, 0xd0, 0x57, 0xff];
pub const VIOLET: Rgba = [0xb4, 0x8c, 0xff, 0xff];
pub const PINK: Rgba = [0xff, 0x7c, 0xe0, 0xff];

/// The colours of the x, y and z axes, and of the camera's u, v and n.
pub const AXES: [Rgba; 3] = [RED, GREEN, BLUE];

pub fn decode([r, g, b, _]: Rgba) -> Vec3 {
    Vec3::new(r.into(), g.into(), b.into()) / 255.0
}

/// Interpolates linearly between two colours.
pub fn mix(from: Rgba, to: Rgba, share: f32) -> Rgba {
    Picture::encode(decode(from).lerp(decode(to), share))
}

pub fn brightness(color: Rgba) -> f32 {
    decode(color).dot(Vec3::new(0.3, 0.59, 0.11))
}

/// Whether white would be hard to see against this colour.
pub fn is_light(color: Rgba) -> bool {
    brightness(color) > 0.55
}

/// A dark grey version of a colour, for whatever should recede into the background.
pub fn faded(color: Rgba) -> Rgba {
    mix(DARK, GREY, 0.5 * brightness(color))
}

/// `hue` with the shading of `pixel`, so that a recoloured surface keeps its shape.
pub fn tinted(pixel: Rgba, hue: Rgba) -> Rgba {
    mix(DARK, hue, (0.35 + 0.8 * brightness(pixel)).min(1.0))
}

/// Maps a number into 0 to 1 by steps of the golden ratio, which puts consecutive numbers far
/// apart.
pub fn scattered(number: u64) -> f32 {
    (number as f64 * 0.618_033_988_75).fract() as f32
}

/// A colour on the colour wheel, which `turns` goes round once from 0 to 1.
pub fn of_hue(turns: f32) -> Rgba {
    let wave =
        (Vec3::new(0.0, 1.0, 2.0) / 3.0 + turns).map(|phase| (phase * std::f32::consts::TAU).cos());
    Picture::encode(wave * 0.33 + 0.65)
}

pub fn to_terminal([r, g, b, _]: Rgba) -> Color {
    Color::Rgb(r, g, b)
}

/// A text style with a pixel's colour as its foreground.
pub fn text_style(color: Rgba) -> Style {
    Style::new().fg(to_terminal(color))
}
