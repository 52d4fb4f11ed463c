//! A figure of 2D geometry, with y upward: a diagram to scale, a grid of pixels or a plot.
//!
//! ```text
//! let mut plane = Plane::around([from, to, low, high]).with_axes("x", "y");
//! plane.rectangle(low, high, Role::Plain);
//! plane.segment(from, to, Role::Faint).dashed();
//! plane.point(cut, Role::Current).label("P0");
//! ```

use glam::{DVec2, I64Vec2, IVec2, Vec2, Vec3};

use super::Role;
use crate::lesson::gather::gather;

/// A value that converts to a point of the plane.
pub trait Xy: Copy {
    fn xy(self) -> DVec2;
}

macro_rules! impl_xy {
    ($($kind:ty => |$point:ident| $xy:expr),+) => {$(
        impl Xy for $kind {
            fn xy(self) -> DVec2 {
                let $point = self;
                $xy
            }
        }
    )+};
}

impl_xy!(
    DVec2 => |point| point,
    Vec2 => |point| point.as_dvec2(),
    IVec2 => |point| point.as_dvec2(),
    I64Vec2 => |point| point.as_dvec2()
);

impl<X: Into<f64> + Copy, Y: Into<f64> + Copy> Xy for (X, Y) {
    fn xy(self) -> DVec2 {
        DVec2::new(self.0.into(), self.1.into())
    }
}

impl<T: Xy> Xy for &T {
    fn xy(self) -> DVec2 {
        (*self).xy()
    }
}

/// A set of marks within bounds. Fills are drawn first, then lines, then points and labels, each in
/// the order added. Whatever falls outside the bounds is clipped.
#[derive(Clone, Debug)]
pub struct Plane {
    pub scale: Scale,
    pub low: DVec2,
    pub high: DVec2,
    /// The names of the axes, if they are drawn.
    pub axes: Option<[String; 2]>,
    /// The point that a grid scrolls to when it is too large to show whole. By default it is the
    /// last [`Role::Current`] mark.
    pub focus: Option<DVec2>,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    /// A unit has the same length on both axes.
    True,
    /// Numbered squares centred on whole numbers. They always stay large enough to count.
    Pixels,
    /// Each axis is stretched to fill the room.
    Free,
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub shape: Shape,
    pub role: Role,
    pub label: String,
    pub dashed: bool,
    /// Whether the label would give away the answer to the next step's question.
    pub is_spoiler: bool,
    /// Replaces the role's colour, for figures that are about colour.
    pub color: Option<Vec3>,
    /// Whether `color` only sets a region apart, so that a white page may show it paler.
    pub is_shade: bool,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Point(DVec2),
    /// Only the label, centred here.
    Text(DVec2),
    Path(Vec<DVec2>),
    Arrow(DVec2, DVec2),
    /// The infinite line through two points.
    Line(DVec2, DVec2),
    /// The inside of a polygon, by the even-odd rule.
    Fill(Vec<DVec2>),
    /// The pixels of a row, from the given pixel to the given x inclusive.
    Span(IVec2, i32),
}

impl Mark {
    /// A label is placed near its mark and clear of other labels, or inside a pixel that has room
    /// for it.
    #[inline(never)]
    pub fn label(&mut self, label: impl Into<String>) -> &mut Self {
        self.label = label.into();
        self
    }

    pub fn dashed(&mut self) -> &mut Self {
        self.dashed = true;
        self
    }

    /// Hides the label while guess mode waits for the next answer.
    pub fn spoiler(&mut self) -> &mut Self {
        self.is_spoiler = true;
        self
    }

    pub fn color(&mut self, color: Vec3) -> &mut Self {
        self.color = Some(color);
        self
    }

    /// Colours a region only to set it apart. The colour itself means nothing.
    pub fn shade(&mut self, color: Vec3) -> &mut Self {
        self.is_shade = true;
        self.color(color)
    }

    /// The drawing order. Among lines or points, faint ones are at the bottom and current ones on
    /// top.
    pub fn layer(&self) -> (u8, bool, bool) {
        let is_strong = self.role != Role::Faint;
        let is_current = self.role == Role::Current;
        match self.shape {
            Shape::Fill(_) => (0, false, false),
            Shape::Span(..) => (1, false, false),
            Shape::Path(_) | Shape::Line(..) | Shape::Arrow(..) => (2, is_strong, is_current),
            Shape::Point(_) | Shape::Text(_) => (3, is_strong, is_current),
        }
    }

    /// The order of placing labels, in which the first get the best positions. Pixels and points
    /// come first, and faint marks last. Its type is that of [`Self::layer`], to share a sort.
    pub fn label_priority(&self) -> (u8, bool, bool) {
        let is_point = matches!(self.shape, Shape::Span(..) | Shape::Point(_));
        (u8::from(self.role == Role::Faint), !is_point, false)
    }
}

impl Plane {
    /// A diagram to scale that holds these points. Pass the same points at every step, so that the
    /// view does not move.
    pub fn around(points: impl IntoIterator<Item: Xy>) -> Self {
        Self::bounding(gather(points, Xy::xy), Scale::True)
    }

