//! Raising a cosine to a power, as highlights and spot lights do.

use crate::pipeline::simd::FloatLanes;

/// A result below this cannot change a colour, and computing it would pass through subnormal
/// numbers, which are slow.
const NEGLIGIBLE: f32 = 1e-6;

/// An exponent, with what can be computed once for all the cosines that are raised to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exponent {
    pub value: f32,
    /// The value, if it is a whole number. Repeated squaring is then quicker than `powf`, and gives
    /// the same bits on every processor.
    whole: Option<u32>,
    /// Cosines below this give 0.
    least_cosine: f32,
}

impl Exponent {
    pub fn new(value: f32) -> Self {
        let value = value.max(0.0);
        let whole = (value.fract() == 0.0 && value <= 4096.0).then_some(value as u32);
        Self { value, whole, least_cosine: NEGLIGIBLE.powf(1.0 / value) }
    }

    /// A negative cosine counts as 0.
    #[inline(always)]
    pub fn raise<F: FloatLanes>(&self, cosine: F) -> F {
        let cosine = cosine.max(0.0);
        let negligible = cosine.lt(self.least_cosine);
        let cosine = cosine.select(negligible, 0.0);
        match self.whole {
            Some(whole) => by_squaring(cosine, whole),
            None => cosine.map_where(!negligible, |cosine| cosine.powf(self.value)),
        }
    }
}

#[inline(always)]
fn by_squaring<F: FloatLanes>(mut base: F, mut exponent: u32) -> F {
    let mut result = if exponent & 1 == 1 { base } else { F::from(1.0) };
    while exponent > 1 {
        exponent >>= 1;
        base = base * base;
        if exponent & 1 == 1 {
            result = result * base;
        }
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_power_function() {
        for exponent in [0.0, 1.0, 2.0, 6.0, 7.5, 48.0, 200.0] {
            for cosine in [0.0f32, 0.1, 0.8, 0.99, 1.0] {
                assert!(
                    (Exponent::new(exponent).raise(cosine) - cosine.powf(exponent)).abs() < 1e-5
                );
            }
        }
    }
}
