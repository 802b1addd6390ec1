//! 2D images and arrays on the device, with their memory.

use std::sync::Arc;

use ash::vk::{self, ImageCreateFlags as Create, ImageUsageFlags as Usage};

use super::commands::{ANYTHING, Commands, TRANSFER};
use super::context::Object;
use super::memory::{Host, Memory};
use super::physical::vk_format;
use super::status::Doing;
use super::{Applied, Compression, Context};
use crate::error::{ensure, error};
use crate::{Format, Result, Shape};

#[derive(Clone, Copy)]
pub(crate) struct Request {
    pub format: Format,
    pub shape: Shape,
    /// Besides sampling and copying.
    pub usage: Usage,
    pub compression: Compression,
}

impl Request {
    pub fn new(format: Format, shape: Shape) -> Self {
        Self { format, shape, usage: Usage::empty(), compression: Compression::Default }
    }

    pub(super) fn all_usage(&self) -> Usage {
        self.usage | Usage::SAMPLED | Usage::TRANSFER_DST | Usage::TRANSFER_SRC
    }

    fn info(&self) -> Result<vk::ImageCreateInfo<'static>> {
        Ok(vk::ImageCreateInfo::default()
            .image_type(vk::ImageType::TYPE_2D)
            .format(vk_format(self.format)?)
            .extent(level_extent(self.shape, 0))
            .mip_levels(self.shape.levels)
            .array_layers(self.shape.layers)
            .samples(vk::SampleCountFlags::TYPE_1)
            .usage(self.all_usage()))
    }
}

pub(crate) struct Image {
    pub handle: Object<vk::Image>,
    pub(super) _memory: Memory,
    pub request: Request,
    pub applied: Applied,
    /// By the memory of a large image. Only for a request of a fixed rate.
    pub(super) real_bits_per_texel: Option<f64>,
    /// Whether the driver gave another rate than was asked for, or more memory than its rate takes.
    pub request_ignored: bool,
    /// Whether shaders can write its blocks.
    pub has_block_views: bool,
}

impl Image {
    pub fn new(context: &Arc<Context>, request: Request) -> Result<Self> {
        let Request { format, shape, compression, .. } = request;
        let mut info = request.info()?;
        check_limits(context, &request, &info)?;
        let viewed = info
            .flags(
                Create::BLOCK_TEXEL_VIEW_COMPATIBLE
                    | Create::MUTABLE_FORMAT
                    | Create::EXTENDED_USAGE,
            )
            .usage(info.usage | Usage::STORAGE);
        let has_block_views = format.is_compressed()
            && context.physical.image_limits(&viewed)?.is_some_and(|limits| fits(shape, limits));
        if has_block_views {
            info = viewed;
        }
        let is_fixed =
            matches!(compression, Compression::FixedRateDefault | Compression::Explicit(_));
        // SAFETY: `info` has been checked against the device's limits.
        let (real_bits_per_texel, handle) = unsafe {
            let real = is_fixed.then(|| context.real_bits_per_texel(info, compression));
            (real.transpose()?, context.create_image(info, compression)?)
        };
        let device = &context.device;
        // SAFETY: the image is new, and the memory is made to its requirements.
        let (memory, applied) = unsafe {
            let memory =
                Memory::new(context, device.get_image_memory_requirements(*handle), Host::Neither)?;
            device
                .bind_image_memory(*handle, memory.allocation.memory, memory.allocation.offset)
                .doing("bind an image")?;
            (memory, context.applied(*handle))
        };
        let is_larger = |bits: f64| {
            applied.rate > 0 && bits / format.channels() as f64 >= f64::from(applied.rate + 1)
        };
        let is_other = matches!(compression, Compression::Explicit(set) if (u64::from(set) << 1) >> applied.rate & 1 == 0);
        let request_ignored = is_other || real_bits_per_texel.is_some_and(is_larger);
        Ok(Self {
            handle,
            _memory: memory,
            request,
            applied,
            real_bits_per_texel,
            request_ignored,
            has_block_views,
        })
    }

    /// A view of all of it, for sampling.
    pub fn whole_view(&self) -> Result<Object<vk::ImageView>> {
        let Shape { levels, layers, is_array, .. } = self.request.shape;
        let range = vk::ImageSubresourceRange {
            level_count: levels,
            layer_count: layers,
            ..first_of(0, 0)
        };
        self.view(
            vk_format(self.request.format)?,
            self.request.all_usage(),
            is_array || layers > 1,
            range,
        )
    }

    /// A view of all layers of one level.
    pub(super) fn level_view(&self, level: u32) -> Result<Object<vk::ImageView>> {
        let range = first_of(level, 0).layer_count(self.request.shape.layers);
        self.view(vk_format(self.request.format)?, self.request.all_usage(), true, range)
    }

