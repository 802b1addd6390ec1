//! An image as a supply of blocks, in the texel type that an encoder wants.

use std::ops::Range;

use super::Grid;
use super::tile::{Staging, TILE_BLOCKS, Tile, TileMut};
use crate::Pixels;
use crate::pixels::Converter;

/// One block's texels, and the bytes from row to row and from slice to slice. Each row has at least 16 bytes.
pub(super) type BlockTexels<'a> = (&'a [u8], [usize; 2]);

/// Blocks are numbered through the image's rows and slices.
pub(super) struct Source<'a> {
    pub grid: &'a Grid,
    pub pixels: &'a Pixels<'a>,
    pub converter: Converter,
    /// Whether the effort is so high that a search for twins is cheap beside it, in any format.
    pub is_costly: bool,
}

impl Source<'_> {
    /// Has `encode` fill `blocks` a tile at a time, from block `first` on. `batch` is the number of
    /// blocks that it needs to keep its lanes full, a power of two.
    pub fn tiles(
        &self,
        first: usize,
        batch: usize,
        blocks: &mut [u8],
        encode: &dyn Fn(&Tile, &mut [u8]),
    ) {
        let size = self.grid.format.block_bytes();
        self.for_each_tile(first, blocks.len() / size, batch, |tile, done| {
            encode(tile, &mut blocks[done * size..][..tile.blocks * size]);
        });
    }

    /// Visits the tiles of `count` blocks, each with the number of those before it.
    #[inline(always)]
    pub fn for_each_tile(
        &self,
        first: usize,
        count: usize,
        batch: usize,
        mut visit: impl FnMut(&Tile, usize),
    ) {
        let (mut staging, mut done) = (Staging::default(), 0);
        while done < count {
            let tile = (self.borrow(first + done, count - done, batch))
                .unwrap_or_else(|| self.stage(first + done, count - done, batch, &mut staging));
            visit(&tile, done);
            done += tile.blocks;
        }
    }

    /// A copy of the blocks that follow, of which so many are `left`.
    pub fn stage<'a>(
        &self,
        first: usize,
        left: usize,
        batch: usize,
        staging: &'a mut Staging,
    ) -> Tile<'a> {
        // Where the image can be borrowed, copy only enough to get past its edge.
        let wanted = if self.converter.is_identity() { batch } else { TILE_BLOCKS };
        let mut tile = staging.tile(self.grid.block, self.converter.to, wanted.min(left));
        self.copy(first, &mut tile);
        tile.into()
    }

    /// The whole batches of whole blocks that follow in this row, if they can be read in place.
    pub fn borrow(&self, first: usize, left: usize, batch: usize) -> Option<Tile<'_>> {
        let (Self { grid, pixels, .. }, [block_width, block_height, _]) = (self, self.grid.block);
        let (column, (rows, z)) = (first % grid.columns, grid.texel_rows(first / grid.columns));
        let whole_columns = grid.extent.width as usize / block_width;
        let blocks =
            (whole_columns - column).min(left).min(TILE_BLOCKS) >> batch.ilog2() << batch.ilog2();
        (self.converter.is_identity() && rows.len() == block_height && blocks > 0).then(|| Tile {
            bytes: &pixels.bytes[pixels.shape.offset(column * block_width, rows.start, z.start)..],
            pitch: pixels.shape.row_pitch,
            blocks,
            block_width,
            texel: self.converter.to,
        })
    }

    /// Finds a block by its number where it lies in the image, if it is whole and needs no conversion.
    #[inline]
    pub fn block_finder<'a>(&'a self) -> impl Fn(usize) -> Option<BlockTexels<'a>> {
        let (Self { grid, pixels, .. }, shape) = (self, self.pixels.shape);
        let suits = self.converter.is_identity() && grid.block[0] * shape.texel.size() >= 16;
        let pitches = [shape.row_pitch, shape.slice_pitch];
        move |number| Some((&pixels.bytes[self.whole_block(number).filter(|_| suits)?..], pitches))
    }

    /// Where a block's texels start in the image, unless it hangs over an edge.
    #[inline(always)]
    pub fn whole_block(&self, number: usize) -> Option<usize> {
        let (grid @ Grid { block, columns, extent, .. }, shape) = (self.grid, self.pixels.shape);
        let [row, slice] = grid.row_and_slice(number / columns);
        let place = [number % columns, row, slice];
        let [x, y, z] = std::array::from_fn(|k| place[k] * block[k]);
        let is_whole = (0..3).all(|k| (place[k] + 1) * block[k] <= extent.sides()[k]);
        is_whole.then(|| shape.offset(x, y, z))
    }

    /// The bytes from row to row and from slice to slice in a block's copy.
    pub fn block_pitches(&self) -> [usize; 2] {
        let pitch = (self.grid.block[0] * self.converter.to.size()).max(16);
        [pitch, pitch * self.grid.block[1]]
    }

    pub fn copy_block<'a>(&self, number: usize, bytes: &'a mut [u8]) -> BlockTexels<'a> {
        let (block_width, texel) = (self.grid.block[0], self.converter.to);
        let pitches @ [pitch, _] = self.block_pitches();
        self.copy(number, &mut TileMut { bytes, pitch, blocks: 1, block_width, texel });
        (bytes, pitches)
    }

    /// Fills a tile, going on through as many block rows as it takes.
    ///
    /// A block that hangs over the edge is filled by repeating its visible texels, so that the
    /// encoder spends nothing on colours that are not in the image.
    pub fn copy(&self, first: usize, tile: &mut TileMut) {
        let (Self { grid, pixels, .. }, [block_width, block_height, block_depth]) =
            (self, self.grid.block);
        let texel_size = self.converter.to.size();
        let mut filled = 0;
        while filled < tile.blocks {
            let (row, column) = ((first + filled) / grid.columns, (first + filled) % grid.columns);
            let count = (grid.columns - column).min(tile.blocks - filled);
            let (rows, slices) = grid.texel_rows(row);
            let last = (column + count - 1) * block_width;
            let right = (last + block_width).min(grid.extent.width as usize);
            let visible = column * block_width..right;
            let (end, period) = (visible.len() * texel_size, (right - last) * texel_size);

            let repeat = |visible: &Range<usize>, k: usize| {
                visible.start + if k < visible.len() { k } else { k % visible.len() }
            };
            for z in 0..block_depth {
                for y in 0..block_height {
                    let target = tile.row(z * block_height + y, filled);
                    let target = &mut target[..count * block_width * texel_size];
                    let source =
                        pixels.shape.run(visible.clone(), repeat(&rows, y), repeat(&slices, z));
                    self.converter.convert(&pixels.bytes[source], &mut target[..end]);
                    for at in end..target.len() {
                        target[at] = target[at - period];
                    }
                }
            }
            filled += count;
        }
    }
}
