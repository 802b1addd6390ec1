//! Hardware fixed-rate compression: VK_EXT_image_compression_control.
//!
//! A *rate* is a number of bits per component, and stands for anything below the next. In a set of
//! rates, bit `n` is the rate `n + 1`, as in Vulkan.

use std::sync::Arc;

use ash::vk::{self, ImageCompressionFixedRateFlagsEXT as Rates, ImageCompressionFlagsEXT as Mode};
use ash::{ext, khr};

use super::status::Doing;
use super::{Context, Physical};
use crate::Result;
use crate::error::ensure;

/// What to ask a driver for.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Compression {
    /// Whatever is lossless.
    #[default]
    Default,
    FixedRateDefault,
    /// The lowest that it can of a set of rates.
    Explicit(u32),
    Disabled,
}

impl Compression {
    /// The structure to chain. It points to `rates`.
    pub fn control(self, rates: &mut Rates) -> vk::ImageCompressionControlEXT<'_> {
        let control = vk::ImageCompressionControlEXT::default();
        match self {
            Self::Default => control.flags(Mode::DEFAULT),
            Self::FixedRateDefault => control.flags(Mode::FIXED_RATE_DEFAULT),
            Self::Disabled => control.flags(Mode::DISABLED),
            Self::Explicit(set) => {
                *rates = Rates::from_raw(set);
                control
                    .flags(Mode::FIXED_RATE_EXPLICIT)
                    .fixed_rate_flags(std::slice::from_mut(rates))
            }
        }
    }
}

/// What a driver made of an image.
#[derive(Clone, Copy, Default)]
pub(crate) struct Applied {
    /// The rate that it reports, or 0.
    pub rate: u32,
    pub memory_size: u64,
}

/// The side of an image so large that padding and alignment are a negligible part of its memory.
const SAMPLE_SIDE: u32 = 1024;

/// No rates come back unless the query itself asks for some.
fn query() -> vk::ImageCompressionControlEXT<'static> {
    vk::ImageCompressionControlEXT::default().flags(Mode::FIXED_RATE_DEFAULT)
}

impl Physical {
    /// The set of rates for 2D images. The device must have the extension.
    pub(super) fn fixed_rates(
        &self,
        format: vk::Format,
        usage: vk::ImageUsageFlags,
    ) -> Result<u32> {
        let (mut query, mut found) = (query(), vk::ImageCompressionPropertiesEXT::default());
        let info = vk::PhysicalDeviceImageFormatInfo2::default()
            .ty(vk::ImageType::TYPE_2D)
            .format(format)
            .usage(usage)
            .push_next(&mut query);
        let mut all = vk::ImageFormatProperties2::default().push_next(&mut found);
        // SAFETY: the handle is the instance's.
        match unsafe {
            self.instance.get_physical_device_image_format_properties2(self.handle, &info, &mut all)
        } {
            Err(vk::Result::ERROR_FORMAT_NOT_SUPPORTED) => Ok(0),
            result => result
                .doing("list the rates of a format")
                .map(|()| found.image_compression_fixed_rate_flags.as_raw()),
        }
    }
}

impl Context {
    /// The set of rates for 2D images, which is empty without the extension.
    pub fn fixed_rates(&self, format: vk::Format, usage: vk::ImageUsageFlags) -> Result<u32> {
        if self.features.fixed_rate { self.physical.fixed_rates(format, usage) } else { Ok(0) }
    }

