//! Spares an encoder the blocks that equal others, and gathers those that it puts off.

use super::Source;
use super::backlog::{Backlog, Sifter};
use super::later::Later;
use super::repeats;
use super::tile::{Staging, Tile};
use super::twins::Distance;

/// Twins are left out if one block in so many has one. Gathering the rest would cost more than fewer save.
const TWIN_RARITY: usize = 12;

impl Source<'_> {
    /// Like [`Self::tiles`], but of blocks that are equal, `encode` may get only the first.
    pub fn distinct_tiles(
        &self,
        first: usize,
        batch: usize,
        blocks: &mut [u8],
        encode: &dyn Fn(&Tile, &mut [u8]),
    ) {
        self.sifted_tiles(first, batch, blocks, &|tile, blocks, _| encode(tile, blocks));
    }

    /// The same, but `encode` may also put off blocks, which it then gets again beside others like them.
    pub fn sifted_tiles(&self, first: usize, batch: usize, blocks: &mut [u8], encode: &Sifter) {
        if self.is_costly && Backlog::suits(self) {
            self.sift_twins(first, batch, blocks, encode);
        } else {
            self.sift_runs(first, batch, blocks, encode);
        }
    }

    #[inline(never)]
    fn sift_runs(&self, first: usize, batch: usize, blocks: &mut [u8], encode: &Sifter) {
        let (mut backlog, suits) = (None, Backlog::suits(self));
        let has_runs = |tile: &Tile| suits && repeats::are_many(tile);
        let (mut staging, size) = (Staging::default(), self.grid.format.block_bytes());
        let (mut done, count) = (0, blocks.len() / size);
        while done < count {
            // Runs go to the backlog, so they need not be staged to make whole batches.
            let left = count - done;
            let tile = (self.borrow(first + done, left, batch))
                .or_else(|| self.borrow(first + done, left, 1).filter(has_runs))
                .unwrap_or_else(|| self.stage(first + done, left, batch, &mut staging));
            let new = || Backlog::new(self, encode);
            if has_runs(&tile) {
                backlog.get_or_insert_with(new).add_runs(&tile, done, blocks);
            } else {
                let mut later = Later::new(suits);
                encode(&tile, &mut blocks[done * size..][..tile.blocks * size], &mut later);
                if !later.is_empty() {
                    backlog.get_or_insert_with(new).add_some(&tile, later.blocks(), done, blocks);
                }
            }
            done += tile.blocks;
        }
        if let Some(backlog) = &mut backlog {
            backlog.finish(blocks);
        }
    }

    #[inline(never)]
    fn sift_twins(&self, first: usize, batch: usize, blocks: &mut [u8], encode: &Sifter) {
        self.without_twins(first, blocks, |first, twins, blocks| {
            if TWIN_RARITY * twins.iter().filter(|&&distance| distance > 0).count() < twins.len() {
                self.sift_runs(first, batch, blocks, encode);
            } else {
                self.encode_originals(first, twins, blocks, encode);
            }
        });
    }

    /// Encodes the blocks that have no twin.
    #[inline(never)]
    fn encode_originals(
        &self,
        first: usize,
        twins: &[Distance],
        blocks: &mut [u8],
        encode: &Sifter,
    ) {
        let mut backlog = Backlog::new(self, encode);
        self.for_each_tile(first, twins.len(), 1, |tile, done| {
            let originals = (0..tile.blocks).filter(|block| twins[done + block] == 0);
            backlog.add_some(tile, originals, done, blocks);
        });
        backlog.finish(blocks);
    }
}
