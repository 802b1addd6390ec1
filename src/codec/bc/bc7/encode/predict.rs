//! Makes jobs of the ways to code each block whose estimates are promising.

use std::array::from_fn;

use super::effort::{Plan, slack};
use super::estimate::{Candidate, Estimator, NEVER, ROTATED, Whole, model};
use super::queues::Queues;
use super::special::{stencils, stepped, with_empty_channel};
use super::variant::Variant::{self, *};
use crate::codec::bc::bptc::rank::{Ranker, Shortlist, THREE_SUBSETS};
use crate::codec::later::Later;
use crate::codec::line::{All, Moments, Subset, between};
use crate::codec::texels::{
    RgbaBounds, RgbaRows, classify, colour_bounds, fill_rows, gather_rows, split_bytes,
};
use crate::codec::tile::{TILE_BLOCKS, Tile};
use crate::simd::{F32, I16, Mask, Simd, vectorized};

/// With fewer blocks in 16 that have alpha, or that need partitions ranked, those are put off.
const ALPHA_QUORUM: usize = 10;
const RANK_QUORUM: usize = 8;
/// Over a tile's blocks. The last puts nothing off.
const ROUNDS: usize = 3;

/// Neighbours in this order share their subsets' spreads where they can.
const PARTITIONED: [Variant; 5] = [Mode3, Mode1, Mode7, Mode0, Mode2];

/// The partitions into top and bottom, and into left and right.
const HALVES: [u8; 2] = [13, 0];

/// Working memory for partitions. It is large, so all tiles share it, and it is made only if needed.
pub(super) type Ranking<S> = (Ranker<S>, [Shortlist<S>; PARTITIONED.len()]);

/// Queues jobs for all blocks of a tile.
#[inline(never)]
pub(super) fn nominate<S: Simd>(
    s: S,
    tile: &Tile,
    weights: [f32; 4],
    plan: &Plan,
    ranking: &mut Option<Ranking<S>>,
    queues: &mut Queues<S>,
) {
    vectorized!(s, {
        let mut rows = [[I16::splat(s, 0); 8]; 4];
        // The blocks that a round puts off are gathered for the next.
        let mut order: [_; TILE_BLOCKS] = from_fn(|block| block.min(tile.blocks - 1) as u16);
        let mut count = tile.blocks;
        for round in 0..ROUNDS {
            let later = &mut Later::new(round + 1 < ROUNDS);
            for first in (0..count).step_by(S::LANES) {
                let blocks = &order[first..][..S::LANES];
                if round == 0 {
                    fill_rows(tile, first, &mut rows);
                } else {
                    gather_rows(tile, |lane| blocks[lane], &mut rows);
                }
                let present = Mask::first(s, count - first);
                let mut batch =
                    Batch { rows: &rows, blocks, first, open: present, plan, later, queues };
                batch.nominate(weights, ranking);
            }
            count = 0;
            later.blocks().for_each(|place| (order[count], count) = (order[place], count + 1));
        }
    });
}

struct Batch<'a, 'q, S: Simd> {
    rows: &'a RgbaRows<S>,
    /// Each lane's block in the tile, and the first one's place in this round.
    blocks: &'a [u16],
    first: usize,
    /// The lanes that still need jobs.
    open: Mask<S>,
    plan: &'a Plan,
    later: &'a mut Later,
    queues: &'a mut Queues<'q, S>,
}

impl<S: Simd> Batch<'_, '_, S> {
    /// Deals first with the blocks that need no estimate.
    #[inline(always)]
    fn nominate(&mut self, weights: [f32; 4], ranking: &mut Option<Ranking<S>>) {
        let (bounds, opaque_modes) = (&colour_bounds(self.rows), self.plan.opaque_modes);
        let (flat, opaque, clear) = classify(bounds);
        for lane in self.close(flat).lanes() {
            self.queues.set_flat(self.blocks[lane].into());
        }
        for lane in self.close(stencils(self.rows, bounds, self.open & opaque)).lanes() {
            self.queues.push(Mode5, self.blocks[lane], 0);
        }
        if self.plan.quick.is_none() {
            let (lanes, candidate) = with_empty_channel(bounds);
            let lanes = self.close(lanes & opaque);
            self.push(&candidate, lanes);
        }
        if opaque_modes == 1 << 6 {
            let plain = self.close(opaque);
            self.queues.push_batch(Mode6Opaque, self.rows, self.blocks, plain);
        }
        let has_alpha = self.is_due(!opaque, ALPHA_QUORUM);
        if has_alpha || self.open.any() {
            // Texels that go no further need not be stored.
            let texels = &split_bytes(self.rows, 0);
            let all = &Subset::new(texels, All, weights);
            let moments =
                if has_alpha { &Moments::of(all) } else { &Moments::of_varying::<3>(all) };
            let between = between(moments, bounds, all.weights);
            let estimator =
                Estimator { moments, between, weights, opaque, clear, has_alpha, opaque_modes };
            self.choose(&estimator, bounds, ranking);
        }
    }

    /// The open lanes among these, which then are so no longer.
    #[inline(always)]
    fn close(&mut self, lanes: Mask<S>) -> Mask<S> {
        let closed = self.open & lanes;
        self.open = self.open & !lanes;
        closed
    }

    /// Whether enough of the open lanes want a stage. If not, they are put off.
    #[inline(always)]
    fn is_due(&mut self, lanes: Mask<S>, quorum: usize) -> bool {
        let is_due = self.later.is_due(self.first, self.open & lanes, quorum);
        if !is_due {
            self.close(lanes);
        }
        is_due
    }

