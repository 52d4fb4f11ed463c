//! The `frustum-matrix` lesson: builds the matrix of `glFrustum` or `glOrtho` row by row, and
//! applies it to a point.

use glam::{DMat4, DVec2, DVec3};

use super::volume::{self, in_section};
use crate::lesson::common::camera;
use crate::lesson::common::geometry::{AXES, one_of};
use crate::lesson::common::matrices::{self, unrounded};
use crate::lesson::prelude::*;
use crate::pipeline::camera::frustum_matrix::{Event, ViewVolume, clip_from_view};
use crate::scene::Projection;

pub const LESSON: Lesson = Lesson {
    name: "frustum-matrix",
    title: "The glFrustum and glOrtho matrices",
    stage: Stage::Camera,
    opening: Opening {
        problem: "Map a view volume, which may be off-centre, to the canonical view volume: the \
            cube from -1 to 1 on each axis.",
        idea: "Six numbers give the volume: left, right, bottom and top on the near plane, and the \
            distances near and far. Each row of the matrix sends one pair of them to -1 and 1. In \
            perspective this happens after the division by w = -z.",
        cost: "One matrix product and one division for each vertex.",
        fails: "In perspective, near must be more than 0. These are OpenGL's matrices: the camera \
            looks down -z. Direct3D and Vulkan map depth to 0..1, so their third row differs.",
        next: &["homogeneous-clip", "depth-precision"],
    },
    pseudocode: &[
        "given l, r, b, t, n, f",
        "row 4: w = -z; ortho: w = 1",
        "row 1: l to -1, r to 1",
        "row 2: b to -1, t to 1",
        "row 3: -n to -1, -f to 1",
        "clip = P × (x, y, z, 1)",
        "ndc = clip / w",
    ],
    keys: &[
        Key::point("volume", 6, "left,right,bottom,top,near,far, as for glFrustum").of_points(3),
        camera::PROJECTION,
        Key::point("point", 3, "a point in view space, where z < 0 is ahead").optional(),
    ],
    examples: &[
        Example {
            name: "off-centre",
            about: "an asymmetric frustum needs a shear",
            input: "volume=-1,3,-1,1.5,2,6 projection=perspective point=4,1,-4",
        },
        Example {
            name: "symmetric",
            about: "the frustum of gluPerspective, with fov = 90°",
            input: "volume=-2,2,-2,2,2,6",
        },
        Example {
            name: "ortho",
            about: "glOrtho only scales and translates",
            input: "volume=0,8,-1,3,2,6 projection=orthographic",
        },
        Example { name: "too-far", about: "a point beyond the far plane", input: "point=1,1,-8" },
        Example { name: "behind", about: "behind the eye, w is negative", input: "point=1,1,2" },
    ],
    random,
    demo: Demo { name: "checker", settings: &[] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let [left, bottom] = [(); 2].map(|()| -rng.i32(1..=3));
    let near = rng.i32(1..=2);
    let far = near + one_of(rng, &[4, 8]);
    format!(
        "volume={left},{},{bottom},{},{near},{far} projection={} point={},-4",
        left + 4,
        bottom + 4,
        one_of(rng, &["perspective", "perspective", "orthographic"]),
        random_point(rng, 2, 2)
    )
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let volume = read_volume(input)?;
    let (events, matrix) = observe(|events| clip_from_view(&volume, events));
    let point = input.has("point").then(|| input.vec3("point"));
    let name = input.name("point", "A");
    let mut run = FrustumRun { volume, matrix, point, name, known: Vec::new() };
    steps.phase("Build the matrix");
    let text = sentence!(
        "On the near plane z = {near}, x runs from l = {l} to r = {r} and y from b = {b} to t = \
         {t}. The far plane is z = {far}. The matrix P maps this view volume to a cube.",
        near = -volume.near,
        l = volume.min.x,
        r = volume.max.x,
        b = volume.min.y,
        t = volume.max.y,
        far = -volume.far
    );
    steps
        .add(0, text)
        .keep("l, r", [volume.min.x, volume.max.x])
        .keep("b, t", [volume.min.y, volume.max.y])
        .keep("n, f", [volume.near, volume.far])
        .figure(|| run.draw_rows(1));
    let mut table = Table::new(["quantity", "formula", "value"]);
    for event in events {
        run.explain_row(steps, event, &mut table);
    }
    let clip = point.map(|point| matrix * point.extend(1.0));
    let ndc = clip.and_then(volume::divided);
    if let Some(point) = point {
        run.project(steps, point);
        table.row(["clip".into(), format!("P × {name}"), exact(clip)], Role::Plain);
        table.row(["ndc".into(), "clip / w".into(), exact(ndc)], Role::Plain);
    }
    let task = "Find the projection matrix P, and the normalized device coordinates of any point.";
    let mut solution = Solution::new(task, table)
        .note(volume::CONVENTION)
        .table("P", matrices::exact_matrix(matrix))
        .answer(format!("P = {}.", matrices::inline(matrix)));
    if clip.is_some() {
        solution = solution.answer(match ndc {
            Some(ndc) => sentence!("{name} maps to {ndc}.", ndc = exact(ndc)),
            None => sentence!("{name} has w = 0, so it has no image."),
        });
    }
    if volume.near.max(volume.far) < 0.0 {
        solution.hints.push(sentence!(
            "near and far are distances, so this volume is behind the eye. If they are values of \
             z, give near={near} far={far}.",
            near = -volume.near,
            far = -volume.far
        ));
    }
    steps.solution(solution);
    Ok(json!({ "matrix": matrices::json(matrix), "clip": clip.json(), "ndc": ndc.json() }))
}

fn read_volume(input: &Input) -> Result<ViewVolume> {
    let [left, right, bottom, top, near, far] = std::array::from_fn(|i| input.numbers("volume")[i]);
    let projection = camera::projection(input);
    let pairs = [
        (right - left, "left and right"),
        (top - bottom, "bottom and top"),
        (far - near, "near and far"),
    ];
    if let Some((_, pair)) = pairs.iter().find(|(size, _)| size.abs() < 1e-9) {
        let cause = format!("is left,right,bottom,top,near,far, and its {pair} must differ");
        return Err(input.refuse("volume", cause));
    }
    if projection == Projection::Perspective && near.min(far) < 1e-9 {
        let cause =
            "needs near and far above 0 in perspective: they are distances, not values of z";
        return Err(input.refuse("volume", cause));
    }
    let min = DVec2::new(left, bottom);
    let max = DVec2::new(right, top);
    Ok(ViewVolume { projection, min, max, near, far })
}

/// For the rows x, y and z: the column and the formula of the two entries that are not 0.
const PERSPECTIVE: [[(usize, &str); 2]; 3] = [
    [(0, "2n / (r - l)"), (2, "(r + l) / (r - l)")],
    [(1, "2n / (t - b)"), (2, "(t + b) / (t - b)")],
    [(2, "-(f + n) / (f - n)"), (3, "-2fn / (f - n)")],
];
const ORTHOGRAPHIC: [[(usize, &str); 2]; 3] = [
    [(0, "2 / (r - l)"), (3, "-(r + l) / (r - l)")],
    [(1, "2 / (t - b)"), (3, "-(t + b) / (t - b)")],
    [(2, "-2 / (f - n)"), (3, "-(f + n) / (f - n)")],
];

struct FrustumRun<'a> {
    volume: ViewVolume,
    matrix: DMat4,
    point: Option<DVec3>,
    name: &'a str,
    /// The rows that have been explained.
    known: Vec<usize>,
}

