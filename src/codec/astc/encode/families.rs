//! What a partition would lose in each class of endpoint mode, before its values are rounded.

use super::batch::Batch;
use super::colours::family::*;
use super::colours::{FinerForms, hdr_fineness};
use super::domain::{Domain, WHITE};

use super::shortlist::NEVER;
use super::target::Target;
use crate::simd::{F32, I16, Mask, Simd, selectable, sum, vectorized};

/// The best family of one class.
#[derive(Clone, Copy)]
pub(super) struct Offer<S: Simd> {
    pub family: I16<S>,
    pub cost: F32<S>,
    /// The error that rounding its values adds, per squared step between colour levels.
    pub noise: F32<S>,
}

selectable!(Offer: family, cost, noise);

/// What each form does to the noise of rounding, as found on photographs and game textures.
const OFFSET_NOISE: f32 = 0.3;
const CONTRACTED_NOISE: f32 = 0.6;
const SCALED_NOISE: f32 = 0.7;
/// An HDR colour is a sum of several rounded fields.
const HDR_NOISE: f32 = 2.5;

/// The error of rounding ends to whole 8-bit values: a twelfth of a squared step at each, and
/// a texel takes a third of that once the weights have made up for it.
#[inline(always)]
pub(super) fn rounding_noise<S: Simd>(target: &Target<S>) -> F32<S> {
    sum!(4, |c| target.masses[c]) * (64.0 * 64.0 / 12.0 * 0.35)
}

/// The offers with 2, 4, 6 and 8 values.
#[inline(never)]
pub(super) fn offers<S: Simd>(batch: &Batch<S>, target: &Target<S>) -> [Offer<S>; 4] {
    let s = batch.simd();
    vectorized!(s, {
        let (one, noise) = (F32::splat(s, 1.0), rounding_noise(target));
        let grey = target.cost::<3>(&target.grey());
        let scaled = target.cost::<3>(&target.scaled(batch.domain));
        let with_alpha = unless(batch.opaque);

        if batch.domain == Domain::Hdr {
            let ([rgb_steps, scaled_steps], no_alpha) =
                (hdr_fineness(&target.ends), unless(!batch.opaque));
            let mut rgba = offer(
                HDR_RGB_LDR_ALPHA,
                with_alpha,
                noise * (rgb_steps * (0.75 * HDR_NOISE) + 0.25),
            );
            rgba.family += batch.hdr_alpha.then(HDR_RGBA - HDR_RGB_LDR_ALPHA);
            return [
                offer(
                    HDR_GREY,
                    grey + no_alpha,
                    noise * rgb_steps.lt(0.01).select(one / 16.0, one),
                ),
                offer(HDR_SCALED, scaled + no_alpha, noise * scaled_steps * HDR_NOISE),
                offer(HDR_RGB, no_alpha, noise * rgb_steps * HDR_NOISE),
                rgba,
            ];
        }

        let no_alpha = target.channel_cost(3, [one * f32::from(WHITE); 2]) + unless(batch.clear);
        let tinted = unless(batch.grey);
        let reach = FinerForms::of(&target.ends, !batch.opaque);
        let close = reach.close[0].select(one * OFFSET_NOISE, one);
        let steps = close * reach.contracts.select(one * CONTRACTED_NOISE, one);
        [
            offer(GREY, grey + no_alpha, noise),
            cheaper(
                offer(GREY_ALPHA, grey + with_alpha, noise * close),
                offer(SCALED, scaled + no_alpha + tinted, noise * SCALED_NOISE),
            ),
            cheaper(
                offer(RGB, no_alpha + tinted, noise * steps),
                offer(SCALED_ALPHA, scaled + with_alpha + tinted, noise * SCALED_NOISE),
            ),
            offer(RGBA, with_alpha + tinted, noise * steps),
        ]
    })
}

#[inline(always)]
pub(super) fn offer<S: Simd>(family: i16, cost: F32<S>, noise: F32<S>) -> Offer<S> {
    Offer { family: I16::splat(cost.simd(), family), cost, noise }
}

#[inline(always)]
fn cheaper<S: Simd>(a: Offer<S>, b: Offer<S>) -> Offer<S> {
    b.cost.lt(a.cost).select(b, a)
}

/// A cost that rules out some lanes.
#[inline(always)]
fn unless<S: Simd>(ruled_out: Mask<S>) -> F32<S> {
    ruled_out.then(1).to_f32() * NEVER
}
