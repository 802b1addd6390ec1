//! texblock encodes, decodes and describes GPU texture block formats.
//!
//! To encode an image, leaving out the checks of each status:
//!
//! ```c
//! txb_view view = {.struct_size = sizeof view, .extent = {width, height, 1}};
//! txb_encoder *encoder;
//! size_t size;
//!
//! txb_format_level_size(TXB_FORMAT_BC7_SRGB, view.extent, &size);
//! void *blocks = malloc(size);
//! txb_encoder_create(TXB_FORMAT_BC7_SRGB, NULL, &encoder);
//! txb_encode(encoder, &view, rgba, rgba_size, blocks, size, NULL);
//! txb_encoder_destroy(encoder);
//! ```
//!
//! These rules hold for every function.
//!
//! Errors. A call returns `TXB_OK` or the class of its failure, and `txb_last_error` names the
//! cause. A pointer may be NULL only where its comment says so. Any other NULL, and any unknown
//! constant but a format, is `TXB_ERROR_INVALID_ARGUMENT`. A call that refuses its arguments leaves
//! the caller's buffers as they were.
//!
//! Ownership. The caller owns every buffer and passes its size in bytes. A buffer may be longer than
//! needed. One of `void` may have any alignment, and an array needs that of its type. The library keeps
//! no pointer past the call that received it, except where a texture borrows memory.
//! Strings, paths among them, are UTF-8 and end with a NUL.
//!
//! Threading. There is nothing to initialise and no global setting. Any thread may make any call
//! at any time, provided that no other thread writes what the call reads, or uses what it writes.
//! The library keeps no threads between calls, so it is safe to `fork` or `dlclose` then.
//!
//! Growth. Later releases only add functions, constants, and fields at the end of the structs that
//! begin with `struct_size`. Zero such a struct, set `struct_size` to its `sizeof`, and fill in
//! what you need: zero always means the default. The smaller struct of an older header is accepted.
//! The larger struct of a newer one is `TXB_ERROR_UNSUPPORTED` if it sets a field that this library
//! does not know.

// The comment above opens include/texblock.h, and each public module is a section of it. So doc
// comments on public items speak to C callers, and what they ask of pointers is the safety contract
// of the `unsafe` functions. tests/c_header.rs writes the header.

#![allow(unsafe_code, non_camel_case_types)]

mod buffers;
mod metrics;
mod pointers;

pub mod build;
pub mod choose;
#[cfg(feature = "containers")]
pub mod container;
pub mod decode;
pub mod encode;
pub mod format;
pub mod library;
pub mod metadata;
pub mod schedule;
#[cfg(feature = "vulkan")]
pub mod shader;
pub mod status;
pub mod texture;
pub mod view;
#[cfg(feature = "vulkan")]
pub mod vulkan;
