//! The BSP walk tool, which steps through the tree node by node: its keys, its place in the tree,
//! and its panel.

use glam::DVec4;
use ratatui::text::Line;

use crate::lesson::digits;
use crate::pipeline::Pass;
use crate::pipeline::visibility::bsp::overview::REGION_LEVELS;
use crate::pipeline::visibility::bsp::{Branch, Node, Tree};
use crate::pipeline::visibility::face::Side;
use crate::ui::bsp_slot::Slot;
use crate::ui::inspect::panel_text::{PanelText, columns, object_name};
use crate::ui::inspect::{InspectContext, InspectRequest, InspectedFrame, Tool};
use crate::ui::keymap::{Action, Direction};
use crate::ui::rendered_frame::RenderedFrame;
use crate::words::plural;

/// The most nodes that the panel names on the path from the root.
const MAX_PATH_NODES: usize = 4;

/// The side taken at each node from the root. Unlike a node index, it survives a rebuild of the
/// tree.
#[derive(Clone, Debug, Default)]
pub struct BspWalk(Vec<Side>);

impl BspWalk {
    /// The nodes along the path from the root, as far as they exist in `tree`.
    fn nodes(&self, tree: &Tree) -> Vec<usize> {
        let mut sides = self.0.iter();
        let child = |&parent: &usize| tree.nodes[parent].branch(*sides.next()?).node();
        std::iter::successors(tree.root.node(), child).collect()
    }

    pub fn steer(&mut self, action: Action, context: &InspectContext) -> bool {
        let (Some(tree), Some(inspected)) = (context.tree, context.inspected) else {
            return matches!(action, Action::Move(_));
        };
        let nodes = self.nodes(tree);
        self.0.truncate(nodes.len().saturating_sub(1));
        match (action, nodes.last()) {
            (Action::Move(Direction::Left), _) => self.0.push(Side::Back),
            (Action::Move(Direction::Right), _) => self.0.push(Side::Front),
            (Action::Move(Direction::Down), Some(&node)) => {
                self.0.push(tree.nodes[node].side_of(inspected.frame.view.eye().as_dvec4()))
            }
            (Action::Move(_), _) => drop(self.0.pop()),
            (Action::Start, _) => self.0.clear(),
            _ => return false,
        }
        true
    }
}

/// The node that a walk has reached in one particular tree.
pub struct WalkPosition<'a> {
    pub tree: &'a Tree,
    pub node: usize,
    /// Each ancestor of the node, with the side that was taken there.
    ancestors: Vec<(usize, Side)>,
    /// The side that the last key asked for, if it has no node.
    dead_end: Option<Side>,
}

impl<'a> WalkPosition<'a> {
    pub fn of(inspection: &'a InspectRequest) -> Option<Self> {
        let (Some(Tool::BspWalk(walk)), Some(tree)) = (&inspection.tool, &inspection.tree) else {
            return None;
        };
        let mut nodes = walk.nodes(tree);
        let node = nodes.pop()?;
        let dead_end = walk.0.get(nodes.len()).copied();
        let ancestors = nodes.into_iter().zip(walk.0.iter().copied()).collect();
        Some(Self { tree, node, ancestors, dead_end })
    }

    /// The node's slot, or below the top of the tree, that of its region.
    pub fn slot(&self) -> Slot {
        let sides = self.ancestors.iter().take(REGION_LEVELS);
        sides.fold(Slot::ROOT, |slot, &(_, side)| slot.child(side))
    }

    /// The planes that bound the node's cell, each facing into it.
    pub fn cell_planes(&self) -> impl Iterator<Item = DVec4> {
        self.ancestors.iter().map(|&(node, side)| {
            self.tree.nodes[node].plane * if side == Side::Back { -1.0 } else { 1.0 }
        })
    }

    /// A letter at the top of the tree. A lower node has its region's letter, and its number among
    /// that region's nodes in preorder.
    pub fn name(&self, node: usize) -> String {
        let slots = Slot::PLANES.into_iter().chain(Slot::REGIONS);
        let before =
            slots.filter_map(|slot| Some((slot, node.checked_sub(slot.node(self.tree)?)?)));
        match before.min_by_key(|&(_, offset)| offset) {
            Some((slot, 0)) => slot.name().into(),
            Some((slot, offset)) => format!("{}{offset}", slot.name()),
            None => String::new(),
        }
    }

