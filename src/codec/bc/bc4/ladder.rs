//! A block's evenly spaced entries, and the nearest of them to a value.

use super::Block;
use crate::codec::line::{Indices, pack_indices};
use crate::codec::texels::Texels;
use crate::simd::{I16, Simd, each, q15};

/// The bits of fraction that texels have, below the 8 of an endpoint.
pub(in crate::codec::bc) const FRACTION: u32 = 5;
pub(super) const ONE: i16 = 1 << FRACTION;

/// Endpoints a little inside the range: few texels lie at its ends, and many between.
#[inline(always)]
pub(super) fn inset<S: Simd>(low: I16<S>, high: I16<S>) -> [I16<S>; 2] {
    let inset = (high - low).mul_q15(q15(0.02));
    // This rounding leaves a range of 33 whole. That is four steps of 5-bit samples, which often lie at the ends.
    let inset = (inset + 5 * ONE / 16) & -ONE;
    around(low + inset, high - inset)
}

/// Rounding outward keeps a short range of fine values between the endpoints.
#[inline(always)]
pub(super) fn around<S: Simd>(low: I16<S>, high: I16<S>) -> [I16<S>; 2] {
    [low >> FRACTION, (high + (ONE - 1)) >> FRACTION]
}

/// Evenly spaced values from a lower endpoint to a higher one, `STEPS` steps apart.
pub(super) struct Ladder<S: Simd, const STEPS: i16> {
    pub ends: [I16<S>; 2],
    /// Their product, in Q15 twice, is steps per unit. One factor could not span the range.
    scales: [I16<S>; 2],
}

impl<S: Simd, const STEPS: i16> Ladder<S, STEPS> {
    #[inline(always)]
    pub fn new(ends: [I16<S>; 2]) -> Self {
        let scale = (ends[1] - ends[0])
            .max(1)
            .to_f32()
            .divide_into(f32::from(STEPS) * 32768.0 / f32::from(ONE));
        let coarse = scale.round() + 1;
        Self { ends, scales: [(scale * 32768.0 / coarse.to_f32()).round(), coarse] }
    }

    /// The step nearest to a value.
    #[inline(always)]
    pub fn step(&self, value: I16<S>) -> I16<S> {
        let distance = value - (self.ends[0] << FRACTION);
        distance.mul_q15(self.scales[0]).mul_q15(self.scales[1]).clamp(0, STEPS)
    }

    /// The value at a step, in fixed point.
    #[inline(always)]
    pub fn value(&self, step: I16<S>) -> I16<S> {
        let total = self.ends[0] * STEPS + (self.ends[1] - self.ends[0]) * step;
        (total << 4).mul_q15(q15(f32::from(ONE) / 16.0 / f32::from(STEPS)))
    }
}

/// The lowest bit of each of a row's selectors.
const LOW: i16 = 0o1111;

impl<S: Simd> Ladder<S, 7> {
    #[inline(always)]
    pub fn block(&self, texels: &Texels<S, 1>) -> Block<S> {
        Block::from_sevenths(self.ends, &each!(|texel| self.step(texels[texel][0])))
    }
}

impl<S: Simd> Block<S> {
    /// For endpoints from the texels' range. No texel then lies half a step outside them, so one
    /// multiplication gives its step.
    #[inline(always)]
    pub(super) fn of_range(texels: &Texels<S, 1>, ends: [I16<S>; 2]) -> Self {
        let length = (ends[1] - ends[0]).max(1) << FRACTION;
        // The product is in quarters of a step and is rounded, which leaves 3/8 of a step to add.
        let origin = (ends[0] << FRACTION) - length.mul_q15(q15(0.375 / 7.0));
        let scale = length.to_f32().divide_into(4.0 * 7.0 * 32768.0).round();
        Self::from_sevenths(ends, &each!(|texel| (texels[texel][0] - origin).mul_q15(scale) >> 2))
    }

    #[inline(always)]
    fn from_sevenths(ends: [I16<S>; 2], steps: &Indices<S>) -> Self {
        let rows: [_; 4] = pack_indices(steps, 3);
        // Equal endpoints would be read as fifths, so they keep to the first entry.
        let differ = ends[0].lt(ends[1]);
        let selectors = each!(|y| {
            // The higher endpoint goes first, so steps 0 to 7 are selectors 1, 7, 6, 5, 4, 3, 2, 0:
            // negate each field modulo 8, then exchange 0 and 1.
            let negated = (I16::splat(rows[y].simd(), 4 * LOW) - (rows[y] & (3 * LOW)))
                ^ ((rows[y] & (4 * LOW)) ^ (4 * LOW));
            differ.then(negated ^ ((((negated >> 1) | (negated >> 2)) & LOW) ^ LOW))
        });
        Self { ends: [ends[1], ends[0]], selectors }
    }
}
