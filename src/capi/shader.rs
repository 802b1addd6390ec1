//! Compute shaders
//!
//! The real-time encoders of texblock_vulkan.h, for engines that build their own pipelines with Vulkan,
//! WebGPU or Metal. They need the cargo feature `vulkan`, but no Vulkan on the machine.
//!
//! A workgroup is 8x8 invocations, each of which writes one block, and z is the layer. Set 0 has:
//!
//! - At binding 0, the source: a sampled 2D array, not an sRGB view.
//! - At binding 1, for the entry points `to_buffer` and `decode`: a storage buffer, for rows of blocks with no gaps.
//! - At binding 2, for `to_image`: a storage image with a texel for each block, of as many 32-bit
//!   channels as that takes.
//! - At binding 2, for `color` and `data` of the mip shader, and `decode`: the result, an RGBA8 storage 2D array.
//!
//! Metal has the same numbers, and the buffer's length as a `uint` in buffer 3.

use std::ffi::c_char;

use super::encode::{self, txb_effort};
use super::format::txb_format;
use super::pointers::Growable;
use super::status::{guard, txb_status};
use super::view::txb_extent;
use crate::Format;
use crate::vulkan::Shader;

/// A shader in three languages. The pointers are to constants of the library.
#[repr(C)]
#[derive(Default)]
pub struct txb_shader {
    /// `sizeof(txb_shader)`.
    pub struct_size: u32,
    /// The texels of the result that one invocation writes. For an uncompressed format that is 4x1.
    pub block_extent: txb_extent,
    /// SPIR-V 1.0.
    pub spirv: *const u32,
    /// In bytes.
    pub spirv_size: usize,
    /// WGSL, from which the others are made.
    pub wgsl: *const c_char,
    /// Metal Shading Language 2.0.
    pub metal: *const c_char,
}

// SAFETY: integers and raw pointers, with no gaps between them.
unsafe impl Growable for txb_shader {}

impl From<&Shader> for txb_shader {
    fn from(shader: &Shader) -> Self {
        Self {
            struct_size: 0,
            block_extent: shader.block_extent().into(),
            spirv: shader.spirv().as_ptr(),
            spirv_size: size_of_val(shader.spirv()),
            wgsl: shader.wgsl.as_ptr().cast(),
            metal: shader.metal.as_ptr().cast(),
        }
    }
}

/// Gets a format's encoder. `TXB_EFFORT_REALTIME`, 1 and 2 give the low quality, 3 to 6 and the default
/// the medium, and 7 to 9 the high. A fixed-rate format has one quality, and no `to_image`.
///
/// Errors: `TXB_ERROR_UNKNOWN_FORMAT`; `TXB_ERROR_UNSUPPORTED` if no shader encodes the format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_shader_encoder(
    format: txb_format,
    effort: txb_effort,
    shader: *mut txb_shader,
) -> txb_status {
    // SAFETY: the caller's pointer is null, or a struct of the size that it says.
    guard(|| unsafe {
        txb_shader::from(Shader::encoder(Format::from_id(format)?, encode::effort(effort)?)?)
            .write(shader, "shader")
    })
}

/// Gets the decoder of a `TXB_FORMAT_FIXED_` format, which gives the same texels as the CPU's.
///
/// Errors: `TXB_ERROR_UNKNOWN_FORMAT`; `TXB_ERROR_UNSUPPORTED` for any other format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_shader_decoder(
    format: txb_format,
    shader: *mut txb_shader,
) -> txb_status {
    // SAFETY: the caller's pointer is null, or a struct of the size that it says.
    guard(|| unsafe {
        txb_shader::from(Shader::decoder(Format::from_id(format)?)?).write(shader, "shader")
    })
}

/// Gets the box filter that makes a mip level from the one before: `color` in linear light and
/// weighted by alpha, and `data` as it is.
///
/// Errors: none but those of every call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn txb_shader_mips(shader: *mut txb_shader) -> txb_status {
    // SAFETY: the caller's pointer is null, or a struct of the size that it says.
    guard(|| unsafe { txb_shader::from(Shader::mips()).write(shader, "shader") })
}
