//! Gathers 4x4 blocks into a tile of their own: the first of each run of equal blocks, and those that an
//! encoder has put off.
//!
//! A block's bytes depend on its texels alone, so this changes nothing but the time.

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
    len: usize,
}

impl<'a> Backlog<'a> {
    /// Whether it can hold this source's blocks.
    pub fn suits(Source { grid, converter, .. }: &Source) -> bool {
        let fits = grid.block == [4, 4, 1] && 4 * converter.to.size() == size_of::<Row>();
        fits && matches!(grid.format.block_bytes(), 8 | 16)
    }

    #[inline(always)]
    pub fn new(source: &'a Source, encode: &'a Sifter) -> Self {
        Self { source, encode, rows: [[[0; _]; _]; _], spans: [[0; 2]; _], encoded: [0; _], len: 0 }
    }

    /// Adds the runs of a tile that belongs at block `start` of `blocks`.
    pub fn add_runs(&mut self, tile: &Tile, start: usize, blocks: &mut [u8]) {
        let (rows, mut block) = (rows(tile), 0);
        while block < tile.blocks {
            // With the count in a register, and no call, this loop is quicker.
            let mut len = self.len;
            while block < tile.blocks && len < ROOM {
                let first = texels(&rows, block);
                let end = (block + 1..tile.blocks).find(|&next| !same(first, texels(&rows, next)));
                let end = end.unwrap_or(tile.blocks);
                self.set(len, first, [start + block, start + end]);
                (len, block) = (len + 1, end);
            }
            self.grow_to(len, blocks);
        }
    }

    /// Adds the blocks of such a tile that were put off.
    pub fn add_later(&mut self, tile: &Tile, later: &Later, start: usize, blocks: &mut [u8]) {
        let rows = rows(tile);
        later.for_each(|block| {
            self.set(self.len, texels(&rows, block), [start + block, start + block + 1]);
            self.grow_to(self.len + 1, blocks);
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
    fn grow_to(&mut self, len: usize, blocks: &mut [u8]) {
        self.len = len;
        if len == ROOM {
            self.encode(Later::new(true), blocks);
        }
    }

    /// Blocks that are put off again move to the front, where they are among their like.
    fn encode(&mut self, mut later: Later, blocks: &mut [u8]) {
        let (len, size) = (std::mem::take(&mut self.len), self.source.grid.format.block_bytes());
        if len == 0 {
            return;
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
        later.for_each(|place| {
            self.set(self.len, self.rows.each_ref().map(|rows| rows[place]), self.spans[place]);
            self.len += 1;
        });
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
