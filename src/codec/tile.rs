//! The texels of whole blocks that lie side by side: what a codec reads or writes in one call.
//!
//! A tile is a part of the caller's image where that already has the codec's texel type, and
//! otherwise a converted copy in a [`Staging`] buffer on the stack.

use crate::pixels::TexelType;

/// The most blocks in an encoder's tile or a staged one. A decoder may be given a whole row.
pub(super) const TILE_BLOCKS: usize = 512;

pub(super) struct Strip<B> {
    pub bytes: B,
    /// Bytes from one row of texels to the next. A deep block's slices follow each other as more rows.
    pub pitch: usize,
    pub blocks: usize,
    /// Texels across one block.
    pub block_width: usize,
    pub texel: TexelType,
}

pub(super) type Tile<'a> = Strip<&'a [u8]>;
pub(super) type TileMut<'a> = Strip<&'a mut [u8]>;

impl<B> Strip<B> {
    /// The bytes of a block's row.
    #[inline(always)]
    fn size(&self) -> usize {
        self.block_width * self.texel.size()
    }

    #[inline(always)]
    fn range(&self, size: usize, y: usize, block: usize) -> std::ops::Range<usize> {
        y * self.pitch + block * size..y * self.pitch + self.blocks * size
    }
}

impl Tile<'_> {
    /// One row of texels, from a block to the end of the tile.
    #[inline(always)]
    pub fn row(&self, y: usize, block: usize) -> &[u8] {
        self.sized_row(self.size(), y, block)
    }

    /// The same, but quicker for a caller that has the bytes of a block's row as a constant.
    #[inline(always)]
    pub fn sized_row(&self, size: usize, y: usize, block: usize) -> &[u8] {
        &self.bytes[self.range(size, y, block)]
    }
}

impl TileMut<'_> {
    /// One row of texels, from a block to the end of the tile.
    #[inline(always)]
    pub fn row(&mut self, y: usize, block: usize) -> &mut [u8] {
        let range = self.range(self.size(), y, block);
        &mut self.bytes[range]
    }
}

impl<'a> From<TileMut<'a>> for Tile<'a> {
    fn from(Strip { bytes, pitch, blocks, block_width, texel }: TileMut<'a>) -> Self {
        Strip { bytes, pitch, blocks, block_width, texel }
    }
}

/// Room for a full tile of 4x4 blocks of 4-byte texels. It is cleared only if it is used.
#[derive(Default)]
pub(super) struct Staging(Option<[u8; Self::SIZE]>);

impl Staging {
    const SIZE: usize = TILE_BLOCKS * 64;

    /// A tile of `blocks` blocks of the given size, or of as many as fit.
    pub fn tile(&mut self, block: [usize; 3], texel: TexelType, blocks: usize) -> TileMut<'_> {
        let row = block[0] * texel.size();
        let blocks = blocks.min(TILE_BLOCKS).min(Self::SIZE / (row * block[1] * block[2]));
        let bytes = match &mut self.0 {
            Some(bytes) => bytes,
            empty => empty.insert([0; Self::SIZE]),
        };
        Strip { bytes, pitch: blocks * row, blocks, block_width: block[0], texel }
    }
}
