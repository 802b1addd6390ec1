//! The 16-bit samples that unsigned EAC aims at, for a block of bytes.
//!
//! With a multiplier of 1, a part can hold any six bytes in a row: each of its 11-bit values rounds to
//! its byte, though it may lie nearly half a byte away. A multiplier of 0 then often has less error in 11
//! bits, but it spans under four bytes, and so misses some once they are rounded.

use crate::codec::texels::{Texels, bounds};
use crate::simd::{Mask, Simd, each, sum};

/// If the result will be `rounded` to bytes again, the samples of a block that needs a multiplier of 1 to
/// be exact are the values that it gives. All others are the bytes' own.
#[inline(always)]
pub(in crate::codec::etc) fn widen<S: Simd>(bytes: &Texels<S, 1>, rounded: bool) -> Texels<S, 1> {
    let [[low], [high]] = bounds(bytes);
    let moves = (high - low).gt(3) & (high - low).lt(6) & Mask::splat(low.simd(), rounded);
    // Such a value is `8 * byte + 4` of 2047, which is 256.125 times the byte and 128 more.
    let (scale, offset) = (moves.then(-1) + 257, moves.then((low >> 3) + 128));
    each!(|texel| [bytes[texel][0] * scale + offset])
}

/// The same for 16-bit samples, so that a block of bytes is encoded alike in whatever type it comes.
#[inline(always)]
pub(in crate::codec::etc) fn rewiden<S: Simd>(
    samples: &Texels<S, 1>,
    rounded: bool,
) -> Texels<S, 1> {
    let bytes = &each!(|texel| [samples[texel][0].shr_unsigned(8)]);
    let finer = sum!(16, |texel| (samples[texel][0] ^ bytes[texel][0]) & 0xff);
    finer.eq(0).select(widen(bytes, rounded), *samples)
}
