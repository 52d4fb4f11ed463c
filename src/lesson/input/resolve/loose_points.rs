//! Finds the key of points that were typed without one.

use glam::DVec2;

use super::{Resolver, one_number};
use crate::error::{Error, Result};
use crate::lesson::input::assignments::before_points;
use crate::lesson::input::decimal_comma::with_decimal_points;
use crate::lesson::input::key::{Form, Key};
use crate::lesson::input::parse::{item_text, parse, shortened};
use crate::lesson::input::tokens::{Group, points};
use crate::lesson::input::vocabulary::{
    ARGUMENT_LISTS, DEPTHS, POINT_LISTS, SINGLE_POINTS, is_among,
};
use crate::words::folded;

impl Resolver<'_> {
    /// Adds `B=(8,0)` to the list before it, if that has named points too.
    pub(super) fn add_named_point(&mut self, name: &str, value: &str) {
        let text = format!("{name}={value}");
        let is_list = |name| {
            name == "window"
                || self.key(name).is_some_and(|key| key.form != Form::Single && key.size.0 > 1)
        };
        let continues = self.given.last().is_some_and(|(key, list)| {
            is_list(key) && list.starts_with(char::is_alphabetic) && self.loose.is_empty()
        });
        match self.given.last_mut().filter(|_| continues) {
            Some((_, list)) => list.extend([" ", &text]),
            None => self.loose.push((folded(name).trim_start_matches(['p', 'v']).into(), text)),
        }
    }

    /// Returns whether `word` names a coordinate of a point, as `x1` and `yb` do.
    pub(super) fn add_coordinate(&mut self, word: &str, value: &str) -> bool {
        let Some(axis) = word.chars().next().and_then(|first| "xyzw".find(first)) else {
            return false;
        };
        let suffix = &word[1..];
        if suffix.parse::<u8>().is_err() && !is_among(suffix, "a b c d i f s e n start end") {
            return false;
        }
        if !self.coordinates.iter().any(|(other, _)| other == suffix) {
            self.coordinates.push((suffix.into(), Default::default()));
        }
        for (_, point) in self.coordinates.iter_mut().filter(|(other, _)| other == suffix) {
            point[axis] = Some(value.into());
        }
        true
    }

    /// Reads `z=0.8,0.3` or `z1=0.8 z2=0.3` as fragments of one pixel.
    fn join_depths(&mut self) {
        let fragment = |(_, point): &(String, [Option<String>; 4])| match point {
            [None, None, Some(z), None] => Some(format!("0,0,{}", one_number("z", z).ok()?)),
            _ => None,
        };
        let fragments: Option<Vec<_>> = self.coordinates.iter().map(fragment).collect();
        if let Some(key) = self.key("fragments").filter(|key| !self.is_given(key.name))
            && let Some(fragments) = fragments.filter(|fragments| !fragments.is_empty())
        {
            self.given.push((key.name, fragments.join(" ")));
            self.coordinates.clear();
        }
    }

    pub(super) fn join_coordinates(&mut self) -> Result<()> {
        self.join_depths();
        for (suffix, point) in std::mem::take(&mut self.coordinates) {
            let count = point.iter().rposition(Option::is_some).map_or(2, |last| 2.max(last + 1));
            let number = |(axis, value): (char, &Option<String>)| match value {
                Some(value) => one_number(&format!("{axis}{suffix}"), value),
                None => Err(Error::invalid(format!("`{axis}{suffix}` is missing"))
                    .with_cure(format!("for example, x{suffix}=2 y{suffix}=3"))),
            };
            let numbers = "xyzw".chars().zip(&point[..count]).map(number);
            // `IA` belongs to the vertex `xa`, `ya`, which therefore keeps its letter.
            let is_named = self.is_given("intensities") && is_among(&suffix, "a b c d");
            let name = if is_named { suffix.to_uppercase() } else { String::new() };
            let text = format!("{name}({})", numbers.collect::<Result<Vec<_>>>()?.join(","));
            self.loose.push((suffix, text));
        }
        Ok(())
    }

    pub(super) fn place_loose_points(&mut self) -> Result<()> {
        if self.loose.is_empty() {
            return Ok(());
        }
        if self.loose.iter().all(|(tag, _)| tag.parse::<u8>().is_ok()) {
            self.loose.sort_by_key(|(tag, _)| tag.parse::<u8>().ok());
        }
        let text = self.loose.iter().map(|(_, text)| text.as_str()).collect::<Vec<_>>().join(" ");
        if self.place_arguments(&text) {
            return Ok(());
        }
        let ends = self.free_ends();
        if !ends.is_empty() {
            return self.place_ends(&ends, &text);
        }
        let key = self.free_key().ok_or_else(|| self.unknown("", &text))?;
        self.given.push((key.name, text));
        Ok(())
    }

    fn free_ends(&self) -> Vec<&'static Key> {
        let free = ["from", "to"].into_iter().filter(|name| !self.is_given(name));
        free.filter_map(|name| self.key(name)).collect()
    }

    /// The key that takes loose points which are not the ends of a segment.
    fn free_key(&self) -> Option<&'static Key> {
        let among = |names: &'static str| names.split(' ').filter_map(|name| self.key(name));
        let required = self.lesson.keys.iter().filter(|key| key.neutral_text().is_none());
        let on_plane = self.key("plane-point").filter(|_| self.is_given("normal"));
        let mut keys = on_plane
            .into_iter()
            .chain(among(POINT_LISTS))
            .chain(required)
            .chain(among(SINGLE_POINTS));
        keys.find(|key| !self.is_given(key.name))
    }

    /// Gives the points of `text` to those of `from` and `to` that are still free.
    fn place_ends(&mut self, ends: &[&'static Key], text: &str) -> Result<()> {
        let mut points = points(text).unwrap_or_default();
        if points.len() == 4 + ends.len() {
            self.take_window_corners(&mut points);
        }
        let whole = Group::joined(&points);
        let half = whole.literals.len() / 2;
        let is_flat = points.len() == 1 || points.len() == whole.literals.len();
        if is_flat && ends.len() == 2 && half >= ends[0].size.0 && whole.literals.len() == 2 * half
        {
            let point = |part: &[_]| Group { name: String::new(), literals: part.to_vec() };
            points = whole.literals.chunks(half).map(point).collect();
        }
        let ends = match (points.len(), self.loose[0].0.as_str()) {
            (count, _) if count == ends.len() => ends,
            (1, tag) if is_among(tag, "0 a i s start") => &ends[..1],
            (1, tag) if is_among(tag, "2 b f e n end") => &ends[1..],
            (1, _) => {
                let cause =
                    format!("or `to` could be meant by `{}`. Name the key", shortened(text));
                return Err(self.lesson.refuse("from", cause));
            }
            (count, _) => {
                let cause = format!(
                    "and `to` take one point each, but `{}` has {count}. Give one segment at a \
                     time, and name the key of any other points",
                    shortened(text)
                );
                return Err(self.lesson.refuse("from", cause));
            }
        };
        for (key, point) in ends.iter().zip(points) {
            self.given.push((key.name, as_typed(&point)));
        }
        Ok(())
    }

    /// Takes the last or else the first four points for the window, if they make a rectangle.
    fn take_window_corners(&mut self, points: &mut Vec<Group>) {
        let Some(window) = self.key("window").filter(|key| !self.is_given(key.name)) else {
            return;
        };
        for corners in [points.len() - 4..points.len(), 0..4] {
            let text = points[corners.clone()].iter().map(as_typed).collect::<Vec<_>>().join(" ");
            if parse(window, &text).is_ok() {
                points.drain(corners);
                return self.given.push((window.name, text));
            }
        }
    }

    /// Reads `x=[0,8,4]` as `x0=0 x1=8 x2=4`.
    pub(super) fn add_coordinate_list(&mut self, name: &str, value: &str) -> bool {
        let value = with_decimal_points(value).unwrap_or(value.into());
        let groups = points(&value).unwrap_or_default();
        let numbers = Group::joined(&groups).literals;
        let are_depths = is_among(&folded(name), DEPTHS) && self.key("fragments").is_some();
        let is_named = |group: &Group| !group.name.is_empty() && group.literals.len() == 1;
        if are_depths && groups.len() > 1 && groups.iter().all(is_named) {
            let fragment = |group: &Group| format!("{}:0,0,{} ", group.name, group.numbers_text());
            self.given.push(("fragments", groups.iter().map(fragment).collect()));
            return true;
        }
        let name = if are_depths { "z" } else { name };
        let is_list = is_among(name, "x y z xs ys zs") && numbers.len() > usize::from(!are_depths);
        let mut add = |(index, text)| self.add_coordinate(&format!("{}{index}", &name[..1]), text);
        is_list && numbers.iter().map(|number| number.text.as_str()).enumerate().all(&mut add)
    }

    /// Takes the points of `window=0,0,10,6 A(1,1) B(5,3)` from the value that they follow. If
    /// there are several ways to split it, the key keeps as few numbers as it can.
    pub(super) fn loosen_trailing_points(&mut self) {
        if self.free_ends().is_empty() && self.free_key().is_none() {
            return;
        }
        let has_points = !self.loose.is_empty();
        for (name, value) in &mut self.given {
            let takes_one_value = |key: &&Key| matches!(key.form, Form::Single | Form::Choice(_));
            let key = self.lesson.keys.iter().filter(takes_one_value).find(|key| key.name == *name);
            let Some(key) = key.filter(|key| parse(key, value).is_err() && !is_rectangle(value))
            else {
                continue;
            };
            let size =
                |own| Some(parse(key, own).ok()?.items.pop().unwrap_or_default().numbers.len());
            // If the control points stand apart, bare numbers after t are more values of it.
            let may_go_on = key.name == "t" && (has_points || value.contains('('));
            let starts_point = |c: char| !may_go_on || c == '(' || c.is_alphabetic();
            let splits = before_points(value).filter(|(_, rest)| rest.starts_with(starts_point));
            let splits = splits.filter_map(|(own, rest)| Some((size(own)?, own, rest)));
            if let Some((_, own, rest)) = splits.min_by_key(|(size, _, rest)| (*size, rest.len())) {
                self.loose.push((String::new(), rest.into()));
                *value = own.into();
            }
        }
    }

    /// Gives the numbers of `gluLookAt(1,2,3, 0,0,0, 0,1,0)` to the keys of its arguments.
    fn place_arguments(&mut self, text: &str) -> bool {
        let arguments = Group::joined(&points(text).unwrap_or_default());
        let free_keys = |names: &&str| {
            let free = |name| self.key(name).filter(|_| !self.is_given(name));
            let keys: Vec<_> = names.split(' ').map(free).collect::<Option<_>>()?;
            let count: usize = keys.iter().map(|key| key.size.0).sum();
            (arguments.name.is_empty() && count == arguments.literals.len()).then_some(keys)
        };
        let Some(keys) = ARGUMENT_LISTS.iter().find_map(free_keys) else { return false };
        let mut numbers = arguments.literals.iter().map(|literal| literal.text.as_str());
        for key in keys {
            self.given
                .push((key.name, numbers.by_ref().take(key.size.0).collect::<Vec<_>>().join(",")));
        }
        true
    }

    /// Takes the P of `A(0,0) B(8,0) C(4,6) P(4,2)` for the point that the lesson asks about.
    pub(super) fn place_query_point(&mut self) {
        let query = self.key("point").or(self.key("pixel")).filter(|key| !self.is_given(key.name));
        let Some(query) = query else { return };
        let lists = self.given.iter_mut();
        let mut lists = lists.filter(|(name, _)| is_among(name, "polygon triangle intensities"));
        let found = lists.find_map(|(name, list)| {
            let (before, last) = list.split_at(list.rfind(['P', 'p'])?);
            let [point] = &points(last)?[..] else { return None };
            let is_extra = *name == "intensities" || points(before)?.len() >= 3;
            let point =
                (is_extra && point.name.eq_ignore_ascii_case("p")).then(|| as_typed(point))?;
            *list = before.trim_end_matches([' ', ',', ';']).into();
            Some(point)
        });
        self.given.extend(found.map(|point| (query.name, point)));
    }
}

/// Whether `text` holds the four corners of a rectangle at any angle, in order.
fn is_rectangle(text: &str) -> bool {
    let corner = |point: &Group| match &point.literals[..] {
        [x, y] => Some(DVec2::new(x.quantity.value, y.quantity.value)),
        _ => None,
    };
    let corners: Vec<_> = points(text).unwrap_or_default().iter().map(corner).collect();
    let [Some(a), Some(b), Some(c), Some(d)] = corners[..] else { return false };
    (a + c).abs_diff_eq(b + d, 1e-9) && (b - a).dot(d - a).abs() < 1e-9
}

fn as_typed(point: &Group) -> String {
    item_text(&point.name, &[point.numbers_text()])
}
