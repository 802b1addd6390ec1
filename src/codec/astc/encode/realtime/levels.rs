//! Rounds colour values to the four ranges that the real-time encoder's modes leave room for.
//!
//! In these the lower half of the levels lies on a line, and the upper half mirrors it. So this is
//! quicker than a `Ladder`, which serves every range and compares the levels on either side.

use crate::codec::astc::sequence::Range;
use crate::codec::astc::table;
use crate::simd::{I16, Simd};

/// Of 256, 192, 160 and 48 levels, each with the most values that a block has in it.
pub(super) const RANGES: [(Range, usize); 4] =
    [(Range(20), 8), (Range(19), 8), (Range(18), 6), (Range(13), 8)];

/// A rank's value is `(rank * step + START) >> 8`.
const STEPS: [i16; 4] = [256, 341, 409, 1386];
const START: i16 = 52;
/// Added to a value, in 64ths, so that its rank is most often that of the nearest level.
const LAGS: [i16; 4] = [0, 21, 26, 0];

const PER_STEPS: [i16; 4] = table!(4, |k| (131_072.0 / STEPS[k] as f32 + 0.5) as i16);
const COUNTS: [i16; 4] = table!(4, |k| RANGES[k].0.levels() as i16);
const UNITS: [i16; 4] = table!(4, |k| 1 << RANGES[k].0.low_bits());
const PER_BASES: [i16; 4] = table!(4, |k| (i16::MAX / (COUNTS[k] / UNITS[k])).saturating_add(1));

/// Each lane's range.
pub(super) struct Levels<S: Simd> {
    step: I16<S>,
    lag: I16<S>,
    /// Takes 64ths to ranks, in Q15.
    per_step: I16<S>,
    count: I16<S>,
    /// What a digit counts for in a stored integer, and 32768 over its base.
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
        let value = ((rank * self.step + START) >> 8) ^ mirrored.then(255);
        // The digit counts first, then the low bits but the lowest, which mirrors.
        let high = (rank + rank).mul_high(self.per_base);
        let integer = rank * self.unit - high * (self.count - 2) + mirrored.then(1);
        [self.count.eq(256).select(value, integer), value]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::astc::quantization::COLOURS;
    use crate::codec::astc::tests::value;
    use crate::simd::Scalar;

    #[test]
    fn values_round_to_near_levels_that_decode_as_promised() {
        for (place, (range, _)) in RANGES.into_iter().enumerate() {
            let all: Vec<_> = (0..range.levels()).map(|k| value(&COLOURS, range, k)).collect();
            let levels = Levels::new(I16::splat(Scalar, place as i16));
            for wanted in -4000..=20000 {
                let [integer, got] = levels.round(I16::splat(Scalar, wanted)).map(|it| it.lane(0));
                assert_eq!(all[integer as usize], got, "{range:?} at {wanted}");
                let miss = |level: i16| (64 * level - wanted).abs();
                let least = all.iter().map(|&level| miss(level)).min().unwrap();
                assert!(miss(got) < least + 64, "{range:?}: {got} for {wanted}");
                // Offsets rely on a level in each pair of values.
                assert!(
                    range.levels() < 128
                        || wanted % 128 != 32
                        || got / 2 == wanted.min(255 << 6) / 128
                );
            }
        }
    }
}
