//! Prepares dispatches, and owns their descriptor sets and views.

use std::ffi::CStr;
use std::ops::Range;
use std::sync::Arc;

use ash::vk;

use super::commands::Dispatch;
use super::context::Object;
use super::pipelines::BINDINGS;
use super::status::Doing;
use super::{Context, Shader};
use crate::error::ensure;
use crate::{Extent, Result};

/// What a shader reads or writes, in the order of their bindings.
pub(super) enum Resource {
    Sampled(vk::ImageView, vk::ImageLayout),
    Buffer(vk::Buffer, Range<usize>),
    /// In the general layout.
    Storage(vk::ImageView),
}

pub(super) struct Passes {
    pool: Object<vk::DescriptorPool>,
    views: Vec<Object<vk::ImageView>>,
}

impl Passes {
    pub fn new(context: &Arc<Context>, most: u32) -> Result<Self> {
        let sizes = BINDINGS.map(|ty| vk::DescriptorPoolSize { ty, descriptor_count: most });
        let info = vk::DescriptorPoolCreateInfo::default().max_sets(most).pool_sizes(&sizes);
        // SAFETY: the structure is complete.
        let pool = unsafe { context.device.create_descriptor_pool(&info, None) };
        Ok(Self { pool: context.own(pool, "make a descriptor pool")?, views: Vec::new() })
    }

    pub fn context(&self) -> &Context {
        &self.pool.context
    }

    pub fn keep(&mut self, view: Object<vk::ImageView>) -> vk::ImageView {
        let handle = *view;
        self.views.push(view);
        handle
    }

    /// A dispatch that makes some layers of a result of this size.
    pub fn add(
        &self,
        shader: &'static Shader,
        entry: &'static CStr,
        resources: [Resource; 2],
        extent: Extent,
        layers: Range<u32>,
    ) -> Result<Dispatch> {
        let Context { device, pipelines, physical, .. } = self.context();
        let layouts = [pipelines.set_layout];
        let info = vk::DescriptorSetAllocateInfo::default()
            .descriptor_pool(*self.pool)
            .set_layouts(&layouts);
        // SAFETY: the pool and the layout are the device's.
        let set =
            unsafe { device.allocate_descriptor_sets(&info) }.doing("make a descriptor set")?[0];

        for resource in resources {
            let (mut image, mut buffer) = ([Default::default()], [Default::default()]);
            let of_view = |view, layout| {
                vk::DescriptorImageInfo::default().image_view(view).image_layout(layout)
            };
            let binding = match resource {
                Resource::Sampled(view, layout) => {
                    image = [of_view(view, layout)];
                    0
                }
                Resource::Buffer(handle, range) => {
                    let (size, most) =
                        (range.len() as u64, physical.properties.limits.max_storage_buffer_range);
                    ensure!(
                        size <= most.into(),
                        TooLarge,
                        "a level takes {size} bytes, but a shader of {} reaches at most {most}",
                        physical.name()
                    );
                    buffer = [vk::DescriptorBufferInfo {
                        buffer: handle,
                        offset: range.start as u64,
                        range: size,
                    }];
                    1
                }
                Resource::Storage(view) => {
                    image = [of_view(view, vk::ImageLayout::GENERAL)];
                    2
                }
            };
            // Vulkan reads only the kind of description that suits the binding.
            let write = vk::WriteDescriptorSet::default()
                .dst_set(set)
                .dst_binding(binding)
                .descriptor_type(BINDINGS[binding as usize])
                .image_info(&image)
                .buffer_info(&buffer);
            // SAFETY: the set is new. Nothing reads it before `Commands::dispatch`, whose caller vouches
            // for the resources.
            unsafe { device.update_descriptor_sets(&[write], &[]) };
        }

        let [x, y] = shader.invocations(extent).map(|count| count.div_ceil(Shader::WORKGROUP_SIDE));
        let pipeline = pipelines.get(shader, entry)?;
        Ok(Dispatch {
            pipeline,
            set,
            first_layer: layers.start,
            workgroups: [x, y, layers.len() as u32],
        })
    }
}
