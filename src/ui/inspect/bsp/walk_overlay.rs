//! The picture of the BSP walk: the current node's plane, and what lies on each side of it. The
//! regions keep their colours. Within a region, the back is a dark shade and the front a light one.

use glam::{DVec3, Vec3};

use super::walk::{WalkPosition, side_name};
use crate::error::Result;
use crate::pipeline::Frame;
use crate::pipeline::visibility::bsp::{Branch, Tree};
use crate::pipeline::visibility::face::{Face, Side};
use crate::scene::{Bounds, Material, Mesh, Model, Object, Part, Scene, Vertex};
use crate::ui::bsp_slot::Slot;
use crate::ui::color::{self, Rgba};
use crate::ui::inspect::overlay::{Overlay, OverlayPainter};
use crate::ui::inspect::stage_context::{StageContext, normalized, view_half_height};
use crate::ui::pixels::{picture_of, pixel_center};

const PLANE: Rgba = color::WHITE;

/// A part of the current subtree that has a colour of its own.
struct Group {
    branch: Branch,
    color: Rgba,
    label: String,
}

pub fn overlay(context: &mut StageContext) -> Result<Overlay> {
    let Some(position) = WalkPosition::of(context.inspection) else {
        return Ok(context.overlay(context.frame.picture.clone()));
    };
    let (subtree, bounds) = if position.tree.top_only {
        by_cell(context, &position)
    } else {
        by_faces(context, &position)?
    };
    let plane_polygon = plane_polygon(&position, bounds);
    let plane_layer = draw(context, vec![object(plane_polygon.iter(), PLANE)])?;
    let mut overlay = context.overlay(picture_of(context.size(), |_, i| {
        let own = if subtree.depth[i] < 1.0 {
            subtree.picture.pixels[i]
        } else {
            color::faded(context.frame.picture.pixels[i])
        };
        if plane_layer.depth[i] < subtree.depth[i] { color::mix(own, PLANE, 0.14) } else { own }
    }));
    let name = position.name(position.node);
    if let Some(plane_polygon) = plane_polygon {
        let corners: Vec<_> = plane_polygon.points().map(|point| point.as_vec3()).collect();
        OverlayPainter::depth_tested(&mut overlay, &context.pass.view, &subtree.depth)
            .outline(&corners, PLANE);
        let normal = position.tree.nodes[position.node].plane.truncate().as_vec3()
            * view_half_height(&context.pass.view.camera)
            * 0.35;
        let mut painter = OverlayPainter::new(&mut overlay, &context.pass.view);
        let centre = plane_polygon.centre.as_vec3();
        painter.arrow(centre, centre + normal, PLANE);
        painter.label_towards(centre, centre + normal * 1.1, format!("front of {name}"), PLANE);
    }
    groups(&position).into_iter().for_each(|group| overlay.swatch(group.color, group.label));
    overlay.swatch(PLANE, format!("plane {name}"));
    Ok(overlay)
}

fn shade(region: Slot, side: Side) -> Rgba {
    match side {
        Side::Back => color::mix(color::DARK, region.color(), 0.55),
        _ => color::mix(region.color(), color::WHITE, 0.2),
    }
}

/// The regions below the current node, or within a region, the node's two sides.
fn groups(position: &WalkPosition) -> Vec<Group> {
    let slot = position.slot();
    let on_side = |side: Side| {
        if slot.is_region() {
            let branch = position.tree.nodes[position.node].branch(side);
            return vec![Group { branch, color: shade(slot, side), label: side_name(side).into() }];
        }
        let regions = Slot::REGIONS.into_iter().filter(|region| region.is_within(slot.child(side)));
        let group = |region: Slot| Group {
            branch: region.branch(position.tree),
            color: region.color(),
            label: format!("{} {}", region.name(), side_name(side)),
        };
        regions.map(group).collect()
    };
    let groups = [Side::Back, Side::Front].into_iter().flat_map(on_side);
    groups.filter(|group| group.branch != Branch::Empty).collect()
}

fn faces_on(tree: &Tree, node: usize) -> impl Iterator<Item = &Face> {
    tree.faces_on(node).iter().map(|&face| &tree.faces[face as usize])
}

fn faces_in(tree: &Tree, branch: Branch) -> Vec<&Face> {
    let mut faces = Vec::new();
    let mut stack = vec![branch];
    while let Some(next) = stack.pop() {
        let Branch::Node(node) = next else { continue };
        faces.extend(faces_on(tree, node));
        stack.extend([tree.nodes[node].front, tree.nodes[node].back]);
    }
    faces
}

