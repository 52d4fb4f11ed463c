//! The `plane-projection` lesson: projects points onto the plane z = d, in perspective or along
//! parallel projectors.

use glam::{DMat4, DVec2, DVec3};

use super::volume::divided;
use crate::lesson::common::geometry::{Vertices, one_of};
use crate::lesson::common::matrices::{self, unrounded};
use crate::lesson::prelude::*;
use crate::pipeline::camera::plane_projection::{Event, Factor, Projectors, onto_plane};

pub const LESSON: Lesson = Lesson {
    name: "plane-projection",
    title: "Projecting onto a plane",
    stage: Stage::Camera,
    opening: Opening {
        problem: "Find the image of a 3D point on the projection plane (view plane) z = d.",
        idea: "The image is where the point's projector intersects the plane. In perspective, all \
            projectors meet in the centre of projection, and similar triangles give x' = x d / z. \
            In a parallel projection they have one direction: perpendicular to the plane \
            (orthographic), or oblique (cavalier and cabinet).",
        cost: "One matrix product for each point, and in perspective one division.",
        fails: "Depth is lost, so hidden surfaces cannot be removed afterwards. This lesson looks \
            down +z, as many books do. OpenGL looks down -z.",
        next: &["projection", "frustum-matrix"],
    },
    pseudocode: &[
        "M = identity",
        "move centre or plane to origin",
        "perspective: w = z / d",
        "oblique: shear x and y by z",
        "parallel: z = 0",
        "move back",
        "for each point P",
        "  (x, y, z, w) = M × P",
        "  P' = (x / w, y / w)",
    ],
    keys: &[
        Key::list("points", 3, "one or more points, each x,y,z"),
        Key::choice(
            "kind",
            &["perspective", "orthographic", "cavalier", "cabinet"],
            "the projection",
        ),
        Key::point("center", 3, "the centre of projection, in perspective")
            .used_with("kind", &["perspective"])
            .neutral("0,0,0"),
        Key::number("d", "the projection plane is z = d").neutral("0").aliases(&[
            "z",
            "zvp",
            "zp",
            "plane",
            "f",
            "focal-length",
        ]),
        Key::number("angle", "oblique: the direction in which the z axis is drawn, in degrees")
            .used_with("kind", &["cavalier", "cabinet"])
            .degrees()
            .step(15.0)
            .aliases(&["alpha", "α"])
            .neutral("45"),
    ],
    examples: &[
        Example {
            name: "perspective",
            about: "B is twice as far as A, so its image is half as far out",
            input: "points=2,3,4 2,3,8 -3,-3,6 kind=perspective d=2",
        },
        Example {
            name: "center",
            about: "a cube, from a centre on the z axis onto z = 0",
            input: "points=1,1,0 3,1,0 3,3,0 1,3,0 1,1,4 3,1,4 3,3,4 1,3,4 center=0,0,-4 d=0",
        },
        Example { name: "orthographic", about: "z is simply dropped", input: "kind=orthographic" },
        Example {
            name: "cavalier",
            about: "edges along z keep their length",
            input: "points=0,0,0 2,0,0 2,2,0 0,2,0 0,0,2 2,0,2 2,2,2 0,2,2 kind=cavalier d=0 \
                angle=30",
        },
        Example {
            name: "cabinet",
            about: "edges along z are halved, which looks more like a cube",
            input: "points=0,0,0 2,0,0 2,2,0 0,2,0 0,0,2 2,0,2 2,2,2 0,2,2 kind=cabinet d=0",
        },
        Example {
            name: "behind",
            about: "points beside and behind the centre",
            input: "points=2,3,4 1,2,0 1,2,-4",
        },
    ],
    random,
    demo: Demo { name: "showcase", settings: &[("projection", "orthographic")] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let points = [4, 8, 6].map(|z| format!("{},{z}", random_point(rng, 2, 6))).join(" ");
    let projection = one_of(
        rng,
        &[
            "d=2",
            "d=3",
            "center=0,0,-4 d=0",
            "kind=cavalier d=0 angle=30",
            "kind=cabinet d=0 angle=60",
        ],
    );
    format!("points={points} {projection}")
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    if !input.name("d", "z").eq_ignore_ascii_case("z") {
        return Err(input.refuse("d", "must give a plane of constant z"));
    }
    let d = input.number("d");
    let direction = DVec2::from_angle(input.number("angle").to_radians());
    let projectors = match input.text("kind") {
        "perspective" => Projectors::Through(input.vec3("center")),
        "orthographic" => Projectors::Parallel(DVec2::ZERO),
        "cavalier" => Projectors::Parallel(direction),
        _ => Projectors::Parallel(direction / 2.0),
    };
    if matches!(projectors, Projectors::Through(center) if (d - center.z).abs() < 1e-9) {
        let cause = sentence!("must not be {d}: the plane would pass through the centre", d);
        return Err(input.refuse("d", cause));
    }
    let (events, matrix) = observe(|events| onto_plane(d, projectors, events));
    let vertices = Vertices::read(input, "points");
    let images = vertices.map(|point| divided(matrix * point.extend(1.0)));
    let run = PlaneProjectionRun { vertices, d, projectors, matrix, images };
    steps.phase("Build the matrix");
    let text = run.introduction(input.number("angle"));
    steps.add(0, text).keep("d", d).figure(|| run.draw(0));
    let mut before = DMat4::IDENTITY;
    for event in events {
        run.multiply(steps, event, before);
        before = event.product;
    }
    steps.phase("Project the points");
    let images: Vec<_> = run.images.iter().map(|image| image.map(DVec3::truncate)).collect();
    let mut table = Table::new(["point", "P", "M × P", "x'", "y'"]);
    for (index, &point) in run.vertices.points.iter().enumerate() {
        run.project(steps, index);
        let [x, y] = [0, 1].map(|axis| exact(images[index].map(|image| image[axis])));
        let product = show((matrix * point.extend(1.0)).to_array().map(unrounded));
        table.row([run.vertices.names[index].clone(), exact(point), product, x, y], Role::Plain);
    }
    let note = match projectors {
        Projectors::Through(_) => "Points are columns. The image is (x / w, y / w).",
        Projectors::Parallel(DVec2::ZERO) => {
            "Points are columns. The projectors are parallel to z."
        }
        Projectors::Parallel(_) => {
            "x' = x + L (z - d) cos φ and y' = y + L (z - d) sin φ. L is 1 for \
             cavalier and 1/2 for cabinet."
        }
    };
    let mut solution =
        Solution::new("Find the projection matrix M and the image of each point.", table)
            .given(2)
            .note(note)
            .table("M", matrices::exact_matrix(matrix))
            .answer(format!("{}.", run.vertices.images(&images)));
    if let Projectors::Through(center) = projectors {
        solution = run.with_direction_of_view(solution, center);
    }
    let corners = images.iter().flatten().flat_map(|image| [image - 1.0, image + 1.0]);
    let reach = corners.fold(DVec2::splat(3.0), |reach, corner| reach.max(corner.abs()));
    solution.grid = Some(Plane::around([-reach, reach]).with_axes("x'", "y'"));
    steps.solution(solution);
    Ok(json!({ "points": images[..].json(), "matrix": matrices::json(matrix) }))
}

struct PlaneProjectionRun {
    vertices: Vertices,
    d: f64,
    projectors: Projectors,
    matrix: DMat4,
    /// The image of each point. One whose projector is parallel to the plane has none.
    images: Vec<Option<DVec3>>,
}

impl PlaneProjectionRun {
    /// Says which way the centre looks, and which points are not in front of it.
    fn with_direction_of_view(&self, solution: Solution, center: DVec3) -> Solution {
        let [ahead, back] = if self.d > center.z { ["+z", "-z"] } else { ["-z", "+z"] };
        let d = fraction(self.d);
        let mut solution = solution
            .note(format!("The view is along {ahead}, from the centre to the plane z = {d}."));
        let mirrored = fraction(2.0 * center.z - self.d);
        solution.hints.push(format!("To look along {back} instead, give d={mirrored}."));
        for ((name, point), image) in
            self.vertices.names.iter().zip(&self.vertices.points).zip(&self.images)
        {
            if image.is_none() {
                solution = solution.answer(format!(
                    "{name} has no image: it has the centre's z, so w = 0 and its projector never \
                     meets the plane."
                ));
            } else if (point.z - center.z) * (self.d - center.z) < 0.0 {
                solution = solution.answer(format!(
                    "{name} is behind the centre, so a camera would not see it, and its image is \
                     upside down."
                ));
            }
        }
        solution
    }

    fn introduction(&self, angle: f64) -> String {
        let d = self.d;
        match self.projectors {
            Projectors::Through(center) => sentence!(
                "This is a perspective projection onto the plane z = {d}. Each point's projector \
                 is the line from that point to the centre of projection, {center}.",
                d,
                center
            ),
            Projectors::Parallel(DVec2::ZERO) => sentence!(
                "This is an orthographic projection onto the plane z = {d}. The projectors are \
                 parallel, and perpendicular to the plane.",
                d
            ),
            Projectors::Parallel(slope) => sentence!(
                "This is an oblique projection onto the plane z = {d}. A unit along z is drawn \
                 with the length L = {length}, at the angle φ = {angle}° from the x axis.",
                d,
                length = slope.length(),
                angle
            ),
        }
    }

    fn multiply(&self, steps: &mut Steps, Event { factor, matrix, product }: Event, before: DMat4) {
        let offset = matrix.w_axis.truncate();
        let is_perspective = matches!(self.projectors, Projectors::Through(_));
        let mut guess = None;
        let (line, name, text) = match factor {
            Factor::ToOrigin if is_perspective => (
                1,
                "T",
                sentence!("Translate by {offset}, so that the centre is the origin.", offset),
            ),
            Factor::ToOrigin => {
                (1, "T", sentence!("Translate by {offset}, so that the plane is z = 0.", offset))
            }
            Factor::Perspective => {
                let entry = matrix.z_axis.w;
                let question = "Row 4 is (0, 0, k, 0), and w must be 1 on the plane. What is k?";
                guess = Some(Guess::typed(question, entry));
                let text = sentence!(
                    "The plane is at d = {d} from the centre. By similar triangles, x' = x d / z = \
                     x / (z / d). So row 4 holds 1/d = {entry}, which makes w = z / d.",
                    d = entry.recip(),
                    entry = fraction(entry)
                );
                (2, "perspective", text)
            }
            Factor::Shear => {
                let slope = matrix.z_axis.truncate().truncate();
                guess = Some(Guess::typed("What is (L cos φ, L sin φ)?", slope));
                let text = sentence!(
                    "Shear: add z times L cos φ = {x} to x, and z times L sin φ = {y} to y. Now \
                     the projectors are parallel to the z axis.",
                    x = slope.x,
                    y = slope.y
                );
                (3, "shear", text)
            }
            Factor::Flatten => {
                guess = Some(Guess::pick("Which coordinate is dropped?", ["x", "y", "z"], 2));
                (4, "drop z", "Set z to 0. This is the orthographic projection onto z = 0.".into())
            }
            Factor::Back => (5, "T back", sentence!("Translate back by {offset}.", offset)),
        };
        steps.add(line, text).ask(guess).figure(|| {
            let numbers = matrices::product([(name, matrix), ("M", before), ("new M", product)]);
            Figure::column([self.draw(0), numbers])
        });
    }

    fn project(&self, steps: &mut Steps, index: usize) {
        let name = &self.vertices.names[index];
        let point = self.vertices.points[index];
        let product = self.matrix * point.extend(1.0);
        let image = self.images[index].map(DVec3::truncate);
        let text = match (image, self.projectors) {
            (None, _) => sentence!(
                "M × {name} = {product} has w = 0. The projector of {name} is parallel to the \
                 plane, so {name} has no image.",
                product
            ),
            (Some(image), Projectors::Parallel(_)) => sentence!(
                "M × {name} = {product}. In a parallel projection w stays 1, so {name}' = {image}.",
                product,
                image
            ),
            (Some(image), _) if product.w < 0.0 => sentence!(
                "M × {name} = {product}. Divide by w: {name}' = {image}. w is negative, so {name} \
                 is behind the centre and its image is upside down.",
                product,
                image
            ),
            (Some(image), _) => sentence!(
                "M × {name} = {product} in homogeneous coordinates. Divide by w = {w}: {name}' = \
                 {image}.",
                product,
                w = unrounded(product.w),
                image = exact(image)
            ),
        };
        let question = sentence!("What is the image (x', y') of {name} {point}?", point);
        steps
            .add(8, text)
            .value("w", product.w)
            .keep(format!("{name}'"), image)
            .ask(image.map(|image| Guess::typed(question, image)))
            .figure(|| self.draw(index + 1));
    }

    /// Draws the side view and the plane, with the images of the first `count` points.
    fn draw(&self, count: usize) -> Figure {
        let side = self.side_view(count).titled("from the side");
        let front = self.front_view(count).titled("the plane");
        Figure::row(match self.projectors {
            Projectors::Parallel(_) if count > 0 => [side.optional(), front],
            _ if count > 0 => [side, front],
            _ => [side, front.optional()],
        })
    }

    fn side_view(&self, count: usize) -> Plane {
        let flat = |point: DVec3| DVec2::new(point.z, point.y);
        let points = self.vertices.map(flat);
        let images = self.images.iter().flatten().copied().map(flat);
        let in_view = points.iter().copied().chain(images).chain([DVec2::X * self.d]);
        let mut plane = Plane::around(in_view).with_axes("z", "y");
        plane.line((0, 0), (1, 0), Role::Faint).dashed();
        plane.line((self.d, 0), (self.d, 1), Role::Accepted);
        plane.text((self.d, plane.low.y), "z = d", Role::Accepted);
        let current = count.checked_sub(1);
        for (index, image) in self.images.iter().enumerate() {
            let role = if current == Some(index) { Role::Current } else { Role::Faint };
            let ends = image.map(flat).into_iter().chain([points[index]]);
            match self.projectors {
                Projectors::Through(center) => {
                    plane.path([flat(center)].into_iter().chain(ends), role)
                }
                Projectors::Parallel(_) => plane.path(ends, role),
            };
        }
        if let Projectors::Through(center) = self.projectors {
            plane.include(flat(center));
            plane.point(flat(center), Role::Series(4)).label("centre");
        }
        self.vertices.draw_points(&mut plane, &points, Role::Series(2), current);
        if let Some(image) = current.and_then(|index| self.images[index]) {
            plane.point(flat(image), Role::Accepted);
        }
        plane
    }

    fn front_view(&self, count: usize) -> Plane {
        let in_view = self.images.iter().flatten().map(|image| image.truncate());
        let mut plane = Plane::around(in_view.chain([DVec2::ZERO])).with_axes("x'", "y'");
        let shown = || (0..count).filter_map(|index| Some((index, self.images[index]?.truncate())));
        for (index, image) in shown() {
            for (_, other) in
                shown().filter(|&(other, _)| other < index && self.are_joined(other, index))
            {
                plane.segment(image, other, Role::Series(2));
            }
            let role = if index + 1 == count { Role::Current } else { Role::Series(2) };
            plane.point(image, role).label(format!("{}'", self.vertices.names[index]));
        }
        plane
    }

    /// Eight points are drawn as a box, whose edges follow the axes. Others make a polygon.
    fn are_joined(&self, first: usize, second: usize) -> bool {
        let points = &self.vertices.points;
        match points.len() {
            8 => points[first].cmpne(points[second]).bitmask().count_ones() == 1,
            count => second - first == 1 || second - first == count - 1,
        }
    }
}
