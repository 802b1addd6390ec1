//! The mean and the spread of a subset's texels, and the direction in which they spread most.

use super::{Members, Subset};
use crate::simd::{F32, I16, I32, Simd, TINY, each, sum, unrolled};

#[derive(Clone, Copy)]
pub(in crate::codec) struct Moments<S: Simd, const C: usize> {
    pub count: F32<S>,
    pub sums: [F32<S>; C],
    /// A multiple of the covariance. [`Self::of`] gives it times `count` squared, which is an integer
    /// below 2²⁴ and so exact. ASTC has it times `count`.
    pub scatter: [[F32<S>; C]; C],
}

impl<S: Simd, const C: usize> Moments<S, C> {
    #[inline(always)]
    pub fn of(subset: &Subset<S, impl Members<S>, C>) -> Self {
        Self::of_varying::<C>(subset)
    }

    /// For texels that differ only in their first `V` channels.
    #[inline(always)]
    #[allow(clippy::needless_range_loop)]
    pub fn of_varying<const V: usize>(subset: &Subset<S, impl Members<S>, C>) -> Self {
        let (s, Subset { texels, members, .. }) = (subset.simd(), subset);
        let mut sums = [I16::splat(s, 0); C];
        let mut products = [[I32::zero(s); V]; V];
        unrolled!(8, |pair| {
            let x: [[_; 2]; C] =
                each!(|c| each!(|k| members.keep(2 * pair + k, texels[2 * pair + k][c])));
            sums = each!(|c| sums[c] + x[c][0] + x[c][1]);
            for c in 0..V {
                for d in 0..=c {
                    products[c][d] += I32::dot(x[c], x[d]);
                }
            }
        });
        let (count, sums) = (members.count(s), each!(|c| sums[c].to_f32()));
        let mut scatter = [[F32::splat(s, 0.0); C]; C];
        for c in 0..V {
            for d in 0..=c {
                scatter[c][d] = products[c][d].to_f32() * count - sums[c] * sums[d];
                scatter[d][c] = scatter[c][d];
            }
        }
        Self { count, sums, scatter }
    }

    /// The scatter along the best line, and across it. The first is the greatest eigenvalue, and the
    /// root of the sum of the squared entries is close to that whenever a line is a fair fit.
    #[inline(always)]
    pub fn spreads(&self, weights: [F32<S>; C]) -> [F32<S>; 2] {
        self.spreads_among(weights, C, |c| c)
    }

    /// The same without one channel.
    #[inline(always)]
    pub fn spreads_without(&self, channel: usize, weights: [F32<S>; C]) -> [F32<S>; 2] {
        self.spreads_among(weights, C - 1, |k| k + usize::from(k >= channel))
    }

    /// The same for `count` of the channels.
    #[inline(always)]
    pub fn spreads_among(
        &self,
        weights: [F32<S>; C],
        count: usize,
        channel: impl Fn(usize) -> usize,
    ) -> [F32<S>; 2] {
        let scatter: [[_; C]; C] = each!(|c| each!(|d| self.scatter[c][d] * weights[d]));
        let squares = sum!(count, |k| sum!(k + 1, |n| {
            let (c, d) = (channel(k), channel(n));
            scatter[c][d] * scatter[d][c] * if c == d { 1.0 } else { 2.0 }
        }));
        let (along, trace) = (squares.sqrt(), sum!(count, |k| scatter[channel(k)][channel(k)]));
        [along, (trace - along).max(0.0)]
    }

    /// A vector whose dot product with a texel is its position on the best line, to some scale.
    ///
    /// This is a step of power iteration; more gain nothing that later rounds do not. It starts from
    /// the channel that varies most, which cannot be at right angles to the answer, as a fixed start can.
    #[inline(always)]
    pub fn principal_axis(&self, weights: [F32<S>; C]) -> [F32<S>; C] {
        let scatter = &self.scatter;
        let (mut axis, mut widest) = (scatter[0], scatter[0][0] * weights[0]);
        let mut trace = widest;
        for c in 1..C {
            let width = scatter[c][c] * weights[c];
            axis = widest.lt(width).select(scatter[c], axis);
            widest = widest.max(width);
            trace += width;
        }
        // Dividing by the trace keeps the length near 1.
        let shrink = (trace + TINY).divide_into(1.0);
        let scales: [_; C] = each!(|c| shrink * weights[c]);
        axis = each!(|c| axis[c] * scales[c]);
        each!(|c| sum!(C, |d| scatter[c][d] * axis[d]) * scales[c])
    }
}
