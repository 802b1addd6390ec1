//! The error of a texel for a weight, and of each word as it stands.

use super::Encoder;
use super::hard::{Cells, Place, unblended};
use super::images::{Images, Sample, dot};
use super::limits::Limits;
use super::patch::{Field, Flag, MAX_SIDE, Patch};
use crate::codec::pvrtc::Version;
use crate::codec::pvrtc::modulation::PUNCHED_WEIGHT;
use crate::simd::{F32, I16, Simd, each, vectorized};

/// By row and column.
pub(super) type ByWord = [[f32; MAX_SIDE]; MAX_SIDE];

/// The squared error of each word, or 0 on the rim.
#[inline(never)]
pub(super) fn by_word<S: Simd, const WIDTH: usize>(
    encoder: &Encoder,
    patch: &Patch<S, WIDTH>,
) -> ByWord {
    vectorized!(patch.s, {
        let (mut images, mut errors) = (Images::new(patch.s, encoder.scales), [[0.0; _]; _]);
        for slots in patch.vectors() {
            let (mut error, cells) = (F32::splat(patch.s, 0.0), Cells::around(patch, &slots));
            let mode = patch.get(Field::Mode, slots.own).gt(0);
            let limits = Limits::of_quarters(patch, &slots);
            images.visit(
                patch,
                &slots,
                true,
                #[inline(always)]
                |images, number, sample| {
                    let (weight, parabola) =
                        (patch.get(Field::Weight(number), slots.own), sample.parabola());
                    let punched = punched_cost(encoder.version, sample, parabola);
                    let mut own = sample.error_of_a()
                        + weight.eq(PUNCHED_WEIGHT).select(punched, cost(parabola, weight));
                    if WIDTH == 4 && cells.any().any() {
                        let place = Place::of(number);
                        let [plain, local] = unblended(
                            images,
                            place,
                            sample.texel,
                            limits[number / 8][number % 4 / 2],
                        );
                        own = cells.at(place).select(mode.select(local.error, plain.error), own);
                    }
                    error += own;
                },
            );
            for lane in (!patch.has(Flag::Rim, slots.own)).lanes() {
                let [x, y] = patch.position(slots.own + lane);
                errors[y][x] = error.lane(lane);
            }
        }
        errors
    })
}

/// The squared error with a weight in eighths, less that with 0.
#[inline(always)]
pub(super) fn cost<S: Simd>([square, product]: [F32<S>; 2], weight: I16<S>) -> F32<S> {
    let weight = weight.to_f32() * 0.25;
    weight * (weight * square * 0.25 - product)
}

/// The same for a texel that is punched out. PVRTC1 keeps the colour half way, and PVRTC2 does not.
#[inline(always)]
pub(super) fn punched_cost<S: Simd>(
    version: Version,
    sample: &Sample<S>,
    parabola: [F32<S>; 2],
) -> F32<S> {
    let Sample { texel, ramps } = sample;
    // Going from `v` to 0 adds `v * (2 * texel - v)`.
    if version == Version::Two {
        return dot(each!(|c| ramps[c][0]), each!(|c| (texel[c] << 1) - ramps[c][0]));
    }
    let alpha = ramps[3][0] + (ramps[3][1] >> 1);
    parabola[0] * 0.25 - parabola[1] + alpha.to_f32() * ((texel[3] << 1) - alpha).to_f32()
}
