//! The `color` lesson: one colour as cone responses, in the RGB, CMY and HSV models, as linear
//! light, and in a terminal's palette.

mod figure;

use glam::{DVec3, Vec3};

use crate::color::{Rgb, oklab, srgb, xterm};
use crate::lesson::common::geometry::one_of;
use crate::lesson::common::scenes;
use crate::lesson::prelude::*;
use crate::pipeline::output::color::{
    Event, cmyk_from_cmy, complement, hsl_from_hsv, hsv_from_hsl, hsv_from_rgb, rgb_from_hsv,
};

pub const LESSON: Lesson = Lesson {
    name: "color",
    title: "Colour models, sRGB and palettes",
    stage: Stage::Output,
    opening: Opening {
        problem: "Describe a colour by numbers, for a screen, a printer or a person.",
        idea: "The eye has three kinds of cone, so three numbers are enough. RGB adds lights, CMY \
            subtracts them with inks, and HSV gives hue, saturation and value. Stored RGB values \
            are gamma-encoded (sRGB): they are not proportional to the amount of light.",
        cost: "A few operations for each conversion. A palette needs a search for the nearest \
            entry.",
        fails: "Three primaries cannot mix every visible colour: their gamut is limited. Adding or \
            averaging sRGB values gives results that are too dark.",
        next: &["lighting", "antialiasing"],
    },
    pseudocode: &[
        "light = R + G + B primaries",
        "L, M, S = the cones' responses",
        "C, M, Y = 1 - R, 1 - G, 1 - B",
        "K = min(C, M, Y)",
        "V = max(R, G, B)",
        "S = (max - min) / max",
        "H = angle on the hexagon",
        "linear = decode(sRGB)",
        "average in linear; encode",
        "palette: nearest entry",
    ],
    keys: &[
        Key::point("rgb", 3, "r,g,b from 0 to 1; from 0 to 255 if any is above 1")
            .within(0.0, 255.0)
            .step(0.1)
            .optional()
            .instead_of(&["cmy", "hsv", "hex", "hsl"])
            .aliases(&["color", "colour", "cor"]),
        Key::point("cmy", 3, "in place of rgb: c,m,y or c,m,y,k, from 0 to 1")
            .up_to(4)
            .within(0.0, 1.0)
            .step(0.1)
            .optional()
            .instead_of(&["rgb", "hsv", "hex", "hsl"])
            .aliases(&["cmyk"]),
        Key::point("hsv", 3, "in place of rgb: degrees, then s,v from 0 to 1 or in percent")
            .within(0.0, 360.0)
            .step(0.1)
            .optional()
            .instead_of(&["rgb", "cmy", "hex", "hsl"])
            .aliases(&["hsb"]),
        Key::text("hex", "in place of rgb: six hexadecimal digits")
            .optional()
            .instead_of(&["rgb", "cmy", "hsv", "hsl"]),
        Key::point("hsl", 3, "in place of rgb: degrees, then s,l from 0 to 1 or in percent")
            .within(0.0, 360.0)
            .step(0.1)
            .optional()
            .instead_of(&["rgb", "cmy", "hsv", "hex"]),
    ],
    examples: &[
        Example { name: "orange", about: "between red and yellow", input: "rgb=0.8,0.5,0.2" },
        Example { name: "bytes", about: "channels from 0 to 255", input: "rgb=51,153,204" },
        Example { name: "from-hsv", about: "a pale violet", input: "hsv=270,0.5,0.8" },
        Example {
            name: "from-inks",
            about: "cyan and yellow make green",
            input: "cmy=0.9,0.2,0.9",
        },
        Example { name: "from-hsl", about: "a dark green", input: "hsl=120,1,0.25" },
        Example { name: "grey", about: "a grey has no hue", input: "hex=808080" },
    ],
    random,
    demo: Demo { name: "lights", settings: &[] },
    record,
};

fn random(rng: &mut Rng) -> String {
    let mut channels = one_of(rng, &[[10, 5, 0], [8, 5, 2], [8, 6, 4], [10, 4, 2], [5, 2, 1]]);
    rng.shuffle(&mut channels);
    format!("rgb={}", channels.map(|tenths| show(f64::from(tenths) / 10.0)).join(","))
}

fn record(input: &Input, steps: &mut Steps) -> Result<Json> {
    let (rgb, text) = read(input)?;
    let mut run = ColorRun {
        rgb,
        color: rgb.as_vec3(),
        bytes: (rgb * 255.0).round().as_u8vec3().to_array(),
        table: Table::new(["model", "value"]),
        result: json!({}),
    };
    run.add_row("rgb", "RGB", rgb);
    run.add_row("bytes", "RGB, 0 to 255", run.bytes);
    steps.phase("Light and the eye");
    steps
        .add(0, text)
        .keep("RGB", rgb)
        .figure(|| run.with_swatch(figure::mixing(run.color, 0.0).titled("three lights on black")));
    run.explain_cones(steps);
    let cmy = run.explain_inks(steps);
    let hsv = run.explain_hsv(steps);
    let hsl = hsl_from_hsv(hsv);
    run.add_row("hsl", "HSL", hsl);
    run.explain_gamma(steps);
    run.explain_palette(steps);
    let [rgb, cmy, hsv, hsl] = [rgb, cmy, hsv, hsl].map(exact);
    steps.solution(
        Solution::new("Convert the colour to the other colour models.", run.table)
            .note("Hue is in degrees. The other values run from 0 to 1, unless the row says 255.")
            .answer(sentence!("RGB = {rgb}, CMY = {cmy}, HSV = {hsv} and HSL = {hsl}.")),
    );
    Ok(run.result)
}

