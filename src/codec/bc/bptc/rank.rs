//! Estimates, for every partition, how far its subsets are from being lines.
//!
//! That is told by a subset's covariance, which comes from sums over its texels.
//! The subsets of all partitions are visited in an order in which each differs little from the one
//! before, so the sums are updated rather than rebuilt. Of two subsets only one is visited, since the
//! other's sums are what is left. Everything but a square root is in 16 bits, with each block scaled
//! to fill that range.

use super::partitions;
use crate::codec::line::Moments;
use crate::codec::line::covariance::{INVERSE_ROOTS, PAIRS, invariants, split};
use crate::codec::texels::Texels;
use crate::simd::{F32, I16, Simd, each, q15, set_bits, sum, vectorized};

/// More distinct subsets than a table of partitions has.
const MAX_SUBSETS: usize = 144;

/// The distinct subsets of a table of partitions, each close to the one before.
pub(in crate::codec::bc) struct Tour {
    stops: [u16; MAX_SUBSETS],
    len: usize,
    /// Whether a stop stands for both subsets of a partition.
    paired: bool,
    /// For each partition, the stops that are its subsets.
    parts: [[u8; 3]; 64],
    /// How many partitions it covers.
    count: usize,
}

/// A stop that no tour reaches.
const NO_STOP: u8 = MAX_SUBSETS as u8 - 1;

impl Tour {
    /// A tour of the first `count` partitions. It always goes on to the nearest subset that it has not visited.
    const fn new(subsets: usize, count: usize) -> Self {
        let paired = subsets == 2;
        let mut tour =
            Self { stops: [0; MAX_SUBSETS], len: 0, paired, parts: [[NO_STOP; 3]; 64], count };
        let mut here = 0;
        loop {
            let (mut nearest, mut distance, mut at) = (0, u32::MAX, 0);
            while at < count * subsets {
                let members = partitions(subsets)[at / subsets].members[at % subsets];
                let part = &mut tour.parts[at / subsets][at % subsets];
                if members == here || (paired && members == !here) {
                    *part = tour.len as u8 - 1;
                } else if *part == NO_STOP && (members ^ here).count_ones() < distance {
                    (nearest, distance) = (members, (members ^ here).count_ones());
                }
                at += 1;
            }
            if nearest == 0 {
                assert!(tour.len <= NO_STOP as usize);
                return tour;
            }
            (here, tour.stops[tour.len]) = (nearest, nearest);
            tour.len += 1;
        }
    }
}

pub(in crate::codec::bc) static TWO_SUBSETS: Tour = Tour::new(2, 64);
/// The first partitions each cut a block with one straight line.
pub(in crate::codec::bc) static STRAIGHT_CUTS: Tour = Tour::new(2, 16);
pub(in crate::codec::bc) static THREE_SUBSETS: Tour = Tour::new(3, 64);
pub(in crate::codec::bc) static BC6H_PARTITIONS: Tour = Tour::new(2, 32);

/// The spreads of every subset on a tour, for a batch of blocks.
pub(in crate::codec::bc) struct Ranker<S: Simd> {
    tour: &'static Tour,
    /// Each texel's share of the sums: half of each channel, then the product of each pair.
    terms: [[I16<S>; 4 + PAIRS.len()]; 16],
    /// Sums of squares along and across the best line of each stop, or of both its subsets.
    spreads: [[I16<S>; 2]; MAX_SUBSETS],
    /// The squared error that 1 in `spreads` stands for.
    unit: F32<S>,
}

impl<S: Simd> Ranker<S> {
    #[inline(always)]
    pub fn new(s: S) -> Self {
        let (zero, unit) = (I16::splat(s, 0), F32::splat(s, 0.0));
        Self { tour: &TWO_SUBSETS, terms: [[zero; _]; _], spreads: [[zero; _]; _], unit }
    }

    #[inline(never)]
    pub fn measure<const N: usize>(
        &mut self,
        texels: &Texels<S, N>,
        moments: &Moments<S, N>,
        weights: [f32; N],
        with_alpha: bool,
        tour: &'static Tour,
    ) {
        self.tour = tour;
        vectorized!(
            self.unit.simd(),
            if const { N == 4 } && with_alpha {
                let totals = self.prepare::<N, 4, 14>(texels, moments, weights);
                self.walk::<4, 10, 14>(totals);
            } else {
                let totals = self.prepare::<N, 3, 9>(texels, moments, weights);
                self.walk::<3, 6, 9>(totals);
            }
        );
    }

