//! The T and H modes, for blocks of two hues that no halving separates.

use super::effort::PairPlan;
use super::predict::quantize;
use super::texels::{FRACTION, Texels};
use crate::codec::best::Best;
use crate::codec::etc::bits::Bits;
use crate::codec::etc::colour::{DISTANCES, Pair, Rgb};
use crate::codec::line::{All, Moments, Subset};
use crate::codec::texels::bounds;
use crate::simd::{I16, Mask, Simd, each, q15, sum, vectorized};

/// Ways to split the texels: the share of luma to disregard, and where to cut.
const SPLITS: [(f32, f32); 7] =
    [(0.8, 0.5), (0.3, 0.5), (0.95, 0.5), (0.3, 0.3), (0.3, 0.7), (0.75, 0.3), (0.75, 0.7)];

/// A block with less error than this is left alone.
const GOOD_ENOUGH: f32 = 16.0;

/// Changes to the two colours' codes, and to the distance.
#[rustfmt::skip]
const MOVES: [([Rgb<i16>; 2], i16); 18] = {
    const O: Rgb<i16> = [0; 3];
    [
        ([O, O], 1), ([O, O], -1),
        ([O, [1, 1, 1]], 0), ([O, [-1, -1, -1]], 0), ([[1, 1, 1], O], 0), ([[-1, -1, -1], O], 0),
        ([O, [1, 0, 0]], 0), ([O, [-1, 0, 0]], 0), ([[1, 0, 0], O], 0), ([[-1, 0, 0], O], 0),
        ([O, [0, 1, 0]], 0), ([O, [0, -1, 0]], 0), ([[0, 1, 0], O], 0), ([[0, -1, 0], O], 0),
        ([O, [0, 0, 1]], 0), ([O, [0, 0, -1]], 0), ([[0, 0, 1], O], 0), ([[0, 0, -1], O], 0),
    ]
};

#[inline(never)]
pub(super) fn offer<S: Simd>(texels: &Texels<S>, plan: &PairPlan, best: &mut Best<S, Bits<S>>) {
    vectorized!(texels.s, {
        let (s, zero) = (texels.s, I16::splat(texels.s, 0));
        let wanted = !best.error.lt(GOOD_ENOUGH);
        if !wanted.any() {
            return;
        }
        let mut pair = Best::none(s, Pair { codes: [[zero; 3]; 2], distance: zero, h: wanted });
        for &(discount, cut) in &SPLITS[..plan.splits] {
            let second = split(texels, discount, cut);
            let groups =
                [Group::of(texels, &each!(|texel| !second[texel])), Group::of(texels, &second)];
            for candidate in candidates(&groups) {
                let Best { value, error } = polish(texels, candidate, plan.steps[0]);
                pair.offer(value, error);
            }
        }
        if plan.steps[1] > 0 {
            pair = polish(texels, pair.value, plan.steps[1]);
        }
        let error = wanted.select(pair.error, best.error);
        if error.lt(best.error).any() {
            let indices = texels.select_indices(&[pair.value.entries(); 2]).0;
            best.offer(pair.value.pack(indices, texels.holed), error);
        }
    })
}

/// The T mode with each group as its lone colour, and the H mode.
#[inline(always)]
fn candidates<S: Simd>([a, b]: &[Group<S>; 2]) -> [Pair<S>; 3] {
    let s = a.range.simd();
    let [first, second] = each!(|k| {
        let (lone, shaded) = [(a, b), (b, a)][k];
        let distance = nearest_distance(shaded.range.mul_q15(q15(0.44)));
        Pair { codes: [lone.codes(0.0), shaded.codes(0.7)], distance, h: Mask::splat(s, false) }
    });
    let distance = nearest_distance((a.deviations + b.deviations) >> 3);
    let h = Pair { codes: [a.codes(0.5), b.codes(0.5)], distance, h: Mask::splat(s, true) };
    [first, second, h.ordered()]
}

