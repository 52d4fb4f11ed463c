//! Recovers the fraction that a computed number stands for, by its continued fraction.

use serde_json::Value as Json;

use super::show::{Show, show};

/// The highest accepted probability that a random number is matched with a fraction by accident.
const CHANCE: f64 = 0.003;
/// An exact decimal gets its fraction beside it only up to this denominator.
const SIMPLE_DENOMINATOR: f64 = 8.0;

/// Formats a number as `25/8` if it is such a fraction, and otherwise in decimals.
#[inline(never)]
pub fn fraction(number: impl Into<f64>) -> String {
    let number = number.into();
    match ratio(number) {
        Some((numerator, denominator)) if denominator > 1.0 => format!("{numerator}/{denominator}"),
        _ => show(number),
    }
}

/// Formats a number or a point with its fractions beside its decimals: `65/3 ≈ 21.667`.
pub fn exact(value: impl Show) -> String {
    beside_decimals(&value.json(), value.show())
}

#[inline(never)]
fn beside_decimals(value: &Json, decimals: String) -> String {
    if let Some(number) = value.as_f64() {
        let is_simple = |(_, denominator)| (2.0..=SIMPLE_DENOMINATOR).contains(&denominator);
        return match ratio(number) {
            _ if is_rounded(number) => format!("{} ≈ {decimals}", fraction(number)),
            Some(ratio) if is_simple(ratio) => format!("{} = {decimals}", fraction(number)),
            _ => decimals,
        };
    }
    let numbers = value.as_array().and_then(|items| items.iter().map(Json::as_f64).collect());
    let numbers: Vec<f64> = numbers.unwrap_or_default();
    if !numbers.iter().any(|&number| is_rounded(number)) {
        return decimals;
    }
    let fractions: Vec<_> = numbers.into_iter().map(fraction).collect();
    format!("{} ≈ {decimals}", fractions[..].show())
}

/// Whether the number is a fraction that three decimals cannot hold.
fn is_rounded(number: f64) -> bool {
    ratio(number).is_some_and(|(_, denominator)| 1000.0 % denominator != 0.0)
}

/// The numerator and the denominator, if the number is a fraction up to its rounding error.
fn ratio(number: f64) -> Option<(f64, f64)> {
    let single = number as f32;
    let may_be_single = f64::from(single) == number || single.to_string().parse() == Ok(number);
    let within = |error: f64| convergent(number, error * number.abs().max(1.0));
    within(1e-12).or_else(|| within(4e-7).filter(|_| may_be_single))
}

/// The first convergent within `tolerance`, unless its denominator is so large that the match may
/// be an accident.
fn convergent(number: f64, tolerance: f64) -> Option<(f64, f64)> {
    let largest_denominator = (CHANCE / tolerance).sqrt().min(9_999.0);
    let mut before = (1.0, 0.0);
    let mut current = (number.floor(), 1.0);
    let mut rest = number - number.floor();
    while current.1 <= largest_denominator {
        if (current.0 / current.1 - number).abs() <= tolerance {
            return Some(current);
        }
        let term = rest.recip().floor();
        rest = rest.recip() - term;
        let next = (term * current.0 + before.0, term * current.1 + before.1);
        before = std::mem::replace(&mut current, next);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_are_recovered_from_both_precisions() {
        assert_eq!([3.125, -0.25, 2.0, 0.12345].map(fraction), ["25/8", "-1/4", "2", "0.123"]);
        assert_eq!(fraction(10.0 - 67.0 / 7.0), "3/7");
        assert_eq!(fraction(1234.0 / 567.0), "1234/567");
        assert_eq!(exact(11.0_f32 / 28.0), "11/28 ≈ 0.393");
    }

    #[test]
    fn a_fraction_stands_beside_its_decimals() {
        assert_eq!(exact(65.0 / 3.0), "65/3 ≈ 21.667");
        assert_eq!([0.75, 0.756, -3.0, 1e-17].map(exact), ["3/4 = 0.75", "0.756", "-3", "0"]);
        assert_eq!(exact([160.0, 65.0 / 3.0]), "(160, 65/3) ≈ (160, 21.667)");
        assert_eq!(exact([2.5, 6.0]), "(2.5, 6)");
    }

    #[test]
    fn an_irrational_number_gets_no_fraction() {
        for root in [2.0_f64, 3.0, 5.0, 7.0, 10.0, 200.0].map(f64::sqrt) {
            assert_eq!([exact(root), exact(root as f32)], [show(root), show(root)]);
        }
        assert_eq!([f64::INFINITY, f64::NAN].map(fraction), ["∞", "undefined"]);
    }
}