    /// The set of rates for a swapchain.
    ///
    /// # Safety
    /// The surface is the instance's, which has VK_KHR_get_surface_capabilities2 on.
    pub unsafe fn surface_fixed_rates(
        &self,
        surface: vk::SurfaceKHR,
        format: vk::SurfaceFormatKHR,
    ) -> Result<u32> {
        if !self.features.fixed_rate_swapchain {
            return Ok(0);
        }
        let Physical { entry, instance, handle, .. } = &self.physical;
        let functions = khr::get_surface_capabilities2::Instance::new(entry, instance);
        let (info, what) = (
            vk::PhysicalDeviceSurfaceInfo2KHR::default().surface(surface),
            "list a surface's formats",
        );
        // SAFETY: the caller's promise, and there are as many structures as formats.
        unsafe {
            let count =
                functions.get_physical_device_surface_formats2_len(*handle, &info).doing(what)?;
            let mut found = vec![vk::ImageCompressionPropertiesEXT::default(); count];
            let mut formats = Vec::from_iter(
                found.iter_mut().map(|it| vk::SurfaceFormat2KHR::default().push_next(it)),
            );
            functions
                .get_physical_device_surface_formats2(*handle, &info, &mut formats)
                .doing(what)?;
            let place = formats.iter().position(|it| it.surface_format == format);
            Ok(place.map_or(0, |place| found[place].image_compression_fixed_rate_flags.as_raw()))
        }
    }

    /// # Safety
    /// The image is the device's, and has colour.
    pub unsafe fn applied(&self, image: vk::Image) -> Applied {
        let mut found = vk::ImageCompressionPropertiesEXT::default();
        // SAFETY: the caller's promise, and the extension's function is called only if it is on.
        unsafe {
            if self.features.fixed_rate {
                let part = vk::ImageSubresource::default().aspect_mask(vk::ImageAspectFlags::COLOR);
                let part = vk::ImageSubresource2EXT::default().image_subresource(part);
                let mut layout = vk::SubresourceLayout2EXT::default().push_next(&mut found);
                let functions = ext::image_compression_control::Device::new(
                    &self.physical.instance,
                    &self.device,
                );
                functions.get_image_subresource_layout2(image, &part, &mut layout);
            }
            let rate = found
                .image_compression_fixed_rate_flags
                .as_raw()
                .checked_ilog2()
                .map_or(0, |bit| bit + 1);
            Applied { rate, memory_size: self.device.get_image_memory_requirements(image).size }
        }
    }

    /// Makes an image with no memory.
    ///
    /// # Safety
    /// Its size and its usage are within the device's limits.
    pub(super) unsafe fn create_image(
        self: &Arc<Self>,
        info: vk::ImageCreateInfo,
        compression: Compression,
    ) -> Result<super::context::Object<vk::Image>> {
        let mut rates = Rates::empty();
        let (mut control, mut info) = (compression.control(&mut rates), info);
        if self.features.fixed_rate && compression != Compression::Default {
            info = info.push_next(&mut control);
        }
        ensure!(
            self.features.fixed_rate || !matches!(compression, Compression::Explicit(_)),
            Unsupported,
            "{} lacks VK_EXT_image_compression_control, or it is not enabled; ask for a budget instead",
            self.physical.name()
        );
        // SAFETY: passes on the caller's promise.
        self.own(unsafe { self.device.create_image(&info, None) }, "make an image")
    }

    /// The bits that each texel of such an image really takes, whatever the driver reports.
    ///
    /// # Safety
    /// Its usage is within the device's limits.
    pub(super) unsafe fn real_bits_per_texel(
        self: &Arc<Self>,
        info: vk::ImageCreateInfo,
        compression: Compression,
    ) -> Result<f64> {
        let extent = vk::Extent3D { width: SAMPLE_SIDE, height: SAMPLE_SIDE, depth: 1 };
        let info = info.extent(extent).mip_levels(1).array_layers(1);
        // SAFETY: every device has images of this size, and the sample lives through the query.
        let applied = unsafe {
            let sample = self.create_image(info, compression)?;
            self.applied(*sample)
        };
        Ok(8.0 * applied.memory_size as f64 / f64::from(SAMPLE_SIDE * SAMPLE_SIDE))
    }
}

/// The rates of a set, from the lowest.
pub(super) fn each_rate(set: u32) -> impl DoubleEndedIterator<Item = u32> {
    (1..=32).filter(move |rate| set >> (rate - 1) & 1 == 1)
}
