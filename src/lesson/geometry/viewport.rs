//! One vertex, followed through every space to its pixel and its half of a cell.

use glam::{DMat4, DVec2, DVec3, DVec4, IVec2};

use super::matrices;
use super::setup::{self, EYE, FAR, FOV, HEIGHT, NEAR, PROJECTION, ROTATE, TARGET, TRANSLATE, UP};
use super::space::{self, from_above};
use crate::lesson::prelude::*;
use crate::limits::PICTURE_SIDE;
use crate::pipeline::camera::View;
use crate::pipeline::clip::Corner;
use crate::pipeline::model::transform::world_from_object;
use crate::pipeline::screen::SUBPIXELS;
use crate::pipeline::screen::viewport::Event;
use crate::scene::{Model, Object, Transform};

pub const LESSON: Lesson = Lesson {
    name: "viewport",
    title: "From a vertex to its pixel",
    stage: Stage::Screen,
    opening: Opening {
        problem: "The projection leaves a square window from -1 to 1. A picture is so many pixels wide and high.",
        idea: "Keep the same share of the way across: a point 3/4 across the window is 3/4 across the viewport. Rows \
               count downward here, so y flips; OpenGL counts them upward. This lesson follows one vertex all the way.",
        cost: "One division, then a multiplication and an addition for each coordinate.",
        fails: "If the projection's aspect is not the picture's, everything is stretched. A vertex behind the eye has \
                no pixel at all.",
        next: &["dda", "edge-function"],
    },
    pseudocode: &[
        "world = M × object",
        "view = V × world",
        "clip = P × view",
        "(x, y, z) = clip / w",
        "across = (x + 1) / 2 × width",
        "down = (1 - y) / 2 × height",
        "depth = (z + 1) / 2",
        "snap to 1/256 pixel",
        "pixel = floor(across, down)",
        "cell row = pixel row / 2",
    ],
    keys: &[
        setup::vector("point", "the vertex, in its object's space").step(0.25),
        Key::point("size", 2, "the picture's width and height in pixels")
            .whole()
            .within(1.0, PICTURE_SIDE as f64),
        Key::number("aspect", "the projection's width over height; 0 takes the picture's")
            .within(0.0, 1000.0)
            .step(0.25),
        ROTATE,
        TRANSLATE,
        EYE,
        TARGET,
        UP,
        PROJECTION,
        FOV,
        HEIGHT,
        NEAR,
        FAR,
    ],
    examples: &[
        Example {
            name: "round-numbers",
            about: "a camera on the z axis, to follow by hand",
            input: "point=2.25,1.25,1 size=16,8 aspect=0 rotate=0,0,0 translate=0,0,0 eye=0,0,5 target=0,0,0 up=0,1,0 \
                    projection=perspective fov=90 height=6 near=1 far=9",
        },
        Example {
            name: "terminal",
            about: "every matrix at work, on 80x24 cells",
            input: "point=1,1,1 rotate=0,45,0 translate=-3,0,0 eye=3,2,6 fov=50 size=80,48 far=20",
        },
        Example {
            name: "centre",
            about: "the target lands on a corner of four pixels",
            input: "point=0,0,0",
        },
        Example { name: "stretched", about: "a square projection on a wide picture", input: "aspect=1" },
        Example { name: "off-the-picture", about: "a place, but no pixel", input: "point=2,5,1" },
        Example { name: "behind-the-eye", about: "w is negative", input: "point=1,1,7" },
    ],
    random,
    demo: Demo { name: "showcase", settings: &[("draw", "points")] },
    record,
};

const SPACES: [&str; 7] = ["object", "world", "view", "clip", "cube", "window", "pixel"];

