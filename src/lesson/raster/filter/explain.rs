//! Turns each event of texture filtering into steps.

use glam::{IVec2, Vec2, Vec3};

use super::Sampling;
use super::figure::TexelsRead;
use crate::lesson::common::rgb::Rgb;
use crate::lesson::prelude::*;
use crate::pipeline::output::ColorSpace;
use crate::pipeline::raster::filter::{Bilinear, Event};
use crate::scene::Wrap;
use crate::scene::settings::Filter;

struct FilterRun<'a> {
    sampling: &'a Sampling,
    shown: TexelsRead,
    detail: f32,
    /// The colour that each level gave.
    colors: Vec<Rgb>,
    working: Table,
}

pub fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let sampling = &Sampling::read(input)?;
    let (events, color) = observe(|events| sampling.view().sample::<f32, 3>(&sampling.at, events));
    let mut run = FilterRun {
        sampling,
        shown: TexelsRead::default(),
        detail: 0.0,
        colors: Vec::new(),
        working: Table::new(["quantity", "value"]),
    };
    run.introduce(steps);
    for event in events {
        match event {
            Event::Wrapped(uv) => run.explain_wrapping(uv.into(), steps),
            Event::Detail { level, .. } => run.explain_detail(level, steps),
            Event::Level(level) => run.begin_level(level, steps),
            Event::Nearest { column, row, texel } => {
                run.explain_nearest(IVec2::new(column, row), Rgb(texel.into()), steps);
            }
            Event::Bilinear(bilinear) if run.size() == Vec2::ONE => {
                run.explain_single_texel(Rgb(bilinear.result.into()), steps);
            }
            Event::Bilinear(bilinear) => run.explain_bilinear(&bilinear, steps),
        }
    }
    let [red, green, blue, _] = sampling.space.to_bytes(color.into());
    let pixel = [red, green, blue];
    let color = Rgb(Vec3::from(color) * 255.0);
    run.explain_levels(color, steps);
    let answer = if sampling.space == ColorSpace::Linear {
        sentence!("The colour is {color} in linear light, which is {pixel} in sRGB.", color, pixel)
    } else {
        sentence!("The colour is {color}.", color)
    };
    let mut solution = Solution::new("Sample the texture at uv.", run.working)
        .note("Texel (0, 0) is at the bottom left. Its centre is half a texel from each edge.")
        .note(if sampling.filter == Filter::Trilinear {
            "lod = log2(footprint). A mipmap's texel is the mean of four, rounded."
        } else {
            "Only level 0 is read."
        })
        .answer(answer);
    if sampling.filter != Filter::Nearest {
        solution = solution.note("The texels a and b are below the point, and c and d above it.");
    }
    if sampling.filter != Filter::Trilinear {
        solution.hints.push("For mipmaps, give filter=trilinear and a footprint.".into());
    }
    steps.solution(solution);
    Ok(json!({ "color": color.json(), "pixel": pixel, "lod": run.detail.json() }))
}

