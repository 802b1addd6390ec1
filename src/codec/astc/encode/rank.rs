//! Estimates, for every pattern, how far its partitions are from being lines.
//!
//! The tour changes few texels from one pattern to the next, so each partition's sums are updated
//! rather than rebuilt, and the largest has what the others leave of the block's.

use super::batch::Batch;
use super::shortlist::Shortlist;
use super::tour::Tour;

use crate::codec::line::Moments;
use crate::codec::line::covariance::{INVERSE_ROOTS, PAIRS, invariants, split};
use crate::simd::{I16, I32, Simd, each, q15, sum, vectorized};

/// The most patterns that are kept for each number of partitions.
const MAX_SEEDS: usize = 32;

pub(super) type Seeds<S> = Shortlist<S, MAX_SEEDS, 1>;

/// The share of the spread along a line that its weights miss, for each texel of a block.
const MISSED_PER_TEXEL: f32 = 0.01 / 16.0;

/// Fills `seeds` with the patterns that promise the least error. `whole` is the block as one partition.
#[inline(never)]
pub(super) fn rank<S: Simd>(
    batch: &Batch<S>,
    whole: &Moments<S, 4>,
    tour: &Tour,
    spare: &mut [I16<S>],
    seeds: &mut Seeds<S>,
) {
    let (s, share) = (batch.simd(), MISSED_PER_TEXEL * batch.count as f32);
    vectorized!(s, {
        // Texels go about their mean, scaled so that their squares sum to just under 2³⁰. The
        // moments come from differences that were rounded by up to 2.5.
        let spread = sum!(4, |c| whole.scatter[c][c] * batch.weights[c]).sqrt();
        let doubt = (sum!(4, |c| batch.weights[c]) * batch.count as f32).sqrt() * 2.5;
        let gain = (spread + doubt + 1.0).divide_into(31000.0);
        let texels = &mut spare.as_chunks_mut::<4>().0[..batch.count];
        for c in 0..4 {
            let (mean, gain) = (whole.sums[c] / whole.count, gain * batch.weights[c].sqrt());
            for (scaled, texel) in texels.iter_mut().zip(&batch.texels[..batch.count]) {
                scaled[c] = ((texel[c].to_f32() - mean) * gain).round();
            }
        }
        // Where a block is opaque, alpha only adds zeroes.
        if (!batch.opaque).any() {
            walk::<S, 4, 10, 14>(texels, tour, share, seeds);
        } else {
            walk::<S, 3, 6, 9>(texels, tour, share, seeds);
        }
    });
}

/// For `C` channels, which have `P` pairs, there are `N = C + P` sums.
#[inline(always)]
fn walk<S: Simd, const C: usize, const P: usize, const N: usize>(
    texels: &[[I16<S>; 4]],
    tour: &Tour,
    share: f32,
    seeds: &mut Seeds<S>,
) {
    let zero = I16::splat(texels[0][0].simd(), 0);
    // The sums of single channels are scaled down to fit, and back up when they are used.
    let shrink = 1.9 / (texels.len() as f32).sqrt();
    let (restore, shrink, share) = ((4096.0 / shrink) as i32, q15(shrink), q15(share));
    let mut whole = [zero; N];
    for texel in texels {
        let terms = terms::<S, C, N>(texel, shrink);
        whole = each!(|k| whole[k] + terms[k]);
    }

    let (mut parts, mut moves) = ([[zero; N]; 3], tour.moves.as_slice());
    let partitions = tour.stops[0].sizes.iter().filter(|&&size| size > 0).count();
    // Square roots and comparisons wait for a run of stops, so that the walk never waits for them.
    let mut pending = [[(zero, I32::zero(zero.simd())); 4]; 16];
    for stops in tour.stops.chunks(pending.len()) {
        for (stop, pending) in stops.iter().zip(&mut pending) {
            let mut rest = whole;
            for (part, sums) in parts[..partitions - 1].iter_mut().enumerate() {
                let [joining, leaving] = stop.changes[part].map(usize::from);
                let mut now = *sums;
                for &texel in &moves[..joining] {
                    let terms = terms::<S, C, N>(&texels[usize::from(texel)], shrink);
                    now = each!(|k| now[k] + terms[k]);
                }
                for &texel in &moves[joining..joining + leaving] {
                    let terms = terms::<S, C, N>(&texels[usize::from(texel)], shrink);
                    now = each!(|k| now[k] - terms[k]);
                }
                (*sums, rest, moves) =
                    (now, each!(|k| rest[k] - now[k]), &moves[joining + leaving..]);
                pending[part + 1] =
                    invariants::<S, P>(covariance::<S, C, P>(&now, stop.sizes[part + 1], restore));
            }
            pending[0] = invariants::<S, P>(covariance::<S, C, P>(&rest, stop.sizes[0], restore));
        }
        let mut costs = [zero; 16];
        for part in 0..partitions {
            for (cost, pending) in costs.iter_mut().zip(&pending) {
                let [along, across] = split(pending[part]);
                *cost += across + along.mul_q15(share);
            }
        }
        let worst = seeds.worst().min(32767.0).round();
        for (stop, cost) in stops.iter().zip(costs) {
            if cost.lt(worst).any() {
                seeds.offer(cost.to_f32(), [zero + stop.seed]);
            }
        }
    }
}

/// The sums of products about the mean, for a partition of `size` texels.
#[inline(always)]
fn covariance<S: Simd, const C: usize, const P: usize>(
    sums: &[I16<S>],
    size: u8,
    restore: i32,
) -> [I16<S>; P] {
    let factor = ((i32::from(INVERSE_ROOTS[usize::from(size)]) * restore) >> 15) as i16;
    let centre: [_; C] = each!(|c| sums[c].mul_q15(factor) << 3);
    each!(|k| sums[C + k] - centre[PAIRS[k].0].mul_q15(centre[PAIRS[k].1]))
}

/// A texel's share of the sums: each channel, then the product of each pair.
#[inline(always)]
fn terms<S: Simd, const C: usize, const N: usize>(texel: &[I16<S>; 4], shrink: i16) -> [I16<S>; N] {
    each!(|k| match k.checked_sub(C) {
        None => texel[k].mul_q15(shrink),
        Some(pair) => texel[PAIRS[pair].0].mul_q15(texel[PAIRS[pair].1]),
    })
}