    /// A view of one level and layer, whose texels are the blocks.
    pub(super) fn block_view(&self, level: u32, layer: u32) -> Result<Object<vk::ImageView>> {
        let is_short = self.request.format.block_bytes() == 8;
        let format = if is_short { vk::Format::R32G32_UINT } else { vk::Format::R32G32B32A32_UINT };
        self.view(format, Usage::STORAGE, false, first_of(level, layer))
    }

    fn view(
        &self,
        format: vk::Format,
        usage: Usage,
        is_array: bool,
        range: vk::ImageSubresourceRange,
    ) -> Result<Object<vk::ImageView>> {
        let mut usage = vk::ImageViewUsageCreateInfo::default().usage(usage);
        let info = vk::ImageViewCreateInfo::default()
            .image(*self.handle)
            .view_type(if is_array {
                vk::ImageViewType::TYPE_2D_ARRAY
            } else {
                vk::ImageViewType::TYPE_2D
            })
            .format(format)
            .subresource_range(range)
            .push_next(&mut usage);
        let context = &self.handle.context;
        // SAFETY: the range is within the image, which was made for such views.
        context.own(unsafe { context.device.create_image_view(&info, None) }, "make an image view")
    }

    /// The bytes that [`record_read`](Self::record_read) writes.
    pub fn read_size(&self) -> Result<usize> {
        self.request.shape.size(self.request.format)
    }

    /// Copies all levels to a buffer, each with all its layers and with no gaps.
    ///
    /// # Safety
    /// The commands are being recorded, and run when the image is ready for sampling. The buffer is a
    /// transfer destination with room from `offset`, which is a multiple of 16.
    pub unsafe fn record_read(
        &self,
        commands: vk::CommandBuffer,
        buffer: vk::Buffer,
        mut offset: u64,
    ) {
        let (Request { format, shape, .. }, device) = (self.request, &self.handle.context.device);

        let layouts =
            [vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL, vk::ImageLayout::TRANSFER_SRC_OPTIMAL];
        // SAFETY: the caller's promise.
        unsafe {
            let commands = Commands::new(device, commands);
            commands.barrier(ANYTHING, TRANSFER, [Some((self, layouts))]);
            for level in 0..shape.levels {
                let region = whole_level(shape, level).buffer_offset(offset);
                let blocks = format.blocks(shape.level_extent(level));
                offset += [blocks.width, blocks.height, shape.layers, format.block_bytes() as u32]
                    .map(u64::from)
                    .iter()
                    .product::<u64>();
                device.cmd_copy_image_to_buffer(
                    *commands,
                    *self.handle,
                    layouts[1],
                    buffer,
                    &[region],
                );
            }
            commands.barrier(TRANSFER, ANYTHING, [Some((self, [layouts[1], layouts[0]]))]);
        }
    }
}

fn check_limits(context: &Context, request: &Request, info: &vk::ImageCreateInfo) -> Result<()> {
    let (Request { format, shape, .. }, name) = (*request, context.physical.name());
    shape.size(format)?;
    let is_sampled = context.physical.samples(format, context.features);
    ensure!(
        is_sampled,
        Unsupported,
        "{name} cannot sample {format}, or that feature is not enabled"
    );
    let limits = context.physical.image_limits(info)?;
    let limits = limits.ok_or_else(|| {
        error!(
            Unsupported,
            "{name} has no {format} images for the usage {:#x}",
            info.usage.as_raw()
        )
    })?;
    ensure!(
        fits(shape, limits),
        TooLarge,
        "{} in {} layers is past the {}x{} and {} that {name} allows",
        shape.extent,
        shape.layers,
        limits.max_extent.width,
        limits.max_extent.height,
        limits.max_array_layers
    );
    Ok(())
}

fn fits(shape: Shape, limits: vk::ImageFormatProperties) -> bool {
    shape.extent.width <= limits.max_extent.width
        && shape.extent.height <= limits.max_extent.height
        && shape.layers <= limits.max_array_layers
        && shape.levels <= limits.max_mip_levels
}

pub(super) fn first_of(level: u32, layer: u32) -> vk::ImageSubresourceRange {
    let range = vk::ImageSubresourceRange::default().aspect_mask(vk::ImageAspectFlags::COLOR);
    range.base_mip_level(level).level_count(1).base_array_layer(layer).layer_count(1)
}

fn level_extent(shape: Shape, level: u32) -> vk::Extent3D {
    let extent = shape.level_extent(level);
    vk::Extent3D { width: extent.width, height: extent.height, depth: 1 }
}

/// A copy of all layers of a level, from or to the start of a buffer with no gaps.
pub(super) fn whole_level(shape: Shape, level: u32) -> vk::BufferImageCopy {
    let layers = vk::ImageSubresourceLayers::default()
        .aspect_mask(vk::ImageAspectFlags::COLOR)
        .mip_level(level)
        .layer_count(shape.layers);
    vk::BufferImageCopy::default()
        .image_subresource(layers)
        .image_extent(level_extent(shape, level))
}
