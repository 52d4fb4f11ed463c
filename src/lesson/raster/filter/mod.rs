//! The `texture` lesson: wraps a coordinate, picks a mipmap level, and filters the texels.

mod explain;
mod figure;

use std::rc::Rc;

use crate::lesson::common::rgb::Rgb;
use crate::lesson::output::{read_space, space_key};
use crate::lesson::prelude::*;
use crate::pipeline::output::ColorSpace;
use crate::pipeline::raster::filter::{TexCoords, TextureView};
use crate::scene::settings::Filter;
use crate::scene::{Level, Sampler, Texture, Wrap};

keys![
    TEXELS = Key::list("texels", 1, "from 0 to 255, row by row from the top: numbers or r,g,b")
        .up_to(3)
        .whole()
        .within(0.0, 255.0)
        .step(15.0),
    WIDTH = Key::number("width", "the texels in a row; if left out, the texture is square")
        .whole()
        .within(1.0, 200.0)
        .optional(),
    UV = Key::point("uv", 2, "the texture coordinates, with 0,0 at the bottom left")
        .step(0.05)
        .any_size()
        .movable(),
    FILTER = Key::choice("filter", &["bilinear", "nearest", "trilinear"], "which texels are read"),
    WRAP = Key::choice("wrap", &["repeat", "clamp", "mirror"], "what lies outside 0 to 1"),
    WRAP_V = Key::choice("wrap-v", &["same", "repeat", "clamp", "mirror"], "the same, for v alone")
        .extra(),
    FOOTPRINT = Key::number("footprint", "how many texels a pixel spans, for the trilinear filter")
        .used_with("filter", &["trilinear"])
        .within(0.0, 10_000.0)
        .any_size()
        .step(0.25)
        .neutral("1"),
    MAGNIFY = Key::choice("magnify", &["filter", "nearest"], "how level 0 is read").extra(),
    SPACE = space_key("linear decodes sRGB before it averages").extra(),
    LOG2 =
        Key::choice("log2", &["exact", "fast"], "the logarithm, or the renderer's approximation")
            .used_with("filter", &["trilinear"]),
];

pub const LESSON: Lesson = Lesson {
    name: "texture",
    title: "Texture filtering and mipmaps",
    stage: Stage::Raster,
    opening: Opening {
        problem: "A pixel's texture coordinates fall between texels, and a distant pixel covers \
            many texels. Find one colour for it.",
        idea: "Nearest takes one texel. Bilinear interpolates between the four around the point. \
            Mipmaps are copies of the texture, each half as wide. Trilinear reads the two whose \
            texels are closest to the pixel's size, and interpolates between them.",
        cost: "1, 4 or 8 texels are read. Mipmaps take a third more memory.",
        fails: "Nearest and bilinear alias in the distance. Mipmaps assume a square footprint, so \
            they blur a surface that is seen at a grazing angle.",
        next: &["perspective-interpolation", "antialiasing"],
    },
    pseudocode: &[
        "wrap u and v into 0 to 1",
        "lod = log2(texels per pixel)",
        "for the levels on either side:",
        "  nearest: read texel (uW, vH)",
        "  x, y = uW - 0.5, vH - 0.5",
        "  read the four texels around",
        "  bottom = mix(a, b, frac(x))",
        "  top = mix(c, d, frac(x))",
        "  mix(bottom, top, frac(y))",
        "mix the levels by frac(lod)",
    ],
    keys: KEYS,
    examples: &[
        Example {
            name: "bilinear",
            about: "four texels, weighted by how near they are",
            input: "texels=240 200 80 40 200 160 40 0 40 80 160 200 0 40 200 240 width= \
                uv=0.4375,0.5 filter=bilinear wrap=repeat footprint=1",
        },
        Example {
            name: "nearest",
            about: "one texel, so edges stay sharp",
            input: "filter=nearest uv=0.45,0.6",
        },
        Example {
            name: "trilinear",
            about: "a distant pixel spans 3 texels, and reads two mipmaps",
            input: "filter=trilinear footprint=3 uv=0.375,0.625",
        },
        Example {
            name: "repeat",
            about: "at the edge, the opposite edge is a neighbour",
            input: "uv=2.0625,0.125",
        },
        Example {
            name: "clamp",
            about: "outside the texture, its edge is stretched",
            input: "uv=1.5,0.25 wrap=clamp",
        },
        Example {
            name: "mirror",
            about: "every other copy is reflected, so there is no seam",
            input: "texels=220,50,50 240,200,60 40,90,220 60,180,90 uv=1.375,-0.5 wrap=mirror",
        },
        Example {
            name: "linear",
            about: "black and white average to 188 in linear light, not to 128",
            input: "texels=0 255 255 0 uv=0.5,0.5 space=linear",
        },
    ],
    random,
    demo: Demo { name: "checker", settings: &[("filter", "trilinear")] },
    record: explain::record,
};

