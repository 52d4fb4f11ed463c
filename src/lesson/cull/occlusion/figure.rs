//! The levels of the pyramid as grids of numbers, with y upward.

use glam::{IVec2, Vec3};

use super::{FAR, Run};
use crate::lesson::prelude::*;
use crate::pipeline::clip::cull::pyramid::{over, under};

impl Run {
    /// `current` is a level and a texel of it.
    pub(super) fn draw(&self, current: Option<(usize, IVec2)>) -> Figure {
        let grid = |level: usize| {
            let size = self.pyramid.levels[level].size;
            let row = |y| (0..size.x).map(move |x| self.cell(level, IVec2::new(x, y), current));
            Table::grid((0..size.y).rev().map(row)).titled(format!("level {level}"))
        };
        Figure::row([grid(0), Figure::column([grid(1), Figure::row([grid(2), grid(3)])])]).legend([
            (Role::Series(2), "at hand"),
            (Role::Accepted, "hides it"),
            (Role::Rejected, "does not"),
        ])
    }

    fn cell(&self, level: usize, texel: IVec2, current: Option<(usize, IVec2)>) -> Cell {
        if level >= self.levels {
            return Cell::new("·", Role::Faint);
        }
        let at_hand = match (self.pixels, current) {
            (Some(pixels), _) => {
                (level == 0 || self.levels > 1 && level == self.pyramid.level_for(pixels))
                    && over(pixels, level).contains(texel)
            }
            (None, Some((above, parent))) => above == level + 1 && under(parent).contains(texel),
            (None, None) => false,
        };
        let role = match self.tested.iter().find(|event| (event.level, event.texel) == (level, texel)) {
            _ if current == Some((level, texel)) => Role::Current,
            Some(event) if event.hidden => Role::Accepted,
            Some(_) => Role::Rejected,
            None if at_hand => Role::Series(2),
            None => Role::Plain,
        };
        let depth = self.pyramid.levels[level].at(texel);
        Cell::new(depth, role).on(Vec3::splat(0.34 - 0.28 * depth / FAR))
    }
}
