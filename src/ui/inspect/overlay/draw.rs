//! Draws an overlay on the screen: its picture first, then the lines, inset and labels. The
//! legend is a line of text, which the viewer puts under the picture.

use glam::{UVec2, Vec2};
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Modifier;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::{DOTS_PER_CELL, Label, LegendEntry, Overlay};
use crate::term::{ScreenBuffer, braille};
use crate::ui::color::{self, Rgba};
use crate::ui::pixels::{color_at, pixel_at, size_of};
use crate::ui::{Theme, heat};

const RAMP_CELLS: usize = 14;
/// From this width on, a legend's swatch is two cells wide, which makes it square.
const WIDE_LEGEND: u16 = 72;

impl Overlay {
    pub fn draw(&self, area: Rect, buffer: &mut ScreenBuffer, theme: &Theme) {
        let picture = &self.picture;
        if area.is_empty() {
            return;
        }
        if self.braille {
            buffer.place(picture.clone(), area);
            self.draw_dots(area, buffer);
        } else {
            buffer.place(self.with_lines(), area);
        }
        let mut taken = Vec::new();
        if let (Some(inset), Some(frame)) = (&self.inset, self.inset_area(area)) {
            let inside = Self::draw_border(&inset.title, frame, buffer, theme);
            buffer.place(inset.picture.clone(), inside);
            taken.push(frame);
        }
        for label in &self.labels {
            taken.extend(label.draw(area, &taken, buffer, theme));
        }
    }

    /// Clears a bordered box over the picture, and returns its inside.
    pub fn draw_border(title: &str, area: Rect, buffer: &mut Buffer, theme: &Theme) -> Rect {
        Clear.render(area, buffer);
        theme.block(title).style(theme.page).render(area, buffer);
        area.inner(Margin::new(1, 1))
    }

    pub fn inset_area(&self, area: Rect) -> Option<Rect> {
        let size = (self.inset.as_ref()?.cells + 2).as_u16vec2();
        let fits = size.x <= area.width && size.y <= area.height;
        fits.then(|| Rect::new(area.right() - size.x, area.y, size.x, size.y))
    }

    fn draw_dots(&self, area: Rect, buffer: &mut Buffer) {
        let cells = self.dots / DOTS_PER_CELL;
        for at in
            area.intersection(Rect::new(area.x, area.y, cells.x as u16, cells.y as u16)).positions()
        {
            let cell = UVec2::new((at.x - area.x).into(), (at.y - area.y).into());
            let Some((glyph, line_color)) = self.glyph(cell) else { continue };
            let beneath = |y| {
                let at = (cell.as_vec2() + Vec2::new(0.5, y)) / cells.as_vec2();
                color_at(&self.picture, pixel_at(at, size_of(&self.picture)))
            };
            let background = color::mix(beneath(0.25), beneath(0.75), 0.5);
            // Braille dots are thin, so a bright background is darkened to keep them visible.
            let background = color::mix(
                background,
                color::DARK,
                (color::brightness(background) - 0.45).max(0.0),
            );
            buffer[at]
                .set_char(glyph)
                .set_style(color::text_style(line_color).bg(color::to_terminal(background)));
        }
    }

    /// A cell's braille glyph and colour. A cell has one foreground, so the last line drawn sets
    /// it.
    fn glyph(&self, cell: UVec2) -> Option<(char, Rgba)> {
        let mut bits = 0;
        let mut latest = None;
        for (x, y) in (0..8).map(|i| (i % 2, i / 2)) {
            let dot = cell * DOTS_PER_CELL + UVec2::new(x, y);
            let Some(line_color) = self.line_layer[(dot.y * self.dots.x + dot.x) as usize] else {
                continue;
            };
            bits |= braille::dot(x as usize, y as usize);
            latest = latest.max(Some(line_color));
        }
        Some((braille::glyph(bits), latest?.1))
    }

    pub fn legend_fits(&self, width: u16, theme: &Theme) -> bool {
        let widths = self.legend.iter().map(|entry| entry.line(width, theme).width() + 2);
        widths.sum::<usize>() <= width.into()
    }

    /// The legend's first entries, as many as fit in `width` columns, with a space at each end.
    pub fn legend_line(&self, width: u16, theme: &Theme) -> Line<'static> {
        let mut line = Line::default();
        for entry in self.legend.iter().map(|entry| entry.line(width, theme)) {
            if line.width() + entry.width() + 2 > usize::from(width) {
                break;
            }
            line.extend([Span::raw(" ")].into_iter().chain(entry.spans).chain([Span::raw(" ")]));
        }
        line
    }
}

impl LegendEntry {
    fn line(&self, width: u16, theme: &Theme) -> Line<'static> {
        match self {
            Self::Text(text) => Line::from(Span::styled(text.clone(), theme.faint)),
            Self::Swatch(color, text) => {
                let swatch = vec![theme.swatch(*color); if width < WIDE_LEGEND { 1 } else { 2 }];
                swatch.into_iter().chain([format!(" {text}").into()]).collect()
            }
            Self::Ramp { from, to, rising } => {
                let share = |i: usize| (i as f32 + 0.5) / RAMP_CELLS as f32;
                let heats =
                    (0..RAMP_CELLS).map(|i| if *rising { share(i) } else { 1.0 - share(i) });
                let ramp = heats.map(|heat| theme.swatch(heat::color(heat)));
                [format!("{from} ").into()]
                    .into_iter()
                    .chain(ramp)
                    .chain([format!(" {to}").into()])
                    .collect()
            }
        }
    }
}

impl Label {
    /// Draws the label in the first nearby spot that is not `taken`, and returns that spot. If
    /// there is none, the label is left out.
    fn draw(&self, area: Rect, taken: &[Rect], buffer: &mut Buffer, theme: &Theme) -> Option<Rect> {
        let width = self.text.width() as i32;
        let anchor =
            pixel_at(self.at, UVec2::new(area.width.into(), area.height.into())).as_ivec2();
        let columns = if self.centered { [-width / 2; 2] } else { [1, -width] };
        let offsets =
            [0, -1, 1, -2, 2].into_iter().flat_map(|row| columns.map(|column| (column, row)));
        let spot = offsets
            .map(|(column, row)| {
                let x = (anchor.x + column).min(i32::from(area.width) - width).max(0);
                let y = (anchor.y + row).clamp(0, i32::from(area.height) - 1);
                Rect::new(area.x + x as u16, area.y + y as u16, width as u16, 1).intersection(area)
            })
            .find(|spot| {
                !taken.iter().any(|other| other.intersects(spot.outer(Margin::new(1, 0))))
            })?;
        let style = if theme.has_color() {
            color::text_style(self.color).bg(color::to_terminal(color::DARK))
        } else {
            theme.selected
        };
        Clear.render(spot, buffer);
        Span::styled(self.text.as_str(), style.add_modifier(Modifier::BOLD)).render(spot, buffer);
        Some(spot)
    }
}
