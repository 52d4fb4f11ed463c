//! Keys for points, vertices and model transforms, and the named vertices that they give.

use glam::{DVec2, DVec3};

use crate::lesson::prelude::*;
use crate::scene::Transform;

pub const AXES: [&str; 3] = ["x", "y", "z"];

pub const fn vector(name: &'static str, help: &'static str) -> Key {
    Key::point(name, 3, help).any_size()
}

/// The key `triangle`, which also takes a single point or any other number of vertices.
pub const fn triangle(help: &'static str) -> Key {
    Key::list("triangle", 2, help).up_to(3).any_size().aliases(&["point", "p", "vertex"])
}

pub const ROTATE: Key = Key::point("rotate", 1, "degrees about x, y and z; one angle is about z")
    .up_to(3)
    .any_size()
    .degrees()
    .step(15.0)
    .neutral("0,0,0");
pub const TRANSLATE: Key =
    Key::point("translate", 2, "tx,ty or tx,ty,tz").up_to(3).any_size().neutral("0,0,0");

/// The axis that a single number was named after, as in `x:90` or `Rx(90)`.
pub fn named_axis(input: &Input, key: &str) -> Option<DVec3> {
    let name = input.name(key, "").to_lowercase();
    AXES.iter().position(|axis| name.ends_with(axis)).map(|axis| DVec3::AXES[axis])
}

/// Reads the keys `rotate` and `translate`.
pub fn rigid_transform(input: &Input) -> Result<Transform> {
    let rotate = match *input.numbers(ROTATE.name) {
        [degrees] => named_axis(input, ROTATE.name).unwrap_or(DVec3::Z) * degrees,
        [x, y, z] => DVec3::new(x, y, z),
        _ => return Err(input.refuse(ROTATE.name, "needs 1 angle (about z) or 3 angles, not 2")),
    };
    let translate = input.vec3(TRANSLATE.name).as_vec3();
    Ok(Transform { rotate: rotate.as_vec3(), translate, ..Transform::default() })
}

/// The points of a list, with the names that were typed or else letters.
pub struct Vertices {
    pub names: Vec<String>,
    /// A z that was left out is 0.
    pub points: Vec<DVec3>,
}

impl Vertices {
    pub fn read(input: &Input, key: &str) -> Self {
        let point = |numbers: &[f64]| {
            DVec2::from_slice(numbers).extend(numbers.get(2).copied().unwrap_or(0.0))
        };
        let points = input.items(key).iter().map(|item| point(&item.numbers)).collect();
        Self { names: input.names(key), points }
    }

    /// The vertex that a run follows: the second, since the first is often the origin.
    pub fn followed(&self) -> usize {
        usize::from(self.points.len() > 1)
    }

    /// Shows the values A, B, C and so on under the names that were typed.
    pub fn label_values(&self, steps: &mut Steps) {
        self.names.iter().enumerate().for_each(|(index, name)| steps.label(letters(index), name));
    }

    /// A table of each vertex's name, position and image.
    pub fn table(&self, header: [&str; 3], images: &[DVec3]) -> Table {
        let mut table = Table::new(header);
        for ((name, point), image) in self.names.iter().zip(&self.points).zip(images) {
            table.row([name.clone(), exact(point), exact(image)], Role::Plain);
        }
        table
    }

    pub fn map<T>(&self, convert: impl Fn(DVec3) -> T) -> Vec<T> {
        self.points.iter().copied().map(convert).collect()
    }

    /// Draws the vertices at `places` as a filled polygon, and highlights the vertex `current`.
    pub fn draw(&self, plane: &mut Plane, places: &[DVec2], role: Role, current: Option<usize>) {
        plane.fill(places, role);
        plane.polygon(places, role);
        self.draw_points(plane, places, role, current);
    }

    pub fn draw_points(
        &self,
        plane: &mut Plane,
        places: &[DVec2],
        role: Role,
        current: Option<usize>,
    ) {
        for (index, (place, name)) in places.iter().zip(&self.names).enumerate() {
            let role = if current == Some(index) { Role::Current } else { role };
            plane.point(place, role).label(name);
        }
    }

    /// Lists the images of the vertices: `A' = (1, 2), B' = (3, 4)`.
    pub fn images(&self, images: &[impl Show]) -> String {
        let named = self.names.iter().zip(images);
        in_full(named.map(|(name, image)| format!("{name}' = {}", exact(image))))
    }
}

/// The points of a circle, close enough together to be drawn as a path.
pub fn circle(center: DVec2, radius: f64) -> impl Iterator<Item = DVec2> {
    (0..=120).map(move |i| center + radius * DVec2::from_angle(f64::from(3 * i).to_radians()))
}

/// Picks one of `choices` at random.
pub fn one_of<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}
