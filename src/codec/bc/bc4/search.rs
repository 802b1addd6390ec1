//! Searches for one channel's endpoints. With one dimension there is no axis to find and the nearest
//! entry is a division away, so a candidate is cheap and endpoints are tried directly.

use super::Block;
use super::ladder::{FRACTION, Ladder, ONE, inset};
use crate::codec::best::Best;
use crate::codec::line::{Regression, pack_indices};
use crate::codec::texels::Texels;
use crate::simd::{I16, I32, Mask, Simd, each, q15, sum};

/// A stage of the search. Each only adds to those before it, so more of them never do worse.
struct Stage {
    /// How far outside the least and the greatest texel the endpoints start, in steps of the palette.
    start: [f32; 2],
    /// Least-squares rounds from there.
    rounds: usize,
    /// Then, how far around the best endpoints so far to try all others.
    reach: i16,
}

const fn stage(start: [f32; 2], rounds: usize, reach: i16) -> Stage {
    Stage { start, rounds, reach }
}

#[rustfmt::skip]
const STAGES: [Stage; 18] = [
    stage([-0.16, -0.16], 1, 0), stage([0.61, -0.18], 1, 0), stage([-0.18, 0.61], 1, 0),
    stage([0.15, 0.15], 1, 0), stage([-0.48, -0.48], 1, 1), stage([0.25, -0.35], 1, 0),
    stage([-0.35, 0.25], 1, 0), stage([1.0, 1.0], 1, 1), stage([1.1, 0.2], 2, 0),
    stage([0.2, 1.1], 2, 0), stage([1.0, -0.4], 2, 0), stage([-0.4, 1.0], 2, 1),
    stage([-0.6, 0.0], 2, 0), stage([0.0, -0.6], 2, 0), stage([2.0, 0.0], 2, 0),
    stage([0.0, 2.0], 2, 2), stage([-0.1, -0.1], 3, 4), stage([0.25, 0.25], 3, 8),
];

/// Endpoints, lower first, and the sum of squared errors that they leave.
type Candidate<S> = Best<S, [I16<S>; 2]>;

/// What a search has to match.
pub(super) struct Goal<'a, S: Simd> {
    texels: &'a Texels<S, 1>,
    low: I16<S>,
    high: I16<S>,
    /// The greatest endpoint.
    top: i16,
    /// Where all texels are 8-bit values. Such a block is judged as it decodes to 8 bits.
    whole: Mask<S>,
}

impl<'a, S: Simd> Goal<'a, S> {
    #[inline(always)]
    pub fn new(texels: &'a Texels<S, 1>, [low, high]: [I16<S>; 2], top: i16) -> Self {
        let whole = sum!(16, |texel| texels[texel][0] & (ONE - 1)).eq(0);
        Self { texels, low, high, top, whole }
    }

    /// The best endpoints that the first so many stages find.
    #[inline(always)]
    pub fn search<const STEPS: i16>(&self, stages: usize) -> Candidate<S> {
        let (low, high) = if STEPS == 7 { (self.low, self.high) } else { self.inner_range() };
        let mut best = Best::none(low.simd(), [low, high]);
        for (count, &Stage { start, rounds, reach }) in STAGES[..stages].iter().enumerate() {
            let step = 1.0 / (f32::from(STEPS) - start[0] - start[1]);
            let margins: [_; 2] =
                each!(|end| (high - low).mul_q15(q15(start[end] * step / 2.0)) << 1);
            let mut ends =
                each!(|end| ([low - margins[0], high + margins[1]][end] + ONE / 2) >> FRACTION);
            if count == 0 {
                // The first stage may keep what no search gives.
                self.consider::<STEPS>(&mut best, inset(low, high));
            }
            for _ in 0..rounds {
                ends = self.refit::<STEPS>(self.ordered(ends));
                self.consider::<STEPS>(&mut best, ends);
            }
            let centre = best.value;
            for first in -reach..=reach {
                for last in -reach..=reach {
                    if (first, last) != (0, 0) {
                        self.consider::<STEPS>(&mut best, [centre[0] + first, centre[1] + last]);
                    }
                }
            }
        }
        best
    }

