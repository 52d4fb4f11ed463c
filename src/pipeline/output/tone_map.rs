//! Exposure and tone mapping, which bring radiance of any size into the display's range.
//!
//! The curve is the one that the Khronos Group's "PBR Neutral Specification" defines. It leaves
//! colours as they are up to 0.76, so that a lit surface shows its base colour. Brighter ones are
//! compressed towards 1 and fade to white.
//!
//! Each sample is mapped before it is blended or averaged. So the background and unlit materials
//! are never mapped, and one very bright sample cannot undo the antialiasing of an edge.

use crate::pipeline::simd::{FloatLanes, Vec3Lanes};
use crate::scene::Settings;
use crate::scene::settings::ToneMap;

/// What a surface of index 1.5 reflects head on. It is subtracted, to restore the base colour.
const REFLECTANCE: f32 = 0.04;
const COMPRESSION_START: f32 = 0.8 - REFLECTANCE;
const DESATURATION: f32 = 0.15;
/// Radiance is limited to this, so that sums and products of it stay finite.
const BRIGHTEST: f32 = 1e18;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ToneMapping {
    /// Radiance is kept, for a file of floats.
    Bypassed,
    /// Radiance is multiplied by `scale`, and then mapped.
    Applied { scale: f32, curve: ToneMap },
}

impl ToneMapping {
    pub fn new(settings: &Settings) -> Self {
        Self::Applied { scale: settings.exposure.0.exp2(), curve: settings.tone_map }
    }

    /// The result is still linear. NaN becomes 0.
    #[inline(always)]
    pub fn apply<V: Vec3Lanes>(self, radiance: V) -> V {
        let radiance = radiance.clamped(BRIGHTEST);
        let Self::Applied { scale, curve } = self else { return radiance };
        let exposed = radiance * V::Float::from(scale);
        match curve {
            ToneMap::Neutral => neutral(exposed).clamped(1.0),
            ToneMap::None => exposed.clamped(1.0),
        }
    }
}

#[inline(always)]
fn neutral<V: Vec3Lanes>(color: V) -> V {
    let [red, green, blue] = color.to_array();
    let darkest = red.min(green).min(blue).min(2.0 * REFLECTANCE);
    let offset = darkest - darkest * darkest * (0.25 / REFLECTANCE);

    // Below the start of the compression, the new peak equals the old and nothing more changes.
    let peak = (red.max(green).max(blue) - offset).max(COMPRESSION_START);
    let headroom = 1.0 - COMPRESSION_START;
    let one = V::Float::from(1.0);
    let new_peak = one - (peak + (headroom - COMPRESSION_START)).recip() * (headroom * headroom);
    let saturation = ((peak - new_peak) * DESATURATION + 1.0).recip();
    (color - V::splat(offset)) * (new_peak / peak * saturation)
        + V::splat(new_peak * (one - saturation))
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    #[test]
    fn neutral_subtracts_the_reflectance_and_compresses_what_is_bright() {
        let cases = [
            (Vec3::new(0.54, 0.24, 0.14), Vec3::new(0.5, 0.2, 0.1)),
            (Vec3::splat(0.04), Vec3::splat(0.01)),
            (Vec3::ONE, Vec3::splat(0.869_091)),
            (Vec3::new(4.0, 0.0, 0.0), Vec3::new(0.983_448, 0.306_363, 0.306_363)),
        ];
        for (radiance, mapped) in cases {
            assert!(neutral(radiance).abs_diff_eq(mapped, 1e-4), "{}", neutral(radiance));
        }
    }
}
