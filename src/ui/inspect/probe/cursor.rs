//! Draws the probe's cursor on the picture: a cross around its pixel, and a magnifier.

use glam::{IVec2, UVec2};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::pipeline::Picture;
use crate::term::ScreenBuffer;
use crate::ui::Theme;
use crate::ui::color;
use crate::ui::inspect::overlay::Overlay;
use crate::ui::pixels::{color_at, picture_of, size_of};

const MAGENTA: color::Rgba = [0xff, 0x00, 0xb4, 0xff];
const AZURE: color::Rgba = [0x00, 0xb4, 0xff, 0xff];

pub fn draw(picture: &Picture, pixel: UVec2, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
    let cells = UVec2::new(area.width.into(), area.height.into());
    let cell = pixel * cells / size_of(picture);
    draw_cross(picture, pixel, cell, area, buffer, theme);
    draw_magnifier(picture, pixel, cell, area, buffer, theme);
}

/// The cross is drawn after the overlay, so that no line or label can hide it.
fn draw_cross(
    picture: &Picture,
    pixel: UVec2,
    cell: UVec2,
    area: Rect,
    buffer: &mut ScreenBuffer,
    theme: &Theme,
) {
    let at = |cell: IVec2| {
        let cell = Rect::new(
            area.x + u16::try_from(cell.x).ok()?,
            area.y + u16::try_from(cell.y).ok()?,
            1,
            1,
        );
        area.intersects(cell).then_some(cell.as_position())
    };
    if !theme.has_color() {
        let marks = [(IVec2::NEG_X, '>'), (IVec2::X, '<'), (IVec2::NEG_Y, 'v'), (IVec2::Y, '^')];
        for (at, mark) in
            marks.into_iter().filter_map(|(step, mark)| Some((at(cell.as_ivec2() + step)?, mark)))
        {
            buffer[at].set_char(mark).set_style(theme.selected);
        }
        return;
    }
    let size = size_of(picture).as_ivec2();
    let center = pixel.as_ivec2();
    let per_cell = UVec2::from(theme.display.pixels_per_cell()).as_ivec2();
    // In an image the arms are longer, so that they stay visible.
    let scale = (per_cell.x / 2).max(1);
    let arms = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y].map(|step| {
        let pixels = (scale + 1..5 * scale).map(|distance| center + step * distance);
        pixels.filter(|at| at.min_element() >= 0 && at.cmplt(size).all()).collect::<Vec<_>>()
    });
    let cross = arms.concat();
    let beneath: Vec<_> = cross.iter().map(|at| color_at(picture, at.as_uvec2())).collect();
    let cross_color = contrasting(&beneath);
    // Each arm, and the centre, is a small picture of the cells that it touches.
    for part in arms.iter().map(Vec::as_slice).chain([&[center][..]]) {
        let (Some(&first), Some(&last)) = (part.first(), part.last()) else { continue };
        let min = first.min(last) / per_cell;
        let cells = first.max(last) / per_cell + 1 - min;
        let Some(corner) = at(min) else { continue };
        let patch = picture_of((cells * per_cell).as_uvec2(), |offset, _| {
            let at = (min * per_cell + offset.as_ivec2()).min(size - 1);
            if cross.contains(&at) { cross_color } else { color_at(picture, at.as_uvec2()) }
        });
        let patch_area = Rect::new(corner.x, corner.y, cells.x as u16, cells.y as u16);
        buffer.place(patch, patch_area.intersection(area));
    }
}

/// Draws the pixels around the cursor, two cells each, in a top corner away from the cursor.
fn draw_magnifier(
    picture: &Picture,
    pixel: UVec2,
    cell: UVec2,
    area: Rect,
    buffer: &mut Buffer,
    theme: &Theme,
) {
    let reach =
        if area.width >= 60 && area.height >= 24 { IVec2::new(4, 3) } else { IVec2::new(2, 2) };
    let width = 4 * reach.x as u16 + 4;
    let height = 2 * reach.y as u16 + 3;
    if area.width < 2 * width + 8 || area.height < height {
        return;
    }
    let is_in_the_way = cell.x < u32::from(width) + 4 && cell.y < u32::from(height) + 2;
    let frame =
        Rect::new(if is_in_the_way { area.right() - width } else { area.x }, area.y, width, height);
    let inside = Overlay::draw_border("magnified", frame, buffer, theme);
    for at in inside.positions() {
        let offset = IVec2::new(((at.x - inside.x) / 2).into(), (at.y - inside.y).into()) - reach;
        let Ok(shown) = UVec2::try_from(pixel.as_ivec2() + offset) else { continue };
        if shown.cmpge(size_of(picture)).any() {
            continue;
        }
        let color = color_at(picture, shown);
        let Span { content, style: swatch } = theme.swatch(color);
        buffer[at].set_symbol(&content).set_style(swatch);
        if offset == IVec2::ZERO {
            let line_color = if color::is_light(color) { color::DARK } else { color::WHITE };
            let mark = if theme.has_color() {
                color::text_style(line_color).bg(color::to_terminal(color))
            } else {
                theme.selected
            };
            buffer[at]
                .set_char(if (at.x - inside.x).is_multiple_of(2) { '[' } else { ']' })
                .set_style(mark);
        }
    }
}

/// White, unless a colour beneath is light. Then it is the hue that is least like any of them, since
/// a dark cross would be lost among the shadows of a white model.
fn contrasting(beneath: &[color::Rgba]) -> color::Rgba {
    let least_difference = |hue| {
        let difference = |&other| color::decode(hue).distance(color::decode(other));
        beneath.iter().map(difference).fold(f32::INFINITY, f32::min)
    };
    if !beneath.iter().copied().any(color::is_light) {
        color::WHITE
    } else if least_difference(MAGENTA) >= least_difference(AZURE) {
        MAGENTA
    } else {
        AZURE
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cross_is_white_only_where_nothing_beneath_it_is_light() {
        let theme = Theme::default();
        let area = Rect::new(0, 0, 11, 6);
        let left_arm = |light_columns: u32| {
            let shade = |pixel: UVec2, _| [if pixel.x < light_columns { 230 } else { 20 }; 4];
            let picture = picture_of(UVec2::new(11, 12), shade);
            let mut buffer = ScreenBuffer::new(area, theme.display);
            draw(&picture, UVec2::new(5, 6), area, &mut buffer, &theme);
            buffer.flatten()[(2, 3)].fg
        };
        let is_white = |columns| left_arm(columns) == color::to_terminal(color::WHITE);
        assert_eq!([0, 3, 11].map(is_white), [true, false, false]);
    }

    #[test]
    fn on_a_light_picture_the_cross_avoids_the_hue_beneath_it() {
        let pink = [240, 40, 150, 255];
        let sky = [60, 160, 240, 255];
        assert_eq!([pink, sky].map(|hue| contrasting(&[color::WHITE, hue])), [AZURE, MAGENTA]);
    }
}
