//! A convex polygon that planes can split. The BSP tree and Newell's algorithm put these in order.
//!
//! ```text
//!   back ┊ front
//!     ╱──●──╲         Corners within a thin slab about the plane count as on it, so that a
//!    ╱   ┊   ╲        neighbour that only touches the plane is not shaved into slivers.
//!   ╱────●────╲
//! ```

use glam::{DVec3, DVec4, Vec3};
use smallvec::SmallVec;

use crate::pipeline::Pass;
pub use crate::pipeline::clip::plane::distance;
use crate::pipeline::clip::plane::intersection;
use crate::pipeline::clip::{self, Piece};

/// Half the thickness of a plane, as a fraction of the radius of the face that is tested against
/// it.
const THICKNESS: f64 = 2e-5;

/// The most that a face's radius counts towards a plane's thickness, in multiples of the radius of
/// the scene's small faces.
const MAX_RADIUS_RATIO: f64 = 100.0;

/// Where something lies against a plane. The normal points to the front.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Front,
    Back,
    On,
    Crossing,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FaceVertex {
    pub position: DVec3,
    /// Its barycentric weights in the original triangle.
    pub weights: Vec3,
    /// Identifies the line through the side from here to the next corner. Every face with a side on
    /// that line has the same id, which is how T-junctions are found.
    pub line_id: u64,
}

/// Most faces have few corners, and then need no allocation.
pub type Corners = SmallVec<[FaceVertex; 4]>;

/// A triangle of the scene, or a part of one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Face {
    /// The original triangle's id.
    pub triangle: u32,
    /// The unit normal and an offset. Pieces inherit it, so it never drifts.
    pub plane: DVec4,
    pub corners: Corners,
    /// The mean of the corners.
    pub centre: DVec3,
    radius: f64,
    /// The radius that scales a plane's thickness for this face. See [`limit_thickness`].
    tolerance_radius: f64,
    /// Whether T-junction repair has put corners in the middle of a straight side.
    pub(super) repaired: bool,
}

impl Face {
    /// `None` when the corners enclose no area: such a face has no plane, and covers no pixel.
    pub fn new(triangle: u32, points: &[DVec3]) -> Option<Self> {
        let first = points[1] - points[0];
        let second = points[2] - points[0];
        let cross = first.cross(second);
        let has_area = cross.length() > 1e-12 * first.length() * second.length();
        let normal = cross.try_normalize().filter(|_| has_area)?;
        let corner = |(i, &position): (usize, &DVec3)| FaceVertex {
            position,
            weights: Vec3::AXES.get(i).copied().unwrap_or_default(),
            line_id: hash(&position.to_array())
                .wrapping_add(hash(&points[(i + 1) % points.len()].to_array())),
        };
        let corners = points.iter().enumerate().map(corner).collect();
        Some(Self::with_corners(
            triangle,
            normal.extend(-normal.dot(points[0])),
            corners,
            f64::INFINITY,
        ))
    }

    fn with_corners(
        triangle: u32,
        plane: DVec4,
        corners: Corners,
        max_tolerance_radius: f64,
    ) -> Self {
        let centre =
            corners.iter().map(|corner| corner.position).sum::<DVec3>() / corners.len() as f64;
        let farthest = corners
            .iter()
            .map(|corner| corner.position.distance_squared(centre))
            .fold(0.0, f64::max);
        let radius = farthest.sqrt();
        Self {
            triangle,
            plane,
            corners,
            centre,
            radius,
            tolerance_radius: radius.min(max_tolerance_radius),
            repaired: false,
        }
    }

    /// The corner that has this index, and the next one around the outline.
    #[inline]
    pub(super) fn edge(&self, corner: usize) -> [&FaceVertex; 2] {
        [&self.corners[corner], self.corners.get(corner + 1).unwrap_or(&self.corners[0])]
    }

    pub fn points(&self) -> impl Iterator<Item = DVec3> + Clone {
        self.corners.iter().map(|corner| corner.position)
    }

    #[inline]
    pub fn side(&self, plane: DVec4) -> Side {
        // The bounding sphere decides most cases with one dot product.
        let middle = distance(plane, self.centre);
        if middle.abs() > self.radius {
            return if middle > 0.0 { Side::Front } else { Side::Back };
        }
        let [[has_front], [has_back]] = self.occupied_sides(&plane.to_array().map(|term| [term]));
        [Side::On, Side::Front, Side::Back, Side::Crossing][has_front + 2 * has_back]
    }

    /// Tests the corners against `N` planes. The first array has 1 for each plane with a corner in
    /// front of it, and the second for each with a corner behind it. The planes' terms are given as
    /// four arrays, so that the compiler can use SIMD.
    #[inline(always)]
    pub fn occupied_sides<const N: usize>(&self, [a, b, c, d]: &[[f64; N]; 4]) -> [[usize; N]; 2] {
        let mut lowest = [f64::INFINITY; N];
        let mut highest = [f64::NEG_INFINITY; N];
        for position in self.points() {
            for i in 0..N {
                let distance = distance(DVec4::new(a[i], b[i], c[i], d[i]), position);
                lowest[i] = if distance < lowest[i] { distance } else { lowest[i] };
                highest[i] = if distance > highest[i] { distance } else { highest[i] };
            }
        }
        let mut sides = [[0; N]; 2];
        for i in 0..N {
            sides[0][i] = usize::from(highest[i] > self.tolerance());
            sides[1][i] = usize::from(lowest[i] < -self.tolerance());
        }
        sides
    }

    /// A corner this near a plane counts as on it.
    #[inline]
    fn tolerance(&self) -> f64 {
        THICKNESS * self.tolerance_radius
    }

