//! The AVX-512 instruction set of x86-64, which holds sixteen lanes in one register. Gathers are
//! done on each half by [`Avx2`].
#![expect(
    unsafe_code,
    reason = "intrinsics need their instruction set, which `SupportedIsa` has checked for"
)]

use std::arch::x86_64::*;
use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Not, Shr, Sub};

use bytemuck::cast;

use super::avx2::{self, Avx2};
use super::{F32x8, FloatLanes, IntLanes, MaskLanes, WIDE_LANES, WideLanes};

#[derive(Clone, Copy)]
pub struct F32x16(__m512);

#[derive(Clone, Copy)]
pub struct I32x16(__m512i);

/// A bit for each lane.
#[derive(Clone, Copy)]
pub struct Mask16(__mmask16);

/// No instruction of VBMI2 is used. Asking for it rules out the first processors with AVX-512,
/// which lower their clock speed while they use the wide registers.
pub fn is_supported() -> bool {
    avx2::is_supported()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512vbmi2")
}

#[target_feature(enable = "avx2,bmi1,popcnt,avx512f,avx512dq,avx512vl")]
fn with_features<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// Defines methods whose bodies may use intrinsics.
macro_rules! methods {
    ($(fn $name:ident $arguments:tt -> $result:ty $body:block)+) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $name $arguments -> $result {
            // SAFETY: the processor has AVX-512.
            #[allow(unused_unsafe, reason = "a few of them need no instruction")]
            unsafe { $body }
        }
    )+};
}

macro_rules! operators {
    ($lanes:ident: $($operator:ident $method:ident $function:path),+) => {$(
        impl<T: Into<$lanes>> $operator<T> for $lanes {
            type Output = Self;

            methods! {
                fn $method(self, other: T) -> Self { Self($function(self.0, other.into().0)) }
            }
        }
    )+};
}

operators!(F32x16: Add add _mm512_add_ps, Sub sub _mm512_sub_ps);
operators!(F32x16: Mul mul _mm512_mul_ps, Div div _mm512_div_ps);
operators!(I32x16: Add add _mm512_add_epi32, Sub sub _mm512_sub_epi32);
operators!(I32x16: Mul mul _mm512_mullo_epi32, Shr shr _mm512_srav_epi32);
operators!(I32x16: BitAnd bitand _mm512_and_si512, BitOr bitor _mm512_or_si512);
operators!(Mask16: BitAnd bitand u16::bitand, BitOr bitor u16::bitor, BitXor bitxor u16::bitxor);

impl From<f32> for F32x16 {
    methods! { fn from(value: f32) -> Self { Self(cast([value; WIDE_LANES])) } }
}

impl From<i32> for I32x16 {
    methods! { fn from(value: i32) -> Self { Self(cast([value; WIDE_LANES])) } }
}

impl From<bool> for Mask16 {
    methods! { fn from(value: bool) -> Self { Self(if value { u16::MAX } else { 0 }) } }
}

impl Not for Mask16 {
    type Output = Self;

    methods! { fn not(self) -> Self { Self(!self.0) } }
}

impl MaskLanes for Mask16 {
    methods! { fn any(self) -> bool { self.0 != 0 } }
}

impl FloatLanes for F32x16 {
    type Mask = Mask16;
    type Int = I32x16;

    #[inline(always)]
    fn compile<R>(work: impl FnOnce() -> R) -> R {
        // SAFETY: the processor has these features.
        unsafe { with_features(work) }
    }

    methods! {
        fn gt(self, other: impl Into<Self>) -> Mask16 { other.into().lt(self) }
        fn min(self, other: impl Into<Self>) -> Self { Self(_mm512_min_ps(self.0, other.into().0)) }
        fn max(self, other: impl Into<Self>) -> Self { Self(_mm512_max_ps(self.0, other.into().0)) }
        fn zero_unless(self, mask: Mask16) -> Self { Self(_mm512_maskz_mov_ps(mask.0, self.0)) }
        fn abs(self) -> Self { Self(_mm512_abs_ps(self.0)) }
        fn recip(self) -> Self { Self::from(1.0) / self }
        fn sqrt(self) -> Self { Self(_mm512_sqrt_ps(self.0)) }
        fn floor(self) -> Self { Self(_mm512_roundscale_ps::<_MM_FROUND_FLOOR>(self.0)) }
        fn truncate(self) -> I32x16 { I32x16(_mm512_cvttps_epi32(self.0)) }
        fn round(self) -> I32x16 { I32x16(_mm512_cvtps_epi32(self.0)) }
        fn to_bits(self) -> I32x16 { I32x16(_mm512_castps_si512(self.0)) }
        fn from_bits(bits: I32x16) -> Self { Self(_mm512_castsi512_ps(bits.0)) }

        fn lt(self, other: impl Into<Self>) -> Mask16 {
            Mask16(_mm512_cmp_ps_mask::<_CMP_LT_OQ>(self.0, other.into().0))
        }

        fn select(self, mask: Mask16, other: impl Into<Self>) -> Self {
            Self(_mm512_mask_blend_ps(mask.0, self.0, other.into().0))
        }

        fn map_where(self, mask: Mask16, function: impl Fn(f32) -> f32) -> Self {
            let mut values = self.to_array();
            for lane in super::BitSet(mask.0.into()) {
                values[lane] = function(values[lane]);
            }
            Self(cast(values))
        }
    }
}

impl IntLanes for I32x16 {
    type Float = F32x16;
    type Mask = Mask16;

    methods! {
        fn min(self, other: i32) -> Self { Self(_mm512_min_epi32(self.0, Self::from(other).0)) }
        fn to_float(self) -> F32x16 { F32x16(_mm512_cvtepi32_ps(self.0)) }

        fn lt(self, other: i32) -> Mask16 {
            Mask16(_mm512_cmplt_epi32_mask(self.0, Self::from(other).0))
        }

        fn gt(self, other: i32) -> Mask16 {
            Mask16(_mm512_cmpgt_epi32_mask(self.0, Self::from(other).0))
        }

        fn equals(self, other: i32) -> Mask16 {
            Mask16(_mm512_cmpeq_epi32_mask(self.0, Self::from(other).0))
        }

        fn select(self, mask: Mask16, other: impl Into<Self>) -> Self {
            Self(_mm512_mask_blend_epi32(mask.0, self.0, other.into().0))
        }

        fn gather(self, words: &[[u8; 4]]) -> Self {
            let [first, second] = F32x16::int_halves(self);
            F32x16::join_ints([first.gather(words), second.gather(words)])
        }

        fn gather_adjacent(self, words: &[[u8; 4]]) -> [Self; 2] {
            let [first, second] = F32x16::int_halves(self);
            let first = first.gather_adjacent(words);
            let second = second.gather_adjacent(words);
            [F32x16::join_ints([first[0], second[0]]), F32x16::join_ints([first[1], second[1]])]
        }

        fn first_where(self, mask: Mask16) -> Option<i32> {
            let values: [i32; WIDE_LANES] = cast(self.0);
            values.get(mask.0.trailing_zeros() as usize).copied()
        }
    }
}

impl WideLanes for F32x16 {
    type Isa = Avx2;

    methods! {
        fn join(halves: [F32x8<Avx2>; 2]) -> Self {
            Self(_mm512_insertf32x8::<1>(_mm512_castps256_ps512(halves[0].0), halves[1].0))
        }

        fn halves(self) -> [F32x8<Avx2>; 2] {
            [F32x8(_mm512_castps512_ps256(self.0)), F32x8(_mm512_extractf32x8_ps::<1>(self.0))]
        }
    }
}
