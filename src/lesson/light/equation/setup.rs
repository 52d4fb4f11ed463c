//! Converts the lesson's input to the renderer's lights, material and surface point.

use glam::{DMat4, DVec3, Quat, Vec3};

use crate::lesson::common::rgb::Rgb;
use crate::lesson::prelude::*;
use crate::observer::Observer;
use crate::pipeline::light::equation::{Event, reflect};
use crate::pipeline::light::{
    Exponent, Lighting, Lit, MaterialParams, SurfacePoint, ViewLight, unit,
};
use crate::scene::Light;
use crate::scene::settings::Specular;

#[derive(Clone)]
pub struct LitPoint {
    pub lighting: Lighting,
    pub material: MaterialParams,
    /// The eye is at the origin, one unit away.
    pub point: SurfacePoint,
    pub texel: Vec3,
}

/// One light as it was given.
pub struct GivenLight {
    /// The vector from the point to the light, before it is normalized.
    pub offset: DVec3,
    pub placement: Placement,
    /// The attenuation: `[f]`, `[d, a, b, c]` or `[d, a, b, c, angle, cutoff, exponent]`.
    pub falloff: Vec<f64>,
}

#[derive(Clone, Copy)]
pub enum Placement {
    Direction,
    Position(DVec3),
    /// Degrees from the normal.
    Angle(f64),
}

impl GivenLight {
    pub fn read_all(input: &Input) -> Result<Vec<Self>> {
        let vectors = |key| input.items(key).iter().map(|item| DVec3::from_slice(&item.numbers));
        let placed: Vec<_> = if input.has(super::LIGHT_POSITION.name) {
            let place = |at| (at - lit_position(input), Placement::Position(at));
            vectors(super::LIGHT_POSITION.name).map(place).collect()
        } else if input.has(super::ANGLE.name) {
            let angles = input.items(super::ANGLE.name).iter().map(|item| item.numbers[0]);
            angles.map(|angle| (at_angle(input, angle), Placement::Angle(angle))).collect()
        } else {
            vectors(super::LIGHT.name).map(|offset| (offset, Placement::Direction)).collect()
        };
        let read = |(index, (offset, placement)): (usize, (DVec3, Placement))| {
            let distance = match placement {
                Placement::Position(_) => Some(offset.length()),
                _ => input.items(super::DISTANCE.name).get(index).map(|item| item.numbers[0]),
            };
            Ok(Self { offset, placement, falloff: read_falloff(input, index, distance)? })
        };
        placed.into_iter().enumerate().map(read).collect()
    }
}

fn read_falloff(input: &Input, index: usize, distance: Option<f64>) -> Result<Vec<f64>> {
    if !input.has(super::ATTENUATION.name) {
        let given = input.items(super::STRENGTH.name).get(index);
        return Ok(given.map_or(vec![1.0], |item| item.numbers.clone()));
    }
    let distance = distance.ok_or_else(|| {
        let cause = "needs each light's distance: give `distance` or `light-position` as well";
        input.refuse(super::ATTENUATION.name, cause)
    })?;
    Ok([&[distance], input.numbers(super::ATTENUATION.name)].concat())
}

fn lit_position(input: &Input) -> DVec3 {
    if input.has(super::POINT.name) { input.vec3(super::POINT.name) } else { DVec3::ZERO }
}

fn unit_normal(input: &Input) -> DVec3 {
    let given = input.has(super::NORMAL.name).then(|| input.vec3(super::NORMAL.name));
    given.unwrap_or(DVec3::Z).normalize_or_zero()
}

fn unit_view(input: &Input) -> DVec3 {
    if input.has(super::EYE.name) {
        (input.vec3(super::EYE.name) - lit_position(input)).normalize_or_zero()
    } else if input.has(super::VIEW.name) {
        input.vec3(super::VIEW.name).normalize_or_zero()
    } else {
        DVec3::Z
    }
}

/// The unit vector that is `degrees` from the reflection of `to_light`, away from the normal.
fn beside_reflection(normal: DVec3, to_light: DVec3, degrees: f64) -> DVec3 {
    let reflected = (-to_light).reflect(normal).normalize_or(DVec3::Z);
    let outward = (-normal).reject_from(reflected).normalize_or(reflected.any_orthonormal_vector());
    let (sine, cosine) = degrees.to_radians().sin_cos();
    reflected * cosine + outward * sine
}

