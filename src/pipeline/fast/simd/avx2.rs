//! AVX2: sixteen lanes in two registers.
#![expect(unsafe_code, reason = "intrinsics need their instruction set, which `Supported` has checked for")]

use std::arch::x86_64::*;

use super::{Isa, LANES, Table, last_index};

#[derive(Clone, Copy)]
pub struct Avx2;

pub fn is_supported() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("popcnt")
}

#[target_feature(enable = "avx2,bmi1,popcnt")]
fn with_features<R>(work: impl FnOnce() -> R) -> R {
    work()
}

macro_rules! intrinsics {
    ($($name:ident($($arg:ident: $from:ty),+) -> $to:ty = $value:expr;)+) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $name($($arg: $from),+) -> $to {
            // SAFETY: the processor has AVX2. Loads cover just the array that they are given, and a gather's indices
            // are first limited to its slice.
            unsafe { $value }
        }
    )+};
}

/// An intrinsic on each half of its arguments.
macro_rules! halves {
    ($intrinsic:expr, $($arg:expr),+) => {
        [$intrinsic($($arg[0]),+), $intrinsic($($arg[1]),+)]
    };
}

type F = [__m256; 2];
type I = [__m256i; 2];

impl Isa for Avx2 {
    type Floats = F;
    type Ints = I;

    #[inline(always)]
    fn compile<R>(work: impl FnOnce() -> R) -> R {
        // SAFETY: the processor has these features.
        unsafe { with_features(work) }
    }

    intrinsics! {
        splat(value: i32) -> I = [_mm256_set1_epi32(value); 2];
        load(values: &[i32; LANES]) -> I = std::mem::transmute::<[i32; LANES], I>(*values);
        to_array(a: I) -> [i32; LANES] = std::mem::transmute::<I, [i32; LANES]>(a);
        to_bits(a: F) -> I = halves!(_mm256_castps_si256, a);
        from_bits(a: I) -> F = halves!(_mm256_castsi256_ps, a);
        to_float(a: I) -> F = halves!(_mm256_cvtepi32_ps, a);
        round(a: F) -> I = halves!(_mm256_cvtps_epi32, a);
        truncate(a: F) -> I = halves!(_mm256_cvttps_epi32, a);
        add(a: F, b: F) -> F = halves!(_mm256_add_ps, a, b);
        sub(a: F, b: F) -> F = halves!(_mm256_sub_ps, a, b);
        mul(a: F, b: F) -> F = halves!(_mm256_mul_ps, a, b);
        div(a: F, b: F) -> F = halves!(_mm256_div_ps, a, b);
        min(a: F, b: F) -> F = halves!(_mm256_min_ps, a, b);
        max(a: F, b: F) -> F = halves!(_mm256_max_ps, a, b);
        sqrt(a: F) -> F = halves!(_mm256_sqrt_ps, a);
        floor(a: F) -> F = halves!(_mm256_floor_ps, a);
        less(a: F, b: F) -> u16 = signs(halves!(_mm256_cmp_ps::<_CMP_LT_OQ>, a, b));
        equal(a: F, b: F) -> u16 = signs(halves!(_mm256_cmp_ps::<_CMP_EQ_OQ>, a, b));
        int_add(a: I, b: I) -> I = halves!(_mm256_add_epi32, a, b);
        int_sub(a: I, b: I) -> I = halves!(_mm256_sub_epi32, a, b);
        int_mul(a: I, b: I) -> I = halves!(_mm256_mullo_epi32, a, b);
        int_min(a: I, b: I) -> I = halves!(_mm256_min_epi32, a, b);
        int_max(a: I, b: I) -> I = halves!(_mm256_max_epi32, a, b);
        and(a: I, b: I) -> I = halves!(_mm256_and_si256, a, b);
        or(a: I, b: I) -> I = halves!(_mm256_or_si256, a, b);
        xor(a: I, b: I) -> I = halves!(_mm256_xor_si256, a, b);
        shift_left(a: I, b: I) -> I = halves!(_mm256_sllv_epi32, a, b);
        shift_right(a: I, b: I) -> I = halves!(_mm256_srav_epi32, a, b);
        int_less(a: I, b: I) -> u16 = signs(Self::from_bits(halves!(_mm256_cmpgt_epi32, b, a)));
        int_equal(a: I, b: I) -> u16 = signs(Self::from_bits(halves!(_mm256_cmpeq_epi32, a, b)));

        select(mask: u16, set: I, clear: I) -> I = {
            let to_sign = Self::load(&[31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, 16]);
            let signs = Self::from_bits(Self::shift_left(Self::splat(mask.into()), to_sign));
            let (set, clear) = (Self::from_bits(set), Self::from_bits(clear));
            Self::to_bits(halves!(_mm256_blendv_ps, clear, set, signs))
        };

        compress(mask: u16, a: I, out: &mut [i32; LANES]) -> () = {
            let mut start = 0;
            for (half, bits) in a.into_iter().zip(mask.to_le_bytes()) {
                let order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(SET_BITS[usize::from(bits)]));
                let packed: [i32; 8] = bytemuck::cast(_mm256_permutevar8x32_epi32(half, order));
                out[start..start + 8].copy_from_slice(&packed);
                start = bits.count_ones() as usize;
            }
        };

