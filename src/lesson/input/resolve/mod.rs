//! Works out which of a lesson's keys each typed assignment is meant for.
//!
//! ```text
//! To=3,4  centre=0,0        another spelling of a key
//! xmin=0 ... ymax=6         the parts of one key
//! A(0,0) P1=(8,0) x2= y2=   points with no key: the segment, or else the polygon
//! rotate=45 pivot=1,1       the steps of a transform
//! ```

mod loose_points;

use super::assignments::assignments;
use super::decimal_comma::{check_scale, with_decimal_points};
use super::key::{Form, Key};
use super::parse::{parse, shortened};
use super::tokens::{Group, points};
use super::vocabulary::{
    COLOR_MODELS, COMPOSITES, Composite, KEYS, LIGHTING_VECTORS, PER_LIGHT, SEGMENT, SPREADS,
    STEPS, is_among, meanings,
};
use crate::error::{Error, Result};
use crate::lesson::Lesson;
use crate::lesson::course::is_misspelling;
use crate::words::{folded, nearest};

/// Returns the name of each key that is given, with the text of its value.
pub fn resolve(lesson: &Lesson, typed: &[(String, String)]) -> Result<Vec<(&'static str, String)>> {
    let mut resolver = Resolver::new(lesson);
    let up = resolver.lettered_up(typed);
    for (name, value) in typed {
        resolver.add(if up == Some(name) { "up" } else { name }, value)?;
    }
    resolver.check_scales()?;
    resolver.find_picture_height();
    resolver.join_composites()?;
    resolver.join_coordinates()?;
    resolver.find_lettered_step();
    resolver.find_clip_polygon();
    resolver.loosen_trailing_points();
    resolver.split_parameters();
    resolver.split_texel_rows();
    resolver.place_loose_points()?;
    resolver.place_query_point();
    resolver.join_steps()?;
    Ok(resolver.given)
}

/// Whether each name that was typed means something in the lesson.
pub fn knows_keys(lesson: &Lesson, typed: &[(String, String)]) -> bool {
    let mut resolver = Resolver::new(lesson);
    typed.iter().all(|(name, value)| resolver.add(name, value).is_ok())
}

