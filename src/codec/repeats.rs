//! Encodes a run of equal 4x4 blocks once. Sprites, atlases and drawings are largely such runs.
//!
//! A block's bytes depend on its texels alone, so this changes nothing but the time.

use super::Source;
use super::tile::Tile;
use crate::simd::{I16, MAX_LANES, Simd, each, unrolled};

/// One block in so many is looked at, to see whether a tile is worth searching for runs.
const SAMPLING: usize = 11;

/// The runs that fill a tile: whole batches, and rows that do not share their places in the cache.
const RUNS: usize = 5 * MAX_LANES;

/// The blocks that [`continue_run`] compares at once, whose rows fill the widest register.
const STRIDE: usize = 4;

/// A block's row of four texels, of four bytes each. With less, searching would cost more than it saves.
type Row = [u8; 16];

/// Runs whose first blocks wait to fill a tile.
pub(super) struct Runs<'a> {
    source: &'a Source<'a>,
    encode: &'a dyn Fn(&Tile, &mut [u8]),
    firsts: [[Row; RUNS]; 4],
    /// Where each run starts and ends in the output.
    spans: [[usize; 2]; RUNS],
    encoded: [u8; 16 * RUNS],
    len: usize,
}

impl<'a> Runs<'a> {
    /// Whether a third of a tile's blocks seem to equal the one before.
    pub fn are_many(source: &Source, tile: &Tile) -> bool {
        let fits = source.grid.block == [4, 4, 1] && 4 * tile.texel.size() == size_of::<Row>();
        fits && matches!(source.grid.format.block_bytes(), 8 | 16) && {
            let (rows, samples) = (rows(tile), (1..tile.blocks).step_by(SAMPLING));
            let repeats = |&block: &usize| same(texels(&rows, block - 1), texels(&rows, block));
            3 * SAMPLING * samples.filter(repeats).count() > tile.blocks
        }
    }

    #[inline(always)]
    pub fn new(source: &'a Source, encode: &'a dyn Fn(&Tile, &mut [u8])) -> Self {
        Self {
            source,
            encode,
            firsts: [[[0; _]; _]; _],
            spans: [[0; 2]; _],
            encoded: [0; _],
            len: 0,
        }
    }

    /// Adds a tile that belongs at block `start` of `blocks`.
    pub fn add(&mut self, tile: &Tile, start: usize, blocks: &mut [u8]) {
        let (rows, mut block) = (rows(tile), 0);
        while block < tile.blocks {
            // With the count in a register, and no call, this loop is quicker.
            let mut len = self.len;
            while block < tile.blocks && len < RUNS {
                let first = texels(&rows, block);
                let end = (block + 1..tile.blocks).find(|&next| !same(first, texels(&rows, next)));
                let end = end.unwrap_or(tile.blocks);
                for (firsts, row) in self.firsts.iter_mut().zip(first) {
                    firsts[len] = row;
                }
                self.spans[len] = [start + block, start + end];
                (len, block) = (len + 1, end);
            }
            self.len = len;
            if len == RUNS {
                self.flush(blocks);
            }
        }
    }

    /// Encodes the runs that wait.
    pub fn flush(&mut self, blocks: &mut [u8]) {
        match self.source.grid.format.block_bytes() {
            _ if self.len == 0 => {}
            8 => self.flush_to::<8>(blocks.as_chunks_mut().0),
            _ => self.flush_to::<16>(blocks.as_chunks_mut().0),
        }
    }

    fn flush_to<const BYTES: usize>(&mut self, blocks: &mut [[u8; BYTES]]) {
        let tile = Tile {
            bytes: self.firsts.as_flattened().as_flattened(),
            pitch: size_of_val(&self.firsts[0]),
            blocks: self.len,
            block_width: 4,
            texel: self.source.converter.to,
        };
        let encoded = &mut self.encoded.as_chunks_mut::<BYTES>().0[..self.len];
        (self.encode)(&tile, encoded.as_flattened_mut());
        for (&[start, end], &block) in self.spans.iter().zip(&*encoded) {
            // Most runs are of one block, and so need no loop.
            blocks[start] = block;
            if start + 1 < end {
                blocks[start + 1..end].fill(block);
            }
        }
        self.len = 0;
    }
}

/// Copies the block before `next` for as long as whole strides repeat its texels, and returns where they end.
///
/// That leaves some lanes idle, but moves no texel. It is for an encoder so quick that gathering [`Runs`]
/// would take much of its time.
#[inline(always)]
pub(super) fn continue_run<S: Simd, const BYTES: usize>(
    s: S,
    tile: &Tile,
    mut next: usize,
    blocks: &mut [[u8; BYTES]],
) -> usize {
    let rows = rows(tile);
    while next + STRIDE <= tile.blocks {
        let mut changes = I16::splat(s, 0);
        unrolled!(4, |y| {
            let bytes = rows[y][next - 1..next + STRIDE].as_flattened();
            for at in (0..STRIDE * size_of::<Row>()).step_by(2 * S::LANES) {
                let [before, own] =
                    each!(|k| I16::from_bytes(s, &bytes[at + k * size_of::<Row>()..]));
                changes = changes | (before ^ own);
            }
        });
        if (!changes.eq(0)).any() {
            break;
        }
        let block = blocks[next - 1];
        blocks[next..][..STRIDE].fill(block);
        next += STRIDE;
    }
    next
}

#[inline(always)]
fn rows<'a>(tile: &'a Tile) -> [&'a [Row]; 4] {
    each!(|y| &tile.sized_row(size_of::<Row>(), y, 0).as_chunks().0[..tile.blocks])
}

#[inline(always)]
fn texels(rows: &[&[Row]; 4], block: usize) -> [Row; 4] {
    each!(|y| rows[y][block])
}

/// One comparison of all rows is quicker than a branch for each.
#[inline(always)]
fn same(a: [Row; 4], b: [Row; 4]) -> bool {
    let changes: Row = std::array::from_fn(|k| (0..4).fold(0, |all, y| all | (a[y][k] ^ b[y][k])));
    changes == [0; 16]
}
