//! Lays out a tree from the top down, packing subtrees as closely as their contours allow, in the
//! manner of the Reingold-Tilford algorithm. A tree too wide for that becomes an indented outline.
//!
//! ```text
//!      B           B
//!  +┌──┴──┐-       ├+ A1
//!   A1    A2       └- A2
//! ```

use glam::IVec2;
use ratatui::layout::Size;

use super::layout::clamp_size;
use super::role_style;
use super::text_layout::{TextLayout, to_size, width_of};
use crate::lesson::figure::{Node, Role};
use crate::ui::Theme;
use crate::ui::learn::math_text::for_charset;

/// The spacings to try, widest first, as columns between subtrees and rows for each level.
const ROOMIER: [IVec2; 3] = [IVec2::new(5, 3), IVec2::new(2, 3), IVec2::new(2, 2)];
const TIGHTEST: IVec2 = IVec2::new(0, 2);

pub fn size(root: &Node, room: Size, theme: &Theme) -> Size {
    fit(root, room, theme).1
}

/// The size of the tightest top-down layout.
pub fn tightest(root: &Node, theme: &Theme) -> Size {
    measure(Some(root), TIGHTEST.x, theme).size(TIGHTEST.y)
}

pub fn lay_out(root: &Node, room: Size, theme: &Theme) -> TextLayout {
    let mut layout = TextLayout::default();
    match fit(root, room, theme).0 {
        Some(spacing) => {
            let contour = measure(Some(root), spacing.x, theme);
            place(
                root,
                &contour,
                IVec2::new(-contour.columns().0, 0),
                spacing.y,
                &mut layout,
                theme,
            );
        }
        None => outline(root, "", "", &mut layout, theme),
    }
    layout
}

/// The widest spacing that fits `room`, and the size that it gives. `None` means an outline.
fn fit(root: &Node, room: Size, theme: &Theme) -> (Option<IVec2>, Size) {
    let fits = |size: Size| clamp_size(size, room) == size;
    let tight = tightest(root, theme);
    if fits(tight) {
        let sized =
            |spacing: IVec2| (Some(spacing), measure(Some(root), spacing.x, theme).size(spacing.y));
        return ROOMIER
            .into_iter()
            .map(sized)
            .find(|(_, size)| fits(*size))
            .unwrap_or((Some(TIGHTEST), tight));
    }
    let listed = to_size(outline_extent(root, theme));
    if tight.width <= room.width && !fits(listed) {
        (Some(TIGHTEST), tight)
    } else {
        (None, listed)
    }
}

/// The extent of a subtree, in columns from the centre of its root.
struct Contour {
    /// The first and last column of each level.
    levels: Vec<(i32, i32)>,
    /// Each child's offset in columns, and its contour.
    children: Vec<(i32, Contour)>,
}

impl Contour {
    /// The first and the last column of the whole subtree.
    fn columns(&self) -> (i32, i32) {
        self.levels.iter().fold((0, 0), |all, level| (all.0.min(level.0), all.1.max(level.1)))
    }

    fn size(&self, level_rows: i32) -> Size {
        let (first, last) = self.columns();
        to_size(IVec2::new(last - first + 1, (self.levels.len() as i32 - 1) * level_rows + 1))
    }
}

fn measure(node: Option<&Node>, gap: i32, theme: &Theme) -> Contour {
    let width = node.map_or(1, |node| width_of(&label(node, theme)));
    let mut below = Vec::<(i32, i32)>::new();
    let mut children = Vec::<(i32, Contour)>::new();
    let branches = node.map_or(&[][..], branches);
    for (name, child) in branches {
        let mut contour = measure(child.as_ref(), gap, theme);
        let reach = width_of(&for_charset(name, theme));
        contour.levels[0] = (contour.levels[0].0.min(-reach), contour.levels[0].1.max(reach));
        let clear =
            below.iter().zip(&contour.levels).map(|(left, right)| left.1 - right.0 + 1 + gap);
        let x = clear.chain(children.last().map(|(last, _)| last + 4)).max().unwrap_or(0);
        for (depth, level) in contour.levels.iter().enumerate() {
            match below.get_mut(depth) {
                Some(so_far) => so_far.1 = level.1 + x,
                None => below.push((level.0 + x, level.1 + x)),
            }
        }
        children.push((x, contour));
    }
    let middle = children.last().map_or(0, |(last, _)| last / 2);
    children.iter_mut().for_each(|(x, _)| *x -= middle);
    let own = (-((width - 1) / 2), width / 2);
    let below = below.into_iter().map(|(first, last)| (first - middle, last - middle));
    Contour { levels: [own].into_iter().chain(below).collect(), children }
}

