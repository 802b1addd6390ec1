//! The BC7 compute shaders of the `block_compression` crate, through wgpu on Vulkan.

use std::cell::RefCell;

use anyhow::{Context, Result};
use block_compression::{BC7Settings, CompressionVariant, GpuBlockCompressor};
use texblock::Format;
use wgpu::BufferUsages;

use crate::cases::{Case, Kind};
use crate::codec::{Codec, Job};
use crate::image::Order;
use crate::timing::Clock;

/// The settings near texblock's qualities.
pub fn settings(case: &Case) -> Option<[(&'static str, BC7Settings); 2]> {
    Some(match (case.format, case.kind) {
        (Format::BC7, Kind::Rgba) => [
            ("alpha-ultrafast", BC7Settings::alpha_ultrafast()),
            ("alpha-veryfast", BC7Settings::alpha_very_fast()),
        ],
        (Format::BC7, _) => [
            ("ultrafast", BC7Settings::opaque_ultra_fast()),
            ("veryfast", BC7Settings::opaque_very_fast()),
        ],
        _ => return None,
    })
}

/// Those settings, on the device of this name.
pub fn encoders(case: &Case, name: &str) -> Result<Vec<Codec>> {
    let Some(settings) = settings(case) else { return Ok(Vec::new()) };
    let adapters =
        pollster::block_on(wgpu::Instance::default().enumerate_adapters(wgpu::Backends::VULKAN));
    let adapter = adapters.into_iter().find(|adapter| adapter.get_info().name == name);
    let adapter = adapter.with_context(|| format!("wgpu has no device {name}"))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let codecs = settings.map(|(setting, settings)| {
        let compressor = GpuBlockCompressor::new(device.clone(), queue.clone());
        let gpu = RefCell::new(Gpu {
            device: device.clone(),
            queue: queue.clone(),
            compressor,
            made: Vec::new(),
        });
        Codec::on_clock(Clock::Wall, setting, Order::Rgba, move |job| {
            gpu.borrow_mut().encode(settings, job)
        })
    });
    Ok(codecs.into())
}

struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
    compressor: GpuBlockCompressor,
    /// For each size, as texblock keeps its own: the source, the blocks, and their copy for the host.
    made: Vec<(wgpu::Texture, [wgpu::Buffer; 2])>,
}

impl Gpu {
    fn encode(&mut self, settings: BC7Settings, job: &mut Job) -> Result<()> {
        let size = wgpu::Extent3d {
            width: job.extent.width,
            height: job.extent.height,
            depth_or_array_layers: 1,
        };
        if !self.made.iter().any(|made| made.0.size() == size) {
            self.made.push(self.make(size, job.output.len() as u64));
        }
        let (source, [blocks, copy]) =
            self.made.iter().find(|made| made.0.size() == size).context("it was just made")?;
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(4 * size.width),
            ..Default::default()
        };
        self.queue.write_texture(source.as_image_copy(), job.input, layout, size);

        let (variant, view) =
            (CompressionVariant::BC7(settings), source.create_view(&Default::default()));
        self.compressor.add_compression_task(
            variant,
            &view,
            size.width,
            size.height,
            blocks,
            None,
            None,
        );
        let mut commands = self.device.create_command_encoder(&Default::default());
        self.compressor.compress(&mut commands.begin_compute_pass(&Default::default()));
        commands.copy_buffer_to_buffer(blocks, 0, copy, 0, None);
        self.queue.submit([commands.finish()]);

        copy.map_async(wgpu::MapMode::Read, .., drop);
        self.device.poll(wgpu::PollType::wait_indefinitely())?;
        job.output.copy_from_slice(&copy.get_mapped_range(..)?);
        copy.unmap();
        Ok(())
    }

    fn make(&self, size: wgpu::Extent3d, bytes: u64) -> (wgpu::Texture, [wgpu::Buffer; 2]) {
        let source = self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size,
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
        });
        let usages = [
            BufferUsages::STORAGE | BufferUsages::COPY_SRC,
            BufferUsages::MAP_READ | BufferUsages::COPY_DST,
        ];
        let buffer = |usage| wgpu::BufferDescriptor {
            label: None,
            size: bytes,
            usage,
            mapped_at_creation: false,
        };
        (source, usages.map(|usage| self.device.create_buffer(&buffer(usage))))
    }
}
