//! The levels of the pyramid as grids of numbers, with y upward.

use glam::{IVec2, Vec3};

use super::{FAR, Run};
use crate::lesson::prelude::*;

impl Run {
    /// `current` is a level and a texel of it.
    pub(super) fn draw(&self, current: Option<(usize, IVec2)>) -> Figure {
        let note = |level| if level == 0 && self.pixels.is_some() { ", * the box" } else { "" };
        let grid = |level: usize| {
            let size = self.pyramid.levels[level].size;
            let row = |y| (0..size.x).map(move |x| self.cell(level, IVec2::new(x, y), current));
            Table::grid((0..size.y).rev().map(row)).titled(format!("level {level}{}", note(level)))
        };
        Figure::row([grid(0).weight(3), Figure::column([grid(1), Figure::row([grid(2), grid(3)])]).weight(2)])
            .legend([(Role::Accepted, "hides the box"), (Role::Rejected, "does not")])
    }

    fn cell(&self, level: usize, texel: IVec2, current: Option<(usize, IVec2)>) -> Cell {
        if level >= self.levels {
            return Cell::new("·", Role::Faint);
        }
        let depth = self.pyramid.levels[level].at(texel);
        let starred = level == 0 && self.pixels.is_some_and(|pixels| pixels.contains(texel));
        let text = format!(
            "{depth}{}",
            if starred {
                "*"
            } else if level == 0 {
                " "
            } else {
                ""
            }
        );
        let beneath =
            current.is_some_and(|(above, parent)| above > level && texel >> (above - level) as u32 == parent);
        let tested = self.tested.iter().find(|event| (event.level, event.texel) == (level, texel));
        let role = match tested {
            Some(event) if event.hidden => Role::Accepted,
            Some(_) => Role::Rejected,
            None if current == Some((level, texel)) => Role::Current,
            None => Role::Plain,
        };
        let color = match () {
            _ if current == Some((level, texel)) => Vec3::new(1.0, 0.78, 0.3),
            _ if beneath => Vec3::new(0.42, 0.32, 0.1),
            _ if starred => Vec3::new(0.12, 0.26, 0.48),
            _ => Vec3::splat(0.36 - 0.24 * depth / FAR),
        };
        Cell::new(text, role).on(color)
    }
}