/// Returns the colour in RGB, and the sentence that says how it follows from the input.
fn read(input: &Input) -> Result<(DVec3, String)> {
    if input.has("hsv") {
        let hsv = hue_and_shares(input, "hsv")?;
        let rgb = rgb_from_hsv(hsv);
        let text = sentence!(
            "HSV is {hsv}. The largest channel is V = {max} and the smallest is V (1 - S) = {min}. \
             The hue chooses these two channels and the value between them: RGB = {rgb}.",
            hsv,
            max = rgb.max_element(),
            min = rgb.min_element(),
            rgb
        );
        Ok((rgb, text))
    } else if input.has("hsl") {
        let hsl = hue_and_shares(input, "hsl")?;
        let rgb = rgb_from_hsv(hsv_from_hsl(hsl));
        let text = sentence!(
            "HSL is {hsl}. The largest and smallest channels are L ± S min(L, 1 - L) = {max} and \
             {min}. The hue chooses them and the value between: RGB = {rgb}.",
            hsl,
            max = rgb.max_element(),
            min = rgb.min_element(),
            rgb
        );
        Ok((rgb, text))
    } else if input.has("cmy") {
        let inks = input.vec4("cmy");
        let rgb = complement(inks.truncate()) * (1.0 - inks.w);
        let text = sentence!(
            "Each ink absorbs one primary, and black absorbs all three. So RGB = (1 - CMY) × \
             (1 - K) = {rgb}, with K = {k}.",
            rgb,
            k = inks.w
        );
        Ok((rgb, text))
    } else if input.has("hex") {
        let digits = input.text("hex").trim_start_matches('#');
        let bytes = crate::color::from_hex(digits)
            .ok_or_else(|| input.refuse("hex", "needs six hexadecimal digits"))?;
        Ok(from_bytes(DVec3::from_array(bytes.map(f64::from))))
    } else if !input.has("rgb") {
        Err(input.missing("rgb"))
    } else if input.vec3("rgb").max_element() > 1.0 {
        Ok(from_bytes(input.vec3("rgb")))
    } else {
        let rgb = input.vec3("rgb");
        let text = sentence!(
            "RGB is an additive model. A screen starts from black and adds three primary lights: \
             {r} of red, {g} of green and {b} of blue.",
            r = rgb.x,
            g = rgb.y,
            b = rgb.z
        );
        Ok((rgb, text))
    }
}

/// Reads a hue and two numbers that run from 0 to 1, or from 0 to 100.
fn hue_and_shares(input: &Input, key: &str) -> Result<DVec3> {
    let [hue, first, second] = input.vec3(key).to_array();
    let largest = first.max(second);
    if largest > 100.0 {
        let cause = format!("needs s and {} from 0 to 1, or from 0 to 100", &key[2..]);
        return Err(input.refuse(key, cause));
    }
    let whole = if largest > 1.0 { 100.0 } else { 1.0 };
    Ok(DVec3::new(hue, first / whole, second / whole))
}

fn from_bytes(bytes: DVec3) -> (DVec3, String) {
    let rgb = bytes / 255.0;
    let text = sentence!(
        "RGB is an additive model: a screen adds red, green and blue light. Divide the bytes \
         {bytes} by 255 to get {rgb}.",
        bytes,
        rgb
    );
    (rgb, text)
}

struct ColorRun {
    rgb: DVec3,
    color: Vec3,
    bytes: Rgb,
    table: Table,
    result: Json,
}

impl ColorRun {
    /// Adds a value to the solution's table and to the result.
    fn add_row(&mut self, field: &str, label: &str, value: impl Show) {
        self.result[field] = value.json();
        self.table.row([label.into(), value.show()], Role::Plain);
    }

    fn with_swatch(&self, figure: Figure) -> Figure {
        Figure::column([figure, figure::swatches(&[("RGB", self.color)])])
    }

    fn explain_cones(&mut self, steps: &mut Steps) {
        let cones = oklab::cones_from_linear(srgb::linear_from_srgb(self.color));
        self.result["cones"] = cones.json();
        let text = sentence!(
            "The eye's cones respond to long, medium and short wavelengths. Here they give about \
             {cones}, where white gives 1. Lights with equal responses look alike: they are \
             metamers.",
            cones
        );
        steps.add(1, text).value("LMS", cones).figure(|| self.with_swatch(figure::cones()));
    }

