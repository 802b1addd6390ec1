//! The second plane: four levels for one channel, whose bounds and sum are known already.

use crate::codec::line::{Indices, Line};
use crate::simd::{F32, I16, Simd, each};

const TOP: i16 = 3;
/// Places among the levels have so many bits of fraction.
const FRACTION: u32 = 13;
/// Half way between the weights 0, 21, 43 and 64, in Q15.
const BORDERS: [i16; 3] = [21 << 8, 64 << 8, 107 << 8];

/// Each texel's byte.
pub(super) struct Plane<S: Simd>(pub [I16<S>; 16]);

impl<S: Simd> Plane<S> {
    /// The best ends in 64ths, if the outermost texels start so far inside them.
    #[inline(always)]
    pub fn ends(&self, [low, high]: [I16<S>; 2], total: F32<S>, inset: f32) -> [I16<S>; 2] {
        let (s, one) = (low.simd(), f32::from(1_i16 << FRACTION));
        let steps = f32::from(TOP) - 2.0 * inset;
        let scale = (high - low).max(1).to_f32().divide_into(steps * one).round();
        let offset = -low * scale + ((inset + 0.5) * one) as i16;
        let indices = each!(|texel| (self.0[texel] * scale + offset) >> FRACTION);
        let (count, top) = (F32::splat(s, 16.0), F32::splat(s, TOP.into()));
        Line::through(&each!(|texel| [self.0[texel]]), &indices, count, [total], top).ends[0]
    }

    /// The nearest indices between two bytes, for texels that are lifted by so many 64ths.
    #[inline(always)]
    pub fn indices(&self, [first, last]: [I16<S>; 2], lift: I16<S>) -> Indices<S> {
        let (start, length) = ((first.min(last) << 6) - lift, (last - first).abs() << 6);
        let borders: [_; 3] = each!(|k| (start + length.mul_q15(BORDERS[k])) >> 6);
        // -1 for each border below and once more is the complement of the index between rising ends.
        let flip = !last.lt(first);
        each!(|texel| {
            let [a, b, c] = each!(|k| self.0[texel].gt(borders[k]).then(-1));
            ((a + b + c - 1) ^ flip.then(-1)) & TOP
        })
    }
}
