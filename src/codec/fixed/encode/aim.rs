//! Closes in on the finest quantiser at which a block fits as transformed.
//!
//! Quantisers are put in one row of *notches*: each scale has four, with a rising price of a bit.
//! The first trial is where an [`Estimate`] just fits, and each later one corrects the one before
//! by the bits that it had to spare.

use super::bisect;
use super::estimate::Estimate;
use super::search::COARSEST;
use crate::simd::{F32, I16, Mask, Simd};

/// For each scale.
pub(super) const NOTCHES: i16 = 4;

/// The notch after the last that is tried.
const END: i16 = NOTCHES * COARSEST;

/// The prices of a scale's notches. Fine steps are at their best at ln(2) / 6, which is 15.
const PRICES: [i16; NOTCHES as usize] = [8, 12, 15, 18];

/// The notches on either side of the first over which the estimate's slope is taken.
const REACH: i16 = 14;

pub(super) struct Aim<S: Simd> {
    next: I16<S>,
    too_fine: I16<S>,
    /// The finest notch that has fitted, or [`END`].
    fitting: I16<S>,
    notches_per_bit: F32<S>,
    /// The bits that a trial aims to have to spare, since one that does not fit is of little use.
    margin: i16,
}

impl<S: Simd> Aim<S> {
    #[inline(always)]
    pub fn new(s: S, estimate: &Estimate<S>, bits: i16) -> Self {
        let first = bisect(
            s,
            8,
            8,
            #[inline(always)]
            |notch| !estimate.bits(s, notch).gt(bits),
        );
        let fall = estimate.bits(s, first - REACH) - estimate.bits(s, first + REACH);
        Self {
            next: first.min(END - 1),
            too_fine: I16::splat(s, -1),
            fitting: I16::splat(s, END),
            notches_per_bit: fall.max(1).to_f32().divide_into(f32::from(2 * REACH)),
            margin: bits.isqrt() / 5,
        }
    }

    /// The scale and the price to try.
    #[inline(always)]
    pub fn next(&self) -> [I16<S>; 2] {
        let price = (self.next & (NOTCHES - 1)).look_up_words(PRICES);
        // No scale is finer than the first, so only a lower price can use its spare bits.
        [self.next >> NOTCHES.ilog2(), price.min((self.next << 2) + 3)]
    }

    /// Takes in some lanes' trials of [`next`](Self::next). The trial after them is at least
    /// `stride` notches from any that was too fine.
    #[inline(always)]
    pub fn learn(&mut self, lanes: Mask<S>, spare_bits: I16<S>, stride: i16) {
        self.fitting =
            (lanes & spare_bits.gt(-1)).select(self.next.min(self.fitting), self.fitting);
        self.too_fine =
            (lanes & spare_bits.lt(0) & self.has_room()).select(self.next, self.too_fine);
        let change = ((spare_bits - self.margin).to_f32() * self.notches_per_bit).round();
        let next = (self.next - change.clamp(-END, END)).max(self.too_fine + stride);
        // Rounding to bytes often favours a notch that is a little coarser.
        let coarser = (self.next.max(self.fitting) + 1).min(END - 1);
        let next = self.has_room().select(next.min(self.fitting - 1), coarser);
        self.next = lanes.select(next, self.next);
    }

    #[inline(always)]
    pub fn has_fitted(&self) -> Mask<S> {
        self.fitting.lt(END)
    }

    /// Where a notch between those tried is left.
    #[inline(always)]
    pub fn has_room(&self) -> Mask<S> {
        (self.fitting - self.too_fine).gt(1)
    }

    /// Of the finest notch that has fitted.
    #[inline(always)]
    pub fn scale(&self) -> I16<S> {
        self.fitting >> NOTCHES.ilog2()
    }
}
