//! Where blocks lie in an image and in its level.

use std::ops::Range;

use super::tile::TILE_BLOCKS;
use crate::error::{Result, ensure};
use crate::{Extent, Format};

/// How an image divides into blocks. Block rows are counted through all slices.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub format: Format,
    pub extent: Extent,
    /// One block's width, height and depth.
    pub block: [usize; 3],
    pub columns: usize,
    pub rows_per_slice: usize,
    pub rows: usize,
    pub row_bytes: usize,
}

impl Grid {
    pub fn new(format: Format, extent: Extent) -> Result<Self> {
        let size = format.level_size(extent)?;
        let (block, blocks) = (format.block_extent(), format.blocks(extent));
        let row_bytes = blocks.width as usize * format.block_bytes();
        Ok(Self {
            format,
            extent,
            block: block.sides(),
            columns: blocks.width as usize,
            rows_per_slice: blocks.height as usize,
            rows: size / row_bytes,
            row_bytes,
        })
    }

    /// The texel rows and the slices that a block row covers.
    pub fn texel_rows(&self, row: usize) -> (Range<usize>, Range<usize>) {
        let span = |block: usize, axis: usize| {
            block * self.block[axis]
                ..((block + 1) * self.block[axis]).min(self.extent.sides()[axis])
        };
        let [row, slice] = self.row_and_slice(row);
        (span(row, 1), span(slice, 2))
    }

    /// Where a block row lies among those of its slice, and that slice.
    #[inline(always)]
    pub fn row_and_slice(&self, row: usize) -> [usize; 2] {
        // Most images have one slice, and dividing is slow.
        if row < self.rows_per_slice {
            [row, 0]
        } else {
            [row % self.rows_per_slice, row / self.rows_per_slice]
        }
    }

    /// The fewest block rows to give a thread at a time: enough that handing them out costs nothing,
    /// and that queues of blocks fill their lanes.
    pub fn rows_per_task(&self) -> usize {
        (32768 / self.block.iter().product::<usize>()).max(TILE_BLOCKS).div_ceil(self.columns)
    }

    pub fn check_rows(&self, rows: &Range<usize>) -> Result<()> {
        let Self { format, extent, rows: count, .. } = self;
        ensure!(
            rows.start <= rows.end && rows.end <= *count,
            InvalidArgument,
            "block rows {rows:?} are not within the {count} that a {extent} {format} image has"
        );
        Ok(())
    }

    /// The bytes of so many block rows, if a buffer of `len` bytes holds them.
    pub fn check_buffer(&self, rows: usize, len: usize) -> Result<usize> {
        let (Self { format, extent, .. }, size) = (self, rows * self.row_bytes);
        ensure!(
            len >= size,
            BufferTooSmall,
            "the block buffer has {len} bytes, but {rows} block rows of a {extent} {format} image \
             take {size}"
        );
        Ok(size)
    }
}

/// A place in a level, from which blocks are decoded along their row.
pub(super) struct Run<'a> {
    pub level: &'a [u8],
    pub grid: &'a Grid,
    pub row: usize,
    pub column: usize,
}

impl Run<'_> {
    /// The bytes of the next blocks, in a format that stores them row by row.
    pub fn bytes(&self, blocks: usize) -> &[u8] {
        let size = self.grid.format.block_bytes();
        &self.level[self.row * self.grid.row_bytes + self.column * size..][..blocks * size]
    }
}

impl Format {
    /// The bytes of a level, if a buffer of `len` bytes holds them.
    #[cfg(feature = "vulkan")]
    pub(crate) fn check_buffer(self, extent: Extent, len: usize) -> Result<usize> {
        let grid = Grid::new(self, extent)?;
        grid.check_buffer(grid.rows, len)
    }
}
