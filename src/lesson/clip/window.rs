//! The input of the lessons that clip to an axis-aligned window in 2D or 3D, and the drawing of
//! that window.

use glam::{DVec2, DVec3};

use crate::lesson::common::geometry::AXES;
use crate::lesson::common::wording::endpoint_names;
use crate::lesson::figure::Mark;
use crate::lesson::prelude::*;
use crate::limits::LESSON_COORDINATE;

/// The names of the sides, in the order of an outcode's bits.
pub const SIDES: [&str; 6] = ["top", "bottom", "right", "left", "far", "near"];

pub const FROM: Key = Key::point("from", 2, "the endpoint P0: x,y or x,y,z").up_to(3).movable();
pub const TO: Key = Key::point("to", 2, "the endpoint P1").up_to(3).movable();
pub const WINDOW: Key =
    Key::point("window", 4, "xmin,ymin,xmax,ymax; in 3D, three minima and three maxima")
        .up_to(6)
        .of_points(2)
        .movable();
pub const ORDER: Key =
    Key::text("order", "the order of the sides: the letters l, r, b, t").neutral("tbrl");

/// Reads a key that lists the four sides, as indices into [`SIDES`]. It takes `lrbt` or
/// `left, right, bottom, top`. The far and near sides always come last.
pub fn sides_in(input: &Input, key: &str) -> Result<[usize; 6]> {
    let mut text = input.text(key).to_lowercase();
    for side in &SIDES[..4] {
        text = text.replace(side, &side[..1]);
    }
    let letters = text.chars().filter(|c| c.is_alphanumeric());
    let order: Vec<_> = letters.map(|letter| "tbrl".find(letter)).collect();
    match order[..] {
        [Some(a), Some(b), Some(c), Some(d)] if (0..4).all(|side| order.contains(&Some(side))) => {
            Ok([a, b, c, d, 4, 5])
        }
        _ => {
            Err(input.refuse(key, "needs each of l (left), r (right), b (bottom) and t (top) once"))
        }
    }
}

pub struct Window {
    pub min: DVec3,
    pub max: DVec3,
    pub dimensions: usize,
}

impl Window {
    /// Reads the key `window`. A 2D window is given a z range that holds every valid input.
    pub fn read(input: &Input) -> Result<Self> {
        let (min, max, dimensions) = match *input.numbers("window") {
            [l, b, r, t] => {
                (DVec3::new(l, b, -LESSON_COORDINATE), DVec3::new(r, t, LESSON_COORDINATE), 2)
            }
            [l, b, f, r, t, n] => (DVec3::new(l, b, f), DVec3::new(r, t, n), 3),
            _ => return Err(input.refuse("window", "needs 4 numbers, or 6 in 3D, not 5")),
        };
        let Some(axis) = (0..3).find(|&axis| min[axis] > max[axis]) else {
            return Ok(Self { min, max, dimensions });
        };
        let name = AXES[axis];
        let low = show(min[axis]);
        let high = show(max[axis]);
        Err(input.refuse(
            "window",
            format!("gives the minima first, as xmin,ymin,xmax,ymax, but its {name} runs from {low} down to {high}"),
        ))
    }
}

/// A segment to be clipped to a window.
pub struct ClipProblem {
    pub ends: [DVec3; 2],
    pub names: [String; 2],
    pub window: Window,
    /// How many coordinates a point is printed with: 2 or 3.
    coordinate_count: usize,
}

impl ClipProblem {
    pub fn read(input: &Input) -> Result<Self> {
        let window = Window::read(input)?;
        let coordinate_count =
            window.dimensions.max(input.numbers("from").len()).max(input.numbers("to").len());
        let names = endpoint_names(input, ["P0", "P1"]);
        Ok(Self { ends: [input.vec3("from"), input.vec3("to")], names, window, coordinate_count })
    }

    /// The coordinates of `point` that are printed.
    pub fn coordinates_of<'p>(&self, point: &'p DVec3) -> &'p [f64] {
        &AsRef::<[f64; 3]>::as_ref(point)[..self.coordinate_count]
    }

    pub fn json(&self, segment: Option<[DVec3; 2]>) -> Json {
        segment.map_or(Json::Null, |ends| {
            ends.iter().map(|end| self.coordinates_of(end).json()).collect()
        })
    }

    /// Draws the window from the front and, in 3D, from above as well. `margin` is the space around
    /// it as a fraction of its size, and `draw` adds marks to each view.
    pub fn figure(&self, margin: f64, draw: impl Fn(&mut WindowView)) -> Figure {
        let view = |up: usize| {
            let mut view = self.view(up, margin);
            draw(&mut view);
            Figure::from(view.plane)
        };
        if self.window.dimensions == 2 { view(1) } else { Figure::row([view(1), view(2)]) }
    }

    fn view(&self, up: usize, margin: f64) -> WindowView {
        let flat = |point: DVec3| DVec2::new(point.x, point[up]);
        let min = flat(self.window.min);
        let max = flat(self.window.max);
        let margin = DVec2::splat(((max - min).max_element() * margin).max(0.01));
        let in_view = [min - margin, max + margin, flat(self.ends[0]), flat(self.ends[1])];
        let mut plane = Plane::around(in_view).with_axes("x", AXES[up]);
        plane.rectangle(min, max, Role::Plain);
        WindowView { plane, up, min, max }
    }
}

/// An orthographic view of the window, with x across and y or z upward.
pub struct WindowView {
    pub plane: Plane,
    /// The index of the axis that points upward.
    pub up: usize,
    pub min: DVec2,
    pub max: DVec2,
}

impl WindowView {
    pub fn at(&self, point: DVec3) -> DVec2 {
        DVec2::new(point.x, point[self.up])
    }

    pub fn segment(&mut self, ends: [DVec3; 2], role: Role) -> &mut Mark {
        self.plane.segment(self.at(ends[0]), self.at(ends[1]), role)
    }

    pub fn point(&mut self, point: DVec3, role: Role) -> &mut Mark {
        self.plane.point(self.at(point), role)
    }

    /// Draws the line on which the coordinate `axis` equals `bound`, if this view shows that axis.
    pub fn boundary(&mut self, axis: usize, bound: f64, role: Role) {
        if axis == 0 {
            self.plane.line((bound, 0), (bound, 1), role).dashed();
        } else if axis == self.up {
            self.plane.line((0, bound), (1, bound), role).dashed();
        }
    }
}

/// The last line of a line clipper's solution.
pub fn clipped_answer(kept: Option<[&[f64]; 2]>) -> String {
    match kept {
        None => "The segment is rejected: no part of it is inside.".into(),
        Some([from, to]) => sentence!(
            "The clipped segment runs from {from} to {to}.",
            from = exact(from),
            to = exact(to)
        ),
    }
}

/// Makes up a segment that has an end outside the window and usually crosses it.
pub fn random(rng: &mut Rng) -> String {
    let width = rng.i32(7..=10);
    let height = rng.i32(4..=6);
    // An endpoint on a side's line would often leave only a point.
    let off_sides = |at: i32, size: i32| at + i32::from(at == 0) - i32::from(at == size);
    let from = (rng.i32(-4..=-1), off_sides(rng.i32(-3..=height + 3), height));
    let to =
        (off_sides(rng.i32(2..=width + 4), width), off_sides(rng.i32(-3..=height + 3), height));
    let (from, to) = if rng.bool() { (from, to) } else { (to, from) };
    format!("from={},{} to={},{} window=0,0,{width},{height}", from.0, from.1, to.0, to.1)
}
