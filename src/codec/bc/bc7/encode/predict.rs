//! Makes jobs of the ways to code each block whose estimates are promising.

use super::effort::{Plan, slack};
use super::estimate::{Candidate, Estimator, ROTATED, model};
use super::queues::Queues;
use super::variant::Variant::{self, *};
use crate::codec::bc::bptc::rank::{Ranker, Shortlist, THREE_SUBSETS};
use crate::codec::line::{All, Moments, Subset, between};
use crate::codec::texels::{RgbaRows, Texels, classify, colour_bounds, load_rows, split_bytes};
use crate::codec::tile::Tile;
use crate::simd::{F32, I16, Mask, Simd, vectorized};

/// Neighbours in this order share their subsets' spreads where they can.
const PARTITIONED: [Variant; 5] = [Mode1, Mode3, Mode7, Mode0, Mode2];

/// Working memory for partitions. It is large, so it is made once for a tile, and only if needed.
type Ranking<S> = (Ranker<S>, [Shortlist<S>; PARTITIONED.len()]);

/// Queues jobs for all blocks of a tile.
#[inline(never)]
pub(super) fn nominate<S: Simd>(
    s: S,
    tile: &Tile,
    weights: [f32; 4],
    plan: &Plan,
    queues: &mut Queues<S>,
) {
    vectorized!(s, {
        let (mut ranking, opaque_modes) = (None, plan.opaque_modes);
        for first in (0..tile.blocks).step_by(S::LANES) {
            let rows = load_rows::<S, 8>(s, tile, first);
            let bounds = &colour_bounds(&rows);
            let (flat, opaque, clear) = classify(bounds);
            let present = I16::from_fn(s, |lane| lane as i16).lt((tile.blocks - first) as i16);
            for lane in (present & flat).lanes() {
                queues.set_flat(first + lane);
            }
            let mut open = present & !flat;
            if opaque_modes == 1 << 6 {
                queues.push_batch(Mode6Opaque, &rows, first, open & opaque);
                open = open & !opaque;
            }
            if open.any() {
                let texels = &split_bytes(&rows, 0);
                let all = &Subset::new(texels, All, weights);
                let has_alpha = (open & !opaque).any();
                let moments =
                    if has_alpha { &Moments::of(all) } else { &Moments::of_varying::<3>(all) };
                let between = between(moments, bounds, all.weights);
                let estimator =
                    Estimator { moments, between, weights, opaque, clear, has_alpha, opaque_modes };
                let batch = Batch { rows: &rows, texels, estimator, plan, first, open };
                batch.nominate(&mut ranking, queues);
            }
        }
    });
}

struct Batch<'a, S: Simd> {
    rows: &'a RgbaRows<S>,
    texels: &'a Texels<S, 4>,
    estimator: Estimator<'a, S>,
    plan: &'a Plan,
    /// The block in the first lane.
    first: usize,
    /// The lanes that need jobs.
    open: Mask<S>,
}

impl<S: Simd> Batch<'_, S> {
    #[inline(always)]
    fn nominate(&self, ranking: &mut Option<Ranking<S>>, queues: &mut Queues<S>) {
        let (estimator, whole) = (&self.estimator, self.estimator.whole());
        let may_rotate = ROTATED.into_iter().any(|variant| estimator.allows(variant));
        let rotated = if may_rotate { &estimator.rotated()[..] } else { &[] };
        let rotated = rotated.as_flattened();
        let mut best = whole;
        for &candidate in rotated {
            best = best.better(candidate);
        }
        let best_of_one_subset = best;
        let counts = self.rank(&mut best, ranking);

        if !self.plan.quick.measured {
            let plain = self.open & best.variant.eq(Mode6Opaque as i16);
            queues.push_batch(Mode6Opaque, self.rows, self.first, plain);
            self.push(&best, self.open & !plain, queues);
            return;
        }
        let limit = self.limit(&best);
        // Smooth blocks fool the estimates, so what a lower effort would choose gets a wider margin.
        let near = self.within(best_of_one_subset.estimate, limit * 1.5 + 200.0);
        // Mode 6 often draws them with none of the error that its floor allows for.
        let one_line = self.within(whole.estimate, limit + model(Mode6).floor);
        let twice = one_line & best_of_one_subset.variant.eq(whole.variant);
        self.push(
            &best_of_one_subset,
            near & limit.lt(best_of_one_subset.estimate) & !twice,
            queues,
        );
        self.push(&whole, one_line, queues);
        for candidate in rotated {
            self.push(candidate, self.within(candidate.estimate, limit), queues);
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
                self.push(&self.estimator.partitioned(variant, shortlist), lanes, queues);
            }
        }
    }

    /// Fills the shortlists of the variants whose floors leave them a chance in some lane, and
    /// improves `best` with their heads. Returns how many partitions of each may be tried.
    #[inline(always)]
    fn rank(
        &self,
        best: &mut Candidate<S>,
        ranking: &mut Option<Ranking<S>>,
    ) -> [usize; PARTITIONED.len()] {
        let (s, estimator) = (best.estimate.simd(), &self.estimator);
        let (mut counts, mut measured) = ([0; _], None);
        for (k, variant) in PARTITIONED.into_iter().enumerate() {
            let (subsets, with_alpha) = (variant.mode().subsets, variant == Mode7);
            if self.plan.partitions[subsets - 2] == 0 || !estimator.allows(variant) {
                continue;
            }
            let floor = estimator.partitioned_floor(variant);
            if !self.within(floor, self.limit(best)).any() {
                continue;
            }
            let (ranker, shortlists) = match ranking {
                Some(ranking) => ranking,
                None => ranking.insert((Ranker::new(s), [Shortlist::new(s); _])),
            };
            if measured.replace((subsets, with_alpha)) != Some((subsets, with_alpha)) {
                let tour = if subsets == 2 { self.plan.pairs } else { &THREE_SUBSETS };
                ranker.measure(self.texels, estimator.moments, estimator.weights, with_alpha, tour);
            }
            let (len, share) = (1 << variant.mode().partition_bits, model(variant).share);
            shortlists[k].fill(ranker, len, share, floor);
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
    fn push(&self, candidate: &Candidate<S>, lanes: Mask<S>, queues: &mut Queues<S>) {
        for lane in lanes.lanes() {
            let variant = Variant::ALL[candidate.variant.lane(lane) as usize];
            queues.push(variant, self.first + lane, candidate.shape.lane(lane) as u8);
        }
    }
}
