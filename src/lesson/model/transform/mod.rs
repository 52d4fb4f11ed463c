//! The `transform` lesson: builds a model matrix one factor at a time, and applies it to a triangle
//! and a normal.

mod factors;
mod normal;
mod order;

use glam::{DMat4, DVec2, DVec3};

use crate::lesson::common::geometry::{self, AXES, Vertices, one_of};
use crate::lesson::common::wording::linear_expression;
use crate::lesson::common::{matrices, sketches};
use crate::lesson::prelude::*;
use crate::pipeline::model::transform::{Event, Factor, compose};
use crate::scene::{Object, Transform};

keys![
    TRIANGLE = geometry::triangle("one or more vertices in object space, each x,y or x,y,z"),
    SCALE = Key::point("scale", 1, "one factor for all axes, or sx,sy or sx,sy,sz")
        .up_to(3)
        .any_size()
        .step(0.5)
        .neutral("1,1,1"),
    ROTATE = geometry::ROTATE,
    TRANSLATE = geometry::TRANSLATE,
    ORDER = Key::choice(
        "order",
        &["srt", "str", "rst", "rts", "tsr", "trs"],
        "the order of scale, rotate and translate",
    ),
    PARENT = Key::point("parent", 12, "the top three rows of the parent's matrix")
        .extra()
        .of_points(3)
        .any_size()
        .neutral("1,0,0,0,0,1,0,0,0,0,1,0"),
    AXIS =
        Key::point("axis", 3, "the direction that one angle of rotate turns about, in place of z")
            .optional()
            .aliases(&["eixo", "eje"]),
    PIVOT = Key::point("pivot", 2, "the fixed point of the shear, the scaling and the rotation")
        .up_to(3)
        .optional()
        .aliases(&["fixed", "fixed-point", "center", "centre"]),
    SHEAR = Key::text("shear", "the new x, y and z, as in x+2z,y,z; it acts before the scaling")
        .optional()
        .aliases(&["cisalhamento", "cizalla"]),
    MATRIX = Key::point("matrix", 9, "any 3×3 or affine 4×4 matrix, row by row; it acts first")
        .up_to(16)
        .of_points(3)
        .optional()
        .aliases(&["matriz"]),
];

