//! Gathers 4x4 blocks into a tile of their own: the first of each run of equal blocks, those that have no
//! twin, and those that an encoder has put off.
//!
//! A block's bytes depend on its texels alone, so this changes nothing but the time.

use std::ops::Range;

use super::Source;
use super::later::Later;
use super::repeats::{Row, rows, same, texels};
use super::tile::Tile;
use crate::simd::MAX_LANES;

/// The blocks that fill its tile: whole batches, and rows that do not share their places in the cache.
const ROOM: usize = 5 * MAX_LANES;

/// Encodes a tile, but for the blocks that it puts off.
pub(super) type Sifter<'a> = dyn Fn(&Tile, &mut [u8], &mut Later) + 'a;

pub(super) struct Backlog<'a> {
    source: &'a Source<'a>,
    encode: &'a Sifter<'a>,
    rows: [[Row; ROOM]; 4],
    /// Where each block's run starts and ends in the output.
    spans: [[usize; 2]; ROOM],
    encoded: [u8; 16 * ROOM],
    /// The places that are not taken. Runs fill them from the end and other blocks from the start, since
    /// most runs are of one colour, and a batch of those needs no costly stage.
    free: Range<usize>,
}

impl<'a> Backlog<'a> {
    /// Whether it can hold this source's blocks.
    pub fn suits(Source { grid, converter, .. }: &Source) -> bool {
        let fits = grid.block == [4, 4, 1] && 4 * converter.to.size() == size_of::<Row>();
        fits && matches!(grid.format.block_bytes(), 8 | 16)
    }

    #[inline(always)]
    pub fn new(source: &'a Source, encode: &'a Sifter) -> Self {
        Self {
            source,
            encode,
            rows: [[[0; _]; _]; _],
            spans: [[0; 2]; _],
            encoded: [0; _],
            free: 0..ROOM,
        }
    }

    /// Adds the runs of a tile that belongs at block `start` of `blocks`.
    pub fn add_runs(&mut self, tile: &Tile, start: usize, blocks: &mut [u8]) {
        let (rows, mut block) = (rows(tile), 0);
        while block < tile.blocks {
            // With the places in registers, and no call, this loop is quicker.
            let mut free = self.free.clone();
            while block < tile.blocks && !free.is_empty() {
                let first = texels(&rows, block);
                let end = (block + 1..tile.blocks).find(|&next| !same(first, texels(&rows, next)));
                let end = end.unwrap_or(tile.blocks);
                let is_run = end > block + 1;
                let place = if is_run { free.end - 1 } else { free.start };
                self.set(place, first, [start + block, start + end]);
                free = free.start + usize::from(!is_run)..free.end - usize::from(is_run);
                block = end;
            }
            self.leave(free, blocks);
        }
    }

    /// Adds some blocks of such a tile.
    pub fn add_some(
        &mut self,
        tile: &Tile,
        some: impl Iterator<Item = usize>,
        start: usize,
        blocks: &mut [u8],
    ) {
        let rows = rows(tile);
        some.for_each(|block| {
            self.set(self.free.start, texels(&rows, block), [start + block, start + block + 1]);
            self.leave(self.free.start + 1..self.free.end, blocks);
        });
    }

    /// Encodes all that still wait.
    pub fn finish(&mut self, blocks: &mut [u8]) {
        self.encode(Later::new(true), blocks);
        self.encode(Later::new(false), blocks);
    }

    #[inline(always)]
    fn set(&mut self, place: usize, texels: [Row; 4], span: [usize; 2]) {
        for (rows, row) in self.rows.iter_mut().zip(texels) {
            rows[place] = row;
        }
        self.spans[place] = span;
    }

    #[inline(always)]
    fn leave(&mut self, free: Range<usize>, blocks: &mut [u8]) {
        self.free = free;
        if self.free.is_empty() {
            self.encode(Later::new(true), blocks);
        }
    }

    /// Blocks that are put off again move to the front, where they are among their like.
    fn encode(&mut self, mut later: Later, blocks: &mut [u8]) {
        let free = std::mem::replace(&mut self.free, 0..ROOM);
        let (len, size) = (ROOM - free.len(), self.source.grid.format.block_bytes());
        if len == 0 {
            return;
        }
        // The last runs close the gap.
        for (to, from) in free.clone().zip((free.end..ROOM).rev()) {
            self.shift(from, to);
        }
        let tile = Tile {
            bytes: self.rows.as_flattened().as_flattened(),
            pitch: size_of_val(&self.rows[0]),
            blocks: len,
            block_width: 4,
            texel: self.source.converter.to,
        };
        let (spans, encoded) = (&self.spans, &mut self.encoded[..len * size]);
        (self.encode)(&tile, encoded, &mut later);
        match size {
            8 => spread::<8>(encoded, spans, blocks),
            _ => spread::<16>(encoded, spans, blocks),
        }
        later.blocks().for_each(|place| {
            self.shift(place, self.free.start);
            self.free.start += 1;
        });
    }

    #[inline(always)]
    fn shift(&mut self, from: usize, to: usize) {
        self.set(to, self.rows.each_ref().map(|rows| rows[from]), self.spans[from]);
    }
}

/// Copies each encoded block over its span.
fn spread<const BYTES: usize>(encoded: &[u8], spans: &[[usize; 2]], blocks: &mut [u8]) {
    let blocks = blocks.as_chunks_mut::<BYTES>().0;
    for (&[start, end], &block) in spans.iter().zip(encoded.as_chunks().0) {
        // Most runs are of one block, and so need no loop.
        blocks[start] = block;
        if start + 1 < end {
            blocks[start + 1..end].fill(block);
        }
    }
}
