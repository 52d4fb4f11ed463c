//! SIMD: eight numbers at a time, in the best instruction set that the processor has.
//!
//! A [`Kernel`] is written once, generic over an [`Isa`], and compiled for each. Every operation
//! rounds as its scalar namesake does, and none is fused, so all instruction sets give the same
//! bits. Code that must also run on a single pixel is generic over the traits in [`lanes`].
//! Shading is a [`WideKernel`], which works on sixteen numbers at a time.
//!
//! An intrinsic becomes one instruction only inside a function compiled for its instruction set.
//! SIMD code is therefore `#[inline(always)]` up to the nearest [`compiled_for!`], and uses
//! loops where other code would use closures. A large function with several callers should open
//! with `compiled_for!` instead of being inlined, so that it is compiled only once.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod lane_impls;
mod lanes;
mod mask;
mod numbers;
mod pair;
mod portable;
mod queue;
pub mod srgb;
mod vectors;
mod wide;

use std::sync::LazyLock;

pub use lanes::{FloatLanes, IntLanes, MaskLanes, Vec3Lanes};
pub use mask::{BitSet, Mask};
pub use numbers::{F32x8, I32x8};
pub use queue::Queue;
pub use vectors::{Vec3x8, Vectors};
pub use wide::{WIDE_LANES, WideKernel, WideLanes};

pub const LANES: usize = 8;

/// Aligns its contents so that no load of eight numbers touches two cache lines.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(32))]
pub struct Aligned<T>(pub T);

/// Runs a block as a function of its own, compiled for the instruction set of `$target`, which is
/// an [`Isa`] or a [`FloatLanes`] type.
macro_rules! compiled_for {
    ($target:ty, $body:block) => {
        <$target>::compile(
            #[inline(always)]
            || $body,
        )
    };
}
pub(super) use compiled_for;

/// An instruction set. Its operations are safe to call because only [`SupportedIsa`] can name
/// an implementation, and it does so only if the processor has it.
pub trait Isa: Copy {
    type F32x8: Copy;
    type I32x8: Copy;

    fn compile<R>(work: impl FnOnce() -> R) -> R;

    fn splat(value: i32) -> Self::I32x8;
    fn load(values: &[i32; LANES]) -> Self::I32x8;
    fn to_array(a: Self::I32x8) -> [i32; LANES];
    fn to_bits(a: Self::F32x8) -> Self::I32x8;
    fn from_bits(a: Self::I32x8) -> Self::F32x8;
    fn to_float(a: Self::I32x8) -> Self::F32x8;
    /// Ties go to the even number. As with `truncate`, the result is unspecified out of range.
    fn round(a: Self::F32x8) -> Self::I32x8;
    fn truncate(a: Self::F32x8) -> Self::I32x8;

    fn add(a: Self::F32x8, b: Self::F32x8) -> Self::F32x8;
    fn sub(a: Self::F32x8, b: Self::F32x8) -> Self::F32x8;
    fn mul(a: Self::F32x8, b: Self::F32x8) -> Self::F32x8;
    fn div(a: Self::F32x8, b: Self::F32x8) -> Self::F32x8;
    /// Like `max`, it gives `b` when either is not a number.
    fn min(a: Self::F32x8, b: Self::F32x8) -> Self::F32x8;
    fn max(a: Self::F32x8, b: Self::F32x8) -> Self::F32x8;
    fn sqrt(a: Self::F32x8) -> Self::F32x8;
    fn floor(a: Self::F32x8) -> Self::F32x8;
    /// Like the other comparisons, it sets or clears all of a lane's bits.
    fn less(a: Self::F32x8, b: Self::F32x8) -> Self::I32x8;
    fn equal(a: Self::F32x8, b: Self::F32x8) -> Self::I32x8;

