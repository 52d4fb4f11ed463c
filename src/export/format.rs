//! The kinds of file that can be written.

use std::path::Path;

use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Gif,
    Ansi,
    Text,
    /// asciinema's asciicast, version 2.
    Cast,
    /// A portable float map of linear colour, before exposure and tone mapping.
    Pfm,
}

impl Format {
    pub const ALL: [Self; 6] =
        [Self::Png, Self::Gif, Self::Ansi, Self::Text, Self::Cast, Self::Pfm];

    /// As `--format` takes it.
    pub fn name(self) -> &'static str {
        ["png", "gif", "ansi", "text", "cast", "pfm"][self as usize]
    }

    pub fn extension(self) -> &'static str {
        ["png", "gif", "ans", "txt", "cast", "pfm"][self as usize]
    }

    /// The format that a path's extension names, in any letter case.
    pub fn of_path(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default();
        let fits = |format: &Self| {
            [format.extension(), format.name()].iter().any(|e| extension.eq_ignore_ascii_case(e))
        };
        let format = Self::ALL.into_iter().find(fits);
        format.ok_or_else(|| unknown_extension(path, ".png, .gif, .ans, .txt, .cast or .pfm"))
    }

    /// Whether the format holds pixels rather than terminal cells.
    pub fn is_image(self) -> bool {
        matches!(self, Self::Png | Self::Gif | Self::Pfm)
    }
}

/// The error for an output whose extension is none of those that `known` lists.
pub fn unknown_extension(path: &Path, known: &str) -> Error {
    Error::invalid(format!("`{}` names no format", path.display()))
        .with_cure(format!("end it in {known}"))
}