struct Resolver<'a> {
    lesson: &'a Lesson,
    given: Vec<(&'static str, String)>,
    /// The folded name and the number of each part of a composite.
    parts: Vec<(String, String)>,
    /// Points that are typed as `x1= y1=`: the suffix, and the text of x, y, z and w.
    coordinates: Vec<(String, [Option<String>; 4])>,
    /// Points without a key: a tag that may tell their order, and their text.
    loose: Vec<(String, String)>,
    /// The kind and the numbers of each step of a transform.
    steps: Vec<(&'static str, String)>,
}

impl<'a> Resolver<'a> {
    fn new(lesson: &'a Lesson) -> Self {
        Self {
            lesson,
            given: Vec::new(),
            parts: Vec::new(),
            coordinates: Vec::new(),
            loose: Vec::new(),
            steps: Vec::new(),
        }
    }

    fn check_scales(&self) -> Result<()> {
        let mut scales = self.given.iter().chain(&self.steps).filter(|(name, _)| *name == "scale");
        scales
            .try_for_each(|(_, value)| check_scale(value.split([' ', '@']).next().unwrap_or(value)))
    }

    fn key(&self, name: &str) -> Option<&'static Key> {
        self.lesson.keys.iter().find(|key| key.name == name)
    }

    fn is_given(&self, name: &str) -> bool {
        self.given.iter().any(|(key, _)| *key == name)
    }

    /// The key that has this name or alias, or else that the vocabulary gives for it. Of several
    /// meanings, as in `N=0,0,1` and `n=10`, the first that can take `value` is chosen.
    fn key_meant(&self, word: &str, value: &str) -> Option<&'static Key> {
        let keys = self.lesson.keys;
        let named = keys.iter().find(|key| folded(key.name) == word);
        let synonyms = || meanings(KEYS, word).filter_map(|name| self.key(name));
        let synonym = || synonyms().find(|key| parse(key, value).is_ok()).or(synonyms().next());
        // The window of a segment is a polygon if it may have any shape.
        let window = || {
            let is_window = word == "window" || meanings(KEYS, word).any(|name| name == "window");
            self.key("from").and(self.key("polygon")).filter(|_| is_window)
        };
        named
            .or_else(|| keys.iter().find(|key| key.answers_to(word)))
            .or_else(synonym)
            .or_else(window)
    }

    /// The letter that stands for a camera's up vector. Books use t, u or V, but each has other
    /// meanings, so it counts only where the line of sight is given and `up` is not.
    fn lettered_up<'t>(&self, typed: &'t [(String, String)]) -> Option<&'t String> {
        self.key("vpn")?;
        let (letters, others): (Vec<_>, Vec<_>) =
            typed.iter().partition(|(name, _)| is_among(name, "t u v V"));
        let gives = |keys| {
            let mut meant =
                others.iter().filter_map(|(name, value)| self.key_meant(&folded(name), value));
            meant.any(|key| is_among(key.name, keys))
        };
        let [(letter, _)] = letters[..] else { return None };
        (gives("target direction vpn") && !gives("up")).then_some(letter)
    }

    fn add(&mut self, name: &str, value: &str) -> Result<()> {
        let (call, arguments) = value.split_at(value.find('(').unwrap_or(0));
        if self.key("hsv").is_some() && is_among(&folded(call), COLOR_MODELS) {
            return self.add(call.trim(), arguments);
        }
        let word = folded(name);
        let unbracketed = value.trim_start_matches(['(', '[']).trim_end_matches([')', ']']);
        if let Some((first, _)) = unbracketed.split_once('=')
            && is_among(&word, "window viewport volume")
            && (self.composite_with(&folded(first)).is_some() || folded(first) == "x")
        {
            let parts = assignments(unbracketed, &[]);
            let axis = |part: &str| part.replacen('x', "xv", 1).replacen('y', "yv", 1);
            let within = |part: String| {
                if word == "viewport" && !part.contains('v') { axis(&part) } else { part }
            };
            return parts
                .iter()
                .try_for_each(|(part, value)| self.add(&within(folded(part)), value));
        }
        let count = points(value).map_or(0, |points| Group::joined(&points).literals.len());
        let is_point = is_point_name(name, count);
        let is_segment = is_among(&word, SEGMENT) && self.key("from").is_some();
        let numbered = || {
            let key = self.key_meant(word.trim_end_matches(char::is_numeric), value)?;
            (self.key("il").is_some() && is_among(key.name, PER_LIGHT)).then_some(key)
        };
        let key = self.key_meant(&word, value).or_else(numbered).filter(|key| {
            let is_misfit = is_point && key.size.1 == 1 && value.starts_with(['(', '[']);
            key.name == name || !(is_misfit || is_segment)
        });
        if let Some(key) = key {
            // The P of `P=(1,2,3)` is another word for the key, and also the point's name.
            let keeps_name = name == "P" && key.form == Form::List && (2..=3).contains(&count);
            self.give(
                key,
                &word,
                &if keeps_name { format!("{name}={value}") } else { value.into() },
            );
        } else if self.add_part(&word, value)
            || self.add_to_equation(name, value)
            || self.add_coordinate_list(name, value)
        {
            // One of these has taken the value.
        } else if let Some(kind) = self.key("steps").and(meanings(STEPS, &word).next()) {
            // Steps such as `tx=1 ty=2` that were typed before this one must stay before it.
            self.join_composites()?;
            self.steps.push((kind, value.into()));
        } else if is_point && !(self.key("il").is_some() && is_among(name, LIGHTING_VECTORS)) {
            self.add_named_point(name, value);
        } else if count > 0 && (name.is_empty() || is_segment) {
            self.loose.push((String::new(), value.into()));
        } else if !self.add_coordinate(&word, value) {
            return Err(self.unknown(name, value));
        }
        Ok(())
    }

    /// A list grows when it is given again under another name, as by `point=1,2 point=3,4`.
    fn give(&mut self, key: &'static Key, word: &str, value: &str) {
        let is_addition = matches!(key.form, Form::List | Form::Named) && word != folded(key.name);
        let is_window = key.name == "polygon" && self.key("from").is_some();
        let value = rectangle_corners(value).filter(|_| is_window).unwrap_or(value.into());
        match self.given.iter_mut().rfind(|(name, _)| is_addition && *name == key.name) {
            Some((_, list)) => list.extend([" ", &value]),
            None => self.given.push((key.name, value)),
        }
    }

    /// The composite that has a part of this name, and its key.
    fn composite_with(&self, part: &str) -> Option<(&'static Composite, &'static str)> {
        let has_part =
            |composite: &&Composite| composite.parts.iter().any(|names| is_among(part, names));
        // HSV and HSL share their first two parts.
        let has_lightness = self.parts.iter().any(|(part, _)| is_among(part, "l lightness"));
        let is_possible = |composite: &&Composite| composite.keys != "hsv" || !has_lightness;
        COMPOSITES.iter().filter(has_part).filter(is_possible).find_map(|composite| {
            let name = composite.keys.split(' ').find(|name| self.key(name).is_some());
            let is_step = self.key("steps").is_some()
                && is_among(composite.keys, "translate scale shear pivot");
            let is_polygon = composite.keys == "window" && self.key_meant("window", "").is_some();
            Some((composite, name.or((is_step || is_polygon).then_some(composite.keys))?))
        })
    }

    /// Returns whether `word` names one or more parts of a composite, which then hold `value`.
    fn add_part(&mut self, word: &str, value: &str) -> bool {
        let numbers =
            Group::joined(&points(&value.replace("..", ",")).unwrap_or_default()).literals;
        let spread: Vec<_> = meanings(SPREADS, word).take(numbers.len()).collect();
        // After A and B, C is a vertex and not a centre.
        let is_vertex = word == "c" && self.loose.last().is_some_and(|(tag, _)| tag == "b");
        if numbers.len() > 1
            && !is_vertex
            && spread.len() == numbers.len()
            && spread.iter().all(|part| self.composite_with(part).is_some())
        {
            let parts = spread.into_iter().zip(numbers);
            self.parts.extend(parts.map(|(part, number)| (part.into(), number.text)));
            return true;
        }
        let may_be_point = is_point_name(word, numbers.len()) && !word.starts_with(['x', 'y']);
        let is_part = !may_be_point && self.composite_with(word).is_some();
        self.parts.extend(is_part.then(|| (word.into(), value.into())));
        is_part
    }

    /// Puts `plane=x + y = 4`, `steps=reflect y=x` and `shear=x'=x+z y'=y+z` together again.
    fn add_to_equation(&mut self, name: &str, value: &str) -> bool {
        let is_variable = !name.is_empty() && name.chars().all(|c| "xyz-'".contains(c));
        let last = self
            .given
            .last_mut()
            .filter(|(key, _)| is_variable && is_among(key, "plane steps shear"));
        last.map(|(_, text)| text.extend([" ", name, "=", value])).is_some()
    }

    /// Beside `width`, `height` is that of the picture, though a camera has a key of that name.
    fn find_picture_height(&mut self) {
        if self.parts.iter().any(|(part, _)| part == "width") {
            let heights = self.given.extract_if(.., |(name, _)| *name == "height");
            self.parts.extend(heights.map(|(name, value)| (name.into(), value)));
        }
    }

    fn join_composites(&mut self) -> Result<()> {
        while let Some((composite, key)) =
            self.parts.first().and_then(|part| self.composite_with(&part.0))
        {
            let parts = &mut self.parts;
            let mut numbers = Vec::new();
            for names in composite.parts {
                let name = names.trim_start_matches("? ").split(' ').next().unwrap_or_default();
                match (parts.iter().rfind(|(part, _)| is_among(part, names)), composite.default) {
                    // The names pair `IA` with the vertex A, and `I1` with P1, in any order.
                    (Some((part, value)), _) if key == "intensities" => {
                        let name =
                            part[usize::from(part.ends_with(char::is_alphabetic))..].to_uppercase();
                        numbers.push(format!("{name}:{}", one_number(part, value)?));
                    }
                    (Some((part, value)), _) => numbers.push(one_number(part, value)?),
                    _ if names.starts_with('?') => {}
                    (None, Some(default)) => numbers.push(default.into()),
                    (None, None) => {
                        let cause = format!("is given part by part, but `{name}` is missing");
                        return Err(self.lesson.refuse(key, cause));
                    }
                }
            }
            parts.retain(|(part, _)| !composite.parts.iter().any(|names| is_among(part, names)));
            if self.is_given(key) {
                return Err(self.lesson.refuse(key, "is given both whole and part by part"));
            }
            // The brackets say that the comma between two factors is not a decimal one.
            let text = match key {
                "scale" | "shear" => format!("({})", numbers.join(",")),
                "intensities" => numbers.join(" "),
                _ => numbers.join(","),
            };
            match self.key_meant(key, "") {
                Some(meant) => self.give(meant, key, &text),
                None => self.steps.push((key, text)),
            }
        }
        Ok(())
    }

    /// Takes the `T=(1,2)` or `S=(2,2)` after some points for the transform, if no other is given.
    fn find_lettered_step(&mut self) {
        let is_wanted =
            self.key("steps").is_some() && !self.is_given("steps") && self.steps.is_empty();
        let has_points = self.loose.len() > 1 || self.is_given("polygon");
        let Some((_, last)) = self.loose.last().filter(|_| is_wanted && has_points) else { return };
        let kind = match last.split_once('=') {
            Some(("T" | "t", value)) => ("translate", value.to_owned()),
            Some(("S" | "s", value)) => ("scale", value.to_owned()),
            _ => return,
        };
        self.steps.push(kind);
        self.loose.pop();
    }

    /// Gives all but the first value of `t=1/4,1/2,3/4` to the key `more-t`, if there is one.
    fn split_parameters(&mut self) {
        let (Some(first), Some(others)) = (self.key("t"), self.key("more-t")) else { return };
        let is_list =
            |(name, text): &&mut (&str, String)| *name == "t" && parse(first, text).is_err();
        let Some((_, text)) = self.given.iter_mut().find(is_list) else { return };
        let list = with_decimal_points(text).filter(|_| text.contains(';')).unwrap_or(text.clone());
        let words = Group::joined(&points(&list).unwrap_or_default()).literals;
        if let [one, rest @ ..] = &words[..]
            && !rest.is_empty()
        {
            text.clone_from(&one.text);
            let rest: Vec<_> = rest.iter().map(|literal| literal.text.as_str()).collect();
            self.given.push((others.name, rest.join(" ")));
        }
    }

    /// Reads the matrix `texels=[1 2; 3 4]` as greys and a width. Rows of three numbers are
    /// colours, unless they make a square and no width is given.
    fn split_texel_rows(&mut self) {
        let has_width = self.is_given("width");
        let is_matrix = |text: &str| text.contains(';') || text.starts_with("[[");
        let texels = self.given.iter_mut().rfind(|(name, _)| *name == "texels");
        let Some((_, text)) = texels.filter(|(_, text)| is_matrix(text)) else { return };
        let rows = points(&text.replace(';', ")(")).unwrap_or_default();
        let width = rows.first().map_or(0, |row| row.literals.len());
        let are_greys = width > 1 && (width != 3 || (rows.len() == 3 && !has_width));
        if are_greys && rows.iter().all(|row| row.literals.len() == width) {
            *text = Group::joined(&rows).numbers_text().replace(',', " ");
            self.given.extend((!has_width).then(|| ("width", width.to_string())));
        }
    }

    /// Gives a window that is not an upright rectangle to the key `clipper`, if there is one.
    fn find_clip_polygon(&mut self) {
        let has_subject = self.is_given("polygon") || !self.loose.is_empty();
        let (Some(window), Some(clipper)) = (self.key("window"), self.key("clipper")) else {
            return;
        };
        for (name, value) in self.given.iter_mut().filter(|(name, _)| *name == window.name) {
            let is_polygon =
                points(value).is_some_and(|all| all.len() > 2 && all[0].literals.len() == 2);
            if has_subject && is_polygon && parse(window, value).is_err() {
                *name = clipper.name;
            }
        }
    }

    /// Writes `rotate=45 pivot=1,1` as the step `rotate:45@1,1`.
    fn join_steps(&mut self) -> Result<()> {
        let (pivots, steps): (Vec<_>, Vec<_>) =
            self.steps.iter().partition(|step| step.0 == "pivot");
        if self.steps.is_empty() {
            return Ok(());
        }
        if self.is_given("steps") || pivots.len() > 1 || steps.is_empty() {
            let cause = "must hold all of the steps in order, each with its own pivot after an @";
            return Err(self.lesson.refuse("steps", cause));
        }
        let compact = |text: &str| match points(text).as_deref() {
            Some([point]) if point.name.is_empty() || point.literals.len() > 1 => {
                let numbers = point.numbers_text().replace(' ', "");
                let is_bracketed = text.starts_with(['(', '[']) && point.literals.len() > 1;
                if is_bracketed { format!("({numbers})") } else { numbers }
            }
            _ => text.into(),
        };
        let step = |(kind, value): &&(&str, String)| {
            // A semicolon in a matrix ends a row, but in a point it would mark decimal commas.
            let value = if *kind == "matrix" { value.clone() } else { compact(value) };
            match pivots.first() {
                Some((_, pivot)) if *kind != "translate" => {
                    format!("{kind}:{value}@{}", compact(pivot))
                }
                _ => format!("{kind}:{value}"),
            }
        };
        let text = steps.iter().map(step).collect::<Vec<_>>().join(" ");
        self.given.push(("steps", text));
        Ok(())
    }

    fn unknown(&self, name: &str, text: &str) -> Error {
        let names = || self.lesson.keys.iter().map(|key| key.name).chain(["example", "seed"]);
        if name.is_empty() {
            let first = self.lesson.correct_example(self.lesson.keys[0].name);
            return Error::invalid(format!("`{}` is not of the form key=value", shortened(text)))
                .with_cure(format!("for example, {first}"));
        }
        let is_similar = |known: &&str| is_misspelling(name, known);
        let guess = nearest(name, names().filter(is_similar)).filter(|_| name.chars().count() > 1);
        let question = guess.map_or(String::new(), |known| format!("did you mean `{known}`? "));
        let shown: Vec<_> = match guess.and_then(|known| self.key(known)) {
            Some(key) => vec![key],
            None => self.lesson.keys.iter().take(2).collect(),
        };
        let example: Vec<_> =
            shown.iter().map(|key| self.lesson.correct_example(key.name)).collect();
        let names = names().collect::<Vec<_>>().join(", ");
        Error::invalid(format!("{} has no key `{}`", self.lesson.name, shortened(name))).with_cure(
            format!("{question}its keys are {names}; for example, {}", example.join(" ")),
        )
    }
}

