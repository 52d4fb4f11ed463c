//! The steps that a ray tree and a path share: a ray finds its hit, gathers light, and casts shadow
//! rays.

use glam::Vec3;

use super::diagram::{ARRIVED, Diagram, TRACED};
use crate::lesson::common::rgb::Rgb;
use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::pipeline::traced::{Gathered, LightSample, RayRecord, Source, Stop, SurfaceHit};

/// A weight of at least this is shown as 1, so it is not explained.
const FULL_WEIGHT: f32 = 0.9995;

/// The lines of a lesson's pseudocode that these steps point at.
pub struct PseudocodeLines {
    pub hit: usize,
    pub miss: usize,
    pub emission: usize,
    pub limit: usize,
    pub shadow_ray: usize,
}

/// What a step is about, within its ray.
#[derive(Clone, Copy, PartialEq)]
pub enum RayPart {
    /// The ray has not been cast yet.
    Start,
    Hit,
    /// The shadow ray that has this index.
    Sample(usize),
    /// The directions that lead on from the hit.
    Onward,
    /// All of the ray has been explained.
    End,
}

/// A path or a tree, as far as it has been explained.
pub struct Explainer<'a> {
    pub diagram: &'a Diagram<'a>,
    pub rays: &'a [RayRecord],
    pub is_typed: bool,
    pub lines: PseudocodeLines,
    /// Adds a lesson's own part to the plane of the ray that has this index.
    pub figure: fn(&Self, Plane, usize, RayPart) -> Figure,
    pub sum: Vec3,
}

