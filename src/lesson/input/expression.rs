//! Evaluates a number as a textbook writes it: `-1/2`, `√2/2`, `2*sqrt(3)`, `cos(30°)`, `pi/4`.
//!
//! This is a recursive descent parser. As in MATLAB, `1 -2` is two numbers and `1 - 2` is one.

use std::f64::consts::PI;

/// How deeply brackets, signs and functions may be nested.
const DEEPEST: usize = 24;
const VULGAR_FRACTIONS: [(char, f64); 6] =
    [('½', 0.5), ('⅓', 1.0 / 3.0), ('⅔', 2.0 / 3.0), ('¼', 0.25), ('¾', 0.75), ('⅛', 0.125)];
const DEGREE_SIGNS: [&str; 7] = ["°", "º", "˚", "degrees", "deg", "graus", "grados"];

/// The value of an expression.
#[derive(Clone, Copy, Debug)]
pub struct Quantity {
    pub value: f64,
    /// Whether it has π or `rad` in it, so that as an angle it is in radians.
    pub is_radians: bool,
}

/// Reads the longest expression at the start of `text`, and returns the text after it. Without
/// `allows_sum` it stops at a `+` or `-` outside brackets.
pub fn read(text: &str, allows_sum: bool) -> Option<(Quantity, &str)> {
    let mut reader = Reader::new(text, &[]);
    let value = if allows_sum { reader.sum() } else { reader.product() }?;
    let is_radians = reader.has_radians;
    // The reader does not convert units, so it cannot add `pi/2 + 45°`.
    (!is_radians || !reader.has_degrees).then_some((Quantity { value, is_radians }, reader.rest))
}

/// The coefficients of a linear expression in three `variables`, and then its constant term.
pub fn linear(text: &str, variables: [char; 3]) -> Option<[f64; 4]> {
    let at = |point: [f64; 3]| {
        let bindings = [0, 1, 2].map(|axis| (variables[axis], point[axis]));
        let mut reader = Reader::new(text.trim(), &bindings);
        reader.sum().filter(|_| reader.rest.is_empty())
    };
    let d = at([0.0; 3])?;
    let [a, b, c] = [at([1.0, 0.0, 0.0])?, at([0.0, 1.0, 0.0])?, at([0.0, 0.0, 1.0])?];
    let [a, b, c] = [a, b, c].map(|value| rounded(value - d));
    let is_linear = (at([2.0, 3.0, 5.0])? - (2.0 * a + 3.0 * b + 5.0 * c + d)).abs() < 1e-6;
    is_linear.then_some([a, b, c, d])
}

/// Removes the error of the last digits, so that cos 90° is 0.
pub fn rounded(value: f64) -> f64 {
    let short = (value * 1e6).round() / 1e6;
    if (short - value).abs() < 1e-12 { short } else { value }
}

struct Reader<'text, 'bindings> {
    rest: &'text str,
    variables: &'bindings [(char, f64)],
    depth: usize,
    has_radians: bool,
    has_degrees: bool,
}

impl<'text, 'bindings> Reader<'text, 'bindings> {
    fn new(rest: &'text str, variables: &'bindings [(char, f64)]) -> Self {
        Self { rest, variables, depth: 0, has_radians: false, has_degrees: false }
    }

    /// Skips the first of `words` that comes next, in any letter case.
    fn take(&mut self, words: &[&str]) -> bool {
        let is_next = |word: &&&str| {
            self.rest.get(..word.len()).is_some_and(|next| next.eq_ignore_ascii_case(word))
        };
        let found = words.iter().find(is_next);
        self.rest = &self.rest[found.map_or(0, |word| word.len())..];
        found.is_some()
    }

    /// Does what [`Self::take`] does, after any spaces.
    fn take_spaced(&mut self, words: &[&str]) -> bool {
        let take = |reader: &mut Self| {
            reader.skip_spaces();
            reader.take(words).then_some(0.0)
        };
        self.attempt(take).is_some()
    }

    fn skip_spaces(&mut self) {
        self.rest = self.rest.trim_start();
    }

    /// Reads nothing if `read` fails.
    fn attempt(&mut self, read: impl FnOnce(&mut Self) -> Option<f64>) -> Option<f64> {
        let before = self.rest;
        let value = read(self);
        if value.is_none() {
            self.rest = before;
        }
        value
    }

    fn sum(&mut self) -> Option<f64> {
        let mut value = self.product()?;
        while let Some(term) = self.attempt(Self::next_term) {
            value += term;
        }
        Some(value)
    }