fn random(rng: &mut Rng) -> String {
    let size = ["16,8", "20,12", "80,48"][rng.usize(..3)];
    format!(
        "point={} eye={},{},6 fov=60 size={size} far=20",
        random_point(rng, 3, 2),
        rng.i32(-3..=3),
        rng.i32(0..=3)
    )
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let mut run = Run::new(input)?;
    steps.phase("Three matrices");
    let clip = run.transform(steps, input);
    if clip.w < 1e-9 {
        let text = format!(
            "w = {} is not positive: the vertex is not in front of the eye. The clipper removes it, and it gets no pixel.",
            show(clip.w)
        );
        steps.add(3, text).figure(|| run.draw(run.plan().into()));
        return Ok(json!({ "clip": clip.json(), "window": null, "pixel": null, "cell": null }));
    }
    steps.phase("Window to viewport");
    let corner = Corner { clip: clip.as_vec4(), weights: Default::default() };
    let (mut window, mut pixel) = (DVec3::ZERO, None);
    for event in observe(|events| run.view.viewport.map(corner, events)).0 {
        match event {
            Event::Divided(normalized) => run.divide(steps, normalized.as_dvec3()),
            Event::Mapped(mapped) => {
                window = mapped.as_dvec3();
                run.stretch(steps, window);
            }
            Event::Snapped(at) => pixel = run.land(steps, at, window.truncate()),
        }
    }
    let cell = pixel.map(|pixel| pixel / IVec2::new(1, 2));
    Ok(json!({ "clip": clip.json(), "window": window.json(), "pixel": pixel.json(), "cell": cell.json() }))
}

struct Run {
    view: View,
    size: DVec2,
    /// The vertex in each of the spaces that it has reached.
    trail: Vec<DVec4>,
}

/// The picture's rows run down, and a plane's y runs up.
fn flipped(at: DVec2) -> DVec2 {
    at.with_y(-at.y)
}

impl Run {
    fn new(input: &Input) -> Result<Self> {
        let (camera, size) = (setup::with_lens(setup::placed(input), input)?, input.vec2("size"));
        let aspect = input.number("aspect");
        let pixel_aspect = if aspect < 1e-6 { 1.0 } else { aspect * size.y / size.x };
        let view = View::new(camera, size.x as u32, size.y as u32, pixel_aspect as f32);
        Ok(Self { view, size, trail: vec![input.vec3("point").extend(1.0)] })
    }

    /// Above `main`, the way so far.
    fn draw(&self, main: Figure) -> Figure {
        let role = |index: usize| match (index + 1).cmp(&self.trail.len()) {
            std::cmp::Ordering::Less => Role::Plain,
            std::cmp::Ordering::Equal => Role::Current,
            std::cmp::Ordering::Greater => Role::Faint,
        };
        Figure::column([Figure::words(SPACES.into_iter().enumerate().map(|(i, name)| (role(i), name))), main])
    }

    /// Returns the vertex in clip space.
    fn transform(&mut self, steps: &mut Steps, input: &Input) -> DVec4 {
        let [rotate, translate] = ["rotate", "translate"].map(|key| input.vec3(key).as_vec3());
        let transform = Transform { rotate, translate, ..Transform::default() };
        let model = world_from_object(
            DMat4::IDENTITY,
            &Object { transform, ..Object::new(Model::default()) },
            0.0,
            &mut (),
        );
        let matrices = [("M", model), ("V", self.view.view_from_world), ("P", self.view.clip_from_view)];
        for (index, (name, matrix)) in matrices.into_iter().enumerate() {
            let (from, to) = (self.trail[index], matrix * self.trail[index]);
            self.trail.push(to);
            let [before, after] = [from, to].map(|at| show(at.truncate()));
            let text = match index {
                0 if matrix == DMat4::IDENTITY => format!(
                    "The vertex is {before} in its object. The object is neither turned nor moved, so that is its place in the world too."
                ),
                0 => format!(
                    "The vertex is {before} in its object. The model matrix M turns and moves it to {after} in the world."
                ),
                1 => format!(
                    "The view matrix V measures it from the eye: {after}. What is in front has a negative z."
                ),
                _ => format!(
                    "The projection P gives {}. The picture holds what has x, y and z within ±w, here ±{}.",
                    show(to),
                    show(to.w.abs())
                ),
            };
            let draw = || {
                let plane = [Self::world, Self::plan, Self::clip_square][index](self);
                self.draw(Figure::column([
                    plane.into(),
                    matrices::applied([name, SPACES[index], SPACES[index + 1]], matrix, from),
                ]))
            };
            steps
                .add(index, text)
                .keep(SPACES[index + 1], &to.to_array()[..if index < 2 { 3 } else { 4 }])
                .figure(draw);
        }
        self.trail[3]
    }

