//! How the viewer handles each action.

use std::time::{Duration, Instant};

use ratatui::layout::Position;

use super::motion::STEP_SECONDS;
use super::{Drawer, Mode, Notice, Viewer, layout};
use crate::load;
use crate::pipeline::model::model_cameras;
use crate::scene::settings::Stage;
use crate::ui::camera_control::{CameraEasing, PRESETS, seen_from, steer};
use crate::ui::keymap::Action;
use crate::ui::screen::Reply;
use crate::ui::screens::{self, Save};

/// How long the hint on leaving picture-only mode stays on screen.
const HINT_DURATION: Duration = Duration::from_millis(1200);

impl Viewer {
    /// Carries out `action`, and asks for a new frame if the settings or the layout changed.
    pub(super) fn handle_action(&mut self, action: Action) -> Reply {
        if !self.loader.has_scene
            && matches!(action, Action::ShowSetting(..) | Action::Probe | Action::Play)
        {
            self.deferred.push(action);
            return Reply::Done;
        }
        self.notice = None;
        if let Mode::PictureOnly { hint_until } = &mut self.mode {
            *hint_until = None;
        }
        let shape = |viewer: &Self| (viewer.regions(viewer.area).picture, viewer.has_side());
        let settings = self.scene.settings;
        let before = shape(self);
        let reply = self.dispatch(action);
        if self.scene.settings != settings {
            self.scheduler.changed();
        } else if shape(self) != before {
            self.scheduler.moved();
        }
        reply
    }

    /// Offers `action` to each handler in turn, until one does not ignore it.
    fn dispatch(&mut self, action: Action) -> Reply {
        let handlers = [
            Self::act_in_drawer,
            Self::act_in_inspector,
            Self::act_on_camera,
            Self::act_on_time,
            Self::act_on_layout,
            Self::act_on_scene,
        ];
        let mut replies = handlers.into_iter().map(|handler| handler(self, action));
        replies.find(|reply| !matches!(reply, Reply::Ignored)).unwrap_or(Reply::Ignored)
    }

    fn act_in_drawer(&mut self, action: Action) -> Reply {
        match self.drawer {
            Some(Drawer::Settings) => self.act_in_settings(action),
            Some(Drawer::Gallery) => self.act_in_gallery(action),
            Some(Drawer::Parts) => self.act_in_parts(action),
            None => Reply::Ignored,
        }
    }

    fn act_in_inspector(&mut self, action: Action) -> Reply {
        let tool = self.inspector.open_tool();
        let reply = self.inspect(|inspector, context| inspector.act(action, context));
        // A tool that opens brings its panel to the front.
        if self.inspector.open_tool().is_some_and(|open| Some(open) != tool) {
            self.focus = None;
        }
        if matches!(reply, Reply::Done) {
            self.scheduler.moved();
            self.drawer = None;
        }
        reply
    }

    pub(super) fn act_on_camera(&mut self, action: Action) -> Reply {
        match action {
            Action::Drag(_) | Action::SecondaryDrag(_) => {
                steer(&mut self.scene.camera, action, self.motion.flying);
            }
            _ if self.motion.easing.push(action) => {}
            Action::Fly => {
                self.motion.flying ^= true;
                self.notify(if self.motion.flying {
                    "Flying: the arrows look around, + and - move."
                } else {
                    "Orbiting."
                });
            }
            Action::Preset => {
                self.show_next_preset();
                self.motion.easing = CameraEasing::default();
                self.motion.turntable = false;
            }
            Action::Reset => {
                self.scene.camera = self.initial_camera;
                self.auto_fit.restart();
                self.motion.easing = CameraEasing::default();
                self.motion.flying = false;
                self.motion.preset = 0;
            }
            Action::Turntable => {
                self.motion.turntable = !(self.motion.turntable && self.motion.playing);
                self.motion.playing |= self.motion.turntable;
            }
            _ => return Reply::Ignored,
        }
        self.scheduler.moved();
        Reply::Done
    }

    /// Goes to the next side of the scene. After the last come the cameras in its models' files.
    fn show_next_preset(&mut self) {
        let cameras = model_cameras(&self.scene);
        if self.motion.preset >= PRESETS.len() + cameras.len() {
            self.motion.preset = 0;
            if !cameras.is_empty() {
                self.scene.camera = self.initial_camera;
            }
        }
        let index = self.motion.preset;
        self.motion.preset += 1;
        if let Some(&(name, direction)) = PRESETS.get(index) {
            self.scene.camera = seen_from(self.scene.camera, direction);
            return self.notify(format!("From the {name}."));
        }
        let number = index - PRESETS.len();
        let (name, camera) = &cameras[number];
        self.scene.camera = *camera;
        let name = if name.is_empty() { String::new() } else { format!(": {name}") };
        self.notify(format!("From the file's camera {} of {}{name}.", number + 1, cameras.len()));
    }

