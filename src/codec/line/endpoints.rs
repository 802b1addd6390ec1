//! Chooses endpoint codes for fixed indices.

use super::regression::Regression;
use super::search::channel_error;
use super::{Codes, Indices, Members, Moments, Palette, Subset};
use crate::simd::{F32, I16, I32, Simd, each, q15, sum};

/// Real endpoints are held with this many bits of fraction.
const FRACTION: u32 = 6;

/// The best real endpoints for some indices.
pub(in crate::codec) struct Line<S: Simd, const C: usize> {
    /// For each channel, with 6 bits of fraction.
    pub ends: [[I16<S>; 2]; C],
    regression: Regression<S>,
}

/// The codes that one endpoint may have in one channel.
#[derive(Clone, Copy)]
struct Lattice {
    max_code: i16,
    /// 2 where the lowest bit is fixed, else 1.
    step: i16,
    first: i16,
}

impl Lattice {
    #[inline(always)]
    fn new(palette: &Palette, channel: usize, parity: i16) -> Self {
        let step = if palette.parities.is_empty() { 1 } else { 2 };
        Self { max_code: palette.max_code(channel), step, first: parity }
    }

    /// The code `offset` half steps above a fixed-point value, rounded down.
    #[inline(always)]
    fn code<S: Simd>(self, value: I16<S>, offset: i16) -> I16<S> {
        let position = value.mul_q15(q15(f32::from(self.max_code) / 255.0));
        let bias = (offset * self.step - 2 * self.first) << (FRACTION - 1);
        (((position + bias) >> FRACTION).clamp(0, self.max_code) & -self.step) | self.first
    }
}

#[inline(always)]
fn parities(palette: &Palette) -> &'static [[i16; 2]] {
    if palette.parities.is_empty() { &[[0, 0]] } else { palette.parities }
}

impl<S: Simd, const C: usize> Line<S, C> {
    #[inline(always)]
    pub fn solve(
        subset: &Subset<S, impl Members<S>, C>,
        moments: &Moments<S, C>,
        palette: &Palette,
        indices: &Indices<S>,
    ) -> Self {
        let (s, texels) = (subset.simd(), subset.texels);
        let (mut total, mut squares, mut products) =
            (I16::splat(s, 0), I32::zero(s), [I32::zero(s); C]);
        for pair in 0..8 {
            let weights = each!(|k| palette.weight(indices[2 * pair + k]));
            total += weights[0] + weights[1];
            squares += I32::dot(weights, weights);
            products =
                each!(|c| products[c] + I32::dot(weights, each!(|k| texels[2 * pair + k][c])));
        }
        let regression = Regression::new(
            moments.count,
            total.to_f32(),
            squares.to_f32(),
            f32::from(palette.one),
        );
        Self::new(regression, moments.sums, each!(|c| products[c].to_f32()))
    }

    /// From each channel's sums of its values, and of weight times value.
    #[inline(always)]
    pub fn new(regression: Regression<S>, sums: [F32<S>; C], products: [F32<S>; C]) -> Self {
        let ends = each!(|c| {
            let ends = regression.endpoints(sums[c], products[c]);
            // The limits leave room to correct an endpoint without overflow.
            each!(|end| (ends[end] * f32::from(1_i16 << FRACTION)).round().clamp(-4000, 20000))
        });
        Self { ends, regression }
    }

    /// Rounds the first endpoint, moves the last to make up for that, and rounds it in turn. Of the
    /// allowed parities it takes the one that adds the least error.
    #[inline(always)]
    pub fn round(&self, palette: &Palette, weights: [F32<S>; C]) -> Codes<S, C> {
        let s = self.ends[0][0].simd();
        let sensitivity = self.regression.sensitivity();
        // With a coupling under 3, the corrected endpoint still fits 16 bits.
        let coupling = (sensitivity.coupling * 4096.0).round().min(12000);
        let costs: [_; 2] = each!(|end| (sensitivity.costs[end] * 32767.0).round());
        let (mut best, mut least) = ([[coupling; C]; 2], F32::splat(s, f32::MAX));

        for parity in parities(palette) {
            let (mut codes, mut misses) = (best, [[coupling; 2]; C]);
            for c in 0..C {
                let [first, last] = self.ends[c];
                codes[0][c] = Lattice::new(palette, c, parity[0]).code(first, 1);
                misses[c][0] = (palette.value(c, codes[0][c]) << FRACTION) - first;
                let last = last - misses[c][0].mul_q12(coupling);
                codes[1][c] = Lattice::new(palette, c, parity[1]).code(last, 1);
                misses[c][1] = (palette.value(c, codes[1][c]) << FRACTION) - last;
            }
            if palette.parities.len() < 2 {
                return codes;
            }
            let cost = sum!(C, |c| {
                I32::dot(misses[c], each!(|end| misses[c][end].mul_q15(costs[end]))).to_f32()
                    * weights[c]
            });
            best = cost.lt(least).select(codes, best);
            least = least.min(cost);
        }
        best
    }

    /// Tries the codes on either side of each endpoint, by the error that a decoder would give.
    ///
    /// With the indices fixed, channels affect each other only through the parities.
    #[inline(always)]
    pub fn scan(
        &self,
        subset: &Subset<S, impl Members<S>, C>,
        palette: &Palette,
        indices: &Indices<S>,
    ) -> Codes<S, C> {
        let s = subset.simd();
        let weights = each!(|texel| palette.weight(indices[texel]));
        let (mut best, mut least) = ([[weights[0]; C]; 2], F32::splat(s, f32::MAX));

        for parity in parities(palette) {
            let (mut codes, mut cost) = (best, F32::splat(s, 0.0));
            #[allow(clippy::needless_range_loop)]
            for c in 0..C {
                let lattices: [_; 2] = each!(|end| Lattice::new(palette, c, parity[end]));
                let (mut kept, mut kept_error) = ([weights[0]; 2], F32::splat(s, f32::MAX));
                for offsets in [[0, 0], [0, 2], [2, 0], [2, 2]] {
                    let pair = each!(|end| lattices[end].code(self.ends[c][end], offsets[end]));
                    let error = channel_error(subset, c, palette.ramp(c, pair), &weights);
                    kept = error.lt(kept_error).select(pair, kept);
                    kept_error = kept_error.min(error);
                }
                (codes[0][c], codes[1][c]) = (kept[0], kept[1]);
                cost += kept_error * subset.weights[c];
            }
            best = cost.lt(least).select(codes, best);
            least = least.min(cost);
        }
        best
    }
}