pub const LESSON: Lesson = Lesson {
    name: "transform",
    title: "Model transforms",
    stage: Stage::Model,
    opening: Opening {
        problem: "A mesh is modelled in its own object space. Place it in world space, at any \
            size, orientation and position.",
        idea: "Write a point in homogeneous coordinates, as a column (x, y, z, 1). Scaling, \
            rotation and translation are then 4×4 matrices. Their product is the model matrix M. \
            Each new matrix multiplies from the left, so the rightmost one acts first.",
        cost: "One product of matrices for each object, then 12 multiplications for each vertex.",
        fails: "The order matters, because scaling and rotation work about the origin. After a \
            non-uniform scaling, normals need the inverse transpose of M.",
        next: &["normals", "camera"],
    },
    pseudocode: &[
        "M = identity",
        "for each factor, in order",
        "  M = Given or Shear × M",
        "  M = Scale × M",
        "  M = Rotate × M",
        "  M = Translate × M",
        "M = Parent × M",
        "for each vertex p: M × p",
        "for each normal n",
        "  wrong: M × n",
        "  transpose(inverse(M)) × n",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "scale-rotate-translate",
            about: "the usual order, as in a scene file",
            input: "triangle=1,0 2,0 1,2 scale=2,1,1 rotate=0,0,90 translate=8,-1,0 order=srt \
                    parent=1,0,0,0,0,1,0,0,0,0,1,0",
        },
        Example {
            name: "translate-first",
            about: "the rotation then moves it around the origin",
            input: "triangle=0,0 2,0 0,2 translate=2,0,0 scale=1.5,1.5,1 rotate=0,0,150 order=trs",
        },
        Example {
            name: "moon",
            about: "a child moves with its parent",
            input: "triangle=0,0 4,0 0,3 scale=0.5,0.5,0.5 rotate=0,0,0 translate=3,0,0 \
                    parent=0,-1,0,9,1,0,0,-1,0,0,1,0",
        },
        Example {
            name: "stretched-normal",
            about: "M does not keep a normal perpendicular",
            input: "triangle=0,0 2,0 0,2 scale=3,1,1 rotate=0,0,0 translate=0,0,0",
        },
        Example {
            name: "mirror",
            about: "a negative scale reverses the winding",
            input: "scale=-2,1,1 rotate=0,0,0 translate=0,0,0",
        },
        Example {
            name: "in-space",
            about: "about x, then y",
            input: "rotate=-40,60,0 translate=4,1,0",
        },
        Example {
            name: "any-axis",
            about: "a rotation about a line that misses the origin",
            input: "scale=1 rotate=120 axis=1,1,1 pivot=1,0,0 translate=0,0,0",
        },
        Example {
            name: "flattened",
            about: "a scale of 0 has no inverse",
            input: "scale=2,0,1 rotate=0,0,30",
        },
        Example {
            name: "shear",
            about: "x grows with z, and the plane z = 0 stays in place",
            input: "triangle=0,0,0 1,0,2 0,3,0 shear=x+2z,y,z scale=1 rotate=0 translate=0,0,0",
        },
        Example {
            name: "matrix",
            about: "a matrix that is given entry by entry",
            input: "matrix=[1 1 0 4; 0 2 0 1; 0 0 1 0; 0 0 0 1] scale=1 rotate=0 translate=0,0,0",
        },
    ],
    random,
    demo: Demo { name: "solar", settings: &[] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let [x, y] = [(); 2].map(|()| rng.i32(0..=2));
    format!(
        "triangle={x},{y} {},{y} {x},{} scale={},1 rotate=0,0,{} translate={},0 order={}",
        x + rng.i32(1..=2),
        y + rng.i32(1..=2),
        one_of(rng, &["2,1", "3,1", "1,2", "2,2", "2,3"]),
        one_of(rng, &[90, 180, -90]),
        random_point(rng, 2, 5),
        one_of(rng, &["srt", "srt", "str", "trs"])
    )
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let object = factors::read_object(input)?;
    let factors = factors::read(input, &object)?;
    let (events, whole) = observe(|events| compose(factors, events));
    let run = TransformRun::new(Vertices::read(input, TRIANGLE.name), object, events, whole);
    run.vertices.label_values(steps);
    steps.phase("Build the matrix");
    let text = sentence!(
        "In homogeneous coordinates, {name} {point} is the column {column}. The model matrix M \
         starts as the identity, which moves nothing.",
        name = run.vertices.names[0],
        point = run.vertices.points[0],
        column = run.vertices.points[0].extend(1.0)
    );
    steps.add(0, text).keep("M", "identity").figure(|| {
        let start = matrices::matrix(DMat4::IDENTITY).titled("M");
        Figure::column([run.draw(DMat4::IDENTITY, DMat4::IDENTITY, None).into(), start])
    });
    (0..run.events.len()).for_each(|index| run.multiply(steps, index));
    run.compare_reverse_order(steps);
    steps.phase("Transform the vertices");
    let world = run.vertices.map(|point| whole.transform_point3(point));
    (0..world.len()).for_each(|index| run.transform_vertex(steps, index));
    normal::record(&run, steps);
    let title = if run.events.is_empty() { "M".into() } else { run.equation(run.events.len()) };
    let table = run.vertices.table(["vertex", "object space", "world space"], &world);
    let mut solution =
        Solution::new("Find the model matrix M and the vertices in world space.", table)
            .given(2)
            .note(order::in_words(input, &run))
            .note("Points are columns, so the rightmost matrix acts first.")
            .note("A positive angle is counter-clockwise, seen from the tip of its axis.")
            .table(title, matrices::exact_matrix(whole))
            .answer(format!("{}.", run.vertices.images(&world)));
    solution.hints.extend(order::hint(input, &run.object));
    steps.solution(solution);
    Ok(json!({ "matrix": matrices::json(whole), "world": world[..].json() }))
}

