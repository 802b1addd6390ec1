//! The levels of a range in ascending order, with a range of its own in each lane.
//!
//! Stored integers are not in the order of their values. The upper half of the levels mirrors the
//! lower and has the lowest bit set; within a half, the digit counts first and then the other bits.

use crate::codec::astc::quantization::{COLOURS, Scale, WEIGHTS};
use crate::codec::astc::sequence::{Digit, Range};
use crate::codec::astc::table;
use crate::simd::{I16, Mask, Simd, each};

/// A level's place on its ladder, and its value.
pub(super) type Level<S> = [I16<S>; 2];

/// The weight 64, in the fixed point that unrounded weights have.
pub(super) const ONE: i16 = 1 << 13;

pub(super) struct Ladder<S: Simd> {
    /// The last rank.
    pub top: I16<S>,
    /// Ranks above this are mirrored.
    half: I16<S>,
    /// The digit's base, or 1, and 16384 over that.
    base: I16<S>,
    per_base: I16<S>,
    /// A value, in 256ths, rises by so much with each rank, with each carry from the digit, and in the middle.
    rises: [I16<S>; 3],
    /// Turns a fixed-point value into 32 times its rank, in Q15.
    to_rank: I16<S>,
}

static COLOUR_RECORDS: [[i16; 8]; Range::COUNT] =
    table!(Range::COUNT, |k| record(k, COLOURS[k], 255));
static WEIGHT_RECORDS: [[i16; 8]; 12] = table!(12, |k| record(k, WEIGHTS[k], 64));

const fn record(range: usize, Scale { a, b, c, .. }: Scale, greatest: i32) -> [i16; 8] {
    let range = Range(range as u8);
    let (top, base) = (range.levels() as i16 - 1, (range.levels() >> range.low_bits()) as i16);
    let mirrors = !matches!(range.digit(), Digit::None) && range.low_bits() > 0;
    let (step, carry) = (64 * c, (b << a).wrapping_sub((64 * c).wrapping_mul(base)));
    // What takes the last rank to the very end, so that the upper half mirrors the lower.
    let jump = 256 * greatest + 255 - top as i32 * step as i32 - (top / base) as i32 * carry as i32;
    [top, if mirrors { top / 2 } else { top }, base, 16384 / base, step, carry, jump as i16, 0]
}

impl<S: Simd> Ladder<S> {
    /// For colour values, whose fixed point has 6 bits of fraction.
    #[inline(always)]
    pub fn of_colours(s: S, range: impl Fn(usize) -> Range) -> Self {
        let ladder = Self::gather(s, &COLOUR_RECORDS, range);
        Self { to_rank: (ladder.top << 6) + ((ladder.top + 2) >> 2), ..ladder }
    }

    /// For weights, whose fixed point has 7.
    #[inline(always)]
    pub fn of_weights(s: S, range: impl Fn(usize) -> Range) -> Self {
        let ladder = Self::gather(s, &WEIGHT_RECORDS, range);
        Self { to_rank: ladder.top << 7, ..ladder }
    }

    #[inline(always)]
    fn gather(s: S, records: &[[i16; 8]], range: impl Fn(usize) -> Range) -> Self {
        let [top, half, base, per_base, step, carry, jump, _] =
            I16::gather_records(s, |lane| bytemuck::cast_ref(&records[usize::from(range(lane).0)]));
        Self { top, half, base, per_base, rises: [step, carry, jump], to_rank: top }
    }

    /// A rank over the digit's base.
    #[inline(always)]
    fn carries(&self, rank: I16<S>) -> I16<S> {
        (rank + rank + (-self.base + 1)).mul_q15(self.per_base)
    }

    /// This is [`Scale::apply`], with the digit and the low bits put in terms of the rank.
    #[inline(always)]
    pub fn value(&self, rank: I16<S>) -> I16<S> {
        let [step, carry, jump] = self.rises;
        let jump = rank.gt(self.top >> 1).then(jump);
        (rank * step + jump + self.carries(rank) * carry).shr_unsigned(8)
    }

    /// What a sequence stores for a rank.
    #[inline(always)]
    pub fn integer(&self, rank: I16<S>) -> I16<S> {
        let mirrored = rank.gt(self.half);
        let rank = mirrored.select(self.top - rank, rank);
        let high = self.carries(rank);
        let low_bits = high + self.base.gt(1).then(high) + mirrored.then(1);
        (rank - high * self.base) * ((self.top + 1) << 1).mul_q15(self.per_base) + low_bits
    }

    /// The two levels around a fixed-point value that is within the ladder's ends.
    #[inline(always)]
    fn around(&self, value: I16<S>) -> [Level<S>; 2] {
        let rank = (value.mul_q15(self.to_rank) >> 5).min(self.top - 1);
        each!(|k| [rank + k as i16, self.value(rank + k as i16)])
    }

    #[inline(always)]
    pub fn nearest_weight(&self, weight: I16<S>) -> Level<S> {
        let [below, above] = self.around(weight.clamp(0, ONE));
        weight.gt((below[1] + above[1]) << 6).select(above, below)
    }

    /// The nearest of all colour levels.
    #[inline(always)]
    pub fn nearest(&self, value: I16<S>) -> Level<S> {
        self.nearest_colour(value, each!(|k| I16::splat(value.simd(), [0, 255][k])))
    }

    /// The nearest colour level among those from `low` to `high`, which are whole values.
    #[inline(always)]
    pub fn nearest_colour(&self, value: I16<S>, room: [I16<S>; 2]) -> Level<S> {
        self.nearest_halved(value, room, Mask::splat(value.simd(), false))
    }

    /// The same, but where a decoder drops the lowest bit, a level counts as the middle of its pair.
    #[inline(always)]
    pub fn nearest_halved(
        &self,
        value: I16<S>,
        [low, high]: [I16<S>; 2],
        halved: Mask<S>,
    ) -> Level<S> {
        let value = value.clamp(low << 6, high << 6).clamp(0, 255 << 6);
        let ([below, above], bit) = (self.around(value), halved.then(1));
        let nearer =
            value.gt(((below[1] | bit) + (above[1] | bit) - bit) << 5) & !above[1].gt(high);
        (nearer | below[1].lt(low)).select(above, below)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::astc::quantization::LEAST_COLOUR_RANGE;
    use crate::codec::astc::tests::value;
    use crate::simd::Scalar;

    #[test]
    fn ranks_ascend_and_have_the_values_of_their_integers() {
        let colours = (LEAST_COLOUR_RANGE.0..Range::COUNT as u8)
            .map(|k| (&COLOURS[..], Range(k), Ladder::of_colours(Scalar, |_| Range(k))));
        let weights =
            (0..12).map(|k| (&WEIGHTS[..], Range(k), Ladder::of_weights(Scalar, |_| Range(k))));
        for (scales, range, ladder) in colours.chain(weights) {
            let ranks = (0..range.levels()).map(|rank| I16::splat(Scalar, rank as i16));
            let values: Vec<_> = ranks.clone().map(|rank| ladder.value(rank).lane(0)).collect();
            let stored =
                ranks.map(|rank| value(scales, range, ladder.integer(rank).lane(0) as usize));
            assert!(values.is_sorted_by(|a, b| a < b) && stored.eq(values), "{range:?}");
        }
    }
}
