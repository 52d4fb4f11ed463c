//! The groups of arguments that several commands share.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};

use super::settings::SettingFlags;
use super::{progress, warn};
use crate::error::{Error, Result};
use crate::load::{self, Loaded};
use crate::pipeline::Request;
use crate::scene::{Scene, Section, Up};
use crate::term::{Colors, Glyphs, TermOverrides};

// The files or demo to open. These are not doc comments, because clap would show a group's doc
// comment as the description of each command that includes it.
#[derive(Args, Clone, Debug)]
pub struct InputArgs {
    /// Models (OBJ, STL, PLY, glTF, FBX, 3MF), a scene file or a folder; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath)]
    pub files: Vec<PathBuf>,
    /// A built-in scene instead of FILE; `rasterscope list` names them
    #[arg(long, value_name = "NAME", conflicts_with = "files")]
    pub demo: Option<String>,
    /// The model's axis that points up
    #[arg(long, value_name = "AXIS", ignore_case = true, value_parser = named(&Up::ALL, Up::name))]
    up: Option<Up>,
}

impl InputArgs {
    pub fn options(&self) -> load::Options {
        load::Options { up: self.up, ..load::Options::default() }
    }

    /// Fails unless there is something to open. It also catches `--shadows false`, where clap takes
    /// the value for a file.
    pub fn require(&self) -> Result<()> {
        let is_switch_value =
            |file: &&PathBuf| matches!(file.to_str(), Some("true" | "false")) && !file.exists();
        if let Some(value) = self.files.iter().find(is_switch_value).map(|value| value.display()) {
            let cure = format!("a switch takes its value after `=`, as in --shadows={value}");
            Err(Error::invalid(format!("there is no file `{value}`")).with_cure(cure))
        } else if self.demo.is_none() && self.files.is_empty() {
            Err(Error::invalid("no FILE is given").with_cure("name one, or try --demo showcase"))
        } else {
            Ok(())
        }
    }

    /// Loads the files or the demo, with a progress bar if that takes a while.
    pub fn load(&self, options: load::Options) -> Result<Loaded> {
        self.require()?;
        let Some(name) = &self.demo else {
            return progress::with_bar(|progress| load::open(&self.files, options, progress));
        };
        let mut loaded = load::demo(name)?;
        self.up.into_iter().for_each(|up| load::set_up_axis(&mut loaded.scene, up));
        Ok(loaded)
    }
}

// The clip that plays, and the time in it.
#[derive(Args, Clone, Debug)]
pub struct PoseArgs {
    /// Play a clip that `info` lists; indices count from 0
    #[arg(long, value_name = "NAME|INDEX", help_heading = "Animation")]
    animation: Option<String>,
    /// Set the animation's clock
    #[arg(long, value_name = "SECONDS", help_heading = "Animation", allow_negative_numbers = true)]
    #[arg(value_parser = within(-1e9, 1e9))]
    time: Option<f32>,
}

impl PoseArgs {
    pub fn apply(&self, scene: &mut Scene) -> Result<()> {
        scene.time = self.time.unwrap_or(scene.time);
        self.animation.as_ref().map_or(Ok(()), |clip| load::choose_clip(scene, clip))
    }
}

// What to open, and how to draw it.
#[derive(Args, Clone, Debug)]
pub struct SceneArgs {
    #[command(flatten)]
    pub source: InputArgs,
    /// Turn the eye about the target, counter-clockwise seen from above
    #[arg(long, value_name = "DEGREES", help_heading = "Camera", allow_negative_numbers = true)]
    #[arg(value_parser = within(-1e9, 1e9))]
    azimuth: Option<f32>,
    /// Raise the eye about the target
    #[arg(long, value_name = "DEGREES", help_heading = "Camera", allow_negative_numbers = true)]
    #[arg(value_parser = within(-1e9, 1e9))]
    elevation: Option<f32>,
    /// Magnify the target by this factor
    #[arg(long, value_name = "FACTOR", help_heading = "Camera", allow_negative_numbers = true)]
    #[arg(value_parser = within(0.001, 1000.0))]
    zoom: Option<f32>,
    #[command(flatten)]
    pose: PoseArgs,
    /// Leave out a part that `info` lists; * stands for any text, and the flag may repeat
    #[arg(long, value_name = "PART", help_heading = "Parts")]
    hide: Vec<String>,
    /// Leave out every other part
    #[arg(long, value_name = "PART", help_heading = "Parts")]
    only: Vec<String>,
    /// Cut away everything above a plane, such as x=0.5, in the file's units
    #[arg(long, value_name = "AXIS=AT", help_heading = "Parts")]
    section: Option<Section>,
    #[command(flatten)]
    settings: SettingFlags,
}

