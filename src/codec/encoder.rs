//! Shares an image's block rows among threads, each of which runs a format's encoder.

use std::fmt;
use std::ops::Range;

use super::{BlockEncoder, EncodeOptions, Grid, Schedule, Source, check_normal_map, unsupported};
use crate::error::ensure;
use crate::pixels::{Converter, NormalMap, TexelType};
use crate::simd::InstructionSet;
use crate::{Format, Pixels, Result, Swizzle};

/// Turns texels into the blocks of one format. Any number of threads may share one.
///
/// The bytes depend only on the texels' values and the options: not on the layout or pitch, the
/// processor or the number of threads.
pub struct Encoder {
    format: Format,
    swizzle: Swizzle,
    normal_map: bool,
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
        Ok(Self { format, swizzle: options.swizzle, normal_map: options.normal_map, set, codec })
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
        let (least, mut schedule) = (grid.rows_per_task(), *schedule);
        schedule.threads = schedule.threads_for(grid.rows.div_ceil(least));
        // Tasks grow only while there are enough to share out evenly.
        let most = grid.rows.div_ceil(2 * schedule.threads - 1);
        let step = (self.codec.blocks_wanted() / grid.columns).min(most).max(least);
        let step = step.next_multiple_of(self.codec.rows_together(&grid));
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

    /// Fills `blocks`, starting with the first block of a row.
    fn encode_from(&self, grid: &Grid, pixels: &Pixels, row: usize, blocks: &mut [u8]) {
        let source = Source { grid, pixels, converter: self.converter(pixels.shape.texel) };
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
