//! Sixteen lanes: one register of AVX-512, or else a [`Pair`] of eight-lane values. Only shading is
//! this wide, since it is the only part of the fast path that keeps so many lanes busy.

use super::pair::Pair;
use super::{F32x8, FloatLanes, I32x8, Isa, LANES, Vec3x8, Vectors};

pub const WIDE_LANES: usize = 2 * LANES;

/// Sixteen floats, which can be split into halves for code that has eight lanes.
pub trait WideLanes: FloatLanes {
    /// The instruction set of the halves.
    type Isa: Isa;

    fn join(halves: [F32x8<Self::Isa>; 2]) -> Self;
    fn halves(self) -> [F32x8<Self::Isa>; 2];

    #[inline(always)]
    fn join_ints([first, second]: [I32x8<Self::Isa>; 2]) -> Self::Int {
        Self::join([F32x8::from_bits(first), F32x8::from_bits(second)]).to_bits()
    }

    #[inline(always)]
    fn int_halves(ints: Self::Int) -> [I32x8<Self::Isa>; 2] {
        let [first, second] = Self::from_bits(ints).halves();
        [first.to_bits(), second.to_bits()]
    }

    #[inline(always)]
    fn load_ints(values: &[i32; WIDE_LANES]) -> Self::Int {
        Self::join_ints([I32x8::load(values), I32x8::load(&values[LANES..])])
    }

    #[inline(always)]
    fn to_array(self) -> [f32; WIDE_LANES] {
        let [first, second] = self.halves();
        bytemuck::cast([first.to_array(), second.to_array()])
    }
}

impl<F: WideLanes> Vectors<F> {
    #[inline(always)]
    pub fn join([a, b]: [Vec3x8<F::Isa>; 2]) -> Self {
        Self::new(F::join([a.x, b.x]), F::join([a.y, b.y]), F::join([a.z, b.z]))
    }

    #[inline(always)]
    pub fn halves(self) -> [Vec3x8<F::Isa>; 2] {
        let x = self.x.halves();
        let y = self.y.halves();
        let z = self.z.halves();
        [Vectors::new(x[0], y[0], z[0]), Vectors::new(x[1], y[1], z[1])]
    }
}

/// Work that can be done with any type of sixteen lanes.
pub trait WideKernel {
    fn run<F: WideLanes>(self);
}

impl<S: Isa> WideLanes for Pair<F32x8<S>> {
    type Isa = S;

    #[inline(always)]
    fn join([first, second]: [F32x8<S>; 2]) -> Self {
        Self(first, second)
    }

    #[inline(always)]
    fn halves(self) -> [F32x8<S>; 2] {
        [self.0, self.1]
    }
}
