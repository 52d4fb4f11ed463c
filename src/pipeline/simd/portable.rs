//! The fallback instruction set: plain loops, which the compiler vectorizes with what every
//! processor of the target has, such as SSE2 or NEON.

use std::array::from_fn;

use super::{Isa, LANES, SET_BITS, last_index};

#[derive(Clone, Copy)]
pub struct Portable;

macro_rules! lane_by_lane {
    ($($name:ident($($arg:ident),+: $from:ident) -> $to:ident = $value:expr;)+) => {$(
        #[inline]
        fn $name($($arg: Self::$from),+) -> Self::$to {
            from_fn(|lane| {
                $(let $arg = $arg[lane];)+
                $value
            })
        }
    )+};
}

macro_rules! comparisons {
    ($($name:ident($from:ident) = $operator:tt;)+) => {$(
        #[inline]
        fn $name(a: Self::$from, b: Self::$from) -> Self::I32x8 {
            from_fn(|lane| -i32::from(a[lane] $operator b[lane]))
        }
    )+};
}

impl Isa for Portable {
    type F32x8 = [f32; LANES];
    type I32x8 = [i32; LANES];

    fn compile<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    lane_by_lane! {
        to_array(a: I32x8) -> I32x8 = a;
        to_bits(a: F32x8) -> I32x8 = a.to_bits().cast_signed();
        from_bits(a: I32x8) -> F32x8 = f32::from_bits(a.cast_unsigned());
        to_float(a: I32x8) -> F32x8 = a as f32;
        round(a: F32x8) -> I32x8 = rounded(a);
        truncate(a: F32x8) -> I32x8 = a as i32;
        add(a, b: F32x8) -> F32x8 = a + b;
        sub(a, b: F32x8) -> F32x8 = a - b;
        mul(a, b: F32x8) -> F32x8 = a * b;
        div(a, b: F32x8) -> F32x8 = a / b;
        min(a, b: F32x8) -> F32x8 = if a < b { a } else { b };
        max(a, b: F32x8) -> F32x8 = if a > b { a } else { b };
        sqrt(a: F32x8) -> F32x8 = a.sqrt();
        floor(a: F32x8) -> F32x8 = a.floor();
        int_add(a, b: I32x8) -> I32x8 = a.wrapping_add(b);
        int_sub(a, b: I32x8) -> I32x8 = a.wrapping_sub(b);
        int_mul(a, b: I32x8) -> I32x8 = a.wrapping_mul(b);
        int_min(a, b: I32x8) -> I32x8 = a.min(b);
        int_max(a, b: I32x8) -> I32x8 = a.max(b);
        and(a, b: I32x8) -> I32x8 = a & b;
        or(a, b: I32x8) -> I32x8 = a | b;
        xor(a, b: I32x8) -> I32x8 = a ^ b;
        shift_left(a, b: I32x8) -> I32x8 = a << b;
        shift_right(a, b: I32x8) -> I32x8 = a >> b;
        select(mask, set, clear: I32x8) -> I32x8 = set & mask | clear & !mask;
    }

    comparisons! {
        less(F32x8) = <;
        equal(F32x8) = ==;
        int_less(I32x8) = <;
        int_equal(I32x8) = ==;
    }

    #[inline]
    fn splat(value: i32) -> Self::I32x8 {
        [value; LANES]
    }

    #[inline]
    fn load(values: &[i32; LANES]) -> Self::I32x8 {
        *values
    }

    #[inline]
    fn signs(a: Self::I32x8) -> u8 {
        (0..LANES).fold(0, |bits, lane| bits | u8::from(a[lane] < 0) << lane)
    }

    #[inline]
    fn compress(chosen: u8, a: Self::I32x8) -> Self::I32x8 {
        SET_BITS[usize::from(chosen)].map(|lane| a[usize::from(lane) % LANES])
    }

    #[inline]
    fn low_bytes(a: Self::I32x8) -> [u8; LANES] {
        from_fn(|lane| a[lane] as u8)
    }

    #[inline]
    fn equal_entries(table: &[u8; 64], [a, b, c]: &[[u8; 32]; 3]) -> u32 {
        let entry = |index: u8| table[usize::from(index) % 64];
        let is_equal = |at: usize| (entry(a[at]) == entry(b[at])) & (entry(a[at]) == entry(c[at]));
        (0..32).fold(0, |bits, at| bits | u32::from(is_equal(at)) << at)
    }

    #[inline]
    fn gather(words: &[[u8; 4]], indices: Self::I32x8) -> Self::I32x8 {
        let last = last_index(words) as usize;
        from_fn(|lane| i32::from_le_bytes(words[(indices[lane] as usize).min(last)]))
    }

    #[inline]
    fn gather_adjacent(words: &[[u8; 4]], indices: Self::I32x8) -> [Self::I32x8; 2] {
        [Self::gather(words, indices), Self::gather(words, Self::int_add(indices, [1; LANES]))]
    }

    #[inline]
    fn transpose(rows: &[&[f32; 8]; LANES]) -> [Self::F32x8; 8] {
        from_fn(|column| from_fn(|lane| rows[lane][column]))
    }
}

/// Adding 1.5 × 2^52 leaves the nearest whole number in a double's low bits. SSE2 has no quicker
/// way to round.
#[inline]
fn rounded(value: f32) -> i32 {
    (f64::from(value) + (3u64 << 51) as f64).to_bits() as i32
}