impl Explainer<'_> {
    /// Adds the steps of one ray, up to the choice of where to go on.
    pub fn ray(&mut self, steps: &mut Steps, index: usize) {
        let ray = &self.rays[index];
        steps.phase(format!("Ray {}", index + 1));
        self.cast(steps, index);
        for gathered in ray.gathered.iter().filter(|gathered| gathered.added != Vec3::ZERO) {
            self.gather(steps, index, gathered);
        }
        let Some(hit) = &ray.hit else { return };
        if ray.stop == Some(Stop::BounceLimit) {
            let text = sentence!(
                "The rays before this one met {surfaces}, which is the limit. No more rays are \
                 cast, so any light that {name} reflects is lost.",
                surfaces = plural(ray.cast.depth as usize, "surface"),
                name = self.diagram.name(hit.instance),
            );
            return steps.add(self.lines.limit, text).figure(|| self.draw(index, RayPart::Hit));
        }
        for (number, sample) in ray.samples.iter().enumerate() {
            self.sample(steps, index, number, hit, sample);
        }
    }

    fn cast(&self, steps: &mut Steps, index: usize) {
        let ray = &self.rays[index];
        let number = index + 1;
        let (line, text) = match &ray.hit {
            Some(hit) => (self.lines.hit, self.describe_hit(number, hit)),
            None if ray.added() == Vec3::ZERO => {
                (self.lines.miss, sentence!("Ray {number} hits nothing, and finds no light."))
            }
            None => {
                (self.lines.miss, sentence!("Ray {number} hits nothing, and leaves the scene."))
            }
        };
        let others = self.rays.iter().map(|other| self.target(other)).chain(["nothing".into()]);
        let question = sentence!("What does ray {number} hit first?");
        steps
            .add(line, text)
            .keep("ray", number)
            .keep("throughput", Rgb(ray.cast.throughput))
            .keep("sum", Rgb(self.sum))
            .ask(Guess::among(question, self.target(ray), others))
            .figure(|| self.draw(index, RayPart::Hit));
    }

    fn describe_hit(&self, number: usize, hit: &SurfaceHit) -> String {
        let found = sentence!(
            "Ray {number} hits {name} at {point}.",
            name = self.diagram.name(hit.instance),
            point = self.point(hit.position),
        );
        let material = &hit.material;
        let surface = if material.diffuse_color() != Vec3::ZERO {
            sentence!("Its albedo is {albedo}.", albedo = Rgb(material.diffuse_color()))
        } else if material.transmission > 0.0 && hit.is_front {
            "The ray meets this clear surface from outside.".into()
        } else if material.transmission > 0.0 {
            "The ray meets this clear surface from inside.".into()
        } else if material.metallic > 0.0 && material.roughness == 0.0 {
            "It is a mirror.".into()
        } else if material.metallic > 0.0 {
            "It is a metal, which only reflects.".into()
        } else {
            "It is black.".into()
        };
        paragraph(&[&found, &surface])
    }

    fn gather(&mut self, steps: &mut Steps, index: usize, gathered: &Gathered) {
        let &Gathered { source, radiance, weight, added } = gathered;
        self.sum += added;
        let radiance = Rgb(radiance);
        let found = match source {
            Source::Ambient => sentence!(
                "An ambient term of {radiance} stands in for the light from other surfaces.",
                radiance
            ),
            _ => sentence!(
                "The ray meets {source}, whose radiance is {radiance}.",
                source = self.source(source),
                radiance
            ),
        };
        let result = if weight < FULL_WEIGHT {
            sentence!(
                "A shadow ray could find it too, so multiple importance sampling weights it by \
                 {weight}. It adds {added}.",
                weight,
                added = Rgb(added)
            )
        } else {
            sentence!("Times the throughput, that adds {added}.", added = Rgb(added))
        };
        let is_miss = matches!(source, Source::Sky | Source::Background);
        steps
            .add(
                if is_miss { self.lines.miss } else { self.lines.emission },
                paragraph(&[&found, &result]),
            )
            .value("added", Rgb(added))
            .keep("sum", Rgb(self.sum))
            .figure(|| self.draw(index, RayPart::Hit));
    }

    fn sample(
        &mut self,
        steps: &mut Steps,
        index: usize,
        number: usize,
        hit: &SurfaceHit,
        sample: &LightSample,
    ) {
        let &LightSample { source, shadow_ray, weight, added } = sample;
        self.sum += added;
        let source = self.source(source);
        let cosine = hit.normal.dot(shadow_ray.ray.direction);
        let throughput = self.rays[index].cast.throughput;
        let albedo = hit.material.diffuse_color();
        let by_lambert = throughput * albedo * cosine;
        let outcome = match shadow_ray.blocker {
            Some(blocker) => sentence!(
                "The shadow ray towards {source} is blocked by {name}, so it adds nothing.",
                name = self.diagram.name(blocker.instance)
            ),
            None if shadow_ray.transmittance != Vec3::ONE => sentence!(
                "The shadow ray to {source} goes straight through something clear, which lets \
                 {share} of the light pass. With N·L = {cosine}, it adds {added}.",
                share = Rgb(shadow_ray.transmittance),
                cosine,
                added = Rgb(added),
            ),
            None if self.is_typed && by_lambert.abs_diff_eq(added, 2e-4) => sentence!(
                "The shadow ray reaches {source}. By Lambert's law it adds throughput × albedo × \
                 N·L = {throughput} × {albedo} × {cosine} = {added}.",
                throughput = Rgb(throughput),
                albedo = Rgb(albedo),
                cosine,
                added = Rgb(added),
            ),
            None if weight < FULL_WEIGHT => sentence!(
                "The shadow ray reaches {source}, at N·L = {cosine}. The next ray could find it \
                 too, so multiple importance sampling weights it by {weight}. It adds {added}.",
                cosine,
                weight,
                added = Rgb(added),
            ),
            None => sentence!(
                "The shadow ray reaches {source}, at N·L = {cosine}. Of the light that the surface \
                 reflects, {added} reaches the eye.",
                cosine,
                added = Rgb(added),
            ),
        };
        let question = sentence!("Does the shadow ray from this hit reach {source}?");
        steps
            .add(self.lines.shadow_ray, outcome)
            .value("N·L", cosine)
            .value("added", Rgb(added))
            .keep("sum", Rgb(self.sum))
            .ask(Guess::yes_no(question, shadow_ray.blocker.is_none()))
            .figure(|| self.draw(index, RayPart::Sample(number)));
    }

    /// The name of what a ray hit.
    pub fn target(&self, ray: &RayRecord) -> String {
        ray.hit.map_or("nothing".into(), |hit| self.diagram.name(hit.instance))
    }

    fn source(&self, source: Source) -> String {
        match source {
            Source::Light(_) if self.is_typed => "the light".into(),
            Source::Light(index) => format!("light {}", index + 1),
            Source::Instance(instance) => self.diagram.name(instance),
            Source::Sky | Source::Ambient => "the sky".into(),
            Source::Background => "the background".into(),
        }
    }

    /// A point as it would be typed. Its z is left out while it is 0.
    pub fn point(&self, point: Vec3) -> String {
        if self.is_typed && point.z.abs() < 5e-4 { show(point.truncate()) } else { show(point) }
    }

    /// The N·L of a ray's first shadow ray, or why there is none, for a table.
    pub fn shadow_ray_cell(ray: &RayRecord) -> String {
        match (ray.samples.first(), ray.hit) {
            (Some(sample), _) if sample.shadow_ray.blocker.is_some() => "blocked".into(),
            (Some(sample), Some(hit)) => show(hit.normal.dot(sample.shadow_ray.ray.direction)),
            _ => "none".into(),
        }
    }

    pub fn json(&self) -> Json {
        let ray = |ray: &RayRecord| {
            json!({
                "kind": ray.cast.kind(),
                "depth": ray.cast.depth,
                "hit": ray.hit.map(|hit| self.diagram.name(hit.instance)),
                "point": ray.hit.map(|hit| hit.position).json(),
                "throughput": ray.cast.throughput.json(),
                "added": ray.added().json(),
            })
        };
        self.rays.iter().map(ray).collect()
    }

    /// The rays up to `index`, which may be one past the last.
    pub fn plane(&self, index: usize, part: RayPart) -> Plane {
        let diagram = self.diagram;
        let mut plane = diagram.blank();
        diagram.draw_eye(&mut plane, &self.rays[0]);
        for (other, ray) in self.rays.iter().enumerate().take(index + 1) {
            let is_current = other == index;
            if is_current && part == RayPart::Start {
                self.draw_direction(&mut plane, ray.ends(0.0)[0], ray.cast.ray.direction);
                continue;
            }
            let role = if is_current && part == RayPart::Hit { Role::Current } else { TRACED };
            diagram.draw_ray(&mut plane, ray, role);
            let shown = match part {
                RayPart::Hit if is_current => 0,
                RayPart::Sample(number) if is_current => number + 1,
                _ => usize::MAX,
            };
            for (number, sample) in ray.samples.iter().enumerate().take(shown) {
                let is_current = is_current && part == RayPart::Sample(number);
                diagram.draw_shadow_ray(&mut plane, &sample.shadow_ray, is_current);
            }
            let Some(hit) = ray.hit else { continue };
            for scattered in ray.scattered.iter().filter(|_| is_current && part == RayPart::Onward)
            {
                self.draw_direction(&mut plane, hit.position, scattered.direction);
            }
            let role = if is_current { Role::Current } else { TRACED };
            plane.point(diagram.at(hit.position), role).label(show(other + 1));
        }
        plane
    }

    fn draw_direction(&self, plane: &mut Plane, from: Vec3, direction: Vec3) {
        let from = self.diagram.at(from);
        let direction = self.diagram.at(direction).normalize_or_zero();
        plane.arrow(from, from + direction * f64::from(self.diagram.reach() / 8.0), Role::Current);
    }

    pub fn draw(&self, index: usize, part: RayPart) -> Figure {
        let legend = [(TRACED, "ray"), (ARRIVED, "shadow ray"), (Role::Rejected, "blocked")];
        (self.figure)(self, self.plane(index, part), index, part).legend(legend)
    }
}