/// A node's child slots. A node whose slots are all empty is a leaf, and has none.
fn branches(node: &Node) -> &[(String, Option<Node>)] {
    if node.children.iter().any(|(_, child)| child.is_some()) { &node.children } else { &[] }
}

/// A node's text. It has the same width in every role, so that the tree does not shift.
fn label(node: &Node, theme: &Theme) -> String {
    format!(" {}{}", for_charset(&node.label, theme), role_style::verdict_glyph(node.role, theme))
}

fn put_label(node: &Node, at: IVec2, layout: &mut TextLayout, theme: &Theme) {
    layout.put(at.x, at.y, label(node, theme), role_style::text(node.role, theme));
    if node.role == Role::Current {
        layout.focus = at;
    }
}

fn place(
    node: &Node,
    contour: &Contour,
    at: IVec2,
    level_rows: i32,
    layout: &mut TextLayout,
    theme: &Theme,
) {
    put_label(node, at - IVec2::X * ((width_of(&label(node, theme)) - 1) / 2), layout, theme);
    let mut sides = [false; 3];
    for ((branch, child), (x, below)) in node.children.iter().zip(&contour.children) {
        let Some(child) = child else { continue };
        put_branch(&for_charset(branch, theme), at + IVec2::Y, *x, level_rows - 1, layout, theme);
        sides[(x.signum() + 1) as usize] = true;
        place(child, below, at + IVec2::new(*x, level_rows), level_rows, layout, theme);
    }
    let fork = match sides {
        [false, false, false] => return,
        [false, true, false] => '│',
        [true, false, false] => '┘',
        [false, false, true] => '└',
        [true, false, true] => '┴',
        _ => '┼',
    };
    layout.put(at.x, at.y + 1, theme.pick(fork, '|'), theme.faint);
}

/// Draws a branch from the fork at `at`: `reach` columns sideways and then down, over `rows` rows.
fn put_branch(
    name: &str,
    at: IVec2,
    reach: i32,
    rows: i32,
    layout: &mut TextLayout,
    theme: &Theme,
) {
    let end = at.x + reach;
    for x in at.x.min(end)..=at.x.max(end) {
        let glyph = match (x == end, reach < 0) {
            (true, true) => '┌',
            (true, false) => '┐',
            (false, _) => '─',
        };
        layout.put(x, at.y, theme.pick(glyph, '.'), theme.faint);
    }
    (1..rows).for_each(|row| layout.put(end, at.y + row, theme.pick('│', '|'), theme.faint));
    // The name goes beside the line, because + and - would look like a part of it.
    let x = if reach < 0 { end - width_of(name) } else { end + 1 };
    layout.put(x.max(0), at.y + rows - 1, name, theme.accent);
}

fn outline_extent(node: &Node, theme: &Theme) -> IVec2 {
    let below = node.present_children().into_iter().map(|(name, child)| {
        let own = width_of(&for_charset(name, theme)) + width_of(&label(child, theme));
        outline_extent(child, theme).max(IVec2::X * own) + IVec2::X * 2
    });
    below.fold(IVec2::new(width_of(&label(node, theme)), 1), |all, one| {
        IVec2::new(all.x.max(one.x), all.y + one.y)
    })
}

fn outline(node: &Node, stem: &str, indent: &str, layout: &mut TextLayout, theme: &Theme) {
    let y = layout.rows();
    layout.put(0, y, stem, theme.faint);
    put_label(node, IVec2::new(width_of(stem), y), layout, theme);
    let children = node.present_children();
    for (index, (name, child)) in children.iter().enumerate() {
        let is_last = index + 1 == children.len();
        let (fork, rail) = if is_last {
            (theme.pick('└', '`'), ' ')
        } else {
            theme.pick(('├', '│'), ('|', '|'))
        };
        let stem = format!("{indent} {fork}{}", for_charset(name, theme));
        outline(child, &stem, &format!("{indent} {rail}"), layout, theme);
    }
}
