//! The BC6H encoder: predict, fit, refine.
//!
//! The error is measured between the halves' bit patterns, which the format interpolates, and which
//! are nearly logarithms. The modes with the same number of subsets differ only in the precision
//! and reach of their endpoints, so each lane can have a mode and a partition of its own.
//!
//! 1. `batch` moves each block into coordinates in which 16 bits are enough.
//! 2. The whole block is fitted, and so are the partitions that come closest to two lines.
//! 3. A fit (`fit`) finds real endpoints (`subset`), and from them predicts the mode (`precision`).
//! 4. The best partitions are fitted again, with a deeper search.

mod batch;
mod effort;
mod fit;
mod precision;
mod subset;

use crate::codec::bc::bptc::rank::{BC6H_PARTITIONS, Ranker, Shortlist};
use crate::codec::line::{self, All, Moments};
use crate::codec::options::relative_weights;
use crate::codec::tile::Tile;
use crate::codec::{BlockEncoder, Source};
use crate::pixels::TexelType;
use crate::simd::{F32, I16, InstructionSet, MAX_LANES, Simd, dispatch, vectorized};
use crate::{EncodeOptions, Layout, SampleType};
use batch::Batch;
use effort::{EFFORTS, MAX_FINALISTS, Plan};
use fit::{Fit, fit_partition, fit_whole};

/// What a subset's spread along its line counts for in ranking, beside that across it.
const MISSED_SHARE: f32 = 0.004;

pub(in crate::codec::bc) struct Encoder {
    plan: Plan,
    signed: bool,
    /// The square roots of the weights.
    scales: [f32; 3],
}

impl Encoder {
    pub fn new(signed: bool, options: &EncodeOptions) -> Self {
        // Endpoints are divided by their scale, so none may be 0.
        let scales = relative_weights(options.weights).map(|weight| weight.sqrt().max(1.0 / 256.0));
        Self { plan: *options.effort.pick(&EFFORTS), signed, scales }
    }

    #[inline(never)]
    fn encode_with<S: Simd>(&self, s: S, tile: &Tile, blocks: &mut [[u8; 16]]) {
        let mut batch = Batch::new(s, self.signed);
        for (number, blocks) in blocks.chunks_mut(S::LANES).enumerate() {
            batch.load(s, tile, number * S::LANES, self.scales);
            let mut best = fit_whole(s, &batch, &self.plan.whole);
            if self.plan.partitions > 0 {
                self.try_partitions(s, &batch, &mut best);
            }
            best.pack(self.signed, blocks);
        }
    }

    #[inline(never)]
    fn try_partitions<S: Simd>(&self, s: S, batch: &Batch<S>, best: &mut Fit<S>) {
        vectorized!(s, {
            let Plan { partitions, quick, finalists, deep, .. } = &self.plan;
            let (mut ranker, mut shortlist) = (Ranker::new(s), Shortlist::new(s));
            let moments = Moments::of(&line::Subset::new(&batch.coarse, All, [1.0; 3]));
            ranker.measure(&batch.coarse, &moments, [1.0; 3], false, &BC6H_PARTITIONS);
            shortlist.fill(&ranker, 32, MISSED_SHARE, F32::splat(s, 0.0));

            let mut leaders = [(F32::splat(s, f32::MAX), I16::splat(s, 0)); MAX_FINALISTS];
            for _ in 0..*partitions {
                let fit = fit_partition(batch, shortlist.partition, quick);
                best.improve(&fit);
                let (mut error, mut partition) = (fit.error, shortlist.partition);
                for leader in &mut leaders[..*finalists] {
                    let order = error.lt(leader.0);
                    (leader.0, error) = (error.min(leader.0), error.max(leader.0));
                    [leader.1, partition] =
                        order.select([partition, leader.1], [leader.1, partition]);
                }
                shortlist.advance();
            }
            for &(_, partition) in &leaders[..*finalists] {
                best.improve(&fit_partition(batch, partition, deep));
            }
        });
    }
}

impl BlockEncoder for Encoder {
    fn texel_type(&self, _: SampleType) -> TexelType {
        TexelType::new(Layout::Rgba, SampleType::F16)
    }

    fn encode(&self, set: InstructionSet, source: &Source, first: usize, blocks: &mut [u8]) {
        source.tiles(first, MAX_LANES, blocks, &|tile, blocks| {
            dispatch!(set, |s| self.encode_with(s, tile, blocks.as_chunks_mut().0));
        });
    }
}
