//! The traits that let shading be written once, for one pixel or for many.
//!
//! | Trait | One lane | Eight lanes |
//! |---|---|---|
//! | [`FloatLanes`] | `f32` | [`F32x8`](super::F32x8) |
//! | [`IntLanes`] | `i32` | [`I32x8`](super::I32x8) |
//! | [`MaskLanes`] | `bool` | [`Mask`](super::Mask) |
//! | [`Vec3Lanes`] | `Vec3` | [`Vec3x8`](super::Vec3x8) |
//!
//! The types of sixteen lanes are the [`WideLanes`](super::WideLanes).
//!
//! Generic code is ordinary arithmetic with one difference: lanes cannot branch apart. A comparison
//! gives a mask, and `if c { b } else { a }` is written `a.select(c, b)`. `from` copies a plain
//! value into every lane. All widths round alike, so they give the same bits.

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Shr, Sub};

use glam::{Mat3, Mat4, Vec3, Vec4};

/// A boolean in each lane.
pub trait MaskLanes:
    Copy
    + From<bool>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
{
    fn any(self) -> bool;
}

/// Addition, subtraction and multiplication by a `T`.
pub trait Arithmetic<T>:
    Add<T, Output = Self> + Sub<T, Output = Self> + Mul<T, Output = Self>
{
}

impl<T, U: Add<T, Output = U> + Sub<T, Output = U> + Mul<T, Output = U>> Arithmetic<T> for U {}

/// A float in each lane.
pub trait FloatLanes:
    Copy + From<f32> + Arithmetic<Self> + Arithmetic<f32> + Div<Output = Self>
{
    type Mask: MaskLanes;
    type Int: IntLanes<Float = Self, Mask = Self::Mask>;

    /// Runs `work` with the instructions that this type needs. Use it through `compiled_for!`.
    fn compile<R>(work: impl FnOnce() -> R) -> R;

    fn lt(self, other: impl Into<Self>) -> Self::Mask;
    fn gt(self, other: impl Into<Self>) -> Self::Mask;
    /// Takes `other` in the lanes where `mask` is set, and keeps `self` in the rest.
    fn select(self, mask: Self::Mask, other: impl Into<Self>) -> Self;
    fn zero_unless(self, mask: Self::Mask) -> Self;
    /// Like `max`, it gives `other` when either is NaN.
    fn min(self, other: impl Into<Self>) -> Self;
    fn max(self, other: impl Into<Self>) -> Self;
    fn abs(self) -> Self;
    fn recip(self) -> Self;
    fn sqrt(self) -> Self;
    fn floor(self) -> Self;
    /// Rounds towards zero. The result is unspecified for a value outside the range of `i32`.
    fn truncate(self) -> Self::Int;
    /// Rounds to the nearest integer, and a tie to the even one. The same range applies.
    fn round(self) -> Self::Int;
    fn to_bits(self) -> Self::Int;
    fn from_bits(bits: Self::Int) -> Self;
    /// Calls a scalar function on each lane of `mask`, for work that has no SIMD instruction.
    fn map_where(self, mask: Self::Mask, function: impl Fn(f32) -> f32) -> Self;

    /// Linear interpolation: `self` when `t` is 0, and `to` when it is 1.
    #[inline(always)]
    fn mix(self, to: Self, t: Self) -> Self {
        self + (to - self) * t
    }
}

