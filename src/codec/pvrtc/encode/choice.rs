//! The best weight for one texel, of those that a mode has.

use super::error::{cost, punched_cost};
use super::images::Sample;
use super::limits::Limits;
use crate::codec::pvrtc::Version;
use crate::codec::pvrtc::modulation::PUNCHED_WEIGHT;
use crate::simd::{F32, I16, Mask, Simd};

/// The best real weight for a parabola, in 4096ths and no more than a half outside its range.
#[inline(always)]
pub(super) fn best_weight<S: Simd>([square, product]: [F32<S>; 2]) -> I16<S> {
    ((product / square).max(-0.5).min(1.5) * 4096.0).round()
}

/// The nearest weight in eighths to one in 4096ths, by a table with one for each sixteenth.
#[inline(always)]
pub(super) fn nearest<S: Simd>(weight: I16<S>, table: [u8; 16]) -> I16<S> {
    (weight >> 8).clamp(0, 15).look_up(table)
}

/// The tables of the modes with two, three and four weights.
pub(super) const TWO_WEIGHTS: [u8; 16] = [0, 0, 0, 0, 0, 0, 0, 0, 8, 8, 8, 8, 8, 8, 8, 8];
const THREE_WEIGHTS: [u8; 16] = [0, 0, 0, 0, 4, 4, 4, 4, 4, 4, 4, 4, 8, 8, 8, 8];
pub(super) const FOUR_WEIGHTS: [u8; 16] = [0, 0, 0, 3, 3, 3, 3, 3, 5, 5, 5, 5, 5, 8, 8, 8];

/// An error that no word makes up for, though a sum of them is finite.
const BARRED: f32 = 1e30;

/// A weight for a texel, and its error.
#[derive(Clone, Copy)]
pub(super) struct Choice<S: Simd> {
    pub weight: I16<S>,
    pub error: F32<S>,
}

impl<S: Simd> Choice<S> {
    /// The best without the flag M. Its error is counted from that of image A.
    #[inline(always)]
    pub fn plain(parabola: [F32<S>; 2], limits: Limits<S>) -> Self {
        Self::nearest(parabola, limits, FOUR_WEIGHTS)
    }

    #[inline(always)]
    fn nearest(parabola: [F32<S>; 2], limits: Limits<S>, table: [u8; 16]) -> Self {
        let weight = limits.apply(nearest(best_weight(parabola), table));
        Self { weight, error: cost(parabola, weight) }
    }

    /// Takes another in those of some lanes where it is better.
    #[inline(always)]
    pub fn offer(&mut self, lanes: Mask<S>, other: Self) {
        self.take(lanes & other.error.lt(self.error), other);
    }

    #[inline(always)]
    pub fn take(&mut self, lanes: Mask<S>, other: Self) {
        self.weight = lanes.select(other.weight, self.weight);
        self.error = lanes.select(other.error, self.error);
    }
}

/// The best weight without the flag M, and with it. A `faint` texel may be punched out.
#[inline(always)]
pub(super) fn blended<S: Simd>(
    version: Version,
    sample: &Sample<S>,
    limits: Limits<S>,
    faint: Mask<S>,
) -> [Choice<S>; 2] {
    let parabola = sample.parabola();
    let (mut plain, mut other) =
        (Choice::plain(parabola, limits), Choice::nearest(parabola, limits, THREE_WEIGHTS));
    if faint.any() {
        let weight = I16::splat(other.weight.simd(), PUNCHED_WEIGHT);
        let hole = Choice { weight, error: punched_cost(version, sample, parabola) };
        other.offer(faint, hole);
        other.take(limits.only_holes(), hole);
        plain.error = limits.only_holes().select(F32::splat(weight.simd(), BARRED), plain.error);
    }
    [plain, other]
}