    fn act_on_time(&mut self, action: Action) -> Reply {
        if matches!(action, Action::Play | Action::Step(_) | Action::Jump(_)) {
            self.start_first_clip();
        }
        match action {
            Action::NextClip => self.next_clip(),
            Action::Play => self.motion.toggle(&self.scene),
            Action::Step(way) => {
                self.motion.step(&mut self.scene, way.sign() as f32 * STEP_SECONDS)
            }
            Action::Jump(way) => self.motion.step(&mut self.scene, way.sign() as f32),
            Action::Speed(way) => {
                self.motion.change_speed(way);
                self.notify(format!("Playback speed: {}x.", self.motion.speed));
            }
            _ => return Reply::Ignored,
        }
        self.scheduler.moved();
        Reply::Done
    }

    fn act_on_layout(&mut self, action: Action) -> Reply {
        match action {
            Action::Digit(number @ 1..=8) => self.pick_stage(Stage::ALL[usize::from(number) - 1]),
            Action::Cycle(way) => self.cycle_panels(way),
            Action::Mark(way) => self.mark_in_stage(way),
            Action::Adjust(way) => self.adjust_in_stage(way),
            Action::Click(at) => self.click(at),
            Action::Maximize if self.mode == Mode::Panels => {
                self.mode = Mode::PictureOnly { hint_until: Some(Instant::now() + HINT_DURATION) };
                self.drawer = None;
            }
            Action::Maximize => self.mode = Mode::Panels,
            Action::Settings => self.open_settings(),
            Action::ShowSetting(index, value) => self.show_setting(index, value),
            Action::Tour => return self.advance_tour(),
            Action::Back => return self.go_back(),
            Action::Colors | Action::Glyphs | Action::Pixels => {
                self.notice = Some(Notice::DisplayMode);
                return Reply::Ignored;
            }
            _ => return Reply::Ignored,
        }
        Reply::Done
    }

    fn act_on_scene(&mut self, action: Action) -> Reply {
        match action {
            Action::Demos => return self.open_gallery(None),
            Action::ShowDemo(index) => return self.open_gallery(Some(index)),
            Action::Next(way) if self.loader.step(way) => {}
            Action::Next(_) => self.notify(self.loader.launch.source.why_no_siblings()),
            _ if !self.loader.has_scene => return Reply::Ignored,
            Action::Parts => self.open_parts(),
            Action::ShowPart(index) => self.show_part(index),
            Action::UpAxis => self.turn_up_axis(),
            Action::Warnings if self.loader.warnings.is_empty() => {
                self.notify("There are no warnings.")
            }
            Action::Warnings => {
                return Reply::Open(Box::new(screens::warnings(
                    &self.scene.name,
                    &self.loader.warnings,
                )));
            }
            Action::Save => {
                let save = Save::new(
                    self.scene.clone(),
                    self.regions(self.area).picture,
                    self.theme.display,
                    self.inspector.saved_view(self.stage, self.bsp_cache.tree.as_ref()),
                );
                return Reply::Open(Box::new(save));
            }
            _ => return Reply::Ignored,
        }
        Reply::Done
    }

    pub(super) fn pick_stage(&mut self, stage: Stage) {
        self.stage = stage;
        self.focus = None;
        self.scheduler.moved();
    }

    pub(super) fn open_drawer(&mut self, drawer: Drawer) {
        self.drawer = Some(drawer);
        self.mode = Mode::Panels;
    }

    fn click(&mut self, at: Position) {
        let regions = self.regions(self.area);
        let tab = layout::tabs(regions.stage_bar, self.stage)
            .into_iter()
            .find(|tab| tab.area.contains(at));
        if let Some(tab) = tab {
            self.pick_stage(tab.stage);
        } else if let Some(panel) = self.panel_at(at, &regions) {
            self.focus = Some(panel).filter(|_| self.focus != Some(panel));
        }
    }

    /// Handles Esc: leaves one mode at a time, until the viewer is as it started.
    fn go_back(&mut self) -> Reply {
        if self.mode != Mode::Panels {
            self.mode = Mode::Panels;
        } else if self.tour.is_some() {
            self.tour = None;
        } else if self.motion.flying {
            self.motion.flying = false;
        } else if self.nested {
            return Reply::Close;
        } else if self.stage != Stage::Output || self.focus.is_some() {
            self.pick_stage(Stage::Output);
        } else {
            self.shows_caption = false;
        }
        Reply::Done
    }

    fn turn_up_axis(&mut self) {
        if self.loader.is_demo() {
            return self.notify("A demo already stands upright.");
        }
        let mut scene = self.scene.clone();
        let up = scene.objects.first().map(|object| object.up).unwrap_or_default().next();
        load::set_up_axis(&mut scene, up);
        self.loader.launch.options.up = Some(up);
        self.replace_scene(scene);
        if self.auto_fit.is_on() {
            self.auto_fit.restart();
        }
        self.notify(format!("The model's {up} axis points up."));
    }
}