    /// The name of the child on one side, or the name of that side if the child has none.
    fn child_name(&self, side: Side) -> String {
        match self.tree.nodes[self.node].branch(side) {
            Branch::Node(child) => self.name(child),
            _ => side_name(side).into(),
        }
    }
}

pub fn side_name(side: Side) -> &'static str {
    if side == Side::Back { "back" } else { "front" }
}

pub fn panel(inspected: &InspectedFrame, mut panel: PanelText) -> (String, Vec<Line<'static>>) {
    let Some(position) = WalkPosition::of(&inspected.request) else {
        let reason = if inspected.request.tree.is_some() {
            "The scene has no faces, and so no tree."
        } else {
            "The tree is being built."
        };
        panel.paragraph(reason, panel.theme.faint);
        return panel.titled("BSP walk");
    };
    let tree = position.tree;
    let node = &tree.nodes[position.node];
    let name = position.name(position.node);
    panel.fact("path", path_text(&position, panel.theme.pick(" › ", " > ")));
    describe_plane(node, &inspected.frame, &mut panel);
    let side_fact = |side: Side, panel: &mut PanelText| {
        let branch = node.branch(side);
        let child =
            branch.node().map_or(String::new(), |child| format!(": {}", position.name(child)));
        panel.fact(&format!("{}{child}", side_name(side)), plural(tree.pieces(branch), "piece"));
    };
    side_fact(Side::Back, &mut panel);
    panel.fact("in the plane", plural(tree.pieces_on(position.node), "piece"));
    side_fact(Side::Front, &mut panel);
    let [back, front] = [Side::Back, Side::Front].map(|side| position.child_name(side));
    let sentence = match node.side_of(inspected.frame.view.eye().as_dvec4()) {
        Side::Front => format!("The eye is in front, so the order is {back}, {name}, {front}."),
        Side::Back => format!("The eye is behind, so the order is {front}, {name}, {back}."),
        _ => "The eye is in the plane, so either side may come first.".into(),
    };
    panel.paragraph(&sentence, panel.theme.text);
    if let Some(side) = position.dead_end {
        let is_leaf = matches!(node.branch(side), Branch::Leaf(_));
        let reason = if is_leaf {
            "is not divided further: the scene has too many triangles"
        } else {
            "is empty"
        };
        panel.paragraph(&format!("The {} side {reason}.", side_name(side)), panel.theme.warning);
    }
    let level = position.ancestors.len() + 1;
    panel.titled(format!("BSP walk · {name}, level {level} of {}", tree.depth))
}

/// The names of the last nodes on the path from the root.
fn path_text(position: &WalkPosition, separator: &str) -> String {
    let nodes = position.ancestors.iter().map(|&(node, _)| node).chain([position.node]);
    let skipped = (position.ancestors.len() + 1).saturating_sub(MAX_PATH_NODES);
    let names = nodes.skip(skipped).map(|node| position.name(node));
    let gap = (skipped > 0).then(|| "..".to_owned());
    gap.into_iter().chain(names).collect::<Vec<_>>().join(separator)
}

/// Adds the plane's equation in world space, and says where the plane came from.
fn describe_plane(node: &Node, frame: &RenderedFrame, panel: &mut PanelText) {
    if node.triangle == Node::NO_TRIANGLE {
        let axis = ["x", "y", "z"][node.plane.truncate().max_position()];
        panel.fact("plane", format!("world {axis} = {}", digits(-node.plane.w, 3)));
        return panel.fact("chosen as", "the median");
    }
    let column = (panel.width.saturating_sub(6) / 4).min(8);
    panel.fact("plane", columns(&node.plane.as_vec4().to_array(), column));
    let pass = Pass::central(&frame.scene, frame.view);
    if let Some(instance) = pass.instances.get(pass.instance_of(node.triangle)) {
        let object = object_name(&frame.scene, instance.origin.object);
        panel.fact("chosen as", format!("a face of {object}"));
    }
}
