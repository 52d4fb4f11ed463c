//! Detects a file's format from its content or, failing that, from its extension.

use std::path::Path;

use super::input::Input;
use super::unsupported::{self, EXPORT};
use super::{off, stl, text, xyz};
use crate::error::{Error, Result};
use crate::scene::Up;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Obj,
    Stl,
    Ply,
    Gltf,
    Fbx,
    ThreeMf,
    Off,
    Xyz,
    Scene,
}

impl Format {
    /// The format of `input`. The error for any other file says what it is, if that can be told.
    pub fn of(input: &Input, path: &Path) -> Result<Self> {
        let from_extension = Self::by_extension(path);
        if stl::trailing_bytes(input)
            .is_some_and(|trailing| trailing == 0 || from_extension == Some(Self::Stl))
        {
            return Ok(Self::Stl);
        }
        let decoded = text::decode(&input.head);
        let start = decoded.trim_start().to_ascii_lowercase();
        if start.is_empty() && input.size == input.head.len() as u64 {
            return Err(Error::bad_file("the file is empty").with_cure("export or copy it again"));
        }
        if input.head.iter().all(|&byte| byte == 0) {
            return Err(Error::bad_file("the file begins with nothing but zeros")
                .with_cure("export or copy it again"));
        }
        if let Some(format) = Self::by_signature(&start) {
            return Ok(format);
        }
        let is_text = !start.trim_end_matches('\0').contains('\0');
        let from_content =
            if is_text { start.split(['\n', '\r']).find_map(Self::by_line) } else { None };
        // An OBJ file may begin with its own materials.
        if start.starts_with("newmtl") && from_content.or(from_extension) == Some(Self::Obj) {
            return Ok(Self::Obj);
        }
        unsupported::refuse_by_content(&input.head.trim_ascii_start().to_ascii_lowercase(), path)?;
        unsupported::refuse_by_content(start.as_bytes(), path)?;
        unsupported::refuse_by_extension(path)?;
        // The title of a point cloud may be any text, and its first row may look like OFF's counts.
        if let Some(format @ (Self::Xyz | Self::Off | Self::Fbx)) = from_extension
            && is_text
            && from_content != Some(Self::Obj)
        {
            return Ok(format);
        }
        let plausible_extension = from_extension
            .filter(|&format| is_text || format == Self::Stl || start.contains("\nv "));
        let as_cloud = || (is_text && xyz::is_table_of_points(&start)).then_some(Self::Xyz);
        let as_commented_obj = start.starts_with('#').then_some(Self::Obj);
        from_content.or(plausible_extension).or_else(as_cloud).or(as_commented_obj).ok_or_else(
            || {
                Error::bad_file("this is not a model or a scene in any known format")
                    .with_cure(EXPORT)
            },
        )
    }

    pub fn by_extension(path: &Path) -> Option<Self> {
        match unsupported::without_gz(path).extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "obj" => Some(Self::Obj),
            "stl" => Some(Self::Stl),
            "ply" => Some(Self::Ply),
            "gltf" | "glb" | "vrm" => Some(Self::Gltf),
            "fbx" => Some(Self::Fbx),
            "3mf" => Some(Self::ThreeMf),
            "off" => Some(Self::Off),
            "xyz" | "xyzn" | "xyzrgb" | "pts" => Some(Self::Xyz),
            "toml" => Some(Self::Scene),
            _ => None,
        }
    }

    /// The format that the first word of a file shows. `start` is in lower case.
    fn by_signature(start: &str) -> Option<Self> {
        match start.split_whitespace().next()? {
            "ply" => Some(Self::Ply),
            "kaydara" => Some(Self::Fbx),
            word if word.starts_with([';', 'f']) && start.contains("fbxheaderextension:") => {
                Some(Self::Fbx)
            }
            word if off::is_keyword(word) => Some(Self::Off),
            word if word.starts_with("solid") => Some(Self::Stl),
            word if word.starts_with(['{'])
                || word.starts_with("gltf\x02")
                || word.starts_with("gltf\x01") =>
            {
                Some(Self::Gltf)
            }
            _ => None,
        }
    }

    /// The format that one line of text shows, for the formats that have no signature.
    fn by_line(line: &str) -> Option<Self> {
        match text::statement(line) {
            ("v" | "vn" | "vt" | "mtllib" | "usemtl", rest) if !rest.starts_with('=') => {
                Some(Self::Obj)
            }
            (word, _) if off::is_keyword(word) => Some(Self::Off),
            ("facet", _) => Some(Self::Stl),
            (word, _) if word.starts_with('#') => None,
            (word, rest)
                if word.starts_with('[') || word.contains('=') || rest.starts_with('=') =>
            {
                Some(Self::Scene)
            }
            _ => None,
        }
    }

    /// Whether the format's materials are made for `shading=pbr`.
    pub fn is_physically_based(self) -> bool {
        matches!(self, Self::Gltf | Self::Fbx)
    }

    /// The axis that is up in most files of this format.
    pub fn up(self) -> Up {
        if matches!(self, Self::Stl | Self::ThreeMf | Self::Xyz) { Up::Z } else { Up::Y }
    }
}