impl SceneArgs {
    /// Loads the scene, prints its warnings, and applies the flags.
    pub fn load(&self) -> Result<Scene> {
        self.load_before_writing([])
    }

    /// As [`Self::load`], but refuses an output that is one of the files read, as `-o spot.png` is
    /// when that is the model's texture.
    pub fn load_before_writing<const N: usize>(
        &self,
        outputs: [Option<&Path>; N],
    ) -> Result<Scene> {
        let Loaded { mut scene, warnings, files, .. } = self.source.load(self.source.options())?;
        let inputs: Vec<_> = files.iter().filter_map(|file| file.canonicalize().ok()).collect();
        let is_input =
            |output: &&Path| output.canonicalize().is_ok_and(|output| inputs.contains(&output));
        if let Some(output) = outputs.into_iter().flatten().find(is_input) {
            let cause =
                format!("`{}` is one of the files that the scene is read from", output.display());
            return Err(Error::invalid(cause).with_cure("write to another name"));
        }
        warnings.iter().for_each(warn);
        self.adjust(&mut scene)?;
        self.settings.unused(&scene.settings).iter().for_each(warn);
        Ok(scene)
    }

    /// Applies the flags to a scene, overriding what its file says.
    pub fn adjust(&self, scene: &mut Scene) -> Result<()> {
        self.settings.apply(&mut scene.settings);
        self.pose.apply(scene)?;
        scene.camera.orbit(self.azimuth.unwrap_or(0.0), self.elevation.unwrap_or(0.0));
        if let Some(factor) = self.zoom {
            scene.camera.zoom(factor);
        }
        scene.section = self.section.or(scene.section);
        scene.select_parts(&self.only, &self.hide)
    }
}

// How pixels become terminal cells. Writing `std::option::Option` in full keeps clap from taking
// `None`, which here means `auto`, for a missing value.
#[derive(Args, Clone, Copy, Debug)]
pub struct DisplayArgs {
    /// How many colours to use
    #[arg(
        long,
        value_name = "DEPTH",
        help_heading = "Terminal",
        default_value = "auto",
        ignore_case = true
    )]
    #[arg(value_parser = auto_or(&Colors::ALL, Colors::name))]
    colors: std::option::Option<Colors>,
    /// The characters that stand for pixels, or `pixels` for a real image
    #[arg(
        long,
        value_name = "SET",
        help_heading = "Terminal",
        default_value = "auto",
        ignore_case = true
    )]
    #[arg(value_parser = auto_or(&Glyphs::ALL, Glyphs::name))]
    glyphs: std::option::Option<Glyphs>,
    /// A cell's width over its height [default: as the terminal reports, or 0.5]
    #[arg(long, value_name = "RATIO", help_heading = "Terminal", value_parser = within(0.1, 2.0))]
    cell_aspect: Option<f32>,
}

impl DisplayArgs {
    pub fn overrides(self) -> TermOverrides {
        TermOverrides { colors: self.colors, glyphs: self.glyphs, cell_aspect: self.cell_aspect }
    }
}

/// A width and a height, written `WxH`, within the limits of a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dimensions(pub u32, pub u32);

impl FromStr for Dimensions {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let side = |text: &str| match text.trim().parse::<u128>() {
            Ok(side) => Some(u32::try_from(side).unwrap_or(u32::MAX)),
            Err(_) => None,
        };
        let sides = text
            .split_once(['x', 'X', '×'])
            .and_then(|(width, height)| side(width).zip(side(height)));
        let (width, height) =
            sides.ok_or_else(|| Error::invalid("write two whole numbers, as in 80x24"))?;
        Request::new(width, height).check_size()?;
        Ok(Self(width, height))
    }
}

/// A parser for a number from `min` to `max`.
pub fn within(min: f32, max: f32) -> impl Fn(&str) -> Result<f32, String> + Clone {
    move |text| {
        let number = text.parse().ok().filter(|number| (min..=max).contains(number));
        number.ok_or_else(|| format!("use a number from {min} to {max}"))
    }
}

/// A parser for one of `all`, by its name.
pub fn named<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync,
{
    let names = PossibleValuesParser::new(all.iter().map(|&value| name(value)));
    names.map(move |text| find(all, name, &text).unwrap_or(all[0]))
}

/// As [`named`], but it also accepts `auto`, which gives `None`.
fn auto_or<T>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = Option<T>>
where
    T: Copy + Send + Sync,
{
    let names = PossibleValuesParser::new(
        std::iter::once("auto").chain(all.iter().map(|&value| name(value))),
    );
    names.map(move |text| find(all, name, &text))
}

fn find<T: Copy>(all: &[T], name: fn(T) -> &'static str, text: &str) -> Option<T> {
    all.iter().copied().find(|&value| name(value).eq_ignore_ascii_case(text))
}
