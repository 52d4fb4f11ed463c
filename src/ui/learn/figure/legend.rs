//! The legend of a figure: what each role stands for, beside a sample of how the figure draws it.

use super::text_layout::{TextLayout, width_of};
use super::{plane, role_style};
use crate::lesson::figure::{Figure, Mark, Role, Shape};
use crate::ui::Theme;
use crate::ui::learn::math_text::for_charset;

pub fn lay_out(figure: &Figure, width: u16, theme: &Theme) -> TextLayout {
    let mut layout = TextLayout::default();
    let mut x = 0;
    let mut y = 0;
    for (role, meaning) in &figure.legend {
        let (sample, style) = match figure.first_mark(*role) {
            Some(mark) => plane::sample(mark, theme),
            None if figure.first_picture().is_none() => {
                (table_sample(*role, theme), role_style::text(*role, theme))
            }
            None => (role_style::point(*role, theme).into(), role_style::stroke(*role, theme)),
        };
        let meaning = for_charset(meaning, theme);
        let length = width_of(&sample) + 1 + width_of(&meaning);
        if x > 0 && x + length > width.into() {
            x = 0;
            y += 1;
        }
        layout.put(x + width_of(&sample) + 1, y, meaning, theme.faint);
        layout.put(x, y, sample, style);
        x += length + 2;
    }
    layout
}

fn table_sample(role: Role, theme: &Theme) -> String {
    match role {
        Role::Current => "[ ]".into(),
        Role::Accepted | Role::Rejected => role_style::verdict_glyph(role, theme).into(),
        _ => role_style::point(role, theme).into(),
    }
}

/// A copy of `figure` with a point marker on each unlabelled curve that the legend names. Without
/// the markers, such curves would differ only in colour. `None` if there are fewer than two.
pub fn with_curve_markers(figure: &Figure) -> Option<Figure> {
    let is_curve = |mark: &&Mark| matches!(mark.shape, Shape::Path(_)) && mark.label.is_empty();
    let series =
        figure.legend.iter().map(|entry| entry.0).filter(|role| matches!(role, Role::Series(_)));
    let curves: Vec<&Mark> =
        series.filter_map(|role| figure.first_mark(role).filter(is_curve)).collect();
    let mut marked = (curves.len() > 1).then(|| figure.clone())?;
    let plane = marked.first_plane()?;
    for (index, curve) in curves.iter().enumerate() {
        let Shape::Path(points) = &curve.shape else { continue };
        let place =
            points.len().checked_sub(1)? as f64 * (0.6 + 0.3 * index as f64 / curves.len() as f64);
        let at = points[place as usize].lerp(points[place.ceil() as usize], place.fract());
        plane.marks.insert(0, Mark { shape: Shape::Point(at), ..(*curve).clone() });
    }
    Some(marked)
}
