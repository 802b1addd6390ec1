//! The encoders and decoders, through the Rust API.

mod astc;
mod decoding;
mod etc;
mod fixed;
mod floors;
mod hdr;
mod instruction_sets;
mod normal_maps;
mod options;
mod pitfalls;
mod pvrtc;
mod quality;
mod schedule;
mod sifting;
mod support;
mod views;
#[cfg(feature = "vulkan")]
mod vulkan;