    fn int_add(a: Self::I32x8, b: Self::I32x8) -> Self::I32x8;
    fn int_sub(a: Self::I32x8, b: Self::I32x8) -> Self::I32x8;
    fn int_mul(a: Self::I32x8, b: Self::I32x8) -> Self::I32x8;
    fn int_min(a: Self::I32x8, b: Self::I32x8) -> Self::I32x8;
    fn int_max(a: Self::I32x8, b: Self::I32x8) -> Self::I32x8;
    fn and(a: Self::I32x8, b: Self::I32x8) -> Self::I32x8;
    fn or(a: Self::I32x8, b: Self::I32x8) -> Self::I32x8;
    fn xor(a: Self::I32x8, b: Self::I32x8) -> Self::I32x8;
    fn shift_left(a: Self::I32x8, b: Self::I32x8) -> Self::I32x8;
    /// An arithmetic shift, which keeps the sign.
    fn shift_right(a: Self::I32x8, b: Self::I32x8) -> Self::I32x8;
    fn int_less(a: Self::I32x8, b: Self::I32x8) -> Self::I32x8;
    fn int_equal(a: Self::I32x8, b: Self::I32x8) -> Self::I32x8;

    /// The sign bit of each lane.
    fn signs(a: Self::I32x8) -> u8;
    fn select(mask: Self::I32x8, set: Self::I32x8, clear: Self::I32x8) -> Self::I32x8;
    /// Moves the chosen lanes to the front, in order. The lanes after them are unspecified.
    fn compress(chosen: u8, a: Self::I32x8) -> Self::I32x8;
    fn low_bytes(a: Self::I32x8) -> [u8; LANES];
    /// Looks up 32 triples of indices in `table`, and sets a bit for each triple whose three
    /// entries are equal.
    fn equal_entries(table: &[u8; 64], triples: &[[u8; 32]; 3]) -> u32;
    /// Reads the little-endian word at each index. An index out of range reads the last word.
    fn gather(words: &[[u8; 4]], indices: Self::I32x8) -> Self::I32x8;
    /// Reads the word at each index and the word after it. `words` must hold at least two, and the
    /// result is unspecified for an index out of range.
    fn gather_adjacent(words: &[[u8; 4]], indices: Self::I32x8) -> [Self::I32x8; 2];
    fn transpose(rows: &[&[f32; 8]; LANES]) -> [Self::F32x8; 8];
}

/// Work that can be done in any instruction set.
pub trait Kernel {
    type Output;

    fn run<S: Isa>(self) -> Self::Output;
}

/// An instruction set that this processor was found to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SupportedIsa(&'static str);

impl SupportedIsa {
    /// Every supported instruction set, with the fastest last.
    pub fn all() -> Vec<Self> {
        let found = [
            ("portable", true),
            #[cfg(target_arch = "x86_64")]
            ("avx2", avx2::is_supported()),
            #[cfg(target_arch = "x86_64")]
            ("avx512", avx512::is_supported()),
        ];
        found.into_iter().filter(|&(_, found)| found).map(|(name, _)| Self(name)).collect()
    }

    /// Runs an eight-lane kernel. AVX-512 has nothing to add at that width, so it uses AVX2.
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            "avx2" | "avx512" => kernel.run::<avx2::Avx2>(),
            _ => kernel.run::<portable::Portable>(),
        }
    }

    pub fn run_wide(self, kernel: impl WideKernel) {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            "avx512" => kernel.run::<avx512::F32x16>(),
            #[cfg(target_arch = "x86_64")]
            "avx2" => kernel.run::<pair::Pair<F32x8<avx2::Avx2>>>(),
            _ => kernel.run::<pair::Pair<F32x8<portable::Portable>>>(),
        }
    }
}

impl Default for SupportedIsa {
    /// The fastest, unless `RASTERSCOPE_SIMD` names another that the processor has.
    fn default() -> Self {
        static CHOSEN: LazyLock<SupportedIsa> = LazyLock::new(|| {
            let all = SupportedIsa::all();
            let wanted = std::env::var("RASTERSCOPE_SIMD").unwrap_or_default();
            *all.iter().find(|isa| isa.0 == wanted).unwrap_or(&all[all.len() - 1])
        });
        *CHOSEN
    }
}

/// The greatest index that a gather may use.
#[inline]
fn last_index(words: &[[u8; 4]]) -> i32 {
    assert!(!words.is_empty());
    (words.len() - 1).min(i32::MAX as usize) as i32
}

/// For each byte, the positions of its set bits.
static SET_BITS: [[u8; LANES]; 256] = {
    let mut table = [[0; LANES]; 256];
    let mut bits = 255usize;
    while bits > 0 {
        let mut left = bits;
        let mut count = 0;
        while left != 0 {
            table[bits][count] = left.trailing_zeros() as u8;
            left &= left - 1;
            count += 1;
        }
        bits -= 1;
    }
    table
};
