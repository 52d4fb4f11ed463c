//! The `shading` lesson: compares flat, Gouraud and Phong shading at one point of a square.

mod square;

use glam::Vec3;

use crate::lesson::common::wording::paragraph;
use crate::lesson::prelude::*;
use crate::pipeline::raster::interpolation::blend;
use crate::scene::settings::Shading;
use square::{CORNERS, METHODS, NAMES, Shaded, Square};

pub const LESSON: Lesson = Lesson {
    name: "shading",
    title: "Flat, Gouraud and Phong shading",
    stage: Stage::Light,
    opening: Opening {
        problem: "The lighting equation gives the colour of one point, but a triangle covers many \
            pixels. At which points should the equation be evaluated?",
        idea: "Flat (constant) shading evaluates it once for each face. Gouraud shading evaluates \
            it at the vertices and interpolates the intensities. Phong shading interpolates the \
            normals and evaluates it at every pixel.",
        cost: "One evaluation for each face, for each vertex, or for each pixel.",
        fails: "Flat shading shows the facets and Mach bands. Gouraud shading misses a highlight \
            inside a face, and depends on how a quad is split. The silhouette stays a polygon.",
        next: &["perspective-interpolation", "shadow-map"],
    },
    pseudocode: &[
        "w = barycentric coordinates of P",
        "flat:",
        "  I = light(centroid, face N)",
        "Gouraud:",
        "  light each vertex",
        "  I = interpolate intensities",
        "Phong:",
        "  N = unit(interpolate normals)",
        "  I = light(P, N)",
        "compare",
    ],
    keys: &[
        Key::point("point", 2, "P, the point to shade, on the square from -4 to 4")
            .within(-4.0, 4.0)
            .step(0.5)
            .movable(),
        Key::point("light", 2, "the x and y of the light above the square").step(0.5).movable(),
        Key::number("height", "the height of the light").within(0.1, 1000.0),
        Key::number("bend", "the degrees by which the vertex normals lean outward")
            .neutral("0")
            .degrees()
            .within(0.0, 80.0)
            .step(5.0),
        Key::number("shininess", "the specular exponent").within(0.0, 1000.0).step(10.0),
        Key::choice("split", &["AC", "BD"], "the diagonal that splits the square into triangles"),
    ],
    examples: &[
        Example {
            name: "lost-highlight",
            about: "the highlight falls inside a face, and Gouraud misses it",
            input: "point=2,0.5 light=4.5,1 height=5 bend=25 shininess=40 split=AC",
        },
        Example {
            name: "smeared-highlight",
            about: "the highlight falls on a vertex, and Gouraud spreads it",
            input: "point=1.5,0.5 light=5,5 height=3 bend=0 shininess=100",
        },
        Example {
            name: "other-split",
            about: "the same square, split along its other diagonal",
            input: "point=1.5,0.5 light=5,5 height=3 bend=0 shininess=100 split=BD",
        },
        Example {
            name: "far-light",
            about: "a flat face and a distant light: all three agree",
            input: "point=1,-1 light=900,0 height=700 bend=0 shininess=200",
        },
    ],
    random,
    demo: Demo { name: "spheres", settings: &[] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let point = random_point(rng, 2, 3);
    let light = random_point(rng, 2, 5);
    let split = ["AC", "BD"][rng.usize(..2)];
    let height = rng.i32(3..=8);
    let bend = 5 * rng.i32(0..=6);
    let shininess = 10 * rng.i32(1..=8);
    format!(
        "point={point} light={light} height={height} bend={bend} shininess={shininess} \
         split={split}"
    )
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let along_ac = input.text("split") == "AC";
    let square = Square::new(input, along_ac);
    let (triangle, weights) = square.locate(square.point);
    let corners = square.triangles[triangle].map(|index| index as usize);
    let name = corners.map(|index| NAMES[index]).concat();
    steps.phase("Flat");
    let text = sentence!(
        "The square models a curved surface: its vertex normals lean {bend}° outward. P = {point} \
         is in the triangle {name}, with the barycentric coordinates w = {weights}.",
        bend = input.number("bend"),
        point = square.point,
        weights
    );
    steps
        .add(0, text)
        .keep("triangle", &name)
        .keep("w", weights)
        .figure(|| square.figure(&[], None));

    let mut table = Table::new(["method", "point", "normal", "intensity"]);
    let flat = flat(&square, &name, &mut table, steps);
    let gouraud = gouraud(&square, corners, weights, &mut table, steps);
    let phong = phong(&square, weights, gouraud, &mut table, steps);
    compare(&square, &Square::new(input, !along_ac), [flat, gouraud, phong], steps);
    steps.solution(
        Solution::new("Find the intensity at P by flat, Gouraud and Phong shading.", table)
            .note(square.describe())
            .answer(sentence!(
                "P is in {name}, with the barycentric coordinates {weights}.",
                weights = exact(weights)
            ))
            .answer(sentence!(
                "Flat: {flat}. Gouraud: {gouraud}. Phong: {phong}.",
                flat,
                gouraud,
                phong
            )),
    );
    Ok(json!({ "flat": flat.json(), "gouraud": gouraud.json(), "phong": phong.json() }))
}

fn flat(square: &Square, name: &str, table: &mut Table, steps: &mut Steps) -> f32 {
    let Shaded { intensity, lit_at, .. } = square.shade(Shading::Flat, square.point);
    let centroid = lit_at[0].position.truncate();
    let normal = show(lit_at[0].normal);
    table.row(["flat", "centroid", &normal, &show(intensity)], Role::Plain);
    let text = sentence!(
        "Flat shading lights {name} once, at its centroid {centroid}, with the face normal \
         {normal}. Every pixel of the triangle gets {intensity}. Some books use a vertex instead \
         of the centroid.",
        centroid,
        intensity
    );
    steps
        .add(2, text)
        .keep("flat", intensity)
        .ask(Guess::typed(
            sentence!("Flat shading lights the centroid of {name}. Where is it?"),
            centroid,
        ))
        .figure(|| square.figure(&[(centroid, intensity)], Some(Shading::Flat)));
    intensity
}

fn gouraud(
    square: &Square,
    corners: [usize; 3],
    weights: Vec3,
    table: &mut Table,
    steps: &mut Steps,
) -> f32 {
    steps.phase("Gouraud");
    let shaded = square.shade(Shading::Gouraud, square.point);
    let mut lit = Vec::new();
    for (index, point) in corners.into_iter().zip(&shaded.lit_at) {
        let intensity = square.shade(Shading::Gouraud, CORNERS[index]).intensity;
        lit.push((CORNERS[index], intensity));
        let name = NAMES[index];
        let normal = show(point.normal);
        table.row(["Gouraud", name, &normal, &show(intensity)], Role::Plain);
        let text = sentence!(
            "Gouraud shading lights the vertex {name} with its vertex normal {normal}, and gets \
             {intensity}. All faces at {name} share this value, so the shading is continuous \
             across edges.",
            intensity
        );
        steps
            .add(4, text)
            .value(format!("N{name}"), point.normal)
            .keep(format!("I{name}"), intensity)
            .figure(|| square.figure(&lit, Some(Shading::Flat)));
    }
    let terms = [0, 1, 2].map(|i| format!("{} × {}", show(weights[i]), show(lit[i].1)));
    let text = sentence!(
        "Interpolate the intensities with w: {sum} = {intensity}. So no pixel can be brighter than \
         the brightest vertex, which has {brightest}.",
        sum = terms.join(" + "),
        intensity = shaded.intensity,
        brightest = lit.iter().fold(0.0, |most, (_, intensity)| intensity.max(most))
    );
    lit.push((square.point, shaded.intensity));
    table.row(["Gouraud", "P", "not used", &show(shaded.intensity)], Role::Plain);
    steps
        .add(5, text)
        .keep("Gouraud", shaded.intensity)
        .ask(Guess::typed("What is the interpolated intensity at P?", shaded.intensity))
        .figure(|| square.figure(&lit, Some(Shading::Gouraud)));
    shaded.intensity
}

fn phong(
    square: &Square,
    weights: Vec3,
    gouraud: f32,
    table: &mut Table,
    steps: &mut Steps,
) -> f32 {
    steps.phase("Phong");
    let Shaded { intensity, corners, lit_at } = square.shade(Shading::Phong, square.point);
    let interpolated = blend(corners.map(|corner| corner.normal), weights);
    let normal = lit_at[0].normal;
    table.row(["Phong", "P", &show(normal), &show(intensity)], Role::Plain);
    let text = sentence!(
        "Phong shading interpolates the normals with the same w, and gets {interpolated}. Its \
         length is {length}, so it must be normalized: N = {normal}.",
        interpolated,
        length = interpolated.length(),
        normal
    );
    steps.add(7, text).keep("N", normal).figure(|| square.normals());

    let (answer, comparison) = match intensity - gouraud {
        gain if gain > 0.02 => (
            0,
            "This is brighter than Gouraud shading, which misses the light between the vertices.",
        ),
        gain if gain < -0.02 => {
            (2, "This is darker than Gouraud shading, which spreads a bright vertex too far.")
        }
        _ => {
            (1, "This is close to Gouraud shading, because the light changes almost linearly here.")
        }
    };
    let text = sentence!(
        "The lighting equation is evaluated at P itself, and gives {intensity}.",
        intensity
    );
    let guess = Guess::pick(
        "How does P compare with Gouraud shading?",
        ["brighter", "within 0.02", "darker"],
        answer,
    );
    steps
        .add(8, paragraph(&[&text, comparison]))
        .keep("Phong", intensity)
        .ask(guess)
        .figure(|| square.figure(&[(square.point, intensity)], Some(Shading::Phong)));
    intensity
}

fn compare(square: &Square, other: &Square, intensities: [f32; 3], steps: &mut Steps) {
    steps.phase("Compare");
    let [flat, gouraud, phong] = intensities.map(show);
    let resplit = other.shade(Shading::Gouraud, other.point).intensity;
    let text = sentence!(
        "If the square is split along the other diagonal, P is interpolated from other vertices. \
         Gouraud shading then gives {resplit} instead of {gouraud}, for the same surface and \
         light.",
        resplit
    );
    steps.add(5, text).value("other split", resplit).figure(|| {
        let row = |square: &Square, title| {
            Figure::row([
                square.top_view(&[]).into(),
                square.picture(Shading::Gouraud).titled(title),
            ])
        };
        Figure::column([row(square, "Gouraud"), row(other, "other split")])
    });
    let text = sentence!(
        "At P: flat {flat}, Gouraud {gouraud}, Phong {phong}. For the whole square, flat shading \
         evaluates the equation at 2 points, Gouraud shading at 4, and Phong shading at every \
         pixel."
    );
    steps.add(9, text).figure(|| {
        Figure::column([
            Figure::row(METHODS.map(|method| square.picture(method))),
            square.profile(&METHODS),
        ])
    });
}
