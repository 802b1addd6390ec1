//! Runs an image through everything that a device offers, to compare quality, size and speed.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ash::vk;

use super::budget::formats_for;
use super::fixed_rate::each_rate;
use super::memory::{Buffer, Host};
use super::physical::vk_format;
use super::{Compression, Device, Image, Request, Upload};
use crate::error::ensure;
use crate::memory::zeroes;
use crate::{
    DecodeOptions, Decoder, Effort, EncodeOptions, Encoder, ErrorKind, Format, Layout, Pixels,
    PixelsMut, Result, SampleType, Schedule, Shape, Swizzle,
};

/// The time of an upload is the least of so many.
const RUNS: usize = 4;

/// One way of storing an image, and how it did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// A block format that a shader encoded, or an uncompressed one.
    pub format: Format,
    /// The bits per component that the hardware was asked for, or 0.
    pub requested_rate: u32,
    /// Those that the driver says it applied, or 0.
    pub applied_rate: u32,
    /// Whether it gave another rate, or more memory than that rate takes.
    pub request_ignored: bool,
    /// The device memory that the image takes.
    pub memory_size: u64,
    /// The root of the mean squared error of what was read back, from 0 to 255.
    pub rmse: f64,
    /// From staged texels to an image that is ready for sampling, by the host's clock.
    pub time: Duration,
}

impl Device {
    /// Uploads an image plainly, at each fixed rate that the device has room for, and in each block
    /// format that suits its channels and that the device samples.
    ///
    /// It is for the command line, and no part of the API.
    #[doc(hidden)]
    pub fn probe(&self, pixels: &Pixels, effort: Effort) -> Result<Vec<Trial>> {
        let (extent, context) = (pixels.extent(), &self.context);
        ensure!(
            extent.depth == 1,
            InvalidArgument,
            "the probe takes one image, not the volume {extent}"
        );
        let (plain, block_formats) = formats_for(pixels.shape.texel.layout.channels());
        let plain = Request::new(plain, Shape::new(extent));
        let mut trials = vec![self.trial(pixels, effort, plain, 0)?];
        for rate in each_rate(context.fixed_rates(vk_format(plain.format)?, plain.all_usage())?) {
            match self.trial(
                pixels,
                effort,
                Request { compression: Compression::Explicit(1 << (rate - 1)), ..plain },
                rate,
            ) {
                Err(error) if error.kind() == ErrorKind::OutOfMemory => {}
                trial => trials.push(trial?),
            }
        }
        for &format in
            block_formats.iter().filter(|&&it| context.physical.samples(it, context.features))
        {
            trials.push(self.trial(pixels, effort, Request { format, ..plain }, 0)?);
        }
        Ok(trials)
    }

    fn trial(
        &self,
        pixels: &Pixels,
        effort: Effort,
        request: Request,
        requested_rate: u32,
    ) -> Result<Trial> {
        let image = Arc::new(Image::new(&self.context, request)?);
        let mut read = Buffer::new(
            &self.context,
            image.read_size()?,
            vk::BufferUsageFlags::TRANSFER_DST,
            Host::Reads,
        )?;
        let (queue, mut time) = (&mut self.lock().queue, Duration::MAX);
        // SAFETY: `run` waits, so nothing is pending before it or after. The buffer has the image's size.
        let rmse = unsafe {
            let mut upload = Upload::to_image(image.clone(), effort, None)?;
            upload.set_pixels(pixels, Swizzle::default())?;
            for _ in 0..RUNS {
                let start = Instant::now();
                queue.run(|commands| upload.record(commands))?;
                time = time.min(start.elapsed());
            }
            queue.run(|commands| image.record_read(commands, *read.handle, 0))?;
            rmse(pixels, request.format, read.bytes())?
        };
        let (format, request_ignored) = (request.format, image.request_ignored);
        Ok(Trial {
            format,
            requested_rate,
            applied_rate: image.applied.rate,
            request_ignored,
            memory_size: image.applied.memory_size,
            rmse,
            time,
        })
    }
}

/// Over the channels that the pixels have.
fn rmse(pixels: &Pixels, format: Format, blocks: &[u8]) -> Result<f64> {
    let (extent, channels, schedule) =
        (pixels.extent(), pixels.shape.texel.layout.channels(), Schedule::default());
    let mut source = zeroes(Format::RGBA8.level_size(extent)?)?;
    Encoder::new(Format::RGBA8, &EncodeOptions::default())?.encode(
        pixels,
        &mut source,
        &schedule,
    )?;
    let mut decoded = zeroes(source.len())?;
    let mut target = PixelsMut::new(&mut decoded, extent, Layout::Rgba, SampleType::U8)?;
    Decoder::new(format, &DecodeOptions::default())?.decode(blocks, &mut target, &schedule)?;
    let samples = source.iter().zip(&decoded).enumerate().filter(|(at, _)| at % 4 < channels);
    let squares: u64 = samples.map(|(_, (a, b))| u64::from(a.abs_diff(*b)).pow(2)).sum();
    Ok((squares as f64 / (source.len() / 4 * channels) as f64).sqrt())
}