/// The unit vector that is `degrees` from the normal, on the side away from the viewer.
fn at_angle(input: &Input, degrees: f64) -> DVec3 {
    let normal = unit_normal(input).normalize_or(DVec3::Z);
    let mut sides =
        [-unit_view(input), DVec3::Y, DVec3::X].into_iter().map(|side| side.reject_from(normal));
    let side = sides.find(|side| side.length() > 1e-6).unwrap_or_default().normalize_or_zero();
    // Rounding makes the cosine of 90° exactly 0.
    let (sine, cosine) = degrees.to_radians().sin_cos();
    normal * (cosine * 1e12).round() / 1e12 + side * sine
}

impl LitPoint {
    pub fn read(input: &Input, given: &[GivenLight]) -> Result<Self> {
        let needs_normal =
            given.iter().any(|light| !matches!(light.placement, Placement::Angle(_)));
        if needs_normal && !input.has(super::NORMAL.name) {
            return Err(input.missing(super::NORMAL.name));
        }
        let color = |key| Rgb::read(input, key);
        let to_eye = match given.first().filter(|_| input.has(super::VIEW_ANGLE.name)) {
            Some(light) => {
                let degrees = input.number(super::VIEW_ANGLE.name);
                beside_reflection(unit_normal(input), light.offset, degrees)
            }
            None => unit_view(input),
        };
        let point = SurfacePoint {
            position: -to_eye.as_vec3(),
            normal: unit_normal(input).as_vec3(),
            tint: color(super::TINT.name)?,
        };
        let lights = given
            .iter()
            .enumerate()
            .map(|(index, light)| view_light(input, index, light, point.position));
        let specular = if input.text(super::SPECULAR.name) == "phong" {
            Specular::Phong
        } else {
            Specular::Blinn
        };
        Ok(Self {
            lighting: Lighting {
                ambient: color(super::IA.name)?,
                lights: lights.collect::<Result<_>>()?,
                specular,
                shadows: None,
            },
            material: MaterialParams {
                ambient: color(super::KA.name)?,
                diffuse: color(super::KD.name)?,
                specular: color(super::KS.name)?,
                emission: color(super::EMISSION.name)?,
                shininess: Exponent::new(input.number(super::SHININESS.name) as f32),
            },
            point,
            texel: color(super::TEXEL.name)?,
        })
    }

    pub fn to_eye(&self) -> Vec3 {
        unit(-self.point.position)
    }

    pub fn to_light(&self, light_index: usize) -> Vec3 {
        self.lighting.lights[light_index].incidence(self.point.position).0
    }

    /// Lights the point as if it faced along `normal`.
    pub fn reflect(&self, normal: Vec3, observer: &mut impl Observer<Event>) -> Lit {
        reflect(&self.lighting, &self.material, SurfacePoint { normal, ..self.point }, observer)
    }

    pub fn intensity(&self, normal: Vec3) -> Vec3 {
        self.reflect(normal, &mut ()).textured(self.texel).min(Vec3::ONE)
    }
}

fn view_light(input: &Input, index: usize, given: &GivenLight, point: Vec3) -> Result<ViewLight> {
    let to_light = given.offset.normalize_or_zero().as_vec3();
    let key = if input.has(super::ATTENUATION.name) { super::ATTENUATION } else { super::STRENGTH };
    let color = Rgb::read_list(input, super::IL.name)?.get(index).copied().unwrap_or(Vec3::ONE);
    let point_light =
        |d: f32, attenuation| Light { attenuation, ..Light::point(point + to_light * d, color) };
    let light = match given.falloff.iter().map(|&number| number as f32).collect::<Vec<_>>()[..] {
        [f] => point_light(1.0, Vec3::new(1.0 / f, 0.0, 0.0)),
        [d, a, b, c, ..] if d < 0.01 || a + b + c == 0.0 => {
            return Err(input
                .refuse(key.name, "needs a distance d of at least 0.01, and a, b or c above 0"));
        }
        [d, a, b, c] => point_light(d, Vec3::new(a, b, c)),
        [d, a, b, c, angle, cutoff, exponent] => {
            let across = to_light.normalize_or(Vec3::Z).any_orthonormal_vector();
            let axis = Quat::from_axis_angle(across, angle.to_radians()) * -to_light;
            Light {
                exponent,
                attenuation: Vec3::new(a, b, c),
                ..Light::spot(point + to_light * d, axis, cutoff, color)
            }
        }
        ref other => {
            return Err(input.refuse(
                super::STRENGTH.name,
                format!("needs 1, 4 or 7 numbers for each light, not {}", other.len()),
            ));
        }
    };
    Ok(ViewLight::new(&light, DMat4::IDENTITY))
}
