//! Parses glTF's JSON into the types of the gltf crate.
//!
//! A well-formed file is parsed once, straight from its text. One that the crate rejects is parsed
//! as plain JSON, repaired, printed, and tried again. Both go through `Root::from_str`, which the
//! gltf crate compiles, so the large deserializer of `Root` is never instantiated in this crate.

use gltf::json::{Index, Root};
use serde_json::Value;

use super::extensions;
use crate::error::{Error, Result};
use crate::load::text;
use crate::load::warnings::Warnings;

/// The model can be drawn without these sections, so one that is damaged is left out.
const OPTIONAL_SECTIONS: [&str; 5] = ["cameras", "extensions", "materials", "samplers", "textures"];

pub fn parse(json: &[u8], warnings: &mut Warnings) -> Result<Root> {
    let text = text::decode(json);
    let text = text.trim_end_matches('\0');
    let mut root = Root::from_str(text).or_else(|error| parse_repaired(text, &error, warnings))?;
    check_version(&root.asset.version)?;
    extensions::warn_of_unknown(&root, warnings);
    extensions::resolve_texture_sources(&mut root);
    Ok(root)
}

/// `first_error` is why `text` was rejected as it stands.
fn parse_repaired(
    text: &str,
    first_error: &serde_json::Error,
    warnings: &mut Warnings,
) -> Result<Root> {
    let invalid = |cause: &str| {
        Error::bad_file(format!("this is not valid glTF: {cause}")).with_cure("export it again")
    };
    let mut value: Value =
        serde_json::from_str(text).map_err(|error| invalid(&error.to_string()))?;
    // An old version explains the failure better than the parser can.
    check_version(&value["asset"]["version"].to_string().replace('"', ""))?;
    repair(&mut value, warnings);
    let repaired = value.to_string();
    drop(value);
    Root::from_str(&repaired).map_err(|error| {
        // A position in the repaired text means nothing to the user. The first error has the true
        // position, if it is about the same fault.
        let cause = without_position(&error);
        let first_message = first_error.to_string();
        invalid(if first_message.starts_with(&cause) { &first_message } else { &cause })
    })
}

fn without_position(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause).to_owned()
}

fn check_version(version: &str) -> Result<()> {
    let is_other = !version.starts_with('2') && version.starts_with(|c: char| c.is_ascii_digit());
    if is_other { Err(old_version(version)) } else { Ok(()) }
}

pub fn old_version(version: &str) -> Error {
    Error::bad_file(format!("this is glTF version {version}, and only version 2 is read"))
        .with_cure("export it as glTF 2.0")
}

/// Rewrites what the specification allows and the gltf crate does not, removes the optional
/// sections that are damaged, and adds the lists that some files leave out.
fn repair(value: &mut Value, warnings: &mut Warnings) {
    write_whole_numbers_as_integers(value);
    let Some(root) = value.as_object_mut() else { return };
    super::rig::repair(root);
    for key in OPTIONAL_SECTIONS {
        let Some(section) = root.get(key) else { continue };
        let alone = format!(r#"{{"asset":{{"version":"2.0"}},"{key}":{section}}}"#);
        if let Err(error) = Root::from_str(&alone) {
            let cause = without_position(&error);
            warnings.add(&format!("the {key} are damaged ({cause}), and are left out"));
            root.remove(key);
        }
    }
    for (list, key) in [("scenes", "nodes"), ("meshes", "primitives")] {
        let items = root.get_mut(list).and_then(Value::as_array_mut).into_iter().flatten();
        for item in items.filter_map(Value::as_object_mut) {
            item.entry(key).or_insert(Value::Array(Vec::new()));
        }
    }
}

/// An integer may be written `4.0` or `4e0`. serde_json limits the depth of this recursion.
fn write_whole_numbers_as_integers(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(write_whole_numbers_as_integers),
        Value::Object(fields) => fields.values_mut().for_each(write_whole_numbers_as_integers),
        Value::Number(number) if number.is_f64() => {
            if let Some(whole) = extensions::whole_number(value).filter(|&whole| whole < 1 << 53) {
                *value = whole.into();
            }
        }
        _ => {}
    }
}

/// The item at `index`, or an error that calls it a `what`.
pub fn item<'a, T>(items: &'a [T], index: Index<T>, what: &str) -> Result<&'a T> {
    items
        .get(index.value())
        .ok_or_else(|| Error::bad_file(format!("{what} {} does not exist", index.value())))
}
