//! Reads the factors of the model matrix from the keys of the `transform` lesson.

use glam::{DMat4, DVec3, DVec4, Vec2};

use super::{AXIS, MATRIX, ORDER, PARENT, PIVOT, SCALE, SHEAR, TRIANGLE, symbol};
use crate::lesson::common::geometry::{self, AXES};
use crate::lesson::common::matrices;
use crate::lesson::input::linear;
use crate::lesson::prelude::*;
use crate::limits::LESSON_COORDINATE;
use crate::pipeline::model::transform::{Factor, world_from_object};
use crate::scene::{Model, Object, Spin, Transform};

/// A rotation about `axis` becomes the object's spin, which has that angle after one second.
pub fn read_object(input: &Input) -> Result<Object> {
    let scale = match *input.numbers(SCALE.name) {
        [factor] => match geometry::named_axis(input, SCALE.name) {
            Some(axis) => DVec3::ONE - axis + axis * factor,
            None => DVec3::splat(factor),
        },
        [x, y] => DVec3::new(x, y, 1.0),
        _ => input.vec3(SCALE.name),
    };
    let mut transform = Transform { scale: scale.as_vec3(), ..geometry::rigid_transform(input)? };
    let mut spin = None;
    if input.has(AXIS.name) {
        let Some(axis) = input.vec3(AXIS.name).as_vec3().try_normalize() else {
            return Err(input.refuse(AXIS.name, "must not be zero"));
        };
        if transform.rotate.truncate() != Vec2::ZERO {
            return Err(input.refuse(AXIS.name, "needs a single angle in `rotate`, not three"));
        }
        spin = Some(Spin { axis, speed: std::mem::take(&mut transform.rotate.z) });
    }
    Ok(Object { transform, spin, ..Object::new(Model::default()) })
}

/// The factors in the order in which they act, without identities. The given matrix and the shear
/// come first. The renderer's own factors follow, as `order` asks.
pub fn read(input: &Input, object: &Object) -> Result<Vec<(Factor, DMat4)>> {
    let parent = DMat4::from_cols_array_2d(&matrices::columns(input.numbers(PARENT.name)));
    let (mut events, _) = observe(|events| world_from_object(parent, object, 1.0, events));
    let place = |factor| input.text(ORDER.name).find(&symbol(factor).to_lowercase()[..1]);
    events.sort_by_key(|event| place(event.factor).unwrap_or(usize::MAX));
    let mut factors =
        vec![(Factor::Given, read_matrix(input)?), (Factor::Shear, read_shear(input)?)];
    factors.extend(events.iter().map(|event| (event.factor, event.matrix)));
    factors.retain(|(_, matrix)| *matrix != DMat4::IDENTITY);
    Ok(if input.has(PIVOT.name) { about(input.vec3(PIVOT.name), &factors) } else { factors })
}

/// Adds the translations that keep `pivot` fixed in each run of factors that work about the origin.
fn about(pivot: DVec3, factors: &[(Factor, DMat4)]) -> Vec<(Factor, DMat4)> {
    let uses_pivot =
        |factor| pivot != DVec3::ZERO && !matches!(factor, Factor::Translate | Factor::Parent);
    let mut all = Vec::new();
    for run in factors.chunk_by(|a, b| uses_pivot(a.0) == uses_pivot(b.0)) {
        let shift =
            |by| uses_pivot(run[0].0).then(|| (Factor::Translate, DMat4::from_translation(by)));
        all.extend(shift(-pivot));
        all.extend(run);
        all.extend(shift(pivot));
    }
    all
}

fn read_matrix(input: &Input) -> Result<DMat4> {
    if !input.has(MATRIX.name) {
        return Ok(DMat4::IDENTITY);
    }
    let numbers = input.numbers(MATRIX.name);
    let is_flat = input.items(TRIANGLE.name).iter().all(|vertex| vertex.numbers.len() == 2);
    let columns = if input.text(MATRIX.name).replace("^t", "^T").replace('ᵀ', "^T").contains("^T")
    {
        Err("must be typed row by row, without a transpose sign".into())
    } else if is_flat && numbers.len() == 9 {
        Err("is 3×3, but no vertex has a z. Give each a z, or use `transform-2d` for points \
             (x, y, 1)"
            .into())
    } else {
        matrices::affine_columns(numbers)
    };
    Ok(DMat4::from_cols_array_2d(&columns.map_err(|cause| input.refuse(MATRIX.name, cause))?))
}

/// Books disagree on what a factor such as shx means in 3D, so a shear is given by its equations.
fn read_shear(input: &Input) -> Result<DMat4> {
    let cause = "needs the new x, y and z, each its old value plus multiples of the others. \
        Books name the factors differently. For a shear in the plane, use `transform-2d`";
    shear(input.text(SHEAR.name)).ok_or_else(|| input.refuse(SHEAR.name, cause))
}

/// Reads `x+2z, y+3z, z`, or only the equations that change something, as in `y' = y + 3z`.
fn shear(text: &str) -> Option<DMat4> {
    let text = text.to_lowercase().replace([' ', '\''], "");
    let separate =
        |text: String, axis: &&str| text.replace(&format!("{axis}="), &format!(",{axis}="));
    let text = AXES.iter().fold(text, separate);
    let parts: Vec<_> = text.split([',', ';']).filter(|part| !part.is_empty()).collect();
    let mut rows = [None; 3];
    for (index, part) in parts.iter().enumerate() {
        let (axis, sum) = match part.split_once('=') {
            Some((name, sum)) => (AXES.iter().position(|axis| *axis == name)?, sum),
            None => (parts.len() == 3).then_some((index, *part))?,
        };
        let row = DVec4::from(linear(sum, ['x', 'y', 'z'])?);
        let is_shear = row[axis] == 1.0 && row.w == 0.0;
        let is_repeated = rows[axis].replace(row).is_some();
        if !is_shear || is_repeated || row.abs().max_element() > LESSON_COORDINATE {
            return None;
        }
    }
    let [x, y, z] = [0, 1, 2].map(|axis| rows[axis].unwrap_or(DVec4::AXES[axis]));
    Some(DMat4::from_cols(x, y, z, DVec4::W).transpose())
}
