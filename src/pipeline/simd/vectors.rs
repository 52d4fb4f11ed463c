//! A 3D vector in each lane, stored as a structure of arrays. Each operation rounds as glam's
//! `Vec3` does.

use std::ops::{Add, Mul, Neg, Sub};

use glam::Vec3;

use super::lane_impls::inline_always;
use super::{F32x8, FloatLanes, Isa, LANES, Vec3Lanes};

#[derive(Clone, Copy)]
pub struct Vectors<F> {
    pub x: F,
    pub y: F,
    pub z: F,
}

pub type Vec3x8<S> = Vectors<F32x8<S>>;

impl<F: FloatLanes> From<Vec3> for Vectors<F> {
    #[inline(always)]
    fn from(value: Vec3) -> Self {
        Self::new(value.x.into(), value.y.into(), value.z.into())
    }
}

impl<F: FloatLanes> From<F> for Vectors<F> {
    #[inline(always)]
    fn from(value: F) -> Self {
        Self::new(value, value, value)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),+) => {$(
        impl<F: FloatLanes, T: Into<Vectors<F>>> $operator<T> for Vectors<F> {
            type Output = Self;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method(self, other: T) -> Self {
                let other = other.into();
                Self::new(self.x.$method(other.x), self.y.$method(other.y), self.z.$method(other.z))
            }
        }
    )+};
}

operators!(Add add, Sub sub, Mul mul);

impl<F: FloatLanes> Neg for Vectors<F> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self * F::from(-1.0)
    }
}

impl<F: FloatLanes> Vectors<F> {
    #[inline(always)]
    pub fn new(x: F, y: F, z: F) -> Self {
        Self { x, y, z }
    }
}

impl<S: Isa> Vec3x8<S> {
    #[inline(always)]
    pub fn load([x, y, z]: &[[f32; LANES]; 3]) -> Self {
        Self::new(F32x8::load(x), F32x8::load(y), F32x8::load(z))
    }
}

impl<F: FloatLanes> Vec3Lanes for Vectors<F> {
    type Float = F;
    type Int = F::Int;
    type Mask = F::Mask;

    inline_always! {
        fn from_array([x, y, z]: [F; 3]) -> Self { Self { x, y, z } }
        fn to_array(self) -> [F; 3] { [self.x, self.y, self.z] }

        fn dot(self, other: impl Into<Self>) -> F {
            let products = self * other;
            products.x + products.y + products.z
        }

        fn cross(self, other: Self) -> Self {
            Self::new(self.y, self.z, self.x) * Self::new(other.z, other.x, other.y)
                - Self::new(self.z, self.x, self.y) * Self::new(other.y, other.z, other.x)
        }
    }
}
