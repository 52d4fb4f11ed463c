//! A tree from the top down, with subtrees packed as close as their outlines allow; or as an outline.
//!
//! ```text
//!      B           B
//!   ┌+─┴─-┐        ├+ A1
//!   A1    A2       └- A2
//! ```

use glam::IVec2;
use ratatui::layout::Size;

use super::look;
use super::sheet::{Sheet, width_of};
use crate::lesson::figure::{Node, Role};
use crate::ui::Theme;
use crate::ui::learn::spelling::spelled;

/// The columns between subtrees and the rows to a level, from the most spacious.
const SPACINGS: [IVec2; 4] = [IVec2::new(5, 3), IVec2::new(2, 3), IVec2::new(2, 2), IVec2::new(0, 2)];

/// The most spacious layout that fits `room`, or else the one that loses least.
pub fn sheet(root: &Node, room: Size, theme: &Theme) -> Sheet {
    let mut sheets = SPACINGS.into_iter().map(|spacing| top_down(root, spacing, theme));
    sheets.find(|sheet| sheet.fits(room)).unwrap_or_else(|| {
        let (tight, mut listed) = (tightest(root, theme), Sheet::default());
        outline(root, "", "", &mut listed, theme);
        if tight.size().width <= room.width && !listed.fits(room) { tight } else { listed }
    })
}

pub fn tightest(root: &Node, theme: &Theme) -> Sheet {
    top_down(root, SPACINGS[SPACINGS.len() - 1], theme)
}

/// A subtree, measured from the middle of its root.
struct Shape {
    /// The first and last column of each level.
    levels: Vec<(i32, i32)>,
    children: Vec<(i32, Shape)>,
}

fn measure(node: Option<&Node>, gap: i32, theme: &Theme) -> Shape {
    let width = node.map_or(1, |node| width_of(&label(node, theme)));
    let (mut below, mut children) = (Vec::<(i32, i32)>::new(), Vec::<(i32, Shape)>::new());
    let branches = node.map_or(&[][..], branches);
    let longest = branches.iter().map(|(name, _)| width_of(&spelled(name, theme))).max().unwrap_or(0);
    for (_, child) in branches {
        let shape = measure(child.as_ref(), gap, theme);
        let clear = below.iter().zip(&shape.levels).map(|(left, right)| left.1 - right.0 + 1 + gap);
        let x =
            clear.chain(children.last().map(|(last, _)| last + 2 * longest.min(2) + 2)).max().unwrap_or(0);
        for (depth, level) in shape.levels.iter().enumerate() {
            match below.get_mut(depth) {
                Some(so_far) => so_far.1 = level.1 + x,
                None => below.push((level.0 + x, level.1 + x)),
            }
        }
        children.push((x, shape));
    }
    let middle = children.last().map_or(0, |(last, _)| last / 2);
    children.iter_mut().for_each(|(x, _)| *x -= middle);
    let own = (-((width - 1) / 2), width / 2);
    let below = below.into_iter().map(|(first, last)| (first - middle, last - middle));
    Shape { levels: [own].into_iter().chain(below).collect(), children }
}

/// None for a leaf, even one with empty places for children.
fn branches(node: &Node) -> &[(String, Option<Node>)] {
    if node.children.iter().any(|(_, child)| child.is_some()) { &node.children } else { &[] }
}

/// As wide in every role, so that the tree stays still.
fn label(node: &Node, theme: &Theme) -> String {
    format!(" {}{}", spelled(&node.label, theme), look::verdict(node.role, theme))
}

fn put_label(node: &Node, at: IVec2, sheet: &mut Sheet, theme: &Theme) {
    sheet.put(at.x, at.y, label(node, theme), look::lettering(node.role, theme));
    if node.role == Role::Current {
        sheet.focus = at;
    }
}

fn top_down(root: &Node, spacing: IVec2, theme: &Theme) -> Sheet {
    let (shape, mut sheet) = (measure(Some(root), spacing.x, theme), Sheet::default());
    let x = shape.levels.iter().map(|level| -level.0).max().unwrap_or(0);
    place(root, &shape, IVec2::new(x, 0), spacing.y, &mut sheet, theme);
    sheet
}

fn place(node: &Node, shape: &Shape, at: IVec2, level_rows: i32, sheet: &mut Sheet, theme: &Theme) {
    put_label(node, at + IVec2::X * shape.levels[0].0, sheet, theme);
    let mut sides = [false; 3];
    for ((branch, child), (x, below)) in node.children.iter().zip(&shape.children) {
        let Some(child) = child else { continue };
        put_branch(&spelled(branch, theme), at + IVec2::Y, *x, level_rows - 1, sheet, theme);
        sides[(x.signum() + 1) as usize] = true;
        place(child, below, at + IVec2::new(*x, level_rows), level_rows, sheet, theme);
    }
    let fork = match sides {
        [false, false, false] => return,
        [false, true, false] => '│',
        [true, false, false] => '┘',
        [false, false, true] => '└',
        [true, false, true] => '┴',
        _ => '┼',
    };
    sheet.put(at.x, at.y + 1, theme.pick(fork, '|'), theme.faint);
}

/// From the fork at `at`, `reach` columns to the side and then down, `rows` rows in all.
fn put_branch(name: &str, at: IVec2, reach: i32, rows: i32, sheet: &mut Sheet, theme: &Theme) {
    let end = at.x + reach;
    for x in at.x.min(end)..=at.x.max(end) {
        let glyph = match (x == end, reach < 0) {
            (true, true) => '┌',
            (true, false) => '┐',
            (false, _) => '─',
        };
        sheet.put(x, at.y, theme.pick(glyph, '.'), theme.faint);
    }
    (1..rows).for_each(|row| sheet.put(end, at.y + row, theme.pick('│', '|'), theme.faint));
    // Set into a level line, + and - would pass for a part of it.
    let x = if reach < 0 { end + 1 - width_of(name) } else { end };
    sheet.put(x.max(0), at.y + rows - 1, name, theme.accent);
}

fn outline(node: &Node, stem: &str, indent: &str, sheet: &mut Sheet, theme: &Theme) {
    let y = sheet.size().height.into();
    sheet.put(0, y, stem, theme.faint);
    put_label(node, IVec2::new(width_of(stem), y), sheet, theme);
    let children: Vec<_> =
        node.children.iter().filter_map(|(name, child)| Some((name, child.as_ref()?))).collect();
    for (index, (name, child)) in children.iter().enumerate() {
        let is_last = index + 1 == children.len();
        let (fork, rail) =
            if is_last { (theme.pick('└', '`'), ' ') } else { theme.pick(('├', '│'), ('|', '|')) };
        let stem = format!("{indent} {fork}{}", spelled(name, theme));
        outline(child, &stem, &format!("{indent} {rail}"), sheet, theme);
    }
}
