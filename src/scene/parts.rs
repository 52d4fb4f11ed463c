//! Lists a scene's parts by name, and hides those that match a pattern.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use super::{Object, Part, Scene};
use crate::error::{Error, Result};
use crate::words::nearest;

/// All the parts of one object that have one name.
#[derive(Clone, Debug)]
pub struct NamedPart {
    /// An index into the scene's objects.
    pub object: usize,
    pub name: Arc<str>,
    /// What the user calls it: `object/name` in a scene of several objects, and the object's name
    /// if it has none.
    pub label: String,
    /// Indices into the model's parts.
    pub members: Vec<usize>,
    pub triangles: u64,
}

impl Object {
    pub(crate) fn shows(&self, part: &Part) -> bool {
        self.hidden.is_empty() || !self.hidden.contains(&part.name)
    }

    pub(crate) fn set_hidden(&mut self, name: &Arc<str>, hidden: bool) {
        let names = Arc::make_mut(&mut self.hidden);
        if hidden {
            names.insert(name.clone());
        } else {
            names.remove(name);
        }
    }

    /// A pattern for each hidden part, which matches no part that is shown.
    pub(crate) fn hidden_patterns(&self) -> Vec<String> {
        let parts = self.model.parts.iter();
        let shown = parts.filter(|part| self.shows(part));
        let shown_runs: HashSet<&str> = shown.flat_map(|part| component_runs(&part.name)).collect();
        let pattern = |name: &Arc<str>| {
            let is_ambiguous = name.contains('*') || shown_runs.contains(&**name);
            if is_ambiguous { format!("={name}") } else { name.to_string() }
        };
        self.hidden.iter().map(pattern).collect()
    }

    /// Hides the parts that match. Fails with the index of the first pattern that matches none.
    pub(crate) fn hide(&mut self, patterns: &[&str]) -> Result<(), (usize, Error)> {
        let model = self.model.clone();
        let names = || model.parts.iter().map(|part| &part.name);
        // A saved scene may have a pattern for each part, so those without a `*` are looked up.
        let (starred, plain): (BTreeSet<&str>, BTreeSet<&str>) =
            patterns.iter().partition(|pattern| pattern.contains('*'));
        let mut used = HashSet::new();
        for name in names() {
            let exact = format!("={name}");
            let found = component_runs(name).chain([&*exact]).filter_map(|run| plain.get(run));
            for &pattern in found.chain(starred.iter().filter(|one| matches(one, name))) {
                used.insert(pattern);
                self.set_hidden(name, true);
            }
        }
        match patterns.iter().position(|pattern| !used.contains(pattern)) {
            Some(index) => Err((index, no_match(patterns[index], names().map(|name| &**name)))),
            None => Ok(()),
        }
    }
}

impl Scene {
    /// The parts, hidden or not, in the order in which their names first appear.
    pub(crate) fn named_parts(&self) -> Vec<NamedPart> {
        let several = self.objects.iter().filter(|one| !one.model.parts.is_empty()).count() > 1;
        let mut list: Vec<NamedPart> = Vec::new();
        for (index, object) in self.objects.iter().enumerate() {
            let mut row_of_name = HashMap::new();
            for (member, Part { name, mesh, .. }) in object.model.parts.iter().enumerate() {
                let row = *row_of_name.entry(name).or_insert(list.len());
                if row == list.len() {
                    let label = match (name.is_empty(), several) {
                        (true, _) => object.name.clone(),
                        (false, true) => format!("{}/{name}", object.name),
                        (false, false) => name.to_string(),
                    };
                    let name = name.clone();
                    let members = Vec::new();
                    list.push(NamedPart { object: index, name, label, members, triangles: 0 });
                }
                list[row].members.push(member);
                list[row].triangles += mesh.triangles.len() as u64;
            }
        }
        list
    }

    pub(crate) fn is_hidden(&self, part: &NamedPart) -> bool {
        self.objects[part.object].hidden.contains(&part.name)
    }

    /// Shows only the parts that match `only`, unless that is empty, and then hides those that
    /// match `hide`. Fails, and changes nothing, if a pattern matches no part.
    pub(crate) fn select_parts(&mut self, only: &[String], hide: &[String]) -> Result<()> {
        if only.is_empty() && hide.is_empty() {
            return Ok(());
        }
        let parts = self.named_parts();
        let labels = || parts.iter().map(|part| part.label.as_str());
        let is_unused = |pattern: &&String| !labels().any(|label| matches(pattern, label));
        if let Some(pattern) = only.iter().chain(hide).find(is_unused) {
            return Err(no_match(pattern, labels()));
        }
        for part in &parts {
            let is_in = |patterns: &[String]| patterns.iter().any(|one| matches(one, &part.label));
            let left_out = if only.is_empty() { self.is_hidden(part) } else { !is_in(only) };
            self.objects[part.object].set_hidden(&part.name, left_out || is_in(hide));
        }
        Ok(())
    }
}

fn no_match<'a>(pattern: &str, labels: impl Iterator<Item = &'a str> + Clone) -> Error {
    let widened = format!("*{pattern}*");
    let is_substring = labels.clone().any(|label| matches(&widened, label));
    let suggestion = if is_substring { Some(widened.as_str()) } else { nearest(pattern, labels) };
    let cure = match suggestion {
        Some(label) => format!("did you mean `{label}`? `rasterscope info` lists the parts"),
        None => "`rasterscope info` lists the parts".to_owned(),
    };
    Error::invalid(format!("no part is named `{pattern}`")).with_cure(cure)
}

/// Whether `pattern` matches the whole label, or any run of its components between slashes. The
/// pattern `=name` matches only the label `name`.
fn matches(pattern: &str, label: &str) -> bool {
    pattern.strip_prefix('=') == Some(label)
        || component_runs(label).any(|run| matches_whole(pattern, run))
}

/// For `a/b`, these are `a`, `a/b` and `b`.
fn component_runs(label: &str) -> impl Iterator<Item = &str> {
    let slashes = || label.match_indices('/').map(|(at, _)| at);
    [0].into_iter().chain(slashes().map(|at| at + 1)).flat_map(move |start| {
        let ends = slashes().chain([label.len()]).filter(move |&end| end >= start);
        ends.map(move |end| &label[start..end])
    })
}

/// A `*` stands for any text.
fn matches_whole(pattern: &str, text: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else { return pattern == text };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = text.strip_prefix(first).and_then(|text| text.strip_suffix(last));
    between.is_some_and(|between| {
        middle.split('*').try_fold(between, |text, word| Some(text.split_once(word)?.1)).is_some()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_matches_between_slashes_and_a_star_matches_any_text() {
        for pattern in ["car", "door", "car/door", "door/left", "*", "d*r", "c*o*t", "*left*"] {
            assert!(matches(pattern, "car/door/left"), "{pattern}");
        }
        for pattern in ["ca", "car/left", "Door", "", "left*left", "*x*", "=car"] {
            assert!(!matches(pattern, "car/door/left"), "{pattern}");
        }
    }

    #[test]
    fn a_fragment_of_a_name_is_answered_with_its_pattern() {
        let error = no_match("Piston", ["Piston_123/1"].into_iter());
        assert!(error.to_string().contains("did you mean `*Piston*`?"), "{error}");
    }
}