    /// The distance of a corner from `plane`, or 0 within the plane's thickness.
    #[inline]
    fn snapped_distance(&self, plane: DVec4, position: DVec3) -> f64 {
        let distance = distance(plane, position);
        if distance.abs() > self.tolerance() { distance } else { 0.0 }
    }

    /// The pieces in front of and behind a plane that this face is [`Side::Crossing`].
    pub fn split(&self, plane: DVec4) -> [Self; 2] {
        let cut_line_id = hash(&plane.to_array()) ^ hash(&[self.triangle.into()]);
        let mut halves = [(); 2].map(|()| Corners::new());
        for index in 0..self.corners.len() {
            let [from, to] = self.edge(index);
            let here = self.snapped_distance(plane, from.position);
            let next = self.snapped_distance(plane, to.position);
            let crossing = (here * next < 0.0).then(|| from.lerp_to(to, intersection(here, next)));
            for (half, sign) in halves.iter_mut().zip([1.0, -1.0]) {
                // Where the outline leaves this half, it follows the cut instead.
                let line_id = if next * sign < 0.0 { cut_line_id } else { from.line_id };
                if here * sign >= 0.0 {
                    half.push(if here == 0.0 { FaceVertex { line_id, ..*from } } else { *from });
                }
                half.extend(crossing.map(|crossing| FaceVertex { line_id, ..crossing }));
            }
        }
        halves.map(|corners| {
            Self::with_corners(self.triangle, self.plane, corners, self.tolerance_radius)
        })
    }

    /// Triangulates the face as a fan in clip space.
    pub fn pieces(&self, pass: &Pass, instance: usize) -> impl Iterator<Item = Piece> {
        let whole = pass.piece(instance, self.triangle);
        let [a, b, c] = whole.corners.map(|corner| corner.clip);
        let corner = move |weights: Vec3| clip::ClipVertex {
            clip: a * weights.x + b * weights.y + c * weights.z,
            weights,
        };
        let count = self.corners.len();
        // A fan from a corner would make triangles of no area along a repaired side, and snapping
        // could flip them. So a repaired face fans out from its centre.
        let (hub, rim) = if self.repaired {
            (
                self.corners.iter().map(|corner| corner.weights).sum::<Vec3>() / count as f32,
                0..count,
            )
        } else {
            (self.corners[0].weights, 1..count - 1)
        };
        let hub = corner(hub);
        let on_rim = move |i: usize| corner(self.corners[if i == count { 0 } else { i }].weights);
        rim.map(move |i| Piece { corners: [hub, on_rim(i), on_rim(i + 1)], ..whole })
    }
}

impl FaceVertex {
    pub(super) fn lerp_to(&self, other: &Self, t: f64) -> Self {
        let weights = self.weights.as_dvec3().lerp(other.weights.as_dvec3(), t).as_vec3();
        Self { position: self.position.lerp(other.position, t), weights, line_id: self.line_id }
    }
}

/// Caps the plane thickness for a very large face, such as a floor. Without the cap it would count
/// as lying in the planes of the small things that stand on it.
pub fn limit_thickness(faces: &mut [Face]) {
    let mut radii: Vec<_> = faces.iter().map(|face| face.radius).collect();
    if radii.is_empty() {
        return;
    }
    let small = *radii.select_nth_unstable_by(faces.len() / 4, f64::total_cmp).1;
    faces
        .iter_mut()
        .for_each(|face| face.tolerance_radius = face.radius.min(MAX_RADIUS_RATIO * small));
}

/// A multiplicative hash of the numbers' bits. Adding 0.0 makes -0.0 hash as 0.0.
fn hash(numbers: &[f64]) -> u64 {
    numbers.iter().fold(1, |so_far: u64, number| {
        let product = u128::from(so_far ^ (number + 0.0).to_bits()) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pipeline::testing::random_point;

    fn area(face: &Face) -> f64 {
        let sides = face.points().zip(face.points().cycle().skip(1));
        sides.map(|(a, b)| a.cross(b)).sum::<DVec3>().dot(face.plane.truncate()) / 2.0
    }

    #[test]
    fn the_two_pieces_add_up_and_lie_each_on_its_own_side() {
        let random = &mut fastrand::Rng::with_seed(1);
        let mut face =
            || Face::new(0, &[(); 3].map(|()| random_point(random, 1.0).as_dvec3())).unwrap();
        let pairs = (0..500).map(|_| (face(), face().plane));
        let crossing: Vec<_> =
            pairs.filter(|(face, plane)| face.side(*plane) == Side::Crossing).collect();
        assert!(crossing.len() > 100);
        for (face, plane) in crossing {
            let [front, back] = face.split(plane);
            assert_eq!([front.side(plane), back.side(plane)], [Side::Front, Side::Back]);
            assert!((area(&front) + area(&back) - area(&face)).abs() < 1e-12);
        }
    }

    #[test]
    fn a_cut_through_a_corner_makes_two_triangles() {
        let face = Face::new(0, &[DVec3::NEG_X, DVec3::X, DVec3::Y]).unwrap();
        assert_eq!(face.split(DVec4::X).map(|piece| piece.corners.len()), [3, 3]);
        assert_eq!([face.side(DVec4::Y), face.side(DVec4::Z)], [Side::Front, Side::On]);
    }

    #[test]
    fn corners_in_a_line_make_no_face() {
        assert_eq!(Face::new(0, &[DVec3::ZERO, DVec3::splat(0.1), DVec3::splat(0.3)]), None);
        assert_eq!(Face::new(0, &[DVec3::ZERO, DVec3::X, DVec3::NAN]), None);
    }
}
