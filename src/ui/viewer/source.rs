//! Where the viewer's scene comes from: its files or demo, the sibling models beside it, and a
//! watcher that notices when the files change.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use crate::error::Result;
use crate::lesson::Lesson;
use crate::load::{self, Loaded};
use crate::progress::Progress;
use crate::scene::Scene;

const WATCH_INTERVAL: Duration = Duration::from_millis(400);

#[derive(Clone, Debug, PartialEq)]
pub enum SceneSource {
    /// Models and scene files to show together, or a folder to step through.
    Files(Vec<PathBuf>),
    Demo(String),
}

type Prepare = dyn Fn(&mut Scene) -> Result<()> + Send + Sync;

/// The scene that the viewer opens, and how to load it.
#[derive(Clone)]
pub struct Launch {
    pub source: SceneSource,
    pub options: load::Options,
    /// Applies the command-line flags to each scene that is loaded.
    pub prepare: Arc<Prepare>,
    /// Whether to start with the turntable turning.
    pub spin: bool,
}

impl Launch {
    pub fn demo(name: &str) -> Self {
        Self {
            source: SceneSource::Demo(name.into()),
            options: load::Options::default(),
            prepare: Arc::new(|_| Ok(())),
            spin: false,
        }
    }

    pub fn showcase() -> Self {
        Self::demo("showcase")
    }

    pub fn for_lesson(lesson: &'static Lesson) -> Self {
        let prepare = |scene: &mut Scene| {
            let mut settings = lesson.demo.settings.iter();
            settings.try_for_each(|(name, value)| scene.settings.set(name, value))
        };
        Self { prepare: Arc::new(prepare), ..Self::demo(lesson.demo.name) }
    }

    pub(super) fn load(&self, progress: &Progress) -> Result<Loaded> {
        let mut loaded = match &self.source {
            SceneSource::Files(paths) => load::open(paths, self.options, progress)?,
            SceneSource::Demo(name) => load::demo(name)?,
        };
        let distance = loaded.scene.camera.distance();
        (self.prepare)(&mut loaded.scene)?;
        // After `--zoom` the camera is the user's own, but not after it has moved to hold a clip.
        loaded.bare &= (loaded.scene.camera.distance() / distance - 1.0).abs() < 1e-4
            || load::is_framed(&loaded.scene);
        Ok(loaded)
    }
}

impl SceneSource {
    /// The sources that the user can step through from this one: all the demos, the models in a
    /// folder or an archive, or the models in a file's folder.
    pub(super) fn siblings(&self) -> Vec<Self> {
        let models = |folder: &Path| load::models_in(folder).unwrap_or_default();
        let files = match self {
            Self::Demo(_) => {
                return load::demos()
                    .iter()
                    .map(|demo| Self::Demo(demo.name.to_string()))
                    .collect();
            }
            Self::Files(paths) => match &paths[..] {
                [path] if load::is_folder(path) => models(path),
                [path] if path.is_file() => models(folder_of(path)),
                [path] => load::archive_holding(path).map(models).unwrap_or_default(),
                _ => Vec::new(),
            },
        };
        files.into_iter().map(|file| Self::Files(vec![file])).collect()
    }

    /// This source's index in `siblings`. A folder is not among them, and neither is a model whose
    /// name lacks a known extension.
    pub(super) fn index_in(&self, siblings: &[Self]) -> Option<usize> {
        let same = |other: &Self| match (self, other) {
            (Self::Files(ours), Self::Files(theirs)) => ours
                .iter()
                .map(|path| path.file_name())
                .eq(theirs.iter().map(|path| path.file_name())),
            _ => self == other,
        };
        // Two folders of an archive may hold files of one name.
        let exact = siblings.iter().position(|other| other == self);
        exact.or_else(|| siblings.iter().position(same))
    }

    /// Tells the user why there is no sibling to step to.
    pub(super) fn why_no_siblings(&self) -> &'static str {
        match self {
            Self::Files(paths) if paths.len() > 1 => {
                "These files are shown together. To step through models, open one file or a folder."
            }
            _ if !self.can_be_read_again() => {
                "This model is not in a folder, so there is no next one."
            }
            _ => "There is no other model in this folder.",
        }
    }

    pub(super) fn is_folder(&self) -> bool {
        matches!(self, Self::Files(paths) if paths.iter().any(|path| load::is_folder(path)))
    }

    /// Standard input and pipes can be read only once.
    pub(super) fn can_be_read_again(&self) -> bool {
        let Self::Files(paths) = self else { return false };
        paths
            .iter()
            .all(|path| path.is_file() || path.is_dir() || load::archive_holding(path).is_some())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A file's modification time and length, or `None` if it cannot be read.
type FileStamp = Option<(SystemTime, u64)>;

/// Detects changes to files by polling their metadata, which works on every system and on network
/// mounts.
#[derive(Debug, Default)]
pub struct FileWatcher {
    files: Vec<PathBuf>,
    stamps: Vec<FileStamp>,
    /// Whether the files had changed at the last poll, and so may still be being written.
    unsettled: bool,
    pub next_poll: Option<Instant>,
}

impl FileWatcher {
    /// Starts watching `files`. If they are already watched, their stamps are kept, so that a
    /// change made while they were loading is not missed.
    pub fn follow(&mut self, files: Vec<PathBuf>, now: Instant) {
        if files != self.files {
            let next_poll = (!files.is_empty()).then_some(now + WATCH_INTERVAL);
            *self = Self { stamps: stamps(&files), files, unsettled: false, next_poll };
        }
    }

    /// Polls if it is time to. Returns true once the files have changed and then stopped changing.
    pub fn has_changed(&mut self, now: Instant) -> bool {
        if self.next_poll.is_none_or(|next| now < next) {
            return false;
        }
        let before = std::mem::replace(&mut self.stamps, stamps(&self.files));
        let was_unsettled = std::mem::replace(&mut self.unsettled, before != self.stamps);
        self.next_poll =
            Some(now + if self.unsettled { WATCH_INTERVAL / 4 } else { WATCH_INTERVAL });
        was_unsettled && !self.unsettled
    }
}

fn stamps(files: &[PathBuf]) -> Vec<FileStamp> {
    let stamp = |file: &PathBuf| {
        file.metadata().ok().and_then(|data| Some((data.modified().ok()?, data.len())))
    };
    files.iter().map(stamp).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_counts_once_the_file_has_stopped_growing() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("a.obj");
        let mut now = Instant::now();
        let mut watcher = FileWatcher::default();
        watcher.follow(vec![file.clone()], now);
        let seen = [None, Some("v"), Some("v 1"), None, None].map(|text| {
            text.inspect(|text| std::fs::write(&file, text).unwrap());
            now += WATCH_INTERVAL;
            watcher.has_changed(now)
        });
        assert_eq!(seen, [false, false, false, true, false]);
    }
}
