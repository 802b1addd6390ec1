//! The alpha part of BC2: four bits for each texel, a row in each word.

use crate::codec::line::pack_indices;
use crate::codec::texels::Texels;
use crate::simd::{I16, Simd, each, q15};

#[inline(always)]
pub(super) fn encode<S: Simd>(alpha: &Texels<S, 1>) -> [I16<S>; 4] {
    pack_indices(&each!(|texel| alpha[texel][0].mul_q15(q15(1.0 / 17.0))), 4)
}

/// A texel's alpha, from 0 to 255.
#[inline(always)]
pub(super) fn decode<S: Simd>(words: &[I16<S>; 4], texel: usize) -> I16<S> {
    ((words[texel / 4] >> (texel as u32 % 4 * 4)) & 15) * 17
}
