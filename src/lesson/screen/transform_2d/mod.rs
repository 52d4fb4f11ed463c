//! The `transform-2d` lesson: multiplies 3x3 matrices into one, and applies it to a polygon.

mod parse;

use glam::{DMat3, DVec2};

use crate::lesson::common::geometry::{Vertices, one_of};
use crate::lesson::common::matrices::{self, unrounded};
use crate::lesson::common::wording::line_equation;
use crate::lesson::prelude::*;
use crate::pipeline::screen::transform_2d::{Event, Factor, Operation, Transform, compose};

pub const LESSON: Lesson = Lesson {
    name: "transform-2d",
    title: "2D transformations",
    stage: Stage::Model,
    opening: Opening {
        problem: "Translate, rotate, scale, shear or reflect a shape in the plane.",
        idea: "Write each point in homogeneous coordinates, as a column (x, y, 1). Then each \
            transformation is a 3×3 matrix, and their product is the composite transformation. To \
            work about a pivot (fixed point), translate it to the origin first and back at the end.",
        cost: "One matrix product for each step, then four multiplications for each vertex.",
        fails: "Matrix products do not commute, so the order matters. Books that write points as \
            rows have the transposed matrices, in the opposite order.",
        next: &["transform", "window-viewport"],
    },
    pseudocode: &[
        "M = identity",
        "for each step, in order",
        "  M = T(-pivot) × M",
        "  M = step's matrix × M",
        "  M = T(pivot) × M",
        "for each vertex P",
        "  P' = M × (x, y, 1)",
    ],
    keys: &[
        Key::list("polygon", 2, "one or more points").movable(),
        Key::text(
            "steps",
            "in order: translate:x,y rotate:deg scale:s scale:x,y shear:a,b reflect:x|y|y=x \
             matrix:[a b; c d]; @x,y adds a pivot",
        )
        .neutral(""),
    ],
    examples: &[
        Example {
            name: "pivot",
            about: "a rotation about a point takes three matrices",
            input: "polygon=5,1 9,1 5,3 steps=rotate:90@4,1",
        },
        Example {
            name: "fixed-point",
            about: "scaling that keeps one vertex in place",
            input: "polygon=2,1 4,1 4,3 steps=scale:2@4,3",
        },
        Example {
            name: "order",
            about: "translate, then rotate: the other order differs",
            input: "polygon=0,0 3,0 0,2 steps=translate:4,0 rotate:90",
        },
        Example {
            name: "shear",
            about: "a square becomes a parallelogram",
            input: "polygon=0,0 2,0 2,2 0,2 steps=shear:1.5,0",
        },
        Example {
            name: "reflect",
            about: "the line y = x swaps the coordinates",
            input: "polygon=3,0 6,0 6,2 steps=reflect:y=x",
        },
    ],
    random,
    demo: Demo { name: "solar", settings: &[] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let x = rng.i32(1..=4);
    let y = rng.i32(1..=3);
    let polygon = format!("{x},{y} {},{y} {x},{}", x + rng.i32(3..=4), y + 2);
    let about_pivot =
        one_of(rng, &["rotate:90", "rotate:-90", "rotate:180", "scale:2", "scale:(2,3)"]);
    let translation = format!("translate:{},{}", rng.i32(1..=5), rng.i32(-4..=4));
    let second = one_of(rng, &[&translation, "reflect:x", "reflect:y", "shear:1,0"]);
    format!("polygon={polygon} steps={about_pivot}@{},{} {second}", rng.i32(1..=x), rng.i32(0..=y))
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let transforms = parse::read(input)?;
    let (events, whole) = observe(|events| compose(&transforms, events));
    let run = Transform2dRun { vertices: Vertices::read(input, "polygon"), events, whole };
    steps.phase("Compose the matrix");
    let text = sentence!(
        "In homogeneous coordinates, {name} {point} is the column {column}. The composite matrix M \
         starts as the identity, which moves nothing.",
        name = run.vertices.names[0],
        point = run.vertices.points[0].truncate(),
        column = run.vertices.points[0].with_z(1.0)
    );
    steps.add(0, text).keep("M", "identity").figure(|| {
        let plane = run.draw(DMat3::IDENTITY, DMat3::IDENTITY, None);
        Figure::column([plane.into(), matrices::matrix(DMat3::IDENTITY).titled("M")])
    });
    (0..run.events.len()).for_each(|index| run.multiply(steps, index));
    run.compare_opposite_order(steps, &transforms);
    steps.phase("Transform the vertices");
    let images = run.moved(whole);
    let mut table = Table::new(["vertex", "P", "x'", "y'"]);
    for (index, image) in images.iter().enumerate() {
        run.transform_vertex(steps, index, *image);
        let given = exact(run.vertices.points[index].truncate());
        let row = [run.vertices.names[index].clone(), given, exact(image.x), exact(image.y)];
        table.row(row, Role::Plain);
    }
    let mut solution = Solution::new("Find the composite matrix M and the new vertices.", table)
        .given(2)
        .note(in_words(&transforms))
        .note("Points are columns, P' = M P. A positive angle is counter-clockwise.");
    if run.events.len() > 1 {
        let mut factors = Table::new(["order", "matrix", "rows"]);
        for (order, Event { operation, .. }) in (1..).zip(&run.events) {
            let row = [show(order), symbol(*operation), matrices::inline(operation.matrix())];
            factors.row(row, Role::Plain);
        }
        solution = solution.table("The factors of M", factors);
    }
    let solution = solution.table("M", matrices::exact_matrix(whole));
    steps.solution(solution.answer(format!("{}.", run.vertices.images(&images))));
    Ok(json!({ "polygon": images[..].json(), "matrix": matrices::json(whole) }))
}

/// The steps as a book words them: `Scale by 2 about (3, 1), then reflect in the y axis.`
fn in_words(transforms: &[Transform]) -> String {
    let step = |&Transform { operation, pivot }: &Transform| {
        let action = match operation {
            Operation::Translate(offset) => return format!("translate by {}", show(offset)),
            Operation::Reflect(direction) => {
                return match line_equation(pivot, direction).as_str() {
                    "y = 0" => "reflect in the x axis".into(),
                    "x = 0" => "reflect in the y axis".into(),
                    line => format!("reflect in the line {line}"),
                };
            }
            Operation::Matrix(matrix) => format!("multiply by {}", matrices::inline(matrix)),
            Operation::Rotate(degrees) => format!("rotate by {}°", show(degrees)),
            Operation::Scale(DVec2 { x, y }) if x == y => format!("scale by {}", show(x)),
            Operation::Scale(factors) => format!("scale by {}", show(factors)),
            Operation::Shear(DVec2 { x, y: 0.0 }) => format!("shear by {} along x", show(x)),
            Operation::Shear(DVec2 { x: 0.0, y }) => format!("shear by {} along y", show(y)),
            Operation::Shear(DVec2 { x, y }) => {
                format!("shear by {} along x and {} along y", show(x), show(y))
            }
        };
        if pivot == DVec2::ZERO { action } else { format!("{action} about {}", show(pivot)) }
    };
    let text = transforms.iter().map(step).collect::<Vec<_>>().join(", then ");
    match text.split_at_checked(1) {
        Some((first, rest)) => format!("{}{rest}.", first.to_uppercase()),
        None => "No transformation is given, so nothing moves.".into(),
    }
}

/// Names a matrix as books do, such as `T(2, 3)` or `R(90°)`.
pub(super) fn symbol(operation: Operation) -> String {
    let pair = |values: DVec2| show(values.to_array().map(unrounded));
    match operation {
        Operation::Translate(offset) => format!("T{}", pair(offset)),
        Operation::Matrix(_) => "G".into(),
        Operation::Rotate(degrees) => format!("R({}°)", show(degrees)),
        Operation::Scale(factors) => format!("S{}", pair(factors)),
        Operation::Shear(factors) => format!("Sh{}", pair(factors)),
        Operation::Reflect(direction) => format!("F({})", line_equation(DVec2::ZERO, direction)),
    }
}

/// The line of pseudocode and the sentence for one factor.
fn explanation(Event { factor, operation, .. }: Event) -> (usize, String) {
    let text = match (factor, operation) {
        (Factor::PivotToOrigin, Operation::Translate(offset)) => {
            let text = sentence!(
                "The next matrix works about the origin. So first translate by {offset}, which \
                 moves the pivot {pivot} to the origin.",
                offset,
                pivot = -offset
            );
            return (2, text);
        }
        (Factor::PivotBack, Operation::Translate(offset)) => {
            return (4, sentence!("Translate by {offset}, which moves the pivot back.", offset));
        }
        (_, Operation::Translate(offset)) => sentence!(
            "Translate by {offset}. The offset goes in the last column, where it meets the 1 of \
             (x, y, 1).",
            offset
        ),
        (_, Operation::Rotate(angle)) => sentence!(
            "Rotate by θ = {angle}°, counter-clockwise: x' = x cos θ - y sin θ and y' = x sin θ + \
             y cos θ, with cos θ = {cos} and sin θ = {sin}.",
            angle,
            cos = operation.matrix().x_axis.x,
            sin = operation.matrix().x_axis.y
        ),
        (_, Operation::Scale(DVec2 { x, y })) => sentence!(
            "Scale about the origin: x' = {x} x and y' = {y} y. The factors go on the diagonal.",
            x,
            y
        ),
        (_, Operation::Shear(DVec2 { x, y })) => sentence!(
            "Shear: x' = x + {a} y and y' = y + {b} x. The factors go beside the diagonal.",
            a = operand(x),
            b = operand(y)
        ),
        (_, Operation::Matrix(_)) => "Multiply by the given matrix G. Its first two columns are \
            the images of the x and y axes, and its last column is the image of the origin."
            .into(),
        (_, Operation::Reflect(direction)) => sentence!(
            "Reflect in the line {line}. Each point moves to the same distance on the other side.",
            line = line_equation(DVec2::ZERO, direction)
        ),
    };
    (3, text)
}

struct Transform2dRun {
    vertices: Vertices,
    events: Vec<Event>,
    whole: DMat3,
}

impl Transform2dRun {
    fn moved(&self, by: DMat3) -> Vec<DVec2> {
        self.vertices.map(|point| by.transform_point2(point.truncate()))
    }

    /// The pivot after the factor `index`, if that factor belongs to a step with a pivot.
    fn pivot(&self, index: usize) -> Option<DVec2> {
        let before = self.events[..index].last().map(|event| event.factor);
        match (before, self.events[index].factor, self.events[index].operation) {
            (_, Factor::PivotBack, Operation::Translate(pivot)) => Some(pivot),
            (Some(Factor::PivotToOrigin), ..) | (_, Factor::PivotToOrigin, _) => Some(DVec2::ZERO),
            _ => None,
        }
    }

    /// Draws the polygon moved by `by`, over a faint one moved by `before`.
    fn draw(&self, before: DMat3, by: DMat3, current: Option<usize>) -> Plane {
        let products = self.events.iter().map(|event| event.product).chain([DMat3::IDENTITY]);
        let in_view = products.flat_map(|product| self.moved(product)).chain([DVec2::ZERO]);
        let mut plane = Plane::around(in_view).with_axes("x", "y");
        plane.line((0, 0), (1, 0), Role::Faint).dashed();
        plane.line((0, 0), (0, 1), Role::Faint).dashed();
        plane.polygon(self.moved(before), Role::Plain).dashed();
        self.vertices.draw(&mut plane, &self.moved(by), Role::Series(2), current);
        plane
    }

    fn multiply(&self, steps: &mut Steps, index: usize) {
        let Event { operation, product, .. } = self.events[index];
        let before = self.events[..index].last().map_or(DMat3::IDENTITY, |event| event.product);
        let name = &self.vertices.names[self.vertices.followed()];
        let [from, to] = [before, product].map(|by| self.moved(by)[self.vertices.followed()]);
        let (line, text) = explanation(self.events[index]);
        let factor = symbol(operation);
        let question = sentence!("{name} is at {from}. Where does {factor} take it?", from);
        let draw = || {
            let mut plane = self.draw(before, product, Some(self.vertices.followed()));
            if let Operation::Reflect(direction) = operation {
                plane
                    .line((0, 0), direction, Role::Series(4))
                    .label(line_equation(DVec2::ZERO, direction));
            }
            if let Some(pivot) = self.pivot(index) {
                plane.include(pivot);
                plane.point(pivot, Role::Series(4)).label("pivot");
            }
            let numbers = [(&factor[..], operation.matrix()), ("M", before), ("new M", product)];
            Figure::column([plane.into(), matrices::product(numbers)])
        };
        let letters = self.events[..=index]
            .iter()
            .rev()
            .map(|event| symbol(event.operation).split('(').next().unwrap_or_default().to_owned());
        steps
            .add(line, text)
            .keep("M", letters.collect::<Vec<_>>().join(" "))
            .value("vertex", to)
            .ask(Guess::typed(question, to))
            .figure(draw);
        steps.label("vertex", format!("{name} so far"));
    }

    fn compare_opposite_order(&self, steps: &mut Steps, transforms: &[Transform]) {
        if transforms.len() < 2 {
            return;
        }
        let other = compose(&transforms.iter().rev().copied().collect::<Vec<_>>(), &mut ());
        let is_same = other.abs_diff_eq(self.whole, 1e-9);
        let text = if is_same {
            "In the opposite order these steps give the same matrix: they commute. Most steps do \
             not."
        } else {
            "In the opposite order the same steps give another matrix. Matrix multiplication is \
             not commutative."
        };
        let guess = Guess::yes_no("Would the opposite order give the same matrix?", is_same);
        steps.add(1, text).ask(guess).figure(|| {
            let mut plane = self.draw(DMat3::IDENTITY, self.whole, None);
            self.moved(other).iter().for_each(|point| plane.include(point));
            plane.polygon(self.moved(other), Role::Rejected).label("opposite");
            let both = [("M", self.whole), ("opposite order", other)];
            let both = both.map(|(title, matrix)| matrices::matrix(matrix).titled(title));
            Figure::column([plane.into(), Figure::row(both)])
        });
    }

    fn transform_vertex(&self, steps: &mut Steps, index: usize, image: DVec2) {
        let name = &self.vertices.names[index];
        let column = self.vertices.points[index].with_z(1.0);
        let text = sentence!(
            "Multiply each row of M by {name} = {column}: x' = {x_sum} = {x}, and y' = {y_sum} = \
             {y}.",
            column,
            x_sum = matrices::sum(self.whole, 0, column),
            x = image.x,
            y_sum = matrices::sum(self.whole, 1, column),
            y = image.y
        );
        let question = sentence!("Where does M take {name} {point}?", point = column.truncate());
        let primed = format!("{name}'");
        steps.add(6, text).keep(&primed, image).ask(Guess::typed(question, image)).figure(|| {
            let plane = self.draw(DMat3::IDENTITY, self.whole, Some(index));
            let numbers = matrices::applied(["M", name, &primed], self.whole, column);
            Figure::column([plane.into(), numbers])
        });
    }
}
