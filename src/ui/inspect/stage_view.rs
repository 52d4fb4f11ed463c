//! The views that each stage offers of the scene, such as a wireframe, overdraw or depth.

use crate::pipeline::output::LightPart;
use crate::scene::settings::Stage;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum StageView {
    HiddenLines,
    Wireframe,
    Lights,
    Terms,
    LightTerm(LightTerm),
    LightParts,
    LightPart(LightPart),
    Normals,
    Outside,
    Regions,
    ClipOutside,
    Cube,
    Viewport,
    Ids,
    Overdraw,
    Mipmaps,
    Grid,
    Depth,
    Order,
    Bsp,
    #[default]
    Finished,
}

/// One term of the lighting equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LightTerm {
    Ambient,
    Diffuse,
    Specular,
}

impl LightTerm {
    pub const ALL: [Self; 3] = [Self::Ambient, Self::Diffuse, Self::Specular];

    pub fn name(self) -> &'static str {
        ["ambient", "diffuse", "specular"][self as usize]
    }
}

impl StageView {
    pub fn of(stage: Stage) -> &'static [Self] {
        use LightTerm::*;
        match stage {
            Stage::Model => &[Self::HiddenLines, Self::Wireframe],
            Stage::Light => &[
                Self::Lights,
                Self::Terms,
                Self::LightTerm(Ambient),
                Self::LightTerm(Diffuse),
                Self::LightTerm(Specular),
                Self::Normals,
            ],
            Stage::Camera => &[Self::Outside],
            Stage::Clip => &[Self::Regions, Self::ClipOutside],
            Stage::Screen => &[Self::Cube, Self::Viewport],
            Stage::Raster => &[Self::Ids, Self::Overdraw, Self::Grid, Self::Mipmaps],
            Stage::Visibility => &[Self::Depth, Self::Order, Self::Bsp],
            Stage::Output => &[Self::Finished],
        }
    }

    /// The views of a stage when light is traced.
    pub fn of_traced(stage: Stage) -> &'static [Self] {
        match stage {
            Stage::Light => &[
                Self::LightParts,
                Self::LightPart(LightPart::Direct),
                Self::LightPart(LightPart::Indirect),
                Self::Lights,
                Self::Normals,
            ],
            _ => Self::of(stage),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::LightParts => "direct and indirect",
            Self::LightPart(LightPart::Indirect) => "indirect light",
            Self::LightPart(_) => "direct light",
            Self::HiddenLines => "axes, bounds and edges",
            Self::Wireframe => "every edge",
            Self::Lights => "lights and normals",
            Self::Terms => "the three terms",
            Self::LightTerm(term) => term.name(),
            Self::Outside | Self::ClipOutside => "from outside",
            Self::Normals => "normals as colours",
            Self::Regions => "the nine regions",
            Self::Cube => "the normalized cube",
            Self::Viewport => "the viewport",
            Self::Ids => "triangle ids",
            Self::Overdraw => "overdraw",
            Self::Grid => "the pixel grid",
            Self::Mipmaps => "texture mipmaps",
            Self::Depth => "depth",
            Self::Order => "drawing order",
            Self::Bsp => "BSP regions",
            Self::Finished => "the finished picture",
        }
    }

    /// Whether the view is seen through the outside camera.
    pub fn is_outside(self) -> bool {
        matches!(self, Self::Outside | Self::ClipOutside)
    }

    /// Whether the view's pixels line up with the frame's, so that the probe's cursor applies to
    /// it.
    pub fn is_aligned(self) -> bool {
        !self.is_outside()
            && !matches!(
                self,
                Self::Terms | Self::LightParts | Self::Regions | Self::Cube | Self::Grid
            )
    }

    /// Whether the probe lists a traced pixel's paths here, instead of its fragments.
    pub fn is_about_light(self) -> bool {
        matches!(self, Self::Finished | Self::Outside)
            || Self::of_traced(Stage::Light).contains(&self)
    }

    /// Whether the view shows what one pass did to each pixel, so that more passes would not help.
    pub fn is_single_pass(self) -> bool {
        !matches!(
            self,
            Self::Terms
                | Self::LightTerm(_)
                | Self::LightParts
                | Self::Outside
                | Self::Viewport
                | Self::Finished
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ui::keymap;

    const MANUAL: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/inspecting.md"));

    /// One column of the manual's tables whose header starts with `heading`.
    fn column(heading: &str, index: usize) -> Vec<&'static str> {
        let rows = MANUAL
            .split("\n\n")
            .filter(|block| block.starts_with(heading))
            .flat_map(|table| table.lines().skip(2));
        rows.filter_map(|row| row.split('|').nth(index + 1)).map(str::trim).collect()
    }

    #[test]
    fn the_manual_lists_every_picture_and_only_real_keys() {
        let names: Vec<_> = Stage::ALL
            .into_iter()
            .flat_map(StageView::of)
            .map(|stage_view| stage_view.name())
            .collect();
        assert_eq!(column("| Stage | Picture", 1), names);
        let keys: Vec<_> =
            column("| Keys", 0).into_iter().flat_map(str::split_whitespace).collect();
        assert!(
            keys.len() > 30
                && keys.iter().all(|key| keymap::action(key.trim_matches('`'), false).is_some())
        );
    }
}
