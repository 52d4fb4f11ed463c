//! Reads the values of an input, as a lesson's `record` does. Each getter panics on a key that the
//! lesson does not declare.

use glam::{DVec2, DVec3, DVec4, IVec2};
use serde_json::Value as Json;

use super::Input;
use super::key::{Form, Key};
use super::parse::{Item, Value, parse};
use crate::error::Result;
use crate::lesson::show::{Show, letters};

impl Input {
    fn value(&self, name: &str) -> &Value {
        &self.values[self.declared_index(name)]
    }

    /// The value as it was typed. This is also how a choice or a text is read.
    pub fn text(&self, key: &str) -> &str {
        &self.value(key).text
    }

    /// Whether the key has a value. Only an optional key or an empty list has none.
    pub fn has(&self, key: &str) -> bool {
        !self.text(key).is_empty()
    }

    /// The name that was typed with a point, as in `A(1, 2)`, or else `default`.
    pub fn name<'a>(&'a self, key: &str, default: &'a str) -> &'a str {
        let typed = self.items(key).first().map(|item| item.name.as_str());
        typed.filter(|name| !name.is_empty()).unwrap_or(default)
    }

    /// The name of each item of a list: the one that was typed, or else a letter.
    pub fn names(&self, key: &str) -> Vec<String> {
        self.names_or(key, letters)
    }

    /// The name of each item of a list. One without a name gets the first free one of `default`,
    /// counted from its own index.
    pub fn names_or(&self, key: &str, default: fn(usize) -> String) -> Vec<String> {
        let mut names: Vec<_> = self.items(key).iter().map(|item| item.name.clone()).collect();
        for index in 0..names.len() {
            if names[index].is_empty() {
                let free = (index..).map(default).find(|name| !names.contains(name));
                names[index] = free.unwrap_or_default();
            }
        }
        names
    }

    /// Reads `text`, which is a part of the value of the text key `key`, as a value of `form`.
    pub fn numbers_in(&self, key: &str, form: &Key, text: &str) -> Result<Vec<f64>> {
        let mut value = parse(form, text).map_err(|cause| self.refuse(key, cause))?;
        Ok(value.items.swap_remove(0).numbers)
    }

    /// The items of a list, with their names if it is a named one.
    pub fn items(&self, key: &str) -> &[Item] {
        &self.value(key).items
    }

    /// The items of a list that has one for each item of the lists `owners`. If they bear those
    /// items' names, as in `B:50 A:10`, they are put in the same order. `A` may stand for `a`, and
    /// `I1` for `P1`.
    pub fn items_for(&self, key: &str, owners: &[&str]) -> Vec<&Item> {
        let names: Vec<_> = owners.iter().flat_map(|owner| self.names(owner)).collect();
        let place = |item: &&Item| {
            let number = item.name.strip_prefix('I').filter(|number| !number.is_empty());
            let is_alike = |name: &String| {
                name.eq_ignore_ascii_case(&item.name)
                    || number == Some(name.trim_start_matches(|c: char| !c.is_numeric()))
            };
            let exact = names.iter().position(|name| *name == item.name);
            exact.or_else(|| names.iter().position(is_alike))
        };
        let mut items: Vec<_> = self.items(key).iter().collect();
        if items.iter().all(|item| place(item).is_some()) {
            items.sort_by_key(place);
        }
        items
    }

    /// The numbers of a point, as many as were given.
    pub fn numbers(&self, key: &str) -> &[f64] {
        &self.items(key)[0].numbers
    }

    pub fn number(&self, key: &str) -> f64 {
        self.numbers(key)[0]
    }

    pub fn whole(&self, key: &str) -> i32 {
        self.number(key).round() as i32
    }

    pub fn vec2(&self, key: &str) -> DVec2 {
        self.vec3(key).truncate()
    }

    /// Coordinates that were not given are 0.
    pub fn vec3(&self, key: &str) -> DVec3 {
        self.vec4(key).truncate()
    }

    pub fn vec4(&self, key: &str) -> DVec4 {
        DVec4::from_array(std::array::from_fn(|i| self.numbers(key).get(i).copied().unwrap_or(0.0)))
    }

    /// The point, rounded to the nearest pixel.
    pub fn pixel(&self, key: &str) -> IVec2 {
        self.vec2(key).round().as_ivec2()
    }

    /// The x and y of each item of a list.
    pub fn points(&self, key: &str) -> Vec<DVec2> {
        self.items(key).iter().map(|item| DVec2::from_slice(&item.numbers)).collect()
    }

    /// The value as a book would print it: `A (0, 0) (1, 1); B (2, 0) (2, 3)`.
    pub fn in_print(&self, key: &Key) -> String {
        let item = |item: &Item| {
            let count = item.numbers.len();
            let size = if count.is_multiple_of(key.points) { count / key.points } else { count };
            let point =
                |numbers: &[f64]| if size == 1 { numbers[0].show() } else { numbers.show() };
            let points: Vec<_> = item.numbers.chunks(size.max(1)).map(point).collect();
            format!("{} {}", item.name, points.join(" ")).trim().to_owned()
        };
        let items: Vec<_> = self.items(key.name).iter().map(item).collect();
        let is_exact = |number: &f64| number.show().parse() == Ok(*number);
        let all_exact = self.items(key.name).iter().flat_map(|item| &item.numbers).all(is_exact);
        if items.is_empty() || !all_exact { self.text(key.name).into() } else { items.join("; ") }
    }

    /// The keys with their values as numbers, points and lists.
    pub fn json(&self) -> Json {
        let numbers = |item: &Item| {
            if let [one] = item.numbers[..] { one.json() } else { item.numbers[..].json() }
        };
        let json = |key: &Key, value: &Value| match key.form {
            _ if key.is_optional && value.text.is_empty() => Json::Null,
            Form::Single => numbers(&value.items[0]),
            Form::List => value.items.iter().map(numbers).collect(),
            Form::Named => {
                value.items.iter().map(|item| (item.name.clone(), numbers(item))).collect()
            }
            Form::Choice(_) | Form::Text => value.text.json(),
        };
        self.lesson
            .keys
            .iter()
            .zip(&self.values)
            .map(|(key, value)| (key.name, json(key, value)))
            .collect()
    }
}
