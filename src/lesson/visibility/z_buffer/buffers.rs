//! The depth buffer and the frame buffer of the z-buffer lesson, and the figure that shows them.

use glam::{IVec2, Vec3};

use super::primitives::InputPrimitive;
use crate::lesson::common::buffer::numbered_grid;
use crate::lesson::prelude::*;
use crate::pipeline::screen::PixelRect;
use crate::pipeline::visibility::z_buffer::{DepthTest, Event};

/// The largest width or height at which a small terminal can show the incoming fragments above the
/// buffers.
const MAX_COMPACT_SIZE: i32 = 6;

pub struct Buffers<'a> {
    pub test: DepthTest,
    pub primitives: &'a [InputPrimitive],
    /// The index of the primitive being drawn.
    pub primitive: Option<usize>,
    /// For each fragment so far, whether it passed the depth test.
    pub passed: Vec<bool>,
    /// The bottom left pixel.
    origin: IVec2,
    size: IVec2,
    depths: Vec<f32>,
    /// The frame buffer, as the index of the primitive that each pixel shows.
    owners: Vec<Option<usize>>,
    /// Every finite depth that the buffer may come to hold, in rising order.
    levels: Vec<f32>,
    decimals: usize,
}

impl<'a> Buffers<'a> {
    pub fn new(area: PixelRect, test: DepthTest, primitives: &'a [InputPrimitive]) -> Self {
        let size = area.end - area.min;
        let incoming =
            primitives.iter().flat_map(|primitive| &primitive.fragments).map(|&(_, depth)| depth);
        let mut levels: Vec<_> =
            incoming.chain([test.clear]).map(|depth| test.rounded(depth)).collect();
        levels.retain(|level| level.is_finite());
        levels.sort_by(f32::total_cmp);
        levels.dedup();
        let tells_apart = |&decimals: &usize| {
            levels.windows(2).all(|pair| digits(pair[0], decimals) != digits(pair[1], decimals))
        };
        let fewest = if levels.iter().all(|level| level.abs() <= 1.0) { 3 } else { 1 };
        let decimals = (fewest..9).find(tells_apart).unwrap_or(9);
        let count = size.element_product() as usize;
        let depths = vec![test.rounded(test.clear); count];
        let owners = vec![None; count];
        Self {
            test,
            primitives,
            primitive: None,
            passed: Vec::new(),
            origin: area.min,
            size,
            depths,
            owners,
            levels,
            decimals,
        }
    }

    /// Prints a depth with enough decimals to tell it from every other depth in the input.
    pub fn format_depth(&self, depth: f32) -> String {
        digits(depth, self.decimals)
    }

    fn index(&self, pixel: IVec2) -> usize {
        let offset = pixel - self.origin;
        (offset.y * self.size.x + offset.x) as usize
    }

    pub fn depth(&self, pixel: IVec2) -> f32 {
        self.depths[self.index(pixel)]
    }

