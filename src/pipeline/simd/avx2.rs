//! The AVX2 instruction set of x86-64, which holds all eight lanes in one register.
#![expect(
    unsafe_code,
    reason = "intrinsics need their instruction set, which `SupportedIsa` has checked for"
)]

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{Isa, LANES, SET_BITS, last_index};

#[derive(Clone, Copy)]
pub struct Avx2;

pub fn is_supported() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("popcnt")
}

#[target_feature(enable = "avx2,bmi1,popcnt")]
fn with_features<R>(work: impl FnOnce() -> R) -> R {
    work()
}

macro_rules! intrinsics {
    ($($name:ident($($arg:ident: $from:ty),+) -> $to:ty = $value:expr;)+) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $name($($arg: $from),+) -> $to {
            // SAFETY: the processor has AVX2.
            #[allow(unused_unsafe, reason = "a few of them need no instruction")]
            unsafe { $value }
        }
    )+};
}

type F = __m256;
type I = __m256i;

impl Isa for Avx2 {
    type F32x8 = F;
    type I32x8 = I;

    #[inline(always)]
    fn compile<R>(work: impl FnOnce() -> R) -> R {
        // SAFETY: the processor has these features.
        unsafe { with_features(work) }
    }

    intrinsics! {
        // These are reached through `Into`, which is inlined only if they use no intrinsic.
        splat(value: i32) -> I = cast([value; LANES]);
        from_bits(a: I) -> F = cast(a);

        load(values: &[i32; LANES]) -> I = cast(*values);
        to_array(a: I) -> [i32; LANES] = cast(a);
        to_bits(a: F) -> I = _mm256_castps_si256(a);
        to_float(a: I) -> F = _mm256_cvtepi32_ps(a);
        round(a: F) -> I = _mm256_cvtps_epi32(a);
        truncate(a: F) -> I = _mm256_cvttps_epi32(a);
        add(a: F, b: F) -> F = _mm256_add_ps(a, b);
        sub(a: F, b: F) -> F = _mm256_sub_ps(a, b);
        mul(a: F, b: F) -> F = _mm256_mul_ps(a, b);
        div(a: F, b: F) -> F = _mm256_div_ps(a, b);
        min(a: F, b: F) -> F = _mm256_min_ps(a, b);
        max(a: F, b: F) -> F = _mm256_max_ps(a, b);
        sqrt(a: F) -> F = _mm256_sqrt_ps(a);
        floor(a: F) -> F = _mm256_floor_ps(a);
        int_add(a: I, b: I) -> I = _mm256_add_epi32(a, b);
        int_sub(a: I, b: I) -> I = _mm256_sub_epi32(a, b);
        int_mul(a: I, b: I) -> I = _mm256_mullo_epi32(a, b);
        int_min(a: I, b: I) -> I = _mm256_min_epi32(a, b);
        int_max(a: I, b: I) -> I = _mm256_max_epi32(a, b);
        and(a: I, b: I) -> I = _mm256_and_si256(a, b);
        or(a: I, b: I) -> I = _mm256_or_si256(a, b);
        xor(a: I, b: I) -> I = _mm256_xor_si256(a, b);
        shift_left(a: I, b: I) -> I = _mm256_sllv_epi32(a, b);
        shift_right(a: I, b: I) -> I = _mm256_srav_epi32(a, b);
        less(a: F, b: F) -> I = _mm256_castps_si256(_mm256_cmp_ps::<_CMP_LT_OQ>(a, b));
        equal(a: F, b: F) -> I = _mm256_castps_si256(_mm256_cmp_ps::<_CMP_EQ_OQ>(a, b));
        int_less(a: I, b: I) -> I = _mm256_cmpgt_epi32(b, a);
        int_equal(a: I, b: I) -> I = _mm256_cmpeq_epi32(a, b);
        signs(a: I) -> u8 = _mm256_movemask_ps(_mm256_castsi256_ps(a)) as u8;
        select(mask: I, set: I, clear: I) -> I =
            cast(_mm256_blendv_ps(cast(clear), cast(set), cast(mask)));

        compress(chosen: u8, a: I) -> I = {
            let order = _mm_cvtsi64_si128(cast(SET_BITS[usize::from(chosen)]));
            _mm256_permutevar8x32_epi32(a, _mm256_cvtepu8_epi32(order))
        };

        low_bytes(a: I) -> [u8; LANES] = {
            let halves = _mm256_shuffle_epi8(a, _mm256_set1_epi32(0x0C08_0400));
            let upper = _mm256_extracti128_si256::<1>(halves);
            let joined = _mm_unpacklo_epi32(_mm256_castsi256_si128(halves), upper);
            cast(_mm_cvtsi128_si64(joined))
        };

        equal_entries(table: &[u8; 64], triples: &[[u8; 32]; 3]) -> u32 = {
            let first = look_up(table, &triples[0]);
            let second = _mm256_cmpeq_epi8(first, look_up(table, &triples[1]));
            let third = _mm256_cmpeq_epi8(first, look_up(table, &triples[2]));
            _mm256_movemask_epi8(_mm256_and_si256(second, third)).cast_unsigned()
        };

        // Eight plain loads take less time than the gather instruction.
        gather(words: &[[u8; 4]], indices: I) -> I = {
            let [a, b, c, d, e, f, g, h] = runs_at::<1>(words, indices);
            cast([*a, *b, *c, *d, *e, *f, *g, *h])
        };

        gather_adjacent(words: &[[u8; 4]], indices: I) -> [I; 2] = {
            let [a, b, c, d, e, f, g, h] = runs_at::<2>(words, indices);
            let abef = cast(_mm256_setr_pd(cast(*a), cast(*b), cast(*e), cast(*f)));
            let cdgh = cast(_mm256_setr_pd(cast(*c), cast(*d), cast(*g), cast(*h)));
            cast([_mm256_shuffle_ps::<0x88>(abef, cdgh), _mm256_shuffle_ps::<0xDD>(abef, cdgh)])
        };

        transpose(rows: &[&[f32; 8]; LANES]) -> [F; 8] = cast([columns(rows, 0), columns(rows, 1)]);
    }
}