    fn next_term(&mut self) -> Option<f64> {
        let follows_space = self.rest.starts_with(' ');
        self.skip_spaces();
        let after_sign = self.rest.strip_prefix(['+', '-'])?;
        let is_new_number =
            follows_space && !after_sign.starts_with(' ') && self.variables.is_empty();
        if is_new_number { None } else { self.product() }
    }

    fn product(&mut self) -> Option<f64> {
        let mut value = self.signed()?;
        loop {
            if self.take_spaced(&["*", "·", "⋅"]) {
                value *= self.signed()?;
            } else if self.take_spaced(&["/", "÷", "⁄"]) {
                value /= self.signed()?;
            } else if let Some(factor) = self.attempt(Self::implied_factor) {
                value *= factor;
            } else {
                return Some(value);
            }
        }
    }

    /// The second factor of `2√3`, `2pi` or `2x`.
    fn implied_factor(&mut self) -> Option<f64> {
        if !self.variables.is_empty() {
            self.skip_spaces();
        }
        self.rest.starts_with(|c: char| c.is_alphabetic() || c == '√').then(|| self.signed())?
    }

    fn signed(&mut self) -> Option<f64> {
        self.skip_spaces();
        self.depth += 1;
        let value = if self.depth > DEEPEST {
            None
        } else if self.take(&["-"]) {
            self.signed().map(|value| -value)
        } else if self.take(&["+"]) {
            self.signed()
        } else {
            self.power()
        };
        self.depth -= 1;
        value
    }

    fn power(&mut self) -> Option<f64> {
        let mut value = self.atom()?;
        if self.take(&["^", "**"]) {
            value = value.powf(self.signed()?);
        } else if self.take(&["²"]) {
            value *= value;
        } else if self.take(&["%"]) {
            value /= 100.0;
        }
        self.has_degrees |= self.take_spaced(&DEGREE_SIGNS);
        self.has_radians |= self.take_spaced(&["radianos", "radianes", "radians", "rad"]);
        Some(value)
    }

    fn atom(&mut self) -> Option<f64> {
        if self.rest.starts_with('(') {
            return self.bracketed();
        }
        if self.take(&["sqrt", "raiz", "raíz", "√"]) {
            return self.argument().map(f64::sqrt);
        }
        if self.take(&["sin", "sen"]) {
            return self.of_angle(f64::sin);
        }
        if self.take(&["cos"]) {
            return self.of_angle(f64::cos);
        }
        if self.take(&["tan", "tg"]) {
            return self.of_angle(f64::tan);
        }
        if self.take(&["pi", "π"]) {
            self.has_radians = true;
            return Some(PI);
        }
        match self.decimal() {
            Some(whole) => Some(whole + self.symbol(&VULGAR_FRACTIONS).unwrap_or(0.0)),
            None => self.symbol(&VULGAR_FRACTIONS).or_else(|| self.symbol(self.variables)),
        }
    }

    fn bracketed(&mut self) -> Option<f64> {
        self.take(&["("]);
        self.sum().filter(|_| self.take_spaced(&[")"]))
    }

    fn argument(&mut self) -> Option<f64> {
        self.skip_spaces();
        if self.rest.starts_with('(') { self.bracketed() } else { self.signed() }
    }

    /// Applies a trigonometric function. Its angle is in degrees unless it has π or `rad`.
    fn of_angle(&mut self, function: fn(f64) -> f64) -> Option<f64> {
        let had_radians = std::mem::take(&mut self.has_radians);
        let had_degrees = self.has_degrees;
        let angle = self.argument()?;
        let radians = if self.has_radians { angle } else { angle.to_radians() };
        self.has_radians = had_radians;
        self.has_degrees = had_degrees;
        Some(rounded(function(radians)))
    }

    fn symbol(&mut self, values: &[(char, f64)]) -> Option<f64> {
        let next = self.rest.chars().next()?;
        let &(_, value) = values.iter().find(|(symbol, _)| symbol.eq_ignore_ascii_case(&next))?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(value)
    }

    fn decimal(&mut self) -> Option<f64> {
        let after_digits = |text: &'text str| text.trim_start_matches(|c: char| c.is_ascii_digit());
        let mut rest = after_digits(self.rest);
        if let Some(decimals) = rest.strip_prefix('.').filter(|text| !text.starts_with('.')) {
            rest = after_digits(decimals);
        }
        if let Some(exponent) = rest.strip_prefix(['e', 'E']) {
            let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            if unsigned.starts_with(|c: char| c.is_ascii_digit()) {
                rest = after_digits(unsigned);
            }
        }
        let value = self.rest[..self.rest.len() - rest.len()].parse().ok()?;
        self.rest = rest;
        Some(value)
    }
}
