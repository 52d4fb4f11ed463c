//! The figure of the texture lesson: the texels of one level around the sampled point, beside the
//! picture that the filter makes of them.

use glam::{IVec2, Vec2, Vec3};

use super::Sampling;
use crate::lesson::common::scenes;
use crate::lesson::prelude::*;

use crate::pipeline::raster::filter::{TexCoords, TextureView};
use crate::scene::settings::Filter;

/// Texels are dimmed by this, so that the labels on them can be read.
const DIMMING: f32 = 0.55;
/// A grey level shows its values if it has at most this many texels on a side.
const LARGEST_NUMBERED: u32 = 4;

/// What the figure shows at one step.
#[derive(Default)]
pub struct TexelsRead {
    pub level: usize,
    /// The wrapped coordinates.
    pub point: Vec2,
    /// The name, the column and row, and the value of each texel that has been read.
    pub texels: Vec<(&'static str, IVec2, String)>,
    /// The centres of the bottom left and top right of the four texels. They may lie outside.
    pub cell: Option<[Vec2; 2]>,
    /// How many of the two rows have been interpolated.
    pub rows_done: usize,
}

impl Sampling {
    /// The coordinates as given, on copies of the texture that follow the wrap mode.
    pub(super) fn wrapping_figure(&self, wrapped: Option<Vec2>) -> Figure {
        let given = Vec2::from(self.at.uv);
        let mut plane = Plane::around([Vec2::ZERO, Vec2::ONE, given]).with_axes("u", "v");
        self.fill_texels(&mut plane, 0, &[]);
        plane.rectangle(Vec2::ZERO, Vec2::ONE, Role::Plain);
        match wrapped.filter(|&wrapped| wrapped != given) {
            Some(wrapped) => {
                plane.arrow(given, wrapped, Role::Faint).dashed();
                plane.point(given, Role::Plain).label("given");
                plane.point(wrapped, Role::Current).label("P")
            }
            None => plane.point(given, Role::Current).label("P"),
        };
        let tiles = self.picture(0, -1.0, 3.0).titled("from -1 to 2");
        Figure::row([Figure::from(plane).weight(2), tiles.optional()])
    }

    /// Every level, from the largest. Those around `detail` are marked.
    pub(super) fn mipmaps_figure(&self, detail: f32) -> Figure {
        let level = |index: usize| {
            let level = self.view().level(index);
            let rows = level.texels.chunks(level.width as usize).rev();
            let colors = rows.flatten().map(|texel| scenes::color(texel)).collect();
            let size = format!("{}x{}", level.width, level.height);
            let is_read = (detail - index as f32).abs() < 1.0;
            let role = if is_read { Role::Current } else { Role::Faint };
            let image = Image::fixed(level.width as usize, colors).titled(format!("level {index}"));
            Figure::column([image, Figure::words([(role, size)])])
        };
        Figure::row((0..=self.texture.last_level()).map(level))
    }

    pub(super) fn level_figure(&self, shown: &TexelsRead) -> Figure {
        let level = self.view().level(shown.level);
        let size = Vec2::new(level.width as f32, level.height as f32);
        let corners = shown.cell.into_iter().flatten().chain([Vec2::ZERO, Vec2::ONE]);
        let mut plane = Plane::around(corners).with_axes("u", "v");
        let read: Vec<_> = shown.texels.iter().map(|texel| texel.1).collect();
        self.fill_texels(&mut plane, shown.level, &read);
        let mut centres: Vec<_> =
            shown.texels.iter().map(|t| (t.1.as_vec2() + 0.5) / size).collect();
        if let Some([low, high]) = shown.cell {
            centres = vec![low, low.with_x(high.x), low.with_y(high.y), high];
            plane.rectangle(low, high, Role::Plain);
            for y in [low.y, high.y].into_iter().take(shown.rows_done) {
                plane.point(shown.point.with_y(y), Role::Accepted);
            }
        }
        let mut table = Table::new(["", "texel", "value"]);
        for ((name, texel, value), centre) in shown.texels.iter().zip(centres) {
            let is_grey = !value.contains(',');
            let label = if is_grey { format!("{name}={value}") } else { show(name) };
            plane.point(centre, Role::Series(4)).label(label);
            table.row([show(name), show(texel), value.clone()], Role::Plain);
        }
        if shown.texels.is_empty() {
            table.row(["a", "?", "?"], Role::Faint);
        }
        // Rows to come are kept blank, so that the pictures stay the same size.
        table.rows.resize(4, vec![Cell::from("")]);
        plane.point(shown.point, Role::Current).label("P");
        let title = format!("level {}: {}x{} texels", shown.level, level.width, level.height);
        let filtered = self.picture(shown.level, 0.0, 1.0).titled("filtered").optional();
        let beside = Figure::column([Figure::from(table), filtered]).optional();
        Figure::row([plane.titled(title).weight(2), beside])
    }

    /// The texels in `read` get no number, because the caller labels them.
    fn fill_texels(&self, plane: &mut Plane, index: usize, read: &[IVec2]) {
        let level = self.view().level(index);
        let size = Vec2::new(level.width as f32, level.height as f32);
        let is_numbered = level.width.max(level.height) <= LARGEST_NUMBERED
            && level.texels.iter().all(|[red, green, blue, _]| red == green && green == blue);
        for (i, texel) in (0..).zip(&level.texels) {
            let low = Vec2::new((i % level.width) as f32, (i / level.width) as f32);
            let corners = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|to| (low + to) / size);
            plane.fill(corners, Role::Faint).color(scenes::color(texel) * DIMMING);
            if is_numbered && !read.contains(&low.as_ivec2()) {
                plane.text((low + 0.5) / size, show(texel[0]), Role::Plain);
            }
        }
    }

    /// One level as the filter draws it, for coordinates from `first` to `first + span`.
    fn picture(&self, level: usize, first: f32, span: f32) -> Image {
        let sampling = self.clone();
        Image::shaded(1.0, move |pixel, size| {
            let filter = if level > 0 { Filter::Trilinear } else { sampling.filter };
            let view = TextureView { filter, least_detail: level as f32, ..sampling.view() };
            let uv = pixel.with_y(size.y - pixel.y) / size * span + first;
            let at = TexCoords { uv: uv.to_array(), derivatives: [[0.0; 2]; 2] };
            sampling.space.to_display(Vec3::from(view.sample(&at, &mut ())))
        })
    }
}
