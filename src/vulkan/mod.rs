//! Encoding on a GPU, through Vulkan, which is loaded when it is first needed.
//!
//! A [`Device`] is opened and owned by texblock, for tools. Engines that have a device of their own use
//! the C API of include/texblock_vulkan.h, or take the [`Shader`]s into their own pipelines.
//!
//! ```no_run
//! use texblock::vulkan::Device;
//! use texblock::{EncodeOptions, Extent, Format, Layout, Pixels, SampleType, Schedule};
//!
//! let (rgba, mut blocks) = ([255; 8 * 8 * 4], [0; 64]);
//! let pixels = Pixels::new(&rgba, Extent::new(8, 8), Layout::Rgba, SampleType::U8)?;
//! let (options, schedule) = (EncodeOptions::default(), Schedule::default());
//! Device::open(None)?.encode(Format::BC7, &options, &pixels, &mut blocks, &schedule)?;
//! # Ok::<(), texblock::Error>(())
//! ```

// Every call into Vulkan is unsafe. What makes them sound throughout is that handles are owned by an
// `Object`, which keeps its `Context` alive, and that structures outlive the calls that they go to.
#![allow(unsafe_code)]
// Only the C API lets a caller bring a device.
#![cfg_attr(not(feature = "capi"), allow(dead_code, unused_imports))]

mod adapter;
mod budget;
mod commands;
mod context;
mod decode;
mod device;
mod fixed_rate;
mod image;
mod loader;
mod memory;
mod passes;
mod physical;
mod pipelines;
mod probe;
mod queue;
mod shader;
mod status;
mod upload;

pub use adapter::Adapter;
pub use device::Device;
/// For the command line, and no part of the API.
#[doc(hidden)]
pub use probe::Trial;
pub use shader::Shader;

pub(crate) use budget::Budget;
pub(crate) use context::{Context, Object};
pub(crate) use fixed_rate::{Applied, Compression};
pub(crate) use image::{Image, Request};
pub(crate) use memory::{Allocation, Allocator};
pub(crate) use physical::{Features, Physical};
pub(crate) use upload::Upload;
