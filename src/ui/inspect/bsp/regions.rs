//! The regions at the top of a BSP tree: their order from far to near, and a picture of where they
//! lie.

use glam::{DVec4, UVec2, Vec2};

use crate::pipeline::Picture;
use crate::pipeline::camera::View;
use crate::pipeline::visibility::bsp::Tree;
use crate::pipeline::visibility::bsp::overview::REGION_LEVELS;
use crate::pipeline::visibility::bsp::traverse::{Visit, far_to_near};
use crate::pipeline::visibility::face::Side;
use crate::ui::bsp_slot::Slot;
use crate::ui::color;
use crate::ui::inspect::stage_context::normalized;
use crate::ui::pixels::{picture_of, pixel_at, pixel_center};

/// A surface within this fraction of a pixel of a plane counts as lying in it.
const IN_PLANE: f32 = 0.05;

/// The planes and regions that are not empty, in the order in which the traversal reaches them.
pub struct RegionOrder(pub Vec<Slot>);

impl RegionOrder {
    pub fn new(tree: &Tree, eye: DVec4) -> Self {
        let visits = far_to_near(tree, eye, REGION_LEVELS, &mut ());
        let plane_at = |index: usize| match *visits.get(index)? {
            Visit::Node(node) => {
                Some((Slot::PLANES.into_iter().find(|slot| slot.node(tree) == Some(node))?, node))
            }
            Visit::Branch(_) => None,
        };
        // A leaf does not record its parent, but it is visited just before or after it.
        let region_at = |index: usize| {
            let next = plane_at(index + 1).filter(|&(slot, _)| slot != Slot::ROOT);
            let (parent, node) = next.or_else(|| plane_at(index.checked_sub(1)?))?;
            let eye_is_behind = tree.nodes[node].side_of(eye) == Side::Back;
            let is_far = next.is_some();
            Some(parent.child(if is_far == eye_is_behind { Side::Front } else { Side::Back }))
        };
        let slot_at = |index| plane_at(index).map(|(slot, _)| slot).or_else(|| region_at(index));
        Self((0..visits.len()).filter_map(slot_at).collect())
    }

    /// The regions with their numbers, which start at 1 for the farthest.
    pub fn regions(&self) -> impl Iterator<Item = (usize, Slot)> {
        (1..).zip(self.0.iter().copied().filter(|slot| slot.is_region()))
    }

    /// Whether `slot` is on the eye's side of its parent's plane.
    pub fn is_near_side(&self, slot: Slot) -> bool {
        let place = |wanted: Option<Slot>| self.0.iter().position(|&slot| Some(slot) == wanted);
        place(Some(slot)) > place(slot.parent())
    }
}

/// The slot that each pixel of a picture shows, found from the depth buffer.
pub struct RegionMap {
    size: UVec2,
    /// For each pixel that shows a surface, its slot and its index in the frame.
    pixels: Vec<Option<(Slot, usize)>>,
}

impl RegionMap {
    /// Samples a depth buffer of the view's size at `size` pixels.
    pub fn new(tree: &Tree, view: &View, depth: &[f32], size: UVec2) -> Self {
        let full = view.viewport.size;
        let world_from_clip = view.clip_from_world().inverse();
        let pixel_height =
            |distance| 2.0 * view.camera.half_extent(view.aspect, distance).y / full.y as f32;
        let [at_eye, one_away] = [0.0, 1.0].map(pixel_height);
        let sample = |i: u32| {
            let pixel = pixel_at(pixel_center(UVec2::new(i % size.x, i / size.x), size), full);
            let index = (pixel.y * full.x + pixel.x) as usize;
            let depth = depth.get(index).copied().filter(|&depth| depth < 1.0)?;
            let in_cube = normalized(pixel_center(pixel, full), depth);
            let point = world_from_clip.project_point3(in_cube.as_dvec3());
            let tolerance = IN_PLANE * (at_eye + (one_away - at_eye) * view.distance_at(depth));
            Some((Slot::at(point, tolerance.into(), tree), index))
        };
        Self { size, pixels: (0..size.element_product()).map(sample).collect() }
    }

