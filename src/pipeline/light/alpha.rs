//! What alpha does to an instance: whether it has holes, and whether it must be blended.

use crate::scene::settings::{Draw, Transparency};
use crate::scene::{AlphaMode, Material, Mesh, Settings, TextureMap};

/// A fragment with more alpha than this hides what is behind it to within half a byte.
pub const SOLID: f32 = 0.998;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Alpha {
    /// It is `Opaque` if no texel or vertex has an alpha that is low enough to matter.
    pub mode: AlphaMode,
    pub opacity: f32,
}

impl Alpha {
    pub const OPAQUE: Self = Self { mode: AlphaMode::Opaque, opacity: 1.0 };

    pub fn new(material: &Material, map: Option<&TextureMap>, mesh: &Mesh, blends: bool) -> Self {
        let least = map.map_or(1.0, |map| map.least_alpha()) * mesh.least_alpha();
        let mode = match material.alpha_mode {
            AlphaMode::Mask(cutoff) if least < cutoff => AlphaMode::Mask(cutoff),
            AlphaMode::Blend if blends && least < SOLID => AlphaMode::Blend,
            _ => AlphaMode::Opaque,
        };
        Self { mode, opacity: if blends { material.opacity.clamp(0.0, 1.0) } else { 1.0 } }
    }

    pub fn blends(self) -> bool {
        self.opacity < SOLID || self.mode == AlphaMode::Blend
    }

    /// Turns blending into an alpha test at one half, for a shadow map, which stores only depths.
    pub fn all_or_nothing(self) -> Self {
        match self.mode {
            AlphaMode::Blend => Self { mode: AlphaMode::Mask(0.5 / self.opacity), opacity: 1.0 },
            mode => Self { mode, ..Self::OPAQUE },
        }
    }
}

/// Whether the settings let anything be seen through.
pub fn is_enabled(settings: &Settings) -> bool {
    settings.transparency != Transparency::Off
        && matches!(settings.draw, Draw::Fill | Draw::FillEdges)
}