fn random(rng: &mut Rng) -> String {
    let texels: Vec<_> = (0..16).map(|_| (16 * rng.u32(0..=15)).to_string()).collect();
    // Odd sixteenths lie a quarter of the way between two texel centres.
    let [u, v] = [-4..=11, 0..=7].map(|eighths| f64::from(2 * rng.i32(eighths) + 1) / 16.0);
    let filter = ["bilinear", "bilinear", "nearest", "trilinear"][rng.usize(..4)];
    let wrap = ["repeat", "clamp", "mirror"][rng.usize(..3)];
    let footprint = if filter == "trilinear" { 2 } else { 1 };
    let texels = texels.join(" ");
    format!("texels={texels} uv={u},{v} filter={filter} wrap={wrap} footprint={footprint}")
}

/// The choice of `wrap` or `wrap-v` for a mode.
pub fn wrap_name(mode: Wrap) -> &'static str {
    ["repeat", "clamp", "mirror"][mode as usize]
}

/// The lesson's input, as the renderer takes it.
#[derive(Clone)]
struct Sampling {
    texture: Rc<Texture>,
    sampler: Sampler,
    filter: Filter,
    space: ColorSpace,
    at: TexCoords,
    /// How many texels a pixel spans.
    footprint: f32,
    is_log_exact: bool,
}

impl Sampling {
    fn read(input: &Input) -> Result<Self> {
        let base = read_texels(input)?;
        let mode = |key: Key| {
            let modes = [Wrap::Repeat, Wrap::Clamp, Wrap::Mirror];
            modes.into_iter().find(|&mode| wrap_name(mode) == input.text(key.name))
        };
        let along_u = mode(WRAP).unwrap_or_default();
        let wrap = [along_u, mode(WRAP_V).unwrap_or(along_u)];
        let footprint = input.number(FOOTPRINT.name) as f32;
        let is_log_exact = input.text(LOG2.name) == "exact";
        let step = if is_log_exact { 0.0 } else { footprint / base.width as f32 };
        let uv = input.vec2(UV.name).as_vec2();
        Ok(Self {
            texture: Rc::new(Texture::new(base, None)),
            sampler: Sampler { wrap, nearest: input.text(MAGNIFY.name) == "nearest" },
            filter: match input.text(FILTER.name) {
                "nearest" => Filter::Nearest,
                "trilinear" => Filter::Trilinear,
                _ => Filter::Bilinear,
            },
            space: read_space(input),
            at: TexCoords { uv: uv.to_array(), derivatives: [[step, 0.0], [0.0; 2]] },
            footprint,
            is_log_exact,
        })
    }

    fn view(&self) -> TextureView<'_> {
        let Self { sampler, filter, .. } = *self;
        let decodes = self.space == ColorSpace::Linear;
        let least_detail = if self.is_log_exact { self.footprint.log2().max(0.0) } else { 0.0 };
        TextureView { texture: &self.texture, sampler, filter, least_detail, decodes }
    }
}

fn read_texels(input: &Input) -> Result<Level> {
    let colors = Rgb::read_list(input, TEXELS.name)?;
    let texels: Vec<_> =
        colors.iter().map(|color| color.extend(255.0).as_u8vec4().to_array()).collect();
    let count = texels.len();
    let is_given = input.has(WIDTH.name);
    let width = if is_given { input.whole(WIDTH.name) as usize } else { count.isqrt() };
    if !is_given && width * width != count {
        let cause = format!("has {count} texels, which is not a square, so `width` is needed");
        return Err(input.refuse(TEXELS.name, cause));
    }
    if !count.is_multiple_of(width) {
        let cause = format!("has {count} texels, which do not make rows of {width}");
        return Err(input.refuse(TEXELS.name, cause));
    }
    let rows: Vec<_> = texels.chunks(width).rev().collect();
    Ok(Level { width: width as u32, height: rows.len() as u32, texels: rows.concat() })
}

#[cfg(test)]
mod tests {
    use crate::lesson::testing::{attempt, explains_degenerate_input, result};

    fn color(input: &str) -> String {
        result("texture", &format!("example=blank texels=100 200 0 40 {input}"), "color")
    }

    #[test]
    fn each_filter_gives_its_worked_answer() {
        assert_eq!(color("uv=0.375,0.5"), "67.5");
        assert_eq!(color("uv=0.375,0.6 filter=nearest"), "100");
        assert_eq!(color("uv=0.25,0.25 filter=trilinear footprint=2"), "85");
        assert_eq!(color("uv=0.25,0.25 filter=trilinear footprint=sqrt(2)"), "42.5");
        let lod = |log2| result("texture", &format!("example=trilinear log2={log2}"), "lod");
        assert_eq!(["exact", "fast"].map(lod), ["1.585", "1.563"]);
        assert_eq!(result("texture", "example=linear", "pixel"), "[188,188,188]");
    }

    #[test]
    fn each_wrap_mode_gives_its_worked_answer() {
        let at = |wrap: &str| color(&format!("uv=1.375,0.25 wrap={wrap}"));
        assert_eq!(["repeat", "clamp", "mirror"].map(at), ["10", "40", "30"]);
    }

    #[test]
    fn texels_that_make_no_rectangle_are_refused_and_a_single_one_is_explained() {
        for input in ["texels=1 2 3", "texels=1 2 3 width=2"] {
            assert!(attempt("texture", input).unwrap_err().to_string().contains("3 texels"));
        }
        explains_degenerate_input("texture", "texels=9 uv=#,# filter=trilinear footprint=0");
    }
}
