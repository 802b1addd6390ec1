//! The lowest effort for opaque blocks, which compares no texel's colour with anything.
//!
//! Texels take their entries by luma. Each mode's error follows from a few sums, once it is counted from
//! the error of the block's mean colour, which is the same for all and need not be known. Smooth blocks
//! skip the subblock modes, and only an `edge` gets the T mode.

use std::hint::black_box;

use super::plane::{Gradient, Sums};
use super::predict::{Subblock, likelier_flip};
use super::subblocks::predict;
use super::texels::{FRACTION, Metric, TEXELS, Texels, unflip};
use super::{Encoder, edge, flat};
use crate::codec::best::Best;
use crate::codec::etc::bits::Bits;
use crate::codec::etc::colour::block::Indices;
use crate::codec::etc::colour::{PLANAR_BITS, Plane, Rgb, Subblocks};
use crate::codec::later::Later;
use crate::codec::texels::{RgbaRows, colour_bounds};
use crate::simd::{I16, Mask, Simd, each, sum, unrolled, vectorized};

/// The share of a subblock's predicted error that is left once its texels have chosen again.
const LEFT: f32 = 0.8;
/// A block whose channels' ranges add up to less is planar, unless it is flat.
const SMOOTH: i16 = 24;
/// With fewer rough blocks in 16, or fewer edges, it is quicker to encode them again among their like.
const ROUGH_QUORUM: usize = 10;
const EDGE_QUORUM: usize = 6;

/// The batch starts at block `first` of its tile.
#[inline(never)]
pub(super) fn encode<S: Simd>(
    rows: &RgbaRows<S>,
    encoder: &Encoder,
    first: usize,
    later: &mut Later,
) -> Bits<S> {
    let s = rows[0][0].simd();
    vectorized!(s, {
        let (metric, bounds @ [low, high]) = (&encoder.metric, colour_bounds(rows));
        let contrast = sum!(3, |c| high[c] - low[c]);
        let rough = contrast.gt(if encoder.etc2 { SMOOTH - 1 } else { 0 });
        let sums = &sums(rows, metric);
        let mut best = Best::none(s, Bits::zero(s));
        if later.is_due(first, rough, ROUGH_QUORUM) {
            let Best { value, error } = subblocks(rows, sums, metric);
            best = Best { value, error: rough.select(error, best.error) };
            if encoder.etc2 {
                let hues = edge::of_hues(rows);
                let edges =
                    if encoder.has_alpha { hues | edge::outlines(&bounds, contrast) } else { hues };
                if later.is_due(first, edges, EDGE_QUORUM) {
                    let Best { value, error } = edge::encode(rows, edges & !hues, metric);
                    best.offer(value, edges.select(error, best.error));
                }
            }
        }
        let colours = each!(|end| each!(|c| bounds[end][c]));
        flat::offer(colours, Mask::splat(s, false), encoder, &mut best);
        if encoder.etc2 {
            let gradients: Rgb<_> = each!(|c| Gradient::of(&sums[c]));
            let plane = Plane(each!(|c| gradients[c].codes(PLANAR_BITS[c])));
            if !best.error.lt(f32::INFINITY).any() {
                return plane.pack();
            }
            let error =
                sum!(3, |c| gradients[c].error_over_mean(plane.0[c], c) * metric.weights[c]);
            best.offer(plane.pack(), error);
        }
        best.value
    })
}

/// Hiding that the rows are the same has each channel read them again, which is quicker than keeping them.
#[inline(never)]
fn sums<S: Simd>(rows: &RgbaRows<S>, metric: &Metric) -> Rgb<Sums<S>> {
    vectorized!(rows[0][0].simd(), {
        each!(|c| Sums::of(&Texels::new(black_box(rows), metric, None).channel(c)))
    })
}

/// The better of the differential and the individual mode.
#[inline(never)]
fn subblocks<S: Simd>(
    rows: &RgbaRows<S>,
    sums: &Rgb<Sums<S>>,
    metric: &Metric,
) -> Best<S, Bits<S>> {
    vectorized!(rows[0][0].simd(), {
        let texels = &Texels::new(rows, metric, None);
        let sums = &each!(|c| sums[c].quarters);
        let flipped = likelier_flip(texels, sums);
        let halves = halves(texels, sums, flipped);
        // Finishing one subblock before the other keeps it in registers.
        let [mut block, individual] = predict(
            each!(|k| halves[k].mean),
            flipped,
            0,
            #[inline(always)]
            |k, limits| black_box(halves[k].likeliest_shades(limits, metric)),
        );
        block.offer(individual.value, individual.error);

        let apart = each!(|c| halves[0].mean[c] - halves[1].mean[c]);
        let gained = metric.dot(apart, apart) * 0.5 + sum!(2, |k| halves[k].luma_variance());
        Best {
            value: block.value.pack(indices(&halves, &block.value, metric), texels.holed),
            error: (block.error * LEFT - gained) * (8.0 / f32::from(1_i16 << (2 * FRACTION))),
        }
    })
}

#[inline(always)]
fn halves<S: Simd>(
    texels: &Texels<S>,
    sums: &Rgb<[I16<S>; 4]>,
    flipped: Mask<S>,
) -> [Subblock<S>; 2] {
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
    let s = block.tables[0].simd();
    let mut indices = [I16::splat(s, 0); 2];
    unrolled!(2, |k| {
        let entries = block.entries(k, Mask::splat(s, false));
        let [light, lightest, dark, darkest] = each!(|index| {
            let [red, green, blue] = entries[index];
            metric.luma([red.clamp_bytes(green), blue.clamp(0, 255)]) - halves[k].mean_luma
        });
        let [low, middle, high] =
            each!(|n| [darkest + dark, dark + light, light + lightest][n] >> 1);
        unrolled!(8, |place| {
            let luma = halves[k].lumas[TEXELS[8 * k + place] % 8];
            let bits = [luma.lt(low) | luma.gt(high), luma.lt(middle)];
            indices = each!(|bit| indices[bit].shift_in(bits[bit]));
        });
    });
    unflip(indices, block.flipped)
}
