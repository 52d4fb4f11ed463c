//! Two groups of lanes that are worked on as one, twice as wide.
//!
//! Shading is a long chain of square roots and divisions, each of which waits for the one before.
//! A pair interleaves two such chains, so the processor works on one while the other waits.

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Not, Shr, Sub};

use super::lane_impls::inline_always;
use super::lanes::{FloatLanes, IntLanes, MaskLanes};

#[derive(Clone, Copy)]
pub struct Pair<T>(pub T, pub T);

/// A plain value applies to both halves.
macro_rules! from_plain {
    ($($plain:ty),+) => {$(
        impl<T: From<$plain>> From<$plain> for Pair<T> {
            #[inline(always)]
            fn from(value: $plain) -> Self {
                Self(value.into(), value.into())
            }
        }
    )+};
}

from_plain!(bool, i32, f32);

macro_rules! operators {
    ($($operator:ident $method:ident [$($plain:ty),*]),+) => {$(
        impl<T: $operator<U, Output = T>, U> $operator<Pair<U>> for Pair<T> {
            type Output = Self;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method(self, other: Pair<U>) -> Self {
                Self(self.0.$method(other.0), self.1.$method(other.1))
            }
        }

        $(impl<T: $operator<$plain, Output = T>> $operator<$plain> for Pair<T> {
            type Output = Self;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method(self, other: $plain) -> Self {
                Self(self.0.$method(other), self.1.$method(other))
            }
        })*
    )+};
}

operators!(Add add [i32, f32], Sub sub [i32, f32], Mul mul [i32, f32]);
operators!(Div div [], Shr shr [i32], BitAnd bitand [i32], BitOr bitor [], BitXor bitxor []);

impl<T: Not<Output = T>> Not for Pair<T> {
    type Output = Self;

    inline_always! {
        fn not(self) -> Self { Self(!self.0, !self.1) }
    }
}

/// Defines methods that call their namesakes on both halves. A second argument becomes a pair.
macro_rules! on_halves {
    ($($name:ident($($other:ident)?) -> $result:ty;)+) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $name(self $(, $other: impl Into<Self>)?) -> $result {
            $(let $other: Self = $other.into();)?
            Pair(self.0.$name($($other.0)?), self.1.$name($($other.1)?))
        }
    )+};
}

impl<M: MaskLanes> MaskLanes for Pair<M> {
    inline_always! {
        fn any(self) -> bool { (self.0 | self.1).any() }
    }
}

impl<F: FloatLanes> FloatLanes for Pair<F> {
    type Mask = Pair<F::Mask>;
    type Int = Pair<F::Int>;

    on_halves! {
        lt(other) -> Self::Mask;
        gt(other) -> Self::Mask;
        min(other) -> Self;
        max(other) -> Self;
        abs() -> Self;
        recip() -> Self;
        sqrt() -> Self;
        floor() -> Self;
        truncate() -> Self::Int;
        round() -> Self::Int;
        to_bits() -> Self::Int;
    }

    inline_always! {
        fn compile<R>(work: impl FnOnce() -> R) -> R { F::compile(work) }
        fn from_bits(bits: Self::Int) -> Self { Self(F::from_bits(bits.0), F::from_bits(bits.1)) }

        fn select(self, mask: Self::Mask, other: impl Into<Self>) -> Self {
            let other: Self = other.into();
            Self(self.0.select(mask.0, other.0), self.1.select(mask.1, other.1))
        }

        fn zero_unless(self, mask: Self::Mask) -> Self {
            Self(self.0.zero_unless(mask.0), self.1.zero_unless(mask.1))
        }

        fn map_where(self, mask: Self::Mask, function: impl Fn(f32) -> f32) -> Self {
            Self(self.0.map_where(mask.0, &function), self.1.map_where(mask.1, &function))
        }
    }
}

impl<I: IntLanes> IntLanes for Pair<I> {
    type Float = Pair<I::Float>;
    type Mask = Pair<I::Mask>;

    on_halves! {
        to_float() -> Self::Float;
    }

    inline_always! {
        fn lt(self, other: i32) -> Self::Mask { Pair(self.0.lt(other), self.1.lt(other)) }
        fn gt(self, other: i32) -> Self::Mask { Pair(self.0.gt(other), self.1.gt(other)) }
        fn min(self, other: i32) -> Self { Self(self.0.min(other), self.1.min(other)) }

        fn equals(self, other: i32) -> Self::Mask {
            Pair(self.0.equals(other), self.1.equals(other))
        }

        fn select(self, mask: Self::Mask, other: impl Into<Self>) -> Self {
            let other: Self = other.into();
            Self(self.0.select(mask.0, other.0), self.1.select(mask.1, other.1))
        }

        fn gather(self, words: &[[u8; 4]]) -> Self {
            Self(self.0.gather(words), self.1.gather(words))
        }

        fn gather_adjacent(self, words: &[[u8; 4]]) -> [Self; 2] {
            let first = self.0.gather_adjacent(words);
            let second = self.1.gather_adjacent(words);
            [Self(first[0], second[0]), Self(first[1], second[1])]
        }

        fn first_where(self, mask: Self::Mask) -> Option<i32> {
            self.0.first_where(mask.0).or(self.1.first_where(mask.1))
        }
    }
}
