//! Finds blocks that have the texels of an earlier one, anywhere in a task, and so can take its bytes.
//! Tile sets and the frames of a sprite are full of them.
//!
//! This costs a hash of each block, so it is for encoders that take far longer. Quick ones look only
//! for the runs of `repeats`.

use std::mem::replace;

use super::Source;

/// How many blocks are remembered.
const PLACES: usize = 4096;

/// The blocks of a run that are compared at once.
const STRIDE: usize = 8;

/// How many blocks before a block its twin is, or 0 if none is known.
pub(super) type Distance = u16;

/// Blocks are counted from the start of the task.
pub(super) struct Twins<'a> {
    source: &'a Source<'a>,
    /// The source's number for the task's first block.
    first: usize,
    /// The bytes of a block's row in the image.
    size: usize,
    /// For some bits of a hash, the low bits of the last block that had them, and more of its hash.
    blocks: [Distance; PLACES],
    tags: [u8; PLACES],
}

impl<'a> Twins<'a> {
    #[inline(always)]
    pub fn new(source: &'a Source, first: usize) -> Self {
        let size = source.grid.block[0] * source.pixels.shape.texel.size();
        Self { source, first, size, blocks: [0; _], tags: [0; _] }
    }

    /// Gives the distances of the blocks from `start` on, which must follow those of the last call.
    pub fn find(&mut self, start: usize, mut distances: &mut [Distance]) {
        let (grid, mut block) = (self.source.grid, start);
        let whole_columns = grid.extent.width as usize / grid.block[0];
        distances.fill(0);
        while !distances.is_empty() {
            let column = (self.first + block) % grid.columns;
            let len = distances.len().min(grid.columns - column);
            if let Some(offset) = self.source.whole_block(self.first + block) {
                self.find_in_row(block, offset, &mut distances[..len.min(whole_columns - column)]);
            }
            (block, distances) = (block + len, &mut distances[len..]);
        }
    }

    /// The same for whole blocks that lie side by side, from byte `offset` of the image on.
    fn find_in_row(&mut self, start: usize, offset: usize, distances: &mut [Distance]) {
        let (mut done, mut is_in_run) = (0, false);
        while done < distances.len() {
            let (offset, stride) = (offset + done * self.size, STRIDE.min(distances.len() - done));
            if is_in_run && self.are_equal(offset - self.size, offset, stride) {
                distances[done..][..stride].fill(1);
            } else {
                for (k, distance) in distances[done..][..stride].iter_mut().enumerate() {
                    *distance = self.look_up(start + done + k, offset + k * self.size);
                }
                is_in_run = distances[done + stride - 1] != 0;
            }
            done += stride;
        }
    }

    /// A place may hold any earlier block, so only equal texels make a twin.
    #[inline(always)]
    fn look_up(&mut self, block: usize, offset: usize) -> Distance {
        let hash = self.hash(offset);
        let (place, tag) = ((hash >> 8) as usize % PLACES, hash as u8);
        let distance =
            (block as Distance).wrapping_sub(replace(&mut self.blocks[place], block as _));
        let is_twin = replace(&mut self.tags[place], tag) == tag
            && (self.source.whole_block(self.first + block - usize::from(distance)))
                .is_some_and(|twin| self.are_equal(twin, offset, 1));
        if is_twin { distance } else { 0 }
    }

    /// It leaves out the last few bytes of a row, and so may be the same for blocks that differ.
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

/// Gives each twin among the task's `blocks` from `start` on the bytes of the earlier block. A block has
/// 8 or 16 as its `size`.
pub(super) fn copy(distances: &[Distance], start: usize, size: usize, blocks: &mut [u8]) {
    match size {
        8 => copy_sized::<8>(distances, start, blocks.as_chunks_mut().0),
        _ => copy_sized::<16>(distances, start, blocks.as_chunks_mut().0),
    }
}

fn copy_sized<const BYTES: usize>(
    distances: &[Distance],
    start: usize,
    blocks: &mut [[u8; BYTES]],
) {
    for (block, &distance) in (start..).zip(distances) {
        blocks[block] = blocks[block - usize::from(distance)];
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::Grid;
    use crate::pixels::Converter;
    use crate::simd::InstructionSet;
    use crate::{Extent, Format, Layout, Pixels, SampleType, Swizzle};

    /// The distances in a row of 4x4 blocks, each of one value, for a task that starts at block `first`.
    fn distances(values: &[u32], first: usize) -> Vec<Distance> {
        let row = Vec::from_iter(values.iter().flat_map(|&value| [value; 4])).repeat(4);
        let (bytes, extent) = (bytemuck::cast_slice(&row), Extent::new(4 * values.len() as u32, 4));
        let pixels = &Pixels::new(bytes, extent, Layout::Rgba, SampleType::U8).unwrap();
        let (set, texel) = (InstructionSet::active().unwrap(), pixels.shape.texel);
        let converter = Converter::new(set, texel, Swizzle::default(), texel);
        let grid = &Grid::new(Format::BC7, extent).unwrap();
        let source = &Source { grid, pixels, converter, is_costly: true };
        let (mut twins, mut distances) = (Twins::new(source, first), vec![9; values.len() - first]);
        for (window, distances) in distances.chunks_mut(1000).enumerate() {
            twins.find(1000 * window, distances);
        }
        distances
    }

    #[test]
    fn twins_are_found_within_the_task() {
        assert_eq!(distances(&[7, 1, 2, 2, 7, 1, 7], 1), [0, 0, 1, 0, 4, 2]);
    }

    #[test]
    fn a_twin_too_far_back_to_count_is_not_mistaken() {
        let values = [&[1][..], &[2; 70000], &[1, 3, 1]].concat();
        let distances = distances(&values, 0);
        assert!(distances[2..=70000].iter().all(|&distance| distance > 0));
        assert_eq!(distances[70001..], [0, 0, 2]);
    }
}
