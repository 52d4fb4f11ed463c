//! Eight floats or eight integers, with the usual operators. The right operand may also be a plain
//! number, which then applies to every lane.

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Shl, Shr, Sub};

use super::{BitSet, Isa, LANES, Mask};

#[derive(Clone, Copy)]
pub struct F32x8<S: Isa>(pub(super) S::F32x8);

/// Its arithmetic wraps on overflow.
#[derive(Clone, Copy)]
pub struct I32x8<S: Isa>(pub(super) S::I32x8);

impl<S: Isa> From<f32> for F32x8<S> {
    #[inline(always)]
    fn from(value: f32) -> Self {
        Self::splat(value)
    }
}

impl<S: Isa> From<i32> for I32x8<S> {
    #[inline(always)]
    fn from(value: i32) -> Self {
        Self::splat(value)
    }
}

macro_rules! operators {
    ($lanes:ident: $($operator:ident $method:ident $instruction:ident),+) => {$(
        impl<S: Isa, T: Into<$lanes<S>>> $operator<T> for $lanes<S> {
            type Output = Self;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method(self, other: T) -> Self {
                Self(S::$instruction(self.0, other.into().0))
            }
        }
    )+};
}

operators!(F32x8: Add add add, Sub sub sub, Mul mul mul, Div div div);
operators!(I32x8: Add add int_add, Sub sub int_sub, Mul mul int_mul);
operators!(I32x8: Shl shl shift_left, Shr shr shift_right);
operators!(I32x8: BitAnd bitand and, BitOr bitor or, BitXor bitxor xor);

macro_rules! ordered {
    ($lanes:ident: $min:ident, $max:ident, $less:ident, $equal:ident) => {
        impl<S: Isa> $lanes<S> {
            #[inline(always)]
            pub fn min(self, other: impl Into<Self>) -> Self {
                Self(S::$min(self.0, other.into().0))
            }

            #[inline(always)]
            pub fn max(self, other: impl Into<Self>) -> Self {
                Self(S::$max(self.0, other.into().0))
            }

            #[inline(always)]
            pub fn lt(self, other: impl Into<Self>) -> Mask<S> {
                Mask(S::$less(self.0, other.into().0))
            }

            #[inline(always)]
            pub fn gt(self, other: impl Into<Self>) -> Mask<S> {
                Mask(S::$less(other.into().0, self.0))
            }

            #[inline(always)]
            pub fn equals(self, other: impl Into<Self>) -> Mask<S> {
                Mask(S::$equal(self.0, other.into().0))
            }
        }
    };
}

ordered!(F32x8: min, max, less, equal);
ordered!(I32x8: int_min, int_max, int_less, int_equal);

impl<S: Isa> F32x8<S> {
    #[inline(always)]
    pub fn splat(value: f32) -> Self {
        Self::from_bits(I32x8::splat(value.to_bits().cast_signed()))
    }

    /// Loads the first eight values of the slice.
    #[inline(always)]
    pub fn load(values: &[f32]) -> Self {
        Self::from_bits(I32x8::load(bytemuck::cast_slice(values)))
    }

    #[inline(always)]
    pub fn store(self, out: &mut [f32]) {
        self.to_bits().store(bytemuck::cast_slice_mut(out));
    }

    #[inline(always)]
    pub fn to_array(self) -> [f32; LANES] {
        bytemuck::cast(self.to_bits().to_array())
    }

    /// Lane `i` of result `j` is `rows[i][j]`.
    #[inline(always)]
    pub fn transpose(rows: &[&[f32; 8]; LANES]) -> [Self; 8] {
        let [a, b, c, d, e, f, g, h] = S::transpose(rows);
        [Self(a), Self(b), Self(c), Self(d), Self(e), Self(f), Self(g), Self(h)]
    }

    #[inline(always)]
    pub fn from_bits(bits: I32x8<S>) -> Self {
        Self(S::from_bits(bits.0))
    }

    #[inline(always)]
    pub fn to_bits(self) -> I32x8<S> {
        I32x8(S::to_bits(self.0))
    }

    /// Takes `other` in the lanes where `mask` is set, and keeps `self` in the rest.
    #[inline(always)]
    pub fn select(self, mask: Mask<S>, other: impl Into<Self>) -> Self {
        Self::from_bits(self.to_bits().select(mask, other.into().to_bits()))
    }

    #[inline(always)]
    pub fn zero_unless(self, mask: Mask<S>) -> Self {
        Self::from_bits(self.to_bits() & I32x8(mask.0))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self::from_bits(self.to_bits() & i32::MAX)
    }

    #[inline(always)]
    pub fn recip(self) -> Self {
        Self::splat(1.0) / self
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(S::sqrt(self.0))
    }

    #[inline(always)]
    pub fn floor(self) -> Self {
        Self(S::floor(self.0))
    }

    #[inline(always)]
    pub fn round(self) -> I32x8<S> {
        I32x8(S::round(self.0))
    }

    #[inline(always)]
    pub fn truncate(self) -> I32x8<S> {
        I32x8(S::truncate(self.0))
    }
}

impl<S: Isa> I32x8<S> {
    #[inline(always)]
    pub fn splat(value: i32) -> Self {
        Self(S::splat(value))
    }

    #[inline(always)]
    pub fn lane_numbers() -> Self {
        Self::load(&[0, 1, 2, 3, 4, 5, 6, 7])
    }

    /// Loads the first eight values of the slice.
    #[inline(always)]
    pub fn load(values: &[i32]) -> Self {
        Self(S::load(values.first_chunk().expect("buffers have a spare group at the end")))
    }

    #[inline(always)]
    pub fn store(self, out: &mut [i32]) {
        out[..LANES].copy_from_slice(&self.to_array());
    }

    /// Moves the chosen lanes to the front, in order. The lanes after them are unspecified.
    #[inline(always)]
    pub fn compressed(self, chosen: BitSet) -> Self {
        Self(S::compress(chosen.0 as u8, self.0))
    }

    #[inline(always)]
    pub fn to_array(self) -> [i32; LANES] {
        S::to_array(self.0)
    }

    #[inline(always)]
    pub fn to_float(self) -> F32x8<S> {
        F32x8(S::to_float(self.0))
    }

    /// Takes `other` in the lanes where `mask` is set, and keeps `self` in the rest.
    #[inline(always)]
    pub fn select(self, mask: Mask<S>, other: impl Into<Self>) -> Self {
        Self(S::select(mask.0, other.into().0, self.0))
    }

    /// The lanes in which any of `bits` is set.
    #[inline(always)]
    pub fn has(self, bits: i32) -> Mask<S> {
        !(self & bits).equals(0)
    }

    #[inline(always)]
    pub fn low_bytes(self) -> [u8; LANES] {
        S::low_bytes(self.0)
    }

    /// Reads the little-endian word at each index. An index out of range reads the last word.
    #[inline(always)]
    pub fn gather(self, words: &[[u8; 4]]) -> Self {
        Self(S::gather(words, self.0))
    }

    /// Reads the word at each index and the word after it. Both must exist.
    #[inline(always)]
    pub fn gather_adjacent(self, words: &[[u8; 4]]) -> [Self; 2] {
        let [first, second] = S::gather_adjacent(words, self.0);
        [Self(first), Self(second)]
    }
}
