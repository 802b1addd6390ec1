//! Encodes, decodes and describes GPU texture block formats.
//!
//! A [`Format`] describes, an [`Encoder`] turns [`Pixels`] into blocks, and a [`Decoder`] turns them back:
//!
//! ```
//! use texblock::{EncodeOptions, Encoder, Extent, Format, Layout, Pixels, SampleType, Schedule};
//!
//! let (rgba, extent) = (vec![255; 100 * 60 * 4], Extent::new(100, 60));
//! let pixels = Pixels::new(&rgba, extent, Layout::Rgba, SampleType::U8)?;
//! let mut blocks = vec![0; Format::BC7.level_size(extent)?];
//! # if Format::BC7.can_encode() {
//! let encoder = Encoder::new(Format::BC7, &EncodeOptions::default())?;
//! encoder.encode(&pixels, &mut blocks, &Schedule::default())?;
//! # }
//! # Ok::<(), texblock::Error>(())
//! ```
//!
//! Unoptimised, the codecs are far slower. For debug builds, put this in your manifest:
//!
//! ```toml
//! [profile.dev.package.texblock]
//! opt-level = 2
//! ```

#[cfg(feature = "capi")]
mod capi;
#[forbid(unsafe_code)]
mod codec;
#[cfg(any(feature = "containers", feature = "image-files"))]
#[forbid(unsafe_code)]
mod container;
#[forbid(unsafe_code)]
mod error;
#[forbid(unsafe_code)]
mod extent;
#[forbid(unsafe_code)]
mod format;
#[forbid(unsafe_code)]
mod memory;
#[forbid(unsafe_code)]
mod metrics;
#[forbid(unsafe_code)]
mod names;
#[forbid(unsafe_code)]
mod pixels;
#[forbid(unsafe_code)]
mod simd;
#[forbid(unsafe_code)]
mod texture;
#[cfg(feature = "vulkan")]
pub mod vulkan;

pub use codec::{
    DecodeMode, DecodeOptions, Decoder, Effort, EncodeOptions, Encoder, Rules, Schedule,
};
#[cfg(feature = "image-files")]
pub use container::Image;
/// For the command line, and no part of the API.
#[doc(hidden)]
#[cfg(any(feature = "containers", feature = "image-files"))]
pub use container::save_file;
#[cfg(feature = "containers")]
pub use container::{Container, LoadOptions, SaveOptions};
pub use error::{Error, ErrorKind, Result};
pub use extent::Extent;
pub use format::{AstcEquivalent, Format, Vendor};
pub use metrics::{CompareOptions, Metrics};
pub use pixels::{Layout, Pixels, PixelsMut, SampleType, Swizzle};
pub use simd::instruction_set;
pub use texture::{
    Arrangement, BuildOptions, Filter, Metadata, Resize, Shape, Surface, Target, Texture, Usage,
};

#[cfg(target_endian = "big")]
compile_error!("texblock needs a little-endian target, as the formats' words are little-endian");
