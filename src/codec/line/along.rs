//! Estimates what a line's indices miss of 16 texels, before anything is fitted.

use super::Moments;
use crate::codec::texels::RgbaBounds;
use crate::simd::{F32, Mask, Simd, each};

/// How texels lie along a line, in the units of their weighted scatter.
#[derive(Clone, Copy)]
pub(in crate::codec) struct Along<S: Simd> {
    pub spread: F32<S>,
    /// The sum of [`between`] over the line's channels.
    pub between: F32<S>,
}

impl<S: Simd> Along<S> {
    /// The error of indices that would miss `share` of an even spread. For texels near the ends, it
    /// grows with the step between indices rather than with its square.
    #[inline(always)]
    pub fn missed(self, share: f32) -> F32<S> {
        (self.spread * share).min(self.between * (share.sqrt() / 3.0))
    }

    /// Little of the spread is left in subsets if most texels lie near the ends. Otherwise even the
    /// best partition seldom leaves less than this.
    #[inline(always)]
    pub fn least_when_split(self) -> F32<S> {
        (self.between * 0.5 - self.spread * 0.4).max(0.0).min(self.spread * 0.3)
    }
}

/// For each channel, 16 times the weighted sum of `(texel - low) * (high - texel)`, which is 0 where
/// all texels lie at the bounds, as in a cut-out's alpha.
#[inline(always)]
pub(in crate::codec) fn between<S: Simd, const C: usize>(
    moments: &Moments<S, C>,
    bounds: &RgbaBounds<S>,
    weights: [F32<S>; C],
) -> [F32<S>; C] {
    each!(|c| {
        let [above, below] = each!(|end| ((bounds[end][c] << 4).to_f32() - moments.sums[c]).abs());
        (above * below - moments.scatter[c][c]) * weights[c]
    })
}

/// What [`Along::missed`] should be told of [`between`]. For opaque blocks it estimates better
/// without, so for them this is too large to matter.
#[inline(always)]
pub(in crate::codec) fn unless_opaque<S: Simd>(between: F32<S>, opaque: Mask<S>) -> F32<S> {
    opaque.select(F32::splat(between.simd(), 1e9), between)
}
