//! Loads scenes in the background: the first one, a sibling that the user steps to, and the current
//! one again when its files change.

use std::time::{Duration, Instant};

use super::source::{FileWatcher, Launch, SceneSource};
use crate::error::Result;
use crate::load::Loaded;
use crate::progress::Report;
use crate::scene::Scene;
use crate::ui::keymap::Way;
use crate::ui::task::Task;

/// How long to wait for the first scene, so that a quick one appears without an empty page first.
const BLOCKING_WAIT: Duration = Duration::from_millis(25);

pub struct SceneLoader {
    pub launch: Launch,
    pub warnings: Vec<String>,
    /// The scene's index among its siblings and their count, once the user has stepped through
    /// them.
    pub position: Option<(usize, usize)>,
    pub has_scene: bool,
    /// Whether the scene came without a camera, so that one was made up.
    pub is_bare: bool,
    loading: Option<(Task<Loaded>, LoadKind)>,
    watcher: FileWatcher,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoadKind {
    New,
    /// The same files were read again, because they changed.
    Reloaded,
}

impl SceneLoader {
    pub fn new(launch: Launch) -> Self {
        let watcher = FileWatcher::default();
        let mut loader = Self {
            launch,
            warnings: Vec::new(),
            position: None,
            has_scene: false,
            is_bare: false,
            loading: None,
            watcher,
        };
        match loader.launch.source.is_folder() {
            true => loader.go_to(0),
            false => loader.load(LoadKind::New),
        }
        loader
    }

    pub fn is_demo(&self) -> bool {
        matches!(self.launch.source, SceneSource::Demo(_))
    }

    /// Loads the sibling that has this index.
    pub fn go_to(&mut self, index: usize) {
        let siblings = self.launch.source.siblings();
        if let Some(source) = siblings.get(index) {
            self.launch.source = source.clone();
            self.position = Some((index, siblings.len()));
        }
        self.watcher = FileWatcher::default();
        self.load(LoadKind::New);
    }

    /// Loads the next or the previous sibling. Returns false if there is no other.
    pub fn step(&mut self, way: Way) -> bool {
        let siblings = self.launch.source.siblings();
        let current = self.launch.source.index_in(&siblings);
        let next = current.map_or(0, |index| way.wrapped(index, siblings.len()));
        let has_other = !siblings.is_empty() && current != Some(next);
        if has_other {
            self.go_to(next);
        }
        has_other
    }

    pub fn sibling_index(&self) -> usize {
        let source = &self.launch.source;
        let known = self.position.map(|(index, _)| index);
        known.or_else(|| source.index_in(&source.siblings())).unwrap_or(0)
    }

    fn load(&mut self, kind: LoadKind) {
        let launch = self.launch.clone();
        self.loading = Some((Task::spawn(move |progress| launch.load(progress)), kind));
    }

    pub fn report(&self) -> Option<Report> {
        self.loading.as_ref()?.0.report()
    }

    /// Starts a reload if the files have changed, and returns the result of a load that has
    /// finished.
    pub fn collect(&mut self, now: Instant) -> Option<(Result<Scene>, LoadKind)> {
        if self.watcher.has_changed(now) && self.launch.source.can_be_read_again() {
            self.load(LoadKind::Reloaded);
        }
        let result = self.loading.as_ref()?.0.finish(if self.has_scene {
            Duration::ZERO
        } else {
            BLOCKING_WAIT
        })?;
        let (_, kind) = self.loading.take()?;
        match &result {
            Ok(loaded) => {
                self.warnings = loaded.warnings.iter().map(ToString::to_string).collect();
                self.watcher.follow(loaded.files.clone(), now);
                self.has_scene = true;
                self.is_bare = loaded.bare;
            }
            Err(error) => self.warnings = vec![error.to_string()],
        }
        Some((result.map(|loaded| loaded.scene), kind))
    }

    pub fn next_poll(&self, now: Instant) -> Option<Instant> {
        self.loading.as_ref().map(|(task, _)| task.next_poll(now)).or(self.watcher.next_poll)
    }
}
