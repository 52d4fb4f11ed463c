//! Plain loops, which the compiler turns into what every processor of the target has: SSE2, or NEON.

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
        fn $name(a: Self::$from, b: Self::$from) -> Self::Ints {
            from_fn(|lane| -i32::from(a[lane] $operator b[lane]))
        }
    )+};
}

impl Isa for Portable {
    type Floats = [f32; LANES];
    type Ints = [i32; LANES];

    fn compile<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    lane_by_lane! {
        to_array(a: Ints) -> Ints = a;
        to_bits(a: Floats) -> Ints = a.to_bits().cast_signed();
        from_bits(a: Ints) -> Floats = f32::from_bits(a.cast_unsigned());
        to_float(a: Ints) -> Floats = a as f32;
        round(a: Floats) -> Ints = rounded(a);
        truncate(a: Floats) -> Ints = a as i32;
        add(a, b: Floats) -> Floats = a + b;
        sub(a, b: Floats) -> Floats = a - b;
        mul(a, b: Floats) -> Floats = a * b;
        div(a, b: Floats) -> Floats = a / b;
        min(a, b: Floats) -> Floats = if a < b { a } else { b };
        max(a, b: Floats) -> Floats = if a > b { a } else { b };
        sqrt(a: Floats) -> Floats = a.sqrt();
        floor(a: Floats) -> Floats = a.floor();
        int_add(a, b: Ints) -> Ints = a.wrapping_add(b);
        int_sub(a, b: Ints) -> Ints = a.wrapping_sub(b);
        int_mul(a, b: Ints) -> Ints = a.wrapping_mul(b);
        int_min(a, b: Ints) -> Ints = a.min(b);
        int_max(a, b: Ints) -> Ints = a.max(b);
        and(a, b: Ints) -> Ints = a & b;
        or(a, b: Ints) -> Ints = a | b;
        xor(a, b: Ints) -> Ints = a ^ b;
        shift_left(a, b: Ints) -> Ints = a << b;
        shift_right(a, b: Ints) -> Ints = a >> b;
        select(mask, set, clear: Ints) -> Ints = set & mask | clear & !mask;
    }

    comparisons! {
        less(Floats) = <;
        equal(Floats) = ==;
        int_less(Ints) = <;
        int_equal(Ints) = ==;
    }

    #[inline]
    fn splat(value: i32) -> Self::Ints {
        [value; LANES]
    }

    #[inline]
    fn load(values: &[i32; LANES]) -> Self::Ints {
        *values
    }

    #[inline]
    fn signs(a: Self::Ints) -> u8 {
        (0..LANES).fold(0, |bits, lane| bits | u8::from(a[lane] < 0) << lane)
    }

    #[inline]
    fn compress(chosen: u8, a: Self::Ints) -> Self::Ints {
        SET_BITS[usize::from(chosen)].map(|lane| a[usize::from(lane) % LANES])
    }

    #[inline]
    fn low_bytes(a: Self::Ints) -> [u8; LANES] {
        from_fn(|lane| a[lane] as u8)
    }

    #[inline]
    fn alike(table: &[u8; 64], [a, b, c]: &[[u8; 32]; 3]) -> u32 {
        let entry = |index: u8| table[usize::from(index) % 64];
        let is_alike = |at: usize| (entry(a[at]) == entry(b[at])) & (entry(a[at]) == entry(c[at]));
        (0..32).fold(0, |bits, at| bits | u32::from(is_alike(at)) << at)
    }

    #[inline]
    fn gather(texels: &[[u8; 4]], indices: Self::Ints) -> Self::Ints {
        let last = last_index(texels) as usize;
        from_fn(|lane| i32::from_le_bytes(texels[(indices[lane] as usize).min(last)]))
    }

    #[inline]
    fn transpose(rows: &[&[f32; 8]; LANES]) -> [Self::Floats; 8] {
        from_fn(|column| from_fn(|lane| rows[lane][column]))
    }
}

/// Adding 1.5 × 2^52 leaves the nearest whole number in a double's low bits. SSE2 has no quicker way to round.
#[inline]
fn rounded(value: f32) -> i32 {
    (f64::from(value) + (3u64 << 51) as f64).to_bits() as i32
}
