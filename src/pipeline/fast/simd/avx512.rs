//! AVX-512: sixteen lanes in one register.
#![expect(unsafe_code, reason = "intrinsics need their instruction set, which `Supported` has checked for")]

use std::arch::x86_64::*;

use super::{Isa, LANES, Table, last_index};

#[derive(Clone, Copy)]
pub struct Avx512;

pub fn is_supported() -> bool {
    is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq") && super::avx2::is_supported()
}

#[target_feature(enable = "avx512f,avx512dq,avx2,bmi1,popcnt")]
fn with_features<R>(work: impl FnOnce() -> R) -> R {
    work()
}

macro_rules! intrinsics {
    ($($name:ident($($arg:ident: $from:ty),+) -> $to:ty = $value:expr;)+) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $name($($arg: $from),+) -> $to {
            // SAFETY: the processor has AVX-512. Loads and stores cover just the array that they are given, and a
            // gather's indices are first limited to its slice.
            unsafe { $value }
        }
    )+};
}

type F = __m512;
type I = __m512i;

impl Isa for Avx512 {
    type Floats = F;
    type Ints = I;

    #[inline(always)]
    fn compile<R>(work: impl FnOnce() -> R) -> R {
        // SAFETY: the processor has these features.
        unsafe { with_features(work) }
    }

    intrinsics! {
        splat(value: i32) -> I = _mm512_set1_epi32(value);
        load(values: &[i32; LANES]) -> I = _mm512_loadu_epi32(values.as_ptr());
        to_array(a: I) -> [i32; LANES] = std::mem::transmute::<I, [i32; LANES]>(a);
        to_bits(a: F) -> I = _mm512_castps_si512(a);
        from_bits(a: I) -> F = _mm512_castsi512_ps(a);
        to_float(a: I) -> F = _mm512_cvtepi32_ps(a);
        round(a: F) -> I = _mm512_cvtps_epi32(a);
        truncate(a: F) -> I = _mm512_cvttps_epi32(a);
        add(a: F, b: F) -> F = _mm512_add_ps(a, b);
        sub(a: F, b: F) -> F = _mm512_sub_ps(a, b);
        mul(a: F, b: F) -> F = _mm512_mul_ps(a, b);
        div(a: F, b: F) -> F = _mm512_div_ps(a, b);
        min(a: F, b: F) -> F = _mm512_min_ps(a, b);
        max(a: F, b: F) -> F = _mm512_max_ps(a, b);
        sqrt(a: F) -> F = _mm512_sqrt_ps(a);
        floor(a: F) -> F = _mm512_roundscale_ps::<_MM_FROUND_FLOOR>(a);
        less(a: F, b: F) -> u16 = _mm512_cmplt_ps_mask(a, b);
        equal(a: F, b: F) -> u16 = _mm512_cmpeq_ps_mask(a, b);
        int_add(a: I, b: I) -> I = _mm512_add_epi32(a, b);
        int_sub(a: I, b: I) -> I = _mm512_sub_epi32(a, b);
        int_mul(a: I, b: I) -> I = _mm512_mullo_epi32(a, b);
        int_min(a: I, b: I) -> I = _mm512_min_epi32(a, b);
        int_max(a: I, b: I) -> I = _mm512_max_epi32(a, b);
        and(a: I, b: I) -> I = _mm512_and_epi32(a, b);
        or(a: I, b: I) -> I = _mm512_or_epi32(a, b);
        xor(a: I, b: I) -> I = _mm512_xor_epi32(a, b);
        shift_left(a: I, b: I) -> I = _mm512_sllv_epi32(a, b);
        shift_right(a: I, b: I) -> I = _mm512_srav_epi32(a, b);
        int_less(a: I, b: I) -> u16 = _mm512_cmplt_epi32_mask(a, b);
        int_equal(a: I, b: I) -> u16 = _mm512_cmpeq_epi32_mask(a, b);
        select(mask: u16, set: I, clear: I) -> I = _mm512_mask_blend_epi32(mask, clear, set);

        // Compressing straight to memory is very slow on some processors.
        compress(mask: u16, a: I, out: &mut [i32; LANES]) -> () =
            _mm512_storeu_epi32(out.as_mut_ptr(), _mm512_mask_compress_epi32(a, mask, a));

        look_up(table: &Table, indices: I) -> I = {
            let [first, second, third, fourth] = std::mem::transmute::<Table, [I; 4]>(*table);
            let low = _mm512_permutex2var_epi32(first, indices, second);
            let high = _mm512_permutex2var_epi32(third, indices, fourth);
            _mm512_mask_blend_epi32(_mm512_test_epi32_mask(indices, _mm512_set1_epi32(32)), low, high)
        };

        gather(texels: &[[u8; 4]], indices: I) -> I = {
            let limited = _mm512_min_epu32(indices, _mm512_set1_epi32(last_index(texels)));
            _mm512_i32gather_epi32::<4>(limited, texels.as_ptr().cast())
        };

        transpose(rows: &[&[f32; 8]; LANES]) -> [F; 8] = {
            let (first, second) = (columns(rows, 0), columns(rows, 4));
            let mut out = [_mm512_setzero_ps(); 8];
            for column in 0..4 {
                out[column] = _mm512_shuffle_f32x4::<0x88>(first[column], second[column]);
                out[column + 4] = _mm512_shuffle_f32x4::<0xDD>(first[column], second[column]);
            }
            out
        };
    }
}

/// Transposes the 4x4 blocks of the eight rows from `2 * half`. Result `c` holds columns `c` and `c + 4` of four
/// rows, and then of the next four.
#[inline]
#[target_feature(enable = "avx512f,avx512dq")]
fn columns(rows: &[&[f32; 8]; LANES], half: usize) -> [F; 4] {
    let row = |index: usize| bytemuck::cast::<_, __m256>(*rows[2 * half + index]);
    let pair = |index| _mm512_insertf32x8::<1>(_mm512_castps256_ps512(row(index)), row(index + 4));
    let (a, b, c, d) = (pair(0), pair(1), pair(2), pair(3));
    let (low_ab, high_ab) = (_mm512_unpacklo_ps(a, b), _mm512_unpackhi_ps(a, b));
    let (low_cd, high_cd) = (_mm512_unpacklo_ps(c, d), _mm512_unpackhi_ps(c, d));
    [
        _mm512_shuffle_ps::<0x44>(low_ab, low_cd),
        _mm512_shuffle_ps::<0xEE>(low_ab, low_cd),
        _mm512_shuffle_ps::<0x44>(high_ab, high_cd),
        _mm512_shuffle_ps::<0xEE>(high_ab, high_cd),
    ]
}
