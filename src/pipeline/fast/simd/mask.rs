//! A choice of lanes.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use super::LANES;

/// A bit for each lane. Iterating gives the numbers of the chosen ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mask(pub u16);

impl Mask {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u16::MAX);

    /// The first `count` lanes, or all of them.
    #[inline]
    pub fn leading(count: usize) -> Self {
        Self(((1u32 << count.min(LANES)) - 1) as u16)
    }

    #[inline]
    pub fn all_if(condition: bool) -> Self {
        if condition { Self::ALL } else { Self::NONE }
    }

    #[inline]
    pub fn any(self) -> bool {
        self != Self::NONE
    }

    #[inline]
    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    #[inline]
    pub fn first(self) -> Option<usize> {
        self.any().then_some(self.0.trailing_zeros() as usize)
    }
}

impl IntoIterator for Mask {
    type Item = usize;
    type IntoIter = Chosen;

    #[inline]
    fn into_iter(self) -> Chosen {
        Chosen(self)
    }
}

pub struct Chosen(Mask);

impl Iterator for Chosen {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let Self(left) = self;
        left.first().inspect(|_| left.0 &= left.0 - 1)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),+) => {$(
        impl $operator for Mask {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )+};
}

operators!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl Not for Mask {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(!self.0)
    }
}
