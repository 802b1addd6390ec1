//! Deals a tile's blocks to the lanes, and finishes those that are exact.
//!
//! Sprites are largely runs of equal blocks, and of blocks that are exact. So only the first of a run
//! is encoded, and where few of a batch need the costly stages, they wait for others like them.
//! A block's bytes depend on its texels alone, so this changes nothing but the time.

use super::Encoder;
use super::search::Search;
use crate::codec::fixed::{MOST_BYTES, palette, texels};
use crate::codec::tile::{TILE_BLOCKS, Tile};
use crate::simd::{I16, MAX_LANES, Simd, set_bits};

/// The blocks to ask for at a time, so that those that wait can fill the lanes.
pub(super) const TILE: usize = 128;

/// With fewer blocks in 16 that are not exact, those wait.
const QUORUM: usize = 10;

#[inline(always)]
pub(super) fn encode_tile<S: Simd>(s: S, encoder: &Encoder, tile: &Tile, blocks: &mut [u8]) {
    let (mut order, mut count, mut repeats) = ([0; TILE_BLOCKS], 0, [false; TILE_BLOCKS]);
    for (block, repeats) in repeats[..tile.blocks].iter_mut().enumerate() {
        *repeats = texels::repeats(tile, block);
        (order[count], count) = (block, count + usize::from(!*repeats));
    }
    // Moving the search into the batches would put it on the stack twice.
    let search = &mut Search::new(s, encoder);
    let mut batches = Batches { s, encoder, tile, search, packed: [0; _] };
    for quorum in [QUORUM, 0] {
        let end = std::mem::take(&mut count);
        for first in (0..end).step_by(S::LANES) {
            let batch = &order[first..end.min(first + S::LANES)];
            for lane in set_bits(batches.encode(batch, quorum, blocks)) {
                (order[count], count) = (order[first + lane], count + 1);
            }
        }
    }
    let bytes = encoder.size.bytes;
    for block in (0..tile.blocks).filter(|&block| repeats[block]) {
        blocks.copy_within((block - 1) * bytes..block * bytes, block * bytes);
    }
}

struct Batches<'a, S: Simd> {
    s: S,
    encoder: &'a Encoder,
    tile: &'a Tile<'a>,
    search: &'a mut Search<'a, S>,
    packed: [u8; MAX_LANES * MOST_BYTES],
}

impl<S: Simd> Batches<'_, S> {
    /// Encodes the blocks that `batch` lists, and gives the lanes of those that must wait.
    #[inline(always)]
    fn encode(&mut self, batch: &[usize], quorum: usize, blocks: &mut [u8]) -> u32 {
        let Self { s, encoder, tile, ref mut search, ref mut packed } = *self;
        let place = |block: usize| block * encoder.size.bytes..(block + 1) * encoder.size.bytes;
        texels::load(s, tile, batch, &mut search.texels);
        search.begin();
        let is_inexact = !search.try_predicted(I16::splat(s, 0));
        let mut open = u32::MAX >> (32 - batch.len());
        for lane in set_bits(open & is_inexact.bits()) {
            let block = batch[lane];
            if palette::encode(encoder.size, tile, block, &mut blocks[place(block)]) {
                open ^= 1 << lane;
            }
        }
        let costly = open & is_inexact.bits();
        let waiting =
            if 16 * (costly.count_ones() as usize) < quorum * S::LANES { costly } else { 0 };
        if costly != waiting {
            encoder.approximate(s, is_inexact, search);
        }
        if open != waiting {
            search.best.pack(s, &mut packed[..place(batch.len()).start]);
            for lane in set_bits(open ^ waiting) {
                blocks[place(batch[lane])].copy_from_slice(&packed[place(lane)]);
            }
        }
        waiting
    }
}