        look_up(table: &Table, indices: I) -> I = {
            let limited = Self::and(indices, Self::splat(table.0.len() as i32 - 1));
            halves!(_mm256_i32gather_epi32::<4>, [table.0.as_ptr(); 2], limited)
        };

        gather(texels: &[[u8; 4]], indices: I) -> I = {
            let limited = halves!(_mm256_min_epu32, indices, Self::splat(last_index(texels)));
            halves!(_mm256_i32gather_epi32::<4>, [texels.as_ptr().cast(); 2], limited)
        };

        transpose(rows: &[&[f32; 8]; LANES]) -> [F; 8] = {
            let mut out = [[_mm256_setzero_ps(); 2]; 8];
            for (half, rows) in rows.as_chunks().0.iter().enumerate() {
                let (left, right) = (columns(rows, 0), columns(rows, 1));
                for column in 0..4 {
                    (out[column][half], out[column + 4][half]) = (left[column], right[column]);
                }
            }
            out
        };
    }
}

/// For each byte, the places of its set bits, a byte each.
static SET_BITS: [i64; 256] = {
    let mut table = [0; 256];
    let mut bits = 255usize;
    while bits > 0 {
        let (mut left, mut count) = (bits, 0);
        while left != 0 {
            table[bits] |= (left.trailing_zeros() as i64) << (8 * count);
            (left, count) = (left & (left - 1), count + 1);
        }
        bits -= 1;
    }
    table
};

#[inline]
#[target_feature(enable = "avx2")]
fn signs([low, high]: F) -> u16 {
    (_mm256_movemask_ps(low) | _mm256_movemask_ps(high) << 8) as u16
}

/// The four columns of eight rows' left (0) or right (1) halves.
#[inline]
#[target_feature(enable = "avx2")]
fn columns(rows: &[&[f32; 8]; 8], side: usize) -> [__m256; 4] {
    let part = |row: usize| bytemuck::cast::<_, [__m128; 2]>(*rows[row])[side];
    let pair = |row| _mm256_set_m128(part(row + 4), part(row));
    let (a, b, c, d) = (pair(0), pair(1), pair(2), pair(3));
    let (low_ab, high_ab) = (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
    let (low_cd, high_cd) = (_mm256_unpacklo_ps(c, d), _mm256_unpackhi_ps(c, d));
    [
        _mm256_shuffle_ps::<0x44>(low_ab, low_cd),
        _mm256_shuffle_ps::<0xEE>(low_ab, low_cd),
        _mm256_shuffle_ps::<0x44>(high_ab, high_cd),
        _mm256_shuffle_ps::<0xEE>(high_ab, high_cd),
    ]
}
