//! Divides the available cells among the parts of a figure.
//!
//! Each part first gets the minimum size at which it can be read. The rest of the space goes, by
//! weight, to the parts that can use it.

use ratatui::layout::{Rect, Size};

use super::{image, legend, plane, table, text_layout::width_of, tree, words};
use crate::lesson::figure::{Content, Figure, Frame};
use crate::ui::Theme;

#[derive(Clone, Copy, PartialEq)]
pub enum Axis {
    Horizontal,
    Vertical,
}

/// Which of its two sizes a part is asked for.
#[derive(Clone, Copy, PartialEq)]
pub enum SizeRequest {
    /// The smallest size at which it can be read.
    Minimum,
    /// The size it must have before an optional part is shown beside it.
    Comfortable,
}

impl Axis {
    fn of(self, size: Size) -> u16 {
        if self == Self::Horizontal { size.width } else { size.height }
    }

    fn with(self, size: Size, length: u16) -> Size {
        if self == Self::Horizontal {
            Size { width: length, ..size }
        } else {
            Size { height: length, ..size }
        }
    }

    /// The size of parts that follow each other along this axis.
    fn join(self, sizes: impl Iterator<Item = Size>, gap: u16) -> Size {
        let two = |a: Size, b: Size| {
            let both = Size::new(a.width.max(b.width), a.height.max(b.height));
            self.with(both, self.of(a).saturating_add(gap + self.of(b)))
        };
        sizes.reduce(two).unwrap_or_default()
    }

    fn least_gap(self) -> u16 {
        u16::from(self == Self::Horizontal)
    }
}

pub fn clamp_size(size: Size, room: Size) -> Size {
    Size::new(size.width.min(room.width), size.height.min(room.height))
}

/// The rows that the title takes, and the size of the legend.
pub fn title_and_legend(figure: &Figure, width: u16, theme: &Theme) -> (u16, Size) {
    ((!figure.title.is_empty()).into(), legend::lay_out(figure, width, theme).size())
}

/// The size that `figure` asks for, given that lines wrap at `width`.
pub fn requested_size(figure: &Figure, request: SizeRequest, width: u16, theme: &Theme) -> Size {
    let at_most = |size: Size, rows| {
        if request == SizeRequest::Minimum {
            clamp_size(size, Size::new(size.width, rows))
        } else {
            size
        }
    };
    let group = |parts: &[Figure], axis: Axis| {
        let sizes = parts
            .iter()
            .filter(|part| !part.optional)
            .map(|part| requested_size(part, request, width, theme));
        axis.join(sizes, axis.least_gap())
    };
    let size = match &figure.content {
        Content::Plane(diagram) => plane::requested_size(diagram, request),
        Content::Image(picture) => image::requested_size(picture, request),
        Content::Table(cells) => {
            let size = table::size(cells, Size::ZERO, theme);
            clamp_size(
                at_most(size, if cells.frame == Frame::Columns { 4 } else { 8 }),
                Size::new(78, 12),
            )
        }
        Content::Tree(root) => clamp_size(
            tree::tightest(root, theme),
            if request == SizeRequest::Minimum { Size::new(20, 5) } else { Size::new(36, 9) },
        ),
        Content::Words(runs) => {
            clamp_size(words::lay_out(runs, width, theme).size(), Size::new(20, u16::MAX))
        }
        Content::Row(parts) => group(parts, Axis::Horizontal),
        Content::Column(parts) => group(parts, Axis::Vertical),
    };
    let (title, legend) = title_and_legend(figure, width, theme);
    Size::new(
        size.width.max(width_of(&figure.title).min(16) as u16),
        size.height + title + legend.height,
    )
}

/// The size that `figure` takes when it is drawn in `room`.
pub fn size(figure: &Figure, room: Size, theme: &Theme) -> Size {
    let (title, legend) = title_and_legend(figure, room.width, theme);
    let inner = Size { height: room.height.saturating_sub(title + legend.height), ..room };
    let content = content_size(&figure.content, inner, theme);
    let width = content.width.max(legend.width).max(width_of(&figure.title) as u16);
    clamp_size(Size::new(width, content.height + title + legend.height), room)
}

pub fn content_size(content: &Content, room: Size, theme: &Theme) -> Size {
    let group = |parts, axis| {
        let places = arrange(parts, axis, room, theme).into_iter().map(|(_, place)| place);
        places.reduce(Rect::union).unwrap_or_default().as_size()
    };
    let size = match content {
        Content::Plane(diagram) => plane::size(diagram, room),
        Content::Image(picture) => image::size(picture, room),
        Content::Table(cells) => table::size(cells, room, theme),
        Content::Tree(root) => tree::size(root, room, theme),
        Content::Words(runs) => words::lay_out(runs, room.width, theme).size(),
        Content::Row(parts) => group(parts, Axis::Horizontal),
        Content::Column(parts) => group(parts, Axis::Vertical),
    };
    clamp_size(size, room)
}