    fn explain_inks(&mut self, steps: &mut Steps) -> DVec3 {
        let cmy = complement(self.rgb);
        let cmyk = cmyk_from_cmy(cmy);
        self.add_row("cmy", "CMY", cmy);
        self.add_row("cmyk", "CMYK", cmyk);
        let draw =
            || self.with_swatch(figure::mixing(self.color, 1.0).titled("three inks on white"));
        steps.phase("CMY");
        let text = sentence!(
            "CMY is a subtractive model. On white paper, cyan ink absorbs red, magenta absorbs \
             green, and yellow absorbs blue. So CMY = 1 - RGB = {cmy}.",
            cmy
        );
        let guess = Guess::typed("What is this colour in CMY?", cmy);
        steps.add(2, text).keep("CMY", cmy).ask(guess).figure(draw);
        let text = sentence!(
            "Equal amounts of the three inks make grey, so a printer uses black ink for that part: \
             K = {k}. Each other ink becomes (ink - K) / (1 - K), so CMYK = {cmyk}.",
            k = cmyk.w,
            cmyk
        );
        let guess = Guess::typed("How much black ink, K, can replace the three inks?", cmyk.w);
        steps.add(3, text).value("CMYK", cmyk).ask(guess).figure(draw);
        cmy
    }

    fn explain_hsv(&mut self, steps: &mut Steps) -> DVec3 {
        let (events, hsv) = observe(|events| hsv_from_rgb(self.rgb, events));
        self.add_row("hsv", "HSV", hsv);
        steps.phase("HSV");
        for event in events {
            let (line, name, value, question, text) = match event {
                Event::Value { max, min } => {
                    let text = sentence!(
                        "The value V is the largest channel, {max}. The smallest channel, {min}, \
                         is the amount of white in the colour.",
                        max,
                        min
                    );
                    (4, "V", max, "What is the value V?", text)
                }
                Event::Saturation(s) => {
                    let text = if s == 0.0 {
                        "All channels are equal, so the saturation is S = 0. The colour is a grey. \
                         It has no hue, and H = 0 by convention."
                            .into()
                    } else {
                        sentence!(
                            "The saturation is S = (max - min) / max = {s}. It is 0 for a grey and \
                             1 for a pure colour.",
                            s = exact(s)
                        )
                    };
                    (5, "S", s, "What is the saturation, (max - min) / max?", text)
                }
                Event::Hue { largest, offset, hue } => {
                    let text = sentence!(
                        "{channel} is the largest channel, and its hue is {base}°. Add 60° × \
                         ({difference}) / (max - min) = {turn}°. So H = {hue}°, modulo 360°.",
                        channel = ["R", "G", "B"][largest],
                        base = 120 * largest,
                        difference = ["G - B", "B - R", "R - G"][largest],
                        turn = 60.0 * offset,
                        hue
                    );
                    (6, "H", hue, "What is the hue H, in degrees?", text)
                }
            };
            let shown = (name == "H").then_some(hsv);
            let step = steps.add(line, text).keep(name, value).ask(Guess::typed(question, value));
            step.figure(|| self.with_swatch(figure::hexagon(shown)));
        }
        hsv
    }

    fn explain_gamma(&mut self, steps: &mut Steps) {
        let linear = srgb::linear_from_srgb(self.color);
        self.add_row("linear", "linear RGB", linear);
        steps.phase("sRGB and linear light");
        steps.forget();
        let text = sentence!(
            "sRGB values are gamma-encoded, which keeps more shades for dark colours. Decode each \
             by ((c + 0.055) / 1.055)^2.4, or c / 12.92 near black. The linear light is {linear}.",
            linear
        );
        let near = ["21%", "50%", "73%"];
        let guess = Guess::pick("How much of white's light does the sRGB value 0.5 give?", near, 0);
        let step = steps.add(7, text).keep("RGB", self.rgb).value("linear", linear);
        step.ask(guess).figure(|| figure::transfer_curve(self.color));
        let naive = self.color / 2.0;
        let correct = srgb::srgb_from_linear(linear / 2.0);
        let text = sentence!(
            "Mix the colour equally with black. Half of its linear light, encoded again, is \
             {correct}. Half of its sRGB values would be {naive}, which is less light.",
            correct,
            naive
        );
        let step = steps.add(8, text).value("sRGB mean", naive).value("linear mean", correct);
        step.figure(|| figure::averages(self.color, naive, correct));
    }

    fn explain_palette(&mut self, steps: &mut Steps) {
        let (compared, index) = observe(|events| xterm::nearest(self.bytes, events));
        let entry = xterm::rgb(index);
        self.add_row("palette", "terminal palette", index);
        steps.phase("Palette");
        let text = sentence!(
            "A 256-colour terminal has a 6×6×6 cube and 24 greys. {count} entries near {bytes} are \
             compared in Oklab, where equal distances look equal. The nearest is {index}, {entry}.",
            count = compared.len(),
            bytes = self.bytes,
            entry
        );
        steps.add(9, text).value("index", index).figure(|| {
            let both = [("wanted", self.color), ("chosen", scenes::color(&entry))];
            Figure::column([figure::swatches(&both), figure::candidates(&compared).into()])
        });
    }
}
