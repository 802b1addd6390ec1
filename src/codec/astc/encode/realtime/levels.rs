//! Rounds colour values to the four ranges that the real-time encoder's modes leave room for.
//!
//! In these the lower half of the levels lies on a line, and the upper half mirrors it. So this is
//! much quicker than a `Ladder`, which serves every range.

use crate::codec::astc::sequence::Range;
use crate::codec::astc::table;
use crate::simd::{I16, Simd};

/// Of 256, 192, 160 and 48 levels, each with the most values that a block has in it.
pub(super) const RANGES: [(Range, usize); 4] =
    [(Range(20), 8), (Range(19), 8), (Range(18), 6), (Range(13), 8)];

/// A rank's value is `(rank * step + START) >> 8`.
const STEPS: [i16; 4] = [256, 341, 409, 1386];
const START: i16 = 52;
/// What that loses by rounding down, on average and in 64ths.
const LAGS: [i16; 4] = [0, 21, 26, 12];

const PER_STEPS: [i16; 4] = table!(4, |k| (131_072.0 / STEPS[k] as f32 + 0.5) as i16);
const COUNTS: [i16; 4] = table!(4, |k| RANGES[k].0.levels() as i16);
const UNITS: [i16; 4] = table!(4, |k| 1 << RANGES[k].0.low_bits());
const PER_BASES: [i16; 4] = table!(4, |k| (i16::MAX / (COUNTS[k] / UNITS[k])).wrapping_add(1));

/// Each lane's range.
pub(super) struct Levels<S: Simd> {
    step: I16<S>,
    lag: I16<S>,
    /// Takes 64ths to ranks, in Q15.
    per_step: I16<S>,
    count: I16<S>,
    /// What a digit counts for in a stored integer, and 65536 over its base.
    unit: I16<S>,
    per_base: I16<S>,
}

impl<S: Simd> Levels<S> {
    /// `range` is a place in [`RANGES`].
    #[inline(always)]
    pub fn new(range: I16<S>) -> Self {
        Self {
            step: range.look_up_words(STEPS),
            lag: range.look_up_words(LAGS),
            per_step: range.look_up_words(PER_STEPS),
            count: range.look_up_words(COUNTS),
            unit: range.look_up_words(UNITS),
            per_base: range.look_up_words(PER_BASES),
        }
    }

    /// The stored integer and the value of the level that is near a value in 64ths.
    #[inline(always)]
    pub fn round(&self, value: I16<S>) -> [I16<S>; 2] {
        let mirrored = value.gt(255 << 5);
        let folded = value.min(-value + (255 << 6)).max(0);
        let rank = (folded + self.lag).mul_q15(self.per_step).min((self.count >> 1) - 1);
        let value = (rank * self.step + START) >> 8 ^ mirrored.then(255);
        // The digit counts first, then the low bits but the lowest, which mirrors.
        let high = (rank + rank).mul_high(self.per_base);
        let integer = rank * self.unit - high * (self.count - 2) + mirrored.then(1);
        [self.count.eq(256).select(value, integer), value]
    }
}
