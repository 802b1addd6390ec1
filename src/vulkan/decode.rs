//! Runs a compute decoder on a device of our own.

use ash::vk::{self, BufferUsageFlags as Usage, ImageLayout as Layout};

use super::commands::{ANYTHING, Commands, WORK};
use super::device::TILE_SIDE;
use super::memory::{Buffer, Host};
use super::passes::{Passes, Resource};
use super::{Device, Image, Request, Shader};
use crate::memory::zeroes;
use crate::{DecodeOptions, Decoder, Extent, Format, PixelsMut, Result, Schedule, Shape};

impl Device {
    /// Like [`Decoder::decode`], and with the same result, but by the format's [`Shader::decoder`].
    ///
    /// # Errors
    /// Also when the format has no such shader, or the device fails.
    pub fn decode(
        &self,
        format: Format,
        options: &DecodeOptions,
        blocks: &[u8],
        pixels: &mut PixelsMut,
        schedule: &Schedule,
    ) -> Result<()> {
        Shader::decoder(format)?;
        crate::codec::check_normal_map(format, options.normal_map)?;
        let extent = pixels.extent();
        let size = format.check_buffer(extent, blocks.len())?;
        let ([width, height, depth], pitch) = (extent.sides(), format.row_pitch(extent)?);
        let (mut rgba, mut done) = (zeroes(Format::RGBA8.level_size(extent)?)?, 0);
        for (z, y) in (0..depth).flat_map(|z| (0..height).step_by(TILE_SIDE).map(move |y| (z, y))) {
            let tile_height = TILE_SIDE.min(height - y);
            for x in (0..width).step_by(TILE_SIDE) {
                self.decode_tile(
                    format,
                    Extent::new(TILE_SIDE.min(width - x) as u32, tile_height as u32),
                    (&blocks[done * pitch + x / 8 * format.block_bytes()..], pitch),
                    (&mut rgba[4 * ((z * height + y) * width + x)..], 4 * width),
                )?;
            }
            done += tile_height.div_ceil(8);
            schedule.report(done, size / pitch)?;
        }
        Decoder::new(Format::RGBA8, options)?.decode(&rgba, pixels, &Schedule::threads(1))
    }

    /// The blocks and the texels each come with the bytes from row to row.
    fn decode_tile(
        &self,
        format: Format,
        extent: Extent,
        (blocks, block_pitch): (&[u8], usize),
        (rgba, pitch): (&mut [u8], usize),
    ) -> Result<()> {
        let (context, size) = (&self.context, format.level_size(extent)?);
        let request = Request::new(Format::RGBA8, Shape::new(extent));
        let image =
            Image::new(context, Request { usage: vk::ImageUsageFlags::STORAGE, ..request })?;
        let mut input = Buffer::new(context, size, Usage::STORAGE_BUFFER, Host::Writes)?;
        let mut output =
            Buffer::new(context, image.read_size()?, Usage::TRANSFER_DST, Host::Reads)?;
        let mut passes = Passes::new(context, 1)?;
        let resources = [
            Resource::Buffer(*input.handle, 0..size),
            Resource::Storage(passes.keep(image.level_view(0)?)),
        ];
        let dispatch = passes.add(Shader::decoder(format)?, c"decode", resources, extent, 0..1)?;
        // SAFETY: `run` waits, so nothing is pending before it or after. All was made to fit.
        unsafe {
            for (own, row) in
                input.bytes().chunks_mut(format.row_pitch(extent)?).zip(blocks.chunks(block_pitch))
            {
                own.copy_from_slice(&row[..own.len()]);
            }
            self.lock().queue.run(|buffer| {
                let commands = Commands::new(&context.device, buffer);
                commands.barrier(
                    ANYTHING,
                    WORK,
                    [Some((&image, [Layout::UNDEFINED, Layout::GENERAL]))],
                );
                commands.dispatch(context.pipelines.layout, &dispatch);
                commands.barrier(
                    WORK,
                    ANYTHING,
                    [Some((&image, [Layout::GENERAL, Layout::SHADER_READ_ONLY_OPTIMAL]))],
                );
                image.record_read(buffer, *output.handle, 0);
            })?;
            for (own, row) in
                output.bytes().chunks(4 * extent.width as usize).zip(rgba.chunks_mut(pitch))
            {
                row[..own.len()].copy_from_slice(own);
            }
        }
        Ok(())
    }
}
