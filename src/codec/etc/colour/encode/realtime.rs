//! The lowest effort for opaque blocks, which compares no texel's colour with anything.
//!
//! Texels take their entries by luma. Each mode's error follows from a few sums, once it is counted from
//! the error of the block's mean colour, which is the same for all and need not be known.

use super::plane::Gradient;
use super::predict::{Subblock, likelier_flip};
use super::subblocks::predict;
use super::texels::{FRACTION, Metric, PLACES, Texels, quarters, unflip};
use super::{Encoder, flat};
use crate::codec::best::Best;
use crate::codec::etc::bits::Bits;
use crate::codec::etc::colour::block::Indices;
use crate::codec::etc::colour::{PLANAR_BITS, Plane, Rgb, Subblocks};
use crate::codec::texels::RgbaRows;
use crate::simd::{Mask, Simd, each, sum, vectorized};

/// The share of a subblock's predicted error that is left once its texels have chosen again.
const LEFT: f32 = 0.8;

#[inline(never)]
pub(super) fn encode<S: Simd>(rows: &RgbaRows<S>, encoder: &Encoder) -> Bits<S> {
    vectorized!(rows[0][0].simd(), {
        let (metric, texels) = (&encoder.metric, &Texels::new(rows, &encoder.metric, None));
        let gradients: Rgb<_> = each!(|c| Gradient::of(&texels.channel(c)));
        let flipped = likelier_flip(texels);
        let halves = halves(texels, flipped);
        let [differential, individual] = predict(
            each!(|k| halves[k].mean),
            flipped,
            0,
            #[inline(always)]
            |k, limits| halves[k].likeliest_shades(limits, metric),
        );
        let mut block = differential;
        block.offer(individual.value, individual.error);

        let value = block.value.pack(indices(&halves, &block.value, metric), texels.holed);
        let mut best = Best { value, error: block.error };
        if encoder.etc2 {
            let apart = each!(|c| halves[0].mean[c] - halves[1].mean[c]);
            let gained = metric.dot(apart, apart) * 0.5 + sum!(2, |k| halves[k].luma_variance());
            best.error = (block.error * LEFT - gained) * (8.0 / f32::from(1_i16 << (2 * FRACTION)));
        }
        flat::offer(rows, texels.holed, encoder, &mut best);
        if encoder.etc2 {
            let plane = Plane(each!(|c| gradients[c].codes(PLANAR_BITS[c])));
            let error =
                sum!(3, |c| gradients[c].error_over_mean(plane.0[c], c) * metric.weights[c]);
            best.offer(plane.pack(), error);
        }
        best.value
    })
}

#[inline(always)]
fn halves<S: Simd>(texels: &Texels<S>, flipped: Mask<S>) -> [Subblock<S>; 2] {
    let sums: Rgb<_> = each!(|c| quarters(&texels.channel(c)));
    each!(|k| {
        let (fixed, [upright, lying]) = (2 * k, [2 * k + 1, 3 - 2 * k]);
        let mean = each!(|c| {
            (sums[c][fixed] + flipped.select(sums[c][lying], sums[c][upright])) << (FRACTION - 3)
        });
        let lumas = each!(|texel| {
            let [fixed, upright, lying] =
                each!(|n| texels.all[4 * [fixed, upright, lying][n] + texel % 4].luma);
            if texel < 4 { fixed } else { flipped.select(lying, upright) }
        });
        Subblock::new(mean, lumas, texels.metric)
    })
}

/// Each texel's entry is the one whose luma, once it is clamped, is nearest.
#[inline(always)]
fn indices<S: Simd>(
    halves: &[Subblock<S>; 2],
    block: &Subblocks<S>,
    metric: &Metric,
) -> Indices<S> {
    let no = Mask::splat(block.tables[0].simd(), false);
    let halves: [Indices<S>; 2] = each!(|k| {
        let entries = block.entries(k, no);
        let [light, lightest, dark, darkest] = each!(|index| {
            let [red, green, blue] = entries[index];
            metric.luma([red.clamp_bytes(green), blue.clamp(0, 255)]) - halves[k].mean_luma
        });
        let [low, middle, high] =
            each!(|n| [darkest + dark, dark + light, light + lightest][n] >> 1);
        each!(|bit| sum!(8, |texel| {
            let luma = halves[k].lumas[texel];
            [luma.lt(low) | luma.gt(high), luma.lt(middle)][bit].then(1 << PLACES[8 * k + texel])
        }))
    });
    unflip(each!(|bit| halves[0][bit] | halves[1][bit]), block.flipped)
}