impl FilterRun<'_> {
    fn figure(&self) -> Figure {
        self.sampling.level_figure(&self.shown)
    }

    fn add_row(&mut self, name: &str, value: impl Show) {
        self.working.row([name.to_owned(), value.show()], Role::Plain);
    }

    fn size(&self) -> Vec2 {
        let level = self.sampling.view().level(self.shown.level);
        Vec2::new(level.width as f32, level.height as f32)
    }

    fn introduce(&self, steps: &mut Steps) {
        let uv = coordinates(self.sampling.at.uv.into());
        let size = self.size();
        let decoding = if self.sampling.space == ColorSpace::Linear {
            " Each texel is decoded from sRGB to linear light, from 0 to 255, as it is read."
        } else {
            ""
        };
        let text = sentence!(
            "The texture has {width}x{height} texels, and covers u and v from 0 to 1. The pixel's \
             centre P has the texture coordinates {uv}.{decoding}",
            width = size.x,
            height = size.y,
            decoding
        );
        steps.phase("Wrap");
        steps.add(0, text).keep("u, v", &uv).figure(|| self.sampling.wrapping_figure(None));
    }

    fn explain_wrapping(&mut self, wrapped: Vec2, steps: &mut Steps) {
        self.shown.point = wrapped;
        self.add_row("wrapped u, v", coordinates(wrapped));
        let given = self.sampling.at.uv;
        let change = |axis: usize| {
            let name = ["u", "v"][axis];
            let [from, to] = [given[axis], wrapped[axis]].map(|number| digits(number, 4));
            match self.sampling.sampler.wrap[axis] {
                Wrap::Repeat => {
                    sentence!("Repeating keeps only the fraction, so {name} = {from} becomes {to}.")
                }
                Wrap::Clamp => {
                    sentence!("Clamping stops at the edge, so {name} = {from} becomes {to}.")
                }
                Wrap::Mirror => sentence!(
                    "Mirroring reflects every second copy, so {name} = {from} becomes {to}."
                ),
            }
        };
        let changes: Vec<_> = (0..2).filter(|&i| given[i] != wrapped[i]).map(change).collect();
        if changes.is_empty() {
            return;
        }
        steps
            .add(0, changes.join(" "))
            .keep("u, v", coordinates(wrapped))
            .ask(Guess::typed("What are u and v after wrapping?", wrapped))
            .figure(|| self.sampling.wrapping_figure(Some(wrapped)));
    }

    fn explain_detail(&mut self, detail: f32, steps: &mut Steps) {
        let texels = self.sampling.footprint;
        self.detail = detail;
        self.add_row("lod", detail);
        let last = self.sampling.texture.last_level();
        let logarithm = texels.log2();
        let reason = if texels <= 1.0 {
            "The texture is magnified, so level 0 is read.".into()
        } else if logarithm >= last as f32 {
            sentence!("No mipmap is smaller than level {last}, so that is read.", last)
        } else if show(logarithm) == show(detail) {
            sentence!(
                "Each mipmap halves that, so the level of detail is its log2: lod = {detail}.",
                detail
            )
        } else {
            sentence!(
                "The level of detail is the log2 of that, {logarithm}. The renderer approximates \
                 the logarithm by straight lines, and gets {detail}.",
                logarithm,
                detail
            )
        };
        steps.phase("Mipmaps");
        steps
            .add(
                1,
                sentence!("One pixel spans {texels} texels of level 0. {reason}", texels, reason),
            )
            .keep("lod", detail)
            .ask(Guess::pick(
                sentence!("A pixel spans {texels} texels. Which level is read first?", texels),
                0..=last.min(5),
                (detail as usize).min(5),
            ))
            .figure(|| self.sampling.mipmaps_figure(detail));
    }

    fn begin_level(&mut self, level: usize, steps: &mut Steps) {
        self.shown = TexelsRead { level, point: self.shown.point, ..TexelsRead::default() };
        steps.phase(format!("Level {level}"));
    }

    fn explain_nearest(&mut self, texel: IVec2, color: Rgb, steps: &mut Steps) {
        let scaled = self.shown.point * self.size();
        let text = sentence!(
            "Multiply by the size {size}. In texels, P lies at {scaled}.",
            size = self.size(),
            scaled
        );
        steps.add(3, text).value("x, y", scaled).figure(|| self.figure());
        self.shown.texels.push(("a", texel, show(color)));
        self.add_row("x, y", scaled);
        self.add_row("texel", texel);
        self.finish_level(color);
        let text = sentence!(
            "Rounding down gives the texel that contains P: {texel}. Its value {color} is used as \
             it is, so the picture is made of squares.",
            texel,
            color
        );
        let guess = Guess::typed("Which column and row are read?", texel);
        steps.add(3, text).value("texel", texel).ask(guess).figure(|| self.figure());
    }

    fn explain_single_texel(&mut self, color: Rgb, steps: &mut Steps) {
        self.shown.texels.push(("a", IVec2::ZERO, show(color)));
        self.finish_level(color);
        let text =
            sentence!("This level has only one texel, so its value is {color} everywhere.", color);
        steps.add(5, text).value("colour", color).figure(|| self.figure());
    }

    fn explain_bilinear(&mut self, bilinear: &Bilinear, steps: &mut Steps) {
        let &Bilinear { columns, rows, fractions, texels, along_rows, result } = bilinear;
        let size = self.size();
        let scaled = self.shown.point * size - 0.5;
        self.add_row("x, y", scaled);
        self.add_row("fractions", fractions);
        let text = sentence!(
            "Multiply by the size {size}, and subtract 0.5 so that the texels' centres lie on \
             whole numbers: (x, y) = {scaled}.",
            size,
            scaled
        );
        steps.add(4, text).keep("x, y", scaled).figure(|| self.figure());

        let low = scaled.floor() + 0.5;
        self.shown.cell = Some([low / size, (low + 1.0) / size]);
        let values = texels.map(|row| row.map(|texel| Rgb(texel.into())));
        for (i, name) in ["a", "b", "c", "d"].into_iter().enumerate() {
            let texel = IVec2::new(columns[i % 2], rows[i / 2]);
            self.shown.texels.push((name, texel, show(values[i / 2][i % 2])));
            self.add_row(name, format!("{} at {}", show(values[i / 2][i % 2]), show(texel)));
        }
        let is_at_edge = [columns, rows].iter().any(|pair| pair[1] != pair[0] + 1);
        let edge = if is_at_edge { " Past the edge, the wrap mode chooses the texel." } else { "" };
        let text = sentence!(
            "P lies between the centres of a, b, c and d: {across} of the way across, and {up} of \
             the way up.{edge}",
            across = fractions[0],
            up = fractions[1],
            edge
        );
        let [[a, b], [c, d]] = values;
        let step = steps.add(5, text).keep("fractions", fractions);
        step.keep("a", a).keep("b", b).keep("c", c).keep("d", d).figure(|| self.figure());

        let along_rows = along_rows.map(|row| Rgb(row.into()));
        for (row, name) in ["bottom", "top"].into_iter().enumerate() {
            self.shown.rows_done += 1;
            self.add_row(name, along_rows[row]);
            let sum = interpolation(values[row], fractions[0], along_rows[row]);
            let [from, to] = [["a", "b"], ["c", "d"]][row];
            let t = show(fractions[0]);
            let question = sentence!("What is the value {t} of the way from {from} to {to}?");
            steps
                .add(6 + row, sentence!("Interpolate linearly from {from} to {to}: {sum}."))
                .keep(name, along_rows[row])
                .ask(Guess::typed(question, along_rows[row]))
                .figure(|| self.figure());
        }

        let result = Rgb(result.into());
        self.finish_level(result);
        let sum = interpolation(along_rows, fractions[1], result);
        steps
            .add(
                8,
                sentence!("Interpolate between the two rows, which makes it bilinear: {sum}.", sum),
            )
            .value("colour", result)
            .ask(Guess::typed("What is the value at P?", result))
            .figure(|| self.figure());
        steps.forget();
    }

    fn finish_level(&mut self, color: Rgb) {
        self.add_row(&format!("level {}", self.shown.level), color);
        self.colors.push(color);
    }

    fn explain_levels(&mut self, color: Rgb, steps: &mut Steps) {
        let [finer, coarser] = self.colors[..] else { return };
        self.add_row("both levels", color);
        let sum = interpolation([finer, coarser], self.detail.fract(), color);
        steps.phase("Both levels");
        steps
            .add(9, sentence!("Interpolate between the two levels: {sum}.", sum))
            .value("lod", self.detail)
            .value("colour", color)
            .ask(Guess::typed(
                sentence!(
                    "The levels gave {finer} and {coarser}. What is the colour?",
                    finer,
                    coarser
                ),
                color,
            ))
            .figure(|| self.sampling.mipmaps_figure(self.detail));
    }
}

/// Texture coordinates get a fourth decimal, which sixteenths need.
fn coordinates(uv: Vec2) -> String {
    show(uv.to_array().map(|coordinate| digits(coordinate, 4)))
}

/// Writes `0.75 × 80 + 0.25 × 160 = 100`.
fn interpolation([from, to]: [Rgb; 2], t: f32, result: Rgb) -> String {
    sentence!("{rest} × {from} + {t} × {to} = {result}", rest = 1.0 - t, from, t, to, result)
}
