//! The list of parts, in which they are hidden, isolated and framed, and the section plane is
//! moved.

mod draw;

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DMat4;

use super::{Drawer, Viewer};
use crate::pipeline::model::measure::{Extent, measured_from_model};
use crate::pipeline::model::{object_from_model, place_objects};
use crate::scene::{Bounds, NamedPart, Scene, Section};
use crate::ui::keymap::{Action, Direction};
use crate::ui::screen::{Hint, Reply};
use crate::ui::widgets;

/// The section plane crosses the model in at least this many steps.
const SECTION_STEPS: f64 = 20.0;

/// The scene's parts, as they were measured when the list opened.
#[derive(Debug, Default)]
pub struct PartList {
    rows: Vec<Row>,
    chosen: usize,
    /// The section and each object's hidden parts, as the scene was loaded.
    loaded_section: Option<Section>,
    loaded_hidden: Vec<Arc<BTreeSet<Arc<str>>>>,
}

#[derive(Debug)]
struct Row {
    part: NamedPart,
    /// In the units in which the scene is measured.
    extent: Extent,
}

impl PartList {
    pub fn new(scene: &Scene) -> Self {
        let loaded_hidden = scene.objects.iter().map(|object| object.hidden.clone()).collect();
        Self { loaded_section: scene.section, loaded_hidden, ..Self::default() }
    }

    fn measure(&mut self, scene: &Scene) {
        let placed = place_objects(&scene.objects, scene.time);
        let row = |part: NamedPart| {
            let matrix =
                measured_from_model(scene, &scene.objects[part.object], placed[part.object]);
            Row { extent: extent_of(scene, &part, matrix), part }
        };
        self.rows = scene.named_parts().into_iter().map(row).collect();
        self.chosen = self.chosen.min(self.rows.len().saturating_sub(1));
    }

    fn shown<'a>(&'a self, scene: &'a Scene) -> impl Iterator<Item = &'a Row> {
        self.rows.iter().filter(|row| !scene.is_hidden(&row.part))
    }

    /// The box around the parts that are shown, or around all if none is.
    fn extent(&self, scene: &Scene) -> Extent {
        let shown = self.shown(scene).map(|row| row.extent).reduce(Extent::union);
        let all = || self.rows.iter().map(|row| row.extent).fold(Extent::EMPTY, Extent::union);
        shown.unwrap_or_else(all)
    }

    fn is_isolated(&self, scene: &Scene) -> bool {
        let mut rows = self.rows.iter().enumerate();
        rows.all(|(index, row)| scene.is_hidden(&row.part) != (index == self.chosen))
    }

    fn hide_where(&self, scene: &mut Scene, is_hidden: impl Fn(usize) -> bool) {
        for (index, Row { part, .. }) in self.rows.iter().enumerate() {
            scene.objects[part.object].set_hidden(&part.name, is_hidden(index));
        }
    }
}

fn extent_of(scene: &Scene, part: &NamedPart, space_from_model: DMat4) -> Extent {
    let model = scene.objects[part.object].model_at(scene.time);
    let members = part.members.iter().map(|&member| &model.parts[member]);
    members.map(|member| Extent::of(member, space_from_model)).fold(Extent::EMPTY, Extent::union)
}

/// A section `steps` steps from `section`, on a round number within `extent`.
fn stepped(section: Section, steps: f64, extent: Extent) -> Section {
    let size = Some(extent.size()[section.axis]).filter(|&size| size > 0.0).unwrap_or(1.0);
    let exponent = (size / SECTION_STEPS).log10().floor();
    let decade = 10f64.powf(exponent);
    let multiple = [5.0, 2.0].into_iter().find(|by| by * decade <= size / SECTION_STEPS);
    let step = multiple.unwrap_or(1.0) * decade;
    let lowest = (extent.min[section.axis] / step).floor() + 1.0;
    let highest = (extent.max[section.axis] / step).ceil();
    let position = ((section.position / step).round() + steps).max(lowest).min(highest) * step;
    // Going through text removes the binary error of the product.
    let decimals = (-exponent).max(0.0) as usize;
    let position = format!("{position:.decimals$}").parse().unwrap_or(position);
    Section { position: position + 0.0, ..section }
}

impl Viewer {
    pub(super) fn open_parts(&mut self) {
        self.open_drawer(Drawer::Parts);
        self.measure_parts();
    }

    pub(super) fn show_part(&mut self, index: usize) {
        self.parts.chosen = index;
        self.open_parts();
    }

    /// Brings the list up to date with a new scene, if it is open.
    pub(super) fn measure_parts(&mut self) {
        if self.drawer == Some(Drawer::Parts) {
            self.parts.measure(&self.scene);
        }
    }