/// Whether `name` looks like `A`, `p0`, `P_1`, `B'` or the segment `AB`, and comes with enough
/// numbers for that.
fn is_point_name(name: &str, numbers: usize) -> bool {
    let letters = name.trim_end_matches(|c: char| c.is_numeric() || "_'".contains(c));
    let count = letters.chars().count();
    let are_capitals = (2..=3).contains(&count) && letters.chars().all(char::is_uppercase);
    (count == 1 || are_capitals) && numbers >= 2 * count
}

/// Checks the value of a part such as `xmin`, and writes it without a decimal comma.
fn one_number(name: &str, value: &str) -> Result<String> {
    let refuse = |cause| {
        Error::invalid(format!("`{name}` {cause}")).with_cure(format!("for example, {name}=2"))
    };
    let number = parse(&Key::number("", ""), value).map_err(refuse)?.items[0].numbers[0];
    let is_unsafe_in_list =
        value.contains([',', ' ', ':']) || value.chars().skip(1).any(|c| "+-".contains(c));
    Ok(if is_unsafe_in_list { number.to_string() } else { value.into() })
}

/// The four corners of a window that is given by its bounds.
fn rectangle_corners(text: &str) -> Option<String> {
    let value = parse(&Key::point("window", 4, ""), text).ok()?;
    let [left, bottom, right, top] = value.items[0].numbers[..] else { return None };
    let is_corners =
        points(text).is_some_and(|points| points.len() == 4 && points[0].literals.len() == 2);
    (!is_corners).then(|| format!("{left},{bottom} {right},{bottom} {right},{top} {left},{top}"))
}
