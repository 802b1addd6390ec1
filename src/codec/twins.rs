//! Finds blocks that have the texels of an earlier one, and so can take its bytes. Tile sets and the
//! frames of a sprite are full of them.
//!
//! This costs a hash of each block, so it is for encoders that take far longer. Quick ones look only
//! for the runs of `repeats`.

use std::mem::replace;

use super::Source;

/// The most blocks that are searched together.
const WINDOW: usize = 4096;

/// The blocks of a run that are compared at once.
const STRIDE: usize = 8;

/// How many blocks before a block its twin is, or 0 if none is known.
pub(super) type Distance = u16;

impl Source<'_> {
    /// Has `encode` fill `blocks` a window at a time, from block `first` on. It gets the window's first
    /// block and its distances, and may leave out the blocks that have a twin.
    #[inline(always)]
    pub fn without_twins(
        &self,
        first: usize,
        blocks: &mut [u8],
        mut encode: impl FnMut(usize, &[Distance], &mut [u8]),
    ) {
        let (size, mut distances) = (self.grid.format.block_bytes(), [0; WINDOW]);
        for (first, blocks) in (first..).step_by(WINDOW).zip(blocks.chunks_mut(WINDOW * size)) {
            let distances = &mut distances[..blocks.len() / size];
            Finder::find(self, first, distances);
            encode(first, distances, blocks);
            // The common sizes, as constants, spare a call for each block.
            match size {
                8 => copy(1, distances, blocks.as_chunks_mut::<8>().0),
                16 => copy(1, distances, blocks.as_chunks_mut::<16>().0),
                _ => copy(size, distances, blocks),
            }
        }
    }
}

/// For blocks of so many items.
#[inline(always)]
fn copy<T: Copy>(size: usize, distances: &[Distance], blocks: &mut [T]) {
    for (block, &distance) in distances.iter().enumerate() {
        let twin = (block - usize::from(distance)) * size;
        blocks.copy_within(twin..twin + size, block * size);
    }
}

/// Blocks are counted from the start of the window.
struct Finder<'a> {
    source: &'a Source<'a>,
    /// The source's number for the window's first block.
    first: usize,
    /// The bytes of a block's row in the image.
    size: usize,
    /// For some bits of a hash, the last block that had them, and more bits of its hash.
    blocks: [u16; WINDOW],
    tags: [u8; WINDOW],
}

impl Finder<'_> {
    /// Its table is off the stack while blocks are encoded.
    #[inline(never)]
    fn find(source: &Source, first: usize, distances: &mut [Distance]) {
        let grid = source.grid;
        let size = grid.block[0] * source.pixels.shape.texel.size();
        let mut finder = Finder { source, first, size, blocks: [0; _], tags: [0; _] };
        let (whole_columns, mut done) = (grid.extent.width as usize / grid.block[0], 0);
        distances.fill(0);
        while done < distances.len() {
            let column = (first + done) % grid.columns;
            if let Some(offset) = source.whole_block(first + done) {
                let end = distances.len().min(done + whole_columns - column);
                finder.find_in_row(done, offset, &mut distances[done..end]);
            }
            done += grid.columns - column;
        }
    }

    /// The same for whole blocks that lie side by side, from byte `offset` of the image on.
    fn find_in_row(&mut self, start: usize, offset: usize, distances: &mut [Distance]) {
        let mut is_in_run = false;
        for (done, distances) in (0..).step_by(STRIDE).zip(distances.chunks_mut(STRIDE)) {
            let offset = offset + done * self.size;
            if is_in_run && self.are_equal(offset - self.size, offset, distances.len()) {
                distances.fill(1);
                continue;
            }
            for (k, distance) in distances.iter_mut().enumerate() {
                *distance = self.look_up(start + done + k, offset + k * self.size);
                is_in_run = *distance > 0;
            }
        }
    }

    #[inline(always)]
    fn look_up(&mut self, block: usize, offset: usize) -> Distance {
        let hash = self.hash(offset);
        let (place, tag) = ((hash >> 8) as usize % WINDOW, hash as u8);
        let earlier = replace(&mut self.blocks[place], block as u16);
        let is_twin = replace(&mut self.tags[place], tag) == tag
            && (self.source.whole_block(self.first + usize::from(earlier)))
                .is_some_and(|twin| self.are_equal(twin, offset, 1));
        if is_twin { block as u16 - earlier } else { 0 }
    }

    /// It leaves out what a row has beyond whole words.
    #[inline(always)]
    fn hash(&self, offset: usize) -> u32 {
        let mut sum = 0_u64;
        self.all_rows(|at| {
            for &word in self.source.pixels.bytes[offset + at..][..self.size].as_chunks().0 {
                sum = sum.rotate_left(11).wrapping_add(u64::from_le_bytes(word));
            }
            true
        });
        ((sum ^ sum >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
    }

    /// Compares so many blocks from each of two offsets on.
    #[inline(always)]
    fn are_equal(&self, a: usize, b: usize, blocks: usize) -> bool {
        let (bytes, len) = (self.source.pixels.bytes, blocks * self.size);
        self.all_rows(|at| bytes[a + at..][..len] == bytes[b + at..][..len])
    }

    /// Whether `test` holds for the offset of each of a block's rows from its first.
    #[inline(always)]
    fn all_rows(&self, mut test: impl FnMut(usize) -> bool) -> bool {
        let ([_, height, depth], shape) = (self.source.grid.block, &self.source.pixels.shape);
        (0..depth).all(|z| (0..height).all(|y| test(shape.offset(0, y, z))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::Grid;
    use crate::pixels::Converter;
    use crate::simd::InstructionSet;
    use crate::{Extent, Format, Layout, Pixels, SampleType, Swizzle};

    #[test]
    fn twins_are_found_within_a_window() {
        // One row of 4x4 blocks, each of one value.
        let values = [&[7_u32, 1, 2, 2, 7, 1, 7][..], &[3; WINDOW - 6], &[3, 1, 3]].concat();
        let rows = Vec::from_iter(values.iter().flat_map(|&value| [value; 4])).repeat(4);
        let (bytes, extent) =
            (bytemuck::cast_slice(&rows), Extent::new(4 * values.len() as u32, 4));
        let pixels = &Pixels::new(bytes, extent, Layout::Rgba, SampleType::U8).unwrap();
        let (set, texel) = (InstructionSet::active().unwrap(), pixels.shape.texel);
        let converter = Converter::new(set, texel, Swizzle::default(), texel);
        let grid = &Grid::new(Format::BC1, extent).unwrap();

        let (source, mut found) = (Source { grid, pixels, converter, is_costly: true }, Vec::new());
        let blocks = &mut vec![0; 8 * (values.len() - 1)];
        source.without_twins(1, blocks, |_, distances, _| found.extend_from_slice(distances));
        assert_eq!(found[..7], [0, 0, 1, 0, 4, 2, 0]);
        assert!(found[7..WINDOW].iter().all(|&distance| distance == 1));
        assert_eq!(found[WINDOW..], [0, 0, 2]);
    }
}
