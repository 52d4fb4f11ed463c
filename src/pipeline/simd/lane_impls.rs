//! Implements the traits of [`lanes`](super::lanes) for plain numbers and for groups of eight.

use glam::Vec3;

use super::lanes::{FloatLanes, IntLanes, MaskLanes, Vec3Lanes};
use super::{F32x8, I32x8, Isa, Mask};

macro_rules! inline_always {
    ($($method:item)+) => {$(
        #[inline(always)]
        $method
    )+};
}
pub(super) use inline_always;

impl MaskLanes for bool {
    inline_always! {
        fn any(self) -> bool { self }
    }
}

impl FloatLanes for f32 {
    type Mask = bool;
    type Int = i32;

    inline_always! {
        fn compile<R>(work: impl FnOnce() -> R) -> R { work() }
        fn lt(self, other: impl Into<Self>) -> bool { self < other.into() }
        fn gt(self, other: impl Into<Self>) -> bool { self > other.into() }
        fn abs(self) -> Self { self.abs() }
        fn recip(self) -> Self { self.recip() }
        fn sqrt(self) -> Self { self.sqrt() }
        fn floor(self) -> Self { self.floor() }
        fn truncate(self) -> i32 { self as i32 }
        fn round(self) -> i32 { self.round_ties_even() as i32 }
        fn zero_unless(self, mask: bool) -> Self { if mask { self } else { 0.0 } }
        fn to_bits(self) -> i32 { self.to_bits().cast_signed() }
        fn from_bits(bits: i32) -> Self { Self::from_bits(bits.cast_unsigned()) }

        fn min(self, other: impl Into<Self>) -> Self {
            let other = other.into();
            if self < other { self } else { other }
        }

        fn max(self, other: impl Into<Self>) -> Self {
            let other = other.into();
            if self > other { self } else { other }
        }

        fn select(self, mask: bool, other: impl Into<Self>) -> Self {
            if mask { other.into() } else { self }
        }

        fn map_where(self, mask: bool, function: impl Fn(f32) -> f32) -> Self {
            if mask { function(self) } else { self }
        }
    }
}

impl IntLanes for i32 {
    type Float = f32;
    type Mask = bool;

    inline_always! {
        fn lt(self, other: i32) -> bool { self < other }
        fn gt(self, other: i32) -> bool { self > other }
        fn equals(self, other: i32) -> bool { self == other }
        fn min(self, other: i32) -> Self { Ord::min(self, other) }
        fn to_float(self) -> f32 { self as f32 }
        fn first_where(self, mask: bool) -> Option<i32> { mask.then_some(self) }

        fn select(self, mask: bool, other: impl Into<Self>) -> Self {
            if mask { other.into() } else { self }
        }

        fn gather(self, words: &[[u8; 4]]) -> Self {
            Self::from_le_bytes(words[(self as usize).min(words.len() - 1)])
        }

        fn gather_adjacent(self, words: &[[u8; 4]]) -> [Self; 2] {
            [self.gather(words), (self + 1).gather(words)]
        }
    }
}

impl Vec3Lanes for Vec3 {
    type Float = f32;
    type Int = i32;
    type Mask = bool;

    inline_always! {
        fn from_array(components: [f32; 3]) -> Self { Self::from_array(components) }
        fn to_array(self) -> [f32; 3] { self.into() }
        fn dot(self, other: impl Into<Self>) -> f32 { self.dot(other.into()) }
        fn cross(self, other: Self) -> Self { self.cross(other) }
    }
}

impl<S: Isa> MaskLanes for Mask<S> {
    inline_always! {
        fn any(self) -> bool { self.any() }
    }
}

impl<S: Isa> FloatLanes for F32x8<S> {
    type Mask = Mask<S>;
    type Int = I32x8<S>;

    inline_always! {
        fn compile<R>(work: impl FnOnce() -> R) -> R { S::compile(work) }
        fn lt(self, other: impl Into<Self>) -> Mask<S> { self.lt(other) }
        fn gt(self, other: impl Into<Self>) -> Mask<S> { self.gt(other) }
        fn select(self, mask: Mask<S>, other: impl Into<Self>) -> Self { self.select(mask, other) }
        fn zero_unless(self, mask: Mask<S>) -> Self { self.zero_unless(mask) }
        fn min(self, other: impl Into<Self>) -> Self { self.min(other) }
        fn max(self, other: impl Into<Self>) -> Self { self.max(other) }
        fn abs(self) -> Self { self.abs() }
        fn recip(self) -> Self { self.recip() }
        fn sqrt(self) -> Self { self.sqrt() }
        fn floor(self) -> Self { self.floor() }
        fn truncate(self) -> I32x8<S> { self.truncate() }
        fn round(self) -> I32x8<S> { self.round() }
        fn to_bits(self) -> I32x8<S> { self.to_bits() }
        fn from_bits(bits: I32x8<S>) -> Self { Self::from_bits(bits) }

        fn map_where(self, mask: Mask<S>, function: impl Fn(f32) -> f32) -> Self {
            let mut values = self.to_array();
            for lane in mask.bits() {
                values[lane] = function(values[lane]);
            }
            Self::load(&values)
        }
    }
}

impl<S: Isa> IntLanes for I32x8<S> {
    type Float = F32x8<S>;
    type Mask = Mask<S>;

    inline_always! {
        fn lt(self, other: i32) -> Mask<S> { self.lt(other) }
        fn gt(self, other: i32) -> Mask<S> { self.gt(other) }
        fn equals(self, other: i32) -> Mask<S> { self.equals(other) }
        fn select(self, mask: Mask<S>, other: impl Into<Self>) -> Self { self.select(mask, other) }
        fn min(self, other: i32) -> Self { self.min(other) }
        fn to_float(self) -> F32x8<S> { self.to_float() }
        fn gather(self, words: &[[u8; 4]]) -> Self { self.gather(words) }
        fn gather_adjacent(self, words: &[[u8; 4]]) -> [Self; 2] { self.gather_adjacent(words) }
        fn first_where(self, mask: Mask<S>) -> Option<i32> { Some(self.to_array()[mask.first()?]) }
    }
}
