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
}

/// For each channel, 16 times the weighted sum of `(texel - low) * (high - texel)`, which is 0 where
/// all texels lie at the bounds, as in a cut-out's alpha. Opaque blocks gain nothing from knowing
/// that, so for them it is too large to matter.
#[inline(always)]
pub(in crate::codec) fn between<S: Simd, const C: usize>(
    moments: &Moments<S, C>,
    bounds: &RgbaBounds<S>,
    weights: [F32<S>; C],
) -> [F32<S>; C] {
    let s = moments.count.simd();
    let opaque = if C < 4 { Mask::splat(s, true) } else { bounds[0][3].eq(255) };
    let large = F32::splat(s, 1e9);
    if !(!opaque).any() {
        return [large; C];
    }
    each!(|c| {
        let [above, below] = each!(|end| ((bounds[end][c] << 4).to_f32() - moments.sums[c]).abs());
        opaque.select(large, (above * below - moments.scatter[c][c]) * weights[c])
    })
}