    #[inline(never)]
    fn bounding(points: Vec<DVec2>, scale: Scale) -> Self {
        let points = points.into_iter().filter(|point| point.is_finite());
        let bounds = points.map(|point| (point, point)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = bounds.unwrap_or_default();
        Self { scale, low, high, axes: None, focus: None, marks: Vec::new() }
    }

    /// A grid of pixels that holds these points.
    pub fn pixels(points: impl IntoIterator<Item: Xy>) -> Self {
        Self::bounding(gather(points, Xy::xy), Scale::Pixels)
    }

    /// A plot from the corner `low` to the corner `high`, with named axes.
    #[inline(never)]
    pub fn plot(x_name: &str, y_name: &str, low: impl Xy, high: impl Xy) -> Self {
        Self::bounding(vec![low.xy(), high.xy()], Scale::Free).with_axes(x_name, y_name)
    }

    /// Adds numbered axes along the left and the bottom.
    #[inline(never)]
    pub fn with_axes(self, x_name: &str, y_name: &str) -> Self {
        Self { axes: Some([x_name.into(), y_name.into()]), ..self }
    }

    /// The width and height. Neither is zero, so that a single point or a horizontal line has a
    /// scale too.
    pub fn extent(&self) -> DVec2 {
        let span = self.high - self.low;
        match self.scale {
            Scale::Free => DVec2::select(span.cmpgt(DVec2::ZERO), span, DVec2::ONE),
            _ if span.max_element() < 1e-9 => DVec2::splat(2.0),
            _ => span.max(DVec2::splat(span.max_element() / 20.0)),
        }
    }

    /// Widens the bounds to hold this point too.
    pub fn include(&mut self, point: impl Xy) {
        self.low = self.low.min(point.xy());
        self.high = self.high.max(point.xy());
    }

    #[inline(never)]
    fn add(&mut self, shape: Shape, role: Role) -> &mut Mark {
        let index = self.marks.len();
        self.marks.push(Mark {
            shape,
            role,
            label: String::new(),
            dashed: false,
            is_spoiler: false,
            color: None,
            is_shade: false,
        });
        &mut self.marks[index]
    }

    pub fn point(&mut self, at: impl Xy, role: Role) -> &mut Mark {
        self.add(Shape::Point(at.xy()), role)
    }

    /// Words with no mark of their own, such as the name of a region.
    #[inline(never)]
    pub fn text(&mut self, at: impl Xy, text: impl Into<String>, role: Role) -> &mut Mark {
        self.add(Shape::Text(at.xy()), role).label(text)
    }

    #[inline(never)]
    pub fn segment(&mut self, from: impl Xy, to: impl Xy, role: Role) -> &mut Mark {
        self.add(Shape::Path(vec![from.xy(), to.xy()]), role)
    }

    /// An arrow, with its label beside the head.
    pub fn arrow(&mut self, from: impl Xy, to: impl Xy, role: Role) -> &mut Mark {
        self.add(Shape::Arrow(from.xy(), to.xy()), role)
    }

    /// The infinite line through two points.
    pub fn line(&mut self, a: impl Xy, b: impl Xy, role: Role) -> &mut Mark {
        self.add(Shape::Line(a.xy(), b.xy()), role)
    }

    /// An open chain of segments, such as a curve of a plot.
    pub fn path(&mut self, points: impl IntoIterator<Item: Xy>, role: Role) -> &mut Mark {
        self.add(Shape::Path(gather(points, Xy::xy)), role)
    }

    /// The outline of a polygon.
    pub fn polygon(&mut self, points: impl IntoIterator<Item: Xy>, role: Role) -> &mut Mark {
        self.closed_path(gather(points, Xy::xy), role)
    }

    #[inline(never)]
    fn closed_path(&mut self, mut points: Vec<DVec2>, role: Role) -> &mut Mark {
        points.extend(points.first().copied());
        self.add(Shape::Path(points), role)
    }

    /// The inside of a polygon, tinted, without an outline. Its label goes in the middle.
    pub fn fill(&mut self, points: impl IntoIterator<Item: Xy>, role: Role) -> &mut Mark {
        self.add(Shape::Fill(gather(points, Xy::xy)), role)
    }

    /// The outline of the box between two opposite corners.
    #[inline(never)]
    pub fn rectangle(&mut self, a: impl Xy, b: impl Xy, role: Role) -> &mut Mark {
        let a = a.xy();
        let b = b.xy();
        self.polygon([a, a.with_x(b.x), b, a.with_y(b.y)], role)
    }

    /// Fills the pixel whose centre is nearest.
    #[inline(never)]
    pub fn pixel(&mut self, at: impl Xy, role: Role) -> &mut Mark {
        let pixel = at.xy().round().as_ivec2();
        self.span(pixel.y, pixel.x, pixel.x, role)
    }

    /// Fills a row of pixels, both ends included.
    pub fn span(&mut self, y: i32, first_x: i32, last_x: i32, role: Role) -> &mut Mark {
        self.add(Shape::Span(IVec2::new(first_x, y), last_x), role)
    }
}
