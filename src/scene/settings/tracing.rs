//! What the settings mean when light is traced.

use super::{Draw, Illumination, Paths, Setting, Settings, Shading, Transparency};

/// About how many paths `paths=auto` spends on a whole picture.
const AUTO_PATHS_IN_ALL: u64 = 1 << 23;

impl Setting {
    /// If the setting has no effect under the current `illumination`, a sentence that says why.
    pub fn why_unused(&self, settings: &Settings) -> Option<String> {
        let &Settings { illumination, draw, shading, transparency, .. } = settings;
        let name = self.name;
        let unused = |other: String| Some(format!("{name} has no effect under {other}"));
        if !settings.is_traced() {
            return match (name, illumination) {
                ("bounces" | "paths", Illumination::Local) => {
                    unused("illumination=local, which traces no rays".into())
                }
                (
                    "illumination" | "bounces" | "paths",
                    Illumination::Whitted | Illumination::Path,
                ) => unused(format!("draw={draw}, which has no faces to light")),
                _ => None,
            };
        }
        let reason = match name {
            "shading" if !matches!(shading, Shading::Phong | Shading::Gouraud) => return None,
            "shading" | "specular" => "which uses the materials of pbr",
            "two-sided" => "which lights both sides of a face",
            "shadows" => "which always casts shadow rays",
            "samples" => "where the paths are the samples",
            "transparency" if transparency == Transparency::Unsorted => "which sorts nothing",
            "frustum-cull" | "occlusion-cull" | "portals" => "where unseen objects also give light",
            "clip" | "fill" | "interpolation" | "visibility" | "painter-key" | "bsp-splitter"
            | "depth-func" | "depth-write" | "depth-clear" | "depth-bits" => {
                "where rays find what is visible"
            }
            _ => return None,
        };
        unused(format!("illumination={illumination}, {reason}"))
    }
}

impl Settings {
    /// Whether faces get their colours from traced light. A drawing of edges or points never does.
    pub(crate) fn is_traced(&self) -> bool {
        self.illumination != Illumination::Local
            && matches!(self.draw, Draw::Fill | Draw::FillEdges)
    }

    /// The paths for each pixel of a finished picture of this size.
    pub(crate) fn paths_when_still(&self, width: u32, height: u32) -> u32 {
        let affordable = AUTO_PATHS_IN_ALL / (u64::from(width) * u64::from(height)).max(1);
        let affordable = 1 << affordable.max(1).ilog2();
        match (self.paths, self.illumination) {
            (Paths::Count(paths), _) => paths,
            (Paths::Auto, Illumination::Path) => affordable.clamp(64, 1024),
            (Paths::Auto, _) => affordable.clamp(16, 64),
        }
    }

    /// The paths for each pixel of a frame that `bench` times.
    pub(crate) fn least_paths(&self) -> u32 {
        match self.paths {
            Paths::Auto => 1,
            Paths::Count(paths) => paths,
        }
    }

    /// The settings for rasterizing. A traced frame is rasterized once, for its depths and its
    /// lines, and the settings that could make those disagree with the rays are at their defaults.
    pub(crate) fn for_rasterizing(self) -> Self {
        if !self.is_traced() {
            return self;
        }
        let Self { shadows, visibility, depth_func, depth_write, depth_clear, depth_bits, .. } =
            Self::default();
        Self { shadows, visibility, depth_func, depth_write, depth_clear, depth_bits, ..self }
    }
}
