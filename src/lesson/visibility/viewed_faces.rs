//! The input shared by the painter's and Newell lessons: faces in front of a camera. They are drawn
//! twice, from above and as they appear on the screen.

use glam::{DMat4, DVec2, DVec3};

use crate::lesson::common::plan::{self, InputFace, PlanView};
use crate::lesson::common::scenes::SERIES;
use crate::lesson::figure::{Mark, Scale};
use crate::lesson::prelude::*;
use crate::pipeline::camera::basis::view_from_world;
use crate::pipeline::visibility::face::Face;
use crate::pipeline::visibility::newell::{clip_to_near, overlap::project};
use crate::scene::Projection;

/// Three thin triangles that overlap in a cycle.
pub const CYCLE: &str = "faces=A:-4,0,-3,-4,0,0,7,3,-2 B:5,0,-2,2,0,-4,-1,2.4,7 \
    C:-1,0,5,2,0,4,-5,1.5,-4 eye=0,-10 target=0,0";
/// Two walls that intersect.
pub const PIERCING: &str = "faces=A:-4,-1,3,2 B:-3,3,4,-1 eye=0,-6 target=0,0";

/// Anything nearer to the eye than this is cut off.
const NEAR: f64 = 0.01;

pub struct ViewedFaces {
    pub plan: PlanView,
    pub given: Vec<InputFace>,
    view_from_world: DMat4,
    /// The faces in view space, clipped to the near plane. A face's `triangle` is its index in
    /// `given`.
    pub faces: Vec<Face>,
}

impl ViewedFaces {
    pub fn read(input: &Input) -> Result<Self> {
        let given = InputFace::read(input, "faces")?;
        let camera = plan::camera(input);
        let view_from_world = view_from_world(&camera, &mut ());
        let in_view = |(id, given): (u32, &InputFace)| {
            let points: Vec<_> =
                given.polygon().iter().map(|&at| view_from_world.transform_point3(at)).collect();
            clip_to_near(Face::new(id, &points)?, NEAR)
        };
        let faces: Vec<_> = (0..).zip(&given).filter_map(in_view).collect();
        let plan = PlanView::above(&camera, given.iter().flat_map(|given| given.points.clone()));
        Ok(Self { plan, given, view_from_world, faces })
    }

    pub fn name(&self, face: &Face) -> &str {
        &self.given[face.triangle as usize].name
    }

    /// A sentence that lists the faces with no area in front of the eye, if there are any.
    pub fn describe_left_out(&self) -> String {
        let missing = (0..)
            .zip(&self.given)
            .filter(|(id, _)| self.faces.iter().all(|face| face.triangle != *id));
        let names: Vec<_> = missing.map(|(_, given)| &given.name).collect();
        if names.is_empty() {
            return String::new();
        }
        sentence!(
            "These faces have no area in front of the eye, and are left out: {names}.",
            names = listed(names)
        )
    }

    pub fn in_world(&self, in_view: DVec3) -> DVec3 {
        self.view_from_world.inverse().transform_point3(in_view)
    }

    /// The plan with these faces on it.
    pub fn above<'a>(&self, faces: impl IntoIterator<Item = (&'a Face, &'a str, Role)>) -> Plane {
        let mut plane = Plane { axes: None, ..self.plan.blank() };
        for (face, name, role) in faces {
            self.plan.draw(&mut plane, face.points().map(|at| self.in_world(at)), role).label(name);
        }
        self.plan.draw_eye(&mut plane);
        plane
    }

    /// An empty drawing of the part of the screen that `faces` cover.
    pub fn screen_around<'a>(&self, faces: impl IntoIterator<Item = &'a Face>) -> Plane {
        let Plane { low, high, .. } = Plane::around(faces.into_iter().flat_map(outline));
        let [low, high] =
            [low, high].map(|corner| corner.clamp(DVec2::splat(-2.0), DVec2::splat(2.0)));
        // Walls alone would make a strip too thin to read, so their arbitrary height is stretched.
        let scale =
            if self.given.iter().all(InputFace::is_wall) { Scale::Free } else { Scale::True };
        let margin = DVec2::Y * if scale == Scale::Free { 0.4 * (high.y - low.y) } else { 0.0 };
        Plane { scale, ..Plane::around([low - margin, high + margin]) }
    }

    /// The screen with these faces painted in turn.
    pub fn painted<'a>(&self, faces: impl IntoIterator<Item = (&'a Face, &'a str)>) -> Plane {
        let mut plane = self.screen_around(&self.faces);
        for (face, name) in faces {
            paint(&mut plane, face).label(name);
        }
        plane
    }
}

/// A face's corners, projected onto the screen.
pub fn outline(face: &Face) -> Vec<DVec2> {
    face.points().map(|point| project(point, Projection::Perspective)).collect()
}

/// Fills a face on the screen with a solid colour, so that it clearly covers what is below it.
fn paint<'p>(screen: &'p mut Plane, face: &Face) -> &'p mut Mark {
    let color = SERIES[face.triangle as usize % SERIES.len()];
    screen.fill(outline(face), role_of(face)).color(color * 0.8)
}

/// The role that colours a face. All the pieces of one input face share it.
pub fn role_of(face: &Face) -> Role {
    Role::Series(face.triangle as usize)
}

/// The last line of a solution.
pub fn order_answer(names: impl IntoIterator<Item: Show>) -> String {
    sentence!("The painting order, from back to front, is: {order}.", order = in_full(names))
}

/// The plan beside the screen, and a list beneath them.
pub fn side_by_side(above: Plane, screen: Plane, list: Figure) -> Figure {
    Figure::column([
        Figure::row([above.titled("from above").weight(2), screen.titled("the screen").weight(3)]),
        list,
    ])
}

pub fn random(rng: &mut Rng) -> String {
    let count = rng.usize(3..=4);
    format!("faces={} eye={},-8 target=0,0", plan::random_walls(rng, count, 4), rng.i32(-2..=2))
}