fn symbol(factor: Factor) -> &'static str {
    match factor {
        Factor::Given => "G",
        Factor::Shear => "Sh",
        Factor::Scale => "S",
        Factor::RotateX => "Rx",
        Factor::RotateY => "Ry",
        Factor::RotateZ => "Rz",
        Factor::Translate => "T",
        Factor::Spin => "R",
        Factor::Orbit | Factor::Parent => "P",
    }
}

/// Such as `x' = x + 2z, y' = y, z' = z`.
fn shear_equations(matrix: DMat4) -> String {
    in_full((0..3).map(|axis| format!("{}' = {}", AXES[axis], linear_expression(matrix.row(axis)))))
}

struct TransformRun {
    vertices: Vertices,
    object: Object,
    events: Vec<Event>,
    whole: DMat4,
    sketch: Sketch,
    /// An empty plane whose bounds hold the vertices after every factor.
    blank: Plane,
}

impl TransformRun {
    fn new(vertices: Vertices, object: Object, events: Vec<Event>, whole: DMat4) -> Self {
        let partial_products = events.iter().map(|event| event.product).chain([DMat4::IDENTITY]);
        let mut all: Vec<DVec3> =
            partial_products.flat_map(|by| vertices.map(|at| by.transform_point3(at))).collect();
        let is_flat = all.iter().all(|point| point.z.abs() < 1e-9);
        let sketch = if is_flat {
            Sketch::new(0.0, 0.0)
        } else {
            let edges: Vec<_> = all[1..].iter().take(2).map(|point| point - all[0]).collect();
            sketches::clearest_sketch(&edges)
        };
        let reach = all.iter().map(|point| point.length()).fold(0.0, f64::max) / 2.0;
        all.extend(DVec3::AXES.map(|axis| if is_flat { DVec3::ZERO } else { axis * reach }));
        let mut blank = Plane::around(all.iter().map(|point| sketch.at(*point)));
        if is_flat {
            blank = blank.with_axes("x", "y");
            blank.line((0, 0), (1, 0), Role::Faint).dashed();
            blank.line((0, 0), (0, 1), Role::Faint).dashed();
        } else {
            sketches::axes(&mut blank, sketch, DVec3::ZERO, reach);
        }
        Self { vertices, object, events, whole, sketch, blank }
    }

    fn projected(&self, by: DMat4) -> Vec<DVec2> {
        self.vertices.map(|point| self.sketch.at(by.transform_point3(point)))
    }

    /// Draws the vertices transformed by `by`, over an outline that is transformed by `before`.
    fn draw(&self, before: DMat4, by: DMat4, current: Option<usize>) -> Plane {
        let mut plane = self.blank.clone();
        plane.polygon(self.projected(before), Role::Plain).dashed();
        self.vertices.draw(&mut plane, &self.projected(by), Role::Series(2), current);
        plane
    }

    /// Names the product of the first `count` factors, with the last one on the left.
    fn product_name(&self, count: usize) -> String {
        let symbols = self.events[..count].iter().rev().map(|event| symbol(event.factor));
        symbols.collect::<Vec<_>>().join(" ")
    }

    fn equation(&self, count: usize) -> String {
        format!("M = {}", self.product_name(count))
    }

    /// The line of pseudocode and the sentence for a factor.
    fn describe(&self, factor: Factor, matrix: DMat4) -> (usize, String) {
        let Transform { scale, rotate, .. } = self.object.transform;
        let translate = matrix.w_axis.truncate();
        let rotation = |axis: usize| {
            let (sin, cos) = f64::from(rotate[axis]).to_radians().sin_cos();
            let text = sentence!(
                "Rotate by θ = {degrees}° about the {name} axis, counter-clockwise: cos θ = {cos} \
                 and sin θ = {sin}.",
                degrees = rotate[axis],
                name = AXES[axis],
                cos,
                sin
            );
            (4, text)
        };
        match factor {
            Factor::Given => (2, "Multiply by the given matrix G.".into()),
            Factor::Shear => (2, format!("Shear: {}.", shear_equations(matrix))),
            Factor::Spin => (
                4,
                sentence!(
                    "Rotate by {degrees}° about the unit vector {axis}. Rodrigues' formula gives \
                     the matrix.",
                    degrees = self.object.spin.map(|spin| spin.speed),
                    axis = self.object.spin.map(|spin| spin.axis)
                ),
            ),
            Factor::Scale => {
                (3, sentence!("Scale by {scale}. The factors go on the diagonal.", scale))
            }
            Factor::RotateX => rotation(0),
            Factor::RotateY => rotation(1),
            Factor::RotateZ => rotation(2),
            Factor::Translate => {
                (5, sentence!("Translate by {translate}. It goes in the last column.", translate))
            }
            Factor::Orbit | Factor::Parent => {
                (6, "The parent's matrix P takes the parent's space to world space.".into())
            }
        }
    }