    /// The range of the texels that are too far from both limits to take their entries.
    #[inline(always)]
    fn inner_range(&self) -> (I16<S>, I16<S>) {
        let near = (self.high - self.low).mul_q15(q15(0.08));
        let (mut low, mut high) = (self.high, self.low);
        for &[value] in self.texels {
            let inner = self.to_limit(value).gt(near);
            (low, high) = (inner.select(low.min(value), low), inner.select(high.max(value), high));
        }
        (low.min(high), high)
    }

    /// The distance to the nearer end of the whole range.
    #[inline(always)]
    fn to_limit(&self, value: I16<S>) -> I16<S> {
        value.min(-value + self.top * ONE)
    }

    #[inline(always)]
    fn ordered(&self, ends: [I16<S>; 2]) -> [I16<S>; 2] {
        let first = ends[0].clamp(0, self.top);
        [first, ends[1].clamp(first, self.top)]
    }

    /// A value's nearest step and its distance from it.
    #[inline(always)]
    fn nearest<const STEPS: i16>(
        &self,
        ladder: &Ladder<S, STEPS>,
        value: I16<S>,
    ) -> (I16<S>, I16<S>) {
        let step = ladder.step(value);
        let decoded =
            (ladder.value(step) + self.whole.then(ONE / 2)) & (self.whole.then(ONE - 1) ^ -1);
        (step, (decoded - value).abs())
    }

    #[inline(always)]
    fn consider<const STEPS: i16>(&self, best: &mut Candidate<S>, ends: [I16<S>; 2]) {
        let ladder = Ladder::<S, STEPS>::new(self.ordered(ends));
        let mut error = I32::zero(self.low.simd());
        for pair in self.texels.as_flattened().as_chunks::<2>().0 {
            let misses = each!(|k| {
                let miss = self.nearest(&ladder, pair[k]).1;
                if STEPS == 7 { miss } else { miss.min(self.to_limit(pair[k])) }
            });
            error += I32::dot(misses, misses);
        }
        let error = error.to_f32();
        best.offer(ladder.ends, error);
    }

    /// The least-squares endpoints for the steps that texels take between the given ones.
    #[inline(always)]
    fn refit<const STEPS: i16>(&self, ends: [I16<S>; 2]) -> [I16<S>; 2] {
        let (s, ladder) = (self.low.simd(), Ladder::<S, STEPS>::new(ends));
        let zero = I16::splat(s, 0);
        let (mut count, mut steps, mut squares) = (zero, zero, zero);
        let (mut values, mut products) = (I32::zero(s), I32::zero(s));
        for pair in self.texels.as_flattened().as_chunks::<2>().0 {
            let (mut used, mut taken) = ([zero; 2], [zero; 2]);
            for k in 0..2 {
                let (step, miss) = self.nearest(&ladder, pair[k]);
                let member =
                    if STEPS == 7 { Mask::splat(s, true) } else { miss.lt(self.to_limit(pair[k])) };
                (used[k], taken[k]) = (member.then(1), member.then(step));
                count += used[k];
                steps += taken[k];
                squares += taken[k] * taken[k];
            }
            values += I32::dot(used, *pair);
            products += I32::dot(taken, *pair);
        }
        let regression = Regression::new(
            count.max(1).to_f32(),
            steps.to_f32(),
            squares.to_f32(),
            f32::from(STEPS),
        );
        let unit = 1.0 / f32::from(ONE);
        let [first, last] = regression.endpoints(values.to_f32() * unit, products.to_f32() * unit);
        let rounded = first.round().clamp(0, self.top);
        [rounded, (last - (rounded.to_f32() - first) * regression.sensitivity().coupling).round()]
    }

    #[inline(always)]
    pub fn block_with_fifths(&self, ends: [I16<S>; 2]) -> Block<S> {
        let ladder = Ladder::<S, 5>::new(ends);
        let selectors = each!(|texel| {
            let [value] = self.texels[texel];
            let (step, miss) = self.nearest(&ladder, value);
            // Steps 0 to 5 are selectors 0, 2, 3, 4, 5, 1, and the limits are 6 and 7.
            let inner = step.gt(0).then(step + 1) - step.eq(5).then(5);
            let limit = value.gt(self.top * ONE / 2).then(1) + 6;
            self.to_limit(value).lt(miss).select(limit, inner)
        });
        Block { ends, selectors: pack_indices(&selectors, 3) }
    }
}
