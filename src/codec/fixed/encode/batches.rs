//! Deals blocks to the lanes, so that each stage gets only those that need it.
//!
//! Sprites are largely blocks that are exact, and a stage costs the same for one lane as for all. So
//! blocks wait for a stage until they fill the lanes. A block's bytes depend on its texels alone, so
//! this changes nothing but the time.

use std::mem::take;

use super::Encoder;
use super::search::Search;
use crate::codec::Source;
use crate::codec::fixed::bits::Streams;
use crate::codec::fixed::{Size, palette};
use crate::codec::tile::Tile;
use crate::codec::twins::Distance;
use crate::simd::{I16, MAX_LANES, Mask, Simd, vectorized};

/// The bytes of a block's row of RGBA texels.
const ROW: usize = 32;

/// Encodes the blocks from `first` on, but for those that have `twins`.
#[inline(never)]
pub(super) fn encode<S: Simd>(
    s: S,
    encoder: &Encoder,
    source: &Source,
    first: usize,
    twins: &[Distance],
    blocks: &mut [u8],
) {
    vectorized!(s, {
        let (size, search) = (encoder.size, &mut Search::new(s, encoder));
        let (fresh, inexact) = (&mut Batch::new(size), &mut Batch::new(size));
        source.for_each_tile(first, twins.len(), 1, |tile, done| {
            for block in (0..tile.blocks).filter(|block| twins[done + block] == 0) {
                let bytes = &mut blocks[size.place(done + block)];
                if !palette::encode(s, size, tile, block, bytes) {
                    fresh.add(tile, block, done + block);
                }
                if fresh.len == S::LANES {
                    fresh.try_exact(s, search, inexact, blocks);
                }
            }
        });
        if fresh.len > 0 {
            fresh.try_exact(s, search, inexact, blocks);
        }
        if inexact.len > 0 {
            inexact.approximate(s, search, blocks);
        }
    })
}

/// Copies of the blocks that wait for a stage.
struct Batch {
    size: Size,
    rows: [[u8; ROW * MAX_LANES]; 8],
    /// Of their places in the output.
    numbers: [usize; MAX_LANES],
    len: usize,
}

impl Batch {
    #[inline(always)]
    fn new(size: Size) -> Self {
        Self { size, rows: [[0; _]; _], numbers: [0; _], len: 0 }
    }

    #[inline(always)]
    fn add(&mut self, tile: &Tile, block: usize, number: usize) {
        let bytes = 8 * tile.texel.size();
        for (y, row) in self.rows.iter_mut().enumerate() {
            let (from, to) = (tile.row(y, block), &mut row[self.len * bytes..]);
            // A constant length needs no call, and the next block replaces what is too much.
            // `to` always has room, but testing it too keeps the compiler from merging the two copies.
            if let (Some(from), Some(to)) = (from.first_chunk::<ROW>(), to.first_chunk_mut()) {
                *to = *from;
            } else {
                to[..bytes].copy_from_slice(&from[..bytes]);
            }
        }
        (self.numbers[self.len], self.len) = (number, self.len + 1);
    }

    /// It has a block for each lane. Those that were not added are left over from before.
    #[inline(always)]
    fn tile(&self) -> Tile<'_> {
        let (bytes, pitch) = (self.rows.as_flattened(), self.rows[0].len());
        Tile { bytes, pitch, blocks: MAX_LANES, block_width: 8, texel: self.size.texel_type() }
    }

    /// Writes the blocks that are exact as predicted, and passes on the rest.
    fn try_exact<S: Simd>(
        &mut self,
        s: S,
        search: &mut Search<S>,
        inexact: &mut Self,
        blocks: &mut [u8],
    ) {
        vectorized!(s, {
            let lanes = Mask::first(s, take(&mut self.len));
            search.begin(&self.tile());
            let is_exact = search.try_predicted(I16::splat(s, 0));
            if (lanes & is_exact).any() {
                self.write(s, search, lanes & is_exact, blocks);
            }
            for lane in (lanes & !is_exact).lanes() {
                inexact.add(&self.tile(), lane, self.numbers[lane]);
                if inexact.len == S::LANES {
                    inexact.approximate(s, search, blocks);
                }
            }
        })
    }

    fn approximate<S: Simd>(&mut self, s: S, search: &mut Search<S>, blocks: &mut [u8]) {
        vectorized!(s, {
            let lanes = Mask::first(s, take(&mut self.len));
            search.begin(&self.tile());
            search.encoder.approximate(s, lanes, search);
            self.write(s, search, lanes, blocks);
        })
    }

    #[inline(always)]
    fn write<S: Simd>(&self, s: S, search: &Search<S>, lanes: Mask<S>, blocks: &mut [u8]) {
        let streams = &mut Streams::new();
        search.best.pack(s, streams);
        for lane in lanes.lanes() {
            blocks[self.size.place(self.numbers[lane])]
                .copy_from_slice(streams.block(self.size, lane));
        }
    }
}
