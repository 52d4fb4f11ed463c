//! A bin holds the visible pixels of one instance until there are enough to shade.
//!
//! Setting a triangle up costs more than shading a pixel of it. So pixels of one triangle that lie
//! above each other are kept together, as a column. A lane is set up once for its whole column.
//!
//! ```text
//!   a a a b        From the left, triangle a has columns of height 4, 2 and 1.
//!   a a b b        Triangle b has one of 1, one of 2 and one of 4. Triangle c has one of 2.
//!   a c b b
//!   a c b b
//! ```

use super::BLOCK_ROWS;
use crate::limits::PICTURE_SIDE;
use crate::pipeline::simd::{I32x8, Isa, Queue, WIDE_LANES};

/// The heights of columns, each half of the one before.
const HEIGHTS: [i32; 3] = [BLOCK_ROWS as i32, 2, 1];

/// A bin is full when it has this many columns of one height.
const FULL: usize = 512;

/// Each column's top pixel, packed as `x | y << 16`, and its id. There is room for one more block,
/// and for what [`Bin::groups`] adds.
type Columns = Queue<2, { FULL + 6 * WIDE_LANES }>;

/// Adding this to a packed position moves it to the next row.
pub const ONE_ROW_DOWN: i32 = 1 << 16;

const _: () = assert!(PICTURE_SIDE - 1 <= (i32::MAX / ONE_ROW_DOWN) as u32, "a row must fit");

#[derive(Debug, Default)]
pub struct Bin {
    pub instance: usize,
    columns: [Columns; HEIGHTS.len()],
}

/// Sixteen columns of one height.
pub struct Group<'a> {
    pub tops: &'a [i32; WIDE_LANES],
    pub ids: &'a [i32; WIDE_LANES],
    pub height: i32,
    /// The lanes from this one on repeat an earlier lane, so that none needs masking.
    pub count: usize,
}

impl Bin {
    /// Adds a block of four rows, of which the first has these packed `positions`. Pixels whose id
    /// is 0 are left out.
    #[inline(always)]
    pub fn add<S: Isa>(&mut self, positions: I32x8<S>, [a, b, c, d]: [I32x8<S>; BLOCK_ROWS]) {
        let [fours, twos, ones] = &mut self.columns;
        let is_four = a.equals(b) & a.equals(c) & a.equals(d);
        fours.push(is_four & a.gt(0), [positions, a]);
        if is_four.all() {
            return;
        }
        for (top, upper, lower) in [(positions, a, b), (positions + 2 * ONE_ROW_DOWN, c, d)] {
            let is_two = upper.equals(lower);
            twos.push(is_two & !is_four & upper.gt(0), [top, upper]);
            ones.push(!is_two & upper.gt(0), [top, upper]);
            ones.push(!is_two & lower.gt(0), [top + ONE_ROW_DOWN, lower]);
        }
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.columns.iter().any(|columns| columns.len() >= FULL)
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.columns.iter().all(|columns| columns.len() == 0)
    }

    pub fn clear(&mut self) {
        self.columns.iter_mut().for_each(Columns::clear);
    }

    /// Rearranges the columns into whole groups, and returns those.
    pub fn groups(&mut self) -> impl Iterator<Item = Group<'_>> {
        let [fours, twos, ones] = &mut self.columns;
        halve_remainder(fours, twos, HEIGHTS[1]);
        halve_remainder(twos, ones, HEIGHTS[2]);
        let counts = [fours.len(), twos.len(), ones.len()];
        if let Some(last) = ones.len().checked_sub(1) {
            let padding = ones.len().next_multiple_of(WIDE_LANES) - ones.len();
            ones.extend(std::iter::repeat_n([ones.field(0)[last], ones.field(1)[last]], padding));
        }
        self.columns.iter().zip(HEIGHTS).zip(counts).flat_map(|((columns, height), count)| {
            let [tops, ids] = [0, 1].map(|field| columns.field(field).as_chunks().0);
            tops.iter().zip(ids).enumerate().map(move |(index, (tops, ids))| Group {
                tops,
                ids,
                height,
                count: WIDE_LANES.min(count - index * WIDE_LANES),
            })
        })
    }
}

/// Cuts in two each of the `tall` columns that do not fill a group.
fn halve_remainder(tall: &mut Columns, short: &mut Columns, short_height: i32) {
    let whole = tall.len() - tall.len() % WIDE_LANES;
    for down in [0, short_height * ONE_ROW_DOWN] {
        let remainder = tall.field(0)[whole..].iter().zip(&tall.field(1)[whole..]);
        short.extend(remainder.map(|(&top, &id)| [top + down, id]));
    }
    tall.truncate(whole);
}