/// The rectangle of each part that is shown, relative to the top left corner of the group.
pub fn arrange<'a>(
    parts: &'a [Figure],
    axis: Axis,
    room: Size,
    theme: &Theme,
) -> Vec<(&'a Figure, Rect)> {
    let parts = parts_that_fit(parts, axis, room, theme);
    let gaps = parts.len().saturating_sub(1) as u16;
    let total = axis.of(room).saturating_sub(gaps * axis.least_gap());
    let taken = |part: &Figure, length: u16| size(part, axis.with(room, length), theme);
    let lengths = share_lengths(&parts, axis, axis.with(room, total), theme);
    let mut sizes: Vec<Size> =
        parts.iter().zip(lengths).map(|(part, length)| taken(part, length)).collect();
    let spare =
        |sizes: &[Size]| total.saturating_sub(sizes.iter().map(|size| axis.of(*size)).sum());
    // A pixel grid grows in whole steps, and so leaves spare room that another part may use. Two
    // parts of the same size do not take it, so that they stay equal.
    for (index, part) in parts.iter().enumerate() {
        let is_same_size = |other: usize| match (&part.content, &parts[other].content) {
            (Content::Image(_), Content::Image(_)) => true,
            _ => sizes[other] == sizes[index],
        };
        if spare(&sizes) > gaps
            && !(0..parts.len()).any(|other| other != index && is_same_size(other))
        {
            sizes[index] = taken(part, axis.of(sizes[index]) + spare(&sizes) - gaps);
        }
    }
    let widest_gap = if axis == Axis::Horizontal { 3 } else { 1 };
    let gap = axis.least_gap() + (spare(&sizes) / gaps.max(1)).min(widest_gap);
    let whole = axis.join(sizes.iter().copied(), gap);
    let mut along = 0;
    let place = |size: Size| {
        let corner = axis.with(Size::ZERO, along);
        along += axis.of(size) + gap;
        let size = axis.with(whole, axis.of(size));
        Rect::new(corner.width, corner.height, size.width, size.height)
    };
    parts.into_iter().zip(sizes.into_iter().map(place)).collect()
}

/// Drops optional parts, the last first, until the rest have their comfortable size. Secondary
/// parts go only if the rest would be cut off.
fn parts_that_fit<'a>(
    parts: &'a [Figure],
    axis: Axis,
    room: Size,
    theme: &Theme,
) -> Vec<&'a Figure> {
    let fits_alone = |part: &&Figure| {
        let least = requested_size(part, SizeRequest::Minimum, room.width, theme);
        !part.optional || clamp_size(least, room) == least
    };
    let mut parts: Vec<_> = parts.iter().filter(fits_alone).collect();
    while let Some(last) = parts.iter().rposition(|part| part.optional) {
        let needs = parts
            .iter()
            .map(|part| requested_size(part, SizeRequest::Comfortable, room.width, theme));
        if axis.of(axis.join(needs, axis.least_gap())) <= axis.of(room) {
            break;
        }
        parts.remove(last);
    }
    let least =
        parts.iter().map(|part| requested_size(part, SizeRequest::Minimum, room.width, theme));
    if axis.of(axis.join(least, axis.least_gap())) > axis.of(room) {
        parts.retain(|part| !part.is_secondary);
    }
    parts
}

/// Divides `room` along `axis`. Each part starts at its minimum. Each spare cell then goes to the
/// part that is shortest for its weight.
fn share_lengths(parts: &[&Figure], axis: Axis, room: Size, theme: &Theme) -> Vec<u16> {
    let most: Vec<u16> = parts.iter().map(|part| axis.of(size(part, room, theme))).collect();
    let asked =
        |kind| parts.iter().map(move |part| axis.of(requested_size(part, kind, room.width, theme)));
    let mut lengths: Vec<u16> =
        asked(SizeRequest::Minimum).zip(&most).map(|(least, most)| least.min(*most)).collect();
    let comfortable: Vec<u16> = asked(SizeRequest::Comfortable).collect();
    while lengths.iter().sum::<u16>() > axis.of(room) {
        lengths.iter_mut().max().into_iter().for_each(|longest| *longest -= 1);
    }
    for _ in lengths.iter().sum()..axis.of(room) {
        let weighted_length = |&index: &usize| {
            let is_satisfied = !gains_detail(parts[index]) && lengths[index] >= comfortable[index];
            u32::from(lengths[index]) * if is_satisfied { 150 } else { 60 }
                / u32::from(parts[index].weight.max(1))
        };
        match (0..parts.len())
            .filter(|&index| lengths[index] < most[index])
            .min_by_key(weighted_length)
        {
            Some(index) => lengths[index] += 1,
            None => break,
        }
    }
    // Parts with the same maximum length are meant to be compared, so a difference of one cell
    // between them is evened out.
    let evened_out = |(&own, &cap): (&u16, &u16)| {
        own - u16::from(
            lengths.iter().zip(&most).any(|(&other, &its)| its == cap && other + 1 == own),
        )
    };
    lengths.iter().zip(&most).map(evened_out).collect()
}

/// Whether more room shows more. Trees, columns and words only gain spacing once they fit.
fn gains_detail(figure: &Figure) -> bool {
    match &figure.content {
        Content::Plane(_) | Content::Image(_) => true,
        Content::Table(cells) => cells.frame == Frame::Grid,
        Content::Tree(_) | Content::Words(_) => false,
        Content::Row(parts) | Content::Column(parts) => parts.iter().any(gains_detail),
    }
}
