//! The BC7 encoder: predict, fit, refine.
//!
//! 1. **Predict** (`estimate`, `bptc::rank`, `predict`). From moments alone, estimate the error that each mode would
//!    leave with each of its partitions or rotations. Those near the best estimate become jobs, and so do the
//!    modes that are known to suit some kinds of block (`special`).
//! 2. **Fit** (`queues`, `fit`). Jobs wait in a queue for their mode until they fill the lanes, and
//!    then get a quick fit whose error is measured.
//! 3. **Refine.** Each block's best few jobs go through the queues again, for a deep search.
//!
//! Jobs run in an order that depends on the lane count, so results are compared by a total order
//! (error, then mode, then shape) in which that does not show.

mod effort;
mod estimate;
mod fit;
mod flat;
mod pack;
mod predict;
mod queues;
mod special;
mod variant;

use std::cell::RefCell;

use crate::codec::options::relative_weights;
use crate::codec::tile::{TILE_BLOCKS, Tile};
use crate::codec::{BlockEncoder, Source};
use crate::pixels::TexelType;
use crate::simd::{InstructionSet, Simd, dispatch};
use crate::{EncodeOptions, Layout, SampleType};
use effort::{EFFORTS, Plan};
use predict::Ranking;
use queues::{Outcomes, Queues};

pub(in crate::codec::bc) struct Encoder {
    plan: Plan,
    weights: [f32; 4],
}

impl Encoder {
    pub fn new(options: &EncodeOptions) -> Self {
        Self { plan: *options.effort.pick(&EFFORTS), weights: relative_weights(options.weights) }
    }

    #[inline(never)]
    fn encode_with<S: Simd>(&self, s: S, source: &Source, first: usize, blocks: &mut [u8]) {
        let ranking = RefCell::new(None);
        source.distinct_tiles(first, TILE_BLOCKS, blocks, &|tile, blocks| {
            self.encode_tile(s, tile, blocks.as_chunks_mut().0, &mut ranking.borrow_mut());
        });
    }

    fn encode_tile<S: Simd>(
        &self,
        s: S,
        tile: &Tile,
        blocks: &mut [[u8; 16]],
        ranking: &mut Option<Ranking<S>>,
    ) {
        let quick = self.plan.quick;
        let outcomes =
            if quick.is_some() { &mut [Outcomes::NONE; TILE_BLOCKS][..] } else { &mut [] };
        let mut queues = Queues::new(s, tile, blocks, outcomes, self.weights, quick);
        predict::nominate(s, tile, self.weights, &self.plan, ranking, &mut queues);
        queues.flush();
        if let Some(refinement) = &self.plan.refinement {
            queues.refine(refinement);
        }
    }
}

impl BlockEncoder for Encoder {
    fn texel_type(&self, _: SampleType) -> TexelType {
        TexelType::new(Layout::Rgba, SampleType::U8)
    }

    fn encode(&self, set: InstructionSet, source: &Source, first: usize, blocks: &mut [u8]) {
        dispatch!(set, |s| self.encode_with(s, source, first, blocks));
    }
}
