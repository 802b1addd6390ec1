//! Finds runs of equal 4x4 blocks, each of which need be encoded only once. Sprites, atlases and
//! drawings are largely such runs.

use super::tile::Tile;
use crate::simd::{I16, Simd, each, unrolled};

/// One block in so many is looked at, to see whether a tile is worth searching for runs.
const SAMPLING: usize = 11;

/// The blocks that [`continue_run`] compares at once, whose rows fill the widest register.
const STRIDE: usize = 4;

/// A block's row of four texels, of four bytes each. With less, searching would cost more than it saves.
pub(super) type Row = [u8; 16];

/// Whether a third of a tile's blocks seem to equal the one before.
pub(super) fn are_many(tile: &Tile) -> bool {
    let (rows, samples) = (rows(tile), (1..tile.blocks).step_by(SAMPLING));
    let repeats = |&block: &usize| same(texels(&rows, block - 1), texels(&rows, block));
    3 * SAMPLING * samples.filter(repeats).count() > tile.blocks
}

/// Copies the block before `next` for as long as whole strides repeat its texels, and returns where they end.
///
/// That leaves some lanes idle, but moves no texel. It is for an encoder so quick that filling a
/// `Backlog` would take much of its time.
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
pub(super) fn rows<'a>(tile: &'a Tile) -> [&'a [Row]; 4] {
    each!(|y| &tile.sized_row(size_of::<Row>(), y, 0).as_chunks().0[..tile.blocks])
}

#[inline(always)]
pub(super) fn texels(rows: &[&[Row]; 4], block: usize) -> [Row; 4] {
    each!(|y| rows[y][block])
}

/// One comparison of all rows is quicker than a branch for each.
#[inline(always)]
pub(super) fn same(a: [Row; 4], b: [Row; 4]) -> bool {
    let changes: Row = std::array::from_fn(|k| (0..4).fold(0, |all, y| all | (a[y][k] ^ b[y][k])));
    changes == [0; 16]
}
