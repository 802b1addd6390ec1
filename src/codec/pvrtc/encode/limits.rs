//! Keeps opaque and clear areas exactly so.
//!
//! An edge along a word's side needs both ends of alpha in the colours on both of its sides. So only
//! colour B of an opaque word is sure to be opaque, and a clear word is only sure to have a clear colour A
//! or holes. A [`Flag::Inland`] word does without the colours that would spoil its alpha.

use super::patch::{Field, Flag, Patch, Slots};
use super::precision::TOPS;
use crate::simd::{I16, Mask, Simd, each};

/// Where image A is barred, and where image B is. Both together leave only holes.
#[derive(Clone, Copy)]
pub(super) struct Limits<S: Simd>(pub [Mask<S>; 2]);

impl<S: Simd> Limits<S> {
    /// For the texels of the word in `slot` that lie between the centres of some `words`.
    #[inline(always)]
    pub fn among<const WIDTH: usize, const N: usize>(
        patch: &Patch<S, WIDTH>,
        slot: usize,
        words: [usize; N],
    ) -> Self {
        let inland = patch.has(Flag::Inland, slot);
        if !inland.any() {
            return Self([inland; 2]);
        }
        let alpha = patch.has(Flag::Opaque, slot).then(TOPS[3]);
        Self(each!(|k| {
            let mut differences = I16::splat(patch.s, 0);
            for word in words {
                differences = differences | (patch.get(Field::Colour(k, 3), word) ^ alpha);
            }
            inland & differences.gt(0)
        }))
    }

    /// For each quarter of a word, by row and column.
    #[inline(always)]
    pub fn of_quarters<const WIDTH: usize>(
        patch: &Patch<S, WIDTH>,
        slots: &Slots,
    ) -> [[Self; 2]; 2] {
        each!(|y| each!(|x| Self::among(patch, slots.own, slots.cell([x, y]))))
    }

    #[inline(always)]
    pub fn any(self) -> Mask<S> {
        self.0[0] | self.0[1]
    }

    #[inline(always)]
    pub fn only_holes(self) -> Mask<S> {
        self.0[0] & self.0[1]
    }

    /// The nearest that is allowed to a weight in eighths.
    #[inline(always)]
    pub fn apply(self, weight: I16<S>) -> I16<S> {
        self.any().select(self.0[0].then(8), weight)
    }
}

/// Whether a texel must not be drawn so: as a `hole`, or with this `alpha` once it is decoded.
#[inline(always)]
pub(super) fn is_barred<S: Simd, const WIDTH: usize>(
    patch: &Patch<S, WIDTH>,
    slot: usize,
    number: usize,
    hole: Mask<S>,
    alpha: I16<S>,
) -> Mask<S> {
    let spoilt = patch.has(Flag::Inland, slot) & !alpha.eq(patch.texel(number, slot)[1].bytes()[1]);
    spoilt | (hole & !patch.is_faint(number, slot))
}

/// Sets [`Flag::Inland`], once all words have their other flags.
#[inline(always)]
pub(super) fn mark_inland<S: Simd, const WIDTH: usize>(patch: &mut Patch<S, WIDTH>) {
    for Slots { own, around } in patch.vectors() {
        let flags = patch.get(Field::Flags, own);
        let mut shared = flags;
        for &slot in around.as_flattened() {
            shared = shared & patch.get(Field::Flags, slot);
        }
        let even = shared.bit(Flag::Opaque as u32) | shared.bit(Flag::Clear as u32);
        let inland = even & !flags.bit(Flag::Rim as u32);
        patch.set(Field::Flags, own, flags | inland.then(1 << Flag::Inland as u32));
    }
}