/// The node's plane as a polygon, clipped to its cell and to a box slightly larger than
/// `bounds`.
fn plane_polygon(position: &WalkPosition, bounds: Bounds) -> Option<Face> {
    let plane = position.tree.nodes[position.node].plane;
    let centre = bounds.centre().as_dvec3();
    let middle = centre - plane.truncate() * plane.dot(centre.extend(1.0));
    let reach = f64::from(bounds.size().length());
    let (u, v) = plane.truncate().any_orthonormal_pair();
    let whole = Face::new(0, &[u + v, v - u, -u - v, u - v].map(|corner| middle + corner * reach))?;
    let min = bounds.min.as_dvec3() - reach * 0.06;
    let max = bounds.max.as_dvec3() + reach * 0.06;
    let sides = DVec3::AXES
        .into_iter()
        .flat_map(|axis| [axis.extend(-min.dot(axis)), (-axis).extend(max.dot(axis))]);
    sides.chain(position.cell_planes()).try_fold(whole, |plane_polygon, cell_plane| {
        match plane_polygon.side(cell_plane) {
            Side::Back => None,
            Side::Crossing => plane_polygon.split(cell_plane).into_iter().next(),
            Side::Front | Side::On => Some(plane_polygon),
        }
    })
}

/// Renders only the subtree's pieces, so that nothing else in the scene hides them.
fn by_faces(context: &mut StageContext, position: &WalkPosition) -> Result<(Frame, Bounds)> {
    let tree = position.tree;
    let mut objects = vec![object(faces_on(tree, position.node), PLANE)];
    if position.slot() == Slot::ROOT {
        let lower_planes = Slot::PLANES[1..].iter().filter_map(|slot| slot.node(tree));
        objects.push(object(lower_planes.flat_map(|node| faces_on(tree, node)), color::GREY));
    }
    for group in groups(position) {
        objects.push(object(faces_in(tree, group.branch).into_iter(), group.color));
    }
    let bounds =
        objects.iter().map(|object| object.model.bounds).fold(Bounds::EMPTY, Bounds::union);
    Ok((draw(context, objects)?, bounds))
}

/// A tree over the triangle budget holds no pieces, so each of the frame's pixels is unprojected
/// and tested against the node's cell instead.
fn by_cell(context: &StageContext, position: &WalkPosition) -> (Frame, Bounds) {
    let mut frame = Frame { depth: context.frame.surface_depth().to_vec(), ..Frame::default() };
    let mut bounds = Bounds::EMPTY;
    let world_from_clip = context.pass.view.clip_from_world().inverse();
    let slot = position.slot();
    frame.picture = picture_of(context.size(), |pixel, i| {
        let in_cube = normalized(pixel_center(pixel, context.size()), frame.depth[i]);
        let point = world_from_clip.project_point3(in_cube.as_dvec3());
        if frame.depth[i] < 1.0
            && position.cell_planes().all(|cell_plane| cell_plane.dot(point.extend(1.0)) >= 0.0)
        {
            bounds = bounds.union(Bounds::around([point.as_vec3()]));
        } else {
            frame.depth[i] = 1.0;
        }
        let hue = if slot.is_region() {
            shade(slot, position.tree.nodes[position.node].side_of(point.extend(1.0)))
        } else {
            Slot::at(point, 0.0, position.tree).color()
        };
        color::tinted(context.frame.picture.pixels[i], hue)
    });
    (frame, bounds)
}

fn object<'a>(faces: impl Iterator<Item = &'a Face>, hue: Rgba) -> Object {
    let mut mesh = Mesh::default();
    for face in faces {
        let first = mesh.vertices.len() as u32;
        let normal = face.plane.truncate().as_vec3();
        mesh.vertices
            .extend(face.points().map(|point| Vertex { normal, ..Vertex::at(point.as_vec3()) }));
        mesh.triangles
            .extend((first + 2..mesh.vertices.len() as u32).map(|last| [first, last - 1, last]));
    }
    Object::new(Model::from_parts(vec![Part::new(
        mesh,
        Material::colored(color::decode(hue) * 0.8),
    )]))
}

fn draw(context: &mut StageContext, objects: Vec<Object>) -> Result<Frame> {
    let scene = Scene {
        objects,
        camera: context.pass.view.camera,
        ambient: Vec3::splat(0.35),
        ..Scene::default()
    };
    context.render(&scene, context.size())
}
