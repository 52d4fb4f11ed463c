//! Splits a group of items in two by the surface area heuristic (SAH), with binning.
//!
//! A random ray that hits a box hits one inside it with a probability that is proportional to the
//! inner box's area. So a split is expected to cost
//!
//! area(left) · leaves(left) + area(right) · leaves(right)
//!
//! where `leaves` is how many leaves the items fill, since a leaf's items are tested at once. The
//! items' centres are sorted into bins along each axis, and each plane between two bins is tried.

use glam::Vec3A;

use crate::observer::Observer;
use crate::scene::Bounds;

const BINS: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub bounds: Bounds,
    pub id: u32,
}

/// Some items, and the box around them.
pub struct Group<'a> {
    pub items: &'a mut [Item],
    pub bounds: Bounds,
}

/// A plane at which a group could be split. An item goes to the side that its box's centre is on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Candidate {
    pub axis: usize,
    pub position: f32,
    pub counts: [usize; 2],
    pub bounds: [Bounds; 2],
    pub cost: f32,
    first_upper_bin: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Tried(Candidate),
    /// `chosen` is the cheapest of those just tried. Without one, the list of items was halved.
    Split {
        chosen: Option<Candidate>,
        halves: [Vec<u32>; 2],
    },
}

/// The box around some items, and their number.
#[derive(Clone, Copy)]
struct Bin {
    min: Vec3A,
    max: Vec3A,
    count: usize,
}

impl Bin {
    const EMPTY: Self = Self { min: Vec3A::INFINITY, max: Vec3A::NEG_INFINITY, count: 0 };

    fn of(Bounds { min, max }: Bounds) -> Self {
        Self { min: min.into(), max: max.into(), count: 1 }
    }

    fn union(self, other: Self) -> Self {
        let count = self.count + other.count;
        Self { min: self.min.min(other.min), max: self.max.max(other.max), count }
    }

    fn centre(self) -> Vec3A {
        self.min * 0.5 + self.max * 0.5
    }

    fn bounds(self) -> Bounds {
        Bounds { min: self.min.into(), max: self.max.into() }
    }
}

/// Says which bin an item is in along each axis.
struct Binning {
    start: Vec3A,
    bins_per_unit: Vec3A,
}

impl Binning {
    fn new(items: &[Item]) -> Self {
        let mut start = Vec3A::INFINITY;
        let mut end = Vec3A::NEG_INFINITY;
        for item in items {
            let centre = Bin::of(item.bounds).centre();
            start = start.min(centre);
            end = end.max(centre);
        }
        Self { start, bins_per_unit: BINS as f32 / (end - start).max(Vec3A::splat(1e-30)) }
    }

    fn bins(&self, item: &Item) -> [usize; 3] {
        let scaled = (Bin::of(item.bounds).centre() - self.start) * self.bins_per_unit;
        scaled.to_array().map(|bin| usize::from(bin as u8).min(BINS - 1))
    }
}

pub fn surface_area(bounds: Bounds) -> f32 {
    let size = bounds.size();
    2.0 * (size.x * size.y + size.y * size.z + size.z * size.x)
}

impl<'a> Group<'a> {
    pub fn new(items: &'a mut [Item]) -> Self {
        let all = items.iter().map(|item| Bin::of(item.bounds)).fold(Bin::EMPTY, Bin::union);
        Self { items, bounds: all.bounds() }
    }

    /// The cheapest split of a group of two or more items. The lower side comes first.
    pub fn split(self, leaf_items: usize, observer: &mut impl Observer<Event>) -> [Self; 2] {
        let binning = Binning::new(self.items);
        let Some(chosen) = cheapest(self.items, &binning, leaf_items, observer) else {
            return self.halve(observer);
        };
        let mut lower_count = 0;
        for index in 0..self.items.len() {
            let is_lower = binning.bins(&self.items[index])[chosen.axis] < chosen.first_upper_bin;
            self.items.swap(index, lower_count);
            lower_count += usize::from(is_lower);
        }
        let (lower, upper) = self.items.split_at_mut(lower_count);
        observer.see(|| Event::Split { chosen: Some(chosen), halves: [ids(lower), ids(upper)] });
        [
            Self { items: lower, bounds: chosen.bounds[0] },
            Self { items: upper, bounds: chosen.bounds[1] },
        ]
    }

    /// Splits into equal counts, for items that no plane separates.
    pub fn halve(self, observer: &mut impl Observer<Event>) -> [Self; 2] {
        let (first, second) = self.items.split_at_mut(self.items.len() / 2);
        observer.see(|| Event::Split { chosen: None, halves: [ids(first), ids(second)] });
        [Self::new(first), Self::new(second)]
    }
}

fn ids(items: &[Item]) -> Vec<u32> {
    items.iter().map(|item| item.id).collect()
}

fn cheapest(
    items: &[Item],
    binning: &Binning,
    leaf_items: usize,
    observer: &mut impl Observer<Event>,
) -> Option<Candidate> {
    let mut bins = [[Bin::EMPTY; BINS]; 3];
    for item in items {
        for (along_axis, bin) in bins.iter_mut().zip(binning.bins(item)) {
            along_axis[bin] = along_axis[bin].union(Bin::of(item.bounds));
        }
    }
    let leaves = |side: Bin| (side.count as u32).div_ceil(leaf_items as u32) as f32;
    let cost = |side: Bin| surface_area(side.bounds()) * leaves(side);
    let mut best: Option<Candidate> = None;
    for (axis, bins) in bins.iter().enumerate() {
        let mut from_here_up = *bins;
        for bin in (0..BINS - 1).rev() {
            from_here_up[bin] = bins[bin].union(from_here_up[bin + 1]);
        }
        let mut lower = Bin::EMPTY;
        for first_upper_bin in (1..BINS).filter(|bin| bins[bin - 1].count > 0) {
            lower = lower.union(bins[first_upper_bin - 1]);
            let upper = from_here_up[first_upper_bin];
            if upper.count == 0 {
                break;
            }
            let cost = cost(lower) + cost(upper);
            let candidate = || Candidate {
                axis,
                position: binning.start[axis]
                    + first_upper_bin as f32 / binning.bins_per_unit[axis],
                counts: [lower.count, upper.count],
                bounds: [lower.bounds(), upper.bounds()],
                cost,
                first_upper_bin,
            };
            observer.see(|| Event::Tried(candidate()));
            if cost < best.as_ref().map_or(f32::INFINITY, |best| best.cost) {
                best = Some(candidate());
            }
        }
    }
    best
}