impl FrustumRun<'_> {
    fn explain_row(&mut self, steps: &mut Steps, Event { row, entries }: Event, table: &mut Table) {
        let is_perspective = self.volume.projection == Projection::Perspective;
        self.known.push(row);
        let formulas = if is_perspective { PERSPECTIVE } else { ORTHOGRAPHIC };
        let Some(&formulas) = formulas.get(row) else {
            let text = if is_perspective {
                "By similar triangles, a point projects to n x / -z on the near plane. A matrix \
                 cannot divide, so row 4 copies -z into w. The division comes later."
            } else {
                "In an orthographic projection, size does not depend on distance. So row 4 keeps \
                 w = 1."
            };
            let guess = volume::w_guess(&self.volume);
            return steps.add(1, text).ask(guess).figure(|| self.draw_rows(1));
        };
        for (column, formula) in formulas {
            let name = format!("P[{},{}]", row + 1, column + 1);
            table.row([name, formula.into(), exact(entries[column])], Role::Plain);
        }
        let [first, second] =
            formulas.map(|(column, formula)| format!("{formula} = {}", unrounded(entries[column])));
        let axis = AXES[row];
        let text = match (row, is_perspective) {
            (2, true) => sentence!(
                "Row 3 holds A = {first} and B = {second}. Then (A z + B) / -z is -1 at the near \
                 plane and 1 at the far plane. It is not linear in z."
            ),
            (2, false) => sentence!(
                "Row 3 scales z by {first} and adds {second}. The near plane goes to -1 and the \
                 far plane to 1, and depth stays linear."
            ),
            _ if entries[formulas[1].0] == 0.0 => sentence!(
                "Row {number} scales {axis} by {first}. The volume is symmetric in {axis}, so \
                 {second}.",
                number = row + 1
            ),
            (_, true) => sentence!(
                "Row {number} scales {axis} by {first}. The frustum is off-centre, so it also \
                 adds z times {second}. This shear centres it on the z axis.",
                number = row + 1
            ),
            (_, false) => sentence!(
                "Row {number} scales {axis} by {first}. The box is off-centre, so it also adds \
                 {second}. This translation centres it on the z axis.",
                number = row + 1
            ),
        };
        let (column, formula) = formulas[row.min(1)];
        let question = sentence!("Row {number} holds {formula}. What is it?", number = row + 1);
        steps
            .add(2 + row, text)
            .value(format!("row {}", row + 1), entries)
            .ask(Guess::typed(question, entries[column]))
            .figure(|| self.draw_rows(row));
    }

    fn project(&self, steps: &mut Steps, point: DVec3) {
        let name = self.name;
        let column = point.extend(1.0);
        let clip = self.matrix * column;
        let ndc = volume::divided(clip);
        let numbers = || matrices::applied(["P", name, "clip"], self.matrix, column);
        steps.phase("Project the point");
        let text = sentence!(
            "Multiply P by {name} in homogeneous coordinates, {column}. Its clip coordinates are \
             {clip}.",
            column,
            clip
        );
        let guess = Guess::typed(sentence!("{name} is {point}. What is its w?", point), clip.w);
        steps
            .add(5, text)
            .keep("clip", clip)
            .ask(guess)
            .figure(|| Figure::column([self.draw_volume(1), numbers()]));
        let guess = ndc.map(|ndc| Guess::typed("What are the normalized device coordinates?", ndc));
        steps.add(6, volume::division_sentence(name, clip)).keep("ndc", ndc).ask(guess).figure(
            || {
                let place = ndc.map(|ndc| DVec2::new(ndc.z, ndc.y));
                let mut cube = volume::cube(&self.volume, self.matrix, place.as_slice());
                if let Some(place) = place {
                    cube.point(place, Role::Current).label(name);
                }
                let cube = cube.titled("NDC, from the side");
                Figure::column([Figure::row([self.section(1).optional(), cube]), numbers()])
            },
        );
    }

    fn section(&self, up: usize) -> Figure {
        let place = self.point.map(|point| in_section(point, up));
        let mut plane = volume::section(&self.volume, up, place.as_slice());
        plane.point((self.volume.near, self.volume.min[up]), Role::Accepted).label(["l", "b"][up]);
        plane.point((self.volume.near, self.volume.max[up]), Role::Accepted).label(["r", "t"][up]);
        if let Some(place) = place {
            plane.point(place, Role::Current).label(self.name);
        }
        plane.titled(["from above", "from the side"][up])
    }

    /// Draws the volume with the axis `up` upward, and its other section if there is room.
    fn draw_volume(&self, up: usize) -> Figure {
        Figure::row([0, 1].map(|axis| {
            if axis == up { self.section(axis) } else { self.section(axis).optional() }
        }))
    }

    fn draw_rows(&self, row: usize) -> Figure {
        let rows = matrices::partial(self.matrix, &self.known, 1).titled("P");
        Figure::column([self.draw_volume(row.min(1)), rows])
    }
}