    /// The regions' colours, shaded like the frame's picture. What is not within `chosen` is dim.
    pub fn picture(&self, frame: &Picture, chosen: Slot) -> Picture {
        picture_of(self.size, |_, i| {
            self.pixels[i].map_or(color::DARK, |(slot, index)| {
                let lit = (0.5 + 0.7 * color::brightness(frame.pixels[index])).min(1.0);
                let strength = if slot.is_within(chosen) { lit } else { 0.4 * lit };
                color::mix(color::DARK, slot.color(), strength)
            })
        })
    }

    /// Where a region's label goes, from 0 to 1: its pixel that is nearest to the mean of them all.
    /// `None` if the region is hidden.
    pub fn middle_of(&self, region: Slot) -> Option<Vec2> {
        let own = (0..)
            .zip(&self.pixels)
            .filter(|(_, pixel)| pixel.is_some_and(|(slot, _)| slot == region));
        let pixels = own.map(|(i, _)| UVec2::new(i % self.size.x, i / self.size.x));
        let sum: Vec2 = pixels.clone().map(|pixel| pixel.as_vec2()).sum();
        let mean = sum / pixels.clone().count() as f32;
        let offset = |pixel: &UVec2| pixel.as_vec2().distance_squared(mean);
        let nearest = pixels.min_by(|a, b| offset(a).total_cmp(&offset(b)))?;
        Some(pixel_center(nearest, self.size))
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;
    use crate::pipeline::Request;
    use crate::pipeline::testing::{draw, random_scene, torus, with};
    use crate::pipeline::visibility::bsp::{Branch, overview};
    use crate::progress::Progress;
    use crate::scene::Scene;

    fn ring() -> (Scene, Tree) {
        let scene = Scene { objects: vec![torus(8, Vec3::ONE)], ..Scene::default() };
        let tree = overview::top(&scene, &Progress::default()).unwrap();
        (scene, tree)
    }

    #[test]
    fn crossing_a_plane_swaps_its_sides_and_renames_nothing() {
        let (_, tree) = ring();
        let names = |x: f64, y: f64| -> String {
            let order = RegionOrder::new(&tree, DVec4::new(x, y, 5.0, 1.0));
            order.0.iter().map(|slot| slot.name()).collect()
        };
        assert_eq!([names(3.0, 3.0), names(-3.0, -3.0)], ["DBEAFCG", "GCFAEBD"]);
        let mut others = [names(3.0, -3.0), names(-3.0, 3.0)];
        others.sort();
        assert_eq!(others, ["EBDAGCF", "FCGADBE"]);
    }

    #[test]
    fn the_order_is_the_traversals_also_where_a_side_is_empty() {
        for seed in 0..12 {
            let rule = ["fewest-splits", "first"][seed as usize % 2];
            let scene =
                with(&random_scene(seed, 2), &format!("visibility=bsp bsp-splitter={rule}"));
            let tree = overview::whole(&scene, &Progress::default()).unwrap();
            let eye = scene.camera.eye.as_dvec3().extend(1.0);
            let branch = |visit| match visit {
                Visit::Node(node) => Branch::Node(node),
                Visit::Branch(branch) => branch,
            };
            let visited = far_to_near(&tree, eye, REGION_LEVELS, &mut ()).into_iter().map(branch);
            let order = RegionOrder::new(&tree, eye);
            assert!(order.0.iter().map(|slot| slot.branch(&tree)).eq(visited), "seed {seed}");
        }
    }

    #[test]
    fn each_region_is_labelled_on_its_own_colour() {
        let (scene, tree) = ring();
        let frame = draw(&scene, 32, 32);
        let view = Request::new(32, 32).view(&scene).unwrap();
        let map = RegionMap::new(&tree, &view, &frame.depth, UVec2::splat(16));
        let white = picture_of(UVec2::splat(32), |_, _| color::WHITE);
        let picture = map.picture(&white, Slot::ROOT);
        for region in Slot::REGIONS {
            let at = pixel_at(map.middle_of(region).unwrap(), map.size);
            assert_eq!(picture.pixel(at.x, at.y).unwrap(), region.color()[..3]);
        }
    }
}