    fn world(&self) -> Plane {
        let (point, eye) = (self.trail[1].truncate(), self.view.camera.eye.as_dvec3());
        let (sketch, length) =
            (space::clearest_sketch(&[point, eye, DVec3::ZERO]), point.length().max(eye.length()) / 2.0);
        let all = DVec3::AXES.map(|axis| axis * length).into_iter().chain([point, eye, point.with_y(0.0)]);
        let mut plane = Plane::around(all.map(|at| sketch.at(at)));
        space::axes(&mut plane, sketch, DVec3::ZERO, length);
        plane
            .path([DVec3::X * point.x, point.with_y(0.0), point].map(|at| sketch.at(at)), Role::Plain)
            .dashed();
        plane.point(sketch.at(eye), Role::Accepted).label("eye");
        plane.point(sketch.at(point), Role::Current).label("vertex");
        plane
    }

    fn plan(&self) -> Plane {
        let (point, camera) = (from_above(self.trail[2].truncate()), self.view.camera);
        let edge = |distance: f32| {
            DVec2::new(camera.half_extent(self.view.aspect, distance).x.into(), distance.into())
        };
        let mirrored = |at: DVec2| at.with_x(-at.x);
        let (near, far) = (edge(camera.near), edge(camera.far));
        let mut plane =
            Plane::around([point, point * 1.2, DVec2::ZERO, near, mirrored(near)]).with_axes("x", "-z");
        plane.fill([near, far, mirrored(far), mirrored(near)], Role::Plain);
        plane.polygon([near, far, mirrored(far), mirrored(near)], Role::Plain);
        plane.point((0, 0), Role::Accepted).label("eye");
        plane.point(point, Role::Current).label("vertex");
        plane
    }

    fn clip_square(&self) -> Plane {
        square(self.trail[3].w.abs(), self.trail[3].truncate().truncate())
    }

    fn divide(&mut self, steps: &mut Steps, normalized: DVec3) {
        self.trail.push(normalized.extend(1.0));
        let place = if normalized.abs().max_element() <= 1.0 { "inside" } else { "outside" };
        let text = format!(
            "Divided by w = {} it is {}, {place} the cube from -1 to 1, whose front is the window.",
            show(self.trail[3].w),
            show(normalized)
        );
        steps
            .add(3, text)
            .keep("cube", normalized)
            .figure(|| self.draw(square(1.0, normalized.truncate()).titled("the window")));
    }

    fn stretch(&mut self, steps: &mut Steps, window: DVec3) {
        let (cube, size) = (self.trail[4], self.size);
        self.trail.push(window.extend(1.0));
        let [across, down] = (window.truncate() / size).to_array().map(show);
        let texts = [
            format!(
                "x = {} is {across} of the way from -1 to 1. The same share of {} pixels is {}.",
                show(cube.x),
                size.x,
                show(window.x)
            ),
            format!(
                "Rows count from the top, so y flips: y = {} is {down} of the way from 1 down to -1, and {down} × {} = {}.",
                show(cube.y),
                size.y,
                show(window.y)
            ),
            format!(
                "z = {} goes from -1..1 to 0..1: depth {}, which the depth buffer compares.",
                show(cube.z),
                show(window.z)
            ),
        ];
        for (axis, (text, name)) in texts.into_iter().zip(["across", "down", "depth"]).enumerate() {
            let guess = (axis < 2).then(|| {
                let question = format!(
                    "{} = {}, and the picture has {} pixels that way. How far {name} is it?",
                    ["x", "y"][axis],
                    show(cube[axis]),
                    size[axis]
                );
                Guess::among(
                    question,
                    window[axis],
                    [size[axis] - window[axis], cube[axis] * size[axis], size[axis] / 2.0],
                )
            });
            let both = || {
                Figure::row([
                    square(1.0, cube.truncate().truncate()).titled("the window").optional(),
                    self.picture(window.truncate(), axis).weight(2),
                ])
            };
            steps.add(4 + axis, text).keep(name, window[axis]).ask(guess).figure(|| self.draw(both()));
        }
    }

    /// The whole picture, with the measures up to that of `axis`.
    fn picture(&self, at: DVec2, axis: usize) -> Figure {
        let (corner, at) = (flipped(self.size), flipped(at));
        let mut plane = Plane::around([DVec2::ZERO, corner, at.clamp(-2.0 * self.size, 2.0 * self.size)]);
        plane.rectangle((0, 0), corner, Role::Plain);
        plane.point((0, 0), Role::Plain).label("(0, 0)");
        plane.point(corner, Role::Plain).label(show(self.size));
        let role = |own: usize| if own == axis { Role::Current } else { Role::Series(2) };
        if axis == 0 {
            plane.segment(at.with_y(0.0), at.with_y(corner.y), Role::Faint);
        } else {
            plane.segment(at.with_y(0.0), at, role(1)).label(format!("{} down", show(-at.y)));
        }
        plane.segment(at.with_x(0.0), at, role(0)).label(format!("{} across", show(at.x)));
        plane.point(at, Role::Current);
        plane.titled("the viewport, in pixels")
    }