    pub fn owner(&self, pixel: IVec2) -> Option<&'a InputPrimitive> {
        self.owners[self.index(pixel)].map(|primitive| &self.primitives[primitive])
    }

    /// The pixels that show a primitive, each with that primitive.
    pub fn drawn(&self) -> impl Iterator<Item = (IVec2, &'a InputPrimitive)> {
        self.rows(|pixel| Some((pixel, self.owner(pixel)?))).into_iter().flatten().flatten()
    }

    /// Runs the depth test on one fragment, and updates the buffers.
    pub fn test_fragment(&mut self, primitive: usize, pixel: IVec2, depth: f32) -> Event {
        let index = self.index(pixel);
        let (events, passed) =
            observe(|events| self.test.apply(depth, &mut self.depths[index], events));
        if passed {
            self.owners[index] = Some(primitive);
        }
        self.passed.push(passed);
        events[0]
    }

    /// Applies `of` to every pixel, row by row from the top.
    fn rows<T>(&self, of: impl Fn(IVec2) -> T) -> Vec<Vec<T>> {
        (0..self.size.y)
            .rev()
            .map(|y| (0..self.size.x).map(|x| of(self.origin + IVec2::new(x, y))).collect())
            .collect()
    }

    pub fn json(&self) -> Json {
        json!({
            "depths": self.rows(|pixel| self.depth(pixel).json()),
            "owners": self.rows(|pixel| self.owner(pixel).map(|primitive| &primitive.name)),
            "passed": self.passed,
        })
    }

    /// The depth buffer and the frame buffer.
    pub fn grids(&self, current: Option<IVec2>) -> [Table; 2] {
        let depth = |pixel| {
            let depth = self.depth(pixel);
            let rank = self.levels.partition_point(|&level| level < depth) as f32
                / self.levels.len().max(1) as f32;
            Cell::from(self.format_depth(depth)).on(Vec3::splat(0.42 - 0.36 * rank))
        };
        let color = |pixel| match self.owner(pixel) {
            Some(primitive) => Cell::from(&primitive.name).on(primitive.color),
            None => Cell::new('.', Role::Faint),
        };
        [self.grid(current, depth), self.grid(current, color)]
    }

    pub fn figure(&self, current: Option<IVec2>) -> Figure {
        let [depths, colors] = self.grids(current);
        let both = Figure::row([depths.titled("depth buffer"), colors.titled("frame buffer")]);
        let above =
            if self.size == IVec2::ONE { self.depth_axis() } else { self.incoming(current) };
        let is_small = self.size.max_element() <= MAX_COMPACT_SIZE
            && self.levels.iter().all(|&level| self.format_depth(level).len() <= 2);
        Figure::column([
            match (self.size, is_small) {
                (IVec2::ONE, _) => above,
                (_, true) => above.secondary(),
                (_, false) => above.optional(),
            },
            both,
        ])
    }

    /// A table with a cell for each pixel, and the x and y coordinates along its edges.
    fn grid(&self, current: Option<IVec2>, cell: impl Fn(IVec2) -> Cell) -> Table {
        let marked = |pixel| {
            if Some(pixel) == current {
                Cell { role: Role::Current, ..cell(pixel) }
            } else {
                cell(pixel)
            }
        };
        if self.size == IVec2::ONE {
            Table::grid(self.rows(marked))
        } else {
            numbered_grid(self.origin, self.size, &marked)
        }
    }

    /// Every fragment's primitive, pixel and depth, with a role that says whether it has passed,
    /// has failed or is not tested yet.
    fn fragment_roles(&self) -> impl Iterator<Item = (usize, IVec2, f32, Role)> {
        let all = self.primitives.iter().enumerate().flat_map(|(index, primitive)| {
            primitive.fragments.iter().map(move |fragment| (index, fragment))
        });
        all.enumerate().map(|(index, (primitive, &(pixel, depth)))| {
            let role = self.passed.get(index).map_or(Role::Plain, |&passed| {
                if passed { Role::Accepted } else { Role::Rejected }
            });
            (primitive, pixel, self.test.rounded(depth), role)
        })
    }

    /// The triangles' outlines, beside the depths of the current primitive's fragments.
    fn incoming(&self, current: Option<IVec2>) -> Figure {
        let mut plane = Plane::pixels([self.origin, self.origin + self.size - 1]);
        for (primitive, corners) in
            self.primitives.iter().filter_map(|primitive| Some((primitive, primitive.corners?)))
        {
            plane
                .polygon(corners.map(|corner| corner.truncate()), Role::Plain)
                .color(primitive.color)
                .label(&primitive.name);
        }
        if let Some(pixel) = current {
            plane.pixel(pixel, Role::Current);
        }
        let own: Vec<_> = self
            .fragment_roles()
            .filter(|(primitive, ..)| Some(*primitive) == self.primitive)
            .collect();
        let depth = |pixel| match own.iter().find(|(_, at, ..)| *at == pixel) {
            Some(&(.., depth, role)) => Cell::new(self.format_depth(depth), role),
            None => Cell::new('.', Role::Faint),
        };
        let title = self.primitive.map_or("no fragments".into(), |primitive| {
            format!("z of {}", self.primitives[primitive].name)
        });
        let depths = self.grid(current, depth).titled(title);
        if self.primitives.iter().all(|primitive| primitive.corners.is_none()) {
            depths
        } else {
            Figure::row([plane.titled("triangles"), depths])
        }
    }

    /// For a buffer of one pixel, a plot of each fragment's depth against the drawing order.
    fn depth_axis(&self) -> Figure {
        let low = self.levels.first().copied().unwrap_or(0.0);
        let high = self.levels.last().copied().unwrap_or(1.0);
        let margin = ((high - low) * 0.1).max(1e-6);
        let top = self.fragment_roles().count() as f32 + 1.0;
        let mut plot = Plane::plot("z", "drawing order", (low - margin, 0.0), (high + margin, top));
        let stored = self.depths[0].clamp(low - margin, high + margin);
        plot.segment((stored, 0.0), (stored, top), Role::Current).dashed();
        for (index, (primitive, _, depth, role)) in self.fragment_roles().enumerate() {
            plot.point((depth, index as f32 + 1.0), role).label(&self.primitives[primitive].name);
        }
        Figure::from(plot).legend([
            (Role::Current, "stored"),
            (Role::Accepted, "passed"),
            (Role::Rejected, "failed"),
        ])
    }
}