/// An integer in each lane.
pub trait IntLanes:
    Copy
    + From<i32>
    + Arithmetic<Self>
    + Arithmetic<i32>
    + BitOr<Output = Self>
    + BitAnd<i32, Output = Self>
    + Shr<i32, Output = Self>
{
    type Float;
    type Mask: MaskLanes;

    fn lt(self, other: i32) -> Self::Mask;
    fn gt(self, other: i32) -> Self::Mask;
    fn equals(self, other: i32) -> Self::Mask;
    /// Takes `other` in the lanes where `mask` is set, and keeps `self` in the rest.
    fn select(self, mask: Self::Mask, other: impl Into<Self>) -> Self;
    fn min(self, other: i32) -> Self;
    fn to_float(self) -> Self::Float;
    /// Reads the little-endian word at each index. An index out of range reads the last word.
    fn gather(self, words: &[[u8; 4]]) -> Self;
    /// Reads the word at each index and the word after it. Both must exist.
    fn gather_adjacent(self, words: &[[u8; 4]]) -> [Self; 2];
    /// The value in the first lane where `mask` is set.
    fn first_where(self, mask: Self::Mask) -> Option<i32>;

    /// Yields each distinct value among the lanes of `mask`, with the lanes that hold it. This is
    /// how lanes that need different mipmaps or shadow maps take turns.
    #[inline(always)]
    fn distinct(self, mask: Self::Mask) -> Distinct<Self> {
        Distinct { values: self, remaining: mask }
    }
}

/// The iterator of [`IntLanes::distinct`].
pub struct Distinct<I: IntLanes> {
    values: I,
    remaining: I::Mask,
}

impl<I: IntLanes> Iterator for Distinct<I> {
    type Item = (i32, I::Mask);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let value = self.values.first_where(self.remaining)?;
        let lanes = self.remaining & self.values.equals(value);
        self.remaining = self.remaining ^ lanes;
        Some((value, lanes))
    }
}

/// A vector or a colour in each lane.
pub trait Vec3Lanes:
    Copy
    + From<Vec3>
    + Arithmetic<Self>
    + Arithmetic<Vec3>
    + Mul<<Self as Vec3Lanes>::Float, Output = Self>
    + Neg<Output = Self>
{
    type Float: FloatLanes<Mask = Self::Mask, Int = Self::Int>;
    type Int: IntLanes<Float = Self::Float, Mask = Self::Mask>;
    type Mask: MaskLanes;

    fn from_array(components: [Self::Float; 3]) -> Self;
    fn to_array(self) -> [Self::Float; 3];
    fn dot(self, other: impl Into<Self>) -> Self::Float;
    fn cross(self, other: Self) -> Self;

    /// The same value in all three components.
    #[inline(always)]
    fn splat(value: Self::Float) -> Self {
        Self::from_array([value; 3])
    }

    /// Takes `other` in the lanes where `mask` is set, and keeps `self` in the rest.
    #[inline(always)]
    fn choose(self, mask: Self::Mask, other: Self) -> Self {
        let [x, y, z] = self.to_array();
        let [other_x, other_y, other_z] = other.to_array();
        Self::from_array([
            x.select(mask, other_x),
            y.select(mask, other_y),
            z.select(mask, other_z),
        ])
    }

    /// Clamps each component to the range from 0 to `limit`. NaN becomes 0.
    #[inline(always)]
    fn clamped(self, limit: f32) -> Self {
        let [x, y, z] = self.to_array();
        Self::from_array([x.max(0.0), y.max(0.0), z.max(0.0)]).at_most(limit)
    }

    /// Clamps each component from above.
    #[inline(always)]
    fn at_most(self, limit: f32) -> Self {
        let [x, y, z] = self.to_array();
        Self::from_array([x.min(limit), y.min(limit), z.min(limit)])
    }

    /// The dot product of the point (x, y, z, 1) with one row of a matrix.
    #[inline(always)]
    fn dot4(self, row: Vec4) -> Self::Float {
        self.dot(row.truncate()) + row.w
    }

    /// Transforms a point by the first three rows of `matrix`.
    #[inline(always)]
    fn transformed(self, matrix: &Mat4) -> Self {
        Self::from_array([
            self.dot4(matrix.row(0)),
            self.dot4(matrix.row(1)),
            self.dot4(matrix.row(2)),
        ])
    }

    /// Transforms a direction by `matrix`.
    #[inline(always)]
    fn linearly_transformed(self, matrix: &Mat3) -> Self {
        Self::from_array([
            self.dot(matrix.row(0)),
            self.dot(matrix.row(1)),
            self.dot(matrix.row(2)),
        ])
    }
}