    /// Returns the pixel, if it is one of the picture's.
    fn land(&mut self, steps: &mut Steps, snapped: IVec2, exact: DVec2) -> Option<IVec2> {
        let pixel = snapped.div_euclid(IVec2::splat(SUBPIXELS));
        steps.phase("Pixel and cell");
        if !self.view.viewport.rect().contains(pixel) {
            let text = format!(
                "{} is off the picture, so it has no pixel. A triangle with this corner is still drawn, as far as the edge.",
                show(exact)
            );
            steps.add(8, text).figure(|| self.draw(self.picture(exact, 2)));
            return None;
        }
        let text = format!(
            "It snaps to the nearest 1/256 of a pixel, {} / 256, so that the rasterizer can work in exact whole numbers.",
            show(snapped)
        );
        steps.add(7, text).value("snapped", snapped).figure(|| self.draw(close_up(pixel, exact).into()));
        self.trail.push(pixel.as_dvec2().extend(0.0).extend(1.0));
        let mut plane = close_up(pixel, exact);
        let corner = flipped(pixel.as_dvec2());
        plane.fill(
            [corner, corner + DVec2::X, corner + flipped(DVec2::ONE), corner - DVec2::Y],
            Role::Current,
        );
        let text = format!(
            "Rounding down gives pixel {}, whose centre is {}.",
            show(pixel),
            show(pixel.as_dvec2() + 0.5)
        );
        steps.add(8, text).keep("pixel", pixel).figure(|| self.draw(plane.clone().into()));

        let (cell, half) = (pixel / IVec2::new(1, 2), (pixel.y % 2) as usize);
        let (halves, top) = (["upper", "lower"], flipped((cell * IVec2::new(1, 2)).as_dvec2()));
        plane.rectangle(top, top + DVec2::new(1.0, -2.0), Role::Accepted);
        plane.text(top + DVec2::new(0.5, half as f64 - 1.5), "cell", Role::Accepted);
        let text = format!(
            "A terminal's cell shows two pixels, one above the other. Row {} is {}: the {} half of cell {}, drawn as the {} of ▀.",
            pixel.y,
            ["even", "odd"][half],
            halves[half],
            show(cell),
            ["ink", "background"][half]
        );
        let guess = Guess::pick(
            format!("A cell holds two rows of pixels. Which half of its cell is row {}?", pixel.y),
            halves,
            half,
        );
        steps.add(9, text).keep("cell", cell).ask(guess).figure(|| self.draw(plane.into()));
        Some(pixel)
    }
}

/// What is seen, from -`half` to `half` each way, and the vertex.
fn square(half: f64, at: DVec2) -> Plane {
    let corner = DVec2::splat(half);
    let mut plane =
        Plane::around([-corner, corner, at.clamp(-4.0 * corner, 4.0 * corner)]).with_axes("x", "y");
    plane.rectangle(-corner, corner, Role::Plain);
    plane.path([at.with_x(-half), at, at.with_y(half)], Role::Series(2)).dashed();
    plane.point(at, Role::Current).label("vertex");
    plane
}

/// The pixels around one, numbered, as whole cells of the terminal.
fn close_up(pixel: IVec2, exact: DVec2) -> Plane {
    let first = IVec2::new(pixel.x - 2, pixel.y / 2 * 2 - 1).max(IVec2::ZERO).as_dvec2();
    let end = first + DVec2::new(5.0, 4.0);
    let mut plane = Plane::around([first - 0.3, end].map(flipped));
    for x in (0..=5).map(|i| first.x + f64::from(i)) {
        plane.segment((x, -first.y), (x, -end.y), Role::Plain);
        plane.text((x, 0.3 - first.y), show(x), Role::Faint);
    }
    for y in (0..=4).map(|i| first.y + f64::from(i)) {
        plane.segment((first.x, -y), (end.x, -y), Role::Plain);
        plane.text((first.x - 0.4, -y), show(y), Role::Faint);
    }
    plane.point(flipped(exact), Role::Current).label(show(exact));
    plane
}
