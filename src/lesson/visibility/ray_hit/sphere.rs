//! The steps of the `ray-hit` lesson for a sphere: the quadratic equation and its roots.

use glam::{DVec2, DVec3};

use super::{Hit, RayRun};
use crate::lesson::common::geometry;
use crate::lesson::prelude::*;
use crate::pipeline::visibility::ray_hit::{SphereEvent, sphere};

pub fn record(input: &Input, ray: &mut RayRun, steps: &mut Steps) -> Result<Option<Hit>> {
    let center = input.vec3("sphere");
    let radius = input.vec4("sphere").w;
    if radius < 1e-9 {
        return Err(input.refuse("sphere", "is x,y,z,r, and its radius r must be more than 0"));
    }
    let (events, t) = observe(|events| sphere(ray.origin, ray.direction, center, radius, events));
    let mut section = SphereSection::new(ray, center, radius);
    steps.phase("The equation");
    let text = sentence!(
        "The ray is P(t) = {origin} + t {direction}. It is on the sphere where |P(t) - C|² = r², \
         with C = {center} and r = {radius}.",
        origin = ray.origin,
        direction = ray.direction,
        center,
        radius
    );
    steps.add(0, text).keep("O", ray.origin).keep("D", ray.direction).figure(|| section.draw());
    for event in events {
        match event {
            SphereEvent::Coefficients(abc) => section.expand(steps, ray, ray.origin - center, abc),
            SphereEvent::Discriminant(value) => section.count_roots(steps, ray, value),
            SphereEvent::Roots(roots) => section.solve(steps, ray, roots, t),
        }
    }
    let hit = t.map(|t| Hit { t, normal: (ray.at(t) - center) / radius });
    if let Some(hit) = hit {
        ray.explain_hit(steps, hit, || section.draw());
    }
    Ok(hit)
}

/// The plane through the ray and the sphere's centre. The ray runs along its x axis.
struct SphereSection {
    direction_length: f64,
    center: DVec2,
    radius: f64,
    coefficients: [f64; 3],
    roots: Vec<f64>,
    hit: Option<f64>,
}

impl SphereSection {
    fn new(ray: &RayRun, center: DVec3, radius: f64) -> Self {
        let along = ray.direction.normalize();
        let offset = center - ray.origin;
        Self {
            direction_length: ray.direction.length(),
            center: DVec2::new(offset.dot(along), -offset.reject_from(along).length()),
            radius,
            coefficients: [0.0; 3],
            roots: Vec::new(),
            hit: None,
        }
    }

    fn expand(&mut self, steps: &mut Steps, ray: &mut RayRun, offset: DVec3, [a, b, c]: [f64; 3]) {
        self.coefficients = [a, b, c];
        ray.add_row("a", "D·D", a);
        ray.add_row("b", "2 D·(O - C)", b);
        ray.add_row("c", "|O - C|² - r²", c);
        let text = sentence!(
            "Expand it to a t² + b t + c = 0. With O - C = {offset}: a = D·D = {a}, b = \
             2 D·(O - C) = {b}, and c = |O - C|² - r² = {c}.",
            offset,
            a,
            b,
            c
        );
        let question = sentence!("O - C = {offset}. What is b = 2 D·(O - C)?", offset);
        let step = steps.add(1, text).keep("a", a).keep("b", b).keep("c", c);
        step.ask(Guess::typed(question, b)).figure(|| self.draw());
    }

    fn count_roots(&self, steps: &mut Steps, ray: &mut RayRun, value: f64) {
        ray.add_row("Δ", "b² - 4ac", value);
        let text = if value < 0.0 {
            sentence!(
                "The discriminant b² - 4ac = {value} is negative. There is no real root, so the \
                 ray misses the sphere.",
                value
            )
        } else if value == 0.0 {
            "The discriminant b² - 4ac is 0. There is one double root, so the ray's line is \
             tangent to the sphere."
                .into()
        } else {
            sentence!(
                "The discriminant b² - 4ac = {value} is positive. There are two roots, so the \
                 ray's line enters the sphere and leaves it.",
                value
            )
        };
        steps.phase("The roots");
        let guess = Guess::typed("What is the discriminant b² - 4ac?", value);
        steps.add(2, text).keep("Δ", value).ask(guess).figure(|| self.draw());
    }

    fn solve(&mut self, steps: &mut Steps, ray: &mut RayRun, [t1, t2]: [f64; 2], hit: Option<f64>) {
        let [a, b, _] = self.coefficients;
        self.roots = vec![t1, t2];
        ray.add_row("t1", "(-b - √Δ) / 2a", t1);
        ray.add_row("t2", "(-b + √Δ) / 2a", t2);
        let text = sentence!(
            "The quadratic formula gives t = ({minus_b} ± {root}) / {twice_a}. So t1 = {t1} and \
             t2 = {t2}.",
            minus_b = -b,
            root = a * (t2 - t1),
            twice_a = 2.0 * a,
            t1 = exact(t1),
            t2 = exact(t2)
        );
        let guess = Guess::typed("What is the smaller root, t1?", t1);
        steps.add(3, text).keep("t1", t1).keep("t2", t2).ask(guess).figure(|| self.draw());
        self.hit = hit;
        let (answer, text) = match hit {
            None => (2, "No root is positive. The sphere is behind the origin, so the ray misses."),
            Some(t) if t == t1 => (0, "t1 is the least positive root, so it is the first hit."),
            Some(_) => {
                (1, "t1 is not positive: the origin is not outside the sphere. So t2 is the hit.")
            }
        };
        steps.phase("The hit");
        let guess = Guess::pick("Which root is the first hit?", ["t1", "t2", "neither"], answer);
        steps.add(9, text).keep("t", hit).ask(guess).figure(|| self.draw());
    }

    fn draw(&self) -> Figure {
        let end = (self.center.x + 1.4 * self.radius).max(1.5 * self.direction_length);
        let extremes =
            [DVec2::ZERO, DVec2::X * end, self.center - self.radius, self.center + self.radius];
        let mut plane = Plane::around(extremes);
        plane.path(geometry::circle(self.center, self.radius), Role::Series(2));
        plane.point(self.center, Role::Series(2)).label("C");
        plane.line((0, 0), (1, 0), Role::Faint).dashed();
        plane.segment((0, 0), (end, 0), Role::Plain);
        plane.arrow((0, 0), (self.direction_length, 0), Role::Series(4)).label("D");
        plane.point((0, 0), Role::Plain).label("O");
        for (&t, name) in self.roots.iter().zip(["t1", "t2"]) {
            let role = if self.hit == Some(t) { Role::Current } else { Role::Accepted };
            plane.point((t * self.direction_length, 0), role).label(name);
        }
        if let Some(point) = self.hit.map(|t| DVec2::X * t * self.direction_length) {
            let tip = point + (point - self.center) * 0.5;
            plane.include(tip);
            plane.arrow(point, tip, Role::Accepted).label("N");
        }
        plane.titled("the plane through the ray and the centre")
    }
}
