//! Forms batches for prediction, out of blocks that need the same work.
//!
//! Blocks come in order, but for twins, which are left out. Those that share a batch with many flat ones
//! wait to fill one of their own, and so do those that need patterns when few of their neighbours do.

use crate::codec::twins::Distance;
use crate::simd::{MAX_LANES, set_bits};

/// How far a batch's blocks have come.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    Fresh,
    NotFlat,
    NeedsPatterns,
}

pub(super) struct Intake<'a> {
    lanes: usize,
    twins: &'a [Distance],
    /// The next block that has no twin.
    fresh: Option<usize>,
    /// The blocks at each later stage, and their number.
    waiting: [([usize; 2 * MAX_LANES], usize); 2],
    batch: [usize; MAX_LANES],
    len: usize,
}

impl<'a> Intake<'a> {
    pub fn new(lanes: usize, twins: &'a [Distance]) -> Self {
        Self {
            lanes,
            twins,
            fresh: next_fresh(twins, 0),
            waiting: [([0; _], 0); 2],
            batch: [0; _],
            len: 0,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.fresh.is_none() && self.waiting.iter().all(|(_, len)| *len == 0)
    }

    /// Moves on to a full batch that waits, or else to what is left of the earliest stage.
    pub fn advance(&mut self) -> Stage {
        let lens = self.waiting.each_ref().map(|(_, len)| *len);
        let list = match lens.iter().rposition(|&len| len >= self.lanes) {
            Some(full) => full,
            None if self.fresh.is_none() => usize::from(lens[0] == 0),
            None => {
                self.len = 0;
                while let Some(block) = self.fresh.filter(|_| self.len < self.lanes) {
                    (self.batch[self.len], self.len) = (block, self.len + 1);
                    self.fresh = next_fresh(self.twins, block + 1);
                }
                return Stage::Fresh;
            }
        };
        let (blocks, len) = &mut self.waiting[list];
        self.len = self.lanes.min(*len);
        *len -= self.len;
        self.batch[..self.len].copy_from_slice(&blocks[*len..][..self.len]);
        [Stage::NotFlat, Stage::NeedsPatterns][list]
    }

    /// The block in each lane.
    pub fn batch(&self) -> &[usize] {
        &self.batch[..self.len]
    }

    /// Has some of the batch's lanes wait, at a later stage.
    pub fn postpone(&mut self, lanes: u32, stage: Stage) {
        let (blocks, len) = &mut self.waiting[stage as usize - 1];
        for lane in set_bits(lanes).take_while(|&lane| lane < self.len) {
            (blocks[*len], *len) = (self.batch[lane], *len + 1);
        }
    }
}

fn next_fresh(twins: &[Distance], from: usize) -> Option<usize> {
    (from..twins.len()).find(|&block| twins[block] == 0)
}
