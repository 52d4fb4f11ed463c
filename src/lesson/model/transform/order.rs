//! Says in which order the `transform` lesson scales, rotates and translates.

use glam::Vec3;

use super::{ORDER, TransformRun, shear_equations};
use crate::lesson::prelude::*;
use crate::pipeline::model::transform::Factor;
use crate::scene::Object;

/// Such as `Each point is scaled first, then translated.`
pub fn in_words(input: &Input, run: &TransformRun) -> String {
    let object = &run.object;
    let matrix_of = |factor| Some(run.events.iter().find(|event| event.factor == factor)?.matrix);
    let given = matrix_of(Factor::Given).map(|_| "multiplied by the given matrix G".into());
    let shear = matrix_of(Factor::Shear).map(|by| format!("sheared ({})", shear_equations(by)));
    let parent = matrix_of(Factor::Parent).map(|_| "multiplied by the parent's matrix P".into());
    let own = verbs(input, object).into_iter().map(String::from);
    let all: Vec<String> = given.into_iter().chain(shear).chain(own).chain(parent).collect();
    let text = match &all[..] {
        [] => return "Nothing is scaled, rotated or translated.".into(),
        [only] => format!("Each point is only {only}."),
        [first, rest @ ..] => {
            format!("Each point is {first} first, then {}.", rest.join(", then "))
        }
    };
    let has_several_axes = object.transform.rotate.cmpne(Vec3::ZERO).bitmask().count_ones() > 1;
    if has_several_axes { text + " The rotations go about x, then y, then z." } else { text }
}

/// Says how to get the opposite order, if there is one.
pub fn hint(input: &Input, object: &Object) -> Option<String> {
    let opposite: String = input.text(ORDER.name).chars().rev().collect();
    (verbs(input, object).len() > 1).then(|| {
        format!(
            "For the opposite order, give order={opposite} (s scales, r rotates, t translates). \
             Typing the keys in another order changes nothing."
        )
    })
}

/// The scaling, rotation and translation of a point, in order.
fn verbs(input: &Input, object: &Object) -> Vec<&'static str> {
    let transform = &object.transform;
    let verb = |letter| match letter {
        's' => (transform.scale != Vec3::ONE).then_some("scaled"),
        'r' => (transform.rotate != Vec3::ZERO || object.spin.is_some()).then_some("rotated"),
        _ => (transform.translate != Vec3::ZERO).then_some("translated"),
    };
    input.text(ORDER.name).chars().filter_map(verb).collect()
}
