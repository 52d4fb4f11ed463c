//! The figure that the `lighting` and `pbr` lessons share: the vectors at a lit point, a lit ball,
//! and a table of the terms so far.

use glam::{DVec2, Mat3, Vec2, Vec3};

use crate::lesson::common::rgb::Rgb;
use crate::lesson::prelude::*;
use crate::observer::Observer;
use crate::pipeline::light::equation::Event;

const BACKGROUND: Vec3 = Vec3::new(0.13, 0.2, 0.38);
const MARKER: Vec3 = Vec3::new(1.0, 0.2, 0.5);

/// Puts the diagram beside the ball, above the table of `terms`. The table is padded to `rows`, so
/// that the pictures keep their size as it fills.
pub fn point_figure(diagram: Plane, ball: Figure, mut terms: Table, rows: usize) -> Figure {
    terms.rows.resize(terms.rows.len().max(rows), vec![Cell::from("")]);
    let ball = Figure::column([ball, Figure::text("pink: the point")]);
    let pictures = Figure::row([Figure::from(diagram).weight(2), ball]);
    Figure::column([pictures, Figure::from(terms).optional()])
}

/// A row of the table of terms. `displayed` is the term as a screen shows it.
pub fn term_row(name: &str, term: Vec3, displayed: Vec3) -> [Cell; 3] {
    [Cell::from(name), Cell::swatch(displayed.min(Vec3::ONE)), Rgb(term).into()]
}

/// Sums the first `count` terms of a lighting equation. The ambient term comes first, and then the
/// diffuse and the specular term of each light.
pub struct FirstTerms {
    count: usize,
    light: usize,
    pub sum: Vec3,
}

impl FirstTerms {
    pub fn new(count: usize) -> Self {
        Self { count, light: 0, sum: Vec3::ZERO }
    }
}

impl Observer<Event> for FirstTerms {
    fn see(&mut self, event: impl FnOnce() -> Event) {
        let (position, term) = match event() {
            Event::Light { light, .. } => return self.light = light,
            Event::Ambient { term, .. } => (0, term),
            Event::Diffuse { term } => (2 * self.light + 1, term),
            Event::Specular { term, .. } => (2 * self.light + 2, term),
        };
        if position < self.count {
            self.sum += term;
        }
    }
}

/// The unit vectors N, V and L.
#[derive(Clone, Copy)]
pub struct Directions {
    pub normal: Vec3,
    pub to_eye: Vec3,
    pub to_light: Option<Vec3>,
}

impl Directions {
    /// The direction along the surface that leads away from the light.
    fn along_surface(&self) -> Vec3 {
        let normal = self.normal.normalize_or(Vec3::Z);
        let candidates = [-self.to_light.unwrap_or(normal), self.to_eye];
        (candidates.map(|vector| vector.reject_from(normal)).into_iter())
            .find(|vector| vector.length() > 1e-4)
            .map_or(normal.any_orthonormal_vector(), Vec3::normalize)
    }

    /// Projects a vector onto the plane that contains N and L.
    pub fn projected(&self, vector: Vec3) -> DVec2 {
        Vec2::new(vector.dot(self.along_surface()), vector.dot(self.normal)).as_dvec2()
    }

    /// A polar plot of `length` over the directions of the eye above the surface.
    pub fn lobe(&self, length: impl Fn(Vec3) -> f32) -> Vec<Vec2> {
        let along = self.along_surface();
        let eyes = (0..=90).map(|step| Vec2::from_angle((2.0 * step as f32).to_radians()));
        eyes.map(|eye| eye * length(along * eye.x + self.normal * eye.y)).collect()
    }

    /// The surface with N, V and L, and with R or H if it is given. Arrows that coincide are drawn
    /// once, with all their names.
    pub fn diagram(&self, current: Option<(&str, Vec3)>) -> Plane {
        let mut arrows = vec![("N", self.normal, Role::Plain), ("V", self.to_eye, Role::Series(2))];
        arrows.extend(self.to_light.map(|to_light| ("L", to_light, Role::Series(4))));
        let lowest = arrows.iter().fold(-0.15, |low, arrow| self.projected(arrow.1).y.min(low));
        arrows.extend(current.map(|(name, vector)| (name, vector, Role::Current)));
        let mut plane = Plane::around([(-0.95, lowest), (0.95, 1.1)]);
        plane.fill([(-1.0, 0.0), (1.0, 0.0), (1.0, -0.15), (-1.0, -0.15)], Role::Faint);
        plane.segment((-1.0, 0.0), (1.0, 0.0), Role::Plain);
        for (index, &(_, vector, role)) in arrows.iter().enumerate() {
            let tip = self.projected(vector);
            let is_same =
                |other: &&(&str, Vec3, Role)| self.projected(other.1).distance(tip) < 1e-3;
            if !arrows[index + 1..].iter().any(|other| is_same(&other)) {
                let names: Vec<_> = arrows.iter().filter(is_same).map(|arrow| arrow.0).collect();
                plane.arrow(DVec2::ZERO, tip, role).label(names.join(" = "));
            }
        }
        plane
    }

    /// A ball seen along V, with a mark at N. `shade` gives the colour for each normal.
    pub fn ball(&self, shade: impl Fn(Vec3) -> Vec3 + 'static) -> Image {
        let toward = self.to_eye.normalize_or(Vec3::Z);
        let right =
            self.along_surface().reject_from(toward).normalize_or(toward.any_orthonormal_vector());
        // Turned so that the light comes from the upper left.
        let normal_from_picture =
            Mat3::from_cols(right, toward.cross(right), toward) * Mat3::from_rotation_z(0.7);
        let mark = normal_from_picture.transpose() * self.normal;
        Image::shaded(1.0, move |pixel, size| {
            let marked = ((mark.truncate() * Vec2::new(0.5, -0.5) + 0.5) * size).min(size - 1.0);
            let off_mark = (pixel.floor() - marked.floor()).abs();
            if mark.z >= 0.0
                && off_mark.min_element() == 0.0
                && off_mark.max_element() == (size.x / 24.0).floor()
            {
                return MARKER;
            }
            let at = (pixel / size - 0.5) * Vec2::new(2.0, -2.0);
            let on_ball = at.extend((1.0 - at.length_squared()).max(0.0).sqrt()).normalize();
            let coverage = ((1.0 - at.length()) * size.x / 2.0 + 0.5).clamp(0.0, 1.0);
            BACKGROUND.lerp(shade(normal_from_picture * on_ball), coverage)
        })
    }
}