    fn multiply(&self, steps: &mut Steps, index: usize) {
        let Event { factor, matrix, product } = self.events[index];
        let before = self.events[..index].last().map_or(DMat4::IDENTITY, |event| event.product);
        let followed = self.vertices.followed();
        let name = &self.vertices.names[followed];
        let [from, to] =
            [before, product].map(|by| by.transform_point3(self.vertices.points[followed]));
        let (line, operation) = self.describe(factor, matrix);
        let question = sentence!("{operation} Where does {name} {from} go?", from);
        steps
            .add(line, sentence!("{operation} {name} moves from {from} to {to}.", from, to))
            .keep("M", self.product_name(index + 1))
            .keep(letters(followed), to)
            .ask((factor != Factor::Parent).then(|| Guess::typed(question, to)))
            .figure(|| {
                let whole = self.equation(index + 1);
                let numbers = [(symbol(factor), matrix), ("M so far", before), (&whole, product)];
                let plane = self.draw(before, product, Some(followed));
                Figure::column([plane.into(), matrices::product(numbers)])
            });
    }

    fn compare_reverse_order(&self, steps: &mut Steps) {
        if self.events.len() < 2 {
            return;
        }
        let other =
            compose(self.events.iter().rev().map(|event| (event.factor, event.matrix)), &mut ());
        let opposite =
            self.events.iter().map(|event| symbol(event.factor)).collect::<Vec<_>>().join(" ");
        let is_same = other.abs_diff_eq(self.whole, 1e-9);
        let followed = self.vertices.followed();
        let text = if is_same {
            sentence!(
                "The opposite order, {opposite}, gives the same matrix. These factors commute."
            )
        } else {
            sentence!(
                "Matrix multiplication is not commutative. The opposite order, {opposite}, gives \
                 another matrix, which takes {name} to {point}.",
                name = self.vertices.names[followed],
                point = other.transform_point3(self.vertices.points[followed])
            )
        };
        let question = sentence!(
            "Is {opposite} the same matrix as {product}?",
            product = self.product_name(self.events.len())
        );
        steps.add(1, text).ask(Guess::yes_no(question, is_same)).figure(|| {
            let mut plane = self.draw(DMat4::IDENTITY, self.whole, None);
            self.projected(other).into_iter().for_each(|corner| plane.include(corner));
            plane.polygon(self.projected(other), Role::Rejected).label(&opposite);
            Figure::column([plane.into(), matrices::matrix(other).titled(&opposite)])
        });
    }

    fn transform_vertex(&self, steps: &mut Steps, index: usize) {
        let name = &self.vertices.names[index];
        let column = self.vertices.points[index].extend(1.0);
        let world = (self.whole * column).truncate();
        let text = sentence!(
            "Each row of M times {name} gives one coordinate, such as x = {sum}. In world space, \
             {name} is {world}.",
            sum = matrices::sum(self.whole, 0, column),
            world
        );
        let question = sentence!("Where does M take {name} {point}?", point = column.truncate());
        let is_new = index != self.vertices.followed();
        let guess = is_new.then(|| Guess::typed(question, world));
        steps.add(7, text).keep(letters(index), world).ask(guess).figure(|| {
            let plane = self.draw(DMat4::IDENTITY, self.whole, Some(index));
            let numbers = matrices::applied(["M", name, "world"], self.whole, column);
            Figure::column([plane.into(), numbers])
        });
    }
}
