//! A device that texblock opens and owns.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::loader::OwnInstance;
use super::queue::Queue;
use super::{Adapter, Context, Shader, Upload};
use crate::error::{ensure, error};
use crate::{
    BuildOptions, Effort, EncodeOptions, Extent, Format, Pixels, Result, SampleType, Schedule,
    Swizzle, Texture,
};

/// Images go in tiles of this side, a multiple of every block's, so that any size fits any device.
pub(super) const TILE_SIDE: usize = 2040;

/// The tiles of an image have at most four sizes.
const KEPT_UPLOADS: usize = 4;

/// A Vulkan device of texblock's own. Threads may share one, and take turns on it.
pub struct Device {
    pub(crate) context: Arc<Context>,
    adapter: Adapter,
    state: Mutex<State>,
}

pub(super) struct State {
    pub queue: Queue,
    /// The latest last.
    uploads: Vec<((Format, Effort, Extent), Upload)>,
}

impl Device {
    /// Opens the first of [`Adapter::all`], or the one with this number or with this in its name.
    ///
    /// # Errors
    /// When Vulkan is not installed, or has no such device.
    pub fn open(choice: Option<&str>) -> Result<Self> {
        let ((instance, all), choice) = (OwnInstance::new()?, choice.unwrap_or("0"));
        let named =
            || all.iter().position(|it| it.name().to_lowercase().contains(&choice.to_lowercase()));
        // A greater number is a part of a name, as in "4090".
        let numbered = choice.parse().ok().filter(|&number| number < 100);
        let physical =
            numbered.or_else(named).and_then(|number| all.get(number)).ok_or_else(|| {
                let names = Vec::from_iter(
                    (0..).zip(&all).map(|(number, it)| format!("{number}: {}", it.name())),
                );
                error!(Unsupported, "no Vulkan 1.1 device is `{choice}`; there are {names:?}")
            })?;
        let adapter = Adapter::of(physical)?;
        let (context, family) = instance.open(physical.clone())?;
        let context = Arc::new(context);
        // SAFETY: the device was just made with that queue.
        let queue = unsafe { Queue::new(&context, family)? };
        let state = Mutex::new(State { queue, uploads: Vec::new() });
        Ok(Self { context, adapter, state })
    }

    /// Which one it is.
    pub fn adapter(&self) -> &Adapter {
        &self.adapter
    }

    /// Like [`Encoder::encode`](crate::Encoder::encode), but with the format's [`Shader`]. Texels are
    /// rounded to 8 bits, and the blocks may differ between devices.
    ///
    /// # Errors
    /// Also when the format has no shader, an option other than the effort, the swizzle and `normal_map`
    /// is set, or the device fails.
    pub fn encode(
        &self,
        format: Format,
        options: &EncodeOptions,
        pixels: &Pixels,
        blocks: &mut [u8],
        schedule: &Schedule,
    ) -> Result<()> {
        check_options(options)?;
        let block = Shader::encoder(format, options.effort)?.block_extent().sides();
        let swizzle = stored_swizzle(format, options, pixels)?;
        let extent = pixels.extent();
        let size = format.check_buffer(extent, blocks.len())?;
        let ([width, height, depth], pitch) = (extent.sides(), format.row_pitch(extent)?);
        let (block_bytes, mut done) =
            (format.level_size(Extent::new(block[0] as u32, block[1] as u32))?, 0);
        for (z, y) in (0..depth).flat_map(|z| (0..height).step_by(TILE_SIDE).map(move |y| (z, y))) {
            let tile_height = TILE_SIDE.min(height - y);
            let band = &mut blocks[done * pitch..][..tile_height.div_ceil(block[1]) * pitch];
            for x in (0..width).step_by(TILE_SIDE) {
                let tile = pixels.part(
                    [x, y, z],
                    Extent::new(TILE_SIDE.min(width - x) as u32, tile_height as u32),
                );
                let length = format.row_pitch(tile.extent())?;
                self.encode_tile(format, options.effort, &tile, swizzle, |encoded| {
                    let rows = encoded.chunks(length.next_multiple_of(block_bytes));
                    for (target, row) in band.chunks_mut(pitch).zip(rows) {
                        target[x / block[0] * block_bytes..][..length]
                            .copy_from_slice(&row[..length]);
                    }
                })?;
            }
            done += band.len() / pitch;
            schedule.report(done, size / pitch)?;
        }
        Ok(())
    }

    /// Like [`Texture::build`], but encodes as [`encode`](Self::encode) does. The levels are filtered on
    /// the CPU, with all its options, and a usage does not change the error that is minimised.
    ///
    /// # Errors
    /// Those of both.
    pub fn build(
        &self,
        sources: &[&Texture],
        format: Format,
        options: &BuildOptions,
        schedule: &Schedule,
    ) -> Result<Texture<'static>> {
        check_options(&options.encode)?;
        Texture::build_with(sources, format, options, schedule, &|format, options| {
            Shader::encoder(format, options.effort)?;
            let options = EncodeOptions { perceptual: false, alpha_weighted: false, ..*options };
            Ok(Box::new(move |pixels, blocks, schedule| {
                self.encode(format, &options, pixels, blocks, schedule)
            }))
        })
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn encode_tile(
        &self,
        format: Format,
        effort: Effort,
        tile: &Pixels,
        swizzle: Swizzle,
        take: impl FnOnce(&[u8]),
    ) -> Result<()> {
        let (State { queue, uploads }, key) = (&mut *self.lock(), (format, effort, tile.extent()));
        let mut upload = match uploads.iter().position(|(kept, _)| *kept == key) {
            Some(place) => uploads.remove(place).1,
            None => {
                uploads.drain(..(uploads.len() + 1).saturating_sub(KEPT_UPLOADS));
                Upload::to_host(&self.context, format, tile.extent(), effort)?
            }
        };
        // SAFETY: `run` waits, so nothing is pending before it or after.
        unsafe {
            upload.set_pixels(tile, swizzle)?;
            queue.run(|commands| upload.record(commands))?;
            take(upload.blocks());
        }
        uploads.push((key, upload));
        Ok(())
    }
}

impl fmt::Debug for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Device").field("name", &self.adapter.name).finish_non_exhaustive()
    }
}

fn check_options(options: &EncodeOptions) -> Result<()> {
    let default = EncodeOptions::default();
    let others = [
        ("weights", options.weights != default.weights),
        ("alpha_threshold", options.alpha_threshold != default.alpha_threshold),
        ("hdr_alpha", options.hdr_alpha),
        ("perceptual", options.perceptual),
        ("alpha_weighted", options.alpha_weighted),
        ("decode_mode", options.decode_mode != default.decode_mode),
    ];
    for (name, is_set) in others {
        ensure!(
            !is_set,
            Unsupported,
            "the Vulkan encoders have no option {name}; leave it out, or use the CPU"
        );
    }
    Ok(())
}

fn stored_swizzle(format: Format, options: &EncodeOptions, pixels: &Pixels) -> Result<Swizzle> {
    if !options.normal_map {
        return Ok(options.swizzle);
    }
    crate::codec::check_normal_map(format, true)?;
    let is_signed = matches!(pixels.shape.texel.sample, SampleType::I8 | SampleType::I16);
    ensure!(
        !is_signed,
        Unsupported,
        "the Vulkan encoders take no signed normal map; use unsigned samples, or the CPU"
    );
    Ok(options.swizzle.then(format.normal_swizzles().0))
}