    /// Fills `terms` for the first `C` channels, which have `T` terms, and returns their sums.
    #[inline(always)]
    fn prepare<const N: usize, const C: usize, const T: usize>(
        &mut self,
        texels: &Texels<S, N>,
        moments: &Moments<S, N>,
        weights: [f32; N],
    ) -> [I16<S>; T] {
        // Texels go about their mean, times a whole number that brings their squares' sum near 2³⁰.
        let spread = sum!(C, |c| moments.scatter[c][c]).max(16.0).sqrt();
        let gain = (spread.divide_into(8000.0) - 0.5).round().max(1);
        self.unit = (gain.to_f32() * gain.to_f32()).divide_into(128.0);
        let sums: [_; C] = each!(|c| moments.sums[c].round());
        let scales: [_; C] = each!(|c| q15(weights[c].sqrt()));
        let mut totals = [I16::splat(gain.simd(), 0); T];
        for (terms, texel) in self.terms.iter_mut().zip(texels) {
            let z: [_; C] = each!(|c| (((texel[c] << 4) - sums[c]) * gain).mul_q15(scales[c]));
            for k in 0..T {
                terms[k] = match k.checked_sub(C) {
                    None => z[k].mul_q15(q15(0.5)),
                    Some(pair) => z[PAIRS[pair].0].mul_q15(z[PAIRS[pair].1]),
                };
                totals[k] += terms[k];
            }
        }
        totals
    }

    /// Fills `spreads`. There are `N = C + P` sums.
    #[inline(always)]
    fn walk<const C: usize, const P: usize, const N: usize>(&mut self, totals: [I16<S>; N]) {
        let s = self.unit.simd();
        let (mut here, mut sums) = (0, [I16::splat(s, 0); N]);
        for (spreads, &members) in self.spreads.iter_mut().zip(&self.tour.stops[..self.tour.len]) {
            for texel in set_bits(members & !here) {
                sums = each!(|k| sums[k] + self.terms[texel % 16][k]);
            }
            for texel in set_bits(here & !members) {
                sums = each!(|k| sums[k] - self.terms[texel % 16][k]);
            }
            here = members;
            *spreads = spreads_of::<S, C, P, N>(sums, members);
            if self.tour.paired {
                let rest = spreads_of::<S, C, P, N>(each!(|k| totals[k] - sums[k]), !members);
                *spreads = each!(|k| spreads[k] + rest[k]);
            }
        }
    }
}

/// Along and across the best line of a subset with these sums.
#[inline(always)]
fn spreads_of<S: Simd, const C: usize, const P: usize, const N: usize>(
    sums: [I16<S>; N],
    members: u16,
) -> [I16<S>; 2] {
    let inverse_root = INVERSE_ROOTS[members.count_ones() as usize];
    let centre: [_; C] = each!(|c| sums[c].mul_q15(inverse_root) << 1);
    split(invariants::<S, P>(each!(|k| {
        sums[C + k] - centre[PAIRS[k].0].mul_q15(centre[PAIRS[k].1])
    })))
}

/// One mode's partitions, from the best estimate on.
#[derive(Clone, Copy)]
pub(in crate::codec::bc) struct Shortlist<S: Simd> {
    pub partition: I16<S>,
    pub estimate: F32<S>,
    costs: [I16<S>; 64],
    len: usize,
    unit: F32<S>,
    floor: F32<S>,
}

impl<S: Simd> Shortlist<S> {
    #[inline(always)]
    pub fn new(s: S) -> Self {
        let (partition, zero) = (I16::splat(s, 0), F32::splat(s, 0.0));
        Self { partition, estimate: zero, costs: [partition; _], len: 0, unit: zero, floor: zero }
    }

    /// Starts over with up to `len` partitions, each estimated as `across + share * along + floor`.
    #[inline(always)]
    pub fn fill(&mut self, ranker: &Ranker<S>, len: usize, share: f32, floor: F32<S>) {
        let len = len.min(ranker.tour.count);
        for (cost, parts) in self.costs[..len].iter_mut().zip(&ranker.tour.parts) {
            let [along, across] = if ranker.tour.paired {
                ranker.spreads[usize::from(parts[0])]
            } else {
                each!(|k| sum!(3, |part| ranker.spreads[usize::from(parts[part])][k]))
            };
            *cost = across + along.mul_q15(q15(share));
        }
        (self.len, self.unit, self.floor) = (len, ranker.unit, floor);
        self.partition = I16::splat(floor.simd(), -1);
        self.advance();
    }

    /// Drops the current partition and finds the best of the rest.
    #[inline(always)]
    pub fn advance(&mut self) {
        let (mut number, dropped) =
            (I16::splat(self.unit.simd(), 0), I16::splat(self.unit.simd(), i16::MAX));
        let (mut best, mut least) = (number, dropped);
        for cost in &mut self.costs[..self.len] {
            *cost = number.eq(self.partition).select(dropped, *cost);
            // Numbers rise, so the greatest one that lowered the cost is the best.
            (best, least) = (best.max(cost.lt(least).then(number)), least.min(*cost));
            number = number + 1;
        }
        (self.partition, self.estimate) = (best, least.max(0).to_f32() * self.unit + self.floor);
    }
}
