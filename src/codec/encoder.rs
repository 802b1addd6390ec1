//! Shares an image's block rows among threads, each of which runs a format's encoder.

use std::fmt;
use std::ops::Range;

use super::{
    BlockEncoder, Effort, EncodeOptions, Grid, Schedule, Source, check_normal_map, unsupported,
};
use crate::error::ensure;
use crate::pixels::{Converter, NormalMap, TexelType};
use crate::simd::InstructionSet;
use crate::{Format, Pixels, Result, Swizzle};

/// How many times its least size a task may have, at each effort.
const GROWTH: [usize; 10] = [8, 8, 4, 4, 2, 2, 1, 1, 1, 1];

/// Turns texels into the blocks of one format. Any number of threads may share one.
///
/// The bytes depend only on the texels' values and the options: not on the layout or pitch, the
/// processor or the number of threads.
pub struct Encoder {
    format: Format,
    swizzle: Swizzle,
    normal_map: bool,
    effort: Effort,
    set: InstructionSet,
    codec: Box<dyn BlockEncoder>,
}

impl Encoder {
    /// Makes an encoder.
    ///
    /// # Errors
    /// When an option is out of range or does not suit the format, or this build cannot encode the format.
    pub fn new(format: Format, options: &EncodeOptions) -> Result<Self> {
        let set = InstructionSet::active()?;
        options.check()?;
        check_normal_map(format, options.normal_map)?;
        let weights = options.stored_weights(format);
        let codec = format.block_encoder(&EncodeOptions { weights, ..*options });
        let codec = codec.ok_or_else(|| unsupported(format, "encode", Format::can_encode))?;
        codec.prepare(set);
        let EncodeOptions { swizzle, normal_map, effort, .. } = *options;
        Ok(Self { format, swizzle, normal_map, effort, set, codec })
    }

    /// The format that it writes.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Encodes an image into the first [`Format::level_size`] bytes of `blocks`.
    ///
    /// # Errors
    /// When the format cannot have this size, `blocks` is too short, or the call is cancelled.
    pub fn encode(&self, pixels: &Pixels, blocks: &mut [u8], schedule: &Schedule) -> Result<()> {
        let grid = Grid::new(self.format, pixels.extent())?;
        let size = grid.check_buffer(grid.rows, blocks.len())?;
        let mut schedule = *schedule;
        schedule.threads = schedule.threads_for(grid.rows.div_ceil(grid.rows_per_task()));
        let step = self.rows_per_task(&grid, schedule.threads);
        let tasks = blocks[..size].chunks_mut(step * grid.row_bytes).enumerate();
        schedule.run(tasks, grid.rows.div_ceil(step), grid.rows, |(task, blocks)| {
            self.encode_from(&grid, pixels, task * step, blocks);
            blocks.len() / grid.row_bytes
        })
    }

    /// Encodes some block rows of an image, on this thread and without allocating.
    ///
    /// `pixels` is the whole image, and `rows` counts through all its slices. `blocks` is exactly
    /// those rows' part of the level.
    ///
    /// # Errors
    /// When the format cannot have this size, a row is outside the image, or `blocks` has another length.
    pub fn encode_rows(
        &self,
        pixels: &Pixels,
        rows: Range<usize>,
        blocks: &mut [u8],
    ) -> Result<()> {
        let grid = Grid::new(self.format, pixels.extent())?;
        grid.check_rows(&rows)?;
        let size = grid.check_buffer(rows.len(), blocks.len())?;
        ensure!(
            blocks.len() == size,
            InvalidArgument,
            "the block buffer has {} bytes, but block rows {rows:?} take {size}; pass only their part",
            blocks.len()
        );
        self.encode_from(&grid, pixels, rows.start, blocks);
        Ok(())
    }

    /// A larger task spreads its set-up thinner, and has more blocks that are alike. But tasks grow only
    /// while there are enough to share out evenly, and they stay quick to cancel.
    fn rows_per_task(&self, grid: &Grid, threads: usize) -> usize {
        let (least, growth) = (grid.rows_per_task(), self.effort.pick(&GROWTH));
        let most = |tasks_each: usize| grid.rows.div_ceil(tasks_each * (threads - 1) + 1);
        let wanted = (self.codec.blocks_wanted() / grid.columns).min(most(2));
        let rows = (least * growth).min(most(16)).max(wanted).max(least);
        rows.next_multiple_of(self.codec.rows_together(grid))
    }

    /// Fills `blocks`, starting with the first block of a row.
    fn encode_from(&self, grid: &Grid, pixels: &Pixels, row: usize, blocks: &mut [u8]) {
        let (converter, is_costly) =
            (self.converter(pixels.shape.texel), self.effort >= Effort::NORMAL);
        let source = Source { grid, pixels, converter, is_costly };
        self.codec.encode(self.set, &source, row * grid.columns, blocks);
    }

    fn converter(&self, from: TexelType) -> Converter {
        let texel = self.codec.texel_type(from.sample);
        if !self.normal_map {
            return Converter::new(self.set, from, self.swizzle, texel);
        }
        let ((swizzle, _), signed) = (self.format.normal_swizzles(), self.format.is_signed());
        let given = NormalMap::of_caller(from, self.swizzle, signed);
        if given.signed == signed {
            Converter::new(self.set, from, self.swizzle.then(swizzle), texel)
        } else {
            Converter::of_normals(self.set, given, NormalMap { texel, signed, swizzle })
        }
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("format", &self.format).finish_non_exhaustive()
    }
}