/// The `N` words from each index on. An index that is out of range gives the last `N`.
#[inline]
#[target_feature(enable = "avx2")]
fn runs_at<const N: usize>(words: &[[u8; 4]], indices: I) -> [&[[u8; 4]; N]; LANES] {
    let last = _mm256_set1_epi32(last_index(&words[N - 1..]));
    let limited: [u32; LANES] = cast(_mm256_min_epu32(indices, last));
    std::array::from_fn(|lane| {
        // SAFETY: the index has been limited, so `N` words follow it. The volatile read keeps the
        // compiler from extracting it from the register, which is slower than loading it.
        unsafe { &*words.as_ptr().add(std::ptr::read_volatile(&limited[lane]) as usize).cast() }
    })
}

/// Looks up 32 bytes in a table of 64. A shuffle picks from sixteen bytes by the low four bits of
/// an index, and the next two bits choose among four such shuffles.
#[inline]
#[target_feature(enable = "avx2")]
fn look_up(table: &[u8; 64], indices: &[u8; 32]) -> I {
    let quarters: [__m128i; 4] = cast(*table);
    let indices: I = cast(*indices);
    let from = |quarter: usize| {
        _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(quarters[quarter]), indices)
    };
    let odd = _mm256_slli_epi16::<3>(indices);
    let upper = _mm256_slli_epi16::<2>(indices);
    _mm256_blendv_epi8(
        _mm256_blendv_epi8(from(0), from(1), odd),
        _mm256_blendv_epi8(from(2), from(3), odd),
        upper,
    )
}

/// Transposes the left (`side` 0) or right (`side` 1) half of eight rows into four columns.
#[inline]
#[target_feature(enable = "avx2")]
fn columns(rows: &[&[f32; 8]; 8], side: usize) -> [F; 4] {
    let part = |row: usize| cast::<_, [__m128; 2]>(*rows[row])[side];
    let pair = |row| _mm256_set_m128(part(row + 4), part(row));
    let a = pair(0);
    let b = pair(1);
    let c = pair(2);
    let d = pair(3);
    let low_ab = _mm256_unpacklo_ps(a, b);
    let high_ab = _mm256_unpackhi_ps(a, b);
    let low_cd = _mm256_unpacklo_ps(c, d);
    let high_cd = _mm256_unpackhi_ps(c, d);
    [
        _mm256_shuffle_ps::<0x44>(low_ab, low_cd),
        _mm256_shuffle_ps::<0xEE>(low_ab, low_cd),
        _mm256_shuffle_ps::<0x44>(high_ab, high_cd),
        _mm256_shuffle_ps::<0xEE>(high_ab, high_cd),
    ]
}
