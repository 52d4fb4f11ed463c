//! The viewer's work between keys: it receives loaded scenes, advances time, and submits and
//! collects frames.

use std::sync::Arc;
use std::time::Instant;

use super::auto_fit::AutoFit;
use super::loader::LoadKind;
use super::motion::Motion;
use super::parts::PartList;
use super::settings::SettingsState;
use super::{Mode, Notice, Viewer};
use crate::error::{Error, ErrorKind, Result};
use crate::pipeline::Request;
use crate::scene::settings::Visibility;
use crate::scene::{Scene, Settings};
use crate::term::FRAME_INTERVAL;
use crate::ui::inspect::Inspector;
use crate::ui::keymap::{self, Action};
use crate::ui::screen::{Context, Tick};
use crate::words::plural;

impl Viewer {
    pub(super) fn update(&mut self, context: &Context) -> Tick {
        let now = context.now;
        if (self.area, self.theme) != (context.area, context.theme) {
            self.area = context.area;
            self.theme = context.theme;
            self.scheduler.moved();
        }
        let loading = self.poll_loader(now).and(self.fade_hint(now));
        if !self.loader.has_scene {
            return loading;
        }
        let loading = loading.and(Tick { changed: self.mention_pixels(), again: None });
        let inspecting = self.inspect(|inspector, context| inspector.tick(now, context));
        let moving = self.motion.advance(&mut self.scene, now, self.inspector.pauses_time());
        if self.fit_camera() || moving || inspecting.changed {
            self.scheduler.moved();
        }
        let drawing = self.poll_scheduler(context, moving || inspecting.changed);
        let motion = Tick { changed: false, again: moving.then_some(now + FRAME_INTERVAL) };
        loading
            .and(Tick { changed: false, ..inspecting })
            .and(motion)
            .and(drawing)
            .and(self.poll_bsp_cache(now, moving))
    }

    /// Says once that the terminal can show real pixels, or why it cannot when they were asked for.
    /// Returns whether it did.
    fn mention_pixels(&mut self) -> bool {
        let display = self.theme.display;
        self.has_mentioned_pixels |= self.nested || display.protocol().is_some();
        if self.has_mentioned_pixels || self.notice.is_some() {
            return false;
        }
        if display.image_obstacle().is_some() {
            self.notice = Some(Notice::DisplayMode);
        } else if display.toggled_pixels().protocol().is_some() {
            let key = keymap::label(&[Action::Pixels], &self.theme);
            self.notify(format!("This terminal can show real pixels: press {key}."));
        }
        self.has_mentioned_pixels = self.notice.is_some();
        self.has_mentioned_pixels
    }

    /// Returns whether the camera moved.
    fn fit_camera(&mut self) -> bool {
        self.request().is_some_and(|request| {
            let aspect = request.width as f32 * request.pixel_aspect / request.height as f32;
            self.auto_fit.apply(&mut self.scene, self.area, aspect)
        })
    }

    fn fade_hint(&mut self, now: Instant) -> Tick {
        let Mode::PictureOnly { hint_until } = &mut self.mode else { return Tick::default() };
        Tick { changed: hint_until.take_if(|until| *until <= now).is_some(), again: *hint_until }
    }

    fn poll_loader(&mut self, now: Instant) -> Tick {
        let first = !self.loader.has_scene;
        let arrived =
            self.loader.collect(now).map(|(scene, kind)| self.receive(scene, kind, first));
        Tick {
            changed: arrived.is_some() || self.loader.report().is_some(),
            again: self.loader.next_poll(now),
        }
    }

    fn receive(&mut self, scene: Result<Scene>, kind: LoadKind, first: bool) {
        match (scene, kind) {
            (Ok(scene), LoadKind::New) => self.show(scene),
            (Ok(scene), LoadKind::Reloaded) => self.show_reloaded(scene),
            (Err(error), LoadKind::Reloaded) => {
                self.warn(format!("Keeping the old model. {error}"))
            }
            (Err(error), LoadKind::New)
                if first
                    && !self.nested
                    && self.loader.position.is_none_or(|(_, count)| count < 2) =>
            {
                self.failure = Some(error);
            }
            (Err(error), LoadKind::New) => {
                self.loader.has_scene = true;
                self.show(Scene { name: "unreadable".into(), ..Scene::default() });
                self.warn(error.to_string());
            }
        }
    }

    fn show(&mut self, scene: Scene) {
        let is_demo = self.loader.is_demo();
        self.motion = Motion::new(self.loader.launch.spin);
        self.motion.playing |= is_demo;
        self.inspector = Inspector::default();
        self.settings_state = SettingsState::new(&scene);
        self.parts = PartList::new(&scene);
        self.initial_camera = scene.camera;
        self.auto_fit = AutoFit::new(self.loader.is_bare);
        self.shows_caption = true;
        let lights: usize = scene.objects.iter().map(|object| object.model.lights.len()).sum();
        if self.loader.is_bare && lights > 0 && !scene.settings.model_lights {
            let key = keymap::label(&[Action::Settings], &self.theme);
            let lights = plural(lights, "light");
            self.notify(format!("The file has {lights}: press {key} and set model-lights."));
        }
        self.replace_scene(scene);
        self.mention_unused_setting();
        for action in std::mem::take(&mut self.deferred) {
            self.handle_action(action);
        }
    }

