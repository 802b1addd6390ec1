//! PVRTC2's hard transitions, at 4 bits per texel.
//!
//! A word's flag H stops the blending in its *cell*: the texels from its centre to those of the words
//! to its right and below. There a texel has only its own word's colours, or with that word's flag M a
//! local palette from all four.

use super::Encoder;
use super::choice::{Choice, blended};
use super::images::{Images, Sample, dot};
use super::limits::Limits;
use super::patch::{Field, Flag, Patch, Slots};
use crate::codec::pvrtc::modulation::{LOCAL_PALETTES, LOCAL_WEIGHT};
use crate::simd::{F32, I16, Mask, Simd, each, vectorized};

/// Blended colours gain more from the sweeps to come, so a hard cell must be better by this factor.
const HANDICAP: f32 = 1.3;

/// The flags H of the four cells that a word's centre touches, by row and column.
#[derive(Clone, Copy)]
pub(super) struct Cells<S: Simd>([[Mask<S>; 2]; 2]);

impl<S: Simd> Cells<S> {
    #[inline(always)]
    pub fn around<const WIDTH: usize>(patch: &Patch<S, WIDTH>, slots: &Slots) -> Self {
        // The rim's neighbours are rubbish, which must not make work for other lanes.
        let inner = !patch.has(Flag::Rim, slots.own);
        Self(each!(|y| each!(|x| inner & patch.has(Flag::Hard, slots.around[y][x]))))
    }

    #[inline(always)]
    pub fn any(&self) -> Mask<S> {
        self.0[0][0] | self.0[0][1] | self.0[1][0] | self.0[1][1]
    }

    #[inline(always)]
    pub fn at(&self, place: Place) -> Mask<S> {
        self.0[place.0[1] / 4][place.0[0] / 4]
    }
}

/// A texel's column and row in those four cells.
#[derive(Clone, Copy)]
pub(super) struct Place(pub [usize; 2]);

impl Place {
    /// Of one of the word's own texels.
    #[inline(always)]
    pub fn of(number: usize) -> Self {
        Self([number % 4 + 2, number / 4 + 2])
    }

    /// The column and row of its word, among the nine around.
    #[inline(always)]
    fn word(self) -> [usize; 2] {
        each!(|k| (self.0[k] + 2) / 4)
    }

    /// The same for the word that gives a code of its local palette.
    #[inline(always)]
    fn giver(self, code: usize) -> [usize; 2] {
        let [x, y] = self.0;
        let corner = LOCAL_PALETTES[y % 4][x % 4][code];
        [x / 4 + corner % 2, y / 4 + corner / 2]
    }

    /// For a weight that it has in a hard cell: whether its colour is from the middle word, and the
    /// eighths of B in it.
    #[inline(always)]
    pub fn source<S: Simd>(self, weight: I16<S>) -> (Mask<S>, I16<S>) {
        let is_local = !weight.lt(LOCAL_WEIGHT);
        let mut is_middle = !is_local & Mask::splat(weight.simd(), self.word() == [1, 1]);
        for code in (0..4).filter(|&code| self.giver(code) == [1, 1]) {
            is_middle = is_middle | weight.eq(LOCAL_WEIGHT + code as i16);
        }
        (is_middle, is_local.select((weight & 1) << 3, weight))
    }
}

/// A texel's best weight in a hard cell, without the flag M and with it. The errors are whole.
#[inline(always)]
pub(super) fn unblended<S: Simd>(
    images: &Images<S>,
    place: Place,
    texel: [I16<S>; 4],
    limits: Limits<S>,
) -> [Choice<S>; 2] {
    let own = Sample { texel, ramps: images.of_word(place.word()) };
    let mut plain = Choice::plain(own.parabola(), limits);
    plain.error += own.error_of_a();
    if place.0[0].is_multiple_of(4) && place.0[1].is_multiple_of(4) {
        return [plain; 2];
    }
    let mut local = Choice { error: F32::splat(texel[0].simd(), f32::MAX), ..plain };
    for code in 0..4 {
        let (ramps, is_b) = (images.of_word(place.giver(code)), code % 2 == 1);
        let misses = each!(|c| texel[c] - ramps[c][0] - ramps[c][1] * i16::from(is_b));
        let weight = I16::splat(texel[0].simd(), LOCAL_WEIGHT + code as i16);
        let allowed = !limits.0[usize::from(is_b)];
        local.offer(allowed, Choice { weight, error: dot(misses, misses) });
    }
    [plain, local]
}

/// Sets each free word's flag H if that suits its cell as the colours stand. With `any_mode` or on the rim,
/// each quarter of a cell is judged in the mode that suits it, and otherwise in the one that its word has.
#[inline(never)]
pub(super) fn choose<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &mut Patch<S, WIDTH>,
    any_mode: bool,
) {
    let s = patch.s;
    vectorized!(s, {
        let (zero, mut images) = (F32::splat(s, 0.0), Images::new(s, encoder.scales));
        for slots in patch.vectors() {
            let free = patch.is_free(slots.own);
            if !free.any() {
                continue;
            }
            for c in 0..4 {
                images.load(patch, &slots, c);
            }
            let (mut gain, cell) = (zero, slots.cell([1, 1]));
            for quarter in 0..4 {
                let slot = cell[quarter];
                let limits = Limits::among(patch, slot, cell);
                let mut errors = [[zero; 2]; 2];
                for k in 0..4 {
                    let [x, y] = [4 + quarter % 2 * 2 + k % 2, 4 + quarter / 2 * 2 + k / 2];
                    let sample = images.sample(patch, &slots, [x as isize - 2, y as isize - 2]);
                    let faint = patch.is_faint((y + 2) % 4 * 4 + (x + 2) % 4, slot);
                    let soft = blended(encoder.version, &sample, limits, faint);
                    let hard = unblended(&images, Place([x, y]), sample.texel, limits);
                    let base = sample.error_of_a();
                    errors = each!(|h| each!(|m| {
                        errors[h][m] + [base + soft[m].error, hard[m].error][h]
                    }));
                }
                let mode = patch.get(Field::Mode, slot).gt(0);
                let undecided = patch.has(Flag::Rim, slot) | Mask::splat(s, any_mode);
                let [soft, hard] = each!(|h| {
                    let [plain, other] = errors[h];
                    undecided.select(plain.min(other), mode.select(other, plain))
                });
                gain += soft - hard * HANDICAP;
            }
            // A hard cell has no holes, which may be all that keeps it clear.
            let [a, b, c, d] = each!(|corner| patch.has(Flag::Clear, cell[corner]));
            patch.set_flag(Flag::Hard, slots.own, free, zero.lt(gain) & !(a & b & c & d));
        }
    });
}
