//! Chooses modes and weights at 4 bits per texel, where each texel has a weight of its own.

use super::Encoder;
use super::choice::{Choice, blended};
use super::hard::{Cells, Place, unblended};
use super::images::Images;
use super::limits::Limits;
use super::patch::{Field, Flag, Patch};
use crate::codec::pvrtc::modulation::PUNCHED_WEIGHT;
use crate::simd::{F32, I16, Simd, each, vectorized};

/// Without `both_modes`, no word takes the flag M.
#[inline(never)]
pub(super) fn modulate<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &mut Patch<S, WIDTH>,
    both_modes: bool,
) {
    let (s, version) = (patch.s, encoder.version);
    vectorized!(s, {
        let mut images = Images::new(s, encoder.scales);
        let mut weights = [[I16::splat(s, 0); 2]; 16];
        for slots in patch.vectors() {
            let (own, cells) = (slots.own, Cells::around(patch, &slots));
            let limits = Limits::of_quarters(patch, &slots);
            // What the flag M would save.
            let mut gain = F32::splat(s, 0.0);
            images.visit(
                patch,
                &slots,
                true,
                #[inline(always)]
                |images, number, sample| {
                    let limits = limits[number / 8][number % 4 / 2];
                    if !both_modes {
                        weights[number][0] = Choice::plain(sample.parabola(), limits).weight;
                        return;
                    }
                    let mut choices = blended(version, sample, limits, patch.is_faint(number, own));
                    let is_hard = cells.at(Place::of(number));
                    if is_hard.any() {
                        let hard = unblended(images, Place::of(number), sample.texel, limits);
                        choices[0].take(is_hard, hard[0]);
                        choices[1].take(is_hard, hard[1]);
                    }
                    weights[number] = each!(|mode| choices[mode].weight);
                    gain += choices[0].error - choices[1].error;
                },
            );
            let rim = patch.has(Flag::Rim, own);
            let mode = F32::splat(s, 0.0).lt(gain) & !rim;
            patch.set(Field::Mode, own, mode.then(1));
            for (number, &[plain, other]) in weights.iter().enumerate() {
                // The rim's mode is unknown. Without holes, it would drag its neighbours to black.
                let hole = rim & other.eq(PUNCHED_WEIGHT);
                patch.set(Field::Weight(number), own, (mode | hole).select(other, plain));
            }
        }
    });
}
