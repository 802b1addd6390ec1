//! Vectors with one block in each lane, and the choice of instruction set.
//!
//! A kernel is written once, generic over [`Simd`], and sees three vector types with the same
//! number of lanes: [`I16`] for per-texel work, and [`I32`] and [`F32`], two registers each, for
//! per-block work. Every operation gives the same bits on every instruction set and none mixes
//! lanes, so a block's result cannot depend on the machine or on its neighbours.
//!
//! Code gets the instruction set's features only by being inlined into [`vectorized!`]. So a
//! function that touches vectors is either `#[inline(always)]` or wraps its body in that macro,
//! and closures over vectors go through [`each!`] and [`sum!`], which force them inline.

// A build with few codecs leaves some operations unused.
#![cfg_attr(
    not(all(
        feature = "astc",
        feature = "bc",
        feature = "etc",
        feature = "fixed",
        feature = "pvrtc"
    )),
    allow(dead_code, unused_imports, unused_macros)
)]

#[macro_use]
mod backend;
mod dispatch;
mod scalar;
mod select;
mod store;
#[cfg(test)]
mod tests;
mod vector;

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(target_arch = "x86_64")]
mod sse42;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod transpose;

pub(crate) use backend::Simd;
pub use dispatch::instruction_set;
pub(crate) use dispatch::{InstructionSet, dispatch, is_built};
pub(crate) use scalar::Scalar;
pub(crate) use select::{Select, pick, selectable};
pub(crate) use store::Store;
pub(crate) use vector::{F32, I16, I32, Mask, Operand, pad};

/// The most lanes that any instruction set has.
pub(crate) const MAX_LANES: usize = 32;

/// Compiles an expression with the features of an instruction set.
macro_rules! vectorized {
    ($simd:expr, $body:expr) => {
        $crate::simd::Simd::vectorize(
            $simd,
            #[inline(always)]
            || {
                $crate::simd::align_stack();
                $body
            },
        )
    };
}

/// An array of `body` for each index: `std::array::from_fn`, sure to be inlined.
macro_rules! each {
    (|$index:pat_param| $body:expr) => {
        $crate::simd::array_from(
            #[inline(always)]
            |$index: usize| $body,
        )
    };
}

/// A loop over the indices below `count` that is sure to be unrolled, so that each is a constant.
macro_rules! unrolled {
    ($count:expr, |$index:ident| $body:expr) => {{
        let _: [_; $count] = $crate::simd::each!(|$index| $body);
    }};
}

/// The sum of `body` over the indices below `count`, in that order.
macro_rules! sum {
    ($count:expr, |$index:ident| $body:expr) => {{
        let $index = 0;
        let mut total = $body;
        #[allow(clippy::needless_range_loop)]
        for $index in 1..$count {
            total += $body;
        }
        total
    }};
}

pub(crate) use {each, sum, unrolled, vectorized};

#[inline(always)]
pub(crate) fn array_from<T: Copy, const N: usize>(mut item: impl FnMut(usize) -> T) -> [T; N] {
    // Written out, since the compiler is slow to unroll a loop, and may leave its stores behind.
    macro_rules! lengths {
        ([$($index:literal)*]) => {
            unreachable!()
        };
        ([$($index:literal)*] $next:literal $($rest:literal)*) => {
            if const { N == $next + 1 } {
                *[$(item($index),)* item($next)].first_chunk().unwrap()
            } else {
                lengths!([$($index)* $next] $($rest)*)
            }
        };
    }
    const { assert!(N <= 16) };
    lengths!([] 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
}

/// Makes the compiler align the calling function's frame. Otherwise it spills registers across
/// cache lines, and reading those back stalls.
#[inline(always)]
pub(crate) fn align_stack() {
    #[repr(align(64))]
    struct Line(#[allow(dead_code)] u8);
    std::hint::black_box(&mut Line(0));
}

/// A fraction from 0 to 1, as a factor for `mul_q15`.
#[inline(always)]
pub(crate) fn q15(fraction: f32) -> i16 {
    (fraction * 32768.0) as i16
}

/// Added to a divisor that is 0 only when its numerator is.
pub(crate) const TINY: f32 = 1e-9;

/// The places of the bits that are 1, lowest first.
#[inline(always)]
pub(crate) fn set_bits(bits: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut bits = bits.into();
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