    /// Carries what the user hid and cut over to a reloaded scene, unless its file changed that.
    pub(super) fn keep_part_choices(&mut self, reloaded: &mut Scene) {
        let fresh = PartList { chosen: self.parts.chosen, ..PartList::new(reloaded) };
        let before = std::mem::replace(&mut self.parts, fresh);
        if reloaded.section == before.loaded_section {
            reloaded.section = self.scene.section;
        }
        let old = self.scene.objects.iter().zip(before.loaded_hidden);
        for (object, (old, loaded)) in reloaded.objects.iter_mut().zip(old) {
            if object.name == old.name && object.hidden == loaded {
                object.hidden = old.hidden.clone();
                let names: BTreeSet<_> = object.model.parts.iter().map(|part| &part.name).collect();
                Arc::make_mut(&mut object.hidden).retain(|name| names.contains(name));
            }
        }
    }

    pub(super) fn act_in_parts(&mut self, action: Action) -> Reply {
        if matches!(action, Action::Back | Action::Parts) {
            self.drawer = None;
            return Reply::Done;
        }
        let chosen = self.parts.chosen;
        if self.parts.rows.is_empty() {
            return Reply::Ignored;
        } else if let Some(row) = widgets::moved(chosen, self.parts.rows.len(), action) {
            self.parts.chosen = row;
            return Reply::Done;
        }
        match (action, self.scene.section) {
            (Action::Play, _) => self.toggle_chosen_part(),
            (Action::Click(at), _) => match self.part_at(at) {
                Some(row) if row == chosen => self.toggle_chosen_part(),
                Some(row) => self.parts.chosen = row,
                None => return Reply::Ignored,
            },
            (Action::Open, _) => {
                let isolates = !self.parts.is_isolated(&self.scene);
                self.parts.hide_where(&mut self.scene, |row| isolates && row != chosen);
                self.frame_parts(|row| !isolates || row == chosen);
            }
            (Action::Fly, _) => self.frame_parts(|row| row == chosen),
            (Action::Reset, _) => {
                self.parts.hide_where(&mut self.scene, |_| false);
                self.scene.section = None;
                self.act_on_camera(Action::Reset);
            }
            (Action::View, section) => {
                let extent = self.parts.extent(&self.scene);
                let axis = section.map_or(0, |section| section.axis + 1);
                let middle = extent.min.midpoint(extent.max);
                self.scene.section = (axis < 3)
                    .then(|| stepped(Section { axis, position: middle[axis] }, 0.0, extent));
            }
            (Action::Move(direction), Some(section)) => {
                let steps = if direction == Direction::Right { 1.0 } else { -1.0 };
                self.scene.section = Some(stepped(section, steps, self.parts.extent(&self.scene)));
            }
            _ => return Reply::Ignored,
        }
        self.bsp_cache = Default::default();
        self.scheduler.moved();
        Reply::Done
    }

    fn toggle_chosen_part(&mut self) {
        let part = &self.parts.rows[self.parts.chosen].part;
        let hidden = self.scene.is_hidden(part);
        self.scene.objects[part.object].set_hidden(&part.name, !hidden);
    }

    /// Aims the camera at some of the rows, from its present direction.
    fn frame_parts(&mut self, is_framed: impl Fn(usize) -> bool) {
        let scene = &self.scene;
        let placed = place_objects(&scene.objects, scene.time);
        let in_world = |Row { part, .. }: &Row| {
            extent_of(
                scene,
                part,
                placed[part.object] * object_from_model(&scene.objects[part.object]),
            )
        };
        let rows = self.parts.rows.iter().enumerate().filter(|(index, _)| is_framed(*index));
        let extent = rows.map(|(_, row)| in_world(row)).fold(Extent::EMPTY, Extent::union);
        let camera = &mut self.scene.camera;
        camera.fit(Bounds::around([extent.min.as_vec3(), extent.max.as_vec3()]));
        // The other parts may lie far behind a small one.
        camera.far = camera.far.max(self.initial_camera.far);
    }

    pub(super) fn parts_hints(&self) -> Vec<Hint> {
        let one = |action, label: &str| Some(Hint::new(&[action], label));
        let has_several = self.parts.rows.len() > 1;
        let chosen = self.parts.rows.get(self.parts.chosen);
        let is_hidden = chosen.is_some_and(|row| self.scene.is_hidden(&row.part));
        let is_isolated = self.parts.is_isolated(&self.scene);
        let has_section = self.scene.section.is_some();
        let hints = [
            has_section.then(|| Hint::new(&Action::SIDEWAYS, "move the cut")),
            one(Action::Play, if is_hidden { "show" } else { "hide" })
                .filter(|_| has_several || is_hidden),
            one(Action::Open, if is_isolated { "show all" } else { "isolate" })
                .filter(|_| has_several),
            one(Action::Fly, "frame"),
            one(Action::View, if has_section { "next axis" } else { "section" }),
            one(Action::Search, "find").filter(|_| has_several),
            one(Action::Reset, "reset"),
            Some(Hint::back()),
        ];
        hints.into_iter().flatten().collect()
    }
}
