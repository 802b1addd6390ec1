//! Lets an encoder put off the few blocks of a batch that need a costly stage, until such blocks fill its lanes.

use super::tile::TILE_BLOCKS;
use crate::simd::{Mask, Simd, set_bits};

/// The blocks of a tile that were put off. Whatever the encoder writes for them is replaced.
pub(super) struct Later {
    bits: [u32; TILE_BLOCKS / 32],
    is_allowed: bool,
}

impl Later {
    pub fn new(is_allowed: bool) -> Self {
        Self { bits: [0; _], is_allowed }
    }

    /// Whether to run a stage now for some lanes of the batch that starts at block `first`. If they are
    /// fewer than a `quorum` of every 16, they may be put off instead.
    #[inline(always)]
    pub fn is_due<S: Simd>(&mut self, first: usize, lanes: Mask<S>, quorum: usize) -> bool {
        let lanes = lanes.bits();
        if self.is_allowed && 16 * (lanes.count_ones() as usize) < quorum * S::LANES {
            self.bits[first / 32] |= lanes << (first % 32);
            return false;
        }
        lanes != 0
    }

    pub fn is_empty(&self) -> bool {
        self.bits == [0; _]
    }

    /// In order.
    #[inline(always)]
    pub fn blocks(&self) -> impl Iterator<Item = usize> {
        (0..)
            .zip(&self.bits)
            .flat_map(|(word, &bits)| set_bits(bits).map(move |bit| 32 * word + bit))
    }
}
