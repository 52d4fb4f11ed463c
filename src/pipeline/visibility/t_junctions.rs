//! Repairs the T-junctions that splitting faces leaves, which would show as cracks.
//!
//! ```text
//!  ───────●───────      A cut ends in the middle of a neighbour's side. Snapping moves that
//!    ╲    │    ╱        corner off the line, and a pixel's centre can fall in the gap. So the
//!     ╲   │   ╱         neighbour is given the same corner, and both sides bend alike.
//! ```

use glam::DVec3;

use super::face::{Corners, Face};

/// A corner this close to the end of a side, as a fraction of the side's length, counts as that
/// end.
const END_TOLERANCE: f64 = 1e-7;

/// The side of a face that starts at one of its corners.
#[derive(Clone, Copy)]
struct Edge {
    line_id: u64,
    face: u32,
    corner: u32,
}

impl Edge {
    fn ends(self, faces: &[Face]) -> [DVec3; 2] {
        faces[self.face as usize].edge(self.corner as usize).map(|corner| corner.position)
    }
}

/// A corner that a side lacks, at `t` of the way along it.
struct Junction {
    face: u32,
    corner: u32,
    t: f64,
}

/// Gives each side the corners of other faces that lie along it.
pub fn repair(faces: &mut [Face]) {
    let mut edges = Vec::with_capacity(4 * faces.len());
    for (face, Face { corners, .. }) in (0..).zip(&*faces) {
        edges.extend((0..).zip(corners).map(|(corner, from)| Edge {
            line_id: from.line_id,
            face,
            corner,
        }));
    }
    edges.sort_unstable_by_key(|edge| edge.line_id);
    let mut finder = JunctionFinder::default();
    // A line with only one or two sides along it has no T-junction.
    for collinear in
        edges.chunk_by(|a, b| a.line_id == b.line_id).filter(|collinear| collinear.len() > 2)
    {
        finder.search(faces, collinear);
    }
    // The sort is stable, so the junctions of one side stay in their order along it.
    let mut junctions = finder.junctions;
    junctions.sort_by_key(|junction| u64::from(junction.face) << 32 | u64::from(junction.corner));
    for of_face in junctions.chunk_by(|a, b| a.face == b.face) {
        insert(&mut faces[of_face[0].face as usize], of_face);
    }
}

#[derive(Default)]
struct JunctionFinder {
    junctions: Vec<Junction>,
    /// Where each side of the current line starts and ends along it.
    spans: Vec<[f64; 2]>,
    sorted_starts: Vec<f64>,
}

impl JunctionFinder {
    /// Among sides that run along one line, finds each corner that lies strictly within another.
    fn search(&mut self, faces: &[Face], collinear: &[Edge]) {
        let [origin, tip] = collinear[0].ends(faces);
        let parameter = |position: DVec3| (position - origin).dot(tip - origin);
        self.spans.clear();
        self.spans.extend(collinear.iter().map(|edge| edge.ends(faces).map(parameter)));
        self.sorted_starts.clear();
        self.sorted_starts.extend(self.spans.iter().map(|span| span[0]));
        self.sorted_starts.sort_unstable_by(f64::total_cmp);
        for (&Edge { face, corner, .. }, &[first, last]) in collinear.iter().zip(&self.spans) {
            let found_before = self.junctions.len();
            let skipped = self.sorted_starts.partition_point(|&start| start <= first.min(last));
            for &start in &self.sorted_starts[skipped..] {
                if start >= first.max(last) {
                    break;
                }
                let t = (start - first) / (last - first);
                if (END_TOLERANCE..1.0 - END_TOLERANCE).contains(&t) {
                    self.junctions.push(Junction { face, corner, t });
                }
            }
            if last < first {
                self.junctions[found_before..].reverse();
            }
        }
    }
}

/// Adds junctions, which are in the order of the face's outline, to its corners.
fn insert(face: &mut Face, junctions: &[Junction]) {
    let mut corners = Corners::with_capacity(face.corners.len() + junctions.len());
    let mut junctions = junctions.iter().peekable();
    for index in 0..face.corners.len() {
        let [from, to] = face.edge(index);
        corners.push(*from);
        while let Some(junction) = junctions.next_if(|next| next.corner as usize == index) {
            corners.push(from.lerp_to(to, junction.t));
        }
    }
    face.corners = corners;
    face.repaired = true;
}

#[cfg(test)]
mod tests {
    use glam::DVec4;

    use super::*;

    #[test]
    fn an_uncut_neighbour_gains_the_ends_of_the_cuts_in_order() {
        let left = DVec3::NEG_X * 4.0;
        let right = DVec3::X * 4.0;
        let below = Face::new(0, &[right, left, DVec3::NEG_Y]).unwrap();
        let [east, west] = Face::new(1, &[left, right, DVec3::Y]).unwrap().split(DVec4::X);
        let [far_east, near_east] = east.split(DVec4::X.with_w(-1.0));
        let mut faces = [below, west, near_east, far_east];
        repair(&mut faces);
        assert!(faces[0].points().map(|at| at.x).eq([4.0, 1.0, 0.0, -4.0, 0.0]));
        assert_eq!(faces.map(|face| face.repaired), [true, false, false, false]);
    }
}