/// Which texels lie beyond a cut across the direction in which they spread most.
#[inline(always)]
fn split<S: Simd>(texels: &Texels<S>, discount: f32, cut: f32) -> [Mask<S>; 16] {
    let points = each!(|texel| {
        let texel = &texels.all[texel];
        let luma = texel.luma.mul_q15(q15(discount) >> FRACTION);
        each!(|c| texel.colour[c] - luma)
    });
    let subset = Subset::<_, _, 3>::new(&points, All, texels.metric.weights);
    let axis = Moments::of(&subset).principal_axis(subset.weights);
    let scale = (sum!(3, |c| axis[c].abs()) + 1e-9).divide_into(60.0);
    let axis: Rgb<_> = each!(|c| (axis[c] * scale).round());
    let positions: [_; 16] = each!(|texel| [sum!(3, |c| points[texel][c] * axis[c])]);
    let [[low], [high]] = bounds(&positions);
    let threshold = low + (high - low).mul_q15(q15(cut));
    each!(|texel| positions[texel][0].gt(threshold))
}

/// The texels on one side of a split.
#[derive(Clone, Copy)]
struct Group<S: Simd> {
    mean: Rgb<I16<S>>,
    /// How far the middle of the lumas' range is above their mean.
    middle: I16<S>,
    range: I16<S>,
    /// Half the sum of the lumas' distances from their mean.
    deviations: I16<S>,
}

impl<S: Simd> Group<S> {
    #[inline(never)]
    fn of(texels: &Texels<S>, members: &[Mask<S>; 16]) -> Self {
        vectorized!(texels.s, {
            let all = &texels.all;
            let share = sum!(16, |texel| members[texel].then(1)).max(1).to_f32().divide_into(1.0);
            let mean = each!(|c| (sum!(16, |texel| members[texel].then(all[texel].colour[c]))
                .to_f32()
                * share
                * 16.0)
                .round());
            let luma = (sum!(16, |texel| members[texel].then(all[texel].luma >> 1)).to_f32()
                * share
                * 2.0)
                .round();
            let [mut low, mut high, mut deviations] = [I16::splat(texels.s, 0); 3];
            for (texel, member) in all.iter().zip(members) {
                let deviation = member.then(texel.luma - luma);
                (low, high) = (low.min(deviation), high.max(deviation));
                deviations += deviation.abs() >> 1;
            }
            Self { mean, middle: (low + high) >> 1, range: high - low, deviations }
        })
    }

    /// The colour a share of the way from the mean to the middle of the range.
    #[inline(always)]
    fn codes(&self, share: f32) -> Rgb<I16<S>> {
        let brighter = self.middle.mul_q15(q15(share));
        each!(|c| quantize(self.mean[c] + brighter, 4).clamp(0, 15))
    }
}

#[inline(always)]
pub(super) fn nearest_distance<S: Simd>(luma: I16<S>) -> I16<S> {
    -sum!(7, |k| luma.gt(i16::from(DISTANCES[k] + DISTANCES[k + 1]) << (FRACTION - 1)).then(-1))
}

/// Measures a pair, and takes so many steps from it.
#[inline(never)]
fn polish<S: Simd>(texels: &Texels<S>, pair: Pair<S>, steps: usize) -> Best<S, Pair<S>> {
    vectorized!(texels.s, {
        let mut best = Best { value: pair, error: texels.error(&texels.all, &pair.entries()) };
        best.descend(
            &MOVES,
            steps,
            #[inline(always)]
            |pair, (codes, distance)| {
                let codes = each!(|k| each!(|c| (pair.codes[k][c] + codes[k][c]).clamp(0, 15)));
                let pair =
                    Pair { codes, distance: (pair.distance + *distance).clamp(0, 7), h: pair.h }
                        .ordered();
                (pair, texels.error(&texels.all, &pair.entries()))
            },
        );
        best
    })
}