    /// Shows a reloaded scene, keeping the camera and the clock, and the settings, hidden parts and
    /// section that the file did not change.
    fn show_reloaded(&mut self, mut scene: Scene) {
        self.keep_part_choices(&mut scene);
        self.keep_clips(&mut scene);
        let mut settings = self.scene.settings;
        for setting in scene.settings.differences(&self.settings_state.loaded) {
            // This cannot fail, because the value was read from the same setting.
            let _ = setting.set(&mut settings, &(setting.get)(&scene.settings));
        }
        self.initial_camera = scene.camera;
        self.settings_state.loaded = scene.settings;
        self.replace_scene(Scene {
            camera: self.scene.camera,
            settings,
            time: self.scene.time,
            ..scene
        });
        self.notify("Reloaded, because the file changed.");
    }

    pub(super) fn replace_scene(&mut self, scene: Scene) {
        self.scene = scene;
        self.measure_parts();
        self.settings_state.refused = None;
        self.bsp_cache = Default::default();
        self.positions = Default::default();
        self.auto_fit.forget_outline();
        self.inspector.forget_measurement();
        self.scheduler.changed();
    }

    fn poll_scheduler(&mut self, context: &Context, moving: bool) -> Tick {
        let Some(request) = self.request() else { return Tick::default() };
        let was_resting = self.scheduler.is_resting();
        let inspection = self.inspector.request(self.stage, self.bsp_cache.tree.as_ref());
        let is_image = self.theme.display.protocol().is_some();
        self.scheduler.image = is_image.then(|| (self.regions(self.area).picture, context.link));
        let outcome = self.scheduler.advance(context.now, &self.scene, request, inspection);
        let changed = outcome != Ok(false) || self.scheduler.is_resting() != was_resting;
        if let Err(error) = outcome {
            self.recover(&error);
        }
        if let Some(inspected) = self.scheduler.latest.as_ref().filter(|_| changed) {
            self.timings.update(&inspected.frame, context, moving);
        }
        Tick {
            changed: changed || self.scheduler.report().is_some(),
            again: self.scheduler.next_poll(context.now),
        }
    }

    /// The request for the next frame, or `None` when there is no room for a picture.
    fn request(&self) -> Option<Request> {
        let area = self.regions(self.area).picture;
        let display = self.theme.display;
        let (width, height) = display.pixels(area);
        let pixel_aspect = display.pixel_aspect();
        (!area.is_empty()).then(|| Request {
            pixel_aspect,
            clip_stats: self.has_side(),
            ..Request::new(width, height)
        })
    }

    /// After a frame fails, returns to settings that can be rendered, and tells the user why.
    fn recover(&mut self, error: &Error) {
        let failed = (self.scene.settings, self.scene.camera);
        let drawn = self.scheduler.latest.as_ref().map_or(failed, |inspected| {
            (inspected.frame.scene.settings, inspected.frame.scene.camera)
        });
        if error.kind() != ErrorKind::Limit {
            (self.scene.settings, self.scene.camera) = drawn;
        } else if drawn.0 != failed.0 && drawn.0.visibility != failed.0.visibility {
            self.scene.settings.visibility = drawn.0.visibility;
        } else {
            self.scene.settings = Settings { visibility: Visibility::default(), ..failed.0 };
        }
        if (self.scene.settings, self.scene.camera) == failed {
            self.scheduler.give_up();
            return self.warn(error.to_string());
        }
        self.settings_state.refused = Some(failed.0);
        self.scheduler.changed();
        match error.kind() {
            ErrorKind::Limit => {
                self.warn(format!("Keeping {}: {error}", self.scene.settings.visibility))
            }
            _ => self.warn(error.to_string()),
        }
    }

    /// The first tree is started only after the first frame, so that it does not delay the picture.
    fn poll_bsp_cache(&mut self, now: Instant, moving: bool) -> Tick {
        let shows_tree = self.inspector.shows_tree(self.stage);
        let Some(inspected) =
            self.scheduler.latest.as_ref().filter(|_| shows_tree || self.has_side())
        else {
            return Tick::default();
        };
        self.bsp_cache.follow_eye(inspected.frame.view.eye().as_dvec4(), now);
        let before = self.bsp_cache.tree.as_ref().map(Arc::as_ptr);
        let tick = self.bsp_cache.advance(now, &self.scene, moving);
        // A picture that is drawn from the tree needs a new frame for a new tree.
        if shows_tree && self.bsp_cache.tree.as_ref().map(Arc::as_ptr) != before {
            self.scheduler.moved();
            return Tick { again: Some(now), ..tick };
        }
        tick
    }
}