    /// Makes the jobs that the estimates call for.
    #[inline(always)]
    fn choose(
        &mut self,
        estimator: &Estimator<S>,
        bounds: &RgbaBounds<S>,
        ranking: &mut Option<Ranking<S>>,
    ) {
        let whole = &estimator.whole();
        let may_rotate = ROTATED.into_iter().any(|variant| estimator.allows(variant));
        let rotated = if may_rotate { &estimator.rotated()[..] } else { &[] };
        let rotated = rotated.as_flattened();
        let mut best = whole.candidate;
        for &candidate in rotated {
            best = best.better(candidate);
        }
        let best_of_one_subset = best;
        let (is_stepped, in_thirds) = stepped(self.rows, bounds, estimator, whole, self.open);
        // A plan that refines has time for the partitions that this would rule out.
        if self.plan.refinement.is_none() {
            best = best.better(in_thirds);
        }
        let counts = self.rank(estimator, whole, &mut best, ranking);

        if self.plan.quick.is_none() {
            let plain = self.open & best.variant.eq(Mode6Opaque as i16);
            self.queues.push_batch(Mode6Opaque, self.rows, self.blocks, plain);
            self.push(&best, self.open & !plain);
            return;
        }
        let limit = self.limit(&best);
        // Smooth blocks fool the estimates, so what a lower effort would choose gets a wider margin.
        let near = self.within(best_of_one_subset.estimate, limit * 1.5 + 200.0);
        // Mode 6 often draws them with no error but that across its line.
        let one_line = self.within(whole.across, limit);
        let twice = one_line & best_of_one_subset.variant.eq(whole.candidate.variant);
        self.push(&best_of_one_subset, near & limit.lt(best_of_one_subset.estimate) & !twice);
        self.push(&whole.candidate, one_line);
        self.push_stepped(&in_thirds, self.open & is_stepped);
        for candidate in rotated {
            self.push(candidate, self.within(candidate.estimate, limit));
        }
        let Some((_, shortlists)) = ranking else { return };
        for ((variant, shortlist), count) in PARTITIONED.into_iter().zip(shortlists).zip(counts) {
            for tried in 0..count {
                if tried > 0 {
                    shortlist.advance();
                }
                let lanes = self.within(shortlist.estimate, limit);
                if !lanes.any() {
                    break;
                }
                self.push(&estimator.partitioned(variant, shortlist), lanes);
            }
        }
    }

    /// Half of a stepped block has fewer colours, which mode 3 can often hold exactly.
    #[inline(always)]
    fn push_stepped(&mut self, candidate: &Candidate<S>, lanes: Mask<S>) {
        self.push(candidate, lanes);
        let count = if self.plan.refinement.is_some() { self.plan.partitions[0] } else { 0 };
        for partition in HALVES.into_iter().take(count) {
            for lane in lanes.lanes() {
                self.queues.push(Mode3Stepped, self.blocks[lane], partition);
            }
        }
    }

    /// Fills the shortlists of the variants that have a chance in some lane, and
    /// improves `best` with their heads. Returns how many partitions of each may be tried.
    #[inline(always)]
    fn rank(
        &mut self,
        estimator: &Estimator<S>,
        whole: &Whole<S>,
        best: &mut Candidate<S>,
        ranking: &mut Option<Ranking<S>>,
    ) -> [usize; PARTITIONED.len()] {
        let s = best.estimate.simd();
        let handicap =
            if self.plan.quick.is_none() { whole.one_pass_handicap() } else { F32::splat(s, 0.0) };
        let (mut counts, mut measured) = ([0; _], None);
        for (k, variant) in PARTITIONED.into_iter().enumerate() {
            let (subsets, with_alpha) = (variant.mode().subsets, variant == Mode7);
            if self.plan.partitions[subsets - 2] == 0 || !estimator.allows(variant) {
                continue;
            }
            let floor = estimator.partitioned_floor(variant) + handicap;
            let share = model(variant).share;
            let lanes = self.within(floor + whole.least_along * share, self.limit(best));
            let quorum = if measured == Some((subsets, with_alpha)) { 0 } else { RANK_QUORUM };
            if !self.is_due(lanes, quorum) {
                continue;
            }
            let (ranker, shortlists) = match ranking {
                Some(ranking) => ranking,
                None => ranking.insert((Ranker::new(s), [Shortlist::new(s); _])),
            };
            if measured.replace((subsets, with_alpha)) != Some((subsets, with_alpha)) {
                let tour = if subsets == 2 { self.plan.pairs } else { &THREE_SUBSETS };
                ranker.measure(
                    &split_bytes(self.rows, 0),
                    estimator.moments,
                    estimator.weights,
                    with_alpha,
                    tour,
                );
            }
            // The other lanes must fare as they would with no neighbour to rank for.
            let floor = lanes.select(floor, F32::splat(s, NEVER));
            shortlists[k].fill(ranker, 1 << variant.mode().partition_bits, share, floor);
            *best = best.better(estimator.partitioned(variant, &shortlists[k]));
            counts[k] = self.plan.partitions[subsets - 2];
        }
        counts
    }

    /// The greatest estimate that is worth a fit.
    #[inline(always)]
    fn limit(&self, best: &Candidate<S>) -> F32<S> {
        best.estimate * self.plan.margin + slack(self.plan.margin)
    }

    #[inline(always)]
    fn within(&self, estimate: F32<S>, limit: F32<S>) -> Mask<S> {
        self.open & !limit.lt(estimate)
    }

    #[inline(always)]
    fn push(&mut self, candidate: &Candidate<S>, lanes: Mask<S>) {
        for lane in lanes.lanes() {
            let variant = Variant::ALL[candidate.variant.lane(lane) as usize];
            self.queues.push(variant, self.blocks[lane], candidate.shape.lane(lane) as u8);
        }
    }
}
